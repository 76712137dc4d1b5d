"""Frequency curves of annual maxima: quantiles, their standard errors, and tests of fit.

Probabilities are of exceedance in a year, the inverse of the return period.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..arrays import Array
from .distributions import Distribution, Parameters

BOOTSTRAP_SAMPLES = 1999
_PER_CLASS = 5  # the fewest years expected in a chi-square class


@dataclass(frozen=True)
class GoodnessOfFit:
    """Test statistics and p-values. Chi-square is NaN where the record leaves it no degree of freedom."""

    ks_statistic: float
    ks_p_value: float
    chi_square: float
    chi_square_classes: int
    chi_square_p_value: float


@dataclass(frozen=True)
class FittedCurve:
    """A law fitted to a record of annual maxima."""

    law: Distribution
    maxima: Array
    seed: int = 1

    @cached_property
    def parameters(self) -> dict[str, float]:
        return {name: value.item() for name, value in self.law.fit(self.maxima[None]).items()}

    def quantile(self, exceedance: Array) -> Array:
        return self.law.quantile(exceedance, self.parameters)

    def exceedance(self, values: Array) -> Array:
        return self.law.exceedance(values, self.parameters)

    def standard_error(self, exceedance: Array) -> Array:
        """Log-normal: x σ √((1 + z²/2)/n), for large n. Other laws: the spread of a parametric bootstrap."""
        if self.law.family == "normal":
            spread = self.parameters["scale"] * np.sqrt((1 + special.ndtri(exceedance) ** 2 / 2) / len(self.maxima))
            return self.quantile(exceedance) * spread
        return self.law.quantile(exceedance, self._bootstrap[1]).std(axis=0, ddof=1)

    @cached_property
    def is_stable(self) -> bool:
        """False for a record so lopsided that its likenesses cannot be fitted, or their quantiles overflow."""
        try:
            with np.errstate(divide="raise", over="raise", invalid="raise"):
                return bool(np.isfinite(self.law.quantile(np.array([1e-14]), self._bootstrap[1]).std()))
        except (ValueError, FloatingPointError):
            return False

    @cached_property
    def goodness(self) -> GoodnessOfFit:
        """Kolmogorov-Smirnov, and chi-square on equally likely classes.

        Tables of either assume known parameters and accept too much. Here the p-value is the share of records,
        drawn from the fitted law and fitted again, that lie as far from their own fit.
        """
        count = len(self.maxima)
        classes = min(count // _PER_CLASS, math.ceil(2 * count**0.4))
        observed = _distances(self.exceedance(self.maxima)[None], classes)
        simulated = _distances(self.law.exceedance(*self._bootstrap), classes)
        ks, chi_square = observed[:, 0]
        ks_p, chi_square_p = (1 + (simulated >= observed - 1e-12).sum(axis=1)) / (1 + BOOTSTRAP_SAMPLES)
        if classes - 1 - self.law.parameter_count < 1:
            chi_square = chi_square_p = math.nan
        return GoodnessOfFit(float(ks), float(ks_p), float(chi_square), classes, float(chi_square_p))

    @cached_property
    def _bootstrap(self) -> tuple[Array, Parameters]:
        size = BOOTSTRAP_SAMPLES, len(self.maxima)
        samples = self.law.sample(size, self.parameters, np.random.default_rng(self.seed))
        return samples, self.law.fit(samples)


@dataclass(frozen=True)
class TabulatedCurve:
    """Quantiles from another study, joined and prolonged by straight lines on log-normal paper."""

    periods: Array  # rising, in years
    values: Array
    errors: Array

    def quantile(self, exceedance: Array) -> Array:
        return np.exp(_prolonged(-special.ndtri(exceedance), normal_variate(self.periods), np.log(self.values)))

    def exceedance(self, values: Array) -> Array:
        logarithms = np.log(np.maximum(values, np.finfo(float).tiny))
        return special.ndtr(-_prolonged(logarithms, np.log(self.values), normal_variate(self.periods)))

    def standard_error(self, exceedance: Array) -> Array:
        """Beyond the table it keeps its last share of the quantile."""
        share = np.interp(-special.ndtri(exceedance), normal_variate(self.periods), self.errors / self.values)
        return share * self.quantile(exceedance)


FrequencyCurve = FittedCurve | TabulatedCurve


def normal_variate(periods: Array) -> Array:
    """The standard normal value that is exceeded once in each return period."""
    return -special.ndtri(1 / periods)


def blom_exceedance(maxima: Array) -> Array:
    """Blom's plotting position of each value: (i − 3/8)/(n + 1/4), where the largest has i = 1."""
    ranks = np.argsort(np.argsort(-maxima, kind="stable")) + 1
    return (ranks - 0.375) / (len(maxima) + 0.25)


def area_factor(gauge_area: float, dam_area: float, exponent: float) -> float:
    """Q_dam / Q_gauge = (A_dam / A_gauge)^b, for nearby sites of one river."""
    return float((dam_area / gauge_area) ** exponent)


def _distances(exceedance: Array, classes: int) -> Array:
    """The Kolmogorov-Smirnov (first row) and chi-square statistics of each sample."""
    count = exceedance.shape[1]
    gaps = np.sort(exceedance, axis=1) - np.arange(count) / count
    ks = np.maximum(gaps, 1 / count - gaps).max(axis=1)
    membership = np.minimum((exceedance * classes).astype(int), classes - 1)
    expected = count / classes
    chi_square = sum(((membership == index).sum(axis=1) - expected) ** 2 for index in range(classes)) / expected
    return np.array([ks, chi_square])


def _prolonged(x: Array, known_x: Array, known_y: Array) -> Array:
    segment = np.clip(np.searchsorted(known_x, x) - 1, 0, len(known_x) - 2)
    return known_y[segment] + (np.diff(known_y) / np.diff(known_x))[segment] * (x - known_x[segment])
