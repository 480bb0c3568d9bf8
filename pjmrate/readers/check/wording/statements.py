"""The conditions that a legacy file states for itself, in a title or as a label beside its value."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.settings import BY_FIELD
from pjmrate.errors import InputError
from pjmrate.readers.cells.numbers import read_number
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.check.wording import labels
from pjmrate.readers.check.wording.clauses import that_holds, without_codes
from pjmrate.readers.check.wording.labels import AMBIENT, CONDUCTOR, SEASON, SPEED, VOLTAGE, says, words

# By key: a setting's field, `ambient`, `limit`, `kv`, or a property of the conductor. `limit:24h` is one rating's
# limit, and `ambient:summer` one season's air.
Facts: TypeAlias = dict[str, Any]
HOTTEST_AIR = 50.0  # °C: a temperature that nothing describes is the air's up to here, and the conductor's above
STILL_AIR = r"\b(no wind|still air|zero wind|calm)\b"
COOLEST_LIMIT_F, HOTTEST_LIMIT_C = 122, 250


class Doubt(NamedTuple):
    """Stands for a value that is stated but cannot be taken. It stops only a table that needs the value."""

    problem: str
    readings: tuple[float, ...] = ()  # of a number without a unit, in the usual units


class _Label(NamedTuple):
    pattern: str
    kind: units.Quantity
    usual_units: tuple[str, ...] = ()
    plausible: tuple[float, float] = (-1e9, 1e9)  # outside it, the label means something else


_LABELS = {
    "wind_mps": _Label(r"(?:cross)?wind(?: speed| velocity)?", units.SPEED, ("fps", "mps")),
    "wind_angle": _Label(r"wind angle(?: to (?:the )?(?:axis|conductor))?", units.ANGLE),
    "elevation_m": _Label(
        r"(?:site |conductor )?(?<!sun )(?<!solar )(?:elev(?:ation|\.)?|altitude)(?: above sea level)?",
        units.LENGTH,
        ("ft", "m"),
    ),
    "latitude": _Label(r"latitude", units.LATITUDE),
    "azimuth": _Label(r"(?:conductor|line|bus) (?:direction|azimuth)|azimuth of (?:line|conductor)", units.ANGLE),
    "sun_time": _Label(r"(?:sun|solar) time", units.HOURS, plausible=(4, 20)),
    "day_of_year": _Label(r"date of the sun|day of (?:the )?year", units.NUMBER, plausible=(1, 366)),
    "irradiance_w_per_m2": _Label(r"measured irradiance", units.IRRADIANCE, ("wperm2",)),
    "frequency_hz": _Label(r"frequency", units.FREQUENCY, plausible=(16, 400)),
    "high_wind_exponent": _Label(r"high.wind exponent", units.NUMBER),
    "emissivity": _Label(
        r"(?:coefficient of )?(?:emissivity|emittance|emiss?\.?)(?: coefficient| factor)?|ε", units.FRACTION
    ),
    "absorptivity": _Label(
        r"(?:coefficient of )?(?:solar )?absor[pb]ti(?:vity|on)(?: coefficient| factor)?", units.FRACTION
    ),
    "conductivity": _Label(r"(?<!thermal )conductivity|% ?iacs", units.PERCENT, plausible=(20, 105)),
    "parallel": _Label(r"(?:conductors|number|no\.?) (?:per phase|in parallel)", units.NUMBER, plausible=(1, 12)),
    "derating": _Label(r"de-?rating factor", units.FRACTION, plausible=(0.1, 1)),
    "kv": _Label(
        r"(?:nominal |system |base |bus |line |operating )?(?:voltage|kv)", units.KILOVOLTS, plausible=(0.1, 1500)
    ),
}
_LOOSELY = {
    "wind_mps": r"\b(cross)?wind\b|\bair (speed|velocity)|(speed|velocity) of (the )?air",
    "elevation_m": r"\b(elevation|altitude)\b(?! of (the )?sun)|above (mean )?sea level",
    "emissivity": r"emissivity",
    "absorptivity": r"absor[pb]tivity",
}
_OF_SOMETHING_ELSE = (
    r"compar|angle|direction|factor|exponent|correction|load|pressure|gust|extreme|gap|slot|inner|inside|effective|"
    r"(sun|solar) (elev|alt)|\bat\b|\bno wind|amp|rating|normal|emerg|\bmva\b|farm|°|\bdeg"
)
_CHOICES = {"method": "method", "application": "application(?: of a strand)?", "atmosphere": "atmosphere"}
_NOT_A_CONDITION = r"resist|rise|film|density|step|increment|anneal|\b(from|to|above|below|exceed\w*|after|over)\b"
_OF_A_TEMPERATURE = rf"temp|\blimit\b|\bmot\b|{AMBIENT}"
_VALUE = r"(-?\d*\.?\d+(?:,\d{3}\b)*) *(%|(?:ft|feet|meters|m|hz|w/m2|n|s)\b(?!/))?"
_ANSWERS = {"yes": True, "y": True, "true": True, "no": False, "n": False, "false": False}
_LONGEST_TITLE = 100
_CLAUSES = re.compile(r"[;|]|,(?!\d)|\. | and | / ")


def in_text(text: str, profile: Profile) -> Iterator[tuple[str, Any]]:
    """What a title or a heading states. `text` is as `labels.words` gives it."""
    is_a_title = len(text) <= _LONGEST_TITLE  # A longer note may speak of still air without being rated in it.
    text = without_codes(that_holds(text))
    if says(r"\b(laid|lying|mounted) flat\b|^flat$", text):
        yield "orientation", "flat"
    if (speed := labels.speed_in(text)) is not None:
        yield "wind_mps", _number("wind_mps", speed, "mps")
    elif is_a_title and not says(SPEED, text) and says(STILL_AIR, text):
        yield "wind_mps", 0.0
    if is_a_title and says(r"(?<!above )\bsea level", text) and not says(r"elev|altitude", text):
        yield "elevation_m", 0.0
    if found := re.search(r"\b(clear|industrial) atmosphere|atmosphere\W+(clear|industrial)\b", text):
        yield "atmosphere", found[1] or found[2]
    if not says(r"\d", text):
        return
    if len(voltages := set(re.findall(VOLTAGE, text))) == 1:
        yield "kv", float(voltages.pop())
    elif len(voltages := set(re.findall(r"(?<![\d.,/-])(\d{1,3},?\d{3}) ?v(?:olts)?\b", text))) == 1:
        yield "kv", float(voltages.pop().replace(",", "")) / 1000
    if found := re.search(r"wind\b.* at (\d+) ?(?:°|deg\w*) to (?:the )?(?:conductor|axis|bus|line)", text):
        yield "wind_angle", _number("wind_angle", found[1], "")
    if found := re.search(r"\b([56]0) ?hz\b", text):
        yield "frequency_hz", float(found[1])
    if found := re.search(r"(?<![\w.])(\d) (?:conductors )?per phase", text):
        yield "parallel", float(found[1])
    if found := re.search(r"(\d+(?:\.\d+)?) ?% ?iacs", text):
        yield "conductivity", float(found[1])
    for symbol, value in re.findall(r"(?<!\w)([eεaα]) ?= ?(0?\.\d+)", text):
        yield "emissivity" if symbol in "eε" else "absorptivity", float(value)
    for key in _LABELS:
        if key not in ("kv", "conductivity") and not (key == "wind_mps" and says(SPEED, text)):
            yield from _beside_its_name(key, text)
    for clause in _CLAUSES.split(text):
        if not says(_NOT_A_CONDITION, clause):
            degrees = labels.temperatures_in(clause)
            yield from ((_temperature_key(clause, one, len(degrees) == 1, profile), one) for one in degrees)


def _beside_its_name(key: str, text: str) -> Iterator[tuple[str, Any]]:
    name = rf"(?<!\w)(?:{_LABELS[key].pattern})(?!\w)"
    # "Emissivity and absorptivity 0.5" states both.
    shared = r"(?: ?(?:and|&|=|/) ?(?:solar )?(?:absorptivity|emissivity))?" * (key in ("emissivity", "absorptivity"))
    after = re.search(rf"{name}{shared} *(?:\(([^()]*)\))? *(?:[:=]|of|is)? *{_VALUE}(?![\d:/]|\.\d)", text)
    before = re.search(rf"(?<![\w.,/-]){_VALUE} +{name}", text)
    if key in ("emissivity", "absorptivity") and before and not (before[2] or "." in before[1]):
        before = None
    # In "0.5 emissivity 0.9 absorptivity" the values come first; in "emissivity 0.5 absorptivity 0.9" they follow.
    if before and (before[2] or not _LABELS[key].usual_units) and not _follows_a_name(text[: before.start()]):
        value = _number(key, before[1], before[2] or "") if before[2] or key.endswith("ivity") else None
    else:
        value = _number(key, after[2], after[3] or after[1] or "") if after else None
    if value is not None:
        yield key, value


def _follows_a_name(text: str) -> bool:
    names = "|".join(label.pattern for label in _LABELS.values())
    return says(rf"(?<![\d%] )(?<!ft )(?<!\w)(?:{names})[ :=]*$", text)


def _temperature_key(text: str, degrees: float, alone: bool, profile: Profile) -> str:
    air, metal = says(AMBIENT, text), says(rf"{CONDUCTOR} temp|\bmot\b|\blimit\b", text)
    if air if alone and air != metal else degrees <= HOTTEST_AIR:
        season = re.search(SEASON, text)
        return f"ambient:{season[0]}" if season else "ambient"
    return limit_key(text, profile)


def limit_key(text: str, profile: Profile) -> str:
    rating = labels.rating_in(text, profile) or ("emergency" if says("emerg", text) else None)
    return f"limit:{rating}" if rating else "limit"


def _parts(label: str) -> list[str]:
    return [part.strip(" :=") for part in re.split(r"[(\[,]| in (?=\S+$)(?!parallel)", label)]


def key_of(label: str) -> str | None:
    """The condition that a label or a heading names, perhaps with a word or two more, as in "Design wind speed"."""
    name = _parts(label)[0]
    if whole := labels.first(key if re.fullmatch(one.pattern, name) else None for key, one in _LABELS.items()):
        return whole
    named = [key for key, pattern in _LOOSELY.items() if says(pattern, name)]
    return named[0] if len(named) == 1 and len(name.split()) <= 6 and not says(_OF_SOMETHING_ELSE, label) else None


def unit_of(key: str, *texts: str) -> str:
    """The first of a condition's units that one of these texts, or a part of it, gives."""
    stated = (units.compact(part) for text in texts for part in _parts(text))
    return next((unit for unit in stated if unit and unit in _LABELS[key].kind.scales), "")


def of_pair(label: str, value: Cell, unit: str, profile: Profile) -> tuple[str, Any] | None:
    """What a row of an input block states. The `unit` is the text after the value, and may be anything."""
    name = _parts(label)[0]
    for key, pattern in _CHOICES.items():
        if re.fullmatch(pattern, name):
            return (key, words(value)) if words(value) in BY_FIELD[key].choices else None
    if re.fullmatch(r"night(time)?\??", name) and words(value) in _ANSWERS:
        return "night", _ANSWERS[words(value)]
    if key_of(label) == "sun_time" and (hour := re.fullmatch(r"([1-7])(?::00)? ?p\.?m\.?", words(value))):
        return "sun_time", 12 + float(hour[1])
    if (setting := key_of(label)) and says(r"^-?\.?\d", words(value)):
        if setting == "wind_mps" and (speed := labels.speed_in(f"{words(value)} {unit}")) is not None:
            return setting, _number(setting, speed, "mps")
        number = _number(setting, value, unit_of(setting, unit, label))
        return None if number is None else (setting, number)
    if says(_OF_A_TEMPERATURE, label) and not says(_NOT_A_CONDITION + "|coeff|densi|visc|conductiv", label):
        return _temperature_pair(label, value, unit, profile)
    if labels.temperature_in(words(value)) and labels.rating_in(label, profile):
        return _temperature_pair(label, value, unit, profile)
    return None


def of_run(label: str, values: dict[str, Cell], profile: Profile) -> list[tuple[str, Any]]:
    """What a label with several values states, by their headings: a temperature for each rating or season, or one
    value for all."""
    pairs = [of_pair(label, value, "", profile) for value in values.values()]
    if None not in pairs and len(set(pairs)) == 1:
        return [pair for pair in pairs[:1] if pair]
    if key_of(label):
        return []
    named = (of_pair(f"{heading} {label}", value, "", profile) for heading, value in values.items())
    stated = dict(pair for pair in named if pair and ":" in pair[0])
    return list(stated.items()) if len(stated) == len(values) else []


def _temperature_pair(label: str, value: Cell, unit: str, profile: Profile) -> tuple[str, Any] | None:
    if not labels.is_number(value) and labels.temperature_in(words(value)) is None:
        return None
    scale = labels.first(labels.unit_in(text) for text in (words(value), unit, label))
    if not scale and (not says(r"temp|\bmot\b", label) or labels.size_of(value) > 500):
        return None
    if not scale and not says(AMBIENT, label):
        scale = only_unit_of_limits([labels.size_of(value)])
    if not scale:
        key = _temperature_key(label, 100.0, True, profile)
        readings = (labels.size_of(value), units.to_celsius(labels.size_of(value)))
        return key, Doubt(f'"{label}" is {text_of(value)}, which could be in °F or °C', readings)
    degrees = labels.temperature_in(words(value))
    if degrees is None:
        degrees = units.TEMPERATURE.to_si(labels.size_of(value), scale)
    return _temperature_key(label, degrees, True, profile), degrees


def only_unit_of_limits(values: list[float]) -> str | None:
    """No bus is rated to run below 50 °C (122 °F) or above 250 °C."""
    cool, hot = min(values) < COOLEST_LIMIT_F, max(values) > HOTTEST_LIMIT_C
    return None if cool == hot else "c" if cool else "f"


def _number(key: str, written: Cell, unit: str) -> Any:
    """The value, a doubt, or None where the label must mean something else."""
    known, unit = _LABELS[key], units.compact(unit)
    unit = unit if unit in known.kind.scales else ""
    decimal = "," if says(r"^\d*,\d\d?$", text_of(written)) else "."
    try:
        if known.usual_units and not unit and labels.is_number(written) and not known.kind.split(text_of(written))[1]:
            readings = tuple(
                read_number(written, known.kind, one, known.plausible, decimal) for one in known.usual_units
            )
            return Doubt(f"{name_of(key)} {text_of(written)} has no unit", readings) if readings[0] else 0.0
        value = read_number(written, known.kind, unit, known.plausible, decimal)
        if not known.plausible[0] <= value <= known.plausible[1]:
            return None
        return BY_FIELD[key].checked(value) if key in BY_FIELD else value
    except InputError as error:
        return None if key == "sun_time" else Doubt(f"{name_of(key)}: {str(error).rstrip('.')}")


def name_of(key: str) -> str:
    subject, _, of = key.partition(":")
    return BY_FIELD[key].key.replace("_", " ") if key in BY_FIELD else f"{of} {subject}".strip()


def shown(key: str, value: Any) -> str:
    if key == "kv":
        return f"{value:g} kV"
    if key in BY_FIELD:
        return f"{name_of(key)} {BY_FIELD[key].show(value)}"
    if isinstance(value, str):
        return f"{key} {value}"
    unit = " °C" if key.startswith(("limit", "ambient")) else " % IACS" if key == "conductivity" else ""
    return f"{name_of(key)} {value:.4g}{unit}"


def agree(key: str, one: Any, other: Any) -> bool:
    if isinstance(one, str | Doubt) or isinstance(other, str | Doubt):
        return bool(one == other)
    return bool(abs(one - other) <= (0.6 if key.startswith(("limit", "ambient")) else 0.02 * abs(one)))
