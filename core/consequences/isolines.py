"""Lines of equal value."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely

from ..arrays import Array, box_around
from ..terrain.grid import Grid


def isolines(grid: Grid, values: Array, levels: Iterable[float]) -> dict[float, shapely.MultiLineString]:
    """The lines of each level that occurs, linear between cell centres. They end where the values do."""
    import contourpy

    rows, columns = box_around(~np.isnan(values))
    part = values[rows, columns]
    if min(part.shape) < 2:
        return {}
    tracer: Any = contourpy.contour_generator(z=part, line_type="ChunkCombinedOffset")
    found = {}
    low, high = np.nanmin(part), np.nanmax(part)
    for level in (level for level in levels if low <= level <= high):
        (points,), (offsets,) = tracer.lines(level)
        if points is not None:
            xy = np.column_stack(grid.centres(points[:, 1] + rows.start, points[:, 0] + columns.start))
            lines = shapely.from_ragged_array(shapely.GeometryType.LINESTRING, xy, (np.asarray(offsets, np.int64),))
            if (lines := lines[shapely.length(lines) > 0]).size:
                found[level] = shapely.multilinestrings(lines)
    return found
