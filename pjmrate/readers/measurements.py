"""Reads the small tables of measurements: sphere readings, temperature histograms and annealing curves."""

import math
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from pjmrate import units
from pjmrate.errors import refuse_all
from pjmrate.readers.cells.headers import Column
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import AMBIENT_COLUMN, BLANKS, Row, Table, read_table
from pjmrate.readers.cells.times import TIME_COLUMNS
from pjmrate.readers.weather.table import IRRADIANCE_COLUMN, WIND_COLUMN
from pjmrate.units import Array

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


def numeric_columns(
    table: Table, required: Collection[str], blanks: Collection[Any] = BLANKS
) -> tuple[list[Row], dict[str, Array]]:
    """Each numeric column that the table has, with NaN for empty cells."""
    table.check_ignored()
    rows, columns = (
        list(table.rows(blanks)),
        {found.column.key: found for found in table.header.found if found.column.kind},
    )
    for row in rows:
        row.problems += [f"{key} is missing." for key in required if key not in row.values and not row.problems]
        for key, found in columns.items():
            low, high = found.column.plausible
            if not low <= row.values.get(key, low) <= high:
                row.problems.append(
                    f"{found.label} {text_of(table.sheet.rows[row.index][found.position])} is not plausible."
                )
    refuse_all([problem for row in rows for problem in table.problems(row)])
    return rows, {key: np.array([row.values.get(key, math.nan) for row in rows]) for key in columns}


def read_sphere(source: Source, reading: Reading, required: Sequence[str]) -> tuple[list[str], dict[str, Array]]:
    """Each row's time as written, and the columns. A column that is there must be filled in every row."""
    table = read_table(source, SPHERE_COLUMNS, required, "a table of sphere readings", reading)
    rows, columns = numeric_columns(table, {*required, *table.header.keys & {"irradiance", "wind_angle"}})
    return [
        " ".join(text_of(row.values[key]) for key in ("date", "time") if key in row.values) for row in rows
    ], columns


def read_annealing_table(source: Source, reading: Reading, required: Sequence[str], what: str) -> list[Array]:
    _, columns = numeric_columns(read_table(source, ANNEALING_COLUMNS, required, what, reading), required)
    return [columns[key] for key in required]
