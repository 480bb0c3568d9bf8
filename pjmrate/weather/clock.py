"""Time zones. Inside the program a moment is a `datetime64[s]` in UTC."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

import numpy as np

from pjmrate.errors import InputError
from pjmrate.units import Array, Times

HOUR = np.timedelta64(3600, "s")
SECOND = np.timedelta64(1, "s")
ABBREVIATIONS = {
    "Z": 0,
    "UTC": 0,
    "GMT": 0,
    "EST": -5,
    "EDT": -4,
    "CST": -6,
    "CDT": -5,
    "MST": -7,
    "MDT": -6,
    "PST": -8,
    "PDT": -7,
}


@cache
def find_zone(name: str) -> tzinfo:
    text = name.strip()
    if text.upper() in ABBREVIATIONS:
        return timezone(timedelta(hours=ABBREVIATIONS[text.upper()]))
    if (found := re.fullmatch(r"(?:UTC|GMT)?([+-])(\d\d?)(?::?([0-5]\d))?", text.upper())) and int(found[2]) <= 14:
        return timezone(int(f"{found[1]}1") * timedelta(hours=int(found[2]), minutes=int(found[3] or 0)))
    if key := _zone_names().get(text.casefold().replace(" ", "_")):
        return ZoneInfo(key)
    raise InputError(f'unknown time zone "{name}". Write it like America/New_York, UTC or -05:00.', "timezone")


def optional_zone(name: str | None) -> tzinfo | None:
    return find_zone(name) if name else None


@cache
def _zone_names() -> dict[str, str]:
    return {name.casefold(): name for name in available_timezones()}


def local(moment: np.datetime64, zone: tzinfo | None) -> datetime:
    plain = moment.astype("datetime64[s]").item()
    return plain.replace(tzinfo=UTC).astimezone(zone) if zone else plain


def stamps(time: Times, zone: tzinfo | None) -> list[str]:
    """ISO 8601, with the offset if a zone is known."""
    return [local(moment, zone).isoformat() for moment in time]


def wall_clock(time: Times, zone: tzinfo | None) -> Times:
    if zone is None or isinstance(zone, timezone):
        return time + np.timedelta64(zone.utcoffset(None) if zone else 0, "s")
    import pandas

    return np.asarray(pandas.DatetimeIndex(time, tz="UTC").tz_convert(zone).tz_localize(None), "datetime64[s]")


def from_wall_clock(clock: Times, zone: tzinfo) -> Times:
    """Where the clocks go back, a time's first appearance is the earlier hour and its second the later."""
    import pandas

    index, backward = pandas.DatetimeIndex(clock), clock[0] > clock[-1]
    placed = index.tz_localize(zone, ambiguous=~index.duplicated("last" if backward else "first"), nonexistent="NaT")
    if placed.hasnans:
        raise InputError(
            f"{index[placed.isna()][0]:%Y-%m-%d %H:%M} does not exist in {zone}: the clocks went forward. "
            "If the times are standard time all year, give the zone as an offset, like -05:00."
        )
    return np.asarray(placed.tz_convert("UTC").tz_localize(None), "datetime64[s]")


def day_of_year(clock: Times) -> Array:
    """In a 365-day year, with 29 February counted as the 28th."""
    month = clock.astype("datetime64[M]")
    number, day = month.astype(int) % 12, (clock.astype("datetime64[D]") - month).astype(int) + 1
    return (
        np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])[number]
        + np.where(number == 1, np.minimum(day, 28), day)
    ).astype(float)
