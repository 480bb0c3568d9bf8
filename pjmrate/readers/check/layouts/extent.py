"""Finds where a grid starts and ends: one with temperatures, or names, down its side."""

import copy
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from pjmrate.readers.cells.columns import BLANKS
from pjmrate.readers.cells.notes import NOTE
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.check.wording import labels
from pjmrate.readers.check.wording.labels import AMBIENT, CONDUCTOR, first, is_number, says, words

_AXIS_LABEL = rf"{AMBIENT}|temp|{CONDUCTOR}.*\b[fc]\b|^\W*(deg\w*\W*)?[fc]\W*$"
_AN_INPUT = (
    r"^((normal|max\w*|conductor|solar|system) )*(ambient|air|temp\w*|wind|elevation|emissivity|absorptivity|voltage|"
    r"limit|latitude)( (speed|velocity|angle|temp\w*))?\W*($|[(\[,°]|deg|[fc]$)"
)
_HEADER_ROWS = 3


class View:
    """A sheet, or its transpose."""

    def __init__(self, sheet: Sheet, turned: bool, taken: set[tuple[int, int]]) -> None:
        self.sheet, self.turned, self.taken = sheet, turned, taken
        self.own: set[tuple[int, int]] = set()
        self.rows: list[Any] = list(zip(*sheet.rows, strict=True)) if turned else sheet.rows

    def only(self, cells: set[tuple[int, int]]) -> "View":
        """One in which these cells stay in sight once they are taken."""
        view = copy.copy(self)
        view.own = cells
        return view

    def address(self, row: int, column: int) -> tuple[int, int]:
        return (column, row) if self.turned else (row, column)

    def at(self, row: int, column: int) -> Cell:
        inside = 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row])
        address = self.address(row, column)
        return self.rows[row][column] if inside and (address not in self.taken or address in self.own) else ""

    def place(self, row: int, column: int) -> str:
        return self.sheet.place(*self.address(row, column))

    def _heads_columns(self, row: int, column: int) -> bool:
        """Whether a number stands in a header row, beside the label of the real side axis."""
        left = next(cell for at in range(column - 1, -2, -1) if not is_number(cell := self.at(row, at)))
        return isinstance(left, str) and says(_AXIS_LABEL, words(left))

    def _is_unit_of_a_value(self, row: int, column: int) -> bool:
        return (
            len(self.at(row, column)) < 6 and is_number(self.at(row, column - 1)) and self.at(row + 1, column - 1) == ""
        )

    def axis_starts(self) -> Iterator[tuple[int, int]]:
        """The first cell of each run of temperatures that has a label above it."""
        for row, cells in enumerate(self.rows):
            for column, cell in enumerate(cells):
                label = isinstance(cell, str) and 0 < len(cell) < 80 and self.at(row, column) != ""
                if (
                    label
                    and says(_AXIS_LABEL, words(cell))
                    and not is_number(cell)
                    and not self._is_unit_of_a_value(row, column)
                    and (top := self._first_below(row, column))
                ):
                    yield top, column

    def name_starts(self, is_label: Callable[[str], bool], is_name: Callable[[str], bool]) -> Iterator[tuple[int, int]]:
        """The first cell of each run of names that has their label above it, and numbers beside it."""
        for row, cells in enumerate(self.rows):
            for column, cell in enumerate(cells):
                if isinstance(cell, str) and 0 < len(cell) < 40 and self.at(row, column) != "" and is_label(cell):
                    below = range(row + 1, row + 2 + _HEADER_ROWS)
                    named = (at for at in below if self.at(at, column) not in ("", cell))
                    # The first name may head a section.
                    top = first(at for at in islice(named, 2) if any(map(is_number, self._beside(at, column))))
                    if top:
                        names = (self.at(at, column) for at in range(top, top + 20))
                        if not is_number(self.at(top, column)) or any(is_name(text_of(name)) for name in names):
                            yield top, column

    def _beside(self, row: int, column: int) -> list[Cell]:
        return [*self.rows[row][:column], *self.rows[row][column + 1 :]]

    def _first_below(self, label_row: int, column: int) -> int | None:
        """A spoiled first temperature still starts the run, so that it is reported and not taken for a heading."""
        for row in range(label_row + 1, label_row + 2 + _HEADER_ROWS):
            cell, beside = self.at(row, column), self.at(row, column + 1)
            if is_number(cell):
                return None if self._heads_columns(row, column) else row
            amperes = is_number(beside) and (
                cell != "" or re.fullmatch(r"[3-9]\d\d|\d[,.]?\d{3,}", text_of(beside).partition(".")[0])
            )
            if amperes and is_number(self.at(row + 1, column)) and not says(_AXIS_LABEL, words(cell)):
                return row
            if cell not in BLANKS:
                break
        return None


class Extent:
    """The rows and columns of one grid. `axes` hold its side temperatures; `body` its ratings, and whatever else."""

    def __init__(self, view: View, top: int, axis: int, is_condition: Callable[[str], bool]) -> None:
        self.view, self.top = view, top
        self.axes = [axis] + [column for column in (axis + 1,) if self._is_axis(column, axis)]
        self.body = self._body(self.axes[-1], 1) or self._body(axis, -1)[::-1]
        self.periods = [c for c in (axis - 1, *self.body) if words(view.at(top, c)) in ("day", "night")]
        self.body = [column for column in self.body if column not in self.periods]
        self.header_rows = self._header_rows()
        self.rows = self._rows() if self.body else []
        self.margins = self._margins(is_condition)
        self.columns = sorted({*self.axes, *self.body, *self.periods, *self.margins})

    def _margins(self, is_condition: Callable[[str], bool]) -> list[int]:
        """The columns of conditions, such as a conductor or a wind, that adjoin it on either side."""
        inner, margins = [*self.axes, *self.body, *self.periods], []
        for column, step in ((min(inner) - 1, -1), (max(inner) + 1, 1)):
            while self.view.at(self.top, column) != "" and any(is_condition(text_of(c)) for c in self.above(column)):
                if step > 0 and is_number(self.view.at(self.top, column + 1)):
                    break  # The side of the next table.
                margins.append(column)
                column += step
        return margins

    def above(self, column: int) -> list[Cell]:
        return [self.view.at(row, column) for row in range(self.top - 1, self.top - 1 - _HEADER_ROWS, -1)]

    def _is_axis(self, column: int, beside: int) -> bool:
        """Whether a column repeats the one beside it in the other unit."""
        unit, other = (
            first(labels.unit_in(words(cell)) for cell in self.above(c) if not is_number(cell))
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
                or (says(AMBIENT, " ".join(map(words, self.above(column)))) and body and not is_number(label))
                or (body and says(_AXIS_LABEL, words(label)) and not says(r"\d", words(label)))
            ):
                return body
            else:
                body.append(column)

    def _header_rows(self) -> list[int]:
        rows: list[int] = []
        for row in range(self.top - 1, max(self.top - 2 - _HEADER_ROWS, -1), -1):
            if rows and self._is_an_input(row):
                break
            if any(self.view.at(row, column) != "" for column in self.body):
                rows.append(row)
            elif rows and not (len(rows) == 1 and says(_AXIS_LABEL, words(self.view.at(row, self.axes[0])))):
                break
        return rows

    def _is_an_input(self, row: int) -> bool:
        """Whether a row above the header is a title or a label with its value, and so heads no columns."""
        view, side = self.view, words(self.view.at(row, self.axes[0]))
        filled = [column for column in self.body if view.at(row, column) != ""]
        own = [column for column in filled if view.address(row, column) not in view.sheet.merged]
        if view.turned or not side or (filled and not own):
            return bool(filled and not own and not view.turned)
        if says(rf"^(?:{_AXIS_LABEL})|^\W*(deg\w*\W*)?[fc]\W*$|{AMBIENT}", side) or self._is_own_label(row):
            return False
        return not any(labels.night_in(words(view.at(row, column))) is not None for column in own) or side[-1] == ":"

    def _is_own_label(self, row: int) -> bool:
        """Whether the side's label stands here, with nothing else under it."""
        label = self.view.at(row, self.axes[0])
        under = [words(self.view.at(at, self.axes[0])) for at in range(row + 1, self.top)]
        return all(text in ("", words(label)) or (len(text) < 8 and labels.unit_in(text)) for text in under)

    def _rows(self) -> list[int]:
        view, rows, blank = self.view, [], 0
        for row in range(self.top, len(view.rows)):
            side, numbers = view.at(row, self.axes[0]), sum(is_number(view.at(row, column)) for column in self.body)
            if side == "" and all(view.at(row, column) == "" for column in self.body):
                if (blank := blank + 1) > 3:
                    break
                continue
            new_header = not is_number(side) and (says(_AXIS_LABEL, words(side)) or NOTE.match(text_of(side)))
            if blank and isinstance(side, str) and all(view.at(row, column) in ("", side) for column in self.body):
                break  # A title, though it may begin with a number.
            if not is_number(side) and (new_header or blank or 2 * numbers < len(self.body)):
                break
            rows.append(row)
            blank = 0
        return rows

    def headings(self, column: int) -> list[str]:
        return list(map(words, self.written_headings(column)))

    def written_headings(self, column: int) -> list[str]:
        """The header texts of a column, the nearest first. A group's name reaches right, over empty cells."""
        texts = []
        for row in self.header_rows:
            reach = [c for c in self.columns if c <= column and (c == column or c in self.body)][::-1]
            cell = first(self.view.at(row, c) if self.view.at(row, c) != "" else None for c in reach)
            if cell is not None and (self.view.at(row, column) != "" or self._reaches(row, cell)):
                texts.append(text_of(cell))
        return texts

    def _reaches(self, row: int, cell: Cell) -> bool:
        """A number heads one column only, unless it has a unit and stands over a row of other headings."""
        return not is_number(cell) or (row != self.header_rows[0] and says("[a-z]", words(cell)))

    def is_table(self) -> bool:
        numbers = sum(is_number(self.view.at(row, column)) for row in self.rows for column in self.body)
        return bool(self.header_rows) and numbers >= max(1, len(self.rows) * len(self.body) / 3)


class NamedExtent(Extent):
    """A grid with a row for each conductor or facility."""

    def _is_axis(self, column: int, beside: int) -> bool:
        return False

    def _body(self, column: int, step: int) -> list[int]:
        body: list[int] = []
        while True:
            column += step
            labels_above = [words(cell) for cell in self.above(column) if cell != ""]
            if not labels_above and self.view.at(self.top, column + step) == "":
                break
            if labels_above and labels_above[0] in map(words, self.above(self.axes[0])):
                break  # The side of the next table.
            body += [column] if labels_above else []
        return body

    def _margins(self, is_condition: Callable[[str], bool]) -> list[int]:
        return super()._margins(bool)

    def _rows(self) -> list[int]:
        view, rows = self.view, list[int]()
        label = first(cell or None for cell in self.above(self.axes[0]))
        for row in range(self.top, len(view.rows)):
            name = view.at(row, self.axes[0])
            if (row, self.axes[0] + 1) in view.sheet.merged and view.at(row, self.axes[0] + 1) == name:
                continue  # A line of text across the table.
            has_number = any(is_number(view.at(row, column)) for column in self.body)
            has_cells = any(view.at(row, column) != "" for column in self.body)
            gap = row - rows[-1] - 1 if rows else 0
            if name == label or gap > 3 or NOTE.match(text_of(name)) or (gap and has_cells and not has_number):
                break
            if has_cells and (name != "" or (has_number and not gap)):
                if gap and self._is_a_label(name):
                    break
                rows.append(row)
        return rows

    def _is_a_label(self, name: Cell) -> bool:
        return says(_AN_INPUT, words(name))

    def is_table(self) -> bool:
        first_name = self.view.at(self.top, self.axes[0])
        return bool(self.header_rows and self.rows) and not self._is_a_label(first_name)
