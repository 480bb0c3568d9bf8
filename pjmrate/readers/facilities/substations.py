"""Keeps an element from taking the site of a line's other end, where its sheet or its substation says otherwise."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from pjmrate.conductors.catalog import name_key
from pjmrate.readers.cells.columns import words_of
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.table import Row, Table
from pjmrate.readers.facilities.sites import Entry, agree
from pjmrate.studies.facilities.facility import Site

_HEADER = re.compile(r"(?:sub ?station|sub|site|switchyard|terminal|end)(?: name| id)?")
_KEYS = ("latitude", "longitude", "elevation", "station")  # in the order of a Site's fields
_KEY_SET = frozenset(_KEYS)
Place = tuple[int, str]  # a substation's name, or else a table's identity


class Substations:
    def __init__(self, rows: Sequence[tuple[Table, list[Row]]]) -> None:
        self._rows = rows
        self._has_several = len(rows) > 1 or _column_of_substations(rows[0][0]) is not None

    @cached_property
    def _named(self) -> dict[int, str]:
        return {id(row): name for table, own in self._rows for row, name in _substations(table, own)}

    @cached_property
    def _stated(self) -> dict[tuple[Place, str], set[Any]]:
        """What all the rows of each place state, of any facility."""
        stated: dict[tuple[Place, str], set[Any]] = defaultdict(set)
        for table, rows in self._rows:
            for row in rows:
                for key in _KEY_SET.intersection(row.values):
                    stated[self._place(Entry(table, row)), key].add(_rounded(row.values[key]))
        return stated

    @cached_property
    def _stations(self) -> set[str]:
        return {station for (_, key), own in self._stated.items() if key == "station" for station in own}

    def parts(self, entries: Sequence[Entry]) -> bool:
        """Whether a row lacks a part of its site, in a facility of several substations or tables."""
        if not self._has_several or len({_KEY_SET.intersection(row.values) for _, row in entries}) == 1:
            return False
        return len(set(map(self._place, entries))) > 1

    def _place(self, entry: Entry) -> Place:
        name = self._named.get(id(entry.row))
        return (0, name) if name else (id(entry.table), "")

    def against(self, entry: Entry, entries: Sequence[Entry], sites: Sequence[Site]) -> str:
        """Why a row may be at none of the sites that it takes from the facility's other rows, if there is a reason."""
        reasons = [self._against(entry, entries, site) for site in sites]
        return reasons[0] if all(reasons) else ""

    def _against(self, entry: Entry, entries: Sequence[Entry], site: Site) -> str:
        own, place = entry.row.values, self._place(entry)
        for key, value in zip(_KEYS, site, strict=False):
            if value is None or key in own:
                continue
            givers = [one for one in entries if key in one.row.values and agree(one.row.values[key], value)]
            is_near = any(self._place(one) == place or _is_beside(own, one.row.values) for one in givers)
            if not is_near and (reason := self._contradiction(entry, key, value, givers)):
                return f"its {key} from {reason}"
        return ""

    def _contradiction(self, entry: Entry, key: str, value: Any, givers: Sequence[Entry]) -> str:
        place = self._place(entry)
        stated, name = self._stated.get((place, key), set()), place[1] or name_key(entry.table.sheet.name)
        if _rounded(value) in stated:
            return ""
        if place[1] and all(self._place(one)[1] for one in givers):
            return "another substation"
        if stated or (key == "station" and name in self._stations and name != name_key(value)):
            return "another sheet, though its own states a different one"
        return ""


def _rounded(value: Any) -> Any:
    """Coordinates within about a kilometer are of one yard."""
    return name_key(value) if isinstance(value, str) else round(value, 2)


def _is_beside(values: dict[str, Any], others: dict[str, Any]) -> bool:
    """Whether two rows state the same station, or the same coordinates."""
    same = {key for key in _KEYS if key in values and key in others and agree(values[key], others[key])}
    return "station" in same or {"latitude", "longitude"} <= same


def _column_of_substations(table: Table) -> int | None:
    positions = [at for at, label in table.header.ignored.items() if _HEADER.fullmatch(words_of(label))]
    return next((at for at in positions if at not in table.header.reasons), None)


def _substations(table: Table, rows: Sequence[Row]) -> list[tuple[Row, str]]:
    """Each row's substation, where a column names it. An empty cell takes the one above."""
    if (position := _column_of_substations(table)) is None:
        return []
    cells = [table.sheet.rows[row.index][position] for row in rows]
    keys = {cell: name_key(text_of(cell)) for cell in set(cells) if any(map(str.isalnum, text_of(cell)))}
    named, above = [], ""
    for row, cell in zip(rows, cells, strict=True):
        named.append((row, above := keys.get(cell, above)))
    return named
