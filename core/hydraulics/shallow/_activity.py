"""Which tiles are swept, by which thread, and what changes a cell between sweeps."""

from typing import Any

import numpy as np

from ...arrays import Array
from . import lanes, scheme
from ._layout import (
    BESIDE,
    CHOSEN,
    FAST,
    FILLING,
    HALVED,
    HOLDING,
    STATE,
    STIRRED,
    TILE_COLUMNS,
    TILE_ROWS,
    WET,
    WET_TIME,
    WORD,
    Feed,
    Fields,
    Settings,
)
from ._tiles import add, east_of, has, west_of, words_in_band
from .lanes import formula, repeat

_TILES_FOR_A_THREAD = 40  # fewer are swept sooner than it wakes
_NUDGE, _MOST_LEAN = 0.01, 0.45  # of a share


@formula
def choose(fields: Fields, now: Any) -> int:
    """The wet tiles in or next to which water moved. Narrows the clock's bands to them, and returns their count."""
    queue, words = fields.queue, words_in_band(fields)
    first, last = max(now.top - 1, 1), min(now.bottom + 1, len(fields.bands) - 1)
    top, bottom, total = last, first, 0
    for band in range(first, last):
        work = 0
        for word in range(band * words, (band + 1) * words):
            near = 0
            if queue[WET, word]:
                for row in (word - words, word, word + words):
                    near |= queue[STIRRED, row] | east_of(queue, STIRRED, row) | west_of(queue, STIRRED, row)
            queue[HOLDING, word], queue[CHOSEN, word] = queue[WET, word], queue[WET, word] & near
            queue[HALVED, word] = queue[BESIDE, word] = 0
            work += lanes.count(queue[CHOSEN, word])
        fields.bands[band].work[0] = work
        if work:
            top, bottom, total = min(top, band - 1), band + 2, total + work
    for word in range(first * words, last * words):
        queue[STIRRED, word] = 0
    now.top, now.bottom = top, bottom
    return total


@formula
def share_out(fields: Fields, top: int, bottom: int, half: int, cuts: Array) -> int:
    """Cut the bands into shares that take equally long, each of two bands or more. Returns how many."""
    bands, leans, total = fields.bands, fields.leans[half], 0
    for band in range(top, bottom):
        total += bands[band].work[half]
    most, shares, done = min(cuts.size - 1, total // _TILES_FOR_A_THREAD), 1, 0
    cuts[0] = top
    for band in range(top, bottom - 1):
        if shares < most and done * most >= (shares + leans[shares]) * total and band >= cuts[shares - 1] + 2:
            cuts[shares] = band
            shares += 1
        done += bands[band].work[half]
    cuts[shares] = bottom
    return shares


@formula
def lean(leans: Array, cut: int, down: bool) -> None:
    """Move a cut towards the thread that finished later: its tiles cost more, or its core is slower."""
    leans[cut] = min(leans[cut] + _NUDGE, _MOST_LEAN) if down else max(leans[cut] - _NUDGE, -_MOST_LEAN)


@formula
def gather(bands: Array, now: Any) -> None:
    """What the bands found in a step. Sums are taken in their order, so they do not depend on the threads."""
    now.fastest = 0.0
    for band in range(now.top, now.bottom):
        entry = bands[band]
        now.fastest, now.lost, now.swept = (
            max(now.fastest, entry.fastest),
            now.lost + entry.lost,
            now.swept + entry.swept,
        )
        entry.fastest = entry.lost = entry.swept = 0


@formula
def pour(
    fields: Fields, feed: Feed, now: Any, volumes: tuple[float, float], time: float, limit: float, settings: Settings
) -> float:
    """Add water at rest, and return the fastest wave that it makes.

    The first of ``volumes`` is the m³ whose share goes to whole tiles, and the second that for halved ones.
    """
    cells, queue, fastest, wet = fields.cells, fields.queue, 0.0, np.float32(settings.wet)
    for index in range(feed.rows.size):
        y, x = feed.rows[index], feed.columns[index]
        band, strip, lane = y // TILE_ROWS, x // TILE_COLUMNS, y % TILE_ROWS * TILE_COLUMNS + x % TILE_COLUMNS
        tile = band * words_in_band(fields) * WORD + strip
        height = volumes[has(queue, HALVED, tile)] / settings.cell**2
        if height <= 0:
            continue
        before = cells[STATE, y, x]
        depth = np.float32(before + height * feed.shares[index] * cells[FILLING, y, x])
        dilution = np.float32(before / max(depth, 1e-30))
        u, v = dilution * cells[STATE + 1, y, x], dilution * cells[STATE + 2, y, x]
        cells[STATE, y, x], cells[STATE + 1, y, x], cells[STATE + 2, y, x] = depth, u, v
        if before <= wet < depth:
            fields.records[band, strip, WET_TIME, lane] -= time
        wave = lanes.largest(scheme._wave_speed(repeat(depth), repeat(u), repeat(v), repeat(cells[FILLING, y, x])))
        if wave > limit:
            fields.tiles[tile].fast = fields.tiles[tile].fast * has(queue, FAST, tile) | 1 << lane
            add(queue, FAST, tile)
        add(queue, WET, tile)
        add(queue, STIRRED, tile)
        fastest, now.top, now.bottom = max(fastest, wave), min(now.top, band), max(now.bottom, band + 1)
    return fastest
