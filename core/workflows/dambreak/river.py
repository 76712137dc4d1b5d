"""The ``river`` tool."""

from dataclasses import dataclass, replace

from ...consequences.zoning import ZoneRule
from ...constants import CUBIC_METRES_PER_HM3
from ...io.export import write_csv
from ...study.extent import least_length
from ...study.site import DEFAULT_LENGTH, check_voids
from ..inputs import RiverInputs
from ..run import Result, Run
from .steps.places import course_below_dam, site_on
from .steps.writing import write_river


@dataclass(frozen=True)
class RiverResult(Result):
    length_km: float
    river_stop: str  # length, sea, edge or line
    dam_moved_m: float
    sill_cut_m: float


def river(inputs: RiverInputs, run: Run) -> RiverResult:
    dem, course = course_below_dam(inputs, run)
    if not (course.length or inputs.river):
        length = least_length(inputs.volume * CUBIC_METRES_PER_HM3, ZoneRule()) if inputs.volume else DEFAULT_LENGTH
        course = replace(course, length=length)
    site = site_on(dem, course, 0.0, inputs.cell_size, run)
    run.choose(length=(course.length or site.valley.length) / 1000)
    valley = site.valley
    check_voids(valley.terrain, run)
    write_river(run, site)
    profile = {"distance_m": valley.distance, "ground_m": valley.floor, "bed_m": valley.bed}
    write_csv(run.folder / "bed.csv", {name: values.round(3) for name, values in profile.items()})
    return RiverResult(
        valley.length / 1000, site.river.stop, round(site.river.moved, 1), round(float(valley.cut.max()), 1)
    )
