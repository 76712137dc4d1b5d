"""Where each start should go: to the first safe ground, and to which meeting point on it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Array
from ._search import EASIEST, LATEST, LATEST_BY_STREET, QUICKEST, SHORTEST, Network

COMFORT = 300.0  # s to spare, from which the easiest way is preferred to a longer one with more
_SLACK = 30.0  # s of a tight margin that a simpler way may give up
_TWINS = 0.5  # of the spacing: points so close may be one too many
_MOST_TWINS = 20  # that are tried, as each costs searches
_MAX_SETBACK_WALK = 600.0  # s on dry ground from the first safe ground to a better site for a meeting point
_ROUNDS = 10  # of proposing meeting points. The last serves all who are left


@dataclass(frozen=True)
class Walkers:
    departure: float  # s after the failure
    limit: float = math.inf  # s of walking
    spacing: float = 600.0  # m between proposed meeting points
    speed: float = 1.0  # m/s

    @property
    def detour(self) -> float:
        """The seconds that a meeting point may add to the walk to the nearest refuge."""
        return 2 * self.spacing / self.speed

    def latest_needed(self, best: Array) -> Array:
        """The least latest start that is about as good as the best."""
        return np.clip(best - _SLACK, self.departure, self.departure + COMFORT)


@dataclass(frozen=True)
class Choices:
    """The way of each of some starts, as ``Forest`` describes it."""

    time: Array
    latest: Array
    goal: Array
    cost: Array
    shortcut: Array

    def of(self, some: Array) -> "Choices":
        return Choices(*(getattr(self, item.name)[some] for item in fields(self)))


def time_to_safety(network: Network, departure: float) -> tuple[Array, Array]:
    """For each node the walk to any safe ground, whatever the wave does, and the latest start, both in s.

    The latest start is that of the streets where they are in time, and else that of any way.
    """
    havens = np.flatnonzero(network.safe)
    latest = network.search(havens, LATEST).latest
    if network.has_streets:
        by_street = network.search(havens, LATEST_BY_STREET).latest
        latest = np.where(by_street >= departure, by_street, latest)
    return network.search(havens, SHORTEST).time, latest


def find_meeting_sites(network: Network, preferences: Iterable[Array]) -> Array:
    """Return a mask of the safe nodes on which a meeting point may be proposed.

    ``preferences`` are masks of nodes, the best first. A node of a later mask, and finally any safe node, qualifies
    only if no better site lies within ten minutes' walk on dry ground.
    """
    sites, unserved = np.zeros_like(network.safe), network.safe
    for preferred in preferences:
        if (unserved & preferred).any():
            sites |= unserved & preferred
            unserved = unserved & (network.search(np.flatnonzero(sites), SHORTEST, np.inf, _MAX_SETBACK_WALK).goal < 0)
    return sites | unserved


def choose_ways(network: Network, goals: Array, starts: Array, walkers: Walkers) -> Choices:
    """Each start's way to one of the goals.

    It is the easiest if that is comfortable; else the streets' with most time to spare; else any that is in time.
    """
    chosen = Choices(*(np.full(starts.size, value) for value in (np.inf, -np.inf, -1, np.inf, False)))
    comfortable, in_time = walkers.departure + COMFORT, walkers.departure
    streets = [(LATEST_BY_STREET, in_time), (QUICKEST, comfortable)] if network.has_streets else []
    for rule, needed in [(EASIEST, comfortable), *streets, (LATEST, in_time), (QUICKEST, in_time)]:
        if not goals.size or (chosen.goal >= 0).all():
            break
        ways = network.search(goals, rule, walkers.departure, walkers.limit)
        taken = (chosen.goal < 0) & (ways.latest[starts] >= needed) & ~(rule.streets_first & ways.shortcut[starts])
        for item in fields(chosen):
            getattr(chosen, item.name)[taken] = getattr(ways, item.name)[starts[taken]]
    return chosen


def choose_points(
    network: Network, xy: Array, given: Array, starts: Array, people: Array, nearest: Choices, walkers: Walkers
) -> Array:
    """The given points, and enough others that each start has one nearly as good as its ``nearest`` refuge."""
    points, waiting = given.astype(np.int64), np.arange(starts.size)
    for attempt in range(_ROUNDS + 1):
        if points.size:
            found = choose_ways(network, points, starts[waiting], walkers)
            waiting = waiting[~nearly_as_good(found, nearest.of(waiting), walkers)]
        if not waiting.size or attempt == _ROUNDS:
            break
        spacing = walkers.spacing if attempt < _ROUNDS - 1 else 0
        points = np.union1d(points, _busiest(xy, nearest.of(waiting), people[waiting], spacing))
    return _without_twins(network, xy, points, given, starts, nearest, walkers)


def _without_twins(
    network: Network, xy: Array, points: Array, given: Array, starts: Array, nearest: Choices, walkers: Walkers
) -> Array:
    """Drop each proposed point that stands beside another, if its people are as well served without it."""
    pairs = KDTree(xy[points]).query_pairs(_TWINS * walkers.spacing, output_type="ndarray")
    twins = np.setdiff1d(points[pairs], given)
    if not twins.size:
        return points
    goal = choose_ways(network, points, starts, walkers).goal
    for twin in sorted(twins.tolist(), key=lambda point: np.count_nonzero(goal == point))[:_MOST_TWINS]:
        own, others = np.flatnonzero(goal == twin), points[points != twin]
        found = choose_ways(network, others, starts[own], walkers)
        if nearly_as_good(found, nearest.of(own), walkers).all():
            points, goal[own] = others, found.goal
    return points


def nearly_as_good(found: Choices, nearest: Choices, walkers: Walkers) -> Array:
    return (
        (found.latest >= walkers.latest_needed(nearest.latest))
        & (found.time <= nearest.time + walkers.detour)
        & (found.cost <= nearest.cost + walkers.detour)
    )


def _busiest(xy: Array, ways: Choices, people: Array, spacing: float) -> Array:
    """The busiest ends of some ways, those on streets first, and none within ``spacing`` of an earlier one."""
    nodes, exit_of = np.unique(ways.goal, return_inverse=True)
    order = np.lexsort(
        (-np.bincount(exit_of), -np.bincount(exit_of, people), np.bincount(exit_of, ~ways.shortcut) == 0)
    )
    tree, covered, chosen = KDTree(xy[nodes]), np.zeros(nodes.size, bool), []
    for index in order:
        if not covered[index] or not spacing:
            chosen.append(nodes[index])
            covered[tree.query_ball_point(xy[nodes[index]], spacing)] = True
    return np.array(chosen)
