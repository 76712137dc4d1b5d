"""Plots of a flood against time."""

from collections.abc import Mapping

import numpy as np
from matplotlib import colormaps

from ..arrays import Array
from ..breach.drawdown import Drawdown
from ..hydraulics.profile import FloodProfile
from ..hydraulics.wave import Wave
from ..hydrology.reservoir import Hydrograph
from ..messages import tr
from ..study import Outflow
from . import palettes
from .page import Block, figure_block
from .plotting import fix_margins, new_figure, side_legend
from .readable import spread_indices


def history_blocks(outflow: Outflow, profile: FloodProfile, wave: Wave | None) -> list[Block]:
    blocks = [outflow_block(outflow.hydrograph, outflow.drawdown)] if outflow.hydrograph else []
    return [*blocks, wave_block(wave, spread_indices(profile, 7))] if wave else blocks


def outflow_block(outflow: Hydrograph, drawdown: Drawdown | None) -> Block:
    figure, panels = new_figure(4.8 if drawdown else 3.2, 2 if drawdown else 1, sharex=True)
    fix_margins(figure, left=0.09, right=0.98, top=0.97, bottom=0.55 / figure.get_figheight(), hspace=0.1)
    hours, flows = outflow.times / 3600, panels[0]
    flows.plot(hours, outflow.flows, color=palettes.FLOOD_EDGE, label=tr("Outflow"))
    if drawdown:
        if drawdown.inflows.any():
            flows.plot(hours, drawdown.inflows, "--", color=palettes.ALERT, label=tr("Inflow"))
        panels[1].plot(hours, drawdown.levels, color=palettes.FLOOD_EDGE, label=tr("Reservoir level"))
        if drawdown.breach:
            panels[1].plot(hours, drawdown.floors, color=palettes.SECTION, label=tr("Floor of the breach"))
        panels[1].set_ylabel(tr("Level (m)"))
    flows.set(ylabel=tr("Flow (m³/s)"), ylim=(0, None))
    panels[-1].set(xlabel=tr("Time (h)"), xlim=(0, last_hour(outflow.times, outflow.flows)))
    for axes in panels:
        axes.legend(loc="upper right")
    return figure_block(tr("Outflow hydrograph"), figure)


def methods_block(outflows: Mapping[str, Hydrograph]) -> Block:
    """The last is the one that was used."""
    figure, (axes,) = new_figure(4.2)
    *others, (name, used) = outflows.items()
    lines = [axes.plot(flood.times / 3600, flood.flows, linewidth=1.2, label=label)[0] for label, flood in others]
    lines += axes.plot(used.times / 3600, used.flows, "k--", linewidth=2, label=name)
    ends = [last_hour(flood.times, flood.flows) for flood in outflows.values()]
    end = max(min(max(ends), 2.5 * float(np.median(ends))), ends[-1])
    axes.set(xlabel=tr("Time (h)"), ylabel=tr("Flow (m³/s)"), xlim=(0, end), ylim=(0, None))
    side_legend(axes, lines, tr("Breach method"))
    return figure_block(tr("Hydrograph by each method"), figure)


def wave_block(wave: Wave, chosen: list[int]) -> Block:
    """Flow and depth at some sections."""
    figure, (flows, depths) = new_figure(5.6, 2, sharex=True)
    fix_margins(figure, left=0.09, right=0.84, top=0.98, bottom=0.09, hspace=0.1)
    hours = wave.times / 3600
    for index, colour in zip(chosen, colormaps["viridis"](np.linspace(0, 0.88, len(chosen)))):
        label = tr("{distance:g} km", distance=round(wave.distance[index] / 1000, 1))
        flows.plot(hours, wave.flows[:, index], color=colour, label=label)
        depths.plot(hours, wave.depths[:, index], color=colour)
    last = wave.times[np.argmax(wave.flows[:, chosen[-1]])] / 3600
    end = min(hours[-1], max(2 * last, last_hour(wave.times, wave.flows[:, 0])))
    flows.set(ylabel=tr("Flow (m³/s)"), ylim=(0, None))
    depths.set(ylabel=tr("Depth (m)"), ylim=(0, None), xlabel=tr("Time (h)"), xlim=(0, end))
    side_legend(flows, list(flows.lines), tr("From the dam"))
    return figure_block(tr("Hydrographs down the valley"), figure)


def last_hour(times: Array, flows: Array) -> float:
    """The hour after which a hydrograph has nothing more to show."""
    last = np.flatnonzero(np.abs(flows - flows[-1]) >= 0.08 * np.ptp(flows))[-1]
    calm = times[min(last + 1, times.size - 1)]  # a triangle has no point on its falling side
    return float(min(max(1.4 * times[last], calm), times[-1])) / 3600
