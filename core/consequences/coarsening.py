"""A flood on larger cells, each with the worst conditions within it."""

from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..hydraulics.mapping import FloodMap


def reduce_blocks(values: Array, factor: int, combine: np.ufunc) -> Array:
    """Return ``combine`` over each block of ``factor`` × ``factor`` cells of ``values``. Edge blocks are smaller."""
    for axis in (0, 1):
        values = combine.reduceat(values, np.arange(0, values.shape[axis], factor), axis)
    return values


def average_blocks(values: Array, factor: int) -> Array:
    """Return the mean of each block of ``factor`` × ``factor`` cells of ``values``; NaN if one of them is NaN."""
    return reduce_blocks(values, factor, np.add) / reduce_blocks(np.ones_like(values), factor, np.add)


def expand_blocks(values: Array, factor: int, shape: tuple[int, int]) -> Array:
    """Return the array of ``shape`` in which each cell has the value of its block of ``factor`` × ``factor``."""
    return values[np.ix_(np.arange(shape[0]) // factor, np.arange(shape[1]) // factor)]


def coarsen_flood(flood: FloodMap, factor: int) -> FloodMap:
    """Return ``flood`` on cells ``factor`` times as wide.

    A cell is wet if any part of it is, with the earliest arrival and the greatest level, depth and velocity. It stays
    under water until its last part has drained. A part whose arrival is unknown floods at once.
    """
    arrival = np.where(flood.wet, np.nan_to_num(flood.arrival), np.float32(np.nan))
    earliest = reduce_blocks(arrival, factor, np.fmin)
    level, depth, velocity = (
        reduce_blocks(values, factor, np.fmax) for values in (flood.level, flood.depth, flood.velocity)
    )
    grid = replace(flood.grid, cell=flood.grid.cell * factor, shape=depth.shape)
    duration = None if flood.duration is None else reduce_blocks(arrival + flood.duration, factor, np.fmax) - earliest
    return FloodMap(grid, level, depth, velocity, earliest, duration=duration, density=flood.density)
