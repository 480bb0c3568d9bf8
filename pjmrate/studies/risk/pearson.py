"""Pearson's curves, fitted by moments (Koval, chapter 3, with equations 3.8 and 3.9 corrected)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import stats
from scipy.integrate import cumulative_trapezoid

from pjmrate.errors import InputError
from pjmrate.units import Array

Constants = dict[str, float]
LEAST_EXPECTED = 5  # observations in a class of a chi-squared test


class Moments(NamedTuple):
    mean: float
    second: float
    third: float
    fourth: float

    @classmethod
    def of(cls, values: Array) -> "Moments":
        deviations = values - values.mean()
        return cls(float(values.mean()), *(float(np.mean(deviations**power)) for power in (2, 3, 4)))

    @property
    def beta1(self) -> float:
        return self.third**2 / self.second**3

    @property
    def beta2(self) -> float:
        return self.fourth / self.second**2

    @property
    def from_gamma(self) -> float:
        """Zero on the line of type III."""
        return 2 * self.beta2 - 3 * self.beta1 - 6

    @property
    def kappa(self) -> float:
        return self.beta1 * (self.beta2 + 3) ** 2 / (4 * (4 * self.beta2 - 3 * self.beta1) * self.from_gamma)


def _exponents(m: Moments) -> tuple[float, float, float]:
    """For types I, II and VI: the smaller and the larger exponent, and the distance between their poles."""
    r = -6 * (m.beta2 - m.beta1 - 1) / m.from_gamma
    root = math.sqrt(m.beta1 * (r + 2) ** 2 + 16 * (r + 1))
    spread = abs(r * (r + 2)) * math.sqrt(m.beta1) / root
    return (r - 2 - spread) / 2, (r - 2 + spread) / 2, math.sqrt(m.second) * root / 2


# Each gives the type's constants and a distribution of its shape, skewed to the right.
def _type_i(m: Moments) -> tuple[Constants, Any]:
    small, large, span = _exponents(m)
    m1, m2 = (small, large) if m.third >= 0 else (large, small)
    mode = m.mean + span * (m1 / (m1 + m2) - (m1 + 1) / (m1 + m2 + 2)) if m1 + m2 else m.mean
    return {"m1": m1, "m2": m2, "range": span, "mode": mode}, stats.beta(small + 1, large + 1)


def _type_iii(m: Moments) -> tuple[Constants, Any]:
    return {"gamma": 2 * m.second / m.third, "p": 4 / m.beta1 - 1}, stats.gamma(4 / m.beta1)


def _type_iv(m: Moments) -> tuple[Constants, Any]:
    r = 6 * (m.beta2 - m.beta1 - 1) / m.from_gamma
    root = math.sqrt(16 * (r - 1) - m.beta1 * (r - 2) ** 2)
    nu, a = -math.copysign(r * (r - 2) * math.sqrt(m.beta1) / root, m.third), math.sqrt(m.second) * root / 4
    return {"r": r, "nu": nu, "a": a, "origin": m.mean + nu * a / r}, _TypeIV(r, -abs(nu))


def _type_v(m: Moments) -> tuple[Constants, Any]:
    p = 4 + (8 + 4 * math.sqrt(4 + m.beta1)) / m.beta1
    return {"p": p}, stats.invgamma(p - 1)


def _type_vi(m: Moments) -> tuple[Constants, Any]:
    small, large, span = _exponents(m)
    return {"q1": -small, "q2": large, "a": span}, stats.betaprime(large + 1, -small - large - 1)


def _type_vii(m: Moments) -> tuple[Constants, Any]:
    freedom = 4 + 6 / (m.beta2 - 3)
    return {"m": (freedom + 1) / 2}, stats.t(freedom)


TYPES: dict[str, Callable[[Moments], tuple[Constants, Any]]] = {
    "normal": lambda _: ({}, stats.norm()),
    "I": _type_i,
    "II": lambda m: _type_i(m._replace(third=0.0)),
    "III": _type_iii,
    "IV": _type_iv,
    "V": _type_v,
    "VI": _type_vi,
    "VII": _type_vii,
}


@dataclass(frozen=True)
class _TypeIV:
    """SciPy has no type IV. With x = tan θ its density is cos^r θ exp(−ν θ), which integrates well."""

    r: float
    nu: float

    def mean(self) -> float:
        return -self.nu / self.r

    def std(self) -> float:
        return math.sqrt((self.r**2 + self.nu**2) / (self.r**2 * (self.r - 1)))

    def cdf(self, x: Array) -> Array:
        angle = np.arctan(self.mean() + self.std() * np.sinh(np.linspace(-8, 8, 8001)))
        log_density = self.r * np.log(np.cos(angle)) - self.nu * angle
        area = cumulative_trapezoid(np.exp(log_density - log_density.max()), angle, initial=0)
        return np.interp(np.arctan(x), angle, area / area[-1])


def classify(m: Moments) -> str:
    if not m.second > 1e-12 or not m.beta2 > m.beta1 + 1 + 1e-6:
        raise InputError("no Pearson curve fits: the values are constant, or take only two values.")
    if m.beta1 < 1e-4:
        return "normal" if abs(m.beta2 - 3) < 0.01 else "II" if m.beta2 < 3 else "VII"
    if abs(m.from_gamma) < 0.01:
        return "III"
    return "I" if m.kappa < 0 else "V" if abs(m.kappa - 1) < 0.005 else "IV" if m.kappa < 1 else "VI"


class Curve:
    def __init__(self, moments: Moments, kind: str | None = None) -> None:
        """Of the type that the moments point to, unless one is named."""
        self.moments, self.kind = moments, kind or classify(moments)
        self.constants, self._shape = TYPES[self.kind](moments)

    def cdf(self, x: Array) -> Array:
        side = -1 if self.moments.third < 0 else 1
        below = self._shape.cdf(
            self._shape.mean() + self._shape.std() * side * (x - self.moments.mean) / math.sqrt(self.moments.second)
        )
        return np.asarray(below if side > 0 else 1 - below)

    def shares(self, edges: Array) -> Array:
        """Of each class; the tails go to the first and the last."""
        return np.diff(self.cdf(edges[1:-1]), prepend=0.0, append=1.0)


class ChiSquared(NamedTuple):
    statistic: float
    freedom: int
    p: float | None  # None where too few classes are left to test

    @classmethod
    def of(cls, observed: Array, expected: Array, freedom: int) -> "ChiSquared":
        statistic = float(np.sum((observed - expected) ** 2 / expected))
        return cls(statistic, freedom, float(stats.chi2.sf(statistic, freedom)) if freedom > 0 else None)


def goodness_of_fit(curve: Curve, values: Array, edges: Array) -> ChiSquared:
    observed, expected = np.histogram(np.clip(values, edges[0], edges[-1]), edges)[0], len(values) * curve.shares(edges)
    starts, gathered = [0], 0.0
    for index, count in enumerate(expected):
        gathered += count
        if gathered >= LEAST_EXPECTED and expected[index + 1 :].sum() >= LEAST_EXPECTED:
            starts.append(index + 1)
            gathered = 0.0
    fitted = {"normal": 2, "I": 4, "IV": 4, "VI": 4}.get(curve.kind, 3)
    return ChiSquared.of(np.add.reduceat(observed, starts), np.add.reduceat(expected, starts), len(starts) - 1 - fitted)


def independence(first: Array, second: Array) -> ChiSquared:
    """On a contingency table of each variable's quartiles, so that every class is well filled."""
    classes = [np.searchsorted(np.unique(np.quantile(values, (0.25, 0.5, 0.75))), values) for values in (first, second)]
    observed = stats.contingency.crosstab(*classes).count
    return ChiSquared.of(
        observed, stats.contingency.expected_freq(observed), (observed.shape[0] - 1) * (observed.shape[1] - 1)
    )
