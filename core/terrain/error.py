"""Random, spatially correlated error for a DEM."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from ..arrays import Array
from .grid import Bounds, Grid, Terrain


def estimate_dem_error(resolution: float) -> float:
    """Return the standard error in m of a DEM's heights, 0.2 √``resolution`` (m): 1.9 m for 90 m. An assumption."""
    return 0.2 * math.sqrt(resolution)


@dataclass(frozen=True)
class ErrorField:
    """A Gaussian field with correlation exp(−r² / length²), fixed to the ground whatever window reads it."""

    knots: Grid
    values: Array  # m

    @classmethod
    def draw(cls, bounds: Bounds, deviation: float, length: float, random: np.random.Generator) -> "ErrorField":
        """White noise on knots a quarter of the length apart, smoothed over two knots. It repeats past the bounds."""
        knots = Grid(bounds[0], bounds[3], length / 4, (1, 1)).window(bounds)
        field = ndimage.gaussian_filter(random.standard_normal(knots.shape, np.float32), 2.0, mode="wrap")
        return cls(knots, field * np.float32(deviation * 4 * np.sqrt(np.pi)))  # smoothing left 1 / (2 √π σ)

    def on(self, grid: Grid) -> Array:
        x, y = grid.centres(np.arange(grid.shape[0]), np.arange(grid.shape[1]))
        values = self.values
        for axis, offset in ((0, self.knots.north - y), (1, x - self.knots.west)):
            before, share = np.divmod(offset / self.knots.cell, 1)
            low, high = (values.take(before.astype(int) + step, axis, mode="wrap") for step in (0, 1))
            values = low + (high - low) * np.expand_dims(share.astype(np.float32), 1 - axis)
        return values

    def added_to(self, terrain: Terrain) -> Terrain:
        """The sea keeps its level."""
        return replace(terrain, elevation=terrain.elevation + self.on(terrain.grid) * ~terrain.sea)
