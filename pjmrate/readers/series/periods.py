"""Several sheets in a workbook of readings: one for each day, week, month or year, or asides such as a cover."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import tzinfo
from itertools import pairwise
from typing import Protocol

import numpy as np

from pjmrate.errors import InputError
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.table import Table
from pjmrate.readers.cells.times.choice import time_columns
from pjmrate.readers.cells.times.columns import sample_of
from pjmrate.readers.cells.times.moments import parse_times
from pjmrate.units import Times

_OF_A_PERIOD = re.compile(
    r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?|"
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|spring|summer|fall|autumn|winter|"
    r"day|week|wk|month|year|q|st|nd|rd|th|to|of|sheet|part|page|data|hourly|loads?|amps|mw|mva|weather|temps?"
)


class Record(Protocol):
    @property
    def time(self) -> Times: ...
    @property
    def zone(self) -> tzinfo | None: ...
    @property
    def standard_time(self) -> bool: ...


def is_aside(table: Table) -> bool:
    """A cover, a log or a day's peaks: no quantity has one of our names, and no day has several times."""
    if any(found.column.kind and table.schema.match(found.label) for found in table.header.found):
        return False
    columns = time_columns(table)
    if not (dated := [column for column in columns if column.has_dates]):
        return not any(re.search(r"\d", text_of(cell)) for column in columns for cell in sample_of(column.cells))
    if len(columns) == 1 and not dated[0].has_times_of_day:
        return True
    for day_first in (False, True):
        with suppress(InputError):
            days = parse_times(dated[0].cells, lambda _: "", (day_first,)).wall.astype("datetime64[D]")
            return len(np.unique(days)) == len(days)
    return False


def are_periods(tables: Sequence[Table]) -> bool:
    """Sheets named "Line 1" and "Line 2", or "Forecast" and "Actual", are not of one series, whatever their dates."""
    names = [table.sheet.name for table in tables]
    words = [word for name in names for word in re.findall(r"[^\W\d_]+", name.casefold())]
    return len(set(names)) == len(names) > 1 and all(map(_OF_A_PERIOD.fullmatch, words))


def check_one_clock(tables: Sequence[Table], records: Sequence[Record]) -> None:
    clocks = [(record.zone is None, record.standard_time) for record in records]
    for table, own in zip(tables, clocks, strict=True):
        if own != clocks[0]:
            raise refusal(tables[0], table, "do not state the same of their time zone. State it on each")


def order_of_periods(tables: Sequence[Table], records: Sequence[Record]) -> list[int]:
    """Earliest first. One may end at the moment at which the next begins."""
    check_one_clock(tables, records)
    order = sorted(range(len(records)), key=lambda at: (records[at].time.min(), records[at].time.max()))
    for earlier, later in pairwise(order):
        first, second = records[earlier].time, records[later].time
        if second.min() < first.max() or second.min() == first.min():
            raise refusal(tables[earlier], tables[later], "overlap in time, so they are not one record. Correct one")
    return order


def refusal(first: Table, second: Table, cause: str) -> InputError:
    one, other = first.sheet.name, second.sheet.name
    return InputError(
        f'{first.sheet.file}: sheets "{one}" and "{other}" {cause}, or read one alone with --sheet "{one}" or '
        f'--sheet "{other}".'
    )
