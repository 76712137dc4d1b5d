"""The ``sirens`` tool."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

import numpy as np
import shapely

from ...arrays import Array
from ...consequences._shoreline import smooth_outline, spread
from ...consequences._signs import SOMEONE
from ...consequences._siting import propose_sites
from ...consequences._sound import Soundscape, Tone, fema_range
from ...io.crs import crs_name
from ...io.export import write_csv
from ...io.rasters import outline, write_raster
from ...io.study import Study
from ...io.vectors import write_layer
from ...messages import InputError, some_of, tr
from ...report import plan_styles, styles
from ...report import sirens as figures
from ...report.maps import relief_around
from ...report.page import figure_block
from ...report.plan import first_rows_block
from ...report.plotting import side_legend
from ...report.readable import for_people, report_columns
from ..inputs import SirensInputs
from ..reporting import input_block, write_report
from ..run import Result, Run
from .steps.audience import Audience, Sirens, find_audience, read_sirens
from .steps.escape_layers import Layer, fresh_names
from .steps.inventory import AssetReader
from .steps.waters import Waters, read_waters
from .steps.workbooks import Table, coordinates, write_plan_workbook
from .steps.zoning import open_study, study_title

_PACKAGE = "sirens.gpkg"
_LEAST_RANGE = 100.0  # m
RoadDistance = Callable[[Array], Array]  # from each x and y; NaN with no roads


@dataclass(frozen=True)
class SirensResult(Result):
    """The first four describe the user's sirens or, with none, the proposed ones."""

    sirens_count: int
    covered_share: float
    people_unreached: float | None
    unreached_km2: float
    share_of: str  # people; without them buildings; without those, area
    people_zas: float | None
    existing_count: int
    proposed_count: int  # besides the user's
    proposed_share: float  # with the user's and the proposed together


def sirens(inputs: SirensInputs, run: Run) -> SirensResult:
    study = open_study(inputs.study, run)
    if study.terrain is None:
        raise InputError("{folder} has no terrain.tif to carry the sound. Run the study again.", folder=study.folder)
    grid, reader, waters = study.flood.grid, AssetReader(run, study.flood), read_waters(study)
    reach = check_range(inputs.siren_level, inputs.required_level)
    own = Sirens(np.empty(0, object), np.empty((0, 2)), np.empty(0), np.empty(0))
    if inputs.sirens:
        own = read_sirens(inputs.sirens, grid.crs, inputs.siren_level, inputs.siren_height)
    tone = Tone(inputs.siren_frequency, inputs.air_temperature, inputs.air_humidity)
    scape = Soundscape(grid, spread(study.terrain).astype(np.float32), tone)
    audience, to_road = find_audience(inputs, reader, study, scape.ground), _road_distance(inputs, reader)

    run.progress(0.72, tr("Placing the sirens"))
    sound = scape.loudest(own.xy, own.levels, own.heights, audience.xy)[0]
    needy = audience.inhabited() & (sound < inputs.required_level)
    land = ~(waters.sea | waters.reservoir | np.isnan(study.terrain))
    every = _with_proposal(inputs, study, land, scape, own, audience.xy[needy], to_road)
    whole, nearest = scape.loudest(every.xy, every.levels, every.heights, audience.xy)
    sound = sound if own.names.size else whole
    heard, served = sound >= inputs.required_level, np.where(whole >= inputs.required_level, nearest, -1)
    result = _sum_up(audience, heard, served >= 0, own.names.size, every.names.size, grid.cell)

    run.progress(0.85, tr("Writing the results"))
    layers = {
        "sirens": _siren_layer(study, audience, every, own.names.size, served, to_road),
        "unreached_places": _unreached_layer(study, audience, sound, heard),
    }
    off_map = own.names[np.isnan(grid.lookup(study.terrain, *own.xy.T))]
    _tell(inputs, run, result, layers["sirens"][1], off_map, reach)
    raster = np.where(audience.zas, np.maximum(sound, 0)[audience.listener], np.nan)
    _write(inputs, run, study, waters, result, raster, layers)
    return result


def check_range(rating: float, level: float) -> float:
    """How far a siren reaches in the open, in m."""
    if (reach := fema_range(rating, level)) < _LEAST_RANGE:
        raise InputError(
            "A siren of {rating:g} dB [siren_level] falls to {level:g} dB [required_level] within {reach:.0f} m. "
            "Give a louder siren or a lower level.",
            rating=rating,
            level=level,
            reach=_LEAST_RANGE,
        )
    return reach


def _road_distance(inputs: SirensInputs, reader: AssetReader) -> RoadDistance:
    bounds = reader.flood.grid.bounds
    roads = shapely.STRtree(
        reader.read(inputs.roads, within=bounds, dimension=1, theme="roads").shapes if inputs.roads else []
    )

    def distance(xy: Array) -> Array:
        found = np.full(len(xy), np.nan)
        (places, _), metres = roads.query_nearest(shapely.points(xy), return_distance=True, all_matches=False)
        found[places] = metres
        return found

    return distance


def _with_proposal(
    inputs: SirensInputs,
    study: Study,
    land: Array,
    scape: Soundscape,
    own: Sirens,
    needy: Array,
    to_road: RoadDistance,
) -> Sirens:
    """The user's sirens, and then the proposed ones from the dam down."""
    flooded = _flooded(study)
    sites = propose_sites(
        scape,
        needy,
        land & ~flooded,
        land & flooded,
        lambda xy: to_road(xy) <= inputs.siren_road_reach,
        (float(inputs.siren_level), float(inputs.siren_height)),
        inputs.required_level,
    )
    if study.river is not None:
        sites = sites[np.argsort(shapely.line_locate_point(study.river, shapely.points(sites)), kind="stable")]
    count, names = len(sites), (name.replace("PE", "SI") for name in fresh_names(own.names.tolist()))
    return Sirens(
        np.array([*own.names, *islice(names, count)], object),
        np.vstack([own.xy, sites]),
        np.append(own.levels, np.full(count, inputs.siren_level)),
        np.append(own.heights, np.full(count, inputs.siren_height)),
    )


def _flooded(study: Study) -> Array:
    """With the valley past the map's end."""
    return study.flood.wet if study.flood.unmapped is None else study.flood.wet | study.flood.unmapped


def _sum_up(audience: Audience, heard: Array, served: Array, own: int, total: int, cell: float) -> SirensResult:
    (basis, weights), silent = audience.weights(), audience.zas & ~heard[audience.listener]

    def people(cells: Array) -> float | None:
        return None if audience.people is None else round(float(audience.people[cells].sum()), 1)

    def share(listeners: Array) -> float:
        return round(float(weights[listeners].sum() / weights.sum()), 6)

    return SirensResult(
        sirens_count=own or total,
        covered_share=share(heard),
        people_unreached=people(silent),
        unreached_km2=int(silent.sum()) * cell**2 / 1e6,
        share_of=basis,
        people_zas=people(audience.zas),
        existing_count=own,
        proposed_count=total - own,
        proposed_share=share(served),
    )


def _siren_layer(
    study: Study, audience: Audience, every: Sirens, own: int, served: Array, to_road: RoadDistance
) -> Layer:
    """A listener counts for the siren that is loudest there."""
    flood, count, places = study.flood, every.names.size, shapely.points(every.xy)
    people = np.full(count, np.nan)
    if audience.people is not None:
        people = np.bincount(served[audience.listener[audience.zas]] + 1, audience.people[audience.zas], count + 1)[1:]
    return places, {
        "id": every.names,
        "origin": np.array(["existing"] * own + ["proposed"] * (count - own), object),
        "level_db": every.levels,
        "height_m": every.heights,
        "flooded": flood.grid.lookup(_flooded(study), *every.xy.T) == 1,
        "road_m": to_road(every.xy).round(),
        "people": people.round(3),
        **coordinates(places, flood.grid.crs),
    }


def _unreached_layer(study: Study, audience: Audience, sound: Array, heard: Array) -> Layer:
    """The buildings, facilities and other inhabited cells that hear no siren, the first to be hit first."""
    flood, grid = study.flood, study.flood.grid
    silent = (audience.zas & ~heard[audience.listener]).ravel()
    people = np.full(grid.size, np.nan) if audience.people is None else audience.people.ravel().astype(float)
    groups = []
    for kind, assets in audience.assets.items():
        cells = assets.reached.cell[some := silent[assets.reached.cell]]
        shares = people[cells] / np.bincount(cells)[cells] if kind == "building" else np.full(cells.size, np.nan)
        groups.append((kind, assets.names[some], shapely.point_on_surface(assets.shapes[some]), shares, cells))
        people[cells if kind == "building" else []] = 0
    cells = np.flatnonzero(silent & (people >= SOMEONE))
    centres = shapely.points(*grid.centres(*np.divmod(cells, grid.shape[1])))
    groups.append(("people", np.full(cells.size, "", object), centres, people[cells], cells))
    columns = zip(*((np.full(len(rest[0]), kind, object), *rest) for kind, *rest in groups))
    kinds, names, places, counts, cells = (np.concatenate(column) for column in columns)
    arrival = flood.arrival.ravel()[cells].astype(float).round()
    table = {"kind": kinds, "id": names, "people": counts.round(3), "arrival_s": arrival}
    table |= {"sound_db": sound[audience.listener.ravel()[cells]].round(1), **coordinates(places, grid.crs)}
    order = np.argsort(arrival, kind="stable")
    return places[order], {name: values[order] for name, values in table.items()}


def _tell(inputs: SirensInputs, run: Run, result: SirensResult, columns: Table, off_map: Array, reach: float) -> None:
    run.assume(
        "sound_rule",
        "A siren is heard where it gives {level:g} dB outdoors. Its sound falls by 10 dB for each doubling of "
        "distance, or by ISO 9613-2 if that is more, and hills take off up to 25 dB. A proposed one gives "
        "{rating:g} dB at 30 m from a mast of {height:g} m, and so reaches {reach:,.0f} m at most.",
        level=inputs.required_level,
        rating=inputs.siren_level,
        height=inputs.siren_height,
        reach=reach,
    )
    run.assume(
        "sirens_untested",
        "Sound levels were computed with no wind, rain, noise, walls or forest. Test the sirens in the field.",
    )
    if result.existing_count and result.proposed_count:
        run.alert(
            "sirens_insufficient",
            "The existing sirens leave part of the inhabited ZAS under {level:g} dB. More sites proposed: {count}.",
            level=inputs.required_level,
            count=result.proposed_count,
        )
    if result.share_of == "area" and not (inputs.population or inputs.buildings):
        run.warn("sirens_by_area", "With no population or buildings, the sirens must reach the whole area of the ZAS.")
    elif not result.sirens_count:
        run.warn("zas_uninhabited", "Nobody lives in the ZAS by the data given, so no siren is proposed.")
    if (flooded := columns["flooded"]).any():
        run.warn(
            "sirens_flood",
            "These sirens stand in the flood, and must sound before it comes or be built to outlast it: {names}.",
            names=some_of(columns["id"][flooded]),
        )
    if off_map.size:
        run.warn(
            "sirens_off_map",
            "These sirens are off the study's terrain, so their ground was taken from its edge. Check their "
            "coordinates: {names}.",
            names=some_of(off_map),
        )


def _write(
    inputs: SirensInputs,
    run: Run,
    study: Study,
    waters: Waters,
    result: SirensResult,
    sound: Array,
    layers: dict[str, Layer],
) -> None:
    grid, dam, level = study.flood.grid, study.inputs.get("name"), inputs.required_level
    write_raster(run.folder / "sound.tif", grid, sound, styles.ramp_style(figures.sound_ramp(level)))
    (_, towers), (homes, unreached) = layers["sirens"], layers["unreached_places"]
    for name, style in (
        ("sirens", figures.sirens_style()),
        ("unreached_places", plan_styles.symbol_style("silent_homes")),
    ):
        if layers[name][0].size:
            write_layer(run.folder / _PACKAGE, name, layers[name][0], grid.crs, layers[name][1], style)
    if (silent := sound < level).any():
        area = {"area_km2": [result.unreached_km2]}
        write_layer(
            run.folder / _PACKAGE,
            "unreached",
            [outline(grid, silent)],
            grid.crs,
            area,
            plan_styles.symbol_style("silent"),
        )
    write_csv(run.folder / "sirens.csv", towers)
    facts = figures.siren_facts(vars(result))
    readable = {tr("List of sirens"): for_people(towers), tr("Places that hear no siren"): for_people(unreached)}
    write_plan_workbook(run, "sirens.xlsx", {tr("Dam name"): dam or "", **facts}, {}, readable, grid.crs)
    others = {"silent_homes": homes, "reservoir": [smooth_outline(grid, waters.reservoir)]}
    picture, axes = relief_around(grid, study.terrain, figures.framed_cells(grid, sound, layers["sirens"][0]))
    side_legend(axes, figures.draw_sound(axes, grid, sound, level, layers["sirens"], others), "")
    blocks = [figure_block(tr("Sound level (dB)"), picture, figures.map_note(vars(result)), photographic=True)]
    for title, table, names in (
        (tr("Sirens"), towers, figures.SIREN_COLUMNS),
        (tr("Places that hear no siren"), unreached, figures.UNREACHED_COLUMNS),
    ):
        if table["id"].size:
            blocks.append(first_rows_block(title, report_columns(table, names), crs_name(grid.crs) or ""))
    write_report(run, study_title(tr("Sirens of the ZAS"), dam), facts, [*blocks, input_block("sirens", inputs, run)])
