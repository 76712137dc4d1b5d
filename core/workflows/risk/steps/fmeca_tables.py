"""The tables that ``fmeca`` writes."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from ....io.risk.fmeca_sheets import System
from ....risk.criticality import Mode, Rating, Scales, matrix
from ....risk.effect_chains import COMPONENT_ID, SYSTEM, ancestors, natural_order, owner_of, parent_of
from ....risk.ranks import rank

Row = dict[str, Any]


def result_tables(
    system: System, ranked: Sequence[Mode], scales: Scales, stages: Sequence[bool], reference_state: str | None
) -> dict[str, dict[str, list[Any]]]:
    """By file name. ``stages`` says of each set of scores whether it is the one after mitigation."""
    tables = {
        "worksheet": _columns(_worksheet(reference_state, system, scales, stages)),
        "ranking": _ranking(ranked, scales, stages),
        "matrix": _matrix(ranked, scales, stages),
    }
    if hierarchy := _hierarchy(system):
        tables["hierarchy"] = _columns(hierarchy)
    return tables


def _columns(rows: Sequence[Row]) -> dict[str, list[Any]]:
    def cell(value: Any) -> Any:
        return int(value) if isinstance(value, float) and value.is_integer() else value

    return {name: [cell(row[name]) for row in rows] for name in rows[0]}


def _scores(rating: Rating, band: str, mitigated: bool) -> Row:
    row: Row = {"likelihood": rating.likelihood.name, "likelihood_weight": rating.likelihood.weight}
    for area, grade in rating.areas.items():
        row |= {f"severity_{area}": grade.name, f"severity_{area}_weight": grade.weight}
    row |= {"severity": rating.severity.name, "severity_weight": rating.severity_weight}
    row |= {"criticality": rating.criticality, "band": band}
    row |= {"detection_rating": rating.detection, "rpn": rating.priority_number}
    return {name + "_after" * mitigated: value for name, value in row.items()}


def _worksheet(reference_state: str | None, system: System, scales: Scales, stages: Sequence[bool]) -> list[Row]:
    """A row for each mode and end effect."""

    def named(effects: Sequence[str]) -> str:
        names = {effect: system.effects[effect].name if effect in system.effects else "" for effect in effects}
        return "; ".join(f"{effect} {name}".strip() for effect, name in names.items())

    rows = []
    for mode in system.modes:
        for end in mode.before:
            chains, texts = [chain for chain in mode.chains if chain[-1] == end], mode.texts
            row: Row = {"component_id": mode.component, "component": texts["component"], "function": texts["function"]}
            row |= {"mode_id": mode.id, "mode": texts["mode"], "root_causes": texts["root_causes"]}
            row["reference_state"] = texts["reference_state"] or reference_state
            row["local_effects"] = named([chain[0] for chain in chains])
            row["intermediate_effects"] = named([effect for chain in chains for effect in chain[1:-1]])
            row |= {
                "end_effect": named([end]) or texts["effects"],
                "detection": texts["detection"],
                "control": texts["control"],
            }
            for mitigated in stages:
                rating = (mode.after if mitigated else mode.before)[end]
                row |= _scores(rating, scales.band(rating.likelihood, rating.severity, rating.criticality), mitigated)
                row["mitigation"] = texts["mitigation"]
            rows.append(row | {"failure_rate": mode.failure_rate, "remarks": texts["remarks"]})
    return rows


def _ranking(modes: Sequence[Mode], scales: Scales, stages: Sequence[bool]) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {"rank": [], "mode_id": [mode.id for mode in modes]}
    columns |= {name: [mode.texts[name] for mode in modes] for name in ("component", "mode")}
    for mitigated in stages:
        suffix = "_after" * mitigated
        if mitigated:
            columns["mitigation"] = [mode.texts["mitigation"] for mode in modes]
        columns |= _columns([_scores(mode.worst(mitigated), mode.band(scales, mitigated), mitigated) for mode in modes])
        for name, index in (("rank", "criticality"), ("rpn_rank", "rpn")):
            places = rank(np.array(columns[index + suffix]))
            columns[name + suffix] = [None if np.isnan(place) else int(place) for place in places]
    return columns


def _matrix(modes: Sequence[Mode], scales: Scales, stages: Sequence[bool]) -> dict[str, list[Any]]:
    rows = [
        {
            "stage": "after" if mitigated else "before",
            "likelihood": likelihood.name,
            "severity": severity.name,
            "criticality": likelihood.weight * severity.weight,
            "band": scales.band(likelihood, severity),
            "count": len(ids),
            "modes": "; ".join(ids),
        }
        for mitigated in stages
        for (likelihood, severity), ids in matrix(modes, scales, mitigated).items()
    ]
    return _columns(rows)


def _hierarchy(system: System) -> list[Row]:
    """Each component and then its modes, with their contributors and the highest criticality that passes through."""
    names = {mode.component: mode.texts["component"] for mode in system.modes if COMPONENT_ID.fullmatch(mode.component)}
    names |= {part: name for part, (name, _) in system.components.items() if name or part not in names}
    names |= {effect: details.name for effect, details in system.effects.items()}
    contributors: defaultdict[str, set[str]] = defaultdict(set)
    highest: defaultdict[str, float] = defaultdict(float)
    for mode in system.modes:
        for chain in mode.chains:
            names[mode.id] = mode.texts["mode"]
            for cause, effect in zip((mode.id, *chain), chain):
                contributors[effect].add(cause)
            for step in (mode.id, *chain):
                for name in (step, owner_of(step)):
                    highest[name] = max(highest[name], mode.before[chain[-1]].criticality)
    owners = {name: name if COMPONENT_ID.fullmatch(name) else owner_of(name) for name in {*names, *highest}}
    owners |= {part: part for owner in list(owners.values()) for part in (owner, *ancestors(owner))}
    return [
        {
            "id": name,
            "kind": "component" if name == owner else "end_effect" if owner == SYSTEM else "mode",
            "parent": parent_of(name) if name == owner else owner,
            "level": len(ancestors(owner)),
            "name": names.get(name, ""),
            "contributors": "; ".join(sorted(contributors[name], key=natural_order)),
            "max_criticality": highest.get(name),
        }
        for name, owner in sorted(
            owners.items(), key=lambda pair: (natural_order(pair[1]), natural_order(pair[0]), pair)
        )
    ]
