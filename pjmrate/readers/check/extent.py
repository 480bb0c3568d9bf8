"""Finds where a table with temperatures down one side starts and ends."""

import re
from collections.abc import Iterator
from typing import Any

from pjmrate.readers.cells.columns import BLANKS
from pjmrate.readers.cells.notes import NOTE
from pjmrate.readers.cells.numbers import looks_numeric
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.check import labels
from pjmrate.readers.check.labels import AMBIENT, CONDUCTOR, first, says, words

_AXIS_LABEL = rf"{AMBIENT}|temp|{CONDUCTOR}.*\b[fc]\b|^\W*(deg\w*\W*)?[fc]\W*$"
_HEADER_ROWS = 3


class View:
    """A sheet, or its transpose."""

    def __init__(self, sheet: Sheet, turned: bool, taken: set[tuple[int, int]]) -> None:
        self.sheet, self.turned, self.taken = sheet, turned, taken
        self.rows: list[Any] = list(zip(*sheet.rows, strict=True)) if turned else sheet.rows

    def address(self, row: int, column: int) -> tuple[int, int]:
        return (column, row) if self.turned else (row, column)

    def at(self, row: int, column: int) -> Cell:
        inside = 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row])
        return self.rows[row][column] if inside and self.address(row, column) not in self.taken else ""

    def place(self, row: int, column: int) -> str:
        return self.sheet.place(*self.address(row, column))

    def _heads_columns(self, row: int, column: int) -> bool:
        """Whether a number stands in a header row, beside the label of the real side axis."""
        left = next(cell for at in range(column - 1, -2, -1) if not looks_numeric(cell := self.at(row, at)))
        return isinstance(left, str) and says(_AXIS_LABEL, words(left))

    def axis_starts(self) -> Iterator[tuple[int, int]]:
        """The first cell of each run of temperatures that has a label above it."""
        for row, cells in enumerate(self.rows):
            for column, cell in enumerate(cells):
                label = isinstance(cell, str) and 0 < len(cell) < 80 and self.at(row, column) != ""
                if (
                    label
                    and says(_AXIS_LABEL, words(cell))
                    and not looks_numeric(cell)
                    and (top := self._first_below(row, column))
                ):
                    yield top, column

    def _first_below(self, label_row: int, column: int) -> int | None:
        """A spoiled first temperature still starts the run, so that it is reported and not taken for a heading."""
        for row in range(label_row + 1, label_row + 2 + _HEADER_ROWS):
            cell, beside = self.at(row, column), self.at(row, column + 1)
            if looks_numeric(cell):
                return None if self._heads_columns(row, column) else row
            amperes = looks_numeric(beside) and (
                cell != "" or re.fullmatch(r"[3-9]\d\d|\d[,.]?\d{3,}", text_of(beside).partition(".")[0])
            )
            if amperes and looks_numeric(self.at(row + 1, column)) and not says(_AXIS_LABEL, words(cell)):
                return row
            if cell not in BLANKS:
                break
        return None


class Extent:
    """The rows and columns of one table. `axes` hold its side temperatures, `body` its ratings."""

    def __init__(self, view: View, top: int, axis: int) -> None:
        self.view, self.top = view, top
        self.axes = [axis] + [column for column in (axis + 1,) if self._is_axis(column, axis)]
        self.body = self._body(self.axes[-1], 1) or self._body(axis, -1)[::-1]
        self.periods = [c for c in (axis - 1, *self.body) if words(view.at(top, c)) in ("day", "night")]
        self.body = [column for column in self.body if column not in self.periods]
        self.columns = sorted({*self.axes, *self.body, *self.periods})
        self.header_rows = self._header_rows()
        self.rows = self._rows() if self.body else []

    def above(self, column: int) -> list[Cell]:
        return [self.view.at(row, column) for row in range(self.top - 1, self.top - 1 - _HEADER_ROWS, -1)]

    def _is_axis(self, column: int, beside: int) -> bool:
        """Whether a column repeats the one beside it in the other unit."""
        unit, other = (
            first(labels.unit_in(words(cell)) for cell in self.above(c) if not looks_numeric(cell))
            for c in (column, beside)
        )
        label = words(first(cell or None for cell in self.above(column)) or "")
        return (
            bool(unit and other and unit != other) and says(_AXIS_LABEL, label) and not says(rf"\d|{CONDUCTOR}", label)
        )

    def _body(self, column: int, step: int) -> list[int]:
        body: list[int] = []
        while True:
            column += step
            label = first(cell if cell != "" else None for cell in self.above(column))
            if self.view.at(self.top, column) == "" and self.view.at(self.top + 1, column) == "":
                # One empty column may part two halves of a table.
                if self.view.at(self.top, column + step) == "" or not body:
                    return body
            elif (
                label is None
                or (says(AMBIENT, " ".join(map(words, self.above(column)))) and body and not looks_numeric(label))
                or (body and says(_AXIS_LABEL, words(label)) and not says(r"\d", words(label)))
            ):
                return body
            else:
                body.append(column)

    def _header_rows(self) -> list[int]:
        rows: list[int] = []
        for row in range(self.top - 1, max(self.top - 2 - _HEADER_ROWS, -1), -1):
            if any(self.view.at(row, column) != "" for column in self.body):
                rows.append(row)
            elif rows and not (len(rows) == 1 and says(_AXIS_LABEL, words(self.view.at(row, self.axes[0])))):
                break
        return rows

    def _rows(self) -> list[int]:
        view, rows, blank = self.view, [], 0
        for row in range(self.top, len(view.rows)):
            side, numbers = view.at(row, self.axes[0]), sum(looks_numeric(view.at(row, column)) for column in self.body)
            if side == "" and all(view.at(row, column) == "" for column in self.body):
                if (blank := blank + 1) > 3:
                    break
                continue
            new_header = not looks_numeric(side) and (says(_AXIS_LABEL, words(side)) or NOTE.match(text_of(side)))
            if not looks_numeric(side) and (new_header or blank or 2 * numbers < len(self.body)):
                break
            rows.append(row)
            blank = 0
        return rows

    def headings(self, column: int) -> list[str]:
        """The header texts of a column, the nearest first. A group's name reaches right, over empty cells."""
        texts = []
        for row in self.header_rows:
            reach = [c for c in self.columns if c <= column and (c == column or c in self.body)][::-1]
            cell = first(self.view.at(row, c) if self.view.at(row, c) != "" else None for c in reach)
            if cell is not None and (self.view.at(row, column) != "" or not looks_numeric(cell)):
                texts.append(words(cell))
        return texts

    def is_table(self) -> bool:
        numbers = sum(looks_numeric(self.view.at(row, column)) for row in self.rows for column in self.body)
        return bool(self.header_rows) and numbers >= max(1, len(self.rows) * len(self.body) / 3)
