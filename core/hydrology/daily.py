"""What a daily series yields: the maximum of each hydrological year, and the typical shape of a flood."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array

FEWEST_FLOODS = 5
# Shares of a flood's peak. They are Jusante's own rules for what the Cajuru study picked by eye.
_ISOLATED = 0.5  # the flow falls this low on both sides
_REBOUND = 0.05  # a rise this large is another flood
_SETTLED = 0.02  # a daily change this small is base flow


@dataclass(frozen=True)
class DailySeries:
    """One value for each day from the first, NaN where it is missing."""

    first_day: np.datetime64
    values: Array


@dataclass(frozen=True)
class AnnualMaxima:
    years: Array
    values: Array  # NaN for a year without data
    missing_days: Array


@dataclass(frozen=True)
class FloodShape:
    """Observed floods over their peaks, a row for each and a column for each day, aligned on the peak."""

    floods: Array

    @property
    def median(self) -> Array:
        return np.nanmedian(self.floods, axis=0)


def hydrological_year(days: Array, first_month: int) -> Array:
    """The calendar year in which each day's hydrological year begins."""
    return (days.astype("datetime64[M]").astype(int) - (first_month - 1)) // 12 + 1970


def annual_maxima(series: DailySeries, first_month: int) -> AnnualMaxima:
    """Each hydrological year that the series touches."""
    year_of_day = hydrological_year(series.first_day + np.arange(len(series.values)), first_month)
    years, starts = np.unique(year_of_day, return_index=True)
    first_months = (np.append(years, years[-1] + 1) - 1970) * 12 + first_month - 1
    lengths = np.diff(first_months.astype("datetime64[M]").astype("datetime64[D]")).astype(int)
    known = np.add.reduceat((~np.isnan(series.values)).astype(int), starts)
    return AnnualMaxima(years, np.fmax.reduceat(series.values, starts), lengths - known)


def flood_shape(flows: Array, threshold: float) -> FloodShape | None:
    """The isolated floods that peak above a threshold, over their mean rise and mean recession.

    None if there are too few for a median.
    """
    middle = flows[1:-1]
    peaks = 1 + np.flatnonzero((middle > threshold) & (middle > flows[:-2]) & (middle >= flows[2:]))
    limbs = [(peak, _limb_days(flows[peak::-1]), _limb_days(flows[peak:])) for peak in peaks]
    isolated = np.array([limb for limb in limbs if all(limb[1:])])
    if len(isolated) < FEWEST_FLOODS:
        return None
    rise, recession = (round(days) for days in isolated[:, 1:].mean(axis=0))
    padded = np.pad(flows, (rise, recession), constant_values=np.nan)
    floods = np.array([padded[peak : peak + rise + recession + 1] / flows[peak] for peak in isolated[:, 0]])
    floods = floods[np.nanmax(floods, axis=1) <= 1]  # not those beside a larger flood
    return FloodShape(floods) if len(floods) >= FEWEST_FLOODS else None


def _limb_days(flows: Array) -> int:
    """Days from a peak, the first flow, to the foot of its flood; 0 if a gap or another flood comes first."""
    peak, foot = flows[0], 0
    for day in range(1, len(flows)):
        low = flows[foot] <= _ISOLATED * peak
        if not flows[day] <= min(flows[foot] + _REBOUND * peak, peak):
            return foot if low else 0
        if low and flows[foot] - flows[day] < _SETTLED * peak:
            return foot
        if flows[day] < flows[foot]:
            foot = day
    return 0
