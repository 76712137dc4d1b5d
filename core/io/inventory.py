"""Read an inventory of dams. A bad row becomes an entry with its reason, and only a bad file is an error."""

import hashlib
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import shapely

from ..catalog import PATH_KINDS, Kind, Parameter
from ..catalog.dambreak import DAMBREAK
from ..catalog.units import parse_unit
from ..catalog.valley import DAM_TYPE, HEIGHT, VOLUME
from ..catalog.values import check_value
from ..messages import LANGUAGES, InputError, journal, some_of, tr, use_language
from .cells import is_blank, simplify
from .columns import heading
from .coordinates import PLACE_COLUMNS, named_system, read_places
from .crs import WGS84, move
from .disk import patiently
from .edits import keep_edited_files
from .folder import own_files
from .registers import (
    EXTRA_COLUMNS,
    HEADERS,
    dam_kind,
    describe_columns,
    distinct_ids,
    fill_from_stand_ins,
    lenient_numbers,
    register_of,
    says_nothing,
    with_register_headers,
)
from .tables import Column, Table, read_table
from .vectors import missing_layer_crs, reproject

MAX_DAMS = 200_000
_VASTEST = 50.0  # hm³ for each m² of height squared; an assumption, above the widest shallow reservoirs
_NUMERIC = (Kind.NUMBER, Kind.INTEGER, Kind.NUMBER_OR_LAYER)
_ID = Column(
    "id", ("codigo", "code", "codigo_snisb", "cod_snisb", "snisb", "identificador", *HEADERS["id"], "name", "nome")
)
_HEIGHT = Column("height_m", ("altura_m", "height", "altura", "altura_maxima_m", "altura_da_barragem"))
_VOLUME = Column(
    "volume_hm3",
    (
        "capacidade_hm3",
        "capacity_hm3",
        "volume",
        "capacidade",
        "volume_do_reservatorio_hm3",
        "capacidade_do_reservatorio_hm3",
        "volume_total_hm3",
        "storage_hm3",
    ),
)
_ALIASES = {
    "name": ("nome", "nome_da_barragem"),
    "dam_type": ("tipo_de_barragem", "tipo_barragem", "tipo"),
    "method": ("metodo",),
    "length": ("extensao_do_vale_km", "valley_length_km"),
    "crest_length": ("comprimento_da_crista_m", "comprimento_do_coroamento_m"),
    "peak": ("vazao_de_pico_m3s",),
    "manning": ("n_de_manning",),
}
# The kinds of dam that are no choice of dam_type themselves. An empty one keeps the batch's setting.
_DAM_TYPES = {
    **dict.fromkeys(("concrete", "roller-compacted concrete", "masonry"), "gravity"),
    "earth and rockfill": "earth",
    "concrete-faced rockfill": "rockfill",
    "other": "",
}
# Names that Windows reserves, and those of the batch's own files.
_RESERVED = re.compile(r"(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\..*)?|(dams|summary)\..*|report\.html", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    id: str
    folder: str
    values: dict[str, Any] = field(default_factory=dict)  # for the dambreak tool
    fault: str = ""


def override_column(parameter: Parameter) -> str:
    """The column that sets a parameter for one dam. Its unit or kind is in its name, so no other is mistaken for it."""
    if parameter.kind in PATH_KINDS:
        return f"{parameter.name}_file"
    return "_".join(filter(None, [parameter.name, simplify(parameter.unit.replace("/", ""))]))


def folder_name(identifier: str) -> str:
    """The id itself if it is a safe name on every system; else a plain form of it, kept distinct by a hash."""
    if re.fullmatch(r"\w([\w .()-]{0,58}[\w)])?", identifier) and not _RESERVED.fullmatch(identifier):
        return identifier
    return f"{simplify(identifier)[:40] or 'dam'}-{hashlib.sha256(identifier.encode()).hexdigest()[:8]}"


def read_inventory(
    source: Path, mapping: Mapping[str, str | None], crs: str | None = None, *, xy_crs: str | None = None
) -> tuple[list[Entry], list[str]]:
    """The dams, and the headers of the columns that override settings.

    ``crs`` is the system that the user stated; without one, x and y are in ``xy_crs``.
    """
    fixed = ("dem", "dam", "height", "volume", "light", "crs")
    overrides = {override_column(item): item for item in DAMBREAK.own_parameters if item.name not in fixed}
    optional = [Column(name, _ALIASES.get(item.name, ()), False, _unit(item)) for name, item in overrides.items()]
    columns = [with_register_headers(column) for column in (_ID, _HEIGHT, _VOLUME, *optional)]
    table = read_table(source, [*columns, *PLACE_COLUMNS, *EXTRA_COLUMNS], mapping=mapping)
    if len(table) > MAX_DAMS:
        raise InputError("{file} has more than {limit:,} rows. Split it.", file=table.file, limit=MAX_DAMS)
    length = heading(table.header("length_km"))
    if length.stem == "length" and length.unit != parse_unit("km"):  # in metres or feet, it may be the crest's
        del table.positions["length_km"]
    if mining := register_of(table) == "SIGBM" and not _has_own_types(table):
        table.positions.pop("dam_type", None)
    ids = distinct_ids(table)
    describe_columns(table, columns)
    fill_from_stand_ins(table)
    places = _places(table, crs, xy_crs, from_columns=bool(mapping.get("lon")))
    overrides = {name: item for name, item in overrides.items() if name in table.positions}
    for name in ("height_m", "volume_hm3", *(name for name, item in overrides.items() if item.kind in _NUMERIC)):
        table.check_unit(name)
    cells = {name: table.texts(name) for name in overrides}
    if mining:
        journal().assume(
            "mining_dams_as_tailings",
            "SIGBM lists mining dams, so each is taken to hold tailings. To change some, add the column dam_type.",
        )
        overrides["dam_type"], cells["dam_type"] = DAM_TYPE, ["tailings"] * len(table)
    elif "dam_type" in cells:
        cells["dam_type"] = _dam_types(table)
    if register_of(table) and "crest_length_m" in cells:  # registers write 0 for a length that is not known
        known = lenient_numbers(table, "crest_length_m") > 0
        cells["crest_length_m"] = [text if usable else "" for text, usable in zip(cells["crest_length_m"], known)]

    entries = []
    for row, identifier in enumerate(ids):
        values: dict[str, Any] = {"name": identifier}
        try:
            if not identifier:
                raise table.mistake(row, "id", tr("the value is missing. Fill it in or remove the row."))
            if isinstance(place := places[row], InputError):
                raise place
            values["dam"] = place
            for name, parameter in (("height_m", HEIGHT), ("volume_hm3", VOLUME)):
                values[parameter.name] = table.number(row, name)
                _checked(table, row, name, parameter, values[parameter.name])
            for name, parameter in overrides.items():
                if cells[name][row] and not is_blank(cells[name][row]):
                    values[parameter.name] = _override(table, row, name, cells[name][row], parameter)
                    _checked(table, row, name, parameter, values[parameter.name])
            entries.append(Entry(identifier, folder_name(identifier), values))
        except InputError as error:
            entries.append(Entry(identifier, folder_name(identifier), values, str(error)))
    _warn_of_volumes(table, entries)
    return entries, [table.header(name) for name in overrides if name != "name" and name in table.positions]


def remove_study(folder: Path) -> None:
    """Remove the files of a dam's study, and its folder unless it holds a user's files or edited results."""
    keep_edited_files(folder)
    for name in own_files(folder):
        patiently((folder / name).unlink)
    if not any(folder.iterdir()):
        folder.rmdir()


def _unit(parameter: Parameter) -> str:
    """Empty for a ratio such as m/m."""
    return parameter.unit if parse_unit(parameter.unit) else ""


def _places(
    table: Table, crs: str | None, xy_crs: str | None, from_columns: bool
) -> list[tuple[float, float] | InputError]:
    """Each row's longitude and latitude, or why it has none."""
    faults: dict[int, InputError] = {}
    if table.geometry is None or from_columns:
        found = read_places(table, named_system(crs) if crs else xy_crs, stated=bool(crs))
        x, y = move(found.x, found.y, found.crs, WGS84)
        name, faults = next(iter(found.columns)), found.faults
    elif table.crs is None:
        raise missing_layer_crs(table.file)
    else:
        points = reproject(shapely.centroid(table.geometry), table.crs, WGS84)
        name, x, y = "id", shapely.get_x(points), shapely.get_y(points)
    unplaced = tr("the dam has no coordinates. Fill them in or remove the row.")
    return [
        place if math.isfinite(sum(place)) else faults.get(row) or table.mistake(row, name, unplaced)
        for row, place in enumerate(zip(x.tolist(), y.tolist()))
    ]


def _checked(table: Table, row: int, name: str, parameter: Parameter, value: Any) -> None:
    try:
        check_value(parameter, value)
    except InputError as error:
        raise table.mistake(row, name, str(error)) from None


def _has_own_types(table: Table) -> bool:
    """A register's own column tells what the wall is made of, and not what it holds."""
    return "dam_type" in table.positions and simplify(table.header("dam_type")) not in HEADERS["dam_type"]


def _dam_types(table: Table) -> list[str]:
    """Each row's choice of dam type; empty where it keeps the batch's, and the words themselves if they are unknown."""
    texts, meanings, vague = table.texts("dam_type"), {}, []
    for text in dict.fromkeys(texts):
        kind = None if says_nothing(text) else dam_kind(text) or text
        meanings[text] = kind if kind and kind in DAM_TYPE.choices else _DAM_TYPES.get(kind or "other", text)
        if kind and not meanings[text]:
            vague.append(text)
    changed = {
        text: choice for text, choice in meanings.items() if choice in DAM_TYPE.choices and choice != text.lower()
    }
    if translated := [f"{text} → {choice}" for text, choice in changed.items()]:
        journal().assume("dam_types_read", "The dams' types were read so: {pairs}.", pairs="; ".join(translated)[:1000])
    if vague:
        journal().warn(
            "dam_types_unmodelled",
            "{count:,} dams are of a type that has no model of its own ({names}), and keep the batch's dam type.",
            count=sum(text in vague for text in texts),
            names=some_of(vague),
        )
    return [meanings[text] for text in texts]


def _warn_of_volumes(table: Table, entries: list[Entry]) -> None:
    sound = (entry for entry in entries if not entry.fault)
    if vast := [entry.id for entry in sound if entry.values["volume"] > _VASTEST * entry.values["height"] ** 2]:
        journal().warn(
            "volumes_doubtful",
            "{file}: these dams hold very much for their height. Check that '{column}' is not in m³ there: {names}.",
            file=table.file.name,
            column=table.header("volume_hm3"),
            names=some_of(vast),
        )


def _override(table: Table, row: int, name: str, text: str, parameter: Parameter) -> Any:
    if parameter.kind in PATH_KINDS or (parameter.kind is Kind.NUMBER_OR_LAYER and re.search(r"\.[A-Za-z]", text)):
        return str(table.file.parent / text)
    if parameter.kind in _NUMERIC:
        return table.number(row, name)
    return _choice(parameter, text) if parameter.kind is Kind.CHOICE else text


def _choice(parameter: Parameter, text: str) -> str:
    """The choice that the words name in any language, as 'Arco' does; else the words, for the tool to refuse."""
    words, named = set(simplify(text).split("_")), set()
    for language in LANGUAGES:
        with use_language(language):
            labels = {choice: set(simplify(tr(label)).split("_")) for choice, label in parameter.choices.items()}
        named |= {choice for choice, label in labels.items() if words <= label}
    return named.pop() if len(named) == 1 and text.lower() not in parameter.choices else text
