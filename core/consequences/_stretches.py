"""Signed ways cut at their junctions, each stretch with those who walk it."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from ..arrays import Array
from ._search import Network
from ._signs import Signs
from .footpaths import Surface


@dataclass(frozen=True)
class Stretches:
    """Each comes before the one that it leads into."""

    lines: Array
    following: Array  # the next stretch, or -1 at a meeting point
    goal: Array
    people: Array  # at its lower end
    time: Array  # s from its upper end to the meeting point
    latest: Array  # s: the earliest of the latest starts of those who walk it
    off_street: Array

    def crowded(self, departure: float, capacity: float) -> Array:
        """Whether its people, passing at ``capacity`` a second, would queue for longer than they can spare."""
        return (self.people - 1) / capacity > self.latest - departure


def cut_stretches(network: Network, xy: Array, signs: Signs, starts: Array, people: Array) -> Stretches:
    ways, nodes = signs.ways, np.flatnonzero(signs.signed & (signs.ways.onward >= 0))
    off_street = network.has_streets & np.isin(network.steps.surface[ways.step], (Surface.TERRAIN, Surface.SHORTCUT))
    breaks = (np.bincount(ways.onward[nodes], minlength=len(xy)) != 1) | (ways.onward < 0) | ~signs.signed
    breaks[ways.onward[nodes[off_street[nodes] != off_street[ways.onward[nodes]]]]] = True
    # A step of no length, as from a home at a cell's centre, is no stretch.
    heads = nodes[breaks[nodes]]
    runs = []
    for head in heads[np.argsort(-ways.time[heads], kind="stable")].tolist():
        run = [head, ways.onward[head]]
        while not breaks[run[-1]]:
            run.append(ways.onward[run[-1]])
        runs.append(run)
    empty = {run[0]: run[-1] for run in runs if ways.time[run[0]] == ways.time[run[-1]]}
    runs = [run for run in runs if run[0] not in empty]
    stretch = np.full(len(xy), -1)
    for index, run in enumerate(runs):
        stretch[run[:-1]] = index
    heads, ends = (np.array([run[end] for run in runs], int) for end in (0, -1))
    following = stretch[ways.first_among(ends, stretch >= 0)]

    routed = signs.goal >= 0
    joined = _joined(xy, signs, starts[routed], stretch)
    count, latest = np.zeros(len(runs) + 1), np.full(len(runs) + 1, np.inf)  # the last is for index -1
    np.add.at(count, joined, people[routed])
    np.minimum.at(latest, joined, ways.latest[starts[routed]])
    latest[:-1] = np.minimum(latest[:-1], ways.latest[heads])
    for index, after in enumerate(following):
        count[after] += count[index]
        latest[after] = min(latest[after], latest[index])
    lines = np.array([shapely.LineString(xy[run]).simplify(1e-4, preserve_topology=False) for run in runs], object)
    return Stretches(lines, following, ways.goal[heads], count[:-1], ways.time[heads], latest[:-1], off_street[heads])


def _joined(xy: Array, signs: Signs, starts: Array, stretch: Array) -> Array:
    """The stretch that each start comes to first; for one that goes straight to its point, the nearest to it."""
    joined, goal = stretch[signs.ways.first_among(starts, stretch >= 0)], signs.ways.goal
    drawn = np.flatnonzero(stretch >= 0)
    for point in np.intersect1d(goal[starts[joined < 0]], goal[drawn]):
        direct, own = (joined < 0) & (goal[starts] == point), drawn[goal[drawn] == point]
        joined[direct] = stretch[own[KDTree(xy[own]).query(xy[starts[direct]])[1]]]
    return joined
