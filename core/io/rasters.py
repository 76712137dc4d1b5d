"""Write result rasters, and read a user's raster onto a working grid."""

from collections.abc import Mapping
from itertools import chain
from pathlib import Path

import numpy as np
import rasterio
import shapely
from rasterio import features
from rasterio.enums import Resampling
from rasterio.vrt import WarpedVRT

from ..arrays import Array, box_around
from ..terrain.grid import Grid
from .crs import affine
from .tiles import RASTER_SUFFIXES, RESOLUTION_TAG, band_factor, missing_crs, open_raster

NODATA = -9999.0


def is_raster(path: Path) -> bool:
    return path.suffix.lower() in RASTER_SUFFIXES


def write_raster(
    path: Path, grid: Grid, values: Array, style: str | None = None, tags: Mapping[str, object] | None = None
) -> None:
    """A compressed GeoTIFF with its QML style beside it. NaN is nodata; for classes in uint8, 0 is."""
    classes = values.dtype == np.uint8
    data = values if classes else np.where(np.isnan(values), NODATA, values).astype(np.float32, copy=False)
    with rasterio.MemoryFile() as memory:  # GDAL does not report every failure to write, Python does
        with memory.open(
            driver="GTiff",
            height=grid.shape[0],
            width=grid.shape[1],
            count=1,
            dtype=data.dtype,
            nodata=0 if classes else NODATA,
            crs=grid.crs,
            transform=affine(grid),
            tiled=True,
            compress="deflate",
            zlevel=1,
        ) as dataset:
            dataset.write(data, 1)
            dataset.update_tags(**(tags or {}))
        path.write_bytes(memory.getbuffer())
    if style:
        path.with_suffix(".qml").write_text(style, encoding="utf-8")


def read_raster(path: Path) -> tuple[Grid, Array]:
    """A raster that Jusante wrote, whole, with NaN for nodata."""
    with open_raster(path) as dataset:
        crs = dataset.crs.to_wkt() if dataset.crs else None
        grid = Grid(dataset.bounds.left, dataset.bounds.top, dataset.res[0], dataset.shape, crs)
        return grid, dataset.read(1, masked=True).astype(np.float32).filled(np.nan)


def read_onto(path: Path, grid: Grid, resampling: Resampling = Resampling.nearest, unit: str = "") -> Array:
    """A raster's first band on a grid, NaN where it has no data. Not for counts: see ``io.population``.

    It is converted to ``unit`` from the one that it declares.
    """
    with open_raster(path) as dataset:
        if grid.crs and not dataset.crs:
            raise missing_crs(path)
        source, target = (dataset.crs, grid.crs) if grid.crs else ("EPSG:3857", "EPSG:3857")  # local metres
        with WarpedVRT(
            dataset,
            src_crs=source,
            crs=target,
            transform=affine(grid),
            height=grid.shape[0],
            width=grid.shape[1],
            resampling=resampling,
            dtype="float32",
            nodata=np.nan,
        ) as warped:
            values = warped.read(1) * np.float32(dataset.scales[0]) + np.float32(dataset.offsets[0])
        return values * np.float32(band_factor(path, dataset, unit))


def cells_of(grid: Grid, polygons: Array) -> Array:
    """The mask of the cells whose centres lie in some polygons."""
    shapes = [shape for shape in polygons if shape]
    return (
        features.geometry_mask(shapes, grid.shape, affine(grid), invert=True) if shapes else np.zeros(grid.shape, bool)
    )


def outline(grid: Grid, mask: Array) -> shapely.MultiPolygon:
    """The valid polygon of exactly the cells of a mask."""
    rows, columns = box_around(mask)
    part = np.ascontiguousarray(mask[rows, columns])
    if not part.size:
        return shapely.MultiPolygon()
    found = [shape["coordinates"] for shape, _ in features.shapes(part.view(np.uint8), part, connectivity=4)]
    rings = list(chain.from_iterable(found))
    corners = np.fromiter(chain.from_iterable(chain.from_iterable(rings)), float).reshape(-1, 2)
    offsets = tuple(np.cumsum([0, *map(len, parts)]) for parts in (rings, found))
    xy = (corners + np.array([columns.start, rows.start])) * (grid.cell, -grid.cell) + (grid.west, grid.north)
    polygons = shapely.from_ragged_array(shapely.GeometryType.POLYGON, xy, offsets)
    if _touches_itself(corners, offsets[0]):
        flawed = ~shapely.is_valid(polygons)
        polygons[flawed] = shapely.buffer(polygons[flawed], 0)
    return shapely.multipolygons(shapely.get_parts(polygons))


def source_resolution(path: Path) -> float:
    """m between the points of the DEM that a ``terrain.tif`` was made from; 0 if it does not say."""
    with open_raster(path) as dataset:
        return float(dataset.tags().get(RESOLUTION_TAG, 0))


def _touches_itself(corners: Array, ends: Array) -> bool:
    """Whether a ring passes a corner twice, as some versions of GDAL let it. Nothing else makes an outline invalid."""
    rings, whole = np.repeat(np.arange(ends.size - 1), np.diff(ends)), corners.astype(np.int64)
    keys = np.sort(np.ravel_multi_index((rings, *whole.T), (ends.size, *(whole.max(axis=0) + 1))))
    return bool(np.count_nonzero(np.diff(keys) == 0) > ends.size - 1)  # each ring ends where it began
