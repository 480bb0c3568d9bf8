"""Convection by the PJM guide and IEEE 605.

Each function does once the work that does not depend on the conductor's temperature, and returns the rest as a
conductance: heat lost per kelvin of rise over the air. Heat then changes sign by itself when the air is the warmer.
"""

from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np

from pjmrate.conductors.shapes import Faces, Flat, Round, Shape
from pjmrate.errors import InputError
from pjmrate.thermal import air
from pjmrate.thermal.conditions import STANDARD_WIND, Conditions
from pjmrate.units import FOOT, INCH, Celsius, Degrees, Kelvins, Values, WattsPerMeterKelvin

Conductance: TypeAlias = Callable[[Celsius, Kelvins], WattsPerMeterKelvin]  # of film temperature and rise
Forced: TypeAlias = Callable[[Celsius], WattsPerMeterKelvin]  # of film temperature

NATURAL_FLAT = 0.0264 / FOOT / INCH**0.75  # the guide's W/ft and inches, in SI


def direction_factor(angle: Degrees) -> Values:
    """IEEE 738's 1.194 − cos φ + 0.194 cos 2φ + 0.368 sin 2φ, through |tan φ|, which folds φ into 0 to 90°."""
    tangent = np.abs(np.tan(angle * (np.pi / 180)))
    cosine_squared = 1 / (tangent * tangent + 1)
    return (0.736 * tangent + 0.388) * cosine_squared - np.sqrt(cosine_squared) + 1


def face_sum(faces: Iterable[Faces], power: float) -> float:
    return sum(number * size**power for number, size in faces)


def pjm(shape: Shape, conditions: Conditions) -> Conductance:
    if isinstance(shape, Round):
        return cylinder(shape.diameter, conditions)
    return flat(shape, conditions, along_plates(shape, conditions), shielded_faces(shape))


def ieee605(shape: Shape, conditions: Conditions) -> Conductance:
    """The standard's fixed form for 2 ft/s across the conductor."""
    # The ratio is 1 for the standard wind, and NaN where the wind is missing.
    standard = conditions.wind_mps / STANDARD_WIND * direction_factor(conditions.wind_angle)
    if np.any(np.abs(conditions.wind_mps / STANDARD_WIND - 1) > 0.002) or np.any(np.abs(standard - 1) > 0.002):
        raise InputError("method ieee605 holds only for a 2 ft/s wind across the conductor. Use method pjm.", "wind")
    standard = np.round(standard, 2)
    if isinstance(shape, Round):
        return lambda _film, _rise: standard * 0.377 / FOOT * (shape.diameter / INCH) ** 0.6

    def forced(_film: Celsius) -> WattsPerMeterKelvin:
        return standard * 0.144 / FOOT * face_sum(shape.faces_in_wind, 0.5) / INCH**0.5

    return flat(shape, conditions, forced, shielded_faces(shape))


def cylinder(diameter: float, conditions: Conditions, most_natural: Conductance | None = None) -> Conductance:
    """The largest of natural, low-wind and high-wind convection (guide equations 3, 6a and 6b, from IEEE 738)."""
    at_freezing = air.density_at_freezing(conditions.elevation_m)
    sweep, direction = diameter * conditions.wind_mps, direction_factor(conditions.wind_angle)
    size, exponent = 3.645 * diameter**0.75, conditions.high_wind_exponent

    def conductance(film: Celsius, rise: Kelvins) -> WattsPerMeterKelvin:
        density = air.density(at_freezing, film)
        log_squared_reynolds = np.log((density * sweep) ** 2 / air.squared_viscosity(film))
        low_wind = 1.35 * np.exp(0.52 / 2 * log_squared_reynolds) + 1.01
        nusselt = np.maximum(low_wind, 0.754 * np.exp(exponent / 2 * log_squared_reynolds))
        natural = size * np.sqrt(np.sqrt(np.abs(rise)) * density)
        if most_natural:
            natural = np.minimum(natural, most_natural(film, rise))
        return np.maximum(natural, nusselt * air.conductivity(film) * direction)

    return conductance


def along_plates(shape: Flat, conditions: Conditions) -> Forced:
    """Guide 4.3.2.2: laminar flow along each exposed face."""
    at_freezing = air.density_at_freezing(conditions.elevation_m)
    exposure = 0.66 * direction_factor(conditions.wind_angle) * np.sqrt(conditions.wind_mps)
    exposure = exposure * face_sum(shape.faces_in_wind, 0.5)

    def conductance(film: Celsius) -> WattsPerMeterKelvin:
        viscosity, conductivity = air.viscosity(film), air.conductivity(film)
        prandtl = air.SPECIFIC_HEAT * viscosity / conductivity
        return exposure * conductivity * np.sqrt(air.density(at_freezing, film) / viscosity) * np.cbrt(prandtl)

    return conductance


def shielded_faces(shape: Flat) -> Conductance:
    """Natural convection on the faces that shield each other, however close they stand (guide equations 5 and 7)."""
    size = NATURAL_FLAT * face_sum(shape.shielded_faces, 0.75)
    return lambda _film, rise: size * _buoyancy(rise)


def flat(shape: Flat, conditions: Conditions, forced: Forced, shielded: Conductance) -> Conductance:
    """Wind on the exposed faces, and what the shielded ones add (guide 4.3.1)."""
    if not conditions.still_air_floor:
        return lambda film, rise: forced(film) + shielded(film, rise)
    floor = NATURAL_FLAT * face_sum(shape.faces_in_still_air, 0.75)
    return lambda film, rise: np.maximum(forced(film), floor * _buoyancy(rise)) + shielded(film, rise)


def _buoyancy(rise: Kelvins) -> Values:
    return np.sqrt(np.sqrt(np.abs(rise)))
