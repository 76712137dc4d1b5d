"""Shallow water on a raster: set it up, advance it, and read its state and its maxima."""

import math
import time
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...arrays import Array
from ...constants import GRAVITY
from ...hydrology.reservoir import Hydrograph
from ...messages import InputError, tr
from ...terrain.grid import Grid, Terrain, joined_to
from ..mapping import FloodMap
from ..rheology import Rheology
from . import _layout, _storage, stepping
from ._layout import FIRST_COLUMN, FIRST_ROW, WALL
from ._mud import Mud
from .lanes import WIDTH
from .threads import ThreadChoice

WET_DEPTH = 0.01  # m
RISE_WINDOW = 60.0  # s
BYTES_PER_CELL = 160  # the most that a run needs, with its maps; the solver's own arrays take 66 to 83
_HELD = -1e-9


@dataclass(frozen=True)
class Inflow:
    """A hydrograph poured at rest into some cells, in proportion to their weights."""

    hydrograph: Hydrograph
    rows: Array
    columns: Array
    weights: Array

    def volume(self, until: float) -> float:
        """m³ poured between time zero and ``until``."""
        times = np.unique(np.clip(np.append(self.hydrograph.times, (0.0, until)), 0.0, until))
        return Hydrograph(times, self.hydrograph.flow_at(times)).volume


@dataclass(frozen=True)
class Domain:
    """Where the water may go."""

    grid: Grid
    ground: Array  # m; NaN is a wall
    manning: Array | float
    held: Array | None = None  # cells that keep their first depth: the sea, or an outlet if they are dry
    open_edges: tuple[bool, bool, bool, bool] = (False, False, False, False)  # west, south, east, north
    porosity: Array | None = None  # the share of each cell that stores water, for a channel narrower than its cells


class Unstable(InputError):
    """The flow ran away at a place."""

    def __init__(self, x: float, y: float, time: float) -> None:
        self.x, self.y = x, y
        super().__init__(
            tr(
                "The 2D model went unstable after {time:.1f} s, at x = {x:.1f}, y = {y:.1f}. Look there for a spike "
                "or pit in the DEM, a wrong depth, or an inflow too large for its cells.",
                time=time,
                x=x,
                y=y,
            )
        )


class ShallowWater:
    """The water of one run. Velocities are in m/s towards the east and the north.

    The flood arrives in a cell when its water has risen by ``arrival_rise``, which by default is ``wet_depth``.
    With a ``rheology``, all of the water is that mud.
    """

    def __init__(
        self,
        domain: Domain,
        depth: Array | None = None,
        inflow: Inflow | None = None,
        *,
        velocity: tuple[Array | float, Array | float] = (0.0, 0.0),
        second_order: bool = True,
        wet_depth: float = WET_DEPTH,
        rise_window: float = RISE_WINDOW,
        arrival_rise: Array | None = None,
        rheology: Rheology | None = None,
    ) -> None:
        self.domain, self.inflow, self.wet_depth = domain, inflow, wet_depth
        grid = domain.grid
        self._feed, self._threads = _feed(inflow), ThreadChoice()
        self._fields = _storage.allocate(grid.shape, self._threads.count)
        self._cells = _storage.on_grid(self._fields.cells, grid.shape)
        self._state = self._cells[_layout.STATE : _layout.STATE + 3]
        dry = min(1e-3, 1e-4 * grid.cell, wet_depth / 2)
        self._settings = _layout.Settings(
            float(grid.cell),
            bool(second_order),
            float(dry),
            float(wet_depth),
            float(rise_window),
            rise_window / 6,
            _storage.lasting_slots(*self._fields.records.shape[:2]),
        )
        self._mud = _mud(rheology, grid.cell)
        self._clock = np.zeros(1, _layout.CLOCK)
        self._clock["step"] = self._clock["shortest"] = grid.cell / _layout.RUNAWAY
        self._clock["limit"], self._clock["bottom"] = _layout.RUNAWAY, len(self._fields.bands)
        self._lay_ground()
        if depth is not None:
            self._fill(depth, velocity)
        self._start_records(arrival_rise)
        self.first_volume = self.volume()

    @property
    def time(self) -> float:
        return float(self._clock["time"][0])

    @property
    def steps(self) -> int:
        return int(self._clock["steps"][0])

    @property
    def time_step(self) -> float:
        """That of the fastest cell."""
        return float(self._clock["shortest"][0])

    @property
    def cell_updates(self) -> int:
        """The cells swept so far, summed over the steps."""
        return int(self._clock["swept"][0]) * WIDTH

    @property
    def outflow(self) -> float:
        """m³ that have left by open edges, outlets and the sea."""
        return float(self._clock["lost"][0]) * self.domain.grid.cell**2

    @property
    def depth(self) -> Array:
        """A view, which holds until the next step."""
        return self._state[0]

    @property
    def face_flows(self) -> Array:
        """A view of the last step's flows in m²/s, through the east (0) and south (1) face of each cell."""
        return self._cells[_layout.EAST_FLOW : _layout.SOUTH_FLOW + 1]

    def velocity(self, cells: tuple[Array | slice, ...] = ()) -> tuple[Array, Array]:
        return self._state[1][cells].copy(), -self._state[2][cells]

    def volume(self) -> float:
        """m³ on the grid, outside the held cells."""
        depth = self.depth if self.domain.porosity is None else self.depth / self._cells[_layout.FILLING]
        return float(depth.sum(dtype=float, where=self._cells[_layout.DRAG] >= 0)) * self.domain.grid.cell**2

    def volume_error(self) -> float:
        """Water made or lost, as a share of all that was given."""
        given = self.first_volume + (self.inflow.volume(self.time) if self.inflow else 0.0)
        return abs(self.volume() + self.outflow - given) / max(given, -self.outflow, 1e-30)

    def advance(self, until: float, *, pause: float = math.inf, steps: int = 2**62) -> None:
        """Go on to a time. ``pause`` (a time) and ``steps`` end the call sooner, with no effect on the results."""
        goal = _layout.Goal(float(until), float(min(pause, until)), int(steps))
        cuts = np.zeros(self._threads.count + 1, np.int64)
        start, updates = time.perf_counter(), self.cell_updates
        stepping.advance(self._fields, self._settings, self._feed, self._clock, cuts, goal, self._mud)
        self._threads.record(time.perf_counter() - start, self.cell_updates - updates)
        if not self._clock["fastest"][0] < _layout.RUNAWAY:
            row, column = np.unravel_index(np.argmax(self._wave_speeds()), self.domain.grid.shape)
            x, y = self.domain.grid.centres(np.array(row), np.array(column))
            raise Unstable(float(x), float(y), self.time)

    def summed_maxima(self) -> float:
        """The greatest depths so far, added up: it grows for as long as the map does."""
        return float(self._fields.records[:, :, _layout.DEPTH].sum(dtype=float))

    def flood_map(self) -> FloodMap:
        """The maxima so far. Water that stood in a cell from the start and never rose has arrived at time zero."""
        depth = np.maximum(self._record(_layout.DEPTH), self.depth)
        dry = (depth <= np.float32(self.wet_depth)) | (self._cells[_layout.DRAG] < 0)

        def masked(values: Array) -> Array:
            values[dry] = np.nan
            return values

        still_wet = np.float32(self.time) * (self.depth > np.float32(self.wet_depth))
        return FloodMap(
            self.domain.grid,
            level=masked(depth + self._cells[_layout.GROUND]),
            depth=masked(depth),
            velocity=masked(self._record(_layout.SPEED)),
            arrival=masked(self._record(_layout.ARRIVAL).clip(0)),
            depth_velocity=masked(self._record(_layout.DEPTH_SPEED)),
            rise_rate=masked(self._record(_layout.RISE) / np.float32(self._settings.rise_window)),
            peak_time=masked(self._record(_layout.PEAK_TIME)),
            duration=masked((self._record(_layout.WET_TIME) + still_wet).clip(0, self.time)),
        )

    def release(self) -> None:
        """Free the grid's memory. Only the clock and the domain can be read afterwards."""
        del self._fields, self._cells, self._state

    def _wave_speeds(self) -> Array:
        depth, u, v = self._state
        with np.errstate(invalid="ignore", over="ignore"):
            return self._cells[_layout.FILLING] * (np.abs(u) + np.abs(v) + np.sqrt(np.float32(4 * GRAVITY) * depth))

    def _lay_ground(self) -> None:
        domain, cells = self.domain, self._fields.cells
        ground, drag = self._cells[_layout.GROUND], self._cells[_layout.DRAG]
        cells[_layout.GROUND], cells[_layout.FILLING] = WALL, 1
        if domain.porosity is not None:
            self._cells[_layout.FILLING] = 1 / domain.porosity
        ground[:] = np.nan_to_num(domain.ground, nan=WALL)
        drag[:] = np.nan_to_num(GRAVITY * np.square(domain.manning))
        if domain.held is not None:
            drag[domain.held] = _HELD
            if (unknown := domain.held & np.isnan(domain.ground)).any():
                ground[unknown] = ndimage.minimum_filter(ground, 3)[unknown]
        rows, columns = domain.grid.shape
        ringed = cells[: _layout.DRAG + 1, FIRST_ROW - 1 : FIRST_ROW + rows + 1, FIRST_COLUMN - 1 :][..., : columns + 2]
        # Each turn of the view puts the next edge in its first row.
        for turns, is_open in zip((3, 2, 1, 0), domain.open_edges):
            if is_open:
                turned_ground, turned_drag = np.rot90(ringed, turns, (1, 2))
                edge, inside = turned_ground[1:3]
                turned_ground[0] = edge - (inside - edge).clip(0) * (inside < WALL)  # falling ground falls on
                turned_drag[0] = _HELD

    def _fill(self, depth: Array, velocity: tuple[Array | float, Array | float]) -> None:
        state, dry = self._state, np.float32(self._settings.dry)
        state[0] = np.where(np.isnan(self.domain.ground), 0, np.nan_to_num(depth))
        flows = state[0] > dry
        np.copyto(state[1], velocity[0], where=flows)
        np.copyto(state[2], np.negative(velocity[1]), where=flows)
        self._clock["fastest"] = self._wave_speeds().max()
        _storage.wake(self._fields, self._fields.cells[_layout.STATE] > dry)  # the first step finds out what moves

    def _start_records(self, arrival_rise: Array | None) -> None:
        depth = self._fields.cells[_layout.STATE]
        announcing = np.full(depth.shape, self.wet_depth, np.float32)
        if arrival_rise is not None:
            _storage.on_grid(announcing, self.domain.grid.shape)[:] = arrival_rise
        announcing += depth
        _storage.set_record(self._fields, _layout.DEPTH, depth)
        _storage.set_record(self._fields, _layout.RISE_FROM, depth)
        _storage.set_record(self._fields, _layout.ARRIVAL, np.negative(announcing, out=announcing))

    def _record(self, record: int) -> Array:
        return _storage.on_grid(_storage.read_record(self._fields, record), self.domain.grid.shape).copy()


def sea_depth(terrain: Terrain, level: float | None) -> Array:
    """The still water of a sea at a level, with the land that it covers. With no level, the DEM shows its surface."""
    if level is None:
        return np.zeros(terrain.grid.shape, np.float32)
    covered = joined_to(terrain.sea | (terrain.elevation < level), terrain.sea)
    return np.where(covered, np.float32(level) - terrain.elevation, 0).clip(0)


def _mud(rheology: Rheology | None, cell: float) -> Mud | None:
    if not (rheology and rheology.resists):
        return None
    plastic, viscous = rheology.kinematic
    return Mud(float(plastic * cell), float(viscous * cell), rheology.law == "bingham")


def _feed(inflow: Inflow | None) -> _layout.Feed:
    inflow = inflow or Inflow(Hydrograph.steady(0), *np.zeros((3, 0)))
    rows, columns = np.array(inflow.rows, np.int64) + FIRST_ROW, np.array(inflow.columns, np.int64) + FIRST_COLUMN
    shares = np.array(inflow.weights, float) / inflow.weights.sum()
    return _layout.Feed(rows, columns, shares, inflow.hydrograph.since(0.0).table())
