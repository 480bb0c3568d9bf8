"""Reads the tables of rating against ambient that elements name: sheets of the list's workbook, or files beside it."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from pjmrate.assumptions.profile import Profile
from pjmrate.errors import InputError, by_cause, refuse_all, unknown, warn
from pjmrate.readers.cells.columns import BLANKS, NOT_APPLICABLE, Column, Concern, TableKind
from pjmrate.readers.cells.finding import read_one_table
from pjmrate.readers.cells.headers import find_header
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.schema import Schema
from pjmrate.readers.cells.sheets import Sheet, is_workbook, read_sheets
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import AMBIENT_COLUMN, Row, Table
from pjmrate.readers.facilities.amperes import by_rating, inversion, stated_amps
from pjmrate.readers.facilities.columns import FACILITY_COLUMNS, RATING_CONCERNS, amps_columns, rating_keys
from pjmrate.readers.facilities.columns.ratings import fit_durations
from pjmrate.studies.facilities.elements import OwnTable
from pjmrate.studies.tables.rating_table import PERIODS

WHAT = "a table of rating against ambient"
Points = dict[str, dict[float, tuple[float, ...]]]  # by period, then by ambient


class ElementTables:
    def __init__(self, facilities: Source, profile: Profile, reading: Reading) -> None:
        self._facilities, self._profile = facilities, profile
        # --sheet and --set are meant for the list.
        self._reading = replace(reading, sheet=None, values={}, main_file=False)
        columns = [AMBIENT_COLUMN, Column("period", "day/night"), *amps_columns(profile)]
        concerns = [*RATING_CONCERNS, Concern("a period", "day|night|season", key="period")]
        blanks = BLANKS | NOT_APPLICABLE
        self._kind = TableKind(WHAT, columns, ("ambient", "amps|mva"), concerns=concerns, blanks=blanks)
        self._with_names = Schema([*columns, FACILITY_COLUMNS[0]], reading.columns)
        # Without its parsed sheets, so that a table's account does not list all the others as left.
        self._workbook = Source(facilities.name, facilities.content)
        self._read: dict[str, tuple[str, Table, list[Row]]] = {}
        self.sheets_used: list[str] = []

    def other_use(self, sheet: Sheet) -> str:
        header = find_header(sheet, self._with_names) if sheet.name else None
        is_table = header and not self._kind.missing(header.keys) and "facility" not in header.keys
        return f"{WHAT} that no element names" if is_table else ""

    def at_voltage(self, name: str, kv: float) -> OwnTable:
        if name not in self._read:
            self._read[name] = self._find(name)
        label, table, rows = self._read[name]
        points = self._points(table, rows, kv)
        day, night = sorted(points["day"].items()), sorted((points["night"] or points["day"]).items())
        if not day:
            raise InputError(f"{table.sheet.place()}: has no ratings for the day.")
        for (_, cooler), (_, warmer) in [*pairwise(day), *pairwise(night)]:
            if np.greater(warmer, np.multiply(cooler, 1.5)).any():
                raise InputError(
                    f"{table.sheet.place()}: a rating jumps up by half as the air warms. Check for a mistyped row."
                )
        ambients, amps = ([np.array([point[part] for point in own]) for own in (day, night)] for part in (0, 1))
        return OwnTable(label, (ambients[0], ambients[1]), (amps[0], amps[1]))

    def _find(self, name: str) -> tuple[str, Table, list[Row]]:
        listed = self._facilities
        sheets = read_sheets(listed) if is_workbook(listed) else []
        if own := [sheet for sheet in sheets if sheet.name.strip().casefold() == name.casefold()]:
            self.sheets_used.append(own[0].name)
            label = f"{name} ({listed.fingerprint})"
            table = read_one_table(self._workbook, self._kind, self._reading, own)
        elif listed.folder is None:
            raise InputError(f'table "{name}": an uploaded list can only name sheets of its own workbook.')
        else:
            source = Source.open(listed.folder / name.replace("\\", "/"))
            label, table = source.fingerprint, self._in_file(source)
        fit_durations(table, self._profile)
        return label, table, table.rows()

    def _in_file(self, source: Source) -> Table:
        try:
            return read_one_table(source, self._kind, self._reading)
        except InputError as error:
            if "--sheet" not in str(error):
                raise
            raise InputError(
                f"{source.name}: several sheets could be the table. Copy them into the list's workbook, and name one."
            ) from None

    def _points(self, table: Table, rows: list[Row], kv: float) -> Points:
        points: Points = {period: {} for period in PERIODS}
        problems, doubts, keys = [], [], rating_keys(self._profile)
        for row in rows:
            problems += table.problems(row)
            try:
                if not row.problems:
                    stated = stated_amps(row.values, keys, kv, least=0)
                    _add_point(points, row.values, by_rating(stated, self._profile))
                    doubts += [f"{table.place(row)}: {doubt}" for doubt in [inversion(stated, self._profile)] if doubt]
            except InputError as error:
                problems.append(f"{table.place(row)}: {error}")
        refuse_all(problems)
        for doubt in by_cause(doubts):
            warn(doubt)
        return points


def _add_point(points: Points, values: dict[str, Any], amps: tuple[float, ...]) -> None:
    period = values.get("period", "").lower()
    if period not in ("", *PERIODS):
        raise unknown("period", period, PERIODS)
    if "ambient" not in values:
        raise InputError("the ambient is missing.")
    for own in [period] if period else PERIODS:
        if points[own].setdefault(values["ambient"], amps) != amps:
            raise InputError("this ambient is listed twice, with different ratings.")
