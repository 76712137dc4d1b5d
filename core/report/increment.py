"""The map of what only the failure floods."""

from ..arrays import Array
from ..consequences._shoreline import smooth_outline
from ..hydraulics.mapping import FloodMap
from ..messages import tr
from ..terrain.grid import Terrain
from .maps import draw_symbols, relief_around
from .page import Block, figure_block
from .plotting import side_legend
from .symbology import SYMBOLS


def increment_block(terrain: Terrain, flood: FloodMap, increment: Array) -> Block:
    grid, wet = flood.grid, flood.wet
    figure, axes = relief_around(grid, terrain.elevation, wet, share=0)
    without = smooth_outline(grid, wet & ~increment)
    shapes = {"flood": [smooth_outline(grid, wet)], "second": [without], "increment": [smooth_outline(grid, increment)]}
    legend = draw_symbols(axes, shapes)
    for entry in legend:
        if entry.get_label() == tr(SYMBOLS["second"].label):
            entry.set_label(tr("Without failure"))
    side_legend(axes, legend, "")
    text = tr(
        "Of the {total:,.2f} km² flooded, {area:,.2f} km² would stay dry if the dam held.",
        total=grid.area_km2(wet),
        area=grid.area_km2(increment),
    )
    return figure_block(tr("Incremental area"), figure, text, photographic=True)
