"""The National Weather Service's JSON: hourly and gridpoint forecasts, and stations' observations."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from pjmrate.assumptions.account import Account
from pjmrate.errors import InputError
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Cell
from pjmrate.readers.cells.times.moments import in_utc, parse_times
from pjmrate.readers.series.fields import Fields, leave_names, rows_by_name
from pjmrate.readers.series.quality import count_flagged
from pjmrate.readers.weather.columns import AIR_COLUMN, COMPASS, DIRECTION_COLUMN, WIND_COLUMN
from pjmrate.readers.weather.provided import measure, rows_of, site_of, weather_of
from pjmrate.weather.series import Weather

_COLUMNS = {"temperature": AIR_COLUMN, "windSpeed": WIND_COLUMN, "windDirection": DIRECTION_COLUMN}
_LONGEST_INTERVAL = 24 * 31  # hours
_NOT_GOOD = ("X", "Q", "B")  # MADIS: rejected, questioned, judged bad


def read_nws(document: dict[str, Any], account: Account, reading: Reading) -> list[Weather] | None:
    """None for JSON of another kind."""
    properties = document.get("properties", document)
    reports = document.get("features", document.get("@graph", [document]))
    if "periods" in properties:
        account.use("the file", "an NWS hourly forecast")
        columns, others = _hourly(properties["periods"]), list(properties["periods"][0])
    elif "values" in properties.get("temperature", ()):
        account.use("the file", "an NWS gridpoint forecast")
        columns, others = _grid(properties), list(properties)
    elif reports and "timestamp" in reports[0].get("properties", reports[0]):
        account.use("the file", "NWS observations")
        return _observations(reports, account, reading)
    else:
        return None
    weather = _weather(Fields.of_json(columns, account, reading), {})
    leave_names(account, "field", [name for name in others if name not in (*columns, "elevation", "temperatureUnit")])
    return [replace(weather, site=_site(document, account))]


def _weather(fields: Fields, flagged: dict[str, list[bool]]) -> Weather:
    written = parse_times(fields.use(0, "time, in the zone that each value states"), fields.place)
    if not written.zones:
        raise ValueError("its times state no zone")
    measured = {}
    for name, column in _COLUMNS.items():
        if (position := fields.find(name)) is not None:
            bad = np.array(flagged.get(name, [False] * len(fields)))
            count_flagged(fields, position, bad)
            measured[column.key] = measure(fields, column, position, "", bad=bad)
    fields.leave_the_rest()
    return weather_of(fields, in_utc(written), measured, next(iter(written.zones)))


def _with_unit(value: Any, unit: str = "") -> str:
    if isinstance(value, dict):
        value, unit = value.get("value", value.get("minValue")), value["unitCode"]
    return "" if value is None else f"{value} {unit.rpartition(':')[2]}".strip()


def _site(feature: dict[str, Any], account: Account) -> dict[str, float]:
    geometry, elevation = feature.get("geometry"), feature.get("properties", feature).get("elevation")
    if isinstance(geometry, dict) and geometry.get("type") in ("Point", "Polygon"):
        corner = geometry["coordinates"] if geometry["type"] == "Point" else geometry["coordinates"][0][0]
    else:
        corner = re.findall(r"-?[\d.]+", geometry)[:2] if isinstance(geometry, str) else [None, None]
    place = 'fields "geometry", "elevation"'
    return site_of(account, place, latitude=corner[1], longitude=corner[0], elevation_m=_with_unit(elevation))


def _hourly(periods: list[Any]) -> dict[str, list[Cell]]:
    for period in periods:
        if datetime.fromisoformat(period["endTime"]) - datetime.fromisoformat(period["startTime"]) > timedelta(hours=1):
            raise InputError("this is the NWS forecast in 12-hour periods. Download the hourly one.")
    return {
        "startTime": [period["startTime"] for period in periods],
        "temperature": [_with_unit(period["temperature"], period.get("temperatureUnit", "")) for period in periods],
        # Of a range such as "5 to 10 mph", the lighter wind counts.
        "windSpeed": [re.sub(r" to [\d.]+", "", _with_unit(period.get("windSpeed"))) for period in periods],
        "windDirection": [COMPASS.get(period.get("windDirection"), "") for period in periods],
    }


def _grid(properties: Any) -> dict[str, list[Cell]]:
    layers = {name: _by_hour(name, properties.get(name) or {"values": []}) for name in _COLUMNS}
    hours = list(layers["temperature"])
    return {"validTime": hours} | {name: [layer.get(hour, "") for hour in hours] for name, layer in layers.items()}


def _by_hour(name: str, layer: dict[str, Any]) -> dict[datetime, str]:
    values = {}
    for entry in layer["values"]:
        start, _, length = entry["validTime"].partition("/")
        span = re.fullmatch(r"P(?:(\d+)D)?(?:T(\d+)H)?", length)
        if not span or not 0 < (hours := 24 * int(span[1] or 0) + int(span[2] or 0)) <= _LONGEST_INTERVAL:
            raise InputError(f'{name}: cannot read the interval "{entry["validTime"]}" as whole hours.')
        for hour in range(hours):
            values[datetime.fromisoformat(start) + timedelta(hours=hour)] = _with_unit(entry["value"], layer["uom"])
    return values


def _observations(features: list[Any], account: Account, reading: Reading) -> list[Weather]:
    reports = [feature.get("properties", feature) for feature in features]
    columns = {"timestamp": [report["timestamp"] for report in reports]}
    columns |= {name: [_with_unit(report.get(name)) for report in reports] for name in _COLUMNS}
    flagged = {
        name: [
            str((report.get(name) or {}).get("qualityControl")).rpartition(":")[2] in _NOT_GOOD for report in reports
        ]
        for name in _COLUMNS
    }
    weather = _weather(Fields.of_json(columns, account, reading), flagged)
    leave_names(account, "field", [name for name in reports[0] if name not in (*columns, "station", "elevation")])
    stations = rows_by_name([report.get("station", "").rpartition("/")[2] for report in reports])
    return [
        replace(rows_of(weather, rows), station=name, site=_site(features[rows[0]], account))
        for name, rows in stations.items()
    ]
