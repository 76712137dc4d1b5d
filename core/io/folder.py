"""Output folders that change whole or not at all.

A run writes into a hidden draft folder. Publishing it swaps the draft's files for those that the earlier
``summary.json`` lists, and no others.
"""

import hashlib
import json
import os
import shutil
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from ..messages import InputError
from .disk import is_held, patiently, scratch_folder
from .lock import is_locked, locked

SUMMARY = "summary.json"
TEMPLATE = "template.xlsx"
CARRIED = "pae.xlsx"  # the user's to fill in where it lies: a run reads it, and carries it into its draft
FORMAT = 1
_PREVIOUS = ".jusante-previous"
_INCOMING = "incoming.json"


def read_summary(folder: Path) -> dict[str, Any] | None:
    """The summary of the run in a folder, or None if Jusante wrote none there."""
    try:
        summary = json.loads((folder / SUMMARY).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None
    return summary if isinstance(summary, dict) and {"format", "tool", "files"} <= summary.keys() else None


def write_json(path: Path, content: Any) -> None:
    path.write_text(json.dumps(content, indent=2, ensure_ascii=False, allow_nan=False) + "\n", encoding="utf-8")


def write_text(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8")


def file_hash(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()


def list_files(folder: Path) -> list[str]:
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def list_layers(folder: Path) -> list[str]:
    """The feature layers of the GeoPackages in a folder, and in those directly under it that hold a tool's results."""
    names = []
    stages = [summary.parent for summary in sorted(folder.glob(f"*/{SUMMARY}"))]
    for package in (package for home in (folder, *stages) for package in sorted(home.glob("*.gpkg"))):
        with closing(sqlite3.connect(package)) as database:
            names += [
                name for (name,) in database.execute("SELECT table_name FROM gpkg_geometry_columns ORDER BY rowid")
            ]
    return names


@contextmanager
def draft_folder(out: Path, tool: str, sources: Iterable[Path] = (), expected: Iterable[str] = ()) -> Iterator[Path]:
    """A folder to write in, published as ``out`` if the block ends without an error.

    The names of the ``expected`` files are checked at once, and only one run at a time may write to ``out``.
    """
    if out.exists() and not out.is_dir():
        raise InputError("{out} is a file. Give a folder for the results.", out=out)
    home = next(folder for folder in (out, *out.parents) if folder.exists())
    prefix = f".jusante-draft-{hashlib.sha256(os.fsencode(os.path.normcase(out.resolve()))).hexdigest()[:8]}-"
    with scratch_folder(home, prefix) as scratch, locked(scratch):
        _clear_drafts(out, prefix, scratch)
        _recover(out)
        _check_reusable(out, tool, sources)
        _check_free(out, expected)
        draft = scratch / "draft"
        draft.mkdir()
        yield draft
        _publish(draft, out)


def own_files(out: Path) -> list[str]:
    """The files in a folder that Jusante wrote, its summary first."""
    summary = read_summary(out)
    if summary is None:
        return []
    listed = [name for name in summary["files"] if (out / name).resolve().is_relative_to(out.resolve())]
    # GDAL's cached statistics and SQLite's log would describe the old file.
    names = [SUMMARY, *listed, *(name + suffix for name in listed for suffix in (".aux.xml", "-wal", "-shm"))]
    return [name for name in dict.fromkeys(names) if (out / name).is_file()]


def _clear_drafts(out: Path, prefix: str, own: Path) -> None:
    """Remove those of killed runs. A draft lies in the nearest folder that existed when its run began."""
    for folder in (out.resolve(), *out.resolve().parents):
        with suppress(OSError):
            for draft in [draft for draft in folder.glob(prefix + "*") if draft.name != own.name]:
                if is_locked(draft):
                    raise InputError("Another run is writing to {out}. Wait for it, or choose another folder.", out=out)
                shutil.rmtree(draft, ignore_errors=True)


def _check_free(out: Path, names: Iterable[str]) -> None:
    own = set(own_files(out))
    for name in names:
        if name not in own and name != CARRIED and (out / name).exists():
            raise InputError(
                "{file} exists and Jusante did not write it. Move it, or choose another output folder.", file=out / name
            )


def _check_reusable(out: Path, tool: str, sources: Iterable[Path]) -> None:
    summary = read_summary(out)
    if summary and summary["tool"] != tool:
        raise InputError(
            "{out} holds results of the tool {tool}. Choose another folder.", out=out, tool=summary["tool"]
        )
    own = {(out / name).resolve() for name in own_files(out)}
    form = out / TEMPLATE
    if form.resolve() in own and form.stat().st_mtime > (out / SUMMARY).stat().st_mtime:  # filled in where it lay
        raise InputError("{file} was edited, and this run would remove it. Choose another folder.", file=form)
    for source in sources:
        if source.resolve() in own - {(out / CARRIED).resolve()}:
            raise InputError(
                "This run would overwrite its own input {file}. Choose another output folder.", file=source
            )
    if held := next(filter(is_held, sorted(own)), None):
        raise InputError(
            "{file} is open in another program. Close it (in QGIS, remove its layers from the project), or choose "
            "another output folder.",
            file=held,
        )


def _publish(draft: Path, out: Path) -> None:
    if not out.exists():
        out.parent.mkdir(parents=True, exist_ok=True)
        patiently(draft.rename, out)
        return
    old = own_files(out)
    new = sorted(list_files(draft), key=lambda name: name == SUMMARY)
    _check_free(out, new)
    if CARRIED in new and CARRIED not in old and (out / CARRIED).is_file():
        old.append(CARRIED)
    previous = out / _PREVIOUS
    previous.mkdir()
    try:
        _move(old, out, previous / "files")
        write_json(previous / _INCOMING, new)
        _move(new, draft, out)
    finally:
        _recover(out)
    for folder in sorted({parent for name in old for parent in Path(name).parents if parent.name}, reverse=True):
        with suppress(OSError):  # it is not empty
            (out / folder).rmdir()


def _move(names: Iterable[str], source: Path, target: Path) -> None:
    for name in names:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        patiently((source / name).rename, target / name)


def _recover(out: Path) -> None:
    """End a swap. The summary leaves first and arrives last, so without it the earlier files go back."""
    previous = out / _PREVIOUS
    if not previous.is_dir():
        return
    if not (out / SUMMARY).exists():
        with suppress(FileNotFoundError, ValueError):  # no new file had arrived yet
            for name in json.loads((previous / _INCOMING).read_text(encoding="utf-8")):
                if (out / name).resolve().is_relative_to(out.resolve()):
                    patiently((out / name).unlink, missing_ok=True)
        patiently((previous / _INCOMING).unlink, missing_ok=True)
        _move(sorted(list_files(previous / "files"), key=lambda name: name == SUMMARY), previous / "files", out)
    patiently(shutil.rmtree, previous)
