"""Reads a weather file of any known format, which it tells by the content."""

import json
import re
from dataclasses import replace
from datetime import UTC, timedelta, timezone
from typing import Any

import numpy as np

from pjmrate.errors import InputError, located
from pjmrate.readers.cells.headers import Schema
from pjmrate.readers.cells.numbers import looks_numeric
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Cell, Sheet, is_workbook, text_of
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import Table, only_table, tables_in
from pjmrate.readers.weather import forecasts
from pjmrate.readers.weather.table import REQUIRED, WEATHER_COLUMNS, weather_from_table
from pjmrate.weather.clock import HOUR
from pjmrate.weather.series import Weather

TYPICAL_YEAR = 2001  # any year of 365 days
_ISD_LINE = re.compile(r"\d{4} \d\d \d\d \d\d( +-?\d+){8}\s*")
_ASOS_COLUMNS = {"ambient_f": "tmpf", "ambient_c": "tmpc", "wind_knots": "sknt", "wind_mph": "sped"}
_HEADER = ["time", "ambient_c", "wind_mps", "wind_direction", "irradiance_w_per_m2"]


def read_weather(source: Source, reading: Reading, strict: bool = False) -> list[Weather]:
    """One record for each station in the file. With `strict`, a column that looks misspelled is refused."""
    if not is_workbook(source):
        text = source.text().lstrip()
        if text.startswith("{"):
            return _from_json(source.name, text)
        if _ISD_LINE.fullmatch(text[:200].splitlines()[0] if text else ""):
            return _from_isd_lite(source.name, text)
    sheets = reading.sheets(source)
    first, second = ([*sheets[0].rows, [""], [""]])[:2]
    if first[:1] == ["LOCATION"] and len(first) > 21:
        return _from_epw(sheets[0])
    asos = any("valid" in row[:3] and ("tmpf" in row or "tmpc" in row) for row in sheets[0].rows[:8])
    if len(first) > 6 and text_of(second[0]).startswith("Date (MM/DD/YYYY)") and all(map(looks_numeric, first[3:7])):
        second[:] = [label or "unnamed" for label in second]  # Spreadsheets leave stray columns in these files.
        return _typical(weather_from_table(_table(sheets[:1], {})), first[0], *first[3:7])
    table = _table(sheets, {**_ASOS_COLUMNS, **reading.columns})
    if strict and not asos:
        table.check_ignored()
    return weather_from_table(table, **({"zone": UTC} if asos else {}))


def _table(sheets: list[Sheet], mapping: dict[str, str]) -> Table:
    return only_table(tables_in(sheets, Schema(WEATHER_COLUMNS, mapping), REQUIRED, "a weather table"), "the weather")


def _from_rows(name: str, rows: list[list[Cell]], first_row: int, **known: Any) -> list[Weather]:
    """`first_row` is the number that the user would give the first row under our header."""
    return weather_from_table(_table([Sheet(name, "", rows, row_offset=first_row - 2)], {}), **known)


def _from_json(name: str, text: str) -> list[Weather]:
    with located(name):
        try:
            rows, known = forecasts.lay_out(json.loads(text))
        except InputError:
            raise
        except json.JSONDecodeError as error:
            raise InputError(f"not valid JSON: {error}.") from None
        except (KeyError, IndexError, TypeError, ValueError, AttributeError, OverflowError, RecursionError) as error:
            raise InputError(f"the forecast is incomplete or malformed ({type(error).__name__}: {error}).") from None
    return _from_rows(name, rows, 1, **known)


def _from_isd_lite(name: str, text: str) -> list[Weather]:
    rows: list[list[Cell]] = [list(_HEADER[:4])]
    for number, line in enumerate(text.rstrip().splitlines(), 1):
        if not _ISD_LINE.fullmatch(line):
            raise InputError(f"{name}, row {number}: not a line of ISD-Lite, which has 12 whole numbers.")
        year, month, day, hour, air, _, _, direction, wind, *_ = line.split()
        tenths = ["" if value == "-9999" else int(value) / 10 for value in (air, wind)]
        rows.append([f"{year}-{month}-{day}T{hour}:00Z", *tenths, direction])
    return _from_rows(name, rows, 1)


def _from_epw(sheet: Sheet) -> list[Weather]:
    place, rows = sheet.rows[0], [list(_HEADER)]
    for row in sheet.rows[8:]:
        cells = [text_of(cell) for cell in row]
        values = [
            "" if cells[at].removesuffix(".0") == missing else cells[at]
            for at, missing in ((6, "99.9"), (21, "999"), (20, "999"), (13, "9999"))
        ]
        rows.append([f"{cells[0]}-{cells[1]}-{cells[2]} {cells[3]}:00" if cells[0] else "", *values])
    return _typical(_from_rows(sheet.file, rows, 9), place[5], place[8], place[6], place[7], place[9])


def _typical(records: list[Weather], station: Cell, *numbers: Cell) -> list[Weather]:
    """TMY3 and EPW stamp the end of each hour in local standard time, and may take each month from another year."""
    weather = records[0]
    try:
        hours, latitude, longitude, elevation = map(float, numbers)
        offset = timedelta(hours=hours)
        zone = timezone(offset)
    except ValueError:
        raise InputError(
            f"{weather.name}, row 1: cannot read the time zone, latitude, longitude and elevation."
        ) from None
    start = weather.time - HOUR
    typical = len(start) <= 8784 and bool(np.any(np.abs(np.diff(start)) > 300 * 24 * HOUR))
    if typical:
        month = start.astype("datetime64[M]")
        start = (np.datetime64(f"{TYPICAL_YEAR}-01") + month.astype(int) % 12).astype("datetime64[s]") + (start - month)
    site = {"latitude": latitude, "longitude": longitude, "elevation_m": elevation}
    return [
        replace(
            weather,
            time=start - np.timedelta64(offset, "s"),
            zone=zone,
            station=text_of(station),
            site=site,
            typical=typical,
        )
    ]
