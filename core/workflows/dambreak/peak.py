"""The ``peak`` tool."""

from dataclasses import dataclass

from ...breach.peak import REGRESSIONS, concrete_peak, within_fitted_range
from ...catalog.valley import PEAK_FORMULA
from ...constants import CUBIC_METRES_PER_HM3
from ...io.export import write_table
from ...messages import tr
from ...report import palettes
from ...report.bars import bars_block
from ...report.page import show, table_block
from ...study import Dam, Reservoir, Tailings
from ...study.peak import check_range, check_volume, formula_peak
from ..inputs import PeakInputs
from ..reporting import write_report
from ..run import NumericResult, Run
from .steps.dam_type import record_dam_type
from .steps.unused import warn_of_unused


@dataclass(frozen=True)
class PeakResult(NumericResult):
    peak_m3s: float  # the one that the simplified method takes by default
    peaks_m3s: dict[str, float]


def peak(inputs: PeakInputs, run: Run) -> PeakResult:
    dam = Dam(inputs.height, inputs.dam_type or Dam.kind, inputs.crest_length)
    volume = inputs.volume * CUBIC_METRES_PER_HM3
    record_dam_type(inputs.dam_type, run)
    check_volume(dam.height, volume, run)
    warn_of_unused(inputs, run)
    release = None
    if dam.kind == "tailings":
        from ...study import dam_outflow

        release = dam_outflow(dam, Reservoir(volume, tailings=Tailings(inputs.released_share)))
        volume = release.reservoir_volume
        run.extend(release.notices)
    check_range(dam.height, volume, run)
    peaks = {name: regression(volume, inputs.height) for name, regression in REGRESSIONS.items()}
    names = [tr(PEAK_FORMULA.choices[name]) for name in REGRESSIONS]
    equations = [regression.equation for regression in REGRESSIONS.values()]
    in_range = [within_fitted_range(volume, inputs.height) and not (dam.concrete or release)] * len(peaks)
    if dam.concrete:
        run.warn("regressions_for_embankments", "The regressions describe embankments, not concrete dams.")
    if dam.concrete or release:
        peaks["instantaneous"] = release.peak if release else concrete_peak(dam.height, dam.kind, dam.crest_length)
        names.append(tr("Instantaneous failure"))
        equations.append(tr("Ritter's solution"))
        in_range.append(True)
    chosen = release.peak if release else formula_peak(dam, volume, "ana", None, run)
    if inputs.out is None:
        return PeakResult(chosen, peaks)
    flows = list(peaks.values())
    write_table(
        run.folder / "peaks.csv",
        {"formula": peaks, "name": names, "equation": equations, "peak_m3s": flows, "in_range": in_range},
    )

    bars = [
        (name, flow, palettes.ALERT if flow == chosen else palettes.DEPTH.colours[3])
        for flow, name in sorted(zip(flows, names), reverse=True)
    ]
    table = {tr("Formula"): (names, ""), tr("Equation"): (equations, ""), tr("Peak outflow (m³/s)"): (flows, ",.0f")}
    facts = {
        tr("Dam height (m)"): show(inputs.height),
        tr("Reservoir volume (hm³)"): show(inputs.volume),
        tr("Peak outflow (m³/s)"): show(chosen, ",.0f"),
    }
    blocks = [
        bars_block(
            tr("Peak outflows"), bars, tr("Peak outflow (m³/s)"), tr("The simplified method's default is in red.")
        ),
        table_block(tr("Formulas"), table, tr("V in m³ and H in m.")),
    ]
    write_report(run, tr("Peak outflow by formulas"), facts, blocks)
    return PeakResult(chosen, peaks)
