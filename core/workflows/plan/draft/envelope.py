"""The study that a plan is drawn for when it has several failures: their envelope, in the format of ``dambreak``."""

import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from ....arrays import Array
from ....catalog.valley import describe_study_dam_type
from ....consequences.envelope import merge_floods, resample_nearest
from ....hydraulics.mapping import FloodMap
from ....hydraulics.profile import FloodProfile
from ....io.export import write_table
from ....io.folder import SUMMARY
from ....io.geopackage import read_style
from ....io.rasters import cells_of
from ....io.results import StudyFolder
from ....io.study import STUDY, Study, read_study
from ....io.vectors import write_layer
from ....messages import Phrase, tr
from ....report import flood as figures
from ....report import styles
from ....report.draft.valley import compare_scenarios
from ....report.page import Block, show, table_block
from ....report.plan import hazard_block
from ....report.readable import for_people
from ....report.symbology import SYMBOLS
from ....terrain.grid import Terrain
from ....terrain.river import points_along
from ...credits import stored_credits
from ...dambreak.dambreak import DambreakResult
from ...dambreak.steps import writing
from ...dambreak.steps.tailings import mud_figures
from ...downloads import flooded_cells, with_layers
from ...inputs import DambreakInputs
from ...reporting import input_block, write_report
from ...run import Result, Run
from ..steps.assessment import assess, exposure_facts, exposure_figures, write_exposure
from ..steps.casualties import has_sudden_failure
from ..steps.waters import read_layer
from ..steps.zoning import divide_flood, study_title, write_isolines, write_zones, zone_facts, zone_figures, zone_rule

_VALLEY_LAYERS = ("river", "dam")
_VALLEY_FIGURES = ("length_km", "sections_count", "river_stop")
_COPIED_LAYERS = ("reservoir", "lower_dams", "dams_hold", "no_dams", "extents")


@dataclass(frozen=True)
class EnvelopeResult(DambreakResult):
    failures: tuple[dict[str, str], ...]  # the name, scenario and dam type of each


@dataclass(frozen=True)
class Failure:
    name: str
    label: Phrase
    study: Study

    @property
    def results(self) -> StudyFolder:
        return StudyFolder(self.study.folder, self.study.summary)


def write_envelope(studies: Mapping[str, tuple[Phrase, Path]], inputs: DambreakInputs, run: Run) -> EnvelopeResult:
    """Write the envelope of ``studies``, which gives each failure's label and directory by its name, the worst first.

    Maps, zones, exposure, sections and gauges are the envelope's. Histories and ensembles are the worst failure's.
    """
    run.progress(0.02, tr("Reading the study"))
    failures = [Failure(name, label, read_study(directory)) for name, (label, directory) in studies.items()]
    worst = failures[0]
    longest = max(failures, key=lambda failure: _get_extent(failure.study))
    _inherit_inputs(failures, run)
    flood, terrain = _merge_maps(failures, longest)
    run.extend(notice for notice in longest.study.notices if notice.code == "flood_died_down")
    zoning = divide_flood(run, flood, zone_rule(inputs), longest.study.summary["river_stop"] == "sea")
    sudden = any(has_sudden_failure(failure.study) for failure in failures)
    layers = with_layers(inputs, run, flood.grid, flooded_cells(flood))
    assessment = assess(layers, run, flood, zoning.self_rescue, sudden, worst.study.summary["dem_crs"])
    _report_unknown_type(failures, flood, run)
    _inherit_notices(failures, run)

    run.progress(0.75, tr("Writing the results"))
    for name in _VALLEY_LAYERS:
        _copy_layer(longest, name, run)
    profile, increment = _merge_profiles(failures, longest), _find_increment(failures, flood)
    writing.write_section_table(run, profile)
    _copy_layer(longest, "sections", run, profile.columns())
    writing.write_areas(run, flood, terrain)
    write_zones(run.folder / STUDY, flood, zoning)
    write_isolines(run.folder / STUDY, flood)
    writing.write_rasters(run, terrain, flood)
    if increment is not None:
        writing.write_area(run, "incremental", flood.grid, increment, styles.plan_symbol(SYMBOLS["increment"]))
    for name in filter(worst.study.has_layer, _COPIED_LAYERS):
        _copy_layer(worst, name, run)
    if inputs.gauges:
        _write_gauges(failures, run)

    figures_by_name = mud_figures(flood) | zone_figures(flood, zoning) | exposure_figures(assessment)
    result = _build_result(failures, longest, flood, profile, increment, figures_by_name)
    facts = _list_facts(inputs, result, run)
    blocks = [
        _compare_failures(failures, result),
        figures.depth_block(terrain, flood, longest.study.river),
        *figures.motion_blocks(terrain, flood),
        hazard_block(flood, terrain.elevation, zoning.self_rescue, result.zas_rule_text),
        *write_exposure(run, assessment, {tr("Dam name"): inputs.name or "", **facts}),
        *figures.table_blocks(profile),
        input_block("dambreak", replace(inputs, scenario=None, inflow=None), run),  # type: ignore[arg-type]
    ]
    write_report(run, study_title(tr("Dam-break study"), inputs.name), facts, blocks)
    for name in worst.study.summary["files"]:
        if not (run.folder / name).exists():
            shutil.copyfile(worst.study.folder / name, run.folder / name)
    return result


def _build_result(
    failures: Sequence[Failure],
    longest: Failure,
    flood: FloodMap,
    profile: FloodProfile,
    increment: Array | None,
    computed: Mapping[str, Any],
) -> EnvelopeResult:
    """Return the envelope's figures. Those that are neither ``computed`` nor set here are the worst failure's."""
    summaries = [failure.study.summary for failure in failures]
    inherited = {field.name for field in fields(DambreakResult)} - {field.name for field in fields(Result)}
    values: dict[str, Any] = {
        **{name: summaries[0][name] for name in inherited},
        **{name: longest.study.summary[name] for name in _VALLEY_FIGURES},
        **computed,
        "peak_m3s": max(summary["peak_m3s"] for summary in summaries),
        "flooded_km2": flood.grid.area_km2(flood.wet),
        "max_depth_m": round(float(np.nanmax(flood.depth)), 2),
        "end_depth_m": round(float(profile.depth_m[-1]), 2),
        "end_peak_m3s": round(float(profile.peak_m3s[-1]), 1),
        "incremental_km2": None if increment is None else flood.grid.area_km2(increment),
        "dams_failed": tuple(dict.fromkeys(name for summary in summaries for name in summary["dams_failed"])),
        "failures": tuple(
            {"name": failure.name, **{key: failure.study.inputs[key] for key in ("scenario", "dam_type")}}
            for failure in failures
        ),
    }
    return EnvelopeResult(**values)


def _get_extent(study: Study) -> tuple[float, float]:
    return round(study.summary["length_km"], 1), study.summary["flooded_km2"]


def _inherit_inputs(failures: Sequence[Failure], run: Run) -> None:
    """Record the failures' files and credits, and the inputs that the worst one derived or assumed."""
    for failure in failures:
        run.sources.update(failure.study.folder / name for name in (SUMMARY, *failure.study.summary["files"]))
        run.credits |= stored_credits(failure.study.summary)
    has_several_types = len({failure.study.inputs["dam_type"] for failure in failures}) > 1
    record_derived_inputs(failures[0].study.summary, run, omitted=["dam_type"] if has_several_types else [])


def record_derived_inputs(summary: Mapping[str, Any], run: Run, omitted: Sequence[str] = ()) -> None:
    """Record in ``run`` the inputs that the run of ``summary`` derived or assumed, except those ``omitted``."""
    for names, record in ((summary["as_given"], run.choose), (summary["assumed_inputs"], run.record_assumed_inputs)):
        record(**{name: summary["inputs"][name] for name in names if name not in omitted})


def _report_unknown_type(failures: Sequence[Failure], envelope: FloodMap, run: Run) -> None:
    """If ``failures`` are of several dam types, say how much sooner ``envelope`` arrives than an embankment's flood."""
    floods = [failure.study.flood for failure in failures if failure.study.inputs["dam_type"] == "earth"]
    if 0 < len(floods) < len(failures):
        arrival = np.fmin.reduce([resample_nearest(flood.arrival, flood.grid, envelope.grid) for flood in floods])
        run.warn(
            "dam_type_unknown",
            "The dam's type was not given, so the plan covers an embankment, a gravity dam and an arch dam. Its wave "
            "typically arrives {minutes:,.0f} min sooner than an embankment's alone. Give the type [dam_type], above "
            "all for a tailings dam.",
            minutes=float(np.nanmedian(arrival - envelope.arrival)) / 60,
        )


def _inherit_notices(failures: Sequence[Failure], run: Run) -> None:
    """Add each kind of notice that the envelope has not given itself, naming its failure unless all have it.

    Every failure's breach is described. The envelope's zones replace those of the failures.
    """
    skipped = {notice.code for notice in run}
    if "dam_type_unknown" in skipped:
        skipped.add("dam_type_assumed")
    texts = [set(map(str, failure.study.notices)) for failure in failures]
    for failure in failures:
        notices = [
            notice
            for notice in failure.study.notices
            if notice.code not in skipped and not notice.code.startswith("zas_")
        ]
        for notice in notices:
            is_common = all(str(notice) in others for others in texts)
            run.add(notice if is_common else notice.quoted(failure.label))
        skipped |= {notice.code for notice in notices} - {"breach_size"}


def _merge_maps(failures: Sequence[Failure], longest: Failure) -> tuple[FloodMap, Terrain]:
    studies = [failure.study for failure in failures]
    terrains = [study.terrain for study in studies if study.terrain is not None]
    flood, ground = merge_floods([study.flood for study in studies], terrains)
    grid, sea, unmapped = flood.grid, *np.zeros((2, *flood.grid.shape), bool)
    for study in studies:
        if study.has_layer("sea"):
            sea |= cells_of(grid, read_layer(study, "sea")[1])
        # A shorter map ends where its flood has died down, and says nothing of the ground that a longer one maps.
        if study.flood.unmapped is not None and _get_extent(study)[0] == _get_extent(longest.study)[0]:
            unmapped |= resample_nearest(study.flood.unmapped, study.flood.grid, grid) == 1
    unmapped &= ~flood.wet
    terrain = Terrain(grid, ground, longest.study.resolution, np.zeros(grid.shape, bool), sea)
    return replace(flood, unmapped=unmapped if unmapped.any() else None), terrain


def _merge_profiles(failures: Sequence[Failure], longest: Failure) -> FloodProfile:
    """Return the worst values of all ``failures`` at the sections of the ``longest``.

    Another failure's level is read from its map, and its other values are interpolated between its own sections.
    """
    table = longest.results.sections
    merged = {field.name: table[field.name].to_numpy(float) for field in fields(FloodProfile) if not field.kw_only}
    x, y = points_along(longest.study.river, merged["distance_m"]).T
    for failure in (failure for failure in failures if failure is not longest):
        sections, flood = failure.results.sections, failure.study.flood
        own = {
            name: np.interp(merged["distance_m"], sections["distance_m"], sections[name].astype(float), right=np.nan)
            for name in merged
        }
        level = flood.grid.lookup(flood.level, x, y)
        merged["peak_time_s"] = np.where(level > merged["level_m"], own["peak_time_s"], merged["peak_time_s"])
        merged["level_m"] = np.fmax(merged["level_m"], level)
        merged["arrival_s"] = np.fmin(merged["arrival_s"], own["arrival_s"])
        merged |= {name: np.fmax(merged[name], own[name]) for name in ("peak_m3s", "velocity_ms", "duration_s")}
    columns: dict[str, Any] = {**merged, "depth_m": merged["level_m"] - merged["bed_m"]}
    return FloodProfile(**columns)


def _find_increment(failures: Sequence[Failure], envelope: FloodMap) -> Array | None:
    """Return the cells of ``envelope`` that the design flood alone leaves dry, if a failure was compared with it."""
    study = next((failure.study for failure in failures if failure.study.has_layer("incremental")), None)
    if study is None:
        return None
    grid = study.flood.grid
    without_failure = study.flood.wet & ~cells_of(grid, read_layer(study, "incremental")[1])
    return envelope.wet & (resample_nearest(without_failure, grid, envelope.grid) != 1)


def _copy_layer(failure: Failure, name: str, run: Run, replaced: Mapping[str, Array] | None = None) -> None:
    """Copy the layer ``name`` of a failure's study with its style, and with the ``replaced`` columns."""
    frame = failure.results.layer(name)
    columns = {column: values.to_numpy() for column, values in frame.drop(columns="geometry").items()}
    style, crs = read_style(failure.study.folder / STUDY, name), failure.study.flood.grid.crs
    write_layer(run.folder / STUDY, name, frame.geometry.to_numpy(), crs, {**columns, **(replaced or {})}, style)


def _write_gauges(failures: Sequence[Failure], run: Run) -> None:
    tables = [failure.results.gauges for failure in failures]
    columns = {"id": tables[0]["id"].to_numpy(object)}
    for name, combine in (("max_level_m", np.fmax), ("max_depth_m", np.fmax), ("arrival_s", np.fmin)):
        columns[name] = combine.reduce([table[name].to_numpy(float) for table in tables])
    write_table(run.folder / "gauges.csv", columns, {tr("Points of interest"): for_people(columns)})


def _list_facts(inputs: DambreakInputs, result: EnvelopeResult, run: Run) -> dict[str, str]:
    summary = {"failures": result.failures, "inputs": run.used(vars(inputs)), "assumed_inputs": run.assumed_parameters}
    return {
        tr("Scenario"): tr("Envelope of {count} failures", count=len(result.failures)),
        tr("Dam type"): describe_study_dam_type(summary) or "",
        tr("Dam height (m)"): show(inputs.height),
        tr("Reservoir volume (hm³)"): show(inputs.volume),
        tr("Peak outflow (m³/s)"): show(result.peak_m3s, ",.0f"),
        tr("Valley length (km)"): show(result.length_km, ".1f"),
        tr("Flooded area (km²)"): show(result.flooded_km2, ",.2f"),
        **zone_facts(result),
        **exposure_facts(result),
    }


def _compare_failures(failures: Sequence[Failure], result: EnvelopeResult) -> Block:
    summaries = {str(failure.label): failure.study.summary for failure in failures} | {tr("Envelope"): vars(result)}
    headers, rows = compare_scenarios(summaries)
    columns = {header: (cells, "") for header, cells in zip(headers, zip(*rows))}
    text = tr("The maps give the earliest arrival, and the greatest depth and velocity, of all these failures.")
    return table_block(tr("Results of each scenario"), columns, text)
