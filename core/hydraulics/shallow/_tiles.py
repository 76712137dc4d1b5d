"""A tile's cells as lanes, row by row, and sets of tiles as bits."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types

from ...arrays import Array
from ._layout import TILE_COLUMNS, TILE_ROWS, WORD, Fields
from .lanes import _LANES, WIDTH, _address, _function, _shuffle, formula, intrinsic

_ROW = ir.VectorType(ir.FloatType(), TILE_COLUMNS)
_BUT_LAST = 2 ** (WORD - 1) - 1  # the bits of a word
WEST_LANES = sum(1 << lane for lane in range(0, WIDTH, TILE_COLUMNS))
EAST_LANES = WEST_LANES << TILE_COLUMNS - 1
NORTH_LANES = 2**TILE_COLUMNS - 1
SOUTH_LANES = NORTH_LANES << WIDTH - TILE_COLUMNS


def _pick(builder: Any, first: Any, second: Any, order: Any) -> Any:
    return builder.shuffle_vector(first, second, ir.Constant(ir.VectorType(ir.IntType(32), len(order)), list(order)))


def _row_addresses(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    cells, start = values[:2]
    stride = builder.extract_value(context.make_array(signature.args[0])(context, builder, cells).shape, 2)
    starts = (builder.add(start, builder.mul(stride, start.type(row))) for row in range(TILE_ROWS))
    return [_address(context, builder, signature, (cells, each), _ROW) for each in starts]


@intrinsic
def load_tile(_typing: Any, cells: Any, _start: Any) -> Any:
    """From the flat position of its first cell. Bounds are not checked."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        parts = [builder.load(address, align=4) for address in _row_addresses(context, builder, signature, values)]
        while len(parts) > 1:
            parts = [_pick(builder, *pair, range(2 * pair[0].type.count)) for pair in zip(parts[::2], parts[1::2])]
        return parts[0]

    return _LANES(cells, types.intp), emit


@intrinsic
def store_tile(_typing: Any, cells: Any, _start: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        for row, address in enumerate(_row_addresses(context, builder, signature, values)):
            part = _shuffle(builder, values[2], range(row * TILE_COLUMNS, (row + 1) * TILE_COLUMNS))
            builder.store(part, address, align=4)

    return types.void(cells, types.intp, value), emit


def _shift(down: int, across: int) -> Callable[..., Any]:
    """In each lane, the value of the cell that far off: from the tile itself, or from the next."""
    places = [(lane // TILE_COLUMNS + down, lane % TILE_COLUMNS + across) for lane in range(WIDTH)]
    order = [
        row % TILE_ROWS * TILE_COLUMNS
        + column % TILE_COLUMNS
        + WIDTH * (not (0 <= row < TILE_ROWS and 0 <= column < TILE_COLUMNS))
        for row, column in places
    ]

    def shifted(_typing: Any, own: Any, neighbour: Any) -> Any:
        return _function(_LANES, (own, neighbour), lambda builder, one, other: _pick(builder, one, other, order))

    return intrinsic(shifted)  # type: ignore[no-any-return]


from_west, from_east, from_north, from_south = _shift(0, -1), _shift(0, 1), _shift(-1, 0), _shift(1, 0)


@intrinsic
def lowest(_typing: Any, _word: Any) -> Any:
    """The place of the lowest bit that is set."""
    return types.int64(types.int64), lambda _c, builder, _s, values: builder.cttz(values[0], ir.IntType(1)(1))


@formula
def words_in_band(fields: Fields) -> int:
    return int(fields.records.shape[1] // WORD + 1)


@formula
def position(cells: Array, band: int, strip: int) -> int:
    """Of a tile's first cell, in the first plane."""
    return int(band * TILE_ROWS * cells.shape[2] + strip * TILE_COLUMNS)


@formula
def has(queue: Array, kind: int, tile: int) -> int:
    return int(queue[kind, tile // WORD] >> (tile % WORD) & 1)


@formula
def add(queue: Array, kind: int, tile: int) -> None:
    queue[kind, tile // WORD] |= 1 << (tile % WORD)


@formula
def east_of(queue: Array, kind: int, word: int) -> int:
    """The tiles of a word whose west neighbour is in a set."""
    return int(queue[kind, word] << 1 | queue[kind, word - 1] >> (WORD - 1) & 1)


@formula
def west_of(queue: Array, kind: int, word: int) -> int:
    return int(queue[kind, word] >> 1 & _BUT_LAST | queue[kind, word + 1] << (WORD - 1))
