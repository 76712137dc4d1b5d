"""The ``hecras`` tool: a study as a HEC-RAS project."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .... import __version__
from ...catalog import split_layer
from ...catalog.recorded import file_name, locate
from ...hydraulics.channel import VALLEY_MANNING
from ...hydraulics.profile import FloodProfile
from ...hydrology.reservoir import Hydrograph
from ...io.curves import read_hydrograph
from ...io.export import write_csv
from ...io.folder import SUMMARY, read_summary
from ...io.hecras_project import TERRAIN, river_stations, write_project
from ...io.rasters import write_raster
from ...io.roughness import read_roughness
from ...io.study import STUDY, Study, read_study
from ...io.tables import Column
from ...io.tiles import find_tiles
from ...messages import InputError, phrase, texts, tr
from ...report.page import show, table_block
from ...study import METHODS, Roughness, Routing
from ...study.handover import Model, model_inflow, model_sections
from ...study.surveyed import SurveyedRoughness, sections_under
from ...terrain.grid import Terrain
from ...terrain.river import points_along
from ...terrain.section import Section
from ...terrain.valley import Valley
from ..inputs import HecrasInputs
from ..plan.steps.zoning import study_title
from ..reporting import write_report
from ..run import Result, Run
from .steps.places import RESULT_COLUMNS, profile_of, read_section_layer

_HYDROGRAPH = "hydrograph.csv"


@dataclass(frozen=True)
class HecrasResult(Result):
    sections_count: int
    most_points: int  # of any section
    plans: tuple[str, ...]  # unsteady or steady, as they are numbered


@dataclass(frozen=True)
class _Routed:
    """The run that routed the flood: the study, or the step before it."""

    folder: Path
    summary: dict[str, Any]

    @property
    def inputs(self) -> dict[str, Any]:
        return self.summary.get("inputs", {})

    def roughness_file(self, name: str, run: Run) -> Path | None:
        if not (recorded := self.inputs.get(name)):
            return None
        if not (source := locate(recorded, self.summary, self.folder)):
            raise InputError(
                "The study's roughness, {file}, is no longer there. Give it again [manning].", file=file_name(recorded)
            )
        if (file := split_layer(source)[0]).is_file():
            run.sources.add(file)
        return Path(source)


def hecras(inputs: HecrasInputs, run: Run) -> HecrasResult:
    run.progress(0.02, tr("Reading the study"))
    study = read_study(inputs.study)
    run.sources |= study.sources
    run.extend(notice.quoted(phrase("From the study")) for notice in study.notices if notice.level != "note")
    valley, sections, profile = _read_valley(study)
    routed, name = _routing_run(study, run), inputs.name or study.inputs.get("name") or ""
    _warn_of_omissions(routed, run)

    run.progress(0.3, tr("Writing the results"))
    hydrograph, method = _hydrograph(inputs, routed, run), METHODS.get(routed.inputs.get("method", ""))
    slope = float(valley.slope(np.array(valley.length), np.fmax(profile.depth_m[-1], 2.0)))
    model = Model(
        name=name,
        river=valley.line,
        sections=model_sections(valley, sections, profile.level_m, _roughness(inputs, routed, run), run),
        slope=max(slope, routed.inputs.get("minimum_slope", Routing.minimum_slope)),
        at_sea=study.summary.get("river_stop") == "sea",
        peaks=None if np.isnan(profile.peak_m3s).all() else np.nan_to_num(profile.peak_m3s),
        inflow=model_inflow(hydrograph, profile, inputs.minimum_flow, run) if hydrograph else None,
        steady_first=bool(method and not method.needs_hydrograph and not inputs.hydrograph),
    )
    _describe(model, run)
    description = [study_title(f"Jusante {__version__}", name), *texts(run, "critical", "warning")]
    write_project(run.folder, model, study.flood.grid.crs, description)
    write_raster(run.folder / TERRAIN, valley.terrain.grid, valley.terrain.elevation)
    result = HecrasResult(len(sections), max(section.offsets.size for section in model.sections), model.plans)
    _write_stations(run, model, profile, result)
    return result


def _read_valley(study: Study) -> tuple[Valley, list[Section], FloodProfile]:
    """The sections as the study surveyed them, on its own terrain, whose bed is known at each."""
    if study.river is None or study.terrain is None or not study.has_layer("sections"):
        raise InputError(
            "{folder} has no river and sections to make a model of. Give a dam-break study or a flood map.",
            folder=study.folder,
        )
    grid, nowhere = study.flood.grid, np.zeros(study.flood.grid.shape, bool)
    columns = [*RESULT_COLUMNS, Column("distance_m"), Column("bed_m")]
    lines, table, rows = read_section_layer(study.folder / STUDY, grid.crs, columns)
    distance, first = np.unique(table.numbers("distance_m"), return_index=True)
    bed = np.minimum.accumulate(table.numbers("bed_m")[first])
    resolution = find_tiles([study.folder / "terrain.tif"])[0].tagged_resolution or grid.cell
    terrain = Terrain(grid, study.terrain, resolution, nowhere, nowhere)
    valley = Valley(terrain, study.river, distance, points_along(study.river, distance), bed, bed)
    sections, kept = sections_under(valley, lines.lines, lines.surveys, classic=lines.classic)
    return valley, sections, profile_of(sections, table, [rows[index] for index in kept])


def _routing_run(study: Study, run: Run) -> _Routed:
    """For a study made in steps, the folder of the route tool, if it is still to be found."""
    if "method" not in study.inputs and (sections := study.layer_source("sections")):
        summary = read_summary(folder := split_layer(sections)[0].parent)
        if summary and summary["tool"] == "route" and _same_flood(study.folder, folder):
            run.sources.add(folder / SUMMARY)
            return _Routed(folder, summary)
    return _Routed(study.folder, study.summary)


def _same_flood(*folders: Path) -> bool:
    """Whether their sections have the same largest flow, as they do unless one was run again."""
    tables = [read_section_layer(folder / STUDY, None, RESULT_COLUMNS)[1] for folder in folders]
    first, second = (np.fmax.reduce(table.numbers("peak_m3s", allow_blank=True)) for table in tables)
    return bool(np.isclose(first, second))


def _hydrograph(inputs: HecrasInputs, routed: _Routed, run: Run) -> Hydrograph | None:
    if inputs.hydrograph:
        return read_hydrograph(inputs.hydrograph)
    if _HYDROGRAPH not in routed.summary["files"]:
        return None
    run.sources.add(routed.folder / _HYDROGRAPH)
    return read_hydrograph(routed.folder / _HYDROGRAPH)


def _roughness(inputs: HecrasInputs, routed: _Routed, run: Run) -> Roughness | float:
    given, classes, recorded = inputs.manning, inputs.manning_table, routed.inputs.get("manning")
    if given is None and isinstance(recorded, str):
        if recorded == routed.inputs.get("sections"):
            return SurveyedRoughness()
        given, classes = routed.roughness_file("manning", run), classes or routed.roughness_file("manning_table", run)
    elif given is None and recorded is None:
        run.warn(
            "roughness_unknown",
            "The study does not tell its roughness, so n = {manning:g} was written. Give yours [manning].",
            manning=VALLEY_MANNING,
        )
    is_assumed = not given and (not recorded or "manning" in routed.summary.get("assumed_inputs", ()))
    given = given or recorded or VALLEY_MANNING
    (run.record_assumed_inputs if is_assumed else run.choose)(manning=given)
    return read_roughness(given, classes) or VALLEY_MANNING


def _warn_of_omissions(routed: _Routed, run: Run) -> None:
    if routed.inputs.get("downstream_dams"):
        run.alert(
            "lower_dams_not_exported",
            "The dams downstream are not in the HEC-RAS model. Add each as an inline structure, with its breach.",
        )
    if routed.inputs.get("dam_type") == "tailings":
        run.warn("mud_not_exported", "The HEC-RAS model carries water. Set the tailings' rheology in HEC-RAS.")


def _describe(model: Model, run: Run) -> None:
    if not model.plans:
        run.warn(
            "no_flows_exported",
            "The study has no flows, so the project holds only its geometry. Give a hydrograph [hydrograph].",
        )
    elif not model.inflow:
        run.assume(
            "steady_flow_exported",
            "There is no hydrograph, so the plan is of steady flow at each section's peak. For unsteady flow, give one "
            "[hydrograph].",
        )
    if model.inflow and model.at_sea:
        run.warn(
            "sea_not_exported",
            "The unsteady plan ends in normal depth, though the river meets the sea. Give it the tide in HEC-RAS.",
        )


def _write_stations(run: Run, model: Model, profile: FloodProfile, result: HecrasResult) -> None:
    """The study's results by river station, to set beside HEC-RAS's."""
    from ...report.readable import report_columns

    stations, columns = river_stations(model), profile.columns()
    write_csv(run.folder / "stations.csv", {"station": stations, **{k: v.round(3) for k, v in columns.items()}})
    facts = {
        tr("Number of sections"): show(result.sections_count),
        tr("Slope at the last section"): show(model.slope, ".2g"),
    }
    if model.inflow:
        facts[tr("Simulated time (min)")] = show(model.inflow.duration / 60, ",.0f")
        facts[tr("Time step (s)")] = show(model.inflow.step)
    text = tr(
        "Open study.prj in HEC-RAS. To map its results, make a RAS terrain of Terrain/terrain.tif in RAS Mapper. "
        "These are the study's own results, to compare them with."
    )
    table = table_block(
        tr("Results by section"), {tr("River station"): (stations, ""), **report_columns(columns)}, text
    )
    write_report(run, study_title(tr("HEC-RAS model"), model.name), facts, [table])
