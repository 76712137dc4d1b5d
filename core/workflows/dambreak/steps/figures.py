"""Draw the figures of a study's report."""

from ....arrays import Array
from ....io.crs import crs_name
from ....messages import tr
from ....report import flood as figures
from ....report.cascade import cascade_blocks
from ....report.flood2d import series_blocks
from ....report.hydrographs import history_blocks
from ....report.increment import increment_block
from ....report.page import Block
from ....report.plan import hazard_block
from ....report.reaches import reach_blocks
from ....study import Flood
from .cascade import LowerDamFigures, Variant, compared_cells


def draw_study(
    flood: Flood,
    self_rescue: Array,
    zas_rule: str,
    lower_dams: tuple[LowerDamFigures, ...],
    variants: dict[str, Variant],
) -> tuple[list[Block], Block, list[Block]]:
    """The maps, the hazard map, and what is drawn along the valley."""
    valley, sections, profile, grid = flood.site.valley, flood.sections, flood.profile, flood.map.grid
    system = tr("{crs}, cells of {cell:g} m.", crs=crs_name(grid.crs), cell=grid.cell)
    maps = [
        figures.map_block(valley, sections, flood.map, system),
        *cascade_blocks(flood, lower_dams, variants, compared_cells(flood)),
        *reach_blocks(flood.reaches),
        *figures.motion_blocks(valley.terrain, flood.map),
    ]
    along_valley = [
        figures.profile_block(valley, profile),
        *history_blocks(flood.outflow, profile, flood.wave),
        *series_blocks(flood.record),
        *([] if flood.increment is None else [increment_block(valley.terrain, flood.map, flood.increment)]),
        figures.sections_block(sections, profile),
        *figures.table_blocks(profile),
    ]
    return maps, hazard_block(flood.map, valley.terrain.elevation, self_rescue, zas_rule), along_valley
