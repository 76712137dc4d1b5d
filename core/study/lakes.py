"""The dams below a study's own: which of them stand on its river, and where their lakes lie."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy import ndimage

from ..constants import CUBIC_METRES_PER_HM3
from ..hydraulics.layout import dam_section
from ..messages import InputError, Notices
from ..terrain.error import estimate_dem_error
from ..terrain.source import TerrainSource
from ..terrain.valley import Valley
from .dam import Breach, Dam, Reservoir
from .impoundment import normal_level
from .site import Course, Site, find_site

BELOW_DAM = 2000.0  # m of valley that a study of no given length maps below a dam, at least
_NEAR_RIVER = 1500.0  # m within which a point is tried as a dam of the river
_SAME_PLACE = 4  # DEM cells within which two dams cannot be told apart
_OVERFULL = 5.0  # times a lake's volume that the DEM may hold at its level; an assumption


@dataclass(frozen=True)
class Lake:
    """Distances are in m down the study's river."""

    head: float  # where the river meets the lake
    crest: float
    toe: float
    level: float  # before the flood, in the datum of the dam's curves, or else the DEM's
    surface: float  # the same water on the DEM


@dataclass(frozen=True)
class LowerDam:
    """A dam that a flood may reach. It fails when its lake stands ``overtopping_depth`` metres above its crest."""

    name: str
    place: tuple[float, float]  # in the terrain's system
    dam: Dam
    reservoir: Reservoir
    breach: Breach = Breach()
    overtopping_depth: float = 0.5  # an assumption


Placed = tuple[LowerDam, Lake]


def find_lakes(site: Site, dams: Sequence[LowerDam], log: Notices) -> tuple[Placed, ...]:
    """The dams that close the site's river, from upstream down. Each one's toe is found as in a study of its own."""
    valley, apart = site.valley, _SAME_PLACE * site.dem.resolution
    gaps = shapely.distance(valley.line, shapely.points(np.reshape([each.place for each in dams], (-1, 2))))
    near = [each for each, gap in zip(dams, gaps) if gap < _NEAR_RIVER + (each.dam.crest_length or 0) / 2]
    toes = [(toe, each) for each in near if not is_own(site, each) and (toe := _toe(site, each)) is not None]
    placed: list[Placed] = []
    for toe, each in sorted(toes, key=lambda pair: pair[0]):
        above = placed[-1][1].toe if placed else 0.0
        if above + apart < toe < valley.length - apart:
            placed.append((each, _lake(valley, each, above, toe, log)))
    return tuple(placed)


def is_own(site: Site, lower: LowerDam) -> bool:
    """Whether it is the study's own dam, as an inventory lists it."""
    own = [site.valley.points[0], *([site.course.dam] if site.course.dam else [])]
    return min(math.dist(lower.place, point) for point in own) < max(2 * site.dem.resolution, 50.0)


def length_past_lakes(site: Site, dams: Sequence[LowerDam]) -> float:
    """The length that a traced river needs so as not to end in a lake, or right below its dam; 0 if it does not."""
    line, length = site.river.line, site.valley.length
    if site.river.stop != "length":
        return 0.0
    gaps = [(math.dist(each.place, line.coords[-1]), each) for each in dams]
    ahead = [
        (gap, each)
        for gap, each in gaps
        if gap < BELOW_DAM + 10 * math.sqrt(each.reservoir.volume / each.dam.height)  # ten times a square lake's side
        and line.project(shapely.Point(each.place)) > min(length - BELOW_DAM, max(length - 3 * gap, length / 2))
    ]
    if not ahead:
        return 0.0
    farther = replace(site.course, length=length + 2 * max(gap for gap, _ in ahead) + BELOW_DAM)
    lakes = find_lakes(find_site(site.dem, farther, _NEAR_RIVER), [each for _, each in ahead], Notices())
    return max((lake.toe + BELOW_DAM for _, lake in lakes if lake.head < length), default=0.0)


def _toe(site: Site, lower: LowerDam) -> float | None:
    """How far down the river it stands; None for a dam of a side valley or a hillside."""
    valley, dam, resolution = site.valley, lower.dam, site.dem.resolution
    point, toe = shapely.Point(lower.place), _own_toe(site.dem, lower)
    distance, tolerance = valley.line.project(toe), max(2 * resolution, 50.0, (dam.crest_length or 0) / 2)
    if valley.line.distance(point) > resolution:
        ground = float(valley.terrain.ground(*np.array([lower.place]).T)[0])
        water = max(_bed(valley, distance) + dam.height, _floor_behind(valley, dam, 0.0, distance))
        on_hillside = ground > water + dam.freeboard + dam.height / 2 + estimate_dem_error(resolution)
        if valley.line.distance(toe) > tolerance or (on_hillside and valley.line.distance(point) > tolerance):
            return None
    # A DEM that shows the dam and no water has it as a sill, whose foot is the toe.
    sill = valley.distance[(np.abs(valley.distance - distance) < _face(valley, dam)) & (valley.cut > dam.height / 3)]
    if sill.size and (foot := valley.distance[(valley.distance > sill[-1]) & (valley.cut < 0.5)]).size:
        return max(distance, min(float(foot[0]), distance + 2 * _face(valley, dam)))
    return distance


def _own_toe(dem: TerrainSource, lower: LowerDam) -> shapely.Point:
    try:
        river = Course(lower.place, None, max(BELOW_DAM, 4 * dem.resolution), lower.dam.height).find(dem)
    except InputError:
        return shapely.Point(lower.place)
    return shapely.get_point(river.line, 0)


def _face(valley: Valley, dam: Dam) -> float:
    """The longest that a dam's face looks in the DEM, in m."""
    return max(6 * dam.height, 3 * valley.terrain.resolution)


def _lake(valley: Valley, lower: LowerDam, above: float, toe: float, log: Notices) -> Lake:
    """``above`` is the toe of the dam upstream."""
    dam, reservoir, resolution = lower.dam, lower.reservoir, valley.terrain.resolution
    foot, flat = _bed(valley, toe), _flat_level(valley, dam, above, toe)
    behind = flat or _floor_behind(valley, dam, above, toe)
    level = surface = flat or max(foot + dam.height, behind)
    if reservoir.level is not None or reservoir.storage or reservoir.spillway:
        level = normal_level(dam, reservoir, None, log)
        if abs(level - surface) < dam.height / 2:  # its curves are in the DEM's datum
            surface = max(level, behind)
    crest = toe - 1.5 * valley.terrain.grid.cell
    if behind - foot > dam.height / 2:
        top = (valley.distance <= crest) & (valley.floor >= behind - min(0.1 * (behind - foot), 1.0))
        crest = float(valley.distance[top].max(initial=0))
    crest = max(crest, above + (toe - above) / 2)
    if not flat:
        surface = _within_volume(valley, lower, max(_where_bed_is(valley, surface), above), toe, surface, log)
    # A lake that reaches the dam above still leaves a short river to take its outflow.
    head = max(_where_bed_is(valley, surface + 0.1), above + min(max(5 * resolution, 300.0), (crest - above) / 2))
    return Lake(min(head, crest - min(resolution, (crest - above) / 2)), crest, toe, level, surface)


def _floor_behind(valley: Valley, dam: Dam, above: float, toe: float) -> float:
    """The DEM's lowest ground just above the dam's face: the lake, if it shows one."""
    places = np.maximum(toe - np.linspace(1, 2.5, 16) * _face(valley, dam), above)
    return float(np.interp(places, valley.distance, valley.floor).min())


def _bed(valley: Valley, distance: float) -> float:
    return float(valley.bed_at(np.array(distance)))


def _where_bed_is(valley: Valley, level: float) -> float:
    return float(np.interp(-level, -valley.bed, valley.distance))


def _flat_level(valley: Valley, dam: Dam, above: float, toe: float) -> float | None:
    """Of the water that the DEM shows just behind the dam."""
    span = max(round(3 * valley.terrain.resolution / valley.distance[1]), 3)
    flat = ndimage.maximum_filter1d(valley.floor, span) - ndimage.minimum_filter1d(valley.floor, span) < 0.01
    flat &= (valley.distance > max(toe - 2.5 * _face(valley, dam), above)) & (valley.distance < toe)
    flat &= valley.floor > _bed(valley, toe) + dam.height / 3
    return float(np.median(valley.floor[flat])) if flat.any() else None


def _within_volume(valley: Valley, lower: LowerDam, head: float, toe: float, surface: float, log: Notices) -> float:
    """On flat ground, a lake as deep as its dam is high could cover a whole plain."""
    distances, levels = np.linspace(head, toe, 9), np.linspace(_bed(valley, toe), surface, 21)
    areas = np.array([dam_section(valley, lower.dam.height, at).wetted(levels).area for at in distances])
    volumes, most = np.diff(distances) @ (areas[1:] + areas[:-1]) / 2, _OVERFULL * lower.reservoir.volume
    if volumes[-1] <= most:
        return surface
    lowered = float(np.interp(most, volumes, levels))
    log.warn(
        "lake_lowered",
        "Behind {name}, the DEM holds {held:.3g} hm³, far more than its {volume:.3g} hm³. Its lake is mapped "
        "{drop:.1f} m lower than its height says. Check its place, height and volume.",
        name=lower.name,
        held=volumes[-1] / CUBIC_METRES_PER_HM3,
        volume=lower.reservoir.volume / CUBIC_METRES_PER_HM3,
        drop=surface - lowered,
    )
    return lowered
