"""NREL's TMY3 and NSRDB files, and EnergyPlus's EPW."""

from dataclasses import replace
from datetime import timedelta, timezone

import numpy as np

from pjmrate.assumptions.account import Account
from pjmrate.errors import InputError
from pjmrate.readers.cells.numbers import looks_numeric
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.cells.times.hours import with_times_of_day
from pjmrate.readers.cells.times.moments import days_of, parse_times, whole_numbers
from pjmrate.readers.series.fields import Fields
from pjmrate.readers.weather.columns import AIR_COLUMN, DIRECTION_COLUMN, IRRADIANCE_COLUMN, WIND_COLUMN
from pjmrate.readers.weather.provided import in_a_typical_year, measure, parted_times, site_of, weather_of
from pjmrate.units import Array, Times, compact, plain_number, spelled
from pjmrate.weather.clock import HOUR, offset_name
from pjmrate.weather.series import Weather

_EPW_HEADER_ROWS = 8
_EPW_LABELS = {0: "Year", 1: "Month", 2: "Day", 3: "Hour", 4: "Minute", 6: "Dry Bulb Temperature"}
_EPW_LABELS |= {13: "Global Horizontal Radiation", 20: "Wind Direction", 21: "Wind Speed"}
_HOUR_ENDING = "the end of each hour, so each reading starts an hour earlier"


def is_tmy3(sheet: Sheet) -> bool:
    if len(sheet.rows) < 2 or len(sheet.rows[0]) < 7:
        return False
    return text_of(sheet.rows[1][0]).startswith("Date (MM/DD/YYYY)") and all(map(looks_numeric, sheet.rows[0][3:7]))


def is_epw(sheet: Sheet) -> bool:
    return bool(sheet.rows) and sheet.rows[0][:1] == ["LOCATION"] and len(sheet.rows[0]) > 21


def is_nsrdb(sheet: Sheet) -> bool:
    first, _, third = ({compact(text_of(cell)) for cell in row} for row in [*sheet.rows[:3], [], [], []][:3])
    return {"latitude", "longitude", "timezone"} <= first and {"year", "month", "day", "hour"} <= third


def _offset(account: Account, place: str, cell: Cell) -> timezone:
    hours = plain_number(text_of(cell).replace(",", "."))
    if hours is None or abs(hours) > 14:
        raise InputError(f'{account.file}, {place}: the time zone "{text_of(cell)}" is not a number of hours from UTC.')
    zone = timezone(timedelta(minutes=round(60 * hours)))
    account.use(place, f"the time zone: {offset_name(zone)} all year")
    return zone


def _direction(fields: Fields, position: int | None, cells: list[Cell] | None = None) -> Array:
    degrees = measure(fields, DIRECTION_COLUMN, position, "degrees", "where 0 means none and 360 north", cells)
    return np.where(degrees == 0, np.nan, degrees)


def _dates(fields: Fields) -> Times:
    year, month, day = (fields.use(fields.need(name), name.lower()) for name in ("Year", "Month", "Day"))
    return days_of(year, month, day, fields.place)


def read_tmy3(sheet: Sheet, account: Account, reading: Reading) -> list[Weather]:
    station, _, _, hours, latitude, longitude, elevation = sheet.rows[0][:7]
    account.use(sheet.list_rows([0]), f"an NREL TMY3 file, of station {text_of(station)}")
    fields = Fields.under(sheet, sheet.rows[1], range(2, len(sheet.rows)), account, reading)
    days = parse_times(fields.use(0, "date"), fields.place, (False,)).wall
    ends = with_times_of_day(days, fields.use(1, _HOUR_ENDING), [np.arange(len(days))], fields.place).wall
    how = "as its header states"
    measured = {
        "ambient": measure(fields, AIR_COLUMN, fields.need("Dry-bulb (C)"), "°C", how),
        "wind": measure(fields, WIND_COLUMN, fields.find("Wspd (m/s)"), "m/s", how),
        "wind_direction": _direction(fields, fields.find("Wdir (degrees)")),
        "irradiance": measure(fields, IRRADIANCE_COLUMN, fields.find("GHI (W/m^2)"), "W/m²", how),
    }
    weather = in_a_typical_year(
        fields, weather_of(fields, ends - HOUR, measured, None), _offset(account, sheet.list_rows([0]), hours)
    )
    site = site_of(account, sheet.list_rows([0]), latitude=latitude, longitude=longitude, elevation_m=elevation)
    fields.leave_the_rest()
    return [replace(weather, station=text_of(station), site=site)]


def _epw_cells(fields: Fields, position: int, missing_from: float) -> list[Cell]:
    cells = fields.cells(position)
    missing = {cell for cell in set(cells) if (plain_number(text_of(cell)) or 0) >= missing_from}
    return ["" if cell in missing else cell for cell in cells]


def read_epw(sheet: Sheet, account: Account, reading: Reading) -> list[Weather]:
    station, latitude, longitude, hours, elevation = sheet.rows[0][5:10]
    account.use(sheet.list_rows([0]), f"an EnergyPlus EPW file, of station {text_of(station)}")
    labels = [_EPW_LABELS.get(position, "") for position in range(len(sheet.rows[0]))]
    fields = Fields.under(sheet, labels, range(_EPW_HEADER_ROWS, len(sheet.rows)), account, reading)
    hour = whole_numbers(fields.use(3, _HOUR_ENDING), fields.place, "an hour", range(1, 25))
    wind, direction, sun = (fields.find(_EPW_LABELS[position]) for position in (21, 20, 13))
    # Sunshine of 999 W/m² is real; there, and for air, the mark is another.
    measured = {
        "ambient": measure(fields, AIR_COLUMN, 6, "°C", cells=_epw_cells(fields, 6, 99.9)),
        "wind": measure(fields, WIND_COLUMN, wind, "m/s", cells=_epw_cells(fields, 21, 999)),
        "wind_direction": _direction(fields, direction, _epw_cells(fields, 20, 999)),
        "irradiance": measure(fields, IRRADIANCE_COLUMN, sun, "W/m²", cells=_epw_cells(fields, 13, 9999)),
    }
    weather = weather_of(fields, _dates(fields) + (hour - 1) * HOUR, measured, None)
    weather = in_a_typical_year(fields, weather, _offset(account, sheet.list_rows([0]), hours))
    site = site_of(account, sheet.list_rows([0]), latitude=latitude, longitude=longitude, elevation_m=elevation)
    account.leave(f"{sheet.list_rows(range(1, _EPW_HEADER_ROWS))}, and the other columns", "not needed for a rating")
    return [replace(weather, station=text_of(station), site=site)]


def read_nsrdb(sheet: Sheet, account: Account, reading: Reading) -> list[Weather]:
    """Its "Time Zone" is that of the stamps; its "Local Time Zone" is only the site's."""
    second = sheet.list_rows([1])
    about = {compact(text_of(name)): cell for name, cell in zip(*sheet.rows[:2], strict=True)}
    account.use(sheet.list_rows([0, 1]), "an NREL NSRDB file")
    fields = Fields.under(sheet, sheet.rows[2], range(3, len(sheet.rows)), account, reading)
    time = parted_times(fields, f"in the zone that {second} states")
    measured = {"wind_direction": measure(fields, DIRECTION_COLUMN, fields.find("Wind Direction", "Wdir"), "degrees")}
    for column, position, name, usual in (
        (AIR_COLUMN, fields.need("Temperature", "Tdry"), "temperatureunits", "°C"),
        (WIND_COLUMN, fields.find("Wind Speed", "Wspd"), "windspeedunits", "m/s"),
        (IRRADIANCE_COLUMN, fields.find("GHI"), "ghiunits", "W/m²"),
    ):
        unit, how = (
            (spelled(compact(text_of(about[name]))), f"as {second} states")
            if about.get(name)
            else (usual, "as the format defines")
        )
        measured[column.key] = measure(fields, column, position, unit, how)
    zone = _offset(account, second, about["timezone"])
    weather = in_a_typical_year(fields, weather_of(fields, time, measured, None), zone)
    site = site_of(
        account, second, latitude=about["latitude"], longitude=about["longitude"], elevation_m=about.get("elevation")
    )
    fields.leave_the_rest()
    return [replace(weather, site=site)]
