"""Recognizes a table's header: synonyms, units, two-row headers and the user's own mapping."""

import difflib
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pjmrate.errors import InputError, unknown
from pjmrate.readers.cells.numbers import looks_numeric
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.units import Quantity, compact

ROWS_SEARCHED = 60
_UNIT_HEADERS = ("units", "unit", "uom")


@dataclass(frozen=True)
class Column:
    key: str
    synonyms: str = ""  # separated by commas
    kind: Quantity | None = None  # None for text
    plausible: tuple[float, float] = (-math.inf, math.inf)  # in SI
    raw: bool = False  # the cell is passed on as it is

    @cached_property
    def names(self) -> list[str]:
        return [compact(name) for name in (self.key, *self.synonyms.split(",")) if name]


class Found(NamedTuple):
    column: Column
    position: int
    unit: str
    label: str
    unit_position: int | None = None  # of a units column beside the value


class Header(NamedTuple):
    first_data_row: int
    found: list[Found]
    ignored: dict[int, str]

    @property
    def keys(self) -> set[str]:
        return {found.column.key for found in self.found}


class Schema:
    """The columns that one kind of file may have."""

    def __init__(self, columns: Sequence[Column], mapping: Mapping[str, str] | None = None) -> None:
        self.columns = columns
        self._labels: dict[str, tuple[Column, str]] = {}
        for column in columns:
            units = column.kind.scales if column.kind else ()
            self._labels |= {
                f"{name}{word}{unit}": (column, unit) for name in column.names for unit in units for word in ("", "in")
            }
        self._labels |= {name: (column, "") for column in columns for name in column.names}
        # One mapping serves all the files of a command, so names that belong to another kind of file are passed over.
        self._mapped = {
            compact(theirs): self._labels[compact(ours)] for ours, theirs in (mapping or {}).items() if self.knows(ours)
        }

    def knows(self, name: str) -> bool:
        return compact(name) in self._labels

    def match(self, label: str) -> tuple[Column, str] | None:
        """The column and unit that a label names. A unit that does not fit is returned too, and refused when read."""
        whole, bracket = compact(label), re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]\W*", label)
        stem, unit = (compact(bracket[1]), compact(bracket[2])) if bracket else (whole, "")
        if mapped := self._mapped.get(whole) or self._mapped.get(stem):
            return mapped[0], unit if mapped[0].kind and unit in mapped[0].kind.scales and unit else mapped[1]
        if whole in self._labels:
            return self._labels[whole]
        if stem in self._labels and not self._labels[stem][1]:
            return self._labels[stem][0], unit if self._labels[stem][0].kind else ""
        return None

    def resembles(self, label: str, absent: Sequence[Column]) -> Column | None:
        """The absent column that a label may be a misspelling of."""
        own = {name: column for name, (column, _) in self._labels.items() if column in absent}
        close = difflib.get_close_matches(compact(label)[:60], own, 1, 0.84)
        return own[close[0]] if close else None

    def find_header(self, sheet: Sheet) -> Header | None:
        filled = [index for index, row in enumerate(sheet.rows[:2000]) if any(cell != "" for cell in row)][
            :ROWS_SEARCHED
        ]
        candidates: list[Header] = []
        for index in filled:
            row = sheet.rows[index]
            if sum(map(looks_numeric, row)) > 1 and any(len(header.keys) > 3 for header in candidates):
                break
            candidates.append(self._header(index + 1, [[text_of(cell)] for cell in row]))
            if index + 1 in filled and not any(looks_numeric(cell) for cell in sheet.rows[index + 1]):
                candidates.append(self._header(index + 2, _stacked(row, sheet.rows[index + 1])))
        best = max(candidates, key=_score, default=None)
        return best if best and best.found else None

    def _header(self, first_data_row: int, labels: list[list[str]]) -> Header:
        found, ignored = [], {}
        for position, options in enumerate(labels):
            matches = [(label, match) for label in options if label and (match := self.match(label[:200]))]
            if matches:
                label, (column, unit) = matches[0]
                found.append(Found(column, position, unit, label))
            elif any(options):
                ignored[position] = next(filter(None, reversed(options)))
        # Beside a column under our own name, one such as "Type" or "Line" means something else.
        named = {entry.column for entry in found if compact(entry.label) == entry.column.names[0]}
        for entry in [
            e for e in found if e.column in named and not e.column.kind and compact(e.label) != e.column.names[0]
        ]:
            found.remove(entry)
            ignored[entry.position] = entry.label
        for position, label in list(ignored.items()):
            if owners := self._owners_of_units(label, position, found):
                found = [entry._replace(unit_position=position) if entry in owners else entry for entry in found]
                del ignored[position]
        return Header(first_data_row, found, ignored)

    def _owners_of_units(self, label: str, position: int, found: list[Found]) -> list[Found]:
        """The value columns that a column headed "Units" or "Wall units" serves."""
        stem = re.sub(rf"({'|'.join(_UNIT_HEADERS)})\d*$", "", compact(label))
        if stem == compact(label):
            return []
        measured = {entry.position: entry for entry in found if entry.column.kind and not entry.unit}
        if stem:
            return [
                e for e in measured.values() if e.column.kind and stem in (*e.column.names, compact(e.column.kind.name))
            ]
        side = -1 if position - 1 in measured and measured[position - 1].unit_position is None else 1
        owners: list[Found] = []
        while (position := position + side) in measured and measured[position].column.kind is (
            owners or [measured[position]]
        )[0].column.kind:
            owners.append(measured[position])
        return owners


def _stacked(top: list[Cell], bottom: list[Cell]) -> list[list[str]]:
    """For each column of a two-row header, its possible labels, the fullest first."""
    labels, group = [], ""
    for upper, lower in zip(map(text_of, top), map(text_of, bottom), strict=True):
        group = upper or group
        joined = [f"{group} {lower}", f"{lower} {group}"] if lower and lower != upper else []
        unit = re.search(r"[(\[].*[)\]]", group)
        labels.append([*joined, f"{lower} {unit[0]}" if unit and lower else "", lower, upper])
    return labels


def _score(header: Header) -> tuple[int, int]:
    return len(header.keys), sum(bool(found.unit) for found in header.found)


def parse_mapping(pairs: Sequence[str]) -> dict[str, str]:
    """`--column ours=theirs` options."""
    mapping = {}
    for pair in pairs:
        ours, equals, theirs = pair.partition("=")
        if not (equals and ours.strip() and theirs.strip()):
            raise InputError(f'--column "{pair}": write ours=theirs, like diameter_in=Size.')
        mapping[ours.strip()] = theirs.strip()
    return mapping


def check_mapping(mapping: Mapping[str, str], columns: Sequence[Column]) -> None:
    schema = Schema(columns)
    for ours in mapping:
        if not schema.knows(ours):
            raise unknown("column", ours, dict.fromkeys(column.key for column in columns))
