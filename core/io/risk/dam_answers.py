"""Turn the cells of a table of dams or of defects into points and measures."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

import numpy as np

from ...arrays import Array
from ...messages import format_number, journal, not_allowed, tr
from ...risk.scorer import Replies
from ...risk.scoring import Answer, Item, Method
from ..cells import is_blank, simplify
from ..registers import dam_kind, flood_years, foundation_kind, register_of, says_nothing
from ..tables import Column, Table
from .scoring_tables import Scoring

_UNKNOWN = ("none", "unknown", "desconhecido", "desconhecida", "sem_informacao")


def answer_columns(scoring: Scoring) -> list[Column]:
    """Every column that some method reads. An item's own column may also bear its label, after the method."""
    shared = dict.fromkeys(name for method in scoring.methods.values() for name in method.shared_columns())
    columns = [Column(name, scoring.columns.get(name, ("", ()))[1], required=False) for name in shared]
    for method in scoring.methods.values():
        for name, item in method.items.items():
            labels = [re.sub(r"\(.*\)", "", text) for text in item.spellings] + list(item.spellings)
            taken = method.items.keys() - {name}
            aliases = [method.column(label) for label in labels if simplify(label) not in ("", *taken)]
            columns.append(Column(method.column(name), tuple(aliases), required=False))
    return columns


def is_filled(table: Table | None, name: str) -> bool:
    return table is not None and name in table and not all(map(is_blank, table.cells(name)))


def offered(answers: Sequence[Answer]) -> list[str]:
    return list(dict.fromkeys(answer.text for answer in answers if answer.text))


def shared_answers(methods: Sequence[Method], column: str) -> list[Answer]:
    items = [item for method in methods for item in method.items.values()]
    return [answer for item in items for answer in item.answers if answer.column == column]


class AnswerReader:
    """Reads each column once, and each distinct cell of it once."""

    def __init__(self, table: Table, scoring: Scoring) -> None:
        self.table, self.methods = table, list(scoring.methods.values())
        self._distinct: dict[str, tuple[list[tuple[Any, int]], Array]] = {}
        self._measures: dict[str, Array] = {}
        self._translate("dam_type", _kind_word)
        self._translate("design_flood_years", _flood_word)
        self._translate("foundation", _foundation_word)

    def _translate(self, name: str, meaning: Callable[[str, Table], Any]) -> None:
        """Put the scoring tables' own words for a register's or an engineer's."""
        known, texts = _by_word(shared_answers(self.methods, name)), self.table.texts(name)
        foreign = [text for text in dict.fromkeys(texts) if _word(text) and _word(text) not in known]
        meanings = {text: None if says_nothing(text) else meaning(text, self.table) for text in foreign}
        for row, text in enumerate(texts):
            if text in meanings:
                self.table.put(row, name, meanings[text])
        if changed := [f"{text} → {word or '–'}" for text, word in meanings.items() if word != text]:
            journal().assume(
                "words_read",
                "{file}, column '{column}': its words were read so, a dash being a blank: {pairs}.",
                file=self.table.file.name,
                column=self.table.header(name),
                pairs="; ".join(changed)[:1000],
            )

    def replies(self, method: Method, items: Sequence[Item]) -> Replies:
        points = {item.name: self._points(method, item) for item in items if method.column(item.name) in self.table}
        measures = {name: self.measure(name) for item in items for name in item.measures if name not in method.items}
        for item in items:
            if item.rating and item.rating_column in measures:
                values = measures[item.rating_column]
                for row in np.flatnonzero(~np.isnan(values) & ~np.asarray(item.rating.holds(values)))[:1]:
                    raise self.table.mistake(row, item.rating_column, not_allowed(values[row], item.rating))
        worded = {
            item.name: self._worded(method, item, answer.column)
            for item in items
            for answer in [answer for answer in item.answers if answer.column][:1]
        }
        return Replies(len(self.table), points, measures, worded)

    def measure(self, name: str) -> Array:
        """A shared column's numbers, with NaN for its blanks and its words. Changes to the array are kept."""
        if name not in self._measures:
            answers = shared_answers(self.methods, name)
            words = _by_word(answers)

            def convert(cell: Any, row: int) -> float:
                word = _word(cell)
                if word in words or word in _UNKNOWN:
                    return math.nan
                if word and answers:
                    raise self.table.mistake(
                        row, name, not_allowed(cell, "; ".join([tr("a number"), *offered(answers)]))
                    )
                return self.table.number(row, name, minimum=0)

            self._measures[name] = self._convert(name, convert)
        return self._measures[name]

    def _points(self, method: Method, item: Item) -> Array:
        name, words, marks = method.column(item.name), _by_word(item.answers), item.marks
        low, high = method.bounds(item)
        if item.operation and not method.high_is_risky:
            low = 0.0  # too few points err on the cautious side

        def convert(cell: Any, row: int) -> float:
            if _word(cell) in words:
                return words[_word(cell)].points
            if _word(cell) in _UNKNOWN:
                return math.nan
            if marks is None:
                return self.table.number(row, name, minimum=low, maximum=high)
            if _is_number(cell) and (number := self.table.number(row, name)) in marks:
                return number
            listed = [f"{answer.text} ({format_number(answer.points)})" for answer in item.answers if answer.text]
            listed += [format_number(mark) for mark in marks if all(mark != word.points for word in words.values())]
            raise self.table.mistake(row, name, not_allowed(cell, "; ".join(listed)))

        return self._convert(name, convert)

    def _worded(self, method: Method, item: Item, name: str) -> tuple[Array, Array]:
        """The points of a shared column's words. A word that only other methods know takes the riskiest."""
        answers = shared_answers(self.methods, name)
        own, known = _by_word([answer for answer in item.answers if answer.column == name]), _by_word(answers)

        def points(cell: Any, row: int) -> float:
            word = _word(cell)
            if word in known:
                return own[word].points if word in own else method.worst(item)
            if word in _UNKNOWN or name in item.measures:
                return math.nan
            cause = not_allowed(cell, "; ".join(offered(answers)))
            hint = tr("Points go in the column '{column}'.", column=method.column(item.name))
            raise self.table.mistake(row, name, f"{cause} {hint}" if _is_number(cell) else cause)

        def gap(cell: Any, _row: int) -> float:
            return own[_word(cell)].gap if _word(cell) in own else _word(cell) in known

        return self._convert(name, points), self._convert(name, gap) == 1

    def _convert(self, name: str, convert: Callable[[Any, int], float]) -> Array:
        if name not in self._distinct:
            first_rows: dict[Any, int] = {}
            rows = np.fromiter(map(first_rows.setdefault, self.table.cells(name), count()), int)
            self._distinct[name] = list(first_rows.items()), rows
        distinct, firsts = self._distinct[name]
        values = np.full(len(self.table), np.nan)
        for cell, row in distinct:
            if not is_blank(cell) or _word(cell) == "none":  # "none" may be an answer
                values[row] = convert(cell, row)
        return values[firsts]


def _kind_word(text: str, _table: Table) -> str | None:
    """No method scores tailings, or a kind that a register calls 'other'."""
    kind = dam_kind(text) or text
    return {"arch": "concrete", "tailings": None, "other": None}.get(kind, kind)


def _flood_word(text: str, table: Table) -> int | str | None:
    return flood_years(text) or (None if register_of(table) else text)


def _foundation_word(text: str, _table: Table) -> str | None:
    return foundation_kind(text)


def _is_number(cell: Any) -> bool:
    return not isinstance(cell, str) or not cell.strip("0123456789 .,+-")


def _word(cell: Any) -> str:
    return "" if _is_number(cell) else simplify(cell)


def _by_word(answers: Sequence[Answer]) -> dict[str, Answer]:
    return {word: answer for answer in answers for text in answer.spellings if (word := simplify(text))}
