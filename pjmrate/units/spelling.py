"""Numbers and units as people write them."""

import math
import re
import unicodedata
from functools import lru_cache

_SYMBOLS = str.maketrans({"ω": "ohm", "μ": "u", "/": "per", "%": "pct", '"': "in", "”": "in", "'": "ft", "º": ""})

_MILLI = re.compile(r"(?<![A-Za-z])m(?=(W|VA|VAR|Pa)\b)")  # without its case, mW would pass for MW
_KILOAMPERES = re.compile(r"(?<![a-z])(?:k|kilo[ -]?)amp(?:ere)?s?(?![a-z])", re.IGNORECASE)


@lru_cache(maxsize=4096)
def compact(text: str) -> str:
    """A unit or header with case, spaces and punctuation gone: `R25 (Ω/km)` gives `r25ohmperkm`."""
    text = _KILOAMPERES.sub("kA", _MILLI.sub("milli", text.replace("º", "").replace("″", '"')))
    plain = unicodedata.normalize("NFKC", text).casefold().translate(_SYMBOLS)
    return re.sub(r"[\W_]", "", plain).replace("ohms", "ohm").replace("micro", "u").replace("milliohm", "mohm")


_SPELLED = {
    compact(unit): unit
    for unit in [
        "°F",
        "°C",
        "K",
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


_RAISED = "[⁰¹²³⁴-⁹₀-₉①-⑳]++"
FOOTNOTE = re.compile(rf"(?:(?<=[\d.,])|(?<=\d )|^){_RAISED}(?![⁄/][₀-₉])")
_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -]+)?(\d+)/(\d+)")
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_NUMBER_THEN_UNIT = re.compile(r"([+-]?[\d.,](?:[\d.,/ '-]*\d)?\.?(?:[eE][+-]?\d+)?)\s*(.*)", re.DOTALL)
_FEET_AND_INCHES = re.compile(
    r"\s*(\d{1,5}) ?(?:['′’]|ft)[ -]{0,3}(\d[\d ./-]{0,12}?) ?(?:[\"”″]|''|in)\s*", re.IGNORECASE
)
_COORDINATE = re.compile(
    r"(?P<before>[nsew]?) ?(?P<sign>[+-]?)(?P<degrees>\d{1,3})"
    r"(?:(?: ?(?:°|deg|d|:|-) ?| )(?P<minutes>[0-5]?\d)"
    r"(?:(?: ?['′’m:-] ?| )(?P<seconds>[0-5]?\d))?)?"
    r"(?P<decimals>[.,]\d{1,20})? ?(?P<mark>°|deg|['′’\"”]{1,2})? ?(?P<after>[nsew]?)",
    re.IGNORECASE | re.ASCII,
)
_MARKS_IN_LETTERS = (
    (re.compile(r"(?<=\d) ?(?:degrees?|deg\.)", re.IGNORECASE), "°"),
    (re.compile(r"(m ?[\d.,]+) ?s(?!outh|ec)"), r'\1"'),  # after d and m, a small s is not south
    (re.compile(r"(?<=\d) ?(?:minutes?|min\.?|m)", re.IGNORECASE), "'"),
    (re.compile(r"(?<=\d) ?(?:seconds?|sec\.?)", re.IGNORECASE), '"'),
    (re.compile(r"\b([nsew])(?:orth|outh|ast|est)\b", re.IGNORECASE), r"\1"),
)
_STRAY_MARKS = re.compile(r"[+?*<>=~±^]\s*$|-(?![\w°])|^[^\w\s°\"”'%(\[-]|^[(\[]?$(?<=.)")


def tidy_number(text: str) -> str:
    """Plain ASCII for Unicode minus signs, fractions, spaces and digits."""
    marked = FOOTNOTE.sub("*", text.replace("º", "°").replace("″", '"'))  # or 1200¹ would become 12001
    spaced = re.sub(r"(?<=\d)([¼-¾⅐-⅞⁰¹²³⁴-⁹])", r" \1", marked)
    return re.sub("[−–‐]", "-", unicodedata.normalize("NFKC", spaced)).replace("⁄", "/").strip()


def split_unit(text: str) -> tuple[str, str]:
    """The number as written and its compact unit; no number gives two empty strings."""
    found = _NUMBER_THEN_UNIT.fullmatch(tidy_number(text))
    # Stray marks would vanish in the compact unit, and `65-` or `65?` would read as 65.
    return (found[1], compact(found[2])) if found and not _STRAY_MARKS.search(found[2]) else ("", "")


def feet_and_inches(text: str) -> float | None:
    """In inches, from a length as drawings give it: `20'-6"` or `20ft 6in`."""
    found = _FEET_AND_INCHES.fullmatch(text)
    if not found or (inches := plain_number(found[2])) is None or inches >= 12:
        return None
    return 12 * int(found[1]) + inches


def split_coordinate(text: str) -> tuple[str, str] | None:
    """Decimal degrees and the compass letter, from such as `W75.4` or `40°06'30"N`."""
    if _DECIMAL.fullmatch(text):
        return None
    text = tidy_number(text.replace("˚", "°"))
    for words, mark in _MARKS_IN_LETTERS:
        text = words.sub(mark, text)
    found = _COORDINATE.fullmatch(text)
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
