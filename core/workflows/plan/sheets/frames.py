"""The ground that each sheet of the three sets shows."""

from dataclasses import dataclass

import numpy as np
import shapely

from ....arrays import Array
from ....messages import N_, InputError
from ....report import atlas
from .layers import Layers, single
from .routes import Evacuation

MAX_SHEETS = 300
_USUAL_SHEETS = 12
_MOST_POINTS = 20_000  # that stand for the flood when sheets are laid over it
_USUAL_CELL = 3.0  # mm on paper; with larger cells a map claims detail that it lacks


class SheetLimitError(InputError):
    """A set would have more than ``MAX_SHEETS`` sheets."""


@dataclass(frozen=True)
class Frame:
    scale: int
    shape: shapely.Polygon
    subject: Array | None = None  # the points that it was laid over, on an evacuation sheet


def lay_frames(
    page: atlas.Page, asked: int | None, cell: float, layers: Layers, evacuation: Evacuation | None
) -> dict[str, list[Frame]]:
    """By set; one that has no sheet is left out."""
    spacing = np.sqrt(layers["flood"].geometry[0].area / _MOST_POINTS).clip(cell)
    points, order = _points_to_show(layers, spacing)
    scale, shapes = _atlas_frames(asked, page, cell, spacing, points, order)
    whole = (
        points if evacuation is None else np.vstack([points, shapely.get_coordinates(evacuation.stretches.geometry)])
    )
    sets = {"overview": [Frame(*atlas.overview_frame(page, whole))], "atlas": [Frame(scale, shape) for shape in shapes]}
    if evacuation and (sheets := atlas.street_sheets(page, evacuation.settlements())):
        if len(sheets) > MAX_SHEETS:
            raise SheetLimitError(
                N_("The routes would need more than {limit} sheets. Choose a larger paper, or route only the ZAS."),
                limit=MAX_SHEETS,
            )
        sets["evacuation"] = [Frame(*sheet) for sheet in sheets]
    return sets


def frames_over(page: atlas.Page, asked: int | None, cell: float, area: shapely.Geometry) -> dict[str, list[Frame]]:
    """The overview and the atlas of an area that no river runs through."""
    return lay_frames(page, asked, cell, {"flood": single("flood", area)}, None)


def _points_to_show(layers: Layers, spacing: float) -> tuple[Array, Array]:
    """Points that stand for the flood and its outlines, and how far down the valley each is."""
    flood = layers["flood"].geometry[0]
    west, south, east, north = flood.bounds
    x, y = np.mgrid[west:east:spacing, south:north:spacing].reshape(2, -1)
    shapely.prepare(flood)
    outlines = [layers[name].geometry[0] for name in ("dam", "flood", "extent", "second") if name in layers]
    inside = np.column_stack([x, y])[shapely.contains_xy(flood, x, y)]
    points = np.vstack([shapely.get_coordinates(shapely.segmentize(outlines, spacing)), inside])
    points = points[np.unique(np.floor(points / spacing) @ (1, 1j), return_index=True)[1]]
    if "river" not in layers:
        return points, points[:, 0] - points[:, 1]
    return points, shapely.line_locate_point(layers["river"].geometry[0].simplify(4 * spacing), shapely.points(points))


def _atlas_frames(
    asked: int | None, page: atlas.Page, cell: float, spacing: float, points: Array, order: Array
) -> tuple[int, list[shapely.Polygon]]:
    usual = [scale for scale in atlas.USUAL_SCALES[:-1] if 1000 * cell / scale <= _USUAL_CELL]
    tries = [*((scale, _USUAL_SHEETS) for scale in usual), (atlas.USUAL_SCALES[-1], MAX_SHEETS)]
    for scale, limit in [(asked, MAX_SHEETS)] if asked else tries:
        touched = np.unique(np.floor(points / page.ground(scale)) @ (1, 1j)).size  # a sheet spans at most four of these
        frames = atlas.cover(points, order, page.ground(scale), spacing) if touched <= 4 * limit else []
        if 0 < len(frames) <= limit:
            return scale, frames
    raise make_sheet_limit_error(scale)


def make_sheet_limit_error(scale: int) -> SheetLimitError:
    """Return the error for an atlas that needs more than ``MAX_SHEETS`` sheets at 1:``scale``."""
    message = N_(
        "At 1:{scale:,.0f} the atlas would have more than {limit} sheets. Choose a larger paper or a less "
        "detailed scale."
    )
    return SheetLimitError(message, scale=scale, limit=MAX_SHEETS)
