"""Exposure of 500,000 made-up buildings below Lajes, and the evacuation of its valley."""

import tempfile
from pathlib import Path

import geopandas
import numpy as np
import shapely
from dambreak import LAJES, SIMPLIFIED
from measure import measure_jusante

BUILDINGS = 500_000


def write_buildings(path: Path, flood: geopandas.GeoSeries, spread: float) -> None:
    """Footprints of 10 m, scattered normally by ``spread`` m around the flood's shore."""
    generator = np.random.default_rng(1)
    shore = shapely.get_coordinates(flood.to_numpy())
    x, y = generator.normal(generator.choice(shore, BUILDINGS), spread).T
    footprints = shapely.box(x, y, x + 10, y + 10)
    geopandas.GeoDataFrame({"id": np.arange(BUILDINGS)}, geometry=footprints, crs=flood.crs).to_file(path)


def write_census(path: Path, flood: geopandas.GeoSeries) -> None:
    """Square tracts of 1 km."""
    west, south, east, north = flood.total_bounds
    x, y = np.mgrid[west - 1000 : east + 1000 : 1000, south - 1000 : north + 1000 : 1000].reshape(2, -1)
    tracts = shapely.box(x, y, x + 1000, y + 1000)
    geopandas.GeoDataFrame({"population": np.full(x.size, 500)}, geometry=tracts, crs=flood.crs).to_file(path)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        study, census, out = (Path(scratch, name) for name in ("study", "census.gpkg", "exposure"))
        measure_jusante("dambreak", *LAJES, *SIMPLIFIED, "--out", study, repeats=1)
        flood = geopandas.read_file(study / "study.gpkg", layer="inundation").geometry
        write_census(census, flood)
        given = ("--study", study, "--population", census)
        for name, spread in (("over a region", 50_000), ("along the flood", 300)):
            buildings = Path(scratch, f"{spread}.gpkg")
            write_buildings(buildings, flood, spread)
            cost = measure_jusante("exposure", *given, "--buildings", buildings, "--out", out, repeats=1)
            print(f"Exposure, {BUILDINGS:,} buildings {name}: {cost}")
        cost = measure_jusante("evacuation", *given, "--out", Path(scratch, "evacuation"), repeats=1)
        print(f"Evacuation from every cell of the flood: {cost}")
