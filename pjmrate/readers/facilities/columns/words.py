"""What the words of a header, and the look of its cells, say that a column holds."""

import re
from datetime import date

from pjmrate import units
from pjmrate.conductors.catalog import Catalog
from pjmrate.readers.cells.columns import Unclaimed
from pjmrate.readers.cells.headers import Header, group_heading, header_cells
from pjmrate.readers.cells.numbers import starts_with_number
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.cells.stated_units import ELECTRIC

LEAST_AMPS = 100.0  # of a number that may be a rating, though nothing says so
OF_RATING = "ratings?|rated|ampacity|limit|nameplate|continuous|thermal"
UNITS = "a|amps?|amperes|ka|mva|kva|in"
DURATION = r"\d+ ?(?:h|hr|hour|min|minute)s?"
EMERGENCY = rf"emergency|emerg|lte|ste|dal|load dump|rate [bc23]|{DURATION}"
COOLER = "winter|spring|fall|autumn|shoulder|night"
_NEVER_A_RATING = r"interrupt\w*|fault|short circuit|momentary|withstand|duty|margin|old|future|previous"
_OF_LOAD = "peak|load(?! dump| break)|loading|flow|pickup"
NO_RATING = f"{_NEVER_A_RATING}|{_OF_LOAD}"
_SOMETHING_ELSE = (
    "years?|yr|date|installed|built|service|vintage|commissioned|inspected|tested|id|no|num|number|serial|sn|tag|"
    "asset|code|key|index|item|row|order|wo|project|account|rev|revision|ref|reference|doc|document|drawing|dwg|page|"
    "sheet|cost|price|usd|value|length|miles|distance|weight|height|age|count|customers|model|make|manufacturer|mfr|"
    "vendor|style|type|bil|address|zip|phone|name|description|substation|sub|station|location|county|town|city|region|"
    "area|district|division|bay|structure|circuit|ckt|owner|engineer|by|status|basis|source|notes?|remarks?|comments?|"
    "structures|ticket|interval|months|operations|fips"
)
_FIRST_WORDS = "year|date|cost|(?:number|no) of|drawing|dwg|serial|notes?|remarks?|comments?"
_LEADING_NUMBER = re.compile(r"[<>~]? ?(\d{1,2},\d{3}|\d+)(?:\.\d+)?(?![\d.]|[-/:]\d)")
_RATIO = re.compile(r"(\d{2,5}) ?[-/:] ?[15](?: ?A)?(?![-/\d])(.*)")
_CONDUCTOR_NAME = re.compile(
    r"\d.*\b(?:acsr|acss|aac|aaac|acar|accr|kcmil|mcm|cu|copper|al|aluminum|6063|6061|6101|ips|sps)\b"
    r"|\w (?:acsr|acss|aac)\b",
    re.IGNORECASE,
)
_NAMES_TRIED = 25
_DATE = re.compile(r"(?:(?:19|20)\d\d-\d\d-\d\d|\d\d?[/.-]\d\d?[/.-](?:19|20)\d\d)(?:[ T].*)?")
_DATE_OR_YEAR = re.compile(rf"{_DATE.pattern}|(?:19|20)\d\d")
# A header is one of these only if it has a word of the first pattern, and no word outside the two.
_OF_A_CURRENT = rf"{UNITS}|current|max|maximum|\d+"
_OF_A_FAULT = (
    "interrupting|fault|short circuit|momentary|withstand",
    f"{_OF_A_CURRENT}|rating|rated|duty|capacity|level|available|sym|rms|peak|breaker|bkr|cb|switch",
)
_OF_A_PAST_LOAD = (
    "(?:peak|actual|measured|average|historical) (?:load|loading|flow)",
    f"{_OF_A_CURRENT}|mw|summer|winter|annual",
)
_OF_A_VOLTAGE_CLASS = (
    "kv|voltage",
    "bil|max|maximum|class|rated|rating|nameplate|operating|system|design|withstand|impulse|insulation|level|equipment",
)


def has(words: str, pattern: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", words))


def full_header(sheet: Sheet, header: Header, position: int) -> str:
    """All that stands over a column, with the heading of its group."""
    texts = [group_heading(sheet, header, position), *(text for _, text in header_cells(sheet, header, position))]
    return " ".join(dict.fromkeys(filter(None, texts)))


def is_something_else(words: str) -> bool:
    """The last word tells: "Trap cost" and "Trap no" are no ratings, but "Source trap" and "Trap no 1" may be."""
    words = re.sub(r"(?: no| number)? \d{1,2}$", "", words)
    return bool(re.search(rf"\b(?:{_SOMETHING_ELSE})$|^(?:{_FIRST_WORDS})\b", words))


def is_no_rating(words: str) -> bool:
    """A current that is not what a device may carry today. A "load limit" is."""
    return has(words, _NEVER_A_RATING) or (has(words, _OF_LOAD) and not has(words, OF_RATING))


def _says_only(words: str, telling: str, others: str) -> bool:
    return has(words, telling) and not re.sub(rf"\b(?:{telling}|{others})\b", "", words).strip()


def is_a_second_voltage(column: Unclaimed) -> bool:
    """Such as "Max kV" or "BIL (kV)", beside the voltage that is read."""
    return "kv" in column.keys and _says_only(column.words, *_OF_A_VOLTAGE_CLASS)


def cannot_limit(column: Unclaimed) -> bool:
    """Whether a column with a rating's word or unit plainly holds something else."""
    words = column.words
    if _says_only(words, *_OF_A_FAULT) or _says_only(words, *_OF_A_PAST_LOAD) or is_a_second_voltage(column):
        return True
    if words in ("mva base", "base mva"):  # that of a transformer is its rating
        return set(map(leading_number, column.cells)) == {100}
    if column.units:
        return False
    written = _DATE_OR_YEAR if re.search(r"^last \w+ed$|ed (?:on|in)$", words) else _DATE
    is_a_date = all(isinstance(cell, date) or written.fullmatch(text_of(cell)) for cell in column.cells)
    return is_a_date or bool(re.search(r"\b(?:phone|telephone|emergency contact)(?: no| number)?$", words))


def states_another_unit(column: Unclaimed) -> bool:
    return bool(column.units) and not any(unit in kind.scales for unit in column.units for kind in ELECTRIC)


def leading_number(cell: Cell) -> float | None:
    """Of 800, "1,200 A" or "800 (1)", but not of a date or a part's number."""
    if not starts_with_number(cell):
        return None
    found = _LEADING_NUMBER.match(text_of(cell))
    return float(found[1].replace(",", "")) if found else None


def numbers_in(column: Unclaimed) -> list[float]:
    return [number for number in map(leading_number, column.sample) if number is not None]


def holds_numbers(column: Unclaimed, least: float, most: float = 20_000) -> bool:
    """Whether half of its numbers are of this size, and do not just count the rows."""
    numbers, first = numbers_in(column), [leading_number(cell) or 0 for cell in column.cells[:5]]
    counts_rows = len(first) > 2 and first == [first[0] + step for step in range(len(first))]
    return 2 * sum(least <= number <= most for number in numbers) >= max(len(numbers), 1) and not counts_rows


def is_amperes(cell: Cell) -> bool:
    number, unit = units.CURRENT.split(text_of(cell))
    plain = re.fullmatch(r"\d{1,2},?\d{3}|\d{3}", number) if not unit else len(number + unit) > 3
    return bool(plain) and (unit in units.CURRENT.scales or unit in units.MVA.scales)


def holds_ratios(column: Unclaimed) -> bool:
    return any(_RATIO.match(text_of(cell)) and len(text_of(cell)) > 4 for cell in column.sample)


def primary_amps(cell: Cell) -> float | None:
    """Of a CT's one ratio, such as 800:5. A multi-ratio CT's is not that of the tap in use."""
    found = _RATIO.fullmatch(text_of(cell))
    return float(found[1]) if found and not found[2] else None


def holds_conductors(column: Unclaimed, catalog: Catalog) -> bool:
    texts = list(dict.fromkeys(cell[:200] for cell in column.sample if isinstance(cell, str)))
    return any(map(_CONDUCTOR_NAME.search, texts)) or any(map(catalog.mentioned_in, texts[:_NAMES_TRIED]))
