"""The outcome of an evacuation on foot for each starting point."""

import numpy as np

from ..arrays import Array

STATUSES = ("in_time", "too_late", "no_route")


def status(margin: Array) -> Array:
    """Indices into ``STATUSES``."""
    return (margin < 0).astype(int) + np.isneginf(margin)
