"""Warns of names that suggest a facility in two pieces, or an element that is listed twice."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence

from pjmrate.conductors.catalog import name_key
from pjmrate.errors import warn
from pjmrate.readers.facilities.voltage_words import voltages_in, without_voltages
from pjmrate.studies.facilities.elements import RatedBy
from pjmrate.studies.facilities.facility import Facility

_MOST_NAMED = 8
_SHORTEST_TYPO, _LONGEST_WORD = 4, 30
_TOKEN = re.compile(r"[0-9]+|(?!l[0-9])[^\W0-9_]+")  # the L of L2201 is left out
_FILLERS = frozenset(
    {
        "to",
        "the",
        "line",
        "ln",
        "circuit",
        "ckt",
        "no",
        "nr",
        "number",
        "sub",
        "substation",
        "cont",
        "contd",
        "continued",
    }
)
_IN_FULL = {"mt": "mount", "st": "saint", "ft": "fort", "pt": "point", "jct": "junction", "bk": "bank"}
_IN_FULL |= {"n": "north", "s": "south", "e": "east", "w": "west", "xfmr": "transformer"}
_NO_NAME = re.compile(r"[\W_]+|\W*(?:same|idem|(?:same |see |as )+above|cont\W?d?|continued)\W*", re.IGNORECASE)
_SEPARATOR = re.compile(r"[,;&/+]| and ")
_Gist = tuple[tuple[str, ...], tuple[str, ...]]


def _some(items: Sequence[str]) -> str:
    more = f"; and {len(items) - _MOST_NAMED:,} more" if len(items) > _MOST_NAMED else ""
    return "; ".join(items[:_MOST_NAMED]) + more


def is_no_name(name: str) -> bool:
    """Marks and words that stand for the name above."""
    return len(name) < 16 and bool(_NO_NAME.fullmatch(name))


def warn_of_like_names(voltages: Mapping[str, float | None]) -> None:
    """Each end may write a line's name its own way: Alpha-Bravo 230 kV, and Bravo to Alpha."""
    alike: dict[_Gist, list[str]] = defaultdict(list)
    for name, kv in voltages.items():
        alike[_gist(name, kv)].append(name)
    groups = [*alike.values(), *_mistyped(alike)]
    groups = [group for group in groups if len(group) > 1 and not _told_apart_by_voltage(group, voltages)]
    if listed := [" and ".join(f'"{name}"' for name in group[:_MOST_NAMED]) for group in groups]:
        warn(
            f"These names are nearly the same, but are rated as separate facilities: {_some(listed)}. If they are one, "
            "spell them alike: each part alone may rate too high."
        )


def _gist(name: str, kv: float | None) -> _Gist:
    """Its words in any order, and its numbers in theirs. Names whose numbers differ are never alike."""
    plain = name.lower() if name.isascii() else unicodedata.normalize("NFKC", name).casefold()
    plain = without_voltages(plain) if "kv" in plain else plain
    tokens = _TOKEN.findall(plain.replace("'", "").replace("’", ""))
    words = [_IN_FULL.get(token, token) for token in tokens if token[0] > "9" and token not in _FILLERS]
    numbers = [token.lstrip("0") for token in tokens if token[0] <= "9"]
    if words and kv and numbers and f"{kv:g}" in numbers:
        numbers.remove(f"{kv:g}")
    words.sort()
    return tuple(words), tuple(numbers)


def _told_apart_by_voltage(names: Sequence[str], voltages: Mapping[str, float | None]) -> bool:
    named = [
        max(voltages_in(name), default=voltages[name] if f"{voltages[name] or 0:g}" in name else None) for name in names
    ]
    return None not in named and len(set(named)) == len(names)


def _mistyped(alike: Mapping[_Gist, list[str]]) -> list[list[str]]:
    """Pairs that differ by one letter of a long word. More than two such names are a series."""
    spellings: dict[str, set[str]] = defaultdict(set)
    for word in {word for words, _ in alike for word in words if _SHORTEST_TYPO <= len(word) <= _LONGEST_WORD}:
        for shorter in [word, *(word[:at] + word[at + 1 :] for at in range(1, len(word)))]:
            spellings[shorter].add(word)
    slips: dict[str, list[str]] = defaultdict(list)
    for shorter, words in spellings.items():
        for word in words if len(words) > 1 and len(shorter) >= _SHORTEST_TYPO else ():
            slips[word].append(shorter)
    near: dict[_Gist, dict[str, None]] = defaultdict(dict)
    for (own, numbers), names in alike.items() if slips else ():
        for at, word in enumerate(own):
            for shorter in slips.get(word, ()):
                near[(shorter, *own[:at], *own[at + 1 :]), numbers][names[0]] = None
    return [list(pair) for pair in dict.fromkeys(tuple(names) for names in near.values() if len(names) == 2)]


def warn_of_odd_names(names: Sequence[str]) -> None:
    """A name that is wrapped onto the next row, and a row for an element that two facilities share."""
    if wrapped := [f'"{name}"' for name in names if name[0] in "([" and name[-1] in ")]"]:
        warn(
            f"These are rated as facilities of their own: {_some(wrapped)}. If one only continues the name above it, "
            "move it there: that facility lacks its elements, and may rate too high."
        )
    lists = [name for name in names if _SEPARATOR.search(name)]
    known = set(map(name_key, names)) if lists else set()
    if shared := [f'"{name}"' for name in lists if sum(name_key(part) in known for part in _SEPARATOR.split(name)) > 1]:
        warn(
            f"These name several facilities, but are rated as facilities of their own: {_some(shared)}. List a shared "
            "element under each: without it they may rate too high."
        )


def warn_of_repeated_elements(facilities: Sequence[Facility]) -> None:
    """Each end, and each side of a transformer, may well have its own "Breaker"."""
    twice: dict[str, None] = {}
    for facility in facilities:
        first: dict[tuple[object, ...], RatedBy] = {}
        for one in facility.elements:
            earlier = first.setdefault((one.name, one.sites, one.kv), one.rated_by)
            if earlier is not one.rated_by and earlier != one.rated_by:
                twice[f'"{one.name}" of "{facility.name}"'] = None
    if twice:
        warn(
            f"Listed twice, with different ratings, of which the lower counts: {_some(list(twice))}. Rename one, or "
            "leave out an old row or sheet."
        )
