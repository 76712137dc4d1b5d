"""Read what varies over the ground, from a raster or from features, onto a grid or at points."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from ..arrays import Array
from ..messages import InputError
from ..rockfall.footprints import footprints
from ..terrain.grid import Grid
from .cells import simplify
from .crs import move
from .rasters import is_raster, read_onto
from .tables import Column
from .tiles import band_factor, missing_crs, open_raster
from .vectors import read_features

_ROCK_TYPE = Column("lithology", ("litologia", "litotipo", "rock_type", "rock", "rocha"))


def read_field(source: Path, grid: Grid, column: Column, limits: tuple[float, float]) -> Array:
    """A raster, or a column of features, on a grid; NaN where it has no value. The last feature is on top."""
    if is_raster(source):
        return _checked(source, read_onto(source, grid, unit=column.symbol), limits)
    numbers, geometry = _feature_values(source, grid.crs, column, limits)
    features, rows, columns = footprints(geometry, grid)
    values = np.full(grid.shape, np.nan, np.float32)
    values[rows, columns] = numbers[features]
    return values


def read_at(source: Path, points: Array, crs: str | None, column: Column, limits: tuple[float, float]) -> Array:
    """A raster, or a column of polygons, at points; NaN where it has no value."""
    values = np.full(len(points), np.nan)
    if not is_raster(source):
        numbers, geometry = _feature_values(source, crs, column, limits)
        places, features = shapely.STRtree(geometry).query(points, "intersects")
        order = np.argsort(features, kind="stable")
        values[places[order]] = numbers[features[order]]
        return values
    coordinates, places = shapely.get_coordinates(points, return_index=True)
    with open_raster(source) as dataset:
        if crs and not dataset.crs:
            raise missing_crs(source)
        x, y = move(coordinates[:, 0], coordinates[:, 1], crs, dataset.crs.to_wkt() if dataset.crs else None)
        west, south, east, north = dataset.bounds
        for place, point in zip(places, zip(x, y)):
            if west <= point[0] < east and min(south, north) < point[1] <= max(south, north):
                cell = next(dataset.sample([point], 1, masked=True)).astype(float).filled(np.nan)[0]
                values[place] = cell * dataset.scales[0] + dataset.offsets[0]
        values *= band_factor(source, dataset, column.symbol)
    return _checked(source, values, limits)


def read_lithology(source: Path, grid: Grid, field: str | None, rock_types: str | None) -> Array:
    """The cells of the listed rock types; with no list, those of any feature or of any raster value but 0."""
    if is_raster(source):
        values = read_onto(source, grid)
        if not rock_types:
            return np.nan_to_num(values) != 0
        codes = np.unique(values[~np.isnan(values)])
        return np.isin(values, codes[_listed(source, [f"{code:.10g}" for code in codes], rock_types)])
    columns = [_ROCK_TYPE] if rock_types else []
    table, geometry = read_features(source, grid.crs, columns, mapping={_ROCK_TYPE.name: field})
    if rock_types:
        geometry = geometry[_listed(source, table.texts(_ROCK_TYPE.name), rock_types)]
    mask = np.zeros(grid.shape, bool)
    mask[footprints(geometry, grid)[1:]] = True
    return mask


def _listed(source: Path, names: list[str], rock_types: str) -> Array:
    """Which names are in the user's list. Commas separate it unless semicolons do, or it is one name."""
    simple = [simplify(name) for name in names]
    wanted = [rock_types] if simplify(rock_types) in simple else re.split(";" if ";" in rock_types else ",", rock_types)
    wanted = [name.strip() for name in wanted if name.strip()]
    for name in wanted:
        if simplify(name) not in simple:
            raise InputError(
                "{file} has no rock type '{name}'. It has: {found}.",
                file=source,
                name=name,
                found="; ".join(sorted(set(names) - {""}))[:400],
            )
    return np.isin(simple, [simplify(name) for name in wanted])


def _feature_values(source: Path, crs: str | None, column: Column, limits: tuple[float, float]) -> tuple[Array, Array]:
    table, geometry = read_features(source, crs, [replace(column, required=True)])
    numbers = table.numbers(column.name, allow_blank=True, minimum=limits[0], maximum=limits[1])
    return numbers[~np.isnan(numbers)], geometry[~np.isnan(numbers)]


def _checked(source: Path, values: Array, limits: tuple[float, float]) -> Array:
    wrong = values[(values < limits[0]) | (values > limits[1])]
    if wrong.size:
        raise InputError(
            "{file} holds the value {value:g}, outside {low:g} to {high:g}. Check its unit and its nodata value.",
            file=source,
            value=float(wrong[0]),
            low=limits[0],
            high=limits[1],
        )
    return values
