"""Read an event tree's table, and write its template."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ...catalog import split_layer
from ...messages import N_, Notices, tr
from ...risk.event_tree import VERBAL_PROBABILITIES, Branch, EventTree
from ..forms import Field, Form, write_form
from ..tables import Column, Table, read_table
from .model_cells import (
    DESCRIPTION,
    ID,
    PROBABILITY,
    find_word,
    optional_texts,
    read_names,
    read_probability,
    read_words,
    refuse_filled,
    warn_of_other_columns,
)

CONSEQUENCES = {"lives": math.inf, "cost": math.inf, "individual_fatality": 1.0}  # the most that each may be
COLUMNS = (
    ID,
    Column("parent", ("pai", "anterior", "ramo anterior", "origem")),
    PROBABILITY,
    Column("probability_from", ("origem da probabilidade", "probabilidade de"), required=False),
    Column("failure", ("ruptura", "rotura", "falha", "breach"), required=False),
    Column("lives", ("vidas", "mortes", "vítimas", "deaths", "fatalities", "loss of life"), required=False),
    Column("cost", ("custo", "danos", "prejuízo", "damage", "cost_eur", "custo (R$)"), False, "money", whole=True),
    Column("individual_fatality", ("letalidade individual",), required=False),
    Column("study", ("estudo",), required=False),
    Column("time_of_day", ("período", "período do dia"), required=False),
    Column("fatality_rate", ("taxa de letalidade", "letalidade", "taxa de mortalidade"), required=False),
    DESCRIPTION,
)
_ANSWERS = {"yes": N_("yes"), "no": N_("no")}
_SYNONYMS = {"true": "yes", "1": "yes", "verdadeiro": "yes", "false": "no", "0": "no", "falso": "no"}
TIMES_OF_DAY = {"night": N_("night"), "day": N_("day")}
_REST = {"rest": N_("rest")}


@dataclass(frozen=True)
class Link:
    """A cell that names a file or a run's folder, from the table's own folder."""

    table: Table
    row: int
    column: str
    target: Path

    def mistake(self, cause: str) -> ValueError:
        return self.table.mistake(self.row, self.column, cause)


@dataclass(frozen=True)
class EventTable:
    """A tree, and by branch what its rows say of outcomes. A blank consequence is NaN."""

    tree: EventTree
    table: Table
    rows: dict[str, int]
    failure: dict[str, bool]  # of the branches that say
    consequences: dict[str, dict[str, float]]  # by kind


def read_event_tree(
    source: Path,
    probability_of: Callable[[Link, bool], float],
    lives_of: Callable[[Link, str, float], float],
    log: Notices,
) -> EventTable:
    """``probability_of`` is told whether the branch initiates, and ``lives_of`` gets the time of day and the rate."""
    table = read_table(source, COLUMNS, sheet="tree")
    warn_of_other_columns(table, log)
    places = read_names(table, "id")
    answers = read_words(table, "failure", _ANSWERS, _SYNONYMS)
    amounts = {
        kind: table.numbers(kind, allow_blank=True, minimum=0, maximum=top) for kind, top in CONSEQUENCES.items()
    }
    times = read_words(table, "time_of_day", TIMES_OF_DAY)
    rates = table.numbers("fatality_rate", allow_blank=True, minimum=0, maximum=1)
    texts = [
        optional_texts(table, item) for item in ("parent", "probability", "probability_from", "study", "description")
    ]
    parents, branches = set(texts[0]), {}
    for row, (name, parent, text, origin, study, label) in enumerate(zip(places, *texts)):
        if name in parents:
            outcome = {"study": study, **{kind: values[row] for kind, values in amounts.items()}}
            refuse_filled(table, row, outcome, tr("other branches follow this one. Put consequences on the last ones."))
        if study:
            refuse_filled(table, row, {"lives": amounts["lives"][row]}, _doubled(table, "study"))
            amounts["lives"][row] = lives_of(_link(table, row, "study", study), times[row] or "night", rates[row])
        else:
            refuse_filled(table, row, {"fatality_rate": rates[row]}, tr("it needs a study in the same row. Name one."))
        if origin:
            refuse_filled(table, row, {"probability": text}, _doubled(table, "probability_from"))
            probability: float | None = probability_of(_link(table, row, "probability_from", origin), not parent)
        else:
            probability = None if find_word(text, _REST) else read_probability(table, row, text)
        branches[name] = Branch(parent, probability, label)
    return EventTable(
        EventTree(branches, places),
        table,
        {name: row for row, name in enumerate(places)},
        {name: answer == "yes" for name, answer in zip(places, answers) if answer},
        {kind: dict(zip(places, values.tolist())) for kind, values in amounts.items()},
    )


def write_template(path: Path) -> None:
    chances = [tr(_REST["rest"]), *map(tr, VERBAL_PROBABILITIES)]
    fields = [
        Field("id", tr("A short name, used once."), text=True),
        Field("parent", tr("The id of the branch before. Blank for an initiating event."), text=True),
        Field("description"),
        Field("probability", tr("Yearly for an initiating event; otherwise given the branch before."), chances, False),
        Field(
            "probability_from",
            tr("Instead: a fault tree, or the folder of a faulttree, reliability or overtopping run."),
        ),
        Field(
            "failure", tr("Whether the dam has failed. Later branches inherit it."), list(map(tr, _ANSWERS.values()))
        ),
        Field("lives", tr("Deaths at the end of a path.")),
        Field("cost", tr("Losses at the end of a path, all in one currency.")),
        Field("individual_fatality", tr("The chance that the most exposed person dies on this path.")),
        Field("study", tr("Instead of lives: the folder of a dambreak or exposure run.")),
        Field(
            "time_of_day", tr("Whose people the study counts. Blank is night."), list(map(tr, TIMES_OF_DAY.values()))
        ),
        Field(
            "fatality_rate", tr("The share of the study's people at risk who die. Blank takes the study's estimate.")
        ),
    ]
    write_form(path, {"tree": Form(fields, tr("One row for each branch. The branches after the same one sum to 1."))})


def _doubled(table: Table, other: str) -> str:
    return tr("the column '{column}' gives this value too. Keep one.", column=table.header(other))


def _link(table: Table, row: int, column: str, text: str) -> Link:
    link = Link(table, row, column, table.file.parent / text.strip('"').replace("\\", "/"))
    if not split_layer(link.target)[0].exists():
        raise link.mistake(tr("{file} does not exist. Check the path.", file=link.target))
    return link
