"""Reads columns of dates and times, in the forms that loggers and spreadsheets write."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, tzinfo

import numpy as np

from pjmrate.errors import InputError, refuse_all
from pjmrate.readers.cells.headers import Column
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.table import Row, Table
from pjmrate.units import Times, plain_number
from pjmrate.weather import clock

TIME_COLUMNS = (
    Column(
        "time",
        "timestamp,datetime,date time,date/time,valid,start,hour beginning,time utc,utc,datetime utc,local time",
        raw=True,
    ),
    Column("date", "", raw=True),
)
_EXCEL_EPOCH = datetime(1899, 12, 30)
_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_CLOCK = re.compile(
    r"(.*?)[T ,]*(?<!\d)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)? "
    r"?([a-z]{1,3}|(?:utc|gmt)?[+-]\d\d:?(?:\d\d)?)?",
    re.IGNORECASE,
)


def _day(text: str, day_first: bool) -> datetime:
    parts = re.findall(r"\d+|[a-z]+", text.casefold())
    if len(parts) != 3:
        raise ValueError
    named = [
        number for number, month in enumerate(_MONTHS, 1) for part in parts if len(part) > 2 and month.startswith(part)
    ]
    numbers = [int(part) for part in parts if part.isdigit()]
    if named and len(numbers) == 2:
        (day, year), month = numbers[::-1] if numbers[0] > 31 else numbers, named[0]
    elif len(parts[0]) == 4:
        year, month, day = numbers
    else:
        day, month, year = numbers if day_first or "." in text else (numbers[1], numbers[0], *numbers[2:])
    return datetime(year if year > 99 else year + (2000 if year < 69 else 1900), month, day)


def _moment(cell: Cell, day_first: bool) -> datetime:
    if isinstance(cell, date):
        return cell if isinstance(cell, datetime) else datetime.combine(cell, time())
    text = text_of(cell)
    if (serial := plain_number(text.replace(",", "."))) is not None:
        if not 10_000 < serial < 80_000:
            raise ValueError
        return _EXCEL_EPOCH + timedelta(seconds=round(serial * 86400))
    with suppress(ValueError):
        return datetime.fromisoformat(text)
    if not (found := _CLOCK.fullmatch(text)):
        return _day(text, day_first)
    hour = int(found[2]) % 12 + 12 * (found[6].lower() == "pm") if found[6] else int(found[2])
    since_midnight = timedelta(hours=hour, minutes=int(found[3]), seconds=float(f"{found[4] or 0}.{found[5] or 0}"))
    if since_midnight > timedelta(1) or int(found[3]) > 59:
        raise ValueError
    return (_day(found[1], day_first) + since_midnight).replace(tzinfo=clock.optional_zone(found[7]))


def _as_times(moments: Sequence[datetime]) -> Times:
    seconds = [(moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp() for moment in moments]
    return np.round(seconds).astype("int64").astype("datetime64[s]")


def parse_times(
    cells: Sequence[Cell], place: Callable[[int], str], orders: Sequence[bool] = (False, True)
) -> tuple[Times, tzinfo | None]:
    """UTC times and the first one's zone, or the times as written if they state none.

    `orders` holds the readings to try of a date like 3/4/2026: True for day first.
    """
    readings, failures = [], []
    slashed = any(isinstance(cell, str) and re.match(r"\d\d?[/-]\d", cell) for cell in cells)
    for day_first in orders if slashed else orders[:1]:
        moments, problems = [], []
        for index, cell in enumerate(cells):
            try:
                moments.append(_moment(cell, day_first))
            except (ValueError, OverflowError, IndexError):
                problems.append(
                    f'{place(index)}: "{text_of(cell)}" is not a date and time. Write it like 2026-07-14 15:00.'
                )
        failures.append(problems)
        readings += [] if problems else [moments]
    if not readings:
        refuse_all(min(failures, key=len))
    moments = readings[0]
    if len(readings) == 2 and readings[0] != readings[1]:
        # Read the wrong way round, a record jumps a month at every midnight.
        spans = [int(np.ptp(_as_times(reading)).astype(int)) for reading in readings]
        if max(spans) <= 5 * min(spans) or min(spans) > 13 * 86400:
            raise InputError(
                f'{place(0)}: "{cells[0]}" could be month first or day first. Write dates like 2026-07-14.'
            )
        moments = readings[spans.index(min(spans))]
    for index, moment in enumerate(moments):
        if (moment.tzinfo is None) != (moments[0].tzinfo is None):
            raise InputError(f"{place(index)}: some times state a zone and others do not. Make them alike.")
    return _as_times(moments), moments[0].tzinfo


def parse_moment(text: str, zone: tzinfo | None, as_written: bool = False) -> np.datetime64:
    """One typed time, in UTC; or `as_written`, to go with a file that has no zone."""
    times, own = parse_times([text.strip()], lambda _: "the time")
    if own and as_written:
        raise InputError(f'"{text}" states a zone, but the weather does not. Give --timezone.')
    if not (own or zone or as_written):
        raise InputError(f'"{text}" states no zone. Write it like 2026-07-14T15:00-04:00.')
    return (times if own or not zone else clock.from_wall_clock(times, zone))[0]


def table_times(table: Table, rows: Sequence[Row]) -> tuple[Times, tzinfo | None]:
    """From a time column, or a date and a time column. A heading may state the zone or the order of day and month."""
    heading = " ".join(found.label for found in table.header.found if found.column in TIME_COLUMNS)
    orders = (False,) if "mm/dd" in heading.lower() else (True,) if "dd/mm" in heading.lower() else (False, True)
    times, zone = parse_times(
        [_joined(row.values.get("date", ""), row.values.get("time", "")) for row in rows],
        lambda index: table.place(rows[index]),
        orders,
    )
    named = [
        word
        for word in re.findall(r"[A-Za-z]+/[A-Za-z_]{4,}|(?:UTC|GMT) ?[+-][\d:]+|[A-Za-z]+", heading)
        if word.upper() in clock.ABBREVIATIONS or re.match(r"(America|US|Europe|Canada)/|(UTC|GMT).", word)
    ]
    if named and not zone:
        zone = clock.find_zone(named[0].replace(" ", ""))
        times = clock.from_wall_clock(times, zone)
    return times, zone


def _joined(day: Cell, clock_time: Cell) -> Cell:
    if isinstance(clock_time, timedelta):
        clock_time = "{:02d}:{:02d}".format(*divmod(round(clock_time.total_seconds() / 60), 60))
    if day == "" or clock_time == "":
        return day or clock_time
    if not isinstance(clock_time, time) and not re.match(r"\d\d?:", text_of(clock_time)):
        return clock_time
    return f"{day:%Y-%m-%d} {clock_time}" if isinstance(day, date) else f"{day} {clock_time}"
