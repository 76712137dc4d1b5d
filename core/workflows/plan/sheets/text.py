"""The words on the printed maps."""

import math
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..... import __version__
from ....catalog import split_layer
from ....catalog.dambreak import METHOD
from ....catalog.sources import SOURCES, source_of
from ....catalog.valley import describe_study_dam_type
from ....io.crs import crs_name
from ....io.notices import stored_notices
from ....io.osm import OSM_SUFFIXES
from ....io.study import Study
from ....messages import N_, Notice, journal, tr
from ....report.page import show, today
from ...inputs import PaemapInputs, RockfallmapInputs
from .layers import scenario_of

# What a resident needs of a notice. Other critical ones are printed as they are, and other warnings only counted.
_GOES_ON = N_("The flood goes on past the edge of this map. Ground beyond it is not known to be safe.")
_PLAIN = {
    **dict.fromkeys(("flood_at_edge", "flood_leaves_grid", "river_at_edge", "flood_held_by_edge"), _GOES_ON),
    "map_ends_in_flood": N_("The valley past the end of the map floods too. Ground that is not mapped is not safe."),
    "too_few_cells": N_("The model is coarse for this valley. The water may come sooner and higher than shown."),
    "steady_understates": N_("Down the valley the flood is probably larger than this map shows."),
    "zas_cut_short": N_("The ZAS goes on past the end of the map."),
    "times_estimated": N_("Arrival times and velocities are rough estimates."),
    "muskingum_late": N_("Arrival times and velocities are rough estimates."),
    "flood_untimed": N_("Part of the flood has no arrival time. Take it to flood at once."),
    "routes_unchecked": N_("The routes were computed. Each must be walked and signed before it is used."),
    "meeting_points_on_islands": N_("Those who go to an island will be surrounded by water, and must wait for rescue."),
    "layer_not_downloaded": N_(
        "A layer of people, buildings or roads could not be downloaded, and is missing from this map and its counts."
    ),
    "routes_tight": N_("Some routes leave only a few minutes to spare."),
}
_PRINTED_NOTES = ("routes_unchecked", "alarm_assumed")
# Release 0.1.0 gave its stored warnings no level, so any may be critical. The alarm's time decides who is in time.
_NEVER_OMITTED = ("stored", "zas_stored", "alarm_assumed")
_FEW = 6  # sentences, unless more are critical


def duration(seconds: float) -> str:
    """Rounded down, to the safe side."""
    if math.isnan(seconds):
        return "–"
    hours, minutes = divmod(int(seconds // 60), 60)
    return f"{hours} h {minutes:02d}" if hours else f"{minutes or '< 1'} min"


def own_notices(study: Study, evacuation: dict[str, Any]) -> list[Notice]:
    """Those of an evacuation's summary that do not quote the study's."""
    quoted = tuple(text for notice in study.notices for text in notice.translations().values())
    notices = (notice for notice in stored_notices(evacuation) if notice.code != "edits_kept")
    return [notice for notice in notices if not str(notice).endswith(quoted)]


def limits(study: Study, notices: Iterable[Notice]) -> str:
    always = tr(
        "This is a modelled flood, on terrain data with a point every {spacing:.0f} m. A real one may come sooner "
        "and reach farther.",
        spacing=max(study.resolution, 1),
    )
    return listed_limits(always, notices, _PLAIN)


def listed_limits(always: str, notices: Iterable[Notice], plain: Mapping[str, str]) -> str:
    """Every critical notice, and as many ``plain`` warnings as keep it short."""
    grave, lesser, others = [always], [], 0
    for notice in (notice for notice in notices if notice.level != "note" or notice.code in _PRINTED_NOTES):
        if notice.level == "critical" or notice.code in _NEVER_OMITTED:
            grave.append(tr(plain[notice.code]) if notice.code in plain else without_advice(str(notice)))
        elif notice.code in plain:
            lesser.append(tr(plain[notice.code]))
        else:
            others += 1
    sentences = list(dict.fromkeys([*grave, *lesser]))
    kept = sentences[: max(len(set(grave)), _FEW)]
    if others := others + len(sentences) - len(kept):
        kept.append(tr("Further warnings in the technical reports: {count}.", count=others))
    return "\n".join(f"•\N{NO-BREAK SPACE}{sentence}" for sentence in kept)


def instructions(arrival: float, trapped: bool) -> str:
    """For a sheet whose first home is reached after so many seconds."""
    steps = [
        tr("When the alarm sounds, leave at once, on foot."),
        tr("Follow the arrows to your meeting point."),
        tr("Never cross the river, even by a bridge."),
        tr("Once on safe ground, never go back down."),
        tr("Stay there until civil defence releases you."),
    ]
    lines = [f"{number}.\N{NO-BREAK SPACE}{step}" for number, step in enumerate(steps, start=1)]
    if not math.isnan(arrival):
        lines.append(tr("The water may reach homes on this sheet {time} after the failure.", time=duration(arrival)))
    if trapped:
        lines.append(tr("Hatched ground and red dots must be left before the dam fails, by the blue routes."))
    return "\n".join(lines)


def title_cells(inputs: PaemapInputs, study: Study, crs: str, files: list[str]) -> dict[str, tuple[str, Any]]:
    """The title block's headings and texts, but for those of each sheet. A blank is left for a pen."""
    layers = [*files, *(name for name in (study.inputs.get("population"), inputs.base_map) if name)]
    method = METHOD.choices.get(study.inputs.get("method", ""))
    cells = {
        "owner": (tr("Dam owner"), inputs.owner),
        "dam": (tr("Dam and flood"), _facts(study)),
        "scenario": (tr("Scenario and method"), ". ".join(filter(None, [scenario_of(study), method and tr(method)]))),
        "sources": (tr("Data sources and credits"), data_sources(inputs.credits, study.inputs, layers)),
    }
    return with_common_cells(inputs, crs, cells)


def with_common_cells(
    inputs: PaemapInputs | RockfallmapInputs, crs: str, own: Mapping[str, tuple[str, Any]]
) -> dict[str, tuple[str, Any]]:
    terrain = journal().credits.get("dem")
    datum = tr(terrain.vertical_datum) if terrain else tr("That of the DEM")
    cells = {
        **own,
        "engineer": (tr("Engineer in charge"), inputs.engineer),
        "registration": (tr("Professional registration"), inputs.registration),
        "crs": (tr("Horizontal datum and projection, in metres"), crs_name(crs)),
        "vertical_datum": (tr("Vertical datum"), inputs.vertical_datum or datum),
        "author": (tr("Prepared by"), " | ".join(filter(None, [inputs.author, f"Jusante {__version__}"]))),
        "date": (tr("Date"), today()),
        "revision": (tr("Revision"), inputs.revision),
    }
    return {name: (heading, one_line(text)) for name, (heading, text) in cells.items()}


def one_line(text: str | None) -> str:
    return " ".join((text or "").split())


def without_advice(text: str) -> str:
    """A sentence that names a [parameter] is for the engineer."""
    first, *others = re.split(r"(?<=\.) (?=[A-ZÀ-Ý])", text)
    parameter = re.compile(r" ?\[[a-z_]+\]")
    return " ".join([parameter.sub("", first), *(sentence for sentence in others if not parameter.search(sentence))])


def data_sources(credited: str | None, study_inputs: Mapping[str, Any], files: Iterable[Path | str]) -> str:
    """Downloaded layers stand by their credits, and the others by their files. OpenStreetMap's are credited too."""
    dem, credits = study_inputs.get("dem") or [], journal().credits.values()
    tiles = [Path(name).name for name in ([dem] if isinstance(dem, str) else dem) if not source_of(name)]
    others = [split_layer(file)[0].name for file in files if not source_of(file)]
    extracts = {"osm": SOURCES["osm"].credit} if any(name.lower().endswith(OSM_SUFFIXES) for name in others) else {}
    parts = [
        (credited or "").rstrip(". "),
        *(extracts | {item.source: f"{item.title} ({item.date}): {item.credit}" for item in credits}).values(),
        tiles and tr("Terrain: {names}", names=", ".join(tiles[:2]) + ", …" * (len(tiles) > 2)),
        others and tr("Layers: {names}", names=", ".join(dict.fromkeys(others))),
        tr("Location: Natural Earth"),
    ]
    return ". ".join(map(str, filter(None, parts))) + "."


def _facts(study: Study) -> str:
    given, found = study.inputs, study.summary
    zas = found.get("zas_km")
    if zas is not None and zas >= found.get("length_km", math.inf) - 0.05 and found.get("river_stop") != "sea":
        zas = f"≥ {show(zas, '.1f')}"  # it goes on past the map
    rows = (
        ("{value}", describe_study_dam_type(study.summary), ""),
        ("{value} m", given.get("height"), "g"),
        ("{value} hm³", given.get("volume"), "g"),
        (N_("peak of {value} m³/s"), found.get("peak_m3s"), ",.0f"),
        (N_("{value} km² flooded"), study.flood.grid.area_km2(study.flood.wet), ",.1f"),
        (N_("ZAS of {value} km"), zas, ".1f"),
        (N_("{value} people at risk"), found.get("population_at_risk"), ",.0f"),
    )
    return "; ".join(tr(words, value=show(value, spec)) for words, value, spec in rows if value is not None)
