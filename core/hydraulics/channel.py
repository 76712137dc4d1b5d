"""A valley as the unsteady methods see it: a row of cells, each with its geometry tabulated against depth."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..terrain.section import Section

# The unsteady methods' default, an assumption. They work out the time of arrival, which the rougher default
# of the peak methods would make late.
VALLEY_MANNING = 0.035
_SLICES = 160


@dataclass(frozen=True)
class Channel:
    """Tables have a row for each cell and a column for each of ``depths``. They are read linearly, also beyond."""

    distance: Array  # m from the dam
    reaches: Array  # m that the water travels from each cell to the next
    bed: Array
    depths: Array
    areas: Array
    widths: Array
    conveyances: Array  # A R^(2/3) / n
    at_sections: Array  # the cells that are sections; the rest are interpolated
    side_areas: Array | None = None  # m² that store water beside the flow, and convey none

    @property
    def lengths(self) -> Array:
        """Of the cells. The two at the ends reach as far outward as inward."""
        padded = np.pad(self.reaches, 1, mode="edge")
        return (padded[:-1] + padded[1:]) / 2

    def areas_at(self, depths: Array) -> Array:
        return np.array([np.interp(depth, self.depths, areas) for depth, areas in zip(depths, self.areas)])


def build_channel(
    sections: list[Section],
    manning: Array | float,
    deepest: float,
    reaches: Array | None = None,
    spacing: float | None = None,
    side_storage: tuple[Array, Array] | None = None,
) -> Channel:
    """Tabulate the sections down to a depth, and interpolate cells about ``spacing`` metres apart between them.

    A side depression fills while the level crosses one slice of the table. Conveyance is kept from falling as a
    flood plain wets. ``side_storage`` is depths and the areas stored at them, with a row for each section.
    """
    distance = np.array([section.distance for section in sections])
    bed = np.array([section.bed for section in sections])
    reaches = np.diff(distance) if reaches is None else reaches
    depths = np.append(np.linspace(0, 1, _SLICES) ** 2, 10) * deepest
    areas, perimeters, widths = np.stack([section.wetted(section.bed + depths) for section in sections], axis=1)
    areas = areas + 1e-6 * depths  # strictly rising
    conveyances = areas * (areas / perimeters.clip(1e-6)) ** (2 / 3) / np.reshape(manning, (-1, 1))
    conveyances = np.maximum.accumulate(conveyances, axis=1) + 1e-9 * depths

    parts = np.ones(reaches.size, int)
    if spacing:
        reaches = np.maximum(reaches, spacing / 4)  # two sections that nearly touch would set the time step
        parts = np.maximum(np.round(reaches / spacing), 1).astype(int)
    at_sections = np.concatenate([[0], np.cumsum(parts)])
    place = np.interp(np.arange(at_sections[-1] + 1), at_sections, np.arange(distance.size))
    before = place.astype(int).clip(max=distance.size - 2)

    def between(values: Array) -> Array:
        share = (place - before).reshape(-1, *[1] * (values.ndim - 1))
        return np.ascontiguousarray((1 - share) * values[before] + share * values[before + 1])

    return Channel(
        between(distance),
        np.repeat(reaches / parts, parts),
        between(bed),
        depths,
        between(areas),
        between(widths),
        between(conveyances),
        at_sections,
        between(np.array([_side_areas(depths, *row) for row in zip(*side_storage)])) if side_storage else None,
    )


def _side_areas(depths: Array, known: Array, areas: Array) -> Array:
    """Above the known depths, the last width holds."""
    width = (areas[-1] - areas[-2]) / (known[-1] - known[-2])
    return np.interp(depths, known, areas) + width * (depths - known[-1]).clip(0)
