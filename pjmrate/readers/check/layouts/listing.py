"""Reads tables with one row a rating."""

from dataclasses import replace

from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import Column, TableKind, Unclaimed
from pjmrate.readers.cells.finding import accept, tables_on
from pjmrate.readers.cells.finding.leftovers import unclaimed_columns
from pjmrate.readers.cells.sheets import Cell, Sheet
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import Row, Table
from pjmrate.readers.check.columns import NO_VALUE, condition_named, facts_of, only_possible_unit
from pjmrate.readers.check.findings import Entry, Findings, Kind, Written
from pjmrate.readers.check.layouts import asides, loose
from pjmrate.readers.check.wording import labels
from pjmrate.readers.check.wording.surroundings import Area, Surroundings
from pjmrate.thermal.conditions import check_range


def _one_row_a_rating(kind: Kind) -> TableKind:
    def claim(column: Unclaimed) -> Column | None:
        named = condition_named(column.label, kind.columns) if column.numeric else None
        return replace(named[0], unit=named[1]) if named else None

    required = ("amps|mva", "rating|limit")
    return TableKind(kind.what, kind.columns, required, claim=claim, blanks=NO_VALUE, misspellings=False)


class Listing:
    def __init__(self, table: Table, findings: Findings) -> None:
        self.table, self.findings, self.sheet = table, findings, table.sheet
        header, self._kind = table.header, _one_row_a_rating(findings.kind)
        self.rows = [*range(header.top, header.first_data_row), *table.body.data, *table.body.headers]
        self._others = unclaimed_columns(self.sheet, header, table.body.data, NO_VALUE)
        self._columns = [one.position for one in header.found] + [one.position for one in self._others]
        self._details = [one.position for one in self._others if labels.says(labels.DETAILS, one.words)]
        self._needed: list[str] = [key for key in ("ambient", "period") if key in header.keys]
        self._units = {key: self._unit_of(key) for key in ("amps", "mva")}
        self.area = Area(header.top, min(self._columns), max(self.rows), max(self._columns))

    def is_table(self) -> bool:
        """One with several columns of amperes, or with no column that names the rating, is a grid."""
        found = self.table.header.found
        keys = [one.read_as.key for one in found]
        if self._kind.missing(keys) or keys.count("amps") > 1 or keys.count("mva") > 1:
            return False
        names = [cell for one in found if one.column.key == "rating" for cell in self._cells(one.position)[:20]]
        if not self.table.body.data or any(labels.size_of(cell) > 60 for cell in names):
            return False
        in_play = [one for one in self._others if one.numeric and one.position not in self.table.header.reasons]
        return not any(self.findings.rating_named(one.label) or labels.says("emerg", one.words) for one in in_play)

    def _cells(self, position: int) -> list[Cell]:
        return [self.sheet.rows[index][position] for index in self.table.body.data]

    def read(self, around: Surroundings) -> None:
        table, findings = self.table, self.findings
        self._infer_units()
        # The words around it are accounted for with those of the whole sheet.
        table.lines, table.body.comments, table.body.footers = [], [], []
        findings.problems += accept(table, self._kind)
        account = findings.ledger.account
        understood = len(account.first_rows)
        rows = table.rows()
        del account.first_rows[understood:]
        entries = [entry for row in rows for entry in self._entries(row)]
        if empty := [row.index for row in rows if not row.problems and {"amps", "mva"}.isdisjoint(row.values)]:
            findings.skip(self.sheet, self.sheet.list_rows(empty), "no value")
        names = {row.index: row.values.get(findings.kind.key, "") for row in rows}
        left = asides.of_names(self.area.name(self.sheet), names.values())
        for column in self._others:
            if column.position not in table.header.reasons and not self._may_hold_ratings(column):
                cells = [(name, self.sheet.rows[index][column.position]) for index, name in names.items()]
                left += asides.of_column(self.sheet.column_name(column.position), column.label, cells)
        unrated = [(names[index], self.sheet.place(index)) for index in empty]
        place = self.sheet.place()
        findings.settle(Written(self.sheet, self.area, around, place, "one row a rating", entries, left, unrated))

    def _infer_units(self) -> None:
        found = list(self.table.header.found)
        for at, one in enumerate(found):
            if not (one.unit or one.fault) and one.unit_position is None:
                unit = only_possible_unit(one.column.key, self._cells(one.position), self.findings.ambient_unit)
                by_option = bool(unit and one.column.key == "ambient" and self.findings.ambient_unit)
                self.findings.options_used.update(["ambient_unit"] * by_option)
                found[at] = (
                    one._replace(unit=unit, stated="--ambient-unit" if by_option else "its range") if unit else one
                )
        self.table.header = replace(self.table.header, found=found)

    def _entries(self, row: Row) -> list[Entry]:
        filed = [key for key in ("amps", "mva") if key in row.values]
        facts = {}
        try:
            for key in self._needed:
                if filed and not row.problems and key not in row.values:
                    raise InputError(f"the {key} is missing.")
            facts = facts_of(row.values)
            for key in filed:
                check_range("current", row.values[key])
        except InputError as error:
            row.problems.append(str(error))
        if row.problems:
            self.findings.problems += self.table.problems(row)
            return []
        if described := self._details:
            facts["details"] = " ".join(labels.words(self.sheet.rows[row.index][at]) for at in described).strip()
        return [Entry(self.table.place(row), row.values[key], facts | self._units[key]) for key in filed]

    def _unit_of(self, key: str) -> dict[str, str]:
        if key == "amps":
            return {"unit": "a"}
        positions = [one.position for one in self.table.header.found if one.read_as.key == "mva"]
        return {"unit": "mva", **({"ignoring": self.sheet.ignore_column_cure(positions[0])} if positions else {})}

    def _may_hold_ratings(self, column: Unclaimed) -> bool:
        """Then it is reported as not checked."""
        heading = labels.words(column.label) or column.words
        alike = {cell for cell in set(column.cells) if loose.could_be_rating(cell, heading)}
        if rows := [row for row in self.table.body.data if self.sheet.rows[row][column.position] in alike]:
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
        return bool(rows)


def find_listings(source: Source, sheet: Sheet, findings: Findings) -> list[Listing]:
    # What a title states comes before --set, so that is applied later.
    kind = _one_row_a_rating(findings.kind)
    tables = tables_on(source, sheet, kind, replace(findings.reading, values={}))
    complete = (Listing(table, findings) for table in tables if not kind.missing(table.header.keys))
    return [listing for listing in complete if listing.is_table()]
