"""Conductor Data: empty rows for the user's own conductors, then a row for each listed one."""

import re
from dataclasses import replace
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from pjmrate.assumptions.cautions import cautions
from pjmrate.conductors.shapes import SHAPE_KINDS, Bars, Round, Strand
from pjmrate.progress import steps
from pjmrate.reports.render.document import Column, Table, Value
from pjmrate.reports.tables.workbook.layout import FIRST_ROW, Layout
from pjmrate.studies.tables.selection import Listed, Selection
from pjmrate.studies.tables.skin_series import TERMS, skin_series
from pjmrate.units import INCH, MILE

OWN_ROWS = 20
# By key: the heading, and the width. The user fills these in.
TYPED = {
    "name": ("Name", 40),
    "shape": ("Shape", 8),
    "material": ("Material", 10),
    "diameter": ("Diameter (in)", 10),
    "thickness": ("Wall or thickness (in)", 10),
    "width": ("Width or leg (in)", 8),
    "count": ("Bars or angles", 8),
    "gap": ("Gap (in)", 8),
    "orientation": ("Orientation", 11),
    "conductivity": ("Conductivity (% IACS)", 13),
    "skin_factor": ("Skin factor", 8),
    "t_low": ("Low temperature (°C)", 13),
    "r_low": ("Low AC resistance (Ω/mi)", 11),
    "t_high": ("High temperature (°C)", 13),
    "r_high": ("High AC resistance (Ω/mi)", 11),
    "strand_diameter": ("Outer wire (in)", 8),
    "parallel": ("In parallel", 8),
    "derating": ("De-rating factor", 10),
    "source": ("Source", 40),
}
_SERIES = [f"u{power}" for power in range(TERMS)]
_COLUMNS = TYPED | {"cautions": ("Cautions", 30)}
_COLUMNS |= {key: (f"Skin series, u^{power}", 12) for power, key in enumerate(_SERIES)}
_KEYS = list(_COLUMNS)
_TEXT = ("name", "shape", "material", "orientation", "source", "cautions")
_CHOICES = {"shape": list(SHAPE_KINDS), "material": "=material_names", "orientation": ["edge", "flat"]}
_HOW = (
    "Type your own conductor in a shaded row, then pick it on Main. A strand needs a diameter and its AC resistance at "
    "two temperatures. A tube needs a diameter and a wall; a bar or angle, a width and a thickness; and these also "
    "need a skin factor. Left empty, the count is 1, the gap one thickness, bars stand on edge, and the conductivity "
    "is the material's. The other rows are locked, without a password."
)


def picked(key: str) -> str:
    """The picked conductor's cell in this column."""
    return f"INDEX(catalog,picked_row,{_KEYS.index(key) + 1})"


def series_formulas() -> list[str]:
    """A stated skin factor is a series of one term."""
    stated = ["skin_factor", *["0"] * (TERMS - 1)]
    return [
        f"IF(ready,IF(ISNUMBER(skin_factor),{term},N({picked(key)})),0)"
        for term, key in zip(stated, _SERIES, strict=True)
    ]


def cell_of(index: int, key: str) -> str:
    """For another tab's formulas; the index counts the user's rows too."""
    return f"'Conductor Data'!{xl_rowcol_to_cell(FIRST_ROW + index, _KEYS.index(key))}"


def caution_text(listed: Listed) -> str:
    """Main has its own caution about conductors in parallel."""
    alone = replace(listed.study.listed, parallel=1, derating=None)
    text = "" if listed.refusal else " ".join(cautions(replace(listed.study, listed=alone)))
    return f"{text} Those amperes are for one to a phase, as issued." if re.search(r"\d A\b", text) else text


def row_of(listed: Listed) -> dict[str, Value]:
    conductor, shape = listed.study.conductor, listed.study.conductor.shape
    row: dict[str, Value] = {
        "name": listed.name,
        "shape": shape.kind,
        "material": conductor.material.name,
        "conductivity": conductor.conductivity,
        "skin_factor": conductor.skin_factor,
        "parallel": conductor.parallel if conductor.parallel > 1 else None,
        "derating": conductor.derating,
        "source": conductor.source,
        "cautions": caution_text(listed),
    }
    lengths = ["diameter"] if isinstance(shape, Round) else ["width", *["gap"] * (shape.count > 1)]
    for key in (*lengths, "strand_diameter" if isinstance(shape, Strand) else "thickness"):
        row[key] = getattr(shape, key) and round(getattr(shape, key) / INCH, 10)
    if not isinstance(shape, Round):
        row["count"] = shape.count
    if isinstance(shape, Bars):
        row["orientation"] = "flat" if shape.flat else "edge"
    for end, (degrees, ohms) in zip(("low", "high"), conductor.resistances or (), strict=False):
        row |= {f"t_{end}": degrees, f"r_{end}": round(ohms * MILE, 12)}
    return row


def _series_of(listed: Listed) -> dict[str, Value]:
    conductor = listed.study.conductor
    if conductor.resistances or conductor.skin_factor or listed.refusal:
        return {}
    return dict(zip(_SERIES, skin_series(conductor, listed.study.resolved["frequency_hz"].value), strict=True))


def write(layout: Layout, selection: Selection) -> None:
    book, sheet = layout.book, layout.book.sheet("Conductor Data")
    for column, (_, width) in enumerate(_COLUMNS.values()):
        sheet.set_column(column, column, width)
    book.put(sheet, 0, 0, "Conductor Data", book.style("title"))
    book.paragraph(sheet, 1, 12, 140, _HOW)
    book.put(sheet, 2, 0, " ", book.style("caution"), 'IF(ready," ",problem)')
    book.header(sheet, FIRST_ROW - 1, 0, Table("", [Column(heading) for heading, _ in _COLUMNS.values()], []))
    sheet.set_row(FIRST_ROW - 1, 42)
    _own_rows(layout, sheet)
    style = book.style("cell", align="fill")
    for row, listed in enumerate(steps(selection.listed, "Listing conductors"), FIRST_ROW + OWN_ROWS):
        values = row_of(listed) | _series_of(listed)
        for column, key in enumerate(_KEYS):
            is_long = key == "cautions" or (key == "source" and len(str(values[key])) > _COLUMNS[key][1])
            book.put(sheet, row, column, values.get(key), style if is_long else book.style("cell"))
    layout.name("catalog", sheet, FIRST_ROW, 0, row, len(_KEYS) - 1)
    layout.name("catalog_names", sheet, FIRST_ROW, 0, row, 0)
    sheet.freeze_panes(FIRST_ROW, 1)
    sheet.set_landscape()
    sheet.print_area(0, 0, row, len(TYPED) - 1)
    sheet.repeat_rows(FIRST_ROW - 1)
    sheet.protect(options={"format_columns": True})


def _own_rows(layout: Layout, sheet: Any) -> None:
    last = FIRST_ROW + OWN_ROWS - 1
    for column, key in enumerate(TYPED):
        # As text, a name such as 4/0 or 1-2 does not turn into a date.
        style = layout.book.style("input", num_format="@" if key in _TEXT else "General")
        for row in range(FIRST_ROW, last + 1):
            layout.book.put(sheet, row, column, None, style)
        if key in _CHOICES:
            sheet.data_validation(FIRST_ROW, column, last, column, {"validate": "list", "source": _CHOICES[key]})
