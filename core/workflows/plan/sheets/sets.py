"""Compose the overview, the flood atlas and the evacuation sheets, as layers and a plan for QGIS's layouts."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ....messages import N_, tr
from ....report import atlas, plan_styles
from ....report.marginalia import Marginalia, Rows
from ....report.symbology import SYMBOLS
from . import text
from .base import Base
from .frames import Frame
from .handover import Handover
from .layers import Layer, Layers
from .naming import name_sheet
from .routes import Evacuation
from .sections import TABLED, on_sheet, spaced

SETS = {  # the layout's name, and the sheets' title
    "overview": (N_("Overview"), N_("Inundation map")),
    "atlas": (N_("Atlas of the valley"), N_("Inundation map")),
    "evacuation": (N_("Evacuation sheets"), N_("Escape routes")),
}
DRAWING_ORDER = ["labels", *SYMBOLS]  # the top one first
DRAWING_ORDER.insert(DRAWING_ORDER.index("flood"), "classes")
_FOR_RESIDENTS = {
    *plan_styles.ROUTES,
    "crowded_routes",
    "unsafe_islands",
    "trapped_homes",
    "distant_homes",
    "streets",
    "house_points",
    "flood",
}
_FOR_ENGINEERS = {"classes", "sections", "roads", "building_points", "extent", "second", "increment"}
_POINTS_SCALE = 50_000  # the least detailed at which meeting points are drawn
_MOST_BUILDINGS = 60_000  # on a sheet; more are a stain
_POINT_COLUMNS = "id people advance_people longest_walk_s least_margin_s cut_off_s east_m north_m lat lon"


@dataclass(frozen=True)
class Plan(Handover):
    """What all three sets share."""

    layers: Layers
    base: Base
    sections: Layer
    evacuation: Evacuation | None
    dam_name: str
    drawing_number: str
    cells: dict[str, tuple[str, Any]]  # of the title block
    limits: dict[str, str]  # by set
    has_logo: bool

    def compose(self, name: str, frames: list[Frame]) -> dict[str, Any]:
        """Write a set's own layers, and describe it to the layouts."""
        people, metres = name == "evacuation", [self.page.metres(frame.scale) for frame in frames]
        layers, intervals = self._layers(people, frames), map(self.grid_interval, frames)
        chosen = self.sections.of(np.empty(0, int)) if people else self.named_sections(frames[0].scale)
        sections, labellers = [], []
        for frame, length, interval in zip(frames, metres, intervals):
            self.run.progress(0.15 + 0.3 * list(SETS).index(name) / len(SETS), tr("Preparing the sheets"))
            sections.append(on_sheet(chosen, frame.shape.buffer(-6 * length)))
            edges = {**layers, "flood": self.layers["flood"]}
            labellers.append(name_sheet(frame, length, interval, edges, self.base, sections[-1], people))
        titles = [self._title(name, number, frames) for number in range(len(frames))]
        described = self.write_set(name, frames, titles, self._marginalia(name, frames, titles, sections))
        own = self.write_labels(name, labellers) | self._write_sections(name, sections)
        shown = [own.get(key, key) for key in DRAWING_ORDER if key in own or key in layers]
        return {**described, "name": tr(SETS[name][0]), "own": own, "layers": shown}

    def named_sections(self, scale: int) -> Layer:
        return spaced(self.sections, self.page.metres(scale), self.layers["flood"].geometry[0])

    def _layers(self, people: bool, frames: list[Frame]) -> Layers:
        """Those of a set that fall on its sheets."""
        left_out = set(_FOR_ENGINEERS if people else _FOR_RESIDENTS)
        if frames[0].scale > _POINTS_SCALE:
            left_out |= {*plan_styles.MEETING_POINTS, "trapped"}
        ground = shapely.union_all([frame.shape for frame in frames])
        shapely.prepare(ground)
        counts = {name: shapely.intersects(ground, layer.geometry).sum() for name, layer in self.layers.items()}
        left_out |= {
            name for name in ("buildings", "building_points") if counts.get(name, 0) > _MOST_BUILDINGS * len(frames)
        }
        return {name: layer for name, layer in self.layers.items() if counts[name] and name not in left_out}

    def _title(self, name: str, index: int, frames: list[Frame]) -> str:
        if name == "overview":
            return tr("Overview")
        title, subject = tr("Sheet {number} of {count}", number=index + 1, count=len(frames)), frames[index].subject
        if subject is None:
            return title
        homes = shapely.multipoints(subject)
        for places in (self.base.places, self.base.districts):
            near = shapely.dwithin(homes, places.geometry, 300 if places is self.base.places else 0)
            if names := [name for name in places.of(near).names if name][:2]:
                return f"{title}: {', '.join(names)}"
        return title

    def _marginalia(self, name: str, frames: list[Frame], titles: list[str], sections: list[Layer]) -> Marginalia:
        margins = Marginalia(self.page, len(frames))
        cells = self.cells | self.sheet_cells(self.drawing_number, list(SETS).index(name) + 1, frames)
        heading = {
            "plan": tr("EMERGENCY ACTION PLAN (PAE)"),
            "title": tr(SETS[name][1]),
            "name": self.dam_name,
            "sheet": titles,
            "location": self.location(self.site),
            "index": tr("Evacuation sheets") if name == "evacuation" else tr("Sheets in the atlas"),
        }
        margins.panel(heading, cells, self.has_logo)
        limits = {tr("Limits of this map"): (self.limits[name], 0.34)}
        if name == "evacuation" and self.evacuation:
            steps = {tr("What you must do"): ([self._instructions(self.evacuation, frame) for frame in frames], 0.22)}
            tables = [_point_rows(self.evacuation.points, frame) for frame in frames]
            margins.foot(
                tr("Meeting points"), tables, steps | {heading: (words, 0.28) for heading, (words, _) in limits.items()}
            )
        else:
            rows = dict(zip(self.sections.names, self.sections.rows(TABLED)))
            tables = [[rows[section] for section in shown.names] for shown in sections]
            margins.foot(tr("Cross-sections: maxima, and times from the start of the failure"), tables, limits)
        return margins

    @property
    def site(self) -> shapely.Point:
        return self.layers.get("dam", self.layers["flood"]).geometry[0].representative_point()

    def _instructions(self, evacuation: Evacuation, frame: Frame) -> str:
        arrivals = evacuation.homes.table["arrival_s"][shapely.intersects(frame.shape, evacuation.homes.geometry)]
        trapped = [self.layers[name].geometry for name in ("trapped", "trapped_homes") if name in self.layers]
        first = float(np.nan_to_num(arrivals).min()) if arrivals.size else np.nan
        return text.instructions(first, any(shapely.intersects(frame.shape, shapes).any() for shapes in trapped))

    def _write_sections(self, name: str, sections: list[Layer]) -> dict[str, str]:
        sheets = [sheet for sheet, shown in enumerate(sections, start=1) for _ in shown.names]
        lines = [line for shown in sections for line in shown.geometry]
        return self.write_own(
            name, "sections", lines, sheets, {"name": [key for shown in sections for key in shown.names]}
        )


def _point_rows(points: Layer, frame: Frame) -> Rows:
    """The sheet's own meeting points, and its neighbours' as far as there is room."""
    usable = np.flatnonzero((points.table["source"] != "rejected") & shapely.intersects(frame.shape, points.geometry))
    others = ~shapely.dwithin(shapely.multipoints(frame.subject), points.geometry[usable], 1)
    listed, rows = np.sort(usable[np.argsort(others, kind="stable")][: atlas.TABLE_ROWS]), points.rows(_POINT_COLUMNS)
    notes = {"island": tr("Island"), "crowded": tr("Check capacity")}
    if any(points.table[flag].any() for flag in notes):
        for row in listed:
            rows[row][tr("Note")] = ", ".join(note for flag, note in notes.items() if points.table[flag][row])
    return [rows[row] for row in listed]
