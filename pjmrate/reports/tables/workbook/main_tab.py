"""The Main tab: Ratings at a Glance, and the input cells that every formula depends on."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from pjmrate.assumptions.basis import DISCLAIMER, describe_rating, limit_basis
from pjmrate.assumptions.cautions import cautions
from pjmrate.reports.parts import phase_title
from pjmrate.reports.render.charts import COLORS
from pjmrate.reports.tables.pages import glance, subtitle
from pjmrate.reports.tables.workbook.inputs import (
    CHANGED,
    Check,
    Input,
    comparison_wind,
    input_checks,
    limit_span,
    setting_inputs,
)
from pjmrate.reports.tables.workbook.layout import FIRST_COLUMN, Entry, Layout
from pjmrate.studies.tables.rating_table import settings_of_workbook

COLUMN_WIDTH = 12
_CHART_ROWS = 16


def write(layout: Layout, title_block: Mapping[str, str]) -> list[Check]:
    """Returns the checks of its inputs."""
    book, study, sheet = layout.book, layout.study, new_sheet(layout)
    book.put(sheet, 0, 0, phase_title(study.conductor), book.style("title"))
    book.put(sheet, 1, 0, subtitle(study), book.style("note"))
    rated_by = [*_limit_inputs(layout), *setting_inputs(settings_of_workbook([study]))]
    inputs = [*rated_by, comparison_wind(layout)]
    if book.live:
        notice(layout, sheet, [one.is_unchanged() for one in rated_by if one.is_open])
    row = ratings_at_a_glance(layout, sheet, 3)
    row = input_table(layout, sheet, row + 1, inputs)
    for caution in cautions(study):
        book.paragraph(sheet, row, span_of(layout), span_of(layout) * COLUMN_WIDTH, caution, "caution")
        row += 1
    foot(layout, sheet, row, title_block)
    return input_checks(layout, inputs)


def span_of(layout: Layout) -> int:
    return max(8, FIRST_COLUMN + 2 * len(layout.study.profile.ratings))


def new_sheet(layout: Layout) -> Any:
    sheet = layout.book.sheet("Main")
    sheet.set_column(0, span_of(layout) - 1, COLUMN_WIDTH)
    sheet.fit_to_pages(1, 1)
    sheet.center_horizontally()
    sheet.freeze_panes(3, 0)
    return sheet


def notice(layout: Layout, sheet: Any, unchanged: Iterable[str]) -> None:
    """The line that says what is wrong, or that the workbook is no longer as it was issued."""
    formula = f'IF(ready,IF(AND({",".join(unchanged)})," ","{CHANGED}"),"No ratings. "&problem)'
    layout.book.across(sheet, 2, 0, span_of(layout), " ", layout.book.style("caution", text_wrap=True), formula)
    sheet.set_row(2, 26)
    layout.name("change_notice", sheet, 2, 0)


def ratings_at_a_glance(layout: Layout, sheet: Any, top: int) -> int:
    """Like the other parts of Main, it returns the row under it."""
    book, table = layout.book, glance(layout.report.table)
    book.put(sheet, top, 0, "Ratings at a Glance", book.style("bold"))
    row = book.header(sheet, top + 1, 0, table)
    for source, values in zip(layout.grid.glance_rows(), table.rows, strict=True):
        for column, value in enumerate(values):
            link = f"'Rating Report'!{xl_rowcol_to_cell(layout.rows[source], column)}"
            style = book.style("axis") if column < FIRST_COLUMN else book.style("cell", num_format="0")
            book.put(sheet, row, column, value, style, link if column >= FIRST_COLUMN else "")
        row += 1
    return row


def input_table(layout: Layout, sheet: Any, top: int, inputs: Sequence[Input]) -> int:
    book = layout.book
    title = "Inputs: change a shaded cell and the tables recalculate"
    book.put(sheet, top, 0, title if book.live else "Inputs (this workbook holds values only)", book.style("bold"))
    entries = [one.entry._replace(style="input") if one.is_open and book.live else one.entry for one in inputs]
    layout.entries(sheet, top + 1, ("Input", "Value", "Unit", "Basis as issued"), entries, (4, 1, 1, 2))
    for row, one in enumerate(inputs, top + 2):
        if one.is_open:
            sheet.data_validation(row, 4, row, 4, one.validation())
    return top + len(inputs) + 3


def foot(layout: Layout, sheet: Any, row: int, title_block: Mapping[str, str]) -> None:
    layout.book.paragraph(sheet, row, span_of(layout), span_of(layout) * COLUMN_WIDTH, DISCLAIMER)
    _chart(layout, sheet, row + 2)
    layout.book.title_block(sheet, row + _CHART_ROWS + 3, title_block, (1, 3, 2, 2))


def _limit_inputs(layout: Layout) -> list[Input]:
    study, inputs = layout.study, []
    for rating in study.profile.ratings:
        entry = Entry(f"{rating.title} limit", float(study.limit(rating)), "°C", remark=limit_basis(study, rating))
        if rating.duration is None:
            name = layout.limit_name(layout.limit_columns[rating.name])
            inputs.append(Input(entry._replace(name=name), limit_span([entry.value])))
        else:
            inputs.append(Input(entry._replace(label=f"{rating.title}: {describe_rating(study, rating)}")))
    return inputs


def _chart(layout: Layout, sheet: Any, row: int) -> None:
    chart = layout.book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    rows, ratings = layout.grid.rows("F"), layout.study.profile.ratings
    first, last = layout.rows[rows[0]], layout.rows[rows[-1]]
    for index in range(2 * len(ratings)):
        night, number = divmod(index, len(ratings))
        line = {"color": COLORS[number % len(COLORS)], "width": 1.25, "dash_type": "dash" if night else "solid"}
        name = f" {ratings[number].title}, {'night' if night else 'day'}".replace("!", "")
        values = ["Rating Report", first, FIRST_COLUMN + index, last, FIRST_COLUMN + index]
        chart.add_series(
            {"name": name, "categories": ["Rating Report", first, 0, last, 0], "values": values, "line": line}
        )
    grid = {"major_gridlines": {"visible": True, "line": {"color": "#E2E5E9"}}, "name_font": {"bold": False}}
    ends = {"min": layout.grid.fahrenheit[rows[0]], "max": layout.grid.fahrenheit[rows[-1]]}
    chart.set_x_axis({"name": "Ambient (°F)", "crossing": "min", **ends, **grid})
    chart.set_y_axis({"name": "Rating (A)", "min": 0, "num_format": "0", **grid})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 700, "height": 300})
    sheet.insert_chart(row, 0, chart, {"description": "Rating against ambient"})
