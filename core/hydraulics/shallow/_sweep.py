"""One pass down the bands of tiles.

Each band is predicted, gets its fluxes, and then lets the band above it be updated in place. So only two bands' slots
are in use at a time, and they stay in the cache.

A dry tile is swept only when water may enter it. One of still water that is not swept is a wall.
"""

import numpy as np

from . import _stages, lanes
from ._layout import (
    BANDS_IN_HAND,
    BESIDE,
    CHOSEN,
    DRY_SLOT,
    ENTERED,
    FAST,
    FREE_SLOTS,
    HALVED,
    HOLDING,
    RECORDS,
    SLOT,
    SPILLING,
    STIRRED,
    WALL_SLOT,
    WET,
    WORD,
    Fields,
    Settings,
    Sweep,
)
from ._mud import Mud
from ._tiles import add, east_of, has, lowest, position, words_in_band
from .lanes import WIDTH, formula, higher, repeat
from .scheme import Balance


@formula
def first_slot(fields: Fields, settings: Settings, share: int, rank: int) -> int:
    """For the band of that rank in a thread's share."""
    hand = share * BANDS_IN_HAND + min(rank, 2 + rank % 2)
    return int(FREE_SLOTS + (settings.lasting_slots + hand * fields.records.shape[1]) * SLOT)


@formula
def _slot(fields: Fields, tile: int, sweep: Sweep, idle: int) -> int:
    entry = fields.tiles[np.uint64(tile)]
    return int(entry.slot if entry.kept >= sweep.number else idle)


@formula
def _sides_slot(fields: Fields, tile: int, sweep: Sweep) -> int:
    return _slot(fields, tile, sweep, WALL_SLOT * has(fields.queue, HOLDING, tile))


@formula
def _record(fields: Fields, band: int, strip: int) -> int:
    return int((band * fields.records.shape[1] + strip) * RECORDS * WIDTH)


@formula
def predict_band(fields: Fields, band: int, slot: int, settings: Settings, sweep: Sweep, mud: Mud | None) -> None:
    cells, records, tiles, queue, bands, slots, _ = fields
    words = words_in_band(fields)
    for word in range(band * words, (band + 1) * words):
        left = queue[HALVED if sweep.second else CHOSEN, word]
        if not left:
            continue
        halved, beside, eastward, southward = queue[HALVED, word], queue[BESIDE, word], 0, 0
        while left:
            bit = lowest(left)
            left &= left - 1
            strip, tile = (word - band * words) * WORD + bit, tiles[np.uint64(word * WORD + bit)]
            if beside >> bit & 1:
                tile.slot, tile.kept = bands[band].lasting_slot, sweep.number + 1
                bands[band].lasting_slot += SLOT
            else:
                tile.slot, tile.kept = slot, sweep.number
                slot += SLOT
            at, length = position(cells, band, strip), sweep.half.length if halved >> bit & 1 else sweep.whole.length
            _stages.prefetch(cells, records, at, _record(fields, band, strip))
            east, south = _stages.predict(cells, slots, at, tile.slot, length, settings, mud)
            eastward, southward = eastward | east << bit, southward | south << bit
        queue[SPILLING, word] = southward
        queue[ENTERED, word] |= eastward << 1
        if eastward < 0:
            add(queue, ENTERED, (word + 1) * WORD)
    bands[band].slot = slot


@formula
def find_fluxes(fields: Fields, band: int, settings: Settings, sweep: Sweep, mud: Mud | None) -> None:
    """In a second half, only those of halved tiles and of their edges."""
    cells, _, tiles, queue, bands, slots, _ = fields
    words, keeps = words_in_band(fields), sweep.whole.keeps_flows
    for word in range(band * words, (band + 1) * words):
        entered = (queue[ENTERED, word] | queue[SPILLING, word - words]) & ~queue[HOLDING, word]
        queue[ENTERED, word], queue[SPILLING, word - words] = entered, 0
        along_x = along_y = queue[CHOSEN, word] | entered
        if not along_x:
            continue
        halved, westward, northward = queue[HALVED, word], 0, 0
        if sweep.second:
            along_x &= halved | east_of(queue, HALVED, word)
            along_y &= halved | queue[HALVED, word - words]
        left = along_x | along_y
        while left:
            bit = lowest(left)
            left &= left - 1
            number = word * WORD + bit
            tile, at = tiles[np.uint64(number)], position(cells, band, number - band * words * WORD)
            if entered >> bit & 1:
                tile.slot, tile.kept = bands[band].slot, sweep.number
                bands[band].slot += SLOT
                _stages.clear(slots, tile.slot)
            slot, length = tile.slot, sweep.half.length if halved >> bit & 1 else sweep.whole.length
            ratio = np.float32(length / settings.cell)
            if along_x >> bit & 1:
                west = _sides_slot(fields, number - 1, sweep)
                westward |= _stages.west_flux(cells, slots, at, slot, west, ratio, keeps, mud) << bit
            if along_y >> bit & 1:
                north = _sides_slot(fields, number - words * WORD, sweep)
                northward |= _stages.north_flux(cells, slots, at, slot, north, ratio, keeps, mud) << bit
        queue[ENTERED, word - words] |= northward
        queue[ENTERED, word] |= np.int64(np.uint64(westward) >> np.uint64(1))
        if westward & 1:
            add(queue, ENTERED, word * WORD - 1)


@formula
def _gains_beside(fields: Fields, tile: int, places: tuple[int, int, int], sweep: Sweep, whole: float) -> Balance:
    """An edge on a halved tile counts for half of ``whole`` in each sweep, and any other face for all in the first."""
    queue, down, rest = fields.queue, words_in_band(fields) * WORD, 0.0 if sweep.second else whole
    edges = (
        whole / 2 if has(queue, HALVED, tile - 1) else rest,
        whole / 2 if has(queue, HALVED, tile + 1) else rest,
        whole / 2 if has(queue, HALVED, tile - down) else rest,
        whole / 2 if has(queue, HALVED, tile + down) else rest,
    )
    return _stages.weighted_gains(fields.slots, *places, rest, edges)


@formula
def update_band(fields: Fields, band: int, settings: Settings, sweep: Sweep, mud: Mud | None) -> None:
    """A wet tile beside a halved one waits for the second sweep, to take the fluxes of both. A dry one does not."""
    cells, records, tiles, queue, bands, slots, _ = fields
    words, count = words_in_band(fields), 0
    fastest = lost = repeat(0.0)
    for word in range(band * words, (band + 1) * words):
        halved, beside, chosen = queue[HALVED, word], queue[BESIDE, word], queue[CHOSEN, word]
        entered = queue[ENTERED, word] & ~queue[HOLDING, word]
        queue[ENTERED, word] = 0
        left = entered | (halved | beside & chosen if sweep.second else chosen)
        if not left:
            continue
        updated = left if sweep.second else left & ~(beside & chosen)
        short, stirred, wet, fast = halved | beside & entered, 0, 0, 0
        while left:
            bit = lowest(left)
            left &= left - 1
            number = word * WORD + bit
            strip, slot = number - band * words * WORD, _slot(fields, number, sweep, DRY_SLOT)
            east = _slot(fields, number + 1, sweep, DRY_SLOT)
            south = _slot(fields, number + words * WORD, sweep, DRY_SLOT)
            if beside >> bit & 1:
                gains = _gains_beside(fields, number, (slot, east, south), sweep, 1.0 + (entered >> bit & 1))
                if not updated >> bit & 1:
                    _stages.keep_gains(slots, slot, gains)
                    continue
                if chosen >> bit & 1:
                    gains = _stages.with_kept_gains(slots, slot, gains)
            else:
                gains = _stages.gains(slots, slot, east, south)
            at, step = position(cells, band, strip), sweep.half if short >> bit & 1 else sweep.whole
            record = _record(fields, band, strip)
            waves, taken, moved, flows = _stages.update(cells, records, at, record, gains, settings, step, mud)
            fastest, lost = higher(waves, fastest), lost + taken
            tiles[np.uint64(number)].fast = over = lanes.bits(waves > sweep.limit)
            stirred, wet, fast = stirred | moved << bit, wet | flows << bit, fast | (over != 0) << bit
        queue[STIRRED, word] |= stirred
        queue[WET, word] = queue[WET, word] & ~updated | wet
        queue[FAST, word] = queue[FAST, word] & ~updated | fast
        count += lanes.count(updated)
    if count:
        entry = bands[band]
        entry.fastest, entry.lost = max(entry.fastest, lanes.largest(fastest)), entry.lost + lanes.total(lost)
        entry.swept += count
