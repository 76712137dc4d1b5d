"""One dam's whole study, as a value."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from ..arrays import Stage, unwatched
from ..consequences.zoning import ZoneRule
from ..hydraulics.attenuation import study_length
from ..messages import Notice, Notices, tr
from ..terrain.grid import Terrain
from ..terrain.source import TerrainSource
from ..terrain.valley import Valley
from . import extent
from .cascade import alternatives, describe_others, join_legs, joined_profile, strongest
from .dam import AS_GIVEN, Dam, Reservoir, Scenario, Variation
from .flood import Flood, Routing
from .lakes import BELOW_DAM, LowerDam, Placed, find_lakes, length_past_lakes
from .legs import Cascade, Leg
from .methods import METHODS, PILOT, Method, only_in
from .outflow import Outflow, dam_outflow
from .roughness import Roughness
from .sections import Layout, map_margin
from .site import Course, Site, find_site

_PILOT_SECTIONS = 80
_PILOT_GROWTH = 2.5


class _Solved(NamedTuple):
    """A flood at its sections, not yet mapped."""

    outflow: Outflow
    cascade: Cascade
    legs: list[Leg]
    notices: tuple[Notice, ...]  # of placing the lower dams


@dataclass(frozen=True)
class DamBreak:
    dam: Dam
    reservoir: Reservoir
    scenario: Scenario = Scenario()
    method: Method = METHODS["auto"]
    routing: Routing = Routing()
    downstream: tuple[LowerDam, ...] = ()  # those that stand on the river form a cascade
    lakes: tuple[Placed, ...] = ()  # where an earlier run found them, for this one to keep

    def outflow(self, valley: Valley | None = None, variation: Variation = AS_GIVEN) -> Outflow:
        manning = self.routing.manning
        return dam_outflow(
            self.dam,
            self.reservoir,
            self.scenario,
            valley,
            peak_only=not self.method.needs_hydrograph,
            manning=self.method.manning if manning is None or isinstance(manning, Roughness) else manning,
            variation=variation,
        )

    def run(self, site: Site, progress: Stage = unwatched, variation: Variation = AS_GIVEN) -> Flood:
        """The flood, with the notices of the site, the outflow and the routing."""
        return self._finish(self._solve(site, progress, variation), progress)

    def follow(
        self,
        dem: TerrainSource | Terrain,
        course: Course,
        zones: ZoneRule = ZoneRule(),
        progress: Stage = unwatched,
        *,
        coarsen: bool = True,
    ) -> tuple[Site, Flood]:
        """Find the site and run the study. A traced river with no length goes on as far as the flood needs.

        That is ANA's length and past the ZAS. A routed hydrograph goes on until it has died down, or stops sooner if it
        has vanished. It does not end in a lower dam's lake, and a cascade's flood comes with its alternatives.
        """
        layout = self.routing.sections if isinstance(self.routing.sections, Layout) else Layout()
        layout = replace(layout, max_width=layout.max_width or layout.width_for(self.outflow().peak))
        width = layout.width_for(0)

        def site_of(length: float | None, coarsen: bool = coarsen) -> Site:
            progress(0.05, tr("Finding the river"))
            return find_site(dem, replace(course, length=length), width / 2 + map_margin(width), coarsen=coarsen)

        def past_lakes(length: float, coarsen: bool = coarsen) -> tuple[Site, float]:
            site = site_of(length, coarsen)
            needed = extent.whole_km(length_past_lakes(site, self.downstream))
            return (site_of(needed, coarsen), needed) if needed > length else (site, length)

        if course.length or course.line is not None:
            site = site_of(course.length)
            return site, self._finish(self._solve(site, progress), progress, compare=True)
        least = extent.least_length(self.reservoir.volume, zones)
        site, length = past_lakes(least)
        if self.method.needs_hydrograph and site.river.stop == "length" and self.outflow().fails:
            while (
                (end := self._dies_at(site, layout, least)) is None
                and site.river.stop == "length"
                and length < extent.LONGEST
            ):
                site, length = past_lakes(extent.whole_km(_PILOT_GROWTH * length), coarsen=True)
            length = extent.whole_km(end or length)
            site, length = (site, length) if site.course.length == length and coarsen else past_lakes(length)
        while True:
            solved = self._solve(site, progress)
            if site.river.stop != "length" or (needed := self._needed(solved, zones)) <= length:
                return site, self._finish(solved, progress, compare=True)
            site, length = past_lakes(needed)

    def varied_routing(self, variation: Variation) -> Routing:
        return replace(self.routing, roughness_factor=self.routing.roughness_factor * variation.roughness)

    def _solve(self, site: Site, progress: Stage, variation: Variation = AS_GIVEN) -> _Solved:
        outflow, log = self.outflow(site.valley, variation), Notices()
        dams, natural = self.lakes or find_lakes(site, self.downstream, log), extent.natural_peak(outflow)
        cascade = Cascade(self.method, site, self.varied_routing(variation), dams, natural, variation)
        return _Solved(outflow, cascade, cascade.route(outflow, progress), tuple(log))

    def _needed(self, solved: _Solved, zones: ZoneRule) -> float:
        """The length that leaves the ZAS behind. A peak method also maps ANA's length below a lower dam that fails."""
        breached = [leg for leg in solved.legs[1:] if leg.case.outflow.fails and not self.method.needs_hydrograph]
        ends = [extent.whole_km(leg.start + study_length(leg.case.outflow.reservoir_volume)) for leg in breached]
        last = solved.legs[-1]
        return max([0.0 if last.passage else extent.past_zas(last.profile, zones), *ends])

    def _finish(self, solved: _Solved, progress: Stage, *, compare: bool = False) -> Flood:
        outflow, cascade, legs, placing = solved
        log, notices = Notices(), cascade.site.notices
        if not cascade.dams:
            flood = self.method.finish(legs[0].case, legs[0].solution)
        else:
            flood = replace(join_legs(cascade, legs), outflow=outflow)
            notices = tuple(notice for notice in notices if notice.code != "dem_conditioned")  # the cascade renews it
            if outflow.baseline:
                progress(0.68, tr("Routing the flood without failure"))
                intact = join_legs(cascade, cascade.route(outflow.baseline))
                flood = replace(flood, increment=only_in(flood.map, intact.map))
            if compare:
                progress(0.7, tr("Routing the flood without the cascade"))
                flood = replace(flood, alternatives=alternatives(cascade, legs))
        if extent.stops_short(flood.profile, flood.map):
            notices = tuple(notice for notice in notices if notice.code != "river_at_edge")
        if self.downstream:
            describe_others(cascade.site, self.downstream, flood, log)
        return replace(flood, notices=(*notices, *outflow.notices, *placing, *flood.notices, *log))

    def _dies_at(self, site: Site, layout: Layout, least: float) -> float | None:
        """By a 1D run on few sections."""
        spacing = max(site.valley.length / _PILOT_SECTIONS, 1.5 * site.dem.resolution)
        routing = replace(self.routing, sections=Layout(False, spacing, layout.max_width))
        _, cascade, legs, _ = replace(self, method=PILOT, routing=routing)._solve(site, unwatched)
        if held := legs[-1].passage:
            return held.lake.toe + BELOW_DAM
        return extent.dying_distance(joined_profile([leg.profile for leg in legs]), strongest(cascade, legs), least)
