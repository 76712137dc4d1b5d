"""Type names and small helpers shared by the science."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Bounds = tuple[float, float, float, float]  # west, south, east, north

# Receives the share done, from 0 to 1. It cancels the work by raising.
Progress = Callable[[float], None]

# The same for a whole run, with the name of the step under way.
Stage = Callable[[float, str], None]


def unwatched(_done: float, _step: str) -> None:
    """The stage callback that tells nobody."""


def widened(mask: Array, cells: int = 1) -> Array:
    """A mask with all cells within so many rows and columns of it; far quicker than scipy's filters."""
    wide = mask.copy()
    for view in (wide, wide.T):
        done = 0
        while (step := min(done + 1, cells - done)) > 0:
            before = view.copy(order="K")
            view[step:] |= before[:-step]
            view[:-step] |= before[step:]
            done += step
    return wide


def narrowed(mask: Array, cells: int = 1) -> Array:
    """A mask without the cells within so many rows and columns of its edge, or of the grid's."""
    return ~widened(np.pad(~mask, 1, constant_values=True), cells)[1:-1, 1:-1]


def box_around(mask: Array) -> tuple[slice, slice]:
    """The rows and columns that hold all of a mask; none if it is empty."""
    rows = np.flatnonzero(mask.any(axis=1))
    if not rows.size:
        return slice(0, 0), slice(0, 0)
    down = slice(int(rows[0]), int(rows[-1]) + 1)
    columns = np.flatnonzero(mask[down].any(axis=0))
    return down, slice(int(columns[0]), int(columns[-1]) + 1)
