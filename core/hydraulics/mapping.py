"""From levels at sections to a flood map.

Each wet cell gets a station: the distance down the valley whose water it holds. Stations are fixed on the
river and the sections, and vary smoothly over the wet ground between them (Laplace's equation, with no flux
through the shore). So a tributary holds the level of its mouth, and sections leave no stripes or wedges.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from ..arrays import Array, widened
from ..constants import WATER_DENSITY
from ..terrain import search
from ..terrain._chessboard import relax
from ..terrain.grid import EIGHT_NEIGHBOURS, Grid, Terrain, joined_to
from ..terrain.river import points_along
from ..terrain.section import Section
from ..terrain.valley import Valley
from ._boundaries import close_end, drain_to_sea, past_the_end
from .profile import FloodProfile

# Assumptions for water that tops a divide, which sections cannot follow.
_SLACK, _SLACK_SHARE = 2.0, 0.1  # m and share of the depth: noise that is not taken for a divide
_THINNING = 0.005  # m of depth lost in each metre beyond a divide
_SWEEPS = 240


@dataclass(frozen=True)
class FloodMap:
    """Maxima on a grid, NaN where dry."""

    grid: Grid
    level: Array  # m
    depth: Array  # m
    velocity: Array  # m/s
    arrival: Array  # s
    station: Array | None = None  # m down the valley
    spilled: Array | None = None  # cells that sections reach only over a divide
    guide: Array | None = None  # the stations that the map was spread from, for a similar flood to reuse
    depth_velocity: Array | None = None  # m²/s, the largest product at one instant
    rise_rate: Array | None = None  # m/s
    peak_time: Array | None = None  # s
    duration: Array | None = None  # s
    unmapped: Array | None = None  # cells past the end of the map that may flood too
    deposit: Array | None = None  # m of mud left; NaN where there is none
    density: float = WATER_DENSITY  # kg/m³

    @property
    def wet(self) -> Array:
        return ~np.isnan(self.depth)


def map_flood(valley: Valley, sections: list[Section], profile: FloodProfile, guide: Array | None = None) -> FloodMap:
    """Flood the ground that is joined to the river between the first and the last section."""
    terrain, grid = valley.terrain, valley.terrain.grid
    levels = _levels_along(valley, profile)
    slack = np.minimum(_SLACK, levels - valley.bed) + _SLACK_SHARE * (levels - valley.bed)
    step = valley.distance[1]
    station, on_river = _seed_stations(valley, sections, profile)
    spill = search.fill_depressions(terrain.elevation, on_river | terrain.sea | terrain.rim(), float(levels.max()))
    # Where a section's ground drains well below its own bed, its level does not hold.
    drawn = np.flatnonzero(~np.isnan(station) & ~on_river)
    at = station.flat[drawn].round().astype(int)
    station.flat[drawn[spill.flat[drawn] < (valley.bed - slack)[at]]] = np.nan
    seeds = ~np.isnan(station)
    ground = np.where(terrain.sea, np.float32(np.nan), terrain.elevation)
    close_end(ground, valley, sections[0], profile.level_m[0], -1, seeds)
    if not valley.at_sea(sections[-1].distance):
        ground[past_the_end(valley, sections[-1]) & ~seeds] = np.nan
        close_end(ground, valley, sections[-1], profile.level_m[-1], 1, seeds)

    thinning = _THINNING * grid.cell
    if guide is None:
        for deepest_first in (False, True):
            wet = ~np.isnan(search.spread(ground, spill, seeds, station, levels, slack, thinning, deepest_first)[0])
            relax(station, wet, wet & ~seeds, _SWEEPS)
            # Dry cells take the nearest water's station, or an upstream level would run on along the bank.
            station = station[
                tuple(ndimage.distance_transform_edt(~(wet | seeds), return_distances=False, return_indices=True))
            ]
        guide = station
    station = np.where(seeds, station, guide)
    level, spilled = search.spread(ground, spill, seeds, station, levels, slack, thinning, True)
    if terrain.sea.any():
        shore = terrain.elevation[terrain.sea].max()
        drain_to_sea(level, on_river | (seeds & ~_near(terrain.sea, terrain)), terrain, float(shore))
    _limit_storage(level, ground, seeds, profile, terrain)

    depth = level - ground
    if profile.deposit is not None:
        depth[station * step >= _past_front(profile)] = np.nan
    wet = joined_to(depth > 0.01, on_river)
    for values in (level, depth, station):
        values[~wet] = np.nan
    station *= step
    velocity, arrival = np.full_like(depth, np.nan), np.full_like(depth, np.nan)
    velocity[wet] = _velocity(sections, profile, station[wet], depth[wet])
    arrival[wet] = np.interp(station[wet], profile.distance_m, profile.arrival_s)
    deposit = None
    if profile.deposit is not None:
        arrival[wet & np.isnan(arrival)] = np.fmax.reduce(profile.arrival_s)  # between the last section and the front
        fall = np.interp(station, profile.distance_m, profile.depth_m - profile.deposit)
        deposit = np.where(depth - fall > 0.01, depth - fall.clip(0), np.nan).astype(depth.dtype)
    return FloodMap(grid, level, depth, velocity, arrival, station, spilled & wet, guide, deposit=deposit)


def _past_front(profile: FloodProfile) -> float:
    """The distance of the section that mud stops short of; infinite if it reaches the last."""
    beyond = np.flatnonzero(profile.depth_m > 0.01).max(initial=0) + 1
    return float(np.append(profile.distance_m, np.inf)[beyond])


def _levels_along(valley: Valley, profile: FloodProfile) -> Array:
    """The level at each point of the river: straight between sections, unless the bed bulges or sags from that."""
    straight = np.interp(valley.distance, profile.distance_m, profile.level_m)
    depths = np.maximum(profile.level_m - valley.bed_at(profile.distance_m), 0.0)
    reach = np.searchsorted(profile.distance_m, valley.distance).clip(1, depths.size - 1)
    deepest = np.maximum(valley.bed + np.maximum(depths[reach - 1], depths[reach]), profile.level_m[reach])
    return np.maximum(np.minimum(straight, deepest), valley.bed + 0.5 * np.minimum(depths[reach - 1], depths[reach]))


def _seed_stations(valley: Valley, sections: list[Section], profile: FloodProfile) -> tuple[Array, Array]:
    """Stations, in steps along the river, of the river's cells and the sections' wet ones; and the river's cells."""
    grid, step = valley.terrain.grid, valley.distance[1]
    station = np.full(grid.shape, np.nan, np.float32)
    first, last = sections[0].distance, sections[-1].distance
    points = valley.points[(valley.distance >= first - step / 2) & (valley.distance <= last + step / 2)]
    cells = grid.cells(*points.T)
    _, nearest = KDTree(valley.points).query(np.column_stack(grid.centres(*cells)))
    station[cells] = np.clip(nearest, first / step, last / step)
    on_river = ~np.isnan(station)
    places, normals = [], []
    for section, level in zip(sections, profile.level_m):
        offsets = np.arange(*section.wet_span(level), grid.cell / 2)
        offsets = offsets[np.interp(offsets, section.offsets, section.joins) < level]
        along = points_along(section.line, np.concatenate([section.offsets[[0, -1]], offsets]))
        east, north = (along[1] - along[0]).tolist()
        places.append(along[2:])
        normals.append((-north, east))
    owner, points = np.repeat(np.arange(len(sections)), list(map(len, places))), np.vstack(places)
    cells, normal = grid.cells(*points.T), np.array(normals)[owner]
    # A cell's centre lies a little above or below the section, which on a steep slope matters.
    ahead = ((np.column_stack(grid.centres(*cells)) - points) * normal).sum(axis=1) / np.hypot(*normal.T)
    distance = np.array([section.distance for section in sections])[owner] + ahead
    station[cells] = np.where(on_river[cells], station[cells], distance.clip(first, last) / step)
    return station, on_river


def _limit_storage(level: Array, ground: Array, seeds: Array, profile: FloodProfile, terrain: Terrain) -> None:
    """Tilt down, in place, each side water that would hold more than all the water released.

    A side water is a connected part of the flood beyond the sections' reach. Left level, a small reservoir
    would fill a whole plain.
    """
    wet, cell = ~np.isnan(level), terrain.grid.cell
    if np.sum(level[wet] - ground[wet]) * cell**2 <= profile.released:
        return
    gaps = np.diff(profile.distance_m)
    beyond = ndimage.distance_transform_cdt(~seeds) * cell - max(np.percentile(gaps, 90), 2 * terrain.resolution)
    labels, count = ndimage.label(wet & (beyond > 0), EIGHT_NEIGHBOURS)
    cells = np.flatnonzero(labels)
    side, depth, distance = labels.flat[cells], level.flat[cells] - ground.flat[cells], beyond.flat[cells]
    over = np.bincount(side, depth, count + 1)[side] * cell**2 > profile.released
    cells, side, depth, distance = cells[over], side[over], depth[over], distance[over]
    gentle, steep = np.full(count + 1, 1e-7), np.ones(count + 1)
    for _ in range(14):
        tilt = np.sqrt(gentle * steep)
        over = np.bincount(side, (depth - tilt[side] * distance).clip(0), count + 1) * cell**2 > profile.released
        gentle, steep = np.where(over, tilt, gentle), np.where(over, steep, tilt)
    level.flat[cells] -= gentle[side] * distance


def _near(mask: Array, terrain: Terrain) -> Array:
    return widened(mask, round(2 * terrain.resolution / terrain.grid.cell))


def _velocity(sections: list[Section], profile: FloodProfile, station: Array, depth: Array) -> Array:
    """Each section's mean velocity, shared out as Manning's law does: in proportion to depth^(2/3)."""
    scale = np.empty(len(sections))
    for index, (section, level) in enumerate(zip(sections, profile.level_m)):
        depths = np.where(section.joins < level, level - section.ground, 0) + 1e-9
        weights = np.gradient(section.offsets)
        scale[index] = (weights @ depths) / (weights @ depths ** (5 / 3))
    deepest = np.interp(station, profile.distance_m, profile.depth_m.clip(0))
    return np.interp(station, profile.distance_m, profile.velocity_ms * scale) * np.minimum(depth, deepest) ** (2 / 3)
