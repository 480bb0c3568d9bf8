"""Conversion factors, the names of numeric types, and the check of a range."""

import math
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from pjmrate.errors import InputError

Array: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
Times: TypeAlias = NDArray[np.datetime64]
Values: TypeAlias = float | Array
Amperes: TypeAlias = Values
Celsius: TypeAlias = Values
Degrees: TypeAlias = Values
Kelvins: TypeAlias = Values
Meters: TypeAlias = Values
OhmsPerMeter: TypeAlias = Values
Seconds: TypeAlias = Values
WattsPerMeter: TypeAlias = Values
WattsPerMeterKelvin: TypeAlias = Values
_V = TypeVar("_V", bound=Values)

INCH = 0.0254
FOOT = 0.3048
MILE = 1609.344
POUND = 0.45359237
KILOGRAM_FORCE = 9.80665
POUND_FORCE = POUND * KILOGRAM_FORCE
KNOT = 1852 / 3600
MPH = MILE / 3600
KMH = 1 / 3.6
LB_PER_KFT = POUND / (1000 * FOOT)
HOURS_PER_YEAR = 8760


def to_fahrenheit(celsius: _V) -> _V:
    return celsius * 1.8 + 32  # type: ignore[return-value]


def to_celsius(fahrenheit: _V) -> _V:
    return (fahrenheit - 32) / 1.8  # type: ignore[return-value]


def to_mva(amps: Amperes, kv: Values) -> Array:
    """Three-phase apparent power at a line-to-line voltage."""
    return np.multiply(amps, math.sqrt(3) / 1000 * kv)


def within(name: str, values: Values, low: float, high: float, unit: str = "", scale: float = 1.0) -> None:
    """Refuse values outside a range. NaN passes: it marks a missing value and comes out as NaN."""
    extremes = [values]
    if isinstance(values, np.ndarray):
        extremes = [np.fmin.reduce(values, axis=None, initial=high), np.fmax.reduce(values, axis=None, initial=low)]
    for extreme in extremes:
        if extreme < low or extreme > high:
            given, ends = f"{extreme / scale:g} {unit}", f"{low / scale:g} to {high / scale:g} {unit}"
            raise InputError(f"{name} {given.strip()} is outside the range {ends.strip()}.")
