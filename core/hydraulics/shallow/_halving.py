"""Local time stepping: the few tiles with the fastest waves take a step in two halves, so that it can be longer.

A face between a halved tile and another gets a flux in each half, and both tiles take both. So no water is made or
lost, and no depth falls below zero.
"""

from typing import Any

import numpy as np
from numba.extending import register_jitable

from . import lanes
from ._layout import BESIDE, CHOSEN, FAST, FREE_SLOTS, HALVED, SLOT, WORD, Fields
from ._stages import wave_speeds
from ._tiles import (
    EAST_LANES,
    NORTH_LANES,
    SOUTH_LANES,
    WEST_LANES,
    add,
    east_of,
    lowest,
    position,
    west_of,
    words_in_band,
)
from .lanes import formula

_CLASSES = 32  # of wave speed, up to the fastest
_SECOND_HALF = 1.8  # its cost for each fast tile, with the neighbours that this draws in
_WORTH = 0.85  # of the work of whole steps, under which halving pays for its own costs
_FEWEST_TILES = 100  # fewer cost less than the halving


@register_jitable(error_model="numpy")
def best_stretch(fields: Fields, now: Any, most: float) -> float:
    """The factor on the fastest cell's time step, from 1 to ``most``, that needs the least work for a second."""
    counts, words = np.zeros(_CLASSES), words_in_band(fields)
    for word in range(now.top * words, now.bottom * words):
        left = fields.queue[CHOSEN, word]
        while left:
            at = position(fields.cells, word // words, word % words * WORD + lowest(left))
            left &= left - 1
            share = lanes.largest(wave_speeds(fields.cells, at)) / max(now.fastest, 1e-9)
            counts[int(min(_CLASSES * share, _CLASSES - 1))] += 1
    total = work = counts.sum()
    best, least = 1.0, _WORTH * total if total >= _FEWEST_TILES else 0.0
    for rank in range(_CLASSES - 1, _CLASSES // 2 - 1, -1):
        work, stretch = work + _SECOND_HALF * counts[rank], _CLASSES / rank
        if stretch <= most and work / stretch < least:
            best, least = stretch, work / stretch
    return best


@formula
def halve(fields: Fields, now: Any, room: int) -> bool:
    """Mark the tiles with a fast wave in them or at their edge, unless their neighbours need over ``room`` slots."""
    queue, words = fields.queue, words_in_band(fields)
    span = range(now.top * words, now.bottom * words)
    for word in span:
        left = queue[FAST, word] & queue[CHOSEN, word]
        queue[HALVED, word] |= left
        while left:
            tile = word * WORD + lowest(left)
            left &= left - 1
            fast, down = fields.tiles[tile].fast, words * WORD
            for edge, offset in ((WEST_LANES, -1), (EAST_LANES, 1), (NORTH_LANES, -down), (SOUTH_LANES, down)):
                add(queue, HALVED, tile + offset * (fast & edge != 0))
    for word in span:
        queue[HALVED, word] &= queue[CHOSEN, word]
    lasting = 0
    for band in range(now.top, now.bottom):
        entry, work = fields.bands[band], 0
        entry.lasting_slot = FREE_SLOTS + lasting * SLOT
        for word in range(band * words, (band + 1) * words):
            near = east_of(queue, HALVED, word) | west_of(queue, HALVED, word)
            near |= queue[HALVED, word - words] | queue[HALVED, word + words]
            queue[BESIDE, word] = near & ~queue[HALVED, word]
            waiting = lanes.count(queue[BESIDE, word] & queue[CHOSEN, word])
            lasting, work = lasting + waiting, work + 2 * lanes.count(queue[HALVED, word]) + waiting
        entry.work[1] = (work + 1) // 2
    if lasting > room:
        for word in span:
            queue[HALVED, word] = queue[BESIDE, word] = 0
    return lasting <= room
