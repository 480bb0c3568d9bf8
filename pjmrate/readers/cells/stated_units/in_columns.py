"""Finds the columns that hold other columns' units."""

import re
from dataclasses import replace

from pjmrate.readers.cells.columns import BLANKS
from pjmrate.readers.cells.headers import Found, Header
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.cells.stated_units import ELECTRIC, NOT_AMPERES, can_mean, is_unit, suits_its_size, units_of_cell
from pjmrate.units import FRACTION, NUMBER, compact

_UNITS_HEADER = re.compile(r"(.*?)(?:eng|engineering)?(?:units?|uom|unitofmeasure)\d*")
_OF_UNITS = re.compile("|eu|.*(basis|type|measure|measurement|quantity|signal|parameter)")
_MOST_SPELLINGS = 50


def with_columns_of_units(sheet: Sheet, header: Header, end: int) -> Header:
    found, ignored = list(header.found), dict(header.ignored)
    rows = sheet.rows[header.first_data_row : end]
    taken = {entry.position for entry in found} | set(header.reasons)
    # "Wall units" has the first choice, before a bare "Units".
    for position in sorted(
        set(range(len(sheet.rows[0]))) - taken, key=lambda at: not _subject(header.ignored.get(at, ""))
    ):
        written = {text_of(cell) for cell in {row[position] for row in rows} - BLANKS} if found else set()
        free = [entry for entry in found if entry.column.kind and entry.unit_position is None]
        if owners := _owners(header, position, written, free):
            found = [entry._replace(unit_position=position) if entry in owners else entry for entry in found]
            ignored.pop(position, None)
    return replace(header, found=[_with_need(entry, rows) for entry in _shared_by_ratings(found)], ignored=ignored)


def _with_need(found: Found, rows: list[list[Cell]]) -> Found:
    if found.unit_position is None or found.unit or found.column.kind not in ELECTRIC:
        return found
    written = {compact(text_of(cell)) for cell in {row[found.unit_position] for row in rows}}
    return found._replace(needs_unit_beside=bool(written & {"ka", *NOT_AMPERES}))


def _subject(label: str) -> str | None:
    """What a header says the units are of: "" for a bare "Units", and None for any other header."""
    named = _UNITS_HEADER.fullmatch(compact(label))
    return named[1] if named else None


def _owners(header: Header, position: int, written: set[str], free: list[Found]) -> list[Found]:
    label = header.ignored.get(position, "")
    subject = _subject(label)
    named = [entry for entry in free if subject and _is_named(entry, subject)]
    # "OD units" is for "OD" alone, and not for "Core OD" too.
    if owners := [entry for entry in named if compact(entry.label) == subject] or named:
        return owners
    if (subject and subject in map(compact, header.ignored.values())) or len(written) > _MOST_SPELLINGS:
        return []
    stated = {unit for text in written for unit in units_of_cell(text)}
    takers = [entry for entry in free if any(_can_take(entry, unit) for unit in stated)]
    if subject and (owners := [entry for entry in takers if subject in compact(entry.label)]):
        return owners
    # A and C may be phases, and "Unit" may hold a generator's name.
    plainly_units = all(map(is_unit, written)) and any(len(unit) > 1 for unit in stated)
    if subject != "":
        bare = [entry for entry in takers if not entry.unit]
        # Under any other header, two letters are a state or somebody's initials.
        unmistakable = subject or _OF_UNITS.fullmatch(compact(label)) or any(len(unit) > 2 for unit in stated)
        return (
            _nearest(position, bare) or bare if plainly_units and unmistakable and stated - {"pct", "percent"} else []
        )
    if owners := _nearest(position, takers) or (takers if plainly_units else []):
        return [entry for entry in owners if not entry.unit or entry.unit.startswith("amp")] or owners[:1]
    unitless = [entry for entry in free if not entry.unit and entry.column.kind not in (NUMBER, FRACTION)]
    return [] if compact(label) == "unit" else _nearest(position, unitless)


def _can_take(found: Found, unit: str) -> bool:
    """Beside a diameter in inches, feet are what the stock is counted in."""
    is_settled = found.unit and found.column.plausible[1] < 100
    return can_mean(found.column, unit) and (not is_settled or suits_its_size(found.column, unit))


def _is_named(found: Found, subject: str) -> bool:
    stem = compact(re.sub(r"[(\[].*", "", found.label))
    quantity = compact(found.column.kind.name if found.column.kind else "")
    return stem.endswith(subject) or subject in (*found.column.names, quantity)


def _nearest(position: int, columns: list[Found]) -> list[Found]:
    """The run of columns of one quantity to the left of a position, or else to its right."""
    by_position = {entry.position: entry for entry in columns}
    step = -1 if position - 1 in by_position else 1
    run: list[Found] = []
    while (entry := by_position.get(position := position + step)) and (
        not run or entry.column.kind is run[0].column.kind
    ):
        run.append(entry)
    return run


def _shared_by_ratings(found: list[Found]) -> list[Found]:
    """A row's one unit of rating serves all its ratings that state none."""
    positions = {entry.unit_position for entry in found if entry.column.kind in ELECTRIC} - {None}
    if len(positions) != 1:
        return found
    (position,) = positions
    return [
        entry._replace(unit_position=position) if entry.column.kind in ELECTRIC and entry.is_bare else entry
        for entry in found
    ]
