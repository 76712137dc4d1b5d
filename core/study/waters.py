"""The reservoir, where the DEM shows it."""

import math
from contextlib import suppress

import numpy as np
from scipy import ndimage

from ..arrays import Array, widened
from ..terrain.error import estimate_dem_error
from ..terrain.grid import EIGHT_NEIGHBOURS, Grid, Terrain, grow, joined_to
from ..terrain.source import TooManyCells
from .site import Site

_FARTHEST = 60_000.0  # m from the dam
_STRAIT = 1000.0  # m over which a lake may be too narrow to show as a flat
_STEEPEST = 0.25  # of a gorge between the dam and the toe that the DEM gives; an assumption


def find_reservoir(site: Site, height: float, volume: float) -> tuple[Grid, Array] | None:
    """The flat that begins just behind the toe, at least a third of the dam's height above it."""
    toe, bed = site.valley.points[0], float(site.valley.bed[0])
    near = 10 * height + 6 * site.dem.resolution
    reach, found = near + 2 * math.sqrt(volume / height), None
    with suppress(TooManyCells):
        while True:
            terrain = site.dem.read(grow((toe[0], toe[1], toe[0], toe[1]), reach))
            lake = _lake(terrain, toe, near, (bed + height / 3, bed + height + _STEEPEST * near))
            found = (terrain.grid, lake) if lake.any() else None
            around = widened(lake, int(_STRAIT / terrain.grid.cell))
            if reach > _FARTHEST or not (around & site.dem.movable_border(terrain.grid)).any():
                break
            reach *= 2.5
    return found


def _lake(terrain: Terrain, toe: Array, near: float, levels: tuple[float, float]) -> Array:
    grid, ground = terrain.grid, terrain.elevation
    x, y = grid.centres(np.arange(grid.shape[0])[:, None], np.arange(grid.shape[1]))
    close = np.hypot(x - toe[0], y - toe[1]) < near
    known = np.nan_to_num(ground)
    flat = ndimage.maximum_filter(known, 3) - ndimage.minimum_filter(known, 3) < 0.01
    flats, count = ndimage.label(flat & (ground > levels[0]) & (ground < levels[1]), EIGHT_NEIGHBOURS)
    sizes = np.bincount(flats.ravel(), minlength=count + 1) * np.isin(np.arange(count + 1), flats[close & (flats > 0)])
    if sizes.max() * grid.cell**2 < 4 * terrain.resolution**2:
        return np.zeros(grid.shape, bool)
    core = flats == np.argmax(sizes)
    level = np.abs(ground - ground[core][0])
    # The shore is blurred by resampling, so cells near a flat of the same level count too.
    shore = widened(flat & (level < 0.01), math.ceil(2 * terrain.resolution / grid.cell))
    error = estimate_dem_error(terrain.resolution)
    return shore & (level < error) & joined_to(level < 3 * error, core)  # a strait is blurred more
