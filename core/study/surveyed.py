"""Sections that bring their own profile, banks and roughness, in place of the DEM's."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import affinity

from ..arrays import Array
from ..hydraulics.layout import CLASSIC_POINTS, is_classic
from ..messages import InputError, Notices
from ..terrain.error import estimate_dem_error
from ..terrain.river import points_along
from ..terrain.section import Section
from ..terrain.survey import survey_sections
from ..terrain.valley import Valley
from .roughness import Roughness, Sampler

_STRIPS = 200
_STRETCH = 0.1  # of a profile's width, by which its line may differ without a warning
_OTHER_GROUND = 30.0  # m; an assumption: more than a forest's height, or than two vertical datums differ by


@dataclass(frozen=True)
class Survey:
    """A profile from the start of its line. Offsets begin at 0, and repeat at a vertical wall."""

    offsets: Array
    ground: Array
    joins: Array  # the level from which each point carries flow
    banks: tuple[float, float]  # offsets
    starts: Array  # the offset from which each n holds; the first is 0
    manning: Array  # NaN where it is not known

    @property
    def width(self) -> float:
        return float(self.offsets[-1])

    def in_strips(self) -> tuple[Array, Array, Array]:
        """Offsets, ground and joins of the same outline, on points close enough for sums over them.

        Two stand tight beside each change of roughness, so that neither zone takes a strip of the other.
        """
        beside = np.add.outer(self.starts[1:], (-0.005, 0.005)).ravel().clip(0, self.width)
        added = np.setdiff1d([*np.linspace(0, self.width, _STRIPS + 1), *beside], self.offsets)
        at, ground = np.searchsorted(self.offsets, added), np.interp(added, self.offsets, self.ground)
        joins = np.maximum(ground, np.minimum(self.joins[at - 1], self.joins[at]))
        return np.insert(self.offsets, at, added), np.insert(self.ground, at, ground), np.insert(self.joins, at, joins)

    def mirrored(self) -> "Survey":
        width, backward = self.width, (self.ground, self.joins, self.manning)
        ground, joins, manning = (values[::-1].copy() for values in backward)
        banks, starts = (width - self.banks[1], width - self.banks[0]), np.append(0.0, width - self.starts[:0:-1])
        return Survey(width - self.offsets[::-1], ground, joins, banks, starts, manning)


@dataclass(frozen=True)
class SurveyedSection(Section):
    survey: Survey = field(kw_only=True)


@dataclass(frozen=True)
class SurveyedRoughness(Roughness):
    """Each section's own."""

    name: str = Roughness.name

    def along(self, valley: Valley) -> Sampler:
        def sample(section: Section, points: Array) -> Array:
            if not (survey := survey_of(section)):
                return np.full(len(points), np.nan)
            share = shapely.line_locate_point(section.line, shapely.points(points), normalized=True)
            return survey.manning[np.searchsorted(survey.starts, share * survey.width, "right") - 1]

        return sample


def survey_of(section: Section) -> Survey | None:
    return section.survey if isinstance(section, SurveyedSection) else None


def sections_under(
    valley: Valley,
    lines: Sequence[shapely.LineString],
    surveys: Sequence[Survey | None] = (),
    *,
    classic: bool = False,
    profiles: bool = True,
) -> tuple[list[Section], list[int]]:
    """As ``survey_sections``, for lines that may each have a survey. Without ``profiles`` the ground is the DEM's.

    A profile keeps its own width, so its line is stretched to that about the river.
    """
    sections, kept = survey_sections(valley, list(lines), CLASSIC_POINTS * classic)
    for place, (section, index) in enumerate(zip(sections, kept)):
        if not (survey := surveys[index] if surveys else None):
            continue
        line, shape = lines[index], (section.offsets, section.ground, section.joins)
        if line != section.line:  # it was drawn from the right bank
            line, survey = line.reverse(), survey.mirrored()
        if profiles:
            line = stretched(line, survey.width, valley.line.interpolate(section.distance))
            shape = survey.in_strips()
        sections[place] = SurveyedSection(section.distance, *shape, line, survey=survey)
    return sections, kept


def survey_again(valley: Valley, sections: list[Section]) -> list[Section]:
    """The same sections on other terrain."""
    lines, surveys = [section.line for section in sections], [survey_of(section) for section in sections]
    return sections_under(valley, lines, surveys, classic=is_classic(sections))[0]


def stretched(line: shapely.LineString, length: float, about: shapely.Point) -> shapely.LineString:
    return affinity.scale(line, length / line.length, length / line.length, origin=about)


def describe_surveys(
    valley: Valley, sections: list[Section], lines: Sequence[shapely.LineString], profiles: bool, log: Notices
) -> None:
    """``lines`` are the sections', as they were given."""
    surveyed = [(section, line) for section, line in zip(sections, lines) if isinstance(section, SurveyedSection)]
    if not surveyed:
        return
    if not profiles:
        log.warn(
            "profiles_unused",
            "The 2D model runs on the DEM, so the sections' surveyed profiles were not used. The 1d method uses them.",
        )
        return
    log.assume(
        "profiles_surveyed",
        "{count} of the {total} sections keep their surveyed profiles. The map spreads their levels over the DEM.",
        count=len(surveyed),
        total=len(sections),
    )
    if unlike := [each.distance for each, line in surveyed if abs(line.length / each.survey.width - 1) > _STRETCH]:
        log.warn(
            "profiles_unlike_lines",
            "The profiles of {count} sections, the first at {distance:.1f} km, are wider or narrower than their lines. "
            "The profiles' widths were kept.",
            count=len(unlike),
            distance=unlike[0] / 1000,
        )
    _check_datum(valley, [section for section, _ in surveyed], log)


def _check_datum(valley: Valley, sections: Sequence[Section], log: Notices) -> None:
    """Levels come from the profiles and are mapped on the DEM, so the two must be the same ground."""
    gaps = np.array([_above_dem(valley, section) for section in sections])
    if abs(gap := float(np.median(gaps))) > _OTHER_GROUND:
        raise InputError(
            "The surveyed profiles differ from the DEM by {gap:.0f} m. Check the units, the CRS and the vertical "
            "datum of both.",
            gap=abs(gap),
        )
    limit = max(1.0, 2 * estimate_dem_error(valley.terrain.resolution))
    if np.mean(below := gaps < -limit) > 0.1:
        log.alert(
            "profiles_below_dem",
            "{count} surveyed profiles lie about {gap:.1f} m below the DEM, so the map is too shallow and too narrow "
            "there. Use a DEM of the bare ground, in the survey's vertical datum.",
            count=int(below.sum()),
            gap=-np.median(gaps[below]),
        )
    if np.mean(above := gaps > limit) > 0.1:
        log.warn(
            "profiles_above_dem",
            "{count} surveyed profiles lie about {gap:.1f} m above the DEM, so the map is too deep and too wide there. "
            "Use a DEM in the survey's vertical datum.",
            count=int(above.sum()),
            gap=np.median(gaps[above]),
        )


def _above_dem(valley: Valley, section: Section) -> float:
    """The median across it, which a channel under water does not sway."""
    offsets = np.linspace(0, section.offsets[-1], 41)
    dem = valley.terrain.ground(*points_along(section.line, offsets).T)
    gaps = (np.interp(offsets, section.offsets, section.ground) - dem)[~np.isnan(dem)]
    return float(np.median(gaps)) if gaps.size else 0.0
