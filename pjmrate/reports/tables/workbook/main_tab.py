"""The Main tab: Ratings at a Glance, and the input cells that every formula depends on."""

from collections.abc import Mapping
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from pjmrate.assumptions.basis import DISCLAIMER, describe_rating, limit_basis
from pjmrate.assumptions.cautions import cautions
from pjmrate.assumptions.in_use import settings_in_use
from pjmrate.reports.render.charts import COLORS
from pjmrate.reports.tables.pages import glance, subtitle
from pjmrate.reports.tables.workbook.layout import FIRST_COLUMN, Entry, Layout
from pjmrate.thermal.conditions import RANGES
from pjmrate.units import FOOT

# Settings that the tabs were built for, and that a cell therefore cannot change.
_FIXED = ("method", "application", "frequency")
_CELL_NAMES = {"wind": "wind_fps", "elevation": "elevation_ft", "slope": "slope_deg"}
_LABELS = {"date": "Date of the sun, day of the year"}
_COLUMN_WIDTH = 12
_CHART_ROWS = 16
Rule = dict[str, Any]


def write(layout: Layout, title_block: Mapping[str, str]) -> None:
    book, study = layout.book, layout.study
    sheet, table = book.sheet("Main"), glance(layout.report.table)
    span = max(8, len(table.columns))
    sheet.set_column(0, span - 1, _COLUMN_WIDTH)
    sheet.fit_to_pages(1, 1)
    sheet.freeze_panes(3, 0)
    book.put(sheet, 0, 0, study.conductor.name, book.style("title"))
    book.put(sheet, 1, 0, subtitle(study), book.style("note"))
    book.put(sheet, 3, 0, "Ratings at a Glance", book.style("bold"))
    row = book.header(sheet, 4, 0, table)
    for source, values in zip(layout.grid.glance_rows(), table.rows, strict=True):
        for column, value in enumerate(values):
            link = f"'Rating Report'!{xl_rowcol_to_cell(layout.rows[source], column)}"
            style = book.style("axis") if column < FIRST_COLUMN else book.style("cell", num_format="0")
            book.put(sheet, row, column, value, style, link if column >= FIRST_COLUMN else "")
        row += 1
    row = _inputs(layout, sheet, row + 1)
    for style, text in [*(("caution", note) for note in cautions(study)), ("note", DISCLAIMER)]:
        book.paragraph(sheet, row, span, span * _COLUMN_WIDTH, text, style)
        row += 1
    _chart(layout, sheet, row + 1)
    book.title_block(sheet, row + _CHART_ROWS + 2, title_block, (1, 3, 2, 2))


def _inputs(layout: Layout, sheet: Any, top: int) -> int:
    book, listed = layout.book, [*_limit_entries(layout), *_setting_entries(layout)]
    title = (
        "Inputs: change a shaded cell and the tables recalculate"
        if book.live
        else "Inputs (this workbook holds values only)"
    )
    book.put(sheet, top, 0, title, book.style("bold"))
    entries = [entry._replace(style="input") if rule and book.live else entry for entry, rule in listed]
    layout.entries(sheet, top + 1, ("Input", "Value", "Unit", "Basis as issued"), entries, (4, 1, 1, 2))
    for row, (_, rule) in enumerate(listed, top + 2):
        if rule:
            sheet.data_validation(row, 4, row, 4, rule)
    if book.live:
        same = [
            f'{e.name}="{e.value}"' if isinstance(e.value, str) else f"ABS({e.name}-({e.value!r}))<0.000001"
            for e, rule in listed
            if rule and e.name != "compare_wind_fps"
        ]
        notice = "Inputs were changed in this workbook: the Record tab and the digest no longer describe it."
        book.put(sheet, 2, 0, " ", book.style("caution"), f'IF(AND({",".join(same)})," ","{notice}")')
        book.workbook.define_name("change_notice", "=Main!$A$3")
    return top + len(listed) + 3


def _between(low: float, high: float) -> Rule:
    message = f"Enter a number from {low:g} to {high:g}."
    return {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high, "error_message": message}


def _limit_entries(layout: Layout) -> list[tuple[Entry, Rule]]:
    study, entries = layout.study, []
    for rating in study.profile.ratings:
        entry = Entry(f"{rating.title} limit", float(study.limit(rating)), "°C", remark=limit_basis(study, rating))
        if rating.duration is None:
            entries.append(
                (entry._replace(name=layout.limit_name(layout.limit_columns[rating.name])), _between(60, 250))
            )
        else:
            entries.append((entry._replace(label=f"{rating.title}: {describe_rating(study, rating)}"), {}))
    return entries


def _setting_entries(layout: Layout) -> list[tuple[Entry, Rule]]:
    entries: list[tuple[Entry, Rule]] = []
    in_use = {setting.key: (setting, value, basis) for setting, value, basis in settings_in_use(layout.study)}
    for key, (setting, value, basis) in in_use.items():
        entry = Entry(
            _LABELS.get(key, setting.label), setting.show(value), name=_CELL_NAMES.get(key, setting.field), remark=basis
        )
        if key in _FIXED:
            entries.append((entry._replace(name=""), {}))
        elif setting.field in RANGES:
            _, low, high, unit, scale = RANGES[setting.field]
            unit = "" if unit in ("degrees", "hours") else unit
            entries.append(
                (entry._replace(value=round(float(value) / scale, 9), unit=unit), _between(low / scale, high / scale))
            )
        else:
            entries.append((entry, {"validate": "list", "source": list(setting.choices or ("yes", "no"))}))
    speed = round(layout.report.winds[0] / FOOT, 9)
    return [
        *entries,
        (Entry("Comparison wind (Comparison Tables only)", speed, "ft/s", "compare_wind_fps"), _between(0, 250)),
    ]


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
