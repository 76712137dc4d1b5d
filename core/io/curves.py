"""Read a user's reservoir curves and hydrographs. A column's name tells its unit."""

from pathlib import Path

import numpy as np

from ..arrays import Array
from ..hydrology.reservoir import Hydrograph, Rating, Storage
from ..messages import InputError, journal, some_of, tr
from .columns import Column
from .tables import Table, missing_column, read_table

LEVEL = Column("level_m", ("level", "elevation_m", "elevation", "cota_m", "cota", "nivel_m", "nivel"))
FLOW = Column(
    "flow_m3s",
    (
        *("flow", "discharge", "inflow", "outflow", "vazao", "caudal", "descarga", "q"),
        *("vazao_afluente", "vazao_efluente", "vazao_defluente", "vazao_vertida", "caudal_afluente", "afluencia"),
    ),
)
# With no unit these would be a guess, so each alias has one.
_VOLUME = Column(
    "volume_m3", ("storage_m3", "capacidade_m3", "capacity_m3", "volume_acumulado_m3"), False, usual=("hm³",)
)
_AREA = Column("area_m2", ("area_inundada_m2", "area_alagada_m2"), False, usual=("km²", "ha"))
_TIME = Column(
    "time_s",
    ("t_s", "tempo_s", "seconds", "segundos", "minutes", "minutos", "hours", "horas"),
    False,
    usual=("min", "h"),
)


def read_storage(source: Path) -> Storage:
    """A level-volume table, or failing that a level-area one."""
    table = _read_curve(source, LEVEL, _VOLUME, _AREA)
    if _VOLUME.name in table:
        volumes = rising(table, _VOLUME.name, minimum=0, strictly=False)
        _merge(table, _VOLUME.name, np.diff(volumes) == 0)
        return Storage(rising(table, LEVEL.name), table.numbers(_VOLUME.name))
    if _AREA.name not in table:
        raise missing_column(table, Column("volume_hm3 / volume_m3 / area_km2 / area_ha / area_m2"))
    _merge(table, _AREA.name, rising(table, _AREA.name, minimum=0, strictly=False)[1:] == 0)
    return Storage.from_areas(rising(table, LEVEL.name), table.numbers(_AREA.name))


def read_rating(source: Path) -> Rating:
    """A level-flow table. Nothing flows below its first level."""
    table = _read_curve(source, LEVEL, FLOW)
    levels, flows = rising(table, LEVEL.name), rising(table, FLOW.name, minimum=0, strictly=False)
    if flows[0] > 0:
        levels, flows = np.insert(levels, 0, levels[0] - 0.01), np.insert(flows, 0, 0.0)
    return Rating(levels, flows)


def read_hydrograph(source: Path) -> Hydrograph:
    """A time-flow table, with its times in any unit."""
    table = _read_curve(source, _TIME, FLOW)
    times, flows = rising(table, _TIME.name), table.numbers(FLOW.name, minimum=0)
    if not flows.any():
        raise InputError("{file} has no flow above zero. Check its columns.", file=table.file)
    return Hydrograph(times, flows)


def rising(table: Table, name: str, *, minimum: float = -np.inf, strictly: bool = True) -> Array:
    """A column whose values must rise from row to row."""
    values = table.numbers(name, minimum=minimum)
    steps = np.diff(values)
    for row in np.flatnonzero(steps <= 0 if strictly else steps < 0) + 1:
        cause = tr(
            "the values must rise from row to row, but {value:.10g} follows {previous:.10g}. "
            "Correct it or sort the rows.",
            value=values[row],
            previous=values[row - 1],
        )
        raise table.mistake(int(row), name, cause)
    return values


def _read_curve(source: Path, axis: Column, *others: Column) -> Table:
    """Its distinct rows, turned round if they are listed from the top down."""
    table = read_table(source, [axis, *others])
    if axis.name not in table:
        raise missing_column(table, Column("time_s / time_min / time_h"))
    table.drop_repeats()
    if (np.diff(table.numbers(axis.name)) < 0).all():
        table.keep(range(len(table) - 1, -1, -1))
    _check_length(table)
    return table


def _merge(table: Table, name: str, like_next: Array) -> None:
    """Of rows that add no water, keep the highest."""
    rising(table, LEVEL.name)
    if like_next.any():
        journal().warn(
            "curve_rows_merged",
            "{file}: '{column}' does not rise after these rows, so they were left out: {rows}.",
            file=table.file.name,
            column=table.header(name),
            rows=some_of(str(table.lines[row]) for row in np.flatnonzero(like_next)),
        )
        table.keep(np.flatnonzero(np.append(~like_next, True)).tolist())
        _check_length(table)


def _check_length(table: Table) -> None:
    if len(table) < 2:
        raise InputError("{file} has one row, and a curve needs at least two.", file=table.file)
