"""The slopes that reach each building, its IRTV, its yearly loss, and the yearly risk to a person in it."""

from dataclasses import dataclass
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np

from ....arrays import Array
from ....io import slopes as survey
from ....io.assets import BY_CODE
from ....io.export import write_table
from ....io.money import Currency
from ....io.personal_data import check_requested_columns, select_copied_columns
from ....io.tables import Column, Table
from ....io.vectors import labels, read_features, write_layer
from ....messages import InputError, some_of
from ....report.irtv import level_style, map_classes
from ....report.rockfall import Zones
from ....rockfall.footprints import footprints
from ....rockfall.index import Annex, personal_risk, property_loss
from ....rockfall.runout import Strikes
from ....terrain.grid import Terrain
from ...inputs import RockfallInputs
from ...run import Run
from .rockfaces import Release
from .slopes import cautions, grades, open_currency, state_losses, total_loss, vulnerabilities

PACKAGE = "rockfall.gpkg"
_PRESENCE = Column("presence", ("presenca", "permanencia"), required=False)
_LETHALITY = Column("lethality", ("letalidade",), required=False)
_NAMED = 50  # slopes in a building's cell of the table; strikes.csv has all


@dataclass(frozen=True)
class Buildings:
    table: Table
    names: list[str]
    geometry: Array
    cells: Array  # rows of (building, row, column), on the DEM
    values: dict[str, Array]  # vulnerability, cost, presence and lethality, by column; NaN if unknown
    given: dict[str, Array]  # the same, as the table has them
    currency: Currency  # of the costs in ``values``
    copied_columns: frozenset[int]  # positions of the user's columns that the results repeat


def read_buildings(
    source: Path, inputs: RockfallInputs, run: Run, terrain: Terrain, table_crs: str | None, annex: Annex
) -> Buildings:
    currency = open_currency(inputs, run)
    columns = (BY_CODE, *survey.loss_columns(currency), _PRESENCE, _LETHALITY)
    table, geometry = read_features(source, terrain.grid.crs, columns, table_crs=table_crs, prefer="buildings")
    check_requested_columns([table], inputs.copy_columns)
    cells = np.column_stack(footprints(geometry, terrain.grid, touched=True))
    cells = cells[~np.isnan(terrain.elevation[cells[:, 1], cells[:, 2]])]
    if not len(cells):
        raise InputError("{file} has no building on the DEM. Check its CRS and its coordinates.", file=table.file)
    given = {column.name: survey.read_shares(table, column.name) for column in (survey.VULNERABILITY, *columns[-2:])}
    given[survey.COST.name], costs = survey.read_costs(table, currency)
    own = given | {survey.VULNERABILITY.name: vulnerabilities(table, annex, run), survey.COST.name: costs}
    defaults = (inputs.vulnerability, inputs.presence, inputs.lethality, inputs.cost)
    values = {
        name: numbers if default is None else np.nan_to_num(numbers, nan=default)
        for (name, numbers), default in zip(own.items(), defaults)
    }
    copied = frozenset({*table.positions.values(), *select_copied_columns(table, inputs.copy_columns)})
    return Buildings(table, labels(table), geometry, cells, values, given, currency, copied)


def assess_buildings(
    inputs: RockfallInputs,
    run: Run,
    annex: Annex,
    buildings: Buildings,
    release: Release,
    strikes: Strikes,
    zones: Zones | None,
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The columns of the buildings, and those of each pair of a building and a slope that reaches it."""
    cells, count = buildings.cells, len(buildings.names)
    pairs = _pairs(inputs, annex, buildings, release, strikes)
    # Each building's worst slope comes first: by IRTV, then by energy.
    order = np.lexsort((-strikes.energy, -np.nan_to_num(pairs["irtv"]), strikes.target))
    pairs, target = {name: values[order] for name, values in pairs.items()}, strikes.target[order]
    hit, first, slopes_count = np.unique(target, return_index=True, return_counts=True)
    mapped = np.bincount(cells[:, 0], minlength=count) > 0

    def of_buildings(values: Array, missed: float = np.nan) -> Array:
        column = np.where(mapped, missed, np.nan)
        column[hit] = values
        return column

    worst, all_slopes = [""] * count, [""] * count
    for building, start, size in zip(hit, first, slopes_count):
        worst[building] = pairs["slope"][start]
        all_slopes[building] = "; ".join(pairs["slope"][start : start + min(size, _NAMED)]) + "; …" * int(size > _NAMED)
    index = {name: of_buildings(pairs[name][first]) for name in ("pe", "ce", "cc", "ip", "irtv")}
    results = {
        "reached": np.where(mapped, np.where(np.isin(np.arange(count), hit), "yes", "no"), "unknown").tolist(),
        "slopes_count": of_buildings(slopes_count, 0),
        "slopes": all_slopes,
        "worst_slope": worst,
        **{name: of_buildings(np.maximum.reduceat(pairs[name], first)) for name in ("velocity_ms", "energy_kj")},
        **index,
        **grades(annex, index["pe"], index["ip"], index["irtv"]),
        "person_risk_per_year": of_buildings(1 - np.multiply.reduceat(1 - pairs["person_risk_per_year"], first), 0),
        "loss_per_year": of_buildings(np.add.reduceat(pairs["loss_per_year"], first), 0),
    }
    very_hazardous = np.isin(np.arange(count), target[annex.very_hazardous(pairs["pe"], pairs["py"])])
    results["caution"] = cautions(run, annex, buildings.names, very_hazardous, index["irtv"])
    if zones:
        results["reach_zone"] = zones.of(cells, count)
    _describe(inputs, run, buildings, release, results)
    return results, pairs


def write_buildings(
    run: Run, crs: str | None, annex: Annex, buildings: Buildings, results: dict[str, Any], pairs: dict[str, Any]
) -> None:
    columns = survey.with_results(buildings.table, buildings.given, results, buildings.copied_columns)
    write_table(run.folder / "buildings.csv", columns)
    write_table(run.folder / "strikes.csv", pairs)
    columns["map_class"] = map_classes(results)
    style = level_style(annex, buildings.geometry, "map_class", unrated=True)
    write_layer(run.folder / PACKAGE, "buildings", buildings.geometry, crs, columns, style)


def _pairs(
    inputs: RockfallInputs, annex: Annex, buildings: Buildings, release: Release, strikes: Strikes
) -> dict[str, Array]:
    slope = strikes.slope
    vulnerability, presence, lethality, cost = (values[strikes.target] for values in buildings.values.values())
    reach = strikes.share if inputs.reach_probability is None else np.full(len(slope), inputs.reach_probability)
    risk = annex.risk(release.pe[slope], vulnerability, release.height[slope], cost / buildings.currency.per_euro)
    return {
        "building": np.array(buildings.names, object)[strikes.target],
        "slope": np.array(release.slopes.names, object)[slope],
        "velocity_ms": strikes.velocity.round(2),
        "energy_kj": (strikes.energy / 1000).round(2),
        "height_m": release.height[slope],
        "pe": release.pe[slope],
        **risk,
        "level": np.array(annex.scales["level"].text(risk["irtv"]), object),
        "py": release.yearly[slope],
        "reach_probability": reach,
        "person_risk_per_year": personal_risk(release.yearly[slope], reach, presence, lethality),
        "loss_per_year": property_loss(release.yearly[slope], reach, vulnerability, cost),
    }


def _describe(
    inputs: RockfallInputs, run: Run, buildings: Buildings, release: Release, results: dict[str, Any]
) -> None:
    reached = np.array(results["reached"])
    if (reached == "unknown").any():
        names = some_of(compress(buildings.names, reached == "unknown"))
        run.warn("buildings_off_dem", "These buildings are off the DEM, and were not assessed: {names}.", names=names)
    if any(outer := [kind == "outer" for kind in map_classes(results)]):
        run.assume(
            "buildings_in_outer_zones",
            "These buildings are beyond the run-out and have no risk here, but a block that runs far reaches them: "
            "{names}.",
            names=some_of(compress(buildings.names, outer)),
        )
    if not (reached == "yes").any():
        return
    unpriced = (reached == "yes") & np.isnan(results["ip"])
    if unpriced.any():
        names = some_of(compress(buildings.names, unpriced))
        run.warn(
            "buildings_unrated",
            "These buildings are reached, but have no IRTV for lack of a cost or a V: {names}.",
            names=names,
        )
    if np.isnan(release.yearly).all():
        run.warn(
            "sources_unrated",
            "The sources have no ISTV or return period, so the buildings have no IRTV or risk to a person.",
        )
        return
    run.assume(
        "building_risk_rule",
        "A building has the IRTV of the worst slope that reaches it. The risk to a person joins all its slopes, "
        "each with its yearly probability (without FP). Where a building does not say, the person is in for "
        "{presence:.0%} of the time and dies in {lethality:.0%} of strikes; if it could collapse, use 100%.",
        presence=inputs.presence,
        lethality=inputs.lethality,
    )
    state_losses(run)
    if inputs.reach_probability is None and inputs.model == "trajectories":
        run.assume(
            "one_trajectory_per_fall",
            "A fall is one block, from any cell of the slope. It strikes a building if it crosses one of its cells, "
            "at any height.",
        )
    elif inputs.reach_probability is None:
        run.assume(
            "one_block_per_fall",
            "A fall is one block, from any cell of the slope, in any direction of its cone, that runs to the end.",
        )


def buildings_loss(results: dict[str, Any]) -> float | None:
    """The yearly loss of the buildings that have one; None if some are reached and none of those has."""
    reached = np.array(results["reached"]) == "yes"
    return total_loss(results["loss_per_year"][reached]) if reached.any() else 0.0
