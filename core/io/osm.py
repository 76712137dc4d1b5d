"""Roads, buildings, facilities and place names from an OpenStreetMap extract."""

import re
from pathlib import Path
from typing import Any

from ..arrays import Bounds
from ..messages import InputError, journal

OSM_SUFFIXES = (".pbf", ".osm")
_UNBUILT = ("proposed", "construction", "planned", "abandoned", "razed", "platform", "raceway")
CRITICAL = (
    *("school", "kindergarten", "college", "university", "childcare", "hospital", "clinic", "doctors"),
    *("social_facility", "nursing_home", "fire_station", "police", "prison", "townhall"),
)
SETTLEMENTS = ("city", "town", "suburb", "village", "quarter", "neighbourhood", "hamlet")
# For each theme: GDAL's layers with the features to keep, and the tag that gives a feature's type.
_THEMES = {
    "roads": ({"lines": "highway IS NOT NULL"}, "highway"),
    "buildings": (
        {"multipolygons": "building IS NOT NULL", "points": "other_tags LIKE '%\"building\"=>%'"},
        "building",
    ),
    "facilities": ({"multipolygons": "amenity IS NOT NULL", "points": "other_tags LIKE '%\"amenity\"=>%'"}, "amenity"),
    "places": ({"points": "place IS NOT NULL AND name IS NOT NULL"}, "place"),
}
_KINDS = {"facilities": CRITICAL, "places": SETTLEMENTS}
_KEPT_TAGS = ("bridge", "tunnel", "layer", "foot", "access")


def read_theme(file: Path, address: str, theme: str | None, bounds: Bounds | None) -> Any:
    """A frame with osm_id, name and type. pyogrio reads it on either engine, since fiona's wheels lack the driver."""
    import pandas
    import pyogrio

    if theme not in _THEMES:
        raise InputError(
            "{file} is an OpenStreetMap extract, which serves for roads, buildings and facilities. For this "
            "input, save the features that you want as a GeoPackage.",
            file=file,
        )
    layers, tag = _THEMES[theme]
    frames = []
    for layer, condition in layers.items():
        frame = pyogrio.read_dataframe(address, layer=layer, where=condition, bbox=bounds)
        for name in (tag, *_KEPT_TAGS):
            if name not in frame:
                frame[name] = [get_tag(tags, name) for tags in frame["other_tags"]]
        if "osm_way_id" in frame:
            frame["osm_id"] = frame["osm_id"].fillna(frame["osm_way_id"])
        wanted = frame[tag].isin(_KINDS[theme]) if theme in _KINDS else ~frame[tag].isin(("no", *_UNBUILT))
        frames.append(frame.loc[wanted, ["osm_id", "name", tag, *_KEPT_TAGS, "geometry"]].rename(columns={tag: "type"}))
    journal().assume(
        "osm_features",
        "{file}: the features with the tag '{tag}' were read (© OpenStreetMap contributors). Some may be unmapped.",
        file=file.name,
        tag=tag,
    )
    return pandas.concat(frames, ignore_index=True)


def get_tag(tags: object, name: str) -> str | None:
    """Return the value of the tag ``name`` in ``tags``, the text of GDAL's column other_tags."""
    found = re.search(f'"{name}"=>"([^"]*)"', tags) if isinstance(tags, str) else None
    return found[1] if found else None
