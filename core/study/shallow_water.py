"""Carry a dam's outflow down its valley with the 2D model, a stretch at a time, each on its own cells."""

import math
from dataclasses import replace

import numpy as np
import shapely
from shapely.ops import substring

from ..hydraulics.wave import Wave
from ..hydrology.reservoir import Hydrograph
from ..messages import InputError, tr
from ..terrain.grid import grow
from ..terrain.river import River
from . import grid_size
from ._recession import flow_onward, with_recession, without_long_recession
from .energy import free_fall
from .flood import Case, Solution
from .grid_checks import check_study, last_whole_section
from .grid_run import GridRun, Job, Outgrown, TooSlow, run_stretch
from .grid_size import Planner, Stretch
from .mosaic import join_maps, join_profiles, join_records, join_waves
from .sections import map_window
from .site import Site
from .unsteady import Mapped, highest_flood, rough_wave

_ENLARGEMENTS = (1, 3, 7)  # margins added to the window, in turn, while the flood reaches its border
_STAGE = (0.4, 0.68)
_SET_UP = 750  # cell updates of a run for each cell of window that it may set up at little cost


def route(case: Case, highest: Mapped | None = None) -> Solution:
    """``highest`` is the case's ``highest_flood``, if the caller has it."""
    case.progress(_STAGE[0], tr("Setting up the 2D model"))
    case = _with_river_held(case)
    guide, river = rough_wave(case, highest or highest_flood(case)), _longer_river(case.site)
    planner = Planner(case, guide)
    stretches = planner.stretches()
    count, finest = len(stretches), min(planner.cell(stretch, len(stretches)) for stretch in stretches)
    asked = case.routing.cell_size or finest
    inflow, runs = case.outflow.series, list[tuple[Stretch, GridRun]]()
    while stretches:
        stretch = stretches.pop(0)
        cell = planner.cell(stretch, count)
        cell = cell * (asked / finest) if asked < finest else max(cell, asked)
        job = _job(case, river, stretch, inflow, guide, grid_size.WORK / math.sqrt(count))
        run = _run(case, job, cell, guide, planner.work(stretch, cell), hurry=asked == finest)
        runs.append((stretch, _with_tail(run, inflow)))
        if stretches:
            column = last_whole_section(job.sections, run.wave, run.flood, stretches[0].inlet - stretch.inlet)
            stretches[0] = replace(stretches[0], inlet=stretch.inlet + column)
            inflow = flow_onward(run.wave, column, inflow, run.settled) if column else inflow

    site, flood = join_maps(case, river, runs)
    if not flood.wet.any():
        raise InputError("The outflow floods no cell of {cell:g} m. Use a smaller cell size.", cell=flood.grid.cell)
    profile, wave = join_profiles(runs), join_waves(runs)
    if any(run.wave.times[-1] > run.record.times[-1] for _, run in runs):
        durations = [each.duration for each in (flood, wave.add_times(flood, profile)) if each.duration is not None]
        flood = replace(flood, duration=np.fmax.reduce(durations))
        case.log.assume(
            "recession_estimated",
            "The 2D run ended once the flood had peaked. The rest of each hydrograph, and so the durations, follow an "
            "exponential recession that drains the water still upstream.",
        )
    cells = np.concatenate([np.full(part.stop - part.first, run.flood.grid.cell) for part, run in runs])
    check_study(case, [run for _, run in runs], site.valley.terrain, flood, profile, wave, cells, river.stop)
    level = np.minimum(profile.level_m, case.energy_level)
    velocity = np.minimum(profile.velocity_ms, free_fall(case.energy_level - level))
    profile = replace(profile, level_m=level, depth_m=level - profile.bed_m, velocity_ms=velocity)
    return Solution(profile, wave, (site, flood), join_records(case, runs), asked, cells=cells)


def _with_river_held(case: Case) -> Case:
    held = without_long_recession(case.outflow.series)
    if held is None:
        return case
    case.log.assume(
        "river_held",
        "The 2D model holds the river at its initial {flow:,.1f} m³/s, and does not follow its slow recession. Ground "
        "under that flow stays wet for longer than the mapped duration.",
        flow=float(held.flows[0]),
    )
    return replace(case, outflow=replace(case.outflow, hydrograph=held))


def _longer_river(site: Site) -> River:
    """The outlet draws the water down, so it is put some way past the last section."""
    if site.river.stop != "length":
        return site.river
    length = site.valley.length + max(1500.0, site.valley.length / 20, 10 * site.dem.resolution)
    longer, own = replace(site.course, length=length).find(site.dem), site.river.line
    # The two traces may part near the first one's end, and the sections stand on that one.
    start = longer.line.project(shapely.get_point(own, -1)) + site.dem.resolution
    rest = substring(longer.line, start, longer.line.length)
    return replace(longer, line=shapely.LineString([*own.coords, *rest.coords]))


def _job(case: Case, river: River, stretch: Stretch, inflow: Hydrograph, guide: Wave, work: float) -> Job:
    sections, length, outflow = case.sections[stretch.inlet : stretch.outlet], river.line.length, case.outflow
    start = sections[0].distance if stretch.inlet else 0.0
    end = length if stretch.outlet is None else case.sections[stretch.outlet].distance
    line = substring(river.line, start, end) if end - start < length else river.line
    head, volume = outflow.head, outflow.reservoir_volume
    if stretch.inlet:
        head = 2 * float(guide.depths[:, stretch.inlet].max()) + 1
        volume = head * float(np.ptp(sections[0].offsets)) ** 2
    outlet = stretch.outlet is not None or river.stop in ("length", "line")
    tail = stretch.outlet is not None or case.routing.recording.tail or case.leaves_deposit
    begins, ends = np.interp([start, end], (0, length), _STAGE)
    return Job(line, start, sections, inflow, head, volume, outlet, work, (begins, ends), tail)


def _run(case: Case, job: Job, cell: float, guide: Wave, work: float, hurry: bool) -> GridRun:
    """On a window that grows with the flood; with ``hurry``, also on larger cells if the flood takes too many."""
    first = window = map_window(job.line, [section.line for section in job.sections])
    margin = max(2000.0, max(float(np.ptp(section.offsets)) for section in job.sections) / 2)
    larger, most = [grow(window, times * margin) for times in _ENLARGEMENTS], case.routing.most_cells
    while larger and case.site.dem.with_cell(cell).window(larger[0]).size <= min(work / _SET_UP, most):
        first = window = larger.pop(0)  # dry cells cost less than a second start
    while True:
        dem = case.site.dem.with_cell(cell)
        if hurry and window is not first and dem.window(window).size > most:
            cell *= 2
            continue
        grid_size.check_size(dem.window(window), most)
        can_grow = bool(larger) and (hurry or dem.window(larger[0]).size <= most)
        try:
            return run_stretch(case, job, dem, window, guide, grow=can_grow, hurry=hurry)
        except Outgrown:
            window = larger.pop(0)
            case.log.assume(
                "grid_enlarged", "The flood reached the edge of the 2D model's first area, which was enlarged."
            )
        except TooSlow:
            cell *= 2


def _with_tail(run: GridRun, inflow: Hydrograph) -> GridRun:
    """Where the run ended in flood, its history and its durations go on by a recession."""
    cut_short = np.isnan(run.profile.duration_s) & ~np.isnan(run.profile.arrival_s)
    if run.settled or not run.wave.passed or not cut_short.any():
        return run
    wave, trusted = with_recession(run.wave, inflow)
    duration = np.where(cut_short & trusted, wave.profile().duration_s, run.profile.duration_s)
    return replace(run, wave=wave, profile=replace(run.profile, duration_s=duration))
