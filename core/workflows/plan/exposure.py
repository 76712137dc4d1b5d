"""The ``exposure`` tool."""

from dataclasses import dataclass

from ...messages import tr
from ...report.page import show
from ...report.plan import hazard_block
from ..inputs import ExposureInputs
from ..reporting import input_block, write_report
from ..run import Run
from .steps.assessment import ExposureFigures, assess, exposure_facts, exposure_figures, write_exposure
from .steps.casualties import check_scores, has_sudden_failure
from .steps.self_rescue import self_rescue_cells
from .steps.zoning import open_study, study_title


@dataclass(frozen=True)
class ExposureResult(ExposureFigures):
    flooded_km2: float


def exposure(inputs: ExposureInputs, run: Run) -> ExposureResult:
    check_scores(inputs)
    study = open_study(inputs.study, run)
    flood, name = study.flood, study.inputs.get("name")
    self_rescue = self_rescue_cells(inputs.zones, run, study)
    sudden = has_sudden_failure(study)
    assessment = assess(inputs, run, flood, self_rescue, sudden)
    result = ExposureResult(flood.grid.area_km2(flood.wet), **exposure_figures(assessment))
    run.progress(0.8, tr("Writing the results"))
    facts = {tr("Flooded area (km²)"): show(result.flooded_km2, ",.2f"), **exposure_facts(result)}
    blocks = write_exposure(run, assessment, {tr("Dam name"): name or "", **facts})
    picture = hazard_block(flood, study.terrain, self_rescue)
    write_report(
        run, study_title(tr("Exposure"), name), facts, [picture, *blocks, input_block("exposure", inputs, run)]
    )
    return result
