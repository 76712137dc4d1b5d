"""Shared step: write a workbook that scripts can read and that opens on sheets for people."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import shapely

from ....arrays import Array
from ....io.crs import WGS84, crs_name, move
from ....io.export import write_workbook
from ....messages import tr
from ....messages.labels import LEVEL_HEADINGS
from ....report.page import Shown
from ...run import Run

WORKBOOK_ROWS = 10_000  # a longer list stays in its layer

Table = dict[str, Any]


def write_plan_workbook(
    run: Run,
    name: str,
    heading: Mapping[str, str],
    sheets: dict[str, Table],
    readable: dict[str, Table],
    crs: str | None,
) -> None:
    """Both sets begin with a sheet that says what it is about, and carries the run's warnings and assumptions."""
    too_long = [title for title, table in (sheets | readable).items() if _length(table) > WORKBOOK_ROWS]
    for title in too_long:
        run.assume(
            "sheet_too_long", "'{title}' is too long for the workbook. It is whole in the GeoPackage.", title=title
        )
    notices = [(tr(LEVEL_HEADINGS[notice.level]), str(notice)) for notice in run.gravest_first()]
    items, values = zip(*heading.items(), *notices)
    figures = [(item, text.number if isinstance(text, Shown) else text) for item, text in heading.items()]
    about = dict(zip((tr("Item"), tr("Value")), zip(*figures, (tr("Coordinate system"), crs_name(crs)), *notices)))
    write_workbook(
        run.folder / name,
        ({tr("Summary"): {"item": items, "value": values}} if sheets else {})
        | {title: table for title, table in sheets.items() if title not in too_long},
        {tr("Key figures"): about}
        | {title: table for title, table in readable.items() if title not in too_long and _length(table)},
    )


def degrees(east: Array, north: Array, crs: str | None) -> Table:
    """Longitude and latitude, which a local system lacks."""
    if crs is None:
        return {}
    return dict(zip(("lon", "lat"), np.round(move(east, north, crs, WGS84), 6)))


def coordinates(shapes: Array, crs: str | None) -> Table:
    """Of a point on each shape."""
    east, north = shapely.get_coordinates(shapely.point_on_surface(shapes)).T
    return {"east_m": east, "north_m": north, **degrees(east, north, crs)}


def _length(table: Table) -> int:
    return len(next(iter(table.values()), ()))
