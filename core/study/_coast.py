"""Tell when a river may have run into a sea that the DEM does not hold at 0 m."""

import numpy as np

from ..messages import Notices
from ..terrain._flats import find_raised_sea
from ..terrain.valley import Valley

_DEEP = -10.0  # m; little land lies lower


def warn_of_unseen_sea(valley: Valley, log: Notices) -> None:
    terrain = valley.terrain
    rows, columns = terrain.grid.cells(*valley.points.T)
    ground = terrain.elevation[rows, columns]
    if np.isnan(ground).all():
        return
    if (level := find_raised_sea(terrain.elevation, terrain.grid.cell, rows, columns)) is not None:
        log.warn(
            "sea_not_at_zero",
            "The river runs onto a wide flat at {level:g} m. If it is the sea, as in a DEM of ellipsoidal heights, the "
            "flood is mapped over water: set the sea level [sea_level], as in --sea-level {typed}.",
            level=level,
            typed=f"{level:g}",
        )
    elif np.nanmin(ground) < _DEEP and np.nanmax(ground) > 0:
        log.warn(
            "sea_floor",
            "The river runs down to {level:.0f} m. If the DEM holds the sea floor, set the sea level [sea_level] to 0.",
            level=float(np.nanmin(ground)),
        )
