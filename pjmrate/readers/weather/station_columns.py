"""Tables that have a column for each station."""

import re
from collections.abc import Mapping
from dataclasses import replace

from pjmrate.readers.cells.columns import Column, Unclaimed, words_of
from pjmrate.readers.cells.numbers import looks_numeric
from pjmrate.readers.cells.schema import Schema
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.cells.stated_units import is_unit
from pjmrate.readers.weather.columns import AIR_COLUMN, DIRECTION_COLUMN, MEASURED, WEATHER_COLUMNS, WIND_COLUMN
from pjmrate.units import compact

STATION_CODE = re.compile(r"[KCP][A-Z\d]{3}")  # ICAO
_CODE_IN_BRACKETS = re.compile(rf"[(\[]({STATION_CODE.pattern})[)\]]")
_NO_STATION = re.compile(
    r"\b(dew|dew ?point|dwp[tf]|humidity|rh|rhum|relh|pres|pressure|baro\w*|feels?|apparent|wet|bulb|chill|index|t?min|"
    r"t?max|minimum|maximum|avg|average|mean|high|low|soil|water|conductor|oil|gusts?|rain|rainfall|precip\w*|prcp|"
    r"snow|snowfall|clouds?|sky|visibility|solar|sun|sunshine|radiation|irradiance|dni|dhi|uv|load|amps|current|mw|mva|"
    r"kv|id|record|no|number|row|unnamed|week|weekday|code|altitude|value|quality|status|flag|speed|"
    r"rev|revision|version|hi|lo|inside|indoor|ws\d+m?|rh\d+m?|[uv]10)\b|%"
)
_QUANTITY_WORDS = (
    (DIRECTION_COLUMN, re.compile(r"\b(wind )?(direction|dir|wdir)\b", re.IGNORECASE)),
    (WIND_COLUMN, re.compile(r"\b(wind( ?speed)?|wspd)\b", re.IGNORECASE)),
    (AIR_COLUMN, re.compile(r"\b(air|ambient|temp(erature)?|dry.?bulb)\b", re.IGNORECASE)),
)
_HOUR = re.compile(r"(?:H[EBR]? ?|hour ?)?\d\d?(?::\d\d)*", re.IGNORECASE)
_ROWS_SEARCHED = 12


def _could_name_a_station(words: str) -> bool:
    return not _NO_STATION.search(re.sub(r"dry.?bulb|wind speed", "", words))


def station_column(unclaimed: Unclaimed, known_units: Mapping[str, str]) -> Column | None:
    """Such as `KPHL`, `Temp KPHL (°F)` or `KPHL wind (mph)`, where no column is the air's for the whole table."""
    label = re.sub(r"\s*[(\[].*", "", unclaimed.label).replace("_", " ")
    if "ambient" in unclaimed.keys or not (unclaimed.numeric and _could_name_a_station(unclaimed.words)):
        return None
    if any(not isinstance(cell, int | float | str) or ":" in text_of(cell) for cell in unclaimed.sample):
        return None
    column, pattern = next((pair for pair in _QUANTITY_WORDS if pair[1].search(label)), _QUANTITY_WORDS[-1])
    words, unit = pattern.sub(" ", label).split(), compact(unclaimed.label[len(label) :])
    if unit not in column.by_unit:
        words, unit = _without_unit(words, column, is_a_tag="_" in unclaimed.label)
    station, unit = " ".join(words).strip(" -:.,"), unit or known_units.get(column.key, "")
    if (code := _CODE_IN_BRACKETS.search(unclaimed.label)) and not STATION_CODE.fullmatch(station):
        station = code[1]
    if not station or _HOUR.fullmatch(station) or not set(unclaimed.units) <= column.by_unit.keys():
        return None
    return replace(column, key=f"{column.key}:{station}", synonyms="", unit=unit)


def _without_unit(words: list[str], column: Column, is_a_tag: bool) -> tuple[list[str], str]:
    """A unit may follow a station's name or lead it, but the C of "C Street" is none."""
    for count in range(min(len(words) - 1, 2), 0, -1):
        last, first, rest = compact("".join(words[-count:])), compact("".join(words[:count])), words[count:]
        if last in column.by_unit:
            return words[:-count], last
        if first in column.by_unit and (len(first) > 1 or is_a_tag or STATION_CODE.fullmatch(" ".join(rest))):
            return rest, first
    return words, ""


def with_headers_joined(sheet: Sheet) -> Sheet:
    """Stations over their quantities, or under them, become one row of labels such as `KPHL Temp (F)`."""
    for index, (upper, lower) in enumerate(zip(sheet.rows[:_ROWS_SEARCHED], sheet.rows[1:], strict=False)):
        if any(map(looks_numeric, (*upper, *lower))):
            continue
        spread, labels = "", {}
        for position, (over, under) in enumerate(zip(upper, lower, strict=True)):
            spread = text_of(over) or spread
            for station, quantity in ((spread, text_of(under)), (text_of(under), spread)):
                if _is_station(station) and Schema(MEASURED).match(quantity[:200]):
                    labels[position] = station, quantity
        air = {station for station, quantity in labels.values() if Schema([AIR_COLUMN]).match(quantity)}
        if len(air) > 1:
            joined: list[Cell] = [under or over for over, under in zip(upper, lower, strict=True)]
            for position, parts in labels.items():
                joined[position] = " ".join(parts)
            return replace(sheet, rows=[*sheet.rows[:index], [""] * len(upper), joined, *sheet.rows[index + 2 :]])
    return sheet


def _is_station(text: str) -> bool:
    if not text or len(text) > 40 or is_unit(text) or Schema(WEATHER_COLUMNS).match(text):
        return False
    return _could_name_a_station(words_of(text)) and not any(pattern.search(text) for _, pattern in _QUANTITY_WORDS)
