"""A run's notices as the terminal and QGIS's log show them: at its end, with the critical ones first and apart."""

from __future__ import annotations

from collections.abc import Sequence

from ..messages import tr
from .model import REPORT
from .pae import DOCUMENT

# A batch may run all night, so what it finds in the inventory is shown at once.
_IMMEDIATE_CODES = ("dams_checked", "dams_not_runnable")


def is_deferred(level: str, code: str) -> bool:
    """Return whether an event with this notice ``level`` and ``code`` is held until the run ends."""
    return bool(level) and code not in _IMMEDIATE_CODES


def group_notices(notices: Sequence[tuple[str, str]], files: Sequence[str]) -> tuple[list[str], list[str], list[str]]:
    """Return the lines of the critical notices, of the warnings and of the notes.

    ``notices`` holds pairs of a level and a text. If the run's ``files`` include a report, its notes are only counted.
    """
    critical, warnings, notes = (
        [text for level, text in notices if level == selected] for selected in ("critical", "warning", "note")
    )
    if notes and (report := next((file for file in (DOCUMENT, REPORT.file) if file in files), None)):
        notes = [tr("Assumptions and general advice are in {file}: {count}.", file=report, count=len(notes))]
    return (
        [tr("CRITICAL: {text}", text=text) for text in critical],
        [tr("Warning: {text}", text=text) for text in warnings],
        notes,
    )
