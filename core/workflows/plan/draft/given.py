"""The files that people edit: read before anything is computed, and never lost to a rerun."""

import io
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

from ....catalog import split_layer
from ....catalog.pae import WORKBOOK
from ....io.edits import copy_aside
from ....io.folder import file_hash, read_summary
from ....io.owner import read_owner_data, write_owner_data
from ....io.study import study_summary
from ....io.tables import Column, read_table
from ....io.word.template import Template
from ....messages import InputError
from ....report.draft.owner import OwnerData, Row
from ....report.page import show
from ....report.parts import Figure
from ...inputs import PaeInputs
from ...run import Run

TITLE_BLOCK = ("owner", "engineer", "registration", "revision")
_MODE_COLUMNS = ("mode_id", "component", "mode", "detection", "control")
_LOGO_PIXELS, _LOGO_DOTS = (720, 330), 300


@dataclass(frozen=True)
class Given:
    workbook: Path | None
    owner: OwnerData
    template: Template
    logo: Figure | None
    failure_modes: list[Row]


def read_given(inputs: PaeInputs, run: Run) -> Given:
    """The workbook is the one named, else the output folder's, unless nobody has touched that."""
    workbook = split_layer(inputs.workbook)[0] if inputs.workbook else _edited(inputs.out, WORKBOOK)
    owner = read_owner_data(workbook)
    if workbook:
        run.sources.add(workbook)
    owner = replace(owner, given={name: text for name in TITLE_BLOCK if (text := getattr(inputs, name))})
    modes = _read_modes(inputs.fmeca, run) if inputs.fmeca else []
    return Given(workbook, owner, Template(inputs.document_template), _read_logo(inputs.logo, run), modes)


def carry_workbook(inputs: PaeInputs, run: Run, given: Given) -> dict[str, str]:
    """Put the workbook in the draft, and copy aside a filled one that it replaces.

    Return the workbook's hash by its name if Jusante wrote it blank, and else an empty mapping.
    """
    existing, carried = _edited(inputs.out, WORKBOOK), run.folder / WORKBOOK
    if given.workbook and given.workbook.suffix.lower() == carried.suffix:
        shutil.copyfile(given.workbook, carried)
    else:
        write_owner_data(carried, given.owner)
    if existing and file_hash(existing) != file_hash(carried):
        run.report_kept_edit(existing.name, copy_aside(existing).name)
    return {} if given.workbook else {WORKBOOK: file_hash(carried)}


def _edited(out: Path, name: str) -> Path | None:
    """A file of the output folder, unless it is as Jusante wrote it."""
    file, written = out / name, (read_summary(out) or {}).get("untouched", {})
    return file if file.is_file() and file_hash(file) != written.get(name) else None


def _read_modes(folder: Path, run: Run) -> list[Row]:
    """Each once, the most critical first."""
    file = folder / "worksheet.csv"
    if file.name not in study_summary(folder, ("fmeca",))["files"] or not file.is_file():
        raise InputError("{folder} holds no worksheet of failure modes. Give the results of an FMECA.", folder=folder)
    run.sources.add(file)
    table = read_table(file, [Column(name) for name in (*_MODE_COLUMNS, "criticality")])
    texts, scores, modes = zip(*map(table.texts, _MODE_COLUMNS)), table.numbers("criticality"), dict[str, Row]()
    for score, cells in sorted(zip(scores, texts), key=lambda pair: -pair[0]):
        modes.setdefault(cells[0], {**dict(zip(_MODE_COLUMNS, cells)), "criticality": show(score)})
    return list(modes.values())


def _read_logo(file: Path | None, run: Run) -> Figure | None:
    from PIL import Image

    if file is None:
        return None
    content = io.BytesIO()
    try:
        with Image.open(file, formats=("PNG", "JPEG")) as picture:
            small = picture.convert("RGBA")
    except (OSError, Image.DecompressionBombError) as error:
        if file.suffix.lower() != ".svg":
            raise InputError(
                "{file} is not a PNG, JPEG or SVG picture of up to 10 MB. Choose another logo.", file=file
            ) from error
        run.warn("logo_not_in_document", "An SVG logo is only on the sheets. For the plan's cover, give a PNG or JPEG.")
        return None
    width = min(_LOGO_PIXELS[0], _LOGO_PIXELS[1] * small.width / small.height) / _LOGO_DOTS
    small.thumbnail(_LOGO_PIXELS)
    small.save(content, "PNG")
    return Figure("", content.getvalue(), width)
