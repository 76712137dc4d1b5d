"""Shared step: estimate the loss of life."""

from dataclasses import dataclass, replace

import numpy as np

from ....arrays import Array
from ....breach.peak import FAILING_SHARE
from ....catalog.plan import WARNING_TIME
from ....consequences import fatalities, impact
from ....consequences.exposure import ExposureGrid, Reached
from ....consequences.fatalities import SEVERITIES, Fatalities
from ....consequences.hazard import HAZARD_NAMES, speed_factor
from ....consequences.impact import IMPACT_WEIGHTS, WORST_IMPACT
from ....hydraulics.mapping import FloodMap
from ....io.study import Study
from ....messages import InputError
from ...inputs import DambreakInputs, EvacuationInputs, ExposureInputs
from ...run import Run


@dataclass(frozen=True)
class Casualties:
    tolls: dict[str, dict[str, Fatalities]]  # by "night" or "day", then by method, the headline among them
    impact: tuple[float, float] | None  # CIRIA's score: its least and greatest, which differ for unscored impacts
    evacuated: float  # % of the warned


def check_scores(inputs: DambreakInputs | ExposureInputs) -> None:
    for name, scores in (("near_scores", inputs.near_scores), ("far_scores", inputs.far_scores)):
        if scores and len(scores) != len(IMPACT_WEIGHTS):
            raise InputError("{name} has {count} scores. Give seven, each from 0 to 4.", name=name, count=len(scores))


def fails_suddenly(dam_type: str | None, scenario: str | None) -> bool:
    return dam_type in (*FAILING_SHARE, "tailings") and scenario != "design_flood"


def has_sudden_failure(study: Study) -> bool:
    """Return whether the dam of ``study`` fails at once, in any of its failures if it is an envelope."""
    failures = study.summary.get("failures") or [study.inputs]
    return any(fails_suddenly(failure.get("dam_type"), failure.get("scenario")) for failure in failures)


def estimate_casualties(
    inputs: DambreakInputs | ExposureInputs,
    run: Run,
    exposed: ExposureGrid,
    people: dict[str, Array],
    sudden: bool,
) -> Casualties:
    """``people`` holds a grid of counts for "night", "day" or both. ``sudden``: the dam fails at once."""
    flood, cells = exposed.flood, _as_water(exposed)
    station, rise, warning, severity = _conditions(inputs, exposed, sudden)
    warn_of_untimed(run, flood)
    precise, evacuated = inputs.understanding == "precise", inputs.evacuated / 100
    # With no routes to tell who gets out, those in the worst of the flood stay unless they have an hour's warning.
    swept = (severity == SEVERITIES.index("high")) & (warning <= fatalities.AMPLE_WARNING)
    caught = swept * (1 - evacuated * (warning >= fatalities.SOME_WARNING))
    describe_alarm(inputs.warning_time, run)
    if rise is None:
        run.warn(
            "no_rise_rate",
            "The study has no rate of rise. Jonkman's estimate takes it as rapid, and its low bound as slow.",
        )
    if station is None:
        run.warn("ciria_needs_river", "CIRIA's method needs distances down a river, which this study lacks.")

    tolls = {}
    for period, grid in people.items():
        counts = grid.ravel()[cells.cell]
        tolls[period] = {
            "headline": fatalities.headline_toll(counts, severity, warning, precise, caught),
            "graham": fatalities.graham_toll(counts, severity, warning, precise, evacuated),
            "jonkman": fatalities.jonkman_toll(
                counts, cells.depth, cells.velocity, cells.product, rise, warning, evacuated
            ),
        }
        if station is not None:
            tolls[period]["ciria"] = Fatalities(sum(impact.valley_deaths(*impact.valley_people(counts, station))))
            if (beyond := counts[station > impact.FAR_VALLEY].sum()) >= 0.5:
                run.assume(
                    "ciria_beyond_30km",
                    "CIRIA's method ends at 30 km, and leaves out {count:,.0f} people beyond.",
                    count=beyond,
                )
    if station is None:
        return Casualties(tolls, None, inputs.evacuated)
    deaths = max(methods["ciria"].estimate for methods in tolls.values())
    least, greatest = (
        impact.impact_score(
            impact.weighted_damage(inputs.near_scores or unscored),
            impact.weighted_damage(inputs.far_scores or unscored),
            deaths,
        )
        for unscored in ([0] * len(IMPACT_WEIGHTS), [WORST_IMPACT] * len(IMPACT_WEIGHTS))
    )
    return Casualties(tolls, (least, greatest), inputs.evacuated)


def toll_of_evacuation(
    inputs: EvacuationInputs, exposed: ExposureGrid, cells: Array, people: Array, caught: Array, sudden: bool
) -> dict[str, Fatalities]:
    """The headline and Jonkman's estimate, for people in wet cells who are ``caught`` or else walk out in time."""
    wet = _as_water(exposed)
    _, rise, warning, severity = _conditions(inputs, exposed, sudden)
    at = np.searchsorted(wet.cell, cells)
    rise, precise = None if rise is None else rise[at], inputs.understanding == "precise"
    remaining = fatalities.jonkman_toll(
        people * caught, wet.depth[at], wet.velocity[at], wet.product[at], rise, np.zeros(at.size), 0
    )
    return {
        "headline": fatalities.headline_toll(people, severity[at], warning[at], precise, caught),
        "jonkman": Fatalities(remaining.estimate),
    }


def _as_water(exposed: ExposureGrid) -> Reached:
    """The wet cells, at the speeds of water that would push as hard."""
    cells, factor = exposed.wet_cells, speed_factor(exposed.flood)
    return replace(cells, velocity=factor * cells.velocity, product=factor * cells.product)


def _conditions(
    inputs: DambreakInputs | ExposureInputs | EvacuationInputs, exposed: ExposureGrid, sudden: bool
) -> tuple[Array | None, Array | None, Array, Array]:
    """Each wet cell's station, rate of rise, warning and severity."""
    flood, cells = exposed.flood, _as_water(exposed)
    station, rise = (
        None if values is None else values.ravel()[cells.cell] for values in (flood.station, flood.rise_rate)
    )
    if inputs.severity == "auto":
        severity = fatalities.graham_severity(cells.product, station, (cells.hazard == len(HAZARD_NAMES)) & sudden)
    else:
        severity = np.full(len(cells), SEVERITIES.index(inputs.severity))
    return station, rise, np.nan_to_num(cells.arrival) + 60 * inputs.warning_time, severity


def warn_of_untimed(run: Run, flood: FloodMap) -> None:
    if area := flood.grid.area_km2(flood.wet & np.isnan(flood.arrival)):
        run.warn(
            "flood_untimed",
            "{area:.3g} km² of the flood has no arrival time, and is taken to flood at once.",
            area=area,
        )


def describe_alarm(minutes: float, run: Run) -> None:
    if minutes == WARNING_TIME.default:
        run.assume(
            "alarm_assumed",
            "The alarm is assumed to reach everyone {minutes:g} min after the dam starts to fail. Give the time that "
            "your warning system achieves in drills [warning_time].",
            minutes=-minutes,
        )
    elif minutes == 0:
        run.assume("alarm_at_failure", "The alarm is taken to reach everyone as the dam starts to fail.")
    elif minutes > 0:
        run.assume(
            "alarm_before",
            "The alarm is taken to reach everyone {minutes:g} min before the dam starts to fail.",
            minutes=minutes,
        )
    else:
        run.assume(
            "alarm_after",
            "The alarm is taken to reach everyone {minutes:g} min after the dam starts to fail.",
            minutes=-minutes,
        )
