"""Decide whether 1.234 in a column is a decimal or a thousand."""

import math
import re
import statistics
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..catalog.numerals import decimal_mark, open_mark, split_number
from .columns import Column


class Verdict(NamedTuple):
    mark: str | None  # the decimal mark; with none, such a cell is refused
    doubt: int | None = None  # a row that was read as a decimal on little evidence


def column_mark(cells: Sequence[Any], column: Column, elsewhere: Callable[[], str | None], plain: bool) -> Verdict:
    """The mark that the column proves, or else the rest of the file, unless the column's own look speaks against it.

    ``plain`` says that the file has commas between its cells, so that points are likely to be decimal.
    """
    texts = {cell: split_number(cell)[0] for cell in set(cells) if isinstance(cell, str)}
    if own := decimal_mark(texts.values()):
        return Verdict(own)
    opened = {cell: mark for cell, text in texts.items() if (mark := open_mark(text))}
    if not opened:
        return Verdict(".")
    if column.measure.kind == "angle" and len(set(opened.values())) == 1:  # none reaches a thousand degrees
        return Verdict(next(iter(opened.values())))
    proven = elsewhere()
    mark = proven or ("." if plain and "," not in opened.values() else None)
    decimals = [cell for cell in opened if opened[cell] == mark]
    if not decimals:
        return Verdict(mark)
    if column.whole or any(re.search("[$€]", cell) for cell in decimals):
        return Verdict(None)
    wholes = [float(text) for text in texts.values() if text.isascii() and text.isdigit() and text.strip("0")]
    if wholes:
        padded = any(texts[cell].endswith("0") for cell in decimals)  # 2.100 beside 850 is no fixed format
        small = statistics.median(float(re.sub(r"\D", "", texts[cell])) / 1000 for cell in decimals)
        if padded or statistics.median(wholes) > small * math.sqrt(1000):
            return Verdict(None)
    doubted = set(decimals) if wholes or not proven else set()
    return Verdict(mark, next((row for row, cell in enumerate(cells) if cell in doubted), None))
