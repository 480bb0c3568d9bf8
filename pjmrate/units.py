"""The one place where feet, °F, mph and knots meet SI. Temperatures are in °C throughout."""

import math
import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache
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


_SYMBOLS = str.maketrans({"ω": "ohm", "μ": "u", "/": "per", "%": "pct", '"': "in", "”": "in", "'": "ft", "º": ""})


@lru_cache(maxsize=4096)
def compact(text: str) -> str:
    """A unit or header with case, spaces and punctuation gone: `R25 (Ω/km)` gives `r25ohmperkm`."""
    plain = unicodedata.normalize("NFKC", text.replace("º", "").replace("″", '"')).casefold().translate(_SYMBOLS)
    return re.sub(r"[\W_]", "", plain).replace("ohms", "ohm").replace("micro", "u").replace("milliohm", "mohm")


@dataclass(frozen=True, eq=False)
class Quantity:
    """A kind of measurement and the ways its units are written."""

    name: str
    example: str
    scales: dict[str, float]
    offsets: dict[str, float] = field(default_factory=dict)

    def to_si(self, value: float, unit: str) -> float:
        """Convert from a unit in its compact spelling."""
        if unit not in self.scales:
            cause = f'"{unit}" is not a unit of {self.name}' if unit else f"{value:g} has no unit"
            raise InputError(f"{cause}. Write it like {self.example}.")
        return (value + self.offsets.get(unit, 0.0)) * self.scales[unit]

    def parse(self, text: str) -> float:
        """Read a typed value such as `-65F` or `0.61 m/s`."""
        number, unit = split_unit(text)
        if self is CURRENT and re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", number) and unit != "ka":
            number = number.replace(",", "")
        value = plain_number(number)
        if value is None:
            raise InputError(f'"{text}" is not a {self.name}. Write it like {self.example}.')
        return self.to_si(value, unit)


_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -]+)?(\d+)/(\d+)")
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_NUMBER_THEN_UNIT = re.compile(r"([+-]?[\d.,](?:[\d.,/ '-]*\d)?\.?(?:[eE][+-]?\d+)?)\s*(.*)", re.DOTALL)

_STRAY_MARKS = re.compile(r"[+?*<>=~±^]\s*$|-(?![\w°])|^[^\w\s°\"”'%(\[-]|^[(\[]?$(?<=.)")


def tidy_number(text: str) -> str:
    """Plain ASCII for Unicode minus signs, fractions, spaces and digits."""
    spaced = re.sub(r"(?<=\d)([¼-¾⅐-⅞])", r" \1", text.replace("º", "°").replace("″", '"'))
    return re.sub("[−–‐]", "-", unicodedata.normalize("NFKC", spaced)).replace("⁄", "/").strip()


def split_unit(text: str) -> tuple[str, str]:
    """The number as written and its compact unit; no number gives two empty strings."""
    found = _NUMBER_THEN_UNIT.fullmatch(tidy_number(text))
    # Stray marks would vanish in the compact unit, and `65-` or `65?` would read as 65.
    return (found[1], compact(found[2])) if found and not _STRAY_MARKS.search(found[2]) else ("", "")


def plain_number(text: str) -> float | None:
    """A finite decimal or a fraction such as `3-1/2`."""
    if len(text) > 40:
        return None
    if _DECIMAL.fullmatch(text):
        return float(text) if math.isfinite(float(text)) else None
    if (found := _FRACTION.fullmatch(text)) and 0 < int(found[3]) < int(found[4]):
        return (int(found[2] or 0) + int(found[3]) / int(found[4])) * (-1 if found[1] == "-" else 1)
    return None


def _spellings(*groups: tuple[str, float]) -> dict[str, float]:
    return {word.replace("-", ""): scale for words, scale in groups for word in words.split()}


def _ratios(tops: dict[str, float]) -> dict[str, float]:
    bottoms = _spellings(
        ("m", 1), ("km 1000m", 1000), ("ft foot", FOOT), ("kft 1000ft mft", 1000 * FOOT), ("mi mile", MILE)
    )
    return {f"{top}per{bottom}": over / under for top, over in tops.items() for bottom, under in bottoms.items()}


_FAHRENHEIT = "f degf degreesf fahrenheit degreesfahrenheit"
_DEGREES = _spellings(("c degc degreesc celsius centigrade degreescelsius", 1), (_FAHRENHEIT, 1 / 1.8))

# In the spellings, a lone hyphen stands for a bare number.
TEMPERATURE = Quantity("temperature", "35C or 95F", _DEGREES, dict.fromkeys(_FAHRENHEIT.split(), -32.0))
TEMPERATURE_STEP = Quantity("temperature difference", "2C or 5F", _DEGREES)
SPEED = Quantity(
    "speed",
    "2fps, 0.61m/s or 5mph",
    _spellings(
        ("mpers mps ms ms1 mpersec", 1),
        ("fps ftpers ftpersec fts feetpersecond", FOOT),
        ("mph mpperh miperh", MPH),
        ("kmperh kmh kph kmh1", KMH),
        ("kt kts kn knot knots", KNOT),
    ),
)
LENGTH = Quantity(
    "length",
    "4.5in, 1000ft or 305m",
    _spellings(
        ("m meter meters metre metres", 1),
        ("mm millimeters millimetres", 0.001),
        ("cm", 0.01),
        ("km", 1000),
        ("in inch inches", INCH),
        ("ft foot feet", FOOT),
    ),
)
DURATION = Quantity(
    "duration",
    "15min, 900s or 1h",
    _spellings(("s sec seconds", 1), ("min mins minute minutes", 60), ("h hr hrs hour hours", 3600), ("d days", 86400)),
)
IRRADIANCE = Quantity(
    "irradiance", "500W/m2 or 96W/ft2", _spellings(("wperm2 wm2 whperm2", 1), ("wperft2 wpersqft", FOOT**-2))
)
RESISTANCE = Quantity("resistance", "0.1166 ohm/mi", _ratios({"ohm": 1, "mohm": 1e-3, "uohm": 1e-6}))
LINEAR_MASS = Quantity("weight", "749 lb/kft or 1.1 kg/m", _ratios({"kg": 1, "lb": POUND, "lbs": POUND}))
HEAT_CAPACITY = Quantity("heat capacity", "1310 J/m K", _spellings(("jpermk jpermperk jpermc", 1)))
CURRENT = Quantity("current", "3713 or 3.7kA", _spellings(("- a amp amps amperes", 1), ("ka", 1000)))
KILOVOLTS = Quantity("voltage", "230 or 230kV", _spellings(("- kv", 1), ("v volts", 0.001)))
MVA = Quantity("power in MVA", "1200", _spellings(("- mva", 1)))
FREQUENCY = Quantity("frequency", "60 or 60Hz", _spellings(("- hz", 1)))
HOURS = Quantity("number of hours", "42", _spellings(("- h hr hrs hours", 1)))
ANGLE = Quantity("angle in degrees", "90", _spellings(("- deg degree degrees 0360deg 0360 degreeangle", 1)))
PERCENT = Quantity("percentage", "55 or 55%", _spellings(("- pct percent iacs pctiacs", 1)))
FRACTION = Quantity("number", "0.9", _spellings(("- pu", 1), ("pct percent", 0.01)))
NUMBER = Quantity("number", "2 or 0.5", {"": 1})


def within(name: str, values: Values, low: float, high: float, unit: str = "", scale: float = 1.0) -> None:
    """Refuse values outside a range. NaN passes: it marks a missing value and comes out as NaN."""
    extremes = [values]
    if isinstance(values, np.ndarray):
        extremes = [np.fmin.reduce(values, axis=None, initial=high), np.fmax.reduce(values, axis=None, initial=low)]
    for extreme in extremes:
        if extreme < low or extreme > high:
            given, ends = f"{extreme / scale:g} {unit}", f"{low / scale:g} to {high / scale:g} {unit}"
            raise InputError(f"{name} {given.strip()} is outside the range {ends.strip()}.")
