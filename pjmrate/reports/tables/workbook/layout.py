"""Where things are in the conductor workbook, so that one tab's formulas can point at another's cells."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name, xl_range_abs

from pjmrate.conductors.shapes import Shape
from pjmrate.reports.render.book import Book, number_format
from pjmrate.studies.tables.rating_table import PUBLICATION_TEMPERATURES, ConductorReport
from pjmrate.thermal.conditions import Conditions

FIRST_ROW = 4  # of a grid, under its title, note and two header rows
FIRST_COLUMN = 2  # after the ambient in °F and °C
GAP = 3  # rows between the °F and the °C table: one empty, two of header
SHAPE_COLORS = {"tube": "#FFFF00", "strand": "#FFFF00", "bar": "#0070C0", "angle": "#7030A0"}
_ANY_SHAPE_COLOR = "#9AA5B1"


class Entry(NamedTuple):
    """One labeled value. With a `name` it becomes a named cell."""

    label: str
    value: Any
    unit: str = ""
    name: str = ""
    formula: str = ""
    remark: str = ""
    style: str = "cell"


def quoted(text: str) -> str:
    """As a formula holds it. Excel allows 255 characters between quotes."""
    pieces = [text[start : start + 120].replace('"', '""') for start in range(0, len(text) or 1, 120)]
    return "&".join(f'"{piece}"' for piece in pieces)


def when_ready(formula: str) -> str:
    """No number is shown while an input is missing or implausible."""
    return f'IF(ready,{formula},"")'


class Layout:
    def __init__(self, book: Book, report: ConductorReport, forms: Sequence[Shape] = ()) -> None:
        """With `forms`, the conductor is picked in the workbook, and the cell `form` says which of them it is like."""
        self.book, self.report, self.study, self.grid = book, report, report.study, report.table.grid
        self.shape, self.conditions, self.steps = self.study.conductor.shape, self.study.conditions(0.0), report.steps()
        self.forms = forms
        self.picked_title = ""  # the cached value of the cell of that name
        self.color = _ANY_SHAPE_COLOR if forms else SHAPE_COLORS[self.shape.kind]
        self.rows = [FIRST_ROW + index + GAP * (scale == "C") for index, scale in enumerate(self.grid.scale)]
        self.letters = [xl_col_to_name(FIRST_COLUMN + index) for index in range(len(report.temperatures))]
        steady = [rating for rating in self.study.profile.ratings if rating.duration is None]
        # For each steady rating, its column among the conductor temperatures.
        self.limit_columns = {
            rating.name: column for column, rating in enumerate(steady, len(PUBLICATION_TEMPERATURES))
        }

    def by_shape(self, formula_for: Callable[[Shape, Conditions], str]) -> str:
        """The formula for this conductor, or one that chooses among those for every form."""
        each = [formula_for(shape, self.conditions) for shape in self.forms or [self.shape]]
        whole = each[-1]
        for number in range(len(each) - 1, 0, -1):
            if each[number - 1] != each[number]:
                whole = f"IF(form<={number},{each[number - 1]},{whole})"
        return whole

    def note(self, sheet: Any, left: int, text: str) -> None:
        """Under a title: what the table is, or why it is empty. A printed tab must name a picked conductor."""
        shown, formula = text, quoted(text)
        if self.forms:
            shown, formula = f"{self.picked_title}. {text}", f'picked_title&". "&{formula}'
        self.book.put(sheet, 1, left, shown, self.book.style("note"), f"IF(ready,{formula},problem)")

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
                book.across(
                    sheet,
                    row,
                    starts[index],
                    spans[index],
                    text,
                    book.style("cell", align="left", indent=int(index == 2)),
                )
            style = book.style(entry.style, align="right", num_format=_format_of(entry.value), text_wrap=True)
            book.put(sheet, row, starts[1], entry.value, style, entry.formula)
            if isinstance(entry.value, str) and (more_lines := min(len(entry.value) // 21, 8)):
                sheet.set_row(row, 14.5 * (1 + more_lines))
            if entry.name:
                self.name(entry.name, sheet, row, starts[1])

    def name(self, name: str, sheet: Any, *corners: int) -> None:
        """Names the cell at a row and column, or the range between two."""
        cells = xl_range_abs(*(corners * 2)[:4])
        self.book.workbook.define_name(name, f"='{sheet.name}'!{cells}")


def _format_of(value: Any) -> str:
    is_long = isinstance(value, float) and float(f"{value:.6g}") != round(value, 10)
    return number_format(4 if is_long else None)
