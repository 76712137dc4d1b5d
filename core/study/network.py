"""Another model's network of reaches, and which of its sections lie along a study's river."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..arrays import Array
from ..messages import InputError, Notices, some_of
from ..terrain.river import points_along
from ..terrain.section import Section
from .sections import SectionLines
from .site import Site
from .surveyed import Survey

_NEAR = 2000.0  # m from the river; a centre line that stays farther off is another river's, or only a sketch


@dataclass(frozen=True)
class Node:
    station: str  # its name in the model
    chainage: float  # m down its reach
    survey: Survey
    line: shapely.LineString | None


@dataclass(frozen=True)
class ModelReach:
    name: str
    line: shapely.LineString | None  # running downstream
    nodes: Sequence[Node]  # the cross-sections, from upstream
    structures: Sequence[tuple[str, float]] = ()  # the station and chainage of each bridge, culvert or weir


@dataclass(frozen=True)
class Network(SectionLines):
    """Its lines are known only once the river is."""

    reaches: Sequence[ModelReach] = ()
    name: str = ""  # what messages call it

    @property
    def has_surveys(self) -> bool:
        return any(reach.nodes for reach in self.reaches)

    @property
    def has_roughness(self) -> bool:
        return any(np.isfinite(node.survey.manning).any() for reach in self.reaches for node in reach.nodes)

    def survey(self, site: Site, log: Notices) -> tuple[Site, list[Section], list[int]]:
        return self.placed(site, log).survey(site, log)

    def placed(self, site: Site, log: Notices) -> SectionLines:
        river = site.river.line
        located = [reach for reach in self.reaches if _is_located(reach, river)]
        reaches = [_with_lines(reach, river) for reach in located] or [self._from_dam(river, log)]
        followed = [_crossing(reach, reaches, river, site.dem.resolution) for reach in reaches]
        followed = [reach for reach in followed if reach.nodes]
        nodes = [node for reach in followed for node in reach.nodes]
        if len(nodes) < 2:
            raise InputError(
                "{file}: fewer than two of its sections cross the river. Check the dam's place, and the projection "
                "file beside the geometry.",
                file=self.name,
            )
        self._describe(followed, log)
        lines, surveys, stations = zip(*((node.line, node.survey, node.station) for node in nodes))
        return SectionLines(lines, False, stations, surveys, self.profiles)

    def _from_dam(self, river: shapely.LineString, log: Notices) -> ModelReach:
        """The one reach of a model that is not georeferenced."""
        if len(self.reaches) > 1:
            raise InputError(
                "{file} has no cut lines, and no reach near the river. Name the reach that begins at the dam, as in "
                '"{file}|layername={first}". Its reaches are: {names}.',
                file=self.name,
                first=self.reaches[0].name,
                names=some_of(reach.name for reach in self.reaches),
            )
        log.alert(
            "sections_not_georeferenced",
            "{file} is not georeferenced. Its first section was put at the dam, and the others down the river by their "
            "reach lengths. Check them on the map.",
            file=self.name,
        )
        reach = self.reaches[0]
        return _drawn(reach, river, np.array([node.chainage for node in reach.nodes]))

    def _describe(self, followed: list[ModelReach], log: Notices) -> None:
        used = {(reach.name, node.station) for reach in followed for node in reach.nodes}
        nodes = {(reach.name, node.station): node for reach in self.reaches for node in reach.nodes}
        log.assume(
            "reaches_followed",
            "{file}: {count} of its {total} sections lie along the river, in these reaches: {names}.",
            file=self.name,
            count=len(used),
            total=len(nodes),
            names="; ".join(reach.name for reach in followed),
        )
        if uncut := [key[1] for key, node in nodes.items() if key in used and node.line is None]:
            log.warn(
                "sections_without_lines",
                "Sections with no cut line were drawn straight across the river, at their reach lengths: {stations}.",
                stations=some_of(uncut),
            )
        structures = [
            station
            for reach in followed
            for station, chainage in reach.structures
            if reach.nodes[0].chainage <= chainage <= reach.nodes[-1].chainage
        ]
        if structures:
            log.alert(
                "structures_ignored",
                "Bridges, culverts and weirs are not modelled, so the water behind them may stand higher than "
                "mapped: stations {stations}.",
                stations=some_of(structures),
            )


def _is_located(reach: ModelReach, river: shapely.LineString) -> bool:
    return _has_centre_line(reach, river) or any(node.line for node in reach.nodes)


def _has_centre_line(reach: ModelReach, river: shapely.LineString) -> bool:
    return reach.line is not None and reach.line.distance(river) < _NEAR


def _with_lines(reach: ModelReach, river: shapely.LineString) -> ModelReach:
    """Sections with no cut line are spaced between those that have one, or else over the whole centre line."""
    if not _has_centre_line(reach, river):
        reach = replace(reach, line=None)
    centre, chainage = reach.line or river, np.array([node.chainage for node in reach.nodes])
    anchors = [
        (node.chainage, centre.project(shapely.Point(shapely.shortest_line(centre, node.line).coords[0])))
        for node in reach.nodes
        if node.line and (reach.line or node.line.intersects(river))
    ]
    if not anchors and reach.line is None:
        return reach
    known, along = np.array(anchors or [(chainage[0], 0), (chainage[-1], centre.length)]).T
    return _drawn(reach, centre, np.interp(chainage, known, along) + chainage - chainage.clip(known[0], known[-1]))


def _drawn(reach: ModelReach, centre: shapely.LineString, distances: Array) -> ModelReach:
    """Straight lines for the sections that lack one, square to a centre line and with their channels on it."""
    nodes = list(reach.nodes)
    for index, (node, distance) in enumerate(zip(nodes, distances)):
        if node.line is None and -1 < distance < centre.length + 1:
            width, middle = node.survey.width, np.mean(node.survey.banks)
            before, point, after = points_along(centre, distance + np.array([-0.25, 0, 0.25]) * width)
            rightward = (after - before)[::-1] * (1, -1) / np.hypot(*(after - before))
            nodes[index] = replace(
                node, line=shapely.LineString(point + np.outer((-middle, width - middle), rightward))
            )
    return replace(reach, nodes=nodes)


def _crossing(reach: ModelReach, reaches: list[ModelReach], river: shapely.LineString, slack: float) -> ModelReach:
    """From its first section to its last that meet the river on their own reach: a tributary's may reach across too.

    Any between them that misses the river is told of when it is left out.
    """
    others = [other.line for other in reaches if other is not reach and other.line and reach.line]

    def is_own(line: shapely.LineString) -> bool:
        meeting = line.intersection(river) or shapely.shortest_line(river, line)
        if line.distance(river) > slack:
            return False
        return all(meeting.distance(reach.line) <= meeting.distance(other) + 0.01 for other in others)

    own = [index for index, node in enumerate(reach.nodes) if node.line and is_own(node.line)]
    return replace(reach, nodes=[node for node in reach.nodes[own[0] : own[-1] + 1] if node.line] if own else [])
