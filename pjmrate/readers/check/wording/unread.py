"""Finds the words that could bear on a table's ratings, and that were not understood.

A figure with a unit, a fraction, and a label's number all count, unless they are known to be harmless.
"""

import re
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from pjmrate import units
from pjmrate.conductors.conductor import Conductor
from pjmrate.readers.check.wording import labels, properties
from pjmrate.readers.check.wording.clauses import (
    CLERICAL,
    clauses_of,
    is_clerical,
    that_holds,
    without_codes,
    without_the_past,
)
from pjmrate.readers.check.wording.labels import SPEED, TEMPERATURE, says
from pjmrate.readers.check.wording.statements import STILL_AIR, Doubt

# Each of these bears on a rating once it is given a value.
QUANTITIES = (
    r"\b(?:(?:cross)?wind|breeze|emis\w*|emit\w*|absor\w+|elev\w*|altitude|a?msl|asl|latitude|azimuth|solar|sun|"
    r"irradiance|insolation|de-?rat\w*|multipl\w+|margin|factor|temp\w*|mot|iacs|conductivity|frequency|preload|"
    r"orientation|atmosphere|per phase)\b"
)
_CONDITIONS = (
    r"\b(?:indoors?|enclos\w+|underground|buried|conduit|duct|sheltered|shaded?|covered|insulated|jacketed|painted|"
    r"in(?:side)? (?:a|the) building|(?:natural|free) convection only|no convection|bright|shiny|new (?:conductor )?"
    r"surface|polished|de-?rated|uprated|forced (?:air|cool\w+)|fans?|(?:parallel|oblique|along)(?: to)?(?: the)? "
    r"(?:wind|conductor|bus|line|axis)|(?:parallel|oblique|axial) wind|wind \w* ?(?:parallel|along|oblique))\b"
)
_FIGURE = re.compile(
    r"(?<![\w./#-])(?P<number>-?(?:\d+(?:,\d{3})*(?:\.\d+)?|\.\d+))(?![\d/:]|[.-]\d) ?"
    r"(?P<unit>%|°|per ?cent|deg|(?:ft|feet|m|meters|hz|w|watts|pu|fps|mph)\b)?"
)
_IDENTIFIERS = (
    rf"\b(?:{CLERICAL}|table|fig(?:ure|\.)?|note|section|bay|line|circuit|unit|item|case|no\.|ieee|std\.?|ansi|astm|"
    r"nema|iec|cigre|order|fac|manual|memo|appendix)(?: ?(?:no\.?|number))?[ :#-]*[a-z]{0,4}-?\d[\d./-]*(?![\d ]*[%°])|"
    r"^\W*\d\d?[.)] |\(\d\d?\)|\b(?:19[5-9]\d|20[0-4]\d)\b(?! ?(?:ft|feet|m|a|amps)\b)|"
    r"[\d.,/-]+[ -]*(?:kv|v|volts|h|hrs?|hours?|min\w*|kcmil|mcm|awg|mm|in|inch|\")(?!\w)|\b[24]/0|"
    r"\b\d\d? (?:sub)?station\b|\b100 ?%"
)
_BEARS_ON_NOTHING = (
    r"\b(?:weight|mass|strength|rbs|tension|span|length|spacing|sag|ice|fault|short.circuit|withstand|bil|cost|price|"
    r"quantity|qty|longitude|modulus|inertia|yield|stress|round\w*|tolerance|step|increment|area|perimeter|kv|voltage|"
    r"reactance|gmr|anneal\w*|total|(?:number|no\.)(?=\W*$|\W*\d)|index|code|zip|bay|feeder|circuit|zone|humidity|compar\w+)(?!\w)|#"
)
_WORKED_OUT = (
    r"heat (?:loss|gain|capacity)|specific heat|film|viscosity|density|reynolds|nusselt|prandtl|convect|"
    r"radiat\w+ (?:loss|heat|cool)|thermal conductivity|\b(?:kf|q[csr]\d?)\b(?!.*w ?/ ?(?:ft2|m2|sq))|"
    r"(?:solar|sun) (?:altitude|azimuth|decl)|"
    r"(?:altitude|azimuth) of (?:the )?sun|declination|hour angle|incidence|coefficient of resist|"
    r"temp\w* coeff|differen"
)
_A_RATING = (
    r"(?<![\w.])\d,?\d{2,4} ?(?:a|amps?|amperes)\b(?! (?:class|bus|main|breaker|switch|disconnect|ct|frame))|"
    r"\b(?:ampacity|rating|rated(?: at)?|limit(?:ed to)?) ?(?:[:=]|of|is)? ?\d,?\d{2,3}\b(?![\d./ -]*(?:[a-z°\"]))"
)
_USUAL = (
    r"\b(?:ratings?|ampacit\w+|amp(?:ere)?s?|k?a|mva|table|standard|base|case|bus|conductors?|thermal|steady|state|"
    r"continued|cont|for|of|the|at|in|and|by|with|no|full|sun|day|night|time|daytime|nighttime|summer|winter|spring|"
    r"fall|autumn|normal|continuous|emergency|[ls]te|h|hrs?|hours?|min|ambient|air|temp\w*|limits?|max\w*|high|low|"
    rf"speed|still|calm|strain|non|kv|[fc]|ft|fps|s|m|sea|level)\b|{QUANTITIES}"
)
_NUMBERED = r"^(conductor|wire|bus|transformer|bank|breaker|switch|position|terminal) ?:?$"
_LONGEST_LABEL = 6  # words


class Basis(NamedTuple):
    """What a table was rated with. Words that only say it again are harmless."""

    conductors: Sequence[Conductor]
    temperatures: Collection[float]  # °C: its limits and ambients
    is_given: bool  # by --conductor, which comes before any title


def has_other_words(text: str, known: str = "") -> bool:
    """Whether a title says more than which case, condition or `known` conductor a table is for."""
    return bool(set(re.findall(r"[^\W\d]{2,}", re.sub(_USUAL, " ", text))) - set(re.findall(r"[^\W\d]+", known)))


def unread_in(text: str, stated: Sequence[tuple[str, Any]], basis: Basis) -> list[str]:
    """The clauses of a title or a note that are left, though it `stated` these things."""
    left = []
    for clause in clauses_of(text):
        pair = None if stated else re.fullmatch(r"([^:=]{1,40}?) ?[:=] ?(\S+(?: \S+)?)", clause)
        if _could_bear(clause, stated, basis) or (pair and is_unread_label(pair[1], pair[2], basis)):
            left.append(clause)
    return left


def is_unread_label(label: str, value: str, basis: Basis, any_label: bool = True) -> bool:
    """For a label or heading whose value states nothing that we know. With `any_label`, an unknown one counts too."""
    text = without_codes(f"{label} {value}")
    if is_clerical(label) or says(_WORKED_OUT, label):
        return False
    if _could_bear(text, (), basis):
        return True
    if says(properties.MEASURES, label) or labels.temperatures_in(text) or says("compar|anneal|step|increment", label):
        return False
    if says(QUANTITIES, label):
        is_a_label = not has_other_words(re.sub(r"\(.*\)|direction|angle|condition|velocity", "", label))
        is_harmless = says(rf"^\W*$|^n/?a$|perpendicular|cross|normal to|^90\b|{QUANTITIES}|^\D*/|^°|^deg", value)
        return says(r"^-?\.?\d", value) or (is_a_label and not is_harmless and not says("temp", label))
    if says(f"{_BEARS_ON_NOTHING}|{labels.DETAILS}", label):
        return False
    is_a_quantity = says(r"^-?\.?\d[\d.,]*( -?\.?\d[\d.,]*)*( ?[^\d\s]\S{0,7}){0,2}$", value)
    is_a_quantity = is_a_quantity and not says(r"^(19[5-9]\d|20[0-4]\d|\d{5,})\b|^\d+[-/:]\d", value)
    is_numbered = says(_NUMBERED, label) or not says(r"\d", re.sub(_IDENTIFIERS, "", text))
    return any_label and is_a_quantity and not is_numbered and len(label.split()) <= _LONGEST_LABEL


def _could_bear(clause: str, stated: Sequence[tuple[str, Any]], basis: Basis) -> bool:
    keys, conductors = {key for key, _ in stated}, basis.conductors
    clause = without_codes(clause)
    present = without_the_past(that_holds(clause))
    if not basis.is_given and all(properties.describes_another(present, one) for one in conductors):
        return True
    if says(_CONDITIONS, present) and not (says("rated", present) and "derating" in keys):
        return True
    if says(STILL_AIR, present) and "wind_mps" not in keys:
        return True
    is_on_edge = any(getattr(one.shape, "flat", None) is False for one in conductors)
    if is_on_edge and says(r"\bflat\b(?! (bus ?)?bar)|horizontal", present):
        return True
    if all(one.parallel == 1 for one in conductors) and says(r"\b(bundled?|twin)\b", present):
        return True
    if not says(r"\d", clause) or says(_WORKED_OUT, clause):
        return False
    if says(properties.MEASURES, clause) and not says(QUANTITIES, re.sub(r"factor|temp\w*", "", clause)):
        is_a_name = says(r"\d ?(\"|in\w*\.?)? ?(o\.?d|wall)\b.*\d|sch|kcmil|acs[rs]", clause)
        return not is_a_name and not any(properties.is_its_measure(clause, one) for one in conductors)
    if says(_BEARS_ON_NOTHING, clause) and not says(rf"{QUANTITIES}|{labels.RATING_WORDS}|limit|\bkv\b", clause):
        return False
    return says(_A_RATING, re.sub(r"\b(19[5-9]\d|20[0-4]\d)\b(?! ?a)", "", clause)) or _has_figure(
        clause, stated, basis
    )


def _has_figure(clause: str, stated: Sequence[tuple[str, Any]], basis: Basis) -> bool:
    if any(isinstance(value, Doubt) for _, value in stated):
        return False  # It stops any table that needs it.
    known = [value for _, value in stated if isinstance(value, float | int)]
    in_force = () if says(r"\brise\b|over|above|below", clause) else basis.temperatures
    if any(all(abs(one - other) > 0.6 for other in (*known, *in_force)) for one in labels.temperatures_in(clause)):
        return not says(r"\b(from|range|between)\b|\d ?°? ?[fc]? to -?\d", clause) or says(r"limit|reduc", clause)
    if says(SPEED, clause) and all(key != "wind_mps" for key, _ in stated):
        return not says("compar", clause)
    rest = re.sub(_IDENTIFIERS, " ", re.sub(rf"(?:-?\d+ ?°? ?(?:to|-) ?)?-?{TEMPERATURE}|{SPEED}", " ", clause))
    names = " ".join(f"{one.name} {one.parallel}" for one in basis.conductors)
    for figure in _FIGURE.finditer(rest):
        number, before = float(figure["number"].replace(",", "")), rest[: figure.start()]
        is_a_value = says(rf"(?:{QUANTITIES}|limit|multiply)[^\d]{{0,16}}$|= ?$", before) or says(
            rf"^ ?(?:{QUANTITIES})", rest[figure.end() :]
        )
        is_a_size = not figure["unit"] and figure["number"] in re.findall(r"[\d.]+", names)
        is_stated = any(
            abs(number * scale - one) <= 0.01 * abs(one) for one in known for scale in (1, units.FOOT, 0.01)
        )
        if (figure["unit"] or is_a_value or 0 < number < 1) and not (is_stated or is_a_size):
            return True
    return False
