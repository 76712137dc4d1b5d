"""Choose the Python that is the engine. No qgis here."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

from ..core.catalog import InputError, tr
from ..core.catalog.setup import SETUP
from .children import Cancelled
from .interpreters import FOLDER, PRIVATE, Interpreter, Machine
from .venvs import lost_base, rebuild

RECORD = FOLDER.parent / "engine_python.txt"  # written by `jusante plugin install`

_proven: set[Interpreter] = set()
_rebuilding = threading.Lock()


def find_engine(setting: str, profile: Path, log: Callable[[str], None], cancelled: Cancelled) -> Interpreter:
    """The first candidate that proves it has the dependencies."""
    faults, lost = [], ""
    for candidate in dict.fromkeys(_candidates(setting, profile)):
        fault = "" if candidate in _proven and candidate.path.exists() else candidate.fault(cancelled)
        if fault and candidate.private:
            with _rebuilding:
                lost = lost_base(profile / PRIVATE, cancelled)
                if lost and (base := rebuild(profile / PRIVATE, Machine.here().base_pythons(), cancelled)):
                    log(tr("The engine's Python in {old} is gone. It was rebuilt on {new}.", old=lost, new=base.path))
            fault = candidate.fault(cancelled)
        if not fault:
            _proven.add(candidate)
            return candidate
        faults.append(f"{candidate.path}: {fault}")
    if lost:
        advice = tr(
            "The engine's Python in {old} is gone, as when a QGIS is uninstalled, and no other has its version. Run "
            "'{tool}' (jusante:setup) from the toolbox to rebuild it. These Pythons were tried:",
            old=lost,
            tool=tr(SETUP.label),
        )
    else:
        advice = tr(
            "Jusante has no engine yet. Run '{tool}' (jusante:setup) from the toolbox, once. These Pythons were tried:",
            tool=tr(SETUP.label),
        )
    raise InputError("\n".join([advice, *faults]))


def _candidates(setting: str, profile: Path) -> Iterator[Interpreter]:
    recorded = RECORD.read_text(encoding="utf-8") if RECORD.is_file() else ""
    for named in (os.environ.get("JUSANTE_PYTHON", ""), setting, recorded):
        if named.strip():
            yield Interpreter(Path(named.strip().strip('"')))
    if (profile / PRIVATE).is_dir():
        yield Interpreter.of(profile / PRIVATE)
    yield from Machine.here().qgis_pythons()
