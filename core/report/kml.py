"""KML for Google Earth, in which a user's text is only text."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import shapely
from matplotlib.figure import Figure

from .maps import legend_entry
from .symbology import Symbol

_LEGEND = (
    "<ScreenOverlay><name>{name}</name><Icon><href>legend.png</href></Icon>"
    '<overlayXY x="0" y="0" xunits="fraction" yunits="fraction"/>'
    '<screenXY x="10" y="40" xunits="pixels" yunits="pixels"/></ScreenOverlay>\n'
)
_PIXELS = 4.0  # for a millimetre of a symbol's stroke


@dataclass(frozen=True)
class Placemark:
    name: str
    geometry: shapely.Geometry  # in longitude and latitude
    symbol: Symbol
    facts: Mapping[str, str]  # for its pop-up


def render_kml(
    title: str, notes: Sequence[str], folders: Mapping[str, Sequence[Placemark]], legend: str
) -> tuple[str, dict[str, bytes]]:
    """The document, and the pictures that it names: a legend, and an icon for each marker."""
    symbols = list(dict.fromkeys(mark.symbol for marks in folders.values() for mark in marks))
    description = "".join(f"<p>{escape(note)}</p>" for note in notes)  # Google Earth reads a description as HTML
    content = "".join(
        f"<Folder><name>{_text(name)}</name>"
        f"{''.join(_placemark(mark, symbols.index(mark.symbol)) for mark in marks)}</Folder>\n"
        for name, marks in folders.items()
    )
    pictures = {f"icon{number}.png": _icon(symbol) for number, symbol in enumerate(symbols) if symbol.kind == "marker"}
    document = (
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
        f"<name>{_text(title)}</name><description>{_text(description)}</description>\n"
        f"{''.join(map(_style, range(len(symbols)), symbols))}{_LEGEND.format(name=_text(legend))}{content}"
        "</Document></kml>\n"
    )
    return document, {**pictures, "legend.png": _legend(symbols)}


def _style(number: int, symbol: Symbol) -> str:
    """KML has no hatching, so a hatched area is tinted."""
    if symbol.kind == "marker":
        icon = f"<scale>{max(symbol.size / 4, 0.5):.2f}</scale><Icon><href>icon{number}.png</href></Icon>"
        return f'<Style id="s{number}"><IconStyle>{icon}</IconStyle></Style>\n'
    fill = _colour(symbol.fill, symbol.opacity) if symbol.fill else _colour(symbol.colour, 0.4 * bool(symbol.hatch))
    return (
        f'<Style id="s{number}"><LineStyle><color>{_colour(symbol.colour, 1)}</color>'
        f"<width>{max(_PIXELS * symbol.width, 1.5):g}</width></LineStyle><PolyStyle><color>{fill}</color>"
        f"<fill>{bool(symbol.fill or symbol.hatch):d}</fill><outline>{symbol.width > 0:d}</outline>"
        "</PolyStyle></Style>\n"
    )


def _colour(colour: str, opacity: float) -> str:
    return f"{round(255 * opacity):02x}{colour[5:7]}{colour[3:5]}{colour[1:3]}"  # alpha, blue, green, red


def _placemark(mark: Placemark, style: int) -> str:
    rows = "".join(
        f"<tr><td>{escape(item)}</td><td><b>{escape(text)}</b></td></tr>" for item, text in mark.facts.items()
    )
    description = f"<description>{_text(f'<table>{rows}</table>')}</description>" if rows else ""
    parts = [_geometry(part) for part in shapely.get_parts(mark.geometry)]
    shape = parts[0] if len(parts) == 1 else f"<MultiGeometry>{''.join(parts)}</MultiGeometry>"
    return f"<Placemark><name>{_text(mark.name)}</name>{description}<styleUrl>#s{style}</styleUrl>{shape}</Placemark>\n"


def _icon(symbol: Symbol) -> bytes:
    figure, marker = Figure(figsize=(symbol.size / 20,) * 2, dpi=64 * 20 / symbol.size), legend_entry(symbol)
    marker.set(data=([0.5], [0.5]), transform=figure.transFigure)
    figure.add_artist(marker)
    return _png(figure, transparent=True)


def _legend(symbols: Sequence[Symbol]) -> bytes:
    figure, entries = Figure(dpi=100), [legend_entry(symbol) for symbol in symbols]
    for entry, symbol in zip(entries, symbols):
        if symbol.hatch and not symbol.fill:
            entry.set(hatch=None, facecolor=symbol.colour, alpha=0.4)
    for text in figure.legend(handles=entries, fontsize=8, frameon=False).get_texts():
        text.set_parse_math(False)
    return _png(figure, bbox_inches="tight")


def _png(figure: Figure, **options: Any) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format="png", metadata={"Software": None}, **options)
    return content.getvalue()


def _geometry(part: shapely.Geometry) -> str:
    if isinstance(part, shapely.Polygon):
        rings = [("outer", part.exterior), *(("inner", ring) for ring in part.interiors)]
        boundaries = "".join(
            f"<{side}BoundaryIs><LinearRing>{_coordinates(ring)}</LinearRing></{side}BoundaryIs>"
            for side, ring in rings
        )
        return f"<Polygon>{boundaries}</Polygon>"
    if isinstance(part, shapely.Point):
        return f"<Point>{_coordinates(part)}</Point>"
    return f"<LineString><tessellate>1</tessellate>{_coordinates(part)}</LineString>"


def _coordinates(part: shapely.Geometry) -> str:
    return f"<coordinates>{' '.join(f'{x:.7f},{y:.7f}' for x, y in shapely.get_coordinates(part))}</coordinates>"


def _text(text: str) -> str:
    return escape(re.sub(r"[\x00-\x1f]", " ", text))
