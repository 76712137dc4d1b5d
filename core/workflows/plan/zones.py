"""The ``zones`` tool."""

from dataclasses import dataclass

from ...messages import tr
from ...report.plan import hazard_block
from ..inputs import ZonesInputs
from ..reporting import input_block, write_report
from ..run import Run
from .steps.zoning import (
    ZoneFigures,
    divide_flood,
    open_study,
    study_title,
    write_hazard,
    write_isolines,
    write_zones,
    zone_facts,
    zone_figures,
    zone_rule,
)

_PACKAGE = "zones.gpkg"


@dataclass(frozen=True)
class ZonesResult(ZoneFigures):
    """Distances are None for a study that has no river."""


def zones(inputs: ZonesInputs, run: Run) -> ZonesResult:
    study = open_study(inputs.study, run, new_zones=True)
    flood = study.flood
    zoning = divide_flood(run, flood, zone_rule(inputs), study.summary.get("river_stop") == "sea")
    result = ZonesResult(**zone_figures(flood, zoning))
    run.progress(0.5, tr("Writing the results"))
    write_zones(run.folder / _PACKAGE, flood, zoning)
    write_isolines(run.folder / _PACKAGE, flood)
    write_hazard(run, flood)
    picture = hazard_block(flood, study.terrain, zoning.self_rescue, result.zas_rule_text)
    title = study_title(tr("Zones (ZAS and ZSS)"), study.inputs.get("name"))
    write_report(run, title, zone_facts(result), [picture, input_block("zones", inputs, run)])
    return result
