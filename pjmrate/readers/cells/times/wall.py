"""A table's times as its clock showed them, put together from its columns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pjmrate.errors import InputError
from pjmrate.readers.cells.table import Table
from pjmrate.readers.cells.times import hours, statements
from pjmrate.readers.cells.times.choice import PARTS
from pjmrate.readers.cells.times.columns import TimeColumn
from pjmrate.readers.cells.times.moments import DAY, Written, days_of, parse_times, whole_numbers
from pjmrate.units import Indices, Times
from pjmrate.weather.clock import HOUR, SECOND
from pjmrate.weather.gaps import usual_step


class Edge(NamedTuple):
    """Which end of its period each time marks, and what says so."""

    which: str = ""  # ending or beginning
    stated: str = ""


def place_in(table: Table, rows: Iterable[int]) -> str:
    return f"{table.sheet.place()}, {table.sheet.list_rows([table.body.data[row] for row in rows])}"


def stated_edge(table: Table, used: Sequence[TimeColumn]) -> Edge:
    in_header = used[-1].edge or used[0].edge
    if in_header and used[-1].found.mapped:
        return Edge(in_header, "--column")
    in_title, line = statements.edge_in_lines(table)
    if not line:
        return Edge(in_header, "its header")
    where, cure = statements.where_is(line, table), statements.ignore_line(line, table)
    if in_header and in_header != in_title:
        raise InputError(
            f'{table.sheet.place()}: "{used[-1].heading}" is the hour {in_header}, but {where} speaks of the hour '
            f"{in_title}. Correct one{f', or add {cure}' if cure else ''}."
        )
    table.use_line(line, f"each time is its period's {in_title}")
    return Edge(in_title, where)


@dataclass
class WallTimes:
    """Reading may settle the `edge`, and take a column of minutes or hours out of the `others`."""

    table: Table
    groups: Sequence[Indices]
    used: Sequence[TimeColumn]
    others: list[TimeColumn]
    edge: Edge
    zone_of_days: tzinfo  # whose clocks decide which days have 23 or 25 hours

    def read(self) -> tuple[Written, np.timedelta64]:
        """The times, and how long before each its period starts."""
        last = self.used[-1]
        if len(self.used) == 1 or last.key in PARTS:
            written = self._dates(self.used)
            if any(column.key == "minute" and column.found.mapped for column in self.others):
                written = written._replace(wall=written.wall + self._minutes() * _on_the_hour(written.wall))
        else:
            days = self._days()
            if hours.are_numbered(last.cells):
                return Written(self._checked(self._by_number(days.wall)), days.zones), 0 * SECOND
            timed = self._by_clock(days.wall)
            written = Written(self._checked(timed.wall), timed.zones or days.zones)
        self._heed_hours_ending(written.wall)
        return written, self._period(written.wall) if self.edge.which == "ending" else 0 * SECOND

    def _place(self, rows: Iterable[int]) -> str:
        return place_in(self.table, rows)

    def _other(self, key: str) -> TimeColumn | None:
        return next((column for column in self.others if column.key == key and not column.is_empty), None)

    def _dates(self, columns: Sequence[TimeColumn]) -> Written:
        if len(columns) == len(PARTS):
            return Written(days_of(columns[0].cells, columns[1].cells, columns[2].cells, self._place), {})
        return parse_times(columns[0].cells, self._place, statements.date_orders(self.table, columns))

    def _days(self) -> Written:
        """A date may stand only on its day's first row."""
        filled = []
        for column in self.used[:-1]:
            found = column.found._replace(column=replace(column.found.column, fill_down=True))
            filled.append(replace(column, cells=self.table.cells_of(found)))
        days = self._dates(filled)
        if len(timed := np.flatnonzero(days.wall.astype("int64") % DAY)):
            raise InputError(f"{self._place(timed)}: has a time of day in its date, and another beside it.")
        return days

    def _checked(self, wall: Times) -> Times:
        undated = np.array([cell == "" for cell in self.used[-2].cells])
        if len(back := np.flatnonzero(undated & (np.diff(wall, prepend=wall[0]) < -HOUR))):
            raise InputError(f"{self._place(back)}: the date is missing, and the time begins a new day.")
        return wall

    def _by_clock(self, days: Times) -> Written:
        written = hours.with_times_of_day(days, self.used[-1].cells, self.groups, self._place)
        in_day = written.wall - days
        if self.used[-1].is_of_hours and not self.edge.which and (in_day.min(), in_day.max()) == (HOUR, 24 * HOUR):
            self.edge = Edge("ending", "its hours 1:00 to 24:00")
        return written

    def _by_number(self, days: Times) -> Times:
        column = self.used[-1]
        numbers = hours.hour_numbers(column.cells, self._place)
        if not self.edge.which:
            self.edge = self._edge_by_range(numbers)
        if self.edge.which == "ending":
            starts = hours.starts_of_hours(days, numbers, self.groups, self.zone_of_days, self._place)
        elif numbers.min() == 0 and hours.only_long_days_reach_24(days, numbers, self.zone_of_days):
            starts = hours.starts_of_hours(days, numbers + 1, self.groups, self.zone_of_days, self._place)
        elif numbers.max() > (24 if numbers.min() == 0 or self._other("minute") else 23):
            raise InputError(
                f"{self._place(np.flatnonzero(numbers > 23))}: no hour begins at {numbers.max()}. If these are hours "
                f'ending, add --column "hour_ending={column.found.label}".'
            )
        else:
            starts = days + numbers * HOUR
        hours.check_repeats(starts, column.cells, self.zone_of_days, self._place)
        return starts + self._minutes()

    def _edge_by_range(self, numbers: Indices) -> Edge:
        if self._other("minute"):
            return Edge("beginning", "its minutes")
        if numbers.min() == 0:
            return Edge("beginning", "its hour 0")
        if numbers.max() >= 24:
            return Edge("ending", "its hour 24")
        label = self.used[-1].found.label
        raise InputError(
            f'{self.table.sheet.place()}: "{label}" has neither an hour 0 nor an hour 24, so hour {numbers[0]} could '
            f'end or begin at {numbers[0]}:00. Add --column "hour_ending={label}" or --column "hour_beginning={label}".'
        )

    def _minutes(self) -> NDArray[np.timedelta64] | np.timedelta64:
        if not (column := self._other("minute")):
            return 0 * SECOND
        self.others.remove(column)
        return whole_numbers(column.cells, self._place, "a minute", range(60)) * 60 * SECOND

    def _heed_hours_ending(self, wall: Times) -> None:
        """A stamp of 01:00 beside hour ending 1 is that hour's end."""
        column = self._other("hour_ending")
        if column and not self.edge.which and hours.are_numbered(column.cells) and "" not in column.cells:
            numbers = hours.hour_numbers(column.cells, self._place)
            if np.mean(numbers % 24 * 3600 == wall.astype("int64") % DAY) > 0.9:
                self.edge = Edge("ending", f'"{column.heading}"')
                self.others.remove(column)

    def _period(self, ends: Times) -> np.timedelta64:
        if self.used[-1].is_of_hours and _on_the_hour(ends):
            return HOUR
        return usual_step(ends[max(self.groups, key=len)])


def _on_the_hour(times: Times) -> bool:
    return not (times.astype("int64") % 3600).any()
