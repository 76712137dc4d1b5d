"""The ``pae`` tool: the studies, routes, sirens and sheets of a dam, and the draft of its emergency plan."""

from dataclasses import dataclass

from ...catalog.pae import DOCUMENT, STAGES, WORKBOOK
from ...catalog.paemap import PAEMAP
from ...catalog.sirens import EVACUATION
from ...io.notices import stored_notices
from ...io.qgis import PrintingError
from ...io.word.writer import write_document
from ...messages import tr
from ...report.draft.document import compose
from ...report.draft.owner import OwnerData
from ..inputs import PaeInputs
from ..run import Result, Run
from .draft.gathering import gather
from .draft.given import TITLE_BLOCK, carry_workbook, read_given
from .draft.preflight import check_inputs
from .draft.scenarios import Studied, choose_scenarios, study_scenarios
from .draft.stages import Stages, Summary
from .sheets.frames import SheetLimitError

_FIGURES = {
    "study": ("peak_m3s", "flooded_km2", "zas_km", "population_at_risk", "population_zas"),
    "evacuation": ("people_trapped",),
    "sirens": ("sirens_count", "covered_share"),
}


@dataclass(frozen=True)
class PaeResult(Result):
    """Its figures are those of the envelope of all failures."""

    scenario: str  # the failure with most people at risk
    scenarios: dict[str, str]  # the folder of each
    peak_m3s: float
    flooded_km2: float
    zas_km: float | None
    population_at_risk: float | None
    population_zas: float | None
    people_trapped: float | None
    sirens_count: int
    covered_share: float
    checklist: dict[str, str]  # each legal item's state: incomplete, warned or drafted
    blanks: int
    printed: bool
    reused: tuple[str, ...]  # folders that an earlier run had made from the same inputs
    untouched: dict[str, str]  # the hash of a blank workbook, by which a rerun tells that nobody has filled it in


def pae(inputs: PaeInputs, run: Run) -> PaeResult:
    given, stages = read_given(inputs, run), Stages(inputs, run)
    scenarios = choose_scenarios(inputs, run)
    check_inputs(inputs, run)
    (study, studied), later = study_scenarios(stages, scenarios, 0.6), dict[str, Summary]()
    for folder, span in (("evacuation", (0.6, 0.68)), ("sirens", (0.68, 0.74))):
        tool = STAGES[folder]
        values = stages.values(tool) | {"study": run.folder / "study"}
        later[folder] = stages.carry_out(tool, values, folder, span, tr(tool.label))
        _take_notices(run, later[folder])
    if inputs.print_sheets and (sheets := _print(stages, studied, given.owner)):
        later["maps"] = sheets

    run.progress(0.9, tr("Writing the plan"))
    draft = compose(gather(inputs, run, given, studied, later))
    write_document(run.folder / DOCUMENT, given.template, draft.title, draft.footer, draft.parts)
    if draft.blanks:
        run.assume(
            "plan_has_blanks",
            "The draft has {count} blanks. Fill in {file} where it lies, and run the plan again.",
            count=draft.blanks,
            file=WORKBOOK,
        )
    summaries = {"study": study, **later}
    return PaeResult(
        scenario=studied[0].planned.name,
        scenarios={item.planned.name: item.folder for item in studied},
        **{key: summaries[folder][key] for folder, keys in _FIGURES.items() for key in keys},
        checklist={item.number: item.state for item in draft.checklist},
        blanks=draft.blanks,
        printed="maps" in later,
        reused=tuple(stages.reused),
        untouched=carry_workbook(inputs, run, given),
    )


def _take_notices(run: Run, summary: Summary) -> None:
    """Those of a later tool, but for where it quotes the study."""
    known = tuple(map(str, run))
    run.extend(notice for notice in stored_notices(summary) if not str(notice).endswith(known))


def _print(stages: Stages, studied: list[Studied], owner: OwnerData) -> Summary | None:
    """The sheets take their layers, name and CRS from the study and the routes."""
    run, earlier = stages.run, {item.name for tool in (STAGES["study"], EVACUATION) for item in tool.own_parameters}
    values = {name: value for name, value in stages.values(PAEMAP).items() if name not in earlier}
    values |= {"study": run.folder / "study", "evacuation": run.folder / "evacuation"}
    values |= {name: owner.detail(name) or None for name in TITLE_BLOCK[:-1]} | {"revision": owner.revision or None}
    values["second_study"] = None if studied[-1].is_failure else run.folder / studied[-1].folder
    try:
        summary = stages.carry_out(PAEMAP, values, "maps", (0.75, 0.9), tr(PAEMAP.label))
    except (PrintingError, SheetLimitError) as error:
        run.warn(
            "sheets_not_printed",
            "The sheets were not printed, so the only maps are the plan's figures. {cause}",
            cause=str(error),
        )
        return None
    _take_notices(run, summary)
    return summary
