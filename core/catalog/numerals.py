"""Numbers as people type them, in a cell or an option."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

_NUMBER = re.compile(r"[+-]?(?=[.,]?\d)[\d.,]+([eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_WITH_UNIT = re.compile(r"([-+−]?[\d.,\s]*\d(?:[eE][+-]?\d+)?)\s*((?![eE][+-]?\d)[^\d\s.,'\"].*)")


def decimal_mark(cells: Iterable[Any]) -> str | None:
    """The decimal mark that the cells prove, if they prove just one."""
    marks = {_proven_mark(cell) for cell in cells if isinstance(cell, str)} - {None}
    return marks.pop() if len(marks) == 1 else None


def open_mark(text: str) -> str | None:
    """The mark of a number such as 1.234, which may stand for decimals or for thousands."""
    grouped = _GROUPED.fullmatch(_bare(text)) if "." in text or "," in text else None
    return grouped[1] if grouped and not grouped[2] else None


def both_readings(text: str) -> dict[str, str]:
    """Such a number, written in the two ways that leave no doubt."""
    bare = _bare(text)
    return {"whole": re.sub("[.,]", "", bare), "decimal": bare[:-1] if bare.endswith("0") else bare + "0"}


def is_number(cell: Any) -> bool:
    return bool(_NUMBER.fullmatch(_bare(cell))) if isinstance(cell, str) else isinstance(cell, (int, float))


def split_number(text: str) -> tuple[str, str]:
    """'40 ft' gives '40' and 'ft'. The second part is empty if nothing follows the number."""
    found = None if text[-1:].isdigit() and is_number(text) else _WITH_UNIT.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def parse_number(text: str, mark: str | None) -> float | None:
    """The number in a text, or None for one such as 1.234 that needs a decimal mark and has none.

    A percent sign divides by 100. Raises ValueError if the text is no number.
    """
    if text.isascii() and (text.replace(".", "", 1) if mark == "." else text).isdigit():
        return float(text)
    bare = _bare(text)
    if not _NUMBER.fullmatch(bare):
        raise ValueError(text)
    mark = _proven_mark(text) or mark
    if mark is None and re.search("[.,]", bare):
        return None
    whole, _, decimals = bare.partition(mark or ".")
    if re.search("[.,]", whole) and not _GROUPED.fullmatch(whole):
        raise ValueError(text)
    number = float(re.sub("[.,]", "", whole) + ("." + decimals if decimals else ""))
    return number / 100 if text.endswith("%") else number


def _bare(text: str) -> str:
    """Without currency and percent signs, Excel's text guards, or spaces between thousands."""
    if not text.strip("0123456789.,-"):  # most are plain
        return text
    text = re.sub(r"""^(='|="|')|"$|R\$|[€$%]""", "", text.replace("−", "-")).strip()
    return re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))|(?<=^[+-])\s+", "", text)


def _proven_mark(text: str) -> str | None:
    if "." not in text and "," not in text:
        return None
    bare = _bare(text)
    if not _NUMBER.fullmatch(bare):
        return None
    if grouped := _GROUPED.fullmatch(bare):
        return {".": ",", ",": "."}[grouped[1]] if grouped[2] else None
    return "." if bare.rfind(".") > bare.rfind(",") else ","
