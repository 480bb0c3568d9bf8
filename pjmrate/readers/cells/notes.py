"""Tells a table's rows from the titles, comments, notes and totals around them."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pjmrate.readers.cells.headers import ROWS_SEARCHED, Header
from pjmrate.readers.cells.numbers import looks_numeric, starts_with_number
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.units import compact

NOTE = re.compile(r"(#(?![A-Z/0]+[!?]|N/A|a formula|\d)|\*|(notes?|sources?|totals?|sum|grand total)\b)", re.IGNORECASE)
_TOTALS = ("total", "totals", "sum", "grandtotal")


class Line(NamedTuple):
    """Words around a table: its sheet's name, a title or a note."""

    place: str
    text: str
    cells: tuple[Cell, ...]
    row: int | None  # None for the sheet's name, in its margins, and on another sheet
    other_sheet: str = ""  # or a margin of this one, as --ignore names it
    position: int | None = None  # of the one column that it speaks of


def line_at(sheet: Sheet, index: int) -> Line:
    text = ", ".join(map(text_of, sheet.filled(index).values()))
    return Line(sheet.where([index]), text, tuple(sheet.rows[index]), index)


def notes_on(sheet: Sheet) -> list[Line]:
    """The lines of a sheet of notes. One that holds a table speaks for itself alone."""
    rows = [index for index in range(min(len(sheet.rows), ROWS_SEARCHED)) if sheet.filled(index)]
    figures = [[cell for cell in sheet.filled(index).values() if not _is_words(cell)] for index in rows]
    if sum(len(cells) > 1 for cells in figures) > 1:
        return []
    return [line_at(sheet, index)._replace(row=None, other_sheet=sheet.name) for index in rows]


def _is_words(cell: Cell) -> bool:
    return isinstance(cell, str) and not starts_with_number(cell)


@dataclass
class Body:
    """The indices of the rows under a header that hold anything."""

    data: list[int] = field(default_factory=list)
    comments: list[int] = field(default_factory=list)
    footers: list[int] = field(default_factory=list)
    headers: list[int] = field(default_factory=list)  # repeated
    beside: list[int] = field(default_factory=list)  # with cells only in columns that are not read
    hashed: list[int] = field(default_factory=list)  # of the data, those that begin with #


def sort_rows(sheet: Sheet, header: Header, end: int, blanks: Collection[Any]) -> Body:
    body, grid = Body(), sheet.rows
    while end > header.first_data_row and is_footer(sheet, header, end - 1, blanks):
        end -= 1
        if sheet.filled(end):
            body.footers.insert(0, end)
    labels = [cells for cells in grid[header.top : header.first_data_row] if any(cells)]
    positions = [found.position for found in header.found]
    for index in range(header.first_data_row, end):
        cells = grid[index]
        first = cells[0] or next((cell for cell in cells if cell != ""), "")
        if first == "":
            continue
        if cells in labels:
            body.headers.append(index)
        elif isinstance(first, str) and first[0] == "#" and _is_comment(sheet, header, index, blanks):
            body.comments.append(index)
        elif cells[positions[0]] == "" and all(cells[position] == "" for position in positions):
            body.beside.append(index)
        else:
            body.data.append(index)
            if isinstance(first, str) and first[0] == "#":
                body.hashed.append(index)
    return body


def _is_comment(sheet: Sheet, header: Header, index: int, blanks: Collection[Any]) -> bool:
    first = next(iter(sheet.filled(index).values()))
    return bool(NOTE.match(first)) and not holds_data(sheet, header, index, blanks)


def holds_data(sheet: Sheet, header: Header, index: int, blanks: Collection[Any]) -> bool:
    """Whether a row has a number where numbers belong, or text in a vital column."""
    cells = sheet.filled(index)
    if len(cells) == 1 and isinstance(text := cells.get(header.found[0].position), str) and NOTE.match(text):
        return False
    return any(
        starts_with_number(cell) if found.column.kind else found.column.vital
        for found in header.found
        if (cell := cells.get(found.position, "")) not in blanks and cell != ""
    )


def is_footer(sheet: Sheet, header: Header, index: int, blanks: Collection[Any]) -> bool:
    """An empty row, a note or a total under the table. A row that could be data is never taken for one."""
    filled = sheet.filled(index)
    words = [cell for cell in filled.values() if not looks_numeric(cell)]
    if not words:
        return not filled
    if len(words) == 1 and compact(text_of(words[0])) in _TOTALS:
        return True
    if holds_data(sheet, header, index, blanks) or not looks_like_a_note(sheet, header, index):
        return False
    return not _repeats_a_name(sheet, header, index)


def looks_like_a_note(sheet: Sheet, header: Header, index: int) -> bool:
    cells = list(sheet.filled(index).values())
    words = [cell for cell in cells if not looks_numeric(cell)]
    if not words or not isinstance(words[0], str):
        return False
    set_apart = any(not sheet.filled(above) for above in range(max(index - 6, header.first_data_row), index))
    sentence = isinstance(cells[0], str) and not cells[0][0].isdigit() and len(cells[0].split()) >= 4
    prose = sentence or set_apart if len(cells) == 1 else sentence and set_apart
    return len(cells) <= 3 and (prose or bool(NOTE.match(words[0])))


def _repeats_a_name(sheet: Sheet, header: Header, index: int) -> bool:
    """Whether a row shares text with a row of data above, as one more element of a facility does."""
    pairs = enumerate(zip(sheet.rows[index - 1], sheet.rows[index], strict=True))
    if any(upper == cell != "" and (index, at) in sheet.merged for at, (upper, cell) in pairs):
        return True
    own = [(at, cell.casefold()) for at, cell in sheet.filled(index).items() if isinstance(cell, str)]
    if len(own) == 1 and (own[0][1].startswith("#") or len(own[0][1].split()) >= 4):
        return False
    above = sheet.rows[header.first_data_row : index]
    return any(text_of(row[at]).casefold() == text for at, text in own for row in above)
