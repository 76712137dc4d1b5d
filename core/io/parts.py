"""The files in a folder, a zip archive or a gzip file, as if each stood alone."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any

from ..catalog import split_layer
from ..messages import InputError, some_of

_NESTING = 2  # HidroWeb zips its zips
_MAX_INNER_ZIP_MB = 500


@dataclass(frozen=True)
class Part:
    path: Path  # for messages; inside an archive it goes on from the archive's own
    file: Path  # on disk
    open: Callable[[], IO[bytes] | Any]

    @classmethod
    def of(cls, file: Path) -> "Part":
        return cls(file, file, partial(file.open, "rb"))

    def read(self, limit_mb: int) -> bytes:
        with _unpacking(self.path), self.open() as stream:
            data = bytearray()
            while block := stream.read(1 << 22):
                data += block
                if len(data) > limit_mb * 1e6:
                    raise too_large(self.path, limit_mb)
        return bytes(data)


def is_bundle(file: Path) -> bool:
    return file.is_dir() or file.suffix.lower() in (".zip", ".gz")


def find_parts(source: Path, suffixes: tuple[str, ...]) -> list[Part]:
    """The file itself, or those of the given kinds that it holds. ``|layername=TEXT`` keeps names with that text."""
    file, wanted = split_layer(source)
    if not is_bundle(file):
        return [Part.of(file)]
    files = [file]
    if file.is_dir():
        results = {summary.parent for summary in file.rglob("summary.json")} - {file}
        files = [path for path in sorted(file.rglob("*")) if path.is_file() and path.parent not in results]
        files = [path for path in files if not is_clutter(path.relative_to(file).as_posix())]
    parts = [part for path in files for part in _unpacked(Part.of(path), 0) if part.path.suffix.lower() in suffixes]
    if not parts:
        raise InputError("{file} holds no file of these kinds: {kinds}.", file=file, kinds=", ".join(suffixes))
    named = [part for part in parts if part.path.name == wanted]
    kept = named or [part for part in parts if (wanted or "").lower() in part.path.name.lower()]
    if not kept:
        names = some_of(part.path.name for part in parts)
        raise InputError("{file} has no layer '{name}'. Its layers are: {found}.", file=file, name=wanted, found=names)
    return kept


def member_names(file: Path) -> list[str]:
    with _unpacking(file), zipfile.ZipFile(file) as archive:
        return [name for name in archive.namelist() if not is_clutter(name)]


def is_clutter(name: str) -> bool:
    """Hidden files, and those that macOS and Office leave."""
    return bool(re.search(r"(^|/)(\.[^./]|__MACOSX|~\$)", name))


def too_large(file: Path, limit: int) -> InputError:
    return InputError(
        "{file} holds more than {limit} MB of data. Remove unused columns, or split it.", file=file, limit=limit
    )


def _unpacked(part: Part, depth: int) -> Iterator[Part]:
    suffix = part.path.suffix.lower()
    if suffix == ".gz":
        yield Part(part.path.with_suffix(""), part.file, partial(_gunzipped, part))
    elif suffix == ".zip" and depth < _NESTING:
        packed = part.read(_MAX_INNER_ZIP_MB) if depth else part.file
        with _unpacking(part.path), _archive(packed) as archive:
            names = sorted(name for name in archive.namelist() if not is_clutter(name))
        for name in names:
            yield from _unpacked(
                Part(part.path / name.lstrip("/"), part.file, partial(_member, packed, name)), depth + 1
            )
    else:
        yield part


def _archive(packed: bytes | Path) -> zipfile.ZipFile:
    return zipfile.ZipFile(io.BytesIO(packed) if isinstance(packed, bytes) else packed)


def _member(packed: bytes | Path, name: str) -> IO[bytes]:
    with _archive(packed) as archive:
        return archive.open(name)  # it keeps the archive open for as long as it needs


@contextmanager
def _gunzipped(part: Part) -> Iterator[gzip.GzipFile]:
    with part.open() as packed, gzip.open(packed) as stream:
        yield stream


@contextmanager
def _unpacking(file: Path) -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(
            "{file} cannot be unpacked: it is truncated, damaged or has a password. Get it again.", file=file
        ) from error
