"""A layer of contour lines, as a raster in memory that stands in for a DEM's tile."""

import math
from functools import lru_cache
from pathlib import Path

import numpy as np
import rasterio
import shapely
from pyproj import CRS
from scipy.spatial import QhullError

from ..arrays import Array
from ..catalog import split_layer
from ..messages import InputError, Journal, journal, use_journal
from ..terrain._contours import interpolate
from ..terrain.grid import Grid
from ..terrain.surface import HIGHEST_GROUND, LOWEST_GROUND, utm_epsg
from .columns import Column
from .crs import WGS84, affine, is_true_to_scale, move
from .layers import read_rows
from .tables import Table, match_columns
from .vectors import missing_layer_crs, reproject

_LEVEL = Column(
    "elevation_m",
    ("elevation", "elev", "cota", "elevacao", "altitude", "contour", "nivel", "level", "z"),
    required=False,
)
_MOST_CELLS, _MOST_VERTICES = 4e6, 1e6
_CELLS_BETWEEN = 4  # two neighbouring contours, on average


def contour_raster(source: Path) -> str:
    """Its address for GDAL. It is interpolated once in a process, for as long as the file is unchanged."""
    status = split_layer(source)[0].stat()
    raster, log = _interpolated(source, status.st_size, status.st_mtime_ns)
    journal().extend(log)
    journal().units.update(log.units)
    return str(raster.name)


@lru_cache(maxsize=64)
def _interpolated(source: Path, _size: int, _modified: int) -> tuple[rasterio.MemoryFile, Journal]:
    with use_journal(Journal()) as log:
        file = split_layer(source)[0]
        lines, levels, crs = _read_contours(source)
        hull, length = shapely.convex_hull(shapely.multilinestrings(lines)), shapely.length(lines).sum()
        west, south, east, north = hull.bounds
        finest = max(math.sqrt((east - west) * (north - south) / _MOST_CELLS), length / _MOST_VERTICES, 0.5)
        cell = float(f"{max(min(hull.area / length / _CELLS_BETWEEN, 30), finest):.2g}")
        grid = Grid(0.0, 0.0, cell, (1, 1), crs).window(hull.bounds)
        try:
            ground = interpolate(shapely.simplify(lines, cell / 4), levels, grid)
        except QhullError as error:
            raise _too_few(file) from error
        log.warn(
            "dem_from_contours",
            "{file} holds contour lines every {interval:g} m, which were interpolated to cells of {cell:g} m. What "
            "lies between them, such as a channel or an embankment, is not known, so depths may be wrong by that "
            "interval.",
            file=file.name,
            interval=float(np.median(np.diff(np.unique(levels)))),
            cell=cell,
        )
    raster = rasterio.MemoryFile()
    shape = {"height": grid.shape[0], "width": grid.shape[1], "count": 1, "dtype": "float32"}
    with raster.open(driver="GTiff", **shape, nodata=np.nan, crs=crs, transform=affine(grid)) as dataset:
        dataset.write(ground, 1)
    return raster, log


def _read_contours(source: Path) -> tuple[Array, Array, str]:
    """Single lines in a metric system, and the level of each: its attribute, or else its Z."""
    file = split_layer(source)[0]
    headers, rows, geometry, crs = read_rows(source, "contours", heights=True)
    if geometry is None or not (shapely.get_dimensions(geometry) == 1).any():
        raise InputError("{file} is a layer with no contour lines. Give a raster of heights, or contours.", file=file)
    if crs is None:
        raise missing_layer_crs(file)
    table = match_columns(Table(file, headers, rows, list(range(1, len(rows) + 1))), [_LEVEL])
    lines, owners = shapely.get_parts(geometry, return_index=True)
    if _LEVEL.name in table:
        levels = table.numbers(_LEVEL.name, allow_blank=True, minimum=LOWEST_GROUND, maximum=4 * HIGHEST_GROUND)[owners]
    elif shapely.has_z(lines).all():
        levels = shapely.get_z(shapely.get_point(lines, 0))
    else:
        raise InputError(
            "{file} has lines, but no column of their heights. Its columns are: {found}. Rename that one to elevation.",
            file=file,
            found=", ".join(headers)[:400],
        )
    if "foot" in CRS(crs).axis_info[0].unit_name and not (_LEVEL.name in table and table.unit(_LEVEL.name)):
        journal().warn(
            "dem_unit_doubtful",
            "The DEM's map units are feet, and its heights were taken as metres. If not, set their unit.",
        )
    kept = (shapely.get_dimensions(lines) == 1) & ~np.isnan(levels)
    if not kept.all():
        journal().warn(
            "contours_left_out",
            "{file}: {count} features are not lines with a height, and were left out.",
            file=file.name,
            count=int((~kept).sum()),
        )
    lines, levels = shapely.force_2d(lines[kept]), levels[kept]
    if len(np.unique(levels)) < 2:
        raise _too_few(file)
    x, y = shapely.get_coordinates(lines).mean(axis=0)
    middle = move(x, y, crs, WGS84)
    if is_true_to_scale(crs, *middle):
        return lines, levels, crs
    metric = CRS.from_epsg(utm_epsg(*middle)).to_wkt()
    return reproject(lines, crs, metric), levels, metric


def _too_few(file: Path) -> InputError:
    return InputError("{file} has too few contour lines to tell the ground. Give a raster of heights.", file=file)
