"""The layers of ``evacuation.gpkg``."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, islice

import numpy as np
import shapely

from ....arrays import Array
from ....consequences.escape import STATUSES, status
from ....consequences.footpaths import Footpaths
from ....consequences.isolation import compute_isolation
from ....consequences.refuge import Ground
from ....consequences.zoning import ZONE_NAMES
from ....io.rasters import outline
from ....io.study import Study
from ....terrain.grid import Grid
from ...inputs import EvacuationInputs
from .escape import Escape, RouteSet, measure_flood_distance
from .islands import find_refuge_islands
from .walkable_ground import WalkableGround
from .walking import GivenPoints, Origins
from .workbooks import Table, degrees

Layer = tuple[Array, Table]  # shapes and columns
_LONGEST_SERIES = 999  # a larger number in a user's name is a code or a year


def escape_layers(
    inputs: EvacuationInputs,
    study: Study,
    walkable: WalkableGround,
    paths: Footpaths,
    origins: Origins,
    given: GivenPoints,
    escape: Escape,
) -> dict[str, Layer]:
    (shapes, points), names = _meeting_layer(inputs, paths, origins, given, escape)
    island_shapes, islands, island_xy = find_refuge_islands(walkable.ground, paths.xy, origins, escape, points)
    # One call serves both layers, because the isolation times need two searches of the whole grid.
    sites = _describe_sites(study, walkable, np.vstack([shapely.get_coordinates(shapes), island_xy]))
    is_usable = points["source"] != "rejected"
    points |= {name: np.where(is_usable, values[: shapes.size], np.nan) for name, values in sites.items()}
    islands |= {name: values[shapes.size :] for name, values in sites.items() if name != "flood_distance_m"}
    islands |= degrees(island_xy[:, 0], island_xy[:, 1], study.flood.grid.crs)
    return {
        "meeting_points": (shapes, points),
        "routes": _route_layer(inputs, paths, escape, escape.routes, names, origins),
        "advance_routes": _advance_route_layer(inputs, paths, escape, names, origins),
        "origins": _origin_layer(inputs, origins, escape, names),
        "trapped": _trapped_layer(study.flood.grid, escape.margin_raster - escape.minimum_margin),
        "islands": (island_shapes, islands),
        "unsafe_islands": _unsafe_island_layer(walkable.ground),
    }


def fresh_names(taken: Sequence[str]) -> Iterator[str]:
    """PE-1, PE-2 and so on; after the user's PE-01 and "Point 7", PE-08 onwards."""
    digits = [found[0] for name in taken if (found := re.search(r"[0-9]{1,9}", name))]
    series = [text for text in digits if int(text) <= _LONGEST_SERIES]
    width, used = max(map(len, series), default=1), set(map(int, digits))
    numbers = count(max(map(int, series), default=0) + 1)
    return (f"PE-{number:0{width}d}" for number in numbers if number not in used)


def finite(values: Array) -> Array:
    return np.where(np.isfinite(values), values, np.nan)


def _meeting_layer(
    inputs: EvacuationInputs, paths: Footpaths, origins: Origins, given: GivenPoints, escape: Escape
) -> tuple[Layer, dict[int, str]]:
    """The user's points, then the proposed ones from first hit to last; and the name of each point's node."""
    xy, ground, goal = paths.xy, paths.ground, escape.routes.goal
    stretches, advance = escape.routes.stretches, escape.advance_routes
    by_arrival = np.maximum(goal, advance.goal)[np.argsort(origins.arrival, kind="stable")]
    in_order = np.concatenate([by_arrival, stretches.goal, advance.stretches.goal])
    nodes, firsts = np.unique(in_order[~np.isin(in_order, [-1, *escape.given])], return_index=True)
    proposed = nodes[np.argsort(firsts)]
    names = np.array([*given.names, *islice(fresh_names(given.names.tolist()), proposed.size)], object)
    nodes = np.append(np.full(given.names.size, -1), proposed)
    nodes[np.flatnonzero(given.usable)] = escape.given

    def over_walkers(combine: np.ufunc, values: Array, of_stretches: Array) -> Array:
        combined = np.full(len(xy) + 1, np.nan)  # the last is for node -1
        combine.at(combined, goal[goal >= 0], values[goal >= 0])
        combine.at(combined, stretches.goal, of_stretches)
        return combined[nodes]

    people, advance_people = (
        origins.round_people(np.append(routes.arrivals, 0.0)[nodes]) for routes in (escape.routes, advance)
    )
    area = np.nan_to_num(np.append(given.area, np.full(proposed.size, np.nan)), nan=inputs.meeting_area)
    stated = np.append(given.capacity, np.full(proposed.size, np.nan))
    capacity = np.floor(np.where(np.isnan(stated), area * inputs.crowd_density, stated))
    east, north = np.vstack([given.xy, xy[proposed]]).T
    sources = [*np.where(given.usable, "given", "rejected").tolist(), *["proposed"] * proposed.size]
    columns = {
        "id": names,
        "source": np.array(sources, object),
        "people": people,
        "island": ground.grid.lookup(ground.island, east, north) == 1,
        "east_m": east.round(1),
        "north_m": north.round(1),
        **degrees(east, north, ground.grid.crs),
        "longest_walk_s": over_walkers(np.fmax, escape.routes.ways.time, stretches.time).round(1),
        "least_margin_s": finite(over_walkers(np.fmin, escape.route_margin, stretches.latest - escape.departure)).round(
            1
        ),
        "capacity": capacity,
        "crowded": people + advance_people > capacity,
        "advance_people": advance_people,
    }
    return (shapely.points(east, north), columns), {**dict(zip(nodes.tolist(), names)), -1: ""}


def _describe_sites(study: Study, walkable: WalkableGround, xy: Array) -> Table:
    """Return the distance from the flood, the height above it and the isolation times of each point of ``xy``."""
    ground = walkable.ground
    cut_off_from, cut_off = compute_isolation(walkable.flood, ground, study.river, xy)
    return {
        "flood_distance_m": measure_flood_distance(walkable, xy).round(),
        "above_flood_m": ground.grid.lookup(ground.above_flood, *xy.T).astype(float).round(1),
        "cut_off_from_s": cut_off_from.round(),
        "cut_off_s": cut_off.round(),
    }


def _advance_route_layer(
    inputs: EvacuationInputs, paths: Footpaths, escape: Escape, point_names: dict[int, str], origins: Origins
) -> Layer:
    lines, columns = _route_layer(inputs, paths, escape, escape.advance_routes, point_names, origins)
    del columns["margin_s"], columns["crowded"]
    return lines, {**columns, "alarm_by_s": _compute_latest_alarm(inputs, escape.advance_routes.stretches.latest)}


def _compute_latest_alarm(inputs: EvacuationInputs, latest_start: Array) -> Array:
    """Return the latest alarm that is in time for each ``latest_start``, both in s from the start of the failure."""
    return finite(latest_start - 60 * (inputs.reaction_time + inputs.minimum_margin)).round(1)


def _route_layer(
    inputs: EvacuationInputs,
    paths: Footpaths,
    escape: Escape,
    routes: RouteSet,
    point_names: dict[int, str],
    origins: Origins,
) -> Layer:
    stretches = routes.stretches
    return stretches.lines, {
        "meeting_point": np.array([point_names[node] for node in stretches.goal.tolist()], object),
        "people": origins.round_people(stretches.people),
        "length_m": shapely.length(stretches.lines).round(1),
        "walk_s": stretches.time.round(1),
        "margin_s": finite(stretches.latest - escape.departure).round(1),
        "stretch": np.arange(1, stretches.lines.size + 1),
        "next_stretch": stretches.following + 1,
        "off_street": stretches.off_street,
        "island": paths.ground.island[paths.ground.grid.cells(*paths.xy[stretches.goal].T)],
        "crowded": stretches.crowded(escape.departure, inputs.route_width * inputs.crowd_flow),
    }


def _origin_layer(inputs: EvacuationInputs, origins: Origins, escape: Escape, point_names: dict[int, str]) -> Layer:
    """Those with least time to spare come first."""
    routes, advance = escape.routes, escape.advance_routes
    refuge = np.where(np.isfinite(routes.ways.time), 1 + escape.island, 0)
    columns = {
        "id": origins.names,
        "kind": origins.kinds,
        "people": origins.round_people(origins.people),
        "status": escape.status,
        "walk_s": finite(escape.walk).round(1),
        "margin_s": finite(escape.margin).round(1),
        "arrival_s": origins.arrival.astype(float).round(1),
        "meeting_point": np.array([point_names[node] for node in routes.goal.tolist()], object),
        "zone": np.array(ZONE_NAMES, object)[np.where(origins.self_rescue, 0, 1)],
        "refuge": np.array(["", "mainland", "island"], object)[refuge],
        "route_s": finite(routes.ways.time).round(1),
        "route_margin_s": finite(escape.route_margin).round(1),
        "advance_point": np.array([point_names[node] for node in advance.goal.tolist()], object),
        "alarm_by_s": _compute_latest_alarm(inputs, np.where(advance.goal >= 0, advance.ways.latest, np.nan)),
    }
    order = origin_order(escape)
    return shapely.points(origins.xy[order]), {name: values[order] for name, values in columns.items()}


def origin_order(escape: Escape) -> Array:
    return np.argsort(escape.margin, kind="stable")


def _trapped_layer(grid: Grid, margin: Array) -> Layer:
    outcome = status(margin)
    masks = {name: cells for index, name in enumerate(STATUSES) if index and (cells := outcome == index).any()}
    shapes = np.array([outline(grid, cells) for cells in masks.values()], object)
    return shapes, {"status": list(masks), "area_km2": [grid.area_km2(cells) for cells in masks.values()]}


def _unsafe_island_layer(ground: Ground) -> Layer:
    cells = ground.unsafe_islands
    shapes = shapely.get_parts(outline(ground.grid, cells)) if cells.any() else np.empty(0, object)
    return shapes, {"area_km2": shapely.area(shapes) / 1e6}
