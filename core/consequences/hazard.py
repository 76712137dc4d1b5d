"""How dangerous the water is."""

import numpy as np

from ..arrays import Array
from ..constants import WATER_DENSITY
from ..hydraulics.mapping import FloodMap

# The largest depth × velocity (m²/s), depth (m) and velocity (m/s) of H1 to H5.
_LIMITS = np.array([(0.3, 0.3, 2), (0.6, 0.5, 2), (0.6, 1.2, 2), (1, 2, 2), (4, 4, 4)], np.float32)
HAZARD_NAMES = ("H1", "H2", "H3", "H4", "H5", "H6")


def unit_discharge(flood: FloodMap) -> Array:
    """Depth × velocity in m²/s: the largest at one instant if the model gives it, else the product of the maxima."""
    return flood.depth * flood.velocity if flood.depth_velocity is None else flood.depth_velocity


def hazard_class(depth: Array, velocity: Array, product: Array) -> Array:
    """1 to 6 for H1 to H6: the lowest class whose three limits all hold (AIDR; Smith 2014).

    Depth in m, velocity in m/s and their product in m²/s. An unknown velocity holds no limit, and so gives H6.
    """
    values = np.array([product, depth, velocity], np.float32)
    classes = np.full(values.shape[1:], len(HAZARD_NAMES), np.uint8)
    for limits in _LIMITS:
        classes -= (values[0] <= limits[0]) & (values[1] <= limits[1]) & (values[2] <= limits[2])
    return classes[()]


def speed_factor(flood: FloodMap) -> float:
    """√(ρ / ρw): water must be this much faster than the flood, to push as hard with its drag ρ V² / 2."""
    return float(np.sqrt(flood.density / WATER_DENSITY))


def hazard_map(flood: FloodMap) -> Array:
    """The class of each cell; 0 where it is dry.

    Mud is classed as the water with its drag, and with its buoyancy, which is ρ / ρw times as deep. An assumption.
    """
    wet, factor = flood.wet, speed_factor(flood)
    classes = np.zeros(flood.grid.shape, np.uint8)
    classes[wet] = hazard_class(
        factor**2 * flood.depth[wet], factor * flood.velocity[wet], factor * unit_discharge(flood)[wet]
    )
    return classes
