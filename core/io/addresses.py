"""Name a vector file so that both of geopandas' engines open it."""

import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from ..messages import InputError

_ZIPPED = (".shp", ".gpkg", ".geojson", ".kml", ".gml", ".fgb")
_MISREAD = re.compile("[!;?]")  # the engines split a path at these, as if it were a URL


@contextmanager
def readable(file: Path, layer: str | None, prefer: str | None) -> Iterator[str]:
    """The file's address, or that of the one it holds if it is an archive."""
    if file.suffix.lower() == ".shp" and not any(file.with_suffix(index).exists() for index in (".shx", ".SHX")):
        raise InputError("{file} lacks its .shx file. Copy all the files of a Shapefile together.", file=file)
    member = _member(file, layer, prefer) if file.suffix.lower() in (".zip", ".kmz") else None
    with _plainly_named(file) as plain:
        yield f"/vsizip/{plain.as_posix()}/{member}" if member else str(plain)


@contextmanager
def writable(file: Path) -> Iterator[Path]:
    with _plainly_named(file) as plain:
        yield plain
        if plain != file:
            shutil.copyfile(plain, file)


def several_layers(file: Path, names: list[str]) -> InputError:
    return InputError(
        '{file} has several layers: {layers}. Name one, as in "{file}|layername={first}".',
        file=file,
        layers=", ".join(names),
        first=names[0],
    )


@contextmanager
def _plainly_named(file: Path) -> Iterator[Path]:
    """The file, or a temporary copy of it and its side files where the engines would misread its path."""
    if not _MISREAD.search(str(file)):
        yield file
        return
    with tempfile.TemporaryDirectory(prefix="jusante-") as folder:
        for part in file.parent.iterdir():
            if part == file or (part.stem == file.stem and part.is_file()):
                (shutil.copytree if part.is_dir() else shutil.copyfile)(
                    part, Path(folder, _MISREAD.sub("_", part.name))
                )
        yield Path(folder, _MISREAD.sub("_", file.name))


def _member(file: Path, layer: str | None, prefer: str | None) -> str | None:
    with zipfile.ZipFile(file) as archive:
        paths = [PurePosixPath(name) for name in archive.namelist() if "__MACOSX" not in name]
    paths = [path for path in paths if path.suffix.lower() in _ZIPPED]
    paths = [path for path in paths if path.stem == (layer or prefer)][:1] or paths
    if len(paths) > 1:
        raise several_layers(file, [path.stem for path in paths])
    return str(paths[0]) if paths else None
