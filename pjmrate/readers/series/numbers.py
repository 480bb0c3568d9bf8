"""Reads a column of measurements at once, and counts those that are missing."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from pjmrate import units
from pjmrate.errors import refuse_all, warn
from pjmrate.readers.cells.columns import BLANKS, Column
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.times.moments import factorized
from pjmrate.readers.cells.values import ColumnReader
from pjmrate.readers.series.fields import Fields
from pjmrate.units import Array, Flags, Indices, compact
from pjmrate.weather.series import HOTTEST_AIR

SENTINELS = (-9999, -9900, -999, 9999, -999.9, 999.9, -99.9, -99, -9999.9)
_MISSING_WORDS = frozenset({"m", "na", "n/a", "nan", "null", "none", "#n/a", "vrb", "var", "variable"})
# What historians write in place of a value: PI's system states, and OPC's and SCADA's words for a failed reading.
_STATE = re.compile(
    r"(\[-?\d+\] ?)?\D*\b(bad|fail(ed|ure)?|timeout|timed out|shut(down)?|(no|not) (good )?(data|sample|result|value"
    r"|connect(ed)?|found|available)|off-?line|scan off|pt created|configure|unit down|(over|under) ?range|invalid|"
    r"missing|error|stale|out of serv(ice)?|comm loss|unavailable|snapfix|set to bad)\b\D*",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"-?\d{1,15}(\.\d+)?", re.ASCII)
_PLAIN_WITH_ANY_MARK = re.compile(r"-?\d{1,15}(\.(\d\d?|\d{4,}))?", re.ASCII)


def is_missing(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return False
    return cell in BLANKS or cell.casefold() in _MISSING_WORDS or (len(cell) < 80 and bool(_STATE.fullmatch(cell)))


def _plain_numbers(cells: Sequence[Cell], decimal: str) -> Array:
    """NaN for a cell that needs a closer look."""
    plain = (_PLAIN if decimal == "." else _PLAIN_WITH_ANY_MARK).fullmatch
    numbers = [cell if (plain(cell) if type(cell) is str else type(cell) in (int, float)) else "nan" for cell in cells]
    return np.array(list(map(float, numbers)))


def read_quantities(fields: Fields, found: Found, cells: Sequence[Cell], bad: Flags | None = None) -> dict[str, Array]:
    """In SI, by the key of the column or of the alternative that the units call for. `bad` readings are missing."""
    if bad is not None and bad.any():
        cells = [None if flagged else cell for cell, flagged in zip(cells, bad.tolist(), strict=True)]
    reader = ColumnReader(found, BLANKS, fields.sheet.decimal, ":" not in found.column.key)
    values: dict[str, Array] = {}
    problems: dict[int, str] = {}
    for unit_cell, rows in _rows_by_unit(fields, found).items():
        distinct, which = factorized(cells if len(rows) == len(cells) else [cells[row] for row in rows])
        own, faults = _read_distinct(distinct, unit_cell, found, reader, fields.sheet.decimal)
        for key, numbers in own.items():
            values.setdefault(key, np.full(len(cells), math.nan))[rows] = numbers[which]
        problems |= {rows[at]: faults[which[at]] for at in np.flatnonzero(np.isin(which, list(faults)))}
    _refuse(fields, problems)
    known = sum((~np.isnan(numbers) for numbers in values.values()), np.zeros(len(cells)))
    _count_missing(fields, found.position, cells, known == 0)
    return values


def read_numbers(fields: Fields, found: Found, cells: Sequence[Cell], bad: Flags | None = None) -> Array:
    return read_quantities(fields, found, cells, bad).get(found.column.key, np.full(len(fields), math.nan))


def _rows_by_unit(fields: Fields, found: Found) -> dict[Cell, Indices]:
    if found.unit_position is None:
        return {"": np.arange(len(fields))}
    units_beside, which = factorized(fields.cells(found.unit_position))
    return {unit: np.flatnonzero(which == number) for number, unit in enumerate(units_beside)}


def _read_distinct(
    cells: Sequence[Cell], unit_cell: Cell, found: Found, reader: ColumnReader, decimal: str
) -> tuple[dict[str, Array], dict[int, str]]:
    """Plain numbers share one unit, so the first stands for them all; any other cell is read on its own."""
    columns = {column.key: column for column in (found.column, *found.column.alternatives)}
    values = defaultdict[str, Array](lambda: np.full(len(cells), math.nan))
    written = _plain_numbers(cells, decimal)
    problems: dict[int, str] = {}
    plain = np.flatnonzero(np.isfinite(written) & ~np.isin(written, SENTINELS)).tolist()
    odd = np.flatnonzero(~np.isfinite(written)).tolist()
    for at in [*plain[:1], *(at for at in odd if not _is_absent(cells[at]))]:
        key, value = reader.read(cells[at], unit_cell) or (found.column.key, math.nan)
        own = plain if plain[:1] == [at] else [at]
        if key is None:
            problems |= dict.fromkeys(own, str(value))
        elif own is plain and (kind := columns[key].kind):
            unit = compact(text_of(unit_cell)) or found.unit or found.column.unit
            values[key][plain] = (written[plain] + kind.offsets.get(unit, 0.0)) * kind.scales[unit]
        else:
            values[key][at] = value
    for key, numbers in values.items():
        low, high = columns[key].plausible
        for at in np.flatnonzero((numbers < low) | (numbers > high)).tolist():
            problems[at] = f"{found.label} {text_of(cells[at])} {_why_not(columns[key], numbers[at])}"
    return values, problems


def _is_absent(cell: Cell) -> bool:
    if cell is None or is_missing(cell):
        return True
    return bool(re.fullmatch(r"-?\d+,\d\d?", text_of(cell))) and float(cell.replace(",", ".")) in SENTINELS


def _why_not(column: Column, value: float) -> str:
    if column.kind is units.TEMPERATURE and value > HOTTEST_AIR:
        return (
            f"is not plausible: it is hotter than any air on record ({HOTTEST_AIR} °C, 134 °F). "
            "Check the unit, and leave a missing value empty."
        )
    return "is not plausible. Leave a missing value empty."


def _refuse(fields: Fields, problems: dict[int, str]) -> None:
    refuse_all([f"{fields.place([row])}: {problem}" for row, problem in sorted(problems.items())])


def _count_missing(fields: Fields, position: int, cells: Sequence[Cell], missing: Flags) -> None:
    rows = [row for row in np.flatnonzero(missing).tolist() if cells[row] is not None]
    if not rows:
        return
    words = Counter(text_of(cells[row]) for row in rows)
    listed = ", ".join(f'{count} "{word}"' if word else f"{count} empty" for word, count in words.most_common(8))
    fields.account.leave(f"{fields.name(position)}, {fields.where(rows)}", f"{len(rows)} missing: {listed}")
    if over := [row for row in rows if re.match(r"over ?range", text_of(cells[row]), re.IGNORECASE)]:
        warn(
            f"{fields.place(over)}: {fields.labels[position]} was over its meter's range and is taken as missing. "
            "The true value may be higher than any that is used."
        )
