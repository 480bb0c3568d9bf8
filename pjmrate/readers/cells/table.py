"""One table of a sheet: its rows as SI values, each with its place and its problems."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from pjmrate import units
from pjmrate.errors import InputError
from pjmrate.readers.cells.above import Above, values_above
from pjmrate.readers.cells.accounted import AccountedTable
from pjmrate.readers.cells.columns import BLANKS, Column
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.notes import looks_like_a_note
from pjmrate.readers.cells.reading import SetValue
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.source import collector_paused
from pjmrate.readers.cells.values import DITTOS, ColumnReader, agree, shown

PLAUSIBLE_AMPS = (20.0, 100_000.0)
AMBIENT_COLUMN = Column(
    "ambient",
    "ambient temperature,ambient temp,amb temp,air temperature,air temp,air,temperature,temp,ta,dry-bulb,temperatur",
    units.TEMPERATURE,
    (-90, 110),
)
FIRST_ROWS = 5


@dataclass(slots=True)
class Row:
    index: int
    values: dict[str, Any]  # only the filled cells
    problems: list[str]


@dataclass
class Table(AccountedTable):
    @cached_property
    def set_values(self) -> list[SetValue]:
        return self.reading.set_values(self.schema)

    @cached_property
    def above(self) -> dict[str, Above]:
        """What titles state in place of a column that the table lacks."""
        titles = [line for line in self.lines if not line.other_sheet and (line.row or 0) <= self.header.top]
        stated = values_above(self.sheet, self.schema, titles)
        return {key: one for key, one in stated.items() if key not in self._keys_given}

    @property
    def keys(self) -> set[str]:
        return self._keys_given | self.above.keys()

    @property
    def _keys_given(self) -> set[str]:
        given = [self.schema.named(name)[0] for name in self.reading.values if self.schema.knows(name)]
        return self.header.keys | {column.key for column in given}

    def place(self, row: Row) -> str:
        return self.sheet.place(row.index)

    def where(self, rows: Iterable[Row]) -> str:
        return self.sheet.where([row.index for row in rows])

    def ignore_cure(self, row: Row) -> str:
        return self.sheet.ignore_cure(row.index)

    def problems(self, row: Row) -> list[str]:
        problems = [f"{self.place(row)}: {problem}" for problem in row.problems]
        near_the_end = problems and row.index in self.body.data[-FIRST_ROWS:]
        if near_the_end and "--ignore" not in problems[0] and looks_like_a_note(self.sheet, self.header, row.index):
            problems[-1] += f" If this row is a note, add {self.ignore_cure(row)}."
        return problems

    def as_written(self, row: Row) -> dict[str, str]:
        cells, written = self.sheet.rows[row.index], {}
        for found in self.header.found:
            if found.read_as.key in row.values and cells[found.position] != "":
                unit = "" if found.unit_position is None else f" {cells[found.unit_position]}"
                written[found.label] = text_of(cells[found.position]) + unit
        given = [given for given in self.set_values if row.values.get(given.key) == given.value]
        return written | {one.name: one.text for one in given if one.column.key not in self.header.keys}

    def data_indices(self) -> list[int]:
        if not self.body.data:
            raise InputError(f"{self.sheet.place()}: there are no rows under the header.")
        return self.body.data

    @collector_paused()
    def rows(self, blanks: Collection[Any] | None = None) -> list[Row]:
        rows = [Row(index, {}, []) for index in self.data_indices()]
        for found in self.header.found:
            self._read_column(found, rows, self.blanks if blanks is None else blanks)
        for given in self.set_values:
            self._apply(given, rows)
        for key, stated in self.above.items():
            self.use_line(stated.line, f"{key} is {shown(stated.column, stated.value, stated.unit)} in every row")
            for row in rows:
                row.values[key] = stated.value
        self.check_shape(rows)
        room = max(FIRST_ROWS - len(self.account.first_rows), 0)
        understood = [self._understood(row) for row in rows[:room]]
        self.account.first_rows += [row for row in understood if row not in self.account.first_rows]
        return rows

    def _read_column(self, found: Found, rows: list[Row], blanks: Collection[Any]) -> None:
        grid, cells = self.sheet.rows, self.cells_of(found)
        reader = ColumnReader(found, blanks, self.sheet.decimal, self.schema.knows(found.column.key))
        read = lru_cache(maxsize=None, typed=True)(reader.read)
        if found.unit_position is None:
            outcomes = map(read, cells)
        else:
            outcomes = map(read, cells, [grid[row.index][found.unit_position] for row in rows])
        empty = []
        for row, cell, outcome in zip(rows, cells, outcomes, strict=True):
            if outcome is None:
                if cell not in BLANKS:
                    empty.append(row.index)
                continue
            key, value = outcome
            if key is None:
                row.problems.append(value)
            elif (earlier := row.values.setdefault(key, value)) is not value and not agree(
                found.column, earlier, value
            ):
                row.problems.append(self._disagreement(found, key))
        self._note_rows(("empty", found.position), empty, False, f'"{found.label}" is marked as having no value')

    def _disagreement(self, found: Found, key: str) -> str:
        """Either may be the wrong one, so neither is favored."""
        first = next(other for other in self.header.found if other.column.key in (key, found.column.key))
        cures = " or ".join(dict.fromkeys(self.sheet.ignore_column_cure(one.position) for one in (first, found)))
        return f"{found.label}: disagrees with the other {key} column. Correct the wrong one, or leave it out: {cures}."

    def cells_of(self, found: Found) -> list[Cell]:
        """A column's cells, with ditto marks, and where it is filled down the empty ones, replaced from above."""
        grid, position = self.sheet.rows, found.position
        cells = [grid[index][position] for index in self.body.data]
        repeats = DITTOS | {""} if found.column.fill_down else DITTOS
        if repeats.isdisjoint(cells):
            return cells
        # A row that is left out still gives its name to those under it.
        ignored = {
            index: row[position] for index, row in self.sheet.ignored.items() if index >= self.header.first_data_row
        }
        written = dict(zip(self.body.data, cells, strict=True)) | ignored
        above, filled = "", []
        for index in sorted(written):
            if written[index] not in repeats:
                above = written[index]
            elif above != "" and index not in ignored:
                written[index] = above
                filled.append(index)
        self._note_rows(("filled", position), filled, True, f'"{found.label}" is filled down from the row above')
        return [written[index] for index in self.body.data]

    def _apply(self, given: SetValue, rows: list[Row]) -> None:
        keys = {given.column.key, *(column.key for column in given.column.alternatives)}
        lacking = [row for row in rows if keys.isdisjoint(row.values)]
        for row in lacking:
            row.values[given.key] = given.value
        option, value = f'--set "{given.name}={given.text}"', shown(given.read_as, given.value, given.unit)
        if lacking:
            self.reading.take("set", given.name)
        if len(lacking) == len(rows):
            self.note(("set", given.name), "", True, f"{given.key} is {value} in every row, from {option}")
        elif lacking:
            remark = f"{given.key} is {value} from {option}; the other rows state their own"
            self._note_rows(("set", given.name), [row.index for row in lacking], True, remark)
        else:
            self.note(("set", given.name), "", False, f"{option} gives way: every row states its own {given.key}")

    def check_shape(self, rows: list[Row]) -> None:
        """Doubts about whole rows: a separator inside a value, or a # before data."""
        grid, header = self.sheet.rows, self.header
        if self.sheet.separator:
            labeled = [at for index in range(header.top, header.first_data_row) for at in self.sheet.filled(index)]
            width = max([*labeled, *header.reasons, *(found.position for found in header.found)]) + 1
            for row in rows if width < len(grid[0]) else ():
                if any(grid[row.index][width:]):
                    row.problems.append(
                        "has more cells than the header. Put quotes around text that holds the separator."
                    )
        hashed, named = set(self.body.hashed), []
        for row in [row for row in rows if row.index in hashed] if hashed else ():
            position, first = next(iter(self.sheet.filled(row.index).items()))
            if re.match(r"# ?\d", first) or position > header.found[0].position:
                named.append(row.index)
            elif not any("the cell holds #" in problem for problem in row.problems):
                row.problems[:] = [f"begins with #, but holds data. Remove the #, or add {self.ignore_cure(row)}."]
        self._note_rows("hashed", named, True, "begins with #, and is read as data, not as a comment")

    def _understood(self, row: Row) -> dict[str, str]:
        cells, texts = self.sheet.rows[row.index], {}
        for found in self.header.found:
            beside = "" if found.unit_position is None else units.compact(text_of(cells[found.unit_position]))
            own = found.column.kind.split(text_of(cells[found.position]))[1] if found.column.kind else ""
            unit = own or beside or found.unit or found.column.unit
            column = found.column.by_unit.get(unit, found.column)
            if column.key in row.values:
                texts[column.key] = shown(column, row.values[column.key], unit)
        for given in self.set_values:
            texts.setdefault(given.key, shown(given.read_as, row.values.get(given.key, given.value), given.unit))
        return texts
