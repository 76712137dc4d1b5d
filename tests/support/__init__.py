"""What several test files share."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import rasterio

ROOT = Path(__file__).resolve().parents[2]


def require(present, reason):
    """Skip on a user's machine, and fail in CI."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def reference_data(name):
    """A folder or file of the reference data: JUSANTE_DATA, or ../shared/data."""
    path = Path(os.environ.get("JUSANTE_DATA", ROOT.parent / "shared" / "data")) / name
    require(path.exists(), f"the reference data {name} is not here; set JUSANTE_DATA")
    return path


def downloaded(name):
    """A folder that .ci/bootstrap.py fills in CI."""
    path = Path(os.environ.get("JUSANTE_DOWNLOADS", "/opt/jusante-downloads")) / name
    require((path / "request.txt").exists(), f"{path} is not here; CI=true python .ci/bootstrap.py test downloads it")
    return path


def command(*arguments, **options):
    """Run the real command in a new process."""
    words = [sys.executable, "-m", "jusante", *map(str, arguments)]
    return subprocess.run(words, capture_output=True, encoding="utf-8", **options)


def summary(folder):
    return json.loads((Path(folder) / "summary.json").read_text(encoding="utf-8"))


def rows(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def column(path, name):
    return np.array([float(row[name] or "nan") for row in rows(path)])


def raster(path):
    with rasterio.open(path) as dataset:
        return dataset.read(1, masked=True).astype(float).filled(np.nan)


def raster_at(path, *points):
    with rasterio.open(path) as dataset:
        return np.array([value.astype(float).filled(np.nan)[0] for value in dataset.sample(points, masked=True)])
