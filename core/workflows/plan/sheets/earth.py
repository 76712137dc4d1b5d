"""The plan for Google Earth, whose own pictures show the roads and buildings."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import shapely

from ....io.crs import WGS84
from ....io.kmz import write_kmz
from ....io.vectors import reproject
from ....messages import tr
from ....report.kml import Placemark, render_kml
from ....report.symbology import SYMBOLS
from .layers import Layer, Layers

_IN_ITS_PICTURES = ("roads", "streets", "buildings", "building_points", "house_points", "sea", "flood")


def write_earth(path: Path, title: str, notes: Sequence[str], layers: Layers, crs: str) -> None:
    names = [name for name in (*SYMBOLS, "classes") if name in layers and name not in _IN_ITS_PICTURES]
    folders = {layers[name].label: _placemarks(layers[name], crs) for name in names if layers[name].geometry.size}
    write_kmz(path, *render_kml(title, notes, folders, tr("Legend")))


def _placemarks(layer: Layer, crs: str) -> list[Placemark]:
    count = layer.geometry.size
    if layer.classes:
        symbols = [replace(symbol, label=f"{layer.label}: {symbol.label}") for symbol in layer.classes]
    else:
        symbols = [replace(SYMBOLS[layer.name], label=layer.label)] * count
    nameless = "" if layer.name.endswith("_homes") else layer.label  # Google Earth prints a point's name beside it
    facts = [{item: text for item, text in row.items() if text not in ("", "–")} for row in layer.rows()]
    marks = zip(layer.names or [nameless] * count, reproject(layer.geometry, crs, WGS84), symbols, facts)
    return [Placemark(*mark) for mark in marks if not shapely.is_empty(mark[1])]
