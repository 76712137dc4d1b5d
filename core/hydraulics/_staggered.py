"""The compiled time loop of ``saint_venant``.

Face i lies upstream of cell i. A step is several short loops with no branches, which the compiler vectorises.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..compiled import kernel
from ..constants import GRAVITY
from . import _inflow
from .shallow.lanes import formula

_COURANT = 0.7
_GROWTH = 1.3  # the most that a step exceeds the one before
_DRY = 1e-5  # m
_FASTEST, _FASTEST_WAVE = 150.0, 7e5  # m/s; the first is free fall from over a kilometre

# The tables, and the first rows of the work array: their values at the foot of each cell's slice, and their gradients.
HELD, AREA, DEPTH, CONVEYANCE, WIDTH, _GRADIENT = range(6)
# Its other rows. _DRAG is g (A / K)², _PACE the fastest wave over the shorter reach, and _FREE a face's velocity
# before friction.
_TOP, _PER_WIDTH, _FLOWING, _DRAG, _PACE, _FREE, _RESISTANCE, _SHARE, WORK_ROWS = range(2 * _GRADIENT, 19)

Mud = tuple[float, float, bool, float, float]  # ``Rheology.kinematic``, whether it has a plug, and where it stops


class Cells(NamedTuple):
    bed: Array
    per_reach: Array  # 1/m to the next cell; the last repeats the one before
    per_length: Array
    tables: Array  # (cell, slice, table)


class State(NamedTuple):
    held: Array  # m², with the side storage
    depth: Array
    velocity: Array  # at the faces
    flux: Array
    slices: Array
    work: Array  # (row, face); zeros at first


@formula
def _enter_slice(tables: Array, held: float, slices: Array, work: Array, cell: int) -> None:
    row, top, last = slices[cell], tables.shape[1] - 2, slices.size - 1
    while row < top and held > tables[cell, row + 1, HELD]:
        row += 1
    while row > 0 and held < tables[cell, row, HELD]:
        row -= 1
    slices[cell], work[_TOP, cell] = row, tables[cell, row + 1, HELD] if row < top else np.inf
    scale = 1 / (tables[cell, row + 1, HELD] - tables[cell, row, HELD])
    for table in range(_GRADIENT):
        work[table, cell] = tables[cell, row, table]
        work[_GRADIENT + table, cell] = scale * (tables[cell, row + 1, table] - tables[cell, row, table])
    for near in range(max(cell - 1, 0), min(cell + 1, last) + 1):
        highest = max(slices[max(near - 1, 0)], slices[near], slices[min(near + 1, last)], 1)
        work[_PER_WIDTH, near] = 1 / max(tables[near, highest, WIDTH], 1e-3)


@formula
def _read(work: Array, table: int, held: Array, cell: int) -> float:
    return float(work[table, cell] + (held[cell] - work[HELD, cell]) * work[_GRADIENT + table, cell])


@formula
def _read_tables(tables: Array, state: State) -> None:
    held, depth, _, _, slices, work = state
    for cell in range(held.size):
        if not work[HELD, cell] <= held[cell] < work[_TOP, cell]:
            _enter_slice(tables, held[cell], slices, work, cell)
    for cell in range(held.size):
        depth[cell] = _read(work, DEPTH, held, cell)
    for cell in range(held.size):
        work[_FLOWING, cell] = _read(work, AREA, held, cell)
    for cell in range(held.size):
        conveyance = _read(work, CONVEYANCE, held, cell)
        radius = work[_FLOWING, cell] / conveyance
        work[_DRAG, cell] = GRAVITY * radius * radius if conveyance > 0 else 0.0


@formula
def _pace(cells: Cells, state: State, before: int, cell: int, after: int) -> float:
    """Infinite where the flow has broken down. A narrow cell beside a large one feels the large one's area."""
    area, velocity = state.work[_FLOWING], state.velocity
    celerity = math.sqrt(GRAVITY * max(area[before], area[cell], area[after]) * state.work[_PER_WIDTH, cell])
    speed = max(abs(velocity[cell]), abs(velocity[cell + 1]))
    pace = (speed + celerity) * max(cells.per_reach[before], cells.per_reach[cell])
    return pace if (speed < _FASTEST) & (celerity < _FASTEST_WAVE) & (area[cell] >= 0) else np.inf


@formula
def _fastest_pace(cells: Cells, state: State) -> float:
    pace, last = state.work[_PACE], state.held.size - 1
    pace[0], pace[last] = _pace(cells, state, 0, 0, 1), _pace(cells, state, last - 1, last, last)
    for before in range(last - 1):
        pace[before + 1] = _pace(cells, state, before, before + 1, before + 2)
    fastest = 0.0
    for cell in range(last + 1):
        fastest = max(fastest, pace[cell])
    return fastest


@formula
def _pull(own: float, other: float, flux: float, per_reach: float, per_mass: float) -> float:
    """The rate in 1/s at which water from a neighbouring face draws a velocity toward its own; + is toward the face."""
    return 0.5 * ((own + other) * per_reach if (own > other) & (other > 0) else max(flux, 0.0) * per_mass)


@formula
def _free_velocity(cells: Cells, state: State, up: int, down: int, below: float, span: float, first: bool) -> float:
    """At the face between two cells, which at the outlet are the same. ``below`` is the level beyond it."""
    velocity, flux, area, face = state.velocity, state.flux, state.work[_FLOWING], up + 1
    per_reach, above = cells.per_reach[up], cells.bed[up] + state.depth[up]
    own, behind, ahead = velocity[face], velocity[up], velocity[down + 1]
    per_mass = per_reach / max(0.5 * (area[up] + area[down]), 1e-12 * per_reach)
    from_behind = _pull(own, behind, flux[up] + flux[face], per_reach, per_mass)
    from_ahead = _pull(-own, -ahead, -flux[face] - flux[down + 1], per_reach, per_mass) * (down > up)
    if first:
        from_behind = 0.5 * max(own, 0.0) * per_reach * (flux[0] > 0)
    advection = (from_behind * (behind - own) + from_ahead * (ahead - own)) * span
    free = own + advection / max(span * (from_behind + from_ahead), 1.0) + span * GRAVITY * (above - below) * per_reach
    upstream, downstream = state.depth[up], state.depth[down]
    wet = (upstream if free > 0 else downstream) > _DRY
    return free if wet & (max(above, below) > max(cells.bed[up], cells.bed[down]) + _DRY) else 0.0


@formula
def _accelerate(cells: Cells, state: State, outlet: tuple[float, float], span: float) -> None:
    bed, depth, last = cells.bed, state.depth, state.held.size - 1
    free, drag, resistance = state.work[_FREE], state.work[_DRAG], state.work[_RESISTANCE]
    for up in range(last):
        free[up + 1] = _free_velocity(cells, state, up, up + 1, bed[up + 1] + depth[up + 1], span, False)
    free[1] = _free_velocity(cells, state, 0, 1, bed[1] + depth[1], span, True)
    below = bed[last] + depth[last] - outlet[0] / cells.per_reach[last] if math.isnan(outlet[1]) else outlet[1]
    free[last + 1] = max(_free_velocity(cells, state, last, last, below, span, False), 0.0)
    for up in range(last + 1):
        upstream, downstream = drag[up], drag[up + 1]
        resistance[up + 1] = upstream if free[up + 1] > 0 else downstream


@formula
def _yielded(mud: Mud, depth: float, speed: float, span: float) -> tuple[float, float]:
    """The share of a speed that mud keeps, and viscosity's part in that, as in ``shallow._mud.yielding``."""
    plastic, viscous, plug, hold, creep = span * mud[0] / depth, span * mud[1] / depth**2, mud[2], mud[3], mud[4]
    if speed <= hold * plastic + creep * viscous:
        return 0.0, 1.0
    excess, sheared = speed - plastic, 0.5
    if plug and viscous > 0:
        for _ in range(2):
            sheared = 2 * excess / (speed + math.sqrt(speed**2 + 2 * (3 - sheared) * excess * plastic / viscous))
        excess = max(excess - plastic * sheared * (1 - sheared / 2), 0.0)
    return excess / (speed * (1 + viscous)), 1 / (1 + viscous)


@formula
def _mean_depth(state: State, cell: int) -> float:
    return float(max(state.work[_FLOWING, cell] / max(_read(state.work, WIDTH, state.held, cell), 1e-3), _DRY))


@formula
def _hold_mud(state: State, mud: Mud, span: float) -> None:
    free, resistance, last = state.work[_FREE], state.work[_RESISTANCE], state.held.size - 1
    for up in range(last + 1):
        speed = free[up + 1]
        if speed != 0:
            upstream, downstream = _mean_depth(state, up), _mean_depth(state, min(up + 1, last))
            thickness = min((upstream + downstream) / 2, upstream if speed > 0 else downstream)
            kept, damping = _yielded(mud, thickness, abs(speed), span)
            free[up + 1], resistance[up + 1] = kept * speed, damping * resistance[up + 1]


@formula
def _move_water(per_length: Array, state: State, span: float) -> None:
    held, _, velocity, flux, _, work = state
    free, resistance, area, share = work[_FREE], work[_RESISTANCE], work[_FLOWING], work[_SHARE]
    for up in range(held.size):
        velocity[up + 1] = 2 * free[up + 1] / (1 + math.sqrt(1 + 4 * span * resistance[up + 1] * abs(free[up + 1])))
    for cell in range(held.size):  # no cell gives more than it holds
        drawn = span * (max(velocity[cell + 1], 0.0) - min(velocity[cell], 0.0)) * per_length[cell]
        share[cell] = area[cell] / max(drawn, 1.0)
    for up in range(held.size):
        upstream, downstream = share[up], share[up + 1]
        flux[up + 1] = velocity[up + 1] * (upstream if velocity[up + 1] >= 0 else downstream)
    for cell in range(held.size):
        held[cell] = max(held[cell] + span * (flux[cell] - flux[cell + 1]) * per_length[cell], 0.0)


@kernel([_inflow])
def advance(
    geometry: tuple[Array, Array, Array, Array],
    values: tuple[Array, Array, Array, Array, Array, Array],
    inflow: Array,
    outlet: tuple[float, float],
    mud: Mud,
    time: float,
    step: float,
    until: float,
) -> tuple[float, float, float, float, int]:
    """Move the state on. Returns the time, the stable step, the m³ in and out, and the cell that broke or −1.

    It takes the ``Cells`` and the ``State`` as plain tuples, which numba passes far sooner.
    """
    cells, state, entered, left = Cells(*geometry), State(*values), 0.0, 0.0
    while True:
        _read_tables(cells.tables, state)
        if time >= until:
            return time, step, entered, left, -1
        pace = _fastest_pace(cells, state)
        if pace == np.inf:
            return time, step, entered, left, int(np.argmax(state.work[_PACE]))
        step, so_far = min(_GROWTH * step, _COURANT / pace), _inflow.volume_by(inflow, time)
        coming = max(_inflow.volume_by(inflow, time + step) - so_far, 0.0) / step
        critical = (GRAVITY * coming / max(cells.tables[0, state.slices[0] + 1, WIDTH], 1.0)) ** (1 / 3)
        step = min(step, _COURANT / (cells.per_reach[0] * (2 * critical + 1e-12)))
        span = (until - time) / math.ceil((until - time) / step)
        state.flux[0] = max(_inflow.volume_by(inflow, time + span) - so_far, 0.0) / span
        _accelerate(cells, state, outlet, span)
        if mud[0] > 0 or mud[1] > 0:
            _hold_mud(state, mud, span)
        _move_water(cells.per_length, state, span)
        entered += span * state.flux[0]
        left += span * state.flux[-1]
        time = until if until - time <= span * (1 + 1e-9) else time + span
