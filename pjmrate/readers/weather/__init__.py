"""Reads a weather file of any known format, which it tells by the content."""

import json
from typing import Any

from pjmrate.assumptions.account import Account
from pjmrate.errors import InputError, located
from pjmrate.readers.cells.finding import read_one_table
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Sheet, is_workbook, text_of
from pjmrate.readers.cells.source import Source
from pjmrate.readers.series.fields import Fields
from pjmrate.readers.series.readings import Readings
from pjmrate.readers.series.shown import first_rows
from pjmrate.readers.weather import table
from pjmrate.readers.weather.columns import WHAT
from pjmrate.readers.weather.layouts import weather_kind
from pjmrate.readers.weather.providers import asos, lcd, meteostat, noaa, nrel, nws, open_meteo
from pjmrate.units import compact
from pjmrate.weather.clock import check_site_fits_zone
from pjmrate.weather.series import Weather

_ROWS_SEARCHED = 8


def read_weather(source: Source, reading: Reading, strict: bool = False) -> list[Weather]:
    """One record for each station in the file. With `strict`, a column that may be wind or sun may not go unread."""
    account = reading.account(source, WHAT)
    records = _from_text(source, account, reading, strict) or _from_sheets(source, account, reading, strict)
    for weather in records:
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
    if not in_play or not (records := _from_provider(in_play[0], account, reading, strict)):
        return _from_table(source, reading, strict, in_play[:1])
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


def _labels(row: list[Any]) -> set[str]:
    return {compact(text_of(cell)) for cell in row} - {""}


def _from_provider(sheet: Sheet, account: Account, reading: Reading, strict: bool) -> list[Weather] | None:
    for is_one, read in (
        (nrel.is_epw, nrel.read_epw),
        (nrel.is_tmy3, nrel.read_tmy3),
        (nrel.is_nsrdb, nrel.read_nsrdb),
    ):
        if is_one(sheet):
            return read(sheet, account, reading)
    if open_meteo.is_open_meteo_csv(sheet):
        return open_meteo.read_csv(sheet, account, reading, strict)
    if meteostat.is_headerless_bulk(sheet):
        return meteostat.read_bulk(Fields.under(sheet, meteostat.BULK_LABELS, range(len(sheet.rows)), account, reading))
    for index, row in enumerate(sheet.rows[:_ROWS_SEARCHED]):
        labels = _labels(row)
        meteostat.refuse_daily(sheet.file, labels)
        for has, reader in (
            (noaa.is_ghcnh, noaa.read_ghcnh),
            (lcd.is_lcd, lcd.read_lcd),
            (meteostat.is_bulk, meteostat.read_bulk),
        ):
            if has(labels):
                if index:
                    account.leave(sheet.list_rows(range(index)), "above the header")
                return reader(Fields.under(sheet, row, range(index + 1, len(sheet.rows)), account, reading))
    return None


def _from_table(source: Source, reading: Reading, strict: bool, first: list[Sheet]) -> list[Weather]:
    is_asos = any(map(asos.is_asos, first))
    exported = any(meteostat.is_export(_labels(row)) for sheet in first for row in sheet.rows[:_ROWS_SEARCHED])
    usual_units = asos.ASOS_UNITS if is_asos else meteostat.EXPORT_UNITS if exported else {}
    readings = Readings(read_one_table(source, weather_kind(reading, strict, usual_units), reading))
    stations, values = table.stations_in(readings), table.measurements(readings)
    groups = list(stations.rows.values())
    timing = readings.times(groups, list(values.values()), "station")
    if usual_units and not timing.zone and not timing.standard_time:
        timing = (asos if is_asos else meteostat).placed(readings, timing, groups)
    return table.records_of(readings, stations, values, timing, strict)
