"""How the 2D model lies in memory, and the values that its kernels take.

The grid is cut into tiles of 16 cells, one for each lane. A row of tiles is a band, and a column of them a strip.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from .lanes import WIDTH

TILE_COLUMNS, TILE_ROWS = WIDTH // 2, 2
HALO = 2  # cells that a step reads, and can disturb, on each side
# Where the grid starts in ``Fields.cells``. The tiles round it hold its walls or outflow, and one more band is idle.
FIRST_ROW, FIRST_COLUMN = 2 * TILE_ROWS, TILE_COLUMNS
WALL = 1e5  # m; a wall is dry ground that no water tops
RUNAWAY = 1000.0  # m/s; no flood has such a wave speed

# The planes of ``Fields.cells``. Depth, u and v follow each other. FILLING is 1 / porosity.
GROUND, DRAG, EAST_FLOW, SOUTH_FLOW, STATE, FILLING, PLANES = 0, 1, 2, 3, 4, 7, 8
# The rows of ``Fields.records``. Until the flood arrives, ARRIVAL is minus the depth that will announce it.
# WET_TIME sums the times of drying less those of wetting, so that a still pond needs no visit.
DEPTH, PEAK_TIME, SPEED, DEPTH_SPEED, ARRIVAL, WET_TIME, RISE, RISE_FROM, RECORDS = range(9)

# The sets of ``Fields.queue``. Each has a bit for each tile, at the tile's number.
WORD = 64
(
    WET,  # it has water deep enough to flow
    STIRRED,  # water moved in it
    FAST,  # it has a wave too fast for a whole step
    HOLDING,  # it was wet when the step began
    CHOSEN,  # it is swept in this step
    HALVED,  # it takes this step in two halves
    BESIDE,  # it is not halved, and a neighbour is
    ENTERED,  # water may flow into it, so it is swept even if dry
    SPILLING,  # its water may flow into the tile to its south
    SETS,
) = range(10)

# What a sweep keeps of a tile between its stages, in a slot of ``Fields.slots``: four of ``Side``, the depth and the
# surface's slopes at the middle of the step, the ``Flux`` through the west and the north faces, and a ``Balance``.
WEST_SIDE, EAST_SIDE, NORTH_SIDE, SOUTH_SIDE, MIDDLE, WEST_FLUX, NORTH_FLUX, GAINS, SLOT = (
    WIDTH * row for row in (0, 5, 10, 15, 20, 23, 27, 31, 35)
)
# The slots that stand for a tile that is not swept, and the first that a sweep may fill.
DRY_SLOT, WALL_SLOT, FREE_SLOTS = 0, SLOT, 2 * SLOT
BANDS_IN_HAND = 4  # by a thread: its first two, which wait for the thread above, and two that take turns

TILE = np.dtype(
    [
        ("slot", "i8"),
        ("kept", "i8"),  # the last sweep in which the slot is this tile's
        ("fast", "i8"),  # the lanes that made it FAST
    ]
)
BAND = np.dtype(
    [
        ("work", "i8", 2),  # tiles to sweep in each half of the step
        ("slot", "i8"),  # the next free one
        ("lasting_slot", "i8"),  # the next of those that last for both halves
        ("swept", "i8"),  # tiles
        ("fastest", "f4"),
        ("lost", "f4"),  # m of depth taken by held cells
        ("finished", "i8"),  # how many of the two threads that meet here
    ]
)
CLOCK = np.dtype(
    [
        *((name, "f8") for name in ("time", "step", "shortest", "fastest", "lost")),
        ("stretch", "f8"),  # the best step over that of the fastest cell
        ("limit", "f8"),  # m/s, over which tiles were marked FAST
        *((name, "i8") for name in ("steps", "swept")),
        *((name, "i8") for name in ("top", "bottom")),  # the bands that may have changed: top ≤ band < bottom
    ]
)


class Fields(NamedTuple):
    cells: Array  # (plane, row, column), with a margin. DRAG is g n², or negative where the depth is held
    records: Array  # (band, strip, record, lane)
    tiles: Array  # of TILE, by number. Each band's numbers fill whole words of a set, and the last is no tile's
    queue: Array  # (set, word)
    bands: Array = np.zeros(0, BAND)
    slots: Array = np.zeros(0, np.float32)  # the two of no tile, those that last, and then each thread's
    leans: Array = np.zeros((2, 0))  # (half, thread): how far, in shares, the top of its share lies from an even cut


class Settings(NamedTuple):
    cell: float  # m
    second_order: bool
    dry: float  # m; thinner water does not flow
    wet: float  # m; thinner water is not recorded
    rise_window: float  # s
    longest_step: float  # s
    lasting_slots: int = 0


class Feed(NamedTuple):
    """An inflow hydrograph, and the cells that share it."""

    rows: Array
    columns: Array
    shares: Array
    table: Array  # rows of times from zero, flows and volumes


class Goal(NamedTuple):
    until: float  # s; a step is cut short to end here
    pause: float  # s; the first step that passes it is the last
    steps: int


class Step(NamedTuple):
    length: float  # s
    end: float  # s
    renews_rise: bool
    keeps_flows: bool


class Sweep(NamedTuple):
    """One pass over the tiles. A step has a second if any are halved."""

    number: int
    second: bool
    whole: Step
    half: Step
    limit: float  # m/s, over which a tile is marked FAST
