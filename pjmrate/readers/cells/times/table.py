"""A table's times, from whichever of its columns hold them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, timezone, tzinfo
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pjmrate.errors import InputError, located
from pjmrate.readers.cells.headers import Found, header_cells
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.table import Table
from pjmrate.readers.cells.times import hours, statements
from pjmrate.readers.cells.times.columns import HALF, TIME_COLUMNS, ZONE, TimeColumn
from pjmrate.readers.cells.times.moments import DAY, Written, days_of, factorized, parse_times, whole_numbers
from pjmrate.readers.cells.times.statements import Statement
from pjmrate.readers.cells.times.zones import Stated, zone_of_cell
from pjmrate.units import Flags, Indices, Times
from pjmrate.weather import clock
from pjmrate.weather.clock import HOUR, SECOND
from pjmrate.weather.gaps import usual_step

_PARTS = ("year", "month", "day")


class Timing(NamedTuple):
    """Times are UTC if there is a `zone`, else as written. Each is the start of its period."""

    time: Times
    zone: tzinfo | None
    standard_time: bool = False
    moved: bool = False  # from the end of each period to its start
    unread: Sequence[int] = ()  # the positions of other columns of times

    @property
    def wall(self) -> Times:
        return clock.wall_clock(self.time, self.zone)


def in_utc_by_group(wall: Times, zone: tzinfo, groups: Sequence[Indices]) -> Times:
    """Each station or phase passes through the repeated hour on its own."""
    utc = wall.copy()
    for group in filter(len, groups):
        utc[group] = clock.from_wall_clock(wall[group], zone)
    return utc


def table_times(table: Table, groups: Sequence[Indices]) -> Timing:
    """`groups` are the rows of each station or phase. The account learns how the times were read."""
    return _TimesOf(table, groups).read()


class _TimesOf:
    def __init__(self, table: Table, groups: Sequence[Indices]) -> None:
        self.table, self.groups = table, groups
        own = [f for f in table.header.found if f.column in TIME_COLUMNS or f.column.key.startswith("time:")]
        self.columns = [self._column(found) for found in own]
        if not self.columns:
            raise InputError(f"{table.sheet.place()}: has no column of times. Map one with --column ours=theirs.")
        self._refuse_stray_half()
        self.used = self._choose()
        self.of_cells = Statement(Stated(None), "each row")  # where the rows' own zones stand
        self.edge, self.edge_from = self.used[-1].edge or self.used[0].edge, "its header"
        if self.used[-1].found.mapped and self.edge:
            self.edge_from = "--column"

    def _column(self, found: Found) -> TimeColumn:
        texts = dict.fromkeys(text for _, text in header_cells(self.table.sheet, self.table.header, found.position))
        cells = self.table.cells_of(found)
        for half in self.table.header.found:
            if half.column.key.startswith(HALF) and half.position == found.position + 1:
                cells = [f"{cell} {word}" for cell, word in zip(cells, self.table.cells_of(half), strict=True)]
                place = self.table.column_place(half.position)
                self.table.note(("column", half.position), place, True, "AM or PM", place)
        return TimeColumn(found, " ".join(texts)[:200], cells)

    def _refuse_stray_half(self) -> None:
        after = {column.found.position + 1 for column in self.columns}
        for found in self.table.header.found:
            if found.column.key.startswith(HALF) and found.position not in after:
                raise InputError(
                    f"{self.table.sheet.place()}: {self.table.column_place(found.position)} holds AM and PM. Move it "
                    f"next after the times, or add {self.table.sheet.ignore_column_cure(found.position)}."
                )

    def place(self, rows: Iterable[int]) -> str:
        sheet, data = self.table.sheet, self.table.body.data
        return f"{sheet.place()}, {sheet.list_rows([data[row] for row in rows])}"

    def _keyed(self, key: str) -> TimeColumn | None:
        return next((column for column in self.columns if column.key == key and any(column.cells)), None)

    def _choose(self) -> list[TimeColumn]:
        """The columns of the date, then that of the time of day if it has one of its own."""

        def merit(column: TimeColumn) -> tuple[bool, ...]:
            fixed = any(isinstance(stated.zone, timezone) for stated in column.zones)
            return bool(column.found.mapped), column.edge != "ending", fixed, column.key in ("time", "date")

        dated = sorted((column for column in self.columns if column.has_dates), key=merit, reverse=True)
        if whole := [column for column in dated if column.has_times_of_day]:
            return whole[:1]
        parts = [column for key in _PARTS for column in self.columns if column.key == key]
        days = dated[:1] or (parts if [column.key for column in parts] == list(_PARTS) else [])
        rest = [c for c in self.columns if not c.has_dates and c.key not in (*_PARTS, "minute", "date")]
        rest = [column for column in rest if set(column.cells) != {""} and not column.is_of_days]
        if not days:
            return [self._keyed("date") or max(self.columns, key=lambda column: column.key.startswith("time"))]

        def fit(column: TimeColumn) -> tuple[bool, ...]:
            named = column.key in ("time", "hour", "hour_ending", "hour_beginning")
            return bool(column.found.mapped), column.zones == days[0].zones, not hours.are_numbered(column.cells), named

        return [*days, max(rest, key=fit)] if rest else days

    def read(self) -> Timing:
        table, others = self.table, [column for column in self.columns if column not in self.used]
        said = statements.zone_statements(table, self.used, others)
        self._settle_edge()
        written, to_move = self._written(self._zone_of_days(said))
        written = self._with_zone_column(written)
        if not written.zones and not any(one.stated.zone for one in said):
            said += statements.hinted_zone(table)
        zone = statements.settled_zone(table, said, written.wall)
        with located(table.sheet.place()):
            timing = self._placed(written, zone, self._length(written.wall) if to_move else 0 * SECOND)
        if written.zones and zone:
            self._check_cells_agree(written, zone)
        self._account(written, zone)
        unread = [column.found.position for column in self.columns if column not in self.used]
        return timing._replace(moved=self.edge == "ending", unread=unread)

    def _settle_edge(self) -> None:
        edge, line = statements.edge_in_lines(self.table)
        if not line or self.edge_from == "--column":
            return
        where = statements.where_is(line, self.table)
        if self.edge and self.edge != edge:
            cure = statements.ignore_line(line, self.table)
            raise InputError(
                f'{self.table.sheet.place()}: "{self.used[-1].heading}" is the hour {self.edge}, but {where} speaks '
                f"of the hour {edge}. Correct one{f', or add {cure}' if cure else ''}."
            )
        self.edge, self.edge_from = edge, where
        self.table.use_line(line, f"each time is its period's {edge}")

    def _zone_of_days(self, said: Sequence[Statement]) -> tzinfo:
        """Whose clocks decide which days have 23 or 25 hours. A facility's zone is not known yet."""
        if any(one.stated.standard_time for one in said):
            return UTC
        stated = [one.stated.zone for one in said if one.stated.zone]
        return next(iter(stated), None) or clock.find_zone(self.table.reading.timezone or "America/New_York")

    def _written(self, zone: tzinfo) -> tuple[Written, bool]:
        """The times, and whether they are still the ends of their periods."""
        self.zone_of_days, last = zone, self.used[-1]
        if len(self.used) == 1 or last.key in _PARTS:
            written = self._dates(self.used)
            self._note_hours_ending(written.wall)
            on_the_hour = not (written.wall.astype("int64") % 3600).any()
            minutes = self._minutes() if on_the_hour and self._is_mapped("minute") else 0 * SECOND
            return written._replace(wall=written.wall + minutes), self.edge == "ending"
        days = self._dates(self.used[:-1], fill_down=True)
        if (timed := days.wall.astype("int64") % DAY != 0).any():
            raise InputError(
                f"{self.place(np.flatnonzero(timed))}: has a time of day in its date, and another beside it."
            )
        if hours.are_numbered(last.cells):
            written, to_move = Written(self._by_number(days.wall, last), {}), False
        else:
            written, to_move = hours.with_times_of_day(days.wall, last.cells, self.groups, self.place), True
            since_midnight = written.wall - days.wall
            runs_to_24 = (since_midnight.min(), since_midnight.max()) == (HOUR, 24 * HOUR)
            if last.is_of_hours and runs_to_24 and not self.edge:
                self.edge, self.edge_from = "ending", "its hours 1:00 to 24:00"
        self._check_filled_dates(written.wall)
        return Written(written.wall, written.zones or days.zones), to_move and self.edge == "ending"

    def _is_mapped(self, key: str) -> bool:
        return any(column.key == key and column.found.mapped for column in self.columns)

    def _dates(self, columns: Sequence[TimeColumn], fill_down: bool = False) -> Written:
        filled = [c.found._replace(column=replace(c.found.column, fill_down=fill_down)) for c in columns]
        cells = [self.table.cells_of(found) for found in filled] if fill_down else [c.cells for c in columns]
        if len(cells) == len(_PARTS):
            return Written(days_of(cells[0], cells[1], cells[2], self.place), {})
        return parse_times(cells[0], self.place, statements.date_orders(self.table, columns))

    def _check_filled_dates(self, wall: Times) -> None:
        filled = np.array([cell == "" for cell in self.used[-2].cells])
        if (back := filled & (np.diff(wall, prepend=wall[0]) < -HOUR)).any():
            raise InputError(f"{self.place(np.flatnonzero(back))}: the date is missing, and the time begins a new day.")

    def _note_hours_ending(self, wall: Times) -> None:
        """A stamp of 01:00 beside hour ending 1 is that hour's end."""
        column = self._keyed("hour_ending")
        if column and not self.edge and hours.are_numbered(column.cells) and "" not in column.cells:
            numbers = hours.hour_numbers(column.cells, self.place)
            if np.mean(numbers % 24 * 3600 == wall.astype("int64") % DAY) > 0.9:
                self.edge, self.edge_from = "ending", f'"{column.heading}"'
                self.columns.remove(column)

    def _minutes(self) -> NDArray[np.timedelta64] | np.timedelta64:
        column = next((column for column in self.columns if column.key == "minute"), None)
        if not column or set(column.cells) == {""}:
            return 0 * SECOND
        self.columns.remove(column)
        return whole_numbers(column.cells, self.place, "a minute", range(60)) * 60 * SECOND

    def _by_number(self, days: Times, column: TimeColumn) -> Times:
        numbers = hours.hour_numbers(column.cells, self.place)
        with_minutes = any(other.key == "minute" and set(other.cells) != {""} for other in self.columns)
        if not self.edge:
            self.edge, self.edge_from = self._edge_by_range(column, numbers, with_minutes)
        if self.edge == "ending":
            starts = hours.starts_of_hours(days, numbers, self.groups, self.zone_of_days, self.place)
        elif numbers.max() > (24 if numbers.min() == 0 or with_minutes else 23):
            raise InputError(
                f"{self.place(np.flatnonzero(numbers > 23))}: no hour begins at {numbers.max()}. If these are hours "
                f'ending, add --column "hour_ending={column.found.label}".'
            )
        else:
            starts = days + numbers * HOUR
        hours.check_repeats(starts, column.cells, self.zone_of_days, self.place)
        return starts + self._minutes()

    def _edge_by_range(self, column: TimeColumn, numbers: Indices, with_minutes: bool) -> tuple[str, str]:
        if numbers.min() == 0 or with_minutes:
            return "beginning", "its minutes" if with_minutes else "its hour 0"
        if numbers.max() >= 24:
            return "ending", "its hour 24"
        label = column.found.label
        raise InputError(
            f'{self.table.sheet.place()}: "{label}" has neither an hour 0 nor an hour 24, so hour {numbers[0]} could '
            f'end or begin at {numbers[0]}:00. Add --column "hour_ending={label}" or --column "hour_beginning={label}".'
        )

    def _with_zone_column(self, written: Written) -> Written:
        for found in self.table.header.found:
            if not found.column.key.startswith(ZONE):
                continue
            name, cure = self.table.column_place(found.position), self.table.sheet.ignore_column_cure(found.position)
            names, which = factorized(self.table.cells_of(found._replace(column=replace(found.column, fill_down=True))))
            zones: dict[tzinfo, Flags] = {}
            for number, cell in enumerate(names):
                try:
                    zone = zone_of_cell(cell)
                except InputError:
                    raise InputError(
                        f'{self.place(np.flatnonzero(which == number))}: "{text_of(cell)}" in {name} is not a time '
                        f"zone. Write it like America/New_York, EDT or -05:00, or add {cure}."
                    ) from None
                zones[zone] = zones.get(zone, False) | (which == number)
            for zone, rows in zones.items() if written.zones else ():
                own = Written(written.wall[rows], {one: stating[rows] for one, stating in written.zones.items()})
                self._check_cells_agree(own, Statement(Stated(zone), name, cure))
            self.table.note(("column", found.position), name, True, "the time zone", name)
            if not written.zones:
                written, self.of_cells = Written(written.wall, zones), Statement(Stated(None), name, cure)
        return written

    def _check_cells_agree(self, written: Written, statement: Statement) -> None:
        for zone, rows in written.zones.items():
            own = self.of_cells._replace(stated=Stated(zone))
            if rows.any() and not statements.agree(own.stated, statement.stated, written.wall[rows]):
                statements.refuse_disagreement(self.table, own, statement)

    def _length(self, ends: Times) -> np.timedelta64:
        of_hours = self.used[-1].is_of_hours and not (ends.astype("int64") % 3600).any()
        return HOUR if of_hours else usual_step(ends[max(self.groups, key=len)])

    def _placed(self, written: Written, statement: Statement | None, length: np.timedelta64) -> Timing:
        stated = statement.stated if statement else Stated(None)
        if written.zones:
            utc = written.wall.copy()
            for zone, rows in written.zones.items():
                utc[rows] = in_utc_by_group(written.wall, zone, [group[rows[group]] for group in self.groups])[rows]
            return Timing(utc - length, next(iter(written.zones)))
        wall = hours.starts_of_periods(written.wall, length, self.groups, self.zone_of_days) if length else written.wall
        if not stated.zone:
            return Timing(wall, None, stated.standard_time)
        try:
            return Timing(in_utc_by_group(wall, stated.zone, self.groups), stated.zone)
        except InputError as error:
            standard = clock.offset_name(clock.standard_time(stated.zone))
            raise InputError(
                f"{str(error).partition(' If ')[0]} If the times are in {standard} all year, say so."
            ) from None

    def _account(self, written: Written, statement: Statement | None) -> None:
        if written.zones:
            zone = (
                f"in the zone that each row states ({', '.join(str(Stated(one)) for one in list(written.zones)[:4])})"
            )
        elif statement:
            zone = f"in {statement.stated}, as {statement.where} states"
        else:
            zone = "in no stated zone"
        if not written.zones and not (statement and statement.stated.zone):
            zone += ", so that of the facility or --timezone serves"
        edge = f"; the {self.edge} of each period, by {self.edge_from}" if self.edge else ""
        edge += ", so each reading holds from its period's start" * (self.edge == "ending")
        for column in self.columns:
            place = self.table.column_place(column.found.position)
            if column is self.used[-1]:
                self.table.note(("column", column.found.position), place, True, f"time, {zone}{edge}", place)
            elif column in self.used:
                self.table.note(("column", column.found.position), place, True, "the date", place)
            else:
                reason = f'the times are read from "{self.used[-1].heading}"'
                self.table.note(("column", column.found.position), place, False, reason, place)
