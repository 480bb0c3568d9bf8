"""Words that stand in no cell, but speak of a table: the comments on its header, and the print header and footer."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, time

from pjmrate.readers.cells.headers import Header, header_cells
from pjmrate.readers.cells.notes import Line
from pjmrate.readers.cells.numbers import starts_with_number
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Cell, Sheet
from pjmrate.readers.cells.workbooks.marks import Address

_OF_EVERY_COLUMN = re.compile(r"\b(all|every|throughout)\b", re.IGNORECASE)
_WRITTEN_TIME = re.compile(r"\d+[-/]\w+[-/]\d|\d\d?:\d\d")


def lines_in_margins(sheet: Sheet, header: Header, titles: Sequence[Line]) -> list[Line]:
    printed = [_line(sheet, f"the {name}", name, text) for name, text in sheet.marks.printed.items()]
    return [*_comments(sheet, header, titles), *printed]


def comment_place(at: Address) -> str:
    return f"the comment on {at[0]}{at[1]}"


def is_ignored(line: Line, reading: Reading) -> bool:
    names = [name for name in reading.ignore if name.strip().casefold() == line.other_sheet.casefold()]
    for name in names:
        reading.take("ignore", name)
    return bool(names)


def _line(sheet: Sheet, place: str, name: str, text: str) -> Line:
    return Line(place, text, (text,), None, f"{sheet.name}!{name}")


def _comments(sheet: Sheet, header: Header, titles: Sequence[Line]) -> Iterator[Line]:
    if not sheet.marks.comments:
        return
    top, last = sheet.row_number(header.top), sheet.row_number(header.first_data_row - 1)
    first_number = min([top, *(sheet.row_number(line.row) for line in titles if line.row is not None)])
    positions = {sheet.letters(position): position for position in range(len(sheet.rows[0]))}
    read = {found.position: found.column for found in header.found}
    for (letters, number), text in sheet.marks.comments.items():
        if not first_number <= number <= last or (position := positions.get(letters)) is None:
            continue
        line = _line(sheet, comment_place((letters, number)), f"comment {letters}{number}", text)
        first = next((row[position] for row in sheet.rows[header.first_data_row :] if row[position] != ""), "")
        if number < top or _OF_EVERY_COLUMN.search(text):
            yield line
        elif position in read or not (position in header.reasons or _is_a_time(first)):
            label = " ".join(text for _, text in header_cells(sheet, header, position))
            is_of_numbers = read[position].kind if position in read else starts_with_number(first)
            yield line._replace(text=f"{label}: {text}", position=position) if is_of_numbers else line


def _is_a_time(cell: Cell) -> bool:
    """The zone of a column such as "Issued" is not that of the readings."""
    return isinstance(cell, date | time) or (isinstance(cell, str) and bool(_WRITTEN_TIME.match(cell)))
