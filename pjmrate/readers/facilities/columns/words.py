"""What the words of a header, and the look of its cells, say that a column holds."""

import re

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
    "area|district|division|bay|structure|circuit|ckt|owner|engineer|by|status|basis|source|notes?|remarks?|comments?"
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
