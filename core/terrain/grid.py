"""Where the cells of a north-up raster with square, metric cells lie."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import ndimage

from ..arrays import Array, Bounds, box_around, narrowed

EIGHT_NEIGHBOURS = np.ones((3, 3), bool)


@dataclass(frozen=True)
class Grid:
    west: float
    north: float
    cell: float
    shape: tuple[int, int]
    crs: str | None = None  # WKT; None for local metres

    @property
    def bounds(self) -> Bounds:
        rows, columns = self.shape
        return self.west, self.north - rows * self.cell, self.west + columns * self.cell, self.north

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    def area_km2(self, cells: Array) -> float:
        return float(np.count_nonzero(cells)) * self.cell**2 / 1e6

    def window(self, bounds: Bounds) -> "Grid":
        """The grid on the same lattice that covers the bounds."""
        left = math.floor((bounds[0] - self.west) / self.cell + 1e-6)
        right = math.ceil((bounds[2] - self.west) / self.cell - 1e-6)
        top = math.floor((self.north - bounds[3]) / self.cell + 1e-6)
        bottom = math.ceil((self.north - bounds[1]) / self.cell - 1e-6)
        shape = (max(bottom - top, 1), max(right - left, 1))
        return Grid(self.west + left * self.cell, self.north - top * self.cell, self.cell, shape, self.crs)

    def centres(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        return self.west + (columns + 0.5) * self.cell, self.north - (rows + 0.5) * self.cell

    def cells(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Row and column of each point, held inside the grid."""
        rows = np.fmin(np.fmax((self.north - y) / self.cell, 0), self.shape[0] - 1)
        columns = np.fmin(np.fmax((x - self.west) / self.cell, 0), self.shape[1] - 1)
        return rows.astype(np.intp), columns.astype(np.intp)

    def contains(self, x: Array, y: Array) -> Array:
        west, south, east, north = self.bounds
        return (x >= west) & (x <= east) & (y >= south) & (y <= north)

    def lookup(self, values: Array, x: Array, y: Array) -> Array:
        """The value of the cell under each point; NaN outside."""
        return np.where(self.contains(x, y), values[self.cells(x, y)], np.nan)

    def sample(self, values: Array, x: Array, y: Array) -> Array:
        """Bilinear values at points; the cell's own value beside nodata, and NaN outside."""
        x, y = np.array(x, float), np.array(y, float)
        if x.shape != y.shape:
            x, y = (np.array(each) for each in np.broadcast_arrays(x, y))
        if values.dtype == np.float32 and values.flags.c_contiguous:  # terrain: many small calls
            frame = float(self.west), float(self.north), float(self.cell)
            return _compiled_sampler()(values, frame, x.ravel(), y.ravel()).reshape(x.shape)
        rows, columns = (self.north - y) / self.cell - 0.5, (x - self.west) / self.cell - 0.5
        smooth = ndimage.map_coordinates(values, [rows, columns], np.float64, order=1, mode="nearest")
        return np.where(np.isnan(smooth) | ~self.contains(x, y), self.lookup(values, x, y), smooth)


@dataclass(frozen=True)
class Terrain:
    """Ground levels in metres, NaN outside the DEM."""

    grid: Grid
    elevation: Array
    resolution: float  # of the source DEM, in metres; never finer than the grid
    filled: Array  # cells that were voids
    sea: Array

    @classmethod
    def from_array(cls, elevation: Array, cell: float, west: float = 0.0, north: float = 0.0) -> "Terrain":
        """Terrain in local metres, with no voids and no sea."""
        nowhere = np.zeros(elevation.shape, bool)
        grid = Grid(west, north, cell, (elevation.shape[0], elevation.shape[1]))
        return cls(grid, elevation.astype(np.float32), cell, nowhere, nowhere)

    def ground(self, x: Array, y: Array) -> Array:
        return self.grid.sample(self.elevation, x, y)

    def rim(self) -> Array:
        """Cells on the border of the grid or of the DEM."""
        known = ~np.isnan(self.elevation)
        return known & ~narrowed(known)


@cache
def _compiled_sampler() -> Callable[..., Array]:
    """Tools that sample no terrain need not load numba."""
    from ._bilinear import at_points

    return at_points


def grow(bounds: Bounds, margin: float) -> Bounds:
    return bounds[0] - margin, bounds[1] - margin, bounds[2] + margin, bounds[3] + margin


def overlap(first: Bounds, second: Bounds) -> Bounds | None:
    west, south = max(first[0], second[0]), max(first[1], second[1])
    east, north = min(first[2], second[2]), min(first[3], second[3])
    return (west, south, east, north) if west < east and south < north else None


def hull(boxes: list[Bounds]) -> Bounds:
    wests, souths, easts, norths = zip(*boxes)
    return min(wests), min(souths), max(easts), max(norths)


def joined_to(mask: Array, seeds: Array | tuple[Array, Array]) -> Array:
    """The parts of a mask that hold a seed; seeds are a mask or rows and columns."""
    joined = np.zeros(mask.shape, bool)
    if not mask[seeds].any():
        return joined
    box, labels = box_around(mask), np.zeros(mask.shape, np.int32)
    labels[box], count = ndimage.label(mask[box], EIGHT_NEIGHBOURS)
    keep = np.zeros(count + 1, bool)
    keep[labels[seeds]] = True
    keep[0] = False
    joined[box] = mask[box] if keep[1:].all() else keep.take(labels[box])
    return joined
