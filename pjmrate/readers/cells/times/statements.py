"""Weighs all that a table says of its times: their zone, the order of day and month, and which end of a period."""

import re
from collections.abc import Sequence
from datetime import timedelta, tzinfo
from typing import NamedTuple

import numpy as np

from pjmrate.errors import InputError, located, warn
from pjmrate.readers.cells.notes import Line
from pjmrate.readers.cells.reading import Reading, prefix_of
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.table import Table
from pjmrate.readers.cells.times.columns import DATE_ORDER, TIMEZONE, ZONE_LABEL, TimeColumn, sample_of
from pjmrate.readers.cells.times.moments import EITHER_ORDER
from pjmrate.readers.cells.times.titles import read_title, speaks_of_times
from pjmrate.readers.cells.times.zones import (
    Stated,
    spaced,
    unknown_zone_in,
    zone_of_cell,
    zones_in_header,
)
from pjmrate.units import Times, plain_number
from pjmrate.weather import clock

_LONGEST_LINE = 500
# "The period ending July 14" is the whole table's.
_NO_DATE = r"(?!\W*(on |at |the )?(\d(?!\d*[ -]?min)|jan|feb|mar(?!k)|apr|may|ju[nl]|aug|sep|oct|nov|dec|\w*day))"
_ENDING = re.compile(
    rf"\b(hour|interval)[ -]end(ing|ed)\b(?!:? *\d+[-/.])|\bperiod[ -]end(ing|ed)\b{_NO_DATE}|"
    r"\bends?[ -]of[ -](the |each )?(hour|interval|period)\b|"
    r"\b(preceding|previous|prior|past) (hour|interval|\d+[ -]min)",
    re.IGNORECASE,
)
_BEGINNING = re.compile(r"\b(hour|interval)[ -](beginning|starting)\b(?!:? *\d+[-/.])", re.IGNORECASE)
_OF_ONE_QUANTITY = re.compile(r"rain|precip|snow|gust|\bm(ax|in)(imum)?\b(?<!\d min)(?<!\d-min)", re.IGNORECASE)
_OF_THE_SUN = re.compile(r"radiation|irradiance|\bsun|solar|\bghi\b", re.IGNORECASE)


class Statement(NamedTuple):
    stated: Stated
    where: str
    cure: str = ""  # the option that takes it away
    line: Line | None = None


def where_is(line: Line, table: Table) -> str:
    if line.other_sheet:
        return line.place
    return "the sheet's name" if line.row is None else f"row {table.sheet.row_number(line.row)}"


def ignore_line(line: Line, table: Table) -> str:
    if line.other_sheet:
        return f'--ignore "{line.other_sheet}"'
    return "" if line.row is None else table.sheet.ignore_cure(line.row)


def date_orders(table: Table, columns: Sequence[TimeColumn]) -> Sequence[bool]:
    for text in (*(column.heading for column in columns), *(line.text for line in table.lines)):
        if found := re.search(r"\b(mm?[/.-]dd?|dd?[/.-]mm?)\b(?<!y[/.-]..[/.-]..)", text[:_LONGEST_LINE].lower()):
            return (found[1].startswith("d"),)
    return given_date_orders(table.reading, columns[0].cells)


def given_date_orders(reading: Reading, cells: Sequence[Cell]) -> Sequence[bool]:
    if all(not isinstance(cell, str) or re.match(r"\d{4}", cell) for cell in sample_of(cells)):
        return EITHER_ORDER  # The option is then for another file.
    given = str(reading.value_of(DATE_ORDER) or "").lower()
    if given not in ("", "mdy", "dmy"):
        raise InputError(f'--set "date_order={given}": write mdy for month first, or dmy for day first.')
    return (given == "dmy",) if given else EITHER_ORDER


def edge_in_lines(table: Table) -> tuple[str, Line | None]:
    """Which end of its period a title says that each stamp marks."""
    for line in (*table.lines, *table.notes_elsewhere):
        for clause in re.split(r"[;]|\. ", line.text[:_LONGEST_LINE]):
            if _BEGINNING.search(clause):
                return "beginning", line
            if _ENDING.search(clause) and not (_OF_ONE_QUANTITY.search(clause) or _OF_THE_SUN.search(clause)):
                return "ending", line
    return "", None


def line_on_the_suns_mean(table: Table) -> Line | None:
    """A title that says of the sun alone that it is the mean of the period before its stamp."""
    lines = (line for line in table.lines if _OF_THE_SUN.search(line.text) and _ENDING.search(line.text))
    return next(lines, None)


def _zones_under_a_label(table: Table, line: Line) -> list[Stated]:
    """Above the table, a row of labels such as "TZ" may have a row of values under it."""
    above = next((other.cells for other in table.lines if line.row and other.row == line.row - 1), ())
    cells = [cell for label, cell in zip(above, line.cells, strict=False) if ZONE_LABEL.match(spaced(text_of(label)))]
    return [Stated(zone_of_cell(cell)) for cell in cells if plain_number(text_of(cell)) is not None]


def zone_statements(table: Table, used: Sequence[TimeColumn], others: Sequence[TimeColumn]) -> list[Statement]:
    statements = []
    for column in used:
        where = f'the header "{column.heading}"'
        with located(f"{table.sheet.place()}, {where}"):
            own = zones_in_header(column.heading)
            statements += [Statement(stated, where if stated in own else "--column") for stated in column.zones]
        if not column.zones and (word := unknown_zone_in(column.heading)):
            statements.append(_asked_for(table, f"{where} names the zone", word))
    of_others = {stated for column in others for stated in column.zones} if statements else set()
    for line in table.lines:
        with located(f"{table.sheet.place()}, {where_is(line, table)}"):
            zones = read_title(line.text[:_LONGEST_LINE]).zones + _zones_under_a_label(table, line)
        # A title that explains several zones is borne out by a header with one of them.
        zones = [stated for stated in zones if any(stated in column.zones for column in used)] or zones
        statements += [
            Statement(stated, where_is(line, table), ignore_line(line, table), line)
            for stated in zones
            if stated not in of_others
        ]
    return statements


def _notes_on_times(table: Table) -> list[Line]:
    return [line for line in table.notes_elsewhere if speaks_of_times(line.text[:_LONGEST_LINE])]


def zones_in_notes(table: Table) -> list[Statement]:
    """What a sheet of notes says, for a table that states no zone itself."""
    statements = []
    for line in _notes_on_times(table):
        with located(f"{table.sheet.file}, {line.place}"):
            zones = read_title(line.text[:_LONGEST_LINE]).zones
        statements += [Statement(stated, line.place, ignore_line(line, table), line) for stated in zones]
    return statements


def given_zone(table: Table, said: Sequence[Statement] = ()) -> list[Statement]:
    """--set "timezone=UTC" supplies the column of zones that a table lacks."""
    if any(one.stated.standard_time for one in said) or not (name := table.reading.value_of(TIMEZONE)):
        return []
    with located(table.sheet.place()):
        return [Statement(Stated(clock.find_zone(name)), "--set")]


def hinted_zone(table: Table) -> list[Statement]:
    """A title such as "From 14 July 00:00 UTC" gives a zone for a time of its own, and perhaps for the table's."""
    for line in (*table.lines, *_notes_on_times(table)):
        if word := read_title(line.text[:_LONGEST_LINE]).doubt:
            return [_asked_for(table, f"{where_is(line, table)} speaks of", word, ignore_line(line, table))]
    return []


def warn_of_other_zone(table: Table, taken: tzinfo, likely: str) -> None:
    """--timezone may have been given for another file."""
    if str(Stated(taken)) != str(Stated(clock.find_zone(likely))):
        warn(
            f"{table.sheet.place()}: its times are taken in {taken}, as --timezone says. If they are in {likely}, add "
            f'--set "{prefix_of(table.sheet.file)}timezone={likely}".'
        )


def _asked_for(table: Table, doubt: str, word: str, other_cure: str = "") -> Statement:
    if given := given_zone(table):
        return given[0]
    is_known = word in (*clock.ABBREVIATIONS, *clock.PREVAILING)
    if zone := clock.optional_zone(table.reading.timezone):
        if is_known:
            warn_of_other_zone(table, zone, word)
        return Statement(Stated(zone), "--timezone")
    if is_known:
        cure = f'If they are in {word}, add --set "timezone={word}"'
    elif word in ("CET", "CEST", "MEZ", "MESZ"):
        cure = 'If they follow the clocks there, add --set "timezone=Europe/Berlin"'
    else:
        cure = "Give it with --set timezone=ZONE, as a name like Europe/Berlin or an offset like +01:00"
    otherwise = f"; if they are the site's local times, add {other_cure}" if other_cure else ""
    raise InputError(
        f"{table.sheet.place()}: {doubt} {word}, which does not settle the zone of the times. {cure}{otherwise}.",
        "timezone",
    )


def agree(first: Stated, second: Stated, moments: Times) -> bool:
    if first.zone and second.zone:
        # Where the clocks go back, a time is right with the offset of either side.
        near = (moments - clock.offsets(moments, first.zone) + hours * clock.HOUR for hours in (-1, 0, 1))
        return bool(np.any([clock.offsets(at, first.zone) == clock.offsets(at, second.zone) for at in near], 0).all())
    return not any(one.zone and one.zone.utcoffset(None) == timedelta() for one in (first, second))


def refuse_disagreement(table: Table, first: Statement, second: Statement) -> None:
    cures = " or ".join(dict.fromkeys(filter(None, (second.cure, first.cure))))
    raise InputError(
        f"{table.sheet.place()}: {first.where} gives the times in {first.stated}, but {second.where} in "
        f"{second.stated}. Correct one{f', or add {cures}' if cures else ''}."
    )


def settled_zone(table: Table, statements: Sequence[Statement], wall: Times) -> Statement | None:
    """The one zone that all the statements come to, at these times."""
    if not statements:
        return None
    # A zone whose clocks change says more than an offset that it has for a while.
    first = min(statements, key=lambda one: 2 if not one.stated.zone else one.stated.zone.utcoffset(None) is not None)
    for other in statements:
        if not agree(first.stated, other.stated, wall):
            refuse_disagreement(table, first, other)
        if other.line:
            table.use_line(other.line, f"the time zone: {other.stated}")
    if any(one.stated.standard_time for one in statements):
        zone = first.stated.zone
        return first._replace(stated=Stated(clock.standard_time(zone)) if zone else Stated(None, True))
    return first
