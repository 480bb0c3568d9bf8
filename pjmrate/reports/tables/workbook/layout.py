"""Where things are in the conductor workbook, so that one tab's formulas can point at another's cells."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from pjmrate.reports.render.book import Book, number_format
from pjmrate.studies.tables.rating_table import PUBLICATION_TEMPERATURES, ConductorReport

FIRST_ROW = 4  # of a grid, under its title, note and two header rows
FIRST_COLUMN = 2  # after the ambient in °F and °C
GAP = 3  # rows between the °F and the °C table: one empty, two of header
SHAPE_COLORS = {"tube": "#FFFF00", "strand": "#FFFF00", "bar": "#0070C0", "angle": "#7030A0"}


class Entry(NamedTuple):
    """One labeled value. With a `name` it becomes a named cell."""

    label: str
    value: Any
    unit: str = ""
    name: str = ""
    formula: str = ""
    remark: str = ""
    style: str = "cell"


class Layout:
    def __init__(self, book: Book, report: ConductorReport) -> None:
        self.book, self.report, self.study, self.grid = book, report, report.study, report.table.grid
        self.shape, self.conditions, self.steps = self.study.conductor.shape, self.study.conditions(0.0), report.steps()
        self.color = SHAPE_COLORS[self.shape.kind]
        self.rows = [FIRST_ROW + index + GAP * (scale == "C") for index, scale in enumerate(self.grid.scale)]
        self.letters = [xl_col_to_name(FIRST_COLUMN + index) for index in range(len(report.temperatures))]
        steady = [rating for rating in self.study.profile.ratings if rating.duration is None]
        # For each steady rating, its column among the conductor temperatures.
        self.limit_columns = {
            rating.name: column for column, rating in enumerate(steady, len(PUBLICATION_TEMPERATURES))
        }

    def limit_name(self, column: int) -> str:
        """The named cell behind a conductor temperature; "" for the fixed ones."""
        number = column - len(PUBLICATION_TEMPERATURES) + 1
        return f"limit_{number}_c" if number > 0 else ""

    def list_tab(self, name: str, title: str, note: str, entries: Iterable[Entry], color: str = "") -> Any:
        sheet = self.book.sheet(name, color or self.color)
        for column, width in enumerate((44, 22, 12, 22)):
            sheet.set_column(column, column, width)
        self.book.put(sheet, 0, 0, title, self.book.style("title"))
        self.book.paragraph(sheet, 1, 4, 100, note)
        self.entries(
            sheet, 2, ("Item", "Value", "Unit", "Cell name"), [entry._replace(remark=entry.name) for entry in entries]
        )
        sheet.freeze_panes(3, 0)
        return sheet

    def entries(
        self, sheet: Any, top: int, labels: Sequence[str], entries: Sequence[Entry], spans: Sequence[int] = (1, 1, 1, 1)
    ) -> None:
        book, starts = self.book, [sum(spans[:index]) for index in range(4)]
        for start, span, label in zip(starts, spans, labels, strict=True):
            book.across(sheet, top, start, span, label, book.style("header"))
        for row, entry in enumerate(entries, top + 1):
            for index, text in ((0, entry.label), (2, entry.unit), (3, entry.remark)):
                book.across(sheet, row, starts[index], spans[index], text, book.style("cell", indent=int(index == 2)))
            decimals = (
                4 if isinstance(entry.value, float) and float(f"{entry.value:.6g}") != round(entry.value, 10) else None
            )
            style = book.style(entry.style, align="right", num_format=number_format(decimals), text_wrap=True)
            book.put(sheet, row, starts[1], entry.value, style, entry.formula)
            if entry.name:
                book.workbook.define_name(entry.name, f"='{sheet.name}'!${xl_col_to_name(starts[1])}${row + 1}")
