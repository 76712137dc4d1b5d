"""Decide whether an earlier run's results are those that a new run would compute."""

import hashlib
import json
from collections.abc import Callable, Mapping
from datetime import date
from pathlib import Path
from typing import Any

from ... import __version__
from ..catalog.sources import source_of
from ..io.download.overpass import RENEWAL_DAYS
from ..io.download.store import Store
from ..io.edits import find_edited_files
from ..io.fingerprint import FINGERPRINTS, compute_fingerprint
from ..io.folder import read_summary
from .credits import lacks_download, stored_credits


def hash_settings(values: Mapping[str, Any]) -> str:
    """Return the stamp of a run: a digest of its JSON ``values``, the version, and the address of each download."""
    addresses = {name: Store.of(source).address for name, value in values.items() if (source := source_of(value))}
    return hashlib.sha256(json.dumps([values, addresses, __version__], sort_keys=True).encode()).hexdigest()


def is_reusable(directory: Path, stamp: str, locate_input: Callable[[Path], Path] = Path) -> bool:
    """Return whether ``directory`` holds whole, unedited results of a run with this ``stamp`` and unchanged inputs.

    ``locate_input`` maps the recorded path of an input to the path that a new run would read.
    """
    summary = read_summary(directory)
    if summary is None or summary.get("stamp") != stamp or FINGERPRINTS not in summary:
        return False
    if lacks_download(summary) or _has_expired_download(summary):
        return False
    if not all((directory / name).is_file() and ".." not in Path(name).parts for name in summary["files"]):
        return False
    fingerprints = summary[FINGERPRINTS].items()
    if any(compute_fingerprint(locate_input(Path(path))) != fingerprint for path, fingerprint in fingerprints):
        return False
    return not find_edited_files(directory)


def _has_expired_download(summary: Mapping[str, Any]) -> bool:
    """OpenStreetMap is the only source of a study that has no fixed edition."""
    days = (credit.downloaded for credit in stored_credits(summary).values() if credit.source == "osm")
    return any((date.today() - date.fromisoformat(day)).days > RENEWAL_DAYS for day in days)
