"""The table of which run maps each reach, and how far the two runs differ."""

from collections.abc import Sequence

from ..messages import tr
from ..study.flood import Reach
from .page import Block, table_block


def reach_blocks(reaches: Sequence[Reach]) -> list[Block]:
    if not reaches:
        return []
    used = {"1d": "1D", "2d": "2D", "both": tr("The worse of both")}
    columns = {
        tr("From (km)"): ([reach.start_m / 1000 for reach in reaches], ".1f"),
        tr("To (km)"): ([reach.end_m / 1000 for reach in reaches], ".1f"),
        tr("Map from"): ([used[reach.method] for reach in reaches], ""),
        tr("Depth, 2D less 1D (m)"): ([reach.depth_difference_m for reach in reaches], "+.1f"),
        tr("Peak by 1D (m³/s)"): ([reach.peak_1d_m3s for reach in reaches], ",.0f"),
        tr("Peak by 2D (m³/s)"): ([reach.peak_2d_m3s for reach in reaches], ",.0f"),
        tr("Arrival by 1D (min)"): ([reach.arrival_1d_s / 60 for reach in reaches], ".0f"),
        tr("Arrival by 2D (min)"): ([reach.arrival_2d_s / 60 for reach in reaches], ".0f"),
    }
    text = tr("Peaks and arrivals are at the end of each reach. The maps give the earlier of the two arrivals.")
    return [table_block(tr("Method by reach"), columns, text)]
