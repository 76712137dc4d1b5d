"""What the sheets and the KMZ draw of a study: the flood, its zones, its waters and the other scenarios."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import shapely

from ....arrays import Array
from ....catalog import TOOLS
from ....catalog.paemap import THEME
from ....consequences._shoreline import areas_of, divide, shoreline, smooth_outline
from ....io.rasters import cells_of, read_raster
from ....io.study import STUDY, Study, read_study
from ....io.vectors import reproject
from ....messages import InputError, tr
from ....messages.labels import SCENARIOS
from ....report import palettes, plan_styles
from ....report.page import show
from ....report.readable import report_columns
from ....report.symbology import SYMBOLS, Symbol
from ...inputs import PaemapInputs
from ...run import Run
from ..steps.waters import read_layer, read_waters

_CUT_SHORT = ("map_ends_in_flood", "river_at_edge")
_UNKNOWN = "#9fb4c4"
_OPACITY = 0.75  # of the flood's classes


@dataclass(frozen=True)
class Layer:
    """Features in the sheets' system. They share the symbol of the layer's name, or each has one of ``classes``."""

    name: str
    geometry: Array
    names: list[str] = field(default_factory=list)  # of each feature, if they have any
    table: dict[str, Any] = field(default_factory=dict)  # columns that ``readable`` knows
    classes: list[Symbol] = field(default_factory=list)
    title: str = ""

    @property
    def label(self) -> str:
        return self.title or tr(SYMBOLS[self.name].label)

    def of(self, some: Array) -> "Layer":
        """Some of the features, by a mask or by their positions."""
        names = np.array(self.names, object)[some].tolist() if self.names else []
        table = {name: np.asarray(values)[some] for name, values in self.table.items()}
        return replace(self, geometry=self.geometry[some], names=names, table=table)

    def rows(self, names: str | None = None) -> list[dict[str, str]]:
        """Each feature's facts, as people read them."""
        columns = report_columns(self.table, names)
        return [
            {header: show(values[row], spec) for header, (values, spec) in columns.items()}
            for row in range(self.geometry.size)
        ]


Layers = dict[str, Layer]


def present(layers: list[Layer], source: str | None, target: str) -> Layers:
    """Those that have something to show, moved to another system."""
    kept = [layer for layer in layers if not shapely.is_empty(layer.geometry).all()]
    if source != target:
        kept = [replace(layer, geometry=_valid(reproject(layer.geometry, source, target))) for layer in kept]
    return {layer.name: layer for layer in kept}


def single(name: str, shape: shapely.Geometry, title: str = "") -> Layer:
    return Layer(name, np.array([shape]), title=title)


def study_layers(inputs: PaemapInputs, run: Run, study: Study, crs: str) -> Layers:
    grid, waters = study.flood.grid, read_waters(study)
    area = shoreline(grid, study.flood.level, study.terrain)
    if study.river is not None or study.has_layer("zones"):
        run.sources.add(study.folder / STUDY)
    reservoir = "assumed_reservoir" if waters.reservoir_guessed else "reservoir"
    layers = [single("flood", area), _classes(inputs, run, study, area), *_zones(study, area)]
    for name, cells in ((reservoir, waters.reservoir), ("sea", waters.sea), ("unmapped", waters.unmapped)):
        layers.append(single(name, areas_of(smooth_outline(grid, cells).difference(area))))
    if study.river is not None:
        layers += [single("dam", shapely.get_point(study.river, 0)), single("river", study.river)]
        if study.has_layer("unmapped") or any(notice.code in _CUT_SHORT for notice in study.notices):
            layers.append(single("map_end", shapely.get_point(study.river, -1)))
    if inputs.uncertainty and study.has_layer("extents"):
        table, extents = read_layer(study, "extents")
        if (widest := extents[table.numbers("percentile") == 95]).size:
            layers.append(single("extent", smooth_outline(grid, cells_of(grid, widest))))
    return present([*layers, *_second_scenario(inputs, run, study, area)], grid.crs, crs)


def _zones(study: Study, area: shapely.Geometry) -> list[Layer]:
    if not study.has_layer("zones"):
        return [single("inundation", area)]
    table, zones = read_layer(study, "zones")
    outer, inner = _split(study, area, zones[np.array(table.texts("zone")) == "ZAS"])
    shared = inner.boundary.intersection(area.buffer(-study.flood.grid.cell / 50)) if outer and inner else None
    lines = [part for part in shapely.get_parts(shared) if part.length]
    limit = shapely.line_merge(shapely.MultiLineString(lines))
    return [single("zas", inner), single("zss", outer), single("zas_limit", limit)]


def _split(study: Study, area: shapely.Geometry, polygons: Array) -> list[shapely.MultiPolygon]:
    """The flood outside some polygons of its cells, and inside them."""
    grid = study.flood.grid
    inside = cells_of(grid, polygons)
    return divide(grid, area, np.where(study.flood.wet, inside, np.float32(np.nan)), [0.5])


def _second_scenario(inputs: PaemapInputs, run: Run, study: Study, area: shapely.Geometry) -> list[Layer]:
    """Another study, or else this one's flood without failure; and the ground that only this one floods."""
    if inputs.second_study:
        other = read_study(inputs.second_study)
        run.sources.update(other.sources)
        second = shoreline(other.flood.grid, other.flood.level, other.terrain)
        (second,) = _valid(reproject(np.array([second]), other.flood.grid.crs, study.flood.grid.crs))
        if not second.intersects(area):
            raise InputError(
                "The flood of {folder} is in another valley. Give a study of this one.", folder=other.folder
            )
        title = tr("Scenario II: {scenario}", scenario=scenario_of(other))
        return [single("second", second, title), single("increment", areas_of(area.difference(second)))]
    if not study.has_layer("incremental"):
        return []
    second, increment = _split(study, area, read_layer(study, "incremental")[1])
    title = tr("Scenario II: {scenario}", scenario=tr("Design flood, without failure"))
    return [single("second", second, title), single("increment", increment)]


def scenario_of(study: Study) -> str:
    if failures := study.summary.get("failures"):
        return tr("Envelope of {count} failures", count=len(failures))
    if study.inputs.get("hydrograph"):
        return tr("The given hydrograph")
    return tr(SCENARIOS.get(study.inputs.get("scenario", ""), TOOLS[study.summary["tool"]].label))


def _classes(inputs: PaemapInputs, run: Run, study: Study, area: shapely.Geometry) -> Layer:
    flood, theme = study.flood, inputs.theme
    if theme == "hazard":
        if "hazard.tif" not in study.summary["files"]:
            raise InputError("The study has no hazard.tif. Colour the flood by something else.")
        run.sources.add(study.folder / "hazard.tif")
        values, limits = read_raster(study.folder / "hazard.tif")[1], tuple(np.arange(1.5, 6))
        classes = list(zip(plan_styles.HAZARD_COLOURS, plan_styles.hazard_labels()))
    else:
        ramp = {"depth": palettes.DEPTH, "arrival": palettes.ARRIVAL, "velocity": palettes.VELOCITY}[theme]
        values, limits, classes = getattr(flood, theme), ramp.limits, list(zip(ramp.colours, ramp.labels()))
    rest = []
    if (unknown := flood.wet & np.isnan(values)).any():  # flooded ground must never look dry
        area, *rest = divide(flood.grid, area, np.where(flood.wet, unknown, np.float32(np.nan)), [0.5])
        classes.append((_UNKNOWN, tr("flooded, with no value")))
    symbols = [Symbol("fill", label, colour, 0.0, fill=colour, opacity=_OPACITY) for colour, label in classes]
    shapes = np.array([*divide(flood.grid, area, values, limits), *rest])
    return Layer("classes", shapes, [label for _, label in classes], classes=symbols, title=tr(THEME.choices[theme]))


def _valid(shapes: Array) -> Array:
    """A change of system may pinch an outline."""
    broken = np.flatnonzero(~shapely.is_valid(shapes) & (shapely.area(shapes) > 0))
    shapes[broken] = [areas_of(shape) for shape in shapely.make_valid(shapes[broken])]
    return shapes
