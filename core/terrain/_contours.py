"""Heights between contour lines."""

import numpy as np
import shapely
from scipy import sparse, spatial

from ..arrays import Array
from .grid import Grid


def interpolate(lines: Array, levels: Array, grid: Grid) -> Array:
    """Each cell's height, by its distances to the contour below and the one above; NaN outside the lines' hull.

    A triangulation tells which two those are. Its flat triangles, at the tips of valleys and spurs, take the pair of
    their neighbours, so that a valley's floor goes on falling. A closed top or pit stays flat.
    """
    vertices, owners = shapely.get_coordinates(shapely.segmentize(lines, grid.cell), return_index=True)
    vertices, kept = np.unique(np.round(vertices - (grid.west, grid.north), 3), axis=0, return_index=True)
    heights = levels[owners[kept]]
    mesh = spatial.Delaunay(vertices)
    lows, highs = _bands(mesh, heights, 1.01 * grid.cell)

    x, y = grid.centres(*np.indices(grid.shape))
    centres = np.column_stack([x.ravel() - grid.west, y.ravel() - grid.north])
    triangles = mesh.find_simplex(centres)
    inside = np.flatnonzero(triangles >= 0)
    bands = np.array([lows[triangles[inside]], highs[triangles[inside]]])
    distances = np.zeros(bands.shape)
    for level in np.unique(bands):
        sides, cells = np.nonzero(bands == level)
        distances[sides, cells] = spatial.KDTree(vertices[heights == level]).query(centres[inside[cells]])[0]
    ground = np.full(grid.size, np.nan, np.float32)
    ground[inside] = bands[0] + (bands[1] - bands[0]) * distances[0] / distances.sum(axis=0).clip(1e-9)
    return ground.reshape(grid.shape)


def _bands(mesh: spatial.Delaunay, heights: Array, step: float) -> tuple[Array, Array]:
    """The levels below and above each triangle. Edges no longer than ``step`` may lie on a contour."""
    corners = heights[mesh.simplices]
    lows, highs = corners.min(axis=1), corners.max(axis=1)
    flat = lows == highs
    points = mesh.points[mesh.simplices]
    lengths = np.linalg.norm(np.roll(points, -1, axis=1) - np.roll(points, -2, axis=1), axis=2)  # facing each corner
    own, side = np.nonzero(flat[:, None] & (mesh.neighbors >= 0) & (lengths > step))
    other = mesh.neighbors[own, side]
    links = sparse.coo_array((np.ones(flat[other].sum()), (own[flat[other]], other[flat[other]])), (len(flat),) * 2)
    patches = sparse.csgraph.connected_components(links, directed=False)[1]
    donors = np.full(patches.max() + 1, -1)
    widest_last = np.argsort(lengths[own, side], kind="stable")
    exits = widest_last[~flat[other[widest_last]]]
    donors[patches[own[exits]]] = other[exits]
    source = np.where(flat & (donors[patches] >= 0), donors[patches], np.arange(len(flat)))
    return lows[source], highs[source]
