"""Terrain that is read window by window, from files or from memory."""

import math
from abc import ABC, abstractmethod
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..messages import InputError, tr
from .error import ErrorField
from .grid import Bounds, Grid, Terrain, overlap

MAX_CELLS = 16_000_000  # a study needs about 70 bytes a cell


class TooManyCells(InputError):
    """A window is too large for the cell size; ``cell`` would fit."""

    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self._grid = grid
        self.advising(grid.cell * math.ceil(math.sqrt(grid.size / MAX_CELLS)))

    def advising(self, cell: float) -> "TooManyCells":
        """The same error, naming a cell that fits more than this one window."""
        self.cell = round(cell, 6)
        self.args = (
            tr(
                "The area needs {cells:.0f} million cells of {cell:g} m; the limit is {limit:.0f} million. "
                "Use a cell size of {fit:g} m or a smaller area.",
                cells=math.ceil(self._grid.size / 1e6),
                cell=self._grid.cell,
                limit=MAX_CELLS / 1e6,
                fit=self.cell,
            ),
        )
        return self


class TerrainSource(ABC):
    """Every window has the same lattice, so a cell's value does not depend on it."""

    lattice: Grid
    resolution: float  # m, of the data; never finer than the lattice
    bounds: Bounds

    @abstractmethod
    def read(self, bounds: Bounds | None = None) -> Terrain:
        """The terrain inside the bounds, or all of it."""

    @abstractmethod
    def with_cell(self, cell: float) -> "TerrainSource":
        """The same ground on cells of another size."""

    @property
    def crs(self) -> str | None:
        return self.lattice.crs

    def window(self, bounds: Bounds | None) -> Grid:
        return self.lattice.window((overlap(bounds, self.bounds) if bounds else None) or bounds or self.bounds)

    def movable_border(self, grid: Grid) -> Array:
        """The cells on those sides of a window beyond which the data go on."""
        west, south, east, north = (np.array(grid.bounds) - self.bounds) * (1, 1, -1, -1) > grid.cell
        border = np.zeros(grid.shape, bool)
        for side, is_open in ((np.s_[:, 0], west), (np.s_[-1], south), (np.s_[:, -1], east), (np.s_[0], north)):
            border[side] |= is_open
        return border


class TerrainInMemory(TerrainSource):
    def __init__(self, terrain: Terrain, cell: float | None = None) -> None:
        self._terrain, self.bounds = terrain, terrain.grid.bounds
        self.lattice = replace(terrain.grid, cell=cell or terrain.grid.cell)
        self.resolution = max(terrain.resolution, self.lattice.cell)

    def read(self, bounds: Bounds | None = None) -> Terrain:
        whole, grid = self._terrain, self.window(bounds)
        centres = grid.centres(*np.indices(grid.shape))
        filled, sea = (whole.grid.lookup(mask, *centres) == 1 for mask in (whole.filled, whole.sea))
        return Terrain(grid, whole.ground(*centres).astype(np.float32), self.resolution, filled, sea)

    def with_cell(self, cell: float) -> TerrainSource:
        return TerrainInMemory(self._terrain, cell)


class TerrainWithError(TerrainSource):
    def __init__(self, source: TerrainSource, error: ErrorField) -> None:
        self._source, self._error = source, error
        self.lattice, self.resolution, self.bounds = source.lattice, source.resolution, source.bounds

    def read(self, bounds: Bounds | None = None) -> Terrain:
        return self._error.added_to(self._source.read(bounds))

    def with_cell(self, cell: float) -> TerrainSource:
        return TerrainWithError(self._source.with_cell(cell), self._error)
