"""Detect the results that a user has edited, and keep them when a run replaces them."""

import hashlib
import shutil
import sqlite3
from collections.abc import Iterable, Mapping
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import Any

from .fingerprint import get_file_hash
from .folder import CARRIED, SUMMARY, own_files, read_summary

CHECKSUMS = "checksums"  # the key in summary.json
Checksum = str | dict[str, str]  # of a file, or of each table of a GeoPackage

_DATA_SUFFIXES = (".tif", ".csv", ".gpkg")
# Indexes and bookkeeping, which QGIS and GDAL update when they only open a GeoPackage.
_INTERNAL_TABLES = ("rtree_", "sqlite_", "gpkg_", "gpkgext_")
_PRESENTATION_TABLES = ("layer_styles", "gpkg_metadata")


def compute_checksums(directory: Path, names: Iterable[str]) -> dict[str, Checksum]:
    """Return the checksum of each file of ``directory`` in ``names``."""
    return {name: _compute_checksum(directory / name) for name in names}


def find_edited_files(directory: Path) -> list[str]:
    """Return the names of the results in ``directory`` that differ from what its run wrote.

    A summary without checksums dates from release 0.2.0 or earlier. There a file newer than the summary is edited.
    """
    summary = read_summary(directory) or {}
    checksums = summary.get(CHECKSUMS) or summary.get("untouched", {})
    written = (name for name in own_files(directory) if name in summary["files"] and name != CARRIED)

    def is_edited(name: str) -> bool:
        if name in checksums:
            return bool(_compute_checksum(directory / name) != checksums[name])
        return (directory / name).stat().st_mtime_ns > (directory / SUMMARY).stat().st_mtime_ns

    return list(filter(is_edited, written))


def find_edited_data(directory: Path, summary: Mapping[str, Any]) -> list[str]:
    """Return the computed rasters, tables and layers of ``directory`` whose values were edited.

    Styles and layers that a user added do not count. A layer is named as ``file (layer)``.
    """
    edited = []
    for name, recorded in summary.get(CHECKSUMS, {}).items():
        if not (name.endswith(_DATA_SUFFIXES) and (directory / name).is_file()):
            continue
        current = _compute_checksum(directory / name)
        if isinstance(recorded, dict) and isinstance(current, dict):
            layers = (table for table in recorded if table not in _PRESENTATION_TABLES)
            edited += [f"{name} ({layer})" for layer in layers if current.get(layer) != recorded[layer]]
        elif current != recorded:
            edited.append(name)
    return edited


def keep_edited_files(directory: Path) -> dict[str, str]:
    """Copy each edited result in ``directory`` aside. Return the copy's name for each file, both relative to it."""
    return {
        name: copy_aside(directory / name).relative_to(directory).as_posix() for name in find_edited_files(directory)
    }


def copy_aside(file: Path) -> Path:
    """Copy ``file`` to the first free NAME-edited-N beside it, unless an earlier copy has the same content."""
    candidates = (file.with_name(f"{file.stem}-edited-{number}{file.suffix}") for number in count(1))
    checksum = _compute_checksum(file)
    copy = next(path for path in candidates if not path.exists() or _compute_checksum(path) == checksum)
    if not copy.exists():
        shutil.copyfile(file, copy)
        if (log := Path(f"{file}-wal")).is_file():  # edits that an open QGIS has saved but not yet merged
            shutil.copyfile(log, f"{copy}-wal")
    return copy


def _compute_checksum(file: Path) -> Checksum:
    if file.suffix != ".gpkg":
        return get_file_hash(file)
    try:
        with closing(sqlite3.connect(file)) as database:
            database.text_factory = bytes
            names = [name.decode() for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type='table'")]
            tables = (name for name in names if name in _PRESENTATION_TABLES or not name.startswith(_INTERNAL_TABLES))
            return {table: _hash_table(database, table) for table in tables}
    except sqlite3.Error:
        return get_file_hash(file)


def _hash_table(database: sqlite3.Connection, table: str) -> str:
    rows = database.execute('SELECT * FROM "{}"'.format(table.replace('"', '""')))  # nosec B608
    digest = hashlib.sha256(ascii([column[0] for column in rows.description]).encode())
    while batch := rows.fetchmany(1000):
        digest.update(ascii(batch).encode())
    return digest.hexdigest()
