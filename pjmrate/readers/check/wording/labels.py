"""What the words around a legacy table say about its numbers."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import TypeVar

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.readers.cells.numbers import looks_numeric
from pjmrate.readers.cells.sheets import Cell, text_of

_T = TypeVar("_T")
AMBIENT = r"(?<![a-z])(?:amb(?:ient)?|air|ta|tamb)(?![a-z])"
CONDUCTOR = r"(?<![a-z])(?:cond(?:uctor)?|bus|operating|max(?:imum)?|limit|tc|mot)(?![a-z])"
SEASON = r"\b(?:summer|winter|spring|fall|autumn)\b"
RATING_WORDS = (
    r"^a( |$)|(?<![a-z])amp|amps\b|rating|current|emerg|\bemer\b|normal|continuous|load ?(?:dump|shed)|\(k?a\)|"
    rf"\b(?:[ls]te|dal|mva|mw|ka|rate [abc])\b|{SEASON}"
)
DETAILS = r"size|kcmil|mcm|awg|strand|material|family|alloy|type|schedule|code|name"  # of a conductor
TEMPERATURE = r"(?<![\d.,])(-?\d+(?:[.,]\d+)?) *(?:°|deg\w*\.?)? *(f|c|fahrenheit|celsius|centigrade)(?![a-z])"
_PER_SECOND = r"\.? ?(?:/|per) ?s(?:ec(?:ond)?)?"
SPEED = rf"(?<![\d.,])(\d*[.,]?\d+)[ -]*(fps|(?:ft|feet|foot|m|meters?){_PER_SECOND}|mph|miles per hour|km/h|knots?)\b"
VOLTAGE = r"(?<![\d.,/])(?<!\d-)(?<!bil )(?<!bil: )(\d+(?:\.\d+)?)[ -]*kv\b(?! bil)"
_UNIT = r"(?:(?<![a-z0-9'])|(?<=\d)|(?<=deg))(f|c|fahrenheit|celsius|centigrade)(?![a-z])"
HOTTEST = 500  # in °F or °C: a greater number is no temperature, whatever its heading
_HEAT_TERMS = r"w ?/ ?(ft|m)\b|watts|heat (loss|gain)|delta ?t|film|viscosity|\b(kf|q[csr])\b|temperature rise"
_PROPERTIES = r"density|conductivity|resistance|differen|\bdiff\b"
_OTHER_QUANTITIES = (
    r"%|per ?cent|\b(ratio|factor|temp(erature)?|elev(ation)?|altitude|reynolds|k?cmil|mcm|size|area|diam(eter)?|"
    r"weight|strength|rbs|direction|humidity|pressure|volt(age)?|length|span|year|date|id|number|page|row|code|ohm|"
    r"lbf?|kg|psi|ft|mm|hz|azimuth|j)s?\b|\b(no|rev)(\.|$)|ω"
)
_NIGHT = r"(?<!k)(?<!mid)(?<!fort)night(?!hawk| ?(shift|crew|staff|work|operator|desk))|no sun|without sun"
_MARKED = re.compile(r"[<>~≥≤*]? ?(\d[\d,.]*) ?(?:[*†‡+?]+|[(\[]\w{1,6}[)\]])?")
_EMERGENCIES = {
    1440: r"(?<![\d.])24[ -]*h(ou)?(rs?)?(?![a-z])|\blte\b|long[ -]*term",
    60: r"(?<![\d.])(1|one)[ -]*h(ou)?(rs?)?(?![a-z])|\bste\b|short[ -]*term",
}
_NO_NAME = (
    rf"{TEMPERATURE}|{SPEED}|{VOLTAGE}|{SEASON}|{AMBIENT}|{CONDUCTOR}|(?:no|with|without|full) sun|[()\[\],:@°]|"
    r"\b(?:(?:day|night)(?:time)?|amp(?:s|eres?|acity|acities)?|ratings?|current|k?a|mva|at|in|wind|temp\w*|[fc])\b"
)


def words(cell: Cell) -> str:
    return _words(text_of(cell)[:1000])


@lru_cache(maxsize=20_000)
def _words(text: str) -> str:
    return units.tidy_number(text.replace("℃", "°C").replace("℉", "°F")).casefold().replace("_", " ")


def says(pattern: str, text: str) -> bool:
    return re.search(pattern, text) is not None


def first(found: Iterable[_T | None]) -> _T | None:
    return next((value for value in found if value is not None), None)


def is_number(cell: Cell) -> bool:
    """Also `(20)`, `1200 amps` and `480 MVA`; but `24 h` names a rating."""
    return _text_is_number(cell) if isinstance(cell, str) else looks_numeric(cell)


@lru_cache(maxsize=20_000)
def _text_is_number(text: str) -> bool:
    number, unit = units.CURRENT.split(text)
    is_unit = (len(unit) <= 2 and unit not in ("h", "hr")) or unit in ("amps", "amperes", "mva")
    return bool(number) and is_unit and looks_numeric(number)


def size_of(cell: Cell) -> float:
    """Roughly, to judge whether a number could be a rating. One with a footnote's mark counts."""
    if isinstance(cell, str) and (marked := _MARKED.fullmatch(cell)):
        cell = marked[1]
    if not is_number(cell):
        return 0.0
    if not isinstance(cell, str):
        return float(cell)
    return units.plain_number(re.sub(r"[, '.](?=\d{3}\b)", "", units.CURRENT.split(cell)[0]).replace(",", ".")) or 0.0


def without_footnote(cell: Cell) -> Cell:
    """The note that the mark points to is judged by itself."""
    marked = isinstance(cell, str) and re.fullmatch(r"(\d[\d,.]*) ?(?:[*†‡]+|[(\[][a-z\d][)\]])", cell)
    return marked[1] if marked else cell


def names_heat_term(text: str) -> bool:
    return says(_HEAT_TERMS, text) and not says(r"\bamp|\(a\)", text)


def names_property(text: str) -> bool:
    return says(_PROPERTIES, text) and not says(r"\bamp|\(a\)", text)


def names_no_rating(heading: str, size: float = 0.0) -> bool:
    """Whether a heading names a quantity that is no rating: a heat term, a difference, a size, a date."""
    if size > HOTTEST:
        heading = re.sub(r"\btemp(erature)?s?\b", "", heading)
    if says(r"%|per ?cent|differen|\b(diff|gain)\b|^next (amps|limiting)", heading) and not says(r"\d ?%", heading):
        return True
    if says(r"(?<![a-z])amp|\(k?a\)|\bmva\b", heading):
        return False
    bare = re.sub(rf"{SPEED}|\d ?%", "", heading)
    return says(f"{_HEAT_TERMS}|{_PROPERTIES}", bare) or (says(_OTHER_QUANTITIES, bare) and not says("rating", bare))


def bare_name(heading: str) -> str:
    """What is left of a heading without its period, unit and conditions: `day emergency (a)` gives `emergency`."""
    return " ".join(re.sub(_NO_NAME, " ", heading).split()).strip("-/ ")


def night_in(text: str) -> bool | None:
    night, day = says(_NIGHT, text), says(r"\bday(time|light)?\b(?! of)|with sun|full sun", text)
    return night if night != day else None


def unit_in(text: str, subject: str = "") -> str | None:
    """The one temperature unit in a text, or the one that follows the subject's name."""
    if subject:
        other = CONDUCTOR if subject == AMBIENT else AMBIENT
        named = re.search(rf"{subject}((?:(?!{other}).)*)", text)
        text = named[1] if named else ""
    found = {unit[0] for unit in re.findall(_UNIT, text)}
    return found.pop() if len(found) == 1 else None


def rating_unit_in(text: str) -> str | None:
    """One of a, ka, mva and mw. After a number, as in `300 MVA transformer`, it is no statement of a unit."""
    found = set(re.findall(r"(?<!\d)(?<!\d )\b(ka|mva|mw)\b", text))

    if says(r"(?<!\d )\bamp(s|eres)\b|[(\[]a[)\]]|^a$", text) and found != {"ka"}:
        found.add("a")
    return found.pop() if len(found) == 1 else None


def speed_in(text: str) -> float | None:
    """m/s, if a text gives one speed, perhaps in two units."""
    speeds = []
    for number, unit in re.findall(SPEED, text):
        plain = "mph" if unit.startswith("mile") else re.sub(rf"^(.)\w*{_PER_SECOND}", r"\1ps", unit)
        speeds.append(units.SPEED.to_si(float(number.replace(",", ".")), units.compact(plain)))
    return speeds[0] if speeds and max(speeds) <= 1.03 * min(speeds) else None


def temperatures_in(text: str) -> list[float]:
    """°C; one that is given in both units counts once."""
    found: list[float] = []
    for number, unit in re.findall(TEMPERATURE, text):
        degrees = units.TEMPERATURE.to_si(float(number.replace(",", ".")), unit)
        found += [] if found and abs(degrees - found[-1]) <= 0.6 else [degrees]
    return found


def temperature_in(text: str) -> float | None:
    found = temperatures_in(text)
    return found[0] if len(found) == 1 else None


def rating_in(text: str, profile: Profile) -> str | None:
    """The one rating of the profile that a text names."""
    return _rating_in(text, tuple((one.name, None if one.duration else one.minutes) for one in profile.ratings))


@lru_cache(maxsize=4096)
def _rating_in(text: str, ratings: tuple[tuple[str, int | None], ...]) -> str | None:
    named = []
    for name, minutes in ratings:
        own = "[ -]*".join(map(re.escape, re.findall(r"\d+|[^\W\d_]+", name.casefold())))
        usual = r"normal|continuous|\bnorm\b" if name == ratings[0][0] else _EMERGENCIES.get(minutes or 0)
        if says("|".join(filter(None, [rf"(?<![\w.]){own}(?!\w)", usual])), text):
            named.append(name)
    return named[0] if len(named) == 1 else None
