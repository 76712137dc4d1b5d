"""Settings for a process that exists only to run tools."""

import atexit
import gc
import importlib
import os
import sys
import threading
from pathlib import Path
from types import ModuleType

# Run by a child process before anything else, it makes `jusante` this very copy, which under QGIS is not installed.
LOADER = Path(__file__).resolve().parents[2] / "plugin" / "child.py"
_dedicated = threading.Event()


def dedicate_process() -> None:
    """Call it before the heavy libraries are imported. It saves over a second."""
    _dedicated.set()
    # The libraries' millions of lasting objects need no sweeping, least of all at exit.
    gc.set_threshold(200_000, 50, 50)
    atexit.register(gc.freeze)
    # A GeoPackage is written as a draft, which is not worth waiting for the disk.
    os.environ.setdefault("OGR_SQLITE_SYNCHRONOUS", "OFF")
    os.environ.setdefault("OGR_SQLITE_JOURNAL", "MEMORY")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and its threads spin


def core_count() -> int:
    import loky  # it would slow the command's start

    return int(loky.cpu_count())


def core_budget() -> int:
    """All cores, or the share that a batch gave this worker."""
    return int(os.environ.get("NUMBA_NUM_THREADS") or core_count())


def load(module: str) -> ModuleType:
    """Import a module. In a dedicated process, the garbage collector never visits what that makes."""
    if module in sys.modules or not _dedicated.is_set():
        return importlib.import_module(module)
    gc.disable()
    try:
        return importlib.import_module(module)
    finally:
        gc.freeze()
        gc.enable()
