"""A figure's legend as text with small drawn keys, which stays readable at any width of the page."""

from dataclasses import dataclass
from typing import Any

import numpy as np

IN_THE_PAGE = "in the page"  # the id of a legend that its figure does not draw
_DASHES = {"--": "5 3", ":": "2 2", "-.": "6 2 1 2"}
# In a box of 24 by 14.
_BOX, _LINE = "M1 1h22v12h-22z", "M0 7h24"
_HATCHES = {"/": "M1 13l12-12M11 13l12-12", "\\": "M1 1l12 12M11 1l12 12"}
_MARKERS = {"s": "M7 2h10v10h-10z", "^": "M12 1l6 12h-12z", "D": "M12 1l6 6l-6 6l-6-6z", "x": "M7 2l10 10M17 2l-10 10"}
_DISC = "M7 7a5 5 0 1 0 10 0a5 5 0 1 0-10 0"


@dataclass(frozen=True)
class Key:
    label: str
    path: str  # SVG
    fill: str
    stroke: str
    width: float
    dashes: str = "none"


def page_legend(figure: Any) -> tuple[str, list[Key]]:
    """The title and the keys of the legend that a figure leaves to the page."""
    for legend in (axes.get_legend() for axes in figure.axes):
        if legend is not None and legend.get_gid() == IN_THE_PAGE:
            entries = zip(legend.legend_handles, legend.get_texts())
            return legend.get_title().get_text(), [_key(handle, text.get_text().strip()) for handle, text in entries]
    return "", []


def _key(handle: Any, label: str) -> Key:
    from matplotlib.colors import to_hex, to_rgba_array

    def colour(value: Any) -> str:
        return to_hex(tuple(to_rgba_array(value)[0]) if len(to_rgba_array(value)) else "none", keep_alpha=True)

    if not hasattr(handle, "get_marker"):
        path = _BOX + "".join(lines for sign, lines in _HATCHES.items() if sign in (handle.get_hatch() or ""))
        width = max(float(np.max(handle.get_linewidth())), path != _BOX)
        return Key(label, path, colour(handle.get_facecolor()), colour(handle.get_edgecolor()), width)
    if handle.get_linestyle() == "None":
        fill, edge = colour(handle.get_markerfacecolor()), colour(handle.get_markeredgecolor())
        return Key(label, _MARKERS.get(handle.get_marker(), _DISC), fill, edge, handle.get_markeredgewidth())
    width, dashes = max(1.3 * handle.get_linewidth(), 1), _DASHES.get(handle.get_linestyle(), "none")
    return Key(label, _LINE, "none", colour(handle.get_color()), width, dashes)
