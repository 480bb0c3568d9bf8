"""The guide's convection, with each doubtful term replaced by a published correlation where that is lower.

No constant here is fitted to a rating table.
"""

import numpy as np

from pjmrate.conductors.shapes import Bars, Flat, Round, Shape
from pjmrate.thermal import air
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.convection import guide
from pjmrate.units import Celsius, Kelvins, Values, WattsPerMeterKelvin

GRAVITY = 9.81


def convection(shape: Shape, conditions: Conditions) -> guide.Conductance:
    if isinstance(shape, Round):
        return guide.cylinder(shape.diameter, conditions, _still_cylinder(shape.diameter, conditions))
    return guide.flat(shape, conditions, guide.along_plates(shape, conditions), _gaps(shape, conditions))


def channel_nusselt(elenbaas: Values) -> Values:
    """Between two vertical isothermal plates, on their gap (Bar-Cohen and Rohsenow, 1984).

    This is (576/El² + 2.873/√El)^−½, arranged so that it holds at El = 0.
    """
    return elenbaas / np.sqrt(576 + 2.873 * elenbaas**1.5)


def cylinder_nusselt(rayleigh: Values, prandtl: Values) -> Values:
    """A horizontal cylinder in still air, for laminar flow: Ra up to 1e9 (Churchill and Chu, 1975)."""
    return 0.36 + 0.518 * rayleigh**0.25 / (1 + (0.559 / prandtl) ** (9 / 16)) ** (4 / 9)


def _rayleigh_per_m3(at_freezing: Values, film: Celsius, rise: Kelvins) -> Values:
    lift = GRAVITY * np.abs(rise) / (film + 273) * air.density(at_freezing, film) ** 2
    return lift * air.SPECIFIC_HEAT / (air.viscosity(film) * air.conductivity(film))


def _still_cylinder(diameter: float, conditions: Conditions) -> guide.Conductance:
    at_freezing = air.density_at_freezing(conditions.elevation_m)

    def conductance(film: Celsius, rise: Kelvins) -> WattsPerMeterKelvin:
        conductivity = air.conductivity(film)
        prandtl = air.SPECIFIC_HEAT * air.viscosity(film) / conductivity
        rayleigh = _rayleigh_per_m3(at_freezing, film, rise) * diameter**3
        return np.pi * cylinder_nusselt(rayleigh, prandtl) * conductivity

    return conductance


def has_upright_gaps(shape: Shape) -> bool:
    """Only there can air rise freely. Flat stacks and boxed angles get no convection inside: a lower bound."""
    return isinstance(shape, Bars) and not shape.flat and shape.count > 1


def _gaps(shape: Flat, conditions: Conditions) -> guide.Conductance:
    if not has_upright_gaps(shape):
        return lambda _film, _rise: 0.0
    at_freezing = air.density_at_freezing(conditions.elevation_m)
    by_guide = guide.shielded_faces(shape)
    faces = 2 * (shape.count - 1)

    def conductance(film: Celsius, rise: Kelvins) -> WattsPerMeterKelvin:
        elenbaas = _rayleigh_per_m3(at_freezing, film, rise) * shape.gap**4 / shape.width
        each_face = channel_nusselt(elenbaas) * air.conductivity(film) * shape.width / shape.gap
        return np.minimum(by_guide(film, rise), faces * each_face)

    return conductance
