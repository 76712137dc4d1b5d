"""The chapters that come from the owner: the dam, its emergencies, who does what, and with what means."""

from typing import Any

from ...catalog.regulators import VERIFICATIONS, Rule
from ...catalog.valley import describe_study_dam_type
from ...messages import tr
from ..page import show
from ..parts import Heading, Part, Table, Text, blank
from .flowchart import flowchart
from .material import Material
from .owner import DETAILS, ROLES

_MOST_MODES = 40


def dam_chapter(plan: Material) -> list[Part]:
    given, known = plan.study["inputs"], {tr(label) for label in DETAILS.values()}
    latitude, longitude = (show(degrees, ".5f") for degrees in given["dam"][::-1])
    works = [
        (tr("Dam type"), describe_study_dam_type(plan.study) or blank()),
        (tr("Height, from the toe to the water (m)"), show(given["height"], ",.10g")),
        (tr("Reservoir volume (hm³)"), show(given["volume"], ",.10g")),
        *([(tr("Crest length (m)"), show(given["crest_length"], ",.10g"))] if given["crest_length"] else []),
        *plan.details("crest levels spillway outlets access cascade"),
        *(
            (row["item"] or blank(), row["value"] or blank())
            for row in plan.owner.sheets["dam"]
            if row["item"] not in known
        ),
    ]
    identity = [
        (tr("Dam name"), plan.name or blank()),
        (tr("Dam: latitude and longitude"), f"{latitude}; {longitude}"),
        *plan.details("code river municipality purpose year class owner tax_id address"),
    ]
    return [
        Heading(tr("The dam")),
        Heading(tr("Purpose of the plan"), 2),
        Text(
            tr(
                "This plan tells how an emergency at the dam is recognised and classified, who is notified, and what "
                "each party does. It maps the flood that a failure would cause, and sets out how the people "
                "downstream are warned and reach safety. It is also the basis of the municipalities' contingency plans."
            )
        ),
        Heading(tr("Identification"), 2, key="identity"),
        Table(tr("The dam and its owner"), (), identity),
        Heading(tr("The works"), 2, key="works"),
        Table(tr("Main features of the dam"), (), works),
        Heading(tr("Rules applied"), 2),
        _rules_table(plan),
    ]


def _rules_table(plan: Material) -> Table:
    regulator, given = plan.regulator, plan.study["inputs"]
    zas = tr(
        "The {choice} of {distance:g} km and the distance that the wave runs in {minutes:g} min",
        choice=tr("greater") if given["zas_rule"] == "greater" else tr("lesser"),
        distance=given["zas_distance"],
        minutes=given["zas_minutes"],
    )
    rules: dict[str, tuple[str, str, Rule[Any]]] = {
        "zas": ("ZAS", zas, regulator.zas),
        "scenarios": (tr("Scenarios"), "; ".join(run.label for run in plan.scenarios), regulator.scenarios),
        "levels": (
            tr("Response levels"),
            "; ".join(tr(level.name) for level in regulator.levels.value),
            regulator.levels,
        ),
    }
    rows = [
        (subject, text, tr("Chosen by the plan's author."), "–")
        if name in plan.chosen
        else (subject, text, tr(rule.basis), tr(VERIFICATIONS[rule.verification]))
        for name, (subject, text, rule) in rules.items()
    ]
    return Table(
        tr("Rules applied: {regulator}", regulator=tr(regulator.label)),
        [tr("Subject"), tr("Rule"), tr("Basis"), tr("How well it is known")],
        rows,
        note=tr("Check each rule against the text in force before the plan is signed."),
    )


def emergencies_chapter(plan: Material) -> list[Part]:
    levels = [(plan.level(str(number)), tr(level.meaning)) for number, level in enumerate(plan.regulator.levels.value)]
    return [
        Heading(tr("Emergencies and response levels")),
        Heading(tr("Response levels"), 2, key="levels"),
        Text(
            tr(
                "The coordinator classifies each anomaly as soon as it is reported, and again whenever it changes. In "
                "doubt between two levels, the higher is taken. A level need not be reached by way of the lower ones."
            )
        ),
        Table(tr("Response levels"), [tr("Response level"), tr("Situation")], levels),
        Heading(tr("Situations and responses"), 2, key="emergencies"),
        plan.sheet_table("emergencies", tr("Emergencies, their levels and what to do")),
        *_failure_modes(plan),
        Heading(tr("Monitoring"), 2, key="monitoring"),
        plan.sheet_table("monitoring", tr("Instruments and inspections, and the thresholds that set off the plan")),
    ]


def _failure_modes(plan: Material) -> list[Part]:
    """A mode leaves this table once the workbook has a situation that names it."""
    if not plan.failure_modes:
        return []
    situations = [row["situation"].casefold() for row in plan.owner.sheets["emergencies"]]
    left = [
        mode
        for mode in plan.failure_modes
        if not any(mode["mode_id"].casefold() in text.split() for text in situations)
    ]
    rows = [
        (
            " ".join([mode["mode_id"], ": ".join(filter(None, [mode["component"], mode["mode"]]))]),
            mode["criticality"],
            mode["detection"] or blank(),
            blank(),
            mode["control"] or blank(),
        )
        for mode in left[:_MOST_MODES]
    ]
    headers = [
        tr("Failure mode"),
        tr("Criticality"),
        tr("How it is recognised"),
        tr("Response level"),
        tr("What to do"),
    ]
    note = tr("The most critical come first. To give one its level, add a situation with its code to the workbook.")
    if len(left) > _MOST_MODES:
        note += " " + tr("The first {shown} of {count:,}.", shown=_MOST_MODES, count=len(left))
    caption = tr("Further emergencies, from the analysis of failure modes (FMECA)")
    return [Table(caption, headers, rows, (False, True, False, False, False), note)] if rows else []


def notification_chapter(plan: Material) -> list[Part]:
    steps = (
        tr("Notify by telephone, and use the other means of contact if there is no answer."),
        tr("Say who you are, the dam's name, the level, what is happening and what must be done. Have it repeated."),
        tr("Confirm in writing with the forms of Annex A, and note the time of each call."),
        tr("Tell the same people when the level changes, and when the emergency ends."),
    )
    return [
        Heading(tr("Notification")),
        Heading(tr("Flowchart and procedure"), 2, key="flowchart"),
        *(Text(step, "bullet") for step in steps),
        flowchart(plan),
        Heading(tr("Contacts"), 2, key="contacts"),
        plan.sheet_table("contacts", tr("Contacts, and the level from which each is notified")),
    ]


def duties_chapter(plan: Material) -> list[Part]:
    return [Heading(tr("Duties"), new_page=False, key="duties"), plan.sheet_table("duties", tr("Duties of each party"))]


def means_chapters(plan: Material) -> list[Part]:
    return [
        Heading(tr("Resources and training")),
        Heading(tr("Resources"), 2, key="resources"),
        plan.sheet_table("resources", tr("Staff, equipment and materials for an emergency")),
        Heading(tr("Measures with the public authorities"), 2, key="measures"),
        plan.sheet_table("measures", tr("Measures agreed with the public authorities")),
        Heading(tr("Training and drills"), 2, key="training"),
        Text(tr("Each activity is recorded on the form of Annex A, and what it teaches goes into the next revision.")),
        plan.sheet_table("training", tr("Programme of training")),
    ]


def control_chapter(plan: Material) -> list[Part]:
    def named(role: str) -> tuple[str, str]:
        return tr(ROLES[role]), plan.owner.contacts(role)[0]["name"] or blank()

    (title, engineer), (_, registration) = plan.details("engineer registration")
    signers = [named("owner"), named("coordinator"), (title, engineer), named("municipal")]
    return [
        Heading(tr("Revisions and signatures")),
        Heading(tr("Revisions"), 2),
        Text(
            tr(
                "The contacts are checked every year. The plan is revised after each drill or emergency, and whenever "
                "the dam or the occupation of the valley changes."
            )
        ),
        plan.sheet_table("revisions", tr("Record of revisions")),
        Heading(tr("Copies"), 2),
        plan.sheet_table("copies", tr("Holders of copies")),
        Heading(tr("Signatures"), 2),
        Table(
            "",
            [tr("Role"), tr("Name"), tr("Date"), tr("Signature")],
            [(*row, "", "") for row in signers],
            for_a_pen=True,
        ),
        Text([tr("Professional registration of the engineer in charge:") + " ", registration]),
    ]
