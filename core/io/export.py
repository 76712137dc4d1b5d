"""Write tables as CSV and as workbooks."""

import csv
import io
import math
import textwrap
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

Columns = Mapping[str, Iterable[Any]]  # header: values
_WIDEST = 70  # letters in a column for people, beyond which text wraps
_LINE, _TALLEST = 15, 409  # points: a line of text, and the highest row that Excel takes


def write_csv(path: Path, columns: Columns) -> None:
    """UTF-8 with commas and decimal points; a missing value is empty.

    Text that a spreadsheet would run as a formula gets a leading apostrophe.
    """
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(_inert, columns))
        writer.writerows([_inert(cell) if isinstance(cell, str) else cell for cell in row] for row in _rows(columns))


def write_workbook(
    path: Path, sheets: Mapping[str, Columns], readable: Mapping[str, Columns] | None = None, widest: int = _WIDEST
) -> None:
    """A workbook with a sheet for each table, in which text is never a formula.

    The ``readable`` sheets are laid out for people, and it opens on them. They come last, so that a script which
    takes a sheet by its position finds the same one.
    """
    import openpyxl
    from lxml.etree import SerialisationError

    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    try:
        for title, columns in sheets.items():
            _fill(book.create_sheet(title[:31]), columns, for_people=False)
        for title, columns in (readable or {}).items():
            _fill(book.create_sheet(title[:31]), columns, for_people=True, widest=widest)
        if readable:
            book.active = book.views[0].firstSheet = len(sheets)
        book.save(content)
    except (OSError, SerialisationError) as error:  # the second is how lxml reports a full disk
        for page in book.worksheets:  # left open on a full disk, each would print a traceback when collected
            for stream in (page._rows, page._writer):
                with suppress(AttributeError, OSError, ValueError, SerialisationError):
                    stream.close()
        if isinstance(error, OSError):
            raise
        raise OSError(str(error)) from error
    path.write_bytes(content.getvalue())


def _fill(page: Any, columns: Columns, for_people: bool, widest: int = _WIDEST) -> None:
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    wrapped = Alignment(wrap_text=True, vertical="top")

    def text(value: str, header: bool = False, tall: bool = False) -> Any:
        cell = WriteOnlyCell(page, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        cell.data_type = "s"
        if header:
            cell.font = Font(bold=True)
        if for_people and (header or tall):
            cell.alignment = wrapped
        return cell

    rows = _rows(columns)
    widths = [max(12, len(name) + 3) for name in columns]
    if for_people:
        rows = [[cell if isinstance(cell, int | float | None) else str(cell) for cell in row] for row in rows]
        for place, (name, *cells) in enumerate(zip(columns, *rows)):
            longest = max(len(str(cell)) for cell in (*cells, *name.split(), name[:14]))
            widths[place] = min(longest + 3, widest)
        for line, row in enumerate(rows, start=2):  # LibreOffice does not fit a row to its wrapped text
            long = [cell for cell in row if isinstance(cell, str) and len(cell) > widest - 3]
            if long:
                depth = max(len(textwrap.wrap(cell, widest - 1)) for cell in long)
                page.row_dimensions[line].height = min(_LINE * max(depth, 1), _TALLEST)
        page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
        page.sheet_properties.pageSetUpPr.fitToPage = True
    page.sheet_view.tabSelected, page.freeze_panes = False, "A2"
    for position, width in enumerate(widths, start=1):
        page.column_dimensions[get_column_letter(position)].width = width
    page.append([text(name, header=True) for name in columns])
    for line, row in enumerate(rows, start=2):
        page.append([text(cell, tall=line in page.row_dimensions) if isinstance(cell, str) else cell for cell in row])


def write_table(path: Path, columns: Columns, readable: Mapping[str, Columns] | None = None) -> None:
    """A table that people open in a spreadsheet: the CSV, and a workbook beside it."""
    write_csv(path, columns)
    write_workbook(path.with_suffix(".xlsx"), {path.stem: columns}, readable)


def _rows(columns: Columns) -> Iterable[list[Any]]:
    return map(list, zip(*map(_cells, columns.values()), strict=True))


def _cells(values: Iterable[Any]) -> Iterable[Any]:
    if isinstance(values, np.ndarray) and values.dtype.kind in "iub":
        return list(values.tolist())
    if isinstance(values, np.ndarray) and values.dtype.kind == "f" and np.isfinite(values).all():
        return map(float, map("{:.10g}".format, values.tolist()))
    return (cell if type(cell) is int else _plain(cell) for cell in values)


def _plain(cell: Any) -> Any:
    value = cell.item() if hasattr(cell, "item") else cell
    if isinstance(value, float):
        return None if math.isnan(value) else str(value) if math.isinf(value) else float(f"{value:.10g}")
    return value


def _inert(cell: Any) -> Any:
    if isinstance(cell, str) and cell[1:] and cell[0] in "=+-@\t\r" and cell[1:].strip("0123456789.,"):
        return "'" + cell
    return cell
