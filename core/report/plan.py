"""The maps and tables of the emergency plan's reports."""

from collections.abc import Mapping
from typing import Any

from ..arrays import Array
from ..consequences._shoreline import smooth_outline
from ..consequences.fatalities import Fatalities
from ..consequences.hazard import HAZARD_NAMES, hazard_map
from ..hydraulics.mapping import FloodMap
from ..messages import N_, tr
from . import plan_styles
from .page import Block, figure_block, show, table_block
from .readable import report_columns

Table = Mapping[str, Any]
Headline = tuple[float | None, tuple[float, float] | None]  # deaths, and their range

GROUPINGS = {
    "total": N_("Total"),
    "zone": N_("By zone"),
    "hazard": N_("By hazard class"),
    "depth_velocity": N_("By depth × velocity"),
    "arrival": N_("By arrival time"),
    "district": N_("By district"),
}
MEASURES = {
    "area_km2": (N_("Area (km²)"), ",.2f"),
    "people": (N_("People"), ",.0f"),
    "people_day": (N_("People by day"), ",.0f"),
    "buildings": (N_("Buildings"), ",.0f"),
    "roads_km": (N_("Roads (km)"), ",.1f"),
    "facilities": (N_("Critical facilities"), ",.0f"),
}
LISTS = {"facilities": N_("Critical facilities"), "buildings": N_("Buildings"), "roads": N_("Flooded roads")}
READABLE_LISTS = {
    "facilities": N_("List of facilities"),
    "buildings": N_("List of buildings"),
    "roads": N_("List of roads"),
}
METHODS = {"graham": "Graham 1999", "jonkman": "Jonkman", "ciria": "CIRIA"}
_PERIODS = {"night": N_("Night (residents)"), "day": N_("Day")}
LISTED_ROWS = 200


def hazard_block(flood: FloodMap, terrain: Array | None, self_rescue: Array, text: str = "") -> Block:
    """The hazard classes, with the ZAS outlined."""
    from .maps import draw_ranks, draw_symbols, relief_around, unmapped_shapes
    from .plotting import side_legend

    figure, axes = relief_around(flood.grid, terrain, flood.wet)
    legend = draw_ranks(axes, flood.grid, hazard_map(flood), zip(plan_styles.HAZARD_COLOURS, HAZARD_NAMES), 1.0)
    legend += draw_symbols(axes, {"zas": [smooth_outline(flood.grid, self_rescue)], **unmapped_shapes(flood)})
    side_legend(axes, legend, tr("Hazard class"))
    return figure_block(
        tr("Hazard and zones"), figure, f"{text} {'; '.join(plan_styles.hazard_labels())}.".strip(), photographic=True
    )


def sum_blocks(tables: Mapping[str, Table]) -> list[Block]:
    """A table for each grouping, with the total as its last row."""
    total, blocks = tables["total"], []
    for by, table in tables.items():
        if by != "total":
            groups = plan_styles.hazard_labels() if by == "hazard" else table["group"]
            columns = {"": ([*groups, *total["group"]], "")}
            for name, (header, spec) in MEASURES.items():
                if name in table:
                    columns[tr(header)] = ([*table[name], *total[name]], spec)
            blocks.append(table_block(f"{tr('Exposure')}: {tr(GROUPINGS[by]).lower()}", columns))
    return blocks


def headline(tolls: Mapping[str, Fatalities]) -> Headline:
    if (toll := tolls.get("headline")) is None:
        return None, None
    return round(toll.estimate, 1), (round(toll.low or 0.0, 1), round(toll.high or 0.0, 1))


def headline_fact(deaths: float | None, bounds: tuple[float, float] | None) -> dict[str, str]:
    if deaths is None or bounds is None:
        return {}
    low, high = (show(bound, ",.0f") for bound in bounds)
    return {tr("Loss of life"): tr("{deaths:,.0f} ({low} to {high})", deaths=deaths, low=low, high=high)}


def death_columns(tolls: Mapping[str, Mapping[str, Fatalities]], evacuated: float | None) -> dict[str, tuple[Any, str]]:
    """Whole persons, by period and method. ``evacuated`` is in %, and None where routes tell who gets out."""
    leaving = tr("Those who can walk out in time")
    if evacuated is not None:
        leaving = tr("{share:g} % of the warned", share=evacuated) if evacuated else tr("Nobody")
    who = {"headline": tr("By the warning time"), "graham": tr("As in his case histories"), "jonkman": leaving}
    if evacuated is None:
        who["headline"] = leaving
    names = {"headline": tr("Adopted estimate"), **METHODS}
    rows = [
        (
            names[method],
            tr(_PERIODS[period]),
            *(None if deaths is None else round(deaths) for deaths in (toll.estimate, toll.low, toll.high)),
            who.get(method, tr("Not considered")),
        )
        for period, methods in tolls.items()
        for method, toll in methods.items()
    ]
    headers = (tr("Method"), tr("Time of day"), tr("Deaths"), tr("Low bound"), tr("High bound"), tr("Who leaves"))
    return dict(zip(headers, zip(zip(*rows), ("", "", ",.0f", ",.0f", ",.0f", ""))))


def loss_of_life_block(
    tolls: Mapping[str, Mapping[str, Fatalities]], evacuated: float | None, impact: tuple[float, float] | None
) -> Block:
    text = tr(
        "These are orders of magnitude, not forecasts. The adopted estimate takes Graham's rate for each person's "
        "warning, and his rate for no warning for those whom the wave catches. It counts some deaths among those who "
        "have time to leave, as real failures do; its low bound has all of them safe. The other methods are for "
        "comparison."
    )
    if impact and impact[0] == impact[1]:
        text += " " + tr("CIRIA's reservoir impact score is {score:,.0f}.", score=impact[0])
    elif impact:
        text += " " + tr(
            "CIRIA's reservoir impact score lies between {low:,.0f} and {high:,.0f}; score the seven impacts of "
            "each valley to fix it.",
            low=impact[0],
            high=impact[1],
        )
    return table_block(tr("Loss of life"), death_columns(tolls, evacuated), text)


def list_block(name: str, rows: Table) -> Block:
    """The first of the flooded facilities or stretches of road."""
    columns = report_columns(rows, "id type district zone hazard length_m depth_m velocity_ms arrival_s")
    return first_rows_block(tr(LISTS[name]), columns, folded=name == "roads")


def first_rows_block(
    heading: str, columns: Mapping[str, tuple[Any, str]], text: str = "", *, folded: bool = False
) -> Block:
    """The top of a long table."""
    if (count := len(next(iter(columns.values()))[0])) > LISTED_ROWS:
        more = tr("The first {shown} of {count:,}. All are in the GeoPackage.", shown=LISTED_ROWS, count=count)
        text = ". ".join(filter(None, [text, more]))
    top = {header: (values[:LISTED_ROWS], spec) for header, (values, spec) in columns.items()}
    return table_block(heading, top, text, folded=folded)
