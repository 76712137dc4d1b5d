"""A script that exits with 0 if its Python can be the engine, and otherwise prints what it lacks."""

from __future__ import annotations

import re
import sys
from importlib import metadata
from pathlib import Path


def _numbers(version: str) -> list[int]:
    return [*map(int, re.findall(r"\d+", version)), 0, 0][:3]


def lacking() -> list[str]:
    missing = [] if sys.version_info[:2] >= (3, 10) else ["Python>=3.10"]
    for requirement in (Path(__file__).resolve().parents[1] / "requirements.txt").read_text("utf-8").split():
        name, least, limit = re.split(">=|,<", requirement)
        try:
            if not _numbers(least) <= _numbers(metadata.version(name)) < _numbers(limit):
                missing.append(requirement)
        except metadata.PackageNotFoundError:
            missing.append(name)
    if not missing:  # these bring compiled code that may clash
        for module in ("sqlite3", "numba", "rasterio", "pyproj", "shapely"):
            __import__(module)
    return missing


if __name__ == "__main__":
    sys.exit(", ".join(lacking()) or 0)
