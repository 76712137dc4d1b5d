"""The ``dambreak`` tool: the whole study."""

from dataclasses import dataclass, replace

from ...catalog.dambreak import METHOD
from ...catalog.valley import DEM, describe_dam_type
from ...consequences.zoning import Zoning
from ...io.dem import Dem
from ...io.export import write_table
from ...io.memory import most_2d_cells
from ...io.results import StudyContents
from ...messages import tr
from ...messages.labels import SCENARIOS
from ...report import styles
from ...report.page import Block, show
from ...report.symbology import SYMBOLS
from ...study import Dam, DamBreak, Flood, Layout, Recording, Site
from ...study.ensemble import Ensemble, EnsembleFigures, envelope
from ...study.flood import Reach
from ...study.inundation import note_product_of_maxima
from ..downloads import flooded_cells, with_layers
from ..inputs import DambreakInputs
from ..plan.steps.assessment import (
    Assessment,
    ExposureFigures,
    assess,
    exposure_facts,
    exposure_figures,
    write_exposure,
)
from ..plan.steps.casualties import check_scores, fails_suddenly
from ..plan.steps.zoning import ZoneFigures, divide_flood, study_title, zone_facts, zone_figures, zone_rule
from ..reporting import input_block, input_text, write_report
from ..run import Run
from .steps import ana, cascade, writing
from .steps.ensemble import run_members, uncertainty_of, write_ensemble
from .steps.places import course_below_dam, read_gauges, with_sections
from .steps.tailings import MudFigures, Release, mud_facts, mud_figures, release_of
from .steps.values import layout_of, record_outflow, study_of


@dataclass(frozen=True)
class DambreakResult(ZoneFigures, ExposureFigures, MudFigures, StudyContents):
    peak_m3s: float
    length_km: float
    flooded_km2: float
    max_depth_m: float
    sections_count: int
    river_stop: str  # length, sea, edge or line
    dam_moved_m: float
    sill_cut_m: float
    volume_error: float | None
    incremental_km2: float | None
    ensemble: EnsembleFigures | None
    peak_source: str  # given, regression, breach, spillway or release
    end_depth_m: float  # at the last section
    end_peak_m3s: float
    reaches: tuple[Reach, ...]  # of the automatic method
    dem_crs: str | None  # in which x and y were taken
    ana_hazard_km2: tuple[float, ...] | None  # in each of ANA's bands, with its 2024 decay
    tailings: Release | None
    dams_failed: tuple[str, ...]  # the ids of the lower dams that fail
    lower_dams: tuple[cascade.LowerDamFigures, ...]
    variants: dict[str, cascade.Variant]  # of a cascade: its own flood, dams_hold and no_dams


def dambreak(inputs: DambreakInputs, run: Run) -> DambreakResult:
    check_scores(inputs)
    return _run_study(inputs, ana.with_preset(inputs, run), run)


def _run_study(given: DambreakInputs, inputs: DambreakInputs, run: Run) -> DambreakResult:
    """``inputs`` are the ``given`` ones with the settings that a preset or surveyed sections select."""
    study = study_of(inputs, run, inputs.manning_table)
    layout = layout_of(inputs, study, run)
    # With a 2D model the cell size is that model's, and the river and the sections keep the DEM's own.
    on_dem = inputs if study.method.on_sections else replace(inputs, cell_size=None)
    dem, course = course_below_dam(on_dem, run)
    study = _with_routing(study, inputs, dem, layout)
    if inputs.sections:
        study, lines = with_sections(study, inputs.sections, dem, run)
        if lines.has_surveys and not study.method.on_sections and "method" not in run.named_parameters:
            run.choose(method="1d")
            run.assume("method_for_surveys", "The sections have surveyed profiles, so the 1d method is used [method].")
            return _run_study(given, replace(inputs, method="1d"), run)
    listed = cascade.read_lower_dams(inputs, run, dem)
    study = replace(study, downstream=listed.usable)
    site, flood = study.follow(dem, course, zone_rule(inputs), run.progress, coarsen=not on_dem.cell_size)
    record_outflow(inputs, flood.outflow, run)
    run.extend(flood.notices)
    cascade.check_faulty(listed, flood, run)
    valley, wet, grid = flood.site.valley, flood.map.wet, flood.map.grid
    run.choose(length=(site.course.length or valley.length) / 1000, cell_size=flood.cell_size or grid.cell)

    zoning = divide_flood(run, flood.map, zone_rule(inputs), site.river.stop == "sea")
    if flood.map.depth_velocity is None:
        note_product_of_maxima(run)
    sudden = fails_suddenly(inputs.dam_type, inputs.scenario)
    others = bool(inputs.members or flood.alternatives)  # floods whose people are counted too
    layers = with_layers(inputs, run, grid, None if others else flooded_cells(flood.map))
    assessment = assess(layers, run, flood.map, zoning.self_rescue, sudden, dem.home.crs, whole_grid=others)
    figures, spread_blocks = _ensemble(inputs, run, study, site, flood, assessment) if inputs.members else (None, [])
    banded = inputs.decay == "ana2024"
    result = DambreakResult(
        peak_m3s=flood.outflow.peak,
        length_km=valley.length / 1000,
        flooded_km2=grid.area_km2(wet),
        max_depth_m=round(float(flood.map.depth[wet].max()), 2),
        sections_count=len(flood.sections),
        river_stop=site.river.stop,
        dam_moved_m=round(site.river.moved, 1),
        sill_cut_m=round(float(valley.cut.max()), 1),
        volume_error=flood.wave.volume_error if flood.wave else None,
        incremental_km2=None if flood.increment is None else grid.area_km2(flood.increment),
        ensemble=figures,
        peak_source=flood.outflow.source,
        end_depth_m=round(float(flood.profile.depth_m[-1]), 2),
        end_peak_m3s=round(float(flood.profile.peak_m3s[-1]), 1),
        reaches=flood.reaches,
        dem_crs=dem.home.crs,
        ana_hazard_km2=ana.band_areas(flood) if banded else None,
        tailings=release_of(study, flood),
        dams_failed=tuple(passage.lower.name for passage in flood.passages if passage.outcome == "fails"),
        lower_dams=cascade.dam_figures(flood),
        variants=cascade.variants(flood, assessment.inventory),
        **mud_figures(flood.map),
        **zone_figures(flood.map, zoning),
        **exposure_figures(assessment),
    )

    run.progress(0.75, tr("Writing the results"))
    _write_results(inputs, run, study, site, flood, zoning)
    if inputs.light:
        return result
    from .steps.figures import draw_study  # a light run must not import matplotlib

    _write_history(run, flood)
    run.progress(0.85, tr("Writing the report"))
    facts = _facts(inputs, result, "dam_type" in run.assumed_parameters)
    exposure = write_exposure(run, assessment, {tr("Dam name"): inputs.name or "", **facts})
    maps, hazard, along_valley = draw_study(
        flood, assessment.exposed.self_rescue, result.zas_rule_text, result.lower_dams, result.variants
    )
    banding = [ana.write_bands(run, flood)] if banded else []
    blocks = [*maps, *spread_blocks, *banding, hazard, *exposure, *along_valley, input_block("dambreak", given, run)]
    write_report(run, study_title(tr("Dam-break study"), inputs.name), facts, blocks)
    return result


def _with_routing(study: DamBreak, inputs: DambreakInputs, dem: Dem, layout: Layout) -> DamBreak:
    routing = replace(
        study.routing,
        sections=layout,
        ciria_factor=inputs.ciria_factor,
        fast_flow=inputs.fast_flow,
        level_margin=inputs.level_margin,
        cell_size=inputs.cell_size,
        second_order=inputs.order == "second",
        sea_level=inputs.sea_level,
        recording=Recording(read_gauges(inputs.gauges, dem), inputs.frame_interval, writing.depth_classes),
        most_cells=most_2d_cells(),
    )
    return replace(study, routing=routing)


def _ensemble(
    inputs: DambreakInputs, run: Run, study: DamBreak, site: Site, flood: Flood, assessment: Assessment
) -> tuple[EnsembleFigures, list[Block]]:
    uncertainty = uncertainty_of(inputs, inputs.members or 0)
    ensemble = Ensemble.around(study, site, flood, uncertainty)
    members = run_members(ensemble, uncertainty.members, run)
    bands = ensemble.bands(members)
    figures, table = ensemble.sum_up(members, assessment.inventory.people_in(envelope(flood.map, bands)), run)
    write_ensemble(run, bands, table, flood.map.grid, inputs.light)
    if inputs.light:
        return figures, []
    from ...report.ensemble import ensemble_blocks

    return figures, ensemble_blocks(figures, bands, flood.site.valley.terrain)


def _write_results(inputs: DambreakInputs, run: Run, study: DamBreak, site: Site, flood: Flood, zoning: Zoning) -> None:
    writing.write_gauges(run, study.routing.recording.gauges, flood.site.valley.terrain, flood.map)
    writing.write_study(run, flood.site, flood.sections, flood.profile, flood.map, zoning, inputs.light)
    writing.write_reservoir(run, site, inputs.height, study.reservoir.volume)
    cascade.write_cascade(run, flood, inputs.light)
    if flood.reaches:
        write_table(run.folder / "reaches.csv", writing.reach_columns(flood.reaches))


def _write_history(run: Run, flood: Flood) -> None:
    writing.write_outflow(run, flood.outflow)
    if flood.wave:
        writing.write_wave(run, flood.wave, flood.profile)
    if flood.record:
        writing.write_record(run, flood.record, flood.map.grid.crs)
    if flood.increment is not None:
        symbol = styles.plan_symbol(SYMBOLS["increment"])
        writing.write_area(run, "incremental", flood.map.grid, flood.increment, symbol)


def _facts(inputs: DambreakInputs, result: DambreakResult, is_type_assumed: bool) -> dict[str, str]:
    return {
        tr("Scenario"): tr("The given hydrograph") if inputs.hydrograph else tr(SCENARIOS[inputs.scenario]),
        tr("Dam: latitude and longitude"): "; ".join(show(degrees, ".5f") for degrees in inputs.dam[::-1]),
        tr("Terrain model"): input_text(DEM, inputs.dem[:3]) + "; …" * (len(inputs.dem) > 3),
        tr("Dam type"): describe_dam_type(inputs.dam_type or Dam.kind, is_type_assumed),
        tr("Dam height (m)"): show(inputs.height),
        tr("Reservoir volume (hm³)"): show(inputs.volume),
        tr("Routing method"): tr(METHOD.choices[inputs.method]),
        tr("Peak outflow (m³/s)"): show(result.peak_m3s, ",.0f"),
        tr("Valley length (km)"): show(result.length_km, ".1f"),
        tr("Flooded area (km²)"): show(result.flooded_km2, ",.2f"),
        **({tr("Lower dams that fail"): ", ".join(result.dams_failed) or "–"} if result.lower_dams else {}),
        **mud_facts(result, result.tailings),
        **zone_facts(result),
        **exposure_facts(result),
    }
