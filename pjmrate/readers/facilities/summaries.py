"""A sheet that gives each facility's limit, and names what sets it. It may be left if the list bears it out."""

import re
from collections.abc import Iterable, Mapping, Sequence

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.conductors.catalog import name_key
from pjmrate.readers.cells.columns import BLANKS, NOT_APPLICABLE, TableKind, words_of
from pjmrate.readers.cells.finding import tables_on
from pjmrate.readers.cells.finding.leftovers import unclaimed_columns
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Sheet, text_of
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import Row, Table
from pjmrate.readers.facilities.columns import FACILITY_COLUMNS, amps_columns, rating_keys
from pjmrate.readers.facilities.columns.words import is_something_else
from pjmrate.readers.facilities.doubts import Doubts
from pjmrate.studies.facilities.elements import FixedAmps
from pjmrate.studies.facilities.facility import Facility

_WHAT = "a summary, which is only compared with the list"
_LIMITER = re.compile(r"(?:most )?limiting (?:element|equipment|component|device)|limited by")
_TITLE_ROWS = 10
_ROUNDING = 0.99


class Summaries:
    def __init__(self, source: Source, profile: Profile, reading: Reading) -> None:
        self._source, self._keys, self._reading = source, rating_keys(profile), reading
        columns = (*FACILITY_COLUMNS, *amps_columns(profile))
        self._kind = TableKind(_WHAT, columns, ("facility", "amps|mva"), blanks=BLANKS | NOT_APPLICABLE)
        self.tables: dict[str, Table] = {}  # by sheet

    def other_use(self, sheet: Sheet) -> str:
        labels = {words_of(text_of(cell)) for cells in sheet.rows[:_TITLE_ROWS] for cell in set(cells)}
        if not any(map(_LIMITER.fullmatch, labels)):
            return ""
        # With a reading of its own, so that it stays out of the list's account.
        tables = tables_on(self._source, sheet, self._kind, Reading(columns=self._reading.columns))
        if len(tables) != 1 or not self._is_a_summary(tables[0]):
            return ""
        self.tables[sheet.name] = tables[0]
        return _WHAT

    def _is_a_summary(self, table: Table) -> bool:
        if not table.body.data or self._kind.missing(table.keys) or {"element", "conductor", "table"} & table.keys:
            return False
        others = unclaimed_columns(table.sheet, table.header, table.body.data, table.blanks)
        return all(_LIMITER.fullmatch(column.words) or is_something_else(column.words) for column in others)

    def check(self, facilities: Sequence[Facility], left_out: Iterable[str], doubts: Doubts) -> None:
        by_name = {name_key(facility.name): facility for facility in facilities} if self.tables else {}
        unrated = set(map(name_key, left_out))
        for name, table in self.tables.items():
            rows = [row for row in table.rows() if name_key(row.values.get("facility", "")) not in unrated]
            if lower := [row.index for row in rows if not self._is_borne_out(table, row, by_name)]:
                doubts.add(
                    f"{table.sheet.place()}, {table.sheet.list_rows(lower)}: gives a limit that no element of the list "
                    f'bears out. Add that element to the list, or if it limits nothing, add --ignore "{name}".',
                    stops=True,
                )

    def _is_borne_out(self, table: Table, row: Row, by_name: Mapping[str, Facility]) -> bool:
        """Whether the row names an element that follows the air, or is no lower than the fixed ones."""
        if row.problems or not (facility := by_name.get(name_key(row.values.get("facility", "")))):
            return False
        named = {name_key(text_of(cell)) for cell in table.sheet.rows[row.index]}
        if any(element.follows_air and name_key(element.name) in named for element in facility.elements):
            return True
        fixed = [(one.rated_by.by_rating, one.kv) for one in facility.elements if isinstance(one.rated_by, FixedAmps)]
        for rating, (amps, mva) in enumerate(self._keys):
            least = min((float(units.to_mva(own[rating], kv)) for own, kv in fixed), default=float("inf"))
            stated = [row.values[mva]] if mva in row.values else []
            stated += [units.to_mva(row.values[amps], facility.kv)] if amps in row.values else []
            if any(figure < _ROUNDING * least - 0.5 for figure in stated):
                return False
        return True
