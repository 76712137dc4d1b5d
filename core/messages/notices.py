"""What a step has to say about its result, kept as values until it is shown."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, Literal

from .redaction import redact
from .translation import LANGUAGES, current_language, tr, use_language

# critical: the result may be wrong on the unsafe side. warning: it may mislead. note: a choice that was made.
Level = Literal["critical", "warning", "note"]
LEVELS: tuple[Level, ...] = ("critical", "warning", "note")


@dataclass(frozen=True)
class Phrase:
    """A message of the catalogue with its values, which may be phrases too."""

    message: str
    values: Mapping[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        return tr(self.message, **self.values)


def phrase(message: str, /, **values: Any) -> Phrase:
    return Phrase(message, values)


@dataclass(frozen=True)
class Notice:
    """``code`` stays the same in every release and language."""

    code: str
    level: Level
    values: Mapping[str, Any]
    wording: str | Mapping[str, str]  # a message of the catalogue, or the finished text in each language

    def __str__(self) -> str:
        if isinstance(self.wording, str):
            return tr(self.wording, **self.values)
        return self.wording.get(current_language()) or next(iter(self.wording.values()))

    def translations(self) -> dict[str, str]:
        texts = {}
        for language in LANGUAGES:
            with use_language(language):
                texts[language] = str(self)
        return texts

    def quoted(self, source: str | Phrase) -> Notice:
        """The same notice, saying that it comes from another run or file."""
        return Notice(self.code, self.level, {"source": source, "notice": self}, "{source}: {notice}")


class Notices:
    """Collects distinct notices, in the order given."""

    def __init__(self) -> None:
        self._by_text: dict[str, Notice] = {}

    def __iter__(self) -> Iterator[Notice]:
        return iter(self._by_text.values())

    def gravest_first(self) -> list[Notice]:
        return sorted(self, key=lambda notice: LEVELS.index(notice.level))

    def alert(self, code: str, message: str | Phrase, /, **values: Any) -> None:
        self.tell("critical", code, message, **values)

    def warn(self, code: str, message: str | Phrase, /, **values: Any) -> None:
        self.tell("warning", code, message, **values)

    def assume(self, code: str, message: str | Phrase, /, **values: Any) -> None:
        self.tell("note", code, message, **values)

    def tell(self, level: Level, code: str, message: str | Phrase, /, **values: Any) -> None:
        words = message if isinstance(message, Phrase) else Phrase(message, values)
        self.add(Notice(code, level, _redact_values(words.values), words.message))

    def add(self, notice: Notice) -> bool:
        """Whether it is new."""
        known = len(self._by_text)
        self._by_text.setdefault(str(notice), notice)
        return len(self._by_text) > known

    def extend(self, notices: Iterable[Notice]) -> None:
        for notice in notices:
            self.add(notice)


def texts(notices: Iterable[Notice], *levels: Level) -> list[str]:
    """The words of those at the given levels, in the current language."""
    return [str(notice) for notice in notices if notice.level in levels]


def _redact_values(values: Mapping[str, Any]) -> dict[str, Any]:
    """Notices are printed in reports and plans, so their values must hold no local directory and no credential."""

    def redact_value(value: Any) -> Any:
        if isinstance(value, Phrase):
            return Phrase(value.message, _redact_values(value.values))
        if isinstance(value, PurePath):
            return value.name
        return redact(value) if isinstance(value, str) else value

    return {name: redact_value(value) for name, value in values.items()}
