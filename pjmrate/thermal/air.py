"""Properties of air, in SI units, at a temperature in °C."""

import numpy as np

from pjmrate.units import Celsius, Meters, Values

SPECIFIC_HEAT = 1006.0


def density_at_freezing(elevation: Meters) -> Values:
    return 1.293 + elevation * (6.379e-9 * elevation - 1.525e-4)


def density(at_freezing: Values, temperature: Celsius) -> Values:
    """IEEE 738 and CIGRE 601. The part that depends on elevation comes in ready, as solvers reuse it."""
    return at_freezing / 0.00367 / (temperature + 1 / 0.00367)


def viscosity(temperature: Celsius) -> Values:
    return np.sqrt(squared_viscosity(temperature))


def squared_viscosity(temperature: Celsius) -> Values:
    """IEEE 738's 1.458e-6 K^1.5 / (T + 383.4), squared: the root is slow, and a power law does without it."""
    kelvin = temperature + 273
    return (1.458e-6 * kelvin / (temperature + 383.4)) ** 2 * kelvin


def conductivity(temperature: Celsius) -> Values:
    """IEEE 738."""
    return (-4.407e-9 * temperature + 7.477e-5) * temperature + 2.424e-2


def cigre_viscosity(temperature: Celsius) -> Values:
    return (-2.03e-11 * temperature + 4.635e-8) * temperature + 17.239e-6


def cigre_conductivity(temperature: Celsius) -> Values:
    return (-2.763e-8 * temperature + 7.23e-5) * temperature + 2.368e-2
