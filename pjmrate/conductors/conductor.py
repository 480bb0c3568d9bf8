"""A conductor: its section, resistance and heat capacity, and how many make up a phase."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from pjmrate.conductors.materials import Material, Metal
from pjmrate.conductors.shapes import Flat, Shape, Strand, Tube
from pjmrate.conductors.skin import skin_ratio
from pjmrate.errors import InputError
from pjmrate.units import Celsius, OhmsPerMeter, Values

COLDEST, HOTTEST = -100.0, 1000.0  # °C: the span over which a conductor is modeled
POWER_FREQUENCY = 60.0


class ResistanceAt(NamedTuple):
    temperature: float
    ohms_per_meter: float


@dataclass(frozen=True)
class Conductor:
    """One catalog row in SI units. Get one from `pjmrate.conductor`, which checks it against physics."""

    name: str
    shape: Shape
    material: Material
    conductivity: float  # % IACS
    masses: tuple[tuple[Metal, float], ...] = ()  # kg/m
    resistances: tuple[ResistanceAt, ResistanceAt] | None = None  # AC
    skin_factor: float | None = None
    heat_capacity: float | None = None  # J/(m K), in place of the masses
    parallel: int = 1
    derating: float | None = None
    source: str = ""
    row: Mapping[str, object] = field(default_factory=dict, compare=False, repr=False)
    named_count: int | None = field(default=None, compare=False, repr=False)  # as in "2-1590" or "(2) 1/4 x 4"

    @property
    def phase_factor(self) -> float:
        """The phase's current over the current that one conductor, alone, would carry at the same temperature."""
        return self.parallel * (self.derating or 1.0)

    @property
    def mass(self) -> float:
        """kg/m of one conductor; 0 where unknown."""
        return sum(mass for _, mass in self.masses)

    def dc_resistance(self, temperature: Celsius) -> OhmsPerMeter:
        return self.material.resistivity(self.conductivity, temperature) / self.shape.area

    def resistance_curve(self, frequency: Values) -> Callable[[Celsius], OhmsPerMeter]:
        """AC resistance of one conductor against its temperature."""
        if (self.resistances or self.skin_factor) and np.count_nonzero(frequency > POWER_FREQUENCY):
            raise InputError(
                f"{self.name}: its stated resistance holds up to {POWER_FREQUENCY:g} Hz, and would be too low above.",
                "frequency",
            )
        if self.resistances:
            return self._stated_line(*self.resistances)
        if factor := self.skin_factor:
            return lambda temperature: factor * self.dc_resistance(temperature)
        shape = self.shape
        assert not isinstance(shape, Strand)
        if np.ndim(frequency) or np.isnan(frequency):
            return lambda t: (dc := self.dc_resistance(t)) * skin_ratio(shape, dc * shape.area, frequency)
        return _fitted_curve(shape, self.material, self.conductivity, float(frequency))

    def _stated_line(self, low: ResistanceAt, high: ResistanceAt) -> Callable[[Celsius], OhmsPerMeter]:
        slope = (high.ohms_per_meter - low.ohms_per_meter) / (high.temperature - low.temperature)
        at_zero = low.ohms_per_meter - slope * low.temperature
        metal_slope = low.ohms_per_meter * self.material.temperature_coefficient(self.conductivity)
        if slope < 1.25 * metal_slope:
            return lambda temperature: at_zero + slope * temperature
        # Core loss steepens single-layer ACSR's line so much that it would reach zero in a cold wire.
        return lambda t: np.maximum(at_zero + slope * t, low.ohms_per_meter + metal_slope * (t - low.temperature))

    def heat_capacity_line(self) -> tuple[float, float]:
        """J/(m K) at 0 °C, and its rise per kelvin."""
        return self._heat_capacity_line

    @cached_property
    def _heat_capacity_line(self) -> tuple[float, float]:
        if self.heat_capacity:
            return self.heat_capacity, 0.0
        if not self.masses:
            raise InputError(
                f"{self.name} has no mass data, so its heating over time cannot be computed. "
                "Fill in aluminum_lb_per_kft and steel_lb_per_kft, or copper_lb_per_kft."
            )
        slope = sum(mass * metal.specific_heat * metal.specific_heat_slope for metal, mass in self.masses)
        return sum(mass * metal.specific_heat for metal, mass in self.masses) - 20 * slope, slope


@lru_cache(maxsize=2048)
def _fitted_curve(
    shape: Tube | Flat, material: Material, conductivity: float, frequency: float
) -> Callable[[Celsius], OhmsPerMeter]:
    """The skin ratio as a polynomial in relative conductance: true to about 1e-6, and far cheaper on arrays."""
    at_20 = material.resistivity(conductivity, 20.0)
    growth = material.temperature_coefficient(conductivity)
    span = [1 / (1 + growth * (end - 20)) for end in (HOTTEST, COLDEST)]
    fit = np.polynomial.Chebyshev.interpolate(lambda u: skin_ratio(shape, at_20 / u, frequency), 10, span)
    # Powers of a variable that runs from -1 to 1 do not cancel each other, so single precision serves too.
    powers = np.polynomial.chebyshev.cheb2poly(fit.coef)
    offset, scale = map(float, fit.mapparms())
    highest, *rest = (powers[::-1] * at_20 / shape.area).tolist()

    def resistance(temperature: Celsius) -> OhmsPerMeter:
        relative = growth * temperature + (1 - 20 * growth)
        variable = scale / relative + offset
        total = highest
        for coefficient in rest:
            total = total * variable + coefficient
        return total * relative

    return resistance
