"""The floods of a plan: which to study, and the one study that the plan is drawn for."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from ....catalog.dambreak import DAMBREAK
from ....catalog.regulators import REGULATORS
from ....io.disk import patiently
from ....io.notices import stored_notices
from ....messages import N_, InputError, Phrase, phrase, tr
from ....messages.labels import SCENARIOS
from ...dambreak.dambreak import dambreak
from ...inputs import DambreakInputs, PaeInputs
from ...run import Result, Run
from .envelope import record_derived_inputs, write_envelope
from .stages import SCENARIOS_FOLDER, Stages, Summary

ZAS_OPTIONS = ("zas_minutes", "zas_distance", "zas_rule")
_LABELS = {**SCENARIOS, "given": N_("The given outflow")}
# The types studied when none is given. A rockfill dam's breach is an earth dam's.
_ASSUMED_TYPE_LABELS = {
    "earth": N_("{scenario}, if an embankment"),
    "gravity": N_("{scenario}, if a gravity dam"),
    "arch": N_("{scenario}, if an arch dam"),
}
_ENVELOPE_SHARE = 0.1  # of the progress of all the studies


@dataclass(frozen=True)
class PlannedScenario:
    scenario: str  # a scenario of dambreak, or given
    changes: dict[str, Any]  # to the plan's values, for its study
    assumed_type: str | None = None  # one of several dam types that are studied

    @property
    def name(self) -> str:
        return self.scenario if self.assumed_type in (None, "earth") else f"{self.scenario}_{self.assumed_type}"

    @property
    def label(self) -> Phrase:
        label = phrase(_LABELS[self.scenario])
        return phrase(_ASSUMED_TYPE_LABELS[self.assumed_type], scenario=label) if self.assumed_type else label


@dataclass(frozen=True)
class Studied:
    planned: PlannedScenario
    folder: str
    summary: Summary

    @property
    def is_failure(self) -> bool:
        return self.planned.scenario != "design_flood"


def choose_scenarios(inputs: PaeInputs, run: Run) -> list[PlannedScenario]:
    """Return the scenarios to study: each failure for each dam type, if the type is unknown and matters."""
    scenarios = _choose_hydrology(inputs, run)
    is_outflow_fixed = inputs.hydrograph or inputs.peak or inputs.preset != "none"
    is_breach_fixed = inputs.breach_method != "auto" or (inputs.breach_width and inputs.breach_time is not None)
    if inputs.dam_type or is_outflow_fixed or is_breach_fixed:
        return scenarios
    return [
        PlannedScenario(planned.scenario, planned.changes, dam_type)
        for planned in scenarios
        for dam_type in ([None] if planned.scenario == "design_flood" else _ASSUMED_TYPE_LABELS)
    ]


def get_zas_options(inputs: PaeInputs) -> dict[str, Any]:
    """Return the values of ``ZAS_OPTIONS``: the user's, or else the regulator's."""
    preset = zip(ZAS_OPTIONS, REGULATORS[inputs.regulator].zas.value)
    return {name: value if getattr(inputs, name) is None else getattr(inputs, name) for name, value in preset}


def study_scenarios(stages: Stages, scenarios: list[PlannedScenario], end: float) -> tuple[Summary, list[Studied]]:
    """Study ``scenarios``, up to the progress fraction ``end``, and fill the folder ``study``.

    That folder holds the only failure, or else the envelope of all. Return its summary, and the scenarios, of which
    the failure with most people at risk is first.
    """
    run, zas = stages.run, get_zas_options(stages.inputs)
    run.choose(**zas)
    shared, share, studied = stages.values(DAMBREAK) | zas, end * (1 - _ENVELOPE_SHARE) / len(scenarios), []
    for index, planned in enumerate(scenarios):
        values, folder = shared | planned.changes, f"{SCENARIOS_FOLDER}/{planned.name}"
        is_concrete = planned.assumed_type not in (None, "earth")
        summary = stages.carry_out(
            DAMBREAK,
            values | ({"dam_type": planned.assumed_type} if is_concrete else {}),
            folder,
            (index * share, (index + 1) * share),
            str(planned.label),
            elsewhere="study",
            variant=("assumed type", _study_assumed_type) if is_concrete else None,
        )
        studied.append(Studied(planned, folder, summary))
    studied.sort(key=_measure_harm, reverse=True)
    worst, failures = studied[0], [item for item in studied if item.is_failure]
    if len(failures) > 1:
        studies = {item.planned.name: (item.planned.label, run.folder / item.folder) for item in failures}
        variant = f"envelope of {', '.join(studies)}", partial(write_envelope, studies)
        span = (end * (1 - _ENVELOPE_SHARE), end)
        study = stages.carry_out(
            DAMBREAK, shared | worst.planned.changes, "study", span, tr("Envelope"), variant=variant
        )
    else:
        patiently((run.folder / worst.folder).rename, run.folder / "study")
        stages.reused[:] = ["study" if folder == worst.folder else folder for folder in stages.reused]
        if len(studied) == 1:
            (run.folder / SCENARIOS_FOLDER).rmdir()
        study = stages.record("study")
        studied[0] = Studied(worst.planned, "study", study)
    _take_notices(run, study, studied)
    record_derived_inputs(study, run, omitted=["dam_type"] if worst.planned.assumed_type else [])
    return study, studied


def _study_assumed_type(inputs: DambreakInputs, run: Run) -> Result:
    run.record_assumed_inputs(dam_type=inputs.dam_type)
    return dambreak(inputs, run)


def _take_notices(run: Run, study: Summary, studied: list[Studied]) -> None:
    """Add the notices of the plan's study, and the critical ones of a scenario without failure."""
    run.extend(stored_notices(study))
    known = {notice.code for notice in run}
    for item in (item for item in studied if not item.is_failure):
        notices = (notice for notice in stored_notices(item.summary) if notice.level == "critical")
        run.extend(notice.quoted(item.planned.label) for notice in notices if notice.code not in known)


def _choose_hydrology(inputs: PaeInputs, run: Run) -> list[PlannedScenario]:
    regulator, flood = REGULATORS[inputs.regulator], inputs.inflow or inputs.design_flow
    if inputs.inflow and inputs.design_flow:
        raise InputError("Give the design flood as a hydrograph [inflow] or as a peak [design_flow], not both.")
    if inputs.hydrograph or inputs.peak:
        if inputs.scenarios != "auto" or inputs.design_flow:
            raise InputError("A given outflow is the only scenario. Leave [scenarios] and [design_flow] empty.")
        return [PlannedScenario("given", {})]
    names = inputs.scenarios.split(",")
    if inputs.scenarios == "auto":
        names = list(dict.fromkeys([*regulator.scenarios.value, *["overtopping"] * bool(flood)]))
    if "design_flood" in names and not flood:
        raise InputError("That scenario needs the design flood. Give its hydrograph [inflow] or peak [design_flow].")
    if "overtopping" in names and not flood:
        run.warn(
            "design_flood_missing",
            "No design flood was given, so the overtopping scenario is a breach from the crest with no flood, and "
            "may not be the worst case. Give its hydrograph [inflow] or its peak [design_flow].",
        )
    if flood and names == ["sunny_day"]:
        run.warn("design_flood_unused", "The design flood was not used, as the only scenario is a sunny-day failure.")
    if "sunny_day" in names and regulator.brazilian and inputs.base_flow is None:
        run.warn(
            "mean_flow_missing",
            "The sunny-day failure falls on a dry river, whereas CNRH 241/2024 asks for the long-term mean flow. "
            "Give that flow [base_flow].",
        )
    wet = {"base_flow": inputs.design_flow or inputs.base_flow}
    return [
        PlannedScenario(name, {"scenario": name, **({"inflow": None} if name == "sunny_day" else wet)})
        for name in names
    ]


def _measure_harm(studied: Studied) -> tuple[bool, int, float]:
    summary = studied.summary
    return studied.is_failure, round(summary["population_at_risk"] or 0), summary["flooded_km2"]
