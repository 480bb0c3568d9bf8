"""Reads weather from a table with a header. Every other format is first laid out as such a table."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from pjmrate import units
from pjmrate.conductors.catalog import name_key
from pjmrate.errors import refuse_all
from pjmrate.readers.cells.headers import Column
from pjmrate.readers.cells.table import AMBIENT_COLUMN, BLANKS, Table
from pjmrate.readers.cells.times import TIME_COLUMNS, table_times
from pjmrate.weather.series import Weather

REQUIRED = ("time|date", "ambient")
_SENTINELS = (-9999, -9900, -999, 9999, -999.9, 999.9, -99.9, -99, -9999.9)
MISSING = BLANKS | {
    "M",
    "m",
    "NA",
    "N/A",
    "n/a",
    "NaN",
    "nan",
    "NAN",
    "null",
    "None",
    "#N/A",
    "VRB",
    *map(str, _SENTINELS),
    *(f"{v:.1f}" for v in _SENTINELS),
    *_SENTINELS,
}
WIND_COLUMN = Column("wind", "wind speed,wspd,wind velocity,vindstyrke", units.SPEED, (0, 76))
IRRADIANCE_COLUMN = Column(
    "irradiance",
    "ghi,solar,solar radiation,solar irradiance,global radiation,solinnstråling",
    units.IRRADIANCE,
    (-30, 2000),
)
WEATHER_COLUMNS = (
    *TIME_COLUMNS,
    AMBIENT_COLUMN,
    WIND_COLUMN,
    Column("wind_direction", "direction,wind dir,wdir,drct,vindretning", units.ANGLE, (0, 360)),
    IRRADIANCE_COLUMN,
    Column("station", "station id,site"),
    Column("latitude", "lat", units.ANGLE, (-90, 90)),
    Column("longitude", "lon", units.ANGLE, (-180, 180)),
)
_MEASURED = WEATHER_COLUMNS[2:6]


def weather_from_table(table: Table, **known: Any) -> list[Weather]:
    """One record for each station. `known` is what the format says beside its rows."""
    rows = list(table.rows(MISSING))
    for row in rows:
        if not row.problems and not row.values.keys() & {"time", "date"}:
            row.problems.append("the time is missing.")
        for column in _MEASURED:
            if not column.plausible[0] <= row.values.get(column.key, 0) <= column.plausible[1]:
                written = {
                    label: text
                    for label, text in table.as_written(row).items()
                    if (table.schema.match(label) or [None])[0] is column
                }
                row.problems += [
                    f"{label} {text} is not plausible weather. Leave a missing value empty."
                    for label, text in written.items()
                ]
    named = [row for row in rows if "station" in row.values]
    for row in rows if named else ():
        if "station" not in row.values:
            row.problems.append("the station is missing.")
    refuse_all([problem for row in rows for problem in table.problems(row)])
    times, zone = table_times(table, rows)
    air, wind, direction, sun = (
        np.array([row.values.get(column.key, math.nan) for row in rows]) for column in _MEASURED
    )
    by_station = defaultdict(list)
    for index, row in enumerate(rows):
        by_station[name_key(row.values.get("station", ""))].append(index)
    records = []
    for own in by_station.values():
        first = rows[own[0]].values
        about = {
            "zone": zone,
            "station": first.get("station", ""),
            "site": {key: first[key] for key in ("latitude", "longitude") if key in first},
        }
        # A pyranometer reads slightly below zero at night.
        records.append(
            Weather(
                table.sheet.file,
                times[own],
                air[own],
                wind[own],
                direction[own],
                np.maximum(sun[own], 0),
                **about | known,
            )
        )
    return records
