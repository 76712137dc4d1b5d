"""Write a study's layers, rasters and tables, each with its style."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np
import shapely

from ....arrays import Array, box_around
from ....consequences.zoning import Zoning
from ....constants import CUBIC_METRES_PER_HM3, WATER_DENSITY
from ....hydraulics.layout import CLASSIC_POINTS, is_classic
from ....hydraulics.mapping import FloodMap
from ....hydraulics.profile import FloodProfile
from ....hydraulics.shallow.solver import ShallowWater
from ....hydraulics.wave import Wave
from ....io.export import Columns, write_csv, write_table
from ....io.rasters import outline, write_raster
from ....io.study import STUDY
from ....io.surveys import SURVEY, survey_text
from ....io.vectors import write_layer
from ....messages import tr
from ....report import palettes, styles
from ....report.frames import EPOCH, frames_style
from ....report.readable import for_people, section_names, spread_indices
from ....report.symbology import SYMBOLS
from ....study import Gauges, Outflow, Site
from ....study.flood import Reach
from ....study.recorder import Record
from ....study.surveyed import survey_of
from ....study.waters import find_reservoir
from ....terrain.grid import Grid, Terrain
from ....terrain.section import Section
from ...elevation import write_terrain
from ...plan.steps.zoning import write_hazard, write_isolines, write_zones
from ...run import Run


def write_study(
    run: Run,
    site: Site,
    sections: list[Section],
    profile: FloodProfile,
    flood: FloodMap,
    zoning: Zoning,
    light: bool = False,
) -> None:
    """All that the emergency-plan tools read back; with ``light``, only the layers."""
    write_river(run, site)
    write_sections(run, site.dem.crs, sections, profile, flood.density)
    terrain = site.valley.terrain
    write_areas(run, flood, terrain)
    write_zones(run.folder / STUDY, flood, zoning)
    if not light:
        write_rasters(run, terrain, flood)
        write_isolines(run.folder / STUDY, flood)
    marker = styles.single_style(styles.plan_symbol(SYMBOLS["dam"]))
    write_layer(run.folder / STUDY, "dam", [shapely.Point(site.valley.points[0])], site.dem.crs, {}, marker)


def write_areas(run: Run, flood: FloodMap, terrain: Terrain) -> None:
    """Write the layer ``inundation`` and, where they have any cells, ``unmapped`` and ``sea``."""
    write_area(run, "inundation", flood.grid, flood.wet, styles.plan_symbol(SYMBOLS["inundation"]))
    for name, cells in (("unmapped", flood.unmapped), ("sea", terrain.sea)):
        if cells is not None and cells.any():
            write_area(run, name, flood.grid, cells, styles.plan_symbol(SYMBOLS[name]))


def write_reservoir(run: Run, site: Site, height: float, volume: float) -> None:
    if lake := find_reservoir(site, height, volume):
        write_area(run, "reservoir", *lake, styles.plan_symbol(SYMBOLS["reservoir"]))


def reach_columns(reaches: Sequence[Reach]) -> Columns:
    return {item.name: [getattr(reach, item.name) for reach in reaches] for item in fields(Reach)}


def write_river(run: Run, site: Site) -> None:
    columns: Columns = {"length_km": [site.valley.length / 1000], "stop": [site.river.stop]}
    style = styles.single_style(styles.plan_symbol(SYMBOLS["river"]))
    write_layer(run.folder / STUDY, "river", [site.river.line], site.dem.crs, columns, style)


def write_sections(
    run: Run,
    crs: str | None,
    sections: list[Section],
    profile: FloodProfile | None = None,
    density: float = WATER_DENSITY,
) -> None:
    """The sections layer and, once they are routed, their table."""
    columns = {
        "distance_m": np.array([section.distance for section in sections]),
        "bed_m": np.array([section.bed for section in sections]),
    }
    if profile:
        columns = profile.columns()
        write_section_table(run, profile)
        if np.isfinite(profile.released):
            columns["released_m3"] = np.full(len(sections), profile.released)
        if profile.deposit is not None:
            columns["deposit_m"] = profile.deposit
        if density != WATER_DENSITY:
            columns["density_kgm3"] = np.full(len(sections), density)
    if any(surveys := [survey_of(section) for section in sections]):
        columns[SURVEY.name] = np.array([survey_text(survey) for survey in surveys], object)
    elif is_classic(sections):
        columns["points"] = np.full(len(sections), CLASSIC_POINTS)
    style = styles.single_style(styles.line_symbol(palettes.SECTION, 0.15))
    write_layer(run.folder / STUDY, "sections", [section.line for section in sections], crs, columns, style)


def write_section_table(run: Run, profile: FloodProfile) -> None:
    """Write ``sections.csv`` and its workbook."""
    columns = profile.columns()
    readable = {tr("Results by section"): for_people({"section": section_names(profile.distance_m.size), **columns})}
    write_table(run.folder / "sections.csv", {name: values.round(3) for name, values in columns.items()}, readable)


def write_area(run: Run, name: str, grid: Grid, cells: Array, symbol: str) -> None:
    columns = {"area_km2": [grid.area_km2(cells)]}
    write_layer(run.folder / STUDY, name, [outline(grid, cells)], grid.crs, columns, styles.single_style(symbol))


def write_rasters(run: Run, terrain: Terrain, flood: FloodMap) -> None:
    write_terrain(run, terrain)
    levels = flood.level[flood.wet] if flood.wet.any() else np.zeros(1)
    level_style = styles.gradient_style(float(levels.min()), float(levels.max()), palettes.LEVEL_COLOURS)
    for name, values, style in (
        ("depth", flood.depth, styles.ramp_style(palettes.DEPTH)),
        ("water_level", flood.level, level_style),
        ("velocity", flood.velocity, styles.ramp_style(palettes.VELOCITY)),
        ("arrival", flood.arrival, styles.ramp_style(palettes.ARRIVAL)),
        ("depth_velocity", flood.depth_velocity, styles.ramp_style(palettes.DEPTH_VELOCITY)),
        ("rise_rate", flood.rise_rate, styles.ramp_style(palettes.RISE_RATE)),
        ("peak_time", flood.peak_time, styles.ramp_style(palettes.ARRIVAL)),
        ("duration", flood.duration, styles.ramp_style(palettes.DURATION)),
        ("deposit", flood.deposit, styles.ramp_style(palettes.DEPOSIT)),
    ):
        if values is not None:
            write_raster(run.folder / f"{name}.tif", flood.grid, values, style)
    if flood.station is not None:
        style = styles.gradient_style(0, float(np.nanmax(flood.station)), palettes.LEVEL_COLOURS)
        write_raster(run.folder / "distance.tif", flood.grid, flood.station, style)
    write_hazard(run, flood)


def write_gauges(run: Run, gauges: Gauges | None, terrain: Terrain, flood: FloodMap) -> None:
    if gauges:
        maxima = gauges.maxima(terrain, flood, run)
        write_table(run.folder / "gauges.csv", maxima, {tr("Points of interest"): for_people(maxima)})


def write_outflow(run: Run, outflow: Outflow) -> None:
    """``hydrograph.csv``, which a study takes back as its own hydrograph."""
    if outflow.hydrograph is None:
        return
    columns = {"time_s": outflow.hydrograph.times, "flow_m3s": outflow.hydrograph.flows}
    if drawdown := outflow.drawdown:
        columns |= {
            "inflow_m3s": drawdown.inflows,
            "level_m": drawdown.levels,
            "volume_hm3": drawdown.volumes / CUBIC_METRES_PER_HM3,
        }
        if drawdown.breach:
            columns |= {"breach_floor_m": drawdown.floors, "bottom_width_m": drawdown.bottom_widths}
    write_csv(run.folder / "hydrograph.csv", {name: values.round(6) for name, values in columns.items()})


def write_wave(run: Run, wave: Wave, profile: FloodProfile) -> None:
    """``hydrographs.csv``: the history of some sections, at up to 400 times."""
    chosen = spread_indices(profile, 21)
    rows = np.unique(np.linspace(0, wave.times.size - 1, 400).round().astype(int))
    rows = np.union1d(rows, wave.flows[:, chosen].argmax(axis=0))
    flows, depths = (values[rows][:, chosen].T for values in (wave.flows, wave.depths))
    columns = {
        "distance_m": np.repeat(wave.distance[chosen], rows.size),
        "time_s": np.tile(wave.times[rows], len(chosen)),
        "flow_m3s": flows.ravel(),
        "depth_m": depths.ravel(),
    }
    write_csv(run.folder / "hydrographs.csv", {name: values.round(3) for name, values in columns.items()})


def write_record(run: Run, record: Record, crs: str | None) -> None:
    """The 2D model's series at the gauges, and its frames as ``depth_classes`` keeps them."""
    if record.names:
        columns = {
            "id": np.repeat(np.array(record.names, object), record.times.size),
            "time_s": np.tile(record.times.round(3), len(record.names)),
            "depth_m": record.depth.T.ravel().round(4),
            "level_m": record.level.T.ravel().round(4),
            "velocity_ms": record.speed.T.ravel().round(3),
        }
        write_csv(run.folder / "gauge_series.csv", columns)
    if record.frame_interval and any(record.frames):
        frames, classes, areas = zip(
            *((number, *shape) for number, frame in enumerate(record.frames) for shape in frame)
        )
        seconds = record.frame_interval * np.array([frames, np.add(frames, 1)], float)
        start, end = np.datetime64(EPOCH, "ms") + (1000 * seconds).round().astype("timedelta64[ms]")
        columns = {"time_s": seconds[0], "start": start, "end": end, "depth_class": np.array(classes)}
        write_layer(run.folder / "frames.gpkg", "frames", areas, crs, columns, frames_style())


def depth_classes(water: ShallowWater) -> list[tuple[int, shapely.Geometry]]:
    """The area in each class of the depth legend, numbered from 1."""
    grid, wet = water.domain.grid, water.depth > water.wet_depth
    if water.domain.held is not None:
        wet &= ~water.domain.held
    if not wet.any():
        return []
    rows, columns = box = box_around(wet)
    classes = (np.searchsorted(palettes.DEPTH.limits, water.depth[box]) + 1) * wet[box]
    part = Grid(grid.west + columns.start * grid.cell, grid.north - rows.start * grid.cell, grid.cell, classes.shape)
    return [(number, outline(part, classes == number)) for number in np.unique(classes[wet[box]]).tolist()]
