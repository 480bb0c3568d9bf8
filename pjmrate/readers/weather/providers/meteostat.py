"""Meteostat's hourly files: the bulk ones, with a header and without, and those exported from its site or library."""

import re
from datetime import UTC

from pjmrate.errors import InputError
from pjmrate.readers.cells.sheets import Sheet, text_of
from pjmrate.readers.cells.times.moments import whole_numbers
from pjmrate.readers.series.fields import Fields
from pjmrate.readers.weather.columns import AIR_COLUMN, DIRECTION_COLUMN, WIND_COLUMN
from pjmrate.readers.weather.provided import by_station, measure, parted_times, stamped, weather_of
from pjmrate.weather.clock import HOUR
from pjmrate.weather.series import Weather

BULK_LABELS = ("date", "hour", "temp", "dwpt", "rhum", "prcp", "snow", "wdir", "wspd", "wpgt", "pres", "tsun", "coco")
EXPORT_UNITS = {"ambient": "c", "wind": "kmh"}


def is_headerless_bulk(sheet: Sheet) -> bool:
    first = ",".join(map(text_of, sheet.rows[0])) if sheet.rows else ""
    return bool(re.fullmatch(r"\d{4}-\d\d-\d\d,\d\d?(,-?[\d.]*){11}", first))


def is_bulk(labels: set[str]) -> bool:
    return {"year", "month", "day", "hour", "temp", "tempsource"} <= labels or set(BULK_LABELS) == labels


def is_export(labels: set[str]) -> bool:
    return {"time", "temp", "rhum", "wdir", "wspd"} <= labels and bool({"coco", "wpgt", "tsun"} & labels)


def refuse_daily(name: str, labels: set[str]) -> None:
    if {"tmin", "tmax", "prcp", "wspd"} <= labels and "hour" not in labels:
        raise InputError(f"{name}: this is Meteostat's daily or monthly data. Download the hourly data.")


def read_bulk(fields: Fields) -> list[Weather]:
    fields.account.use("the file", "Meteostat's bulk hourly data")
    remark = "in UTC as the format defines"
    if (date := fields.find("date")) is None:
        time = parted_times(fields, remark)
    else:
        hour = whole_numbers(fields.use(fields.need("hour"), f"hour, {remark}"), fields.place, "an hour", range(24))
        time = stamped(fields, date, UTC, "as a date") + hour * HOUR
    measured = {
        "ambient": measure(fields, AIR_COLUMN, fields.need("temp"), "°C"),
        "wind": measure(fields, WIND_COLUMN, fields.find("wspd"), "km/h"),
        "wind_direction": measure(fields, DIRECTION_COLUMN, fields.find("wdir"), "degrees"),
    }
    records = by_station(fields, weather_of(fields, time, measured, UTC), "station")
    fields.leave_the_rest()
    return records
