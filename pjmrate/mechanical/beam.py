"""A tube as an elastic beam under an even load, and the longest span by each limit."""

from typing import NamedTuple, TypeAlias

import numpy as np

from pjmrate.mechanical.loads import NewtonsPerMeter, Pascals
from pjmrate.units import FOOT, Kelvins, Meters, Values

Newtons: TypeAlias = Values

# From RUS. The stresses are for unwelded tube, the alloys in temper T6; copper's depends on its temper.
DESIGN_STRESS = {"6063": 138e6, "6061": 193e6, "copper": 138e6}
MODULUS = {"aluminum": 69e9, "copper": 110e9}
SPAN_OVER_SAG = 200.0
INSULATOR_FACTOR = 2.5
LONGEST_UNDAMPED = 20 * FOOT


class Supports(NamedTuple):
    """The constants of elastic beam theory for one way of holding the tube."""

    description: str
    moment: float  # cM
    sag: float  # cy
    reaction: float  # cR, at the support that carries most, with the next span's share
    frequency: float  # γ


# Continuous spans first swing in turn, up and down, each as if it were pinned.
PINNED = Supports("pinned at both ends", 0.125, 0.013021, 1.0, 1.571)
FIXED_PINNED = Supports("fixed at one end, pinned at the other", 0.125, 0.005416, 1.25, 2.45)
FIXED = Supports("fixed at both ends", 0.08333, 0.002604, 1.0, 3.56)
TWO_SPANS = Supports("continuous over 2 equal spans", 0.125, 0.005416, 1.25, 1.571)
MORE_SPANS = Supports("continuous over 3 or more equal spans", 0.10714, 0.006884, 1.143, 1.571)
MOST_FAVORABLE = FIXED  # in stress, sag and the insulator's load alike


def second_moment(diameter: Meters, wall: Meters) -> Values:
    """J, in m⁴."""
    return np.pi * (diameter**4 - (diameter - 2 * wall) ** 4) / 64


def section_modulus(diameter: Meters, wall: Meters) -> Values:
    """W, in m³."""
    return 2 * second_moment(diameter, wall) / diameter


def bending_stress(supports: Supports, load: NewtonsPerMeter, span: Meters, section: Values) -> Pascals:
    """The greatest fiber stress, with the peak load taken as static (RUS). `section` is W."""
    return supports.moment * load * span**2 / section


def sag(supports: Supports, vertical: NewtonsPerMeter, span: Meters, stiffness: Values) -> Meters:
    """The greatest deflection (RUS). `stiffness` is E J."""
    return supports.sag * vertical * span**4 / stiffness


def support_force(supports: Supports, horizontal: NewtonsPerMeter, span: Meters) -> Newtons:
    """The cantilever load on an insulator. RUS leaves cR out, and so understates it on continuous bus."""
    return supports.reaction * horizontal * span


def span_by_stress(supports: Supports, load: NewtonsPerMeter, section: Values, allowed: Pascals) -> Meters:
    """Where `bending_stress` reaches the allowed stress."""
    return np.sqrt(allowed * section / (supports.moment * load))


def span_by_sag(supports: Supports, vertical: NewtonsPerMeter, stiffness: Values, span_over_sag: float) -> Meters:
    """Where `sag` reaches its share of the span."""
    return np.cbrt(stiffness / (span_over_sag * supports.sag * vertical))


def span_by_insulator(supports: Supports, horizontal: NewtonsPerMeter, cantilever: Newtons) -> Meters:
    """Where the insulator's cantilever rating is 2.5 times its load (RUS)."""
    return cantilever / (INSULATOR_FACTOR * supports.reaction * horizontal)


def natural_frequency(supports: Supports, span: Meters, stiffness: Values, mass: Values) -> Values:
    """The lowest, in Hz, on rigid supports. `mass` is in kg/m."""
    return supports.frequency / span**2 * np.sqrt(stiffness / mass)


def expansion(span: Meters, coefficient: float, warming: Kelvins) -> Meters:
    """The growth of a span that is free to slide."""
    return span * coefficient * warming
