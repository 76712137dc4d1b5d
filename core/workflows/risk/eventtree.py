"""The ``eventtree`` tool."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Array
from ...io.export import write_csv, write_workbook
from ...io.folder import SUMMARY, read_summary, write_text
from ...io.risk.event_trees import CONSEQUENCES, EventTable, read_event_tree, write_template
from ...messages import InputError, some_of, tr
from ...report.page import show
from ...report.risk.event_report import Criterion, criteria_block, life_blocks, path_blocks, path_drawing
from ...risk.event_tree import Path, probability_within
from ...risk.tolerability import ZONES, Limit, cost_per_life_saved, exceeds, fn_curve, worst_zone, zones
from ..inputs import EventtreeInputs
from ..reporting import write_report
from ..run import NumericResult, Run
from .steps.blank import model_file
from .steps.links import Links, no_results


@dataclass(frozen=True)
class EventTreeResult(NumericResult):
    """A figure is None if the table has none of what it needs."""

    paths: int | None = None
    annual_probability: float | None = None  # of failure
    period_probability: float | None = None
    expected_lives_per_year: float | None = None
    expected_cost_per_year: float | None = None
    individual_risk_per_year: float | None = None
    zone: str | None = None
    limits_exceeded: tuple[str, ...] = ()  # names of the parameters
    cost_per_life_saved: float | None = None


def eventtree(inputs: EventtreeInputs, run: Run) -> EventTreeResult:
    source = model_file(inputs, run, inputs.tree, "tree", write_template)
    if source is None:
        return EventTreeResult()
    acceptable, tolerable = _limits(inputs)
    links = Links(run, inputs.deaths_method)
    model = read_event_tree(source, links.probability, links.lives, run)
    paths = model.tree.paths()
    chances = np.array([path.probability for path in paths])
    failed = _failures(model, paths, run)
    amounts = {kind: _consequences(model, paths, failed, kind) for kind in CONSEQUENCES}
    lives, cost, individual = (_known(chances @ values) for values in amounts.values())
    annual = float(chances[failed].sum()) if model.failure or failed.any() else None
    period = None if annual is None else probability_within(annual, inputs.years)
    if annual and annual > 1 + 1e-9:
        run.warn(
            "paths_not_exclusive",
            "The paths of failure sum to more than 1 a year, so they are not exclusive. Check the tree.",
        )

    tolls, frequencies = fn_curve(chances, amounts["lives"])
    steps = zones(tolls, frequencies, acceptable, tolerable)
    zone = None if lives is None else worst_zone(steps)
    criteria = {
        "failure_limit": Criterion(tr("Yearly probability of failure"), annual, inputs.failure_limit),
        "life_loss_limit": Criterion(tr("Expected deaths that justify action"), lives, inputs.life_loss_limit),
        "urgent_limit": Criterion(tr("Expected deaths that justify urgent action"), lives, inputs.urgent_limit),
        "individual_limit": Criterion(tr("Individual risk"), individual, inputs.individual_limit),
    }
    exceeded = tuple(name for name, item in criteria.items() if item.value and exceeds(item.value, item.limit))
    saving = _cost_per_life(inputs, run, lives, cost)

    table = _path_columns(model, paths, chances, failed, amounts)
    curve: dict[str, Any] = {
        "lives": tolls,
        "annual_exceedance": frequencies,
        "tolerable_limit": tolerable(tolls),
        "zone": steps,
    }
    write_csv(run.folder / "paths.csv", table)
    write_csv(run.folder / "fn_curve.csv", curve)
    write_workbook(run.folder / "results.xlsx", {"paths": table, "fn_curve": curve})
    drawing = path_drawing(model.tree, paths, table)
    write_text(run.folder / "tree.svg", drawing.svg())
    facts = {
        tr("Yearly probability of failure"): show(annual, ".3g"),
        tr("Probability of failure in {years} years", years=inputs.years): show(period, ".3g"),
        tr("Expected deaths a year"): show(lives, ".3g"),
        tr("Expected losses a year"): show(cost, ",.0f" if cost and cost >= 100 else ".3g"),
        tr("Zone of the F-N chart"): show(zone and tr(ZONES[zone])),
    }
    if saving is not None:
        facts[tr("Cost per life saved")] = show(saving, ",.0f")
    blocks = [
        criteria_block(criteria, exceeded),
        *life_blocks(
            table, curve, acceptable, tolerable, inputs.failure_limit, (inputs.life_loss_limit, inputs.urgent_limit)
        ),
        *path_blocks(table, drawing),
    ]
    run.assume("initiators_exclusive", "Initiating events are taken as exclusive, so their risks add.")
    run.assume(
        "limits_not_legal",
        "The limits are those given to this run, not a legal rule. The default tolerable F-N line is an assumption.",
    )
    write_report(run, tr("Event tree and tolerability"), facts, blocks)
    return EventTreeResult(len(paths), annual, period, lives, cost, individual, zone, exceeded, saving)


def _limits(inputs: EventtreeInputs) -> tuple[Limit, Limit]:
    for lower, upper in (("acceptable_limit", "tolerable_limit"), ("life_loss_limit", "urgent_limit")):
        if getattr(inputs, lower) > getattr(inputs, upper):
            raise InputError("The limit [{lower}] is above [{upper}]. Change one.", lower=lower, upper=upper)
    slope = inputs.limit_slope
    return Limit(inputs.acceptable_limit, slope), Limit(inputs.tolerable_limit, slope, inputs.limit_floor)


def _failures(model: EventTable, paths: list[Path], run: Run) -> Array:
    """A path fails as its last marked branch says, or else if it does harm. A blank is never taken as safe."""
    failed, inferred, silent = [], [], []
    for path in paths:
        end = path.branches[-1]
        marks = [model.failure[name] for name in path.branches if name in model.failure]
        given = [values[end] for values in model.consequences.values() if not math.isnan(values[end])]
        failed.append(marks[-1] if marks else any(given))
        inferred += [end] if not marks and any(given) else []
        silent += [] if marks or given else [end]
    if len(silent) == len(paths):
        run.warn(
            "no_failure_branch",
            "No branch is marked as a failure or has a consequence, so only the paths are worked out.",
        )
    elif silent:
        cause = tr("the path that ends here has no outcome. Write yes or no, or give its consequences.")
        raise model.table.mistake(model.rows[silent[0]], "failure", cause)
    if inferred:
        run.assume(
            "failures_inferred",
            "These paths do harm and are not marked, so they count as failures: {names}.",
            names=some_of(inferred),
        )
    return np.array(failed)


def _consequences(model: EventTable, paths: list[Path], failed: Array, kind: str) -> Array:
    """All NaN if no path has one. Otherwise a failure must have it, and any other path has 0."""
    values = np.array([model.consequences[kind][path.branches[-1]] for path in paths])
    missing = np.flatnonzero(failed & np.isnan(values))
    if np.isnan(values).all() or (len(missing) == failed.sum() > 0 and not np.nansum(values)):
        return np.full(len(paths), np.nan)
    if len(missing):
        cause = tr("this path ends in failure, and a blank is not taken as zero. Fill it in.")
        raise model.table.mistake(model.rows[paths[missing[0]].branches[-1]], kind, cause)
    return np.nan_to_num(values)


def _path_columns(
    model: EventTable, paths: list[Path], chances: Array, failed: Array, amounts: dict[str, Array]
) -> dict[str, Any]:
    labels = {name: branch.label or name for name, branch in model.tree.branches.items()}
    return {
        "id": [path.branches[-1] for path in paths],
        "initiating_event": [path.branches[0] for path in paths],
        "path": [" > ".join(labels[name] for name in path.branches) for path in paths],
        "annual_probability": chances,
        "failure": failed if model.failure or failed.any() else np.full(len(paths), None),
        **amounts,
        "expected_lives_per_year": chances * amounts["lives"],
        "expected_cost_per_year": chances * amounts["cost"],
    }


def _cost_per_life(inputs: EventtreeInputs, run: Run, lives: float | None, cost: float | None) -> float | None:
    if inputs.baseline is None and inputs.measure_cost is None:
        return None
    if inputs.baseline is None or inputs.measure_cost is None:
        raise InputError("The cost per life saved needs both [baseline] and [measure_cost]. Give the other too.")
    before = read_summary(inputs.baseline)
    if before is None or before["tool"] != "eventtree":
        raise InputError(no_results(inputs.baseline, ("eventtree",)))
    if inputs.out and inputs.baseline.resolve() == inputs.out.resolve():
        cause = tr("This run would overwrite its own input {file}. Choose another output folder.", file=inputs.baseline)
        raise InputError(cause)
    run.sources.add(inputs.baseline / SUMMARY)
    lives_before, cost_before = before.get("expected_lives_per_year"), before.get("expected_cost_per_year")
    if lives is None or lives_before is None:
        raise InputError("The cost per life saved needs the lives of both trees. Fill them in.")
    if cost is None or cost_before is None:
        run.warn(
            "losses_missing", "A tree has no losses, so the cost per life saved ignores those that the measure avoids."
        )
        cost = cost_before = 0.0
    saved = lives_before - lives if exceeds(lives_before, lives) else 0.0
    if not saved:
        run.warn("no_lives_saved", "The measure does not lower the expected deaths, so it has no cost per life saved.")
    return _known(cost_per_life_saved(inputs.measure_cost, cost_before - cost, saved))


def _known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)
