"""The steps of ``evacuation`` that read: who sets out, and where to."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely

from ....arrays import Array
from ....consequences._signs import SOMEONE
from ....consequences.exposure import ExposureGrid
from ....consequences.refuge import REFUGE_LAND, Ground
from ....hydraulics.mapping import FloodMap
from ....io.tables import Column
from ....io.vectors import ID, labels, read_features
from ....messages import InputError, some_of
from ...inputs import EvacuationInputs
from ...run import Run
from .inventory import AssetReader, FloodedAssets, take_inventory

_SAMPLE_SPACING = 300.0  # m
_AREA = Column("area_m2", required=False)
_CAPACITY = Column("capacity", ("capacidade", "lotacao"), required=False)


@dataclass(frozen=True)
class Origins:
    """The flooded places from which people set out."""

    names: Array
    kinds: Array  # building, facility, people (a cell with people and no building) or sample
    xy: Array
    people: Array
    arrival: Array  # s
    cells: Array  # the flat index of the wet cell in which each one counts
    self_rescue: Array
    counted: bool  # whether a population was given
    assets: list[FloodedAssets]  # those that the first origins stand for

    @property
    def placed(self) -> Array:
        """All but the thin shares of a census tract."""
        return (self.kinds != "people") | (self.people >= SOMEONE)

    def round_people(self, counts: Array) -> Array:
        """Return ``counts`` as a layer stores them: NaN if no population was given."""
        return counts.astype(float).round(3) if self.counted else np.full(counts.size, np.nan)

    def attributes(self, some: Array, requested: str | None) -> dict[str, Array]:
        """The user's own columns of the buildings and facilities among some origins."""
        found: dict[str, Array] = {}
        first = 0
        for assets in self.assets:
            own = np.flatnonzero((some >= first) & (some < first + len(assets.reached)))
            for header, cells in assets.source.attributes(assets.reached.index[some[own] - first], requested).items():
                found.setdefault(header, np.full(some.size, None))[own] = np.fromiter(cells, object)
            first += len(assets.reached)
        return found


@dataclass(frozen=True)
class GivenPoints:
    names: Array
    xy: Array
    usable: Array
    area: Array  # m²; NaN where the user gave none
    capacity: Array  # people; likewise


def find_origins(inputs: EvacuationInputs, reader: AssetReader, exposed: ExposureGrid, factor: int) -> Origins:
    """Buildings, facilities and other cells with people; with none of those given, a sample of the flood.

    The people of each block of ``factor`` × ``factor`` cells start together, from its deepest inhabited cell.
    """
    flood, grid = reader.flood, reader.flood.grid
    inventory = take_inventory(inputs, reader, exposed)
    counted = "people" in inventory.people
    people = np.where(flood.wet, inventory.people.get("people", 0.0), 0).ravel()
    groups: list[tuple[Array, ...]] = []
    for kind, assets in (("building", inventory.buildings), ("facility", inventory.facilities)):
        if assets:
            cells, share = assets.reached.cell, np.zeros(len(assets.reached))
            if kind == "building":
                share = people[cells] / np.bincount(cells)[cells]
                people[cells] = 0
            xy = shapely.get_coordinates(shapely.point_on_surface(assets.shapes))
            kinds, reached = np.full(cells.size, kind, object), assets.reached
            groups.append((assets.names, kinds, xy, share, reached.arrival, cells, reached.zone == 0))
    if groups or counted:
        kind, inhabited = "people", np.flatnonzero(people)
        cells, block = _find_deepest_cells(flood, inhabited, factor)
        people[cells] = np.bincount(block, people[inhabited], cells.size)
    else:
        sample_factor = math.ceil(_SAMPLE_SPACING / grid.cell)
        kind, cells = "sample", _find_deepest_cells(flood, np.flatnonzero(flood.wet), sample_factor)[0]
    xy = np.column_stack(grid.centres(*np.divmod(cells, grid.shape[1])))
    texts = (np.full(cells.size, text, object) for text in ("", kind))
    groups.append((*texts, xy, people[cells], flood.arrival.ravel()[cells], cells, exposed.self_rescue.ravel()[cells]))
    names, kinds, xy, counts, arrival, cells, in_zas = (np.concatenate(column) for column in zip(*groups))
    listed = [assets for assets in (inventory.buildings, inventory.facilities) if assets]
    return Origins(names, kinds, xy, counts, arrival, cells, in_zas, counted, listed)


def read_meeting_points(source: Path | None, crs: str | None) -> GivenPoints:
    """Read the user's points of ``source`` in the system ``crs``. All are usable until ``check_meeting_points``."""
    if source is None:
        return GivenPoints(np.empty(0, object), np.empty((0, 2)), np.empty(0, bool), np.empty(0), np.empty(0))
    table, shapes = read_features(source, crs, [ID, _AREA, _CAPACITY], prefer="meeting_points")
    for row in np.flatnonzero(shapely.is_missing(shapes) | shapely.is_empty(shapes)):
        raise InputError(
            "{file}, row {row}: the feature has no geometry. Draw it or remove it.",
            file=table.file,
            row=table.lines[row],
        )
    names, xy = np.array(labels(table), object), shapely.get_coordinates(shapely.point_on_surface(shapes))
    area, capacity = (table.numbers(column.name, allow_blank=True, minimum=0) for column in (_AREA, _CAPACITY))
    drawn = np.where(shapely.area(shapes) > 0, shapely.area(shapes), np.nan)
    return GivenPoints(names, xy, np.ones(names.size, bool), np.where(np.isnan(area), drawn, area), capacity)


def check_meeting_points(points: GivenPoints, ground: Ground, run: Run) -> GivenPoints:
    """Return ``points``, of which only those on dry land that has safe ground, and away from the dam, are usable."""
    grid, names, xy = ground.grid, points.names, points.xy
    deadline, cells = grid.lookup(ground.deadline, *xy.T), grid.cells(*xy.T)
    flooded = np.isfinite(deadline)
    by_dam = ~flooded & (grid.lookup(ground.margin, *xy.T) == 1)
    dry = np.isposinf(deadline) & ~by_dam
    usable = dry & (ground.rank[cells] >= REFUGE_LAND)
    exposed = usable & ~ground.safe[cells]
    if flooded.any():
        run.alert(
            "meeting_points_flood",
            "These meeting points flood, and were not used: {names}.",
            names=some_of(names[flooded]),
        )
    if by_dam.any():
        run.alert(
            "meeting_points_near_dam",
            "These meeting points are too near the dam or the reservoir, and were not used: {names}.",
            names=some_of(names[by_dam]),
        )
    if (dry & ~usable).any():
        run.alert(
            "meeting_points_unsafe",
            "These meeting points stand on land that is too low or too small to be safe, and were not used: {names}.",
            names=some_of(names[dry & ~usable]),
        )
    if (unknown := ~dry & ~flooded & ~by_dam).any():
        run.warn(
            "meeting_points_unknown",
            "These meeting points lie where the study cannot tell if they flood, and were not used: {names}.",
            names=some_of(names[unknown]),
        )
    if exposed.any():
        run.warn(
            "meeting_points_exposed",
            "These meeting points are dry, but close to the water: {names}.",
            names=some_of(names[exposed]),
        )
    return replace(points, usable=usable)


def _find_deepest_cells(flood: FloodMap, cells: Array, factor: int) -> tuple[Array, Array]:
    """Return the deepest of the flat indices ``cells`` in each block of ``factor`` × ``factor``, and their blocks."""
    rows, columns = np.divmod(cells, flood.grid.shape[1])
    block = np.unique(rows // factor * flood.grid.shape[1] + columns // factor, return_inverse=True)[1]
    order = np.argsort(-flood.depth.ravel()[cells], kind="stable")
    return cells[order[np.unique(block[order], return_index=True)[1]]], block
