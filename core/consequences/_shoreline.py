"""Smooth outlines of a raster's cells, for drawing. Every count is still made on the cells."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from scipy import ndimage

from ..arrays import Array, box_around
from ..terrain.grid import EIGHT_NEIGHBOURS, Grid

# How far from an inner cell's centre to an outer one's the line may lie. From 0.3 no corner of an inner cell is left
# out by more than half a cell; below 1 no outer centre is taken in.
_NEAREST, _FARTHEST = 0.35, 0.9
_ROUNDINGS = 3
_CELLS_FOR_A_ROUNDING = 250  # the more cells across a picture, the less their corners show
_TOLERANCE = 0.01  # of a cell, within which vertices are dropped


def shoreline(grid: Grid, level: Array, ground: Array | None) -> shapely.MultiPolygon:
    """The edge of a flood, where its level (NaN where dry) meets the ground."""
    return smooth_outline(grid, ~np.isnan(level), None if ground is None else _spread_a_cell(level) - ground)


def sketched_shoreline(grid: Grid, level: Array, ground: Array) -> Array:
    """The same as polygons that may not be valid, which do for a picture of the whole flood."""
    roundings = max(_ROUNDINGS - max(grid.shape) // _CELLS_FOR_A_ROUNDING, 0)
    return _traced(grid, ~np.isnan(level), _spread_a_cell(level) - ground, roundings)


def spread(values: Array) -> Array:
    """With each NaN replaced by the nearest value."""
    nearest = ndimage.distance_transform_edt(np.isnan(values), return_distances=False, return_indices=True)
    return values[tuple(nearest)]


def _spread_a_cell(values: Array) -> Array:
    """With each NaN beside a value replaced by the highest of its four neighbours."""
    padded = np.pad(values, 1, constant_values=np.nan)
    around = np.fmax(np.fmax(padded[:-2, 1:-1], padded[2:, 1:-1]), np.fmax(padded[1:-1, :-2], padded[1:-1, 2:]))
    return np.where(np.isnan(values), around, values)


def smooth_outline(grid: Grid, inside: Array, excess: Array | None = None) -> shapely.MultiPolygon:
    """The outline of a mask, drawn where ``excess`` passes through zero between two centres, or else midway.

    Its corners are cut as Chaikin's are, which keeps the middle of each side. No point of a masked cell is more
    than half a cell outside it.
    """
    polygons = shapely.simplify(
        _traced(grid, inside, excess, _ROUNDINGS), _TOLERANCE * grid.cell, preserve_topology=False
    )
    whole = shapely.MultiPolygon(list(shapely.get_parts(polygons)))
    return areas_of(whole if whole.is_valid else shapely.union_all(shapely.make_valid(polygons)))


def divide(grid: Grid, area: shapely.Geometry, values: Array, limits: Sequence[float]) -> list[shapely.MultiPolygon]:
    """An area cut into the classes of the values under it, the lower class on a limit. NaN takes the nearest value."""
    near, filled = ndimage.binary_dilation(~np.isnan(values), EIGHT_NEIGHBOURS, 2), spread(values)
    classes = []
    for limit in limits:
        above = smooth_outline(grid, near & (filled > limit), filled - limit)
        classes.append(areas_of(area.difference(above)))
        area = areas_of(area.intersection(above))
    return [*classes, areas_of(area)]


def areas_of(shape: shapely.Geometry) -> shapely.MultiPolygon:
    """Without the lines and points that an overlay may leave."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon(list(parts[shapely.area(parts) > 0]))


def _traced(grid: Grid, inside: Array, excess: Array | None, roundings: int) -> Array:
    import contourpy

    if not inside.any():
        return np.empty(0, object)
    rows, columns = box_around(inside)
    box = np.s_[rows.start : rows.stop + 2, columns.start : columns.stop + 2]
    padded, corner = np.pad(inside, 1)[box], (rows.start - 1, columns.start - 1)
    values = np.full(padded.shape, np.nan) if excess is None else np.pad(excess, 1, constant_values=np.nan)[box]
    tracer: Any = contourpy.contour_generator(z=padded.astype(float), fill_type="ChunkCombinedOffsetOffset")
    (points,), (ends,), (shells,) = tracer.filled(0.49, 2)  # under a half, so that cells join at their corners
    corners = _moved(np.delete(points, ends[1:] - 1, axis=0)[:, ::-1], padded, values)
    ends = ends.astype(np.int64) - np.arange(ends.size)
    for _ in range(roundings):
        corners, ends = _rounded(corners, ends), 2 * ends
    owners = np.repeat(np.arange(ends.size - 1), np.diff(ends))
    rings = shapely.linearrings(np.column_stack(grid.centres(*(corners + corner).T)), indices=owners)
    return shapely.polygons(rings, indices=np.repeat(np.arange(shells.size - 1), np.diff(shells)))


def _moved(ring: Array, inside: Array, excess: Array) -> Array:
    """Slide each (row, column) vertex along the line between its two cells' centres."""
    low, high = np.floor(ring + 0.1).astype(int), np.ceil(ring - 0.1).astype(int)
    low_is_inside = inside[tuple(low.T)][:, None]
    inner, outer = np.where(low_is_inside, low, high), np.where(low_is_inside, high, low)
    within, without = excess[tuple(inner.T)], excess[tuple(outer.T)]
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.where(without >= 0, _FARTHEST, np.nan_to_num(within / (within - without), nan=0.5))
    return inner + (outer - inner) * share.clip(_NEAREST, _FARTHEST)[:, None]


def _rounded(corners: Array, ends: Array) -> Array:
    """Cut each corner of some rings, which lie between ``ends``."""
    following = np.roll(corners, -1, axis=0)
    following[ends[1:] - 1] = corners[ends[:-1]]
    return np.stack([0.75 * corners + 0.25 * following, 0.25 * corners + 0.75 * following], axis=1).reshape(-1, 2)
