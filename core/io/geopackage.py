"""Write a GeoPackage's small, plain layers and its styles with SQLite alone (OGC GeoPackage 1.2).

GDAL reads the whole file's schema anew for each layer, which took a seventh of a light study.
"""

import sqlite3
import struct
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from pyproj import CRS
from pyproj.exceptions import CRSError

from ..arrays import Array
from .crs import WGS84, parsed

_ENVELOPE_BYTES = (0, 32, 48, 48, 64)  # by the code in a geometry's flags
_HEADER = struct.Struct("<2sBBi4d")  # of a geometry: its mark, version, flags, system and envelope
_FLAGS = 0b11  # little-endian, with an envelope in x and y
_FIELD_TYPES = {"float64": "REAL", "float32": "FLOAT", "int64": "INTEGER", "int32": "MEDIUMINT"}
_SYSTEM = "REFERENCES gpkg_spatial_ref_sys (srs_id)"
_SCHEMA = (
    f"PRAGMA application_id = {int.from_bytes(b'GPKG', 'big')}",
    "PRAGMA user_version = 10200",
    "CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT"
    " NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT)",
    "CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,"
    " description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),"
    f" min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER {_SYSTEM})",
    "CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),"
    f" column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL {_SYSTEM},"
    " z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name))",
)
_UNDEFINED = [
    (f"Undefined {kind} SRS", -at, "NONE", -at, "undefined") for at, kind in enumerate(("geographic", "Cartesian"))
]

System = tuple[str, int, str, int, str]  # a row of gpkg_spatial_ref_sys


def add_plain_layer(path: Path, layer: str, shapes: list[Any], crs: str | None, fields: Mapping[str, Any]) -> bool:
    """Add a new layer of flat shapes of one kind, with numbers and text, in an EPSG system. False for any other."""
    kinds, types = np.unique(shapely.get_type_id(shapes)), [_field_type(values) for values in fields.values()]
    flat = kinds.size == 1 and kinds[0] >= 0 and not (shapely.has_z(shapes) | shapely.is_empty(shapes)).any()
    if not (flat and all(types) and crs and (system := _system(crs))):
        return False
    code, kind, bounds = system[1], shapes[0].geom_type.upper(), shapely.bounds(shapes)
    blobs = [
        _HEADER.pack(b"GP", 0, _FLAGS, code, west, east, south, north) + wkb
        for (west, south, east, north), wkb in zip(bounds.tolist(), shapely.to_wkb(shapes))
    ]
    cells = [values.tolist() if isinstance(values, np.ndarray) else values for values in fields.values()]
    table, columns = _quoted(layer), "".join(f", {_quoted(name)} {each}" for name, each in zip(fields, types))
    with _editing(path) as database:
        if not database.execute("SELECT 1 FROM sqlite_master").fetchone():
            for statement in _SCHEMA:
                database.execute(statement)
        elif database.execute("SELECT 1 FROM sqlite_master WHERE name = ? COLLATE NOCASE", [layer]).fetchone():
            return False
        database.executemany(
            "INSERT OR IGNORE INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id,"
            " definition) VALUES (?, ?, ?, ?, ?)",
            filter(None, [*_UNDEFINED, _system(WGS84), system]),
        )
        database.execute(f"CREATE TABLE {table} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {kind}{columns})")
        insert = f"INSERT INTO {table} VALUES (NULL, ?{', ?' * len(cells)})"  # nosec B608
        database.executemany(insert, zip(blobs, *cells, strict=True))
        database.execute(
            "INSERT INTO gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, max_y, srs_id)"
            " VALUES (?, 'features', ?, ?, ?, ?, ?, ?)",
            (layer, layer, *bounds[:, :2].min(axis=0), *bounds[:, 2:].max(axis=0), code),
        )
        database.execute("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)", (layer, kind, code))
    return True


def add_style(path: Path, layer: str, style: str) -> None:
    """The QML that QGIS applies on opening a layer."""
    with _editing(path) as database:
        database.execute(
            "CREATE TABLE IF NOT EXISTS layer_styles (id INTEGER PRIMARY KEY AUTOINCREMENT, f_table_catalog TEXT,"
            " f_table_schema TEXT, f_table_name TEXT, f_geometry_column TEXT, styleName TEXT, styleQML TEXT,"
            " styleSLD TEXT, useAsDefault BOOLEAN, description TEXT, owner TEXT, ui TEXT, update_time DATETIME)"
        )
        database.execute(
            "INSERT OR IGNORE INTO gpkg_contents (table_name, data_type, identifier, srs_id)"
            " VALUES ('layer_styles', 'attributes', 'layer_styles', 0)"
        )
        database.execute(
            "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column,"
            " styleName, styleQML, useAsDefault) VALUES ('', '', ?, 'geom', ?, ?, 1)",
            (layer, layer, style),
        )


def read_style(path: Path, layer: str) -> str | None:
    """Return the QML that ``add_style`` stored for ``layer``, or None."""
    with closing(sqlite3.connect(path)) as database:
        row = database.execute("SELECT styleQML FROM layer_styles WHERE f_table_name = ?", [layer]).fetchone()
    return row[0] if row else None


def first_shape(path: Path, layer: str) -> tuple[shapely.Geometry, str]:
    """Of a layer that Jusante wrote, with its system."""
    with closing(sqlite3.connect(path)) as database:
        (blob,) = database.execute(f"SELECT geom FROM {_quoted(layer)}").fetchone()  # nosec B608
        systems = "SELECT definition FROM gpkg_spatial_ref_sys JOIN gpkg_contents USING (srs_id)"
        (crs,) = database.execute(f"{systems} WHERE table_name = ?", [layer]).fetchone()
    return shapely.from_wkb(blob[8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7] :]), crs


@contextmanager
def _editing(path: Path) -> Iterator[sqlite3.Connection]:
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA synchronous = OFF")  # a draft is not worth waiting for the disk
        database.execute("PRAGMA journal_mode = MEMORY")
        yield database


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _field_type(values: Array | list[Any]) -> str | None:
    """SQLite stores NaN as null."""
    if isinstance(values, np.ndarray) and values.dtype != object:
        return _FIELD_TYPES.get(values.dtype.name)
    kinds = set(map(type, values))
    return "TEXT" if kinds == {str} else "REAL" if kinds <= {float, np.float64} else None


@lru_cache(maxsize=64)
def _system(crs: str) -> System | None:
    if not (code := parsed(crs).to_epsg()):
        return None
    system = CRS.from_epsg(code)
    try:
        return system.name, code, "EPSG", code, system.to_wkt("WKT1_GDAL")
    except CRSError:  # it has no form in that version of WKT
        return None
