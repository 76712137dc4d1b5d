"""Names, words and probabilities in the tables of fault trees, event trees and random variables."""

import math
import re
from collections.abc import Mapping
from functools import cache

from ...messages import LANGUAGES, Notices, not_allowed, some_of, tr, use_language
from ...risk.event_tree import VERBAL_PROBABILITIES
from ..cells import is_blank, simplify
from ..tables import Column, Table

ID = Column("id", ("name", "código", "nome", "code", "event", "evento"))
DESCRIPTION = Column("description", ("descrição", "label", "rótulo"), required=False)
PROBABILITY = Column(
    "probability", ("probabilidade", "p", "prob", "probabilidade anual", "annual probability"), yearly=True
)
_VERBAL = {label: label for label in VERBAL_PROBABILITIES}


def warn_of_other_columns(table: Table, log: Notices) -> None:
    """An optional column under a misspelt header would change the result unseen."""
    others = [header for position, header in enumerate(table.headers) if position not in table.positions.values()]
    if filled := [header for header in others if header and any(table.texts(header))]:
        log.warn(
            "file_columns_unread",
            "These columns of {file} are not read: {names}.",
            file=table.file.name,
            names=some_of(filled),
        )


def read_names(table: Table, column: str) -> dict[str, str]:
    """Each row's name, which must be its own, and where it stands."""
    rows: dict[str, int] = {}
    for row, name in enumerate(table.texts(column)):
        if not name:
            raise table.mistake(row, column, tr("the value is missing. Fill it in or remove the row."))
        if rows.setdefault(name, row) != row:
            cause = tr(
                "'{name}' is already defined in row {row}. Define it once.", name=name, row=table.lines[rows[name]]
            )
            raise table.mistake(row, column, cause)
    return {name: tr("{file}, row {row}", file=table.file, row=table.lines[row]) for name, row in rows.items()}


def optional_texts(table: Table, column: str) -> list[str]:
    """Cells as text, in which a dash is a blank. NA is not: it names the water level in Portuguese."""
    return [text if text.strip("-–—") else "" for text in table.texts(column)]


def find_word(text: str, labels: Mapping[str, str]) -> str | None:
    """The value that a text names, itself or by its label in any language."""
    return _spellings(tuple(labels.items())).get(simplify(text))


def read_words(
    table: Table, column: str, labels: Mapping[str, str], synonyms: Mapping[str, str] | None = None
) -> list[str]:
    """A column of choices; empty where blank."""
    words = []
    for row, text in enumerate(optional_texts(table, column)):
        word = text and (find_word(text, labels) or (synonyms or {}).get(simplify(text)))
        if word is None:
            allowed = ", ".join(map(tr, labels.values()))
            raise table.mistake(row, column, not_allowed(text, allowed))
        words.append(word)
    return words


def read_probability(table: Table, row: int, text: str) -> float:
    """A cell of the probability column: a number, a percentage, 1/N, or one of Reclamation's descriptors."""
    if word := find_word(text, _VERBAL):
        return VERBAL_PROBABILITIES[word]
    if fraction := re.fullmatch(r"1\s*/\s*([1-9]\d{0,14})", text):
        return 1 / int(fraction[1])
    try:
        return table.number(row, PROBABILITY.name, minimum=0, maximum=1)
    except ValueError:
        if is_blank(text or None) or re.fullmatch(r"[\d\s.,%eE+-]+", text):
            raise
    cause = tr(
        "'{value}' is not a probability. Give a number, a fraction such as 1/1000, or one of: {allowed}.",
        value=text,
        allowed=", ".join(map(tr, VERBAL_PROBABILITIES)),
    )
    raise table.mistake(row, PROBABILITY.name, cause)


def refuse_filled(table: Table, row: int, cells: Mapping[str, str | float], cause: str) -> None:
    """Stop at a cell that has no meaning in its row, rather than ignore it."""
    for column, cell in cells.items():
        if cell if isinstance(cell, str) else not math.isnan(cell):
            raise table.mistake(row, column, cause)


@cache
def _spellings(labels: tuple[tuple[str, str], ...]) -> dict[str, str]:
    spellings = {simplify(value): value for value, _ in labels}
    for language in LANGUAGES:
        with use_language(language):
            spellings.update({simplify(tr(label)): value for value, label in labels})
    return spellings
