"""Turns any table file into grids of cells, whatever its format, encoding or separator."""

import csv
import io
import re
import unicodedata
import zipfile
import zlib
from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any
from xml.etree import ElementTree

from pjmrate.errors import InputError, list_rows, located, unknown
from pjmrate.readers.cells.numbers import decimal_mark
from pjmrate.readers.cells.source import Source, collector_paused, refuse_if_many_cells
from pjmrate.readers.cells.workbooks.gaps import SMALL_GRID, closed_up, column_letters, kept_lines
from pjmrate.readers.cells.workbooks.marks import Marks
from pjmrate.readers.cells.workbooks.survey import Survey, survey

Cell = Any  # text, a number, a date or a time; "" where empty
_NUMBERS_ON_TWO_LINES = re.compile(r"^([\d.,]+) *[\r\n]\s*(?=\d{3}(?![\d/:-]))")
_SEPARATORS = (",", ";", "\t", "|")


@dataclass
class Sheet:
    file: str
    name: str  # "" for a text file
    rows: list[list[Cell]]  # all of one length
    separator: str = ""
    hidden: bool = False
    row_offset: int = 0  # for rows that were laid out from another format
    merged: set[tuple[int, int]] = field(default_factory=set)  # cells that only repeat the first of their range
    kept_rows: list[int] | None = None  # the file's index of each row, if wide gaps were closed up
    kept_columns: list[int] | None = None
    ignored: dict[int, list[Cell]] = field(default_factory=dict)  # rows that were emptied at the user's wish
    marks: Marks = field(default_factory=Marks)

    @cached_property
    def decimal(self) -> str:
        return decimal_mark(self.rows, self.separator)

    def filled(self, row: int) -> dict[int, Cell]:
        """A row's cells by position, without the empty ones and the repeats of merged ones."""
        merged = self.merged
        return {at: cell for at, cell in enumerate(self.rows[row]) if cell != "" and (row, at) not in merged}

    def without_rows(self, indices: Collection[int]) -> "Sheet":
        if not indices:
            return self
        rows = [[""] * len(cells) if index in indices else cells for index, cells in enumerate(self.rows)]
        return replace(self, rows=rows, ignored={index: self.rows[index] for index in indices})

    def row_number(self, row: int) -> int:
        return (self.kept_rows[row] if self.kept_rows else row) + 1 + self.row_offset

    def indices_of(self, first: int, last: int) -> range:
        """Of the rows with these numbers and those between."""
        indices = range(len(self.rows))
        return indices[
            bisect_left(indices, first, key=self.row_number) : bisect_left(indices, last + 1, key=self.row_number)
        ]

    def letters(self, column: int) -> str:
        return column_letters(self.kept_columns[column] if self.kept_columns else column)

    def column_name(self, column: int) -> str:
        return f"column {self.letters(column)}"

    def cell_name(self, row: int, column: int) -> str:
        return f"{self.letters(column)}{self.row_number(row)}"

    def list_rows(self, rows: Iterable[int]) -> str:
        return list_rows(map(self.row_number, rows))

    def where(self, rows: Collection[int]) -> str:
        """A place for the account, which names the file itself."""
        parts = [f'sheet "{self.name}"' if self.name else "", self.list_rows(rows) if rows else ""]
        return ", ".join(filter(None, parts))

    def place(self, row: int | None = None, column: int | None = None) -> str:
        parts = [self.file, f'sheet "{self.name}"' if self.name else ""]
        if row is not None:
            parts.append(f"row {self.row_number(row)}" if column is None else f"cell {self.cell_name(row, column)}")
        return ", ".join(filter(None, parts))

    def ignore_cure(self, first: int, last: int | None = None) -> str:
        rows = f"rows {self.row_number(first)}-{self.row_number(last)}" if last and last > first else ""
        rows = rows or f"row {self.row_number(first)}"
        return f'--ignore "{self.name or self.file}!{rows}"'

    def ignore_column_cure(self, column: int) -> str:
        return f'--ignore "{self.name or self.file}!{self.column_name(column)}"'


def text_of(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def is_workbook(source: Source) -> bool:
    return source.content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


@collector_paused()
def read_sheets(source: Source, only: str | None = None, must_exist: bool = True) -> list[Sheet]:
    """A command's one sheet name may be meant for another of its files; then it need not exist in this one."""
    if not source.parsed:
        source.parsed.extend(_workbook_sheets(source) if is_workbook(source) else [_text_sheet(source)])
    sheets: list[Sheet] = list(source.parsed)
    chosen = [sheet for sheet in sheets if only is None or sheet.name.strip().casefold() == only.strip().casefold()]
    if not chosen and must_exist and len(sheets) > 1:
        with located(source.name):
            raise unknown("sheet", only, (sheet.name for sheet in sheets))
    return chosen or sheets


def _clean(text: str) -> str:
    text = text.strip()
    if not (text.isascii() and text.isprintable()):
        text = _NUMBERS_ON_TWO_LINES.sub(r"\1 / ", text)  # A space would make one number of them.
        text = " ".join(re.sub(r"[\u200b\ufeff\xad\x00-\x08\x0e-\x1f]", "", unicodedata.normalize("NFC", text)).split())
    # A leading apostrophe is how spreadsheets, and our own CSV, keep text from being taken for a formula.
    return text[1:] if text[:1] == "'" and text[1:2] in tuple("=+-@0123456789") else text


def _text_sheet(source: Source) -> Sheet:
    text = source.text()
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:60_000].splitlines()[:200])
    refuse_if_many_cells(source.name, text.count(separator) + text.count("\n"))
    rows = _split(source.name, text, separator)
    width = max(map(len, rows), default=0)
    refuse_if_many_cells(source.name, width * len(rows))
    return Sheet(
        source.name, "", [row if len(row) == width else row + [""] * (width - len(row)) for row in rows], separator
    )


def _needs_no_cleaning(text: str, separator: str) -> bool:
    """True of most long files, which are then read in half the time."""
    marks = ('"', "'", "```", f" {separator}", " \n", " \r")
    if not text.isascii() or text.endswith(" ") or any(mark in text for mark in marks):
        return False
    return text.translate(dict.fromkeys(map(ord, f"\r\n{separator}"))).isprintable()


def _split(name: str, text: str, separator: str) -> list[list[Cell]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    rows: list[list[Cell]] = []
    lines = 0
    try:
        if _needs_no_cleaning(text, separator):
            rows.extend(reader)
        for row in reader:
            lines += 1
            if reader.line_num > lines or (row and row[-1].endswith("\n")):
                lines = reader.line_num
                # A quotation mark left open swallows the rows after it.
                fewest = max(len(rows[-1] if rows else row) - 1, 2)
                if any("\n" in cell and cell.count(separator) >= fewest for cell in row):
                    raise csv.Error("a quotation mark is not closed")
            plain = (joined := "".join(row)).isascii() and joined.isprintable() and "'" not in joined
            rows.append([] if joined.startswith("```") else list(map(str.strip if plain else _clean, row)))
    except csv.Error as error:
        raise InputError(f"{name}, row {len(rows) + 1}: {error}.") from None
    return rows


def _separator(lines: list[str]) -> str:
    """The one that splits most lines alike. Commas may be decimal ones, so another that splits most lines wins."""
    widths = {
        mark: Counter(len(row) for row in csv.reader(lines, delimiter=mark, skipinitialspace=True) if len(row) > 1)
        for mark in _SEPARATORS
    }
    by_commas, comma_lines = next(iter(widths[","].most_common(1)), (0, 0))
    most = 0.7 * sum(bool(line.strip()) for line in lines)

    def regularity(mark: str) -> tuple[bool, int]:
        own = widths[mark]
        # Commas split the header too, and into more cells, where the other mark only stands in the rows' text.
        is_text = comma_lines > own.total() and by_commas > max(own, default=0)
        return mark != "," and own.total() >= most and not is_text, max(own.values(), default=0)

    return max(_SEPARATORS, key=regularity)


def _workbook_sheets(source: Source) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        surveyed = survey(source)
        workbook, sheets, cells = CalamineWorkbook.from_filelike(io.BytesIO(surveyed.content)), [], 0
        for about in workbook.sheets_metadata:
            own = workbook.get_sheet_by_name(about.name)
            sheet = Sheet(source.name, about.name, [], hidden=about.visible != SheetVisibleEnum.Visible)
            sheet.kept_rows, sheet.kept_columns = surveyed.kept.get(about.name, (None, None))
            sheet.marks = surveyed.marks.get(about.name, sheet.marks)
            if own.end:
                cells += (own.end[0] + 1) * (own.end[1] + 1)
                refuse_if_many_cells(sheet.place(), cells, sheet.cell_name(*own.end))
                sheet.rows = own.to_python(skip_empty_area=False)
            _tidy(sheet, surveyed, own.merged_cell_ranges or [])
            sheets.append(sheet)
    except InputError:
        raise
    except (
        CalamineError,
        ValueError,
        EOFError,
        zipfile.BadZipFile,
        zlib.error,
        ElementTree.ParseError,
        KeyError,
        OSError,
        RuntimeError,
    ) as error:
        cause = "it is damaged, protected by a password, or not a spreadsheet"
        raise InputError(f"{source.name}: cannot be opened; {cause} ({error}).") from None
    return sheets


def _tidy(sheet: Sheet, surveyed: Survey, merged: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    _mark_faults(sheet, surveyed.faults.get(sheet.name, {}))
    for (row, column), shown in surveyed.shown.get(sheet.name, {}).items():
        if row < len(sheet.rows) and column < len(cells := sheet.rows[row]) and type(cells[column]) in (int, float):
            cells[column] = shown.text(cells[column])
    if sheet.kept_rows is None and sheet.rows and len(sheet.rows) * len(sheet.rows[0]) > SMALL_GRID:
        _close_gaps(sheet)
    clean = lru_cache(maxsize=50_000)(_clean)
    sheet.rows = [[clean(cell) if type(cell) is str else cell for cell in row] for row in sheet.rows]
    for corners in merged:
        _fill_merged(
            sheet,
            *((closed_up(sheet.kept_rows, row), closed_up(sheet.kept_columns, column)) for row, column in corners),
        )


def _close_gaps(sheet: Sheet) -> None:
    width = len(sheet.rows[0])
    filled = [index for index, row in enumerate(sheet.rows) if row.count("") < width]
    columns = kept_lines(at for at in range(width) if any(sheet.rows[index][at] != "" for index in filled))
    rows = kept_lines(filled)
    if len(rows) < len(sheet.rows) or len(columns) < width:
        sheet.rows = [[sheet.rows[index][at] for at in columns] for index in rows]
        sheet.kept_rows, sheet.kept_columns = rows, columns


def _mark_faults(sheet: Sheet, faults: dict[tuple[int, int], str]) -> None:
    if not faults:
        return
    width = max(max(column for _, column in faults) + 1, len(sheet.rows[0]) if sheet.rows else 0)
    refuse_if_many_cells(sheet.place(), width * max(len(sheet.rows), *(row for row, _ in faults)))
    sheet.rows += [[] for _ in range(max(row for row, _ in faults) + 1 - len(sheet.rows))]
    for cells in sheet.rows:
        cells += [""] * (width - len(cells))
    for (row, column), fault in faults.items():
        sheet.rows[row][column] = fault


def _fill_merged(sheet: Sheet, first: tuple[int, int], last: tuple[int, int]) -> None:
    (top, left), (bottom, right) = first, last
    for row in range(max(top, 0), min(bottom + 1, len(sheet.rows))):
        for column in range(max(left, 0), min(right + 1, len(sheet.rows[row]))):
            sheet.rows[row][column] = sheet.rows[top][left]
            if (row, column) != (top, left):
                sheet.merged.add((row, column))
