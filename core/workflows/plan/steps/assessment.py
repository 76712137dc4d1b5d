"""Shared steps: sum what a flood reaches by zone and class, and write the tables."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ....arrays import Array
from ....consequences.exposure import ExposureGrid, FloodedRoads, Reached, band, flooded_roads
from ....consequences.hazard import HAZARD_NAMES
from ....consequences.zoning import ZONE_NAMES
from ....hydraulics.mapping import FloodMap
from ....io.export import write_csv
from ....io.vectors import write_layer
from ....messages import tr
from ....report import palettes, plan, plan_styles
from ....report.page import Block, show
from ....report.readable import for_people
from ...inputs import DambreakInputs, ExposureInputs
from ...run import Result, Run
from .casualties import Casualties, estimate_casualties
from .inventory import AssetReader, Inventory, take_inventory
from .workbooks import WORKBOOK_ROWS, Table, coordinates, write_plan_workbook

_PACKAGE = "exposure.gpkg"
_PERIODS = {"people": "night", "people_day": "day"}


@dataclass(frozen=True, kw_only=True)
class ExposureFigures(Result):
    """None for what the user did not give. Deaths are those of the night."""

    population_at_risk: float | None
    population_day: float | None
    population_zas: float | None
    buildings_flooded: int | None
    facilities_flooded: int | None
    roads_flooded_km: float | None
    deaths: float | None  # the headline
    deaths_range: tuple[float, float] | None
    deaths_graham: float | None
    deaths_jonkman: float | None
    deaths_ciria: float | None
    loss_of_life: dict[str, Any]  # each period's and method's estimate, low and high
    impact_score: float | None
    impact_score_range: tuple[float, float] | None


@dataclass(frozen=True)
class Assessment:
    exposed: ExposureGrid
    inventory: Inventory
    roads: FloodedRoads | None
    road_names: Array
    districts: list[str]
    casualties: Casualties | None
    copy_columns: str | None  # the columns of buildings and facilities that the user asked to copy

    def measures(self) -> dict[str, tuple[Reached, Array]]:
        """The things that each column of the tables sums, and their amounts."""
        cells, inventory = self.exposed.wet_cells, self.inventory
        found = {"area_km2": (cells, np.full(len(cells), self.exposed.flood.grid.cell**2 / 1e6))}
        found |= {name: (cells, people.ravel()[cells.cell]) for name, people in inventory.people.items()}
        for name, assets in (("buildings", inventory.buildings), ("facilities", inventory.facilities)):
            if assets:
                found[name] = assets.reached, np.ones(len(assets.reached))
        if self.roads:
            found["roads_km"] = self.roads.pieces, self.roads.piece_lengths / 1000
        return found

    def tables(self) -> dict[str, Table]:
        """The sums by each grouping."""
        groupings: dict[str, tuple[list[str], Callable[[Reached], Array]]] = {
            "total": ([tr("Total")], lambda things: np.zeros(len(things), int)),
            "zone": (list(ZONE_NAMES), lambda things: things.zone),
            "hazard": (list(HAZARD_NAMES), lambda things: things.hazard - 1),
            "depth_velocity": _bands(palettes.DEPTH_VELOCITY, "product"),
            "arrival": _bands(palettes.ARRIVAL, "arrival"),
        }
        if self.districts:
            groupings["district"] = self.districts, lambda things: things.district
        measures, tables = self.measures(), {}
        for by, (labels, group) in groupings.items():
            sums = {
                name: np.bincount(group(things), amounts, len(labels)) for name, (things, amounts) in measures.items()
            }
            shown = (sums["area_km2"] > 0) | (by in ("zone", "hazard"))
            tables[by] = {"group": np.array(labels, object)[shown]}
            tables[by] |= {name: values[shown].round(4) for name, values in sums.items()}
        return tables

    def lists(self) -> dict[str, tuple[Array, Table]]:
        """The shapes and rows of the flooded facilities, buildings and stretches of road, the first to be hit first."""
        found = {}
        if facilities := self.inventory.facilities:
            points = shapely.point_on_surface(facilities.shapes)
            found["facilities"] = self._listed(points, facilities.reached, id=facilities.names, type=facilities.types)
        if buildings := self.inventory.buildings:
            found["buildings"] = self._listed(buildings.shapes, buildings.reached, id=buildings.names)
        if roads := self.roads:
            names, lengths = self.road_names[roads.road], shapely.length(roads.lines).round(1)
            found["roads"] = self._listed(roads.lines, roads.stretches, id=names, length_m=lengths)
        return {name: listed for name, listed in found.items() if listed[0].size}

    def _listed(self, shapes: Array, reached: Reached, **own: Array) -> tuple[Array, Table]:
        columns = {
            **own,
            "zone": np.array(ZONE_NAMES, object)[reached.zone],
            "hazard": np.array(HAZARD_NAMES, object)[reached.hazard - 1],
            "depth_m": reached.depth.astype(float).round(2),
            "velocity_ms": reached.velocity.astype(float).round(2),
            "depth_velocity_m2s": reached.product.astype(float).round(2),
            "arrival_s": reached.arrival.astype(float).round(),
            "district": np.array(self.districts or [""], object)[reached.district],
        }
        order = _first_hit_first(reached)
        return shapes[order], {name: values[order] for name, values in columns.items()}


def assess(
    inputs: DambreakInputs | ExposureInputs,
    run: Run,
    flood: FloodMap,
    self_rescue: Array,
    sudden: bool,
    table_crs: str | None = None,
    *,
    whole_grid: bool = False,
) -> Assessment:
    reader = AssetReader(run, flood, table_crs, whole_grid)
    district, names = np.zeros(flood.grid.shape, np.int8), list[str]()
    if inputs.districts:
        district, names = reader.districts(inputs.districts, inputs.district_field)
    exposed = ExposureGrid(flood, self_rescue, district)
    inventory = take_inventory(inputs, reader, exposed, (inputs.day_population, inputs.day_field))
    roads, road_names = None, np.empty(0, object)
    if inputs.roads:
        network = reader.read(inputs.roads, dimension=1, theme="roads")
        roads, road_names = flooded_roads(exposed, network.shapes), network.names
    people = {_PERIODS[name]: counts for name, counts in inventory.people.items()}
    casualties = estimate_casualties(inputs, run, exposed, people, sudden) if people else None
    return Assessment(exposed, inventory, roads, road_names, names, casualties, inputs.copy_columns)


def exposure_figures(assessment: Assessment) -> dict[str, Any]:
    """The fields of ``ExposureFigures``."""
    measures, casualties = assessment.measures(), assessment.casualties
    totals = {name: float(amounts.sum()) for name, (_, amounts) in measures.items()}
    if "people" in measures:
        cells, people = measures["people"]
        totals["zas"] = float(people[cells.zone == 0].sum())
    tolls, impact = (casualties.tolls, casualties.impact) if casualties else ({}, None)
    totals |= {method: toll.estimate for method, toll in tolls.get("night", {}).items()}

    def total(name: str, digits: int | None = 1) -> float | None:
        return round(totals[name], digits) if name in totals else None

    return {
        "population_at_risk": total("people"),
        "population_day": total("people_day"),
        "population_zas": total("zas"),
        "buildings_flooded": total("buildings", None),
        "facilities_flooded": total("facilities", None),
        "roads_flooded_km": total("roads_km", 3),
        **{f"deaths_{method}": total(method) for method in plan.METHODS},
        **dict(zip(("deaths", "deaths_range"), plan.headline(tolls.get("night") or tolls.get("day", {})))),
        "loss_of_life": {
            period: {method: toll for method, toll in methods.items() if method in plan.METHODS}
            for period, methods in tolls.items()
        },
        "impact_score": round(impact[0], 1) if impact and impact[0] == impact[1] else None,
        "impact_score_range": impact,
    }


def exposure_facts(result: ExposureFigures) -> dict[str, str]:
    """The headline figures that the user's layers give."""
    facts = {
        tr("Population at risk"): (result.population_at_risk, ",.0f"),
        tr("Population in the ZAS"): (result.population_zas, ",.0f"),
        tr("Population at risk by day"): (result.population_day, ",.0f"),
        tr("Buildings flooded"): (result.buildings_flooded, ",.0f"),
        tr("Critical facilities flooded"): (result.facilities_flooded, ",.0f"),
        tr("Roads flooded (km)"): (result.roads_flooded_km, ",.1f"),
    }
    shown = {label: show(value, spec) for label, (value, spec) in facts.items() if value is not None}
    return shown | plan.headline_fact(result.deaths, result.deaths_range)


def write_exposure(run: Run, assessment: Assessment, heading: dict[str, str]) -> list[Block]:
    """Write the layers, the table and the workbook, which opens with ``heading``. Return the report's parts."""
    tables, lists, casualties = assessment.tables(), assessment.lists(), assessment.casualties
    for name, (shapes, columns) in lists.items():
        style = plan_styles.hazard_layer_style(int(shapely.get_dimensions(shapes[0])), large=name == "facilities")
        write_layer(run.folder / _PACKAGE, name, shapes, assessment.exposed.flood.grid.crs, columns, style)
    stacked: Table = {"by": [by for by, table in tables.items() for _ in table["group"]]}
    for name in ("group", *plan.MEASURES):
        stacked[name] = [cell for table in tables.values() for cell in table.get(name, [None] * len(table["group"]))]
    write_csv(run.folder / "exposure.csv", stacked)

    sheets = {tr(plan.GROUPINGS[by]): table for by, table in tables.items()}
    blocks = plan.sum_blocks(tables)
    if casualties:
        deaths = _death_columns(casualties)
        write_csv(run.folder / "loss_of_life.csv", deaths)
        sheets[tr("Loss of life")] = deaths
        blocks.append(plan.loss_of_life_block(casualties.tolls, casualties.evacuated, casualties.impact))
    sheets |= {tr(plan.LISTS[name]): columns for name, (_, columns) in lists.items()}
    readable = _sheets_for_people(assessment, tables, lists)
    write_plan_workbook(run, "exposure.xlsx", heading, sheets, readable, assessment.exposed.flood.grid.crs)
    return blocks + [plan.list_block(name, lists[name][1]) for name in ("facilities", "roads") if name in lists]


def _sheets_for_people(
    assessment: Assessment, tables: dict[str, Table], lists: dict[str, tuple[Array, Table]]
) -> dict[str, Table]:
    sums: Table = {"grouping": [tr(plan.GROUPINGS[by]) for by, table in tables.items() for _ in table["group"]]}
    sums |= {name: np.concatenate([table[name] for table in tables.values()]) for name in tables["total"]}
    sheets = {tr("Table of exposure"): for_people(sums)}
    if casualties := assessment.casualties:
        deaths = plan.death_columns(casualties.tolls, casualties.evacuated)
        sheets[tr("Estimates of loss of life")] = {header: values for header, (values, _) in deaths.items()}
    for name, (shapes, columns) in lists.items():
        own, assets = {}, getattr(assessment.inventory, name, None)
        if assets and shapes.size <= WORKBOOK_ROWS:
            own = assets.source.attributes(
                assets.reached.index[_first_hit_first(assets.reached)], assessment.copy_columns
            )
        places = coordinates(shapes, assessment.exposed.flood.grid.crs) if shapes.size <= WORKBOOK_ROWS else {}
        sheets[tr(plan.READABLE_LISTS[name])] = for_people(columns | places, own)
    return sheets


def _first_hit_first(reached: Reached) -> Array:
    return np.argsort(reached.arrival, kind="stable")


def _bands(ramp: palettes.Ramp, quantity: str) -> tuple[list[str], Callable[[Reached], Array]]:
    return [*ramp.labels(), tr("Unknown")], lambda things: band(getattr(things, quantity), ramp.limits)


def _death_columns(casualties: Casualties) -> Table:
    rows = [
        (method, period, *np.array([toll.estimate, toll.low, toll.high], float).round(2))
        for period, methods in casualties.tolls.items()
        for method, toll in methods.items()
        if method in plan.METHODS
    ]
    return dict(zip(("method", "period", "deaths", "deaths_low", "deaths_high"), zip(*rows)))
