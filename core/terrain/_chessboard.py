"""Successive over-relaxation in chessboard order, in which no update waits for the last.

Each colour is kept in a row of its own, with NaN for what is no member, so that 16 cells are updated at a time.
"""

import numpy as np

from ..arrays import Array
from ..compiled import kernel
from ..hydraulics.shallow import lanes
from ..hydraulics.shallow.lanes import WIDTH, formula, load, repeat, store, where

_OVER_RELAXATION, _EASED_OVER = 0.97, 40  # it is eased off in the last sweeps, to leave no ripple
_PASSES, _STRIDE = 32, 8  # passes of one colour that are under way at once, and the rows of each at a turn


@kernel([lanes])
def relax(values: Array, member: Array, free: Array, sweeps: int) -> None:
    rows, columns = values.shape
    width = (columns + 1) | 1  # odd, so that a cell's colour is the parity of its flat index
    half, size = width // 2, (rows + 2) * width // 2 + 2 * WIDTH
    board, weights = np.full((2, size), np.nan, np.float32), np.zeros((2, size), np.float32)
    starts, counts = np.empty((2, size // WIDTH), np.int64), np.zeros(2, np.int64)
    for row in range(rows):
        for column in range(columns):
            at, colour = divmod((row + 1) * width + column + 1, 2)
            if member[row, column] or free[row, column]:
                board[colour, at] = values[row, column]
            if free[row, column]:
                weights[colour, at] = 1 / max(_members_beside(member, row, column), 1)
                if counts[colour] == 0 or at >= starts[colour, counts[colour] - 1] + WIDTH:
                    starts[colour, counts[colour]] = at
                    counts[colour] += 1
    lag = half + WIDTH + 1  # a pass may follow the one before this far behind, and so finds its cells in the cache
    for first in range(0, 2 * sweeps, _PASSES):
        done = np.zeros(min(_PASSES, 2 * sweeps - first), np.int64)
        for front in range(0, size + (_PASSES + _STRIDE) * lag, _STRIDE * lag):
            for behind in range(done.size):
                sweep, colour = divmod(first + behind, 2)
                factor = np.float32(1 + _OVER_RELAXATION * min(1.0, (sweeps - 1 - sweep) / _EASED_OVER))
                index = done[behind]
                while index < counts[colour] and starts[colour, index] < front - behind * lag:
                    at = starts[colour, index]
                    _update(board, weights, colour * size + at, (1 - colour) * size + at + colour - 1, half, factor)
                    index += 1
                done[behind] = index
    for row in range(rows):
        for column in range(columns):
            if free[row, column]:
                at, colour = divmod((row + 1) * width + column + 1, 2)
                values[row, column] = board[colour, at]


@formula
def _update(board: Array, weights: Array, at: int, west: int, half: int, factor: np.float32) -> None:
    own, weight, pull = load(board, at), load(weights, at), repeat(0.0)
    for place in (west - half, west, west + 1, west + 1 + half):
        beside = load(board, place)
        pull = pull + where(beside > -np.inf, weight * (beside - own), 0.0)
    store(board, at, own + factor * pull)


@formula
def _members_beside(member: Array, row: int, column: int) -> int:
    count = 0
    for other_row, other_column in ((row - 1, column), (row, column - 1), (row, column + 1), (row + 1, column)):
        if 0 <= other_row < member.shape[0] and 0 <= other_column < member.shape[1]:
            count += member[other_row, other_column]
    return count
