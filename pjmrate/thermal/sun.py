"""Where the sun is, and the heat that a conductor takes from it."""

from typing import NamedTuple

import numpy as np

from pjmrate.conductors.shapes import Round, Shape
from pjmrate.thermal.conditions import Conditions
from pjmrate.units import Degrees, Values, WattsPerMeter

# IEEE 738: W/m² at sea level as a polynomial in the sun's altitude in degrees, constant term first.
ATMOSPHERES = {
    "clear": (-42.2391, 63.8044, -1.9220, 3.46921e-2, -3.61118e-4, 1.94318e-6, -4.07608e-9),
    "industrial": (53.1821, 14.2110, 6.6138e-1, -3.1658e-2, 5.4654e-4, -4.3446e-6, 1.3236e-8),
}
IEEE_TILT, CIGRE_TILT = 23.46, 23.3


class SunPosition(NamedTuple):
    altitude: Degrees
    azimuth: Degrees


def declination(day_of_year: Values, tilt: float) -> Degrees:
    return tilt * np.sin(2 * np.pi * (284 + day_of_year) / 365)


def position(latitude: Degrees, day_of_year: Values, sun_time: Values, tilt: float = IEEE_TILT) -> SunPosition:
    season = np.radians(declination(day_of_year, tilt))
    hour, north = np.radians(15 * (sun_time - 12)), np.radians(latitude)
    height = np.cos(north) * np.cos(season) * np.cos(hour) + np.sin(north) * np.sin(season)
    azimuth = np.arctan2(np.sin(hour), np.sin(north) * np.cos(hour) - np.cos(north) * np.tan(season))
    return SunPosition(np.degrees(np.arcsin(np.clip(height, -1, 1))), 180 + np.degrees(azimuth))


def ieee_flux(altitude: Degrees, conditions: Conditions) -> Values:
    """W/m² on a surface that faces the sun."""
    elevation = conditions.elevation_m
    at_sea_level = np.polynomial.polynomial.polyval(altitude, ATMOSPHERES[conditions.atmosphere])
    return (1 + 1.148e-4 * elevation - 1.108e-8 * elevation**2) * np.maximum(at_sea_level, 0) * (altitude > 0)


def from_above_and_side(sun: SunPosition, azimuth: Degrees) -> tuple[Values, Values]:
    altitude = np.radians(sun.altitude)
    return np.maximum(np.sin(altitude), 0), np.abs(np.cos(altitude) * np.sin(np.radians(sun.azimuth - azimuth)))


def ieee_sunlight(shape: Shape, conditions: Conditions) -> WattsPerMeter:
    """Sunlight that falls on the conductor (IEEE 738). A flat shape is taken as its bounding box."""
    sun = position(conditions.latitude, conditions.day_of_year, conditions.sun_time)
    above, side = from_above_and_side(sun, conditions.azimuth)
    width, height = shape.box
    shadow = width * np.hypot(above, side) if isinstance(shape, Round) else width * above + height * side
    return ieee_flux(sun.altitude, conditions) * shadow


def cigre_direct(above: Values, conditions: Conditions) -> Values:
    """The direct beam in W/m², from the sine of the sun's altitude."""
    at_sea_level = conditions.clearness * 1280 * above / (above + 0.314)
    return np.maximum(at_sea_level + 1.4e-4 * conditions.elevation_m * (1367 - at_sea_level), 0) * (above > 0)


def cigre_sunlight(shape: Shape, conditions: Conditions) -> WattsPerMeter:
    """Direct, diffuse and ground-reflected light on a round conductor (CIGRE 601)."""
    sun = position(conditions.latitude, conditions.day_of_year, conditions.sun_time, CIGRE_TILT)
    above, side = from_above_and_side(sun, conditions.azimuth)
    direct = cigre_direct(above, conditions)
    diffuse = np.maximum(430.5 - 0.3288 * direct, 0) * above
    reflected = np.pi / 2 * conditions.albedo
    return shape.box[0] * (direct * (np.hypot(above, side) + reflected * above) + diffuse * (1 + reflected))


def measured_sunlight(shape: Shape, irradiance: Values) -> WattsPerMeter:
    """With no direction known, the light falls on the widest shadow that the section can cast."""
    return irradiance * (shape.diameter if isinstance(shape, Round) else float(np.hypot(*shape.box)))
