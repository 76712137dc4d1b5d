"""The Pythons of this computer, and how to start them. No qgis here, so it is tested without QGIS."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from .children import Cancelled, failure_of

FOLDER = Path(__file__).resolve().parent
PRIVATE = "jusante-engine"  # the environment that jusante:setup builds in the profile

# These make any Python take itself for another program, and so spoil the environments that it creates.
_DISGUISES = ("PYTHONEXECUTABLE", "__PYVENV_LAUNCHER__")
# QGIS sets these for its own Python, GDAL and PROJ; they would mislead any other.
_QGIS_VARIABLES = ("PYTHONHOME", "PYTHONPATH", "PROJ_DATA", "PROJ_LIB", "GDAL_DATA", "GDAL_DRIVER_PATH")


@dataclass(frozen=True)
class Interpreter:
    path: Path
    belongs_to_qgis: bool = False
    private: bool = False  # ours, so it must not see the packages in the user's home

    @classmethod
    def of(cls, environment: Path) -> Interpreter:
        """The Python of an engine's folder, which is a virtual environment or a whole Python."""
        names = ("Scripts/python.exe", "python.exe") if os.name == "nt" else ("bin/python", "bin/python3")
        name = next((name for name in names if (environment / name).exists()), names[0])
        return cls(environment / name, private=True)

    def environment(self) -> dict[str, str]:
        dropped = _DISGUISES + (() if self.belongs_to_qgis else _QGIS_VARIABLES)
        kept = {name: value for name, value in os.environ.items() if name not in dropped}
        return {**kept, "PYTHONUTF8": "1", **({"PYTHONNOUSERSITE": "1"} if self.private else {})}

    def failure(self, arguments: Sequence[str | Path], cancelled: Cancelled) -> str:
        """Run it. Empty if it succeeded, else its last words."""
        return failure_of([self.path, *arguments], self.environment(), cancelled)

    def fault(self, cancelled: Cancelled) -> str:
        """Why it cannot be the engine; empty if it can."""
        return self.failure([FOLDER / "probe.py"], cancelled)


@dataclass(frozen=True)
class Machine:
    """What the search goes by, as QGIS's Python sees it."""

    platform: str
    prefix: Path
    executable: Path  # not Python: QGIS itself, or on Linux any python3 on the PATH
    version: str
    variables: Mapping[str, str]
    root: Path = Path("/")

    @classmethod
    def here(cls) -> Machine:
        return cls(sys.platform, Path(sys.prefix), Path(sys.executable), "{}.{}".format(*sys.version_info), os.environ)

    def qgis_pythons(self) -> list[Interpreter]:
        """QGIS's own Python, if it can be found."""
        beside = self.executable.parent
        places = {
            "win32": [self.prefix / "python.exe", self.prefix / "python3.exe"],
            "darwin": [beside / "bin" / "python3", beside / "python3", beside / "python"],  # QGIS 3, qgis_process, 4
        }.get(self.platform, [self.prefix / "bin" / f"python{self.version}"])
        return [Interpreter(place, belongs_to_qgis=True) for place in places if place.is_file()][:1]

    def base_pythons(self) -> list[Interpreter]:
        """Those that might build an environment: QGIS's, then the usual installers', newest first, then the PATH's."""
        if self.platform == "win32":
            homes = (
                ("LOCALAPPDATA", "Python/pythoncore-3*/python.exe"),  # python.org's install manager
                ("LOCALAPPDATA", "Programs/Python/Python3*/python.exe"),
                ("PROGRAMFILES", "Python3*/python.exe"),
            )
            patterns = [(Path(self.variables[name]), pattern) for name, pattern in homes if name in self.variables]
            patterns += [(folder, "python.exe") for folder in _registered_folders()]
        elif self.platform == "darwin":  # an application's PATH has none of these
            patterns = [
                (self.root, "Library/Frameworks/Python.framework/Versions/3.*/bin/python3"),
                (self.root, "opt/homebrew/bin/python3.1[0-9]"),
                (self.root, "usr/local/bin/python3.1[0-9]"),
            ]
        else:
            patterns = []
        # Bare names in WindowsApps and in macOS's /usr/bin are stubs that open an installer.
        program = "python.exe" if self.platform == "win32" else "python3.1[0-9]"
        folders = self.variables.get("PATH", "").split(";" if self.platform == "win32" else ":")
        patterns += [(Path(name), program) for name in folders if Path(name).is_absolute()]
        found: list[Path] = []
        for home, pattern in patterns:
            with suppress(OSError):  # a drive that is gone, or a folder that is not ours to read
                found += [] if "WindowsApps" in home.parts else sorted(home.glob(pattern), key=_numbers, reverse=True)
        own = self.qgis_pythons()
        return [*own, *(Interpreter(path) for path in dict.fromkeys(found) if not own or path != own[0].path)]


def _registered_folders() -> list[Path]:
    """Where python.org's installers put a Python, by Windows' registry (PEP 514)."""
    folders: list[Path] = []
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with suppress(OSError), winreg.OpenKey(hive, r"Software\Python\PythonCore") as versions:
                for position in range(winreg.QueryInfoKey(versions)[0]):
                    with suppress(OSError):
                        key = winreg.EnumKey(versions, position) + r"\InstallPath"
                        folders.append(Path(winreg.QueryValue(versions, key)))
    return [folder for folder in folders if folder.is_absolute()]


def _numbers(path: Path) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", str(path))]
