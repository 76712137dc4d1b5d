"""The cross-sections of a study: how they are laid out, or the user's own."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..hydraulics.layout import CLASSIC_WIDTH, default_width
from ..messages import Notices
from ..terrain.grid import Bounds, grow, hull
from ..terrain.section import Section
from ..terrain.survey import crossing_pairs
from .site import Site
from .surveyed import Survey, describe_surveys, sections_under


@dataclass(frozen=True)
class Layout:
    classic: bool = False  # ANA's 21 sections of 81 points
    spacing: float | None = None  # m
    max_width: float | None = None  # m

    def width_for(self, peak: float) -> float:
        return self.max_width or (CLASSIC_WIDTH if self.classic else default_width(peak))


@dataclass(frozen=True)
class SectionLines:
    """Lines across the river, in any order and direction."""

    lines: Sequence[shapely.LineString]
    classic: bool = False
    numbers: Sequence[int | str] = ()  # what messages call them; by default from 1
    surveys: Sequence[Survey | None] = ()  # of the lines that bring their own profile
    profiles: bool = True  # whether those profiles stand in for the DEM's

    @property
    def has_surveys(self) -> bool:
        return any(self.surveys)

    @property
    def has_roughness(self) -> bool:
        return any(survey and np.isfinite(survey.manning).any() for survey in self.surveys)

    def placed(self, site: Site, log: Notices) -> "SectionLines":
        """With every line known, for those that depend on the whole river."""
        return self

    def survey(self, site: Site, log: Notices) -> tuple[Site, list[Section], list[int]]:
        """The site on a window that holds them, the sections, and the index of each one's line."""
        near = [line for line in self.lines if line.distance(site.river.line) < site.dem.resolution]
        site = site.within(map_window(site.river.line, near)) if near else site
        sections, kept = sections_under(
            site.valley, self.lines, self.surveys, classic=self.classic, profiles=self.profiles
        )
        describe_surveys(site.valley, sections, [self.lines[index] for index in kept], self.profiles, log)
        numbers = self.numbers or range(1, len(self.lines) + 1)
        if missed := sorted({numbers[index] for index in set(range(len(numbers))) - set(kept)}):
            log.warn(
                "sections_left_out",
                "Sections that miss the river, or repeat another, were left out: features {rows}.",
                rows=", ".join(map(str, missed[:20])),
            )
        if crossing := crossing_pairs([section.line for section in sections]):
            log.warn(
                "sections_cross",
                "{count} pairs of the given sections cross, the first at {distance:.1f} km. Levels there are doubtful.",
                count=len(crossing),
                distance=sections[crossing[0][0]].distance / 1000,
            )
        first, last = sections[0].distance, sections[-1].distance
        if max(first, site.valley.length - last) > 3 * site.dem.resolution:
            log.alert(
                "sections_cover_part",
                "The given sections cover only {first:.1f} to {last:.1f} km of the river. The rest is not mapped.",
                first=first / 1000,
                last=last / 1000,
            )
        return site, sections, kept


def map_margin(widest: float) -> float:
    return max(1500.0, widest / 4)


def map_window(river: shapely.LineString, lines: Sequence[shapely.LineString]) -> Bounds:
    return grow(hull([river.bounds, *(line.bounds for line in lines)]), map_margin(max(line.length for line in lines)))
