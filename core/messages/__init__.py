"""Text for people: the gettext catalogue, notices, and the error for a user's mistake. Standard library only."""

from .errors import InputError
from .journal import Journal, journal, use_journal
from .notices import Notice, Notices, Phrase, phrase, texts
from .phrases import chain_of, listed, not_allowed, some_of
from .translation import LANGUAGES, N_, current_language, format_number, language_for, tr, use_language

__all__ = [
    "LANGUAGES",
    "N_",
    "InputError",
    "Journal",
    "Notice",
    "Notices",
    "Phrase",
    "chain_of",
    "current_language",
    "format_number",
    "journal",
    "language_for",
    "listed",
    "not_allowed",
    "phrase",
    "some_of",
    "texts",
    "tr",
    "use_journal",
    "use_language",
]
