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


_SYMBOLS = str.maketrans({"ω": "ohm", "μ": "u", "/": "per", "%": "pct", '"': "in", "”": "in", "'": "ft", "º": ""})

_MILLI = re.compile(r"(?<![A-Za-z])m(?=(W|VA|VAR|Pa)\b)")  # without its case, mW would pass for MW


@lru_cache(maxsize=4096)
def compact(text: str) -> str:
    """A unit or header with case, spaces and punctuation gone: `R25 (Ω/km)` gives `r25ohmperkm`."""
    text = _MILLI.sub("milli", text.replace("º", "").replace("″", '"'))
    plain = unicodedata.normalize("NFKC", text).casefold().translate(_SYMBOLS)
    return re.sub(r"[\W_]", "", plain).replace("ohms", "ohm").replace("micro", "u").replace("milliohm", "mohm")


_SPELLED = {
    compact(unit): unit
    for unit in [
        "°F",
        "°C",
        "A",
        "kA",
        "kV",
        "V",
        "MVA",
        "kVA",
        "MW",
        "kW",
        "Mvar",
        "kvar",
        "W/m²",
        "W/ft²",
        "Hz",
        "N",
        "kN",
    ]
}
_SPELLED |= {"mpers": "m/s", "mps": "m/s", "degf": "°F", "degc": "°C", "pct": "%", "amps": "A", "milliw": "mW"}


def spelled(unit: str) -> str:
    """A compact unit as it is printed."""
    return _SPELLED.get(unit) or re.sub(r"(?<=.)per(?!es)", "/", unit)


@dataclass(frozen=True, eq=False)
class Quantity:
    """A kind of measurement and the ways its units are written."""

    name: str
    example: str
    scales: dict[str, float]
    offsets: dict[str, float] = field(default_factory=dict)
    fractions: bool = False  # 3-1/2 is a length, but 138/230 is two voltages and 1200/5 a ratio
    brackets: bool = False  # (20) is -20, as Excel's accounting format writes it
    compass: str = ""  # a coordinate's letters, the positive one first
    bare_zero: bool = False  # a typed 0 needs no unit
    prefix: str = ""  # a pattern for what may stand before the number, as in L/200

    def to_si(self, value: float, unit: str) -> float:
        """Convert from a unit in its compact spelling."""
        if unit not in self.scales:
            cause = f'"{unit}" is not a unit of {self.name}' if unit else f"{value:g} has no unit"
            raise InputError(f"{cause}. Write it like {self.example}.")
        if self.scales[unit] < 0:
            return -abs(value)  # People write both 75.4 W and -75.4 W.
        return (value + self.offsets.get(unit, 0.0)) * self.scales[unit]

    def split(self, text: str) -> tuple[str, str]:
        """As `split_unit`, in the forms that this quantity allows."""
        if self.compass and (coordinate := _split_coordinate(text)):
            return coordinate
        if self.brackets and (bracketed := _BRACKETED.fullmatch(text)):
            text = f"-{bracketed[1]}{bracketed[2]}"
        if self.prefix:
            text = re.sub(rf"^\s*(?:{self.prefix})", "", text, flags=re.IGNORECASE)
        if "ft" in self.scales and (inches := _feet_and_inches(text)):
            return f"{inches:.10g}", "in"
        number, unit = split_unit(text)
        if "/" in number and not (self.fractions and _SMALL_DENOMINATOR.search(number)):
            return "", ""
        return number, unit

    def parse(self, text: str) -> float:
        """Read a typed value such as `-65F` or `0.61 m/s`."""
        number, unit = self.split(text)
        if self.scales is CURRENT.scales and re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+", number) and unit != "ka":
            number = number.replace(",", "")
        value = plain_number(number)
        if value == 0 and not unit and self.bare_zero:
            return 0.0
        if value is None or not math.isfinite(si := self.to_si(value, unit)):
            raise InputError(f'"{text}" is not a {self.name}. Write it like {self.example}.')
        return si


_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -]+)?(\d+)/(\d+)")
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_NUMBER_THEN_UNIT = re.compile(r"([+-]?[\d.,](?:[\d.,/ '-]*\d)?\.?(?:[eE][+-]?\d+)?)\s*(.*)", re.DOTALL)
_BRACKETED = re.compile(r"\s*\(\s*([\d.][^()]*)\)([^()]*)")
_FEET_AND_INCHES = re.compile(
    r"\s*(\d{1,5}) ?(?:['′’]|ft)[ -]{0,3}(\d[\d ./-]{0,12}?) ?(?:[\"”″]|''|in)\s*", re.IGNORECASE
)
_SMALL_DENOMINATOR = re.compile(r"/(\d\d?|128)$")
_COORDINATE = re.compile(
    r"(?P<before>[nsew]?) ?(?P<sign>[+-]?)(?P<degrees>\d{1,3})"
    r"(?:(?: ?(?:°|deg|d|:|-) ?| )(?P<minutes>[0-5]?\d)"
    r"(?:(?: ?['′’m:-] ?| )(?P<seconds>[0-5]?\d))?)?"
    r"(?P<decimals>[.,]\d{1,20})? ?(?P<mark>°|deg|['′’\"”]{1,2})? ?(?P<after>[nsew]?)",
    re.IGNORECASE | re.ASCII,
)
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


def _feet_and_inches(text: str) -> float | None:
    """In inches, from a length as drawings give it: `20'-6"` or `20ft 6in`."""
    found = _FEET_AND_INCHES.fullmatch(text)
    if not found or (inches := plain_number(found[2])) is None or inches >= 12:
        return None
    return 12 * int(found[1]) + inches


def _split_coordinate(text: str) -> tuple[str, str] | None:
    """Decimal degrees and the compass letter, from such as `W75.4` or `40°06'30"N`."""
    found = _COORDINATE.fullmatch(tidy_number(text.replace("˚", "°")))
    if not found or not (found["minutes"] or found["before"]):
        return None
    parts = [part for part in found.group("degrees", "minutes", "seconds") if part]
    parts[-1] += (found["decimals"] or "").replace(",", ".")
    degrees = sum(float(part) / 60**place for place, part in enumerate(parts))
    return f"{found['sign']}{degrees:.10f}", (found["before"] + found["after"]).lower()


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


def _coordinate(name: str, example: str, positive: str, negative: str) -> Quantity:
    scales = _spellings(("- deg degree degrees decimaldegrees dd dms", 1))
    for side, sign in ((positive, 1), (negative, -1)):
        scales |= {f"{degrees}{word}": sign for degrees in ("", "deg", "degrees") for word in (side, side[0])}
    return Quantity(name, example, scales, compass=positive[0] + negative[0])


_FAHRENHEIT = "f degf degreesf fahrenheit degreesfahrenheit"
_DEGREES = _spellings(("c degc degreesc celsius centigrade degreescelsius", 1), (_FAHRENHEIT, 1 / 1.8))

# In the spellings, a lone hyphen stands for a bare number.
TEMPERATURE = Quantity("temperature", "35C or 95F", _DEGREES, dict.fromkeys(_FAHRENHEIT.split(), -32.0), brackets=True)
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
    fractions=True,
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
    fractions=True,
)
DURATION = Quantity(
    "duration",
    "15min, 900s or 1h",
    _spellings(
        ("s sec seconds", 1),
        ("min mins minute minutes", 60),
        ("h hr hrs hour hours", 3600),
        ("d days", 86400),
        ("ms msec milliseconds", 0.001),
    ),
    fractions=True,
)
IRRADIANCE = Quantity(
    "irradiance", "500W/m2 or 96W/ft2", _spellings(("wperm2 wm2 whperm2", 1), ("wperft2 wpersqft", FOOT**-2))
)
RESISTANCE = Quantity("resistance", "0.1166 ohm/mi", _ratios({"ohm": 1, "mohm": 1e-3, "uohm": 1e-6}))
LINEAR_MASS = Quantity("weight", "749 lb/kft or 1.1 kg/m", _ratios({"kg": 1, "lb": POUND, "lbs": POUND}))
HEAT_CAPACITY = Quantity("heat capacity", "1310 J/m K", _spellings(("jpermk jpermperk jpermc", 1)))
CURRENT = Quantity("current", "3713 or 3.7kA", _spellings(("- a amp amps amperes", 1), ("ka", 1000)), brackets=True)
KILOVOLTS = Quantity("voltage", "230 or 230kV", _spellings(("- kv", 1), ("v volts", 0.001)))
MVA = Quantity(
    "power in MVA", "1200", _spellings(("- mva megavolt-amperes", 1), ("kva", 0.001), ("gva", 1000)), brackets=True
)
MW = Quantity(
    "power in MW", "350", _spellings(("- mw megawatts", 1), ("kw kilowatts", 0.001), ("gw", 1000)), brackets=True
)
MVAR = Quantity("power in Mvar", "80", _spellings(("- mvar mvars megavars", 1), ("kvar kvars", 0.001)), brackets=True)
FORCE = Quantity(
    "force",
    "1200lbf or 5.3kN",
    _spellings(
        ("n newtons", 1),
        ("dan", 10),
        ("kn", 1000),
        ("kgf", KILOGRAM_FORCE),
        ("lbf lb lbs pounds", POUND_FORCE),
        ("kip kips", 1000 * POUND_FORCE),
    ),
)
LINEAR_WEIGHT = Quantity(  # as a mass, in kg/m
    "weight",
    "0.37lb/ft or 5N/m",
    LINEAR_MASS.scales
    | _ratios(
        {unit: newtons / KILOGRAM_FORCE for unit, newtons in FORCE.scales.items() if unit in ("n", "dan", "kgf", "lbf")}
    ),
)
CYCLES = Quantity("number of cycles", "15cycles", _spellings(("cycle cycles cyc cy", 1)), fractions=True)
SPAN_OVER_SAG = Quantity("ratio of span to sag", "200 or 1/200", {"": 1}, prefix=r"(?:1|l|span) ?[/:]")
PRESSURE = Quantity(
    "pressure",
    "4psf or 190Pa",
    _spellings(
        ("pa nperm2", 1),
        ("kpa knperm2", 1e3),
        ("mpa npermm2", 1e6),
        ("gpa", 1e9),
        ("psf lbperft2 lbfperft2 lbsperft2 lbpersqft", POUND_FORCE / FOOT**2),
        ("psi lbperin2 lbfperin2", POUND_FORCE / INCH**2),
        ("ksi", 1000 * POUND_FORCE / INCH**2),
    ),
)
LATITUDE = _coordinate("latitude", "40.1 or 40°06'N", "north", "south")
LONGITUDE = _coordinate("longitude", "-75.4 or 75°24'W", "east", "west")
FREQUENCY = Quantity("frequency", "60 or 60Hz", _spellings(("- hz", 1)))
HOURS = Quantity("number of hours", "42", _spellings(("- h hr hrs hours", 1)), fractions=True)
ANGLE = Quantity("angle in degrees", "90", _spellings(("- deg degree degrees 0360deg 0360 degreeangle", 1)))
PERCENT = Quantity("percentage", "55 or 55%", _spellings(("- pct percent iacs pctiacs", 1)))
FRACTION = Quantity("number", "0.9", _spellings(("- pu", 1), ("pct percent", 0.01)), fractions=True)
NUMBER = Quantity("number", "2 or 0.5", {"": 1}, fractions=True)


def within(name: str, values: Values, low: float, high: float, unit: str = "", scale: float = 1.0) -> None:
    """Refuse values outside a range. NaN passes: it marks a missing value and comes out as NaN."""
    extremes = [values]
    if isinstance(values, np.ndarray):
        extremes = [np.fmin.reduce(values, axis=None, initial=high), np.fmax.reduce(values, axis=None, initial=low)]
    for extreme in extremes:
        if extreme < low or extreme > high:
            given, ends = f"{extreme / scale:g} {unit}", f"{low / scale:g} to {high / scale:g} {unit}"
            raise InputError(f"{name} {given.strip()} is outside the range {ends.strip()}.")
