"""The engine's script: load this folder as ``jusante``, whatever its name, and serve one run.

A worker process runs it too, to load the same copy and to end with its parent.
"""

import importlib
import importlib.util
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

sys.path[:] = [entry for entry in sys.path if entry and Path(entry).resolve() not in (ROOT, ROOT / "plugin")]
_spec = importlib.util.spec_from_file_location("jusante", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)])
if _spec and _spec.loader and "jusante" not in sys.modules:
    sys.modules["jusante"] = importlib.util.module_from_spec(_spec)
    _spec.loader.exec_module(sys.modules["jusante"])

if __name__ == "__main__":
    sys.exit(importlib.import_module("jusante.core.cli.engine").serve())
if __name__ == "__worker__":
    importlib.import_module("jusante.core.workflows.process").dedicate_process()
    importlib.import_module("jusante.core.workflows.workers").end_with(globals()["PARENT"])
