"""What the water does at each thing that it reaches, and the sums of those things by class."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..arrays import Array
from ..hydraulics.mapping import FloodMap
from ..terrain.grid import Grid
from .hazard import hazard_map, unit_discharge


@dataclass(frozen=True)
class Reached:
    """The worst that the flood does at each of some things."""

    index: Array  # of the thing, among all that were looked at
    cell: Array  # the flat index of its deepest cell
    depth: Array  # m
    velocity: Array  # m/s
    product: Array  # m²/s
    arrival: Array  # s
    hazard: Array  # 1 to 6
    zone: Array  # 0 for the ZAS, 1 for the ZSS
    district: Array  # of the deepest cell

    def __len__(self) -> int:
        return self.index.size


@dataclass(frozen=True)
class ExposureGrid:
    """A flood with its zones and districts."""

    flood: FloodMap
    self_rescue: Array  # the cells of the ZAS
    district: Array  # each cell's index among the districts

    @cached_property
    def wet_cells(self) -> Reached:
        cells = np.flatnonzero(self.flood.wet)
        return self.reach(np.arange(cells.size), cells)

    def reach(self, owner: Array, cells: Array) -> Reached:
        """The things that own wet cells, from pairs of an owner and a cell's flat index."""
        if (np.diff(owner) <= 0).any():
            order = np.lexsort((-self.flood.depth.ravel()[cells], owner))
            owner, cells = owner[order], cells[order]
        starts = np.flatnonzero(np.diff(owner, prepend=-1))
        deepest = cells[starts]
        hazard, product = self._classes

        def worst(pick: np.ufunc, values: Array) -> Array:
            return pick.reduceat(values.ravel()[cells], starts)

        return Reached(
            owner[starts],
            deepest,
            depth=self.flood.depth.ravel()[deepest],
            velocity=worst(np.fmax, self.flood.velocity),
            product=worst(np.fmax, product),
            arrival=worst(np.fmin, self.flood.arrival),
            hazard=worst(np.maximum, hazard),
            zone=np.where(worst(np.logical_or, self.self_rescue), 0, 1),
            district=self.district.ravel()[deepest],
        )

    def reach_shapes(self, shapes: Array) -> Reached:
        """The points and footprints that touch a wet cell."""
        return self.reach(*touched_cells(self.flood.grid, self.flood.wet, shapes))

    @cached_property
    def _classes(self) -> tuple[Array, Array]:
        return hazard_map(self.flood), unit_discharge(self.flood)


@dataclass(frozen=True)
class FloodedRoads:
    pieces: Reached  # each lies in one cell
    piece_lengths: Array  # m
    stretches: Reached  # unbroken runs of pieces
    lines: Array  # of the stretches
    road: Array  # each stretch's index among the roads


def touched_cells(grid: Grid, mask: Array, shapes: Array) -> tuple[Array, Array]:
    """Every pair of a shape's index and the flat index of a masked cell that it touches."""
    west, south, east, north = shapely.bounds(shapes).T
    near = np.flatnonzero(
        (east >= grid.bounds[0]) & (north >= grid.bounds[1]) & (west <= grid.bounds[2]) & (south <= grid.bounds[3])
    )
    (top, left), (bottom, right) = grid.cells(west[near], north[near]), grid.cells(east[near], south[near])
    width = right - left + 1
    counts = width * (bottom - top + 1)
    box = np.repeat(np.arange(near.size), counts)
    down, across = np.divmod(np.arange(box.size) - (np.cumsum(counts) - counts)[box], width[box])
    rows, columns = top[box] + down, left[box] + across
    touched = mask[rows, columns]
    doubtful = np.flatnonzero(touched & (counts[box] > 1))
    half = grid.cell / 2
    for part in np.array_split(doubtful, doubtful.size // 50_000 + 1):
        x, y = grid.centres(rows[part], columns[part])
        touched[part] = shapely.intersects(shapely.box(x - half, y - half, x + half, y + half), shapes[near[box[part]]])
    return near[box[touched]], (rows * grid.shape[1] + columns)[touched]


def flooded_roads(scene: ExposureGrid, roads: Array) -> FloodedRoads:
    """Lines cut exactly at the edges of the cells."""
    grid = scene.flood.grid
    lines, road = shapely.get_parts(shapely.clip_by_rect(roads, *grid.bounds), return_index=True)
    start, end, line = _cut_by_cells(grid, lines)
    cells = np.ravel_multi_index(grid.cells(*((start + end) / 2).T), grid.shape)
    wet = scene.flood.wet.ravel()[cells]
    opens = wet & ~(np.roll(wet, 1) & (np.diff(line, prepend=-1) == 0))
    start, end, line, cells, opens = (values[wet] for values in (start, end, line, cells, opens))
    stretch = np.cumsum(opens) - 1
    firsts = np.flatnonzero(opens)
    vertices, owners = np.insert(end, firsts, start[firsts], axis=0), np.insert(stretch, firsts, stretch[firsts])
    shapes = shapely.linestrings(vertices, indices=owners) if firsts.size else np.empty(0, object)
    return FloodedRoads(
        scene.reach(np.arange(cells.size), cells),
        np.hypot(*(end - start).T),
        scene.reach(stretch, cells),
        shapely.simplify(shapes, 1e-3),
        road[line[firsts]],
    )


def cells_in_polygons(grid: Grid, mask: Array, polygons: Array) -> tuple[Array, int]:
    """For each masked cell the first polygon that holds its centre, else the polygons' count; and the cells in two."""
    cells = np.nonzero(mask)
    x, y = grid.centres(*cells)
    found, times = np.full(x.size, len(polygons), np.int32), np.zeros(x.size, int)
    order = np.argsort(x, kind="stable")
    eastings = x[order]
    for index, (west, south, east, north) in enumerate(shapely.bounds(polygons)):
        strip = order[np.searchsorted(eastings, west) : np.searchsorted(eastings, east, "right")]
        strip = strip[(y[strip] >= south) & (y[strip] <= north)]
        inside = strip[shapely.intersects_xy(polygons[index], x[strip], y[strip])]
        found[inside] = np.minimum(found[inside], index)
        times[inside] += shapely.contains_xy(polygons[index], x[inside], y[inside])
    result = np.full(grid.shape, len(polygons), np.int32)
    result[cells] = found
    return result, int((times > 1).sum())


def band(values: Array, limits: tuple[float, ...]) -> Array:
    """Each value's class, the lower one on a limit. Unknown values get a class of their own, after the others."""
    return np.where(np.isnan(values), len(limits) + 1, np.searchsorted(limits, values))


def _cut_by_cells(grid: Grid, lines: Array) -> tuple[Array, Array, Array]:
    """The start, the end and the line of each piece, in order along the lines."""
    xy, owner = shapely.get_coordinates(shapely.segmentize(lines, 0.99 * grid.cell), return_index=True)
    joined = np.flatnonzero(owner[:-1] == owner[1:])
    start, step = xy[joined], xy[joined + 1] - xy[joined]
    # A segment shorter than a cell crosses at most one row edge and one column edge.
    first = (start - (grid.west, grid.north)) / grid.cell
    last = first + step / grid.cell
    with np.errstate(divide="ignore", invalid="ignore"):
        crossings = np.nan_to_num((np.floor(np.maximum(first, last)) - first) / (last - first)).clip(0, 1)
    shares = np.sort(np.column_stack([np.zeros(joined.size), crossings, np.ones(joined.size)]), axis=1)
    segment, piece = np.nonzero(np.diff(shares, axis=1) * np.hypot(*step.T)[:, None] > 1e-6)
    begin, end = (start[segment] + step[segment] * shares[segment, piece + side, None] for side in (0, 1))
    return begin, end, owner[joined[segment]]
