"""Lays out the JSON forecasts of the National Weather Service and Open-Meteo as tables."""

import re
from datetime import datetime, timedelta, timezone
from typing import Any

from pjmrate.errors import InputError
from pjmrate.readers.cells.sheets import Cell
from pjmrate.weather.clock import find_zone

_COMPASS = ["N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"]
_LONGEST_INTERVAL = 24 * 31  # hours
Laid = tuple[list[list[Cell]], dict[str, Any]]  # rows under a header, and what else the file says


def lay_out(document: Any) -> Laid:
    if "hourly" in document:
        return _open_meteo(document)
    properties = document.get("properties", document)
    known = {"site": _nws_site(document)}
    if "periods" in properties:
        return _nws_hourly(properties["periods"]), known
    if "values" in properties.get("temperature", ()):
        return _nws_grid(properties), known
    raise InputError("this JSON is not an NWS hourly or gridpoint forecast, nor an Open-Meteo one.")


def _unit(code: str) -> str:
    return code.rpartition(":")[2]


def _with_unit(value: Any, unit: str = "") -> str:
    if isinstance(value, dict):
        value, unit = value["value"], _unit(value["unitCode"])
    return "" if value is None else f"{value} {unit}".strip()


def _nws_site(document: Any) -> dict[str, float]:
    site, geometry = {}, document.get("geometry")
    if isinstance(geometry, dict) and geometry.get("type") == "Polygon":
        site["longitude"], site["latitude"] = map(float, geometry["coordinates"][0][0])
    return site


def _nws_hourly(periods: list[Any]) -> list[list[Cell]]:
    rows: list[list[Cell]] = [["time", "ambient", "wind", "wind_direction"]]
    for period in periods:
        if datetime.fromisoformat(period["endTime"]) - datetime.fromisoformat(period["startTime"]) > timedelta(hours=1):
            raise InputError("this is the NWS forecast in 12-hour periods. Download the hourly one.")
        # Of a range such as "5 to 10 mph", the lighter wind counts.
        wind, heading = re.sub(r" to [\d.]+", "", _with_unit(period.get("windSpeed"))), period.get("windDirection")
        air = _with_unit(period["temperature"], period.get("temperatureUnit", ""))
        rows.append([period["startTime"], air, wind, 22.5 * _COMPASS.index(heading) if heading in _COMPASS else ""])
    return rows


def _nws_grid(properties: Any) -> list[list[Cell]]:
    layers: list[dict[datetime, str]] = []
    for name in ("temperature", "windSpeed", "windDirection"):
        layer = properties.get(name) or {"values": []}
        layers.append({})
        for entry in layer["values"]:
            start, _, length = entry["validTime"].partition("/")
            span = re.fullmatch(r"P(?:(\d+)D)?(?:T(\d+)H)?", length)
            if not span or not 0 < (hours := 24 * int(span[1] or 0) + int(span[2] or 0)) <= _LONGEST_INTERVAL:
                raise InputError(f'{name}: cannot read the interval "{entry["validTime"]}" as whole hours.')
            for hour in range(hours):
                layers[-1][datetime.fromisoformat(start) + timedelta(hours=hour)] = _with_unit(
                    entry["value"], _unit(layer["uom"])
                )
    return [
        ["time", "ambient", "wind", "wind_direction"],
        *([hour, *(layer.get(hour, "") for layer in layers)] for hour in layers[0]),
    ]


def _open_meteo(document: Any) -> Laid:
    hourly, units = document["hourly"], document["hourly_units"]
    # Open-Meteo applies one offset to the whole response, even across a change of the clocks.
    offset = timezone(timedelta(seconds=document["utc_offset_seconds"]))
    unix = units.get("time") == "unixtime"
    columns: dict[str, list[Cell]] = {
        "time": [
            datetime.fromtimestamp(t, offset) if unix else datetime.fromisoformat(t).replace(tzinfo=offset)
            for t in hourly["time"]
        ]
    }
    names = {
        "ambient": "temperature_2m",
        "wind": "wind_speed_10m",
        "wind_direction": "wind_direction_10m",
        "irradiance": "shortwave_radiation",
    }
    for ours, theirs in names.items():
        if theirs in hourly:
            columns[ours] = [_with_unit(value, units[theirs]) for value in hourly[theirs]]
    site = {"latitude": float(document["latitude"]), "longitude": float(document["longitude"])}
    known = {"site": site, "zone": find_zone(document["timezone"]) if "timezone" in document else offset}
    return [list(columns), *map(list, zip(*columns.values(), strict=True))], known
