"""The fault trees of an Open-PSA Model Exchange Format file. A part that matters and is not read is refused."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import Any

from ...messages import InputError, Notices, journal, not_allowed, some_of, tr
from ...risk.fault_tree import Event, FaultTree, Gate, improbable, mistake_at, undefined
from ..parts import Part
from .psa_files import Definition, children, definitions_in, parse_files, unsupported
from .psa_values import DEVIATES, LAWS, UNITS, Quantity, apply, common_cause_shares, time_unit

MAX_NESTING = 100
_MAX_MEMBERS = 8  # of a common-cause group whose every subset is an event
_REFERENCES = ("event", "gate", "basic-event", "house-event")
_GATES = {"and": "and", "or": "or", "atleast": "vote", "xor": "xor", "not": "not", "null": "transfer"}
_NEGATED = {"nand": "and", "nor": "or", "iff": "xor"}
_MODELS = ("beta-factor", "MGL", "alpha-factor", "phi-factor")


def read_open_psa(parts: Sequence[Part], mission_hours: float, log: Notices) -> FaultTree:
    """One model, from any number of files."""
    definitions = [found for part, root in parse_files(parts) for found in definitions_in(part.path, root, log)]
    reader = _Reader(definitions, mission_hours, log)
    for definition in definitions:
        reader.define(definition)
    return FaultTree(reader.gates, reader.events, reader.places)


class _Reader:
    def __init__(self, definitions: Sequence[Definition], mission_hours: float, log: Notices) -> None:
        self.gates: dict[str, Gate] = {}
        self.events: dict[str, Event] = {}
        self.places: dict[str, str] = {}
        self._mission_hours, self._log = mission_hours, log
        self._parameters: dict[str, Definition] = {}
        self._worked_out: dict[str, Quantity] = {}
        self._paths: dict[tuple[bool, str], str] = {}  # (is it a parameter's, the whole path): the name
        for definition in definitions:
            self._at = definition  # the one being read
            element, is_parameter = definition.element, definition.element.tag == "define-parameter"
            for named in (element, *element.iterfind("members/basic-event")):
                path = ".".join([*self._at.scope, named.get("name", "").strip()])
                self._paths[is_parameter, path] = self._at.name_of(named)
            name = self._at.name_of(element)
            if is_parameter and self._parameters.setdefault(name, self._at) is not self._at:
                raise self._mistake(name, tr("it is defined twice. Keep one definition."))

    def define(self, definition: Definition) -> None:
        self._at, element = definition, definition.element
        name, label = definition.name_of(element), " ".join(element.findtext("label", "").split())
        if not name:
            raise self._mistake(element.tag, tr("it has no name. Give it one."))
        if element.tag == "define-CCF-group":
            self._common_cause(name, label, element)
        elif element.tag == "define-gate":
            self._add(name, replace(self._gate(name, self._only(name, element), 0), label=label))
        elif element.tag == "define-house-event":
            self._add(name, Event(self._probability(name, element) if children(element) else 0.0, "house", label))
        elif element.tag == "define-basic-event":
            self._add(name, Event(self._probability(name, element), "basic", label))

    def _resolve(self, reference: Any) -> str:
        """A name means that of the nearest container that has it, else a public one."""
        name, scope = reference.get("name", "").strip(), self._at.scope
        paths = (".".join([*scope[:depth], name]) for depth in range(len(scope), -1, -1))
        return next(filter(None, (self._paths.get((reference.tag == "parameter", path)) for path in paths)), name)

    def _add(self, name: str, item: Gate | Event) -> str:
        if name in self.places:
            raise self._mistake(name, tr("it is defined twice. Keep one definition."))
        self.places[name] = str(self._at.file)
        if isinstance(item, Gate):
            self.gates[name] = item
        else:
            self.events[name] = item
        return name

    def _only(self, name: str, element: Any) -> Any:
        content = [] if element is None else children(element)
        if len(content) != 1:
            raise self._mistake(name, tr("it needs exactly one formula or value. Correct its definition."))
        return content[0]

    def _gate(self, name: str, formula: Any, depth: int) -> Gate:
        """A nested formula becomes a gate named after its owner and its position."""
        self._check_depth(name, depth)
        plain = formula.tag in (*_REFERENCES, "constant")
        parts = enumerate([formula] if plain else children(formula), start=1)
        inputs = tuple(self._input(f"{name}/{position}", part, depth) for position, part in parts)
        if plain:
            return Gate("transfer", inputs)
        if formula.tag == "xor":  # of more than two, an odd number
            for position in range(2, len(inputs)):
                inputs = (self._add(f"{name}/x{position}", Gate("xor", inputs[:2])), *inputs[2:])
        if formula.tag == "cardinality":
            return self._between(name, inputs, _count(formula, "min"), _count(formula, "max"))
        if formula.tag in _NEGATED:
            return Gate("not", (self._add(f"{name}/0", Gate(_NEGATED[formula.tag], inputs)),))
        if formula.tag == "imply" and len(inputs) == 2:
            return Gate("or", (self._add(f"{name}/0", Gate("not", inputs[:1])), inputs[1]))
        if formula.tag not in _GATES:
            raise self._mistake(name, unsupported(formula))
        return Gate(_GATES[formula.tag], inputs, _count(formula, "min"))

    def _between(self, name: str, inputs: tuple[str, ...], fewest: int, most: int) -> Gate:
        terms = [self._add(f"{name}/min", Gate("vote", inputs, fewest) if fewest else Event(1.0, "house"))]
        if most < len(inputs):
            too_many = self._add(f"{name}/over", Gate("vote", inputs, most + 1))
            terms.append(self._add(f"{name}/max", Gate("not", (too_many,))))
        return Gate("and", tuple(terms))

    def _input(self, name: str, part: Any, depth: int) -> str:
        if part.tag in _REFERENCES:
            return self._resolve(part)
        if part.tag == "constant":
            return self._add(name, Event(self._value(name, part).value, "house"))
        return self._add(name, self._gate(name, part, depth + 1))

    def _probability(self, name: str, owner: Any) -> float:
        found = self._value(name, self._only(name, owner))
        if found.power:
            self._log.warn(
                "rate_as_probability",
                "{file}: '{name}' is a rate or a time, and its number was taken as a probability.",
                file=self._at.file.name,
                name=name,
            )
        return found.value

    def _value(self, name: str, element: Any, depth: int = 0) -> Quantity:
        self._check_depth(name, depth)
        tag, content = element.tag, children(element)
        if tag in ("float", "int", "bool", "constant"):
            text = element.get("value", "").strip()
            try:
                number = float({"true": "1", "false": "0"}.get(text, text))
            except ValueError:
                raise self._mistake(name, tr("'{value}' is not a number.", value=text)) from None
            return self._in_unit(name, Quantity(number), element)
        if tag == "system-mission-time":
            return self._in_unit(name, Quantity(self._mission_hours, 1, 1.0), element)
        if tag == "parameter":
            return self._in_unit(name, self._parameter(name, self._resolve(element), depth), element)
        if tag in ("ite", "switch") and content:
            *cases, otherwise = content
            pairs = [cases] if tag == "ite" else [children(case) for case in cases]
            if all(len(pair) == 2 for pair in pairs):
                chosen = (then for test, then in pairs if self._value(name, test, depth + 1).value)
                return self._value(name, next(chosen, otherwise), depth + 1)
        if tag == "histogram":
            content = [item for part in content for item in (children(part) if part.tag == "bin" else [part])]
        return self._operation(name, element, [self._value(name, child, depth + 1) for child in content])

    def _operation(self, name: str, element: Any, terms: list[Quantity]) -> Quantity:
        tag, file = element.tag, self._at.file.name
        try:
            result = _histogram_mean(terms) if tag == "histogram" else apply(tag, terms)
        except (ArithmeticError, TypeError, ValueError, IndexError):
            cause = tr("<{tag}> cannot be worked out. Check its arguments and their units.", tag=tag)
            raise self._mistake(name, cause) from None
        if result is None:
            raise self._mistake(name, unsupported(element))
        if tag == "histogram" or (tag, len(terms)) in DEVIATES:
            self._log.warn(
                "uncertain_values_at_means", "The uncertain values in {file} are taken at their means.", file=file
            )
        powers = LAWS[tag, len(terms)][1] if (tag, len(terms)) in LAWS else ()
        if time_unit(terms) > 1 and any(power and term.value and not term.hours for term, power in zip(terms, powers)):
            self._log.warn(
                "time_unit_assumed",
                "{file}: in '{name}', a rate or a time with no unit was taken in years, like the value beside it.",
                file=file,
                name=name,
            )
        return result

    def _parameter(self, user: str, name: str, depth: int) -> Quantity:
        if name not in self._parameters:
            raise self._mistake(user, undefined(name, list(self._parameters)))
        if name not in self._worked_out:
            outer, self._at = self._at, self._parameters[name]
            element = self._at.element
            self._worked_out[name] = self._in_unit(
                name, self._value(name, self._only(name, element), depth + 1), element
            )
            self._at = outer
        return self._worked_out[name]

    def _in_unit(self, name: str, quantity: Quantity, element: Any) -> Quantity:
        unit = element.get("unit", "").strip()
        if unit not in UNITS:
            raise self._mistake(name, not_allowed(unit, ", ".join(filter(None, UNITS))))
        if unit:
            journal().units.setdefault(self._at.file.name, {})[element.get("name", element.tag)] = unit
        try:
            return quantity.declared(unit)
        except ValueError:
            cause = tr("<{tag}> cannot be worked out. Check its arguments and their units.", tag=element.tag)
            raise self._mistake(name, cause) from None

    def _common_cause(self, name: str, label: str, group: Any) -> None:
        """Each set of members that can fail together is one event, a common cause of those members."""
        members = [self._at.name_of(member) for member in group.iterfind("members/basic-event")]
        model = group.get("model")
        if model not in _MODELS:
            raise self._mistake(name, not_allowed(model, ", ".join(_MODELS)))
        if model != "beta-factor" and len(members) > _MAX_MEMBERS:
            cause = tr(
                "the group has over {limit} members. Use the beta-factor model for {names}.",
                limit=_MAX_MEMBERS,
                names=some_of(members),
            )
            raise self._mistake(name, cause)
        total = self._probability(name, group.find("distribution"))
        factors = {
            _count(factor, "level") or level: self._probability(name, factor)
            for level, factor in enumerate(group.iter("factor"), start=2 if model == "MGL" else 1)
        }
        for value in (total, *factors.values()):
            if not 0 <= value <= 1:
                raise self._mistake(name, improbable(value))
        try:
            shares = common_cause_shares(model, factors, len(members))
            if not factors or (model != "beta-factor" and max(factors) > len(members)):
                raise ValueError(name)
        except (ArithmeticError, ValueError):
            cause = tr("<{tag}> cannot be worked out. Check its arguments and their units.", tag="factors")
            raise self._mistake(name, cause) from None
        causes: dict[str, list[str]] = {member: [] for member in members}
        for size, share in shares.items():
            for subset in combinations(members, size) if size > 1 and (share or size == len(members)) else ():
                event = name if size == len(members) else f"{name}[{' '.join(subset)}]"
                self._add(event, Event(share * total, label=label))
                for member in subset:
                    causes[member].append(event)
        for member in members:
            self._add(member, Event(shares[1] * total, causes=tuple(causes[member])))

    def _check_depth(self, name: str, depth: int) -> None:
        if depth > MAX_NESTING:
            cause = tr("it refers to itself, or is nested over {limit} deep. Simplify it.", limit=MAX_NESTING)
            raise self._mistake(name[:80], cause)

    def _mistake(self, name: str, cause: str) -> InputError:
        return mistake_at({name: str(self._at.file)}, name, cause)


def _count(element: Any, attribute: str) -> int:
    text = element.get(attribute, "").strip()
    return int(text) if text.isdecimal() and len(text) < 9 else 0


def _histogram_mean(terms: list[Quantity]) -> Quantity:
    """Of the first bound, and then each bin's upper bound and value. Bins weigh by their widths."""
    bounds, values = [terms[0].value, *(term.value for term in terms[1::2])], terms[2::2]
    hours = time_unit(values)
    widths = [high - low for low, high in pairwise(bounds)]
    total = math.fsum(width * value.in_unit(hours) for width, value in zip(widths, values, strict=True))
    return Quantity(total / sum(widths), values[0].power, hours)
