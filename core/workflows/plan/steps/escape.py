"""The step of ``evacuation`` that computes: every start's way out, and the signed routes."""

from dataclasses import dataclass, replace

import numpy as np

from ....arrays import Array
from ....consequences._refuges import Choices, Walkers, choose_ways, find_meeting_sites, time_to_safety
from ....consequences._search import Network
from ....consequences._signs import Signs, Starts, shared_among, sign_ways, streets_around
from ....consequences._stretches import Stretches, cut_stretches
from ....consequences.coarsening import expand_blocks
from ....consequences.escape import STATUSES, status
from ....consequences.exposure import ExposureGrid
from ....consequences.footpaths import Footpaths
from ....messages import tr
from ...inputs import EvacuationInputs
from ...run import Run
from .walkable_ground import WalkableGround
from .walking import GivenPoints, Origins

_MIN_SETBACK = 50.0  # m from the flood's edge to a proposed meeting point, so that its crowd stands clear of the water
_LUMP = 50.0  # people in one cell, who with no buildings are taken to stand for their neighbourhood
_BEFORE_THE_FAILURE = -1e8  # s; a departure from which every way is in time


@dataclass(frozen=True)
class RouteSet:
    """Signed routes for some of the origins. Times are in s."""

    goal: Array  # the node of each origin's meeting point, or -1
    ways: Choices  # each origin's way to that point, or else to the nearest site for one
    settled: Array  # the origins that ought to have a route, being places and not thin shares of a census tract
    stretches: Stretches
    arrivals: Array  # the people who end at each node
    signs: Signs


@dataclass(frozen=True)
class Escape:
    """Times are in s. The fields from ``walk`` to ``wanted`` have a value for each origin."""

    departure: float
    minimum_margin: float
    walk_raster: Array
    margin_raster: Array
    walk: Array  # to any safe ground
    margin: Array  # by the best way
    status: Array
    island: Array  # its way in time ends on an island
    wanted: Array  # it can get out in time, and lies where routes are drawn
    routes: RouteSet  # those that are in time
    advance_routes: RouteSet  # for the origins that are too late, and so must be evacuated earlier
    given: Array  # the nodes of the user's usable points
    setback: float  # m from the flood's edge at which points are proposed

    @property
    def trapped(self) -> Array:
        return np.isin(self.status, STATUSES[1:])

    @property
    def route_margin(self) -> Array:
        return self.routes.ways.latest - self.departure


def plan_escape(
    inputs: EvacuationInputs,
    run: Run,
    walkable: WalkableGround,
    paths: Footpaths,
    origins: Origins,
    given: GivenPoints,
    exposed: ExposureGrid,
) -> Escape:
    """Return the outcome for each of ``origins``, and the routes to the ``given`` and the proposed meeting points."""
    starts = paths.add_starts(origins.xy, np.nan_to_num(origins.arrival))
    goals = paths.add_goals(given.xy[given.usable])
    network = Network(paths.steps(), paths.safe)
    departure, minimum_margin = 60 * (inputs.reaction_time - inputs.warning_time), 60 * inputs.minimum_margin
    walkers = Walkers(
        departure + minimum_margin, 60 * inputs.longest_walk, inputs.meeting_spacing, inputs.walking_speed
    )
    walk, latest = time_to_safety(network, walkers.departure)
    setback = min(max(_MIN_SETBACK, walkable.dem_resolution), inputs.safe_distance)
    sites = find_meeting_sites(network, _rank_sites(inputs, walkable, paths.xy, setback))
    sites[goals] = True

    run.progress(0.5, tr("Drawing the routes"))
    drawn = origins.self_rescue | (inputs.routes_for == "flood")
    streets = _streets_of_crowds(inputs, paths, origins, exposed)
    if streets.size:
        run.assume(
            "routes_on_streets",
            "The population comes in lumps and there are no buildings, so the flooded streets around each lump have "
            "routes too, and share its head count.",
        )
    planner = _RoutePlanner(paths.xy, origins, starts)
    routes = planner.plan(network, walkers, sites, goals, drawn, streets)
    best_latest, has_way = np.maximum(latest[starts], routes.ways.latest), routes.ways.goal >= 0
    outcome = np.array(STATUSES, object)[status(best_latest - walkers.departure)]
    outcome[(outcome == "in_time") & ~has_way] = "too_far"

    # A place has one direction, so the advance routes follow the signs of the others wherever they meet them.
    network = network.with_signs(np.where(routes.signs.signed, routes.signs.ways.step, -1))
    points = np.union1d(goals, routes.signs.goal[routes.signs.goal >= 0])
    advance_routes = planner.plan(
        network,
        replace(walkers, departure=_BEFORE_THE_FAILURE),
        sites & (network.signs < 0),
        points,
        drawn & (outcome == "too_late"),
        streets[np.isfinite(latest[streets]) & (latest[streets] < walkers.departure)],
    )

    def map_nodes(values: Array, closed: float) -> Array:
        """A wet cell that is no node is closed, and has no way out."""
        cells = expand_blocks(np.append(values, closed)[paths.cell_node], walkable.factor, exposed.flood.grid.shape)
        return np.where(exposed.flood.wet, cells, np.nan)

    return Escape(
        departure,
        minimum_margin,
        map_nodes(walk, np.inf),
        map_nodes(latest - departure, -np.inf),
        walk=np.minimum(walk[starts], routes.ways.time),
        margin=best_latest - departure,
        status=outcome,
        island=has_way & paths.ground.island[paths.ground.grid.cells(*paths.xy[routes.ways.goal].T)],
        wanted=has_way & drawn,
        routes=routes,
        advance_routes=advance_routes,
        given=goals,
        setback=setback,
    )


@dataclass(frozen=True)
class _RoutePlanner:
    xy: Array  # of the nodes
    origins: Origins
    starts: Array  # the node of each origin

    def plan(
        self, network: Network, walkers: Walkers, sites: Array, points: Array, drawn: Array, streets: Array
    ) -> RouteSet:
        """Sign routes for the origins in the mask ``drawn`` and for the nodes ``streets``.

        They lead to the nodes ``points``, or to points proposed in the mask ``sites``. Only the stretches that
        ``network`` has not signed already are returned.
        """
        count, nodes = self.starts.size, np.append(self.starts, streets)
        people = np.append(self.origins.people, np.zeros(streets.size))
        placed, drawn = (np.append(mask, np.ones(streets.size, bool)) for mask in (self.origins.placed, drawn))
        nearest = choose_ways(network, np.flatnonzero(sites), nodes, walkers)
        selected = np.flatnonzero(drawn & (nearest.goal >= 0))
        signs = sign_ways(network, self.xy, Starts(nodes, people, placed, nearest).of(selected), points, walkers)
        goal, settled = np.full(nodes.size, -1), np.zeros(nodes.size, bool)
        goal[selected], settled[selected] = signs.goal, signs.settled
        routed = np.flatnonzero(goal >= 0)
        people = shared_among(self.xy[nodes], people, routed[people[routed] >= _LUMP], routed[routed >= count])
        ways = {
            name: np.where(goal >= 0, getattr(signs.ways, name)[nodes], values)
            for name, values in vars(nearest).items()
        }
        own = signs.signed & (network.signs < 0)
        joins_own = own[signs.ways.first_among(nodes[selected], signs.signed)]
        own_signs = replace(signs, signed=own, goal=np.where(joins_own, signs.goal, -1))
        return RouteSet(
            goal[:count],
            Choices(**ways).of(np.arange(count)),
            settled[:count],
            cut_stretches(network, self.xy, own_signs, nodes[selected], people[selected]),
            np.bincount(goal[routed], people[routed], len(self.xy)),
            signs,
        )


def measure_flood_distance(walkable: WalkableGround, xy: Array) -> Array:
    """Return a lower estimate of the distance in m from each point of ``xy`` to the edge of the flood."""
    grid = walkable.ground.grid
    return np.maximum(grid.sample(walkable.ground.from_flood, *xy.T) - grid.cell, 0)


def _rank_sites(inputs: EvacuationInputs, walkable: WalkableGround, xy: Array, setback: float) -> list[Array]:
    """Return masks of the points ``xy`` as sites for a meeting point, the best first.

    The best stand ``setback`` m from the flood's edge, and above the safe height by the DEM's error.
    """
    if not setback:
        return []
    ground, distance = walkable.ground, measure_flood_distance(walkable, xy)
    is_high = ground.above_flood[ground.grid.cells(*xy.T)] >= inputs.safe_height + walkable.dem_error
    return [is_high & (distance >= setback), *(distance >= share * setback for share in (1, 0.75, 0.5, 0.25))]


def _streets_of_crowds(inputs: EvacuationInputs, paths: Footpaths, origins: Origins, exposed: ExposureGrid) -> Array:
    nodes = paths.road_nodes[: 0 if inputs.buildings else None]
    cells = exposed.flood.grid.cells(*paths.xy[nodes].T)
    drawn = exposed.flood.wet[cells] & (exposed.self_rescue[cells] | (inputs.routes_for == "flood"))
    return streets_around(paths.xy, nodes[drawn], origins.xy[origins.people >= _LUMP])
