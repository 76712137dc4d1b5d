"""Read users' features into a working system, and write GeoPackages."""

import sqlite3
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ..arrays import Array
from ..messages import InputError, journal
from ..terrain.grid import Bounds
from . import geopackage
from .addresses import writable
from .coordinates import PLACE_COLUMNS, read_places
from .crs import move, parsed, wrong_crs
from .export import Columns
from .layers import engine_errors
from .tables import Column, Table, is_layer, match_columns, read_layer, read_table

ID = Column("id", ("name", "nome", "codigo", "code", "ponto"), required=False)
_WORTH_AN_INDEX = 500  # features


def read_features(
    source: Path,
    crs: str | None,
    columns: Sequence[Column] = (),
    *,
    table_crs: str | None = None,
    prefer: str | None = None,
    within: Bounds | None = None,
    mapping: Mapping[str, str | None] | None = None,
) -> tuple[Table, Array]:
    """A layer, or a table of points, and its geometries in the system ``crs``.

    A table has lon and lat, or x and y in the system that it states, else in ``table_crs`` (by default ``crs``).
    Its rows without coordinates are left out, with a warning.
    """
    if is_layer(source):
        table = match_columns(read_layer(source, prefer, (within, crs) if within else None), columns, mapping)
    else:
        table = read_table(source, [*columns, *PLACE_COLUMNS], mapping=mapping)
    if table.geometry is None:
        _locate(match_columns(table, PLACE_COLUMNS), table_crs or crs, local=crs is None)
    elif table.crs is None and crs is not None:
        raise missing_layer_crs(table.file)
    geometry: Any = table.geometry if table.crs == crs else reproject(table.geometry, table.crs, crs)
    if not np.isfinite(shapely.get_coordinates(geometry)).all():
        raise wrong_crs(table.file)
    return table, geometry


def read_lines(
    source: Path, crs: str | None, prefer: str, columns: Sequence[Column] = ()
) -> tuple[Table, list[int], list[shapely.LineString]]:
    """Each line of a layer, multiple parts apart, with the index of its row."""
    table, geometry = read_features(source, crs, columns, prefer=prefer)
    parts, rows = shapely.get_parts(geometry, return_index=True)
    lines = (shapely.get_dimensions(parts) == 1) & (shapely.length(parts) > 0)
    if not lines.any():
        raise InputError("{file} has no lines. Give a line layer.", file=table.file)
    return table, rows[lines].tolist(), list(parts[lines])


def warn_of_shapeless(file: Path, count: int) -> None:
    if count:
        journal().warn(
            "features_without_geometry",
            "{file}: {count} features have no geometry and were left out.",
            file=file.name,
            count=count,
        )


def missing_layer_crs(file: Path) -> InputError:
    return InputError(
        "{file} has no coordinate reference system (CRS); a Shapefile keeps it in a .prj file. "
        "Set the layer's CRS in QGIS and save it again.",
        file=file,
    )


def labels(table: Table) -> list[str]:
    """Each row's id, or its number where it has none."""
    return [text or str(number) for number, text in enumerate(table.texts(ID.name), start=1)]


def reproject(geometry: Any, source: str | None, target: str | None) -> Any:
    return shapely.transform(geometry, lambda xy: np.column_stack(move(xy[:, 0], xy[:, 1], source, target)))


def write_layer(
    path: Path,
    layer: str,
    geometry: Sequence[Any] | Array,
    crs: str | None,
    columns: Columns,
    style: str | None = None,
    *,
    append: bool = False,
) -> None:
    """Add a layer to a GeoPackage, with the QML style that QGIS applies on opening it."""
    values = [column if isinstance(column, np.ndarray) else list(column) for column in columns.values()]
    # A ring has no form of its own in a file.
    shapes = [shapely.LineString(shape) if isinstance(shape, shapely.LinearRing) else shape for shape in geometry]
    fields = dict(zip(_field_names(columns), values))
    try:
        if append or len(shapes) >= _WORTH_AN_INDEX or not geopackage.add_plain_layer(path, layer, shapes, crs, fields):
            _write_frame(path, layer, shapes, crs, fields, append)
        if style:
            geopackage.add_style(path, layer, style)
    except engine_errors(sqlite3.Error) as error:  # how the engines report a full disk
        raise OSError(str(error)) from error


def read_own_shape(path: Path, layer: str, crs: str) -> shapely.Geometry:
    """The first shape of a layer that Jusante wrote. Opening the file with GDAL would take ten times as long."""
    return reproject(*geopackage.first_shape(path, layer), crs)


def _write_frame(
    path: Path, layer: str, shapes: list[Any], crs: str | None, fields: Mapping[str, Any], append: bool
) -> None:
    import geopandas

    # Version 1.2 opens without a warning in the GDAL of every supported QGIS.
    options = {"VERSION": "1.2", "SPATIAL_INDEX": "YES" if len(shapes) >= _WORTH_AN_INDEX else "NO"}
    with warnings.catch_warnings(), writable(path) as plain:
        warnings.simplefilter("ignore")  # of a local system
        frame = geopandas.GeoDataFrame(fields, geometry=geopandas.GeoSeries(shapes, crs=crs and parsed(crs)))
        frame.to_file(plain, layer=layer, driver="GPKG", mode="a" if append else "w", **options)


def _field_names(columns: Columns) -> list[str]:
    """Users' headers as a GeoPackage takes them: distinct in any case, and none of its own."""
    taken, names = {"fid", "geom", "geometry", ""}, []
    for name in columns:
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        names.append(name)
    return names


def _locate(table: Table, crs: str | None, local: bool) -> None:
    places = read_places(table, crs, local=local)
    table.geometry, table.crs = places.points(), places.crs
    placed = np.flatnonzero(~shapely.is_missing(table.geometry))
    if not placed.size:
        raise InputError("{file}: no row has coordinates. Fill them in.", file=table.file)
    if placed.size < len(table):
        warn_of_shapeless(table.file, len(table) - placed.size)
        table.keep(placed.tolist())
