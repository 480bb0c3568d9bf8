"""Reads a record of load."""

import numpy as np

from pjmrate import units
from pjmrate.readers.cells.headers import Column
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import read_table
from pjmrate.readers.cells.times import TIME_COLUMNS, table_times
from pjmrate.readers.measurements import numeric_columns
from pjmrate.readers.weather.table import MISSING
from pjmrate.weather.load import Load


def _phase(letter: str, number: int) -> Column:
    names = [
        f"{stem} {phase}"
        for stem in ("amps", "current", "phase", "i", "load")
        for phase in (letter, number, f"l{number}")
    ]
    return Column(
        f"amps_{letter}", ",".join([*names, f"l{number}", f"phase {letter} amps", letter]), units.CURRENT, (-1e5, 1e5)
    )


_CURRENTS = (
    *(_phase(letter, number) for number, letter in enumerate("abc", 1)),
    Column("amps", "current,load,amperes", units.CURRENT, (-1e5, 1e5)),
)
LOAD_COLUMNS = (*TIME_COLUMNS, *_CURRENTS)


def read_load(source: Source, reading: Reading) -> Load:
    """A current's sign only tells the direction of flow."""
    required = ("time|date", "|".join(column.key for column in _CURRENTS))
    table = read_table(source, LOAD_COLUMNS, required, "a load table", reading)
    rows, columns = numeric_columns(table, (), MISSING)
    phases = [columns[column.key] for column in _CURRENTS if column.key in columns][:3]
    time, zone = table_times(table, rows)
    return Load(source.name, time, np.abs(np.stack(phases, axis=1)), zone)
