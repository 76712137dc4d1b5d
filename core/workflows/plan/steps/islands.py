"""The islands of the flood on which people wait for rescue."""

import numpy as np
import shapely
from scipy import ndimage

from ....arrays import Array
from ....consequences._signs import SOMEONE
from ....consequences.refuge import Ground
from ....io.rasters import outline
from .escape import Escape
from .walking import Origins
from .workbooks import Table


def find_refuge_islands(
    ground: Ground, node_xy: Array, origins: Origins, escape: Escape, points: Table
) -> tuple[Array, Table, Array]:
    """Return the polygon, the row and the most used destination (x, y) of each island of refuge.

    An island qualifies if an origin walks to it, or if it has a usable point of ``points``. Origins outside the zone
    where routes are drawn have no meeting point, and count too. The islands with most people come first.
    """
    grid = ground.grid
    is_usable, advance_goal = points["source"] != "rejected", escape.advance_routes.goal
    point_xy = np.column_stack([points["east_m"], points["north_m"]])[is_usable]
    goals = np.where(escape.island, escape.routes.ways.goal, -1), advance_goal
    nodes = np.setdiff1d(np.concatenate(goals), [-1])
    xy = np.vstack([point_xy, node_xy[nodes]])
    people, advance_people = (
        np.append(np.zeros(len(point_xy)), np.bincount(goal + 1, origins.people, len(node_xy) + 1)[nodes + 1])
        for goal in goals
    )
    cell_labels = ndimage.label(ground.island)[0]
    labels, total = cell_labels[grid.cells(*xy.T)], people + advance_people
    island_totals = np.bincount(labels, total, minlength=1)
    is_listed = (island_totals[labels] >= SOMEONE) | (np.arange(labels.size) < len(point_xy)) | (not origins.counted)
    islands = sorted(np.setdiff1d(labels[is_listed], [0]), key=lambda label: -island_totals[label])
    members = [labels == label for label in islands]
    xy = xy[[np.where(member, total, -1).argmax() for member in members]]
    shapes = np.array([outline(grid, cell_labels == label) for label in islands], object)
    names = points["id"][is_usable]
    columns = {
        "id": np.array([f"IL-{number}" for number in range(1, len(islands) + 1)], object),
        "meeting_point": np.array([", ".join(names[member[: names.size]]) for member in members], object),
        "people": origins.round_people(np.array([people[member].sum() for member in members])),
        "advance_people": origins.round_people(np.array([advance_people[member].sum() for member in members])),
        "area_km2": shapely.area(shapes) / 1e6,
    }
    return shapes, columns, xy
