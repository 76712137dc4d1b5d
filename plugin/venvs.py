"""Virtual environments: which Pythons can bear one, creating it, and moving it onto another Python. No qgis here."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..core.catalog import tr
from .children import Cancelled, failure_of
from .interpreters import Interpreter

_SURVEY = (
    "import json, sys, sysconfig; print(json.dumps([sys.version_info[1], sysconfig.get_platform(), "
    "sys.maxsize > 2**32, sys.implementation.name == 'cpython' and not sysconfig.get_config_var('Py_GIL_DISABLED')]))"
)
_WHOLE = ("-c", "import ctypes, sqlite3, ssl")  # an environment made from QGIS's Python may lose its libraries


@dataclass(frozen=True)
class Base:
    """A Python on which an environment may be built."""

    python: Interpreter
    minor: int = 0
    fault: str = ""


def survey(python: Interpreter, cancelled: Cancelled) -> Base:
    said: list[str] = []
    fault = failure_of([python.path, "-c", _SURVEY], python.environment(), cancelled, said.append)
    answers = [line for line in said if re.fullmatch(r'\[\d+, ".*\]', line)]
    if fault or not answers:
        return Base(python, fault=fault or tr("it does not answer as Python does"))
    minor, system, wide, standard = json.loads(answers[-1])
    if not wide or not standard or system == "win-arm64":
        fault = tr("the packages need the standard 64-bit build of Python, which on Windows is the x64 one")
    return Base(python, minor, fault)


def create(folder: Path, base: Interpreter, cancelled: Cancelled) -> str:
    """Empty if the environment starts, else why not. Packages already in the folder stay."""
    for link in folder.glob("bin/python*"):  # venv would keep a link to the earlier Python
        link.unlink()
    if fault := base.failure(["-m", "venv", "--without-pip", folder], cancelled):
        return fault
    lend_libraries(folder, base)
    return Interpreter.of(folder).failure(_WHOLE, cancelled)


def lend_libraries(folder: Path, base: Interpreter | None = None) -> None:
    """Tell a Windows Python where its DLLs are, since it does not search the PATH for them.

    The C++ runtime that numba needs is installed at the environment's root. QGIS keeps SQLite and OpenSSL in its
    ``bin``, which its Python finds through a ``sitecustomize`` that no environment loads.
    """
    site = folder / "Lib" / "site-packages"
    if site.is_dir() and Interpreter.of(folder).path.suffix == ".exe":
        near = [base.path.parent, base.path.parent.parent.parent / "bin"] if base else []
        places = ["sys.prefix", *(ascii(str(place)) for place in near if (place / "sqlite3.dll").is_file())]
        lines = [f"import os, sys; os.path.isdir({place}) and os.add_dll_directory({place})\n" for place in places]
        (site / "jusante-libraries.pth").write_text("".join(lines), encoding="ascii")


def lost_base(folder: Path, cancelled: Cancelled) -> str:
    """The folder of the Python that an environment was built on, if it no longer starts for lack of it."""
    home = _setting(folder, "home")
    return home if home and Interpreter.of(folder).failure(_WHOLE, cancelled) else ""


def rebuild(folder: Path, pythons: Sequence[Interpreter], cancelled: Cancelled) -> Interpreter | None:
    """Put an environment on the first Python of its own version that runs its packages. Nothing is downloaded."""
    version, settings = _setting(folder, "version"), folder / "pyvenv.cfg"
    before = settings.read_bytes()
    for python in pythons:
        base = survey(python, cancelled)
        if not base.fault and version.startswith(f"3.{base.minor}."):
            try:
                if not (create(folder, python, cancelled) or Interpreter.of(folder).fault(cancelled)):
                    return python
                settings.write_bytes(before)
            except OSError:  # the profile is read-only, which the set-up will report
                return None
    return None


def _setting(folder: Path, name: str) -> str:
    file = folder / "pyvenv.cfg"
    text = file.read_text(encoding="utf-8", errors="replace") if file.is_file() else ""
    found = re.search(rf"^{name} = (.*)", text, re.MULTILINE)
    return found[1] if found else ""
