"""The ``faulttree`` tool."""

import math
from dataclasses import dataclass, fields
from typing import Any

from ...io.export import write_csv, write_workbook
from ...io.folder import write_text
from ...io.risk.fault_trees import choose_top, model_files, read_fault_tree, write_template
from ...messages import Notices, some_of, tr
from ...report.risk.fault_drawing import draw_fault_tree
from ...report.risk.fault_report import fault_blocks, fault_facts
from ...report.risk.sketch import Sketch
from ...risk.cut_sets import CutSet
from ...risk.fault_analysis import CutSets, FaultAnalysis, Importance
from ...risk.fault_tree import FaultTree
from ..inputs import FaulttreeInputs
from ..reporting import write_report
from ..run import NumericResult, Run
from .steps.blank import model_file

WORKBOOK_SETS = 2_000


@dataclass(frozen=True)
class FaultTreeResult(NumericResult):
    top_event: str | None = None
    top_probability: float | None = None  # exact
    coherent: bool | None = None  # if not, it has none of the rest
    cut_sets: int | None = None
    listed_cut_sets: int | None = None
    rare_event_probability: float | None = None
    lower_bound: float | None = None
    upper_bound: float | None = None


def faulttree(inputs: FaulttreeInputs, run: Run) -> FaultTreeResult:
    source = model_file(inputs, run, inputs.tree, "tree", write_template)
    if source is None:
        return FaultTreeResult()
    tree = read_fault_tree(source, inputs.mission_time, run)
    run.sources.update(model_files(source))
    top = choose_top(tree, inputs.top, source[0] if isinstance(source, list) else source)
    run.choose(top=top)
    warn_of_tree(tree, top, run, chosen=bool(inputs.top))
    analysis = FaultAnalysis(tree, top, run.stage(0.05, 0.5, tr("Building the decision diagram")))
    run.assume(
        "events_independent",
        "Events are independent, but for the exclusive groups and common causes that the tree states.",
    )
    run.progress(0.5, tr("Finding the cut sets"))
    sets = _cut_sets(analysis, inputs, run)
    rare = sets is not None and inputs.importance == "rare_event"
    measures = sets.importance if sets and rare else analysis.importance()
    ranked = sorted(measures, key=lambda name: (-_rounded(measures[name].fussell_vesely), name))
    importance: dict[str, Any] = {
        "event": ranked,
        "description": [tree.label(name) for name in ranked],
        "probability": [tree.events[name].probability for name in ranked],
        **{item.name: [getattr(measures[name], item.name) for name in ranked] for item in fields(Importance)},
    }

    run.progress(0.75, tr("Writing the results"))
    listed = sets.listed if sets else []
    write_csv(run.folder / "cut_sets.csv", _set_columns(listed, analysis.probability))
    write_csv(run.folder / "importance.csv", importance)
    names = [name for name in reversed(analysis.probabilities) if name in tree.gates]
    gates = {
        "gate": names,
        "description": map(tree.label, names),
        "probability": map(analysis.probabilities.__getitem__, names),
    }
    first = _set_columns(listed[:WORKBOOK_SETS], analysis.probability)
    write_workbook(run.folder / "results.xlsx", {"cut_sets": first, "importance": importance, "gates": gates})
    if len(listed) > WORKBOOK_SETS:
        run.assume(
            "cut_sets_in_workbook",
            "The workbook holds the first {count:,} cut sets of cut_sets.csv.",
            count=WORKBOOK_SETS,
        )
    sheets, drawing = draw_fault_tree(tree, top, analysis.probabilities), Sketch()
    for sheet in sheets:
        drawing.append(sheet)
    write_text(run.folder / "tree.svg", drawing.svg())
    blocks = fault_blocks(analysis, sets, first, importance, sheets, rare=rare)
    write_report(run, tr("Fault tree"), fault_facts(analysis, sets), blocks)
    if sets is None:
        return FaultTreeResult(top, analysis.probability, False)
    upper = None if math.isnan(sets.upper_bound) else sets.upper_bound
    return FaultTreeResult(
        top, analysis.probability, True, sets.count, len(listed), sets.rare_event, sets.lower_bound, upper
    )


def warn_of_tree(tree: FaultTree, top: str, log: Notices, *, chosen: bool = False) -> None:
    """What makes the top probability other than it seems. Below a ``chosen`` top, unused events are expected."""
    used = set(tree.below(top))
    if not chosen and (unused := [name for name in tree.events if name not in used]):
        log.warn("events_unused", "No gate uses these events, so they are left out: {names}.", names=some_of(unused))
    if ordered := [name for name, gate in tree.gates.items() if name in used and gate.kind == "priority_and"]:
        log.warn(
            "priority_gates_as_and",
            "The order of events is not modelled. These priority gates count as AND, an upper bound on their "
            "probability: {names}.",
            names=some_of(ordered),
        )


def _cut_sets(analysis: FaultAnalysis, inputs: FaulttreeInputs, run: Run) -> CutSets | None:
    if analysis.probability in (0, 1):
        run.warn(
            "top_event_trivial",
            "The top event's probability is {value:g}. Check the switches and events at 0 or 1.",
            value=analysis.probability,
        )
    if not analysis.coherent:
        run.warn(
            "tree_not_coherent",
            "Through a NOT or XOR gate, an event can prevent the top event. The probability and the importance "
            "measures are exact; cut sets and their approximations do not apply.",
        )
        return None
    sets = analysis.cut_sets(inputs.max_cut_sets, inputs.max_order, inputs.min_probability)
    if len(sets.listed) < sets.count:
        run.warn(
            "cut_sets_truncated",
            "Of {count:,} minimal cut sets, only the {listed:,} most likely within the limits are listed. The top "
            "probability is exact, and covers all of them.",
            count=sets.count,
            listed=len(sets.listed),
        )
    return sets


def _set_columns(sets: list[CutSet], top_probability: float) -> dict[str, Any]:
    return {
        "rank": range(1, len(sets) + 1),
        "events": ["; ".join(item.events) for item in sets],
        "order": [len(item.events) for item in sets],
        "probability": [item.probability for item in sets],
        "importance": [item.probability / top_probability if top_probability else math.nan for item in sets],
    }


def _rounded(value: float) -> float:
    """So that equal measures rank by name, not by rounding error."""
    return 0.0 if math.isnan(value) else float(f"{value:.9e}")
