"""The three stages of a tile's time step: predict its sides, find the fluxes through them, and update its cells.

A tile owns the faces to the west and the north of its cells. What one stage finds for the next lies in the tile's slot.
"""

import numpy as np

from ...arrays import Array
from . import lanes, scheme
from ._layout import (
    ARRIVAL,
    DEPTH,
    DEPTH_SPEED,
    DRAG,
    EAST_FLOW,
    EAST_SIDE,
    FILLING,
    GAINS,
    MIDDLE,
    NORTH_FLUX,
    NORTH_SIDE,
    PEAK_TIME,
    RECORDS,
    RISE,
    RISE_FROM,
    RUNAWAY,
    SOUTH_FLOW,
    SOUTH_SIDE,
    SPEED,
    STATE,
    TILE_ROWS,
    WEST_FLUX,
    WEST_SIDE,
    WET_TIME,
    Settings,
    Step,
)
from ._mud import Mud
from ._tiles import (
    EAST_LANES,
    NORTH_LANES,
    SOUTH_LANES,
    WEST_LANES,
    from_east,
    from_north,
    from_south,
    from_west,
    load_tile,
    store_tile,
)
from .lanes import WIDTH, Lanes, bits, formula, higher, load, repeat, size, store, where
from .scheme import Balance, Flux, Side, Slopes, Water


@formula
def _plane(cells: Array, at: int, plane: int) -> Lanes:
    return load_tile(cells, at + plane * cells.shape[1] * cells.shape[2])


@formula
def _set_plane(cells: Array, at: int, plane: int, value: Lanes) -> None:
    store_tile(cells, at + plane * cells.shape[1] * cells.shape[2], value)


@formula
def _water(cells: Array, at: int) -> Water:
    return Water(
        load_tile(cells, at), _plane(cells, at, STATE), _plane(cells, at, STATE + 1), _plane(cells, at, STATE + 2)
    )


@formula
def _keep(slots: Array, at: int, values: tuple[Lanes, ...]) -> None:
    for index in range(len(values)):
        store(slots, at + index * WIDTH, values[index])


@formula
def _four(slots: Array, at: int) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    return load(slots, at), load(slots, at + WIDTH), load(slots, at + 2 * WIDTH), load(slots, at + 3 * WIDTH)


@formula
def _side(slots: Array, at: int) -> Side:
    return Side(*_four(slots, at), load(slots, at + 4 * WIDTH))


@formula
def prefetch(cells: Array, records: Array, at: int, record: int) -> None:
    """What the tile to the south will need: a processor does not foresee so long a stride."""
    stride, plane = cells.shape[2], cells.shape[1] * cells.shape[2]
    for row in range(TILE_ROWS, 2 * TILE_ROWS):
        ahead = at + row * stride
        lanes.prefetch(cells, ahead + stride)
        lanes.prefetch(cells, ahead + DRAG * plane)
        lanes.prefetch(cells, ahead + FILLING * plane)
        for part in range(STATE, STATE + 3):
            lanes.prefetch(cells, ahead + stride + part * plane)
    for part in range(RECORDS):
        lanes.prefetch(records, record + part * WIDTH)


@formula
def predict(
    cells: Array, slots: Array, at: int, slot: int, length: float, settings: Settings, mud: Mud | None
) -> tuple[bool, bool]:
    """Returns whether its water stands above the next cells to the east, and to the south.

    A cell too shallow to flow has level sides with no water, so a dry tile needs no prediction.
    """
    stride, dry, ratio = cells.shape[2], np.float32(settings.dry), np.float32(length / settings.cell)
    cell, east, south = _water(cells, at), _water(cells, at + 1), _water(cells, at + stride)
    flows, filling, zero = cell.depth > dry, _plane(cells, at, FILLING), repeat(0.0)
    flowing = Water(cell.ground, where(flows, cell.depth, 0.0), cell.u, cell.v)
    x = y = Slopes(zero, zero, zero, zero)
    rise, u, v = zero, cell.u, cell.v
    if settings.second_order:
        reach = where(flows, 0.5, 0.0)
        x = scheme.slopes(_water(cells, at - 1), cell, east, reach)
        y = scheme.slopes(_water(cells, at - stride), cell, south, reach)
        drag = np.float32(length) * size(_plane(cells, at, DRAG))
        rise, u, v = scheme.half_step(flowing, x, y, ratio, drag, dry, mud)
        rise = higher(filling * rise, 0.0 - flowing.depth)
    middle = scheme.midstep(flowing, rise, u, v, filling * ratio, dry)
    west_side, east_side = scheme.sides(middle, x, u, v)
    north_side, south_side = scheme.sides(middle, Slopes(y.surface, y.depth, y.v, y.u), v, u)
    _keep(slots, slot + WEST_SIDE, west_side)
    _keep(slots, slot + EAST_SIDE, east_side)
    _keep(slots, slot + NORTH_SIDE, north_side)
    _keep(slots, slot + SOUTH_SIDE, south_side)
    _keep(slots, slot + MIDDLE, (middle.depth, x.surface, y.surface))
    return (
        bits(flows & (scheme.surface_step(cell, east) < east_side.rise)) & EAST_LANES != 0,
        bits(flows & (scheme.surface_step(cell, south) < south_side.rise)) & SOUTH_LANES != 0,
    )


@formula
def clear(slots: Array, slot: int) -> None:
    """As for a dry tile."""
    for at in range(slot, slot + GAINS, WIDTH):
        store(slots, at, repeat(0.0))


@formula
def _west_of(own: Side, west: Side) -> Side:
    return Side(
        from_west(own.depth, west.depth),
        from_west(own.rise, west.rise),
        from_west(own.across, west.across),
        from_west(own.along, west.along),
        from_west(own.allowance, west.allowance),
    )


@formula
def _north_of(own: Side, north: Side) -> Side:
    return Side(
        from_north(own.depth, north.depth),
        from_north(own.rise, north.rise),
        from_north(own.across, north.across),
        from_north(own.along, north.along),
        from_north(own.allowance, north.allowance),
    )


@formula
def west_flux(
    cells: Array, slots: Array, at: int, slot: int, west: int, ratio: np.float32, keeps: bool, mud: Mud | None
) -> bool:
    """Returns whether water crosses the tile's edge."""
    left = _west_of(_side(slots, slot + EAST_SIDE), _side(slots, west + EAST_SIDE))
    step = scheme.surface_step(_water(cells, at - 1), _water(cells, at))
    flux = scheme.face_flux(left, _side(slots, slot + WEST_SIDE), step, ratio, mud)
    _keep(slots, slot + WEST_FLUX, flux)
    if keeps:
        _set_plane(cells, at - 1, EAST_FLOW, flux.mass)
    return bool(bits(flux.mass < 0.0) & WEST_LANES)


@formula
def north_flux(
    cells: Array, slots: Array, at: int, slot: int, north: int, ratio: np.float32, keeps: bool, mud: Mud | None
) -> bool:
    left = _north_of(_side(slots, slot + SOUTH_SIDE), _side(slots, north + SOUTH_SIDE))
    step = scheme.surface_step(_water(cells, at - cells.shape[2]), _water(cells, at))
    flux = scheme.face_flux(left, _side(slots, slot + NORTH_SIDE), step, ratio, mud)
    _keep(slots, slot + NORTH_FLUX, flux)
    if keeps:
        _set_plane(cells, at - cells.shape[2], SOUTH_FLOW, flux.mass)
    return bool(bits(flux.mass < 0.0) & NORTH_LANES)


@formula
def _fluxes(slots: Array, slot: int, east: int, south: int) -> tuple[Flux, Flux, Flux, Flux]:
    """Through the west, east, north and south faces of each cell."""
    x, next_x = Flux(*_four(slots, slot + WEST_FLUX)), Flux(*_four(slots, east + WEST_FLUX))
    y, next_y = Flux(*_four(slots, slot + NORTH_FLUX)), Flux(*_four(slots, south + NORTH_FLUX))
    return (
        x,
        Flux(
            from_east(x.mass, next_x.mass),
            from_east(x.before, next_x.before),
            from_east(x.after, next_x.after),
            from_east(x.along, next_x.along),
        ),
        y,
        Flux(
            from_south(y.mass, next_y.mass),
            from_south(y.before, next_y.before),
            from_south(y.after, next_y.after),
            from_south(y.along, next_y.along),
        ),
    )


@formula
def _balance(slots: Array, slot: int, fluxes: tuple[Flux, Flux, Flux, Flux], depth: Lanes) -> Balance:
    x = scheme.axis_balance(fluxes[0], fluxes[1], depth, load(slots, slot + MIDDLE + WIDTH))
    y = scheme.axis_balance(fluxes[2], fluxes[3], depth, load(slots, slot + MIDDLE + 2 * WIDTH))
    return Balance(x.mass + y.mass, x.x_momentum + y.y_momentum, x.y_momentum + y.x_momentum, x.traffic + y.traffic)


@formula
def gains(slots: Array, slot: int, east: int, south: int) -> Balance:
    return _balance(slots, slot, _fluxes(slots, slot, east, south), load(slots, slot + MIDDLE))


@formula
def _times(flux: Flux, weight: Lanes) -> Flux:
    return Flux(weight * flux.mass, weight * flux.before, weight * flux.after, weight * flux.along)


@formula
def weighted_gains(
    slots: Array, slot: int, east: int, south: int, inside: float, edges: tuple[float, float, float, float]
) -> Balance:
    """With a weight for the faces inside the tile, and one for its west, east, north and south edge."""
    fluxes = _fluxes(slots, slot, east, south)
    weighted = (
        _times(fluxes[0], from_west(inside, edges[0])),
        _times(fluxes[1], from_east(inside, edges[1])),
        _times(fluxes[2], from_north(inside, edges[2])),
        _times(fluxes[3], from_south(inside, edges[3])),
    )
    return _balance(slots, slot, weighted, inside * load(slots, slot + MIDDLE))


@formula
def keep_gains(slots: Array, slot: int, first: Balance) -> None:
    _keep(slots, slot + GAINS, first)


@formula
def with_kept_gains(slots: Array, slot: int, second: Balance) -> Balance:
    first = _four(slots, slot + GAINS)
    return Balance(first[0] + second[0], first[1] + second[1], first[2] + second[2], first[3] + second[3])


@formula
def _raise(records: Array, at: int, value: Lanes) -> None:
    store(records, at, lanes._greatest(value, load(records, at)))


@formula
def _record(records: Array, at: int, old: Lanes, depth: Lanes, speed: Lanes, wet: float, step: Step) -> None:
    _raise(records, at + PEAK_TIME * WIDTH, where(depth > load(records, at + DEPTH * WIDTH), step.end, 0.0))
    _raise(records, at + DEPTH * WIDTH, depth)
    speed = where(depth > wet, speed, 0.0)
    _raise(records, at + SPEED * WIDTH, speed)
    _raise(records, at + DEPTH_SPEED * WIDTH, depth * speed)
    _raise(records, at + RISE * WIDTH, depth - load(records, at + RISE_FROM * WIDTH))
    arrival = load(records, at + ARRIVAL * WIDTH)
    arrives = (arrival < 0.0) & (depth + arrival > 0.0)
    if bits(arrives):
        store(records, at + ARRIVAL * WIDTH, where(arrives, step.end, arrival))
    if bits(old > wet) != bits(depth > wet):
        change = where(old > wet, step.end, 0.0) - where(depth > wet, step.end, 0.0)
        store(records, at + WET_TIME * WIDTH, load(records, at + WET_TIME * WIDTH) + change)
    if step.renews_rise:
        store(records, at + RISE_FROM * WIDTH, depth)


@formula
def update(
    cells: Array, records: Array, at: int, record: int, gained: Balance, settings: Settings, step: Step, mud: Mud | None
) -> tuple[Lanes, Lanes, bool, bool]:
    """Returns the wave speeds, the depths lost to held cells, whether water moved, and whether any can flow."""
    ratio, dry, old = np.float32(step.length / settings.cell), np.float32(settings.dry), _water(cells, at)
    drag, filling = step.length * _plane(cells, at, DRAG), _plane(cells, at, FILLING)
    # A porous cell rises faster, by water that brings no change of velocity.
    more = (filling - 1.0) * gained.mass
    packed = Balance(
        gained.mass + more, gained.x_momentum + old.u * more, gained.y_momentum + old.v * more, gained.traffic
    )
    new, speed = scheme.whole_step(old, packed, ratio, drag, dry, mud)
    held = drag < 0.0
    depth, u, v = where(held, old.depth, new.depth), where(held, 0.0, new.u), where(held, 0.0, new.v)
    _set_plane(cells, at, STATE, depth)
    _set_plane(cells, at, STATE + 1, u)
    _set_plane(cells, at, STATE + 2, v)
    _record(records, record, old.depth, depth, speed, settings.wet, step)
    wave = scheme._wave_speed(depth, u, v, filling)
    moved = bits(gained.traffic + (size(old.u) + size(old.v)) > 0.0) != 0
    return where(wave < RUNAWAY, wave, RUNAWAY), where(held, ratio * gained.mass, 0.0), moved, bits(depth > dry) != 0


@formula
def wave_speeds(cells: Array, at: int) -> Lanes:
    water = _water(cells, at)
    return scheme._wave_speed(water.depth, water.u, water.v, _plane(cells, at, FILLING))
