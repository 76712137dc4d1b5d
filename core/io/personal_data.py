"""Choose the columns of a user's layer that may be copied into results, which are handed on."""

import numbers
import re
from collections.abc import Iterable

from ..messages import InputError
from .cells import simplify
from .table import Table

# Identity, tax and telephone numbers have more digits. Counts of residents, storeys and capacities have fewer.
_MAX_COPIED_NUMBER = 99_999
_SMALL_INTEGER = re.compile(r"\d{1,4}")


def select_copied_columns(table: Table, requested: str | None) -> list[int]:
    """Return the positions of the columns that hold only small numbers, and of those named in ``requested``.

    Any other column may hold a resident's name or document. ``requested`` separates names by commas or semicolons.
    """
    names = _split_names(requested)
    return [
        position
        for position, header in enumerate(table.headers)
        if header and (simplify(header) in names or all(_is_small_number(row[position]) for row in table.rows))
    ]


def check_requested_columns(tables: Iterable[Table], requested: str | None) -> None:
    """Raise ``InputError`` if a name in ``requested`` is a column of none of ``tables``."""
    headers = {simplify(header): header for table in tables for header in table.headers if header}
    if missing := [name for key, name in _split_names(requested).items() if key not in headers]:
        raise InputError(
            "[copy_columns] names {missing}, which the layers do not have. Their columns are: {found}.",
            missing=", ".join(missing),
            found=", ".join(headers.values()) or "–",
        )


def _split_names(requested: str | None) -> dict[str, str]:
    return {simplify(name): name.strip() for name in re.split("[,;]", requested or "") if name.strip()}


def _is_small_number(cell: object) -> bool:
    if isinstance(cell, numbers.Real):
        return not abs(float(cell)) > _MAX_COPIED_NUMBER
    return cell is None or bool(_SMALL_INTEGER.fullmatch(str(cell)))
