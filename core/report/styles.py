"""QML styles in the dialect of QGIS 3.22, which later versions also read."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from .palettes import Ramp
from .symbology import WHITE, Symbol

Classes = Mapping[Any, tuple[str, str]]  # value: colour, label


def ramp_style(ramp: Ramp, opacity: float = 0.85) -> str:
    """A raster in classes."""
    limits = [*map(str, ramp.limits), "inf"]
    return _pseudocolour("DISCRETE", list(zip(limits, ramp.colours, ramp.labels())), 0, ramp.limits[-1], opacity)


def gradient_style(low: float, high: float, colours: Sequence[str], opacity: float = 0.85) -> str:
    """A raster in smoothly varying colours."""
    values = [low + (high - low) * index / (len(colours) - 1) for index in range(len(colours))]
    items = [(f"{value:.6g}", colour, f"{value:.0f}") for value, colour in zip(values, colours)]
    return _pseudocolour("INTERPOLATED", items, low, high, opacity)


def palette_style(classes: Classes, opacity: float = 0.85) -> str:
    """A raster of class numbers."""
    entries = "".join(
        _tag("paletteEntry", value=value, color=colour, label=label, alpha=255)
        for value, (colour, label) in classes.items()
    )
    return _raster(_tag("rasterrenderer", _tag("colorPalette", entries), type="paletted", band=1, opacity=opacity))


def hillshade_style() -> str:
    renderer = _tag("rasterrenderer", type="hillshade", band=1, azimuth=315, angle=45, zfactor=1, opacity=1)
    lighter = _tag("brightnesscontrast", brightness=45, contrast=-20, gamma=1)
    return _raster(renderer + lighter + _tag("rasterresampler", zoomedInResampler="bilinear", maxOversampling=2))


def line_symbol(colour: str, width: float = 0.4, dashed: bool = False) -> str:
    style = "dash" if dashed else "solid"
    return _symbol("line", "SimpleLine", line_color=_rgba(colour), line_width=width, line_style=style)


def fill_symbol(colour: str, opacity: float = 0.6, edge: str | None = None, width: float = 0.3) -> str:
    return _symbol(
        "fill", "SimpleFill", color=_rgba(colour, opacity), outline_color=_rgba(edge or colour), outline_width=width
    )


def marker_symbol(colour: str, size: float = 2.6, shape: str = "circle") -> str:
    return _symbol("marker", "SimpleMarker", color=_rgba(colour), outline_color=_rgba("#222222"), size=size, name=shape)


def plan_symbol(symbol: Symbol, unit: float = 1.0) -> str:
    """One of the plan's symbols, with ``unit`` mm for each of its own."""
    colour, width = _rgba(symbol.colour), symbol.width * unit
    fill = _rgba(symbol.fill or WHITE, symbol.opacity if symbol.fill else 0)
    edge = {"outline_color": colour, "outline_width": width, "outline_style": symbol.stroke if width else "no"}
    if symbol.kind == "marker":
        return _symbol("marker", "SimpleMarker", color=fill, name=symbol.shape, size=symbol.size * unit, **edge)
    if symbol.kind == "fill":
        layers = [_layer("SimpleFill", color=fill, style="solid" if symbol.fill else "no", joinstyle="round", **edge)]
        strokes = _named(_symbol("line", "SimpleLine", line_color=colour, line_width=0.18 * unit), "@hatch")
        layers += [_layer("LinePatternFill", strokes, angle=angle, distance=2.2 * unit) for angle in symbol.hatch]
        return _stack("fill", layers)
    ends = {"capstyle": "round" if symbol.stroke == "solid" else "flat", "joinstyle": "round"}
    layers = [_layer("SimpleLine", "", 1, line_color=colour, line_width=width, line_style=symbol.stroke, **ends)]
    if symbol.casing:
        layers.insert(0, _layer("SimpleLine", line_color=_rgba(symbol.casing), line_width=width + 0.35 * unit, **ends))
    if symbol.arrows:
        size = {"symbol_width": 2.3 * unit, "symbol_height": 3.4 * unit}  # slender, so that it points only one way
        head = _symbol(
            "marker", "EllipseMarker", symbol_name="triangle", angle=90, color=colour, outline_style="no", **size
        )
        spacing = {"interval": 18 * unit, "offset_along_line": 4 * unit}
        layers.append(_layer("MarkerLine", _named(head, "@arrow"), 2, placement="interval", rotate=1, **spacing))
    return _stack("line", layers)


def single_style(symbol: str) -> str:
    """A vector layer drawn with one symbol."""
    return _document(_tag("renderer-v2", _tag("symbols", _named(symbol, 0)), type="singleSymbol", symbollevels=1))


def category_style(field: str, categories: Mapping[Any, tuple[str, str]]) -> str:
    """A vector layer with a (symbol, label) for each value of a field."""
    rows = "".join(
        _tag("category", value=value, label=label, symbol=index, render="true")
        for index, (value, (_, label)) in enumerate(categories.items())
    )
    symbols = "".join(_named(symbol, index) for index, (symbol, _) in enumerate(categories.values()))
    content = _tag("categories", rows) + _tag("symbols", symbols)
    return _document(_tag("renderer-v2", content, type="categorizedSymbol", attr=field))


def _pseudocolour(kind: str, items: list[tuple[str, str, str]], low: float, high: float, opacity: float) -> str:
    rows = "".join(_tag("item", value=value, color=colour, label=label, alpha=255) for value, colour, label in items)
    shader = _tag(
        "rastershader", _tag("colorrampshader", rows, colorRampType=kind, minimumValue=low, maximumValue=high)
    )
    return _raster(
        _tag(
            "rasterrenderer",
            shader,
            type="singlebandpseudocolor",
            band=1,
            opacity=opacity,
            classificationMin=low,
            classificationMax=high,
        )
    )


def _raster(content: str) -> str:
    return _document(_tag("pipe", content))


def _document(content: str) -> str:
    return "<!DOCTYPE qgis>\n" + _tag("qgis", content, version="3.22.0", styleCategories="Symbology") + "\n"


def _symbol(kind: str, layer_class: str, /, **properties: object) -> str:
    return _stack(kind, [_layer(layer_class, **properties)])


def _stack(kind: str, layers: Sequence[str]) -> str:
    return _tag("symbol", "".join(layers), type=kind, alpha=1, clip_to_extent=1)


def _layer(layer_class: str, inner: str = "", level: int = 0, /, **properties: object) -> str:
    """``inner`` is the symbol that it repeats. All features' layers of one ``level`` are drawn together."""
    options = "".join(_tag("Option", type="QString", name=name, value=value) for name, value in properties.items())
    content = _tag("Option", options, type="Map") + inner
    return _tag("layer", content, **{"class": layer_class, "enabled": 1, "pass": level})


def _named(symbol: str, name: int | str) -> str:
    return symbol.replace("<symbol", f'<symbol name="{name}"', 1)


def _rgba(colour: str, opacity: float = 1.0) -> str:
    return ",".join(map(str, [*bytes.fromhex(colour[1:]), round(255 * opacity)]))


def _tag(tag: str, content: str = "", /, **attributes: object) -> str:
    pairs = "".join(f' {name}="{escape(str(value))}"' for name, value in attributes.items())
    return f"<{tag}{pairs}>{content}</{tag}>"
