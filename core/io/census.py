"""What is peculiar to IBGE's files: repeated tracts, withheld counts, the grid's field, and CNEFE's addresses."""

from collections import defaultdict

import numpy as np
import shapely

from ..arrays import Array
from ..messages import N_, journal, some_of, tr
from .columns import Column, key
from .tables import Table

TRACT = Column("cd_setor", ("cd_geocodi", "cod_setor", "code_tract", "id_unico"), required=False)
SPECIES = Column("cod_especie", required=False)
DWELLINGS, FACILITIES = ("1", "2"), ("2", "4", "5")
_SPECIES = {
    "1": N_("private dwelling"),
    "2": N_("collective dwelling"),
    "3": N_("farm"),
    "4": N_("school"),
    "5": N_("health facility"),
    "6": N_("other establishment"),
    "7": N_("under construction"),
    "8": N_("place of worship"),
}


def is_of_species(table: Table, codes: tuple[str, ...]) -> Array:
    """Which of CNEFE's addresses are of these kinds."""
    return np.isin(np.array(table.texts(SPECIES.name), object), codes)


def species_names(table: Table) -> list[str]:
    names = {code: tr(name) for code, name in _SPECIES.items()}
    return [names.get(code, code) for code in table.texts(SPECIES.name)]


def adopt_grid_total(table: Table, column: Column) -> None:
    """The residents of the 2022 statistical grid stand under TOTAL, which elsewhere could be anything."""
    names = [key(header) for header in table.headers]
    if column.name not in table and "idunico" in names and "total" in names:
        table.adopt(column, names.index("total"))


def blank_withheld(table: Table, name: str) -> None:
    table.blank(name, [row for row, text in enumerate(table.texts(name)) if text.upper() in ("X", ".", "..", "...")])


def join_repeated(table: Table, shapes: Array, counts: Array) -> tuple[Array, Array]:
    """One shape for the rows of a tract that each hold its whole count, and for polygons that stand twice.

    Rows of one tract with different counts are its parts, each with its own people.
    """
    groups: dict[tuple[object, str], list[int]] = defaultdict(list)
    codes = table.texts(TRACT.name)
    for row in np.flatnonzero(shapely.get_dimensions(shapes) == 2).tolist():
        groups[codes[row] or shapes[row].wkb, str(counts[row])].append(row)
    repeated = [rows for rows in groups.values() if len(rows) > 1]
    if not repeated:
        return shapes, counts
    shapes, kept = shapes.copy(), np.ones(len(shapes), bool)
    for first, *others in repeated:
        shapes[first], kept[others] = shapely.union_all(shapes[[first, *others]]), False
    journal().assume(
        "tracts_repeated",
        "{file}: these census polygons stand in several rows with the same count, and were counted once: {names}.",
        file=table.file.name,
        names=some_of(codes[rows[0]] or str(table.lines[rows[0]]) for rows in repeated),
    )
    return shapes[kept], counts[kept]
