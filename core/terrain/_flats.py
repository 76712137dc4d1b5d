"""Flats that are not what they seem: zeros that stand for no data, and a sea that is not at zero."""

import numpy as np
from scipy import ndimage

from ..arrays import Array, box_around, narrowed, widened
from .grid import joined_to

# Assumptions, in m. A coast has some land this low; and a step this high onto level ground is no coast.
_LOW_SHORE, _HIGH_STEP, _SHORE_REACH = 5.0, 30.0, 1000.0
_GEOID_RANGE = 110.0  # m; no sea lies farther from the ellipsoid
_LEVEL_TOLERANCE = 0.05  # m
_WIDE = 1000.0  # m; the side of the smallest flat square that may be a raised sea


def find_false_zeros(heights: Array, cell: float, *, floors: bool = False) -> Array:
    """The cells of exactly 0 that stand for no data, as in a clip's margin or a mosaic's seam.

    They are a patch with no low shore, or the part of one that lies below a high step far from any low shore. With
    ``floors``, a patch whose whole rim is at one height is kept, as the floor of a basin or the foot of a wall.
    """
    false, zero = np.zeros(heights.shape, bool), heights == 0
    if zero.any():
        box = box_around(widened(zero, 2))
        false[box] = _false_zeros(heights[box], zero[box], cell, floors)
    return false


def _false_zeros(heights: Array, zero: Array, cell: float, floors: bool) -> Array:
    shore = widened(zero) & ~zero & ~np.isnan(heights)
    if not shore.any():
        return np.zeros_like(zero)
    size = np.abs(np.nan_to_num(heights))
    behind = _highest_around(size, shore)
    low = shore & (size <= _LOW_SHORE) & (behind <= 2 * _HIGH_STEP)
    false = zero & ~joined_to(zero, widened(low))
    false = joined_to(false, widened(shore))
    if floors and false.any():
        rim = size[shore & widened(false)]
        false &= np.ptp(rim) > 1
    steps = shore & (size > _HIGH_STEP) & (behind < 1.25 * size)
    if low.any() and (steps & widened(zero & ~false)).any() and not floors:
        steps &= ndimage.distance_transform_cdt(~low) * cell > _SHORE_REACH
        if steps.any():
            nearest = ndimage.distance_transform_cdt(~shore, return_distances=False, return_indices=True)
            false |= zero & steps[tuple(nearest)]
    return false


def _highest_around(values: Array, some: Array) -> Array:
    """The maximum over 3 × 3 cells, at some cells only."""
    (rows, columns), padded, highest = np.nonzero(some), np.pad(values, 1, "edge"), np.zeros_like(values)
    highest[some] = np.max([padded[rows + down, columns + across] for down, across in np.ndindex(3, 3)], axis=0)
    return highest


def find_raised_sea(elevation: Array, cell: float, rows: Array, columns: Array) -> float | None:
    """The level of a wide flat that holds some of the given cells and is the lowest ground; else None.

    So the sea looks in ellipsoidal heights. The level is rounded up, so that the whole flat lies at or below it.
    """
    level = float(np.nanmin(elevation[rows, columns]))
    if not abs(level) <= _GEOID_RANGE or np.nanquantile(elevation[::4, ::4], 0.01) < level - 1:
        return None
    flat = np.abs(elevation - level) <= _LEVEL_TOLERANCE
    flat = joined_to(flat, narrowed(flat, max(1, int(_WIDE / cell) // 2)))
    if not flat[rows, columns].any():
        return None
    return float(np.ceil(round(float(elevation[flat].max()), 3) * 10 - 1e-6) / 10)
