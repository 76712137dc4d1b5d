"""The ``evacuation`` tool."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...consequences.exposure import ExposureGrid
from ...io.crs import crs_name
from ...io.rasters import write_raster
from ...io.study import Study
from ...io.vectors import write_layer
from ...messages import tr
from ...report import escape as figures
from ...report import plan, plan_styles, styles
from ...report.page import show
from ...report.readable import for_people
from ..inputs import EvacuationInputs
from ..reporting import input_block, write_report
from ..run import Result, Run
from .steps.casualties import has_sudden_failure, toll_of_evacuation
from .steps.escape import Escape, plan_escape
from .steps.escape_layers import Layer, escape_layers, finite, origin_order
from .steps.escape_notices import state_assumptions, tell_of_people, tell_of_routes
from .steps.inventory import AssetReader
from .steps.self_rescue import self_rescue_cells
from .steps.walkable_ground import build_footpaths, survey_walkable_ground
from .steps.walking import Origins, check_meeting_points, find_origins, read_meeting_points
from .steps.waters import read_waters
from .steps.workbooks import coordinates, write_plan_workbook
from .steps.zoning import open_study, study_title

# The workbook's sheets for scripts keep these columns, whatever their layers gain.
_RELEASED_COLUMNS = {
    "meeting_points": "id source people island east_m north_m",
    "routes": "meeting_point people length_m walk_s margin_s",
    "origins": "id kind people status walk_s margin_s arrival_s meeting_point",
}


@dataclass(frozen=True)
class EvacuationResult(Result):
    """Counts of people are None without a population."""

    people_at_risk: float | None
    people_trapped: float | None
    origins_count: int
    origins_trapped: int
    trapped_km2: float
    longest_walk_min: float | None  # of the drawn routes
    proposed_points: int
    people_routed: float | None  # to a meeting point
    people_to_islands: float | None
    people_too_far: float | None
    least_margin_min: float | None  # of the drawn routes
    deaths: float | None
    deaths_range: tuple[float, float] | None


def evacuation(inputs: EvacuationInputs, run: Run) -> EvacuationResult:
    study = open_study(inputs.study, run)
    flood, reader, waters = study.flood, AssetReader(run, study.flood), read_waters(study)
    given = read_meeting_points(inputs.meeting_points, flood.grid.crs)
    walkable = survey_walkable_ground(inputs, run, study, waters, given.xy)
    given = check_meeting_points(given, walkable.ground, run)
    exposed = ExposureGrid(flood, self_rescue_cells(inputs.zones, run, study), np.zeros(flood.grid.shape, np.int8))
    origins = find_origins(inputs, reader, exposed, walkable.factor)
    state_assumptions(inputs, run, walkable.ground.grid.cell)

    run.progress(0.3, tr("Finding the ways out"))
    paths = build_footpaths(inputs, reader, study, walkable, waters)
    escape = plan_escape(inputs, run, walkable, paths, origins, given, exposed)
    layers = escape_layers(inputs, study, walkable, paths, origins, given, escape)
    tell_of_people(inputs, run, origins, escape)
    tell_of_routes(run, layers, escape.setback)
    tolls = {}
    if origins.counted:
        sudden = has_sudden_failure(study)
        tolls = toll_of_evacuation(inputs, exposed, origins.cells, origins.people, escape.trapped, sudden)
    result = _sum_up(origins, escape, layers, plan.headline(tolls))

    run.progress(0.8, tr("Writing the results"))
    _write_layers(run, study, escape, layers)
    dam, facts = study.inputs.get("name"), _facts(result)
    _write_workbook(
        run, study, {tr("Dam name"): dam or "", **facts}, origins, origin_order(escape), layers, inputs.copy_columns
    )
    blocks = [
        *figures.map_blocks(flood, study.terrain, escape.margin_raster, layers, waters.reservoir, waters.unmapped),
        *figures.table_blocks(
            layers["meeting_points"][1], layers["islands"][1], layers["origins"][1], crs_name(flood.grid.crs)
        ),
        *([plan.loss_of_life_block({"night": tolls}, None, None)] if tolls else []),
        input_block("evacuation", inputs, run),
    ]
    write_report(run, study_title(tr("Evacuation on foot"), dam), facts, blocks)
    return result


def _sum_up(origins: Origins, escape: Escape, layers: dict[str, Layer], deaths: plan.Headline) -> EvacuationResult:
    routed, points = escape.routes.goal >= 0, layers["meeting_points"][1]
    walks, margins = (points[name][~np.isnan(points[name])] / 60 for name in ("longest_walk_s", "least_margin_s"))

    def people(some: Array | slice) -> float | None:
        return round(float(origins.people[some].sum()), 1) if origins.counted else None

    return EvacuationResult(
        people_at_risk=people(slice(None)),
        people_trapped=people(escape.trapped),
        origins_count=routed.size,
        origins_trapped=int(escape.trapped.sum()),
        trapped_km2=sum(layers["trapped"][1]["area_km2"], 0.0),
        longest_walk_min=round(float(walks.max()), 1) if walks.size else None,
        proposed_points=int((points["source"] == "proposed").sum()),
        people_routed=people(routed),
        people_to_islands=people(escape.island),
        people_too_far=people(escape.status == "too_far"),
        least_margin_min=round(float(margins.min()), 1) if margins.size else None,
        deaths=deaths[0],
        deaths_range=deaths[1],
    )


def _write_layers(run: Run, study: Study, escape: Escape, layers: dict[str, Layer]) -> None:
    grid = study.flood.grid
    for name, values, ramp in (
        ("walk_time", escape.walk_raster, plan_styles.WALK),
        ("margin", escape.margin_raster, plan_styles.MARGIN),
    ):
        write_raster(run.folder / f"{name}.tif", grid, finite(values), styles.ramp_style(ramp))
    for name, (shapes, columns) in layers.items():
        if shapes.size:
            write_layer(run.folder / "evacuation.gpkg", name, shapes, grid.crs, columns, plan_styles.escape_style(name))


def _write_workbook(
    run: Run,
    study: Study,
    heading: dict[str, str],
    origins: Origins,
    order: Array,
    layers: dict[str, Layer],
    copy_columns: str | None,
) -> None:
    titles = {"meeting_points": tr("Meeting points"), "routes": tr("Escape routes"), "origins": tr("Starting points")}
    sheets = {
        title: {column: layers[name][1][column] for column in _RELEASED_COLUMNS[name].split()}
        for name, title in titles.items()
    }
    (places, starts), placed = layers["origins"], origins.placed[order]
    listed = {name: values[placed] for name, values in starts.items()} | coordinates(
        places[placed], study.flood.grid.crs
    )
    readable = {
        tr("List of meeting points"): for_people(layers["meeting_points"][1]),
        tr("List of stretches"): for_people({"stretch": [], **layers["routes"][1]}),
        tr("List of advance routes"): for_people({"stretch": [], **layers["advance_routes"][1]}),
        tr("Islands that need rescue"): for_people(layers["islands"][1]),
        tr("List of starting points"): for_people(listed, origins.attributes(order[placed], copy_columns)),
    }
    write_plan_workbook(run, "evacuation.xlsx", heading, sheets, readable, study.flood.grid.crs)


def _facts(result: EvacuationResult) -> dict[str, str]:
    facts = {
        tr("Population at risk"): show(result.people_at_risk, ",.0f"),
        tr("People who cannot get out in time"): show(result.people_trapped, ",.0f"),
        tr("Starting points not left in time"): show(result.origins_trapped, ","),
        tr("Area not left in time (km²)"): show(result.trapped_km2, ",.2f"),
        tr("Longest route (min)"): show(result.longest_walk_min, ".0f"),
    }
    if result.people_at_risk is not None:
        facts[tr("People with a signed route")] = show(result.people_routed, ",.0f")
        facts[tr("People who take refuge on an island")] = show(result.people_to_islands, ",.0f")
    return facts | plan.headline_fact(result.deaths, result.deaths_range)
