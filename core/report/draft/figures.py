"""The plan's maps and plots, drawn at the size at which they are printed."""

import io
from collections.abc import Callable
from itertools import cycle
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Drawing
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar

from ...arrays import Array
from ...consequences.hazard import hazard_map
from ...messages import tr
from .. import palettes, plan_styles, sirens
from ..atlas import round_up
from ..hydrographs import last_hour
from ..maps import draw_ranks, draw_symbols, name_points, relief_around
from ..parts import Figure
from ..plotting import draw_classes, new_figure
from .material import Material

WIDTH = 6.7  # inches
_TALL, _HALF_PAGE = 5.9, 3.15  # inches of a map's frame
_DOTS = 190  # to the inch
_CLOSE_UP, _MOST_CLOSE_UPS = 2400.0, 6  # m across
_NAMED = 60  # meeting points on a map
_AROUND = "dam reservoir sea unmapped"


def finish(drawing: Drawing, caption: str, note: str = "", *, photographic: bool = False) -> Figure:
    content = io.BytesIO()
    kind, options = ("jpeg", {"quality": 88, "subsampling": 0}) if photographic else ("png", {})
    drawing.savefig(content, format=kind, dpi=_DOTS, pil_kwargs=options)
    return Figure(caption, content.getvalue(), WIDTH, note)


def depth_map(plan: Material) -> Figure:
    def draw(axes: Axes) -> list[Any]:
        legend = draw_classes(axes, plan.flood.grid, plan.flood.depth, palettes.DEPTH)
        legend += _symbols(axes, plan, f"{_AROUND} zas sections")
        if (lines := plan.shapes["sections"]).size:
            name_points(axes, shapely.get_coordinates(shapely.centroid(lines)), plan.sections["section"])
        return legend

    return _map(plan, plan.flood.wet, _TALL, draw, tr("Inundation map: maximum depth, and the ZAS"))


def motion_maps(plan: Material) -> list[Figure]:
    """Arrival, velocity, hazard and deposit, as far as the method gives them."""
    flood, classes = plan.flood, list(zip(plan_styles.HAZARD_COLOURS, plan_styles.hazard_labels()))
    drawings: dict[str, tuple[Array, Callable[[Axes], list[Any]]]] = {
        tr("Arrival time of the wave"): (
            flood.arrival,
            lambda axes: draw_classes(axes, flood.grid, flood.arrival, palettes.ARRIVAL),
        ),
        tr("Maximum velocity"): (
            flood.velocity,
            lambda axes: draw_classes(axes, flood.grid, flood.velocity, palettes.VELOCITY),
        ),
        tr("Hazard class"): (flood.depth, lambda axes: draw_ranks(axes, flood.grid, hazard_map(flood), classes, 1.0)),
    }

    if flood.deposit is not None:
        deposit = flood.deposit
        drawings[tr("Thickness of the deposit (m)")] = (
            deposit,
            lambda axes: draw_classes(axes, flood.grid, deposit, palettes.DEPOSIT),
        )

    def framed(caption: str, draw: Callable[[Axes], list[Any]]) -> Figure:
        return _map(plan, flood.wet, _HALF_PAGE, lambda axes: draw(axes) + _symbols(axes, plan, _AROUND), caption)

    return [framed(caption, draw) for caption, (values, draw) in drawings.items() if not np.isnan(values).all()]


def zas_map(plan: Material) -> Figure:
    def draw(axes: Axes) -> list[Any]:
        legend = _symbols(axes, plan, f"{_AROUND} flood zas roads building_points facilities")
        if "facilities" in plan.layers:
            places, columns = plan.layers["facilities"]
            name_points(axes, shapely.get_coordinates(places), map(str, range(1, len(columns["id"]) + 1)))
        return legend

    note = tr("The numbers are those of the table of critical facilities.") if "facilities" in plan.layers else ""
    return _map(plan, ~np.isnan(plan.sound), _TALL, draw, tr("The ZAS and what stands in it"), note)


def route_map(plan: Material, window: shapely.Polygon | None = None, caption: str = "") -> Figure:
    """Of all the routes, or close up."""
    grid, (lines, routes), (places, points) = plan.flood.grid, plan.layers["routes"], plan.layers["meeting_points"]
    cells = np.zeros(grid.shape, bool)
    cells[grid.cells(*shapely.get_coordinates(window or lines).T)] = True
    shapes = {name: lines[kept] for name, kept in plan_styles.route_symbols(routes).items()}
    shapes |= {name: places[kept] for name, kept in plan_styles.point_symbols(points).items()}
    names = f"{_AROUND} flood roads trapped_homes distant_homes" + " building_points facilities" * bool(window)

    def draw(axes: Axes) -> list[Any]:
        legend = _symbols(axes, plan, names, **shapes)
        view = shapely.box(*np.transpose([axes.get_xlim(), axes.get_ylim()]).ravel())
        named = np.argsort(-points["people"], kind="stable")
        named = named[shapely.contains(view, places[named])][:_NAMED]
        name_points(axes, shapely.get_coordinates(places[named]), points["id"][named])
        return legend

    return _map(
        plan, cells, _TALL, draw, caption or tr("Escape routes and meeting points"), margin=0 if window else 400
    )


def close_ups(plan: Material) -> list[Figure]:
    """The busiest parts of a network of routes that is too wide to read whole."""
    if "routes" not in plan.layers:
        return []
    lines, routes = plan.layers["routes"]
    xy, figures = shapely.get_coordinates(shapely.centroid(lines)), list[Figure]()
    weights = np.where(np.isnan(routes["people"]), 1.0, routes["people"])
    wide, least = np.ptp(xy, axis=0).max() > 1.5 * _CLOSE_UP, 0.02 * weights.sum()
    centres = np.unique((xy / 200).round(), axis=0) * 200
    holds = np.array([np.abs(xy - centre).max(axis=1) < 0.42 * _CLOSE_UP for centre in centres])
    while wide and len(figures) < _MOST_CLOSE_UPS and (sums := holds @ weights).max() > least:
        held = holds[np.argmax(sums)] & (weights > 0)
        middle = shapely.Point((xy[held].min(axis=0) + xy[held].max(axis=0)) / 2)
        caption = tr("Escape routes, detail {number}", number=len(figures) + 1)
        figures.append(route_map(plan, middle.buffer(_CLOSE_UP / 2).envelope, caption))
        weights = np.where(held, 0, weights)
    return figures


def sound_map(plan: Material) -> Figure:
    grid, towers, level = plan.flood.grid, plan.layers["sirens"], plan.sirens["inputs"]["required_level"]
    others = {name: plan.shapes.get(name, []) for name in f"{_AROUND} silent_homes".split()}
    return _map(
        plan,
        sirens.framed_cells(grid, plan.sound, towers[0]),
        _TALL,
        lambda axes: sirens.draw_sound(axes, grid, plan.sound, level, towers, others),
        tr("Sirens, and their sound over the ZAS"),
        sirens.map_note(plan.sirens),
    )


def hydrographs(plan: Material) -> list[Figure]:
    series = {run.label: run.hydrograph for run in plan.scenarios if run.hydrograph}
    if not series:
        return []
    drawing, (axes,) = new_figure(2.6)
    drawing.set_figwidth(WIDTH)
    colours = cycle((palettes.FLOOD_EDGE, palettes.ALERT, palettes.RIVER, "#6a1b9a", "#c77700"))
    for (label, (times, flows)), colour, stroke in zip(series.items(), colours, cycle(("-", "--", ":"))):
        axes.plot(times / 3600, flows, stroke, color=colour, label=label)
    hydrographs = [hydrograph for hydrograph in series.values() if np.ptp(hydrograph[1])] or series.values()
    end = max(last_hour(*hydrograph) for hydrograph in hydrographs)
    axes.set(xlabel=tr("Time (h)"), ylabel=tr("Flow (m³/s)"), xlim=(0, end), ylim=(0, None))
    axes.legend(loc="upper right", fontsize=8)
    return [finish(drawing, tr("Outflow hydrograph"))]


def _symbols(axes: Axes, plan: Material, names: str, **more: Any) -> list[Any]:
    return draw_symbols(axes, {name: plan.shapes.get(name, []) for name in names.split()} | more)


def _map(
    plan: Material,
    cells: Array,
    tallest: float,
    draw: Callable[[Axes], list[Any]],
    caption: str,
    note: str = "",
    margin: float = 600,
) -> Figure:
    """A frame around some cells, with a scale and north. Its legend is under it, or beside it if there is room."""
    drawing, axes = relief_around(plan.flood.grid, plan.terrain, cells, 0.04 if margin else 0, margin)
    across, up = np.ptp(axes.get_xlim()), np.ptp(axes.get_ylim())
    left, below = 0.55, 0.25  # inches, for the coordinates
    height = min(tallest, (WIDTH - left - 0.1) * up / across)
    width = height * across / up

    def place(x: float, under: float) -> None:
        total = height + below + under + 0.08
        drawing.set_size_inches(WIDTH, total)
        axes.set_position((x / WIDTH, (below + under) / total, width / WIDTH, height / total))

    beside = width < WIDTH - left - 2.7
    place(left, 0)
    axes.set(xlabel="", ylabel="")
    axes.tick_params(labelsize=7)
    for axis, length in ((axes.xaxis, width), (axes.yaxis, height)):
        axis.set_major_locator(MaxNLocator(max(round(length / 0.8), 2), steps=[1, 2, 5, 10]))
    axes.artists[0].set_alpha(0.6)  # the relief, which print makes darker
    legend = draw(axes)
    _orient(axes, across)
    options: dict[str, Any] = {"handles": legend, "frameon": False, "fontsize": 7.5}
    if beside:
        axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1), **options)
    else:
        key = drawing.legend(
            loc="lower center", ncols=2 if max(len(entry.get_label()) for entry in legend) > 36 else 3, **options
        )
        place(max(left, (WIDTH - width + left) / 2 - 0.1), key.get_window_extent().height / drawing.dpi + 0.08)
    system = tr("Coordinates in km, {crs}.", crs=plan.crs_name)
    return finish(drawing, caption, f"{note} {system}".strip(), photographic=True)


def _orient(axes: Axes, across: float) -> None:
    length = round_up(across / 8, (1, 2, 5))
    label = tr("{distance:g} km", distance=length / 1000)
    bar = AnchoredSizeBar(
        axes.transData, length, label, "lower left", 0.3, 0.4, 2, size_vertical=length / 30, fontproperties={"size": 7}
    )
    bar.patch.set(linewidth=0, alpha=0.8)
    axes.add_artist(bar)
    axes.annotate(
        "N",
        (1, 1),
        (-12, -34),
        xycoords="axes fraction",
        textcoords="offset points",
        ha="center",
        fontsize=8,
        weight="bold",
        path_effects=[withStroke(linewidth=2, foreground="white")],
    )
    axes.annotate(
        "▲", (1, 1), (-12, -22), xycoords="axes fraction", textcoords="offset points", ha="center", fontsize=13
    )
