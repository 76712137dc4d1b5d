"""Shared step: read back the cells of the self-rescue zone."""

from pathlib import Path

import numpy as np

from ....arrays import Array
from ....consequences.exposure import cells_in_polygons
from ....consequences.zoning import ZONE_NAMES, ZoneRule
from ....io.study import STUDY, Study
from ....io.tables import Column
from ....io.vectors import read_features
from ....messages import not_allowed
from ...run import Run
from .zoning import divide_flood

_ZONE = Column("zone", ("zona",))


def self_rescue_cells(zones: Path | None, run: Run, study: Study) -> Array:
    """From the user's zones, else the study's, else the default rule."""
    flood = study.flood
    if not (zones or study.has_layer("zones")):
        return divide_flood(run, flood, ZoneRule()).self_rescue
    table, shapes = read_features(zones or study.folder / STUDY, flood.grid.crs, [_ZONE], prefer="zones")
    names = np.array([text.upper() for text in table.texts(_ZONE.name)])
    for row in np.flatnonzero(~np.isin(names, ZONE_NAMES)).tolist():
        raise table.mistake(row, _ZONE.name, not_allowed(names[row], ", ".join(ZONE_NAMES)))
    if not zones:
        run.extend(notice for notice in study.notices if notice.code == "zas_rule")
    polygons = shapes[names == ZONE_NAMES[0]]
    cells = cells_in_polygons(flood.grid, flood.wet, polygons)[0] < polygons.size
    if not cells.any():
        run.warn("no_zas_given", "{file} has no ZAS over the flood, so all of it counts as ZSS.", file=table.file.name)
    return cells
