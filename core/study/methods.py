"""The table of routing methods, and the steps that they share. Nothing else tests a method's name."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, Stage, unwatched
from ..hydraulics.channel import VALLEY_MANNING
from ..hydraulics.layout import CLASSIC_POINTS, automatic_lines, classic_lines
from ..hydraulics.mapping import FloodMap
from ..hydraulics.rapid import LevelRule, steady_profile
from ..hydraulics.uniform import STRICKLER_15
from ..hydraulics.wave import Wave
from ..messages import Notices, tr
from ..terrain.section import Section
from ..terrain.survey import survey_sections
from ..terrain.valley import Valley
from . import ana, combined, shallow_water, steady, unsteady
from .energy import after_jumps, map_within_head
from .envelope import route_mud
from .extent import describe_end, unmapped_ground
from .flood import Case, Flood, Routing, Solution
from .inundation import check_brims, map_sections
from .outflow import Outflow
from .roughness import Roughness, composite_roughness, describe_roughness
from .sections import Layout
from .site import Site


@dataclass(frozen=True)
class Method:
    name: str
    needs_hydrograph: bool
    manning: float  # the default
    function: Callable[[Case], Solution]
    on_sections: bool = True  # its levels are mapped from the sections
    decays_by_law: bool = False  # it reads ``Routing.decay``
    carries_mud: bool = False  # it reads ``Case.mud``

    def route(
        self,
        valley: Valley | Site,
        outflow: Outflow,
        routing: Routing = Routing(),
        progress: Stage = unwatched,
    ) -> Flood:
        """Draw or survey the sections, route the outflow and map it; and the intact dam's too, where it has one."""
        case = self.prepare(Site.of(valley) if isinstance(valley, Valley) else valley, outflow, routing, progress)
        return self.finish(case, self.solve(case))

    def prepare(self, site: Site, outflow: Outflow, routing: Routing, progress: Stage = unwatched) -> Case:
        """The case, on sections that are drawn or surveyed for it."""
        log = Notices()
        if isinstance(routing.sections, Layout):
            progress(0.2, tr("Drawing the sections"))
            sections = self.draw_sections(site, outflow, routing, routing.sections)
        else:
            site, sections, _ = routing.sections.survey(site, log)
        return self.case(site, sections, outflow, routing, log, progress)

    def finish(self, case: Case, solution: Solution) -> Flood:
        """Map a solved case, and find what only the failure floods."""
        flood, baseline = self._mapped(case, solution), case.outflow.baseline
        if baseline is None:
            return flood
        text = tr("Routing the flood without failure")
        intact = self.case(
            case.site, case.sections, baseline, case.routing, Notices(), lambda *_: case.progress(0.68, text)
        )
        intact = replace(intact, least_cell=solution.cell_size or 0.0)
        return replace(flood, increment=only_in(flood.map, self._mapped(intact, self.solve(intact)).map))

    def case(
        self,
        site: Site,
        sections: list[Section],
        outflow: Outflow,
        routing: Routing,
        log: Notices,
        progress: Stage = unwatched,
    ) -> Case:
        """Where n varies across a section, its composite value is taken at a third of the dam's height."""
        given, valley = routing.manning or self.manning, site.valley
        if isinstance(given, Roughness):
            depth = outflow.dam_height / 3
            manning = composite_roughness(given.along(valley), given.name, sections, depth, self.manning, log)
        else:
            manning = np.full(len(sections), given)
        ceiling, uniform = float(valley.bed[0]) + outflow.head, routing.friction_slope != "surface"
        rule = LevelRule(routing.roughness_factor * manning, routing.minimum_slope, ceiling, uniform)
        return Case(site, sections, outflow, routing, rule, log, progress)

    def solve(self, case: Case) -> Solution:
        """The flood at the sections."""
        case.progress(0.3, tr("Routing the flood"))
        mud = case.outflow.mud
        solution = route_mud(case, mud, self.function) if mud and self.carries_mud else self.function(case)
        if mud and not (self.carries_mud and mud.hydrograph):
            case.log.warn(
                "tailings_as_water",
                "This method treats the tailings as water: they never stop, and leave no deposit. Mud can stand deeper "
                "near the dam. Use the auto method.",
            )
        if case.routing.decay != Routing.decay and not self.decays_by_law:
            case.log.warn("decay_unused", "Only the simplified method takes its decay from ANA's tables [decay].")
        describe_roughness(np.atleast_1d(case.rule.manning), case.log)
        if self.on_sections:
            check_brims(case.sections, solution.profile, case.log)
        return solution

    def draw_sections(self, site: Site, outflow: Outflow, routing: Routing, layout: Layout) -> list[Section]:
        """Sections that hold the simplified method's flood, or the routed hydrograph's where that is larger."""
        valley, width = site.valley, layout.width_for(outflow.peak)
        if layout.classic:
            return survey_sections(valley, classic_lines(valley, width), CLASSIC_POINTS)[0]
        routed: list[Wave] = []  # once, on the first and fewest sections

        def design_levels(sections: list[Section]) -> Array:
            trial = self.case(site, sections, outflow, routing, Notices())
            flows = ana.decayed_flows(trial)
            if (self.needs_hydrograph and outflow.fails) or outflow.source == "release":
                routed[:] = routed or [unsteady.rough_wave(trial)]
                distance = [section.distance for section in sections]
                flows = np.maximum(flows, np.interp(distance, routed[0].distance, routed[0].flows.max(axis=0)))
            profile = steady_profile(valley, sections, flows, trial.rule, flows * np.nan)
            if self.needs_hydrograph:
                profile = after_jumps(sections, profile, trial.rule.ceiling)
            return profile.level_m

        return survey_sections(valley, automatic_lines(valley, design_levels, width, layout.spacing))[0]

    def _mapped(self, case: Case, solution: Solution) -> Flood:
        profile, wave, outflow = solution.profile, solution.wave, case.outflow
        if solution.mapped:
            site, flood = solution.mapped
        else:
            case.progress(0.55, tr("Mapping the flood"))
            site, flood = map_sections(case.site, case.sections, profile, case.log)
            flood = wave.add_times(flood, profile) if wave else flood
        flood = replace(map_within_head(flood, case.energy_level), density=outflow.density)
        flood = replace(flood, unmapped=unmapped_ground(site, case.sections[-1], profile, flood))
        describe_end(site, profile, outflow, case.log)
        if not self.needs_hydrograph:
            steady.check_mapped_volume(case, flood)
            steady.check_against_routing(case, profile, site.valley, flood)
        extras = solution.record, solution.cell_size, solution.reaches
        return Flood(site, outflow, case.sections, profile, flood, wave, *extras, notices=tuple(case.log))


METHODS = {
    method.name: method
    for method in (
        Method("simplified", False, STRICKLER_15, steady.simplified, decays_by_law=True),
        Method("ciria", False, STRICKLER_15, steady.ciria),
        Method("muskingum", True, VALLEY_MANNING, unsteady.muskingum),
        Method("1d", True, VALLEY_MANNING, unsteady.saint_venant, carries_mud=True),
        Method("2d", True, VALLEY_MANNING, shallow_water.route, on_sections=False, carries_mud=True),
        Method("auto", True, VALLEY_MANNING, combined.route, on_sections=False, carries_mud=True),
    )
}
PILOT = Method("pilot", True, VALLEY_MANNING, unsteady.pilot)


def only_in(flood: FloodMap, other: FloodMap) -> Array:
    cells = flood.wet
    cells[np.nonzero(cells)] = np.isnan(other.grid.lookup(other.depth, *flood.grid.centres(*np.nonzero(cells))))
    return cells
