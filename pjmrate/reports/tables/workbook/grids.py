"""The tabs with ambient down the side: the Rating Report, the rating tables and their intermediate steps."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name, xl_range_abs, xl_rowcol_to_cell

from pjmrate.reports.render.book import number_format
from pjmrate.reports.tables.pages import DIFFERENCE, ZERO_NOTE, rating_tables, speed_text, wind_text
from pjmrate.reports.tables.workbook import formulas
from pjmrate.reports.tables.workbook.layout import FIRST_COLUMN, FIRST_ROW, Layout, quoted, when_ready
from pjmrate.studies.tables.rating_table import PERIODS, PUBLICATION_TEMPERATURES
from pjmrate.units import FOOT, Array

_WIDTH = 7.7  # characters, of each column


class Grid(NamedTuple):
    """In the formula, @ is the cell's address, #T its conductor temperature, #A its ambient and #R its resistance."""

    title: str
    values: Array
    formula: str
    decimals: int = 0
    title_formula: str = ""
    convection_from: int = 0  # which grid of the convection tab #Q points into


def rating_report(layout: Layout) -> None:
    book, ratings = layout.book, layout.study.profile.ratings
    sheet = book.sheet("Rating Report")
    sheet.set_column(0, FIRST_COLUMN + 2 * len(ratings), 12)
    sheet.fit_to_pages(1, 1 if len(layout.rows) < 70 else 0)
    title, live_title = _with_wind("Rating Report", float(layout.conditions.wind_mps), "wind_fps")
    book.put(sheet, 0, 0, title, book.style("title"), live_title)
    note = "Amperes, at the limits on Main."
    if any(rating.duration for rating in ratings):
        note += " Short-time ratings are stored values, and show #N/A if an input is changed."
    layout.note(sheet, 0, note)
    for table, scale in zip(rating_tables(layout.report.table), "FC", strict=True):
        book.header(sheet, layout.rows[layout.grid.rows(scale)[0]] - 2, 0, table)
    _ambients(layout, sheet, 0)
    style = book.style("cell", num_format="0")
    for row, by_period in zip(layout.rows, layout.report.table.amps.tolist(), strict=True):
        for night, values in enumerate(by_period):
            for index, (rating, amps) in enumerate(zip(ratings, values, strict=True)):
                if rating.duration:
                    formula = f'IF(change_notice=" ",{amps!r},NA())'
                else:
                    letter = layout.letters[layout.limit_columns[rating.name]]
                    formula = f"'Publication Table {PERIODS[night].title()}'!{letter}{row + 1}"
                book.put(sheet, row, FIRST_COLUMN + night * len(ratings) + index, amps, style, formula)
    sheet.freeze_panes(FIRST_ROW, FIRST_COLUMN)


def ampacity_tabs(layout: Layout) -> None:
    report, note = layout.report, f"Steady-state amperes. {ZERO_NOTE}"

    def grid(kind: str, night: int, amps: Array, speed: float, wind: str, qc: str, offset: int = 0) -> Grid:
        title, live_title = _with_wind(f"{kind} table, {PERIODS[night]}", speed, wind)
        formula = f"phase_factor*SQRT(MAX(0,{qc}+'qr'!@{'' if night else '-solar_gain'})/#R*1E6)"
        return Grid(title, amps[night], formula, 0, live_title, offset)

    for night, period in enumerate(PERIODS):
        one = grid("Publication", night, report.publication, float(layout.conditions.wind_mps), "wind_fps", "'qc'!@")
        _tab(layout, f"Publication Table {period.title()}", note, [one])
    _side_by_side_tab(layout)
    for night, period in enumerate(PERIODS):
        pair = [
            grid("Comparison", night, report.comparison[index], report.winds[index], wind, "'qc Comparison'!#Q", index)
            for index, wind in enumerate(("compare_wind_fps", "2"))
        ]
        _tab(layout, f"Comparison Table {period.title()}", note, pair)


def _side_by_side_tab(layout: Layout) -> None:
    """Each rating at both winds, taken from the Comparison Tables."""
    book, values = layout.book, layout.report.side_by_side()
    stride = FIRST_COLUMN + 3 * len(layout.limit_columns) + 1
    sheet = _sheet_of_blocks(layout, "Comparison Summary", len(PERIODS), stride, 9.5)
    amperes, percent = book.style("cell", num_format="0"), book.style("axis", num_format="+0.0;-0.0;0.0", bold=False)
    for night, period in enumerate(PERIODS):
        left, grids = night * stride, f"'Comparison Table {period.title()}'!"
        title, live_title = _with_wind(f"Comparison, {period}", layout.report.winds[0], "compare_wind_fps")
        book.put(sheet, 0, left, f"{title} beside 2 ft/s", book.style("title"), f'{live_title}&" beside 2 ft/s"')
        layout.note(sheet, left, "The difference is in per cent of the rating at 2 ft/s.")
        for scale in "FC":
            _side_by_side_header(layout, sheet, layout.rows[layout.grid.rows(scale)[0]] - 2, left)
        _ambients(layout, sheet, left)
        for index, source in enumerate(layout.limit_columns.values()):
            first = left + FIRST_COLUMN + 3 * index
            for row, (*amps, difference) in zip(layout.rows, values[night, :, index].tolist(), strict=True):
                for wind in (0, 1):
                    cell = xl_rowcol_to_cell(row, FIRST_COLUMN + source + wind * _stride(layout))
                    book.put(sheet, row, first + wind, amps[wind], amperes, grids + cell)
                compared, standard = xl_rowcol_to_cell(row, first), xl_rowcol_to_cell(row, first + 1)
                formula = when_ready(f'IF({standard}>0,100*({compared}/{standard}-1),"n/a")')
                book.put(sheet, row, first + 2, difference if amps[1] > 0 else "n/a", percent, formula)


def _side_by_side_header(layout: Layout, sheet: Any, row: int, left: int) -> None:
    book, report = layout.book, layout.report
    style = book.style("header", text_wrap=False, shrink=True)
    _ambient_header(layout, sheet, row, left)
    compared, standard = (f"{speed_text(speed)} (A)" for speed in report.winds)
    for index, source in enumerate(layout.limit_columns.values()):
        first, title = left + FIRST_COLUMN + 3 * index, report.limit_titles[index]
        live_title = f'{quoted(title)}&", "&{layout.limit_name(source)}&" °C"'
        book.across(sheet, row, first, 3, f"{title}, {report.temperatures[source]:g} °C", style, live_title)
        book.put(sheet, row + 1, first, compared, style, 'ROUND(compare_wind_fps,4)&" ft/s (A)"')
        book.put(sheet, row + 1, first + 1, standard, style)
        book.put(sheet, row + 1, first + 2, DIFFERENCE, style)


def air_and_convection_tabs(layout: Layout) -> None:
    steps, conditions = layout.steps, layout.conditions

    def convection(values: Array, speed: float, wind: str) -> Grid:
        title, live_title = _with_wind("Convected heat loss, qc (W/ft)", speed, wind)
        return Grid(title, values * FOOT, layout.by_shape(partial(formulas.convection, wind=wind)), 2, live_title)

    winds = zip(steps["compared"], layout.report.winds, ("compare_wind_fps", "2"), strict=True)
    tabs = {
        "DeltaT": [Grid("Temperature rise over the air, DeltaT (°C)", steps["rise"], "#T-#A", 1)],
        "TFilm": [Grid("Air film temperature, TFilm (°C)", steps["film"], "(#T+#A)/2", 1)],
        "Air Density": [Grid("Air density (lb/ft³)", steps["density"] / formulas.LB_PER_FT3, formulas.AIR_DENSITY, 4)],
        "Viscosity": [
            Grid(
                "Air viscosity (lb/ft h)", steps["viscosity"] / formulas.LB_PER_FT_H, formulas.viscosity(conditions), 4
            )
        ],
        "kf": [
            Grid(
                "Thermal conductivity of air, kf (W/ft °C)",
                steps["conductivity"] * FOOT,
                formulas.conductivity(conditions),
                5,
            )
        ],
        "qc": [convection(steps["convection"], float(conditions.wind_mps), "wind_fps")],
        "qc Comparison": [convection(*one) for one in winds],
    }
    for name, grids in tabs.items():
        _tab(layout, name, "An intermediate step, for one conductor.", grids)


def radiation_tab(layout: Layout) -> None:
    formula = layout.by_shape(formulas.radiation)
    grid = Grid("Radiated heat loss, qr (W/ft)", layout.steps["radiation"] * FOOT, formula, 2)
    _tab(layout, "qr", "An intermediate step, for one conductor.", [grid])


def _with_wind(title: str, speed: float, wind: str) -> tuple[str, str]:
    return f"{title}, {wind_text(speed)}", f'"{title}, wind "&ROUND({wind},4)&" ft/s"'


def _ambients(layout: Layout, sheet: Any, left: int) -> None:
    book, grid = layout.book, layout.grid
    for row, scale, fahrenheit, celsius in zip(
        layout.rows, grid.scale, grid.fahrenheit.tolist(), grid.celsius.tolist(), strict=True
    ):
        for column, (unit, degrees) in enumerate((("F", fahrenheit), ("C", celsius)), left):
            book.put(sheet, row, column, degrees, book.style("axis", num_format="General" if unit == scale else "0.0"))


def _stride(layout: Layout) -> int:
    """Columns from one grid to the next on the same tab."""
    return FIRST_COLUMN + len(layout.letters) + 1


def _sheet_of_blocks(layout: Layout, name: str, count: int, stride: int, width: float) -> Any:
    """The blocks stand side by side, each on its own printed page."""
    sheet = layout.book.sheet(name, layout.color)
    sheet.set_column(0, stride * count, width)
    sheet.freeze_panes(FIRST_ROW, FIRST_COLUMN)
    sheet.fit_to_pages(1, 1 if len(layout.rows) < 70 else 0)
    areas = [xl_range_abs(0, left, layout.rows[-1], left + stride - 2) for left in range(0, stride * count, stride)]
    layout.book.workbook.define_name(f"'{name}'!_xlnm.Print_Area", "=" + ",".join(f"'{name}'!{one}" for one in areas))
    return sheet


def _tab(layout: Layout, name: str, note: str, grids: Sequence[Grid]) -> None:
    book, stride = layout.book, _stride(layout)
    sheet = _sheet_of_blocks(layout, name, len(grids), stride, _WIDTH)
    for left, grid in zip(range(0, stride * len(grids), stride), grids, strict=True):
        book.put(sheet, 0, left, grid.title, book.style("title"), grid.title_formula)
        layout.note(sheet, left, note)
        for scale_name in "FC":
            _header(layout, sheet, layout.rows[layout.grid.rows(scale_name)[0]] - 2, left)
        _ambients(layout, sheet, left)
        style = book.style("cell", num_format=number_format(grid.decimals))
        for index, (letter, values) in enumerate(zip(layout.letters, grid.values.T.tolist(), strict=True)):
            source = xl_col_to_name(FIRST_COLUMN + index + stride * grid.convection_from)
            places = {
                "@": f"{letter}~",
                "#Q": f"{source}~",
                "#A": "$B~",
                "#T": f"{letter}${FIRST_ROW}",
                "#R": f"Resistance!$B${FIRST_ROW + index + 1}",
            }
            formula = when_ready(grid.formula)
            for mark, place in places.items():
                formula = formula.replace(mark, place)
            for row, value in zip(layout.rows, values, strict=True):
                book.put(sheet, row, left + FIRST_COLUMN + index, value, style, formula.replace("~", str(row + 1)))


def _ambient_header(layout: Layout, sheet: Any, row: int, left: int) -> None:
    book, style = layout.book, layout.book.style("header")
    book.across(sheet, row, left, FIRST_COLUMN, "Ambient", style)
    book.put(sheet, row + 1, left, "°F", style)
    book.put(sheet, row + 1, left + 1, "°C", style)


def _header(layout: Layout, sheet: Any, row: int, left: int) -> None:
    book, style, first = layout.book, layout.book.style("header", text_wrap=False, shrink=True), left + FIRST_COLUMN
    _ambient_header(layout, sheet, row, left)
    book.across(sheet, row, first, len(PUBLICATION_TEMPERATURES), "Conductor temperature (°C)", style)
    for column, title in enumerate(layout.report.limit_titles, first + len(PUBLICATION_TEMPERATURES)):
        book.put(sheet, row, column, title, style)
    degrees = book.style("header", text_wrap=False, shrink=True, num_format='General" °C"')
    for index, value in enumerate(layout.report.temperatures.tolist()):
        book.put(sheet, row + 1, first + index, value, degrees, layout.limit_name(index))
