"""Convection from stranded and smooth cylinders by CIGRE 601, as Soja (2020) gives it in chapter 3."""

from typing import NamedTuple

import numpy as np

from pjmrate.conductors.shapes import Round, Shape, Strand
from pjmrate.errors import InputError, warn
from pjmrate.thermal import air
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.convection.guide import Conductance
from pjmrate.units import Celsius, Degrees, Kelvins, Values, WattsPerMeterKelvin

GRAVITY = 9.807


class PowerLaw(NamedTuple):
    """Nu = factor × x^exponent, with other constants from each break upward, fitted for `low` to `high`."""

    low: float
    breaks: tuple[float, ...]
    high: float
    factors: tuple[float, ...]
    exponents: tuple[float, ...]

    def nusselt(self, x: Values) -> Values:
        piece = np.searchsorted(self.breaks, x, side="right")
        return np.take(self.factors, piece) * x ** np.take(self.exponents, piece)


SMOOTH = PowerLaw(35, (5000, 50_000), 200_000, (0.583, 0.148, 0.0208), (0.471, 0.633, 0.814))
FINE_STRANDS = PowerLaw(100, (2650,), 50_000, (0.641, 0.178), (0.471, 0.633))
COARSE_STRANDS = PowerLaw(100, (2650,), 50_000, (0.641, 0.048), (0.471, 0.8))
NATURAL = PowerLaw(0.1, (1e2, 1e4, 1e7), 1e12, (1.02, 0.850, 0.480, 0.125), (0.148, 0.188, 0.250, 0.333))


def forced_law(shape: Shape) -> PowerLaw:
    if not isinstance(shape, Round):
        raise InputError(f"method cigre601 covers round conductors only, not {shape.kind}s. Use method pjm.", "method")
    if not isinstance(shape, Strand) or shape.solid:
        return SMOOTH
    # An unknown strand size gets the law that cools less.
    wire = shape.strand_diameter or 0.0
    return COARSE_STRANDS if wire / (2 * (shape.diameter - wire)) > 0.05 else FINE_STRANDS


def direction_factor(shape: Shape, angle: Degrees) -> Values:
    sine = np.abs(np.sin(np.radians(angle)))
    if forced_law(shape) is SMOOTH:
        return (sine**2 + 0.0169 * (1 - sine**2)) ** 0.225
    return 0.42 + np.where(sine <= np.sin(np.radians(24)), 0.68 * sine**1.08, 0.58 * sine**0.9)


def convection(shape: Shape, conditions: Conditions) -> Conductance:
    law, diameter = forced_law(shape), shape.box[0]
    at_freezing = air.density_at_freezing(conditions.elevation_m)
    direction = direction_factor(shape, conditions.wind_angle)
    if law is SMOOTH:
        tilt = 1 - 1.58e-4 * conditions.slope**1.5
        if np.any(np.greater(conditions.slope, 60)):
            warn("CIGRE 601's slope correction for smooth surfaces holds up to 60°; it is extrapolated.")
    else:
        tilt = 1 - 1.76e-6 * conditions.slope**2.5

    def conductance(film: Celsius, rise: Kelvins) -> WattsPerMeterKelvin:
        viscosity, conductivity = air.cigre_viscosity(film), air.cigre_conductivity(film)
        kinematic = viscosity / air.density(at_freezing, film)
        grashof = diameter**3 * np.abs(rise) * GRAVITY / ((film + 273) * kinematic**2)
        natural = tilt * NATURAL.nusselt(grashof * air.SPECIFIC_HEAT * viscosity / conductivity)
        forced = direction * law.nusselt(conditions.wind_mps * diameter / kinematic)
        return np.pi * conductivity * np.maximum(natural, forced)

    return conductance


def warn_outside_range(shape: Shape, conditions: Conditions, temperature: Celsius) -> None:
    law, film = forced_law(shape), (temperature + conditions.ambient_c) / 2
    density = air.density(air.density_at_freezing(conditions.elevation_m), film)
    reynolds = conditions.wind_mps * shape.box[0] * density / air.cigre_viscosity(film)
    if np.any((reynolds > law.high) | ((reynolds > 0) & (reynolds < law.low))):
        warn(
            f"The Reynolds number lies outside the range {law.low:g} to {law.high:g} of CIGRE 601's correlation "
            "for this surface. The correlation is extrapolated, not capped."
        )
