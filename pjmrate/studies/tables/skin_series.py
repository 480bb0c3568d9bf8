"""A rigid conductor's skin factor in a form that a spreadsheet cell can work out at any temperature."""

import numpy as np

from pjmrate.conductors.conductor import COLDEST, HOTTEST, Conductor
from pjmrate.units import Array

TERMS = 11  # as many as the engine's own curve has, so the two agree to rounding


def skin_series(conductor: Conductor, frequency_hz: float) -> list[float]:
    """The factors of u⁰, u¹ and so on, where u is the DC resistance at 20 °C over that at the temperature."""
    if conductor.skin_factor:
        return [conductor.skin_factor, *[0.0] * (TERMS - 1)]
    curve = conductor.resistance_curve(frequency_hz)
    growth = conductor.material.temperature_coefficient(conductor.conductivity)

    def skin_factor(u: Array) -> Array:
        temperature = 20 + (1 / u - 1) / growth
        return np.asarray(curve(temperature) / conductor.dc_resistance(temperature))

    span = [1 / (1 + growth * (end - 20)) for end in (HOTTEST, COLDEST)]
    fit = np.polynomial.Chebyshev.interpolate(skin_factor, TERMS - 1, span)
    factors = np.asarray(fit.convert(kind=np.polynomial.Polynomial).coef, dtype=float).tolist()
    return [*factors, *[0.0] * (TERMS - len(factors))]
