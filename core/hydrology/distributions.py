"""Probability laws of annual maxima, fitted to many samples at once so that a bootstrap is quick."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from ..arrays import Array

Parameters = dict[str, Any]  # scipy's keywords; each value is a number, or a column with one for each sample


@dataclass(frozen=True)
class Distribution:
    """A family of lmoments3, or the normal one, applied to the values or to their natural logarithms."""

    family: str
    parameter_count: int
    logarithmic: bool = False

    def fit(self, samples: Array) -> Parameters:
        """The parameters of each row: by maximum likelihood for the normal family, else by L-moments."""
        values = np.log(samples) if self.logarithmic else samples
        if self.family == "normal":
            return {"loc": values.mean(axis=1, keepdims=True), "scale": values.std(axis=1, keepdims=True)}
        distribution = self._distribution
        fits = [distribution.lmom_fit(lmom_ratios=ratios) for ratios in l_moments(values).tolist()]
        return {name: np.array([[fit[name]] for fit in fits], float) for name in fits[0]}

    def quantile(self, exceedance: Array, parameters: Parameters) -> Array:
        """The value that is exceeded with this probability."""
        values = self._distribution.isf(exceedance, **parameters)
        return np.exp(values) if self.logarithmic else values

    def exceedance(self, values: Array, parameters: Parameters) -> Array:
        with np.errstate(divide="ignore", over="ignore"):
            return self._distribution.sf(np.log(values) if self.logarithmic else values, **parameters)

    def sample(self, size: tuple[int, int], parameters: Parameters, generator: np.random.Generator) -> Array:
        values = self._distribution.rvs(size=size, random_state=generator, **parameters)
        return np.exp(values) if self.logarithmic else values

    @property
    def _distribution(self) -> Any:
        if self.family == "normal":
            return _Normal
        from lmoments3 import distr

        return getattr(distr, self.family)


DISTRIBUTIONS = {
    "lognormal": Distribution("normal", 2, logarithmic=True),
    "gumbel": Distribution("gum", 2),
    "gev": Distribution("gev", 3),
    "gamma": Distribution("gam", 2),
    "exponential": Distribution("exp", 2),
    "pearson3": Distribution("pe3", 3),
    "logpearson3": Distribution("pe3", 3, logarithmic=True),
}


def l_moments(samples: Array) -> Array:
    """λ1, λ2 and τ3 of each row, from its unbiased probability-weighted moments.

    lmoments3 gives the same for one sample at a time, too slowly for a bootstrap.
    """
    ordered = np.sort(samples, axis=1)
    count = ordered.shape[1]
    below = np.arange(count)
    weights = (1, below / (count - 1), below * (below - 1) / ((count - 1) * (count - 2)))
    b0, b1, b2 = ((ordered * weight).mean(axis=1) for weight in weights)
    return np.column_stack([b0, 2 * b1 - b0, (6 * b2 - 6 * b1 + b0) / (2 * b1 - b0)])


class _Normal:
    """What is used of ``scipy.stats.norm``, whose import would outlast the default study's routing."""

    @staticmethod
    def isf(exceedance: Array, loc: Any, scale: Any) -> Array:
        return loc - scale * special.ndtri(exceedance)

    @staticmethod
    def sf(values: Array, loc: Any, scale: Any) -> Array:
        return special.ndtr((loc - values) / scale)

    @staticmethod
    def rvs(size: tuple[int, int], random_state: np.random.Generator, loc: float, scale: float) -> Array:
        return random_state.normal(loc, scale, size)
