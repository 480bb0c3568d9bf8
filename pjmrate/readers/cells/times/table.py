"""A table's times, from whichever of its columns hold them, and in whichever zone it states."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, tzinfo
from itertools import combinations
from typing import NamedTuple

import numpy as np

from pjmrate.errors import InputError, located
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.table import Table
from pjmrate.readers.cells.times import statements
from pjmrate.readers.cells.times.choice import choose, note_column, refuse_times_of_their_own, time_columns
from pjmrate.readers.cells.times.columns import ZONE
from pjmrate.readers.cells.times.hours import starts_of_periods
from pjmrate.readers.cells.times.moments import Written, factorized
from pjmrate.readers.cells.times.statements import Statement
from pjmrate.readers.cells.times.wall import WallTimes, place_in, stated_edge
from pjmrate.readers.cells.times.zones import Stated, zone_of_cell
from pjmrate.units import Flags, Indices, Times
from pjmrate.weather import clock


class RowZones(NamedTuple):
    """The zones that rows state, in their times or in a column."""

    rows: dict[tzinfo, Flags]
    where: str
    cure: str = ""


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
    columns = time_columns(table)
    used = choose(columns)
    others = [column for column in columns if column not in used]
    refuse_times_of_their_own(table, used, others)
    said = statements.zone_statements(table, used, others)
    by_row = [_zone_column(table, found) for found in table.header.found if found.column.key.startswith(ZONE)]
    if not by_row and not any(one.stated.zone for one in said) and not used[0].has_offsets:
        said += statements.zones_in_notes(table)
    times = WallTimes(table, groups, used, others, stated_edge(table, used), _zone_of_days(table, said, by_row))
    written, period = times.read()
    if written.zones:
        by_row.insert(0, RowZones(written.zones, "each row"))
    if not by_row and not any(one.stated.zone for one in said):
        said += statements.given_zone(table, said) or statements.hinted_zone(table)
    statement = statements.settled_zone(table, said, written.wall)
    with located(table.sheet.place()):
        if by_row:
            timing = _placed_by_row(Written(written.wall, by_row[0].rows), period, groups)
        else:
            timing = _placed(written.wall, period, statement.stated if statement else Stated(None), times)
    _check_rows_agree(table, written.wall, by_row, statement)
    _account(times, by_row, statement)
    unread = [column.found.position for column in times.others]
    return timing._replace(moved=times.edge.which == "ending", unread=unread)


def _zone_column(table: Table, found: Found) -> RowZones:
    name, cure = table.column_place(found.position), table.sheet.ignore_column_cure(found.position)
    cells, which = factorized(table.cells_of(found._replace(column=replace(found.column, fill_down=True))))
    rows: dict[tzinfo, Flags] = {}
    for number, cell in enumerate(cells):
        try:
            zone = zone_of_cell(cell)
        except InputError:
            raise InputError(
                f'{place_in(table, np.flatnonzero(which == number))}: "{text_of(cell)}" in {name} is not a time zone. '
                f"Write it like America/New_York, EDT or -05:00, or add {cure}."
            ) from None
        rows[zone] = rows.get(zone, False) | (which == number)
    note_column(table, found, True, "the time zone")
    return RowZones(rows, name, cure)


def _zone_of_days(table: Table, said: Sequence[Statement], by_row: Sequence[RowZones]) -> tzinfo:
    """A facility's zone is not known yet; all of North America's clocks change on New York's days."""
    if any(one.stated.standard_time for one in said):
        return UTC
    stated = [one.stated.zone for one in said if one.stated.zone]
    stated += [zone for column in by_row if len(column.rows) == 1 for zone in column.rows]
    return next(iter(stated), None) or clock.find_zone(table.reading.timezone or "America/New_York")


def _placed_by_row(written: Written, period: np.timedelta64, groups: Sequence[Indices]) -> Timing:
    utc = written.wall.copy()
    for zone, rows in written.zones.items():
        own = [group[rows[group]] for group in groups]
        utc[rows] = in_utc_by_group(starts_of_periods(written.wall, period, own, zone), zone, own)[rows]
    return Timing(utc, next(iter(written.zones)))


def _placed(wall: Times, period: np.timedelta64, stated: Stated, times: WallTimes) -> Timing:
    starts = starts_of_periods(wall, period, times.groups, times.zone_of_days)
    if not stated.zone:
        return Timing(starts, None, stated.standard_time)
    try:
        return Timing(in_utc_by_group(starts, stated.zone, times.groups), stated.zone)
    except InputError as error:
        # The file's own zone beats --timezone, so that cure would not work.
        cause, standard = str(error).partition(" If ")[0], clock.offset_name(clock.standard_time(stated.zone))
        raise InputError(f"{cause} If the times are in {standard} all year, make the file say so.") from None


def _check_rows_agree(table: Table, wall: Times, by_row: Sequence[RowZones], statement: Statement | None) -> None:
    claims = [
        (Statement(Stated(zone), column.where, column.cure), rows)
        for column in by_row
        for zone, rows in column.rows.items()
    ]
    claims += [(statement, np.ones(len(wall), bool))] if statement else []
    for (first, own), (second, its) in combinations(claims, 2):
        if (own & its).any() and not statements.agree(first.stated, second.stated, wall[own & its]):
            statements.refuse_disagreement(table, first, second)


def _account(times: WallTimes, by_row: Sequence[RowZones], statement: Statement | None) -> None:
    if by_row:
        names = ", ".join(str(Stated(zone)) for zone in list(by_row[0].rows)[:4])
        remark = f"time, in {names}, as {by_row[0].where} states"
    else:
        remark = f"time, in {statement.stated}, as {statement.where} states" if statement else "time, in no stated zone"
        if not (statement and statement.stated.zone):
            remark += "; the facility's zone or --timezone serves"
    if times.edge.which:
        remark += f"; each period's {times.edge.which}, by {times.edge.stated}"
        remark += ", so a reading holds from its period's start" * (times.edge.which == "ending")
    *dates, last = times.used
    note_column(times.table, last.found, True, remark)
    for column in dates:
        note_column(times.table, column.found, True, "the date")
    for column in times.others:
        note_column(times.table, column.found, False, f'the times are read from "{last.heading}"')
