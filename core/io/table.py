"""A user's table, whose cells become text, or numbers in their column's unit."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..catalog.numerals import decimal_mark, parse_number, split_number
from ..catalog.units import Unit, parse_unit
from ..catalog.values import ambiguous
from ..messages import InputError, journal, phrase, some_of, tr
from .cells import Share, as_text, is_blank, simplify
from .columns import Column, heading, is_foreign, unit_in_titles
from .marks import column_mark

# Coordinates are often pasted in from a program with other marks, so they prove nothing for the other columns.
_COORDINATE = re.compile(
    r"(^|_)(lon|long|lng|lat|longitude|latitude|x|y|utm|coord\w*|easting|northing|este|leste|norte)(_|$)|^[en](_m)?$"
)


class _Reading(NamedTuple):
    """How a column's cells become numbers."""

    column: Column
    cells: list[Any]
    mark: str | None
    factor: float


@dataclass
class Table:
    """A user's rows. Columns are asked for by ``Column.name``, or by their header."""

    file: Path
    headers: list[str]
    rows: list[list[Any]]
    lines: list[int]  # each row's number as the user sees it
    positions: dict[str, int] = field(default_factory=dict)
    separator: str | None = None
    geometry: Array | None = None  # shapely geometries, for a layer
    crs: str | None = None
    columns: dict[str, Column] = field(default_factory=dict)  # those found
    titles: list[str] = field(default_factory=list)  # the rows above the header

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return name in self.positions or name in self.headers

    def header(self, name: str) -> str:
        """The column's name as the user wrote it."""
        return self.headers[self.positions[name]] if name in self.positions else name

    def cells(self, name: str) -> list[Any]:
        """Raw cells, None where blank or where the column is absent."""
        if name not in self:
            return [None] * len(self)
        position = self._position(name)
        return [row[position] for row in self.rows]

    def texts(self, name: str) -> list[str]:
        """Cells as text, empty where blank."""
        return [as_text(cell) for cell in self.cells(name)]

    def numbers(
        self, name: str, *, allow_blank: bool = False, minimum: float = -math.inf, maximum: float = math.inf
    ) -> Array:
        """Cells as numbers; NaN where blank, if that is allowed."""
        return np.array(
            [
                self.number(row, name, allow_blank=allow_blank, minimum=minimum, maximum=maximum)
                for row in range(len(self))
            ]
        )

    def number(
        self, row: int, name: str, *, allow_blank: bool = False, minimum: float = -math.inf, maximum: float = math.inf
    ) -> float:
        """One cell as a number in its column's unit, for a tool that goes on after a bad row."""
        reading = self._reading(name)
        cell = reading.cells[row]
        if is_blank(cell):
            if allow_blank:
                return math.nan
            raise self.mistake(row, name, tr("the value is missing. Fill it in or remove the row."))
        try:
            number = self._convert(name, cell, reading)
            if number is not None and not math.isfinite(number):
                raise ValueError(cell)
        except (TypeError, ValueError):
            raise self.mistake(row, name, tr("'{value}' is not a number.", value=str(cell))) from None
        if number is None:
            raise self.mistake(row, name, ambiguous(split_number(cell)[0]))
        if number < minimum:
            cause = tr("it must be at least {limit:g}, but is {value:g}.", limit=minimum, value=number)
            raise self.mistake(row, name, cause)
        if number > maximum:
            cause = tr("it must be at most {limit:.10g}, but is {value:.12g}.", limit=maximum, value=number)
            raise self.mistake(row, name, cause)
        return number

    def mistake(self, row: int, name: str, cause: str) -> InputError:
        """The error for a cell, by its row's index."""
        place = tr(
            "{file}, row {row}, column '{column}'", file=self.file, row=self.lines[row], column=self.header(name)
        )
        return InputError(f"{place}: {cause}")

    def unit(self, name: str) -> Unit | None:
        """The unit that the column's header states, or else a title above it."""
        header, column = self.header(name), self.columns.get(name)
        return heading(header).unit or (unit_in_titles(self.titles, header, column) if column else None)

    def check_unit(self, name: str) -> None:
        """Refuse a header in the wrong unit now, for a tool that would take it for the fault of each row."""
        self._reading(name)

    def factor(self, name: str) -> float:
        """From the header's unit to the column's."""
        return self._reading(name).factor

    def adopt(self, column: Column, position: int) -> None:
        """Take a header for a column."""
        self.positions[column.name], self.columns[column.name] = position, column
        self._readings.pop(column.name, None)

    def put(self, row: int, name: str, cell: Any) -> None:
        self.rows[row][self._position(name)] = cell
        if name in self._readings:
            self._readings[name].cells[row] = cell

    def blank(self, name: str, rows: Iterable[int]) -> None:
        for row in rows:
            self.put(row, name, None)

    def keep(self, rows: Sequence[int]) -> None:
        """Drop the other rows, or change their order."""
        self.rows, self.lines = [self.rows[row] for row in rows], [self.lines[row] for row in rows]
        self.geometry = None if self.geometry is None else self.geometry[list(rows)]
        self._readings.clear()

    def drop_repeats(self) -> None:
        """Keep the first of rows that are alike in every cell."""
        shapes = [None] * len(self) if self.geometry is None else self.geometry
        first: dict[tuple[Any, ...], int] = {}
        owners = [first.setdefault((*map(str, cells), shapes[row]), row) for row, cells in enumerate(self.rows)]
        if len(first) < len(self):
            journal().warn(
                "rows_repeated",
                "{file}: these rows repeat earlier ones, and were left out: {rows}.",
                file=self.file.name,
                rows=some_of(str(self.lines[row]) for row, owner in enumerate(owners) if owner != row),
            )
            self.keep(list(first.values()))

    def _position(self, name: str) -> int:
        return self.positions[name] if name in self.positions else self.headers.index(name)

    def _convert(self, name: str, cell: Any, reading: _Reading) -> float | None:
        """A unit in the cell wins over the header's."""
        text, symbol = split_number(cell) if isinstance(cell, str) else (None, "%" * isinstance(cell, Share))
        number = parse_number(text, reading.mark) if text else float(cell) * (100 if symbol else 1)
        factor: float | None = reading.factor
        if symbol in ("€", "$", "R$", '"'):
            symbol = ""
        if symbol and (factor := reading.column.factor(parse_unit(symbol))) is None:
            raise ValueError(cell)
        if symbol and symbol != "%":
            self._record(name, reading.column, symbol, factor)
        return number if number is None or factor in (1, None) else float(f"{number * (factor or 1):.14g}")

    def _reading(self, name: str) -> _Reading:
        if name not in self._readings:
            column, cells = self.columns.get(name) or Column(name), self.cells(name)
            factor = self._factor(name, column) if name in self else 1.0
            mark, doubt = column_mark(cells, column, lambda: self._file_mark(name), self.separator == ",")
            if doubt is not None:
                journal().warn(
                    "decimal_mark_doubtful",
                    "{file}, row {row}, column '{column}': '{value}' and its like were read as decimals. If they "
                    "are thousands, remove the mark.",
                    file=self.file.name,
                    row=self.lines[doubt],
                    column=self.header(name),
                    value=cells[doubt],
                )
            self._readings[name] = _Reading(column, cells, mark, factor)
        return self._readings[name]

    def _factor(self, name: str, column: Column) -> float:
        found = heading(self.header(name))
        if is_foreign(self.header(name), column):
            raise InputError(
                "{file}, column '{column}': '{unit}' cannot be converted to {wanted}. Choose another column, or "
                "correct the header.",
                file=self.file,
                column=self.header(name),
                unit=found.unit.symbol if found.unit else found.remark,
                wanted=column.symbol or tr("a plain number"),
            )
        unit = self.unit(name)
        factor = column.factor(unit) if found.stem or not column.measure.is_plain else None
        self._record(name, column, unit.symbol if unit and factor else column.symbol, factor)
        return factor or 1.0

    def _record(self, name: str, column: Column, symbol: str, factor: float | None) -> None:
        if symbol:
            journal().units.setdefault(self.file.name, {})[self.header(name)] = symbol
        if factor not in (1, None) and parse_unit(symbol) not in map(parse_unit, column.usual):
            journal().assume(
                "unit_converted",
                "{file}, column '{column}': values in {unit} were converted to {wanted} (× {factor:.6g}).",
                file=self.file.name,
                column=self.header(name),
                unit=symbol,
                wanted=column.symbol or phrase("a plain number"),
                factor=factor,
            )

    @cached_property
    def _readings(self) -> dict[str, _Reading]:
        return {}

    def _file_mark(self, name: str) -> str | None:
        placed = [bool(_COORDINATE.search(simplify(header))) for header in self.headers]
        own = placed[self._position(name)]
        return decimal_mark(cell for row in self.rows[:5000] for cell, skip in zip(row, placed) if own or not skip)
