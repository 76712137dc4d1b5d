"""Turn the engine's plan of the sheets into a QGIS project and its PDFs."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from qgis import core

from ..core.catalog import LAYER_MARK, InputError, tr
from ..core.catalog.paemap import SHEET_PLAN
from ..plugin import compat
from . import symbols
from .layouts import Sheet
from .portable import make_portable

_DOTS_PER_UNIT = 200  # dots per inch of the base map on A3; all else is vector
_WATER = ("classes", "outer", "flood", "reservoir", "assumed_reservoir", "sea")


def print_sheets(draft: Path, out: Path, base_map: Any, feedback: Any) -> None:
    """Write into the draft of the folder ``out``. ``base_map`` is a layer, which the new project takes, or None."""
    plan = json.loads((draft / SHEET_PLAN).read_text(encoding="utf-8"))
    (draft / SHEET_PLAN).unlink()
    project = core.QgsProject()
    try:
        layouts = _compose(project, plan, draft, base_map)
        if not project.write(str(draft / plan["project"])):
            raise _unwritten(out / plan["project"])
        make_portable(draft / plan["project"], out)
        for name, layout in layouts.items():
            if not feedback.isCanceled() and not _export(layout, draft / f"{name}.pdf", plan["page"]["unit"], feedback):
                raise _unwritten(out / f"{name}.pdf")
    finally:
        project.clear()  # Windows cannot move a folder with open files
    for statistics in draft.rglob("*.aux.xml"):
        statistics.unlink()


def _compose(project: Any, plan: dict[str, Any], draft: Path, base_map: Any) -> dict[str, Any]:
    unit, views = plan["page"]["unit"], plan["views"]

    def add(layer: Any, visible: bool, group: Any = None) -> Any:
        project.addMapLayer(layer, False)
        (group or project.layerTreeRoot()).addLayer(layer).setItemVisibilityChecked(visible)
        return layer

    def vector(name: str, label: str) -> Any:
        """Its style comes with it."""
        return core.QgsVectorLayer(f"{draft / plan['package']}{LAYER_MARK}{name}", label, "ogr")

    layers, unkeyed = {}, set()
    titles = {"labels": tr("Labels"), "leaders": tr("Leader lines"), "sections": tr("Cross-section")}
    for name, view in views.items():
        group = project.layerTreeRoot().addGroup(view["name"])
        group.setItemVisibilityChecked(name == "overview")
        for kind, own in view["own"].items():
            layers[own] = add(vector(own, titles[kind]), True, group)
            if kind == "labels":
                symbols.style_labels(layers[own], plan["letterings"], unit)
            else:
                symbols.keep_to_sheet(layers[own])
        unkeyed |= {view["own"].get("labels"), view["own"].get("leaders")}
        layers[view["sheets"]] = add(vector(view["sheets"], tr("Sheets")), False, group)
        symbols.style_sheets(layers[view["sheets"]], unit)
    for name, label in plan["layers"].items():
        layers[name] = add(vector(name, label), name in views["overview"]["layers"])

    base = []
    if base_map is not None:
        symbols.show_through([layers[name] for name in _WATER if name in layers], base_map)
        base.append(add(base_map, True))
    if plan["relief"]:  # under a base map, it fills what that does not cover
        base.append(add(core.QgsRasterLayer(str(draft / plan["relief"]), tr("Terrain")), True))
        symbols.style_relief(base[-1])
    insets = project.layerTreeRoot().addGroup(tr("Insets"))
    silhouette = add(vector("silhouette", plan["insets"]["silhouette"]), False, insets)
    location = [add(layer, False, insets) for layer in (vector("site", plan["insets"]["site"]), *_regions(unit))]

    sheets = layers[views["atlas"]["sheets"]]
    project.setCrs(sheets.crs())
    project.setTitle(plan["title"])
    project.viewSettings().setDefaultViewExtent(core.QgsReferencedRectangle(sheets.extent(), sheets.crs()))
    layouts = {}
    for name, view in views.items():
        drawn = [layers[key] for key in view["layers"]]
        keyed = [layers[key] for key in view["layers"] if key not in unkeyed]
        index = [sheets if name == "overview" else layers[view["sheets"]], silhouette]
        layouts[name] = Sheet(project, plan, name).compose([*drawn, *base], keyed, index, location)
        project.layoutManager().addLayout(layouts[name])
    return layouts


def _regions(unit: float) -> list[Any]:
    """From the world map that comes with QGIS, which a project finds on any computer."""
    file = Path(core.QgsApplication.pkgDataPath(), "resources", "data", "world_map.gpkg")
    layer = core.QgsVectorLayer(f"{file}{LAYER_MARK}states_provinces", "Natural Earth", "ogr")
    if not layer.isValid():
        return []
    symbols.style_regions(layer, unit)
    return [layer]


def _export(layout: Any, path: Path, unit: float, feedback: Any) -> bool:
    options = core.QgsLayoutExporter.PdfExportSettings()
    options.dpi = round(_DOTS_PER_UNIT / unit)
    options.forceVectorOutput = True
    options.appendGeoreference = options.exportMetadata = False  # GDAL would rewrite the file, where it can
    options.textRenderFormat = compat.TEXT_AS_TEXT
    if layout.atlas().enabled():
        status, _ = core.QgsLayoutExporter.exportToPdf(layout.atlas(), str(path), options, feedback)
    else:
        status = core.QgsLayoutExporter(layout).exportToPdf(str(path), options)
    if feedback.isCanceled():
        return True
    # Qt does not report a full disk.
    return bool(status == compat.EXPORTED and b"%%EOF" in path.read_bytes()[-32:])


def _unwritten(path: Path) -> InputError:
    return InputError("QGIS could not write {file}. Check that the disk has room.", file=path)
