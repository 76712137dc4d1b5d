"""Fingerprints of inputs: one digest for a path and for every file that reading it depends on."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from .folder import SUMMARY, file_hash

FINGERPRINTS = "fingerprints"  # the key in summary.json

_SIDECAR_SUFFIXES = (
    *(".dbf", ".shx", ".prj", ".qpj", ".cpg"),  # Shapefile
    *(".dat", ".map", ".id", ".mid", ".gfs", ".xsd", ".csvt"),  # MapInfo, GML and CSV
    *(".tfw", ".tifw", ".tiffw", ".wld", ".blw", ".pgw", ".jgw", ".j2w"),  # world files
    *(".hdr", ".sgrd", ".ige", ".msk", ".ovr", ".aux.xml"),  # raster headers, masks and overviews
    *(".rasmap", "-wal"),  # HEC-RAS's projection, and SQLite's write-ahead log
)
_HECRAS_GEOMETRY = re.compile(r"\.g\d\d", re.IGNORECASE)
_VRT_SOURCE_TAGS = ("SourceFilename", "SourceDataset", "SrcDataSource")
_ARCHIVE_ADDRESS = re.compile(r"/vsi(?:zip|gzip|tar)/\{?(.+?\.(?:zip|gz|tar|tgz))", re.IGNORECASE)
# QGIS caches statistics in an .aux.xml whenever it draws a raster. Only these elements change what is read.
_AUXILIARY_ELEMENT = re.compile(rb"<(SRS|GeoTransform|NoDataValue|Scale|Offset|UnitType)\b[^>]*>([^<]*)")
_MAX_HASHED_BYTES = 256 << 20


def compute_fingerprint(path: Path) -> str:
    """Return a SHA-256 digest that changes when the data at ``path`` changes, and not when ``path`` is moved.

    It covers a file with its sidecar files, every file of a directory, and the sources of a VRT. An archive is one
    file. If the members of a directory or VRT exceed 256 MiB, their sizes and modification times are hashed instead.
    """
    if path.is_dir():
        own_files, members = [], list(_walk_directory(path))
    else:
        own_files = [file for file in (path, *_find_sidecars([path])) if file.is_file()]
        sources = _find_vrt_sources(path)
        members = [file for file in (*sources, *_find_sidecars(sources)) if file.is_file()]
    is_large = sum(file.stat().st_size for file in members) > _MAX_HASHED_BYTES
    entries = [(file.name, _digest_file(file, by_content=True)) for file in own_files]
    entries += [(file.name, _digest_file(file, by_content=not is_large)) for file in members]
    return hashlib.sha256(ascii([entry for entry in entries if entry[1]]).encode()).hexdigest()


def get_file_hash(path: Path) -> str:
    """Return the SHA-256 digest of the file ``path``, cached in this process until the file changes."""
    status = path.stat()
    return _hash_file_version(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino)


@lru_cache(maxsize=4096)
def _hash_file_version(path: Path, *_version: int) -> str:
    return file_hash(path)


def _digest_file(file: Path, by_content: bool) -> str:
    """Return an empty string for a file that has no effect on the data."""
    if file.name.lower().endswith(".aux.xml"):
        return "".join(map(ascii, _AUXILIARY_ELEMENT.findall(file.read_bytes())))
    status = file.stat()
    if not status.st_size or file.name.endswith("-shm"):
        return ""
    return get_file_hash(file) if by_content else f"{status.st_size} {status.st_mtime_ns}"


def _walk_directory(directory: Path) -> Iterator[Path]:
    """Yield its files in order, without hidden entries and result directories, which the readers skip too."""
    for parent, directory_names, file_names in os.walk(directory):
        visible = (name for name in sorted(directory_names) if not name.startswith("."))
        directory_names[:] = [name for name in visible if not Path(parent, name, SUMMARY).exists()]
        files = (Path(parent, name) for name in sorted(file_names) if not name.startswith((".", "~$")))
        yield from filter(Path.is_file, files)


def _find_sidecars(files: Iterable[Path]) -> Iterator[Path]:
    """Yield the files beside ``files`` that GDAL or a reader opens with them, in any letter case."""
    listings: dict[Path, dict[str, Path]] = {}
    for file in files:
        if file.parent not in listings:
            entries = sorted(file.parent.iterdir()) if file.parent.is_dir() else []
            listings[file.parent] = {entry.name.lower(): entry for entry in entries}
        listing = listings[file.parent]
        names = [(base + suffix).lower() for base in (file.stem, file.name) for suffix in _SIDECAR_SUFFIXES]
        if _HECRAS_GEOMETRY.fullmatch(file.suffix):  # its project and projection files may have any name
            names += [name for name in listing if name.endswith(".prj")]
        yield from (listing[name] for name in dict.fromkeys(names) if name in listing and listing[name] != file)


def _find_vrt_sources(path: Path) -> list[Path]:
    """Return the files that the VRT ``path`` refers to, directly or through other VRTs; none for another format."""
    files, seen = [path], {path}
    for file in files:
        for source in _read_vrt_sources(file) if file.suffix.lower() == ".vrt" else ():
            if source not in seen:
                seen.add(source)
                files.append(source)
    return files[1:]


def _read_vrt_sources(file: Path) -> Iterator[Path]:
    from defusedxml import ElementTree

    try:
        root = ElementTree.parse(file).getroot()
    except (OSError, ValueError, ElementTree.ParseError):
        return  # the reader reports it
    for element in root.iter():
        if element.tag in _VRT_SOURCE_TAGS and (address := (element.text or "").strip()):
            container = _ARCHIVE_ADDRESS.search(address) or re.search(r'"(.+)"', address)  # as in NETCDF:"file":band
            source = Path(container[1] if container else address)
            yield Path(os.path.normpath(file.parent / source if element.get("relativeToVRT") == "1" else source))
