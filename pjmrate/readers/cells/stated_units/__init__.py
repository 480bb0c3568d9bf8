"""Finds the units that words state, in a header cell, a title or a sheet's name."""

import re
import unicodedata
from functools import lru_cache

from pjmrate import units
from pjmrate.readers.cells.columns import Column
from pjmrate.units import Quantity, compact

POWERS = (units.MVA, units.MW, units.MVAR)
ELECTRIC = (units.CURRENT, *POWERS)
# What a column of amperes might hold instead.
NOT_AMPERES = frozenset(
    {unit for kind in POWERS for unit in kind.scales if unit}
    | {"pct", "percent", "pu", "perunit", "va", "w", "watts", "mwh", "kwh", "milliw", "milliva", "millivar", "ma"}
)
_QUANTITIES = [value for value in vars(units).values() if isinstance(value, Quantity)]
_KNOWN = NOT_AMPERES | {unit for kind in _QUANTITIES for unit in kind.scales if unit}
# Units that are also words, initials or names count only where a sentence puts a unit.
_ALSO_WORDS = frozenset(
    {"in", "min", "day", "days", "hour", "hours", "north", "south", "east", "west", "foot", "meter", "meters", "amp"}
    | {"deg", "degree", "degrees", "pa", "ma", "va", "ms", "dd", "sec", "minute", "iacs", "kn", "gw", "cm", "hr"}
)
_LONGEST_TEXT = 400
_TOKEN = re.compile(r"[^\s,;:=()\[\]]+|[,;:=()\[\]]")
_INTRODUCERS = ("in", "as", "unit", "units", "(", "[")
_DISOWNING = re.compile(r"\b(from|for|not|never|was|were|originally|formerly|than|instead of)( in)?$")
_POWER = r"(?:[kmg](?:w|va|var))"
_POWER_LAST = re.compile(rf"(?<![a-z]){_POWER}$|(?<=[._:])ka$", re.IGNORECASE)
_NUMBERED = ("feeder", "line", "circuit", "ckt", "bus", "tie")  # "Feeder 12 MW" need not be a value
_ABOUT_VALUES = re.compile(r"all|ratings?|limits?|values|loads?|flows?|data|summer|winter|dimensions|sizes")


def is_unit(text: str) -> bool:
    return compact(text[:_LONGEST_TEXT]) in _KNOWN


def can_mean(column: Column, unit: str) -> bool:
    """Whether a unit can be meant for a column, rightly or not."""
    return unit in column.by_unit or (column.kind in ELECTRIC and (unit in NOT_AMPERES or unit in units.CURRENT.scales))


def suits_its_size(column: Column, unit: str) -> bool:
    """Inches are not for an elevation, nor feet for a wall."""
    return column.kind is not units.LENGTH or (units.LENGTH.scales[unit] > 0.1) == (column.plausible[1] > 100)


def same_unit(column: Column, first: str, second: str) -> bool:
    one, other = column.by_unit.get(first), column.by_unit.get(second)
    if not (one and one.kind and one is other):
        return first == second
    return one.kind.to_si(1, first) == one.kind.to_si(1, second)


def units_of_cell(text: str) -> list[str]:
    """In a header, any mention is a statement."""
    if is_unit(text):
        return [compact(text)]
    last = _POWER_LAST.search(text[-10:])
    return list(dict.fromkeys([*(unit for unit, _ in mentions(text)), *([compact(last[0])] if last else [])]))


def units_in(text: str) -> list[str]:
    """The compact units that a text states. "Ratings in MVA at 230 kV" states MVA; 230 kV is a value."""
    return [unit for unit, firm in mentions(text) if firm]


@lru_cache(maxsize=4096)
def mentions(text: str) -> tuple[tuple[str, bool], ...]:
    """Each unit that follows no number, and whether it is stated, or only comes up in a longer sentence."""
    tokens = _tokens(text)
    found: dict[str, bool] = {}
    at = 0
    while at < len(tokens):
        length = next((count for count in (4, 3, 2, 1) if _is_phrase(tokens[at : at + count], count)), 0)
        if length:
            before = [token for token in tokens[:at] if token not in ":="]
            unit = compact("".join(tokens[at : at + length]))
            firm = _firmness(unit, tokens[at], before, tokens[at + length :])
            if firm is not None:
                found[unit] = found.get(unit, False) or firm
        at += length or 1
    return tuple(found.items())


def _tokens(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKC", text[:_LONGEST_TEXT].replace("º", "°")).replace("_", " ")
    plain = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Za-z]{2})[.-](?=[A-Za-z]{2})", " ", plain)
    plain = re.sub(rf"\b({_POWER})/|/({_POWER})\b", r" \1\2 ", plain, flags=re.IGNORECASE)
    return _TOKEN.findall(re.sub(r"\.(?=\s|$)", " ;", re.sub(r"°\s*", " deg", plain)))


def _is_phrase(tokens: list[str], count: int) -> bool:
    """Whether tokens spell one unit, such as `ohms per mile`."""
    return len(tokens) == count and all(map(compact, tokens)) and compact("".join(tokens)) in _KNOWN


def _firmness(unit: str, written: str, before: list[str], after: list[str]) -> bool | None:
    """None if these letters are no statement of a unit here."""
    previous = before[-1].casefold() if before else ""
    following = after[0].casefold() if after else ";"
    if len(unit) > 2 and unit not in _ALSO_WORDS and _DISOWNING.search(" ".join(before[-3:]).casefold()):
        return False
    if following in ("ratings", "limits", "values") and len(unit) > 2 and unit not in _ALSO_WORDS:
        return True
    if re.fullmatch(r"[-+]?[\d.,/-]*\d", previous):
        return False if before[-2:-1] and before[-2].casefold() in _NUMBERED and re.fullmatch(_POWER, unit) else None
    if unit == "in" and compact(following):
        return None
    introduced = previous in _INTRODUCERS and (previous not in "([" or following in ")],;")
    if len(unit) == 1:
        of_heat = unit in "cf" and bool(re.search(r"temp|amb|air|bulb", " ".join(before), re.IGNORECASE))
        ends = not compact(following)
        return True if ends and (of_heat or (introduced and (written == "A" or written == "m"))) else None
    if introduced:
        return True
    if unit in _ALSO_WORDS or written == "KA":
        return None
    others = [word for word in map(compact, before + after) if word]
    # Two letters may be initials: MW Substation.
    return len(others) <= 3 and (len(unit) > 2 or not others or any(map(_ABOUT_VALUES.fullmatch, others)))
