"""Shared steps: find the people, buildings, facilities and roads that a flood reaches."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from ....arrays import Array
from ....consequences.exposure import ExposureGrid, Reached, cells_in_polygons
from ....consequences.population import Homes, Population
from ....hydraulics.mapping import FloodMap
from ....io.assets import BY_CODE, BY_NAME, Assets, read_assets
from ....io.personal_data import check_requested_columns
from ....io.population import read_population
from ....io.rasters import is_raster
from ....io.tables import Column
from ....messages import InputError, journal, listed, phrase, some_of, tr
from ....terrain.grid import Bounds, Grid, grow, hull
from ...inputs import DambreakInputs, EvacuationInputs, ExposureInputs, PaeInputs, SirensInputs
from ...run import Run

PeopleInputs = DambreakInputs | ExposureInputs | EvacuationInputs | SirensInputs
_AREAS = {"count": None, "per_km2": 1e6, "per_hectare": 1e4}  # m²
_ENOUGH_COVER = 0.98
# Buildings look clipped to the flood if this share of them is in it, and they raise the count by this factor.
_CLIPPED_SHARE, _CLIPPED_GAIN = 0.8, 1.2


@dataclass(frozen=True)
class FloodedAssets:
    shapes: Array
    names: Array
    types: Array
    reached: Reached
    source: Assets  # all that were read, which ``reached`` indexes


@dataclass(frozen=True)
class Inventory:
    """What lies in a flood; None for what the user did not give."""

    people: dict[str, Array]  # in each cell, under "people" (at night) and "people_day"
    buildings: FloodedAssets | None
    facilities: FloodedAssets | None
    population: Population | None
    stock: Assets | None  # the buildings among which census polygons are shared

    def people_in(self, flood: FloodMap) -> Array | None:
        """The people of each cell, for another flood on the same grid."""
        if not (self.population and self.stock):
            return self.people.get("people")
        reached = ExposureGrid(flood, flood.wet, np.zeros(flood.grid.shape, np.int8)).reach_shapes(self.stock.shapes)
        return self.population.over_homes(_homes(self.stock, reached, flood))[0]


@dataclass(frozen=True)
class AssetReader:
    """Reads a user's layers near one flood."""

    run: Run
    flood: FloodMap
    table_crs: str | None = None
    whole_grid: bool = False  # other floods will be counted too

    @property
    def bounds(self) -> Bounds:
        grid, unmapped = self.flood.grid, self.flood.unmapped
        wet = self.flood.wet if unmapped is None else self.flood.wet | unmapped
        x, y = grid.centres(np.flatnonzero(wet.any(axis=1)), np.flatnonzero(wet.any(axis=0)))
        return grow((x[0], y[-1], x[-1], y[0]), grid.cell)

    def system_of(self, table: Path) -> str | None:
        """That of its x and y, where it is not the flood's."""
        return self.run.table_systems.get(table, self.table_crs)

    def read(
        self,
        source: Path,
        label: Column = BY_NAME,
        *,
        within: Bounds | None = None,
        dimension: int | None = None,
        field: str | None = None,
        theme: str | None = None,
    ) -> Assets:
        within = within or self.bounds
        crs = self.flood.grid.crs
        assets = read_assets(
            source, crs, within, label, dimension=dimension, field=field, table_crs=self.system_of(source), theme=theme
        )
        if not shapely.intersects(shapely.box(*within), assets.shapes).any():
            self.run.alert(
                "layer_far_from_flood",
                "{file} has nothing near the flood. Check its extent and CRS.",
                file=assets.file.name,
            )
        return assets

    def districts(self, source: Path, field: str | None) -> tuple[Array, list[str]]:
        """Each cell's index among the names, of which the last is for the cells outside every district."""
        districts = self.read(source, dimension=2, field=field)
        if districts.names.size and not districts.names.any():
            raise InputError("{file} has no column of names. Choose the district field.", file=districts.file)
        polygon, shared = cells_in_polygons(self.flood.grid, self.flood.wet, districts.shapes)
        if shared:
            self.run.warn(
                "districts_overlap", "Districts overlap in the flood. Shared ground counts in the first of them."
            )
        names, name = np.unique([text or tr("Unnamed") for text in districts.names], return_inverse=True)
        return np.append(name, names.size).astype(np.int32)[polygon], [*names.tolist(), tr("Outside the districts")]


def take_inventory(
    inputs: PeopleInputs,
    reader: AssetReader,
    exposed: ExposureGrid,
    by_day: tuple[Path | None, str | None] = (None, None),
) -> Inventory:
    """``by_day`` is the daytime population's layer and field."""
    populations = _read_populations(inputs, reader, *by_day)
    buildings, facilities, stock = None, None, None
    if inputs.buildings:
        # A tract is shared among all its buildings, the dry ones too.
        box = shapely.box(*exposed.flood.grid.bounds) if reader.whole_grid else shapely.box(*reader.bounds)
        tracts = [
            tract for found in populations.values() for tract in found.tracts[shapely.intersects(box, found.tracts)]
        ]
        within = hull([box.bounds, *(tract.bounds for tract in tracts)])
        stock = reader.read(inputs.buildings, BY_CODE, within=within, theme="buildings")
        buildings, stock = _flooded(stock, exposed), stock if tracts else None
    if inputs.facilities:
        facilities = _flooded(reader.read(inputs.facilities, theme="facilities"), exposed)
    sources = (assets.source.table for assets in (buildings, facilities) if assets)
    check_requested_columns(sources, getattr(inputs, "copy_columns", None))
    homes = _homes(stock, buildings.reached, exposed.flood) if stock and buildings else None
    people = {name: _place(reader, population, homes) for name, population in populations.items()}
    inventory = Inventory(people, buildings, facilities, populations.get("people"), stock)
    _tell_of_unmapped(reader, inventory)
    return inventory


def _tell_of_unmapped(reader: AssetReader, inventory: Inventory) -> None:
    """Name what stands past the map's end, which no count holds and which must not pass for dry."""
    grid, unmapped = reader.flood.grid, reader.flood.unmapped
    if unmapped is None:
        return

    def beyond(assets: FloodedAssets | None) -> Array:
        if assets is None:
            return np.empty(0, object)
        points = shapely.point_on_surface(assets.source.shapes)
        there = grid.lookup(unmapped, shapely.get_x(points), shapely.get_y(points)) == 1
        there[assets.reached.index] = False
        return assets.source.names[there]

    found = []
    if "people" in inventory.people and (people := float(inventory.people["people"][unmapped].sum())) >= 0.5:
        found.append(phrase("people: {count:,.0f}", count=people))
    if count := beyond(inventory.buildings).size:
        found.append(phrase("buildings: {count:,}", count=count))
    if (names := beyond(inventory.facilities)).size:
        found.append(phrase("critical facilities: {names}", names=some_of(name or "?" for name in names)))
    if found:
        reader.run.warn(
            "exposed_past_the_end",
            "Just past the map's end, ground that may flood holds more that is in no count ({found}). "
            "Give a greater length [length].",
            found=listed(found),
        )


def _homes(stock: Assets, reached: Reached, flood: FloodMap) -> Homes:
    homes = Homes.of(flood.grid, stock.shapes, reached.index, reached.cell)
    if stock.dwellings is None:
        return homes
    journal().assume("only_dwellings", "{file}: only its dwellings house people.", file=stock.file.name)
    return Homes(homes.points[stock.dwellings], homes.sizes[stock.dwellings], homes.cells[stock.dwellings])


def list_population_sources(
    inputs: PeopleInputs | PaeInputs, day_layer: Path | None, day_field: str | None
) -> dict[str, tuple[Path, str | None]]:
    """Return the layer and the field of each population that is given, as "people" and "people_day"."""
    sources = {"people": (inputs.population, inputs.population_field)} if inputs.population else {}
    if day_layer or day_field:
        source = day_layer or inputs.population
        if source is None or (day_layer is None and is_raster(source)):
            raise InputError("The daytime field needs a population layer or table that has it. Give one.")
        sources["people_day"] = (source, day_field)
    return sources


def read_population_source(
    inputs: PeopleInputs | PaeInputs,
    source: Path,
    field: str | None,
    grid: Grid,
    table_crs: str | None,
    wet: Array | None = None,
) -> Population:
    """Read ``field`` of ``source`` onto ``grid``, with the unit and the people per dwelling of ``inputs``."""
    per_area = _AREAS[inputs.population_unit]
    return read_population(source, grid, field, table_crs, per_area, per_dwelling=inputs.people_per_dwelling, wet=wet)


def _read_populations(
    inputs: PeopleInputs, reader: AssetReader, day_layer: Path | None, day_field: str | None
) -> dict[str, Population]:
    found, flood = {}, reader.flood
    for name, (source, field) in list_population_sources(inputs, day_layer, day_field).items():
        reader.run.progress(0.7, tr("Counting people"))
        population = read_population_source(inputs, source, field, flood.grid, reader.system_of(source), flood.wet)
        if population.counted_points:
            reader.run.warn(
                "points_counted_as_one", "The population points have no count, so each was taken as one person."
            )
        if (share := population.covered_share(reader.flood.wet)) < _ENOUGH_COVER:
            reader.run.alert(
                "population_incomplete",
                "The population data spans only {share:.0%} of the flood. People elsewhere are not counted.",
                share=share,
            )
        found[name] = population
    return found


def _place(reader: AssetReader, population: Population, homes: Homes | None) -> Array:
    run = reader.run
    if not population.tracts.size:
        return population.people
    if homes is None:
        run.assume(
            "people_spread_by_area",
            "People are spread evenly over each census polygon. Give buildings to place them better.",
        )
        return population.people
    wet = reader.flood.wet
    people, unhoused = population.over_homes(homes)
    housed, even = people[wet].sum(), population.people[wet].sum()
    run.assume(
        "people_spread_by_buildings",
        "Each census polygon's people are shared among its buildings, by footprint area. Spread evenly, "
        "{count:,.0f} would be at risk.",
        count=even,
    )
    if housed > _CLIPPED_GAIN * even and homes.share_in(wet, population.tracts) > _CLIPPED_SHARE:
        run.warn(
            "buildings_clipped",
            "Nearly all the census polygons' buildings are in the flood, which puts {housed:,.0f} people at risk, "
            "against {even:,.0f} by area. If the buildings were clipped to the flood that is too many: give "
            "those of the whole polygons.",
            housed=housed,
            even=even,
        )
    if (count := unhoused[wet].sum()) >= 0.5:
        run.warn(
            "people_without_buildings",
            "{count:,.0f} people at risk live in census polygons with no building, and were spread by area.",
            count=count,
        )
    return people


def _flooded(assets: Assets, exposed: ExposureGrid) -> FloodedAssets:
    reached = exposed.reach_shapes(assets.shapes)
    return FloodedAssets(
        assets.shapes[reached.index], assets.names[reached.index], assets.types[reached.index], reached, assets
    )
