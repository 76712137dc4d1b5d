"""Turn a tool's inputs, in users' units and files, into the study's values in SI."""

from dataclasses import replace
from pathlib import Path

from ....catalog.breach import BREACH_ONLY, BREACH_OPTIONS
from ....catalog.tailings import RELEASED_SHARE
from ....catalog.valley import PEAK_FORMULA
from ....constants import CUBIC_METRES_PER_HM3
from ....io.curves import read_hydrograph, read_rating, read_storage
from ....io.roughness import read_roughness
from ....study import METHODS, Breach, Dam, DamBreak, Layout, Outflow, Reservoir, Routing, Scenario, Tailings
from ...inputs import BreachInputs, DambreakInputs, RouteInputs, SectionsInputs
from ...run import Run
from .dam_type import record_dam_type
from .tailings import cases_of
from .unused import warn_of_steady_options, warn_of_unused

StudyInputs = DambreakInputs | SectionsInputs | RouteInputs


def dam_of(inputs: StudyInputs | BreachInputs) -> Dam:
    return Dam(
        height=inputs.height,
        kind=inputs.dam_type or Dam.kind,
        crest_length=inputs.crest_length,
        freeboard=inputs.freeboard,
        crest_width=inputs.crest_width,
        face_slope=inputs.face_slope,
        body=inputs.dam_body,
        erodibility=inputs.erodibility,
        grain_size=inputs.grain_size and inputs.grain_size / 1000,
        porosity=inputs.porosity,
    )


def reservoir_of(inputs: StudyInputs | BreachInputs) -> Reservoir:
    files = {"storage": inputs.storage, "spillway": inputs.spillway, "tailwater": inputs.tailwater}
    return Reservoir(
        volume=inputs.volume * CUBIC_METRES_PER_HM3,
        level=inputs.water_level,
        storage=read_storage(inputs.storage) if inputs.storage else None,
        shape_power=inputs.storage_power,
        spillway=read_rating(inputs.spillway) if inputs.spillway else None,
        tailwater=read_rating(inputs.tailwater) if inputs.tailwater else None,
        names={key: file.name for key, file in files.items() if file},
        tailings=Tailings(inputs.released_share),
    )


def scenario_of(inputs: StudyInputs | BreachInputs) -> Scenario:
    breach = Breach(
        method=inputs.breach_method,
        mode=inputs.failure_mode,
        shape=inputs.breach_shape,
        width=inputs.breach_width,
        side_slope=inputs.breach_slope,
        time=inputs.breach_time and 3600 * inputs.breach_time,
        depth=inputs.breach_depth,
        pipe_height=inputs.pipe_height,
    )
    inflow = read_hydrograph(inputs.inflow) if inputs.inflow else None
    return Scenario(inputs.scenario, breach, inflow, inputs.base_flow or 0.0)


def study_of(inputs: StudyInputs, run: Run, classes: Path | None = None) -> DamBreak:
    """With the settings that all the tools share. ``classes`` is the table of land cover."""
    scenario = replace(
        scenario_of(inputs),
        peak_source=inputs.peak_source,
        peak_formula=inputs.peak_formula,
        peak=inputs.peak,
        hydrograph=read_hydrograph(inputs.hydrograph) if inputs.hydrograph else None,
    )
    method, manning = METHODS[inputs.method], read_roughness(inputs.manning, classes)
    if not inputs.manning:
        run.record_assumed_inputs(manning=method.manning)
    if method.needs_hydrograph:
        warn_of_steady_options(inputs, run)
    routing = Routing(
        manning,
        minimum_slope=inputs.minimum_slope,
        friction_slope=inputs.friction_slope,
        decay=inputs.decay,
        slope_class=inputs.slope_class,
    )
    reservoir = reservoir_of(inputs)
    if inputs.dam_type == "tailings" and not isinstance(inputs, SectionsInputs):
        reservoir = replace(reservoir, tailings=replace(reservoir.tailings, cases=cases_of(inputs, run)))
    return DamBreak(dam_of(inputs), reservoir, scenario, method, routing)


def layout_of(inputs: DambreakInputs | SectionsInputs, study: DamBreak, run: Run) -> Layout:
    """The DEM's window follows from the width, which therefore follows from the outflow with no tailwater."""
    layout = Layout(inputs.layout == "classic", inputs.spacing, inputs.max_width)
    width = inputs.max_width or layout.width_for(study.outflow().peak)
    run.choose(max_width=width)
    return replace(layout, max_width=width)


def record_outflow(inputs: StudyInputs | BreachInputs, outflow: Outflow, run: Run) -> None:
    run.extend(outflow.notices)
    warn_of_unused(inputs, run)
    record_dam_type(inputs.dam_type, run, affects_outflow=outflow.fails and outflow.source != "given")
    ignored = {
        "given": (*BREACH_OPTIONS, *[RELEASED_SHARE] * bool(getattr(inputs, "hydrograph", None))),
        "regression": BREACH_ONLY,
        "release": (*BREACH_ONLY, PEAK_FORMULA),
    }.get(outflow.source, ())
    if names := ", ".join(item.name for item in ignored if getattr(inputs, item.name, item.default) != item.default):
        if outflow.source == "given":
            run.warn("breach_options_unused", "The outflow was given, so these were not used: {names}.", names=names)
        elif outflow.source == "release":
            run.warn("unused_by_release", "The tailings leave at once, so these were not used: {names}.", names=names)
        else:
            run.warn(
                "unused_by_formula",
                "The peak comes from a formula, which does not use: {names}. See [peak_source].",
                names=names,
            )
    if breaching := outflow.breaching:
        run.choose(water_level=breaching.lake.normal_level)
        if breaching.method == "erosion" and breaching.grain_size and not inputs.grain_size:
            run.record_assumed_inputs(grain_size=round(1000 * breaching.grain_size, 9))
