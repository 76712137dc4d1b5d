"""Frame a report's map, and draw named classes, lines and names on it."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from ..arrays import Array
from ..consequences._shoreline import smooth_outline
from ..hydraulics.mapping import FloodMap
from ..messages import tr
from ..terrain.grid import Grid, grow, overlap
from .palettes import Ramp
from .plotting import draw_classes, relief_map
from .symbology import SYMBOLS, Symbol

_LETTER = 7.5  # pixels across a letter of a name
_POINTS = 2.0  # for a millimetre of a symbol
_MARKERS = {"circle": "o", "square": "s", "triangle": "^", "diamond": "D", "cross2": "x"}
_STROKES = {"solid": "-", "dash": "--", "dot": ":", "dash dot": "-."}


def relief_around(
    grid: Grid, elevation: Array | None, cells: Array, share: float = 0.08, least: float = 600.0
) -> tuple[Figure, Axes]:
    """Shaded relief around some cells, or all of it for none. The margin is a share of their span, or ``least`` m."""
    bounds = None
    if cells.any():
        x, y = grid.centres(np.flatnonzero(cells.any(axis=1)), np.flatnonzero(cells.any(axis=0)))
        margin = max(share * max(np.ptp(x), np.ptp(y)), least)
        bounds = overlap(grow((x.min(), y.min(), x.max(), y.max()), margin), grid.bounds)
    return relief_map(grid, np.zeros(grid.shape) if elevation is None else elevation, bounds)


def draw_ranks(axes: Axes, grid: Grid, ranks: Array, entries: Iterable[tuple[str, str]], opacity: float) -> list[Any]:
    """Draw classes numbered from 1, each with its colour and label, and return the legend's entries."""
    colours, labels = zip(*entries)
    ramp = Ramp(tuple(range(1, len(colours) + 1)), (*colours, colours[-1]), "")
    patches = draw_classes(axes, grid, np.where(ranks > 0, ranks, np.float32(np.nan)), ramp, opacity)
    for patch, label in zip(patches, labels):
        patch.set_label(label)
    return patches[:-1]


def name_points(axes: Axes, points: Array, names: Iterable[str]) -> None:
    """Name each point whose label would not cover an earlier one's. Set the axes' limits and scales first."""
    axes.apply_aspect()
    taken: list[tuple[float, float, float]] = []  # left, right and bottom, in pixels
    for point, name, (x, y) in zip(points, names, axes.transData.transform(points)):
        text = name[:24]
        width, leftward = _LETTER * (len(text) + 1), x > axes.bbox.x0 + 0.8 * axes.bbox.width
        left = x - width if leftward else x
        if all(left > end or left + width < start or abs(y - line) > 2 * _LETTER for start, end, line in taken):
            taken.append((left, left + width, y))
            axes.annotate(
                text,
                point,
                xytext=(-5 if leftward else 5, 3),
                textcoords="offset points",
                ha="right" if leftward else "left",
                fontsize=8,
                path_effects=[withStroke(linewidth=2, foreground="white")],
            )


def draw_lines(axes: Axes, lines: Any, **style: Any) -> None:
    xy, owner = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    axes.add_collection(LineCollection(np.split(xy, np.flatnonzero(np.diff(owner)) + 1), **style), autolim=False)


def draw_symbols(axes: Axes, shapes: Mapping[str, Any]) -> list[Any]:
    """Draw shapes by the names of the plan's symbols, and return the legend's entries."""
    axes.set_autoscale_on(False)
    legend, view = [], shapely.box(*np.transpose([axes.get_xlim(), axes.get_ylim()]).ravel())
    for depth, (name, symbol) in enumerate(SYMBOLS.items()):
        parts = shapely.get_parts(shapes.get(name, []))
        if not (parts := parts[shapely.intersects(view, parts)]).size:
            continue
        legend.append(entry := legend_entry(symbol))
        order, width = 2.9 - depth / 100, symbol.width * _POINTS
        if isinstance(entry, Patch):
            patch = PathPatch(_path_of(parts), zorder=order)
            patch.update_from(entry)
            patch.set_transform(axes.transData)
            if not (symbol.fill or symbol.hatch):  # an outline must show on any colour
                patch.set_path_effects([withStroke(linewidth=width + 0.8, foreground="white")])
            axes.add_artist(patch)
        elif symbol.kind == "marker":
            axes.plot(*shapely.get_coordinates(parts).T, zorder=order, **_look(symbol))
        else:
            casing = [withStroke(linewidth=width + 1, foreground=symbol.casing)] if symbol.casing else []
            draw_lines(axes, parts, zorder=order, path_effects=casing, **_look(symbol))
    return legend


def unmapped_shapes(flood: FloodMap) -> dict[str, list[shapely.Geometry]]:
    """For ``draw_symbols``: the valley past a map that ends in a live flood, which must not look dry."""
    return {} if flood.unmapped is None else {"unmapped": [smooth_outline(flood.grid, flood.unmapped)]}


def legend_entry(symbol: Symbol) -> Patch | Line2D:
    label = tr(symbol.label)
    if symbol.kind != "fill":
        return Line2D([], [], label=label, **_look(symbol))
    hatch = "".join("///" if angle < 90 else "\\\\\\" for angle in symbol.hatch)
    fill = to_rgba(symbol.fill, symbol.opacity) if symbol.fill else "none"
    look = _look(symbol)
    return Patch(label=label, facecolor=fill, edgecolor=look.pop("color"), hatch=hatch or None, **look)


def _path_of(polygons: Array) -> Path:
    """Holes run against their shells, or they would be filled."""
    rings, owners = shapely.get_rings(polygons, return_index=True)
    backward = shapely.is_ccw(rings) != (np.diff(owners, prepend=-1) > 0)
    rings[backward] = shapely.reverse(rings[backward])
    xy, ends = shapely.get_coordinates(rings), np.cumsum(shapely.get_num_coordinates(rings))
    codes = np.full(len(xy), Path.LINETO)
    codes[np.append(0, ends[:-1])], codes[ends - 1] = Path.MOVETO, Path.CLOSEPOLY
    return Path(xy, codes)


def _look(symbol: Symbol) -> dict[str, Any]:
    if symbol.kind != "marker":
        return {"color": symbol.colour, "linewidth": symbol.width * _POINTS, "linestyle": _STROKES[symbol.stroke]}
    return {
        "linestyle": "none",
        "marker": _MARKERS[symbol.shape],
        "markersize": symbol.size * _POINTS,
        "markerfacecolor": symbol.fill or "none",
        "markeredgecolor": symbol.colour,
        "markeredgewidth": symbol.width * _POINTS,
    }
