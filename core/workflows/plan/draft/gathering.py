"""Read back what the plan's tools wrote, as the material of its chapters."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ....catalog import split_layer
from ....catalog.regulators import REGULATORS
from ....consequences._shoreline import shoreline, smooth_outline
from ....io.assets import read_assets
from ....io.crs import crs_name
from ....io.rasters import cells_of, read_raster
from ....io.results import StudyFolder
from ....io.study import Study, read_study
from ....io.vectors import reproject
from ....messages import Notice, tr
from ....report.draft.material import Columns, Layer, Material, ScenarioRun
from ....report.page import Block
from ....report.plan_styles import join_routes
from ...inputs import PaeInputs
from ...reporting import credit_block, input_block
from ...run import Run
from ..sheets.handover import flood_sheet_crs
from ..sheets.sections import read_sections
from ..sheets.text import without_advice
from ..steps.waters import read_waters
from ..steps.workbooks import coordinates
from .given import Given
from .scenarios import ZAS_OPTIONS, Studied
from .stages import Summary

_LAYERS = {
    "study": ("zones", "facilities", "buildings", "roads"),
    "evacuation": ("meeting_points", "routes", "advance_routes", "origins", "islands"),
    "sirens": ("sirens", "unreached_places"),
}
_SECTIONS = 16  # in the table
# Notices that stand in a chapter, by how their codes begin.
_TOPICS = {
    "scenario": ("breach_size",),
    "tailings": ("tailings_", "sudden_release", "mud_", "hazard_by_density"),
    "cascade": ("cascade_", "lower_"),
    "sound": ("sound_rule",),
}
_OF_THE_RUN = ("layers_from_study", "sheet_too_long", "sheets_not_printed", "edits_kept", "logo_not_in_document")


def gather(
    inputs: PaeInputs, run: Run, given: Given, studied: Sequence[Studied], later: Mapping[str, Summary]
) -> Material:
    """``later`` holds the summaries of the other tools, by folder."""
    study, layers = read_study(run.folder / "study"), dict[str, Layer]()
    grid = study.flood.grid
    for folder, names in _LAYERS.items():
        results = StudyFolder(run.folder / folder, later.get(folder, study.summary))
        layers |= {name: _layer(results, name) for name in names if name in results.layers}
    if "routes" in layers or "advance_routes" in layers:
        layers["routes"] = join_routes(layers)
    system = flood_sheet_crs(study)
    if "meeting_points" in layers:  # their signs and the sheets must give the same coordinates
        places, points = layers["meeting_points"]
        layers["meeting_points"] = places, {**points, **coordinates(reproject(places, grid.crs, system), system)}
    lines, sections = _sections(study)
    exposure = StudyFolder(study.folder, study.summary).table("exposure")
    chosen = {"zas": any(getattr(inputs, name) is not None for name in ZAS_OPTIONS)}
    chosen["scenarios"] = inputs.scenarios != "auto" or studied[0].planned.name == "given"
    return Material(
        name=inputs.name or "",
        regulator=REGULATORS[inputs.regulator],
        chosen=frozenset(name for name, replaced in chosen.items() if replaced),
        owner=given.owner,
        logo=given.logo,
        failure_modes=given.failure_modes,
        study=study.summary,
        scenarios=[_scenario(run, item) for item in studied],
        routes=later["evacuation"],
        sirens=later["sirens"],
        sheets=later.get("maps"),
        flood=study.flood,
        terrain=study.terrain,
        crs_name=crs_name(grid.crs) or "",
        sheet_crs_name=crs_name(system) or "",
        sound=read_raster(run.folder / "sirens" / "sound.tif")[1],
        shapes={**_shapes(study, later["evacuation"], layers), "sections": lines},
        layers=layers,
        exposure={str(by): _columns(rows) for by, rows in exposure.groupby("by")},
        sections=sections,
        notices=_notices(run.gravest_first()),
        records=_records(inputs, run),
    )


def _columns(frame: Any) -> dict[str, Any]:
    """Text that is missing is empty."""
    return {
        name: values.to_numpy() if values.dtype.kind in "bif" else values.fillna("").to_numpy(object)
        for name, values in frame.items()
    }


def _layer(results: StudyFolder, name: str) -> Layer:
    frame = results.layer(name)
    shapes = frame.geometry.to_numpy()
    return shapes, {**coordinates(shapes, frame.crs.to_wkt()), **_columns(frame.drop(columns="geometry"))}


def _scenario(run: Run, studied: Studied) -> ScenarioRun:
    hydrograph = None
    if "hydrograph.csv" in studied.summary["files"]:
        table = StudyFolder(run.folder / studied.folder, studied.summary).hydrograph
        hydrograph = table["time_s"].to_numpy(), table["flow_m3s"].to_numpy()
    return ScenarioRun(str(studied.planned.label), studied.summary, hydrograph)


def _sections(study: Study) -> tuple[Any, Columns]:
    """Some, closer together near the dam."""
    sections = read_sections(study, study.flood.grid.crs or "")
    distances = sections.table["distance_m"]
    targets = distances[-1] * np.linspace(0, 1, _SECTIONS) ** 1.4
    some = sections.of(np.unique(np.abs(distances - targets[:, None]).argmin(axis=1)))
    area = smooth_outline(study.flood.grid, study.flood.wet).buffer(2 * study.flood.grid.cell, quad_segs=2)
    return shapely.intersection(some.geometry, area), some.table


def _shapes(study: Study, routes: Summary, layers: Mapping[str, Layer]) -> dict[str, Any]:
    flood, grid, waters = study.flood, study.flood.grid, read_waters(study)
    shapes: dict[str, Any] = {
        "flood": [shoreline(grid, flood.level, study.terrain)],
        "reservoir": [smooth_outline(grid, waters.reservoir)],
        "sea": [smooth_outline(grid, waters.sea & ~flood.wet)],
        "unmapped": [smooth_outline(grid, waters.unmapped)],
        "dam": [shapely.Point(study.river.coords[0])] if study.river else [],
    }
    zones, columns = layers["zones"]
    shapes["zas"] = [smooth_outline(grid, cells_of(grid, zones[columns["zone"] == "ZAS"]))]
    for symbol, name in (
        ("facilities", "facilities"),
        ("building_points", "buildings"),
        ("silent_homes", "unreached_places"),
    ):
        if name in layers:
            shapes[symbol] = shapely.point_on_surface(layers[name][0])
    if "origins" in layers:
        places, origins = layers["origins"]
        homes = origins["kind"] != "people"
        shapes["trapped_homes"] = places[homes & np.isin(origins["status"], ("too_late", "no_route"))]
        shapes["distant_homes"] = places[homes & (origins["status"] == "too_far")]
    if (roads := Path(routes["inputs"].get("roads") or "")).name and split_layer(roads)[0].exists():
        system = study.table_systems.get(roads)
        shapes["roads"] = read_assets(roads, grid.crs, grid.bounds, table_crs=system, theme="roads").shapes
    elif "roads" in layers:
        shapes["roads"] = layers["roads"][0]
    return shapes


def _notices(notices: Sequence[Notice]) -> dict[str, list[str]]:
    """By level or topic, and without the advice that is for whoever runs the tool."""
    found: dict[str, list[str]] = {name: [] for name in ("critical", "warning", "note", *_TOPICS)}
    for notice in (notice for notice in notices if notice.code not in _OF_THE_RUN):
        topic = next((name for name, codes in _TOPICS.items() if notice.code.startswith(codes)), notice.level)
        for name in {topic, "critical"} if notice.level == "critical" else {topic}:
            found[name].append(without_advice(str(notice)))
    return {name: list(dict.fromkeys(texts)) for name, texts in found.items()}


def _records(inputs: PaeInputs, run: Run) -> list[Block]:
    block = input_block("pae", inputs, run)
    rows = [row for row in block.rows if row[-1] != tr("Default")]
    note = tr("Every other setting has its default. summary.json holds them all, and each file's checksum.")
    return [replace(block, rows=rows, text=note), *([credit_block(run)] if run.credits else [])]
