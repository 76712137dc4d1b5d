"""Mark the study of a dam whose last run in a batch failed, so that whoever opens or builds on it is told."""

from pathlib import Path
from typing import Any

from ..messages import Notices
from .folder import SUMMARY, read_summary, write_json
from .notices import notice_record


def mark_stale(folder: Path, reason: str) -> None:
    log = Notices()
    log.alert(
        "study_stale",
        "This study is from an earlier run, and may not match the inventory or the settings. The last run "
        "failed: {reason}",
        reason=reason,
    )
    (notice,) = log
    summary = _unmarked(read_summary(folder) or {})
    summary["warnings"].insert(0, str(notice))
    if "notices" in summary:
        summary["notices"].insert(0, notice_record(notice))
    _replace(folder, {**summary, "stale": True})


def clear_stale(folder: Path) -> None:
    if (summary := read_summary(folder) or {}).get("stale"):
        _replace(folder, _unmarked(summary))


def _unmarked(summary: dict[str, Any]) -> dict[str, Any]:
    if summary.pop("stale", False):
        del summary["warnings"][:1], summary.get("notices", [])[:1]
    return summary


def _replace(folder: Path, summary: dict[str, Any]) -> None:
    temporary = folder / f".{SUMMARY}"
    try:
        write_json(temporary, summary)
        temporary.replace(folder / SUMMARY)
    finally:
        temporary.unlink(missing_ok=True)
