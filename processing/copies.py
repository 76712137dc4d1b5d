"""Files for layers that have none which the engine can read. A run keeps them, for later tools and for reopening."""

from __future__ import annotations

import re
import shutil
import uuid
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import Any

from qgis import core

from ..core.catalog import InputError, tr
from ..core.catalog.recorded import COPIES, copy_of

_MARK = ".jusante"  # in each folder that is ours to remove
_ARCHIVED = re.compile(r"/vsig?zip/\{?(.+?\.(?:zip|gz))\}?(?:/([^|]*))?", re.IGNORECASE)


def export_features(source: Any, context: Any, feedback: Any) -> str:
    """Copy a memory layer, selection, filter or database layer to a temporary GeoPackage."""
    name = re.sub(r"\W+", "_", source.sourceName())[:40].strip("_")
    path = _new_folder() / f"layer_{name}.gpkg"  # the prefix keeps clear of Windows' reserved names
    options = core.QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    options.layerOptions = [f"FID=row_{uuid.uuid4().hex[:8]}"]  # a user's own fid column may repeat
    writer = core.QgsVectorFileWriter.create(
        str(path), source.fields(), source.wkbType(), source.sourceCrs(), context.transformContext(), options
    )
    for feature in source.getFeatures():
        if feedback.isCanceled():
            break
        if not writer.addFeature(feature):
            raise _not_copied(source.sourceName(), writer.errorMessage())
    del writer  # closes the file
    return str(path)


def archive_of(source: str) -> tuple[str, str] | None:
    """The archive, and the member if one is named, of a source that GDAL reads from a zip or gzip file."""
    found = _ARCHIVED.fullmatch(source)
    return (found[1], found[2] or "") if found else None


def unpack(archive: str, member: str, takes_archives: bool) -> str:
    """The archive itself, if it holds nothing else and the parameter takes one; else a copy of the member."""
    if not member:
        return archive
    stem = str(PurePosixPath(member).with_suffix("")) + "."
    try:
        with zipfile.ZipFile(archive) as packed:
            files = [name for name in packed.namelist() if not name.endswith("/")]
            own = [name for name in files if name.startswith(stem)]  # with its .prj and the like
            if takes_archives and own == files:
                return archive
            folder = _new_folder()
            for name in own:
                with packed.open(name) as content, (folder / Path(name).name).open("wb") as file:
                    shutil.copyfileobj(content, file)
    except (OSError, zipfile.BadZipFile, NotImplementedError) as error:
        raise _not_copied(member, str(error)) from error
    return str(folder / Path(member).name)


def keep_copies(summary: Mapping[str, Any], feedback: Any) -> None:
    """Put the run's temporary inputs in its folder, in place of an earlier run's."""
    out, digests = Path(summary["out"]), summary["inputs"]["sha256"]
    try:
        for file, digest in digests.items():
            if Path(file).parent.parent == _temporary_home() and not copy_of(out, digest, file).exists():
                shutil.copytree(Path(file).parent, copy_of(out, digest, file).parent, dirs_exist_ok=True)
                copy_of(out, digest, file).with_name(_MARK).touch()
        used = {copy_of(out, digest, file).parent for file, digest in digests.items()}
        for unused in {mark.parent for mark in (out / COPIES).glob(f"*/{_MARK}")} - used:
            with suppress(OSError):  # it may be open; a later run tries again
                if not _is_edited(unused):
                    shutil.rmtree(unused)
    except OSError as error:
        feedback.pushWarning(str(_not_copied(COPIES, str(error))))


def _is_edited(directory: Path) -> bool:
    """Return whether a file of a copy was written after the marker that ends the copying."""
    copied_at = (directory / _MARK).stat().st_mtime_ns
    return any(file.stat().st_mtime_ns > copied_at for file in directory.iterdir())


def _temporary_home() -> Path:
    return Path(core.QgsProcessingUtils.tempFolder(), "jusante-layers")


def _new_folder() -> Path:
    folder = _temporary_home() / uuid.uuid4().hex
    folder.mkdir(parents=True)
    return folder


def _not_copied(name: str, error: str) -> InputError:
    return InputError(tr("The layer {name} could not be copied: {error}", name=name, error=error))
