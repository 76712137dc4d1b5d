"""Shared step: the mud that a tool's inputs describe, and what it leaves."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....breach.tailings import released_by_regression
from ....constants import CUBIC_METRES_PER_HM3
from ....hydraulics.mapping import FloodMap
from ....hydraulics.rheology import Rheology
from ....messages import InputError, tr
from ....report.page import show
from ....study import DamBreak, Flood
from ....study.dam import FLUID, STIFF
from ....study.tailings import describe_density
from ...inputs import DambreakInputs, Flood2dInputs, ImportfloodInputs, InundationInputs, RouteInputs
from ...run import Run


@dataclass(frozen=True, kw_only=True)
class MudFigures:
    density_kgm3: float
    deposit_km2: float | None  # both empty where no mud was routed
    deposit_hm3: float | None


@dataclass(frozen=True)
class Release:
    released_hm3: float
    by_regression_hm3: dict[str, float]
    cases: tuple[Rheology, ...]


def rheology_of(inputs: DambreakInputs | RouteInputs | Flood2dInputs, run: Run) -> Rheology | None:
    """None if it was not given. A stated value replaces the material's."""
    if (inputs.material is None) != (inputs.concentration is None):
        raise InputError("Give the reference mud [material] and its concentration [concentration] together.")
    if inputs.material and inputs.concentration:
        mud = Rheology.of_material(inputs.material, inputs.concentration)
    elif inputs.yield_stress is None and inputs.viscosity is None:
        return None
    else:
        mud = Rheology(0.0, 0.0, inputs.density or _assumed_density(run))
    mud = _as_stated(mud, inputs)
    run.choose(yield_stress=mud.yield_stress, viscosity=mud.viscosity, density=mud.density)
    if not (inputs.density or inputs.material):
        run.record_assumed_inputs(density=mud.density)
    return mud


def cases_of(inputs: DambreakInputs | RouteInputs, run: Run) -> tuple[Rheology, ...]:
    given = rheology_of(inputs, run)
    return (given,) if given else (_as_stated(FLUID, inputs), _as_stated(STIFF, inputs))


def with_density(
    flood: FloodMap, inputs: InundationInputs | ImportfloodInputs, run: Run, stored: float = 0.0
) -> FloodMap:
    """A flood that another run routed. ``stored`` is the density that it recorded, if any."""
    if not (inputs.density or stored or inputs.dam_type == "tailings"):
        return flood
    density = inputs.density or stored or _assumed_density(run)
    describe_density(density, run)
    return replace(flood, density=density)


def release_of(study: DamBreak, flood: Flood) -> Release | None:
    if (mud := flood.outflow.mud) is None:
        return None
    estimates = released_by_regression(study.reservoir.volume, study.dam.height)
    return Release(
        (mud.hydrograph.volume if mud.hydrograph else flood.outflow.reservoir_volume) / CUBIC_METRES_PER_HM3,
        {name: volume / CUBIC_METRES_PER_HM3 for name, volume in estimates.items()},
        mud.cases if study.method.carries_mud else (),
    )


def mud_figures(flood: FloodMap) -> dict[str, Any]:
    """The fields of ``MudFigures``."""
    area = volume = None
    if flood.deposit is not None:
        area = flood.grid.area_km2(flood.deposit > 0)
        volume = float(np.nansum(flood.deposit, dtype=float)) * flood.grid.cell**2 / CUBIC_METRES_PER_HM3
    return {"density_kgm3": flood.density, "deposit_km2": area, "deposit_hm3": volume}


def mud_facts(figures: MudFigures, release: Release | None = None) -> dict[str, str]:
    facts = {tr("Volume released (hm³)"): show(release.released_hm3, ".4g")} if release else {}
    if figures.deposit_km2 is not None:
        facts[tr("Area of the deposit (km²)")] = show(figures.deposit_km2, ",.2f")
    return facts


def _assumed_density(run: Run) -> float:
    run.warn("density_assumed", "The mud's density [density] was taken as {density:,.0f} kg/m³.", density=STIFF.density)
    return STIFF.density


def _as_stated(mud: Rheology, inputs: DambreakInputs | RouteInputs | Flood2dInputs) -> Rheology:
    stated = {
        name: value for name in ("yield_stress", "viscosity", "density") if (value := getattr(inputs, name)) is not None
    }
    return replace(mud, **stated, law=inputs.friction_law, laminar_resistance=inputs.laminar_resistance)
