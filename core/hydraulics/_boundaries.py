"""Where a map from sections must stop: the dam, the end of the study and the sea."""

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.linalg import splu
from scipy.spatial import KDTree

from ..arrays import Array
from ..terrain.grid import Terrain, joined_to
from ..terrain.river import points_along
from ..terrain.section import Section
from ..terrain.valley import Valley, way_onward

_RIDGE = 1500.0  # m of dry ground that close an end of the map
_WALL = (0.9, 1.4, 1.9, 2.4)  # cells past the end, close enough together to leave no diagonal gap
TOE_NOISE = 5.0  # m by which a DEM's valley floor may differ from the bed; an assumption
_AROUND = 3000.0  # m around the end that are shared between the river above it and below it, at least


def river_below(valley: Valley, last: Section) -> Array:
    """Points of the river past the last section, as far as the valley's grid goes."""
    onward = way_onward(valley, valley.terrain) if valley.onward is None else valley.onward
    points = np.vstack([valley.points[valley.distance > last.distance + valley.distance[1] / 2], onward])
    return points[valley.terrain.grid.contains(*points.T)]


def past_the_end(valley: Valley, last: Section) -> Array:
    """The cells around the end that are nearer to the river below the last section than to the river above it."""
    grid, reach = valley.terrain.grid, max(_AROUND, float(np.ptp(last.offsets)))
    above = valley.distance <= last.distance + valley.distance[1] / 2
    below = river_below(valley, last)
    beyond = np.zeros(grid.shape, bool)
    if below.size:
        rows, columns = grid.cells(*below.T)
        side = np.zeros(grid.shape, np.int8)
        side[rows, columns] = 2
        side[grid.cells(*valley.points[above].T)] = 1
        span = int(2 * reach / grid.cell)
        box = np.s_[max(rows.min() - span, 0) : rows.max() + span, max(columns.min() - span, 0) : columns.max() + span]
        closest = ndimage.distance_transform_edt(side[box] == 0, return_distances=False, return_indices=True)
        beyond[box] = side[box][tuple(closest)] == 2
    return beyond


def close_end(ground: Array, valley: Valley, section: Section, level: float, outward: int, seeds: Array) -> None:
    """Wall off, in place, the ground beyond an end section: upstream (``outward`` −1) or downstream (1).

    The wall runs on past the section's ends, until it has crossed a wide ridge or nears another reach. It leaves open
    any side valley that does not lead round to the river beyond.
    """
    grid = valley.terrain.grid
    start, end = points_along(section.line, section.offsets[[0, -1]])
    direction = (end - start) / np.hypot(*(end - start))
    centre = points_along(valley.line, np.array([section.distance]))[0]
    along = np.arange(0, sum(grid.shape), 0.5) * grid.cell
    river, spines, gaps = KDTree(valley.points), [], []
    for side in (-1, 1):
        spine = centre + np.outer(side * along, direction)
        heights = valley.terrain.ground(*spine.T)
        low = heights < level
        ridge = along - np.maximum.accumulate(np.where(low, along, 0))
        count = int(np.argmax((ridge > _RIDGE) | ~grid.contains(*spine.T)))
        count = int(np.argmax(np.append(river.query(spine[:count])[0] < along[:count] / 3 - grid.cell, True)))
        if outward < 0:
            count = _before_lower_valley(heights[:count], section.bed)
        # Each stretch of low ground behind a ridge has a number, and the river's own has 0.
        crossed = np.cumsum(np.diff((ridge > 2 * valley.terrain.resolution).astype(int), prepend=0) > 0)
        spines.append(spine[:count])
        gaps.append(side * crossed[:count])
    spine, gap, out = np.vstack(spines), np.concatenate(gaps), outward * grid.cell * direction[::-1] * (-1, 1)

    def cells_at(points: Array) -> tuple[Array, Array]:
        return grid.cells(*points[grid.contains(*points.T)].T)

    def wall(values: Array, points: Array) -> None:
        for cells_out in _WALL:
            rows, columns = cells_at(points + cells_out * out)
            free = ~seeds[rows, columns]
            values[rows[free], columns[free]] = np.nan

    if (ground[cells_at(spine[gap != 0])] < level).any():
        walled, behind = ground.copy(), spine + (_WALL[-1] + 1) * out
        wall(walled, spine)
        beyond = joined_to(walled < level, cells_at(behind[gap == 0]))
        spine = spine[(gap == 0) | np.isin(gap, gap[beyond[grid.cells(*behind.T)]])]
    wall(ground, spine)


def _before_lower_valley(heights: Array, toe: float) -> int:
    """How many points come up to the divide before any valley below the toe, which cannot be the reservoir's."""
    risen = np.logical_or.accumulate(heights > np.fmin.accumulate(heights) + TOE_NOISE)
    sunken = np.flatnonzero(risen[:-1] & (heights[1:] < np.minimum(toe - TOE_NOISE, heights[:-1])))
    if not sunken.size:
        return heights.size
    return int(np.nanargmax(np.where(risen, heights, -np.inf)[: sunken[0] + 1])) + 1


def drain_to_sea(level: Array, river: Array, terrain: Terrain, sea_level: float) -> None:
    """Draw down, in place, water that has the sea beside it, since nothing holds it there.

    Its height over the sea is multiplied by √φ, where φ obeys Laplace's equation: 1 on the cells of ``river``, 0 at the
    shore, and no flux into dry ground. So it falls to the shore like a backwater curve, and dies out along a beach.
    The square root is an assumption.
    """
    free, shore = ~np.isnan(level) & ~river, ndimage.binary_dilation(terrain.sea)
    if not (free & shore).any():
        return
    (parts, count), banks = ndimage.label(free), ndimage.binary_dilation(river)
    coastal, fed_parts = (np.bincount(parts[free & edge], minlength=count + 1) > 0 for edge in (shore, banks))
    # A pocket touches other water at its corners only, and follows that water.
    pocket, coast = free & (~coastal & ~fed_parts).take(parts), coastal.take(parts)
    rows, columns = np.nonzero(joined_to(coast | pocket, coast))
    number = np.full(level.shape, -1, np.int32)
    own = number[rows, columns] = np.arange(rows.size)
    sides, fed, links = np.full(rows.size, 1e-9), np.zeros(rows.size), []
    for down, across in ((0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)):
        at = (rows + down).clip(0, level.shape[0] - 1), (columns + across).clip(0, level.shape[1] - 1)
        is_open = pocket[rows, columns] | pocket[at] if down and across else True
        linked, sinks = is_open & (number[at] >= 0), is_open & terrain.sea[at]
        feeds = is_open & (river[at] | free[at]) & ~linked & ~sinks
        sides, fed = sides + (linked | feeds | sinks), fed + feeds
        links.append(np.array([own[linked], number[at][linked]], np.int32))
    pairs = np.hstack(links)
    matrix = sparse.diags(sides) - sparse.csr_matrix(
        (np.ones(pairs.shape[1]), tuple(pairs)), shape=(own.size, own.size)
    )
    tuning = {"diag_pivot_thresh": 0, "panel_size": 1, "relax": 1, "options": {"SymmetricMode": True}}  # for a grid
    factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", **tuning)
    kept = np.sqrt(factors.solve(fed).clip(0, 1))
    level[rows, columns] -= (1 - kept) * (level[rows, columns] - sea_level).clip(0)
