"""Colours, legends and layer styles of the emergency plan. Each set of colours also reads in grey."""

from collections.abc import Iterable, Mapping

import numpy as np

from ..arrays import Array
from ..consequences.hazard import HAZARD_NAMES
from ..messages import N_, tr
from . import palettes, styles
from .readable import STATUS_LABELS
from .symbology import SYMBOLS

HAZARD_COLOURS = ("#fdf6c8", "#fbdc82", "#f7ab4d", "#e66a2c", "#b02a28", "#5c0b28")
_HAZARD_MEANINGS = (
    N_("broadly safe"),
    N_("unsafe for small vehicles"),
    N_("unsafe for vehicles, children and the elderly"),
    N_("unsafe for everyone"),
    N_("buildings are damaged"),
    N_("any building may fail"),
)
ZONE_LABELS = {zone: SYMBOLS[zone.lower()].label for zone in ("ZAS", "ZSS")}
ISOLINES = {
    "depth": (palettes.DEPTH, N_("Depth")),
    "velocity": (palettes.VELOCITY, N_("Velocity")),
    "unit_discharge": (palettes.DEPTH_VELOCITY, N_("Unit discharge")),
    "arrival": (palettes.ARRIVAL, N_("Arrival time")),
}
_ISOLINE_COLOURS = (palettes.FLOOD_EDGE, "#e8682c", "#2e7d32", "#4d0a3f")
WALK = palettes.Ramp((120, 300, 600, 900, 1800), palettes.VELOCITY.colours, N_("min"), per_unit=60)
MARGIN = palettes.Ramp(
    (0, 300, 900, 1800), ("#8e1420", "#e0672f", "#f5b35c", "#fde48c", "#d9f2ff"), N_("min"), per_unit=60
)
MEETING_POINTS = ("given_points", "proposed_points", "island_points", "rejected_points")
ROUTES = ("routes", "open_routes", "advance_routes", "open_advance_routes")
_STATUS_COLOURS = {"in_time": "#ffffff", "too_late": palettes.ALERT, "no_route": "#111111", "too_far": "#ff9100"}
# What ``point_symbols`` and ``route_symbols`` choose, as QGIS expressions.
_POINT_SYMBOL = """if("source" != 'rejected' and "island", 'island', "source") || '_points'"""
_ROUTE_SYMBOL = """if("off_street", 'open_', '') || '{layer}'"""


def hazard_labels() -> list[str]:
    return [f"{name}: {tr(meaning)}" for name, meaning in zip(HAZARD_NAMES, _HAZARD_MEANINGS)]


def hazard_style() -> str:
    return styles.palette_style(dict(enumerate(zip(HAZARD_COLOURS, hazard_labels()), start=1)))


def zones_style() -> str:
    return styles.category_style("zone", dict(zip(ZONE_LABELS, _categories(("zas", "zss")).values())))


def isolines_style() -> str:
    categories: styles.Classes = {
        quantity: (styles.line_symbol(colour, 0.25), tr(label))
        for (quantity, (_, label)), colour in zip(ISOLINES.items(), _ISOLINE_COLOURS)
    }
    return styles.category_style("quantity", categories)


def hazard_layer_style(dimension: int, large: bool = False) -> str:
    """Points, lines or polygons in the colour of their hazard class."""
    symbols = [
        (
            styles.marker_symbol(colour, 3.6, "square") if large else styles.marker_symbol(colour, 1.4),
            styles.line_symbol(colour, 0.8),
            styles.fill_symbol(colour, 1.0, "#222222", 0.1),
        )[dimension]
        for colour in HAZARD_COLOURS
    ]
    return styles.category_style("hazard", dict(zip(HAZARD_NAMES, zip(symbols, hazard_labels()))))


def symbol_style(name: str, unit: float = 1.0) -> str:
    return styles.single_style(styles.plan_symbol(SYMBOLS[name], unit))


def point_symbols(points: Mapping[str, Array]) -> dict[str, Array]:
    """Which meeting points each symbol draws."""
    source = points["source"]
    island = points["island"] & (source != "rejected")
    return {"island_points": island} | {
        f"{name}_points": (source == name) & ~island for name in ("given", "proposed", "rejected")
    }


def join_routes(layers: Mapping[str, tuple[Array, Mapping[str, Array]]]) -> tuple[Array, dict[str, Array]]:
    """Return the lines of ``routes`` and ``advance_routes`` as one layer, with the flag ``advance``.

    At least one of the two must be in ``layers``. A column that one lacks is filled with NaN or False.
    """
    parts = [(name, *layers[name]) for name in ("routes", "advance_routes") if name in layers]
    blanks = {"crowded": False} | {column: np.nan for _, _, table in parts for column in table if column != "crowded"}
    columns = {
        column: np.concatenate([table.get(column, np.full(lines.size, blank)) for _, lines, table in parts])
        for column, blank in blanks.items()
    }
    columns["advance"] = np.concatenate([np.full(lines.size, name != "routes") for name, lines, _ in parts])
    return np.concatenate([lines for _, lines, _ in parts]), columns


def route_symbols(routes: Mapping[str, Array]) -> dict[str, Array]:
    """Which stretches of ``join_routes`` each symbol draws. That of a crowd lies under the others."""
    kind = 2 * routes["advance"] + routes["off_street"]
    return {name: kind == index for index, name in enumerate(ROUTES)} | {"crowded_routes": routes["crowded"]}


def escape_style(layer: str) -> str:
    """The style of a layer of ``evacuation.gpkg``."""
    if layer in ROUTES:
        return styles.category_style(_ROUTE_SYMBOL.format(layer=layer), _categories((layer, f"open_{layer}")))
    if layer == "meeting_points":
        return styles.category_style(_POINT_SYMBOL, _categories(MEETING_POINTS))
    if layer in ("trapped", "islands", "unsafe_islands"):
        return symbol_style(layer)
    categories = {
        name: (styles.marker_symbol(colour, 1.2 if name == "in_time" else 2), tr(STATUS_LABELS[name]))
        for name, colour in _STATUS_COLOURS.items()
    }
    return styles.category_style("status", categories)


def _categories(names: Iterable[str]) -> styles.Classes:
    return {name: (styles.plan_symbol(SYMBOLS[name]), tr(SYMBOLS[name].label)) for name in names}
