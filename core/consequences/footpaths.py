"""The straight steps that a walker can take: between cells, along roads, and to and from single places."""

import math
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
import shapely
from scipy.spatial import KDTree

from ..arrays import Array
from ..compiled import kernel
from .refuge import Ground
from .road_graph import Roads, build_road_graph

# To the 8 neighbours and by knight's moves: a path is at most 2.8 % longer than the straight line.
_MOVES = [(down, right) for down in range(-2, 3) for right in range(-2, 3) if math.gcd(down, right) == 1]
_NUDGE = (0.0031, 0.0017)  # m; it puts on one bank the cell centres that a traced river runs through
_BATCH = 200_000
_SIDEWAYS = 0.2  # the share of its length by which a step near the dam may still approach it


class Surface(IntEnum):
    TERRAIN = 0  # far from any street
    STREET = 1
    ACCESS = 2  # straight to the nearest street, or from it to a meeting point
    SHORTCUT = 3  # across ground where there is a street to follow


def walking_time(length: Array, rise: Array, speed: float) -> Array:
    """Seconds for steps in m, at v = speed × exp(−3.5 (|s + 0.05| − 0.05)) on the slope s = rise / length.

    It is Tobler's hiking function, scaled to give ``speed`` (m/s) on level ground.
    """
    slope = np.clip(rise / np.maximum(length, 1e-9), -10, 10)
    return length / speed * np.exp(3.5 * (np.abs(slope + 0.05) - 0.05))


@dataclass(frozen=True)
class Steps:
    """Directed steps between nodes."""

    start: Array
    end: Array
    time: Array  # s
    latest: Array  # s: set out later, and the wave catches the walker on this step
    surface: Array
    highest_rank: Array  # of the cells that it passes, as in ``Ground.rank``
    abandoned_rank: Array  # the highest of the cells that it passes before a flooded one


@dataclass
class Footpaths:
    """A network in the making. Nodes are numbered as they are added."""

    ground: Ground
    speed: float  # m/s
    steepest: float  # m/m, off roads
    barriers: Array  # lines that no step crosses
    road_reach: float = 0.0  # m
    xy: Array = field(default_factory=lambda: np.empty((0, 2)))
    height: Array = field(default_factory=lambda: np.empty(0))
    safe: Array = field(default_factory=lambda: np.empty(0, bool))

    def __post_init__(self) -> None:
        self.cell_node = np.full(self.ground.grid.shape, -1, np.int32)
        self._steps: list[tuple[Array, ...]] = []
        self.road_nodes, self._road_tree = np.empty(0, np.int32), KDTree(self.xy)
        self._barrier = shapely.multilinestrings(self.barriers)
        shapely.prepare(self._barrier)
        self._barrier_tree = KDTree(shapely.get_coordinates(self._barrier.segmentize(self.ground.grid.cell)))
        self._to_barrier = np.empty(0)  # m from each node, at least
        self._margin = self.ground.margin
        self._from_outside = np.where(self._margin, np.float32(-np.inf), self.ground.deadline)

    def add_roads(self, roads: Roads) -> None:
        """Add ``roads`` before the cells. They are walked both ways, and a bridge is entered only at its ends."""
        graph = build_road_graph(roads, self.ground.grid.bounds)
        nodes = self._add_nodes(graph.xy)
        self.safe[nodes[~graph.on_ground]] = False
        self.road_nodes, self._road_tree = nodes[graph.on_ground], KDTree(graph.xy[graph.on_ground])
        first, second = nodes[graph.edges].T
        self._connect(first, second, Surface.STREET)
        self._connect(second, first, Surface.STREET)

    def add_cells(self, cells: Array) -> None:
        """The centres of a mask's cells. One that is near a road leads to it, and elsewhere only by a shortcut."""
        rows, columns = np.nonzero(cells)
        nodes = self._add_nodes(np.column_stack(self.ground.grid.centres(rows, columns)))
        self.cell_node[rows, columns] = nodes
        surface = self._lead_to_roads(nodes)
        padded = np.pad(self.cell_node, 2, constant_values=-1)
        for down, right in _MOVES:
            self._connect(nodes, padded[rows + 2 + down, columns + 2 + right], surface, self.steepest)
        for around in self._cells_around(self.xy[self.road_nodes]):
            self._connect(self.road_nodes, around, Surface.SHORTCUT, self.steepest)

    def add_starts(self, xy: Array, deadline: Array) -> Array:
        """Places that people must leave by a deadline in s."""
        nodes = self._add_nodes(xy)
        self.safe[nodes] = False
        surface = self._lead_to_roads(nodes, deadline)
        for around in self._cells_around(xy):
            self._connect(nodes, around, surface, deadline=deadline)
        return nodes

    def add_goals(self, xy: Array) -> Array:
        """Places that people walk to, from the cells around and from the nearest road."""
        nodes = self._add_nodes(xy)
        for around in self._cells_around(xy):
            self._connect(around, nodes, Surface.TERRAIN)
        if self.road_nodes.size:
            distance, nearest = self._road_tree.query(xy)
            surface = np.where(distance <= self.road_reach, Surface.ACCESS, Surface.TERRAIN)
            self._connect(self.road_nodes[nearest], nodes, surface, np.where(surface, np.inf, self.steepest))
        return nodes

    def steps(self) -> Steps:
        self._steps = [tuple(np.concatenate(column) for column in zip(*self._steps))]
        return Steps(*self._steps[0])

    def _add_nodes(self, xy: Array) -> Array:
        grid, first = self.ground.grid, len(self.xy)
        self.height = np.append(self.height, grid.sample(self.ground.elevation, *xy.T))
        # Between a dry cell's centre and a wet one's the shore may lie anywhere.
        ashore = grid.sample((self.ground.from_flood == 0).view(np.uint8), *xy.T) < 1e-6
        self.safe = np.append(self.safe, self.ground.safe[grid.cells(*xy.T)] & ashore)
        horizon = self.road_reach + 4 * grid.cell
        distance = self._barrier_tree.query(xy, distance_upper_bound=horizon)[0]
        self._to_barrier = np.append(self._to_barrier, np.minimum(distance, horizon) - grid.cell / 2)
        close = np.flatnonzero(distance <= grid.cell)
        self.xy = np.vstack([self.xy, xy])
        self.xy[first + close[shapely.dwithin(self._barrier, shapely.points(xy[close]), 1e-3)]] += _NUDGE
        return np.arange(first, len(self.xy), dtype=np.int32)

    def _cells_around(self, xy: Array) -> list[Array]:
        grid = self.ground.grid
        shifts = [(east * grid.cell, north * grid.cell) for east in (-1, 0, 1) for north in (-1, 0, 1)]
        return [self.cell_node[grid.cells(*(xy + shift).T)] for shift in shifts]

    def _lead_to_roads(self, nodes: Array, deadline: Array | None = None) -> Array:
        """Join nodes to their nearest road where they can walk to it. Return the surface of their other steps."""
        nearest = self._road_tree.query(self.xy[nodes], distance_upper_bound=self.road_reach)[1]
        roads = np.append(self.road_nodes, np.int32(-1))[nearest]
        joined = self._connect(nodes, roads, Surface.ACCESS, self.steepest, deadline)
        return np.where(joined, Surface.SHORTCUT, Surface.TERRAIN).astype(np.uint8)

    def _connect(
        self,
        start: Array,
        end: Array,
        surface: Array | int,
        steepest: Array | float = math.inf,
        deadline: Array | None = None,
    ) -> Array:
        """Add the steps that can be walked, and say which those are. A node of -1 is none."""
        made = np.zeros(start.size, bool)
        surfaces, slopes = np.broadcast_to(surface, start.shape), np.broadcast_to(steepest, start.shape)
        pairs = np.flatnonzero((start >= 0) & (end >= 0) & (start != end))
        for part in np.array_split(pairs, pairs.size // _BATCH + 1):
            first, last = self.xy[start[part]], self.xy[end[part]]
            length, rise = np.hypot(*(last - first).T), self.height[end[part]] - self.height[start[part]]
            time = walking_time(length, rise, self.speed)
            latest, ranks = self._closing(first, last, length, time)
            if deadline is not None:
                latest = np.minimum(latest, deadline[part])
            good = (latest > -np.inf) & (np.abs(rise) / np.maximum(length, 1e-9) <= slopes[part])
            near = np.flatnonzero(good & (length >= self._to_barrier[start[part]]))
            if near.size and not self._barrier.is_empty:
                good[near] = ~shapely.intersects(
                    self._barrier, shapely.linestrings(np.stack([first[near], last[near]], 1))
                )
            kept = part[good]
            made[kept] = True
            times = (values[good].astype(np.float32) for values in (time, latest))
            self._steps.append((start[kept], end[kept], *times, surfaces[kept].astype(np.uint8), *ranks[:, good]))
        return made

    def _closing(self, first: Array, last: Array, length: Array, time: Array) -> tuple[Array, Array]:
        """Each step's latest start and two ranks. None enters the dam's margin, and in it none heads for the dam."""
        grid, dam = self.ground.grid, self.ground.dam
        begin, end = ((xy - (grid.west, grid.north)) / (grid.cell, -grid.cell) for xy in (first, last))
        latest, ranks = _trace_steps(self._from_outside, self.ground.rank, begin, end, time)
        if (inside := np.flatnonzero(self._margin[grid.cells(*first.T)])).size:
            latest[inside], ranks[:, inside] = _trace_steps(
                self.ground.deadline, self.ground.rank, begin[inside], end[inside], time[inside]
            )
            if dam is not None:
                before, after = (shapely.distance(dam, shapely.points(xy[inside])) for xy in (first, last))
                heads_for_it = (before - after > _SIDEWAYS * length[inside]) & (after < self.ground.dam_clearance)
                latest[inside[heads_for_it]] = -np.inf
        return latest, ranks


@kernel()
def _trace_steps(deadline: Array, rank: Array, first: Array, last: Array, time: Array) -> tuple[Array, Array]:
    """Trace straight walks between (column, row) positions through the cells of ``deadline`` (s) and ``rank``.

    Return the latest start that leaves each cell before it floods, and the two ranks of ``Steps`` as rows.
    """
    rows, columns = deadline.shape
    latest, ranks = np.full(time.size, np.inf), np.zeros((2, time.size), np.uint8)
    for walk in range(time.size):
        x, y = first[walk]
        across, down = last[walk, 0] - x, last[walk, 1] - y
        column, row = math.floor(x), math.floor(y)
        while True:
            to_side = (column + (across > 0) - x) / across if across else np.inf
            to_edge = (row + (down > 0) - y) / down if down else np.inf
            share = min(to_side, to_edge, 1.0)
            cell = min(max(row, 0), rows - 1), min(max(column, 0), columns - 1)
            floods = deadline[cell]
            latest[walk] = min(latest[walk], floods - share * time[walk])
            ranks[0, walk] = max(ranks[0, walk], rank[cell])
            if floods < np.inf:
                ranks[1, walk] = ranks[0, walk]
            if not share < 1:  # or NaN
                break
            if abs(to_side - to_edge) < 1e-6:  # through a corner, where it touches the cells on both sides
                beside = min(max(column + (1 if across > 0 else -1), 0), columns - 1)
                beyond = min(max(row + (1 if down > 0 else -1), 0), rows - 1)
                floods = min(
                    deadline[min(max(row, 0), rows - 1), beside], deadline[beyond, min(max(column, 0), columns - 1)]
                )
                latest[walk] = min(latest[walk], floods - share * time[walk])
                if floods < np.inf:
                    ranks[1, walk] = ranks[0, walk]
            if to_side < to_edge:
                column += 1 if across > 0 else -1
            else:
                row += 1 if down > 0 else -1
    return latest, ranks
