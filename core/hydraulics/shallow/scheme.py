"""The finite-volume formulas, for a row of cells at a time.

    ∂h/∂t + ∇·(h u) = 0
    ∂(h u)/∂t + ∇·(h u ⊗ u) + g h ∇η = −g n² |u| u / h^(1/3)

with depth h (m), velocity u (m/s), surface η (m) and Manning's n. The scheme is MUSCL-Hancock with HLL fluxes and a
hydrostatic reconstruction. Levels enter only as differences between neighbours, so single precision is as good on a
mountain as at the coast. Axis x runs east along a row, and y south. ``ratio`` is the time step over the cell size.

With ``mud``, its stress is added to the friction. With None, those branches are not compiled.
"""

from typing import NamedTuple

import numpy as np

from ...constants import GRAVITY
from ._mud import Mud, mobility, yielding
from .lanes import Lanes, formula, higher, lower, root, rough_inverse_cube_root, size, where

Single = np.float32

_TINY = 1e-12
_NO_TIME = Single(0)
_ROUNDING = 2e-7  # of depth × wave speed: a smaller flow is rounding noise, and is dropped so that lakes stay still


class Water(NamedTuple):
    ground: Lanes
    depth: Lanes
    u: Lanes
    v: Lanes


class Slopes(NamedTuple):
    """Limited changes from a cell's centre to its face, along one axis."""

    surface: Lanes
    depth: Lanes
    u: Lanes
    v: Lanes


class Side(NamedTuple):
    """A cell's water at one of its faces, half a step on."""

    depth: Lanes
    rise: Lanes  # of the surface, above the cell's centre at the start of the step
    across: Lanes  # velocity through the face
    along: Lanes
    allowance: Lanes  # m²/s that may leave by this face


class Flux(NamedTuple):
    """Through a face. Each neighbour's flux of normal momentum leaves out its own hydrostatic pressure."""

    mass: Lanes
    before: Lanes
    after: Lanes
    along: Lanes


class Midstep(NamedTuple):
    """A cell half a step on."""

    depth: Lanes
    rise: Lanes
    u: Lanes
    v: Lanes
    per_speed: Lanes  # a face may pass this × its outward velocity, and ``base``
    base: Lanes


class Balance(NamedTuple):
    """What a cell gains through its faces and from the slope, over the cell size."""

    mass: Lanes
    x_momentum: Lanes
    y_momentum: Lanes
    traffic: Lanes  # the flows through its faces, whatever their direction


@formula
def surface_step(first: Water, second: Water) -> Lanes:
    return (second.ground - first.ground) + (second.depth - first.depth)


@formula
def _minmod(back: Lanes, ahead: Lanes) -> Lanes:
    """The smaller of two changes, or zero if their signs differ."""
    return higher(lower(back, ahead), lower(higher(back, ahead), 0.0))


@formula
def slopes(before: Water, cell: Water, after: Water, reach: Lanes = 0.5) -> Slopes:
    """Minmod slopes, and none at a shore, where the water does not cover a cell and no straight line describes it.

    At a shore the ground and the depth both change by more than the least depth, and the depth by more than the
    surface. So a sheet on a hillside keeps its slope. The changes are taken over ``reach`` cells.
    """
    steps = higher(size(cell.ground - before.ground), size(after.ground - cell.ground))
    back, ahead = cell.depth - before.depth, after.depth - cell.depth
    shallowest = lower(lower(before.depth, after.depth), cell.depth)
    surface, change = _minmod(surface_step(before, cell), surface_step(cell, after)), higher(size(back), size(ahead))
    half = where((shallowest < lower(steps, change)) & (size(surface) < change), 0.0, reach)
    return Slopes(
        half * surface,
        half * _minmod(back, ahead),
        half * _minmod(cell.u - before.u, after.u - cell.u),
        half * _minmod(cell.v - before.v, after.v - cell.v),
    )


@formula
def friction_factor(depth: Lanes, speed: Lanes, drag: Lanes) -> Lanes:
    """The share of a speed that friction leaves, for ``drag`` = g n² Δt.

    It solves u = u₀ − drag u² / h^(4/3) exactly, so a step of any length tends to Manning's velocity and never
    reverses the flow. Two Newton steps give the cube root to 2e-5.
    """
    inverse, third = rough_inverse_cube_root(depth), depth * (1 / 3)
    for _ in range(2):
        inverse = inverse * (4 / 3 - (third * inverse) * (inverse * inverse))
    square = inverse * inverse
    return 1.0 / (0.5 + root(0.25 + (drag * speed) * (square * square)))


@formula
def _kept(depth: Lanes, speed: Lanes, drag: Lanes, ratio: Single, mud: Mud | None) -> Lanes:
    """The share of a speed that all friction leaves."""
    if mud is None:
        return friction_factor(depth, speed, drag)
    share, damping = yielding(mud, depth, speed, ratio)
    return share * friction_factor(depth, share * speed, damping * drag)


@formula
def half_step(
    cell: Water, x: Slopes, y: Slopes, ratio: Single, drag: Lanes, dry: Single, mud: Mud | None = None
) -> tuple[Lanes, Lanes, Lanes]:
    """Hancock's predictor: the rise of the surface, and the velocity, after half a step."""
    fall = ratio * ((cell.u * x.depth + cell.v * y.depth) + cell.depth * (x.u + y.v))
    u = cell.u - ratio * ((cell.u * x.u + cell.v * y.u) + GRAVITY * x.surface)
    v = cell.v - ratio * ((cell.u * x.v + cell.v * y.v) + GRAVITY * y.surface)
    kept = _kept(higher(cell.depth - fall, dry), root(u * u + v * v), 0.5 * drag, Single(0.5 * ratio), mud)
    return 0.0 - lower(fall, cell.depth), kept * u, kept * v


@formula
def midstep(cell: Water, rise: Lanes, u: Lanes, v: Lanes, ratio: Single | Lanes, dry: Single) -> Midstep:
    """Share a cell's water among its faces, so that no step can take more than it holds.

    Within the Courant limit a face's share is more than the flow asks for, except in a cell that is emptying.
    """
    celerity = root(GRAVITY * cell.depth)
    per_speed = where(cell.depth > dry, 0.999 * cell.depth / (ratio * ((size(u) + size(v)) + 2.0 * celerity)), 0.0)
    return Midstep(cell.depth + rise, rise, u, v, per_speed, 0.5 * per_speed * celerity)


@formula
def sides(cell: Midstep, slope: Slopes, across: Lanes, along: Lanes) -> tuple[Side, Side]:
    """The cell's back and front along an axis. The slope's u lies across these faces."""
    return (
        Side(
            higher(cell.depth - slope.depth, 0.0),
            cell.rise - slope.surface,
            across - slope.u,
            along - slope.v,
            cell.base - cell.per_speed * lower(across, 0.0),
        ),
        Side(
            higher(cell.depth + slope.depth, 0.0),
            cell.rise + slope.surface,
            across + slope.u,
            along + slope.v,
            cell.base + cell.per_speed * higher(across, 0.0),
        ),
    )


@formula
def face_flux(left: Side, right: Side, step: Lanes, ratio: Single = _NO_TIME, mud: Mud | None = None) -> Flux:
    """The HLL flux. ``step`` is the rise of the surface from centre to centre.

    The face's sill is the higher bed, but never above the lower surface. Water that falls from a bed above the sill
    gets the push of that whole drop, so a sheet thinner than the ground's steps does not stall.

    HLL levels any surface, even at rest, and a deposit would creep for ever. So as friction takes over, mud's flux
    turns into what each side's own velocity carries.
    """
    jump = step + (right.rise - left.rise)
    # The height of each side's surface above the sill.
    left_head = higher(lower(left.depth, right.depth - jump), higher(0.0 - jump, 0.0))
    right_head = higher(lower(right.depth, left.depth + jump), higher(jump, 0.0))
    left_depth, right_depth = lower(left_head, left.depth), lower(right_head, right.depth)
    left_celerity, right_celerity = root(GRAVITY * left_depth), root(GRAVITY * right_depth)
    backward = higher(higher(left_celerity - left.across, right_celerity - right.across), _TINY)
    forward = higher(higher(left_celerity + left.across, right_celerity + right.across), _TINY)
    spread = forward + backward
    inverse = 1.0 / spread
    left_weight, right_weight = forward * inverse, backward * inverse
    from_left = left_weight * (left_depth * (left.across + backward))
    from_right = right_weight * (right_depth * (right.across - forward))
    if mud is not None:
        speed = higher(size(left.across) + size(left.along), size(right.across) + size(right.along))
        free = mobility(mud, left.depth, right.depth, speed, step, ratio)
        from_left = free * from_left + (1.0 - free) * (left_depth * higher(left.across, 0.0))
        from_right = free * from_right + (1.0 - free) * (right_depth * lower(right.across, 0.0))

    wanted = from_left + from_right
    mass = higher(lower(wanted, left.allowance), 0.0 - right.allowance)
    mass = where(size(mass) > _ROUNDING * spread * (left_depth + right_depth) + _TINY, mass, 0.0)
    # Water that is held back keeps its momentum.
    from_left, from_right = from_left + lower(mass - wanted, 0.0), from_right + higher(mass - wanted, 0.0)
    carried = from_left * left.across + from_right * right.across
    pressure = (0.5 * GRAVITY) * ((right_depth - left_depth) * (right_depth + left_depth))
    return Flux(
        mass,
        carried + (right_weight * pressure + GRAVITY * left_depth * (left_depth - left_head)),
        carried + (GRAVITY * right_depth * (right_depth - right_head) - left_weight * pressure),
        from_left * left.along + from_right * right.along,
    )


@formula
def axis_balance(back: Flux, front: Flux, depth: Lanes, surface: Lanes) -> Balance:
    """Along one axis, taken as x, for the slope of the cell's surface."""
    momentum = (back.after - front.before) - (2 * GRAVITY) * depth * surface
    return Balance(back.mass - front.mass, momentum, back.along - front.along, size(back.mass) + size(front.mass))


@formula
def _wave_speed(depth: Lanes, u: Lanes, v: Lanes, filling: Lanes) -> Lanes:
    """The speed that limits the time step: |u| + c + (f − 1) max(|u|, c), summed over both axes, with c = √(g h).

    In a porous cell the depth changes f = 1 / porosity times as fast, and the velocity no faster. This bounds the
    spectral radius of the upwind scheme's update, and equals it in still and in critical flow.
    """
    celerity = root(GRAVITY * depth)
    extra = (filling - 1.0) * (higher(size(u), celerity) + higher(size(v), celerity))
    return ((size(u) + size(v)) + 2.0 * celerity) + extra


@formula
def whole_step(
    cell: Water, gains: Balance, ratio: Single, drag: Lanes, dry: Single, mud: Mud | None = None
) -> tuple[Water, Lanes]:
    """The cell after a step, and its speed. Water that passes through no face has no velocity."""
    gain = ratio * gains.mass
    depth = cell.depth + gain
    # The floor keeps the last water of an emptying cell from taking all its momentum.
    inertia = higher(higher(depth, 0.5 * cell.depth), dry)
    inverse = 1.0 / inertia
    u = cell.u + (ratio * gains.x_momentum - cell.u * gain) * inverse
    v = cell.v + (ratio * gains.y_momentum - cell.v * gain) * inverse
    speed = root(u * u + v * v)
    kept = where((gains.traffic > 0.0) & (depth > dry), _kept(inertia, speed, drag, ratio, mud), 0.0)
    return Water(cell.ground, depth, kept * u, kept * v), kept * speed
