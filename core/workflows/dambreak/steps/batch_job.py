"""One dam of a batch, as a worker runs it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas

from ....catalog import TOOLS
from ....io.crs import WGS84
from ....io.edits import CHECKSUMS
from ....io.fingerprint import FINGERPRINTS
from ....io.folder import read_summary
from ....io.notices import stored_notices
from ....io.stale import clear_stale
from ....io.vectors import read_own_shape
from ....messages import InputError, tr, use_language
from ...reuse import hash_settings, is_reusable
from ...runner import plain, run_tool


@dataclass(frozen=True)
class DamJob:
    row: int  # in the inventory
    values: dict[str, Any]  # for the dambreak tool
    neighbours: tuple[dict[str, Any], ...] = ()  # rows of an inventory, for a cascade


@dataclass(frozen=True)
class DamOutcome:
    results: dict[str, Any] = field(default_factory=dict)  # of its summary
    flood: bytes = b""  # WKB in WGS 84
    reused: bool = False
    fault: str = ""
    early: bool = False  # the fault came before any terrain was read
    disk_error: int | None = None  # the system's number for it, or 0, if a file could not be read or written


def study_dam(job: DamJob) -> DamOutcome:
    """Run the dam's study, unless its folder holds a whole one made from the same inputs."""
    out = Path(job.values["out"])
    settings = {**job.values, "out": None}
    values = job.values
    if job.neighbours:
        settings["downstream_dams"] = job.neighbours
        values = {**values, "downstream_dams": pandas.DataFrame(job.neighbours)}
    kinds: set[str] = set()  # of the run's events
    with use_language(job.values["language"]):
        try:
            stamp = hash_settings(plain(settings))
            reused = is_reusable(out, stamp)
            if reused:
                clear_stale(out)
            else:
                run_tool(TOOLS["dambreak"], values, lambda event: kinds.add(event.kind), stamp=stamp)
            flood = read_own_shape(out / "study.gpkg", "inundation", WGS84)
        except InputError as error:
            number = error.__cause__.errno or 0 if isinstance(error.__cause__, OSError) else None
            return DamOutcome(fault=str(error), early="progress" not in kinds, disk_error=number)
        except Exception as error:  # a fault of Jusante's own must not cost the other dams
            return DamOutcome(fault=tr("Internal error, please report it: {error}", error=repr(error)))
    summary = read_summary(out) or {}
    omitted = ("inputs", "units", "assumptions", "files", "layers", CHECKSUMS, FINGERPRINTS)
    results = {key: value for key, value in summary.items() if key not in omitted}
    with use_language(job.values["language"]):
        warnings = [notice for notice in stored_notices(summary) if notice.level != "note"]
        results["notices"] = [{"code": notice.code, "level": notice.level, "text": str(notice)} for notice in warnings]
    return DamOutcome(results, flood.wkb, reused)
