"""Lays out a table with a row for each day and a column for each hour as one with a row for each reading."""

import re
from dataclasses import replace
from datetime import time
from itertools import groupby

from pjmrate.assumptions.account import Account
from pjmrate.readers.cells.columns import words_of
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of

_HOUR = re.compile(
    r"(?:h[ebr]?|h(?:ou)?r(?: ?(?:ending|beginning))?)?[ _-]?(?P<hour>[0-2]?\d)(?::00)*"
    r"(?P<mark> ?(?:\*|x|r|dst))?",
    re.IGNORECASE,
)
_OF_THE_DAY = re.compile(r"\b(total|sum|daily|peak|max\w*|min\w*|high|low|avg|average|mean|mwh|kwh|energy|factor)\b")
_ROWS_SEARCHED = 30
_HOURS_IN_A_DAY = range(23, 27)


def _hour(cell: Cell) -> re.Match[str] | None:
    return _HOUR.fullmatch(text_of(cell)[:30]) if isinstance(cell, str | float | int | time) else None


def _columns_of_hours(cells: list[Cell]) -> list[int]:
    for are_hours, run in groupby(range(len(cells)), lambda at: bool(_hour(cells[at]))):
        positions = list(run)
        numbers = {int(found["hour"]) for at in positions if (found := _hour(cells[at]))}
        if are_hours and positions[0] and len(positions) in _HOURS_IN_A_DAY and numbers >= set(range(1, 24)):
            return positions
    return []


def _label_of_hours(cell: Cell) -> str:
    word = re.sub("[^a-z]", "", text_of(cell).casefold())
    if word == "he" or "ending" in word:
        return "Hour ending"
    return "Hour beginning" if word == "hb" or "beginning" in word else "Hour"


def _without_readings(cells: list[Cell]) -> list[Cell]:
    """A note stays, and a day that was never filled in goes."""
    is_a_day = any(re.match(r"\d", text_of(cell)) for cell in cells)
    return [*([""] * len(cells) if is_a_day else cells), "", ""]


def _name_of_hour(cell: Cell) -> Cell:
    found = _hour(cell)
    assert found
    return f"{found['hour']}*" if found["mark"] else int(found["hour"])


def with_hours_down(sheet: Sheet, label: str, account: Account, reading: Reading) -> Sheet:
    """Each reading keeps the number of its row in the file. `label` heads the readings."""
    searched = sheet.rows[:_ROWS_SEARCHED] if sheet.rows and len(sheet.rows[0]) > _HOURS_IN_A_DAY[0] else []
    top = next((index for index, cells in enumerate(searched) if _columns_of_hours(cells)), None)
    if top is None or reading.ignores_sheet(sheet):
        return sheet
    header = sheet.rows[top]
    hours = _columns_of_hours(header)
    names = {at: _name_of_hour(header[at]) for at in hours}
    totals = [at for at, cell in enumerate(header) if _OF_THE_DAY.search(words_of(text_of(cell)))]
    others = [at for at in range(len(header)) if at not in hours and at not in totals]
    rows: list[tuple[int, list[Cell]]] = []
    for index, cells in enumerate(sheet.rows):
        shared = [cells[at] for at in others]
        if index < top:
            title = ", ".join(map(text_of, sheet.filled(index).values()))
            rows.append((index, [title, *[""] * (len(others) + 1)]))
        elif cells == header:
            rows.append((index, [*shared, _label_of_hours(header[hours[0]]), label]))
        else:
            readings = [[*shared, names[at], cells[at]] for at in hours if cells[at] != ""]
            rows += [(index, row) for row in readings or [_without_readings(shared)]]
    where = f'sheet "{sheet.name}", ' if sheet.name else ""
    span = f"{where}columns {sheet.letters(hours[0])} to {sheet.letters(hours[-1])}"
    account.use(span, f'a column for each hour, read as "{label}" at that hour')
    for at in totals:
        account.leave(f'{where}{sheet.column_name(at)} "{header[at]}"', "a figure for the whole day")
    columns = [*others, hours[0], hours[1]]
    return replace(
        sheet,
        rows=[row for _, row in rows],
        merged=set(),
        kept_rows=[sheet.kept_rows[index] if sheet.kept_rows else index for index, _ in rows],
        kept_columns=[sheet.kept_columns[at] if sheet.kept_columns else at for at in columns],
    )
