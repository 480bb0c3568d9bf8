"""Every adjustable assumption, once: its names, how it is typed and shown, and where its default comes from.

The command line's options, a profile's keys, the page's fields and a report's list of assumptions all come from here.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np

from pjmrate import units
from pjmrate.errors import InputError, located, unknown
from pjmrate.thermal.conditions import RANGES, as_values, check_range
from pjmrate.thermal.methods import METHODS
from pjmrate.thermal.sun import ATMOSPHERES

GUIDE, INFERRED, STANDARD, USER = "PJM guide", "inferred", "standard", "set by user"
APPLICATIONS = ("strain", "non-strain")


@dataclass(frozen=True)
class Setting:
    key: str  # in a profile and, with hyphens, on the command line
    field: str  # in the Python API
    label: str
    section: str
    basis: str
    parse: Callable[[str], Any]
    show: Callable[[Any], str]
    example: str = ""
    choices: tuple[str, ...] = ()

    @property
    def is_switch(self) -> bool:
        return self.parse is _parse_switch

    def checked(self, value: Any) -> Any:
        """A value from Python: a number or array in the field's unit, or a word."""
        if self.choices:
            return self.parse(str(value))
        if self.is_switch:
            # Where night is masked, the day's lower rating holds.
            flags = np.asarray(np.ma.filled(value, False) if np.ma.isMaskedArray(value) else value)
            if flags.dtype.kind not in "bi" or (flags.ndim and self.field != "night"):
                raise InputError(f"{self.field} must be True or False.")
            return flags.astype(bool) if flags.ndim else bool(value)
        values = as_values(self.field, value)
        if self.field in RANGES and not np.ndim(values):  # Arrays are checked once, by the solver.
            check_range(self.field, values)
        return values


def _parse_switch(text: str) -> bool:
    words = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
    if text.strip().lower() not in words:
        raise InputError(f'"{text}" is neither true nor false.')
    return words[text.strip().lower()]


def parse_in_range(text: str, kind: units.Quantity, range_of: str = "") -> float:
    value = kind.parse(text)
    if range_of:
        check_range(range_of, value)
    return value


def parse_day(text: str) -> float:
    """`06-10` as a day of a 365-day year."""
    if found := re.fullmatch(r"(?:\d{4}-)?(\d\d?)-(\d\d?)", text.strip()):
        month, day = int(found[1]), int(found[2])
        try:
            return float(date(2001, month, 28 if (month, day) == (2, 29) else day).timetuple().tm_yday)
        except ValueError:
            pass
    raise InputError(f'"{text}" is not a date. Write month and day, like 06-10.')


def show_day(day: float) -> str:
    return f"{date(2001, 1, 1) + timedelta(min(day, 365) - 1):%m-%d}"


def _parse_hour(text: str) -> float:
    clock = re.fullmatch(r"(\d\d?):([0-5]\d)", text.strip())
    return int(clock[1]) + int(clock[2]) / 60 if clock else units.NUMBER.parse(text)


def _number(
    key: str, field: str, label: str, section: str, basis: str, kind: units.Quantity, example: str, unit: str = ""
) -> Setting:
    scale = kind.scales[units.compact(unit)]
    return Setting(key, field, label, section, basis, kind.parse, lambda v: f"{v / scale:.8g} {unit}".strip(), example)


def _choice(key: str, label: str, section: str, basis: str, words: Iterable[str]) -> Setting:
    choices = tuple(words)

    def parse(text: str) -> str:
        for choice in choices:
            if units.compact(choice) == units.compact(text):
                return choice
        raise unknown(key, text, choices)

    return Setting(key, key, label, section, basis, parse, str, "|".join(choices), choices)


def _switch(key: str, label: str, section: str) -> Setting:
    return Setting(key, key, label, section, GUIDE, _parse_switch, lambda on: "yes" if on else "no")


SETTINGS = {
    setting.key: setting
    for setting in (
        _choice("method", "Method", "", GUIDE, METHODS),
        _choice("application", "Application of a strand", "", GUIDE, APPLICATIONS),
        _number("frequency", "frequency_hz", "Frequency", "", STANDARD, units.FREQUENCY, "60Hz", "Hz"),
        _switch("still_air_floor", "Natural convection as a floor on flat faces", ""),
        _number("high_wind_exponent", "high_wind_exponent", "High-wind exponent", "", STANDARD, units.NUMBER, "0.6"),
        _number("wind", "wind_mps", "Wind speed", "weather", GUIDE, units.SPEED, "2fps", "ft/s"),
        _number("wind_angle", "wind_angle", "Wind angle to the axis, degrees", "weather", GUIDE, units.ANGLE, "90"),
        _choice("atmosphere", "Atmosphere", "weather", GUIDE, ATMOSPHERES),
        _number(
            "irradiance",
            "irradiance_w_per_m2",
            "Measured irradiance",
            "weather",
            USER,
            units.IRRADIANCE,
            "500W/m2",
            "W/m2",
        ),
        _switch("night", "Night: no sun", "weather"),
        _number("clearness", "clearness", "Clearness ratio (cigre601)", "weather", STANDARD, units.NUMBER, "1"),
        _number("elevation", "elevation_m", "Elevation", "site", INFERRED, units.LENGTH, "1000ft", "ft"),
        _number("latitude", "latitude", "Latitude, degrees north", "site", INFERRED, units.ANGLE, "40"),
        _number("azimuth", "azimuth", "Conductor direction, degrees from north", "site", INFERRED, units.ANGLE, "90"),
        Setting("date", "day_of_year", "Date of the sun, month-day", "site", INFERRED, parse_day, show_day, "06-10"),
        Setting("sun_time", "sun_time", "Sun time, solar hours", "site", INFERRED, _parse_hour, "{:.8g}".format, "14"),
        _number("albedo", "albedo", "Ground albedo (cigre601)", "site", INFERRED, units.FRACTION, "0.1"),
        _number("slope", "slope", "Slope, degrees (cigre601)", "site", INFERRED, units.ANGLE, "0"),
        _number("emissivity", "emissivity", "Emissivity", "surface", GUIDE, units.FRACTION, "0.5"),
        _number("absorptivity", "absorptivity", "Absorptivity", "surface", GUIDE, units.FRACTION, "0.5"),
    )
}
BY_FIELD = {setting.field: setting for setting in SETTINGS.values()}


def parse_settings(typed: Mapping[str, str], place: Callable[[str], str]) -> dict[str, Any]:
    """Typed values by key, as checked values by field. `place` names a key in an error."""
    values = {}
    for key, text in typed.items():
        with located(place(key), key):
            values[SETTINGS[key].field] = SETTINGS[key].checked(SETTINGS[key].parse(text))
    return values
