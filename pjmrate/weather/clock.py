"""Time zones. Inside the program a moment is a `datetime64[s]` in UTC."""

import re
from bisect import bisect_left
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
from numpy.typing import NDArray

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
    "AKST": -9,
    "AKDT": -8,
    "HST": -10,
}
# Prevailing time follows the clocks: standard in winter, daylight in summer.
PREVAILING = {
    name: zone
    for zone, names in {
        "America/New_York": ("ET", "EPT", "EASTERN"),
        "America/Chicago": ("CT", "CPT", "CENTRAL"),
        "America/Denver": ("MT", "MPT", "MOUNTAIN"),
        "America/Los_Angeles": ("PT", "PPT", "PACIFIC"),
    }.items()
    for name in names
}
ZONE_CURE = 'Give their zone, such as --timezone "America/New_York".'
_DAY = 86400  # seconds
_FARTHEST_FROM_MERIDIAN = 60.0  # degrees: four hours, so that one clock may serve a whole continent


@cache
def find_zone(name: str) -> tzinfo:
    text = name.strip()
    if text.upper() in ABBREVIATIONS:
        return timezone(timedelta(hours=ABBREVIATIONS[text.upper()]))
    if text.upper() in PREVAILING:
        return ZoneInfo(PREVAILING[text.upper()])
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
    shown = wall_clock(time, zone)
    texts = np.datetime_as_string(shown, "s").tolist()
    if zone is None:
        return texts
    seconds = ((shown - time) // SECOND).tolist()
    suffixes = {offset: _suffix(offset) for offset in set(seconds)}
    return [text + suffixes[offset] for text, offset in zip(texts, seconds, strict=True)]


def _suffix(seconds: int) -> str:
    return datetime(2001, 1, 1, tzinfo=timezone(timedelta(seconds=seconds))).isoformat()[19:]


def _offset_at(second: int, zone: tzinfo) -> int:
    # Python's calendar ends at the years 1 and 9999.
    moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=min(max(second, -62 * 10**9), 253 * 10**9))
    return int((moment.astimezone(zone).utcoffset() or timedelta()).total_seconds())


def offsets(time: Times, zone: tzinfo) -> NDArray[np.timedelta64]:
    """How far the zone's clocks are ahead of UTC at each moment. They change at most once in a day."""
    if isinstance(zone, timezone):
        return np.full(time.shape, np.timedelta64(zone.utcoffset(None), "s"))
    seconds = time.astype("datetime64[s]").astype("int64")
    changes: dict[int, int] = {}
    for start in (np.unique(seconds // _DAY) * _DAY).tolist():
        changes[start] = _offset_at(start, zone)
        if (last := _offset_at(start + _DAY - 1, zone)) != changes[start]:
            day = range(start, start + _DAY)
            changes[start + bisect_left(day, True, key=lambda second: _offset_at(second, zone) == last)] = last
    return np.array(list(changes.values()), "timedelta64[s]")[np.searchsorted(list(changes), seconds, "right") - 1]


def distinct(time: Times) -> Times:
    """In order. On times that are nearly so already, `np.unique` takes ten times as long."""
    time = np.sort(time, kind="stable")
    return time[np.diff(time, prepend=time[:1] - SECOND) > 0 * SECOND]


def wall_clock(time: Times, zone: tzinfo | None) -> Times:
    return time + (offsets(time, zone) if zone else 0 * SECOND)


def from_wall_clock(clock: Times, zone: tzinfo) -> Times:
    """Where the clocks go back, a time's first appearance is the earlier hour and its second the later."""
    before, after = (clock - offsets(clock + days * _DAY * SECOND, zone) for days in (-1, 1))
    fits_before, fits_after = (wall_clock(time, zone) == clock for time in (before, after))
    if not (exists := fits_before | fits_after).all():
        raise InputError(
            f"{clock[~exists][0].item():%Y-%m-%d %H:%M} does not exist in {zone}: the clocks went forward. "
            f'If the times are standard time all year, put "LST" in their header; or, where no facility gives the '
            f'zone, add --timezone "{offset_name(standard_time(zone))}".',
            "timezone",
        )
    later = ~fits_before
    twice = np.flatnonzero(fits_before & fits_after & (before != after))
    seen = set()
    for index in twice[::-1] if len(twice) and clock[0] > clock[-1] else twice:
        later[index] = clock[index] in seen
        seen.add(clock[index])
    return np.where(later, after, before)


def from_local_time(clock: Times, zone: tzinfo, all_standard: bool) -> Times:
    """`all_standard` times ignore daylight saving."""
    if all_standard and zone.utcoffset(None) == timedelta():
        raise InputError(f"its times are local standard time, which UTC does not place. {ZONE_CURE}", "timezone")
    return from_wall_clock(clock, standard_time(zone) if all_standard else zone)


def standard_time(zone: tzinfo) -> timezone:
    """The zone's winter offset, all year."""
    return timezone(min(zone.utcoffset(datetime(2025, month, 1)) or timedelta() for month in (1, 7)))


def offset_name(zone: timezone) -> str:
    return "UTC" + _suffix(int(zone.utcoffset(None).total_seconds())).removesuffix("+00:00")


def is_utc(zone: tzinfo) -> bool:
    return not any(zone.utcoffset(datetime(2025, month, 1)) for month in (1, 7))


def could_share_a_site(first: tzinfo, second: tzinfo) -> bool:
    """Whether one is UTC, or the two have an offset in common, in winter or in summer."""
    own, its = ({zone.utcoffset(datetime(2025, month, 1)) for month in (1, 7)} for zone in (first, second))
    return is_utc(first) or is_utc(second) or bool(own & its)


def check_site_fits_zone(longitude: float, zone: tzinfo | None) -> None:
    """Refuses a site whose sun is hours away from the zone's clocks. UTC is a fair choice for any site."""
    if zone is None or is_utc(zone):
        return
    meridian = standard_time(zone).utcoffset(None).total_seconds() / 240
    away, mirrored = (abs((east - meridian + 180) % 360 - 180) for east in (longitude, -longitude))
    # Near the date line, as in Hawaii, the wrong sign moves a site by less than four hours.
    if away > _FARTHEST_FROM_MERIDIAN or (away > 35 and mirrored < 20):
        cure = f"West is negative: was {-longitude:g} meant?" if mirrored < 35 else "Correct the one that is wrong."
        raise InputError(
            f"longitude {longitude:g} does not fit the time zone {zone}: the sun there is {away / 15:.0f} hours "
            f"off its clocks. {cure}",
            "longitude",
        )


def day_of_year(clock: Times) -> Array:
    """In a 365-day year, with 29 February counted as the 28th."""
    month = clock.astype("datetime64[M]")
    number, day = month.astype(int) % 12, (clock.astype("datetime64[D]") - month).astype(int) + 1
    return (
        np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])[number]
        + np.where(number == 1, np.minimum(day, 28), day)
    ).astype(float)
