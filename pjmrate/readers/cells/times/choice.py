"""Chooses, among a table's columns of times, those to read."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import timezone
from itertools import pairwise

from pjmrate.errors import InputError
from pjmrate.readers.cells.headers import Found, header_cells
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.table import Table
from pjmrate.readers.cells.times.columns import HALF, TIME_COLUMNS, TimeColumn, sample_of
from pjmrate.readers.cells.times.hours import are_numbered

PARTS = ("year", "month", "day")
_SPAN = re.compile(r"((?:\S+ )?(\d\d?):(\d\d)) ?(?:-|–|to) ?(\d\d?):(\d\d)")


def note_column(table: Table, found: Found, used: bool, remark: str) -> None:
    place = table.column_place(found.position)
    table.note(("column", found.position), place, used, remark, place)


def time_columns(table: Table) -> list[TimeColumn]:
    """A column of AM and PM becomes part of the one before it."""
    own = [
        found for found in table.header.found if found.column in TIME_COLUMNS or found.column.key.startswith("time:")
    ]
    if not own:
        raise InputError(f"{table.sheet.place()}: has no column of times. Map one with --column ours=theirs.")
    cells = {found.position: table.cells_of(found) for found in own}
    for half in [found for found in table.header.found if found.column.key.startswith(HALF)]:
        if (before := half.position - 1) not in cells:
            raise InputError(
                f"{table.sheet.place()}: {table.column_place(half.position)} holds AM and PM. Move it next after the "
                f"times, or add {table.sheet.ignore_column_cure(half.position)}."
            )
        cells[before] = [f"{cell} {word}" for cell, word in zip(cells[before], table.cells_of(half), strict=True)]
        note_column(table, half, True, "AM or PM")
    return [_without_spans(TimeColumn(found, _heading(table, found), cells[found.position])) for found in own]


def _without_spans(column: TimeColumn) -> TimeColumn:
    """In 09:00-10:00, the second half could be an offset from UTC; but an offset does not keep step with the time."""
    spans = [span for cell in sample_of(column.cells) if (span := _SPAN.fullmatch(text_of(cell)))]
    minutes = [(60 * (int(span[4]) - int(span[2])) + int(span[5]) - int(span[3])) % 1440 for span in spans]
    are_short = 2 * sum(0 < one <= 60 for one in minutes) > len(spans)
    adjoin = 2 * sum(one.group(4, 5) == after.group(2, 3) for one, after in pairwise(spans)) >= len(spans)
    if len({span.group(4, 5) for span in spans}) < 2 or not (are_short or adjoin):
        return column
    starts = [span[1] if (span := _SPAN.fullmatch(text_of(cell))) else cell for cell in column.cells]
    return replace(column, cells=starts, of_spans=True)


def _heading(table: Table, found: Found) -> str:
    return " ".join(dict.fromkeys(text for _, text in header_cells(table.sheet, table.header, found.position)))[:200]


def choose(columns: Sequence[TimeColumn]) -> list[TimeColumn]:
    """The columns of the date, then that of the time of day if it has one of its own."""
    dated = sorted((column for column in columns if column.has_dates), key=_merit, reverse=True)
    if whole := [column for column in dated if column.has_times_of_day]:
        return whole[:1]
    parts = [column for key in PARTS for column in columns if column.key == key]
    days = dated[:1] or (parts if [column.key for column in parts] == list(PARTS) else [])
    if not days:
        # Reading it will say what is wrong with it.
        return [max(columns, key=lambda column: (column.key == "date", column.key.startswith("time")))]

    def fit(column: TimeColumn) -> tuple[bool, ...]:
        named = not column.key.startswith("time:")
        return bool(column.found.mapped), column.zones == days[0].zones, not are_numbered(column.cells), named

    clocks = list(filter(_could_be_a_clock, columns))
    return [*days, max(clocks, key=fit)] if clocks else days


def refuse_times_of_their_own(table: Table, used: Sequence[TimeColumn], others: Sequence[TimeColumn]) -> None:
    """A historian may give each tag its own column of times. The same moments in another zone are no such column."""
    measured = [found.position for found in table.header.found if found.column.kind]
    for other in others:
        twins = [column for column in used if (column.has_dates, column.key) == (other.has_dates, other.key)]
        own = (twins or used)[0]
        if not (twins or other.has_times_of_day) or other.is_empty or other.cells == own.cells:
            continue
        first, last = sorted((own.found.position, other.found.position))
        between = sum(first < position < last for position in measured)
        alike = (own.zones, own.edge) == (other.zones, other.edge) and (bool(twins) or len(used) == 1)
        if alike and 0 < between < len(measured):
            raise InputError(
                f"{table.sheet.place()}: {table.column_place(first)} and {table.column_place(last)} hold different "
                "times, so the values of a row are not of one moment. Export the tags at common times (sampled or "
                "interpolated values), or put one under another, with a column that names each row's phase or station."
            )


def _merit(column: TimeColumn) -> tuple[bool, ...]:
    """A zone whose clocks never change has no hour twice."""
    fixed = any(isinstance(stated.zone, timezone) for stated in column.zones)
    return bool(column.found.mapped), column.edge != "ending", fixed, column.key in ("time", "date")


def _could_be_a_clock(column: TimeColumn) -> bool:
    """Periods 1 to 24 may be quarters of an hour, and days 1 to 7 of a forecast are no hours."""
    if column.has_dates or column.key in (*PARTS, "minute", "date") or column.is_empty:
        return False
    return column.is_of_hours or "time" in column.words or not ("day" in column.words or are_numbered(column.cells))
