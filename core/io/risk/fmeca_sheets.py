"""Read and check the tables of an FMECA: components, effects and failure modes."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from ...messages import tr
from ...risk.criticality import Grade, Mode, Scales
from ...risk.effect_chains import (
    COMPONENT_ID,
    MODE_ID,
    Chain,
    ChainError,
    ancestors,
    check_chain,
    complete_chains,
    owner_of,
)
from ..tables import Column, Table, read_table
from .fmeca_ratings import RATING_COLUMNS, RatingReader, read_grade
from .scoring_tables import unique_ids

RATE_FACTORS = ("base_rate", "environment_factor", "mode_share", "time_share")
REMARKS = ("note", "notes", "observacoes")
_TEXTS = {
    "component": ("componente",),
    "function": ("funcao", "funcoes"),
    "mode": ("failure_mode", "modo", "modo_de_falha", "modo_de_rotura", "modo_de_ruptura"),
    "root_causes": ("causes", "cause", "causas", "causa", "causas_iniciadoras"),
    "effects": ("end_effect", "efeitos", "efeito_final"),  # in words, where there are no paths
    "reference_state": ("estado_de_referencia",),
    "detection": ("deteccao", "detecao"),
    "control": ("controle", "controlo"),
    "mitigation": ("mitigacao",),
    "remarks": REMARKS,
}
_MODES = (
    Column("mode_id", ("id", "id_modo", "codigo")),
    Column("component_id", ("id_componente",), required=False),
    Column("effect_paths", ("cadeias_de_efeitos",), required=False),
    *(Column(name, aliases, required=False) for name, aliases in _TEXTS.items()),
    *(Column(name, required=False, yearly=name == "base_rate") for name in RATE_FACTORS),
    *RATING_COLUMNS,
)
_EFFECTS = (
    Column("effect_id", ("id_efeito", "id", "codigo")),
    Column("name", ("nome", "effect", "efeito"), required=False),
    Column("leads_to", ("leva_a", "conduz_a"), required=False),
    Column("severity", ("severidade",), required=False),
)
_COMPONENTS = (
    Column("component_id", ("id_componente", "id", "codigo")),
    Column("name", ("nome", "component", "componente"), required=False),
    Column("function", _TEXTS["function"], required=False),
)


@dataclass(frozen=True)
class Effect:
    name: str
    leads_to: list[str]
    severity: Grade | None  # for the modes that give none


@dataclass
class System:
    modes: list[Mode] = field(default_factory=list)
    effects: dict[str, Effect] = field(default_factory=dict)
    components: dict[str, tuple[str, str]] = field(default_factory=dict)  # name, function
    blanks: list[str] = field(default_factory=list)  # the mode and the column of each rating taken as the worst
    chained: bool = True  # the modes have effect paths


def read_system(
    modes: Path, effects: Path | None, components: Path | None, scales: Scales, area_weights: Sequence[float] = ()
) -> System:
    table = read_table(modes, _MODES, sheet="modes")
    system = System(chained=bool(effects) or any(table.texts("effect_paths")))
    if components:
        listing = read_table(components, _COMPONENTS, sheet="components")
        ids = _ids(listing, "component_id", COMPONENT_ID, "III.1")
        system.components = dict(zip(ids, zip(listing.texts("name"), listing.texts("function"))))
    if effects:
        system.effects = _read_effects(read_table(effects, _EFFECTS, sheet="effects"), scales, system)
    ids = _ids(table, "mode_id", MODE_ID, "III.1.(2)") if system.chained else unique_ids(table, "mode_id")
    texts = {name: table.texts(name) for name in (*_TEXTS, "component_id", "effect_paths")}
    owners = [owner_of(mode) if MODE_ID.fullmatch(mode) else owner for mode, owner in zip(ids, texts["component_id"])]
    parents = {parent for part in [*owners, *system.components] for parent in ancestors(part)}
    reader = RatingReader(table, scales, area_weights, system.blanks)
    rates = _failure_rates(table, [owner or name for owner, name in zip(owners, texts["component"])])
    links = {name: effect.leads_to for name, effect in system.effects.items()}
    usual = {name: effect.severity for name, effect in system.effects.items()}
    for row, (mode, owner) in enumerate(zip(ids, owners)):
        cells = {name: column[row] for name, column in texts.items()}
        chains: list[Chain] = []
        if system.chained:
            _check_place(table, row, mode, cells, parents, system)
            chains = [tuple(re.split(r"-?>|→", path)) for path in _listed(cells["effect_paths"])]
            with _blamed(table, row, "effect_paths"):
                for chain in chains:
                    check_chain(mode, chain, system.effects or None)
                chains = complete_chains(mode, chains, links)
        name, function = system.components.get(owner, ("", ""))
        cells |= {"component": cells["component"] or name, "function": cells["function"] or function}
        ends = {chain[-1]: usual.get(chain[-1]) for chain in chains} or {"": None}
        system.modes.append(Mode(mode, owner, cells, chains, *reader.ratings(row, mode, ends), rates[row]))
    return system


def _listed(text: str) -> list[str]:
    """The ids, or the paths, in a cell."""
    return [part for part in re.split(r"[;,\n]", re.sub(r"[ \t]", "", text.upper())) if part]


def _ids(table: Table, name: str, pattern: re.Pattern[str], example: str) -> list[str]:
    ids = unique_ids(table, name)
    for row, text in enumerate(ids):
        if not pattern.fullmatch(text):
            raise table.mistake(row, name, tr("'{value}' is not an id such as {example}.", value=text, example=example))
    return ids


@contextmanager
def _blamed(table: Table, row: int, name: str) -> Iterator[None]:
    try:
        yield
    except ChainError as error:
        raise table.mistake(row, name, str(error)) from None


def _check_owner(table: Table, row: int, name: str, mode: str, system: System) -> None:
    if system.components and owner_of(mode) not in ("0", *system.components):
        raise table.mistake(row, name, tr("the component {id} is not defined. Add it.", id=owner_of(mode)))


def _read_effects(table: Table, scales: Scales, system: System) -> dict[str, Effect]:
    ids = _ids(table, "effect_id", MODE_ID, "III.(2)")
    cells = zip(ids, table.texts("name"), table.texts("leads_to"), table.texts("severity"))
    effects = {
        effect: Effect(
            name, _listed(links), read_grade(table, row, "severity", text, scales.severity) if text else None
        )
        for row, (effect, name, links, text) in enumerate(cells)
    }
    for row, (name, effect) in enumerate(effects.items()):
        _check_owner(table, row, "effect_id", name, system)
        for target in effect.leads_to:
            back = [name] if target in effects and name in effects[target].leads_to else []
            with _blamed(table, row, "leads_to"):
                check_chain(name, [target, *back], effects)
    return effects


def _check_place(table: Table, row: int, mode: str, cells: dict[str, str], parents: set[str], system: System) -> None:
    _check_owner(table, row, "mode_id", mode, system)
    if owner_of(mode) in parents or mode in system.effects:
        cause = tr("{id} is not a mode of a basic component, or is also an effect. List it only there.", id=mode)
        raise table.mistake(row, "mode_id", cause)
    if cells["component_id"] not in ("", owner_of(mode)):
        cause = tr("the mode {id} belongs to {owner}. Correct one of them.", id=mode, owner=owner_of(mode))
        raise table.mistake(row, "component_id", cause)
    if other := MODE_ID.search(cells["root_causes"]):
        cause = tr("{id} is a mode, not a root cause. Use a fault tree for dependent failures.", id=other[0])
        raise table.mistake(row, "root_causes", cause)


def _failure_rates(table: Table, owners: Sequence[str]) -> list[float]:
    """λ = base rate × environment factor × the mode's share × the share of time in use, in the base rate's unit."""
    rates, shares = [], defaultdict(list)
    for row, rate in enumerate(table.texts("base_rate")):
        tops = (math.inf, math.inf, 1, 1)
        factors = [table.number(row, name, minimum=0, maximum=top) for name, top in zip(RATE_FACTORS, tops) if rate]
        rates.append(math.prod(factors) if rate else math.nan)
        if rate:
            shares[owners[row]].append((row, factors[2]))
    for parts in shares.values():
        if abs((total := sum(share for _, share in parts)) - 1) > 0.001:
            cause = tr("the shares of this component's modes sum to {total:g}, not to 1.", total=total)
            raise table.mistake(parts[0][0], "mode_share", cause)
    return rates
