"""The Saint-Venant equations on irregular sections, by finite volumes on a staggered grid.

∂(A + S)/∂t + ∂Q/∂x = 0 and ∂Q/∂t + ∂(Q u)/∂x + g A ∂η/∂x + g A Q |Q| / K² = 0, for the level η, the conveyance K
and the area S that stores water beside the flow.

Areas live in cells and velocities between them, and each flux takes its area from upwind. Where the flow slows,
advection conserves momentum, which gives bores their true speed and a sudden widening its Borda loss; where it
speeds up, it conserves energy head. Water moves only under a difference of level, so still water stays still on any
sections. The inflow enters at rest, so the first cell's level is its energy head. Friction is implicit.
The scheme is of the first order.

Mud adds the stress of its ``Rheology``, with the area over the width as the depth.
"""

import math
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..hydrology.reservoir import Hydrograph
from . import _staggered
from ._stopping import CREEP, HOLD
from .channel import Channel
from .rheology import Rheology
from .wave import Unstable

_SETTLED, _MOST_TRIES = 0.002, 400  # a steady flow's error, as a share of it, and the spans run to reach that


class SaintVenant:
    """A channel's water as it moves.

    It leaves into water at ``outlet_level``, or with none in uniform flow on ``outlet_slope``. It starts still at
    ``depths``, or with none in steady flow at the inflow's first value. With a ``rheology``, all of it is that mud.
    """

    def __init__(
        self,
        channel: Channel,
        inflow: Hydrograph,
        outlet_slope: float,
        outlet_level: float = math.nan,
        depths: Array | None = None,
        rheology: Rheology | None = None,
    ) -> None:
        plastic, viscous = rheology.kinematic if rheology else (0.0, 0.0)
        self._mud = float(plastic), float(viscous), bool(rheology and rheology.law == "bingham"), HOLD, CREEP
        self.channel, self._lengths, self._outlet = channel, channel.lengths, (float(outlet_slope), float(outlet_level))
        cells, first = channel.bed.size, float(inflow.flow_at(0.0))
        flowing = depths is None and first > 0
        if depths is None:
            depths = _steady_depths(channel, first, outlet_slope) if flowing else np.zeros(cells)
        holds = channel.areas if channel.side_areas is None else channel.areas + channel.side_areas
        self.depths, self.areas = depths.astype(float), replace(channel, areas=holds).areas_at(depths)
        tables = np.broadcast_arrays(holds, channel.areas, channel.depths, channel.conveyances, channel.widths)
        per_reach = 1 / np.append(channel.reaches, channel.reaches[-1])
        self._cells = channel.bed, per_reach, 1 / self._lengths, np.stack(tables, axis=-1)
        self._slices, self._work = np.zeros(cells, np.int64), np.zeros((_staggered.WORK_ROWS, cells + 1))
        self._velocities, self._fluxes = np.zeros(cells + 1), np.zeros(cells + 1)
        self.time, self.step, self.entered, self.left = 0.0, 0.01, 0.0, 0.0
        if flowing:
            self._settle(first)
        self._inflow = inflow.table()

    @property
    def flows(self) -> Array:
        flows = (self._fluxes[:-1] + self._fluxes[1:]) / 2
        flows[0] = self._fluxes[0]
        return flows

    @property
    def velocities(self) -> Array:
        return self._velocities[1:].copy()

    @property
    def stored(self) -> float:
        return float(self.areas @ self._lengths)

    def advance(self, until: float) -> None:
        state = self.areas, self.depths, self._velocities, self._fluxes, self._slices, self._work
        self.time, self.step, entered, left, broken = _staggered.advance(
            self._cells, state, self._inflow, self._outlet, self._mud, self.time, self.step, float(until)
        )
        self.entered += entered
        self.left += left
        if broken >= 0:
            raise Unstable(float(self.channel.distance[broken]), self.time)

    def _settle(self, flow: float) -> None:
        """Run a steady inflow until it passes every cell, and set the clock back."""
        self._inflow = Hydrograph.steady(flow).table()
        self._fluxes[:], self._velocities[1:] = flow, flow / self.channel.areas_at(self.depths)
        for _ in range(_MOST_TRIES):
            self.advance(self.time + max(200 * self.step, 60.0))
            if np.abs(self._fluxes - flow).max() < _SETTLED * flow:
                break
        self.time, self.step, self.entered, self.left = 0.0, 0.01, 0.0, 0.0


def _steady_depths(channel: Channel, flow: float, outlet_slope: float) -> Array:
    """A first guess, from friction alone."""
    depths = np.empty(channel.bed.size)
    depths[-1] = np.interp(flow / math.sqrt(outlet_slope), channel.conveyances[-1], channel.depths)
    for cell in range(depths.size - 2, -1, -1):
        fall = channel.bed[cell] + channel.depths - channel.bed[cell + 1] - depths[cell + 1]
        rating = channel.conveyances[cell] * np.sign(fall) * np.sqrt(np.abs(fall) / channel.reaches[cell])
        depths[cell] = np.interp(flow, np.maximum.accumulate(rating), channel.depths)
    return depths
