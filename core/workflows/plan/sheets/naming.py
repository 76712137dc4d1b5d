"""Choose what each sheet names, and in which order of importance."""

import numpy as np
import shapely

from ....arrays import Array
from ....messages import tr
from ....report.labels import Labeller
from ....report.page import show
from ....report.plan_styles import MEETING_POINTS, ROUTES
from ....report.symbology import SYMBOLS
from .base import Base
from .frames import Frame
from .layers import Layer, Layers
from .text import duration

_EDGES = ("flood", "second", "extent")
_MARKERS = ("dam", "map_end", *MEETING_POINTS, "facilities", "trapped_homes", "distant_homes")
_NAMED_FACILITIES = 25_000  # the least detailed scale
_MOST_PLACES, _MOST_STREETS, _MOST_COUNTS = 40, 250, 25
_COUNTED = 10  # people on a stretch


def name_sheet(
    frame: Frame, metres: float, interval: float, layers: Layers, base: Base, sections: Layer, people: bool
) -> Labeller:
    """``layers`` are the sheet's, and ``interval`` is its grid's. With ``people`` it is one to evacuate by."""
    labeller = _labeller(frame.shape, metres, interval, layers, sections)

    def visible(name: str) -> Layer:
        layer = layers.get(name, Layer(name, np.empty(0, object)))
        return layer.of(shapely.intersects(frame.shape, layer.geometry))

    if people:
        _name_points(labeller, [visible(name) for name in MEETING_POINTS], "point")
    for name, kind in (("dam", "dam"), ("zas_limit", "limit"), ("map_end", "rejected")):
        for shape in visible(name).geometry:
            parts = shapely.get_parts(shape.intersection(labeller.inner))
            labeller.beside(kind, layers[name].label, max(parts, key=lambda part: part.length))
    for line, name, distance, arrival in zip(sections.geometry, sections.names, *_distances_and_arrivals(sections)):
        text = f"{name} | km {show(distance / 1000, '.1f')}\n{tr('Arrival {time}', time=duration(arrival))}"
        labeller.beside("section", text, line)
    places = base.places.of(np.flatnonzero(shapely.intersects(frame.shape, base.places.geometry))[:_MOST_PLACES])
    for point, name in zip(places.geometry, places.names):
        labeller.beside("place", name, point)
    if not people:
        _name_points(labeller, [visible(name) for name in MEETING_POINTS], "minor_point")
    if frame.scale <= _NAMED_FACILITIES:
        facilities = visible("facilities")
        for point, name in zip(facilities.geometry, facilities.names):
            labeller.beside("facility", name, point)
    for name, text in (
        ("unmapped", tr("Not mapped: the flood goes on")),
        ("reservoir", tr("Reservoir")),
        ("assumed_reservoir", tr("Reservoir")),
    ):
        for area in visible(name).geometry:
            labeller.within("water", text, area)
    districts = base.districts.of(shapely.intersects(frame.shape, base.districts.geometry))
    for area, name in list(zip(districts.geometry, districts.names))[:_MOST_PLACES]:
        labeller.within("district", name.upper(), area)
    if people:
        _count_heads(labeller, [visible(name) for name in ROUTES])
        _name_streets(labeller, visible("streets"), [line for name in ROUTES for line in visible(name).geometry])
    return labeller


def _distances_and_arrivals(sections: Layer) -> tuple[Array, Array]:
    return sections.table["distance_m"], sections.table.get("arrival_s", np.empty(0))


def _labeller(frame: shapely.Polygon, metres: float, interval: float, layers: Layers, sections: Layer) -> Labeller:
    def gathered(name: str) -> shapely.Geometry:
        shapes = layers[name].geometry
        return shapely.GeometryCollection(list(shapely.get_parts(shapes[shapely.intersects(frame, shapes)])))

    west, south, east, north = np.array(frame.bounds) // interval
    crosses = shapely.multipoints(np.mgrid[west : east + 1, south : north + 1].reshape(2, -1).T * interval)
    never = [(crosses, 1.5), *((layers[name].geometry[0].boundary, 0.25) for name in _EDGES if name in layers)]
    never += [(gathered(name), 0.6 * SYMBOLS[name].size) for name in _MARKERS if name in layers]
    never += [(gathered(name), 0.8) for name in (*ROUTES, "zas_limit") if name in layers]
    prices = {"flood": 6.0, "buildings": 8.0, "house_points": 8.0, "river": 6.0, "districts": 3.0}
    avoid = [(gathered(name), price) for name, price in prices.items() if name in layers]
    return Labeller(frame, metres, never, [*avoid, (shapely.GeometryCollection(list(sections.geometry)), 20.0)])


def _name_points(labeller: Labeller, layers: list[Layer], kind: str) -> None:
    for layer in layers:
        for point, name in zip(layer.geometry, layer.names):
            if layer.name == "rejected_points":
                labeller.beside("rejected", tr("{name}: do not use", name=name), point)
            else:
                labeller.beside(
                    kind, tr("{name} (island)", name=name) if layer.name == "island_points" else name, point
                )


def _count_heads(labeller: Labeller, routes: list[Layer]) -> None:
    """On the busiest stretches first, and only once on a way whose count stays the same."""
    stretches = [
        (round(people), point, line)
        for layer in routes
        for people, point, line in zip(
            *(layer.table.get(name, ()) for name in ("people", "meeting_point")), layer.geometry
        )
        if people >= _COUNTED
    ]
    done: set[tuple[int, str]] = set()
    for people, point, line in sorted(stretches, key=lambda stretch: (-stretch[0], -stretch[2].length)):
        if len(done) < _MOST_COUNTS and (people, point) not in done:
            done |= {(people, point)} if labeller.along("count", show(people, ",d"), [line], 1.4) else set()


def _name_streets(labeller: Labeller, streets: Layer, routes: list[shapely.Geometry]) -> None:
    """Those that routes follow first, and then the longest."""
    lines, names = shapely.clip_by_rect(streets.geometry, *labeller.inner.bounds), np.array(streets.names, object)
    middles = shapely.centroid(lines)
    walked = np.zeros(lines.size, bool)
    walked[shapely.STRtree(routes).query(middles, "dwithin", 10)[0]] = True
    distinct, street = np.unique(names.astype(str), return_inverse=True)
    weight = np.bincount(street, shapely.length(lines) * (1 + 10 * walked), distinct.size)
    for index in np.argsort(-weight, kind="stable")[:_MOST_STREETS]:
        parts = shapely.get_parts(lines[street == index])
        if distinct[index] and (parts := parts[shapely.length(parts) > 0]).size:
            merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(parts)))
            text = " ".join(distinct[index].split())
            labeller.along("street", text, merged, 0.7) or labeller.along("street", text, merged, 1.4)
