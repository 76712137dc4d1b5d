"""Made-up dams on the real streams of the Lajes tile: ``python benchmarks/made_up_dams.py COUNT FILE``."""

import sys
from pathlib import Path

import numpy as np
import pyflwdir
import rasterio
from measure import DATA
from rasterio.fill import fillnodata

from jusante.core.io.export import write_csv

TILE = DATA / "srtm_lajes/S23W044.hgt.zip"


def write_dams(path: Path, count: int) -> None:
    write_csv(path, {name: values[:count] for name, values in made_up_dams().items()})


def made_up_dams() -> dict[str, np.ndarray]:
    """Dams 5 to 60 m high, on streams above 5 m of altitude that drain at least 3 km²."""
    with rasterio.open(TILE) as tile:
        ground, transform = fillnodata(tile.read(1, masked=True).astype(np.float32)), tile.transform
    drained = pyflwdir.from_dem(ground, transform=transform, latlon=True).upstream_area("km2")
    random = np.random.default_rng(1)
    rows, columns = np.divmod(random.permutation(np.flatnonzero((drained >= 3) & (ground > 5)))[:1000], ground.shape[1])
    longitude, latitude = transform * (columns + 0.5, rows + 0.5)
    height = np.exp(random.uniform(np.log(5), np.log(60), rows.size)).round(1)
    volume = (600 * height**3 * random.lognormal(0, 0.8, rows.size) / 1e6).round(3)  # a wedge-shaped valley
    return {"id": np.arange(1, 1001), "lon": longitude, "lat": latitude, "height_m": height, "volume_hm3": volume}


if __name__ == "__main__":
    write_dams(Path(sys.argv[2]), int(sys.argv[1]))
