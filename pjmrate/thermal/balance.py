"""The one heat balance, per meter of one conductor: I² R + qs = qc + qr. Every study calls it."""

from typing import NamedTuple

import numpy as np

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.shapes import Shape
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.methods import method_for
from pjmrate.thermal.points import Points, Precision, rounded
from pjmrate.thermal.sun import measured_sunlight
from pjmrate.units import Amperes, Array, Celsius, OhmsPerMeter, Values, WattsPerMeter, WattsPerMeterKelvin

STEFAN_BOLTZMANN = 5.67e-8
_COOLING = ("ambient_c", "wind_mps", "wind_angle", "emissivity")


class HeatTerms(NamedTuple):
    convection: WattsPerMeter
    radiation: WattsPerMeter
    solar: WattsPerMeter
    resistance: OhmsPerMeter


def solar_gain(shape: Shape, conditions: Conditions) -> WattsPerMeter:
    if conditions.irradiance_w_per_m2 is None:
        sunlight = method_for(shape, conditions).sunlight(shape, conditions)
    else:
        sunlight = measured_sunlight(shape, conditions.irradiance_w_per_m2)
    return conditions.absorptivity * sunlight * np.logical_not(conditions.night)


def radiation_conductance(emitting: Values, temperature: Celsius, air_kelvin: Values) -> Values:
    """σ ε A (Tc⁴ − Ta⁴) / (Tc − Ta), where `emitting` is σ ε A."""
    kelvin = temperature + 273
    return (kelvin * kelvin + air_kelvin * air_kelvin) * (kelvin + air_kelvin) * emitting


class HeatBalance:
    """A conductor in given conditions, with all that does not depend on its temperature worked out once."""

    def __init__(
        self,
        conductor: Conductor,
        conditions: Conditions,
        solar: WattsPerMeter | None = None,
        precision: Precision = np.float64,
    ) -> None:
        shape = conductor.shape
        self.conductor, self.conditions, self.precision = conductor, conditions, precision
        self._exact_solar = solar_gain(shape, conditions) if solar is None else solar
        self.solar = rounded(self._exact_solar, precision)
        if precision is not np.float64:
            conditions = conditions.changed(**{name: precision(getattr(conditions, name)) for name in _COOLING})
        self.ambient = conditions.ambient_c
        self.resistance = conductor.resistance_curve(conditions.frequency_hz)
        self._method = method_for(shape, conditions)
        self._convection = self._method.convection(shape, conditions)
        slots = self._method.slot_emissivity(shape, conditions.emissivity) * shape.slots
        self._emitting = STEFAN_BOLTZMANN * (conditions.emissivity * shape.perimeter + slots)
        self._air_kelvin = self.ambient + 273

    def at(self, points: Points) -> "HeatBalance":
        """For these points alone, in double precision."""
        arrays = {name: points.of(values) for name, values in self.conditions.arrays().items()}
        return HeatBalance(self.conductor, self.conditions.changed(**arrays), points.of(self._exact_solar))

    def conductance(self, temperature: Celsius, rise: Values) -> WattsPerMeterKelvin:
        """Convection and radiation per kelvin of rise. Solvers have both arguments at hand."""
        convection = self._convection(temperature - 0.5 * rise, rise)
        return convection + radiation_conductance(self._emitting, temperature, self._air_kelvin)

    def squared_current(self, phase_current: Amperes) -> Values:
        """I² in one conductor."""
        factor = self.conductor.phase_factor
        return np.square(phase_current if factor == 1 else phase_current / factor)

    def heating(self, temperature: Celsius, squared_current: Values) -> WattsPerMeter:
        return squared_current * self.resistance(temperature) + self.solar

    def ampacity(self, temperature: Celsius) -> Array:
        """The phase current that holds this temperature; 0 where air and sun alone reach it."""
        rise = temperature - self.ambient
        spare = np.maximum(self.conductance(temperature, rise) * rise - self.solar, 0.0)
        return np.sqrt(spare * (self.conductor.phase_factor**2 / self.resistance(temperature)))

    def terms(self, temperature: Celsius) -> HeatTerms:
        rise = temperature - self.ambient
        with np.errstate(divide="ignore", invalid="ignore"):
            convection = self._convection(temperature - 0.5 * rise, rise) * rise
        radiation = radiation_conductance(self._emitting, temperature, self._air_kelvin) * rise
        return HeatTerms(convection, radiation, self.solar, self.resistance(temperature))

    def warn_outside_range(self, temperature: Celsius) -> None:
        if self._method.warn_outside_range:
            self._method.warn_outside_range(self.conductor.shape, self.conditions, temperature)
