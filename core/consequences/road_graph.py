"""The nodes and edges of a road network whose roads join only at the same level."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from ..arrays import Array, Bounds

_NODE_SPACING = 10.0  # m
_MAX_GAP = 7.0  # m across which the dead end of a road joins another
_PRECISION = 0.01  # m


@dataclass(frozen=True)
class Roads:
    lines: Array
    levels: Array  # integers: 0 on the ground, as OpenStreetMap's layer
    is_bridge: Array


@dataclass(frozen=True)
class RoadGraph:
    xy: Array
    on_ground: Array  # of each node; one on a bridge or another level can be reached only along its road
    edges: Array  # pairs of nodes, walked both ways


def build_road_graph(roads: Roads, bounds: Bounds) -> RoadGraph:
    """Return the graph of the parts of ``roads`` inside ``bounds``, with nodes at most 10 m apart.

    Roads of one level join where they cross, and across gaps of up to 7 m. Roads of different levels join only where
    the end of one is a vertex of the other, or where a dead end of a level other than 0 is within 7 m of a ground road.
    """
    lines, road = shapely.get_parts(shapely.clip_by_rect(roads.lines, *bounds), return_index=True)
    lines, road = (values[shapely.length(lines) > _PRECISION] for values in (lines, road))
    kinds, line_group = np.unique(np.column_stack([roads.levels, roads.is_bridge])[road], axis=0, return_inverse=True)
    line_group = line_group.ravel()
    xy, node_group, edges = np.empty((0, 2)), np.empty(0, int), np.empty((0, 2), int)
    for group in range(len(kinds)):
        group_xy, group_edges = _split_at_crossings(lines[line_group == group])
        edges = np.vstack([edges, group_edges + len(xy)])
        xy, node_group = np.vstack([xy, group_xy]), np.append(node_group, np.full(len(group_xy), group))
    if len(kinds) > 1:
        edges = np.vstack([edges, _link_levels(lines, line_group, xy, node_group)])
    dead_ends = np.flatnonzero(np.bincount(edges.ravel(), minlength=len(xy)) == 1)
    gaps = KDTree(xy[dead_ends]).sparse_distance_matrix(KDTree(xy), _MAX_GAP, output_type="ndarray")
    first, second = dead_ends[gaps["i"]], gaps["j"]
    on_ground = np.count_nonzero(kinds[node_group], axis=1) == 0
    joins = (node_group[first] == node_group[second]) | (~on_ground[first] & on_ground[second])
    return RoadGraph(xy, on_ground, np.vstack([edges, np.column_stack([first, second])[joins]]))


def _split_at_crossings(lines: Array) -> tuple[Array, Array]:
    """Return the nodes and the edges of lines that all join where they cross."""
    parts = shapely.get_parts(shapely.union_all(lines, grid_size=_PRECISION))
    vertices, part = shapely.get_coordinates(shapely.segmentize(parts, _NODE_SPACING), return_index=True)
    xy, node = np.unique(vertices, axis=0, return_inverse=True)
    along = np.flatnonzero(part[:-1] == part[1:])
    return xy, np.column_stack([node.ravel()[along], node.ravel()[along + 1]])


def _link_levels(lines: Array, line_group: Array, xy: Array, node_group: Array) -> Array:
    """Return the edges between groups, where the end of a line lies on a vertex of a line of another group."""
    vertices, line = shapely.get_coordinates(lines, return_index=True)
    ends = np.flatnonzero((np.diff(line, prepend=-1) != 0) | (np.diff(line, append=-1) != 0))
    shared = KDTree(vertices[ends]).sparse_distance_matrix(KDTree(vertices), 5 * _PRECISION, output_type="ndarray")
    pairs = np.column_stack([ends[shared["i"]], shared["j"]])
    pairs = pairs[line_group[line[pairs[:, 0]]] != line_group[line[pairs[:, 1]]]].ravel()
    # A third coordinate keeps each query within its group.
    nodes = KDTree(np.column_stack([xy, 1e6 * node_group]))
    return np.reshape(nodes.query(np.column_stack([vertices[pairs], 1e6 * line_group[line[pairs]]]))[1], (-1, 2))
