"""The kinds of measurement, each with its units."""

import math
import re
from dataclasses import dataclass, field

from pjmrate.errors import InputError
from pjmrate.units.constants import FOOT, INCH, KILOGRAM_FORCE, KMH, KNOT, MILE, MPH, POUND, POUND_FORCE
from pjmrate.units.spelling import feet_and_inches, plain_number, spelled, split_coordinate, split_unit

_BRACKETED = re.compile(r"\s*\(\s*([\d.][^()]*)\)([^()]*)")
_SMALL_DENOMINATOR = re.compile(r"/(\d\d?|128)$")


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
            cause = f'"{spelled(unit)}" is not a unit of {self.name}' if unit else f"{value:g} has no unit"
            raise InputError(f"{cause}. Write it like {self.example}.")
        if self.scales[unit] < 0:
            return -abs(value)  # People write both 75.4 W and -75.4 W.
        return (value + self.offsets.get(unit, 0.0)) * self.scales[unit]

    def split(self, text: str) -> tuple[str, str]:
        """As `split_unit`, in the forms that this quantity allows."""
        if self.compass and (coordinate := split_coordinate(text)):
            return coordinate
        if self.brackets and (bracketed := _BRACKETED.fullmatch(text)):
            text = f"-{bracketed[1]}{bracketed[2]}"
        if self.prefix:
            text = re.sub(rf"^\s*(?:{self.prefix})", "", text, flags=re.IGNORECASE)
        if "ft" in self.scales and (inches := feet_and_inches(text)):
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
_KELVIN = "k degk kelvin kelvins"
_DEGREES = _spellings(("c degc degreesc celsius centigrade degreescelsius", 1), (_FAHRENHEIT, 1 / 1.8))

# In the spellings, a lone hyphen stands for a bare number.
TEMPERATURE = Quantity(
    "temperature",
    "35C or 95F",
    _DEGREES | _spellings((_KELVIN, 1)),
    dict.fromkeys(_FAHRENHEIT.split(), -32.0) | dict.fromkeys(_KELVIN.split(), -273.15),
    brackets=True,
)
TEMPERATURE_STEP = Quantity("temperature difference", "2C or 5F", _DEGREES)
SPEED = Quantity(
    "speed",
    "2fps, 0.61m/s or 5mph",
    _spellings(
        ("mpers mps ms ms1 mpersec meterspersecond metrespersecond", 1),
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
