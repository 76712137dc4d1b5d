"""A portfolio's dams: their ids and places, their defects, and what dam-break studies know of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ...arrays import Array
from ...catalog.valley import CREST_LENGTH, HEIGHT, VOLUME
from ...messages import InputError, journal, some_of, tr
from ..cells import is_blank, simplify
from ..coordinates import PLACE_COLUMNS, named_system, read_places
from ..folder import SUMMARY
from ..registers import (
    EXTRA_COLUMNS,
    HEADERS,
    describe_columns,
    distinct_ids,
    fill_from_stand_ins,
    lenient_numbers,
    register_of,
    with_register_headers,
)
from ..study import study_summary
from ..tables import Column, Table, read_table

DAM_ID = Column("id", ("dam_id", "codigo", "code", "codigo_snisb", *HEADERS["id"], "barragem", "dam", "name", "nome"))
NAME = Column("name", ("nome", "nome_da_barragem"), required=False)
_REGISTER_NAMES = {"length_m": "crest_length_m"}


@dataclass(frozen=True)
class StudyFacts:
    file: Path
    values: dict[str, Any]  # by shared column; None where the study does not know
    cut_short: bool  # the flood left the DEM


def read_dams(source: Path, columns: Sequence[Column]) -> Table:
    """With a register's columns and words turned into those of the scoring tables."""
    shared = [with_register_headers(column, _REGISTER_NAMES.get(column.name)) for column in (NAME, *columns)]
    table = read_table(source, [DAM_ID, *shared, *PLACE_COLUMNS, *EXTRA_COLUMNS], sheet="dams")
    if not len(table):
        raise InputError("{file} has no rows of data.", file=table.file)
    ids = distinct_ids(table)
    for row, dam in enumerate(ids):
        if not dam:
            raise table.mistake(row, "id", tr("the value is missing. Fill it in or remove the row."))
        table.put(row, "id", dam)
    describe_columns(table, [DAM_ID, *(column for column in shared if column.name in (*HEADERS, *_REGISTER_NAMES))])
    fill_from_stand_ins(table)
    if register_of(table):
        _blank_impossible(table)
    return table


def dam_points(table: Table, crs: str | None = None) -> tuple[Array, str | None]:
    """A point for each dam, or None, and their system. ``crs`` is that of x and y."""
    if table.geometry is not None:
        return shapely.point_on_surface(table.geometry), table.crs
    places = read_places(table, crs and named_system(crs), stated=bool(crs))
    if register_of(table) or "x" in places.columns:  # a bad place costs only its point on the map
        places.faults.clear()
    return places.points(), places.crs


def _blank_impossible(table: Table) -> None:
    """A register is used as it comes, so a figure that no dam has counts as a blank."""
    for name, parameter in (("height_m", HEIGHT), ("volume_hm3", VOLUME), ("length_m", CREST_LENGTH)):
        values, cells = lenient_numbers(table, name), table.cells(name)
        possible = (values > 0) & (values <= (parameter.maximum or np.inf))
        if rows := [row for row in np.flatnonzero(~possible).tolist() if not is_blank(cells[row])]:
            journal().warn(
                "figures_impossible",
                "{file}: in {count:,} rows '{column}' holds what no dam has, and was taken as blank: {rows}.",
                file=table.file.name,
                count=len(rows),
                column=table.header(name),
                rows=some_of(str(table.lines[row]) for row in rows),
            )
            table.blank(name, rows)


def read_defects(source: Path, columns: Sequence[Column], ids: Sequence[str]) -> tuple[Table, Array]:
    """The defects, and the index of each one's dam."""
    table = read_table(
        source, [Column("dam_id", ("barragem", "dam", "id", *DAM_ID.aliases)), *columns], sheet="defects"
    )
    rows = {dam: row for row, dam in enumerate(ids)}
    owners = table.texts("dam_id")
    for row, dam in enumerate(owners):
        if f"{dam} (2)" in rows:
            raise table.mistake(row, "dam_id", tr("two dams have the id '{value}'. Give each its own.", value=dam))
        if dam not in rows:
            raise table.mistake(row, "dam_id", tr("no dam has the id '{value}'. Correct it.", value=dam))
    return table, np.array([rows[dam] for dam in owners], int)


def read_study_facts(folder: Path, ids: Sequence[str], names: Sequence[str]) -> dict[int, StudyFacts]:
    """By dam's index. A batch's studies go by id; a single study goes to the only dam, or to the one that it names."""
    summary = study_summary(folder, ("dambreak", "batch"))
    if summary["tool"] == "batch":
        listing = read_table(folder / "dams.csv", [Column("id"), Column("folder"), Column("status")])
        listing.keep([row for row, status in enumerate(listing.texts("status")) if status == "done"])
        # The batch's CSV guards text that a spreadsheet would run.
        homes = {dam.lstrip("'"): home.lstrip("'") for dam, home in zip(listing.texts("id"), listing.texts("folder"))}
        folders = {row: folder / homes[dam] for row, dam in enumerate(ids) if homes.get(dam)}
    else:
        title = simplify(summary["inputs"].get("name") or folder.name)
        rows = [
            row
            for row, pair in enumerate(zip(ids, names))
            if len(ids) == 1 or title in filter(None, map(simplify, pair))
        ]
        folders = {rows[0]: folder} if len(rows) == 1 else {}
    if not folders:
        raise InputError(
            "{folder} does not match a dam of the table. A batch is matched by id, and a study by its name.",
            folder=folder,
        )
    return {row: _facts(home) for row, home in folders.items()}


def _facts(folder: Path) -> StudyFacts:
    summary = study_summary(folder, ("dambreak",))
    values = {
        "height_m": summary["inputs"].get("height"),
        "volume_hm3": summary["inputs"].get("volume"),
        "population_at_risk": summary.get("population_at_risk"),
        "flooded_km2": summary.get("flooded_km2"),
    }
    return StudyFacts(folder / SUMMARY, values, summary.get("river_stop") == "edge")
