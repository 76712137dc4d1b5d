"""The columns and words of dam registers: ANA's SNISB, ANM's SIGBM and the US National Inventory of Dams."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..messages import InputError, journal, some_of
from .cells import is_blank, simplify
from .columns import Column, Headers, key
from .tables import Table, report_unused

# For each of Jusante's columns, the registers' headers, the best first.
HEADERS = {
    "id": ("bar_cd_snisb", "federal_id", "nid_id"),
    "name": ("bar_nm_nome", "dam_name"),
    "height_m": (
        *("bar_nu_alt_max_nivel_terreno", "altura_terreno_m", "bar_nu_alt_max_base_fundacao", "altura_fundacao_m"),
        *("altura_maxima_atual_m", "dam_height_ft", "nid_height_ft", "nid_height"),
    ),
    "volume_hm3": (
        *("bar_nu_cap_total_reserv", "volume_atual_do_reservatorio_m3"),
        *("nid_storage_acre_ft", "nid_storage", "max_storage_acre_ft"),
    ),
    "crest_length_m": ("comprimento_atual_da_crista_m", "dam_length_ft"),
    "dam_type": (
        *("tipo_material", "tipo_de_material", "tipo_de_barragem_quanto_ao_material_de_construcao", "primary_dam_type"),
    ),
    "foundation": ("tipo_de_fundacao", "foundation"),
    "design_flood_years": ("tempo_de_recorrencia_da_vazao_de_projeto",),
}
_MARKS = {
    "SNISB": ("barcdsnisb", "barnucaptotalreserv"),
    "SIGBM": ("alturamaximaatualm", "volumeatualdoreservatoriom3"),
    "NID": ("nidid", "nidheightft", "nidstorageacreft"),
}
# Where a register's best column is blank, these stand in. Both measure the same dam from lower down, or when fuller.
_STAND_INS = {
    "height_m": Column(
        "second_height_m", ("bar_nu_alt_max_base_fundacao", "altura_fundacao_m", "nid_height_ft"), False
    ),
    "volume_hm3": Column("second_volume_hm3", ("max_storage_acre_ft",), False),
}
# A user may expect these to count.
_RELATED = Column(
    "related",
    (
        *("altura_maxima_do_projeto_licenciado_m", "capacidade_total_do_reservatorio_m3", "hydraulic_height_ft"),
        *("volume_de_projeto_licenciado_do_reservatorio_m3", "structural_height_ft", "normal_storage_acre_ft"),
        *("dam_types", "primary_dam_type_id", "year_completed", "data_de_inicio_de_operacao"),
        "metodo_construtivo_da_barragem",
        *("comprimento", "comprimento_m", "extensao", "extensao_km", "extensao_m"),
    ),
    required=False,
)
EXTRA_COLUMNS = tuple(_STAND_INS.values())

_NO_INFORMATION = re.compile(r"sem_informacao|nao_informad[oa]|indefinid[oa]|desconhecid[oa]|(unlisted_)?unknown|n_a")
# In order, the words that tell each kind of dam. A dam of several materials is taken as the one that fails fastest.
_KINDS = {
    "concrete-faced rockfill": r"(enrocamento|rockfill).*face|face.*(enrocamento|rockfill)|cfrd|befc",
    "arch": r"arch|arco|arcos|abobada|abobadas|cupula",
    "roller-compacted concrete": r"ccr|rcc|bcc|roller|rolo|rolado",
    "masonry": r"alvenaria|masonry",
    "concrete": r"concreto|concrete|betao|gravidade|gravity|contrafortes?|buttress",
    "tailings": r"rejeitos?|tailings",
    "earth and rockfill": r"(terra|earth|earthfill) .*(enrocamento|rockfill)|(enrocamento|rockfill) .*(terra|earth)",
    "rockfill": r"enrocamento|rockfill|rock fill",
    "earth": r"terra|aterro|earth|earthfill|earthen|embankment",
    "other": r"outr[oa]s?|other|gabiao|gabion|timber|madeira|stone|mista",
}
# In order, from the worst ground.
_FOUNDATIONS = {
    "thick sandy alluvium": r"arenoso|organico|rejeito|organic",
    "residual soil": r"residual",
    "soil": r"solos?|soil|aluviao|alluvium",
    "weathered rock": r"alterada|saprolito|weathered|saprolite",
    "rock": r"rocha|rock",
}
_FLOOD_YEARS = {"decamilenar": 10_000, "milenar": 1000, "tr_500_anos": 500}


def with_register_headers(column: Column, name: str | None = None) -> Column:
    return replace(column, aliases=(*column.aliases, *HEADERS.get(name or column.name, ())))


def register_of(table: Table) -> str | None:
    """The register whose columns a table has."""
    names = {key(header) for header in table.headers}
    return next((register for register, marks in _MARKS.items() if names & set(marks)), None)


def describe_columns(table: Table, columns: Sequence[Column]) -> None:
    """Say which of a register's columns were taken, and of any table, which were recognised and left."""
    if register := register_of(table):
        used = [column.name for column in columns if column.name in table.positions]
        journal().assume(
            "register_read",
            "{file} has the columns of {register}. These were read: {names}.",
            file=table.file.name,
            register=register,
            names="; ".join(f"{table.header(name)} → {name}" for name in used),
        )
    headers = Headers(table.headers)
    rivals = [column for column in (*columns, _RELATED) if column.name not in ("id", "name", "x", "y", "lon", "lat")]
    report_unused(
        table, sorted({place for column in rivals for place in headers.like(column)}), "note" if register else "warning"
    )


def fill_from_stand_ins(table: Table) -> None:
    """Give the rows whose height or volume is blank, or not above zero, the register's other figure."""
    for name, column in _STAND_INS.items():
        if name not in table or column.name not in table or table.columns[name].chosen:
            continue
        own, other = lenient_numbers(table, name), lenient_numbers(table, column.name)
        rows = np.flatnonzero(~(own > 0) & (other > 0)).tolist()
        for row in rows:
            table.put(row, name, float(other[row] / table.factor(name)))
        if rows:
            journal().warn(
                "stand_in_used",
                "{file}: {count:,} dams have no usable '{column}', and took '{other}', which is usually larger.",
                file=table.file.name,
                count=len(rows),
                column=table.header(name),
                other=table.header(column.name),
            )


def lenient_numbers(table: Table, name: str) -> Array:
    """NaN for a cell that is blank or no number."""
    table.check_unit(name)
    values = np.full(len(table), math.nan)
    for row, cell in enumerate(table.cells(name)):
        try:
            values[row] = math.nan if is_blank(cell) else table.number(row, name)
        except InputError:
            continue
    return values


def distinct_ids(table: Table) -> list[str]:
    """Each row's id, after dropping rows that repeat another. A second dam of an id is numbered, as in 'A (2)'."""
    if len(set(folded := [text.casefold() for text in table.texts("id")])) < len(folded):
        table.drop_repeats()
    ids = table.texts("id")
    taken, seen, renamed = {text.casefold() for text in ids}, set(), []
    counts: dict[str, int] = {}
    for row, text in enumerate(ids):
        if text and (folded_id := text.casefold()) in seen:
            while ids[row].casefold() in taken:
                counts[folded_id] = counts.get(folded_id, 1) + 1
                ids[row] = f"{text} ({counts[folded_id]})"
            taken.add(ids[row].casefold())
            renamed.append(ids[row])
        seen.add(text.casefold())
    if renamed:
        journal().warn(
            "ids_repeated",
            "{file}: some dams share an id, so the later ones were numbered: {names}.",
            file=table.file.name,
            names=some_of(renamed),
        )
    return ids


def says_nothing(text: str) -> bool:
    return not text or is_blank(text) or bool(_NO_INFORMATION.fullmatch(simplify(text)))


def dam_kind(text: str) -> str | None:
    """The kind of dam that a register's or an engineer's words name, in English or Portuguese."""
    return _first_named(_KINDS, text)


def foundation_kind(text: str) -> str | None:
    """The worst ground that the words name."""
    return _first_named(_FOUNDATIONS, text)


def flood_years(text: str) -> int | None:
    """The return period that SIGBM's words assure. 'CMP ou Decamilenar' assures the smaller."""
    return next((years for word, years in _FLOOD_YEARS.items() if re.search(rf"(^|_){word}$", simplify(text))), None)


def _first_named(patterns: Mapping[str, str], text: str) -> str | None:
    words = simplify(text).replace("_", " ")
    return next((name for name, pattern in patterns.items() if re.search(rf"\b(?:{pattern})\b", words)), None)
