"""The ``sections`` tool."""

from dataclasses import dataclass

import numpy as np

from ...io.export import write_csv
from ...messages import tr
from ..inputs import SectionsInputs
from ..run import Result, Run
from .steps.places import site_along_river
from .steps.values import layout_of, record_outflow, study_of
from .steps.writing import write_sections


@dataclass(frozen=True)
class SectionsResult(Result):
    sections_count: int
    peak_m3s: float  # that they were sized for


def sections(inputs: SectionsInputs, run: Run) -> SectionsResult:
    study = study_of(inputs, run)
    layout = layout_of(inputs, study, run)
    _, site = site_along_river(inputs, run, layout.width_for(0))
    outflow = study.outflow(site.valley)
    record_outflow(inputs, outflow, run)
    run.progress(0.2, tr("Drawing the sections"))
    drawn = study.method.draw_sections(site, outflow, study.routing, layout)
    write_sections(run, site.dem.crs, drawn)
    points = {
        "distance_m": [np.full(section.offsets.size, section.distance) for section in drawn],
        "offset_m": [section.offsets for section in drawn],
        "ground_m": [section.ground for section in drawn],
    }
    write_csv(run.folder / "profiles.csv", {name: np.concatenate(parts).round(3) for name, parts in points.items()})
    return SectionsResult(len(drawn), outflow.peak)
