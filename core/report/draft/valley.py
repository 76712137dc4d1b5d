"""The chapters that are computed: the flood, who is in it, and how they are warned and get out."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...catalog.dambreak import METHOD
from ...messages import N_, tr
from .. import plan_styles, sirens
from ..escape import ISLAND_COLUMNS
from ..page import show
from ..parts import Heading, Part, Table, Text, blank, table_of
from ..plan import MEASURES
from ..readable import report_columns
from . import figures
from .material import Columns, Material, some_rows
from .owner import SHEETS

_MOST_ROWS = 300
_SHORT_LIST = 40
_SCENARIO_FIGURES = {
    "peak_m3s": (N_("Peak outflow (m³/s)"), ",.0f"),
    "length_km": (N_("Valley length (km)"), ",.1f"),
    "flooded_km2": (N_("Flooded area (km²)"), ",.2f"),
    "zas_km": (N_("Length of the ZAS (km)"), ",.1f"),
    "population_at_risk": (N_("Population at risk"), ",.0f"),
    "population_zas": (N_("Population in the ZAS"), ",.0f"),
    "buildings_flooded": (N_("Buildings flooded"), ",.0f"),
    "facilities_flooded": (N_("Critical facilities flooded"), ",.0f"),
    "roads_flooded_km": (N_("Roads flooded (km)"), ",.1f"),
}
_COMPARED_FIGURES = ("peak_m3s", "flooded_km2", "zas_km", "population_at_risk", "population_zas", "buildings_flooded")
_MUD_FIGURES = {
    "released_hm3": (N_("Volume released (hm³)"), ",.2f"),
    "density_kgm3": (N_("Density of the tailings (kg/m³)"), ",.0f"),
    "deposit_km2": (N_("Area of the deposit (km²)"), ",.2f"),
    "deposit_hm3": (N_("Volume of the deposit (hm³)"), ",.2f"),
}
_ROUTE_FIGURES = {
    "people_routed": (N_("People with a route"), ",.0f"),
    "people_trapped": (N_("People who cannot get out in time"), ",.0f"),
    "people_to_islands": (N_("People who take refuge on an island"), ",.0f"),
    "people_too_far": (N_("People who need transport"), ",.0f"),
}
_POINT_KINDS = {"given": N_("Existing"), "proposed": N_("Proposed"), "rejected": N_("Not usable")}
_SECTION_COLUMNS = "section distance_m arrival_s peak_time_s level_m depth_m max_velocity_ms hazard peak_m3s duration_s"


def study_figures(summary: Any) -> list[tuple[str, str]]:
    return _figures(summary, _SCENARIO_FIGURES)


def _figures(summary: Any, wanted: dict[str, tuple[str, str]]) -> list[tuple[str, str]]:
    return [
        (tr(label), show(summary[key], spec)) for key, (label, spec) in wanted.items() if summary.get(key) is not None
    ]


def list_table(caption: str, columns: Columns, names: str, file: str, note: str = "", most: int = _MOST_ROWS) -> Table:
    """The top of a list that is whole in a file."""
    if (count := len(next(iter(columns.values())))) > most:
        note += " " + tr("The first {shown} of {count:,}. All are in {file}.", shown=most, count=count, file=file)
    return table_of(caption, report_columns(some_rows(columns, slice(most)), names), note.strip())


def compare_scenarios(summaries: Mapping[str, Any]) -> tuple[list[str], list[tuple[str, ...]]]:
    """Return the headers and the rows of a table of the main figures, with a row for each label of ``summaries``."""
    keys = [key for key in _COMPARED_FIGURES if any(summary.get(key) is not None for summary in summaries.values())]
    rows = [
        (label, *(show(summary.get(key), _SCENARIO_FIGURES[key][1]) for key in keys))
        for label, summary in summaries.items()
    ]
    return [tr("Scenario"), *(tr(_SCENARIO_FIGURES[key][0]) for key in keys)], rows


def flood_chapter(plan: Material) -> list[Part]:
    summaries = {run.label: run.summary for run in plan.scenarios}
    choice = tr("The plan is drawn for one failure: {scenario}.", scenario=_in_a_sentence(plan.scenario_label))
    if plan.study.get("failures"):
        summaries[tr("Envelope")] = plan.study
        choice = tr(
            "The plan is drawn for the envelope of all the failures below. At each place it takes the earliest "
            "arrival, and the greatest depth and velocity, that any of them gives."
        )
    headers, rows = compare_scenarios(summaries)
    method = tr(
        "The flood was routed down {length:,.1f} km of valley and mapped on cells of {cell:g} m. Method: {method}. "
        "Times count from the start of the failure. Annex {annex} gives the data and the assumptions.",
        length=plan.study["length_km"],
        cell=plan.flood.grid.cell,
        method=tr(METHOD.choices[plan.study["inputs"]["method"]]),
        annex="C",
    )
    return [
        Heading(tr("The flood study")),
        Heading(tr("Scenarios"), 2, key="scenarios"),
        Text(choice),
        Table(tr("Results of each scenario"), headers, rows, [False, *[True] * len(headers[1:])]),
        *figures.hydrographs(plan),
        Heading(tr("Method"), 2, key="method"),
        Text(method),
        *(Text(text) for text in plan.notices["scenario"]),
        Text(
            tr(
                "The maps show modelled floods. The peak of a breach is uncertain by a factor of about two, and a "
                "real flood may come sooner and reach farther. Ground that is not mapped is not known to be safe."
            )
        ),
        *_tailings(plan),
        *_cascade(plan),
        Heading(tr("Inundation maps"), 2, key="maps"),
        Text(_sheets_text(plan)),
        figures.depth_map(plan),
        *figures.motion_maps(plan),
        Heading(tr("The flood down the valley"), 2),
        table_of(
            tr("Results by section"),
            report_columns(plan.sections, _SECTION_COLUMNS),
            tr("Levels are in the DEM's datum. Velocity and hazard are the worst on each section."),
        ),
    ]


def _tailings(plan: Material) -> list[Part]:
    if not plan.study.get("tailings"):
        return []
    facts = _figures({**plan.study, **plan.study["tailings"]}, _MUD_FIGURES)
    return [
        Heading(tr("The flow of tailings"), 2),
        *(Text(text) for text in plan.notices["tailings"]),
        Table(tr("The release and its deposit"), (), facts, (False, True)),
    ]


def _cascade(plan: Material) -> list[Part]:
    if not plan.notices["cascade"]:
        return []
    return [Heading(tr("Dams downstream"), 2), *(Text(text, "bullet") for text in plan.notices["cascade"])]


def _in_a_sentence(label: str) -> str:
    return label[:1].lower() + label[1:]


def _sheets_text(plan: Material) -> str:
    if plan.sheets is None:
        return tr("These figures give an overview. Sheets at a larger scale were not printed, and must be added.")
    return tr(
        "These figures give an overview. The sheets in the folder maps are part of this plan: a general map, an atlas "
        "at 1:{scale:,} (sheets: {count}), and evacuation sheets ({routes}).",
        scale=plan.sheets["atlas_scale"],
        count=plan.sheets["sheets"],
        routes=len(plan.sheets["evacuation_scales"]),
    )


def people_chapter(plan: Material) -> list[Part]:
    parts: list[Part] = [
        Heading(tr("People and places at risk")),
        Heading(tr("The self-rescue zone (ZAS)"), 2, key="zones"),
        Text(
            tr(
                "In the ZAS there is no time for the authorities to act: the owner warns the people, who leave by "
                "themselves. The rest of the flood is the secondary zone (ZSS), where civil defence leads."
            )
            + " "
            + plan.study["zas_rule_text"]
        ),
        figures.zas_map(plan),
        Heading(tr("People and property"), 2, key="people"),
    ]
    if plan.study["population_at_risk"] is None:
        parts.append(
            Text([blank(tr("No population was given, so nobody is counted. Give one, and run the plan again."))])
        )
    groupings = (
        ("zone", tr("Zone"), tr("Exposure by zone")),
        ("arrival", tr("Arrival time"), tr("Exposure by arrival time of the wave")),
        ("hazard", tr("Hazard class"), tr("Exposure by hazard class")),
        ("district", tr("District"), tr("Exposure by municipality or district")),
    )
    parts += [_sums(plan, *grouping) for grouping in groupings if grouping[0] in plan.exposure]
    return [*parts, *_vulnerable_points(plan), *_register(plan)]


def _sums(plan: Material, by: str, header: str, caption: str) -> Table:
    table, total = plan.exposure[by], plan.exposure["total"]
    columns = {header: ([*(plan_styles.hazard_labels() if by == "hazard" else table["group"]), tr("Total")], "")}
    for name, (label, spec) in MEASURES.items():
        if not np.isnan(total[name]).all():
            columns[tr(label)] = ([*table[name], *total[name]], spec)
    return table_of(caption, columns, total=True)


def _vulnerable_points(plan: Material) -> list[Part]:
    heading = Heading(tr("Vulnerable points"), 2, key="points_at_risk")
    if "facilities" not in plan.layers:
        if plan.study["facilities_flooded"] is None:
            return [heading, Text([blank(tr("No schools, hospitals or other critical facilities were given."))])]
        return [heading, Text(tr("None of the critical facilities that were given is in the flood."))]
    names = "id type zone arrival_s depth_m hazard lat lon"
    table = list_table(
        tr("Critical facilities in the flood"),
        plan.layers["facilities"][1],
        names,
        "study/exposure.xlsx",
        tr("The first to be hit come first. Coordinates are in WGS 84."),
    )
    rows = [(str(number), *row) for number, row in enumerate(table.rows, start=1)]
    return [heading, Table(table.caption, [tr("No."), *table.headers], rows, [True, *table.numeric], table.note)]


def _register(plan: Material) -> list[Part]:
    """Only sums, because a plan is handed on and the register holds personal data."""
    counts, homes = ("people", "assisted", "vulnerable"), defaultdict(list)
    for row in plan.owner.sheets["residents"]:
        homes[row["locality"] or tr("Unnamed")].append(row)
    groups = [*homes.items(), (tr("Total"), plan.owner.sheets["residents"])]

    def total(rows: Any, name: str) -> str:
        """A home with no count of people leaves the sum open. Other empty cells are none, once any is filled."""
        filled = all(row[name] for row in rows) if name == "people" else any(row[name] for row in groups[-1][1])
        return show(sum(int(row[name] or 0) for row in rows), ",") if filled else blank()

    rows = [(name, show(len(rows), ","), *(total(rows, count) for count in counts)) for name, rows in groups if rows]
    headers = [tr("Locality"), tr("Homes"), *(tr(SHEETS["residents"].columns[count]) for count in counts)]
    return [
        Heading(tr("Register of the ZAS"), 2, key="register"),
        Text(
            tr(
                "The counts above are estimates. The register is made in the field, home by home, and tells who needs "
                "help to leave. Its names and addresses are kept in the workbook, and are not printed."
            )
        ),
        Table(
            tr("Sums of the field register"), headers, rows or [[blank()] * 5], [False, *[True] * 4], total=bool(rows)
        ),
    ]


def escape_chapter(plan: Material) -> list[Part]:
    given = plan.routes["inputs"]
    parts: list[Part] = [
        Heading(tr("Evacuation and warning")),
        Heading(tr("Escape routes"), 2, key="routes"),
        Text(
            tr(
                "When the sirens sound, everyone in the ZAS leaves at once, on foot, by the marked route to a meeting "
                "point, and waits there for civil defence. Nobody crosses the river. The routes were computed for "
                "people who set out {reaction:g} min after the alarm and walk at {speed:g} m/s. Each must be walked "
                "in the field before it is marked.",
                reaction=given["reaction_time"],
                speed=given["walking_speed"],
            )
        ),
        Text(
            _alarm_text(given["warning_time"])
            + " "
            + tr("A route is in time if it stays {minutes:g} min ahead of the wave.", minutes=given["minimum_margin"])
        ),
        figures.route_map(plan) if "routes" in plan.layers else Text([blank(tr("No route was found."))]),
        Heading(tr("Meeting points and signs"), 2, key="points"),
    ]
    if "meeting_points" in plan.layers:
        points = dict(plan.layers["meeting_points"][1])
        points["type"] = np.array([tr(_POINT_KINDS[source]) for source in points["source"]], object)
        names = "id type people advance_people longest_walk_s least_margin_s island east_m north_m lat lon"
        note = tr("East and north are in {crs}; latitude and longitude in WGS 84.", crs=plan.sheet_crs_name)
        parts.append(list_table(tr("Meeting points"), points, names, "evacuation/evacuation.xlsx", note))
    else:
        parts.append(Text([blank(tr("No meeting point was found."))]))
    if "islands" in plan.layers:
        note = tr("People wait there until they are rescued. Times count from the start of the failure.")
        caption, islands = tr("Islands that need rescue"), plan.layers["islands"][1]
        parts.append(list_table(caption, islands, ISLAND_COLUMNS, "evacuation/evacuation.xlsx", note))
    return [*parts, Table("", (), plan.details("signs")), *_stranded(plan), *_sirens(plan)]


def _alarm_text(minutes: float) -> str:
    if minutes > 0:
        return tr("The times hold only if the alarm sounds {minutes:g} min before the failure starts.", minutes=minutes)
    if minutes < 0:
        return tr("The alarm is taken to sound {minutes:g} min after the failure starts.", minutes=-minutes)
    return tr("The times hold only if the alarm sounds as the failure starts. Any delay comes off the time to spare.")


def _stranded(plan: Material) -> list[Part]:
    parts: list[Part] = [Heading(tr("Who cannot walk out"), 2)]
    if facts := _figures(plan.routes, _ROUTE_FIGURES):
        parts.append(Table(tr("Outcome of an evacuation on foot"), (), facts, (False, True)))
    origins = plan.layers["origins"][1] if "origins" in plan.layers else {"status": np.empty(0, object)}
    if not (stuck := origins["status"] != "in_time").any():
        return [*parts, Text(tr("Under these assumptions, every place that was checked can be left on foot in time."))]
    parts.append(
        Text(
            tr(
                "Some places cannot be left on foot in time. They must be evacuated before the dam fails, from "
                "{level}, by the routes for evacuation in advance, or be given transport.",
                level=_in_a_sentence(plan.level("2")),
            ),
            "alert",
        )
    )
    listed = stuck & ((origins["kind"] != "people") | (origins["people"] >= 0.5))
    if listed.any():
        names, caption = (
            "kind id zone status people arrival_s advance_point alarm_by_s lat lon",
            tr("Places that cannot be left on foot in time"),
        )
        parts.append(
            list_table(caption, some_rows(origins, listed), names, "evacuation/evacuation.gpkg", most=_SHORT_LIST)
        )
    return parts


def _sirens(plan: Material) -> list[Part]:
    summary = plan.sirens
    parts: list[Part] = [Heading(tr("Sirens"), 2, key="sirens"), *(Text(text) for text in plan.notices["sound"])]
    if not summary["existing_count"]:
        parts.append(Text([blank(tr("No installed siren was given. Give their positions once they stand."))]))
    if "sirens" in plan.layers:
        caption = (
            tr("Reach of the existing sirens") if summary["existing_count"] else tr("Reach of the proposed sirens")
        )
        names = "id origin level_db height_m flooded road_m people lat lon"
        parts += [
            Table(caption, (), list(sirens.siren_facts(summary).items()), (False, True)),
            figures.sound_map(plan),
            list_table(
                tr("Sirens"),
                plan.layers["sirens"][1],
                names,
                "sirens/sirens.xlsx",
                tr("Each person counts for the siren that they hear best."),
            ),
        ]
    if summary["existing_count"] and "unreached_places" in plan.layers:
        caption, names = tr("Places that hear no existing siren"), "kind id people sound_db arrival_s lat lon"
        parts.append(
            list_table(caption, plan.layers["unreached_places"][1], names, "sirens/sirens.xlsx", most=_SHORT_LIST)
        )
    return [*parts, Table(tr("Operation of the warning system"), (), plan.details("activation signals backup"))]
