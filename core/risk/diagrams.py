"""The decision diagram of a fault tree, in which an exclusive group is one decision with several outcomes."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..messages import tr
from .fault_tree import MAX_EVENTS, FaultTree, Gate

MAX_NODES = 1_000_000
FALSE, TRUE = 0, 1

# A decision's level, and the node that follows each outcome: first none of the level's events, then each of them.
Node = tuple[int, tuple[int, ...]]
Weights = Sequence[Sequence[float]]  # by level and outcome


@dataclass(frozen=True)
class Diagram:
    """Nodes, each after those that it leads to. The first two are the ends, FALSE and TRUE."""

    levels: Sequence[Sequence[str]]  # the events of each decision
    nodes: Sequence[Node]
    root: int

    def values(self, weights: Weights) -> list[float]:
        """For each node, the sum over its paths to TRUE of the product of their weights."""
        values: list[float] = [0, 1]
        for level, following in self.nodes[2:]:
            values.append(sum(weight * values[node] for weight, node in zip(weights[level], following)))
        return values

    def split(self, weights: Weights) -> tuple[Array, list[Array]]:
        """The root's value at each level: that of the paths that skip it, and of each outcome if its weight were 1.

        Nothing is subtracted, so that a small or zero value stays exact.
        """
        values, count = self.values(weights), len(self.levels)
        reach = [0.0] * len(self.nodes)
        reach[self.root] = 1.0
        through = [[0.0] * len(outcomes) for outcomes in weights]
        jumps = np.zeros((count + 1, count + 1))  # from above one level to another
        jumps[0, self.nodes[self.root][0]] = values[self.root]
        for index in range(self.root, TRUE, -1):
            level, following = self.nodes[index]
            for outcome, node in enumerate(following):
                arriving = reach[index] * weights[level][outcome]
                reach[node] += arriving
                through[level][outcome] += reach[index] * values[node]
                jumps[level + 1, self.nodes[node][0]] += arriving * values[node]
        return np.triu(jumps.cumsum(axis=0), 1).sum(axis=1)[:count], [np.array(row) for row in through]


@dataclass(frozen=True)
class Logic:
    diagram: Diagram
    nodes: dict[str, int]  # of each gate and event
    coherent: bool  # no event's occurrence can undo the top event


def build_logic(tree: FaultTree, top: str, progress: Callable[[float], None]) -> Logic:
    """The diagram of a top event, with events ordered depth first."""
    names = tree.below(top)
    groups: dict[tuple[str, str], list[str]] = {}
    for name in names:
        if (event := tree.events.get(name)) and event.kind != "house":
            groups.setdefault((event.group, "" if event.group else name), []).append(name)
    levels = list(groups.values())
    table = _Functions(levels)
    functions: dict[str, int] = {}
    try:
        with deep_recursion():
            for count, name in enumerate(names):
                progress(count / len(names))
                functions[name] = _function(table, tree, name, [functions[item] for item in tree.inputs(name)])
            index, nodes = table.reached_from([functions[top], *functions.values()])
            diagram, known = Diagram(levels, nodes, index[functions[top]]), list(index)
            negated = any(tree.gates[name].kind in ("not", "xor") for name in names if name in tree.gates)
            coherent = not negated or all(
                table.choose(known[following[0]], known[node], TRUE) == TRUE
                for _, following in nodes[2 : diagram.root + 1]
                for node in following[1:]
            )
    except _FullError as error:
        raise tree.mistake(top, too_tangled()) from error
    return Logic(diagram, {name: index[function] for name, function in functions.items()}, coherent)


def too_tangled() -> str:
    return tr("its decision diagram passes {limit:,} nodes. Solve its independent parts apart.", limit=MAX_NODES)


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Room for operations on diagrams, which go one call deeper for each event."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + 2 * MAX_EVENTS)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


class _FullError(Exception):
    """The diagram passed MAX_NODES."""


class _Functions:
    """Boolean functions of the events, which share their nodes. Equal functions are the same node."""

    def __init__(self, levels: list[list[str]]) -> None:
        self.nodes: list[Node] = [(len(levels), ())] * 2
        self._levels = levels
        self._level_of = {name: level for level, names in enumerate(levels) for name in names}
        self._index: dict[Node, int] = {}
        self._choices: dict[tuple[int, int, int], int] = {}

    def event(self, name: str) -> int:
        level = self._level_of[name]
        return self._join(level, (FALSE, *(TRUE if other == name else FALSE for other in self._levels[level])))

    def choose(self, condition: int, then: int, otherwise: int) -> int:
        """If-then-else, from which every gate follows."""
        if condition <= TRUE or then == otherwise:
            return then if condition else otherwise
        if then == TRUE and otherwise == FALSE:
            return condition
        operands = condition, then, otherwise
        found = self._choices.get(operands)
        if found is None:
            nodes = [self.nodes[operand] for operand in operands]
            level = min(nodes)[0]
            ways = len(self._levels[level]) + 1
            branches = [node[1] if node[0] == level else (operand,) * ways for operand, node in zip(operands, nodes)]
            following = []
            for first, second, third in zip(*branches):
                following.append(self.choose(first, second, third))
            if len(self._choices) > 2 * MAX_NODES:  # it only saves time, and must not fill the memory
                self._choices.clear()
            found = self._choices[operands] = self._join(level, tuple(following))
        return found

    def reached_from(self, roots: list[int]) -> tuple[dict[int, int], list[Node]]:
        """Each function's place in a list of only the nodes that the roots lead to, the first root's first."""
        index, kept = {FALSE: FALSE, TRUE: TRUE}, self.nodes[:2]

        def visit(function: int) -> None:
            level, following = self.nodes[function]
            for node in following:
                if node not in index:
                    visit(node)
            index[function] = len(kept)
            kept.append((level, tuple(index[node] for node in following)))

        for root in roots:
            if root not in index:
                visit(root)
        return index, kept

    def _join(self, level: int, following: tuple[int, ...]) -> int:
        if following.count(following[0]) == len(following):
            return following[0]
        node = level, following
        place = self._index.setdefault(node, len(self.nodes))
        if place == len(self.nodes):
            if place > MAX_NODES:
                raise _FullError
            self.nodes.append(node)
        return place


def _function(table: _Functions, tree: FaultTree, name: str, inputs: list[int]) -> int:
    if name in tree.gates:
        return _combine(table, tree.gates[name], inputs)
    event = tree.events[name]
    own = (TRUE if event.probability else FALSE) if event.kind == "house" else table.event(name)
    return _at_least(table, 1, [own, *inputs])


def _combine(table: _Functions, gate: Gate, inputs: list[int]) -> int:
    if gate.kind == "not":
        return table.choose(inputs[0], FALSE, TRUE)
    if gate.kind == "xor":
        return table.choose(inputs[0], table.choose(inputs[1], FALSE, TRUE), inputs[1])
    return _at_least(table, {"or": 1, "vote": gate.votes}.get(gate.kind, len(inputs)), inputs)


def _at_least(table: _Functions, needed: int, inputs: list[int]) -> int:
    """Built from the lowest input up, so that each step adds few nodes."""
    reached = [TRUE] + [FALSE] * needed  # by how many of the inputs so far occur
    for done, item in enumerate(sorted(inputs, key=lambda item: -table.nodes[item][0]), start=1):
        for count in range(min(done, needed), max(0, needed - len(inputs) + done - 1), -1):
            reached[count] = table.choose(item, reached[count - 1], reached[count])
    return reached[needed]
