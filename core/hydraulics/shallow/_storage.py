"""Make the 2D model's arrays, and move rasters into and out of its tiles."""

import math

import numpy as np

from ...arrays import Array
from ._layout import (
    BAND,
    BANDS_IN_HAND,
    EAST_SIDE,
    FIRST_COLUMN,
    FIRST_ROW,
    FREE_SLOTS,
    NORTH_SIDE,
    PLANES,
    RECORDS,
    SETS,
    SLOT,
    SOUTH_SIDE,
    STIRRED,
    TILE,
    TILE_COLUMNS,
    TILE_ROWS,
    WALL,
    WALL_SLOT,
    WEST_SIDE,
    WET,
    WORD,
    Fields,
)
from .lanes import WIDTH
from .scheme import Side


def allocate(shape: tuple[int, int], threads: int) -> Fields:
    bands = math.ceil((shape[0] + 2 * FIRST_ROW) / TILE_ROWS)
    strips = math.ceil((shape[1] + 2 * FIRST_COLUMN) / TILE_COLUMNS)
    words = strips // WORD + 1
    # Odd numbers of rows, and of cache lines in each, keep the cells that a tile reads from competing for a cache set.
    rows, stride = bands * TILE_ROWS + 1, (math.ceil(strips * TILE_COLUMNS / WIDTH) | 1) * WIDTH
    in_hand = BANDS_IN_HAND * strips * threads
    slots = _aligned_zeros(FREE_SLOTS + (lasting_slots(bands, strips) + in_hand) * SLOT)
    for side in (WEST_SIDE, EAST_SIDE, NORTH_SIDE, SOUTH_SIDE):
        slots[WALL_SLOT + side + Side._fields.index("rise") * WIDTH :][:WIDTH] = WALL
    return Fields(
        _aligned_zeros(PLANES, rows, stride),
        _aligned_zeros(bands, strips, RECORDS, WIDTH),
        np.zeros(bands * words * WORD, TILE),
        np.zeros((SETS, bands * words + 1), np.int64),
        np.zeros(bands, BAND),
        slots,
        np.zeros((2, threads)),
    )


def lasting_slots(bands: int, strips: int) -> int:
    """For the tiles beside halved ones. With more of those, halving would save little."""
    return min(bands * strips, max(4096, bands * strips // 8))


def on_grid(planes: Array, shape: tuple[int, int]) -> Array:
    """A view without the margin."""
    return planes[..., FIRST_ROW : FIRST_ROW + shape[0], FIRST_COLUMN : FIRST_COLUMN + shape[1]]


def wake(fields: Fields, wet: Array) -> None:
    """Have the next step sweep the tiles with wet cells."""
    tiles = _in_tiles(fields, wet).any(axis=(2, 3))
    tiles = np.pad(tiles, ((0, 0), (0, WORD - tiles.shape[1] % WORD)))
    fields.queue[[WET, STIRRED], :-1] = np.packbits(tiles, bitorder="little").view("<i8")


def set_record(fields: Fields, record: int, plane: Array) -> None:
    _record(fields, record)[:] = _in_tiles(fields, plane)


def read_record(fields: Fields, record: int) -> Array:
    return _record(fields, record).swapaxes(1, 2).reshape(len(fields.bands) * TILE_ROWS, -1)


def _record(fields: Fields, record: int) -> Array:
    return fields.records.reshape(*fields.records.shape[:3], TILE_ROWS, TILE_COLUMNS)[:, :, record]


def _in_tiles(fields: Fields, plane: Array) -> Array:
    """As (band, strip, row, column)."""
    bands, strips = fields.records.shape[:2]
    tiled = plane[: bands * TILE_ROWS, : strips * TILE_COLUMNS]
    return tiled.reshape(bands, TILE_ROWS, strips, TILE_COLUMNS).swapaxes(1, 2)


def _aligned_zeros(*shape: int) -> Array:
    """Single-precision zeros that start on a cache line."""
    spare = np.zeros(math.prod(shape) + WIDTH, np.float32)
    start = -spare.ctypes.data // spare.itemsize % WIDTH
    return spare[start : start + math.prod(shape)].reshape(shape)
