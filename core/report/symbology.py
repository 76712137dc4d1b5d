"""The plan's one set of symbols, for QGIS, the printed sheets, the reports and Google Earth.

Each differs from the others in shape or stroke too, for printing in grey.
"""

from dataclasses import dataclass
from typing import Literal

from ..messages import N_
from . import palettes

SAFE, INK, WHITE = "#0b7a34", "#1a1a1a", "#ffffff"
_ISLAND, _SIREN, _ADVANCE = "#8e24aa", "#283593", "#1a1a8c"


@dataclass(frozen=True)
class Symbol:
    """Lengths are in mm on A3."""

    kind: Literal["marker", "line", "fill"]
    label: str
    colour: str  # of the stroke
    width: float = 0.3  # none at 0
    stroke: Literal["solid", "dash", "dot", "dash dot"] = "solid"
    fill: str | None = None
    opacity: float = 1.0  # of the fill
    shape: Literal["circle", "square", "triangle", "diamond", "cross2"] = "circle"
    size: float = 0.0
    casing: str | None = None  # its colour
    arrows: bool = False
    hatch: tuple[int, ...] = ()  # angles


# In the order of drawing, the top one first.
SYMBOLS = {
    "leaders": Symbol("line", N_("Leader lines"), INK, 0.18, casing=WHITE),
    "dam": Symbol("marker", N_("Dam"), WHITE, fill=INK, shape="triangle", size=5.5),
    "map_end": Symbol("marker", N_("End of the map: the flood goes on"), "#8a3b00", 0.6, fill="#ffd9b3", size=4.0),
    "given_points": Symbol("marker", N_("Meeting point"), WHITE, 0.4, fill=SAFE, shape="square", size=4.2),
    "proposed_points": Symbol("marker", N_("Meeting point, proposed"), SAFE, 0.9, fill=WHITE, shape="square", size=3.4),
    "island_points": Symbol("marker", N_("Meeting point on an island"), _ISLAND, 0.9, fill=WHITE, size=4.0),
    "rejected_points": Symbol("marker", N_("Meeting point not to be used"), "#b71c1c", 0.9, shape="cross2", size=3.4),
    "existing_sirens": Symbol("marker", N_("Siren"), WHITE, 0.4, fill=_SIREN, shape="triangle", size=4.6),
    "proposed_sirens": Symbol("marker", N_("Siren, proposed"), _SIREN, 0.8, fill=WHITE, shape="triangle", size=3.8),
    "silent_homes": Symbol("marker", N_("Place that hears no siren"), WHITE, 0.2, fill=INK, size=1.8),
    "facilities": Symbol("marker", N_("Flooded critical facility"), INK, fill="#ffd600", shape="diamond", size=3.4),
    "trapped_homes": Symbol("marker", N_("Home not left in time"), WHITE, 0.2, fill="#b71c1c", size=1.8),
    "distant_homes": Symbol(
        "marker", N_("Home that needs transport"), INK, 0.2, fill="#ff9100", shape="triangle", size=2.4
    ),
    "routes": Symbol("line", N_("Escape route"), SAFE, 0.6, casing=WHITE, arrows=True),
    "open_routes": Symbol("line", N_("Escape route off the streets"), SAFE, 0.6, "dash", casing=WHITE, arrows=True),
    "advance_routes": Symbol("line", N_("Route for evacuation in advance"), _ADVANCE, 0.6, casing=WHITE, arrows=True),
    "open_advance_routes": Symbol(
        "line", N_("Route in advance, off the streets"), _ADVANCE, 0.6, "dash", casing=WHITE, arrows=True
    ),
    "crowded_routes": Symbol("line", N_("Stretch too narrow for its crowd"), "#ff9100", 2.8),
    "zas_limit": Symbol("line", N_("End of the ZAS"), INK, 1.0, "dot", casing=WHITE),
    "sections": Symbol("line", N_("Cross-section"), palettes.SECTION, 0.4, casing=WHITE),
    "zas": Symbol("fill", N_("Self-rescue zone (ZAS)"), palettes.ALERT, 0.45),
    "zss": Symbol("fill", N_("Secondary zone (ZSS)"), "#c77700", 0.25),
    "inundation": Symbol("fill", N_("Inundation area"), palettes.FLOOD_EDGE, 0.3),
    "extent": Symbol("fill", N_("95 % extent of the ensemble"), "#6a1b9a", 0.45, "dot"),
    "second": Symbol("fill", N_("Second scenario"), "#00695c", 0.4, "dash"),
    "trapped": Symbol("fill", N_("Cannot be left in time"), "#7f1d1d", 0.0, hatch=(45,)),
    "islands": Symbol("fill", N_("Islands that need rescue"), _ISLAND, 0.4),
    "unsafe_islands": Symbol(
        "fill", N_("Island that is not safe"), "#8a3b00", 0.0, fill="#5aa9e6", opacity=0.45, hatch=(0,)
    ),
    "silent": Symbol("fill", N_("Ground that hears no siren"), _SIREN, 0.0, hatch=(135,)),
    "increment": Symbol("fill", N_("Incremental area"), "#ad1457", 0.0, hatch=(135,)),
    "districts": Symbol("line", N_("Municipal or district limit"), "#5d4a66", 0.35, "dash dot"),
    "buildings": Symbol("fill", N_("Building"), INK, 0.05, fill="#444444"),
    "building_points": Symbol("marker", N_("Building"), INK, 0.0, fill="#444444", shape="square", size=0.7),
    "house_points": Symbol("marker", N_("Building"), WHITE, 0.1, fill="#333333", shape="square", size=1.4),
    "roads": Symbol("line", N_("Road"), "#5f5f5f", 0.12),
    "streets": Symbol("line", N_("Road"), WHITE, 0.55, casing="#8c8c8c"),
    "river": Symbol("line", N_("River"), palettes.RIVER, 0.5),
    "unmapped": Symbol(
        "fill", N_("Not mapped: the flood goes on"), "#8a3b00", 0.3, "dash", "#ffd9b3", 0.6, hatch=(45, 135)
    ),
    "flood": Symbol("fill", N_("Flooded ground"), palettes.FLOOD_EDGE, 0.0, fill="#5aa9e6", opacity=0.45),
    "reservoir": Symbol("fill", N_("Reservoir"), "#2b8a8a", 0.25, fill="#8fd3cf", opacity=0.85),
    "assumed_reservoir": Symbol("fill", N_("Reservoir, estimated"), "#2b8a8a", 0.25, "dash", "#8fd3cf", 0.85),
    "sea": Symbol("fill", N_("Sea or lagoon"), "#8fb3b3", 0.15, fill="#d3e7e5", opacity=0.85),
}
