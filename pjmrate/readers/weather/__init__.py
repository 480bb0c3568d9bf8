"""Reads a weather file of any known format, which it tells by the content."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pjmrate.assumptions.account import Account
from pjmrate.errors import InputError, located
from pjmrate.readers.cells.finding import only_one, read_tables
from pjmrate.readers.cells.reading import Reading, cures_for
from pjmrate.readers.cells.sheets import Sheet, is_workbook
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import Table
from pjmrate.readers.series import periods
from pjmrate.readers.series.hours_across import with_hours_down
from pjmrate.readers.series.readings import Readings
from pjmrate.readers.series.shown import first_rows
from pjmrate.readers.weather import table
from pjmrate.readers.weather.cautions import warn_of_doubtful_air
from pjmrate.readers.weather.columns import WHAT
from pjmrate.readers.weather.layouts import weather_kind
from pjmrate.readers.weather.providers import (
    ROWS_SEARCHED,
    asos,
    labels_in,
    meteostat,
    noaa,
    nws,
    open_meteo,
    read_provided,
)
from pjmrate.readers.weather.station_columns import with_headers_joined
from pjmrate.weather.clock import check_site_fits_zone
from pjmrate.weather.series import Weather

_ARRAYS = ("time", "ambient_c", "wind_mps", "direction", "irradiance")


def read_weather(source: Source, reading: Reading, strict: bool = False) -> list[Weather]:
    """One record for each station in the file. With `strict`, a column that may be wind or sun may not go unread."""
    reading, account = reading.of(source, WHAT), reading.account(source, WHAT)
    with cures_for(source):
        records = _from_text(source, account, reading, strict) or _from_sheets(source, account, reading, strict)
    for weather in records:
        warn_of_doubtful_air(weather)
        if "longitude" in weather.site:
            with located(weather.label):
                check_site_fits_zone(weather.site["longitude"], weather.zone)
    account.first_rows[:] = [row for weather in records[:5] for row in _understood(weather, max(5 // len(records), 1))]
    return records


def _understood(weather: Weather, count: int) -> list[dict[str, str]]:
    columns = {
        "ambient": (weather.ambient_c, lambda air: f"{air:.1f} °C ({air * 1.8 + 32:.1f} °F)"),
        "wind": (weather.wind_mps, "{:.2f} m/s".format),
        "wind_direction": (weather.direction, "{:.0f}°".format),
        "irradiance": (weather.irradiance, "{:.0f} W/m²".format),
    }
    station = {"station": weather.station} if weather.station else {}
    return [station | row for row in first_rows(weather.time[:count], weather.zone, columns)]


def _from_text(source: Source, account: Account, reading: Reading, strict: bool) -> list[Weather] | None:
    """The formats that are no table with separators."""
    if is_workbook(source):
        return None
    text = source.text().lstrip()
    if text.startswith("{") or text[:200].replace(" ", "").replace("\r", "").replace("\n", "").startswith("[{"):
        return _from_json(source.name, text, account, reading, strict)
    first_line = text[:5000].splitlines()[0] if text else ""
    noaa.refuse_full_isd(source.name, first_line)
    return noaa.read_isd_lite(text, account, reading) if noaa.is_isd_lite(first_line) else None


def _from_json(name: str, text: str, account: Account, reading: Reading, strict: bool) -> list[Weather]:
    try:
        document: Any = json.loads(text)
        sites = document if isinstance(document, list) else [document]
        if all(map(open_meteo.is_open_meteo_json, sites)):
            return open_meteo.read_json(sites, account, reading, strict)
        if isinstance(document, dict) and (records := nws.read_nws(document, account, reading)):
            return records
    except InputError as error:
        raise InputError(str(error) if str(error).startswith(name) else f"{name}: {error}") from None
    except json.JSONDecodeError as error:
        raise InputError(f"{name}: not valid JSON: {error}.") from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError(f"{name}: the weather is incomplete or malformed ({type(error).__name__}: {error}).") from None
    if reason := sites[0].get("reason") or sites[0].get("detail"):
        raise InputError(
            f'{name}: holds no weather, but the provider\'s answer "{str(reason)[:200]}". Download it again.'
        )
    raise InputError(f"{name}: this JSON is not an NWS forecast or NWS observations, nor from Open-Meteo.")


def _from_sheets(source: Source, account: Account, reading: Reading, strict: bool) -> list[Weather]:
    sheets = reading.sheets(source)
    in_play = [sheet for sheet in sheets if sheet.rows and not reading.ignores_sheet(sheet)]
    if not in_play or not (records := read_provided(in_play[0], account, reading, strict)):
        return _from_table(source, reading, strict, sheets)
    for sheet in source.parsed:
        if sheet is in_play[0] or not sheet.rows:
            continue
        if any(sheet is other for other in in_play) and not sheet.hidden and _is_like(sheet, in_play[0]):
            raise InputError(
                f'{source.name}: sheets "{in_play[0].name}", "{sheet.name}" could each be {WHAT}. Name one with '
                f'--sheet "{in_play[0].name}" or --sheet "{sheet.name}".'
            )
        account.leave(f'sheet "{sheet.name}"', f'the weather is read from sheet "{in_play[0].name}"')
    return records


def _is_like(sheet: Sheet, other: Sheet) -> bool:
    return any(row in other.rows[:3] for row in sheet.rows[:3] if any(row))


def _from_table(source: Source, reading: Reading, strict: bool, sheets: list[Sheet]) -> list[Weather]:
    rows = [row for sheet in sheets for row in sheet.rows[:ROWS_SEARCHED]]
    is_asos, exported = any(map(asos.is_header, rows)), any(meteostat.is_export(labels_in(row)) for row in rows)
    usual_units = asos.ASOS_UNITS if is_asos else meteostat.EXPORT_UNITS if exported else {}
    kind = weather_kind(reading, strict, usual_units)
    account = reading.account(source, WHAT)
    laid_out = [with_headers_joined(with_hours_down(sheet, "Temperature", account, reading)) for sheet in sheets]
    tables = read_tables(source, kind, reading, laid_out, periods.is_aside)
    if not periods.are_periods(tables):
        return _records(only_one(tables, WHAT), strict, is_asos, exported)
    return _joined(tables, [_records(one, strict, is_asos, exported) for one in tables])


def _joined(tables: Sequence[Table], records: Sequence[list[Weather]]) -> list[Weather]:
    """One record for each station, from the sheets of its periods."""
    stations = defaultdict[str, list[tuple[Table, Weather]]](list)
    for own_table, own in zip(tables, records, strict=True):
        for weather in own:
            stations[weather.station].append((own_table, weather))
    joined = []
    for pairs in stations.values():
        own_tables, parts = zip(*pairs, strict=True)
        for own_table, part in pairs:
            if any(parts[0].site.get(key, value) != value for key, value in part.site.items()):
                raise periods.refusal(own_tables[0], own_table, "are of different sites. Name each one's station")
        ordered = [parts[at] for at in periods.order_of_periods(own_tables, parts)]
        arrays: dict[str, Any] = {name: np.concatenate([getattr(part, name) for part in ordered]) for name in _ARRAYS}
        site = {key: value for part in parts for key, value in part.site.items()}
        joined.append(replace(parts[0], **arrays, site=site, has_direction=any(part.has_direction for part in parts)))
    return joined


def _records(own: Table, strict: bool, is_asos: bool, exported: bool) -> list[Weather]:
    readings = Readings(own)
    stations, values = table.stations_in(readings), table.measurements(readings, strict)
    groups = list(stations.rows.values())
    timing = readings.times(groups, list(values.values()), "station")
    if is_asos and not timing.standard_time:
        timing = asos.placed(readings, timing, groups)
    elif not timing.zone and not timing.standard_time:
        if exported:
            timing = readings.in_zone_asked_for(timing, groups, "an export from Meteostat")
        elif any(label.startswith("temperature_2m") for label in readings.fields.labels):
            timing = readings.in_zone_asked_for(timing, groups, "from Open-Meteo, without its first rows")
    return table.records_of(readings, stations, values, timing, strict)
