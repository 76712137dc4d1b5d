"""The compiled time loop.

Only tiles near moving water are swept, and the fastest of them may take a step in two halves. Threads share the bands,
and the result does not depend on them.
"""

from typing import Any

import numpy as np
from numba import prange, types

from ...arrays import Array
from ...compiled import kernel
from .. import _inflow, _stopping
from .._inflow import volume_by
from . import _activity, _halving, _layout, _mud, _stages, _sweep, _tiles, lanes, scheme
from ._layout import RUNAWAY, Feed, Fields, Goal, Settings, Step, Sweep
from ._mud import Mud
from .lanes import formula, intrinsic

_COURANT = 0.9  # of scheme._wave_speed
_GROWTH = 1.2  # of the time step, from one to the next
_SURVEY_EVERY = 16  # steps, between choices of how far to stretch them
_FORMULAS = (lanes, scheme, _layout, _tiles, _mud, _inflow, _stopping, _stages, _sweep, _activity, _halving)


@intrinsic
def _arrive(_typing: Any, band: Any) -> Any:
    """Count a thread as finished at a seam, in one step for all threads. Returns whether it is the second."""

    def emit(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        whole = _context.get_value_type(types.int64)
        field = builder.gep(builder.bitcast(values[0], whole.as_pointer()), [whole(band.offset("finished") // 8)])
        return builder.icmp_signed("!=", builder.atomic_rmw("xor", field, whole(1), "acq_rel"), whole(0))

    return types.boolean(band), emit


@kernel(_FORMULAS, _nrt=False)
def _sweep_share(fields: Fields, cuts: Array, share: int, settings: Settings, sweep: Sweep, mud: Mud | None) -> None:
    """The two bands at a seam need both shares, so they are left to the thread that finishes later."""
    lanes._align_frame()
    top, bottom = cuts[share], cuts[share + 1]
    for part in range(3):
        if part == 0:
            first, predicted, fluxes, updates = top, bottom, (top + 1, bottom), (top + 1, bottom - 1)
        else:
            seam = top if part == 1 else bottom
            if cuts[0] < seam < cuts[-1]:
                if not _arrive(fields.bands[seam]):
                    continue
                _activity.lean(fields.leans[int(sweep.second)], share + part - 1, part == 1)
            first, predicted = seam, seam
            fluxes, updates = (seam, min(seam + 1, cuts[-1])), (max(seam - 1, cuts[0]), min(seam + 1, cuts[-1]))
        for band in range(first, updates[1] + 1):
            if band < predicted:
                slot = _sweep.first_slot(fields, settings, share, band - top)
                _sweep.predict_band(fields, band, slot, settings, sweep, mud)
            if fluxes[0] <= band < fluxes[1]:
                _sweep.find_fluxes(fields, band, settings, sweep, mud)
            if band > updates[0]:
                _sweep.update_band(fields, band - 1, settings, sweep, mud)


@kernel(_FORMULAS, parallel=True)
def _sweep_in_threads(
    cells: Array,
    records: Array,
    tiles: Array,
    queue: Array,
    bands: Array,
    slots: Array,
    leans: Array,
    cuts: Array,
    settings: Settings,
    number: int,
    second: bool,
    whole: Step,
    half: Step,
    limit: float,
    mud: Mud | None,
) -> None:
    """A parallel loop takes no tuples within tuples, and no arrays."""
    for share in prange(cuts.size - 1):
        fields = Fields(cells, records, tiles, queue, bands, slots, leans)
        _sweep_share(fields, cuts, np.int64(share), settings, Sweep(number, second, whole, half, limit), mud)


@formula
def _sweep_all(fields: Fields, now: Any, cuts: Array, settings: Settings, sweep: Sweep, mud: Mud | None) -> None:
    shares = _activity.share_out(fields, now.top, now.bottom, int(sweep.second), cuts)
    if shares > 1:
        _sweep_in_threads(*fields[:], cuts[: shares + 1], settings, *sweep[:], mud)
    else:
        _sweep_share(fields, cuts[:2], np.int64(0), settings, sweep, mud)


@kernel(_FORMULAS)
def advance(
    fields: Fields, settings: Settings, feed: Feed, clock: Array, cuts: Array, goal: Goal, mud: Mud | None = None
) -> None:
    """Step towards a goal, and stop early if the flow runs away. The last step keeps its flows.

    Water and mud are compiled apart, each when it is first run.
    """
    (until, pause, steps), now = goal, clock[0]
    reach, cuts = _COURANT * settings.cell, cuts[: fields.leans.shape[1] + 1]
    for remaining in range(steps, 0, -1):
        start, fastest = now.time, max(now.fastest, 1e-9)
        if start >= pause or not now.fastest < RUNAWAY:
            return
        stable, longest = reach / fastest, min(_GROWTH * now.step, settings.longest_step)
        moving = _activity.choose(fields, now)
        if now.steps % _SURVEY_EVERY == 0:
            now.stretch = _halving.best_stretch(fields, now, settings.longest_step / stable)
        now.step = min(reach / max(min(now.limit, fastest), fastest / 2), longest)
        halving = min(now.step, until - start) > stable
        if halving and not _halving.halve(fields, now, settings.lasting_slots):
            halving, now.step = False, stable
        end = min(start + now.step, until)
        length, now.limit = end - start, fastest / now.stretch if now.stretch > 1 else RUNAWAY
        renews = int(end / settings.rise_window) > int(start / settings.rise_window)
        whole = Step(length, end, renews, remaining == 1 or end >= pause)
        first = Step(length / 2, start + length / 2, False, False)
        second = Step(length / 2, end, renews, False)
        fed = volume_by(feed.table, start), volume_by(feed.table, first.end), volume_by(feed.table, end)
        for half in range((moving > 0) * (1 + halving)):
            if half:
                _activity.pour(fields, feed, now, (0.0, fed[1] - fed[0]), first.end, RUNAWAY, settings)
            sweep = Sweep(2 * now.steps + half + 1, half == 1, whole, (first, second)[half], now.limit)
            _sweep_all(fields, now, cuts, settings, sweep, mud)
        _activity.gather(fields.bands, now)
        poured = _activity.pour(fields, feed, now, (fed[2] - fed[0], fed[2] - fed[1]), end, now.limit, settings)
        now.time, now.fastest, now.shortest = end, max(now.fastest, poured), min(now.step, stable)
        now.steps += 1
