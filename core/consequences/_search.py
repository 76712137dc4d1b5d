"""Dijkstra's search back from the goals, over steps that the wave closes one after another."""

import copy
import heapq
import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..compiled import kernel
from . import refuge
from .footpaths import Steps, Surface
from .refuge import REFUGE_LAND, SAFE_GROUND

# What a second on foot costs, against one on a safe street. They rank ways, and enter no time or margin.
_IN_THE_FLOOD = 20.0  # so that a way makes for the first safe ground, and only then for its meeting point
_NEAR_THE_FLOOD = 5.0  # on the unsafe parts of land that has safe ground
_OFF_THE_STREET = 8.0  # where there is one to follow
_OFF_A_SAFE_STREET = 2.5
_UNSIGNED = 2.5  # across country, so that ways merge
_TERRAIN, _SHORTCUT = int(Surface.TERRAIN), int(Surface.SHORTCUT)


@dataclass(frozen=True)
class Rule:
    """What makes one way better than another."""

    latest: bool = False  # the most time to spare, or else the least cost
    streets_first: bool = False  # any way that keeps to the streets beats one that leaves them
    shortcut: float = _OFF_THE_STREET
    flooded: float = _IN_THE_FLOOD
    unsigned: float = 1.0


EASIEST = Rule()
MERGING = Rule(unsigned=_UNSIGNED)
SHORTEST = Rule(flooded=1.0)
QUICKEST = Rule(shortcut=1.0, flooded=1.0)
LATEST = Rule(latest=True)
LATEST_BY_STREET = Rule(latest=True, streets_first=True)


@dataclass(frozen=True)
class Forest:
    """One way from each node to a goal, so that ways which meet go on together."""

    time: Array  # s; infinite where there is none
    latest: Array  # s at which to set out on it, at the latest; minus infinity where there is none
    onward: Array  # the next node, or -1
    goal: Array  # the last node, or -1
    step: Array  # the first step, or -1
    cost: Array
    shortcut: Array  # whether the way leaves a street before it reaches safe ground

    def nodes_after(self, starts: Array) -> Array:
        """A mask of the nodes on the ways from some starts."""
        passed = np.zeros(self.time.size, bool)
        while starts.size:
            passed[starts] = True
            starts = np.unique(self.onward[starts])
            starts = starts[(starts >= 0) & ~passed[starts]]
        return passed

    def first_among(self, starts: Array, wanted: Array) -> Array:
        """The first node of each way that is in a mask, or else its last."""
        nodes, going = starts.copy(), np.arange(starts.size)
        while (going := going[~wanted[nodes[going]] & (self.onward[nodes[going]] >= 0)]).size:
            nodes[going] = self.onward[nodes[going]]
        return nodes


class Network:
    """Steps, chained for many searches. No way goes from safe ground back into the flood, on an island or not.

    Nor does one leave other land that has safe ground, unless the search is for the latest start.
    """

    def __init__(self, steps: Steps, safe: Array) -> None:
        self.steps, self.safe = steps, safe
        self.signs = np.full(safe.size, -1)  # the only step that may be taken from each node, or -1 for any
        self.has_streets = bool((steps.surface == Surface.STREET).any())
        self._chains = _chain(steps.end, safe.size)

    def with_signs(self, signs: Array) -> "Network":
        """Return a network that shares these steps, and whose searches all follow ``signs``."""
        network = copy.copy(self)
        network.signs = signs
        return network

    def search(
        self,
        goals: Array,
        rule: Rule,
        departure: float = -math.inf,
        limit: float = math.inf,
        *,
        signs: Array | None = None,
    ) -> Forest:
        """The best ways that can be started at ``departure`` and walked within ``limit`` (both in s).

        ``signs`` replaces the network's own.
        """
        steps, final_rank = self.steps, SAFE_GROUND if rule == LATEST else REFUGE_LAND
        return Forest(
            *_search(
                (steps.start, steps.time, steps.latest, steps.surface, *self._chains),
                (steps.highest_rank, steps.abandoned_rank),
                (self.safe, self.signs if signs is None else signs),
                goals.astype(np.int64),
                (rule.latest, rule.streets_first, final_rank, rule.shortcut, rule.flooded, rule.unsigned),
                float(departure),
                float(limit),
            )
        )


@kernel()
def _chain(end: Array, count: int) -> tuple[Array, Array]:
    """The last step into each node, and for each step the one before it into the same node."""
    last_into, earlier = np.full(count, -1, np.int32), np.empty(end.size, np.int32)
    for step in range(end.size):
        earlier[step], last_into[end[step]] = last_into[end[step]], step
    return last_into, earlier


@kernel(uses=(refuge,))
def _search(
    steps: tuple[Array, ...],
    ranks: tuple[Array, Array],
    nodes: tuple[Array, Array],
    goals: Array,
    rule: tuple[bool, bool, int, float, float, float],
    departure: float,
    limit: float,
) -> tuple[Array, Array, Array, Array, Array, Array, Array]:
    """A step turns the latest start L into min(its own latest start, L − its time).

    A way that has passed a cell of the rule's final rank stays dry from there on.
    """
    start, duration, closes, surface, last_into, earlier = steps
    (highest_rank, abandoned_rank), (safe, signs) = ranks, nodes
    by_latest, streets_first, final_rank, shortcut, flooded, unsigned = rule
    count = signs.size
    time, cost, latest = np.full(count, np.inf), np.full(count, np.inf), np.full(count, -np.inf)
    onward, goal, first = np.full(count, -1), np.full(count, -1), np.full(count, -1)
    off_street, settled = np.zeros(count, np.bool_), np.zeros(count, np.bool_)
    for node in goals:
        time[node], cost[node], latest[node], goal[node] = 0.0, 0.0, np.inf, node
    queue = [(np.int64(0), -np.inf, 0.0, node) for node in goals]
    heapq.heapify(queue)
    while queue:
        node = heapq.heappop(queue)[3]
        if settled[node]:
            continue
        settled[node] = True
        following = last_into[node]
        while following >= 0:
            step, following = following, earlier[following]
            before = np.int64(start[step])
            if settled[before] or goal[before] == before or (signs[before] >= 0 and signs[before] != step):
                continue
            walk, leave = time[node] + duration[step], min(closes[step], latest[node] - duration[step])
            if leave < departure or walk > limit:
                continue
            left_rank = highest_rank[step] if latest[node] < np.inf else abandoned_rank[step]
            if left_rank >= (final_rank if signs[before] < 0 else SAFE_GROUND):
                continue
            is_safe = safe[before] and safe[node] and closes[step] == np.inf
            is_refuge_land = highest_rank[step] >= REFUGE_LAND and closes[step] == np.inf
            weight = 1.0 if is_safe else min(flooded, _NEAR_THE_FLOOD) if is_refuge_land else flooded
            leaves_street = off_street[node]
            if surface[step] == _SHORTCUT:
                weight *= min(shortcut, _OFF_A_SAFE_STREET) if is_safe else shortcut
                leaves_street = leaves_street or not is_safe
            if signs[before] < 0 and surface[step] in (_TERRAIN, _SHORTCUT):
                weight *= unsigned
            spent = cost[node] + weight * duration[step]
            grade, held = np.int64(streets_first and leaves_street), np.int64(streets_first and off_street[before])
            rank = (grade, -leave, spent) if by_latest else (grade, spent, -leave)
            known = (held, -latest[before], cost[before]) if by_latest else (held, cost[before], -latest[before])
            if goal[before] < 0 or rank < known:
                time[before], cost[before], latest[before], off_street[before] = walk, spent, leave, leaves_street
                onward[before], goal[before], first[before] = node, goal[node], step
                heapq.heappush(queue, (rank[0], rank[1], rank[2], before))
    return time, latest, onward, goal, first, cost, off_street
