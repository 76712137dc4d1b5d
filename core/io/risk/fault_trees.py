"""Read a fault tree from a table or from Open-PSA XML, and write the table's template."""

import math
import re
from collections.abc import Container
from pathlib import Path

from ...catalog import split_layer
from ...messages import InputError, Notices, some_of, tr
from ...risk.event_tree import VERBAL_PROBABILITIES
from ...risk.fault_tree import EVENTS, GATES, Event, FaultTree, Gate, undefined
from ..forms import Field, Form, write_form
from ..parts import Part, find_parts, member_names
from ..tables import Column, read_table
from .model_cells import (
    DESCRIPTION,
    ID,
    PROBABILITY,
    optional_texts,
    read_names,
    read_probability,
    read_words,
    refuse_filled,
    warn_of_other_columns,
)

COLUMNS = (
    ID,
    Column("type", ("tipo", "gate", "porta", "kind")),
    Column("inputs", ("entradas", "children", "filhos")),
    PROBABILITY,
    Column("votes", ("votos", "min", "k"), required=False),
    Column("exclusive_group", ("grupo exclusivo", "group", "grupo"), required=False),
    Column("common_cause", ("causa comum",), required=False),
    DESCRIPTION,
)
_XML = (".xml", ".opsa")
_TYPES = {**{kind: label for kind, (label, _, _) in GATES.items()}, **EVENTS}
_SYNONYMS = {"atleast": "vote", "at_least": "vote", "pand": "priority_and", "basic_event": "basic"}


def read_fault_tree(source: Path | list[Path], mission_hours: float, log: Notices) -> FaultTree:
    first = source[0] if isinstance(source, list) else source
    file = split_layer(first)[0]
    if parts := _xml_parts(source):
        from .open_psa import read_open_psa

        tree = read_open_psa(parts, mission_hours, log)
    else:
        tree = _from_table(first, log)
    if not tree.gates:
        raise InputError("{file} defines no gate. A fault tree needs one for its top event.", file=file)
    return tree


def model_files(source: Path | list[Path]) -> set[Path]:
    """The files on disk of an Open-PSA model, with those that it includes."""
    from .psa_files import parse_files

    return {part.file for part, _ in parse_files(_xml_parts(source))}


def choose_top(tree: FaultTree, wanted: str | None, source: Path) -> str:
    """The gate that the user named, or else the one that nothing uses."""
    if wanted and wanted not in tree.gates:
        raise InputError(f"{tr('Top event')} [top]: {undefined(wanted, list(tree.gates))}")
    tops = [wanted] if wanted else tree.tops()
    if len(tops) != 1:
        raise InputError(
            "{file} has no single top event; the candidates are: {names}. Link them, or choose one [top].",
            file=source,
            names=some_of(tops or list(tree.gates)),
        )
    return tops[0]


def write_template(path: Path) -> None:
    causes = tr(
        "Events that also bring this one about. Think of design, construction, maintenance, operation, and normal "
        "and extreme loads."
    )
    fields = [
        Field("id", tr("A short name, used once."), text=True),
        Field("description"),
        Field("type", tr("A gate, or a kind of primary event."), [tr(label) for label in _TYPES.values()]),
        Field("inputs", tr("For a gate: the ids of its inputs, separated by semicolons."), text=True),
        Field("votes", tr("For a vote: how many inputs must occur.")),
        Field("probability", tr("A number from 0 to 1, or a descriptor."), list(map(tr, VERBAL_PROBABILITIES)), False),
        Field("exclusive_group", tr("Events with the same text here never occur together."), text=True),
        Field("common_cause", causes, text=True),
    ]
    write_form(path, {"tree": Form(fields, tr("One row for each gate and each primary event, in any order."))})


def _xml_parts(source: Path | list[Path]) -> list[Part]:
    """Empty for a table."""
    sources = source if isinstance(source, list) else [source]
    file = split_layer(sources[0])[0]
    zipped = file.suffix.lower() == ".zip" and any(name.lower().endswith(_XML) for name in member_names(file))
    if len(sources) == 1 and not (file.is_dir() or zipped or file.suffix.lower() in _XML):
        return []
    parts = [part for item in sources for part in find_parts(item, _XML)]
    for part in parts:
        if part.path.suffix.lower() not in _XML:
            raise InputError(
                "{file} is not Open-PSA XML, and only such files can be joined. Give one table.", file=part.path
            )
    return parts


def _from_table(source: Path, log: Notices) -> FaultTree:
    table = read_table(source, COLUMNS, sheet="tree")
    warn_of_other_columns(table, log)
    places = read_names(table, "id")
    kinds = read_words(table, "type", _TYPES, _SYNONYMS)
    votes = table.numbers("votes", allow_blank=True)
    texts = ("inputs", "probability", "exclusive_group", "common_cause", "description")
    gates, events = {}, {}
    for row, (name, kind, *cells) in enumerate(zip(places, kinds, *(optional_texts(table, item) for item in texts))):
        inputs, probability, group, causes, label = cells
        if not kind:
            raise table.mistake(row, "type", tr("the value is missing. Fill it in or remove the row."))
        unused: dict[str, str | float] = {"votes": math.nan if kind == "vote" else votes[row]}
        if kind in GATES:
            unused |= {"probability": probability, "exclusive_group": group, "common_cause": causes}
            needed = int(votes[row]) if votes[row].is_integer() else 0
            gates[name] = Gate(kind, _split(inputs, places), needed, label)
        else:
            unused["inputs"] = inputs
            events[name] = Event(read_probability(table, row, probability), kind, label, group, _split(causes, places))
        cause = tr("it does not apply to '{kind}'. Clear the cell or change the row.", kind=tr(_TYPES[kind]))
        refuse_filled(table, row, unused, cause)
    return FaultTree(gates, events, places)


def _split(text: str, known: Container[str]) -> tuple[str, ...]:
    """Names between semicolons, commas or bars; spaces separate too, unless they are part of a name."""
    names = []
    for part in map(str.strip, [text] if text in known else re.split(r"[;,|\n]", text)):
        words = part.split()
        names += words if part not in known and any(word in known for word in words) else [part]
    return tuple(filter(None, names))
