"""The flow through cross-sections of a 2D model, and its history."""

import numpy as np

from ...arrays import Array
from ...compiled import kernel
from ...terrain.grid import Grid
from ...terrain.river import points_along
from ...terrain.section import Section
from ...terrain.valley import Valley
from ..wave import FLOOD_SHARE, Wave
from .solver import ShallowWater

_RECENT = 0.05  # of the run so far, over which flows are averaged: lakes slosh
_TRICKLE = 1e-3  # of the largest flow; a section that carries less is not in flood
_SPREADING = 5e-4  # growth of the summed maximum depths, in that time, above which the map is not final
_FALLEN = 0.95  # of a section's peak: below it, the peak has gone by


class Crossings:
    """Each section follows the cells' faces nearest to its line, so its flow is the very flow that the model passes.

    Its depth is that of the river's cell. Sections within ``source_length`` of the dam take the inflow as their flow.
    """

    def __init__(self, water: ShallowWater, valley: Valley, sections: list[Section], source_length: float) -> None:
        self._water, grid = water, water.domain.grid
        self._distance = np.array([section.distance for section in sections])
        self._at_source = self._distance < source_length
        faces = [_faces(grid, section) for section in sections]
        owners = np.repeat(np.arange(len(sections)), [len(widths) for _, _, widths in faces])
        axes, rows, columns = np.hstack([places for places, _, _ in faces])
        signs, widths = (np.concatenate([face[part] for face in faces]) for part in (1, 2))
        beyond = (rows + axes).clip(max=grid.shape[0] - 1), (columns + 1 - axes).clip(max=grid.shape[1] - 1)
        if (porosity := water.domain.porosity) is not None:
            widths *= (porosity[rows, columns] + porosity[beyond]) / 2
        self._faces = np.column_stack([owners, axes, rows, columns, *beyond]).astype(np.uint32)
        self._weights = np.column_stack([signs * grid.cell, widths])
        self.river = _river_cells(water, valley, self._distance)
        self._read = np.arange(len(sections))  # a section in the sea or on the outlet takes the flow of the one above
        if (held := water.domain.held) is not None:
            self._read = np.maximum.accumulate(
                self._read * ~held[grid.cells(*points_along(valley.line, self._distance).T)]
            )
        self._times: list[float] = []
        self._history: list[Array] = []
        self._peaks = np.zeros(len(sections))
        self._checked, self._maxima = 0, 0.0  # the sample, and the summed maxima, at the last review
        self.peaked = False  # the peak has gone by every section, and the map has stopped growing
        self.in_flood = np.ones(len(sections), bool)

    @property
    def flows(self) -> Array:
        """m³/s at the last sample."""
        return self._history[-1][0]

    def sample(self) -> None:
        water = self._water
        flows, areas = _through_faces(water.face_flows, water.depth, self._faces, self._weights, self._distance.size)
        if water.inflow:
            given = water.inflow.hydrograph.flow_at(water.time)
            flows[self._at_source if water.steps else slice(None)] = given
        speeds = np.divide(flows, areas, out=np.zeros_like(flows), where=areas > 0)
        speeds[self._at_source] = np.hypot(*water.velocity(self.river))[self._at_source]
        flows, speeds = flows[self._read], speeds[self._read]
        np.maximum(self._peaks, flows, out=self._peaks)
        self._times.append(water.time)
        self._history.append(np.array([flows, water.depth[self.river], speeds], np.float32))

    def review(self, last_flow: float) -> None:
        """Renew ``peaked`` and ``in_flood``, for an inflow that has fallen to ``last_flow``."""
        if self._times[self._checked] > (1 - _RECENT) * self._times[-1]:
            return
        excess = np.mean([sample[0] for sample in self._history[self._checked :]], axis=0) - last_flow
        before, self._maxima, self._checked = self._maxima, self._water.summed_maxima(), len(self._times) - 1
        flowing, peaks = excess > _TRICKLE * self._peaks.max(), self._peaks - last_flow
        self.in_flood = flowing & (excess > FLOOD_SHARE * peaks)
        self.peaked = self._maxima <= (1 + _SPREADING) * before and not (flowing & (excess > _FALLEN * peaks)).any()

    def wave(self) -> Wave:
        flows, depths, speeds = np.moveaxis(np.array(self._history, float), 1, 0)
        bed = self._water.domain.ground[self.river].astype(float)
        times = np.array(self._times)
        return Wave(self._distance, bed, times, flows, depths, speeds, self._water.volume_error(), self.peaked)


@kernel()
def _through_faces(flows: Array, depth: Array, faces: Array, weights: Array, count: int) -> Array:
    """Each section's flow and wet area. The flows are cleared: a face that falls still is not written again."""
    sums = np.zeros((2, count))
    for face in range(len(faces)):
        owner, axis, row, column = faces[face, 0], faces[face, 1], faces[face, 2], faces[face, 3]
        sums[0, owner] += weights[face, 0] * flows[axis, row, column]
        sums[1, owner] += weights[face, 1] * ((depth[row, column] + depth[faces[face, 4], faces[face, 5]]) / 2)
    for face in range(len(faces)):
        flows[faces[face, 1], faces[face, 2], faces[face, 3]] = 0
    return sums


def _faces(grid: Grid, section: Section) -> tuple[Array, Array, Array]:
    """The staircase of faces along a section: (axis, row, column), the sign of downstream, and the width in m."""
    first, last = section.offsets[[0, -1]]
    x, y = points_along(section.line, np.linspace(first, last, int(3 * (last - first) / grid.cell) + 2)).T
    places = np.array([grid.north - y, x - grid.west]) / grid.cell
    corners = places.round().astype(int)
    heading = np.diff(places) / np.hypot(*np.diff(places)).clip(1e-12)
    down, across = np.diff(corners)
    # A move runs along an east face first, and then along a south face. Downstream is on its left.
    east_faces = [0 * down, np.minimum(corners[0, :-1], corners[0, 1:]), corners[1, :-1] - 1]
    south_faces = [0 * down + 1, corners[0, 1:] - 1, np.minimum(corners[1, :-1], corners[1, 1:])]
    faces, signs = np.hstack([east_faces, south_faces]), np.append(down, -across)
    kept = (signs != 0) & (faces[1:] >= 0).all(axis=0) & (faces[1] < grid.shape[0]) & (faces[2] < grid.shape[1])
    return faces[:, kept], signs[kept], grid.cell * np.abs(heading).ravel()[kept]


def _river_cells(water: ShallowWater, valley: Valley, distance: Array) -> tuple[Array, Array]:
    """The river's cell at each distance, or the last before it that is not sea or an outlet."""
    along = np.union1d(valley.distance, distance)
    rows, columns = water.domain.grid.cells(*points_along(valley.line, along).T)
    free = np.arange(rows.size)
    if water.domain.held is not None:
        free = np.maximum.accumulate(free * ~water.domain.held[rows, columns])
    chosen = free[np.searchsorted(along, distance)]
    return rows[chosen], columns[chosen]
