"""Turns any table file into grids of cells, whatever its format, encoding or separator."""

import csv
import io
import re
import unicodedata
import zipfile
import zlib
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from xml.etree import ElementTree

from pjmrate.errors import InputError, located, unknown
from pjmrate.readers.cells.faulty_cells import faulty_cells
from pjmrate.readers.cells.numbers import decimal_mark
from pjmrate.readers.cells.source import Source, refuse_if_many_cells

Cell = Any  # text, a number, a date or a time; "" where empty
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

    @cached_property
    def decimal(self) -> str:
        return decimal_mark(self.rows, self.separator)

    def place(self, row: int | None = None, column: int | None = None) -> str:
        parts = [self.file, f'sheet "{self.name}"' if self.name else ""]
        if row is not None:
            parts.append(f"row {row + 1 + self.row_offset}" if column is None else f"cell {cell_name(row, column)}")
        return ", ".join(filter(None, parts))


def cell_name(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        column, letters = column // 26 - 1, chr(65 + column % 26) + letters
    return f"{letters}{row + 1}"


def text_of(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def is_workbook(source: Source) -> bool:
    return source.content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheets(source: Source, only: str | None = None, must_exist: bool = True) -> list[Sheet]:
    """A command's one sheet name may be meant for another of its files; then it need not exist in this one."""
    if not is_workbook(source):
        return [_text_sheet(source)]
    sheets = _workbook_sheets(source)
    chosen = [sheet for sheet in sheets if only is None or sheet.name.strip().casefold() == only.strip().casefold()]
    if not chosen and must_exist and len(sheets) > 1:
        with located(source.name):
            raise unknown("sheet", only, (sheet.name for sheet in sheets))
    return chosen or sheets


def sheet_names(source: Source) -> list[str]:
    """Of a workbook that has already been read once."""
    from python_calamine import CalamineWorkbook

    return CalamineWorkbook.from_filelike(io.BytesIO(source.content)).sheet_names


def _clean(text: str) -> str:
    text = text.strip()
    if not (text.isascii() and text.isprintable()):
        text = " ".join(re.sub(r"[\u200b\ufeff\xad\x00-\x08\x0e-\x1f]", "", unicodedata.normalize("NFC", text)).split())
    # A leading apostrophe is how spreadsheets, and our own CSV, keep text from being taken for a formula.
    return text[1:] if text[:1] == "'" and text[1:2] in tuple("=+-@0123456789") else text


def _text_sheet(source: Source) -> Sheet:
    text = source.text()
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _regularity(text[:60_000], candidate))
    refuse_if_many_cells(source.name, text.count(separator) + text.count("\n"))
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    rows: list[list[Cell]] = []
    try:
        for row in reader:
            # A quotation mark left open swallows the rows after it.
            if any(
                "\n" in cell and cell.count(separator) >= max(len(rows[-1] if rows else row) - 1, 2) for cell in row
            ):
                raise csv.Error("a quotation mark is not closed")
            rows.append([] if row and row[0].startswith("```") else [_clean(cell) for cell in row])
    except csv.Error as error:
        raise InputError(f"{source.name}, row {len(rows) + 1}: {error}.") from None
    width = max(map(len, rows), default=0)
    refuse_if_many_cells(source.name, width * len(rows))
    return Sheet(source.name, "", [row + [""] * (width - len(row)) for row in rows], separator)


def _regularity(sample: str, separator: str) -> tuple[int, int]:
    """How many lines have the commonest number of fields. A header row breaks the tie with decimal commas."""
    rows = csv.reader(sample.splitlines()[:200], delimiter=separator, skipinitialspace=True)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    lines = max(widths.values(), default=0)
    favored = separator != "," and widths.total() >= 0.7 * len(
        [line for line in sample.splitlines()[:200] if line.strip()]
    )
    return int(favored), lines


def _workbook_sheets(source: Source) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        faults = faulty_cells(source)
        workbook, sheets, cells = CalamineWorkbook.from_filelike(io.BytesIO(source.content)), [], 0
        for about in workbook.sheets_metadata:
            own = workbook.get_sheet_by_name(about.name)
            last_row, last_column = own.end or (0, 0)
            refuse_if_many_cells(source.name, cells := cells + (last_row + 1) * (last_column + 1))
            grid = own.to_python(skip_empty_area=False) if own.end else []
            rows = [[_clean(cell) if isinstance(cell, str) else cell for cell in row] for row in grid]
            sheet = Sheet(source.name, about.name, rows, hidden=about.visible != SheetVisibleEnum.Visible)
            _mark_faults(sheet, faults.get(about.name, {}))
            _fill_merged(sheet, own.merged_cell_ranges or [])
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


def _mark_faults(sheet: Sheet, faults: dict[tuple[int, int], str]) -> None:
    if not faults:
        return
    width = max(max(column for _, column in faults) + 1, len(sheet.rows[0]) if sheet.rows else 0)
    refuse_if_many_cells(sheet.file, width * max(len(sheet.rows), *(row for row, _ in faults)))
    sheet.rows += [[] for _ in range(max(row for row, _ in faults) + 1 - len(sheet.rows))]
    for cells in sheet.rows:
        cells += [""] * (width - len(cells))
    for (row, column), fault in faults.items():
        sheet.rows[row][column] = fault


def _fill_merged(sheet: Sheet, ranges: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    for (top, left), (bottom, right) in ranges:
        for row in range(top, min(bottom + 1, len(sheet.rows))):
            for column in range(left, min(right + 1, len(sheet.rows[row]))):
                sheet.rows[row][column] = sheet.rows[top][left]
                if (row, column) != (top, left):
                    sheet.merged.add((row, column))
