"""The methods that route only a peak, and give the levels of steady flow.

Only the failure's own part of the peak decays: their laws do not describe a long natural flood.
"""

import math
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..constants import CUBIC_METRES_PER_HM3
from ..hydraulics.mapping import FloodMap
from ..hydraulics.profile import FloodProfile
from ..hydraulics.rapid import ciria_flows, steady_profile
from ..hydrology.reservoir import Hydrograph
from ..messages import InputError
from ..terrain.valley import Valley
from . import ana
from .energy import within_head
from .flood import Case, Solution
from .outflow import triangle
from .unsteady import highest_flood, rough_wave

_UNDERSTATED, _OVERSTATED = 1.5, 2.0  # factors between a routed peak and the formula's that are worth a warning
_MAX_MAPPED_RESERVOIRS = 3.0  # mapped volume over the reservoir's, above which a study warns


def simplified(case: Case) -> Solution:
    return _solution(case, _with_spike(case, ana.decayed_flows(case)))


def ciria(case: Case) -> Solution:
    outflow, factor = case.outflow, case.routing.ciria_factor
    if (surge := outflow.lasting_peak - outflow.steady_part) <= 0:
        return _solution(case, np.full(len(case.sections), outflow.steady_part))
    case.log.assume("ciria_decay", "The peak decays by CIRIA's rapid method, with k = {factor:g}.", factor=factor)
    flows, duration = ciria_flows(case.site.valley, case.sections, surge, outflow.reservoir_volume, case.rule, factor)
    return _solution(case, _with_spike(case, outflow.steady_part + flows), duration)


def _with_spike(case: Case, flows: Array) -> Array:
    """The laws of decay come from breaches that last an hour, and would keep a minute's spike for the whole valley."""
    if case.outflow.source != "release":
        return flows
    case.log.assume(
        "spike_routed",
        "No attenuation formula suits so short a wave. Each section takes the larger of its peak in a quick 1D "
        "routing, and the decayed peak of an embankment of this size, {peak:,.0f} m³/s at the dam.",
        peak=case.outflow.lasting_peak,
    )
    return np.maximum(flows, rough_wave(case, highest_flood(case)).flows.max(axis=0))


def _solution(case: Case, flows: Array, duration: Array | None = None) -> Solution:
    if steady := case.outflow.steady_part:
        case.log.assume("base_flow_kept", "The {flow:,.1f} m³/s that the intact dam passes do not decay.", flow=steady)
    case.log.assume("steady_levels", "Levels are those of steady flow.")
    case.log.warn(
        "times_estimated",
        "Arrival times and velocities are estimates from wave speed, not from a hydrograph. "
        "Do not time an evacuation by them alone.",
    )
    valley, sections, untimed = case.site.valley, case.sections, flows * np.nan
    unlimited = steady_profile(
        valley, sections, flows, replace(case.rule, ceiling=math.inf), untimed if duration is None else duration
    )
    if case.routing.friction_slope == "reach":
        unlimited = ana.by_reach_slopes(case, unlimited)
    if margin := case.routing.level_margin:
        case.log.assume("level_margin", "A margin of {margin:g} m was added to every level.", margin=margin)
        unlimited = replace(unlimited, level_m=unlimited.level_m + margin, depth_m=unlimited.depth_m + margin)
    profile, choked = within_head(sections, unlimited, case.energy_level)
    if (held := profile.distance_m[choked | (profile.level_m < unlimited.level_m - 0.1)]).size:
        case.log.warn(
            "held_at_reservoir",
            "Down to {distance:.1f} km, steady flow would need more energy than the reservoir has, and was held to it.",
            distance=held[-1] / 1000,
        )
    if steady:
        before = steady_profile(valley, sections, np.full(flows.size, steady), case.rule, untimed)
        profile = replace(profile, initial_level=np.minimum(before.level_m, profile.level_m))
    return Solution(replace(profile, released=case.outflow.released))


def check_mapped_volume(case: Case, flood: FloodMap) -> None:
    """Warn if the volume under the mapped depths exceeds three times the reservoir's."""
    if not case.outflow.fails:
        return
    volume = float(np.nansum(flood.depth, dtype=float)) * flood.grid.cell**2
    if (ratio := volume / case.outflow.reservoir_volume) > _MAX_MAPPED_RESERVOIRS:
        case.log.warn(
            "map_exceeds_reservoir",
            "The mapped depths hold {volume:,.4g} hm³, which is {ratio:,.0f} times the reservoir's volume. Steady "
            "levels overstate the flood of a reservoir that is small for its valley. Use the auto method.",
            volume=volume / CUBIC_METRES_PER_HM3,
            ratio=ratio,
        )


def check_against_routing(case: Case, profile: FloodProfile, valley: Valley, flood: FloodMap) -> None:
    """Route the same peak and volume down the same valley, and say where the formula's decay strays from that."""
    outflow = case.outflow
    surge, base = outflow.peak - outflow.steady_part, outflow.steady_part
    if surge <= 0:
        return
    shape = triangle(surge, outflow.reservoir_volume)
    hydrograph = outflow.hydrograph or Hydrograph(shape.times, shape.flows + base)
    try:
        trial = replace(case, outflow=replace(outflow, hydrograph=hydrograph))
        routed = rough_wave(trial, (valley, flood, profile.depth_m), tail=False).flows.max(axis=0)
    except InputError:
        return
    ratio = routed.clip(1e-9) / profile.peak_m3s.clip(1e-9)
    if (low := np.flatnonzero(ratio > _UNDERSTATED)).size:
        worst = int(np.argmax(ratio))
        case.log.alert(
            "steady_understates",
            "From {start:.1f} km this method probably understates the flood, because the valley stores little: at "
            "{distance:.1f} km it gives {flow:,.0f} m³/s, and routing gives {routed:,.0f}. Use the auto method.",
            start=profile.distance_m[low[0]] / 1000,
            distance=profile.distance_m[worst] / 1000,
            flow=profile.peak_m3s[worst],
            routed=routed[worst],
        )
    if (high := np.flatnonzero(ratio < 1 / _OVERSTATED)).size:
        worst = int(np.argmin(ratio))
        case.log.warn(
            "steady_overstates",
            "From {start:.1f} km this method probably overstates the flood, because the valley stores much: at "
            "{distance:.1f} km it gives {flow:,.0f} m³/s, and routing gives {routed:,.0f}. Use the auto method.",
            start=profile.distance_m[high[0]] / 1000,
            distance=profile.distance_m[worst] / 1000,
            flow=profile.peak_m3s[worst],
            routed=routed[worst],
        )
