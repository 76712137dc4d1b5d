"""People from a count raster, census polygons or points, moved onto a grid with none lost or added."""

import re
from pathlib import Path

import numpy as np
import shapely
from rasterio.enums import Resampling
from rasterio.features import geometry_mask
from rasterio.warp import reproject
from rasterio.windows import Window

from ..arrays import Array
from ..consequences.population import Population, spread_points
from ..messages import InputError, journal
from ..terrain.grid import Grid, grow
from .census import DWELLINGS, SPECIES, TRACT, adopt_grid_total, blank_withheld, is_of_species, join_repeated
from .columns import Column, Headers
from .crs import affine, move_bounds
from .rasters import is_raster, outline
from .tables import Table
from .tiles import missing_crs, open_raster
from .vectors import read_features, warn_of_shapeless
from .vectors import reproject as move_geometry

POPULATION = Column(
    "population",
    (
        "pop",
        "people",
        "residents",
        "populacao",
        "pessoas",
        "habitantes",
        "moradores",
        "residentes",
        "n_individuos",
        "v0001",
    ),
    required=False,
    whole=True,
)
_DENSITY = Column(POPULATION.name, unit="1/m²")
_WORLDPOP = re.compile(r"[a-z]{3}_(ppp_\d{4}|pop_\d{4}_(cn|uc)_)", re.IGNORECASE)
_WORLDPOP_NODATA = -99999
_MARGIN = 5000.0  # m around the grid in which features are read, so that sparse points still show their extent


def read_population(
    source: Path,
    grid: Grid,
    field: str | None = None,
    table_crs: str | None = None,
    per_area: float | None = None,
    *,
    per_dwelling: float | None = None,
    wet: Array | None = None,
) -> Population:
    """With ``per_area`` the values are densities: people in that many m².

    With ``per_dwelling`` they count dwellings, and so does each feature of a file with no count. Blank counts are
    reported where they lie in the ``wet`` cells.
    """
    if is_raster(source):
        if per_dwelling:
            raise InputError("People per dwelling [people_per_dwelling] does not apply to a raster. Leave it empty.")
        return _from_raster(source, grid, per_area)
    table, geometry = read_features(
        source,
        grid.crs,
        [POPULATION, TRACT, SPECIES],
        table_crs=table_crs,
        prefer="buildings" if per_dwelling else None,
        within=grow(grid.bounds, _MARGIN),
        mapping={"population": field},
    )
    warn_of_shapeless(table.file, int(shapely.is_missing(geometry).sum()))
    adopt_grid_total(table, POPULATION)
    if "population" in table:
        if _DENSITY.factor(table.unit("population")):
            table.adopt(_DENSITY, table.positions["population"])
            per_area = 1.0
        blank_withheld(table, "population")
        counts = table.numbers("population", allow_blank=True, minimum=0)
        geometry, counts = join_repeated(table, geometry, counts)
        _warn_of_blanks(table.file, geometry[np.isnan(counts)], grid, wet)
    else:
        counts = _without_counts(table, geometry, per_dwelling)
        geometry = shapely.point_on_surface(geometry) if per_dwelling else geometry
    if per_dwelling:
        counts = _in_dwellings(table, counts, per_dwelling, chosen=bool(field))
    dimensions = shapely.get_dimensions(geometry)
    areas = (dimensions == 2) & (shapely.area(geometry) > 0)
    spots = ~areas & (dimensions >= 0) & ~shapely.is_empty(geometry)
    if per_area:
        if spots.any():
            raise InputError("{file} has points, which cannot hold a density. Give counts.", file=table.file)
        counts = counts * shapely.area(geometry) / per_area
    gaps = None
    if areas.any() and not spots.any():
        known = geometry[areas & ~np.isnan(counts)]
        gaps = (
            geometry_mask(known, grid.shape, affine(grid), all_touched=True)
            if known.size
            else np.ones(grid.shape, bool)
        )
    counts = np.nan_to_num(counts)
    placed = spread_points(grid, geometry[spots], counts[spots])
    corners = shapely.get_coordinates(geometry[areas | spots])  # one line through them all needs little memory
    coverage = shapely.LineString(np.concatenate([corners, corners[:1]])).convex_hull
    as_one = "population" not in table and not per_dwelling
    return Population(grid, placed, coverage, gaps, geometry[areas], counts[areas], as_one)


def _without_counts(table: Table, geometry: Array, per_dwelling: float | None) -> Array:
    if SPECIES.name in table:
        if not per_dwelling:
            raise InputError(
                "{file} lists addresses, and counts no people. Give the people per dwelling [people_per_dwelling], "
                "or give it as the buildings, with census tracts as the population.",
                file=table.file,
            )
        return is_of_species(table, DWELLINGS).astype(float)
    polygons = (shapely.get_dimensions(geometry) == 2).any()
    guess = polygons or _has_other_numbers(table.headers, table.positions, table.rows)
    if (guess and not per_dwelling) or (polygons and TRACT.name in table):
        raise InputError(
            "{file} has no column named population. Choose the population field among: {found}.",
            file=table.file,
            found=", ".join(table.headers),
        )
    return np.ones(len(table))


def _in_dwellings(table: Table, counts: Array, per_dwelling: float, chosen: bool) -> Array:
    if "population" in table and (not chosen or Headers([table.header("population")]).find(POPULATION)):
        raise InputError(
            "{file} already counts people, in '{column}'. Leave the people per dwelling [people_per_dwelling] empty.",
            file=table.file,
            column=table.header("population"),
        )
    journal().assume(
        "people_per_dwelling",
        "{file}: each dwelling was taken to house {people:g} people.",
        file=table.file.name,
        people=per_dwelling,
    )
    return counts * per_dwelling


def _warn_of_blanks(file: Path, shapes: Array, grid: Grid, wet: Array | None) -> None:
    if shapes.size and wet is not None:
        shapes = shapes[shapely.STRtree(shapes).query(outline(grid, wet), "intersects")]
    if shapes.size:
        journal().alert(
            "counts_blank",
            "{file}: {count:,} points or polygons in the flood have no count, so their people are not counted.",
            file=file.name,
            count=shapes.size,
        )


def _has_other_numbers(headers: list[str], known: dict[str, int], rows: list[list[object]]) -> bool:
    """Whether some column could be the count, so that one person a point would be a guess."""
    others = [position for position, header in enumerate(headers) if position not in known.values()]
    others = [position for position in others if headers[position].lower() not in ("id", "fid")]
    return any(str(row[position]).replace(".", "").isdigit() for row in rows[:20] for position in others)


def _from_raster(path: Path, grid: Grid, per_area: float | None) -> Population:
    with open_raster(path) as dataset:
        if not dataset.crs:
            raise missing_crs(path)
        crs = dataset.crs.to_wkt()
        extent = shapely.box(*dataset.bounds)
        west, south, east, north = grow(move_bounds(grid.bounds, grid.crs, crs), 2 * max(dataset.res))
        near = extent.intersection(shapely.box(west, south, east, north))
        if near.area == 0:
            return Population(grid, np.zeros(grid.shape), shapely.Polygon())
        window = dataset.window(*near.bounds).round_offsets().round_lengths()
        window = window.intersection(Window(0, 0, dataset.width, dataset.height))
        values = dataset.read(1, window=window, masked=True).astype(float).filled(np.nan) * dataset.scales[0]
        worldpop = dataset.nodata == _WORLDPOP_NODATA or bool(_WORLDPOP.search(path.name))
        transform = dataset.window_transform(Window(window.col_off - 1, window.row_off - 1, 1, 1))

    def onto_grid(source: Array, resampling: Resampling) -> Array:
        target = np.zeros(grid.shape, source.dtype)
        reproject(
            np.pad(source, 1),  # GDAL drops target cells that hang over the source's edge
            target,
            src_transform=transform,
            src_crs=crs,
            dst_transform=affine(grid),
            dst_crs=grid.crs,
            resampling=resampling,
        )
        return target

    unknown = ~(values >= 0)  # negatives are undeclared nodata
    values[unknown] = 0
    if worldpop and unknown.any() and not unknown.all():
        unknown[:] = False
        journal().assume(
            "nodata_is_nobody",
            "{file} was taken as WorldPop's, whose nodata means that nobody lives there. It also means land beyond "
            "the country's border.",
            file=path.name,
        )
    if per_area:
        people = onto_grid(values, Resampling.average) * grid.cell**2 / per_area
    else:
        people = onto_grid(values, Resampling.sum)
    gaps = onto_grid(unknown.view(np.uint8), Resampling.nearest) > 0 if unknown.any() else None
    return Population(grid, people, move_geometry(near.segmentize(near.length / 80), crs, grid.crs), gaps)
