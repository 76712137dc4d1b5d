"""Build the reservoir of an overtopping study from the user's curves and formulas."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ....hydrology.reservoir import Hydrograph, Rating
from ....hydrology.routing import Pool
from ....io.curves import read_rating, read_storage
from ....messages import InputError
from ...inputs import OvertoppingInputs
from ...run import Run

_HIGHEST_DAM = 350.0  # m
_MOST_STEPS = 100_000


@dataclass(frozen=True)
class Reservoir:
    pool: Pool
    curve_tops: dict[Path, float]  # the last level of each of the user's curves

    @property
    def known_to(self) -> float:
        return min(self.curve_tops.values())


def build_reservoir(inputs: OvertoppingInputs, shape: Hydrograph, run: Run) -> Reservoir:
    normal, crest = inputs.normal_level, inputs.crest_level
    if not 0 < crest - normal < _HIGHEST_DAM:
        raise InputError(
            "The crest ({crest:g} m) must be above the normal level ({normal:g} m), on the same datum.",
            crest=crest,
            normal=normal,
        )
    storage = read_storage(inputs.storage)
    if normal < storage.levels[0]:
        raise _misses_normal_level(inputs.storage, storage.levels[0], storage.levels[-1], normal)
    top = crest + max(crest - normal, 5.0)  # for the draws that overtop
    curves = {file: read_rating(file) for file in (inputs.spillway, inputs.outlets) if file}
    levels = {inputs.storage: storage.levels} | {file: curve.levels for file, curve in curves.items()}
    for file, known in levels.items():
        if known[-1] < normal:
            raise _misses_normal_level(file, known[0], known[-1], normal)

    outlets = [curves[file].extended(top) for file in (inputs.spillway, inputs.outlets) if file]
    if weir := _formula(
        inputs,
        "spillway",
        inputs.spillway,
        spillway_level=inputs.spillway_level,
        spillway_length=inputs.spillway_length,
    ):
        outlets.append(Rating.weir(*weir, inputs.spillway_coefficient, top))
        run.assume(
            "spillway_coefficient",
            "The spillway flows freely, with a coefficient of {value:g}.",
            value=inputs.spillway_coefficient,
        )
    if orifice := _formula(
        inputs, "outlets", inputs.outlets, outlet_level=inputs.outlet_level, outlet_area=inputs.outlet_area
    ):
        outlets.append(Rating.orifice(*orifice, inputs.outlet_coefficient, top))
        run.assume(
            "outlet_coefficient",
            "The bottom outlets flow full, with a coefficient of {value:g}.",
            value=inputs.outlet_coefficient,
        )
    rating = Rating.combined(outlets)
    if not rating.flow_at(crest):
        run.warn(
            "no_outlet", "No spillway or outlet passes water below the crest, so the reservoir stores the whole flood."
        )
    gated = inputs.operation == "gated"
    pool = Pool(storage.extended(top), rating, shape, normal, crest, gated, inputs.routing == "puls", inputs.time_step)
    _check_step(pool, run)
    run.assume(
        "starting_level", "Every flood meets the reservoir at {level:g} m, and no gate or outlet fails.", level=normal
    )
    return Reservoir(pool, {file: float(known[-1]) for file, known in levels.items()})


def warn_of_extrapolation(reservoir: Reservoir, highest: float, run: Run) -> None:
    """``highest`` is the highest level drawn; the integrals always reach the crest."""
    for file, top in reservoir.curve_tops.items():
        if top < reservoir.pool.crest:
            run.warn(
                "curve_below_crest",
                "{file} ends at {top:g} m, below the crest. Every probability rests on its extrapolation along the "
                "last slope.",
                file=file.name,
                top=top,
            )
        elif top < highest:
            run.warn(
                "curve_below_draws",
                "{file} ends at {top:g} m, and some draws rise higher. Its extrapolation affects the Beta fit and the "
                "mean levels, not the counted or integrated probabilities.",
                file=file.name,
                top=top,
            )


def _formula(
    inputs: OvertoppingInputs, curve: str, file: Path | None, **given: float | None
) -> tuple[float, float] | None:
    """An outlet's level and size, which stand in for the file of the parameter ``curve``."""
    (level_name, level), (size_name, size) = given.items()
    if level is None and size is None:
        return None
    if level is None or size is None or file:
        raise InputError(
            "Give either {curve}, or both {level} and {size}.", curve=curve, level=level_name, size=size_name
        )
    if not 0 < inputs.crest_level - level < _HIGHEST_DAM:
        raise InputError("{name} must be below the crest, on the same datum.", name=level_name)
    return level, size


def _check_step(pool: Pool, run: Run) -> None:
    run.choose(time_step=pool.step)
    if max(np.ptp(pool.shape.times) / pool.step, len(pool.shape.times)) > _MOST_STEPS:
        raise InputError(
            "A flood would take more than {limit:,} steps. Use a longer time_step or a hydrograph with fewer rows.",
            limit=_MOST_STEPS,
        )
    if pool.uses_puls and not pool.puls:
        run.choose(routing="puls")
        run.warn(
            "routing_switched",
            "The reservoir responds in {response:,.0f} s, less than the step of {step:,.0f} s, so modified Puls "
            "replaces Runge-Kutta. Check the storage curve's units, or give a shorter time_step.",
            response=pool.response_time,
            step=pool.step,
        )
    if pool.time_step and np.diff(pool.shape.times).clip(max=pool.step).max() > np.ptp(pool.shape.times) / 30:
        run.warn("routing_step_long", "The routing step is over a thirtieth of the flood, and may miss the peak level.")


def _misses_normal_level(file: Path, low: float, high: float, normal: float) -> InputError:
    return InputError(
        "{file} runs from {low:g} to {high:g} m and misses the normal level, {normal:g} m. Use one datum for all "
        "levels, or extend the curve.",
        file=file,
        low=low,
        high=high,
        normal=normal,
    )
