"""Routes as trees of signed ways: a place has one direction, and all who follow it stay ahead of the wave."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Array
from ._refuges import Choices, Walkers, choose_points, nearly_as_good
from ._search import EASIEST, LATEST, LATEST_BY_STREET, MERGING, QUICKEST, Forest, Network, Rule
from .footpaths import Surface

_BRANCHES = (900.0, 300.0, 100.0)  # m between the ways that are signed across country, trunks first
_AT_HAND = 0.75  # of that distance: whoever is so near a signed way needs no other
_HAMLET = 300.0  # m; the side of a square in which people of no known address are counted together
_NEIGHBOURHOOD, _STREET_BLOCK = 400.0, 150.0  # m
SOMEONE = 0.5  # people


@dataclass(frozen=True)
class Starts:
    nodes: Array
    people: Array
    placed: Array  # a building, or a cell that holds someone; not a thin share of a census tract
    nearest: Choices  # each one's way to its nearest refuge

    def of(self, some: Array) -> "Starts":
        return Starts(self.nodes[some], self.people[some], self.placed[some], self.nearest.of(some))


@dataclass(frozen=True)
class Signs:
    ways: Forest
    signed: Array  # the nodes of the ways that are drawn
    goal: Array  # each start's meeting point, or -1
    settled: Array  # the starts that ought to have one


def sign_ways(network: Network, xy: Array, starts: Starts, given: Array, walkers: Walkers) -> Signs:
    """Meeting points and ways for starts that can all reach a refuge in time."""
    square = _squares(xy[starts.nodes], _HAMLET)
    thin = np.where(starts.placed, 0, starts.people)
    settled = starts.placed | (np.bincount(square, thin)[square] >= SOMEONE)
    nodes, nearest = starts.nodes[settled], starts.nearest.of(settled)
    points = choose_points(network, xy, given, nodes, starts.people[settled], nearest, walkers)
    if not nodes.size:
        points = points[:0]
    reach = min(walkers.limit, 2 * (starts.nearest.time.max(initial=0) + walkers.detour))
    grower = _Grower(network, points, replace(walkers, limit=reach), network.signs)
    ways = grower.serve(nodes)
    served = ways.goal[nodes] >= 0
    ways, signed = grower.merge(ways, xy, nodes[served], starts.placed[settled][served])

    goal = ways.goal[starts.nodes]
    found = Choices(*(getattr(ways, name)[starts.nodes] for name in Choices.__annotations__))
    joins = settled | (nearly_as_good(found, starts.nearest, walkers) & signed[goal])
    return Signs(ways, signed, np.where(joins, goal, -1), settled)


def streets_around(xy: Array, nodes: Array, places: Array) -> Array:
    """Of some nodes near the places, the most central in each square of about a street block."""
    nodes = nodes[KDTree(places).query(xy[nodes])[0] <= _NEIGHBOURHOOD]
    nodes = nodes[np.argsort(np.hypot(*(xy[nodes] % _STREET_BLOCK - _STREET_BLOCK / 2).T), kind="stable")]
    return nodes[np.unique(_squares(xy[nodes], _STREET_BLOCK), return_index=True)[1]]


def shared_among(xy: Array, people: Array, lumps: Array, streets: Array) -> Array:
    """The people at some places, with those of each lump shared with its nearest streets. Both are indices."""
    if not lumps.size:
        return people
    distance, owner = KDTree(xy[lumps]).query(xy[streets])
    streets, owner = streets[distance <= _NEIGHBOURHOOD], owner[distance <= _NEIGHBOURHOOD]
    shared = people.astype(float)
    shared[lumps] /= 1 + np.bincount(owner, minlength=lumps.size)
    shared[streets] += shared[lumps[owner]]
    return shared


@dataclass
class _Grower:
    """Improves a forest by one rule after another. Whoever a change would harm keeps their way, as signs."""

    network: Network
    points: Array
    walkers: Walkers
    signs: Array  # the step that is fixed at each node, or -1

    def serve(self, starts: Array) -> Forest:
        """Return the easiest ways that leave each of ``starts`` about as much time as it needs or can have."""
        ways, in_time = self._search(QUICKEST, self.signs), np.full(starts.size, self.walkers.departure)
        for rule in (LATEST, LATEST_BY_STREET)[: 1 + self.network.has_streets]:
            ways = self._improve(ways, rule, starts, in_time)
        return self._improve(ways, EASIEST, starts, self.walkers.latest_needed(ways.latest[starts]))

    def merge(self, ways: Forest, xy: Array, starts: Array, placed: Array) -> tuple[Forest, Array]:
        """Sign the streets in use, then ways across country from far apart to close, each drawing in the next."""
        needed = self.walkers.latest_needed(ways.latest[starts])
        on_street = (ways.step >= 0) & (self.network.steps.surface[ways.step] == Surface.STREET)
        entries = ways.first_among(starts, on_street)
        signed = ways.nodes_after(entries[on_street[entries]])
        for spacing in _BRANCHES:
            self.signs = _with_signs(self.signs, ways, np.flatnonzero(signed))
            away = starts[placed | (spacing >= _HAMLET)]
            away = away[KDTree(xy[signed]).query(xy[away])[0] > _AT_HAND * spacing]
            if away.size:
                signed |= ways.nodes_after(_farthest(ways, away, _squares(xy[away], spacing)))
                self.signs = _with_signs(self.signs, ways, np.flatnonzero(signed))
                ways = self._improve(ways, MERGING, starts, needed)
        lone = starts[~signed[ways.goal[starts]]]
        return ways, signed | ways.nodes_after(_farthest(ways, lone, ways.goal[lone]))

    def _improve(self, old: Forest, rule: Rule, starts: Array, needed: Array) -> Forest:
        """It ends, because a way that is signed from end to end comes back as it was."""
        signs, open_to_harm = self.signs, old.goal[starts] >= 0
        while True:
            new = self._search(rule, signs)
            if not (harmed := (new.latest[starts] < needed) & open_to_harm).any():
                return new
            signs, open_to_harm = _with_signs(signs, old, starts[harmed]), open_to_harm & ~harmed

    def _search(self, rule: Rule, signs: Array) -> Forest:
        departure, limit = self.walkers.departure, self.walkers.limit
        return self.network.search(self.points, rule, departure, limit, signs=signs)


def _with_signs(signs: Array, ways: Forest, starts: Array) -> Array:
    return np.where(ways.nodes_after(starts), ways.step, signs)


def _squares(xy: Array, side: float) -> Array:
    """A number for each square that holds a point, and each point's."""
    return np.unique((xy // side) @ (1, 1j), return_inverse=True)[1]


def _farthest(ways: Forest, starts: Array, group: Array) -> Array:
    """The start of each group with the longest walk."""
    order = np.argsort(-ways.time[starts], kind="stable")
    return starts[order[np.unique(group[order], return_index=True)[1]]]
