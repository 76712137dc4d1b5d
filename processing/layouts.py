"""The print layout of a PAE sheet. Lengths are in the units of ``core.report.atlas``."""

from __future__ import annotations

import base64
import re
from collections.abc import Sequence
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor

from ..plugin import compat
from ..plugin.interpreters import FOLDER
from .symbols import fill

Box = Sequence[float]  # left, top, width, height

_REGION = 250_000  # m around the dam, in the location inset
# A coordinate of the grid, except a northing so near a corner that it would run into an easting.
_CLEAR_OF_CORNERS = (
    "if(@grid_axis = 'y' and abs(@grid_number - y(@map_extent_center)) > 0.47 * @map_extent_height, "
    "'', to_int(round(@grid_number)))"
)


def literal(text: str) -> str:
    """Text that a label shows as it is, with no [% expression %] or $CURRENT_DATE in it carried out."""
    return re.sub(r"\[(?=%)|\$(?=CURRENT_DATE)", lambda sign: f"[% '{sign[0]}' %]", text)


class Sheet:
    """One set's layout. The engine has worded and measured it; QGIS adds the maps, the legend and the pictures."""

    def __init__(self, project: Any, plan: dict[str, Any], view: str) -> None:
        self.page, self.view, self.logo = plan["page"], plan["views"][view], plan["logo"]
        self.unit, self.is_atlas, self.places = self.page["unit"], view != "overview", self.view["places"]
        self.layout = core.QgsPrintLayout(project)
        self.layout.initializeDefaults()
        self.layout.setName(self.view["name"])
        self.layout.pageCollection().page(0).setPageSize(core.QgsLayoutSize(*self.page["size"]))

    def compose(self, layers: list[Any], keyed: list[Any], index: list[Any], location: list[Any]) -> Any:
        """``keyed`` are the legend's layers. The index begins with the sheets, and the location with the site."""
        main = self._map("map", self.page["frame"], layers, core.QgsRectangle(*self.view["bounds"]))
        self.layout.setReferenceMap(main)
        self._grid(main)
        if self.is_atlas:
            self._follow(main, index[0])
        for box in self.view["shades"]:
            self._box(box, color="#e9edf2", outline_style="no")
        for box in self.view["borders"]:
            self._box(box, style="no", outline_width=0.25 * self.unit)
        for words in self.view["words"]:
            self._words(words)
        self._legend(main, keyed, self.places["legend"])
        self._scale_bar(main, self.places["scale bar"])
        north = base64.b64encode((FOLDER / "north.svg").read_bytes()).decode()
        self._picture("north", north, compat.SVG).setLinkedMap(main)
        if self.logo:
            self._picture("logo", self.logo["base64"], compat.PICTURE if self.logo["raster"] else compat.SVG)
        self._inset("index", index, index[0].extent())
        region = self._inset("location", location, location[0].extent().buffered(_REGION))
        region.setBackgroundColor(QColor("#d3e7e5" if len(location) > 1 else "white"))
        return self.layout

    def _follow(self, main: Any, sheets: Any) -> None:
        """Each feature is a sheet's frame, and so sets its scale too."""
        atlas = self.layout.atlas()
        atlas.setCoverageLayer(sheets)
        atlas.setPageNameExpression('"name"')
        atlas.setEnabled(True)
        main.setAtlasDriven(True)
        main.setAtlasScalingMode(compat.ATLAS_FITTED_SCALE)
        main.setAtlasMargin(0)
        interval = core.QgsProperty.fromExpression(f"coalesce(attribute(@atlas_feature, 'grid'), {self.view['grid']})")
        for key in compat.GRID_INTERVALS:
            main.grid().dataDefinedProperties().setProperty(key, interval)

    def _inset(self, name: str, layers: list[Any], extent: Any) -> Any:
        box = self.places[name]
        return self._map(name, box, layers, _fitted(extent, box[2] / box[3]))

    def _map(self, name: str, box: Box, layers: list[Any], extent: Any) -> Any:
        item = self._add(core.QgsLayoutItemMap(self.layout), name, box)
        item.setCrs(self.layout.project().crs())
        item.setLayers(layers)
        item.setKeepLayerSet(True)
        item.zoomToExtent(extent)
        item.setMapFlags(compat.NO_MAP_FLAGS)  # no label is cut by the frame
        item.setFrameEnabled(True)
        return item

    def _grid(self, main: Any) -> None:
        grid = main.grid()
        grid.setEnabled(True)
        grid.setIntervalX(self.view["grid"])
        grid.setIntervalY(self.view["grid"])
        grid.setStyle(compat.GRID_CROSSES)
        grid.setCrossLength(2 * self.unit)
        grid.setGridLineWidth(0.15 * self.unit)
        grid.setAnnotationEnabled(True)
        grid.setAnnotationFormat(compat.GRID_CUSTOM)
        grid.setAnnotationExpression(_CLEAR_OF_CORNERS)
        grid.setAnnotationTextFormat(compat.text_format(6.5 * self.unit))
        for side in compat.GRID_FLANKS:
            grid.setAnnotationDirection(compat.GRID_VERTICAL, side)
        main.updateBoundingRect()

    def _legend(self, main: Any, layers: list[Any], box: Box) -> None:
        """Its text shrinks until it fits."""
        legend = self._add(core.QgsLayoutItemLegend(self.layout), "legend", box)
        legend.setLinkedMap(main)
        legend.setAutoUpdateModel(False)
        legend.setResizeToContents(False)
        legend.setBackgroundEnabled(False)
        legend.setBoxSpace(0)
        root = legend.model().rootGroup()
        root.removeAllChildren()
        for layer in layers:
            node = root.addLayer(layer)
            if isinstance(layer.renderer(), core.QgsRuleBasedRenderer):  # its one rule has no name of its own
                core.QgsMapLayerLegendUtils.setLegendNodeUserLabel(node, 0, layer.name())
            classed = isinstance(layer.renderer(), core.QgsCategorizedSymbolRenderer)
            core.QgsLegendRenderer.setNodeLegendStyle(node, compat.LEGEND_SUBGROUP if classed else compat.LEGEND_HIDDEN)
            legend.model().refreshLayerLegend(node)
        for percent in range(120, 40, -4):
            unit = self.unit * percent / 100
            compat.set_font(legend.rstyle(compat.LEGEND_SUBGROUP), 8 * unit, bold=True)
            compat.set_font(legend.rstyle(compat.LEGEND_LABEL), 7.5 * unit)
            legend.setStyleMargin(compat.LEGEND_SYMBOL, compat.LEGEND_TOP, 0.9 * unit)
            legend.setStyleMargin(compat.LEGEND_SUBGROUP, compat.LEGEND_TOP, 1.5 * unit)
            legend.setSymbolWidth(8 * unit)
            legend.setSymbolHeight(3.2 * unit)
            size = core.QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize()
            if size.width() <= box[2] * self.unit and size.height() <= box[3] * self.unit:
                break

    def _scale_bar(self, main: Any, box: Box) -> None:
        bar, metres = core.QgsLayoutItemScaleBar(self.layout), self.view["bar"]
        bar.setLinkedMap(main)
        bar.setUnits(compat.KILOMETRES if metres >= 1000 else compat.METRES)
        bar.setUnitLabel("km" if metres >= 1000 else "m")
        bar.setUnitsPerSegment(metres / 1000 if metres >= 1000 else metres)
        bar.setNumberOfSegments(2)
        bar.setNumberOfSegmentsLeft(0)
        bar.setHeight(2 * self.unit)
        bar.setLabelBarSpace(self.unit)
        bar.setTextFormat(compat.text_format(7 * self.unit))
        whole = core.QgsBasicNumericFormat()
        whole.setShowThousandsSeparator(False)  # which would follow the computer's language
        bar.setNumericFormat(whole)
        self._add(bar, "scale bar", box)

    def _picture(self, name: str, encoded: str, kind: Any) -> Any:
        picture = self._add(core.QgsLayoutItemPicture(self.layout), name, self.places[name])
        picture.setPicturePath(f"base64:{encoded}", kind)
        picture.setPictureAnchor(compat.CENTRED)
        return picture

    def _words(self, words: dict[str, Any]) -> None:
        """Text that changes from sheet to sheet is a field of the sheets' layer."""
        label = self._add(core.QgsLayoutItemLabel(self.layout), words["name"], words["box"])
        label.setMargin(0)
        label.setText(f'[% "{words["field"]}" %]' if words["field"] else literal(words["texts"]))
        label.setHAlign(Qt.AlignmentFlag.AlignLeft if words["align"] == "left" else Qt.AlignmentFlag.AlignHCenter)
        compat.set_font(label, words["size"] * self.unit, words["bold"])

    def _box(self, box: Box, **look: object) -> None:
        self._add(core.QgsLayoutItemShape(self.layout), "border", box).setSymbol(fill(**look))

    def _add(self, item: Any, name: str, box: Box) -> Any:
        self.layout.addLayoutItem(item)
        item.setId(name)
        item.attemptSetSceneRect(QRectF(*(length * self.unit for length in box)))
        return item


def _fitted(extent: Any, aspect: float) -> Any:
    """A rectangle of that aspect around the extent, with a border."""
    half, centre = 0.54 * max(extent.width(), aspect * extent.height()), extent.center()
    return core.QgsRectangle(
        centre.x() - half, centre.y() - half / aspect, centre.x() + half, centre.y() + half / aspect
    )
