"""Condition a DEM for routing: the same channel and the same filled pits for every method and cell size."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import shapely
from scipy import ndimage
from scipy.spatial import KDTree

from ..arrays import Array
from ..terrain import search
from ..terrain.error import estimate_dem_error
from ..terrain.grid import EIGHT_NEIGHBOURS, Terrain
from ..terrain.valley import CHANNEL_HALF_WIDTH, Valley, build_valley

_STAIR_LOSS = 1.7  # cells of width, from uniform flow in a straight channel at several angles to the grid
_LEAST_POROSITY = 0.5  # the time step shrinks with it
_ASKEW = 5.0  # on sin θ cos θ: all of that is lost from about 12° off the grid


def conditioned_valley(terrain: Terrain, line: shapely.LineString, like: Valley | None = None) -> Valley:
    return fill_pits(build_valley(terrain, line, like))


def grid_valley(
    terrain: Terrain, line: shapely.LineString, like: Valley, depths: Callable[[Array], Array]
) -> tuple[Valley, Array]:
    """The valley for the 2D model, with a sub-grid channel, and each cell's porosity.

    Banks of stair steps take much of a narrow channel's conveyance. So it is widened by what they take, and its cells
    are made porous, to store no more than before. ``depths`` gives the depth that matters, by distance.
    """
    valley, grid = build_valley(terrain, line, like), terrain.grid
    heading = np.gradient(valley.points, axis=0)
    askew = np.minimum(_ASKEW * np.abs(heading.prod(axis=1)) / (heading**2).sum(axis=1).clip(1e-12), 1)
    own = max(CHANNEL_HALF_WIDTH * like.terrain.resolution, grid.cell / 2)
    half_width = own + askew * _STAIR_LOSS * grid.cell / 2
    near = np.zeros(grid.shape, bool)
    near[grid.cells(*valley.points.T)] = True
    cells = np.nonzero(ndimage.maximum_filter(near, 2 * math.ceil(half_width.max() / grid.cell) + 1) & ~terrain.sea)
    offset, nearest = KDTree(valley.points).query(np.column_stack(grid.centres(*cells)))
    inside = offset <= half_width[nearest]
    cells, nearest = (cells[0][inside], cells[1][inside]), nearest[inside]
    ground, porosity = valley.terrain.elevation, np.ones(grid.shape, np.float32)
    lowered = np.nan_to_num(ground[cells] - valley.bed[nearest]).clip(0)
    ground[cells] -= lowered
    # The water that the widening adds, as a share of all that the channel's cells hold in the flood.
    depth = np.maximum(depths(valley.distance), 0.01)[nearest]
    added, count = (
        ndimage.gaussian_filter1d(np.bincount(nearest, values, valley.distance.size), 6.0)
        for values in (np.minimum(lowered / depth, 1), np.ones(nearest.size))
    )
    porosity[cells] = np.maximum(1 - added[nearest] / count[nearest], _LEAST_POROSITY)
    return fill_pits(valley), porosity


def fill_pits(valley: Valley) -> Valley:
    """Raise each closed depression to its rim, unless it spans two DEM cells and is deeper than the DEM's error.

    Noise makes such pits, and they would swallow a small flood. A larger one, such as a quarry, is taken as real.
    """
    terrain = valley.terrain
    outlets = terrain.sea | terrain.rim()
    outlets[terrain.grid.cells(*valley.points.T)] = True
    ground = terrain.elevation
    raised = _rim_levels(ground, outlets, valley)
    pits, count = ndimage.label(raised > ground, EIGHT_NEIGHBOURS)
    cells = np.flatnonzero(pits)
    pit, depth = pits.flat[cells], raised.flat[cells] - ground.flat[cells]
    shallow = np.bincount(pit, depth - estimate_dem_error(terrain.resolution), count + 1) <= 0
    shallow |= np.bincount(pit, minlength=count + 1) * terrain.grid.cell**2 < 2 * terrain.resolution**2
    filled = ground.copy()
    filled.flat[cells[shallow[pit]]] = raised.flat[cells[shallow[pit]]]
    return replace(valley, terrain=replace(terrain, elevation=filled))


def _rim_levels(ground: Array, outlets: Array, valley: Valley) -> Array:
    """Of the ground that a flood could reach; a pit beside the river is filled to its bed."""
    seeds = ground.copy()
    rows, columns = valley.terrain.grid.cells(*valley.points.T)
    seeds[rows, columns] = np.where(valley.terrain.sea[rows, columns], ground[rows, columns], valley.bed)
    spill = search.fill_depressions(seeds, outlets, float(valley.bed[0]) + 100.0)
    return np.where(np.isfinite(spill), spill, ground)
