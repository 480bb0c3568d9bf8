"""The kinds of weather table: a column of air temperature, or one for each station."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from pjmrate import units
from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import Column, Concern, TableKind, Unclaimed
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.times.columns import NEEDS_TIME, TIME_COLUMNS
from pjmrate.readers.series.readings import claim_time_or_quality
from pjmrate.readers.weather.columns import (
    AIR_COLUMN,
    DIRECTION_COLUMN,
    MEASURED,
    SITE,
    STATION_COLUMN,
    UNIT_SETTINGS,
    WHAT,
    WIND_COLUMN,
)
from pjmrate.units import compact

STATION_CODE = re.compile(r"[KCP][A-Z\d]{3}")  # ICAO
_ASOS = {
    "tmpf": replace(AIR_COLUMN, unit="f"),
    "tmpc": replace(AIR_COLUMN, unit="c"),
    "sknt": replace(WIND_COLUMN, unit="knots"),
    "sped": replace(WIND_COLUMN, unit="mph"),
}
_NOT_AIR = re.compile(
    r"\b(dew\w*|dwp\w|humid\w*|rh|rhum|relh|press\w*|baro\w*|feels?|apparent|wet|bulb|chill|index|min\w{0,4}|max\w{0,4}|"
    r"high|low|tmin|tmax|soil|water|conductor|oil|gusts?|rain\w*|precip\w*|prcp|snow\w*|cloud\w*|sky|vis\w*|solar|sun\w*|"
    r"radiation|irradiance|dni|dhi|uv|load|amps|current|mw|mva|kv|id|no|number|row|unnamed|week\w*|code|altitude|%)\b"
)
_QUANTITY_WORDS = (
    (DIRECTION_COLUMN, re.compile(r"\b(wind )?(direction|dir|wdir)\b", re.IGNORECASE)),
    (WIND_COLUMN, re.compile(r"\b(wind( ?speed)?|wspd)\b", re.IGNORECASE)),
    (AIR_COLUMN, re.compile(r"\b(air|ambient|temp(erature)?|dry.?bulb)\b", re.IGNORECASE)),
)


def _station_column(unclaimed: Unclaimed, known_units: Mapping[str, str]) -> Column | None:
    """Such as `KPHL`, `Temp KPHL (°F)` or `KPHL wind (mph)`, where no column is the air's for the whole table."""
    label = re.sub(r"\s*[(\[].*", "", unclaimed.label).replace("_", " ")
    words = re.sub(r"dry.?bulb", "", unclaimed.words)
    if "ambient" in unclaimed.keys or not label or not unclaimed.numeric or _NOT_AIR.search(words):
        return None
    if any(not isinstance(cell, int | float | str) or ":" in text_of(cell) for cell in unclaimed.sample):
        return None
    column, pattern = next((pair for pair in _QUANTITY_WORDS if pair[1].search(label)), _QUANTITY_WORDS[-1])
    if not set(unclaimed.units) <= column.by_unit.keys():
        return None
    bracket = unclaimed.label[len(label) :]
    *name, last = (pattern.sub(" ", label) + " " + compact(bracket) * (compact(bracket) in column.by_unit)).split() or [
        ""
    ]
    has_unit = bool(name) and compact(last) in column.by_unit
    station = " ".join(name if has_unit else [*name, last]).strip(" -:.,")
    unit = compact(last) if has_unit else known_units.get(column.key, "")
    return replace(column, key=f"{column.key}:{station}", synonyms="", unit=unit) if station else None


def _is_unread(key: str, words: str, but_not: str) -> Callable[[Unclaimed], bool]:
    def holds(unclaimed: Unclaimed) -> bool:
        named = re.search(rf"\b({words})\b", unclaimed.words) and not re.search(but_not, unclaimed.words)
        return bool(named) and key not in unclaimed.keys

    return holds


_CONCERNS = tuple(
    Concern(what, holds=_is_unread(key, words, but_not), numeric=True, key=key)
    for what, key, words, but_not in (
        ("the wind", "wind", r"wind\w*|ws|anemometer", "dir|gust|chill|deg|window|angle|bearing|peak"),
        ("the wind's direction", "wind_direction", r"wind ?(dir\w*|bearing)|wd", "gust|peak"),
        ("the sun", "irradiance", r"irradiance|insolation|radiation|pyranometer|ghi", "clear|long ?wave|uv|source"),
    )
)


def _units_given(reading: Reading) -> dict[str, str]:
    given = {}
    for column in (AIR_COLUMN, WIND_COLUMN):
        setting = UNIT_SETTINGS[column.key]
        if text := str(reading.value_of(setting) or ""):
            if compact(text) not in column.by_unit:
                usual = "F or C" if column.kind is units.TEMPERATURE else "mph, fps, m/s, km/h or knots"
                raise InputError(f'--set "{setting.key}={text}": write {usual}.')
            given[column.key] = compact(text)
    return given


def weather_kind(reading: Reading, strict: bool, usual_units: Mapping[str, str]) -> TableKind:
    """`strict` is for studies that use the wind and the sun. `usual_units` are a provider's, by our key."""
    known_units = {**usual_units, **_units_given(reading)}
    columns = [replace(column, unit=known_units.get(column.key, "")) for column in (*MEASURED, *SITE.values())]

    def claim(unclaimed: Unclaimed) -> Column | None:
        if (column := _ASOS.get(unclaimed.label.casefold())) and column.key not in unclaimed.keys:
            return column
        if usual_units or column:
            return claim_time_or_quality(unclaimed)
        return claim_time_or_quality(unclaimed) or _station_column(unclaimed, known_units)

    return TableKind(
        WHAT,
        (*TIME_COLUMNS, *columns, STATION_COLUMN),
        (NEEDS_TIME, "ambient|ambient:*"),
        telling=(NEEDS_TIME, "ambient"),
        concerns=_CONCERNS if strict else (),
        claim=claim,
        misspellings=strict and not usual_units,
    )
