"""The ``breach`` tool."""

import math
from dataclasses import dataclass
from typing import Any

from ...breach.drawdown import Drawdown
from ...breach.size import Breach
from ...catalog.breach import BREACH_METHOD, SCENARIO
from ...constants import CUBIC_METRES_PER_HM3
from ...io.export import write_table
from ...messages import tr
from ...report import hydrographs as figures
from ...report.page import Block, show, table_block
from ...study import dam_outflow
from ...study.breaching import Breaching
from ..inputs import BreachInputs
from ..reporting import write_report
from ..run import NumericResult, Run
from .steps.values import dam_of, record_outflow, reservoir_of, scenario_of
from .steps.writing import write_outflow

_NO_BREACH = Breach(*[math.nan] * 4)


@dataclass(frozen=True)
class BreachResult(NumericResult):
    peak_m3s: float
    peak_time_s: float
    released_hm3: float  # the hydrograph's volume, with the inflow; empty for a steady flow
    volume_error: float
    breach_width_m: float  # the mean; these four are empty where the dam holds
    breach_depth_m: float
    breach_slope: float
    breach_time_s: float


def breach(inputs: BreachInputs, run: Run) -> BreachResult:
    outflow = dam_outflow(dam_of(inputs), reservoir_of(inputs), scenario_of(inputs))
    record_outflow(inputs, outflow, run)
    hydrograph, drawdown = outflow.series, outflow.drawdown
    size = (drawdown and drawdown.breach) or _NO_BREACH
    result = BreachResult(
        outflow.peak,
        hydrograph.peak_time,
        hydrograph.volume / CUBIC_METRES_PER_HM3 if outflow.fails or inputs.inflow else math.nan,
        drawdown.volume_error if drawdown else 0.0,
        size.mean_width,
        size.height,
        size.side_slope,
        size.time,
    )
    if inputs.out is None:
        return result
    write_outflow(run, outflow)
    blocks = [figures.outflow_block(hydrograph, drawdown)]
    if outflow.fails and drawdown and outflow.breaching:
        blocks += _compare(outflow.breaching, run, drawdown)
    facts = {
        tr("Scenario"): tr(SCENARIO.choices[inputs.scenario]),
        tr("Dam height (m)"): show(inputs.height),
        tr("Reservoir volume (hm³)"): show(inputs.volume),
        tr("Peak outflow (m³/s)"): show(result.peak_m3s, ",.0f"),
        tr("Peak time (min)"): show(result.peak_time_s / 60, ".0f"),
        tr("Volume released (hm³)"): show(result.released_hm3, ".4g"),
    }
    write_report(run, tr("Breach hydrograph") + (f": {inputs.name}" if inputs.name else ""), facts, blocks)
    return result


def _compare(breaching: Breaching, run: Run, chosen: Drawdown) -> list[Block]:
    """Write each method's breach and peak side by side."""
    methods = breaching.as_published(run)
    drawdowns = methods | {"used": chosen}
    names = [tr(BREACH_METHOD.choices[method]) for method in methods] + [tr("Used in this run")]
    sizes = [drawdown.breach or _NO_BREACH for drawdown in drawdowns.values()]
    outflows = [drawdown.outflow for drawdown in drawdowns.values()]
    columns: dict[str, tuple[str, list[Any], str]] = {
        "name": (tr("Breach method"), names, ""),
        "mean_width_m": (tr("Mean width (m)"), [size.mean_width for size in sizes], ".1f"),
        "bottom_width_m": (tr("Bottom width (m)"), [size.bottom_width for size in sizes], ".1f"),
        "top_width_m": (tr("Top width (m)"), [size.top_width for size in sizes], ".1f"),
        "depth_m": (tr("Depth (m)"), [size.height for size in sizes], ".1f"),
        "side_slope": (tr("Side slope (H:V)"), [size.side_slope for size in sizes], ".2f"),
        "time_h": (tr("Formation time (h)"), [size.time / 3600 for size in sizes], ".2f"),
        "peak_m3s": (tr("Peak outflow (m³/s)"), [outflow.peak for outflow in outflows], ",.0f"),
        "peak_time_h": (tr("Peak time (h)"), [outflow.peak_time / 3600 for outflow in outflows], ".2f"),
    }
    write_table(run.folder / "breaches.csv", {"method": drawdowns} | {key: item[1] for key, item in columns.items()})
    text = tr("Real breaches differ from any of these by a factor of two or more, and their times by more still.")
    return [
        table_block(tr("Breach by each method"), {item[0]: item[1:] for item in columns.values()}, text),
        figures.methods_block(dict(zip(names, outflows))),
    ]
