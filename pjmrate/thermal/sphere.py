"""The heated-sphere sensor of Peng et al. (2022): the sphere's temperature tells the wind that cools the conductor."""

import math
from dataclasses import dataclass, replace

import numpy as np

from pjmrate.errors import InputError, unknown
from pjmrate.thermal import air
from pjmrate.thermal.balance import STEFAN_BOLTZMANN, radiation_conductance
from pjmrate.thermal.conditions import Conditions
from pjmrate.units import Array, Celsius, Values, within

RATIOS = ("derived", "printed")


@dataclass(frozen=True)
class Sphere:
    """The defaults are the paper's sensor. It states no absorptivity, so its emissivity stands in."""

    diameter_m: float = 0.03
    power_w: float = 0.75
    emissivity: float = 0.2
    absorptivity: float = 0.2
    a: float = 0.6401
    b: float = 0.1534
    ratio: str = "derived"

    def __post_init__(self) -> None:
        if self.ratio not in RATIOS:
            raise unknown("property ratio", self.ratio, RATIOS)
        within("sphere diameter", self.diameter_m, 0.005, 0.3, "mm", 0.001)
        within("sphere power", self.power_w, 0.01, 500, "W")
        for name, low, high in (("emissivity", 0, 1), ("absorptivity", 0, 1), ("a", 0.01, 5), ("b", 0, 2)):
            within(f"sphere {name}", getattr(self, name), low, high)

    def _forced_part(self, sphere_c: Celsius, conditions: Conditions) -> Values:
        """Y of the paper's equation 12, with Nu = h l / k. Unmeasured sun is left out, which understates the wind."""
        ambient, area = conditions.ambient_c, math.pi * self.diameter_m**2
        sun = (
            0.0
            if conditions.irradiance_w_per_m2 is None
            else conditions.irradiance_w_per_m2 * np.logical_not(conditions.night)
        )
        radiation = radiation_conductance(STEFAN_BOLTZMANN * self.emissivity, sphere_c, ambient + 273)
        coefficient = (self.power_w / area + self.absorptivity * sun / 4) / (sphere_c - ambient) - radiation
        viscosity, conductivity = air.viscosity(ambient), air.conductivity(ambient)
        properties = (air.SPECIFIC_HEAT * viscosity / conductivity) ** 0.4 * (
            viscosity / air.viscosity(sphere_c)
        ) ** 0.25
        return (coefficient * self.diameter_m / conductivity - 2) / properties

    def wind(self, sphere_c: Celsius, conditions: Conditions, limit_c: float) -> Array:
        """The wind in m/s that gives the conductor the Reynolds number of equation 10."""
        forced = np.maximum(self._forced_part(sphere_c, conditions), 1e-12)
        # Newton's method on a x³ + b x⁴ = Y, with x = Re^(1/6), falls steadily from this start.
        root = np.cbrt(forced / self.a)
        for _ in range(20):
            root = root - (root**3 * (self.a + self.b * root) - forced) / (root**2 * (3 * self.a + 4 * self.b * root))
        at_sphere = _kinematic_viscosity(conditions, conditions.ambient_c)
        wind = root**6 * at_sphere / self.diameter_m
        if self.ratio == "printed":
            return wind * (_kinematic_viscosity(conditions, (conditions.ambient_c + limit_c) / 2) / at_sphere) ** 2
        return wind

    def fitted(self, sphere_c: Array, conditions: Conditions) -> tuple["Sphere", float]:
        """With a and b fitted by least squares to readings in known winds (equation 13), and the fit's R²."""
        if len(np.unique(conditions.wind_mps)) < 3:
            raise InputError("a calibration needs readings at three or more wind speeds.")
        if np.any(sphere_c <= conditions.ambient_c):
            raise InputError(
                f"reading {np.argmax(sphere_c <= conditions.ambient_c) + 1}: the sphere is no warmer than the air."
            )
        reynolds = conditions.wind_mps * self.diameter_m / _kinematic_viscosity(conditions, conditions.ambient_c)
        terms, forced = (
            np.stack([reynolds**0.5, reynolds ** (2 / 3)], axis=1),
            np.asarray(self._forced_part(sphere_c, conditions)),
        )
        from scipy.optimize import nnls

        (a, b), residual = nnls(terms, forced)
        return replace(self, a=float(a), b=float(b)), float(1 - residual**2 / np.sum((forced - forced.mean()) ** 2))


def _kinematic_viscosity(conditions: Conditions, temperature: Celsius) -> Values:
    return air.viscosity(temperature) / air.density(air.density_at_freezing(conditions.elevation_m), temperature)
