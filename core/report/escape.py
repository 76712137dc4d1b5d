"""The maps and tables of an evacuation report."""

from collections.abc import Mapping

import numpy as np
import shapely

from ..arrays import Array
from ..consequences._shoreline import shoreline, smooth_outline
from ..hydraulics.mapping import FloodMap
from ..messages import tr
from .maps import draw_symbols, name_points, relief_around
from .page import Block, figure_block
from .plan import Table, first_rows_block
from .plan_styles import MARGIN, join_routes, point_symbols, route_symbols
from .plotting import draw_classes, side_legend
from .readable import report_columns

ISLAND_COLUMNS = "id meeting_point people advance_people area_km2 above_flood_m cut_off_from_s cut_off_s lat lon"
_NAMED = 60  # meeting points on the map


def map_blocks(
    flood: FloodMap,
    terrain: Array | None,
    margin: Array,
    layers: Mapping[str, tuple[Array, Table]],
    reservoir: Array,
    unmapped: Array,
) -> list[Block]:
    """The routes, close up, and the time to spare over the whole flood."""
    grid, blocks = flood.grid, []
    (lines, routes), (places, points), (starts, origins) = (
        join_routes(layers),
        layers["meeting_points"],
        layers["origins"],
    )
    edge = [shoreline(grid, flood.level, terrain)]
    common = {"reservoir": [smooth_outline(grid, reservoir)], "unmapped": [smooth_outline(grid, unmapped)]}
    late = np.isin(origins["status"], ("too_late", "no_route")) & (origins["kind"] != "people")
    if lines.size:
        walked = np.zeros(grid.shape, bool)
        walked[grid.cells(*shapely.get_coordinates(lines).T)] = True
        figure, axes = relief_around(grid, terrain, walked)
        shapes = {**common, "flood": edge, "inundation": edge, "trapped_homes": starts[late]}
        shapes |= {name: lines[kept] for name, kept in route_symbols(routes).items()}
        shapes |= {name: places[kept] for name, kept in point_symbols(points).items()}
        side_legend(axes, draw_symbols(axes, shapes), "")
        named = np.argsort(-points["people"], kind="stable")[:_NAMED]
        name_points(axes, shapely.get_coordinates(places[named]), points["id"][named])
        blocks.append(figure_block(tr("Escape routes"), figure, photographic=True))
    figure, axes = relief_around(grid, terrain, flood.wet)
    legend = draw_classes(axes, grid, margin, MARGIN)
    legend[0].set_label(tr("Too late"))
    side_legend(axes, [*legend, *draw_symbols(axes, {**common, "inundation": edge})], "")
    text = tr("The time to spare is how much later people could set out and still keep ahead of the wave.")
    return [*blocks, figure_block(tr("Time to spare"), figure, text, photographic=True)]


def table_blocks(points: Table, islands: Table, origins: Table, system: str | None) -> list[Block]:
    """The meeting points, the islands, and the starts that cannot be left in time."""
    blocks = []
    if points["id"].size:
        names = "id source people advance_people longest_walk_s least_margin_s island crowded east_m north_m lat lon"
        blocks.append(first_rows_block(tr("Meeting points"), report_columns(points, names), system or ""))
    if islands["id"].size:
        blocks.append(first_rows_block(tr("Islands that need rescue"), report_columns(islands, ISLAND_COLUMNS)))
    for heading, statuses in (
        (tr("Who cannot get out in time"), ("too_late", "no_route")),
        (tr("People who need transport"), ("too_far",)),
    ):
        if (some := np.flatnonzero(np.isin(origins["status"], statuses))).size:
            rows = {name: values[some] for name, values in origins.items()}
            columns = report_columns(
                rows, "kind id zone status people arrival_s walk_s margin_s advance_point alarm_by_s"
            )
            blocks.append(first_rows_block(heading, columns, folded=some.size > 30))
    return blocks
