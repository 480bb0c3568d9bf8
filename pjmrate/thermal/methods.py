"""The rating methods: each joins models of convection, of the sun and of the slots' radiation."""

from collections.abc import Callable
from typing import NamedTuple

from pjmrate.conductors.shapes import Round, Shape
from pjmrate.errors import InputError, unknown
from pjmrate.thermal import slots, sun
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.convection import cautious, cigre, guide
from pjmrate.units import Celsius, Values, WattsPerMeter


class Method(NamedTuple):
    convection: Callable[[Shape, Conditions], guide.Conductance]
    sunlight: Callable[[Shape, Conditions], WattsPerMeter]
    warn_outside_range: Callable[[Shape, Conditions, Celsius], None] | None = None
    slot_emissivity: Callable[[Shape, Values], Values] = slots.nearly_black


METHODS = {
    "pjm": Method(guide.pjm, sun.ieee_sunlight),
    "ieee605": Method(guide.ieee605, sun.ieee_sunlight),
    "ieee738": Method(guide.pjm, sun.ieee_sunlight),
    "cigre601": Method(cigre.convection, sun.cigre_sunlight, cigre.warn_outside_range),
    "cautious": Method(cautious.convection, sun.ieee_sunlight, slot_emissivity=slots.deep_groove),
}


def method_for(shape: Shape, conditions: Conditions) -> Method:
    if conditions.method not in METHODS:
        raise unknown("method", conditions.method, METHODS)
    if conditions.atmosphere not in sun.ATMOSPHERES:
        raise unknown("atmosphere", conditions.atmosphere, sun.ATMOSPHERES)
    if conditions.method == "ieee738" and not isinstance(shape, Round):
        raise InputError(f"method ieee738 covers round conductors only, not {shape.kind}s. Use method pjm.", "method")
    return METHODS[conditions.method]
