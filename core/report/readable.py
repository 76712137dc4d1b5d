"""Tables for people: headers in their language, minutes for seconds, whole persons and words for codes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..hydraulics.profile import FloodProfile
from ..messages import N_, tr
from ..messages.labels import DAM_OUTCOMES

STATUS_LABELS = {
    "in_time": N_("Out in time"),
    "too_late": N_("Too late"),
    "no_route": N_("No way out"),
    "too_far": N_("Too far to walk"),
}
POINT_SOURCES = {"given": N_("Your point"), "proposed": N_("Proposed point"), "rejected": N_("Not usable")}
_KINDS = {
    "building": N_("Building"),
    "facility": N_("Critical facility"),
    "people": N_("Inhabited cell"),
    "sample": N_("Sample of the flood"),
}
_YES = {True: N_("Yes"), False: ""}


@dataclass(frozen=True)
class Field:
    """A column: text, a code with its ``words``, or a number with its ``digits``."""

    header: str
    digits: int | None = None
    per_unit: float = 1.0
    rounding: Callable[[Any], Any] = np.rint
    words: Mapping[Any, str] | None = None
    grouped: bool = True  # in thousands

    @property
    def spec(self) -> str:
        return "" if self.digits is None else f"{',' * self.grouped}.{self.digits}f"

    def values(self, cells: Any) -> Any:
        if self.words is not None:
            texts = {code: tr(word) for code, word in self.words.items()}
            return [texts.get(cell, "") for cell in np.asarray(cells).tolist()]
        if self.digits is None:
            return list(cells)
        shift = 10.0**self.digits
        return self.rounding(np.round(np.array(cells, float) / self.per_unit * shift, 6)) / shift + 0.0


def _minutes(header: str, rounding: Callable[[Any], Any] = np.floor) -> Field:
    """Time that people have is rounded down, and time that they need is rounded up."""
    return Field(header, 0, 60, rounding)


FIELDS = {
    "id": Field(N_("Name")),
    "section": Field(N_("Section")),
    "stretch": Field(N_("Stretch"), 0, grouped=False),
    "next_stretch": Field(N_("Leads into stretch"), 0, rounding=lambda n: np.where(n, n, np.nan), grouped=False),
    "grouping": Field(N_("Grouping")),
    "group": Field(N_("Class")),
    "type": Field(N_("Type")),
    "kind": Field(N_("Type"), words=_KINDS),
    "source": Field(N_("Type"), words=POINT_SOURCES),
    "status": Field(N_("Outcome"), words=STATUS_LABELS),
    "outcome": Field(N_("Outcome"), words=DAM_OUTCOMES),
    "refuge": Field(N_("Refuge"), words={"mainland": N_("Mainland"), "island": N_("Island")}),
    "meeting_point": Field(N_("Meeting point")),
    "zone": Field(N_("Zone")),
    "district": Field(N_("District")),
    "hazard": Field(N_("Hazard class")),
    "island": Field(N_("On an island"), words=_YES),
    "off_street": Field(N_("Off the streets"), words=_YES),
    "crowded": Field(N_("Too small for its crowd"), words=_YES),
    "origin": Field(N_("Type"), words={"existing": N_("Existing siren"), "proposed": N_("Proposed siren")}),
    "flooded": Field(N_("In the flood"), words=_YES),
    "level_db": Field(N_("Level at 30 m (dB)"), 0),
    "sound_db": Field(N_("Sound level (dB)"), 0, rounding=np.floor),
    "height_m": Field(N_("Mast (m)"), 0),
    "road_m": Field(N_("To a road (m)"), 0),
    "people": Field(N_("People"), 0),
    "people_day": Field(N_("People by day"), 0),
    "capacity": Field(N_("Capacity (people)"), 0),
    "buildings": Field(N_("Buildings"), 0),
    "facilities": Field(N_("Critical facilities"), 0),
    "area_km2": Field(N_("Area (km²)"), 2),
    "roads_km": Field(N_("Roads (km)"), 1),
    "length_m": Field(N_("Length (m)"), 0),
    "distance_m": Field(N_("Distance (km)"), 2, 1000),
    "bed_m": Field(N_("Bed (m)"), 1),
    "peak_m3s": Field(N_("Peak flow (m³/s)"), 0),
    "level_m": Field(N_("Level (m)"), 1),
    "crest_level_m": Field(N_("Crest level (m)"), 2),
    "peak_level_m": Field(N_("Peak level (m)"), 2),
    "inflow_m3s": Field(N_("Peak inflow (m³/s)"), 0),
    "outflow_m3s": Field(N_("Peak outflow (m³/s)"), 0),
    "max_level_m": Field(N_("Level (m)"), 1),
    "depth_m": Field(N_("Depth (m)"), 1),
    "max_depth_m": Field(N_("Depth (m)"), 1),
    "velocity_ms": Field(N_("Velocity (m/s)"), 1),
    "max_velocity_ms": Field(N_("Maximum velocity (m/s)"), 1),
    "depth_velocity_m2s": Field(N_("Depth × velocity (m²/s)"), 1),
    "arrival_s": _minutes(N_("Arrival (min)")),
    "failure_s": _minutes(N_("Failure (min)")),
    "peak_time_s": _minutes(N_("Peak time (min)")),
    "duration_s": _minutes(N_("Duration (min)"), np.ceil),
    "walk_s": _minutes(N_("Walk (min)"), np.ceil),
    "margin_s": _minutes(N_("Time to spare (min)")),
    "route_s": _minutes(N_("Walk by the route (min)"), np.ceil),
    "route_margin_s": _minutes(N_("Time to spare by the route (min)")),
    "longest_walk_s": _minutes(N_("Longest walk (min)"), np.ceil),
    "least_margin_s": _minutes(N_("Least time to spare (min)")),
    "advance_people": Field(N_("People in advance"), 0),
    "advance_point": Field(N_("Meeting point in advance")),
    "alarm_by_s": _minutes(N_("Latest alarm, from the failure (min)")),
    "flood_distance_m": Field(N_("From the flood (m)"), 0),
    "above_flood_m": Field(N_("Above the flood (m)"), 1),
    "cut_off_from_s": _minutes(N_("Cut off from (min)")),
    "cut_off_s": Field(N_("Cut off for at least (h)"), 1, 3600),
    "east_m": Field(N_("East (m)"), 0, grouped=False),
    "north_m": Field(N_("North (m)"), 0, grouped=False),
    "lon": Field(N_("Longitude"), 6),
    "lat": Field(N_("Latitude"), 6),
}


def report_columns(table: Mapping[str, Any], names: str | None = None) -> dict[str, tuple[Any, str]]:
    """``header: (values, format)`` of the named columns, or of all that are known; blank ones are left out."""
    found = {}
    for name in names.split() if names else table:
        if name in table and (field := FIELDS.get(name)):
            values = field.values(table[name])
            if any(values) if field.digits is None else not np.isnan(values).all():
                found[tr(field.header)] = values, field.spec
    return found


def for_people(table: Mapping[str, Any], own: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """A workbook's sheet, ending in the user's ``own`` attributes under their headers."""
    columns = {header: values for header, (values, _) in report_columns(table).items()}
    for header, values in (own or {}).items():
        while header in columns:
            header += "*"
        columns[header] = values
    return columns


def section_names(count: int) -> list[str]:
    """By their rows in ``sections.csv``."""
    return [f"S{number}" for number in range(1, count + 1)]


def spread_indices(profile: FloodProfile, count: int) -> list[int]:
    """Up to ``count`` sections, evenly spread down the valley as far as the flood runs."""
    first = profile.distance_m[0]
    targets = np.linspace(first, profile.distance_m[profile.depth_m > 0].max(initial=first), count)
    return sorted({int(np.argmin(np.abs(profile.distance_m - target))) for target in targets})
