"""Reads the small tables of measurements: sphere readings, temperature histograms and annealing curves."""

import math
import re
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from pjmrate import units
from pjmrate.errors import refuse_all
from pjmrate.readers.cells.columns import Column, Concern, TableKind, Unclaimed
from pjmrate.readers.cells.finding import read_one_table
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import AMBIENT_COLUMN, Row, Table
from pjmrate.readers.cells.times import TIME_COLUMNS
from pjmrate.readers.weather.table import IRRADIANCE_COLUMN, WIND_COLUMN
from pjmrate.units import Array, compact

_TEMPERATURE = Column("conductor", "temperature,temp,conductor temperature", units.TEMPERATURE, (-100, 1000))
_HOURS = Column("hours", "duration,time,expected hours", units.HOURS, (0, 1e7))
SPHERE_COLUMNS = (
    *TIME_COLUMNS,
    Column("sphere", "sphere temperature,sphere temp,ball,ts", units.TEMPERATURE, (-90, 250)),
    AMBIENT_COLUMN,
    WIND_COLUMN,
    IRRADIANCE_COLUMN,
    Column("wind_angle", "angle", units.ANGLE, (-360, 360)),
)
ANNEALING_COLUMNS = (_TEMPERATURE, _HOURS, Column("remaining", "remaining strength,strength", units.PERCENT, (0, 100)))


def _may_be_the_sun(column: Unclaimed) -> bool:
    named = re.search(r"\b(sun|solar|pyranometer)\b", column.words) and not re.search(
        "angle|elev|azim|alt", column.words
    )
    return "irradiance" not in column.keys and bool(named or set(column.units) & set(units.IRRADIANCE.scales))


def _marks_readings(column: Unclaimed) -> bool:
    named = re.search(r"\b(quality|qc|flag|status)\b", column.words)
    return bool(named) and any(compact(text_of(cell)) not in ("good", "ok", "valid") for cell in set(column.cells))


def _may_be_more_hours(column: Unclaimed) -> bool:
    return bool(re.search(r"\b(hours|hrs)\b", column.words)) and not re.search(
        "cum|%|percent|share|above", column.words
    )


_SPHERE_CONCERNS = (
    Concern("the sun's irradiance", holds=_may_be_the_sun, numeric=True, key="irradiance"),
    Concern("a quality flag", holds=_marks_readings),
)
_ANNEALING_CONCERNS = (Concern("more hours", holds=_may_be_more_hours, numeric=True),)


def numeric_columns(
    table: Table, required: Collection[str], blanks: Collection[Any] | None = None
) -> tuple[list[Row], dict[str, Array]]:
    """Each numeric column that the table has or is given, with NaN for empty cells."""
    rows = table.rows(blanks)
    columns = {given.key: given.read_as for given in table.set_values if given.column.kind}
    labels = {}
    for found in table.header.found:
        others = [other for other in found.column.alternatives if any(other.key in row.values for row in rows)]
        for column in (found.read_as, *others) if found.column.kind else ():
            columns[column.key], labels[column.key] = column, found
    arrays = {key: np.array([row.values.get(key, math.nan) for row in rows]) for key in columns}
    for key, values in arrays.items():
        low, high = columns[key].plausible
        for row in (rows[at] for at in np.flatnonzero((values < low) | (values > high))):
            row.problems.append(f"{_as_written(table, row, labels.get(key)) or key} is not plausible.")
    for row in rows if required else ():
        row.problems += [f"{key} is missing." for key in required if key not in row.values and not row.problems]
    refuse_all([problem for row in rows if row.problems for problem in table.problems(row)])
    return rows, arrays


def _as_written(table: Table, row: Row, found: Found | None) -> str:
    return f"{found.label} {text_of(table.sheet.rows[row.index][found.position])}" if found else ""


def read_sphere(source: Source, reading: Reading, required: Sequence[str]) -> tuple[list[str], dict[str, Array]]:
    """Each row's time as written, and the columns. A column that is there must be filled in every row."""
    kind = TableKind("a table of sphere readings", SPHERE_COLUMNS, required, concerns=_SPHERE_CONCERNS)
    table = read_one_table(source, kind, reading)
    rows, columns = numeric_columns(table, sorted({*required, *table.keys & {"irradiance", "wind_angle"}}))
    times = [" ".join(text_of(row.values[key]) for key in ("date", "time") if key in row.values) for row in rows]
    return times, columns


def read_annealing_table(source: Source, reading: Reading, required: Sequence[str], what: str) -> list[Array]:
    kind = TableKind(what, ANNEALING_COLUMNS, required, concerns=_ANNEALING_CONCERNS)
    _, columns = numeric_columns(read_one_table(source, kind, reading), required)
    return [columns[key] for key in required]
