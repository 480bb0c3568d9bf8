"""Everything around a conductor that bears on its temperature. Numbers may be arrays; they broadcast together."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from pjmrate.errors import InputError
from pjmrate.units import FOOT, Celsius, Degrees, Flags, Meters, Values, within

STANDARD_WIND = 2 * FOOT


@dataclass(frozen=True)
class Conditions:
    """The defaults are those of the `pjm` profile."""

    ambient_c: Celsius
    emissivity: Values
    absorptivity: Values
    wind_mps: Values = STANDARD_WIND
    wind_angle: Degrees = 90.0  # from the conductor's axis
    elevation_m: Meters = 1000 * FOOT
    latitude: Degrees = 40.0
    azimuth: Degrees = 90.0  # of the conductor, clockwise from north
    day_of_year: Values = 161.0
    sun_time: Values = 14.0  # solar hours
    irradiance_w_per_m2: Values | None = None  # measured; replaces the sun model
    night: bool | Flags = False
    frequency_hz: Values = 60.0
    albedo: Values = 0.1
    clearness: Values = 1.0
    slope: Degrees = 0.0
    high_wind_exponent: Values = 0.6
    atmosphere: str = "clear"
    method: str = "pjm"
    still_air_floor: bool = False

    def arrays(self) -> dict[str, np.ndarray]:
        return {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray) and value.ndim}

    def changed(self, **values: Any) -> "Conditions":
        """As `dataclasses.replace`, which is too slow for a solver's every step."""
        copy = object.__new__(Conditions)
        vars(copy).update(vars(self), **values)
        return copy

    def check(self, names: Iterable[str] | None = None) -> None:
        for name in RANGES if names is None else names:
            if name in RANGES and (value := getattr(self, name)) is not None:
                check_range(name, value)


# For each: the name in a message, the range in SI, and the unit that the message uses, with its size.
RANGES: dict[str, tuple[str, float, float, str, float]] = {
    "ambient_c": ("air temperature", -100, 200, "°C", 1),
    "emissivity": ("emissivity", 0, 1, "", 1),
    "absorptivity": ("absorptivity", 0, 1, "", 1),
    "wind_mps": ("wind speed", 0, 250 * FOOT, "ft/s", FOOT),
    "wind_angle": ("wind angle", -360, 360, "degrees", 1),
    "elevation_m": ("elevation", -1500 * FOOT, 20_000 * FOOT, "ft", FOOT),
    "latitude": ("latitude", -90, 90, "degrees", 1),
    "azimuth": ("azimuth", -360, 360, "degrees", 1),
    "day_of_year": ("day of the year", 1, 366, "", 1),
    "sun_time": ("sun time", 0, 24, "hours", 1),
    "irradiance_w_per_m2": ("irradiance", 0, 2000, "W/m²", 1),
    "frequency_hz": ("frequency", 0, 2000, "Hz", 1),
    "albedo": ("albedo", 0, 1, "", 1),
    "clearness": ("clearness", 0, 1.4, "", 1),
    "slope": ("slope", 0, 80, "degrees", 1),
    "high_wind_exponent": ("high-wind exponent", 0.52, 0.6, "", 1),
}
_OTHER_RANGES: dict[str, tuple[str, float, float, str, float]] = {
    "limit_c": ("conductor temperature", -100, 400, "°C", 1),
    "current": ("current", 0, 1e6, "A", 1),
    "duration_s": ("duration", 0.1, 366 * 86400, "s", 1),
    "longitude": ("longitude", -180, 180, "degrees", 1),
}


def check_range(name: str, values: Values) -> None:
    label, low, high, unit, scale = RANGES.get(name) or _OTHER_RANGES[name]
    within(label, values, low, high, unit, scale)


def as_values(name: str, given: object) -> Values:
    """A plain float for a scalar, else a float array. What is masked or missing becomes NaN."""
    try:
        if np.ma.isMaskedArray(given):
            given = np.ma.filled(np.ma.asarray(given, dtype=float), np.nan)
        elif to_numpy := getattr(given, "to_numpy", None):
            given = to_numpy(dtype=float, na_value=np.nan)
        values = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number or an array of numbers, not {given!r}.") from None
    return values if values.ndim else float(values)
