"""Joins dates with a column of hours or of times of day, and moves stamps from the end of a period to its start."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, tzinfo

import numpy as np

from pjmrate.errors import InputError, warn
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.times.moments import (
    DAY,
    Place,
    Seconds,
    Written,
    each_distinct,
    refuse_mixed,
    refuse_unread,
    since_midnight,
)
from pjmrate.units import Array, Indices, Times, plain_number
from pjmrate.weather import clock
from pjmrate.weather.clock import HOUR, SECOND

_NUMBERED = re.compile(r"(?:H[EB]? ?)?(\d\d?)(?:[.,]0+)?( ?(?:\*|X|R|DST))?", re.IGNORECASE)


def are_numbered(cells: Sequence[Cell]) -> bool:
    """Whether a column counts hours (7, HE07, 2*), rather than giving times of day."""
    found = [_NUMBERED.fullmatch(text_of(cell)) for cell in set(cells) if cell != ""]
    numbered = [one for one in found if one]
    fractions = any(plain_number(text_of(cell).replace(",", ".")) for cell in set(cells) if not _is_numbered(cell))
    return len(numbered) > len(found) / 2 and not fractions


def _is_numbered(cell: Cell) -> bool:
    return bool(_NUMBERED.fullmatch(text_of(cell)))


def hour_numbers(cells: Sequence[Cell], place: Place) -> Indices:
    def read(cell: Cell) -> Seconds:
        found = _NUMBERED.fullmatch(text_of(cell))
        if not found or int(found[1]) > 25:
            raise ValueError
        return Seconds(int(found[1]))

    hours, _ = each_distinct(cells, read)
    refuse_unread(np.isnan(hours), cells, place, "an hour", "7, or 2* for the hour that is repeated")
    return hours.astype(np.intp)


def _hours_in(days: Times, zone: tzinfo) -> Indices:
    return 24 + (clock.offsets(days - 12 * HOUR, zone) - clock.offsets(days + 36 * HOUR, zone)) // HOUR


def only_long_days_reach_24(days: Times, beginning: Indices, zone: tzinfo) -> bool:
    """Then hours 0 to 24 count the 25 hours of the day on which the clocks go back."""
    return beginning.max() == 24 and bool((_hours_in(days[beginning == 24], zone) == 25).all())


def starts_of_hours(days: Times, ending: Indices, groups: Sequence[Indices], zone: tzinfo, place: Place) -> Times:
    """The wall clock at the start of each hour ending 1 to 25. `zone` says which days have 23 or 25 hours."""
    wall = days + (ending - 1) * HOUR
    for day in np.unique(days[_hours_in(days, zone) != 24]):
        midnights = day + np.array([0, 24]) * HOUR
        start, end = clock.from_wall_clock(midnights, zone)
        hours = clock.wall_clock(np.arange(start, end, HOUR), zone)
        for group in groups:
            own = group[days[group] == day]
            wall[own] = _on_a_day_of_change(wall[own], ending[own], hours, place(own) if len(own) else "")
    if (beyond := (ending < 1) | (wall >= days + 24 * HOUR)).any():
        raise InputError(
            f"{place(np.flatnonzero(beyond))}: that day has no hour ending {ending[beyond][0]}. "
            "Hours ending run from 1 to 24, and to 25 only on the day that the clocks go back."
        )
    return wall


def _on_a_day_of_change(wall: Times, ending: Indices, hours: Times, place: str) -> Times:
    """`hours` holds the wall clock at the start of each hour that the day has."""
    numbers = ending.tolist()
    counted = hours[np.clip(ending, 1, len(hours)) - 1]
    if len(hours) == 25 and 25 in numbers:
        if 25 not in (numbers[0], numbers[-1]):
            return np.where(ending == 25, hours[1:][np.diff(hours) == 0][0], wall)
        warn(
            f"{place}: the day's 25 hours are taken in their order. If the last stands for the hour that is repeated, "
            "move its row to follow that hour."
        )
        return counted
    if len(hours) == 23 and not (exists := np.isin(wall, hours)).all():
        if set(numbers) == set(range(1, 24)):
            return counted
        # Some operators skip the number before: 1, 3, 4.
        if ending[~exists][0] - 1 not in numbers and 1 in numbers:
            return np.where(exists, wall, wall - HOUR)
    return wall


def check_repeats(starts: Times, cells: Sequence[Cell], zone: tzinfo, place: Place) -> None:
    """Only the hour that the clocks repeat may be marked so."""
    marks = {cell for cell in set(cells) if (found := _NUMBERED.fullmatch(text_of(cell))) and found[2]}
    rows = np.flatnonzero([cell in marks for cell in cells])
    before, after = (clock.offsets(starts[rows] + hours * HOUR, zone) for hours in (-24, 24))
    if len(wrong := rows[before <= after]):
        raise InputError(
            f'{place(wrong)}: "{text_of(cells[wrong[0]])}" marks an hour that is repeated, but in {zone} the clocks '
            "do not go back that day. Correct the hour or the zone."
        )


def starts_of_periods(ends: Times, length: np.timedelta64, groups: Sequence[Indices], zone: tzinfo) -> Times:
    """Of wall-clock stamps. Around a change of the clocks, some files give the true time and some only a label."""
    starts = ends - length
    for group in filter(len, groups if length else ()):
        try:
            utc = clock.from_wall_clock(ends[group], zone)
        except InputError:
            continue
        if len(np.unique(utc)) == len(group):
            starts[group] = clock.wall_clock(utc - length, zone)
    return starts


def _time_of_day(cell: Cell, military: bool) -> Seconds:
    if isinstance(cell, timedelta):
        return Seconds(cell.total_seconds())
    if isinstance(cell, time):
        return Seconds((datetime.combine(date.min, cell, None) - datetime.min).total_seconds(), cell.tzinfo)
    if isinstance(cell, date):
        return _past_24_hours(cell if isinstance(cell, datetime) else datetime.combine(cell, time()))
    text = text_of(cell)
    number = plain_number(text.replace(",", "."))
    if number is None:
        return since_midnight(text)
    if not 0 <= number <= 2400 or (military and number % 100 > 59):
        raise ValueError
    return Seconds(number // 100 * 3600 + number % 100 * 60 if military else number * DAY)


def _past_24_hours(moment: datetime) -> Seconds:
    """Excel shows 24:00 for what it holds as 1 January 1900, and it counts a 29 February in that year."""
    if moment.year > 1904:
        raise ValueError
    if moment.year == 1904:
        return Seconds((moment - datetime(1904, 1, 1)).total_seconds())
    epoch = datetime(1899, 12, 31 if datetime(1899, 12, 31) <= moment < datetime(1900, 3, 1) else 30)
    return Seconds((moment - epoch).total_seconds())


def with_times_of_day(days: Times, cells: Sequence[Cell], groups: Sequence[Indices], place: Place) -> Written:
    numbers = [number for cell in set(cells) if (number := plain_number(text_of(cell).replace(",", "."))) is not None]
    military = all(number.is_integer() for number in numbers)
    seconds, zones = each_distinct(cells, lambda cell: _time_of_day(cell, military))
    # As Excel's fractions of a day, decimal hours such as 13.5 would be days apart.
    if not military and max(numbers) > 1 and np.median(np.abs(np.diff(seconds, append=seconds[-1] + DAY))) > DAY / 13:
        seconds = np.where(seconds > DAY, np.nan, seconds)
    refuse_unread(np.isnan(seconds), cells, place, "a time of day", "15:00")
    refuse_mixed(zones, place)
    seconds = np.round(seconds)
    typed = all(isinstance(cell, str) for cell in set(cells))
    if seconds.max() >= DAY:
        seconds = _settled_by_order(days, seconds, groups, place, typed)
    return Written(days + seconds.astype("int64") * SECOND, zones)


def _settled_by_order(days: Times, seconds: Array, groups: Sequence[Indices], place: Place, typed: bool) -> Array:
    """24:00 ends its date. But a column that was filled down passes 24:00 beside dates that are already right."""
    readings = [seconds, np.where(seconds > 0, (seconds - 1) % DAY + 1, 0), seconds % DAY]
    steps = [[np.diff(days[group].astype("int64") + reading[group]) for group in groups] for reading in readings]
    # An hour's step back may be the clocks'.
    ordered = [all((step >= -3600).all() or (step <= 3600).all() for step in own) for own in steps]
    if typed and seconds.max() == DAY and (ordered[0] or not ordered[2]):
        return seconds
    best = int(np.argmin([np.abs(np.concatenate(own)).sum() for own in steps]))
    if not ordered[best] and seconds.max() > DAY:
        raise InputError(
            f"{place(np.flatnonzero(seconds >= DAY))}: the time is 24:00 or more, and the order of the rows does not "
            "show which day is meant. Sort the rows by time, or write times from 0:00 to 23:59."
        )
    return readings[best] if ordered[best] else seconds
