"""Compiled searches over a grid, each of which visits cells in order of a priority.

They are Jusante's own, not a drainage library's, because they start at the dam or the river and stop early:
their cost follows the flood, not the DEM.
"""

import numpy as np

from ..arrays import Array
from ..compiled import kernel

ESCAPED, RIM, SEA, TRAPPED = 0, 1, 2, 3
_ROWS = (-1, 0, 0, 1, -1, -1, 1, 1)
_COLUMNS = (0, -1, 1, 0, -1, 1, -1, 1)
_SWEEPS = 4  # of filling; an even number
_STEPS = (1.0, 1.0, 1.0, 1.0, 2**0.5, 2**0.5, 2**0.5, 2**0.5)


@kernel()
def _push(keys: Array, items: Array, size: int, key: float, item: int) -> int:
    """Add to a binary min-heap and return its new size."""
    at = size
    while at > 0 and keys[(at - 1) >> 1] > key:
        keys[at], items[at] = keys[(at - 1) >> 1], items[(at - 1) >> 1]
        at = (at - 1) >> 1
    keys[at], items[at] = key, item
    return size + 1


@kernel()
def _drop_first(keys: Array, items: Array, size: int) -> int:
    size -= 1
    key, item, at = keys[size], items[size], 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and keys[child + 1] < keys[child]:
            child += 1
        if keys[child] >= key:
            break
        keys[at], items[at] = keys[child], items[child]
        at = child
    keys[at], items[at] = key, item
    return size


@kernel()
def pour(elevation: Array, rim: Array, sea: Array, start: int, reach: float) -> tuple[Array, int, int]:
    """Follow water poured on a cell: it runs to the lowest free cell, so it fills hollows and spills over.

    It ends in the sea, on the rim below the start, or on new low ground ``reach`` cells away. Returns the
    cells wetted, the last one and the cause. Water that finds no way down ends where it first met the rim.
    """
    columns = elevation.shape[1]
    ground, on_rim, in_sea = elevation.ravel(), rim.ravel(), sea.ravel()
    keys, items = np.empty(ground.size), np.empty(ground.size, np.int32)
    travelled = np.full(ground.size, -1.0, np.float32)
    wetted = np.zeros(ground.size, np.bool_)
    travelled[start] = 0.0
    size = _push(keys, items, 0, float(ground[start]), start)
    lowest, first_rim, rise = np.inf, -1, 0.0
    while size:
        cell = items[0]
        size = _drop_first(keys, items, size)
        wetted[cell] = True
        if in_sea[cell]:
            return wetted.reshape(elevation.shape), cell, SEA
        if travelled[cell] >= (reach if ground[cell] < lowest else 2 * reach) and ground[cell] < ground[start]:
            return wetted.reshape(elevation.shape), cell, ESCAPED
        lowest = min(lowest, ground[cell])
        rise = max(rise, ground[cell] - ground[start])
        if on_rim[cell] and cell != start:
            if ground[cell] < ground[start]:
                return wetted.reshape(elevation.shape), cell, RIM
            first_rim = cell if first_rim < 0 else first_rim
        if first_rim >= 0 and rise > 60:  # higher than the false sills of a gorge
            break
        row, column = divmod(cell, columns)
        for way in range(8):
            next_row, next_column = row + _ROWS[way], column + _COLUMNS[way]
            if 0 <= next_row < elevation.shape[0] and 0 <= next_column < columns:
                other = next_row * columns + next_column
                if travelled[other] < 0 and not np.isnan(ground[other]):
                    travelled[other] = travelled[cell] + _STEPS[way]
                    # The tiny term spreads water evenly over a flat.
                    size = _push(keys, items, size, ground[other] + 1e-7 * travelled[other], other)
    return wetted.reshape(elevation.shape), first_rim, TRAPPED


@kernel()
def fill_depressions(elevation: Array, outlets: Array, ceiling: float) -> Array:
    """The level at which each cell's water spills toward an outlet; inf above ``ceiling``.

    Sweeps down and up the grid settle most cells, and a priority flood corrects the rest.
    """
    rows, columns = elevation.shape
    width = columns + 2  # with a rim of walls
    ground, spill = np.full((rows + 2) * width, np.inf, np.float32), np.full((rows + 2) * width, np.inf, np.float32)
    for row in range(rows):
        for column in range(columns):
            if elevation[row, column] <= ceiling:
                cell = (row + 1) * width + column + 1
                ground[cell] = elevation[row, column]
                spill[cell] = ground[cell] if outlets[row, column] else np.inf
    first, last = width + 1, ground.size - width - 2
    for sweep in range(_SWEEPS):
        sign, level = 1 - 2 * (sweep % 2), np.float32(np.inf)
        for turn in range(last - first + 1):
            cell = first + turn if sign > 0 else last - turn
            behind = cell - sign * width
            lowest = min(spill[cell], spill[behind - 1], spill[behind], spill[behind + 1])
            spill[cell] = level = max(min(lowest, level), ground[cell])

    keys, items = np.empty(2 * ground.size), np.empty(2 * ground.size, np.int32)
    size = 0
    around = (-1, -width - 1, -width, -width + 1, 1, width - 1, width, width + 1)
    for cell in range(first, last + 1):  # the last sweep went up, so only cells that it had passed can be too high
        level = spill[cell]
        for way in range(4, 8):
            other = cell + around[way]
            if max(level, ground[other]) < spill[other]:
                size = _push(keys, items, size, float(level), cell)
                break
    ponded, waiting = np.empty(ground.size, np.int32), 0  # cells of the present level need no sorting
    while size or waiting:
        if waiting:
            waiting -= 1
            cell = ponded[waiting]
        else:
            cell = items[0]
            size = _drop_first(keys, items, size)
        for step in around:
            other = cell + step
            level = max(spill[cell], ground[other])
            if level < spill[other]:
                spill[other] = level
                if level == spill[cell]:
                    ponded[waiting] = other
                    waiting += 1
                else:
                    size = _push(keys, items, size, float(level), other)
    return spill.reshape(rows + 2, width)[1:-1, 1:-1].copy()


@kernel()
def spread(
    elevation: Array,
    spill: Array,
    seeds: Array,
    station: Array,
    levels: Array,
    slack: Array,
    thinning: float,
    deepest_first: bool,
) -> tuple[Array, Array]:
    """Spread water from seed cells over ground below its level. Returns the levels and the spilled cells.

    ``station`` indexes ``levels`` and ``slack``; where NaN, it is taken over in place from the cell that wets
    it. Past a saddle, water is no deeper than it was on the saddle plus the slack, and loses ``thinning`` in
    each cell. Cells are wetted nearest first, or through their deepest passage. Backwater that rises up a side
    valley takes back the cells that a spill reached first.
    """
    columns = elevation.shape[1]
    ground, floor, place, is_seed = elevation.ravel(), spill.ravel(), station.ravel(), seeds.ravel()
    keys, items, given = np.empty(2 * ground.size), np.empty(2 * ground.size, np.int32), place.copy()
    water = np.full(ground.size, np.nan, np.float32)
    allowance = np.empty(ground.size, np.float32)
    spilled = np.zeros(ground.size, np.bool_)
    size = 0
    for cell in range(ground.size):
        if is_seed[cell]:
            level = _at(levels, place[cell])
            if level > ground[cell]:
                water[cell] = level
                allowance[cell] = max(level - floor[cell], 0.0) + _at(slack, place[cell])
                size = _push(keys, items, size, -float(allowance[cell]) if deepest_first else 0.0, cell)
    while size:
        key, cell = keys[0], items[0]
        size = _drop_first(keys, items, size)
        row, column = divmod(cell, columns)
        for way in range(8):
            next_row, next_column = row + _ROWS[way], column + _COLUMNS[way]
            if not (0 <= next_row < elevation.shape[0] and 0 <= next_column < columns):
                continue
            other = next_row * columns + next_column
            retakes = spilled[other] and not spilled[cell] and floor[other] >= floor[cell]
            if not (retakes or np.isnan(water[other])) or np.isnan(ground[other]):
                continue
            where = place[cell] if np.isnan(given[other]) else given[other]
            level = _at(levels, where)
            if spilled[cell]:
                level = min(level, water[cell])
            depth = level - floor[other]
            allowed = min(allowance[cell], max(depth, 0.0) + _at(slack, where))
            over = spilled[cell] or depth > allowed
            if over:
                allowed -= thinning * _STEPS[way]
                level = min(level, floor[other] + allowed)
            if allowed <= 0 or level <= ground[other] or (retakes and over):
                continue
            water[other], place[other], allowance[other] = level, where, allowed
            spilled[other] = over
            size = _push(keys, items, size, -float(allowed) if deepest_first else key + _STEPS[way], other)
    return water.reshape(elevation.shape), spilled.reshape(elevation.shape)


@kernel()
def _at(values: Array, position: float) -> float:
    index = min(max(int(position), 0), values.size - 2)
    return values[index] + (values[index + 1] - values[index]) * min(max(position - index, 0.0), 1.0)
