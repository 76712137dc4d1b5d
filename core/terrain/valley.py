"""A river bed that falls, and the terrain with its false sills cut down to that bed."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy import ndimage
from scipy.spatial import KDTree

from ..arrays import Array, widened
from ..compiled import kernel
from .grid import Terrain
from .river import points_along, trace_onward

_BED_QUANTILE = 0.15
_LEAST_FALL = 1e-5  # m/m
_CUT_REACH = 1.5  # DEM cells on each side of the river over which a cut tapers to nothing
CHANNEL_HALF_WIDTH = 0.25  # DEM cells on each side of the river that lie at its bed, whatever the grid
_ONWARD = 3000.0  # m for which the river is followed past the end
_CUT_BANK = 3.0  # or this many times the depth of the cut, if that is wider


@dataclass(frozen=True)
class Valley:
    terrain: Terrain  # with the sills cut
    line: shapely.LineString
    distance: Array  # m from the dam, in even steps of at most half a cell
    points: Array  # (n, 2)
    floor: Array  # the DEM's lowest ground across the river
    bed: Array  # strictly falling
    onward: Array | None = None  # (n, 2), the river's way past the end

    @property
    def length(self) -> float:
        return float(self.distance[-1])

    @property
    def cut(self) -> Array:
        return np.maximum(self.floor - self.bed, 0)

    @property
    def ends_in_sea(self) -> bool:
        return bool(self.terrain.sea[self.terrain.grid.cells(*self.points[-8:].T)].any())

    def bed_at(self, distance: Array) -> Array:
        return np.interp(distance, self.distance, self.bed)

    def at_sea(self, distance: float) -> bool:
        """Whether the river ends in the sea within three DEM cells of a place."""
        return self.ends_in_sea and bool(self.length - distance < 3 * self.terrain.resolution)

    def flow_lengths(self, distance: Array, width: Array) -> Array:
        """How far a flood of the given widths travels between places: it cuts across meanders narrower than itself."""
        width = ndimage.median_filter(width, 5, mode="nearest")
        middle = (distance[:-1] + distance[1:]) / 2
        half = np.maximum((width[:-1] + width[1:]) / 4, self.terrain.grid.cell)
        start, end = (middle - half).clip(0), (middle + half).clip(max=self.length)
        chord = np.hypot(*(points_along(self.line, end) - points_along(self.line, start)).T)
        return np.diff(distance) * (chord / (end - start)).clip(0.4)

    def slope(self, distance: Array, fall: Array | float) -> Array:
        """Mean bed slope over the reach that lies ``fall`` metres above and below each place.

        A flood feels the bed over about its own depth of fall, and not the DEM's steps within that.
        """
        bed, shortest = self.bed_at(distance), 2 * self.terrain.resolution
        start = np.minimum(np.interp(-(bed + fall), -self.bed, self.distance), distance - shortest).clip(0)
        end = np.maximum(np.interp(-(bed - fall), -self.bed, self.distance), distance + shortest)
        end = end.clip(max=self.length)
        return (self.bed_at(start) - self.bed_at(end)) / (end - start)


def build_valley(terrain: Terrain, line: shapely.LineString, like: Valley | None = None) -> Valley:
    """Fit the bed under a river's line and cut the terrain down to it. ``like`` lends its bed, as far as it goes."""
    grid = terrain.grid
    distance = np.linspace(0, line.length, int(2 * line.length / grid.cell) + 2)
    points = points_along(line, distance)
    reach = max(terrain.resolution, 30.0)
    tangent = points_along(line, distance + reach) - points_along(line, distance - reach)
    normal = tangent[:, ::-1] * (-1, 1) / np.hypot(*tangent.T)[:, None].clip(1e-9)
    across = points[:, None] + np.linspace(-reach, reach, 2 * int(2 * reach / grid.cell) + 1)[:, None] * normal[:, None]
    floor = np.fmin.reduce(terrain.ground(across[..., 0], across[..., 1]), axis=1)
    known = ~np.isnan(floor)
    floor = np.interp(distance, distance[known], floor[known])
    bed = falling_bed(distance, floor)
    if like:
        below = np.minimum(bed, like.bed[-1] - _LEAST_FALL * (distance - like.length))
        bed = np.where(distance <= like.length, like.bed_at(distance), below)

    elevation = terrain.elevation.copy()
    on_river = np.zeros(grid.shape, bool)
    river_cells = grid.cells(*points.T)
    on_river[river_cells] = True
    cut = np.maximum(floor - bed, 0)
    taper = np.maximum(_CUT_REACH * terrain.resolution, _CUT_BANK * cut)
    rows, columns = np.nonzero(widened(on_river, int(taper.max() / grid.cell) + 1))
    offset, nearest = KDTree(points).query(np.column_stack(grid.centres(rows, columns)))
    ground = elevation[rows, columns]
    lowered = ground - cut[nearest] * np.maximum(1 - offset / taper[nearest], 0)
    lowered = np.where(
        offset <= max(grid.cell / 2, CHANNEL_HALF_WIDTH * terrain.resolution),
        bed[nearest],
        np.maximum(lowered, bed[nearest]),
    )
    elevation[rows, columns] = np.minimum(ground, lowered)
    return Valley(
        replace(terrain, elevation=elevation), line, distance, points, floor, bed, like.onward if like else None
    )


def way_onward(valley: Valley, uncut: Terrain) -> Array:
    """Points of the way that water takes from the valley's end.

    On cut ground it could run back up the channel. Where none is found, or it still leads back, the river
    is taken to go straight on.
    """
    end, near = valley.points[-1], 2 * uncut.resolution
    onward = trace_onward(uncut, end, _ONWARD)
    gap, nearest = KDTree(valley.points).query(onward)
    leads_back = ((gap < near / 2) & (valley.distance[nearest] < valley.length - 2 * near)).any()
    if (leads_back or not onward.size) and not valley.ends_in_sea:
        heading = end - points_along(valley.line, np.array([max(valley.length - 2 * near, 0)]))[0]
        return end + np.linspace(0.25, 1, 7)[:, None] * heading
    return onward[(gap > near) | (nearest == valley.distance.size - 1)]


def falling_bed(distance: Array, floor: Array) -> Array:
    """The falling profile closest to the valley floor, keeping near its low side.

    Trees, bridges and unresolved gorges raise a DEM far more often than noise lowers it, so this is a
    monotone regression on a low quantile: a sill is cut away, and a lone pit does not drag the bed down.
    """
    sizes, levels = _pools(np.array(floor, float))
    # A river falls along a pool too, so each one's level holds at its middle.
    middles = np.interp(np.cumsum(sizes) - (sizes + 1) / 2, np.arange(floor.size), distance)
    bed = np.minimum(np.interp(distance, middles, levels), np.repeat(levels, sizes))
    return np.minimum.accumulate(bed + _LEAST_FALL * distance) - _LEAST_FALL * distance


@kernel()
def _pools(floor: Array) -> tuple[Array, Array]:
    """Pool adjacent violators: the sizes and levels of the stretches that share one. Each is sorted in place."""
    sizes, levels, count = np.empty(floor.size, np.int64), np.empty(floor.size), 0
    for end in range(1, floor.size + 1):
        start, level = end - 1, floor[end - 1]
        while count and levels[count - 1] <= level:
            count -= 1
            first = start - sizes[count]
            for added in range(start, end):
                at, value = added, floor[added]
                while at > first and floor[at - 1] > value:
                    floor[at], at = floor[at - 1], at - 1
                floor[at] = value
            start, level = first, floor[first + int(_BED_QUANTILE * (end - first))]
        sizes[count], levels[count] = end - start, level
        count += 1
    return sizes[:count], levels[:count]
