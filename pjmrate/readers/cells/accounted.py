"""Where a table stands on its sheet, and what the account says of its rows and columns."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pjmrate import units
from pjmrate.assumptions.account import Account
from pjmrate.readers.cells.headers import Found, Header
from pjmrate.readers.cells.ledger import Ledger
from pjmrate.readers.cells.margins import is_ignored, lines_in_margins
from pjmrate.readers.cells.notes import Body, Line, notes_on
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.schema import Schema
from pjmrate.readers.cells.sheets import Sheet, text_of
from pjmrate.readers.cells.stated_units.in_titles import with_title_units

_QUOTED = 60


@dataclass
class AccountedTable:
    sheet: Sheet
    schema: Schema
    header: Header
    body: Body
    lines: list[Line]
    blanks: Collection[Any]
    reading: Reading
    ledger: Ledger
    other_sheets: Sequence[Sheet] = ()  # that hold no such table, and perhaps notes on this one
    _used_lines: set[Line] = field(default_factory=set)
    _described: dict[str, list[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.margins = lines_in_margins(self.sheet, self.header, self.lines)
        if heeded := [line for line in self.margins if not is_ignored(line, self.reading)]:
            self.lines = [*self.lines, *heeded]
            self.header, stating = with_title_units(self.sheet, self.header, heeded)
            self._used_lines.update(stating)

    @property
    def account(self) -> Account:
        return self.ledger.account

    @cached_property
    def notes_elsewhere(self) -> list[Line]:
        return [line for sheet in self.other_sheets for line in notes_on(sheet)]

    def note(self, thing: object, detail: str, used: bool, remark: str, topic: str = "") -> None:
        self.ledger.put(
            (self.sheet.name, self.header.top, thing),
            self.sheet.name,
            detail or ("" if self.sheet.name else "all rows"),
            used,
            remark,
            topic,
        )

    def _note_rows(self, thing: object, indices: Sequence[int], used: bool, remark: str, quote: bool = False) -> None:
        if not indices:
            self.ledger.drop((self.sheet.name, self.header.top, thing))
            return
        texts = [", ".join(map(text_of, self.sheet.filled(index).values())) for index in indices[:3] if quote]
        quoted = "".join(f' "{text[:_QUOTED]}{"…" * (len(text) > _QUOTED)}"' for text in texts)
        self.note(thing, self.sheet.list_rows(indices) + quoted + " …" * (quote and len(indices) > 3), used, remark)

    def use_line(self, line: Line, remark: str) -> None:
        if line.other_sheet and line not in self.margins:
            self.ledger.put((line.other_sheet,), "", line.place, True, remark)
            return
        self._used_lines.add(line)
        detail = "its name" if line.row is None else self.sheet.list_rows([line.row])
        self.note(("line", line.place, remark), line.place if line.other_sheet else detail, True, remark)
        self._note_lines()

    def describe(self, key: str, remark: str) -> None:
        """Adds to what the account says of a column."""
        self._described.setdefault(key, []).append(remark)
        for found in self.header.found:
            if key in (found.column.key, found.read_as.key):
                self._note_column(found)

    def write_account(self, what: str) -> None:
        header = self.header
        rows = f"{self.sheet.list_rows(range(header.top, header.first_data_row))}"
        count = f"{len(self.body.data):,} row{'s' * (len(self.body.data) != 1)} of {what}, under the header in {rows}"
        self.note("data", self.sheet.list_rows(self.body.data) if self.body.data else "", True, count, self.sheet.name)
        for found in header.found:
            self._note_column(found)
            if found.mapped:
                self.reading.take("column", found.mapped)
        self._note_rows("headers", self.body.headers, False, "the header again")
        self._note_lines()

    def _note_lines(self) -> None:
        used = {line.row for line in self._used_lines}
        titles = [line.row for line in self.lines if line.row is not None and line.row < self.header.top]
        for remark, indices in (
            ("above the header", titles),
            ("a comment", self.body.comments),
            ("a note or total under the table", self.body.footers),
        ):
            self._note_rows(remark, [index for index in indices if index not in used], False, remark, quote=True)
        left = [line for line in self.margins if line not in self._used_lines]
        if quoted := [f'{line.place} "{line.cells[0][:_QUOTED]}"' for line in left[:3]]:
            self.note("margins", ", ".join(quoted) + " …" * (len(left) > 3), False, "beside the cells, and not used")
        else:
            self.ledger.drop((self.sheet.name, self.header.top, "margins"))

    def _note_column(self, found: Found) -> None:
        column, parts = found.read_as, [found.read_as.key + " (by --column)" * bool(found.mapped)]
        if found.unit_position is not None:
            parts.append(f"in the unit that {self.sheet.column_name(found.unit_position)} states")
            place = self.column_place(found.unit_position)
            self.note(("column", found.unit_position), place, True, "units", place)
        elif found.unit:
            unit = "inches" if found.unit == "in" else units.spelled(found.unit)
            parts.append(f"in {unit}, as {found.stated or 'the header'} states")
        elif column.unit:
            parts.append(f"in {units.spelled(column.unit)}")
        elif column.kind and column.kind is not units.NUMBER and column.kind is not units.FRACTION:
            bare = next(name for name in column.kind.scales if name) if "" in column.kind.scales else ""
            parts.append(f"in {units.spelled(bare)} unless a cell states a unit" if bare else "in each cell's own unit")
        parts += dict.fromkeys(self._described.get(column.key, []) + self._described.get(found.column.key, []))
        place = self.column_place(found.position)
        self.note(("column", found.position), place, True, ", ".join(parts), place)

    def column_place(self, position: int) -> str:
        cells = (self.sheet.rows[index][position] for index in self.header.label_rows)
        label = " ".join(dict.fromkeys(text_of(cell) for cell in cells if cell != ""))[:_QUOTED]
        return self.sheet.column_name(position) + (f' "{label}"' if label else "")
