"""An inflow hydrograph in compiled code."""

import numpy as np

from ..arrays import Array
from ..compiled import kernel


@kernel()
def volume_by(table: Array, time: float) -> float:
    """m³ by a time, from rows of times, flows and volumes. The last flow is kept up."""
    row = max(int(np.searchsorted(table[0], time, side="right")) - 1, 0)
    span, rise = time - table[0, row], 0.0
    if span > 0 and row + 1 < table.shape[1]:
        rise = (table[1, row + 1] - table[1, row]) / (table[0, row + 1] - table[0, row])
    return float(table[2, row] + span * (table[1, row] + rise * span / 2))
