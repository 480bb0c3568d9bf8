"""Holds what a file says of its conductor, such as an alloy or a diameter, against the conductor that was taken."""

import re

from pjmrate import units
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import Material, foreign_material, material_named, materials_in
from pjmrate.conductors.names.words import words_of
from pjmrate.conductors.shapes import Strand
from pjmrate.readers.check.wording.labels import TEMPERATURE, says, temperature_in

MEASURES = (
    r"\b(?:diam(?:eter)?|dia|o\.?d|wall|thickness|width|gap|skin|resistance|r ?[ad]c|ohms?|strand(?:ing|s))\b|ω|\bac/dc"
)
_OF_A_CONDUCTOR = r"\d|\b(?:material|alloy|metal|type|family|bus|bars?|pipe|tub(?:e|ing)|conductors?|wire|angles?)\b"
_STRAND_SIZES = r"266\.8|336(?:\.4)?|397\.5|477|556(?:\.5)?|636|715\.5|795|954|1033(?:\.5)?|1113|1192\.5|1272|1590|2156"
_SIZE = (
    rf"(?<![\w.#/-])(?<!line )(?<!circuit )(?<!job )(?<!no\. )"
    rf"({_STRAND_SIZES})(?![\w/-]|\.\d| ?(?:a|amps|mva|ft|m)\b)|"
    r"(?<![\d./])(\d+(?:\.\d)?) ?(?:kcmil|mcm)\b|\b(?:kcmil|mcm)\) (\d+(?:\.\d)?)|\b([1-4]/0)\b"
)
_PIPE_SIZE = (
    r"(?<![\w./-])(?<!bus )(?<!bay )(\d(?:[ -]\d/\d|/\d|\.\d+)?) ?(?:\"|in(?:ch)?\b\.?)? ?"
    r"(?:[ins]ps|sch|al\b|alum|pipe)"
)
_VARIANT = r"\b(?:acs[rs]|aa?ac)[ /(-]{0,2}(sd|t-?2|tp|vr|tw|aw)\b"
_LENGTHS = (units.INCH, 0.001, 0.01, units.FOOT, 1.0)
_OHMS_PER_METER = tuple(
    ohms / length for ohms in (1.0, 1e-3, 1e-6) for length in (1.0, 1000.0, units.FOOT, 1000 * units.FOOT, 1609.344)
)


def describes_another(text: str, conductor: Conductor) -> bool:
    """Whether a material, a size or a stranding in the text is not this conductor's."""
    if says(_OF_A_CONDUCTOR, text) and not says(r"clamp|connector|fitting|terminal|\bcore\b|\bco(mpany)?\b", text):
        stated = [*materials_in(text), *filter(None, map(material_named, re.findall(r"\bal\b", text)))]
        if foreign_material(text) or not all(_is_of(material, conductor) for material in stated):
            return True
    name = f"{conductor.name} {conductor.material.name}".casefold()
    own = words_of(name)
    if any(variant not in own for variant in re.findall(_VARIANT, text)):
        return True
    if not all(_is_its_size("".join(size), name) for size in re.findall(_SIZE, text)):
        return True
    if isinstance(conductor.shape, Strand):
        strandings = re.findall(r"(?<![\d/])(\d\d?/(?:1|7|19))(?![\d/])", text)
        is_named = "/" in conductor.name and says(r"acs[rs]|kcmil|mcm|strand", text)
        return says(_PIPE_SIZE, text) or (is_named and any(one not in name for one in strandings))
    of_a_pipe = [*re.findall(_PIPE_SIZE, text), *re.findall(r"\bsch(?:edule)?[. ]*[48]0\b", text)]
    return "sch" in name and any(not words_of(one).keys() <= own.keys() for one in of_a_pipe)


def _is_its_size(size: str, name: str) -> bool:
    return says(rf"(?<![\d.]){size.partition('.')[0]}(?!\d)", name)


def _is_of(material: Material, conductor: Conductor) -> bool:
    own = conductor.material
    if material.metal is not own.metal:
        return False
    is_its_wire = material.name == "1350" and own.stranded_only
    return "aluminum" in (material.name, own.name) or material.family == own.family or is_its_wire


def is_its_measure(text: str, conductor: Conductor) -> bool:
    """Whether each figure of a size, a resistance or a skin factor is the conductor's own, in one unit or another."""
    bare = re.sub(rf"{TEMPERATURE}|\d+ ?hz|(?:/|per) ?1,?000 ?f\w+|\d+/\d+", "", text)
    figures = [float(one) for one in re.findall(r"(?<![\w.])\d*\.?\d+(?:e-?\d+)?", bare)]
    if says(r"strand|core|inside|inner", text):
        return True
    stated = temperature_in(text)
    degrees = (20.0, 150.0) if stated is None else (stated, stated)
    resistances = [float(conductor.resistance_curve(60.0)(one)) for one in degrees]
    if says(r"skin|ac/dc", text):
        if conductor.resistances:
            return all(1 <= one <= 1.1 for one in figures)
        ratios = [ac / float(conductor.dc_resistance(one)) for ac, one in zip(resistances, degrees, strict=True)]
        return all(0.98 * min(ratios) <= one <= 1.02 * max(ratios) for one in figures)
    if says(r"resist|\br ?[ad]c\b|ohm|ω", text):
        least = 0.75 if says(r"\br?dc\b", text) else 0.97
        low, high = least * resistances[0], 1.03 * resistances[1]
        return all(any(low <= one * scale <= high for scale in _OHMS_PER_METER) for one in figures)
    sizes = [getattr(conductor.shape, name, 0.0) for name in ("diameter", "thickness", "width", "gap")]
    return all(any(abs(one * scale - size) <= 0.01 * size for size in sizes for scale in _LENGTHS) for one in figures)
