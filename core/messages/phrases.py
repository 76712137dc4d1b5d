"""Parts that many messages share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .notices import Phrase, phrase
from .translation import tr

_LISTED = 8


def some_of(names: Iterable[str]) -> str | Phrase:
    """The first few, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    shown, more = ", ".join(distinct[:_LISTED]), len(distinct) - _LISTED
    return phrase("{names} and {count:,} more", names=shown, count=more) if more > 0 else shown


def listed(items: Sequence[Phrase]) -> Phrase:
    return items[0] if len(items) == 1 else Phrase("{first}; {rest}", {"first": items[0], "rest": listed(items[1:])})


def chain_of(names: Sequence[str]) -> str:
    """Steps in order; of a long chain, its two ends."""
    return " → ".join(names if len(names) <= _LISTED + 3 else [*names[:_LISTED], "…", *names[-2:]])


def not_allowed(value: object, allowed: object) -> str:
    return tr("'{value}' is not one of: {allowed}.", value=str(value), allowed=allowed)
