"""The steps of ``evacuation`` that lay out the ground to walk: its cells, its safe parts and its roads."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ....arrays import Array
from ....consequences.coarsening import average_blocks, coarsen_flood, reduce_blocks
from ....consequences.footpaths import Footpaths
from ....consequences.refuge import Ground, river_barrier, survey_ground
from ....hydraulics.mapping import FloodMap
from ....io.roads import select_walkable_roads
from ....io.study import Study
from ....messages import InputError
from ....terrain.error import estimate_dem_error
from ...inputs import EvacuationInputs
from ...run import Run
from .casualties import warn_of_untimed
from .inventory import AssetReader
from .waters import Waters

MAX_WALKABLE_CELLS = 4_000_000
_MIN_CELL_SIZE = 5.0  # m; smaller cells cost time and memory, and add nothing to a route
_BELT_WIDTH = 600.0  # m of dry ground around the flood that may be walked, besides the distance to safety
_MAX_BELT_WIDTH = 5000.0  # m, to reach the user's meeting points


@dataclass(frozen=True)
class WalkableGround:
    """On cells that are ``factor`` times as wide as the study's."""

    factor: int
    flood: FloodMap
    ground: Ground
    cells: Array  # the flood, and a belt around it that holds the user's meeting points
    dem_resolution: float  # m
    dem_error: float  # m, the standard error of its heights


def survey_walkable_ground(
    inputs: EvacuationInputs, run: Run, study: Study, waters: Waters, meeting_xy: Array
) -> WalkableGround:
    """Return the ground on the finest multiple of the study's cells that is within the limits on size and count."""
    if study.terrain is None:
        raise InputError("{folder} has no terrain.tif to walk on. Run the study again.", folder=study.folder)
    warn_of_untimed(run, study.flood)
    if study.river is not None and not study.inputs.get("height"):
        run.alert(
            "dam_height_unknown",
            "The study has no dam height, so the reservoir was taken as {height:.0f} m deep. "
            "Check that no route or meeting point lies in it.",
            height=waters.dam_height,
        )
    dem_error = inputs.dem_error
    if dem_error is None:
        dem_error = round(estimate_dem_error(study.resolution), 2)
        run.record_assumed_inputs(dem_error=dem_error)
    factor = math.ceil(_MIN_CELL_SIZE / study.flood.grid.cell - 1e-6)
    while True:
        flood = coarsen_flood(study.flood, factor)
        sea, reservoir, unmapped = (
            reduce_blocks(mask, factor, np.logical_or) for mask in (waters.sea, waters.reservoir, waters.unmapped)
        )
        ground = survey_ground(
            flood,
            average_blocks(study.terrain, factor),
            sea,
            inputs.safe_height,
            inputs.safe_distance,
            study.river,
            waters.dam_height,
            dam=waters.dam_site,
            reservoir=reservoir,
            unmapped=unmapped,
            dam_clearance=inputs.dam_clearance,
            reservoir_clearance=inputs.reservoir_clearance,
            dem_resolution=study.resolution,
            dem_error=dem_error,
        )
        distances = np.nan_to_num(flood.grid.lookup(ground.from_flood, *meeting_xy.T))
        belt_width = _BELT_WIDTH + max(inputs.safe_distance, min(distances.max(initial=0), _MAX_BELT_WIDTH))
        cells = (ground.from_flood <= belt_width) & ~np.isneginf(ground.deadline)
        if (excess := np.count_nonzero(cells) / MAX_WALKABLE_CELLS) <= 1:
            break
        factor = math.ceil(factor * math.sqrt(excess))
    if not ground.safe.any():
        raise InputError("The study's map holds no safe ground. Map a wider area, or relax what counts as safe.")
    if factor > 1:
        run.assume(
            "routes_on_larger_cells",
            "Routes were found on cells of {cell:g} m, each flooded from the time at which any part of it floods.",
            cell=flood.grid.cell,
        )
    return WalkableGround(factor, flood, ground, cells, study.resolution, dem_error)


def build_footpaths(
    inputs: EvacuationInputs, reader: AssetReader, study: Study, walkable: WalkableGround, waters: Waters
) -> Footpaths:
    """Return the network of the walkable roads and cells, cut by the river, the dam and the user's barriers."""
    bounds = walkable.ground.grid.bounds
    barriers = [] if study.river is None else [river_barrier(study.river)]
    if inputs.barriers:
        barriers += list(shapely.get_parts(reader.read(inputs.barriers, within=bounds, dimension=1).shapes))
    if not barriers:
        reader.run.alert(
            "routes_may_cross_river",
            "This study has no river line, so routes may cross the river. Give it as a barrier.",
        )
    if waters.dam is not None:
        barriers.append(waters.dam)
    steepest = math.tan(math.radians(inputs.steepest_slope))
    reach = inputs.road_reach if inputs.roads else 0.0
    paths = Footpaths(walkable.ground, inputs.walking_speed, steepest, np.array(barriers, object), reach)
    if inputs.roads:
        paths.add_roads(select_walkable_roads(reader.read(inputs.roads, within=bounds, dimension=1, theme="roads")))
    paths.add_cells(walkable.cells)
    return paths
