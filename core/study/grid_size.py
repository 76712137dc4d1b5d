"""Cut a valley into reaches for the 2D model, and choose each one's cell size."""

import math
from dataclasses import dataclass

import numpy as np

from ..constants import GRAVITY
from ..hydraulics.shallow.solver import BYTES_PER_CELL
from ..hydraulics.wave import FLOOD_SHARE, Wave
from ..messages import InputError
from ..terrain.grid import Grid
from ..terrain.source import MAX_CELLS
from .flood import Case
from .inundation import over_brims
from .sections import map_window

WORK = 3e9  # cell updates that one reach aims to stay under; several share it by the root of their number
_ROOMY = MAX_CELLS / 2  # cells at most in a reach's first window, which the flood may enlarge
_CELLS_ACROSS = 12  # wanted in the narrowest quarter of a reach
_FINEST = 6.2  # cells at most in one of the DEM
_LADDER = (1 / 6, 1 / 4, 1 / 3, 1 / 2, 2 / 3, *(size * 2**power for power in range(12) for size in (1, 1.5)))
_SWEPT_DRY = 10  # cells that are swept beside the water, across the valley
_OVERHEAD = 1.8  # for side waters, and the short steps of a porous channel
_FIRST_REACH, _GROWTH = 12_000.0, 1.5
_LEAST_OVERLAP = 1000.0  # m


@dataclass(frozen=True)
class Stretch:
    """Indices of sections. The flow enters at ``inlet``, the map counts from ``first`` to before ``stop``, and water
    falls off the grid at ``outlet``; the last stretch has none. The overlaps keep both boundaries off the map."""

    inlet: int
    first: int
    stop: int
    outlet: int | None


class Planner:
    """It goes by a 1D run of the same flood."""

    def __init__(self, case: Case, wave: Wave) -> None:
        self._case, self._wave, profile = case, wave, wave.profile()
        self._distance, self._depths, self._beds = wave.distance, profile.depth_m, wave.bed
        self._widths, self._initial = (
            np.array([float(each.wetted(level).width) for each, level in zip(case.sections, levels)])
            for levels in (profile.level_m, wave.bed + wave.depths[0])
        )
        self._open = np.convolve(over_brims(case.sections, profile), np.ones(3), "same") > 0

    def stretches(self) -> list[Stretch]:
        """One if that is affordable. Else they grow longer down the valley, as the flood slows and matters less."""
        found = [Stretch(0, 0, self._distance.size, None)]
        if self.work(found[0], self._wanted_cell(found[0])) <= WORK:
            return found
        length = _FIRST_REACH
        while (start := self._distance[found[-1].first]) + 1.5 * length < self._distance[-1]:
            if seam := self._seam(start + 0.7 * length, start + 1.3 * length, found[-1].first):
                inlet, first, outlet = seam
                found[-1:] = (
                    Stretch(found[-1].inlet, found[-1].first, first, outlet),
                    Stretch(inlet, first, self._distance.size, None),
                )
            length *= _GROWTH
        return found

    def cell(self, stretch: Stretch, count: int) -> float:
        """Fine enough for the stretch's narrows, unless that is too slow for one of ``count``."""
        dem, sections = self._case.site.dem, self._case.sections[stretch.inlet : stretch.outlet]
        lines = [section.line for section in sections]
        room = dem.lattice.cell * math.sqrt(dem.window(map_window(lines[0], lines)).size / _ROOMY)
        least = max(self._wanted_cell(stretch), room)
        sizes = [size for size in self._sizes if size >= least]
        return next((size for size in sizes if self.work(stretch, size) <= WORK / math.sqrt(count)), self._sizes[-1])

    @property
    def _sizes(self) -> list[float]:
        dem = self._case.site.dem
        return [
            size
            for share in _LADDER
            if (size := share * dem.lattice.cell) >= min(dem.resolution / _FINEST, dem.lattice.cell)
        ]

    def _wanted_cell(self, stretch: Stretch) -> float:
        narrows = np.percentile(self._widths[stretch.first : stretch.stop], 25)
        largest = max(min(narrows / _CELLS_ACROSS, self._case.site.dem.lattice.cell), self._case.least_cell)
        return max((size for size in self._sizes if size <= largest), default=self._sizes[0])

    def work(self, stretch: Stretch, cell: float) -> float:
        """Cell updates of the warm-up, and from the flood's arrival until it has passed."""
        wave, part = self._wave, slice(stretch.inlet, stretch.outlet)
        excess = wave.flows[:, part] - wave.flows[0, part]
        running = (excess >= FLOOD_SHARE * excess.max(axis=0)).any(axis=1)
        speeds = (np.abs(wave.velocities[:, part]) + 2 * np.sqrt(GRAVITY * wave.depths[:, part])).max(axis=1)
        lengths = np.gradient(self._distance)[part]
        flooded, at_first = (
            lengths @ (each[part] / cell + _SWEPT_DRY) / cell for each in (self._widths, self._initial)
        )
        warm_up = warm_up_time(wave, *self._distance[part][[0, -1]]) if wave.flows[0, stretch.inlet] > 0 else 0.0
        travel = flooded * (np.gradient(wave.times) @ (speeds * running)) + at_first * warm_up * speeds[0]
        return float(_OVERHEAD * travel / cell)

    def _seam(self, earliest: float, latest: float, after: int) -> tuple[int, int, int] | None:
        """The inlet, the seam and the outlet with the shortest overlap, where the sections hold the whole flow.

        The bed must fall by half the flood's depth before the outlet, or its drawdown would reach the seam.
        """
        distance, options = self._distance, []
        for seam in np.flatnonzero((distance >= earliest) & (distance <= latest)).tolist():
            span = max(_LEAST_OVERLAP, 2 * self._widths[seam])
            inlet = int(np.searchsorted(distance, distance[seam] - span, side="right")) - 1
            lower = (distance >= distance[seam] + span) & (self._beds <= self._beds[seam] - self._depths[seam] / 2)
            outlet = int(np.argmax(lower))
            if inlet > after and lower[:-2].any() and not self._open[inlet : seam + 1].any():
                overlap = distance[outlet] - distance[inlet] + 5 * self._widths[inlet]
                options += [(overlap, inlet, seam, outlet)] if overlap < 1.5 * (latest - earliest) else []
        return min(options)[1:] if options else None


def warm_up_time(guide: Wave, start: float, end: float) -> float:
    """Seconds for which a river must stay steady: until the flood arrives or, with no flood, its length at 1 m/s."""
    return float(np.interp(end, guide.distance, np.nan_to_num(guide.profile().arrival_s))) or float(end - start)


def check_size(grid: Grid, most: int) -> None:
    if grid.size > most:
        raise InputError(
            "The 2D model would need {cells:.1f} million cells of {cell:g} m and {need:.1f} GB of memory, and "
            "there is room for {most:.1f} million. Use a cell size [cell_size] of {fit:g} m, or a smaller area.",
            cells=grid.size / 1e6,
            cell=grid.cell,
            need=grid.size * BYTES_PER_CELL / 1e9,
            most=most / 1e6,
            fit=_round_up(1.01 * grid.cell * math.sqrt(grid.size / most)),
        )


def _round_up(cell: float) -> float:
    decade = 10.0 ** math.floor(math.log10(cell))
    sizes = (round(size * decade, 9) for size in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 9, 10))
    return next(size for size in sizes if size >= cell * (1 - 1e-9))
