"""What a layer's stored style cannot say: the sheet to which a feature belongs, its lettering, and the insets' look."""

from __future__ import annotations

from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QSizeF
from qgis.PyQt.QtGui import QColor

from ..plugin import compat

_ON_THIS_SHEET = "\"sheet\" = coalesce(attribute(@atlas_feature, 'sheet'), 1)"


def keep_to_sheet(layer: Any) -> None:
    """Draw each feature only on the sheet that its field names."""
    root = core.QgsRuleBasedRenderer.Rule(None)
    root.appendChild(core.QgsRuleBasedRenderer.Rule(layer.renderer().symbol().clone(), filterExp=_ON_THIS_SHEET))
    layer.setRenderer(core.QgsRuleBasedRenderer(root))


def style_labels(layer: Any, letterings: dict[str, dict[str, Any]], unit: float) -> None:
    """The engine has placed them: each is centred on its point."""
    layer.setRenderer(core.QgsNullSymbolRenderer())
    root = core.QgsRuleBasedLabeling.Rule(None)
    for kind, lettering in letterings.items():
        labels = _labels("text", _lettering(lettering, unit))
        labels.multilineAlign = compat.LINES_CENTRED
        for key, expression in (
            (compat.LABEL_X, "$x"),
            (compat.LABEL_Y, "$y"),
            (compat.LABEL_ACROSS, "'Center'"),
            (compat.LABEL_UP, "'Half'"),
            (compat.LABEL_ANGLE, '"angle"'),
            (compat.LABEL_ALWAYS, "true"),
        ):
            labels.dataDefinedProperties().setProperty(key, core.QgsProperty.fromExpression(expression))
        rule = f"\"kind\" = '{kind}' and {_ON_THIS_SHEET}"
        root.appendChild(core.QgsRuleBasedLabeling.Rule(labels, filterExp=rule, description=kind))
    layer.setLabeling(core.QgsRuleBasedLabeling(root))
    layer.setLabelsEnabled(True)


def show_through(layers: list[Any], base_map: Any) -> None:
    """Pale the base map and let it be read under the water. A vector layer's own opacity is lost in a PDF."""
    base_map.renderer().setOpacity(0.55)
    for layer in layers:
        for symbol in layer.renderer().symbols(core.QgsRenderContext()):
            symbol.setOpacity(0.6)


def style_sheets(layer: Any, unit: float) -> None:
    """Numbered frames, with the current one of its own set shaded."""
    root = core.QgsRuleBasedRenderer.Rule(None)
    current = fill(color="198,40,40,70", outline_color="#c62828", outline_width=0.4 * unit)
    root.appendChild(core.QgsRuleBasedRenderer.Rule(fill(style="no", outline_color="#555555", outline_width=0.15)))
    root.appendChild(core.QgsRuleBasedRenderer.Rule(current, filterExp="$id = @atlas_featureid"))
    layer.setRenderer(core.QgsRuleBasedRenderer(root))
    _label(layer, _labels("sheet", _lettering({"size": 6, "bold": True}, unit)))


def style_regions(layer: Any, unit: float) -> None:
    """The states and provinces of the world map that comes with QGIS."""
    layer.setRenderer(core.QgsSingleSymbolRenderer(fill(color="#f4f1ea", outline_color="#999999", outline_width=0.12)))
    _label(layer, _labels("name", _lettering({"size": 4.5, "colour": "#555555"}, unit)))


def style_relief(layer: Any) -> None:
    layer.setRenderer(core.QgsSingleBandGrayRenderer(layer.dataProvider(), 1))
    layer.resampleFilter().setZoomedInResampler(core.QgsCubicRasterResampler())


def fill(**properties: object) -> Any:
    return core.QgsFillSymbol.createSimple({name: str(value) for name, value in properties.items()})


def _lettering(lettering: dict[str, Any], unit: float) -> Any:
    colour = QColor(lettering.get("colour", "black"))
    style = compat.text_format(lettering["size"] * unit, lettering.get("bold", False))
    face = style.font()
    face.setItalic(lettering.get("italic", False))
    style.setFont(face)
    style.setColor(colour)
    if lettering.get("boxed"):
        box = core.QgsTextBackgroundSettings()
        box.setEnabled(True)
        box.setSize(QSizeF(0.8 * unit, 0.4 * unit))
        box.setFillColor(QColor("white"))
        box.setStrokeColor(colour)
        box.setStrokeWidth(0.2 * unit)
        style.setBackground(box)
    else:
        style.buffer().setEnabled(True)
        style.buffer().setSize(0.08 * lettering["size"] * unit)
    return style


def _labels(field: str, style: Any) -> Any:
    labels = core.QgsPalLayerSettings()
    labels.fieldName = field
    labels.setFormat(style)
    labels.obstacleSettings().setIsObstacle(False)
    return labels


def _label(layer: Any, labels: Any) -> None:
    labels.placement = compat.LABEL_LEVEL
    layer.setLabeling(core.QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)
