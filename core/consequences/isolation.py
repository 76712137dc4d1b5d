"""When the flood cuts an island off from the mainland, and for how long."""

import numpy as np
import shapely

from ..arrays import Array
from ..hydraulics.mapping import FloodMap
from ..terrain.search import fill_depressions
from ._shoreline import spread
from .refuge import Ground

_NEVER = 1e9  # s


def compute_isolation(
    flood: FloodMap, ground: Ground, river: shapely.LineString | None, xy: Array
) -> tuple[Array, Array]:
    """Return the time at which each point of ``xy`` is cut off from the mainland, and for how long, both in s.

    A path closes when its first cell floods, and opens when its last cell has drained. A point is cut off from the
    closing of its last path to the opening of its first, so each time is a minimax over paths. No path crosses
    ``river``, and dry ground that is not safe floods with the nearest wet cell. A time is NaN for a point on the
    mainland, and where the study has no durations. The duration is a lower bound if the run ended in the flood.
    """
    grid, times = ground.grid, np.full((2, len(xy)), np.nan)
    on_island = grid.lookup(ground.island, *xy.T) == 1
    if not on_island.any():
        return times[0], times[1]
    blocked = np.isneginf(ground.deadline)
    if river is not None:  # two cells wide, because paths move diagonally
        x, y = shapely.get_coordinates(river.segmentize(grid.cell / 4)).T
        for east, north in ((-1, -1), (-1, 1), (1, -1), (1, 1)):
            blocked[grid.cells(x + east * grid.cell / 2, y + north * grid.cell / 2)] = True

    def find_minimax(wet_values: Array) -> Array:
        values = np.where(ground.clear, -_NEVER, spread(np.where(flood.wet, wet_values, np.nan)))
        passable = np.where(blocked, np.nan, values).astype(np.float32)
        minimax = fill_depressions(passable, ground.clear & ~ground.island, _NEVER / 2)[grid.cells(*xy.T)]
        return np.where(on_island & (np.abs(minimax) < _NEVER / 2), minimax, np.nan)

    arrival = np.nan_to_num(flood.arrival)
    times[0] = -find_minimax(-arrival)
    if flood.duration is not None:
        times[1] = np.maximum(find_minimax(np.nan_to_num(arrival + flood.duration, nan=_NEVER)) - times[0], 0)
    return times[0], times[1]
