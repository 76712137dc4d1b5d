"""The draft plan, from its cover to its annexes."""

from dataclasses import dataclass

from .... import __version__
from ...messages import tr
from .. import sirens
from ..page import show, today
from ..parts import Contents, Heading, Part, Table, Text, blank, count_blanks
from . import annexes, organisation, valley
from .checklist import Item, check, checklist_parts
from .material import Material


@dataclass(frozen=True)
class Draft:
    title: str
    footer: str
    parts: list[Part]
    checklist: list[Item]
    blanks: int


def compose(plan: Material) -> Draft:
    body = [
        *organisation.dam_chapter(plan),
        *organisation.emergencies_chapter(plan),
        *organisation.notification_chapter(plan),
        *organisation.duties_chapter(plan),
        *valley.flood_chapter(plan),
        *valley.people_chapter(plan),
        *valley.escape_chapter(plan),
        *organisation.means_chapters(plan),
        *organisation.control_chapter(plan),
        *annexes.forms_annex(plan),
        *annexes.coordinates_annex(plan),
        *annexes.basis_annex(plan),
        *annexes.detail_annex(plan),
    ]
    items = check(plan, body)
    parts = [
        *_cover(plan),
        *checklist_parts(plan, items),
        *_critical_warnings(plan),
        *_first_page(plan),
        Contents(tr("Contents"), "headings"),
        Contents(tr("List of tables"), "tables"),
        Contents(tr("List of figures"), "figures"),
        *body,
    ]
    revision = plan.owner.revision and tr("Revision {revision}", revision=plan.owner.revision)
    footer = " · ".join(filter(None, [tr("Draft"), revision, today()]))
    return Draft(
        " – ".join(filter(None, [plan.title, " ".join(plan.name.split())])), footer, parts, items, count_blanks(body)
    )


def _cover(plan: Material) -> list[Part]:
    rows = [
        *plan.details("owner municipality engineer"),
        (tr("Revision"), plan.owner.revision or blank()),
        (tr("Date"), today()),
    ]
    return [
        *([plan.logo] if plan.logo else []),
        Text(plan.title, "title"),
        Text([plan.name or blank(tr("Dam name"))], "subtitle"),
        Text(tr("DRAFT FOR REVIEW: NOT YET APPROVED"), "cover"),
        Table("", (), rows, note=tr("Drafted with Jusante {version}.", version=__version__), for_a_pen=True),
    ]


def _critical_warnings(plan: Material) -> list[Part]:
    if not plan.notices["critical"]:
        return []
    return [
        Heading(tr("Critical warnings"), 2, "front"),
        Text(tr("Settle these before the plan is used. Lesser warnings are in Annex C."), "alert"),
        *(Text(text, "bullet") for text in plan.notices["critical"]),
    ]


def _first_page(plan: Material) -> list[Part]:
    """What is needed in the first minutes."""
    steps = (
        tr("Sound the sirens. Do not wait to confirm the failure."),
        tr("Call the coordinator and the municipal civil defence, and then the others of chapter 3."),
        tr("Withdraw everyone from the dam and from the ZAS, by the routes of chapter 7."),
    )
    roles = ("coordinator", "deputy", "municipal", "state", "regulator")
    calls = [
        [row[name] or blank() for name in ("role", "name", "phone")]
        for role in roles
        for row in plan.owner.contacts(role)
    ]
    facts = [(tr("Scenario"), plan.scenario_label), *valley.study_figures(plan.study)]
    if plan.routes["people_trapped"] is not None:
        facts.append((tr("People who cannot get out in time"), show(plan.routes["people_trapped"], ",.0f")))
    facts += list(sirens.siren_facts(plan.sirens).items())[: 2 if plan.sirens["existing_count"] else 1]
    return [
        Heading(tr("In an emergency"), kind="front"),
        Text(tr("If failure is imminent or under way:"), "alert"),
        *(Text(step, "bullet") for step in steps),
        Table(tr("Main contacts"), [tr("Role"), tr("Name"), tr("Telephone")], calls),
        Table(tr("The flood in figures"), (), facts, (False, True)),
    ]
