"""Any document as a workbook of plain values, with a sheet for each section."""

import io
from typing import Any, NamedTuple

from pjmrate.assumptions.records.packing import packed
from pjmrate.errors import InputError
from pjmrate.reports.render.book import TALLEST_ROW, Book, number_format
from pjmrate.reports.render.charts import render
from pjmrate.reports.render.document import Document, Figure, Heading, Table, Text, show
from pjmrate.reports.render.fitting import DIGIT, ems
from pjmrate.reports.render.title_block import reference

MOST_ROWS = 1_048_000
_WIDEST = 60
_LEAST_SHEET_WIDTH = 110
_PAGE_ROWS, _LANDSCAPE_PAGE_ROWS = 52, 35
Part = Text | Table | Figure


class _Section(NamedTuple):
    name: str  # of its sheet
    title: str
    parts: list[Part]


def as_excel(document: Document) -> bytes:
    book = Book(document.title, document.stamp, reference=reference(document.title_block))
    add_sections(book, document)
    return book.close()


def _sections(document: Document) -> list[_Section]:
    sections = [_Section("Summary", document.title, [Text(document.subtitle, "note")] if document.subtitle else [])]
    for block in document.flattened():
        if isinstance(block, Heading):
            sections.append(_Section(block.text, block.text, []))
        elif _is_filterable(block) and any(map(_is_filterable, sections[-1].parts)):
            # A sheet has only one filter.
            sections.append(_Section(getattr(block, "title", "") or sections[-1].name, sections[-1].title, [block]))
        else:
            sections[-1].parts.append(block)
    return sections if sections[0].parts else sections[1:]


def _is_filterable(part: Part) -> bool:
    return isinstance(part, Table) and part.filterable


def _title_sheet(book: Book, document: Document) -> None:
    """A sheet of its own, so that it moves no table from where other programs read it."""
    sheet = book.sheet("Title Block")
    for column, width in enumerate((16, 30, 20, 36)):
        sheet.set_column(column, column, width)
    book.put(sheet, 0, 0, document.title, book.style("title"))
    book.paragraph(sheet, 1, 4, 102, document.subtitle)
    book.title_block(sheet, 3, document.title_block, (1, 1, 1, 1))


def add_sections(book: Book, document: Document) -> None:
    for index, (name, title, parts) in enumerate(_sections(document)):
        sheet = book.sheet(name)
        end = _section(book, sheet, title, parts)
        if index == 0 and document.title_block:
            _title_sheet(book, document)
    for row, cell in enumerate(packed(document.record) if document.record else (), end):
        sheet.set_row(row, None, None, {"hidden": True})
        book.put(sheet, row, 0, cell, book.style("note"))


def _section(book: Book, sheet: Any, title: str, parts: list[Part]) -> int:
    """Returns the row under the last."""
    tables = [part for part in parts if isinstance(part, Table)]
    # LibreOffice does not shrink a sheet of one column to fit the page, so text alone gets two.
    widths = _widths(tables) or [_LEAST_SHEET_WIDTH / 2]
    if sum(widths) < _LEAST_SHEET_WIDTH:
        widths.append(_LEAST_SHEET_WIDTH - sum(widths))
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    page_rows = _PAGE_ROWS
    if sum(widths) > 135:
        sheet.set_landscape()
        page_rows = _LANDSCAPE_PAGE_ROWS
    book.put(sheet, 0, 0, title, book.style("title"))
    row, page_starts = 1, [0]
    for part in parts:
        if isinstance(part, Text):
            # A row for each line, since Excel caps a row's height.
            for line in part.text.split("\n"):
                book.paragraph(sheet, row, len(widths), sum(widths), line, part.style)
                row += 1
        elif isinstance(part, Figure):
            picture = {
                "image_data": io.BytesIO(render(part, "png")),
                "description": part.description,
                "x_scale": 0.92,
                "y_scale": 0.92,
            }
            sheet.insert_image(row + 1, 0, "chart.png", picture)
            row += int(part.size[1] * 72 * 0.92 / 14.5) + 3
        else:
            top, row = row, _table(book, sheet, row, part, widths, frozen=len(tables) == 1 and row < 5)
            if part is not tables[0] and row - top <= page_rows < row - page_starts[-1]:
                page_starts.append(top + 1)
    sheet.set_h_pagebreaks(page_starts[1:])
    return row


def _characters(text: str) -> float:
    """Excel measures a column in digits, and capitals are wider."""
    return max(len(text), ems(text) / DIGIT)


def _widths(tables: list[Table]) -> list[float]:
    widths: dict[int, float] = {}
    for table in tables:
        for index, column in enumerate(table.columns):
            longest = max(map(_characters, {show(row[index], column.decimals) for row in table.rows[:2000]}), default=0)
            label = max([len(column.label) / 2 + 2, *map(len, column.label.split())])
            label += 2 * table.filterable  # for the filter's button
            widths[index] = max(widths.get(index, 7), min(_WIDEST, max(longest, label) + 3))
    return list(widths.values())


def _table(book: Book, sheet: Any, row: int, table: Table, widths: list[float], frozen: bool) -> int:
    if row + len(table.rows) > MOST_ROWS:
        raise InputError(f"{len(table.rows):,} rows do not fit on an Excel sheet. Use --format csv.")
    book.put(sheet, row + 1, 0, table.title, book.style("bold"))
    first = book.header(sheet, row + 2, 0, table)
    if any(len(column.label) > width - 1 for column, width in zip(table.columns, widths, strict=False)):
        sheet.set_row(first - 1, 31)
    if table.filterable and table.rows:
        sheet.autofilter(first - 1, 0, first + len(table.rows) - 1, len(table.columns) - 1)
    if frozen:
        sheet.freeze_panes(first, 0)
        sheet.repeat_rows(row + 2, first - 1)
    looks = [
        {"num_format": number_format(column.decimals)}
        | ({"align": "left", "indent": 1, "text_wrap": True} if is_text else {})
        for column, is_text in zip(table.columns, table.text_columns(), strict=True)
    ]
    styles = [book.style("cell", **look) for look in looks]
    for index, values in enumerate(table.rows):
        lines = max(
            (
                _characters(value) // (width - 1)
                for value, width in zip(values, widths, strict=False)
                if isinstance(value, str)
            ),
            default=0,
        )
        if lines:
            sheet.set_row(first + index, min(TALLEST_ROW, 13.5 * (lines + 1.3)))
        for column, value in enumerate(values):
            fill = table.fills.get((index, column))
            style = book.style("cell", **looks[column], bg_color=fill) if fill else styles[column]
            if isinstance(value, float) and table.columns[column].decimals is None:
                value = float(f"{value:.6g}")
            book.put(sheet, first + index, column, value, style)
    # Excel would take a row that touches a filtered table for one of its rows.
    return first + len(table.rows) + table.filterable
