"""Reads the cells of text outside the tables: titles, notes, and labels with their values."""

from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from pjmrate.assumptions.profile import Profile
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.check.wording import labels, statements
from pjmrate.readers.check.wording.clauses import is_clerical
from pjmrate.readers.check.wording.labels import is_number, says, words
from pjmrate.readers.check.wording.unread import QUANTITIES

Taken = set[tuple[int, int]]
_TAKES_WORDS = rf"{QUANTITIES}|^(alloy|material|type)\W*$"
MOST_ROWS_OF_TEXT = 300  # for each table of a sheet; more are a list of something, and no titles


@dataclass(eq=False)
class Remark:
    """A cell of text outside every table, with its value if it is a label; or the name of a sheet or file."""

    sheet: Sheet
    row: int | None
    column: int
    text: str
    place: str
    stated: list[tuple[str, Any]] = field(default_factory=list)
    is_label: bool = False  # of a number
    value: str = ""  # the next cell to its right
    given: str = ""  # if it is a label: its values and their unit
    value_states: bool = False  # its value is words that state something by themselves
    is_value: bool = False  # of the label before it
    is_clerical: bool = False  # it says who, when or under what number
    unread: dict[str, None] = field(default_factory=dict)  # its clauses that could bear on a table
    uses: dict[str, None] = field(default_factory=dict)  # for the account

    @property
    def cure(self) -> str:
        return "" if self.row is None else f", or add {self.sheet.ignore_cure(self.row)}"


def name_as_remark(sheet: Sheet, name: str, place: str, profile: Profile) -> Remark:
    return Remark(sheet, None, 0, name, place, list(statements.in_text(words(name), profile)))


def remarks_on(sheet: Sheet, taken: Taken, tables: int, profile: Profile) -> list[Remark]:
    """The numbers that turn out to be the values of conditions join `taken`."""
    remarks: list[Remark] = []
    rows = 0
    for row in range(len(sheet.rows)):
        free = {at: cell for at, cell in sheet.filled(row).items() if (row, at) not in taken}
        texts = [at for at, cell in free.items() if isinstance(cell, str) and not labels.size_of(cell) > 400]
        if (rows := rows + bool(texts)) > MOST_ROWS_OF_TEXT * max(tables, 1):
            break
        line = [_remark(sheet, row, at, free, taken, profile) for at in texts if (row, at) not in taken]
        _give_values(line, free, taken)
        remarks += line
    return remarks


def _give_values(line: list[Remark], free: dict[int, Cell], taken: Taken) -> None:
    """To the labels of one row that stated nothing."""
    by_column = {remark.column: remark for remark in line}
    for remark in line:
        label, row = words(remark.text), remark.row or 0
        remark.is_clerical = remark.is_clerical or is_clerical(label)
        if remark.is_value or remark.stated:
            continue
        right = [at for at in free if remark.column < at <= remark.column + 8 and (row, at) not in taken]
        takes_words = remark.is_clerical or (says(_TAKES_WORDS, label) and len(label.split()) < 5)
        cells = _run_of_values([free[at] for at in right], takes_words and not says(r"\d", label))
        for value in filter(None, map(by_column.get, right[: len(cells)])):
            value.is_value, value.is_clerical = True, remark.is_clerical
            remark.value_states = remark.value_states or bool(value.stated)
        remark.given = " ".join(map(text_of, cells or _value_below(remark, taken)))


def _run_of_values(cells: list[Cell], takes_words: bool) -> list[Cell]:
    """Numbers, perhaps with a symbol or a unit on either side; else one cell of words."""
    start = int(len(cells) > 1 and not is_number(cells[0]) and len(text_of(cells[0])) <= 6)
    numbers = list(takewhile(is_number, cells[start:]))
    if not numbers:
        return cells[:1] if takes_words or (cells and says(r"^-?\.?\d", words(cells[0]))) else []
    after = cells[start + len(numbers) :][:2]
    is_a_unit = after and len(text_of(after[0])) <= 8 and not any(map(is_number, after))
    return [*numbers, *cells[:start], *(after[:1] if is_a_unit else ())]


def _value_below(remark: Remark, taken: Taken) -> list[Cell]:
    """Not one that has a label of its own, nor the first of a column."""
    row, at = (remark.row or 0) + 1, remark.column
    rows = remark.sheet.rows[row : row + 2]
    if (
        says(r"\d", remark.text)
        or not rows
        or (row, at) in taken
        or not all(is_number(cell) for cell in rows[0][: at + 1] if cell != "")
    ):
        return []
    is_alone = len(rows) == 1 or not is_number(rows[1][at])
    return [rows[0][at]] if rows[0][at] != "" and (is_alone or says(QUANTITIES, words(remark.text))) else []


def _remark(sheet: Sheet, row: int, at: int, free: dict[int, Cell], taken: Taken, profile: Profile) -> Remark:
    label, place = words(free[at]), ", ".join(filter(None, (sheet.where([]), f"cell {sheet.cell_name(row, at)}")))
    remark = Remark(sheet, row, at, free[at], place)
    right = [column for column in free if at < column <= at + 8][:3]
    remark.value = text_of(free[right[0]]) if right else ""
    for cell, unit in _values_of(sheet, row, at, right, taken):
        if pair := statements.of_pair(label, sheet.rows[cell[0]][cell[1]], unit, profile):
            taken.add(cell)
            value = sheet.rows[cell[0]][cell[1]]
            remark.stated, remark.is_label, remark.given = [pair], True, "" if is_number(value) else text_of(value)
            return remark
    if (run := _headed_run(sheet, row, at, free)) and (stated := statements.of_run(label, run, profile)):
        taken.update((row, column) for column in [one for one in free if one > at][: len(run)])
        remark.stated, remark.is_label = stated, True
        return remark
    remark.is_label = bool(right) and not is_number(free[at]) and _is_bare_number(free[right[0]])
    if says("compar", label) and right and says(rf"^{labels.SPEED}$", words(free[right[0]])):
        taken.add((row, right[0]))
    if not remark.is_label:
        remark.stated = list(statements.in_text(label, profile))
    return remark


def _headed_run(sheet: Sheet, row: int, at: int, free: dict[int, Cell]) -> dict[str, Cell]:
    """The numbers after a label, by the nearest words above each. Empty unless each has its own."""
    columns = list(takewhile(lambda column: is_number(free[column]), (one for one in free if one > at)))
    above = sheet.rows[max(row - 12, 0) : row][::-1]
    headings = [
        next((words(cells[c]) for cells in above if cells[c] != "" and not is_number(cells[c])), "") for c in columns
    ]
    run = {heading: free[column] for heading, column in zip(headings, columns, strict=True) if heading}
    return run if len(run) == len(columns) > 1 else {}


def _is_bare_number(cell: Cell) -> bool:
    return is_number(cell) and not says("[a-df-z]", words(cell))


def _unit(cell: Cell) -> str:
    return words(cell).lstrip("-0123456789., ")


def _values_of(sheet: Sheet, row: int, at: int, right: list[int], taken: Taken) -> list[tuple[tuple[int, int], str]]:
    """Where a label's value may be, and the text that may be its unit. A run of numbers is no single value."""
    cells = [sheet.rows[row][column] for column in right] + ["", "", ""]
    places = []
    is_a_run = len(right) > 1 and right[1] == right[0] + 1 and is_number(cells[0]) and is_number(cells[1])
    in_two_units = is_a_run and not _is_bare_number(cells[1]) and _unit(cells[0]) != _unit(cells[1])
    if right and (in_two_units or not (is_a_run or (_is_bare_number(cells[1]) and right[1] == right[0] + 1))):
        places.append(((row, right[0]), words(cells[1])))
    if len(right) > 1 and not is_number(cells[0]) and len(text_of(cells[0])) <= 6 and not is_number(cells[2]):
        places.append(((row, right[1]), words(cells[2] or cells[0])))  # after a symbol or a unit
    below = [cells[at] for cells in sheet.rows[row + 1 : row + 3]] + ["", ""]
    if is_number(below[0]) and not is_number(below[1]) and (row + 1, at) not in taken:
        places.append(((row + 1, at), words(below[1])))
    return places
