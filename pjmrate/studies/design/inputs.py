"""The inputs of the fault and mechanical checks, once: for refusals, options, the page's fields and the report."""

import math
from numbers import Real
from typing import NamedTuple

import numpy as np

from pjmrate import units
from pjmrate.errors import InputError, unknown
from pjmrate.mechanical import beam
from pjmrate.mechanical.loads import FAULT_TYPES
from pjmrate.units import FOOT, INCH, POUND, POUND_FORCE, compact


class Unit(NamedTuple):
    name: str
    size: float = 1.0  # in SI


class Measure(NamedTuple):
    """The unit in which a kind of figure is shown, in each system."""

    us: Unit
    si: Unit

    @classmethod
    def alike(cls, name: str, size: float = 1.0) -> "Measure":
        return cls(Unit(name, size), Unit(name, size))

    def unit(self, system: str) -> Unit:
        return self.si if system == "si" else self.us


SYSTEMS = ("us", "si")
PLAIN = Measure.alike("")
AMPERES = Measure.alike("A")
KILOAMPERES = Measure.alike("kA", 1000)
LONG = Measure(Unit("ft", FOOT), Unit("m"))
SHORT = Measure(Unit("in", INCH), Unit("mm", 0.001))
FORCE = Measure(Unit("lbf", POUND_FORCE), Unit("N"))
LOAD = Measure(Unit("lbf/ft", POUND_FORCE / FOOT), Unit("N/m"))
MASS = Measure(Unit("lb/ft", POUND / FOOT), Unit("kg/m"))
STRESS = Measure(Unit("ksi", 1000 * POUND_FORCE / INCH**2), Unit("MPa", 1e6))
PRESSURE = Measure(Unit("psf", POUND_FORCE / FOOT**2), Unit("Pa"))
GRADIENT = Measure.alike("kV/cm", 1e5)


def check_number(value: object, name: str, key: str) -> None:
    number = value.item() if isinstance(value, np.ndarray) and not value.ndim else value
    if isinstance(number, bool) or not isinstance(number, Real) or math.isnan(number):
        raise InputError(f"{name} must be one number, not {value!r:.60}.", key)


class Input(NamedTuple):
    key: str  # as typed: an option, or a field of the page
    label: str
    quantity: units.Quantity
    measure: Measure
    low: float
    high: float
    example: str
    help: str

    def check(self, value: float) -> None:
        check_number(value, f"the {self.label}", self.key)
        if not self.low <= value <= self.high:
            given, low, high = (self._shown(one) for one in (value, self.low, self.high))
            raise InputError(
                f"the {self.label}, {given}, is outside the range {low} to {high}. Write it like {self.example}.",
                self.key,
            )

    def _shown(self, value: float) -> str:
        us, si = (f"{value / unit.size:.4g} {unit.name}".strip() for unit in self.measure)
        return us if us == si else f"{us} ({si})"


# By field of `Requirement`. The ranges are in SI units.
# fmt: off
NUMBERS = {
    "fault_amps": Input("fault", "fault current", units.CURRENT, KILOAMPERES, 500, 4e5, "63kA",
                        "The symmetrical rms fault current."),
    "clearing_s": Input("clearing", "clearing time", units.DURATION, Measure.alike("s"), 0.005, 10, "0.25s",
                        "How long the fault lasts, with backup clearing; also as 15cycles."),
    "x_over_r": Input("x_over_r", "X/R ratio", units.NUMBER, PLAIN, 0.1, 500, "20",
                      "The system's X/R at the fault."),
    "spacing_m": Input("spacing", "phase spacing", units.LENGTH, LONG, 0.01, 30, "9ft",
                       "From center to center of the phases."),
    "ice_m": Input("ice", "radial ice", units.LENGTH, SHORT, 0, 0.15, "0.5in",
                   "Radial ice; 0in for none."),
    "wind_pressure_pa": Input("wind_pressure", "wind pressure", units.PRESSURE, PRESSURE, 0, 10_000, "4psf",
                              "The wind's pressure on the iced tube; 0psf for none."),
    "insulator_rating_n": Input("insulator", "insulator rating", units.FORCE, FORCE, 100, 2e5, "1200lbf",
                                "The insulator's cantilever rating."),
    "height_m": Input("height", "height", units.LENGTH, LONG, 0.1, 100, "12ft",
                      "The bus's height over the ground, for the surface gradient."),
    "bundle_spacing_m": Input("bundle_spacing", "bundle spacing", units.LENGTH, SHORT, 0.005, 2, "18in",
                              "Between the conductors of one phase, for the surface gradient."),
    "fault_limit_c": Input("fault_limit", "temperature limit in a fault", units.TEMPERATURE, Measure.alike("°C"),
                           50, 400, "200C", "The hottest that a fault may leave it. Default: 250C; copper 200C."),
    "allowed_stress_pa": Input("allowed_stress", "allowed stress", units.PRESSURE, STRESS, 5e6, 6e8, "14ksi",
                               "Lower it for welded tube. Default: 20ksi; 6061 28ksi."),
    "span_over_sag": Input("sag_ratio", "ratio of span to sag", units.SPAN_OVER_SAG, PLAIN, 20, 2000, "150",
                           "The least span over sag, with ice. Default: 200."),
    "damper_kg_per_m": Input("damper", "damping cable's weight", units.LINEAR_WEIGHT, MASS, 0, 10, "0.37lb/ft",
                             "The weight of a damping cable in the tube."),
    "support_factor": Input("support_factor", "support flexibility factor", units.NUMBER, PLAIN, 0.1, 2, "0.9",
                            "Kf, on the fault force. Default: 1."),
    "force_factor": Input("force_factor", "overall force factor", units.NUMBER, PLAIN, 0.1, 3, "0.67",
                          "One factor on the fault force, in place of Df² Kf."),
}
# fmt: on
KILOVOLTS = Input("kv", "voltage", units.KILOVOLTS, Measure.alike("kV"), 0.1, 1500, "230", "Line-to-line voltage.")
CYCLES = Input("clearing", "clearing time", units.CYCLES, Measure.alike("cycles"), 0.3, 500, "15cycles", "")
LABELS = {name: one.label for name, one in NUMBERS.items()} | {
    "span_m": "span",
    "supports": "supports",
    "kv": "voltage",
}

_SINGLE_SPANS = {"pinned": beam.PINNED, "fixed": beam.FIXED, "fixed-pinned": beam.FIXED_PINNED}


def find_supports(given: str | int) -> beam.Supports:
    """By name, or by the number of equal spans over which the tube is continuous."""
    text = str(given).strip().removesuffix(".0")
    if text.isascii() and text.isdigit() and 0 < float(text) <= 1000:
        return {1: beam.PINNED, 2: beam.TWO_SPANS}.get(int(text), beam.MORE_SPANS)
    for name, supports in _SINGLE_SPANS.items():
        if compact(name) == compact(text):
            return supports
    raise InputError(
        f'unknown supports "{given}". Choose from: {", ".join(_SINGLE_SPANS)}, or the number of continuous spans.',
        "supports",
    )


def find_fault_type(given: str | None) -> str:
    for name in FAULT_TYPES:
        if given is None or compact(name) == compact(str(given)):
            return name
    raise InputError(str(unknown("fault type", given, FAULT_TYPES)), "fault_type")
