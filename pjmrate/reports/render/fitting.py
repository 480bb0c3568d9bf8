"""Column widths and line breaks for paper, worked out once so that both PDF engines set a table alike."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

# Arial's widths in ems, rounded up by class.
_EMS = {
    letter: ems
    for letters, ems in (
        ("ijl'|", 0.26),
        (" .,:;!/\\[]Ift", 0.28),
        ('r()-"*°²³', 0.4),
        ("cksvxyzJ", 0.5),
        ("0123456789abdeghnopquL_#$?", 0.56),
        ("FTZ+=<>", 0.62),
        ("ABEKPSVXY&", 0.67),
        ("CDHNRUw", 0.73),
        ("GOQ", 0.78),
        ("Mm%", 0.89),
    )
    for letter in letters
}
DIGIT = _EMS["0"]
BOLD = 1.12
_SHORT_WORD = 5.0  # ems: up to here a word is never broken
_READABLE_LINE = 11.0  # ems: prose gets this much before a long name is kept whole
_ROOMY = 1.2  # ems between columns, where there is room


@lru_cache(maxsize=20_000)
def ems(text: str) -> float:
    return sum(_EMS.get(letter) or _unlisted(letter) for letter in text)


def _unlisted(letter: str) -> float:
    if unicodedata.east_asian_width(letter) == "W":
        return 1.3
    return 0.75 if letter.islower() else 1.05


def broken(text: str, room: float) -> str:
    """With a new line inside each word that is wider than `room` ems, after a separator if there is one."""
    if ems(text) <= room:
        return text
    return re.sub(r"[^ \n]+", lambda word: "\n".join(_pieces(word[0], room)), text)


def _pieces(word: str, room: float) -> Iterable[str]:
    start, after_separator, used = 0, 0, 0.0
    for index, letter in enumerate(word):
        used += ems(letter)
        while used > room + 1e-6 and index > start:
            end = after_separator if after_separator > start else index
            yield word[start:end]
            start = end
            used = ems(word[start : index + 1])
        if letter in "_-/\\,;":
            after_separator = index + 1
    yield word[start:]


class Needs(NamedTuple):
    """The widths in ems at which a column looks better and better."""

    least: float  # every number, and every short word, is whole
    readable: float
    words: float  # every word is whole
    cells: float  # every cell is on one line
    roomy: float  # and so is the heading

    @classmethod
    def of(cls, headings: Sequence[str], cells: Iterable[str], is_text: bool) -> "Needs":
        heading_word = BOLD * _widest(word for heading in headings for word in heading.split())
        if is_text:
            distinct = set(cells)
            cell = _widest(distinct)
            word = max(heading_word, _widest(word for text in distinct for word in text.split(" ")))
            least = min(word, _SHORT_WORD)
        else:
            cell = DIGIT * max(map(len, cells), default=0)
            word = max(heading_word, cell)
            least = max(cell, min(word, _SHORT_WORD))
        readable = max(least, min(max(cell, word), _READABLE_LINE))
        roomy = max(cell, BOLD * _widest(headings)) + _ROOMY
        return cls(least, readable, max(readable, word), max(cell, word), roomy)


def _widest(texts: Iterable[str]) -> float:
    return max(map(ems, texts), default=0.0)


def column_widths(needs: Sequence[Needs], stretching: Sequence[bool], room: float) -> list[float]:
    """Widths that fill `room`; more than that only if the least that the columns need is more."""
    widths = [one.least for one in needs]
    endless = [room if stretches else one.roomy for one, stretches in zip(needs, stretching, strict=True)]
    for wanted in (*zip(*needs, strict=True), endless):
        if sum(wanted) >= room:
            return _leveled(widths, wanted, room)
        widths = list(wanted)
    return widths


def _leveled(least: Sequence[float], most: Sequence[float], room: float) -> list[float]:
    """The narrowest columns grow first, each within its bounds, until the room is used."""

    def at(level: float) -> list[float]:
        return [max(low, min(level, high)) for low, high in zip(least, most, strict=True)]

    low, high = 0.0, room
    for _ in range(20):
        middle = (low + high) / 2
        if sum(at(middle)) > room:
            high = middle
        else:
            low = middle
    return at(low)
