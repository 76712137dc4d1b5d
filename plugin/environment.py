"""Build the engine's private environment in a QGIS profile, whole or not at all. No qgis here."""

from __future__ import annotations

import secrets
import shutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..core.catalog import InputError, tr
from ..core.catalog.setup import SETUP
from ..core.messages import current_language
from . import packages, standalone, venvs
from .children import Cancelled, once_released
from .engine import Event, run_engine
from .interpreters import PRIVATE, Interpreter
from .packages import CURRENT, LOCKS, Lock, Source

_DRAFT = ".jusante-"  # short, as Windows limits the length of paths
_PREFERRED = (12, 13, 11, 14, 10)  # Pythons 3: first the one that both locks serve and CI runs as Windows


@dataclass
class Builder:
    """One run of the set-up."""

    profile: Path
    source: Source
    progress: Callable[[float, str], None]
    log: Callable[[str], None]
    cancelled: Cancelled
    download: Callable[[str], bytes] | None = None  # without it, no Python is fetched
    faults: list[str] = field(default_factory=list)

    def build(self, pythons: Sequence[Interpreter]) -> Path:
        """Try each Python, and then a standalone one, until one gives an engine that works. Returns its Python."""
        wheels = self.source.wheels
        if wheels and not any(wheels.glob("*.whl")):
            raise InputError("{folder} holds no wheels (.whl files). Choose the folder that does.", folder=wheels)
        for abandoned in self.profile.glob(_DRAFT + "*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        scratch = self.profile / f"{_DRAFT}{secrets.token_hex(2)}"
        scratch.mkdir()  # on Windows, tempfile's would keep the engine from the profile's other users
        try:
            for name, folder, minor in self._environments(pythons, scratch):
                if self._furnish(name, Interpreter.of(folder), minor, scratch):
                    _swap(folder, self.profile / PRIVATE, scratch / "old")
                    return Interpreter.of(self.profile / PRIVATE).path
        except InputError as error:
            raise InputError("\n".join([str(error), *self.faults])) from error
        finally:
            once_released(shutil.rmtree, scratch, needed=False)
        if wheels:
            remedy = tr("The folder must hold every package, for this system and this version of Python.")
        elif self.download:
            remedy = tr("The lines below say why.")
        else:
            remedy = tr("Let the set-up download a Python, with none named to build on, or install Python 3.12.")
        raise InputError("\n".join([f"{tr('No Python gave an engine. Nothing was changed.')} {remedy}", *self.faults]))

    def _environments(self, pythons: Sequence[Interpreter], scratch: Path) -> Iterator[tuple[object, Path, int]]:
        """Empty environments, each with its Python's name and minor version. One is made only if the last failed."""
        self.progress(0.01, tr("Looking for a Python"))
        folder = scratch / "new"
        for base in self._ranked(pythons):
            self.progress(0.03, tr("Creating the environment"))
            self.log(tr("Building on {python}", python=base.python.path))
            if not self._failed(base.python.path, venvs.create(folder, base.python, self.cancelled)):
                yield base.python.path, folder, base.minor
            if folder.exists():
                once_released(shutil.rmtree, folder)
        if content := self._standalone():
            folder = standalone.unpack(content, scratch)
            venvs.lend_libraries(folder)
            yield standalone.file_name(), folder, standalone.MINOR

    def _ranked(self, pythons: Sequence[Interpreter]) -> list[venvs.Base]:
        """Those that have all the wheels: QGIS's if it can have the current set, then by version."""
        fit = []
        for base in (venvs.survey(python, self.cancelled) for python in pythons):
            unserved = "" if base.minor in _PREFERRED else _unserved(base.minor)
            if not self._failed(base.python.path, base.fault or unserved):
                fit.append(base)
        return sorted(
            fit,
            key=lambda base: (
                not (base.python.belongs_to_qgis and base.minor in CURRENT.minors),
                _PREFERRED.index(base.minor),
            ),
        )

    def _standalone(self) -> bytes:
        """The archive, from the folder of wheels or else downloaded; empty if there is none to be had."""
        name, wheels = standalone.file_name(), self.source.wheels
        if standalone.target() not in standalone.SHA256:
            self._failed(standalone.target(), tr("Jusante knows no Python to download for this system"))
        elif wheels and (wheels / name).is_file():
            return (wheels / name).read_bytes()
        elif wheels:
            self._failed(standalone.address(), tr("put this Python in the folder of wheels if no other will do"))
        elif self.download:
            self.progress(0.03, tr("Downloading Python {version}", version=standalone.VERSION))
            self.log(standalone.address())
            return self.download(standalone.address())
        return b""

    def _furnish(self, name: object, python: Interpreter, minor: int, scratch: Path) -> bool:
        """Whether an empty environment became an engine, with the first set of packages that works in it."""
        has_pip = not python.failure(["-c", "import pip"], self.cancelled)
        if not has_pip and self._failed(name, _without_pip(python.failure(["-m", "ensurepip"], self.cancelled))):
            return False
        for lock in (lock for lock in LOCKS if minor in lock.minors):
            fault = self._install(python, lock, scratch) or python.fault(self.cancelled)
            if not self._failed(name, fault or self._compile(python, scratch)):
                return True
        return False

    def _install(self, python: Interpreter, lock: Lock, scratch: Path) -> str:
        collected, total = 0, len(lock.pins())

        def on_line(line: str) -> None:
            nonlocal collected
            self.log(line)
            if line.startswith(("Collecting", "Processing")):
                collected += 1
                self.progress(0.05 + 0.4 * min(collected / total, 1), tr("Installing the packages"))

        self.progress(0.05, tr("Installing the packages"))
        return packages.install(python, lock, self.source, scratch, on_line, self.cancelled)

    def _compile(self, python: Interpreter, scratch: Path) -> str:
        """Compile the kernels, which also proves that the engine computes. Empty if it does."""

        def on_event(event: Event) -> None:
            self.progress(0.6 + 0.38 * event["fraction"], event["text"])

        self.progress(0.55, tr("Checking the engine"))
        try:
            values = {"out": str(scratch / "runs"), "language": current_language()}
            run_engine(python, SETUP.name, values, on_event, self.cancelled)
        except InputError as error:
            return str(error)
        return ""

    def _failed(self, name: object, fault: str) -> bool:
        if fault:
            self.faults.append(f"{name}: {fault}")
            self.log(self.faults[-1])
        return bool(fault)


def _without_pip(fault: str) -> str:
    return fault and tr("it cannot install pip ({fault}). Debian and Ubuntu need the package python3-venv", fault=fault)


def _unserved(minor: int) -> str:
    return tr(
        "it is Python {version}, and the packages exist for {first} to {last}",
        version=f"3.{minor}",
        first=f"3.{min(_PREFERRED)}",
        last=f"3.{max(_PREFERRED)}",
    )


def _swap(new: Path, target: Path, old: Path) -> None:
    """An environment's Python still works after a move; only its other scripts, which we never use, do not."""
    if target.exists():
        once_released(target.rename, old)
    try:
        once_released(new.rename, target)
    except OSError:
        if old.exists():
            once_released(old.rename, target)
        raise
