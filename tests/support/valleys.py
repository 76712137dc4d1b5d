"""Made-up terrain in UTM zone 23 S, with x and y measured from a fixed origin."""

import geopandas
import numpy as np
import rasterio
import shapely
from pyproj import Transformer
from rasterio.transform import from_origin

from jusante.core.terrain.grid import Terrain

CRS = "EPSG:32723"
EAST, NORTH = 600_000.0, 7_500_000.0
SLOPE, BANK = 0.005, 10.0  # of the V valley: bed slope, and horizontal run of its banks per metre of rise


def utm(x, y):
    return EAST + x, NORTH + y


def degrees(x, y):
    return Transformer.from_crs(CRS, 4326, always_xy=True).transform(*utm(x, y))


def v_valley(x, y):
    """It falls to the east along y = 0."""
    return 200 - SLOPE * x + np.abs(y) / BANK


def write_dem(path, surface=v_valley, bounds=(-1000, -1000, 9000, 1000), cell=20.0, **profile):
    """Cell centres lie on the bounds, and so on y = 0."""
    west, south, east, north = bounds
    x, y = np.meshgrid(np.arange(west, east + cell / 2, cell), np.arange(north, south - cell / 2, -cell))
    transform = from_origin(*utm(west - cell / 2, north + cell / 2), cell, cell)
    return write_raster(path, surface(x, y), **{"transform": transform, "crs": CRS, **profile})


def v_terrain(surface=v_valley, bounds=(-1000, -1000, 9000, 1000), cell=20.0):
    """The same ground in memory, in local metres."""
    west, south, east, north = bounds
    x, y = np.meshgrid(np.arange(west, east + cell / 2, cell), np.arange(north, south - cell / 2, -cell))
    return Terrain.from_array(surface(x, y), cell, west - cell / 2, north + cell / 2)


def write_raster(path, values, **profile):
    profile = {"driver": "GTiff", "count": 1, "dtype": "float32", **profile}
    with rasterio.open(path, "w", height=values.shape[0], width=values.shape[1], **profile) as dataset:
        dataset.write(values.astype(profile["dtype"]), 1)
    return path


def write_shapes(path, shapes, crs=CRS, **columns):
    """Shapes in local x and y, saved in any system."""
    placed = [shapely.transform(shape, lambda xy: xy + utm(0, 0)) for shape in shapes]
    geopandas.GeoDataFrame(columns, geometry=placed, crs=CRS).to_crs(crs).to_file(path)
    return path


def layer(study, name):
    return geopandas.read_file(study / "study.gpkg", layer=name)


def local(geometry):
    return shapely.get_coordinates(geometry) - utm(0, 0)


def crossings(study):
    lines = layer(study, "sections").geometry.to_numpy()
    return (shapely.intersects(lines[:, None].copy(), lines).sum() - len(lines)) // 2


# By the quickest method, since most tests are of what surrounds the routing.
DAM = {"dam": degrees(0, 0), "height": 20, "volume": 10, "length": 6, "method": "simplified"}
