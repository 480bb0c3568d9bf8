"""What a weather table must hold, and what in it may not go unread."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from pjmrate import units
from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import Column, Concern, TableKind, Unclaimed
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.times.columns import NEEDS_TIME, TIME_COLUMNS
from pjmrate.readers.series.readings import claim_time_or_quality
from pjmrate.readers.weather.columns import (
    AIR_COLUMN,
    MEASURED,
    SITE,
    STATION_COLUMN,
    UNIT_SETTINGS,
    WHAT,
    WIND_COLUMN,
)
from pjmrate.readers.weather.station_columns import station_column
from pjmrate.units import compact

_ASOS = {
    "tmpf": replace(AIR_COLUMN, unit="f"),
    "tmpc": replace(AIR_COLUMN, unit="c"),
    "sknt": replace(WIND_COLUMN, unit="knots"),
    "sped": replace(WIND_COLUMN, unit="mph"),
}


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
        return claim_time_or_quality(unclaimed) or station_column(unclaimed, known_units)

    return TableKind(
        WHAT,
        (*TIME_COLUMNS, *columns, STATION_COLUMN),
        (NEEDS_TIME, "ambient|ambient:*"),
        telling=(NEEDS_TIME, "ambient"),
        concerns=_CONCERNS if strict else (),
        claim=claim,
        one_value_serves=False,
        misspellings=strict and not usual_units,
    )
