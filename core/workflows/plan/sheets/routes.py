"""What the sheets draw of an evacuation, and the settlements into which it falls."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ....arrays import Array
from ....catalog import LAYER_MARK
from ....consequences._shoreline import areas_of, smooth_outline
from ....consequences._signs import SOMEONE
from ....io.edits import find_edited_data
from ....io.fingerprint import get_file_hash
from ....io.folder import SUMMARY
from ....io.rasters import cells_of
from ....io.study import Study, study_summary
from ....io.vectors import read_features, reproject
from ....messages import InputError, some_of, tr
from ....report.plan_styles import join_routes, point_symbols, route_symbols
from ...run import Run
from ..steps.workbooks import coordinates
from .layers import Layer, Layers, present, single

_ONE_SETTLEMENT = 400.0  # m between its parts
_FLAGS = ("island", "off_street", "crowded")
_COLUMNS = {  # texts and numbers
    "meeting_points": ("id source", "people advance_people longest_walk_s least_margin_s cut_off_from_s cut_off_s"),
    "routes": ("meeting_point", "stretch next_stretch people length_m walk_s margin_s"),
    "advance_routes": ("meeting_point", "stretch next_stretch people length_m walk_s alarm_by_s"),
    "origins": ("id kind status zone meeting_point advance_point", "people arrival_s"),
}


@dataclass(frozen=True)
class Evacuation:
    summary: dict[str, Any]
    layers: Layers
    points: Layer
    stretches: Layer
    homes: Layer  # the starts that have a route, or that cannot be left in time where routes are drawn

    def settlements(self) -> list[list[tuple[Array, int]]]:
        """The parts of each settlement, the first to be hit first, each as its places and its count of meeting points.

        A part is a meeting point's ground, or homes that have none.
        """
        homes, parts = self.homes, []
        lone = np.array(
            [f"\0{x // _ONE_SETTLEMENT} {y // _ONE_SETTLEMENT}" for x, y in shapely.get_coordinates(homes.geometry)]
        )
        owners = np.where(homes.table["meeting_point"] != "", homes.table["meeting_point"], lone)
        in_order = owners[np.argsort(homes.table["arrival_s"], kind="stable")].tolist()
        for name in dict.fromkeys([*in_order, *self.stretches.table["meeting_point"]]):
            ways = self.stretches.geometry[self.stretches.table["meeting_point"] == name]
            places = shapely.get_coordinates([*homes.geometry[owners == name], *shapely.segmentize(ways, 100)])
            parts.append((places, int(name in self.points.names)))
        if not parts:
            return []
        shapes = [shapely.multipoints(places) for places, _ in parts]
        pairs = shapely.STRtree(shapes).query(shapes, "dwithin", _ONE_SETTLEMENT)
        groups = connected_components(coo_array((np.ones(pairs.shape[1]), tuple(pairs)), (len(parts),) * 2))[1]
        return [[part for part, own in zip(parts, groups) if own == group] for group in dict.fromkeys(groups)]


def read_evacuation(folder: Path, run: Run, study: Study, crs: str, flood: shapely.Geometry) -> Evacuation:
    summary = study_summary(folder, ("evacuation",))
    if get_file_hash(study.folder / "depth.tif") not in summary["inputs"].get("sha256", {}).values():
        raise InputError(
            "The routes in {folder} were found for another flood. Run evacuation on this study.", folder=folder
        )
    if edited := find_edited_data(folder, summary):
        raise InputError(
            "These results in {folder} were edited, so their times no longer hold: {names}. Give your points to "
            "evacuation [meeting_points], run it again and print its results. It keeps the edited files.",
            folder=folder,
            names=some_of(edited),
        )
    if "routes_for" not in summary["inputs"]:
        run.alert("routes_outdated", "These routes are from an earlier Jusante, and may pass the dam. Find them again.")
    package, grid = folder / "evacuation.gpkg", study.flood.grid
    run.sources.update({folder / SUMMARY, package} if summary["layers"] else {folder / SUMMARY})
    stored = {name: _read(package, name, name in summary["layers"], crs) for name in _COLUMNS}
    points, origins = stored["meeting_points"], stored["origins"]
    lines, routes = join_routes({name: (layer.geometry, layer.table) for name, layer in stored.items()})
    stretches = Layer("routes", lines, table=routes)
    if not (points.table["advance_people"] >= SOMEONE).any():
        del points.table["advance_people"]
    points = replace(points, names=points.table["id"].tolist(), table=points.table | coordinates(points.geometry, crs))
    starts = origins.table
    starts["meeting_point"] = starts["meeting_point"] + starts.pop("advance_point")  # an origin has at most one
    placed = (starts["kind"] != "people") | (starts["people"] >= SOMEONE)
    late = placed & (starts["status"] != "in_time")
    drawn = (starts["zone"] != "ZSS") | (summary["inputs"].get("routes_for") == "flood")
    stuck, distant = late & (starts["kind"] != "sample"), starts["status"] == "too_far"
    layers = [
        replace(origins.of(stuck & some), name=name)
        for name, some in (("trapped_homes", ~distant), ("distant_homes", distant))
    ]
    for layer, symbols in ((points, point_symbols), (stretches, route_symbols)):
        layers += [replace(layer.of(some), name=name) for name, some in symbols(layer.table).items()]
    if (stretches.table["people"] > 0).any():
        layers = [
            replace(layer, title=tr("Escape route, and the people on it")) if layer.name == "routes" else layer
            for layer in layers
        ]
    for name in (name for name in ("trapped", "unsafe_islands") if name in summary["layers"]):
        cells = cells_of(grid, read_features(Path(f"{package}{LAYER_MARK}{name}"), grid.crs)[1])
        ground = shapely.make_valid(reproject(smooth_outline(grid, cells), grid.crs, crs))
        layers.append(single(name, areas_of(ground.intersection(flood) if name == "trapped" else ground - flood)))
    homes = origins.of(stuck & drawn | placed & (starts["meeting_point"] != ""))
    return Evacuation(summary, present(layers, crs, crs), points, stretches, homes)


def _read(package: Path, name: str, exists: bool, crs: str) -> Layer:
    texts, numbers = (names.split() for names in _COLUMNS[name])
    if not exists:
        kinds = {**dict.fromkeys(texts, object), **dict.fromkeys(numbers, float), **dict.fromkeys(_FLAGS, bool)}
        return Layer(name, np.empty(0, object), table={column: np.empty(0, kind) for column, kind in kinds.items()})
    table, shapes = read_features(Path(f"{package}{LAYER_MARK}{name}"), crs)
    columns = {column: np.array(table.texts(column), object) for column in texts}
    columns |= {column: table.numbers(column, allow_blank=True) for column in numbers}
    columns |= {column: np.isin(np.char.lower(table.texts(column)), ("true", "1")) for column in _FLAGS}
    return Layer(name, shapes, table=columns)
