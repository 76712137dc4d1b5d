"""Place a sheet's labels, so that none covers another, a marker, a route or the flood's edge."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Array
from . import palettes
from .lettering import text_size, wrap
from .symbology import INK, SAFE

_GAPS = np.array([0.0, 1.5, 3.5, 6, 9, 13, 18, 24, 32, 42, 55, 70, 90])  # units from a label's marker to its edge
_DIRECTIONS = np.exp(1j * (np.arange(24) * np.pi / 12 + np.pi / 4))
_MARKER = 2.8  # units from a marker's centre to a label beside it
_LEADER_FROM = 2.0  # units of gap
_CLEARANCE = 0.35  # units between a label and anything that it must not cover
_LINE = 38.0  # units, at which a name wraps
_STRAIGHT = 0.5  # units by which a street may stray from its name's line


@dataclass(frozen=True)
class Lettering:
    size: float  # points
    colour: str = INK
    bold: bool = False
    italic: bool = False
    boxed: bool = False  # or else haloed
    reach: float = 0.0  # units that it may stand from its subject
    vital: bool = False


LETTERINGS = {
    "point": Lettering(8.5, SAFE, bold=True, boxed=True, reach=90, vital=True),
    "minor_point": Lettering(6.5, SAFE, bold=True, reach=18),
    "rejected": Lettering(7, "#b71c1c", bold=True, boxed=True, reach=90, vital=True),
    "dam": Lettering(8, bold=True, reach=90, vital=True),
    "limit": Lettering(7.5, bold=True, boxed=True, reach=90, vital=True),
    "section": Lettering(6.5, palettes.SECTION, bold=True, boxed=True, reach=90, vital=True),
    "place": Lettering(9, bold=True, reach=42),
    "facility": Lettering(6.5, reach=55),
    "count": Lettering(6.5, SAFE, bold=True),
    "district": Lettering(9, "#5d4a66", italic=True),
    "water": Lettering(8, "#1d6b6b", italic=True, reach=13),
    "street": Lettering(6, "#222222"),
}


@dataclass(frozen=True)
class Label:
    kind: str
    text: str
    x: float
    y: float
    angle: float  # degrees clockwise
    box: shapely.Polygon
    leader: shapely.LineString | None


class Labeller:
    """One sheet's labels. The first to be asked for get the best places."""

    def __init__(
        self,
        frame: shapely.Polygon,
        metres: float,
        never: Iterable[tuple[shapely.Geometry, float]],
        avoid: Iterable[tuple[shapely.Geometry, float]] = (),
    ) -> None:
        """``never`` pairs a shape with its half width, and ``avoid`` with the price of covering it, in units."""
        self.metres, self.inner = metres, frame.buffer(-1.5 * metres)
        self.labels: list[Label] = []
        self.left_out: list[str] = []  # of the vital ones
        self._never = [(self._clipped(shape), width + _CLEARANCE) for shape, width in never]
        self._avoid = [(self._clipped(shape), price) for shape, price in avoid]

    def beside(self, kind: str, text: str, subject: shapely.Geometry) -> bool:
        """By a point, or by an end or the middle of a line, with a leader if it stands apart."""
        if not (subject := subject.intersection(self.inner)) or not text:
            return False
        lettering, text = LETTERINGS[kind], _wrapped(kind, text)
        half, xy = self._half(kind, text), shapely.get_coordinates(subject)
        anchors = np.unique(xy[[0, len(xy) // 2, -1]] @ (1, 1j))
        gaps = _GAPS[: np.searchsorted(_GAPS, lettering.reach, "right")]
        anchor, gap, direction = (grid.ravel() for grid in np.meshgrid(anchors, gaps, _DIRECTIONS))
        to_edge = direction / np.maximum(abs(direction.real), abs(direction.imag))
        centres = (
            anchor + direction * (gap + _MARKER) * self.metres + to_edge.real * half[0] + 1j * to_edge.imag * half[1]
        )
        boxes = _boxes(centres, half, np.ones(centres.size))
        leaders = shapely.shortest_line(boxes, shapely.points(anchor.real, anchor.imag))
        leaders[gap <= _LEADER_FROM] = None
        placed = self._take(kind, text, centres, np.zeros(centres.size), boxes, gap.copy(), leaders)
        if lettering.vital and not placed:
            self.left_out.append(text.split("\n")[0])
        return placed

    def within(self, kind: str, text: str, area: shapely.Geometry) -> bool:
        """Wholly inside an area, near the middle of what the sheet shows of it."""
        if not (area := area.intersection(self.inner)) or not text:
            return False
        text, (west, south, east, north) = _wrapped(kind, text), area.bounds
        centres = (np.linspace(west, east, 25)[:, None] + 1j * np.linspace(south, north, 19)).ravel()
        boxes = _boxes(centres, self._half(kind, text), np.ones(centres.size))
        shapely.prepare(area)
        cost = np.abs(centres - complex(*area.centroid.coords[0])) / self.metres / 20
        return self._take(kind, text, centres, 0 * cost, boxes, np.where(shapely.contains(area, boxes), cost, np.inf))

    def along(self, kind: str, text: str, lines: Sequence[shapely.LineString] | Array, offset: float) -> bool:
        """Beside a straight part of one of some lines, ``offset`` units from it."""
        half, found = self._half(kind, text), []
        for line in (line for line in lines if line.length > 2 * half[0]):
            starts = np.linspace(0, line.length - 2 * half[0], min(int(line.length / self.metres / 4), 40) + 1)
            points = shapely.line_interpolate_point(line, (starts[:, None] + half[0] * np.arange(5) / 2).ravel())
            spans = (shapely.get_coordinates(points) @ (1, 1j)).reshape(-1, 5)
            stray = np.abs(spans - np.linspace(spans[:, 0], spans[:, -1], 5, axis=1)).max(axis=1)
            cost = np.abs(starts - starts.mean()) / line.length - line.length / self.metres / 50
            found += [
                (*span[[0, -1]], price)
                for span, price in zip(spans[stray < _STRAIGHT * self.metres], cost[stray < _STRAIGHT * self.metres])
            ]
        if not found:
            return False
        first, last, cost = (np.tile(column, 2) for column in np.transpose(found))
        heading = (last - first) / np.abs(last - first) * np.where((last - first).real < 0, -1, 1)
        side = np.repeat([1j, -1j], len(found))
        centres = (first + last) / 2 + heading * side * (half[1] + offset * self.metres)
        return self._take(kind, text, centres, -np.angle(heading, deg=True), _boxes(centres, half, heading), cost.real)

    def _take(
        self,
        kind: str,
        text: str,
        centres: Array,
        angles: Array,
        boxes: Array,
        cost: Array,
        leaders: Array | None = None,
    ) -> bool:
        """Place the cheapest of the candidates that are clear."""
        clear = np.flatnonzero(np.isfinite(cost) & shapely.contains(self.inner, boxes))
        for shape, width in self._never:
            clear = clear[~shapely.dwithin(shape, boxes[clear], width * self.metres)]
        others = shapely.STRtree([label.box for label in self.labels])
        their_leaders = shapely.STRtree([label.leader for label in self.labels])
        for tree in (others, their_leaders):
            clear = np.delete(clear, tree.query(boxes[clear], "dwithin", _CLEARANCE * self.metres)[0])
        if leaders is not None:
            clear = np.delete(clear, others.query(leaders[clear], "intersects")[0])
            cost[clear[their_leaders.query(leaders[clear], "crosses")[0]]] += 15
        if not clear.size:
            return False
        prices = cost[clear] + sum(price * shapely.intersects(shape, boxes[clear]) for shape, price in self._avoid)
        best = clear[np.argmin(prices)]
        x, y, leader = centres[best].real, centres[best].imag, None if leaders is None else leaders[best]
        self.labels.append(Label(kind, text, float(x), float(y), float(angles[best]), boxes[best], leader))
        return True

    def _half(self, kind: str, text: str) -> Array:
        lettering = LETTERINGS[kind]
        padding = (1.0, 0.6) if lettering.boxed else (0.3, 0.0)
        return (np.array(text_size(text, lettering.size, lettering.bold)) / 2 + padding) * self.metres

    def _clipped(self, shape: shapely.Geometry) -> shapely.Geometry:
        near = shapely.clip_by_rect(shape, *self.inner.buffer(5 * self.metres).bounds)
        shapely.prepare(near)
        return near


def _wrapped(kind: str, text: str) -> str:
    return wrap(text[:120], _LINE, LETTERINGS[kind].size, LETTERINGS[kind].bold)


def _boxes(centres: Array, half: Array, heading: Array) -> Array:
    corners = centres[:, None] + heading[:, None] * (np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * half @ (1, 1j))
    return shapely.polygons(np.stack([corners.real, corners.imag], axis=-1))
