"""NOAA's Local Climatological Data (LCD), versions 1 and 2."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta, timezone

import numpy as np

from pjmrate import units
from pjmrate.errors import InputError
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.series.fields import Fields
from pjmrate.readers.series.settings import setting
from pjmrate.readers.weather.columns import AIR_COLUMN, DIRECTION_COLUMN, UNIT_SETTINGS, WIND_COLUMN
from pjmrate.readers.weather.provided import by_station, mapped, measure, stamped, weather_of, without
from pjmrate.readers.weather.providers.metar import metar_offsets
from pjmrate.units import compact, plain_number
from pjmrate.weather import clock
from pjmrate.weather.series import HOTTEST_AIR, Weather

_LCD_SUMMARIES = frozenset({"SOD", "SOM"})


def is_lcd(labels: set[str]) -> bool:
    return "date" in labels and bool({"hourlydrybulbtemperature", "hourlydrybulbtempf"} & labels)


def _unflagged(fields: Fields, position: int) -> list[Cell]:
    """LCD puts `s` after a suspect value and `V` after a variable one; `*` stands for one that is not given."""
    cells = fields.cells(position)
    bare = {cell: re.sub(r"(?<=\d)[sV*]+$|^\*$", "", cell) for cell in set(cells) if isinstance(cell, str)}
    if suspect := [row for row, cell in enumerate(cells) if cell in bare and cell != bare[cell] and cell[-1] == "s"]:
        place = f"{fields.name(position)}, {fields.where(suspect)}"
        fields.account.use(place, f"{len(suspect)} flagged as suspect (s), and used as written")
    return [bare.get(cell, cell) for cell in cells]


def _numbers_in(cells: Sequence[Cell]) -> list[float]:
    return [number for cell in set(cells) if (number := plain_number(text_of(cell).rstrip("s"))) is not None]


def _lcd_evidence(fields: Fields, position: int) -> tuple[bool, str] | None:
    """Whether the file is metric, and what shows it. Version 1 gives whole °F and inches of mercury."""
    if compact(fields.labels[position]).endswith("tempf"):
        return False, "as its header states"
    for name in ("HourlyStationPressure", "HourlyAltimeterSetting", "HourlySeaLevelPressure"):
        if (at := fields.find(name)) is not None and (pressures := _numbers_in(fields.cells(at))):
            metric = bool(np.median(pressures) > 100)
            return metric, f"since {name} is in {'hPa' if metric else 'inches of mercury'}"
    air = _numbers_in(fields.cells(position))
    if any(number % 1 for number in air):
        return (True, "since it has tenths of a degree") if np.median(air) < HOTTEST_AIR else None
    return (False, "since no air is so hot in °C") if np.mean(np.greater(air or [0], HOTTEST_AIR)) > 0.1 else None


def _lcd_is_metric(fields: Fields, position: int) -> tuple[bool, str]:
    given = compact(setting(fields.reading, UNIT_SETTINGS["ambient"])) or (mapped(fields, AIR_COLUMN) or (0, ""))[1]
    evidence, place = _lcd_evidence(fields, position), f"{fields.sheet.place()}, {fields.name(position)}"
    if given in units.TEMPERATURE.scales:
        metric = given not in units.TEMPERATURE.offsets
        if evidence and evidence[0] != metric:
            raise InputError(
                f"{place}: is in {'°F' if metric else '°C'}, {evidence[1]}, but the option says otherwise."
            )
        return evidence or (metric, "as the option says")
    if not evidence:
        raise InputError(
            f"{place}: NOAA's LCD comes in °F and mph (version 1) or in °C and m/s (version 2), and this file does not "
            'show which. Add --set "ambient_unit=F" or --set "ambient_unit=C".'
        )
    return evidence


def read_lcd(fields: Fields) -> list[Weather]:
    fields.account.use("the header", "NOAA Local Climatological Data (LCD)")
    if (kind := fields.find("REPORT_TYPE", "REPORTTPYE")) is not None:
        summary = np.array([text_of(cell) in _LCD_SUMMARIES for cell in fields.use(kind, "the kind of report")])
        if summary.all():
            raise InputError(
                f"{fields.sheet.place()}: holds only daily or monthly summaries. Download the hourly data."
            )
        if summary.any():
            fields.account.leave(fields.where(np.flatnonzero(summary)), "daily and monthly summaries")
        fields.indices = np.array(fields.indices)[~summary].tolist()
    air = fields.need("HourlyDryBulbTemperature", "HourlyDryBulbTempF")
    metric, how = _lcd_is_metric(fields, air)
    measured = {"ambient": measure(fields, AIR_COLUMN, air, "°C" if metric else "°F", how, _unflagged(fields, air))}
    if (wind := fields.find("HourlyWindSpeed")) is not None:
        unit, cells = "m/s" if metric else "mph", _unflagged(fields, wind)
        measured["wind"] = measure(fields, WIND_COLUMN, wind, unit, "which goes with the temperature's unit", cells)
    if (direction := fields.find("HourlyWindDirection")) is not None:
        cells = without(_unflagged(fields, direction), 0, 999)
        measured["wind_direction"] = measure(fields, DIRECTION_COLUMN, direction, "degrees", "where 0 is calm", cells)
    wall = stamped(fields, fields.need("DATE"), None, "in local standard time, as the format defines")
    weather = replace(weather_of(fields, wall, measured, None), standard_time=True)
    if len(offsets := metar_offsets(fields, wall, "REM")) == 1:
        zone = timezone(timedelta(seconds=offsets.pop()))
        fields.use(fields.need("REM"), f"its METAR reports put the times at {clock.offset_name(zone)}")
        weather = replace(weather, time=clock.from_wall_clock(wall, zone), zone=zone, standard_time=False)
    records = by_station(fields, weather, "STATION")
    fields.leave_the_rest()
    return records
