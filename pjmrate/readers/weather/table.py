"""Reads weather from a table with a header of anyone's making."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pjmrate import units
from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import BLANKS
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.times.statements import line_on_the_suns_mean
from pjmrate.readers.cells.times.table import Timing
from pjmrate.readers.cells.values import ColumnReader
from pjmrate.readers.series.fields import rows_by_name
from pjmrate.readers.series.numbers import is_missing
from pjmrate.readers.series.readings import Readings
from pjmrate.readers.weather.columns import COMPASS, IRRADIANCE_COLUMN, MEASURED, SITE, WEATHER_COLUMNS, WIND_COLUMN
from pjmrate.readers.weather.provided import from_end_of_period, rows_of, site_of, weather_of
from pjmrate.readers.weather.station_columns import STATION_CODE
from pjmrate.units import Array, Indices
from pjmrate.weather.gaps import usual_step
from pjmrate.weather.series import Weather

__all__ = ["IRRADIANCE_COLUMN", "WEATHER_COLUMNS", "WIND_COLUMN", "measurements", "records_of", "stations_in"]
_KEYS = [column.key for column in MEASURED]
_DEGREES = r"\W*?(-?\d+(?:\.\d+)?(?: ?°? ?[NSEW]\b)?)(?![\d.]*[°: ] ?\d)"
_SITE_IN_TITLE = {
    "latitude": re.compile(rf"\blat(?:itude)?{_DEGREES}", re.IGNORECASE),
    "longitude": re.compile(rf"(?<!/)\blon(?:gitude)?{_DEGREES}", re.IGNORECASE),
    "elevation_m": re.compile(r"\b(?:elev(?:ation)?|altitude)\W*?(-?[\d,.]+ ?(?:m|ft|feet|met[er]{2}s))\b", re.I),
}


class Stations(NamedTuple):
    rows: dict[str, Indices]  # by name
    unnamed: bool = False


def stations_in(readings: Readings) -> Stations:
    """By the column of stations, or else by coordinates that each serve several rows."""
    count = len(readings.fields)
    if names := readings.names("station"):
        return Stations(rows_by_name(names))
    coordinates = [readings.table.cells_of(found) for found in readings.found("latitude", "longitude")]
    if len(coordinates) == 2 and all(map(all, coordinates)):
        sites = rows_by_name(list(zip(*coordinates, strict=True)))
        if 1 < len(sites) <= count / 2:
            return Stations({f"location {number}": rows for number, rows in enumerate(sites.values())}, unnamed=True)
    return Stations({text_of(readings.given("station") or ""): np.arange(count)})


def measurements(readings: Readings, strict: bool) -> dict[str, Array]:
    """By our key, or for a station's own column by `key:station`."""
    columns = readings.found(*_KEYS, *(f"{key}:" for key in _KEYS))
    for found in [] if strict else readings.found("wind", "irradiance", "wind:"):
        if _lacks_unit(readings, found):
            readings.note(found, False, "states no unit, and is not needed here")
            columns.remove(found)
    _check_station_columns(readings, columns)
    values = readings.quantities(columns, _respelled)
    for key in _KEYS:
        if key not in values and (given := readings.given(key)) is not None:
            values[key] = np.full(len(readings.fields), given)
    return values


def _respelled(found: Found, cells: list[Cell]) -> list[Cell]:
    if found.column.kind is units.ANGLE:
        words: Mapping[str, Cell] = {**COMPASS, "CALM": ""}
    elif found.column.kind is units.SPEED:
        words = {"CALM": "0 m/s"}
    else:
        return cells
    spelled = {cell: words[cell.upper()] for cell in set(cells) if isinstance(cell, str) and cell.upper() in words}
    return [spelled.get(cell, cell) for cell in cells] if spelled else cells


def _check_station_columns(readings: Readings, columns: Sequence[Found]) -> None:
    place, air = readings.table.sheet.place(), readings.found("ambient:")
    if len(air) == 1 and not STATION_CODE.fullmatch(air[0].column.key.partition(":")[2]):
        names = ["ambient"] if air[0].unit or air[0].column.unit else ["ambient_f", "ambient_c"]
        cures = " or ".join(f'--column "{name}={air[0].label}"' for name in names)
        raise InputError(f'{place}: a weather table needs the column ambient. If it is "{air[0].label}", add {cures}.')
    for key, usual in (("ambient", ("F", "C")), ("wind", ("mph", "m/s"))):
        if bare := [
            found.label for found in readings.found(f"{key}:") if found in columns and _lacks_unit(readings, found)
        ]:
            options = " or ".join(f'--set "{key}_unit={unit}"' for unit in usual)
            raise InputError(
                f"{place}: {', '.join(bare[:12])} look like a column of {key} for each station, but state no unit. "
                f'Put it in a title or in each header, like "{bare[0]} ({usual[0]})", or add {options}.'
            )


def _lacks_unit(readings: Readings, found: Found) -> bool:
    if found.unit or found.column.unit or found.unit_position is not None:
        return False
    first = next((cell for cell in readings.fields.cells(found.position) if not is_missing(cell)), "")
    return not units.split_unit(text_of(first))[1]


def _site_in_titles(readings: Readings) -> dict[str, float]:
    site: dict[str, float] = {}
    for line in readings.table.lines:
        text = line.text[:500]
        stated = {key: found[1] for key, pattern in _SITE_IN_TITLE.items() if (found := pattern.search(text))}
        if stated and line.row is not None:
            site |= site_of(readings.table.account, line.place, **stated)
            readings.table.use_line(line, "the site")
    return site


def _site(readings: Readings, rows: Indices, strict: bool) -> dict[str, float]:
    """From a station's first row that states it."""
    site: dict[str, float] = {}
    sheet = readings.table.sheet
    for key, column in SITE.items():
        if not (columns := readings.found(column.key)):
            site |= {} if (given := readings.given(column.key)) is None else {key: given}
            continue
        found, cells = columns[0], readings.table.cells_of(columns[0])
        if (row := next((row for row in rows if not is_missing(cells[row])), None)) is None:
            continue
        unit = "" if found.unit_position is None else sheet.rows[readings.fields.indices[row]][found.unit_position]
        read, value = ColumnReader(found, BLANKS, sheet.decimal, True).read(cells[row], unit) or (None, 0.0)
        if read and column.plausible[0] <= value <= column.plausible[1]:
            site[key] = value
        elif key == "elevation_m" and not (strict and found.unit not in ("deg", "degrees")):
            readings.note(found, False, "is no height with a unit")
        else:
            problem = f"{found.label} {text_of(cells[row])} is not plausible." if read else value
            cure = sheet.ignore_column_cure(found.position)
            raise InputError(f"{readings.fields.place([row])}: {problem} To leave it out, add {cure}.")
    return site


def _sun_is_of_the_period_before(readings: Readings) -> bool:
    """As a title says, or as Open-Meteo's name for it does."""
    columns = readings.found("irradiance")
    if line := line_on_the_suns_mean(readings.table) if columns else None:
        readings.table.use_line(line, "the sun is the preceding period's mean")
    if is_mean := bool(line) or any(re.match(r"shortwave_radiation\b", found.label) for found in columns):
        readings.table.describe("irradiance", "the preceding period's mean, which holds from its start")
    return is_mean


def records_of(
    readings: Readings, stations: Stations, values: Mapping[str, Array], timing: Timing, strict: bool
) -> list[Weather]:
    """One for each station, whether it has rows or columns of its own."""
    in_columns = [key.partition(":")[2] for key in values if key.startswith("ambient:")]
    if in_columns and readings.found("station"):
        labels = ", ".join(found.label for found in readings.found("ambient:")[:12])
        raise InputError(
            f"{readings.table.sheet.place()}: a weather table needs the column ambient. Map one of {labels}, like "
            f'--column "ambient={readings.found("ambient:")[0].label}".'
        )
    for found in readings.found(*(f"{key}:" for key in _KEYS)):
        if found.column.key.partition(":")[2] not in in_columns:
            raise InputError(
                f'{readings.table.sheet.place()}: "{found.label}" names no station that has a temperature. Map it with '
                f'--column "{found.column.key.partition(":")[0]}={found.label}", or add --ignore "{found.label}".'
            )
    titled, records = _site_in_titles(readings), []
    sun_is_late = not timing.moved and _sun_is_of_the_period_before(readings)
    for name, rows in (dict.fromkeys(in_columns, np.arange(len(timing.time))) or stations.rows).items():
        own = dict(values) | {key: values[f"{key}:{name}"] for key in _KEYS if f"{key}:{name}" in values}
        weather = rows_of(weather_of(readings.fields, timing.time, own, timing.zone), rows)
        weather = replace(weather, has_direction="wind_direction" in own)
        if sun_is_late:
            weather = replace(
                weather, irradiance=from_end_of_period(weather.time, weather.irradiance, usual_step(weather.time))
            )
        site = titled | _site(readings, rows, strict)
        records.append(
            replace(weather, station=name, site=site, standard_time=timing.standard_time, unnamed=stations.unnamed)
        )
    return records
