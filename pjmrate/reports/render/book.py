"""A thin layer over XlsxWriter that gives every workbook one look, and keeps text as text."""

import io
import math
import re
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import accumulate
from typing import Any

from pjmrate.reports.render import title_block
from pjmrate.reports.render.document import Table, Value

GREEN = "#00B050"
TALLEST_ROW = 409  # points
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f]")
_BORDER = {"border": 1, "border_color": "#C9CED4"}
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 13, "font_color": "#1F4E79"},
    "bold": {"bold": True, "font_color": "#1F4E79"},
    "note": {"font_color": "#555555", "font_size": 9, "valign": "top"},
    "caution": {"font_color": "#9C2A00", "bold": True, "font_size": 9, "valign": "top"},
    "code": {"font_name": "Courier New", "font_size": 9, "valign": "top"},
    "header": {
        "bold": True,
        "bg_color": "#DCE6F1",
        "align": "center",
        "valign": "vcenter",
        "text_wrap": True,
        **_BORDER,
    },
    "cell": {"valign": "top", **_BORDER},
    "axis": {"bold": True, "bg_color": "#F2F5F9", **_BORDER},
    "input": {"font_color": "#0000FF", "bg_color": "#FFF9DB", "locked": False, **_BORDER},
}


def number_format(decimals: int | None) -> str:
    return "General" if decimals is None else f"{0:.{decimals}f}"


def _in_margin(text: str, most: int) -> str:
    """An ampersand starts a code there, and Excel allows a whole header 255 characters."""
    text = "".join(letter if letter.isprintable() else " " for letter in text[:most])
    while len(text) + text.count("&") > most:
        text = text[:-1]
    return text.replace("&", "&&")


@cache
def _sheet_class() -> type:
    from xlsxwriter.worksheet import Worksheet

    class Sheet(Worksheet):
        def _prepare_formula(self, formula: str, *_: Any, **__: Any) -> str:
            """XlsxWriter searches each formula thirty times for new functions, which ours never use."""
            return formula.removeprefix("=")

    return Sheet


class Book:
    def __init__(self, title: str, stamp: str, live: bool = True, reference: str = "") -> None:
        import xlsxwriter

        self._content, self._formats = io.BytesIO(), {}  # type: ignore[var-annotated]
        self.title, self.stamp, self.live = title, stamp, live
        self.reference = reference  # the document's number and revision
        options = {"in_memory": True, "default_format_properties": {"font_name": "Arial", "font_size": 10}}
        self.workbook = xlsxwriter.Workbook(self._content, options)
        self.workbook.set_properties({"title": title, "comments": stamp})

    def style(self, name: str, **extra: Any) -> Any:
        key = (name, *extra.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(_STYLES[name] | extra)
        return self._formats[key]

    def sheet(self, name: str, color: str = GREEN) -> Any:
        """A sheet that prints one page wide, with the title, stamp and page number on each page."""
        taken = {sheet.name.casefold() for sheet in self.workbook.worksheets()} | {"history"}
        base = safe = re.sub(r"[\[\]:*?/\\']", " ", name)[:31].strip() or "Sheet"
        while safe.casefold() in taken:
            safe = f"{base[:25]} {len(taken)}"
            taken.add(str(len(taken)))
        sheet = self.workbook.add_worksheet(safe, _sheet_class())
        sheet.set_tab_color(color)
        sheet.hide_gridlines(2)
        sheet.set_default_row(14.5)
        sheet.set_row(0, 20)
        sheet.set_paper(1)
        sheet.set_margins(0.5, 0.5, 0.7, 0.7)
        sheet.fit_to_pages(1, 0)
        # The space ends the font size code, which would otherwise swallow a name's leading digit.
        sheet.set_header(f"&L&9 {_in_margin(self.title, 130)}&C&9 {_in_margin(self.reference, 80)}&R&9 &A")
        sheet.set_footer(f"&L&9 {self.stamp}&R&9 Page &P of &N")
        return sheet

    def put(self, sheet: Any, row: int, column: int, value: Value, style: Any, formula: str = "") -> None:
        """The formula with its value cached, or the value alone."""
        if formula and self.live:
            # XlsxWriter escapes control characters in text, but not in a cached value, where they would ruin the file.
            cached = _CONTROL.sub(" ", value) if isinstance(value, str) else value
            sheet.write_formula(row, column, formula, style, cached)
        elif isinstance(value, str) and value:
            # XlsxWriter would take a string in <r> tags for its own rich-text markup.
            sheet.write_string(row, column, f"{value} " if value.endswith("</r>") else value[:32_000], style)
        elif value is None or isinstance(value, str) or not math.isfinite(value):
            sheet.write_blank(row, column, None, style)
        else:
            sheet.write_number(row, column, value, style)

    def across(self, sheet: Any, row: int, first: int, span: int, text: Value, style: Any, formula: str = "") -> None:
        if span > 1:
            sheet.merge_range(row, first, row, first + span - 1, "", style)
        self.put(sheet, row, first, text, style, formula)

    def paragraph(self, sheet: Any, row: int, span: int, width: float, text: str, style: str = "note") -> None:
        """Wrapped text across `span` columns that are `width` characters wide together."""
        self.across(sheet, row, 0, span, text, self.style(style, text_wrap=True))
        lines = 1 + int(len(text) // (width * (0.95 if style in ("plain", "code") else 1.15)))
        sheet.set_row(row, min(TALLEST_ROW, (15 if style == "plain" else 12.5) * lines + 2))

    def header(self, sheet: Any, row: int, first: int, table: Table) -> int:
        """Returns the row under the header."""
        column = first
        for label, span in table.groups():
            self.across(sheet, row, column, span, label, self.style("header"))
            column += span
        row += bool(table.groups())
        for column, heading in enumerate(table.columns, first):
            self.put(sheet, row, column, heading.label, self.style("header"))
        return row + 1

    def title_block(self, sheet: Any, top: int, items: Mapping[str, str], spans: Sequence[int]) -> int:
        """`spans` are the columns under a label, its text, the word Signature and its line. Returns the next row."""
        about, signers = title_block.rows(items)
        starts = [0, *accumulate(spans)]
        label, text = self.style("axis", valign="vcenter"), self.style("cell", valign="vcenter", text_wrap=True)
        for row, box in enumerate(about, top):
            self.across(sheet, row, 0, spans[0], box.label, label)
            self.across(sheet, row, spans[0], sum(spans[1:]), box.text, text)
            sheet.set_row(row, min(TALLEST_ROW, 14.5 * (1 + len(box.text) // 70 + box.text.count("\n"))))
        for row, (who, signature) in enumerate((signers[:2], signers[2:]), top + len(about)):
            for start, span, words, style in zip(starts, spans, (*who, *signature), (label, text) * 2, strict=False):
                self.across(sheet, row, start, span, words, style)
            sheet.set_row(row, min(TALLEST_ROW, max(29, 14.5 * (1 + len(who.text) // 22))))
        return row + 1

    def close(self) -> bytes:
        self.workbook.close()
        return self._content.getvalue()
