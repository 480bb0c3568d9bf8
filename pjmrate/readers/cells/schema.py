"""Tells which of our columns a header names: by synonym, with a unit, or by the user's own mapping."""

import difflib
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from pjmrate.readers.cells.columns import Column, words_of
from pjmrate.units import compact

LONGEST_LABEL = 200
_BRACKET = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]\W*")


class Schema:
    """The columns that one kind of file may have."""

    def __init__(self, columns: Sequence[Column], mapping: Mapping[str, str] | None = None) -> None:
        self.columns = columns
        self._labels = _labels(tuple(columns))
        # One mapping serves all the files of a command, so names that belong to another kind of file are passed over.
        self.mapping = {ours: theirs for ours, theirs in (mapping or {}).items() if self.knows(ours)}
        self._mapped = {_key(theirs): ours for ours, theirs in self.mapping.items()}

    def knows(self, name: str) -> bool:
        return compact(name) in self._labels

    def named(self, ours: str) -> tuple[Column, str]:
        """The column and unit of a name that it knows."""
        return self._labels[compact(ours)]

    def mapped(self, label: str) -> str | None:
        """The name that `--column` gives this header."""
        return (self._mapped.get(_key(label)) or self._mapped.get(_parts(label)[0])) if self._mapped else None

    def match(self, label: str) -> tuple[Column, str] | None:
        """The column and unit that a label names. A unit that does not fit is returned too, and refused when read."""
        stem, unit = _parts(label)
        if ours := self.mapped(label):
            column, given = self.named(ours)
            return column, unit if unit in column.by_unit else given
        if whole := self._labels.get(compact(label)):
            return whole
        if stem in self._labels and not self._labels[stem][1]:
            column = self._labels[stem][0]
            return column, unit if column.kind else ""
        return None

    def resembles(self, label: str, absent: Sequence[Column]) -> tuple[Column, str] | None:
        """The absent column, and the unit, that a label may be a misspelling of."""
        keys = {column.key for column in absent}
        typed = compact(label)[:60]
        names = [name for name, (column, _) in self._labels.items() if column.key in keys and name[:1] == typed[:1]]
        for name in difflib.get_close_matches(typed, names, 3, 0.84):
            if _is_slip(label, name):
                return self._labels[name]
        return None


def _key(label: str) -> str:
    return compact(label) or label


def _parts(label: str) -> tuple[str, str]:
    """The compact name, and what stands in brackets after it."""
    bracket = _BRACKET.fullmatch(label[:LONGEST_LABEL]) if "(" in label or "[" in label else None
    return (compact(bracket[1]), compact(bracket[2])) if bracket else (compact(label), "")


@lru_cache(maxsize=32)
def _labels(columns: tuple[Column, ...]) -> dict[str, tuple[Column, str]]:
    with_units = {
        f"{name}{word}{unit}": (column, unit)
        for column in columns
        for name in column.names
        for unit in column.by_unit
        for word in ("", "in")
    }
    return with_units | {name: (column, "") for column in columns for name in column.names}


def _is_slip(label: str, name: str) -> bool:
    """Whether a label is a name mistyped. Another word or number means another thing: DC is not AC, nor 35 °C 25 °C."""
    typed = compact(label)
    if not any(map(str.isdigit, name)) and (name.startswith(typed) or typed.startswith(name)):
        return True
    if re.findall(r"\d+", typed) != re.findall(r"\d+", name):
        return False
    changes = [change for change in difflib.SequenceMatcher(None, typed, name).get_opcodes() if change[0] != "equal"]
    letters = sum(max(end - start, its_end - its_start) for _, start, end, its_start, its_end in changes)
    short_words = [compact(word) for word in re.findall(r"[^\W\d]+", words_of(label)) if len(word) < 4]
    return letters <= 2 and all(word in name for word in short_words)
