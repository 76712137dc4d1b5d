"""Read a column of dates as people and spreadsheets write them."""

import datetime
import re
from typing import Any

import numpy as np

from ..arrays import Array
from ..messages import InputError, tr
from .cells import is_blank, simplify
from .tables import Table

FIRST_YEAR, LAST_YEAR = 1000, 2500
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_MONTHS = {
    name: number
    for names in ("jan feb mar apr may jun jul aug sep oct nov dec", "jan fev mar abr mai jun jul ago set out nov dez")
    for number, name in enumerate(names.split(), start=1)
}
_CLOCK = re.compile(r"[T ,]+(\d{1,2}:\d\d.*)$")
_DIGITS = re.compile(r"(\d{1,4})[-/. ](\d{1,2})[-/. ](\d{1,4})")
_MONTH = re.compile(r"(\d\d?|[a-z]{3})[-/. ](\d{4})|(\d{4})[-/](\d\d?)")
_PACKED = re.compile(r"(\d{4})(\d\d)(\d\d)")

Fields = tuple[int, int, int]  # year, month, day


def read_dates(table: Table, name: str, order: str = "auto") -> tuple[Array, list[str]]:
    """Each row's day, and its time of day as written.

    In a date such as 01/02/2024 the ``order`` is ``day_first`` or ``month_first``; ``auto`` takes the one that
    another row proves.
    """
    cells = table.cells(name)
    fields, clocks, unordered = [], [], []
    for row, cell in enumerate(cells):
        if is_blank(cell):
            raise table.mistake(row, name, tr("the value is missing. Fill it in or remove the row."))
        try:
            found, clock, is_ordered = _split(cell)
        except (ValueError, KeyError):
            raise _not_a_date(table, row, name) from None
        if found[0] < 100:
            cause = tr("'{value}' is ambiguous: its year has two digits. Write all four.", value=str(cell))
            raise table.mistake(row, name, cause)
        fields.append(found)
        clocks.append(clock)
        if not is_ordered:
            unordered.append(row)
    years, months, days = np.array(fields).T
    if unordered:
        typed = [cell.day for cell in cells if isinstance(cell, datetime.date)]
        if typed and max(typed) <= 12:
            cause = tr(
                "this date is text and others are not, so the spreadsheet may have swapped their days and months. "
                "Import the original file again with its dates as text."
            )
            raise table.mistake(unordered[0], name, cause)
        if order == "month_first" or (order == "auto" and _is_month_first(table, name, unordered, months, days)):
            months[unordered], days[unordered] = days[unordered], months[unordered]
    return calendar_days(table, name, years, months, days), clocks


def read_months(table: Table, name: str) -> Array:
    """Each row's month, written as 10/2000, 2000-10 or out/2000, or as its first day in either order."""
    for row, text in enumerate(table.texts(name)):
        if found := _MONTH.fullmatch(text.lower()):
            month, year = (found[1], found[2]) if found[1] else (found[4], found[3])
            table.put(row, name, f"{year}-{_MONTHS.get(month, month)}-01")
    days = read_dates(table, name, "day_first" if _days_are_first(table.texts(name)) else "month_first")[0]
    return days.astype("datetime64[M]")


def _days_are_first(texts: list[str]) -> bool:
    """Unless the second field is always 1 and the first is not."""
    pairs = [(int(found[1]), int(found[2])) for found in map(_DIGITS.match, texts) if found and len(found[1]) < 3]
    return len({first for first, _ in pairs}) < 2 or any(second != 1 for _, second in pairs)


def calendar_days(table: Table, name: str, years: Array, months: Array, days: Array) -> Array:
    """The days with these numbers; one that does not exist is a mistake in the column ``name``."""
    month = ((years - 1970) * 12 + months - 1).astype("datetime64[M]")
    dates = month.astype("datetime64[D]") + (days - 1)
    real = (dates.astype("datetime64[M]") == month) & (months >= 1) & (months <= 12)
    for row in np.flatnonzero(~real | (years < FIRST_YEAR) | (years > LAST_YEAR)):
        raise _not_a_date(table, int(row), name)
    return dates


def _split(cell: Any) -> tuple[Fields, str, bool]:
    """A cell's fields, its clock, and whether day and month are certain. If not, the day is taken to be first."""
    if isinstance(cell, datetime.date):
        return (cell.year, cell.month, cell.day), str(cell)[11:], True
    text, clock = str(cell).strip("'=\""), ""
    if ":" in text and (found := _CLOCK.search(text)):
        text, clock = text[: found.start()], found[1]
    if digits := _DIGITS.fullmatch(text):
        first, second, third = map(int, digits.groups())
        return ((first, second, third), clock, True) if first > 99 else ((third, second, first), clock, False)
    if packed := _PACKED.fullmatch(text.removesuffix(".0")):
        return (int(packed[1]), int(packed[2]), int(packed[3])), clock, True
    if serial := re.fullmatch(r"(\d{5})([.,]\d+)?", text):
        day = _SPREADSHEET_EPOCH + datetime.timedelta(int(serial[1]))
        return (day.year, day.month, day.day), serial[2] or "", True
    one, other, year = (word for word in simplify(text).split("_") if word != "de")
    day_text, month = (one, other) if one.isdigit() else (other, one)
    return (int(year), _MONTHS[month[:3]], int(day_text)), clock, True


def _is_month_first(table: Table, name: str, rows: list[int], seconds: Array, firsts: Array) -> bool:
    day_first = [row for row in rows if firsts[row] > 12]
    month_first = [row for row in rows if seconds[row] > 12]
    if day_first and month_first:
        odd, usual = sorted((day_first, month_first), key=len)
        cause = tr(
            "'{value}' has day and month in another order than row {row}. Use one order.",
            value=table.texts(name)[odd[0]],
            row=table.lines[usual[0]],
        )
        raise table.mistake(odd[0], name, cause)
    if not day_first and not month_first:
        for row in (row for row in rows if firsts[row] != seconds[row]):
            cause = tr(
                "'{value}' is ambiguous: no date shows whether the day or the month is first. Set date_order.",
                value=table.texts(name)[row],
            )
            raise table.mistake(row, name, cause)
    return bool(month_first)


def _not_a_date(table: Table, row: int, name: str) -> InputError:
    cause = tr("'{value}' is not a date. Write it as 31/12/2024 or 2024-12-31.", value=table.texts(name)[row])
    return table.mistake(row, name, cause)
