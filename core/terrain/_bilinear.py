"""Compiled bilinear interpolation. Positions are in rows and columns, and whole ones are cells' centres."""

import math

import numpy as np

from ..arrays import Array
from ..compiled import kernel


@kernel()
def at_points(values: Array, frame: tuple[float, float, float], x: Array, y: Array) -> Array:
    """The cell's own value beside nodata, and NaN off the raster. ``frame`` is its west, its north and its cell."""
    found, (height, width), (west, north, cell) = np.full(x.size, np.nan), values.shape, frame
    for index in range(x.size):
        row, column = (north - y[index]) / cell - 0.5, (x[index] - west) / cell - 0.5
        if -0.5 <= row <= height - 0.5 and -0.5 <= column <= width - 0.5:
            found[index] = _between(values, min(max(row, 0.0), height - 1.0), min(max(column, 0.0), width - 1.0))
    return found


@kernel()
def on_lattice(values: Array, marks: Array, knots: Array, places: Array) -> tuple[Array, Array]:
    """A raster and a mask on another grid. ``knots`` holds the positions of some of its rows, each whole.

    ``places`` says where each of its rows lies among those. Positions are rounded, so that equal lattices coincide.
    """
    shape, (height, width) = (places.size, knots.shape[2]), values.shape
    found, marked = np.empty(shape, np.float32), np.zeros(shape, np.bool_)
    spots = np.empty((2, shape[1]))
    for down in range(shape[0]):
        upper = int(places[down])
        share = places[down] - upper
        for axis in range(2):  # apart, so that it is vectorised
            above, below, spot = knots[axis, upper], knots[axis, upper + 1], spots[axis]
            for across in range(shape[1]):
                spot[across] = np.rint((above[across] * (1 - share) + below[across] * share) * 1e5) / 1e5
        for across in range(shape[1]):
            row, column = spots[0, across], spots[1, across]
            if 0 <= row <= height - 1 and 0 <= column <= width - 1:
                found[down, across] = _between(values, row, column)
                marked[down, across] = marks[np.uint32(row + 0.5), np.uint32(column + 0.5)]
            else:
                found[down, across] = np.nan
    return found, marked


@kernel(inline="always")
def _between(values: Array, row: float, column: float) -> float:
    """Unsigned indices need no test for a negative one."""
    top, left = np.uint32(row), np.uint32(column)
    bottom, right = np.uint32(min(top + 1, values.shape[0] - 1)), np.uint32(min(left + 1, values.shape[1] - 1))
    down, across = row - top, column - left
    upper = values[top, left] * (1 - across) + values[top, right] * across
    value = upper * (1 - down) + (values[bottom, left] * (1 - across) + values[bottom, right] * across) * down
    return float(values[int(row + 0.5), int(column + 0.5)] if math.isnan(value) else value)
