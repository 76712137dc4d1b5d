"""Loss of life by Graham's rates and Jonkman's curves."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ..arrays import Array

SEVERITIES = ("low", "medium", "high")
SOME_WARNING, AMPLE_WARNING = 900.0, 3600.0  # s
_MEDIUM_SEVERITY = 4.6  # m²/s
_REACH = 500.0  # m of valley over which discharge per width is averaged
_RAPID_RISE = 0.5 / 3600  # m/s

# Rate, low and high; by severity, then warning (none, some, ample), then understanding (vague, precise).
_GRAHAM = np.array(
    [
        [
            [(0.01, 0, 0.02)] * 2,
            [(0.007, 0, 0.015), (0.002, 0, 0.004)],
            [(0.0003, 0, 0.0006), (0.0002, 0, 0.0004)],
        ],
        [
            [(0.15, 0.03, 0.35)] * 2,
            [(0.04, 0.01, 0.08), (0.02, 0.005, 0.04)],
            [(0.03, 0.005, 0.06), (0.01, 0.002, 0.02)],
        ],
        [[(0.75, 0.3, 1)] * 2] * 3,
    ]
)


@dataclass(frozen=True)
class Fatalities:
    """Deaths. The range is None for a method that has none."""

    estimate: float
    low: float | None = None
    high: float | None = None


def graham_rates(severity: Array, warning: Array, precise: bool) -> Array:
    """Deaths per person at risk, as rows of rate, low and high (Graham 1999, DSO-99-06, table 7).

    Severity indexes ``SEVERITIES``; warning is in s, and under 15 min counts as none. At high severity with
    warning Graham gives no rate, and the one for no warning applies to those who remain.
    """
    warned = (warning >= SOME_WARNING).astype(int) + (warning > AMPLE_WARNING)
    return _GRAHAM[severity, warned, int(precise)]


def graham_severity(product: Array, station: Array | None, swept: Array) -> Array:
    """Medium from 4.6 m²/s, and high where such ground is also ``swept`` by a near-instant failure.

    Graham's measure is discharge over flooded width, which is the mean depth × velocity across the valley. The
    larger of that mean and the cell's own product is used, so that a wide backwater does not hide the channel.
    """
    if station is not None:
        reach = (station // _REACH).astype(int)
        product = np.fmax(product, (np.bincount(reach, np.nan_to_num(product)) / np.bincount(reach).clip(1))[reach])
    return np.where(product < _MEDIUM_SEVERITY, 0, 1 + swept)


def graham_toll(people: Array, severity: Array, warning: Array, precise: bool, evacuated: float) -> Fatalities:
    """The rates allow for evacuation, except at high severity: there ``evacuated`` of the warned leave."""
    leaving = np.where((severity == SEVERITIES.index("high")) & (warning >= SOME_WARNING), evacuated, 0)
    return Fatalities(*map(float, (people * (1 - leaving)) @ graham_rates(severity, warning, precise)))


def headline_toll(people: Array, severity: Array, warning: Array, precise: bool, caught: Array) -> Fatalities:
    """Graham's rates, given the share of each place's people who are ``caught`` there by the wave.

    Those count as unwarned. For the others Graham has no rate at high severity, and that of medium severity is
    assumed. In the low bound all of the others get out; the high bound is Graham's with nobody leaving.
    """
    unwarned = (people * caught) @ graham_rates(severity, np.zeros_like(warning), precise)
    leaving = people * (1 - caught)
    likely = leaving @ graham_rates(np.minimum(severity, SEVERITIES.index("medium")), warning, precise)[:, 0]
    most = leaving @ graham_rates(severity, warning, precise)[:, 2]
    return Fatalities(float(unwarned[0] + likely), float(unwarned[1]), float(unwarned[2] + most))


def jonkman_mortality(depth: Array, velocity: Array, product: Array, rapid: Array | bool) -> Array:
    """Deaths per person who remains (Jonkman 2008), fitted to floods from dike breaches.

    1 where h v ≥ 7 m²/s and v ≥ 2 m/s; else Φ((ln h − 1.46) / 0.28) where the rise is ``rapid`` (0.5 m/h or
    more) and h ≥ 2.1 m; else Φ((ln h − 7.60) / 2.75). The depth h is in m.
    """
    log_depth = np.log(np.maximum(depth, 1e-9))
    drowning = np.where(rapid & (depth >= 2.1), ndtr((log_depth - 1.46) / 0.28), ndtr((log_depth - 7.60) / 2.75))
    return np.where((product >= 7) & (velocity >= 2), 1.0, drowning)


def jonkman_toll(
    people: Array, depth: Array, velocity: Array, product: Array, rise: Array | None, warning: Array, evacuated: float
) -> Fatalities:
    """``evacuated`` of those with 15 min of warning leave. The range is of our bounds, not Jonkman's.

    In the high bound nobody leaves, and in the low one all who are warned do. An unknown rate of rise (m/s)
    is taken as rapid, and as slow in the low bound.
    """
    rise = np.full(depth.shape, np.nan) if rise is None else rise
    mortality = jonkman_mortality(depth, velocity, product, ~(rise < _RAPID_RISE))
    least = jonkman_mortality(depth, velocity, product, rise >= _RAPID_RISE)
    warned = warning >= SOME_WARNING
    return Fatalities(
        float(people @ (mortality * (1 - evacuated * warned))),
        float(people @ (least * ~warned)),
        float(people @ mortality),
    )
