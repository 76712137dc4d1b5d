"""The figures and tables of a dam-break report."""

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from ..arrays import Array
from ..consequences._shoreline import sketched_shoreline, smooth_outline
from ..hydraulics.mapping import FloodMap
from ..hydraulics.profile import FloodProfile
from ..messages import tr
from ..terrain.grid import Terrain
from ..terrain.river import points_along
from ..terrain.section import Section
from ..terrain.valley import Valley
from . import palettes
from .maps import draw_symbols, relief_around, unmapped_shapes
from .page import Block, figure_block, table_block
from .plotting import draw_classes, fix_margins, new_figure, side_legend
from .readable import report_columns, section_names, spread_indices

_WATER = palettes.DEPTH.colours[2]
_DRAWN_SECTIONS = 21


def flood_relief(terrain: Terrain, wet: Array) -> tuple[Figure, Axes]:
    """Shaded relief and the sea, framed around a flood."""
    figure, axes = relief_around(terrain.grid, terrain.elevation, wet)
    draw_symbols(axes, {"sea": [smooth_outline(terrain.grid, terrain.sea & ~wet)]})
    return figure, axes


def map_block(valley: Valley, sections: list[Section], flood: FloodMap, system: str) -> Block:
    """Maximum depth on shaded relief, with the river, the sections and distances from the dam."""
    figure, axes = flood_relief(valley.terrain, flood.wet)
    legend: list[Any] = draw_classes(axes, flood.grid, flood.depth, palettes.DEPTH)
    shapes = {"dam": [shapely.Point(valley.points[0])], "river": [valley.line], **unmapped_shapes(flood)}
    step = -(-len(sections) // _DRAWN_SECTIONS)
    legend += draw_symbols(axes, {**shapes, "sections": [section.line for section in sections[::step]]})
    ticks = MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(0, valley.length)
    marks = np.array([mark for mark in ticks if 0 < mark <= valley.length])
    for mark, point in zip(marks, points_along(valley.line, marks)):
        axes.plot(*point, "o", color="white", markeredgecolor="black", markersize=4)
        axes.annotate(
            tr("{distance:g} km", distance=mark / 1000),
            point,
            xytext=(6, 6),
            textcoords="offset points",
            path_effects=[withStroke(linewidth=2.5, foreground="white")],
        )
    side_legend(axes, legend, tr("Maximum depth"))
    return figure_block(tr("Inundation map"), figure, system, photographic=True)


def depth_block(terrain: Terrain, flood: FloodMap, river: shapely.LineString) -> Block:
    """Return the map of maximum depth of a flood that has no valley model of its own, with its ``river`` and dam."""
    figure, axes = flood_relief(terrain, flood.wet)
    legend: list[Any] = draw_classes(axes, flood.grid, flood.depth, palettes.DEPTH)
    legend += draw_symbols(axes, {"dam": [shapely.get_point(river, 0)], "river": [river], **unmapped_shapes(flood)})
    side_legend(axes, legend, tr("Maximum depth"))
    return figure_block(tr("Inundation map"), figure, photographic=True)


def motion_blocks(terrain: Terrain, flood: FloodMap) -> list[Block]:
    """Maps of arrival, velocity and the deposit, where the method gives them."""
    blocks, edge = [], sketched_shoreline(flood.grid, flood.level, terrain.elevation)
    figure, axes = flood_relief(terrain, flood.wet)
    symbols = draw_symbols(axes, {"inundation": edge, **unmapped_shapes(flood)})
    for heading, values, ramp in (
        (tr("Arrival time"), flood.arrival, palettes.ARRIVAL),
        (tr("Maximum velocity (m/s)"), flood.velocity, palettes.VELOCITY),
        (tr("Thickness of the deposit (m)"), flood.deposit, palettes.DEPOSIT),
    ):
        if values is not None and not np.isnan(values).all():
            side_legend(axes, [*draw_classes(axes, flood.grid, values, ramp), *symbols], "")
            blocks.append(figure_block(heading, figure, photographic=True))
            axes.artists[-1].remove()
    return blocks


def probability_block(terrain: Terrain, probability: Array, members: int) -> Block:
    figure, axes = flood_relief(terrain, ~np.isnan(probability))
    side_legend(axes, draw_classes(axes, terrain.grid, probability, palettes.PROBABILITY), tr("Members that flood"))
    text = tr("The share of {count} runs with uncertain inputs that flood each place.", count=members)
    return figure_block(tr("Probability of flooding"), figure, text, photographic=True)


def profile_block(valley: Valley, profile: FloodProfile) -> Block:
    figure, (levels, flows, times) = new_figure(6.8, 3, sharex=True, height_ratios=(2.4, 1, 1))
    fix_margins(figure, left=0.09, right=0.98, top=0.98, bottom=0.07, hspace=0.1)
    along, distance = valley.distance / 1000, profile.distance_m / 1000
    levels.fill_between(distance, profile.bed_m, profile.level_m, color=_WATER, alpha=0.6, linewidth=0)
    levels.plot(distance, profile.level_m, color=palettes.FLOOD_EDGE, label=tr("Maximum water level"))
    levels.plot(along, valley.floor, color="#999999", linewidth=0.7, label=tr("Valley floor in the DEM"))
    levels.plot(along, valley.bed, color=palettes.SECTION, linewidth=1, label=tr("Bed used"))
    levels.set_ylabel(tr("Level (m)"))
    levels.legend(loc="upper right")
    flows.plot(distance, profile.peak_m3s, color=palettes.FLOOD_EDGE)
    flows.set(ylabel=tr("Peak flow (m³/s)"), ylim=(0, 1.1 * np.nanmax(profile.peak_m3s)))
    times.plot(distance, profile.arrival_s / 60, color=palettes.ALERT, label=tr("Arrival"))
    if not np.isnan(profile.peak_time_s).all():
        times.plot(distance, profile.peak_time_s / 60, "--", color=palettes.FLOOD_EDGE, label=tr("Peak"))
    times.legend(loc="upper left")
    times.set(ylabel=tr("Time (min)"), xlabel=tr("Distance from the dam (km)"), xlim=(0, along[-1]))
    return figure_block(tr("Long profile"), figure)


def sections_block(sections: list[Section], profile: FloodProfile) -> Block:
    figure, panels = new_figure(4.8, 2, 3)
    fix_margins(figure, left=0.06, right=0.98, top=0.94, bottom=0.06, hspace=0.32, wspace=0.2)
    chosen = spread_indices(profile, len(panels))
    for axes, index in zip(panels, chosen):
        section, level = sections[index], profile.level_m[index]
        offsets = np.union1d(section.offsets, np.linspace(section.offsets[0], section.offsets[-1], 400))
        ground = np.interp(offsets, section.offsets, section.ground)
        wet = np.interp(offsets, section.offsets, section.joins) < level
        axes.fill_between(offsets, ground, level, where=wet, color=_WATER, linewidth=0)
        axes.plot(offsets, ground, color=palettes.SECTION, linewidth=1)
        axes.set_title(tr("{distance:.1f} km from the dam", distance=section.distance / 1000), fontsize=9, y=1)
        axes.locator_params(nbins=4)
    for axes in panels[len(chosen) :]:
        axes.set_visible(False)
    return figure_block(tr("Cross-sections"), figure, tr("Looking downstream. Distances and levels in metres."))


def table_blocks(profile: FloodProfile) -> list[Block]:
    """A short table along the valley, and the full one folded."""
    columns = report_columns({"section": section_names(profile.distance_m.size), **profile.columns()})
    chosen = spread_indices(profile, 21)
    short = {header: (np.asarray(values)[chosen], spec) for header, (values, spec) in columns.items()}
    blocks = [table_block(tr("Results by section"), short)]
    if len(chosen) < profile.distance_m.size:
        blocks.append(table_block(tr("All sections"), columns, folded=True))
    return blocks
