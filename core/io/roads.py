"""Read the level and the access of roads, from OpenStreetMap's tags or from columns of those names."""

import re

import numpy as np

from ..arrays import Array
from ..consequences.road_graph import Roads
from ..messages import journal, some_of
from .assets import Assets
from .cells import simplify
from .osm import get_tag
from .tables import Column, match_columns

_TAG_ALIASES = {
    "highway": ("fclass",),
    "bridge": ("ponte", "viaduto"),
    "tunnel": ("tunel",),
    "layer": (),
    "foot": ("pedestre", "pedestres"),
    "access": ("acesso",),
    "other_tags": (),  # where GDAL keeps the tags that have no column
}
_FALSE = ("", "no", "n", "f", "false", "0", "nao", "falso")
_FORBIDDEN = (*_FALSE[1:], "private", "military", "privado", "proibido")
_MOTORWAYS = ("motorway", "motorway_link")


def select_walkable_roads(assets: Assets) -> Roads:
    """Return the roads of ``assets`` that an escape route may follow, with their levels.

    It leaves out tunnels, which may flood unseen, and roads closed to pedestrians. The tag ``foot`` overrides both
    ``access`` and the rule that motorways are closed.
    """
    tags = _read_tags(assets)
    is_tunnel = ~np.isin(tags["tunnel"], (*_FALSE, "building_passage"))
    is_restricted = np.isin(tags["access"], _FORBIDDEN) | np.isin(tags["highway"], _MOTORWAYS)
    is_restricted |= np.isin(assets.types, _MOTORWAYS)
    excluded = is_tunnel | np.where(tags["foot"] == "", is_restricted, np.isin(tags["foot"], _FORBIDDEN))
    if excluded.any():
        journal().assume(
            "roads_not_walkable",
            "{file}: {count:,} roads are tunnels or are closed to pedestrians, and no route follows them: {names}.",
            file=assets.file.name,
            count=int(excluded.sum()),
            names=some_of(name or "–" for name in assets.names[excluded]),
        )
    is_bridge = ~np.isin(tags["bridge"], _FALSE)
    levels = np.array(
        [int(float(text)) if re.fullmatch(r"[-+]?[0-5](\.0)?", text) else 0 for text in tags["layer"]], int
    )
    return Roads(assets.shapes[~excluded], levels[~excluded], is_bridge[~excluded])


def _read_tags(assets: Assets) -> dict[str, Array]:
    """Return each tag's text for each feature: empty where it is missing, and normalized except for ``layer``."""
    columns = [Column(name, aliases, required=False) for name, aliases in _TAG_ALIASES.items()]
    table = match_columns(assets.table, columns)
    other_tags, tags = table.texts("other_tags"), {}
    for name in _TAG_ALIASES.keys() - {"other_tags"}:
        texts = [text or get_tag(others, name) or "" for text, others in zip(table.texts(name), other_tags)]
        normalized = {text: text if name == "layer" else simplify(text.removesuffix(".0")) for text in set(texts)}
        tags[name] = np.array([normalized[text] for text in texts], object)[assets.rows]
    return tags
