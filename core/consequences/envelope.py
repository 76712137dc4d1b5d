"""The envelope of several floods of one valley: at each cell, the worst value that any of them has."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..hydraulics.mapping import FloodMap
from ..terrain.grid import Grid, hull
from .hazard import unit_discharge

_MAXIMA = ("level", "depth", "velocity", "rise_rate", "deposit")


def merge_floods(floods: Sequence[FloodMap], terrains: Sequence[Array]) -> tuple[FloodMap, Array]:
    """Return the envelope of ``floods``, and its ground levels in m from ``terrains``, one on each flood's grid.

    The grid covers every flood at the finest of their cell sizes. A cell has the earliest arrival and the greatest
    level, depth, velocity, unit discharge, rate of rise and deposit. It stays under water until the last flood has
    left it, and lies at the least distance down the valley. Its time of peak and its ground are the deepest flood's.
    """
    finest = min((flood.grid for flood in floods), key=lambda grid: grid.cell)
    grid = finest.window(hull([flood.grid.bounds for flood in floods]))
    merged: dict[str, Array] = {}

    def merge(name: str, combine: np.ufunc, source: Grid, values: Array | None) -> None:
        if values is not None:
            resampled = resample_nearest(values, source, grid)
            merged[name] = combine(merged[name], resampled) if name in merged else resampled

    ground, peak_time = np.full((2, *grid.shape), np.nan, np.float32)
    for flood, terrain in zip(floods, terrains):
        depth, own_ground = (resample_nearest(values, flood.grid, grid) for values in (flood.depth, terrain))
        is_deepest = depth > np.nan_to_num(merged.get("depth", -1.0), nan=-1.0)
        ground = np.where(is_deepest | np.isnan(ground), own_ground, ground)
        if flood.peak_time is not None:
            peak_time = np.where(is_deepest, resample_nearest(flood.peak_time, flood.grid, grid), peak_time)
        for name in _MAXIMA:
            merge(name, np.fmax, flood.grid, getattr(flood, name))
        merge("depth_velocity", np.fmax, flood.grid, unit_discharge(flood))
        merge("arrival", np.fmin, flood.grid, flood.arrival)
        merge("station", np.fmin, flood.grid, flood.station)
        merge("end_time", np.fmax, flood.grid, None if flood.duration is None else flood.arrival + flood.duration)
    end_time = merged.pop("end_time", None)
    envelope = FloodMap(
        grid,
        **merged,
        peak_time=None if np.isnan(peak_time).all() else peak_time,
        duration=None if end_time is None else end_time - merged["arrival"],
        density=max(flood.density for flood in floods),
    )
    return envelope, ground


def resample_nearest(values: Array, source: Grid, target: Grid) -> Array:
    """Return ``values``, which lie on ``source``, at the cell centres of ``target``: float32, and NaN outside."""
    x, y = target.centres(np.arange(target.shape[0])[:, None], np.arange(target.shape[1]))
    return source.lookup(values, x, y).astype(np.float32)
