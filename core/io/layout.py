"""Find the table in a file: its sheet, its header of one or two rows, and where its data end."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from ..catalog.numerals import is_number
from ..catalog.units import parse_unit
from ..messages import InputError, journal, some_of
from .cells import as_text, is_blank
from .columns import STACKED, Column, Headers, heading
from .sheets import MAX_VALUES, Row, Sheet, check_size

_HEADER_SEARCH = 60  # rows that may stand above the header, besides comments
_FOOTER = re.compile(r"(fontes?|legenda|notas?|obs\.?|sources?|legend|notes?)\s*:|dados obtidos", re.IGNORECASE)
_RDB_WIDTH = re.compile(r"\d*[sdn]")  # the second row of the USGS's tab-separated files


@dataclass(frozen=True)
class Header:
    """A sheet's likeliest row of headers."""

    sheet: Sheet
    texts: list[str]
    above: list[Row]
    depth: int  # the rows that it takes
    found: int  # of the columns
    complete: bool  # it has the required ones, and data below

    @property
    def place(self) -> str:
        return self.sheet.name or self.sheet.file.name


class Body(NamedTuple):
    headers: list[str]
    rows: list[list[Any]]
    lines: list[int]


def find_header(sheets: Sequence[Sheet], columns: Sequence[Column]) -> Header | None:
    """The row that names most of the columns, in one sheet or in one file's readings by several separators."""
    best, best_merit = None, (-1, False, 0)
    for order, sheet in enumerate(sheets):
        rows = sheet.read(_HEADER_SEARCH + 2)
        for index, (_, cells) in enumerate(rows[:-2] if len(rows) > _HEADER_SEARCH + 1 else rows):
            words = sum(isinstance(cell, str) and not cell[0].isdigit() and not is_number(cell) for cell in cells)
            if best and not words:
                continue
            texts, depth = _stacked(cells, rows[index + 1][1] if index + 1 < len(rows) else [])
            headers = Headers(texts)
            named = [bool(headers.find(column)) for column in columns]
            merit = (sum(named), order == 0, words * (len(cells) > 1) if sum(named) < 2 else 0)
            if merit > best_merit:
                complete = all(has or not column.required for has, column in zip(named, columns))
                complete = complete and any(named) and index + depth < len(rows)
                best, best_merit = Header(sheet, texts, rows[:index], depth, sum(named), complete), merit
    return best


def choose_header(file: Path, candidates: Sequence[Header]) -> Header:
    """Of several sheets or files, the one that fits best. A hidden sheet counts only if no other names a column."""
    if not candidates:
        raise InputError("{file} has no rows of data.", file=file)
    shown = [header for header in candidates if not header.sheet.hidden and header.found] or candidates
    best = max(shown, key=lambda header: (header.complete, header.found, not header.sheet.hidden))
    rivals = [header for header in shown if header.complete and header.found >= min(best.found, 2)]
    if sum(header.found == best.found for header in rivals) > 1:
        raise InputError(
            '{file} has several tables that fit: {names}. Join them, or name one, as in "{file}|layername={first}".',
            file=file,
            names=some_of(header.place for header in rivals),
            first=best.place,
        )
    others = [header.place for header in candidates if header.complete and header is not best and header.found > 1]
    if best.complete and (others or (best.sheet.hidden and len(candidates) > 1)):
        journal().warn(
            "sheet_doubtful",
            "{file}: '{name}' was read, and not: {others}. To read another, add |layername= and its name to the path.",
            file=file.name,
            name=best.place,
            others=some_of(others or (header.place for header in candidates if header is not best)),
        )
    elif best.complete and len(candidates) > 1:
        journal().assume("sheet_read", "{file}: '{name}' was read.", file=file.name, name=best.place)
    return best


def read_body(header: Header, columns: Sequence[Column]) -> Body:
    """The rows of data. Of a table with too many cells, only the columns that the tool knows are kept."""
    sheet, headers, width = header.sheet, header.texts, len(header.texts)
    body = islice(sheet.rows(True), len(header.above), None)
    top = [cells for _, cells in islice(body, header.depth)]
    index = Headers(headers)
    known = sorted({place for column in columns for place in index.like(column)})
    narrow = sheet.cells > MAX_VALUES
    rows: list[list[Any]] = []
    lines: list[int] = []
    overflow = 0
    for line, cells in body:
        comment = isinstance(cells[0], str) and cells[0].startswith(("# ", "```")) and not any(cells[1:])
        if comment or cells in top or all(cell in (None, "-") for cell in cells):
            continue
        if sheet.separator and not overflow and any(cells[width:]):
            overflow = line
        if not narrow and len(rows) * width > MAX_VALUES:
            narrow, rows = True, [[row[place] for place in known] for row in rows]
        cells = cells if len(cells) == width else cells[:width] + [None] * (width - len(cells))
        rows.append([cells[place] for place in known] if narrow else cells)
        lines.append(line)
        if narrow:
            check_size(sheet.file, 0, len(rows) * len(known))
    if narrow:
        headers = [headers[place] for place in known]
        journal().assume(
            "columns_narrowed",
            "{file} is so large that only these columns were read: {names}.",
            file=sheet.file.name,
            names=some_of(headers),
        )
    end = _footer_start(rows, lines) if len(headers) > 1 else len(rows)
    if overflow and overflow in lines[:end]:
        raise InputError(
            "{file}, row {row}: there are more values than column names. If a value holds '{separator}', "
            "put it in quotes or use another separator.",
            file=sheet.file,
            row=overflow,
            separator=sheet.separator,
        )
    if end < len(rows):
        journal().assume(
            "footer_skipped",
            "{file}: the text from row {row} on was taken as a footer.",
            file=sheet.file.name,
            row=lines[end],
        )
        del rows[end:], lines[end:]
    if not rows:
        raise InputError("{file} has no rows of data.", file=sheet.file)
    if len(rows) > 2 and re.fullmatch(r"(total|soma|sum)( geral)?:?", as_text(rows[-1][0]), re.IGNORECASE):
        raise InputError("{file}, row {row}: a total is not data. Remove the row.", file=sheet.file, row=lines[-1])
    return Body(headers, rows, lines)


def _stacked(cells: list[Any], below: list[Any]) -> tuple[list[str], int]:
    """The headers, joined with the next row if that holds their units or their second halves; and their depth."""
    first, second = [as_text(cell) for cell in cells], ["" if is_blank(cell) else as_text(cell) for cell in below]
    filled = [text for text in second if text]
    if not filled or any(map(is_number, filled)) or sum(map(bool, first)) < 2:
        return first, 1
    if len(filled) == len(first) and all(map(_RDB_WIDTH.fullmatch, filled)) and any(map(str.isdigit, "".join(filled))):
        return first, 2
    pairs = list(zip_longest(first, second, fillvalue=""))
    units = [parse_unit(text.strip("()[]")) for text in filled]
    if all(units) and any(unit and (unit.length or unit.symbol == "%") for unit in units):
        return [f"{name} ({unit.strip('()[]')})" if unit else name for name, unit in pairs], 2
    if not second[0] and first[0] and any(heading(text).bracketed for text in filled) and _is_dated(first[0]):
        groups = [next(filter(None, first[place::-1])) for place in range(len(pairs))]
        return [STACKED.join([group, part]) if part else name for group, (name, part) in zip(groups, pairs)], 2
    return first, 1


def _is_dated(name: str) -> bool:
    """Series are what agencies head with a station above and a quantity below."""
    return name.lower() in ("data", "date", "ano", "year")


def _footer_start(rows: list[list[Any]], lines: list[int]) -> int:
    """Where the last rows turn to prose: at a word such as 'Fonte:', or at lone sentences after a blank line."""
    start, lone = len(rows), True
    for index in range(len(rows) - 1, max(len(rows) - _HEADER_SEARCH, 0), -1):
        first, *others = rows[index]
        if not isinstance(first, str) or first.lstrip("-")[:1].isdigit() or any(map(is_number, others)):
            break
        lone = lone and not any(others) and " " in first
        if _FOOTER.match(first) or (lone and lines[index] > lines[index - 1] + 1):
            start = index
    return start
