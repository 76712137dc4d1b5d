"""All that the plan's chapters are written from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...arrays import Array
from ...catalog.regulators import Regulator
from ...hydraulics.mapping import FloodMap
from ...messages import N_, tr
from ..page import Block
from ..parts import Figure, Table, blank, tinted
from .owner import DETAILS, SHEETS, OwnerData, Row

Summary = Mapping[str, Any]
Columns = Mapping[str, Array]
Layer = tuple[Array, Columns]  # shapes and columns
_TITLES = {True: N_("Emergency action plan (PAE)"), False: N_("Internal emergency plan (PEI)")}


@dataclass(frozen=True)
class ScenarioRun:
    label: str
    summary: Summary
    hydrograph: tuple[Array, Array] | None  # s and m³/s


@dataclass(frozen=True)
class Material:
    name: str
    regulator: Regulator
    chosen: frozenset[str]  # those of the regulator's rules that the user replaced: zas and scenarios
    owner: OwnerData
    logo: Figure | None
    failure_modes: Sequence[Row]
    study: Summary  # of the only failure, or of the envelope of all
    scenarios: Sequence[ScenarioRun]  # the worst first
    routes: Summary
    sirens: Summary
    sheets: Summary | None  # of the printed maps
    flood: FloodMap
    terrain: Array | None
    crs_name: str
    sheet_crs_name: str  # of the meeting points' east and north
    sound: Array  # dB over the ZAS
    shapes: Mapping[str, Any]  # by the names of the plan's symbols
    layers: Mapping[str, Layer]  # of the study, the routes and the sirens; none is empty
    exposure: Mapping[str, Columns]  # by grouping
    sections: Columns
    notices: Mapping[str, Sequence[str]]  # by level
    records: Sequence[Block]  # tables of the inputs and their sources

    @property
    def scenario_label(self) -> str:
        """What the plan's maps and figures are of."""
        failures = self.study.get("failures")
        return tr("Envelope of {count} failures", count=len(failures)) if failures else self.scenarios[0].label

    @property
    def title(self) -> str:
        return tr(_TITLES[self.regulator.brazilian])

    def level(self, number: str) -> str:
        """A response level's name, on its colour."""
        if not number:
            return blank()
        level = self.regulator.levels.value[int(number)]
        return tinted(tr(level.name), level.colour)

    def details(self, names: str) -> list[tuple[str, str]]:
        return [(tr(DETAILS[name]), self.owner.detail(name) or blank()) for name in names.split()]

    def sheet_table(self, name: str, caption: str, note: str = "") -> Table:
        """A sheet of the workbook, with a blank for each empty cell."""
        columns = SHEETS[name].columns
        rows = [
            [self.level(text) if column == "level" else text or blank() for column, text in row.items()]
            for row in self.owner.sheets[name] or [dict.fromkeys(columns, "")]
        ]
        return Table(caption, [tr(header) for header in columns.values()], rows, note=note)


def some_rows(columns: Columns, rows: Array | slice) -> dict[str, Array]:
    return {name: values[rows] for name, values in columns.items()}
