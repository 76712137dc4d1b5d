"""Study folders with a made-up flood, in the frame of ``valleys``."""

import json

import geopandas
import numpy as np
import shapely

from .valleys import CRS, utm, write_dem


def write_study(
    folder, terrain, level, arrival, velocity=1.0, river=None, bounds=(0, -1000, 3000, 1000), cell=10.0, **areas
):
    """Each surface is a number or a function of x and y. It floods where the level is above the terrain.

    ``areas`` are polygon layers of the study, such as its reservoir.
    """
    folder.mkdir()

    def at(surface, x, y):
        return surface(x, y) if callable(surface) else np.full(x.shape, float(surface))

    def depth(x, y):
        return at(level, x, y) - at(terrain, x, y)

    def write(name, surface, everywhere=False):
        def values(x, y):
            return np.where((depth(x, y) > 0) | everywhere, at(surface, x, y), -9999)

        write_dem(folder / f"{name}.tif", values, bounds, cell, nodata=-9999)

    write("terrain", terrain, everywhere=True)
    for name, surface in {"depth": depth, "water_level": level, "arrival": arrival, "velocity": velocity}.items():
        write(name, surface)
    layers = {"river": shapely.LineString(river), **areas} if river else {}
    for name, area in layers.items():
        geopandas.GeoSeries([shapely.affinity.translate(area, *utm(0, 0))], crs=CRS).to_file(
            folder / "study.gpkg", layer=name
        )
    summary = {
        "format": 1,
        "tool": "dambreak" if river else "flood2d",
        "files": [path.name for path in folder.iterdir()],
        "layers": list(layers),
    }
    (folder / "summary.json").write_text(json.dumps(summary), encoding="utf-8")
    return folder


def strip(half_width, level=2.0):
    """A level for low flat ground: it floods that far on each side of y = 0."""
    return lambda x, y: np.where(np.abs(y) < half_width, level, -1)
