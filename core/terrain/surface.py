"""Read what a DEM's values mean: voids, the sea, and the UTM zone."""

import numpy as np
from scipy import ndimage

from ..arrays import Array, box_around, narrowed, widened
from .grid import joined_to

LOWEST_GROUND, HIGHEST_GROUND = -999.0, 9000.0  # m; a value at or beyond them is an undeclared nodata
WIDEST_VOID = 3000.0  # m; a wider hole is treated as outside the DEM
_SEA_CORE = 500.0  # m; the side of the smallest flat square that is taken for the sea
_HIGHEST_SHORE = 30.0  # m; an assumption: the sea has some shore lower than this


def utm_epsg(longitude: float, latitude: float) -> int:
    """EPSG code of the WGS 84 UTM zone of a point."""
    return (32600 if latitude >= 0 else 32700) + int((longitude + 180) // 6) % 60 + 1


def find_voids(missing: Array, outside: Array, resolution: float) -> Array:
    """The missing cells that are holes in the DEM, as against the land beyond its edge.

    A hole is narrower than ``WIDEST_VOID``. If it touches ``outside`` it must also be a mere line, as
    SRTM's swath gaps are.
    """
    box, voids = box_around(widened(missing)), np.zeros(missing.shape, bool)
    if not missing.any():
        return voids
    missing, outside = missing[box], outside[box]
    thickness = ndimage.distance_transform_cdt(missing)
    wide = joined_to(missing, thickness * resolution > WIDEST_VOID / 2)
    open_ended = joined_to(missing, widened(outside))
    beyond = wide | joined_to(open_ended, thickness > 1)
    voids[box] = missing & ~beyond & ~outside
    return voids


def find_sea(elevation: Array, cell: float, sea_level: float | None = None) -> Array:
    """Wide areas that are flat at 0 m and have a low shore or, when ``sea_level`` is given, are at or below it."""
    low = np.abs(elevation) < 1e-3 if sea_level is None else elevation <= sea_level + 1e-3
    if not low.any():
        return low
    sea = joined_to(low, narrowed(low, max(1, int(_SEA_CORE / cell) // 2)))
    if sea_level is None and sea.any():
        shore = widened(sea) & ~sea & ~np.isnan(elevation)
        if shore.any():
            sea = joined_to(sea, widened(shore & (elevation <= _HIGHEST_SHORE)))
    return sea
