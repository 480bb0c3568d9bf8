"""Reads tables with one row a rating."""

from dataclasses import replace

from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import TableKind, Unclaimed
from pjmrate.readers.cells.finding import accept, tables_on
from pjmrate.readers.cells.finding.leftovers import unclaimed_columns
from pjmrate.readers.cells.sheets import Cell, Sheet
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import Row, Table
from pjmrate.readers.check.columns import KIND, LEGACY_COLUMNS, NO_VALUE, facts_of, only_possible_unit
from pjmrate.readers.check.findings import Entry, Findings
from pjmrate.readers.check.layouts import loose
from pjmrate.readers.check.settling import Settling
from pjmrate.readers.check.wording import labels
from pjmrate.readers.check.wording.surroundings import Area, Surroundings, Taken
from pjmrate.thermal.conditions import check_range

_ONE_ROW_A_RATING = TableKind(KIND, LEGACY_COLUMNS, ("amps|mva", "rating|limit"), blanks=NO_VALUE, misspellings=False)


class Listing:
    def __init__(self, table: Table, findings: Findings) -> None:
        self.table, self.findings, self.sheet = table, findings, table.sheet
        header = table.header
        self._rows = [*range(header.top, header.first_data_row), *table.body.data, *table.body.headers]
        self._others = unclaimed_columns(self.sheet, header, table.body.data, NO_VALUE)
        self._columns = [one.position for one in header.found] + [one.position for one in self._others]
        self.area = Area(header.top, min(self._columns), max(self._rows), max(self._columns))

    def is_table(self) -> bool:
        """One with several columns of amperes, or with no column that names the rating, is a grid."""
        found = self.table.header.found
        keys = [one.read_as.key for one in found]
        if _ONE_ROW_A_RATING.missing(keys) or keys.count("amps") > 1 or keys.count("mva") > 1:
            return False
        names = [cell for one in found if one.column.key == "rating" for cell in self._cells(one.position)[:20]]
        if not self.table.body.data or any(labels.size_of(cell) > 60 for cell in names):
            return False
        in_play = [one for one in self._others if one.numeric and one.position not in self.table.header.reasons]
        return not any(self.findings.rating_named(one.label) or labels.says("emerg", one.words) for one in in_play)

    def _cells(self, position: int) -> list[Cell]:
        return [self.sheet.rows[index][position] for index in self.table.body.data]

    def cells(self) -> Taken:
        return {(row, column) for row in self._rows for column in self._columns}

    def read(self, around: Surroundings) -> None:
        table, findings = self.table, self.findings
        self._infer_units()
        # The words around it are accounted for with those of the whole sheet.
        table.lines, table.body.comments, table.body.footers = [], [], []
        findings.problems += accept(table, _ONE_ROW_A_RATING)
        account = findings.ledger.account
        understood = len(account.first_rows)
        rows = table.rows()
        del account.first_rows[understood:]
        entries = [entry for row in rows for entry in self._entries(row)]
        if empty := [row.index for row in rows if not row.problems and {"amps", "mva"}.isdisjoint(row.values)]:
            findings.skip(self.sheet, self.sheet.list_rows(empty), "no value")
        for column in self._others:
            self._judge(column)
        Settling(findings, self.sheet, self.area, around).add(self.sheet.place(), "one row a rating", entries)

    def _infer_units(self) -> None:
        found = list(self.table.header.found)
        for at, one in enumerate(found):
            if not (one.unit or one.fault) and one.unit_position is None:
                unit = only_possible_unit(one.column.key, self._cells(one.position), self.findings.ambient_unit)
                by_option = bool(unit and one.column.key == "ambient" and self.findings.ambient_unit)
                self.findings.used_ambient_unit |= by_option
                found[at] = (
                    one._replace(unit=unit, stated="--ambient-unit" if by_option else "its range") if unit else one
                )
        self.table.header = replace(self.table.header, found=found)

    def _entries(self, row: Row) -> list[Entry]:
        filed = [key for key in ("amps", "mva") if key in row.values]
        facts = {}
        try:
            for key in ("ambient", "period"):
                if filed and not row.problems and key in self.table.header.keys and key not in row.values:
                    raise InputError(f"the {key} is missing.")
            facts = facts_of(row.values)
            for key in filed:
                check_range("current", row.values[key])
        except InputError as error:
            row.problems.append(str(error))
        if row.problems:
            self.findings.problems += self.table.problems(row)
            return []
        if "conductor" in facts:
            described = [one.position for one in self._others if labels.says(labels.DETAILS, one.words)]
            facts["details"] = " ".join(labels.words(self.sheet.rows[row.index][at]) for at in described).strip()
        return [Entry(self.table.place(row), row.values[key], facts | self._unit_of(key)) for key in filed]

    def _unit_of(self, key: str) -> dict[str, str]:
        if key == "amps":
            return {"unit": "a"}
        positions = [one.position for one in self.table.header.found if one.read_as.key == "mva"]
        return {"unit": "mva", **({"ignoring": self.sheet.ignore_column_cure(positions[0])} if positions else {})}

    def _judge(self, column: Unclaimed) -> None:
        if column.position in self.table.header.reasons:
            return
        rows = [row for row in self.table.body.data if labels.is_number(self.sheet.rows[row][column.position])]
        heading = labels.words(column.label) or column.words
        if rows := [row for row in rows if loose.could_be_rating(self.sheet.rows[row][column.position], heading)]:
            ignoring = f'--ignore "{column.label}"' if column.label else self.sheet.ignore_column_cure(column.position)
            mapping = f'--column "amps={column.label or self.sheet.column_name(column.position)}"'
            self.findings.ledger.drop((self.sheet.name, self.table.header.top, ("column", column.position)))
            self.findings.cannot_check(
                self.sheet,
                self.table.column_place(column.position),
                "it may hold ratings too",
                f"Check it in a run of its own with {mapping}, or leave it out with {ignoring}",
                [self.sheet.place(row, column.position) for row in rows],
            )


def find_listings(source: Source, sheet: Sheet, findings: Findings) -> list[Listing]:
    # What a title states comes before --set, so that is applied later.
    tables = tables_on(source, sheet, _ONE_ROW_A_RATING, replace(findings.reading, values={}))
    complete = (Listing(table, findings) for table in tables if not _ONE_ROW_A_RATING.missing(table.header.keys))
    return [listing for listing in complete if listing.is_table()]
