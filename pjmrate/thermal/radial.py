"""Temperature against radius and time in a conductor of two zones (Zaręba and Gołębiowski, 2022).

The series' coefficients are derived afresh: by Green's identity, the steady rise's projection on a mode is the heat
source's projection divided by the mode's decay rate.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import j0, j1, y0, y1

from pjmrate.units import Array, Values

TERMS = 30


class Zone(NamedTuple):
    radius: float  # m, outer
    conductivity: float  # W/(m K)
    heat_capacity: float  # J/(m³ K), air between the wires included
    resistance: float  # ohm/m, AC


# The paper's equation 37: stranding factor × skin factor × resistivity / metal area.
PAPER_CORE = Zone(0.006, 68.7, 906.6 * 2502.9, 1.02 * 1.0001 * 11.8e-8 / 85e-6)
PAPER_BRAID = Zone(0.01795, 160.15, 984.2 * 2030.2, 1.02 * 1.026 * 3.89029e-8 / 676e-6)


@dataclass(frozen=True)
class TwoZones:
    """Rises are in kelvins per ampere squared, over the temperature that the sun alone gives."""

    core: Zone
    braid: Zone
    alpha: float  # W/(m² K), convection and radiation together

    @property
    def braid_share(self) -> float:
        return self.core.resistance / (self.core.resistance + self.braid.resistance)

    @property
    def _sources(self) -> tuple[float, float]:
        """W/m³ per A² in each zone."""
        a, b = self.core.radius, self.braid.radius
        in_core, in_braid = (
            self.core.resistance * (1 - self.braid_share) ** 2,
            self.braid.resistance * self.braid_share**2,
        )
        return in_core / (math.pi * a**2), in_braid / (math.pi * (b**2 - a**2))

    def steady_rise(self, radius: Values) -> Array:
        """The paper's equations 8 and 9."""
        a, b, (g1, g2) = self.core.radius, self.braid.radius, self._sources
        outer, inner = np.maximum(radius, a), np.minimum(radius, a)
        surface = (g2 * b**2 - (g2 - g1) * a**2) / (2 * self.alpha * b)
        across_braid = (g2 * (b**2 - outer**2) / 2 - (g2 - g1) * a**2 * np.log(b / outer)) / (
            2 * self.braid.conductivity
        )
        return surface + across_braid + g1 * (a**2 - inner**2) / (4 * self.core.conductivity)

    def rating(self, allowed_rise: float) -> float:
        """The current that brings the core's edge, where the braid is hottest, to its limit."""
        return math.sqrt(max(allowed_rise, 0) / float(self.steady_rise(self.core.radius)))

    def rise(self, radius: Array, seconds: Array) -> Array:
        """Indexed [radius, time], from the moment that the current is switched on."""
        rates, weights = self._modes
        return self.steady_rise(radius)[:, None] - (self._mode_shapes(radius) * weights) @ np.exp(
            -np.outer(rates, seconds)
        )

    def time_constant(self, radius: Array) -> Array:
        """The paper's equations 35 and 36."""
        rates, weights = self._modes
        return self._mode_shapes(radius) @ (weights / rates) / self.steady_rise(radius)

    def _waves(self, rate: Values) -> tuple[Array, Array]:
        return np.sqrt(rate * self.core.heat_capacity / self.core.conductivity), np.sqrt(
            rate * self.braid.heat_capacity / self.braid.conductivity
        )

    def _in_braid(self, rate: Values, radius: Values) -> tuple[Array, Array]:
        """Z0 and Z1 of the solution that continues J0 from the core, in temperature and in heat flux."""
        (k1, k2), a = self._waves(rate), self.core.radius
        value, flux = j0(k1 * a), self.core.conductivity * k1 / (self.braid.conductivity * k2) * j1(k1 * a)
        wronskian = -2 / (math.pi * k2 * a)
        h, q = (
            (value * y1(k2 * a) - flux * y0(k2 * a)) / wronskian,
            (flux * j0(k2 * a) - value * j1(k2 * a)) / wronskian,
        )
        return h * j0(k2 * radius) + q * y0(k2 * radius), h * j1(k2 * radius) + q * y1(k2 * radius)

    def _surface_mismatch(self, rate: Values) -> Array:
        z0, z1 = self._in_braid(rate, self.braid.radius)
        return self.braid.conductivity * self._waves(rate)[1] * z1 - self.alpha * z0

    @cached_property
    def _modes(self) -> tuple[Array, Array]:
        """Decay rates in 1/s, and each mode's part of the steady rise."""
        a, b, (g1, g2) = self.core.radius, self.braid.radius, self._sources
        spacing = math.pi / np.dot(self._waves(1.0), (a, b - a))
        trials = (spacing * np.append(1e-7, np.arange(1, 40 * TERMS) / 40)) ** 2
        crossings = np.flatnonzero(np.diff(np.sign(self._surface_mismatch(trials))))
        rates = np.array([brentq(self._surface_mismatch, trials[i], trials[i + 1], xtol=1e-16) for i in crossings])
        (k1, k2), inside, outside = self._waves(rates), self._in_braid(rates, a), self._in_braid(rates, b)
        norm = self.core.heat_capacity * a**2 * (j0(k1 * a) ** 2 + j1(k1 * a) ** 2) / 2
        norm += self.braid.heat_capacity * (b**2 * np.hypot(*outside) ** 2 - a**2 * np.hypot(*inside) ** 2) / 2
        source = g1 * a * j1(k1 * a) / k1 + g2 * (b * outside[1] - a * inside[1]) / k2
        return rates, source / (rates * norm)

    def _mode_shapes(self, radius: Array) -> Array:
        rates, r, a = self._modes[0], radius[:, None], self.core.radius
        return np.where(r <= a, j0(self._waves(rates)[0] * r), self._in_braid(rates, np.maximum(r, a))[0])
