"""Manning's equation on a real section."""

import math

import numpy as np

from ..arrays import Array
from ..compiled import kernel
from ..constants import GRAVITY
from ..terrain import section as _geometry
from ..terrain.section import Section, wetted_geometry
from ..terrain.valley import Valley

STRICKLER_15 = 1 / 15  # Manning's n of the ANA/LNEC method
_TRIAL_DEPTHS = np.concatenate([[0], np.geomspace(0.01, 2000, 23)])
_USUAL_TRIALS = 16  # they leave most of a section dry, and so cost little
_SUBDIVISIONS, _REFINEMENTS = 10, 3


def uniform_flow(section: Section, level: Array | float, slope: Array | float, manning: float) -> Array:
    """Manning's equation, Q = A (A / P)^(2/3) √S / n, in SI units. For steady flow in a long, even reach."""
    area, perimeter, _ = section.wetted(level)
    return area * (area / np.maximum(perimeter, 1e-12)) ** (2 / 3) * np.sqrt(slope) / manning


def normal_level(section: Section, flow: float, slope: float, manning: float) -> float:
    """The lowest level at which the section carries the flow uniformly."""
    return _level_for(flow, section.bed, section, manning, slope, math.nan)


def critical_level(section: Section, flow: float) -> float:
    """The lowest level at which Q² B = g A³, in SI units."""
    return _level_for(flow, section.bed, section, 0.0, 0.0, math.nan)


def backwater_level(section: Section, flow: float, manning: float, below: float, reach: float) -> float:
    """The level at which Manning's equation holds with the slope of the water surface.

    That slope is (level − ``below``) / ``reach``, to the level at the next section downstream. Velocity head is
    neglected. In an even valley this is the normal level; a short narrows costs only its own friction.
    """
    start = max(below, section.bed)
    return _level_for(flow, start, section, manning, 1 / reach, below)


def valley_level(
    valley: Valley, section: Section, flow: float, manning: float, minimum_slope: float
) -> tuple[float, float]:
    """The normal level, and the slope used: the bed's, over a fall of the flood's own depth."""
    levels, slopes = valley_levels(valley, [section], flow, manning, minimum_slope)
    return float(levels[0]), float(slopes[0])


def valley_levels(
    valley: Valley, sections: list[Section], flows: Array | float, manning: Array | float, minimum_slope: float
) -> tuple[Array, Array]:
    """``valley_level`` of many sections."""
    distance, bed = np.array([(section.distance, section.bed) for section in sections]).T
    flows, manning, levels = np.broadcast_arrays(flows, manning, bed + 5.0)
    for _ in range(2):
        slopes = np.maximum(valley.slope(distance, np.maximum(levels - bed, 2.0)), minimum_slope)
        levels = np.array(list(map(normal_level, sections, flows, slopes, manning)))
    return levels, slopes


def _level_for(flow: float, start: float, section: Section, manning: float, slope: float, below: float) -> float:
    """The first level above ``start`` that carries the flow; a compound section may have several.

    With no ``manning`` the flow is critical. With a level ``below``, the slope is ``slope`` for each metre above that.
    """
    rating = float(flow), float(manning), float(slope), float(below)
    return _refined_level(section.offsets, section.ground, section.joins, float(start), *rating)


@kernel([_geometry])
def _refined_level(
    offsets: Array, ground: Array, joins: Array, start: float, flow: float, manning: float, slope: float, below: float
) -> float:
    levels = start + _TRIAL_DEPTHS[:_USUAL_TRIALS]
    level, finer = _bracket(levels, wetted_geometry(offsets, ground, joins, levels), flow, manning, slope, below)
    deeper = not level < levels[-1] - 1e-6
    levels = start + _TRIAL_DEPTHS if deeper else finer
    for _ in range(_REFINEMENTS - 1 + deeper):
        level, levels = _bracket(levels, wetted_geometry(offsets, ground, joins, levels), flow, manning, slope, below)
    return level


@kernel()
def _bracket(
    levels: Array, wetted: Array, flow: float, manning: float, slope: float, below: float
) -> tuple[float, Array]:
    """The level by interpolation between the two trials around it, and finer trials there."""
    carried = before = 0.0
    for above in range(levels.size):
        area, perimeter, width = wetted[0, above], max(wetted[1, above], 1e-12), max(wetted[2, above], 1e-12)
        fall = slope if math.isnan(below) else slope * (levels[above] - below)
        before = carried
        if manning:
            carried = area * (area / perimeter) ** (2 / 3) * math.sqrt(fall) / manning
        else:
            carried = area * math.sqrt(GRAVITY * area / width)
        if above and carried >= flow:
            break
    low, span = levels[above - 1], levels[above] - levels[above - 1]
    finer = np.empty(_SUBDIVISIONS + 1)
    for index in range(finer.size):
        finer[index] = low + span * index / _SUBDIVISIONS
    return low + span * (min(max((flow - before) / (carried - before), 0.0), 1.0) if carried > before else 1.0), finer
