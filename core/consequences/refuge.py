"""Which dry ground is safe, and which must not be walked."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import ndimage

from ..arrays import Array
from ..hydraulics.mapping import FloodMap
from ..terrain.grid import Grid
from ..terrain.river import points_along

# Assumptions. An island is a refuge if it is large and has high ground, or if enough of it stands above the safe height
# by twice the DEM's standard error. Smaller and lower ones are often trees or noise in the DEM.
SMALLEST_ISLAND = 1e5  # m²
_MIN_REFUGE_AREA = 1e4  # m², and at least one pixel of the DEM
# The rank of a cell: on land that has safe ground, or safe itself. Any other cell has rank 0.
REFUGE_LAND, SAFE_GROUND = 1, 2
HEADING, _RUN_ON = 100.0, 500.0  # m of river that set the direction of an end, and m added to it
_DIAGONAL = 1.42  # of a cell, rounded up


@dataclass(frozen=True)
class Ground:
    grid: Grid
    elevation: Array
    deadline: Array  # s at which each cell floods: infinite where it stays dry, minus infinity where it is closed
    safe: Array
    island: Array  # dry ground that the flood surrounds, or nearly does
    from_flood: Array  # m to the nearest wet cell
    margin: Array  # around the dam and the reservoir: it may be left, but not entered
    dam: shapely.Geometry | None
    dam_clearance: float  # m
    clear: Array  # high enough above the water, or far enough from it
    rank: Array  # 0, REFUGE_LAND or SAFE_GROUND
    above_flood: Array  # m above the water level of the nearest wet cell

    @property
    def unsafe_islands(self) -> Array:
        """The dry cells of the islands that are too low or too small to be a refuge."""
        return self.island & (self.rank == 0) & np.isposinf(self.deadline)


def survey_ground(
    flood: FloodMap,
    elevation: Array,
    sea: Array,
    safe_height: float,
    safe_distance: float,
    river: shapely.LineString | None = None,
    dam_height: float = 0.0,
    *,
    dam: shapely.Geometry | None = None,
    reservoir: Array | None = None,
    unmapped: Array | None = None,
    dam_clearance: float = 0.0,
    reservoir_clearance: float = 0.0,
    dem_resolution: float = 0.0,
    dem_error: float = 0.0,
) -> Ground:
    """Dry ground is safe if it is ``safe_height`` above the nearest water or ``safe_distance`` from it (both in m).

    An island is safe only if it has enough height and area for a DEM of ``dem_resolution`` whose heights have the
    standard error ``dem_error`` (both in m). The sea, the reservoir and the valley past the map's end look dry
    but are closed. So are the cells of ``reservoir`` and ``unmapped``, and nothing within a clearance (m) is safe.
    A wet cell whose arrival is unknown floods at once.
    """
    grid, wet = flood.grid, flood.wet
    distance, nearest = ndimage.distance_transform_edt(~wet, grid.cell, return_indices=True)
    above_flood = elevation - flood.level[tuple(nearest)]
    high = above_flood >= safe_height
    water, from_water, margin = sea | wet, distance, np.zeros(grid.shape, bool)
    if reservoir is not None and reservoir.any():
        water = water | reservoir
        if reservoir_clearance:
            margin = (
                ndimage.distance_transform_edt(~reservoir, grid.cell) <= reservoir_clearance + _DIAGONAL * grid.cell
            )
    if unmapped is not None and unmapped.any():
        water = water | unmapped
        from_water = np.minimum(distance, ndimage.distance_transform_edt(~unmapped, grid.cell))
    if dam is not None and dam_clearance:
        margin |= _cells_near(grid, dam, dam_clearance)
    closed = np.isnan(elevation) | (water & ~wet)
    if river is not None:
        behind, beyond = _past_the_ends(grid, river)
        crest = elevation[grid.cells(*np.array(river.coords[0]))] + dam_height
        closed |= ~wet & ((beyond & ~high) | (behind & (elevation < crest + safe_height)))
    clear = ~water & (high | (from_water >= safe_distance))
    land, island = _surrounded(~water)

    def measure_land(cells: Array) -> Array:
        """Return the area in m² of ``cells`` on each piece of land, by its label."""
        return np.bincount(land[cells & ~water], minlength=land.max() + 1) * grid.cell**2

    # Nobody can retreat from an island, so distance does not replace height there, unless all dry ground is safe.
    is_large = (measure_land(~water) >= SMALLEST_ISLAND) & (measure_land(high if safe_distance else clear) > 0)
    min_area = max(_MIN_REFUGE_AREA, dem_resolution**2)
    is_high = measure_land(above_flood >= safe_height + 2 * dem_error) >= min_area
    clear &= ~island | (is_large | is_high)[land]
    island |= _surrounded(clear)[1]  # a neck that barely stays dry is not to be counted on
    safe = clear & ~closed & ~margin
    rank = np.where(safe, SAFE_GROUND, REFUGE_LAND * (measure_land(clear & ~closed) > 0)[land]).astype(np.uint8)
    deadline = np.where(closed, -np.inf, np.where(wet, np.nan_to_num(flood.arrival), np.inf))
    deadline = deadline.astype(np.float32)
    return Ground(
        grid, elevation, deadline, safe, island, distance, margin, dam, dam_clearance, clear, rank, above_flood
    )


def river_barrier(river: shapely.LineString) -> shapely.LineString:
    """The river, run on straight at both ends so that nobody walks round them."""
    ends = points_along(river, np.array([0, river.length]))
    heading = ends - points_along(river, np.array([HEADING, max(river.length - HEADING, 0)]))
    before, after = ends + _RUN_ON * heading / np.hypot(*heading.T)[:, None].clip(1e-9)
    return shapely.LineString([before, *river.coords, after])


def _surrounded(ground: Array) -> tuple[Array, Array]:
    """A number for each piece of some ground, and the cells of the pieces that do not reach the grid's border."""
    pieces, count = ndimage.label(ground)
    inner = np.ones(count + 1, bool)
    inner[np.concatenate([[0], pieces[0], pieces[-1], pieces[:, 0], pieces[:, -1]])] = False
    return pieces, inner[pieces]


def _cells_near(grid: Grid, shape: shapely.Geometry, distance: float) -> Array:
    """The cells that may have any part within a distance of a shape."""
    zone, near = shape.buffer(distance + 0.75 * grid.cell, 32), np.zeros(grid.shape, bool)
    (bottom, top), (left, right) = grid.cells(np.array(zone.bounds[::2]), np.array(zone.bounds[1::2]))
    window = np.s_[top : bottom + 1, left : right + 1]
    near[window] = shapely.contains_xy(zone, *grid.centres(*np.mgrid[window]))
    return near


def _past_the_ends(grid: Grid, river: shapely.LineString) -> tuple[Array, Array]:
    """The cells whose nearest river cell is the first, and those whose nearest is the last."""
    rows, columns = grid.cells(
        *points_along(river, np.linspace(0, river.length, int(2 * river.length / grid.cell) + 2)).T
    )
    away = np.ones(grid.shape, bool)
    away[rows, columns] = False
    row, column = ndimage.distance_transform_edt(away, return_distances=False, return_indices=True)
    return (row == rows[0]) & (column == columns[0]), (row == rows[-1]) & (column == columns[-1])
