"""Reads dates and times in the forms that loggers and spreadsheets write, a whole column at once."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import NamedTuple, TypeAlias

import numpy as np

from pjmrate.errors import InputError
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.units import Array, Flags, Indices, Times, plain_number
from pjmrate.weather import clock
from pjmrate.weather.clock import SECOND

Place: TypeAlias = Callable[[Iterable[int]], str]  # names some of a column's cells, given their positions
DAY = 86400  # seconds
EITHER_ORDER = (False, True)  # the readings to try of a date like 3/4/2026: True for day first
_LONGEST = 80  # characters
_YEARS = range(1000, 9999)
_UNIX_EPOCH = datetime(1970, 1, 1)
_EXCEL_EPOCH = datetime(1899, 12, 30)
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+")
_DAY_THEN_CLOCK = re.compile(r"(.{4,30}?\d)\D{1,6}?(\d\d?(?::\d\d| ?[AaPp]\.?[Mm]).{0,50})")
_CLOCK = re.compile(
    r"(?P<hour>\d{1,5})(?::(?P<minute>[0-5]\d)(?::(?P<second>[0-6]\d(?:[.,]\d+)?))?)? ?"
    r"(?:(?P<half>[ap])(?:\.?m\b\.?|$))? ?"
    r"[(\[]?(?P<zone>[a-z][a-z_/]*|(?:utc|gmt)? ?[+-]\d\d?:?(?:\d\d)?)?[)\]]?",
    re.IGNORECASE,
)
_ISO = re.compile(r"([12]\d{3}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d)?)(Z|[+-]\d\d:\d\d|)", re.ASCII)
_ORDER_CURE = ', or add --set "date_order=mdy" or --set "date_order=dmy"'
_COMPACT = {8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}


class Written(NamedTuple):
    """Times as the clock showed them, and which of them state each zone; the first time's zone comes first."""

    wall: Times
    zones: dict[tzinfo, Flags]


class Seconds(NamedTuple):
    """From 1970, or from midnight."""

    value: float
    zone: tzinfo | None = None


def _day(text: str, day_first: bool) -> datetime:
    parts = re.findall(r"\d+|[a-z]+", _WEEKDAY.sub("", text.casefold()))
    if len(parts) == 1 and len(parts[0]) == 8:
        return datetime.strptime(parts[0], _COMPACT[8])
    if len(parts) != 3 or ":" in text:
        raise ValueError
    named = [
        number for number, month in enumerate(_MONTHS, 1) for part in parts if len(part) > 2 and month.startswith(part)
    ]
    numbers = [int(part) for part in parts if part.isdigit()]
    if named and len(numbers) == 2:
        day, year = numbers[::-1] if numbers[0] > 31 else numbers
        month = named[0]
    elif len(parts[0]) == 4:
        year, month, day = numbers
    elif day_first or "." in text:
        day, month, year = numbers
    else:
        month, day, year = numbers
    return datetime(year if year > 99 else year + (2000 if year < 69 else 1900), month, day)


def _from_number(number: float) -> datetime:
    """Excel's count of days, digits like 202607141500, or Unix time in seconds or milliseconds."""
    if 10_000 < number < 80_000:
        return _EXCEL_EPOCH + timedelta(seconds=round(number * DAY))
    digits = f"{number:.0f}"
    if digits.startswith(("19", "20")) and len(digits) in _COMPACT and number.is_integer():
        return datetime.strptime(digits, _COMPACT[len(digits)])
    for per_second in (1, 1000):
        if 1e9 < number / per_second < 1.9e9:
            return datetime.fromtimestamp(number / per_second, UTC)
    raise ValueError


def _moment(cell: Cell, day_first: bool) -> datetime:
    if isinstance(cell, date):
        if cell.year < 1905:  # how Excel holds a time of 24:00 or more that has no date
            raise ValueError
        return cell if isinstance(cell, datetime) else datetime.combine(cell, time())
    text = text_of(cell)
    if len(text) > _LONGEST:
        raise ValueError
    if (number := plain_number(text.replace(",", "."))) is not None:
        return _from_number(number)
    with suppress(ValueError):
        return datetime.fromisoformat(text)
    return _day(text, day_first)


def _since_1970(cell: Cell, day_first: bool) -> Seconds:
    moment = _moment(cell, day_first)
    if moment.year not in _YEARS:
        raise ValueError
    return Seconds((moment.replace(tzinfo=None) - _UNIX_EPOCH).total_seconds(), moment.tzinfo)


def since_midnight(text: str) -> Seconds:
    """A time of day such as `3:00 PM EDT`. It may pass 24:00."""
    found = _CLOCK.fullmatch(text) if len(text) <= _LONGEST else None
    if not found or not (found["minute"] or found["half"]):
        raise ValueError
    hour = int(found["hour"])
    if found["half"]:
        afternoon = found["half"].lower() == "p"
        if hour > (23 if afternoon else 12):
            raise ValueError
        hour = hour % 12 + 12 * afternoon
    second = float((found["second"] or "0").replace(",", "."))
    zone = clock.optional_zone((found["zone"] or "").replace(" ", ""))
    return Seconds(3600 * hour + 60 * int(found["minute"] or 0) + second, zone)


def _within_a_day(text: str) -> Seconds:
    read = since_midnight(text) if text else Seconds(0)
    if read.value > DAY:
        raise ValueError
    return read


def factorized(cells: Sequence[Cell]) -> tuple[list[Cell], Indices]:
    """The distinct cells in order of appearance, and which of them each cell is."""
    numbers = {cell: number for number, cell in enumerate(dict.fromkeys(cells))}
    return list(numbers), np.fromiter(map(numbers.__getitem__, cells), np.intp, len(cells))


def each_distinct(cells: Sequence[Cell], read: Callable[[Cell], Seconds]) -> tuple[Array, dict[tzinfo, Flags]]:
    """NaN where a cell cannot be read. A year of readings has few distinct days and times of day."""
    distinct, which = factorized(cells)
    results = []
    for cell in distinct:
        try:
            results.append(read(cell))
        except (ValueError, OverflowError):
            results.append(Seconds(np.nan))
    zones = dict.fromkeys(result.zone for result in results if result.zone)
    stating = {zone: np.array([result.zone == zone for result in results])[which] for zone in zones}
    return np.array([result.value for result in results], float)[which], stating


def _regular(cells: Sequence[Cell]) -> Written | None:
    """ISO times that all have their digits in the same places."""
    first = _ISO.fullmatch(cells[0]) if isinstance(cells[0], str) else None
    if not first or set(map(type, cells)) != {str} or set(map(len, cells)) != {len(cells[0])}:
        return None
    letters = np.frombuffer("".join(cells).encode("ascii", "replace"), np.uint8).reshape(len(cells), -1)
    digit = (letters >= ord("0")) & (letters <= ord("9"))
    if not np.where(digit[0], digit, letters == letters[0]).all() or not np.isin(letters[:, 0], list(b"12")).all():
        return None
    end = first.end(1)
    try:
        wall = np.array([cell[:end] for cell in cells], "datetime64[s]")
        suffixes, which = factorized([cell[end:] for cell in cells])
        zones = {clock.find_zone(suffix): which == number for number, suffix in enumerate(suffixes) if suffix}
    except ValueError:
        return None
    return Written(wall, zones)


def as_times(seconds: Array) -> Times:
    return np.round(seconds).astype("int64").astype("datetime64[s]")


def refuse_unread(unread: Flags, cells: Sequence[Cell], place: Place, what: str, example: str) -> None:
    if empty := [at for at in np.flatnonzero(unread).tolist() if cells[at] == ""]:
        raise InputError(f"{place(empty)}: the time is missing.")
    if unread.any():
        first = text_of(cells[int(unread.argmax())])[:_LONGEST]
        raise InputError(f'{place(np.flatnonzero(unread))}: "{first}" is not {what}. Write it like {example}.')


def refuse_mixed(zones: dict[tzinfo, Flags], place: Place) -> None:
    zoned = np.any(list(zones.values()), axis=0)
    if zones and not zoned.all():
        raise InputError(
            f"{place(np.flatnonzero(zoned != zoned[0]))}: some times state a zone and others do not. Make them alike."
        )


def _day_and_clock(cell: Cell) -> tuple[Cell, str]:
    found = _DAY_THEN_CLOCK.fullmatch(cell) if isinstance(cell, str) else None
    return (found[1], found[2]) if found else (cell, "")


def parse_times(cells: Sequence[Cell], place: Place, orders: Sequence[bool] = EITHER_ORDER) -> Written:
    if regular := _regular(cells):
        return regular
    days, clocks = zip(*map(_day_and_clock, cells), strict=True)
    in_day, zones = each_distinct(clocks, _within_a_day)
    readings = []
    slashed = any(isinstance(day, str) and re.match(r"\D{0,12}\d\d?[/-]\d", day) for day in set(days))
    for day_first in orders if slashed else orders[:1]:
        seconds, whole_zones = each_distinct(days, lambda cell: _since_1970(cell, day_first))  # noqa: B023
        readings.append(seconds + in_day)
    unread = min(map(np.isnan, readings), key=np.sum)
    refuse_unread(unread, cells, place, "a date and time", "2026-07-14 15:00")
    for zone, stating in whole_zones.items():
        zones[zone] = zones.get(zone, False) | stating
    refuse_mixed(zones, place)
    whole = [seconds for seconds in readings if not np.isnan(seconds).any()]
    return Written(as_times(_likelier(whole, cells, place)), zones)


def _likelier(readings: list[Array], cells: Sequence[Cell], place: Place) -> Array:
    """Read the wrong way round, a record jumps a month at every midnight."""
    if len(readings) == 1 or np.array_equal(readings[0], readings[1]):
        return readings[0]
    spans = [float(np.ptp(seconds)) for seconds in readings]
    if max(spans) <= 5 * min(spans) or min(spans) > 13 * DAY:
        first = int(np.argmax(readings[0] != readings[1]))
        raise InputError(
            f'{place([first])}: "{cells[first]}" could be month first or day first. Write dates like 2026-07-14'
            f"{_ORDER_CURE}."
        )
    return readings[spans.index(min(spans))]


def whole_numbers(cells: Sequence[Cell], place: Place, what: str, allowed: range) -> Indices:
    def read(cell: Cell) -> Seconds:
        text = text_of(cell).casefold()
        names = [number for number, name in enumerate(_MONTHS, 1) if what == "a month" and text in (name, name[:3])]
        number = names[0] if names else plain_number(text)
        if number is None or number % 1 or int(number) not in allowed:
            raise ValueError
        return Seconds(number)

    numbers, _ = each_distinct(cells, read)
    refuse_unread(np.isnan(numbers), cells, place, what, f"{allowed[0]} to {allowed[-1]}")
    return numbers.astype(np.intp)


def days_of(years: Sequence[Cell], months: Sequence[Cell], days: Sequence[Cell], place: Place) -> Times:
    """Midnights, from a column each of years, months and days."""
    year = whole_numbers(years, place, "a year", _YEARS)
    month = (12 * (year - 1970) + whole_numbers(months, place, "a month", range(1, 13)) - 1).astype("datetime64[M]")
    midnight = month.astype("datetime64[s]") + (whole_numbers(days, place, "a day", range(1, 32)) - 1) * DAY * SECOND
    if (beyond := midnight.astype("datetime64[M]") != month).any():
        raise InputError(f"{place(np.flatnonzero(beyond))}: that month has no day {text_of(days[beyond.argmax()])}.")
    return midnight


def in_utc(written: Written) -> Times:
    """Of times that all state a zone, or none."""
    utc = written.wall.copy()
    for zone, stating in written.zones.items():
        if stating.any():
            utc[stating] = clock.from_wall_clock(written.wall[stating], zone)
    return utc


def parse_moment(text: str, zone: tzinfo | None, as_written: bool = False) -> np.datetime64:
    """One typed time, in UTC; or `as_written`, to go with a file that has no zone."""
    try:
        written = parse_times([text.strip()], lambda _: "the time")
    except InputError as error:
        raise InputError(str(error).replace(_ORDER_CURE, "")) from None
    if written.zones and as_written:
        raise InputError(f'"{text}" states a zone, but the weather does not. Give --timezone.')
    if not (written.zones or zone or as_written):
        raise InputError(f'"{text}" states no zone. Write it like 2026-07-14T15:00-04:00.')
    return (clock.from_wall_clock(written.wall, zone) if zone and not written.zones else in_utc(written))[0]
