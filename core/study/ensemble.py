"""Repeat a study with uncertain inputs, and sum up its members."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..hydraulics.ensemble import PERCENTS, Bands, Footprint, draw_factors, flood_bands, rank_of, variance_shares
from ..hydraulics.mapping import FloodMap, map_flood
from ..messages import InputError, Notices, listed, phrase, tr
from ..messages.labels import DRIVERS
from ..terrain.error import ErrorField, estimate_dem_error
from ..terrain.grid import Terrain
from ..terrain.section import Section
from ..terrain.source import TerrainWithError
from .conditioning import conditioned_valley
from .dam import Variation
from .dambreak import DamBreak
from .energy import map_within_head
from .flood import Flood
from .recorder import Recording
from .sections import Layout
from .site import Site
from .surveyed import survey_again
from .tailings import middle_case

MAX_VALUES = 60_000_000  # members × wet cells, at 12 bytes each
_FEWEST_FOR_TAILS = 40


@dataclass(frozen=True)
class Uncertainty:
    """Spreads are geometric deviations."""

    members: int
    seed: int
    spreads: Variation
    dem_error: float | None = None  # m; by default 0.2 √resolution, an assumption
    dem_error_length: float | None = None  # m; by default five cells of the DEM


@dataclass(frozen=True)
class Member:
    footprint: Footprint
    peak: float  # m³/s
    cut_short: bool  # by the edge of the study's map
    failures: tuple[bool, ...] = ()  # of each lower dam


@dataclass(frozen=True)
class EnsembleFigures:
    """Percentiles over the members, by percent."""

    members: int
    peak_m3s: dict[int, float]
    flooded_km2: dict[int, float]
    population_at_risk: dict[int, float]  # empty without population data
    variance_shares: dict[str, float]  # of the flooded area, by input
    driver: str | None  # the input with the largest share
    failure_shares: dict[str, float]  # of the members in which each lower dam fails


@dataclass(frozen=True)
class Ensemble:
    """What the members share. They keep the study's river and section lines, and its pattern of stations."""

    study: DamBreak
    site: Site
    terrain: Terrain  # of the study's map
    sections: list[Section]
    guide: Array | None
    seed: int
    spreads: Mapping[str, float]
    factors: Mapping[str, Array]  # a value for each member
    dem_error: float
    dem_error_length: float

    @classmethod
    def around(cls, study: DamBreak, site: Site, flood: Flood, given: Uncertainty) -> "Ensemble":
        """``flood`` is the study's on ``site``. A breach varies in size and time; any other outflow, in its peak.

        Mud varies in yield stress and viscosity: around the given ones, or else between the fluid and the stiff case.
        """
        if given.members * (cells := int(flood.map.wet.sum())) > MAX_VALUES:
            raise InputError(
                "This flood allows at most {limit} members. Use fewer [members], or a shorter valley [length].",
                limit=MAX_VALUES // cells,
            )
        resolution, outflow = site.dem.resolution, flood.outflow
        error = round(estimate_dem_error(resolution), 2) if given.dem_error is None else given.dem_error
        length = max(given.dem_error_length or 5 * resolution, 2 * flood.map.grid.cell)
        sized = outflow.drawdown and study.scenario.breach.method != "erosion"
        varied = [] if not outflow.fails else ["breach_width", "breach_time"] if sized else ["peak"]
        spreads = {name: getattr(given.spreads, name) for name in (*varied, "roughness")}
        if outflow.mud and study.method.carries_mud:
            mud, between = middle_case(cases := outflow.mud.cases)
            spreads |= {name: getattr(given.spreads, name) if len(cases) == 1 else between[name] for name in between}
            tailings = replace(study.reservoir.tailings, cases=(mud,))
            study = replace(study, reservoir=replace(study.reservoir, tailings=tailings))
        factors = draw_factors(spreads, given.members, given.seed)
        # The tail is most of a 2D run, and only a lower dam's lake needs it.
        recording = Recording(tail=bool(flood.passages) or study.method.on_sections)
        study = replace(study, routing=replace(study.routing, cell_size=flood.cell_size, recording=recording))
        study = replace(study, downstream=(), lakes=tuple((each.lower, each.lake) for each in flood.passages))
        site, shared = flood.site if study.method.on_sections else site, (flood.sections, flood.map.guide)
        return cls(study, site, flood.site.valley.terrain, *shared, given.seed, spreads, factors, error, length)

    def member(self, number: int) -> Member:
        """It depends on its number alone, not on who runs it."""
        try:
            flood, peak, failures = self._flood(number)
        except InputError as error:
            text = tr("Member {number} of the ensemble failed: {cause}", number=number + 1, cause=str(error))
            raise InputError(text) from error
        footprint = Footprint.of(flood, self.terrain.grid)
        return Member(footprint, peak, bool(self._rim[footprint.cells].any()), failures)

    def bands(self, members: Sequence[Member]) -> Bands:
        return flood_bands([member.footprint for member in members], self.terrain.grid)

    def sum_up(
        self, members: Sequence[Member], people: Array | None, log: Notices
    ) -> tuple[EnsembleFigures, dict[str, Array]]:
        """The percentiles, and a table with a row for each member. ``people`` are those of each cell."""
        cell = self.terrain.grid.cell
        table = {
            "member": np.arange(1, len(members) + 1),
            **{f"{name}_factor": values for name, values in self.factors.items()},
            "peak_m3s": np.array([member.peak for member in members]),
            "flooded_km2": np.array([float(member.footprint.cells.size) * cell**2 / 1e6 for member in members]),
        }
        if people is not None:
            table["population_at_risk"] = np.round([people.flat[each.footprint.cells].sum() for each in members], 1)
        shares, rest = variance_shares(self.factors, np.log(table["flooded_km2"].clip(1e-6)))
        if rest:
            shares["dem" if self.dem_error else "other"] = rest
        self._describe(members, log)
        peak, area, at_risk = (
            _percentiles(table.get(key)) for key in ("peak_m3s", "flooded_km2", "population_at_risk")
        )
        driver = max(shares, key=shares.__getitem__, default=None)
        failed = np.mean([member.failures for member in members], axis=0)
        failures = {lower.name: float(share) for (lower, _), share in zip(self.study.lakes, failed)}
        return EnsembleFigures(len(members), peak, area, at_risk, shares, driver, failures), table

    @cached_property
    def _unconditioned(self) -> Terrain:
        return self.site.dem.read(self.site.valley.terrain.grid.bounds)

    @cached_property
    def _rim(self) -> Array:
        return self.terrain.rim().ravel()

    def _flood(self, number: int) -> tuple[FloodMap, float, tuple[bool, ...]]:
        study, site = self.study, self.site
        variation = Variation(**{name: float(values[number]) for name, values in self.factors.items()})
        if self.dem_error:
            random, terrain = np.random.default_rng([self.seed, number]), self._unconditioned
            error = ErrorField.draw(terrain.grid.bounds, self.dem_error, self.dem_error_length, random)
            valley = replace(conditioned_valley(error.added_to(terrain), site.river.line), onward=site.valley.onward)
            site = replace(site, dem=TerrainWithError(site.dem, error), valley=valley)
        if study.lakes or not (study.method.on_sections or isinstance(study.routing.sections, Layout)):
            flood = study.run(site, variation=variation)
            return flood.map, flood.outflow.peak, tuple(each.failure is not None for each in flood.passages)
        sections = survey_again(site.valley, self.sections)
        outflow = study.outflow(site.valley, variation)
        case = study.method.case(site, sections, outflow, study.varied_routing(variation), Notices())
        solution = study.method.solve(case)
        if solution.mapped:
            return map_within_head(solution.mapped[1], case.energy_level), outflow.peak, ()
        return map_flood(site.valley, sections, solution.profile, self.guide), outflow.peak, ()

    def _describe(self, members: Sequence[Member], log: Notices) -> None:
        spreads = [phrase("{name} × {spread:g}", name=phrase(DRIVERS[k]), spread=v) for k, v in self.spreads.items()]
        log.assume(
            "ensemble_spreads",
            "The ensemble's spreads are assumptions: {factors}; DEM error {error:g} m over {length:.0f} m. It holds no "
            "error of the method itself, and its probabilities presume that the flood happens.",
            factors=listed(spreads),
            error=self.dem_error,
            length=self.dem_error_length,
        )
        if (count := len(members)) < _FEWEST_FOR_TAILS:
            log.warn("few_members", "With only {count} members, the 5 and 95 % bands are unreliable.", count=count)
        if cut := sum(member.cut_short for member in members):
            log.warn(
                "members_at_edge",
                "{count} members reach the edge of the map, so the widest band is cut short.",
                count=cut,
            )


def envelope(flood: FloodMap, bands: Bands) -> FloodMap:
    """The study's flood, stretched thinly over all ground that any member wets."""
    fringe = ~np.isnan(bands.probability) & ~flood.wet
    level, velocity, arrival = (np.where(fringe, 0, values) for values in (flood.level, flood.velocity, flood.arrival))
    return FloodMap(flood.grid, level, np.where(fringe, 0.01, flood.depth), velocity, arrival)


def _percentiles(values: Array | None) -> dict[int, float]:
    if values is None:
        return {}
    return {percent: float(np.sort(values)[rank_of(percent, values.size)]) for percent in PERCENTS}
