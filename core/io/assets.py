"""Read the buildings, facilities, roads and districts near a flood."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ..arrays import Array
from ..messages import InputError, journal, tr
from ..terrain.grid import Bounds
from .census import DWELLINGS, FACILITIES, SPECIES, is_of_species, species_names
from .personal_data import select_copied_columns
from .tables import Column, Table
from .vectors import read_features, warn_of_shapeless

_NAMES = ("nome", "nm_mun", "nm_dist", "nm_bairro", "bairro", "distrito", "freguesia", "municipio", "concelho")
_CODES = ("codigo", "code", "osm_id", "ref", "ponto", "cod_unico_endereco")
BY_NAME = Column("name", (*_NAMES, "district", "dsc_estabelecimento", "id", *_CODES), required=False)
BY_CODE = Column("id", _CODES, required=False)  # for buildings, whose column of names may be their residents'
_TYPE = Column("type", ("tipo", "kind", "category", "categoria", "amenity", "uso", "folder"), required=False)


@dataclass(frozen=True)
class Assets:
    file: Path
    shapes: Array
    names: Array  # empty where a feature has none
    types: Array
    table: Table
    rows: Array  # each feature's in the table
    dwellings: Array | None = None  # which of them house people, where the file tells

    def attributes(self, features: Array, requested: str | None) -> dict[str, list[Any]]:
        """Return the user's columns that may be copied, with those ``requested``, for the indices ``features``."""
        rows, headers = [self.table.rows[row] for row in self.rows[features]], self.table.headers
        positions = select_copied_columns(self.table, requested)
        return {headers[position]: [row[position] for row in rows] for position in positions}


def read_assets(
    source: Path,
    crs: str | None,
    within: Bounds,
    label: Column = BY_NAME,
    *,
    dimension: int | None = None,
    field: str | None = None,
    table_crs: str | None = None,
    theme: str | None = None,
) -> Assets:
    """The features that meet the bounds. With ``dimension`` they must be lines (1) or polygons (2).

    The ``theme`` (roads, buildings or facilities) picks among the things of a file that holds many kinds.
    """
    table, shapes = read_features(
        source,
        crs,
        [label, _TYPE, SPECIES],
        table_crs=table_crs,
        prefer=theme,
        within=within,
        mapping={label.name: field},
    )
    present = ~shapely.is_missing(shapes) & ~shapely.is_empty(shapes)
    warn_of_shapeless(table.file, int((~present).sum()))
    if dimension and (shapely.get_dimensions(shapes[present]) != dimension).any():
        wanted = tr("lines") if dimension == 1 else tr("polygons")
        raise InputError("{file} must hold only {shapes}. Choose another layer.", file=table.file, shapes=wanted)
    names, types, dwellings = table.texts(label.name), table.texts(_TYPE.name), None
    if SPECIES.name in table and theme == "facilities":
        types, present = species_names(table), present & is_of_species(table, FACILITIES)
        journal().assume(
            "cnefe_facilities",
            "{file}: its schools, health facilities and collective dwellings were taken as the critical facilities.",
            file=table.file.name,
        )
    elif SPECIES.name in table:
        types, dwellings = species_names(table), is_of_species(table, DWELLINGS)[present]
    return Assets(
        table.file,
        shapes[present],
        np.array(names, object)[present],
        np.array(types, object)[present],
        table,
        np.flatnonzero(present),
        dwellings,
    )
