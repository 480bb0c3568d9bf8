"""The empty, commented catalog workbook that users fill in."""

from pjmrate.conductors.materials import MATERIALS
from pjmrate.conductors.shapes import SHAPE_KINDS
from pjmrate.reports.render.book import Book
from pjmrate.reports.render.document import Column, Document, Heading, Table, Text
from pjmrate.reports.render.excel import add_sections
from pjmrate.version import __version__

_ROWS = 500
_COLUMNS = {
    "name": "Required. What you will type to rate it.",
    "shape": "Tube, bar, angle or strand. A family such as ACSR needs none.",
    "material": f"Required: {', '.join(material.name for material in MATERIALS.values())}.",
    "conductivity_iacs": "Rigid shapes: % IACS. Empty takes the material's.",
    "diameter_in": "Tubes and strands: the outside diameter.",
    "thickness_in": "A tube's wall, or the thickness of a bar or angle.",
    "width_in": "A bar's width, or an angle's leg.",
    "count": "1 to 4 bars, 1 or 2 angles, or round conductors in parallel. Empty is 1.",
    "gap_in": "Between bars or angles. Empty is one thickness.",
    "orientation": "Bars: edge or flat. Empty is edge.",
    "derating": "Factor for parallel conductors, such as 0.9.",
    "skin_factor": "Rigid shapes: your own Rac/Rdc. Empty has it computed.",
    "r25_ohm_per_mi": "AC resistance at 25 °C. A strand needs two resistances; a rigid shape may have them.",
    "r75_ohm_per_mi": "AC resistance at 75 °C.",
    "r_low_ohm_per_mi": "In place of r25: the AC resistance at t_low_c.",
    "t_low_c": "The temperature of r_low.",
    "r_high_ohm_per_mi": "In place of r75: the AC resistance at t_high_c.",
    "t_high_c": "The temperature of r_high.",
    "strand_diameter_in": "One outer wire, for method cigre601. For a solid wire, the whole diameter.",
    "core_diameter_in": "The core of a strand, for core temperatures.",
    "aluminum_lb_per_kft": "Weights of a strand, for short-time ratings and tracking.",
    "steel_lb_per_kft": "Weight of a steel core.",
    "copper_lb_per_kft": "Weight of a copper strand.",
    "source": "Where the figures come from. It is printed on the reports.",
}


def catalog_template() -> bytes:
    book = Book("Conductor catalog", f"pjmrate {__version__}")
    sheet = book.sheet("Conductors")
    sheet.set_landscape()
    sheet.freeze_panes(1, 1)
    choices = {
        "shape": SHAPE_KINDS,
        "material": [one.name for one in MATERIALS.values()],
        "orientation": ("edge", "flat"),
    }
    for column, (name, advice) in enumerate(_COLUMNS.items()):
        # Inch columns are text, so that Excel does not turn 1/4 into a date.
        style = book.style("plain", num_format="@" if name.endswith("_in") or name == "name" else "General")
        sheet.set_column(column, column, 30 if name in ("name", "source") else len(name) + 3, style)
        book.put(sheet, 0, column, name, book.style("header"))
        sheet.write_comment(0, column, advice, {"x_scale": 2, "author": "pjmrate"})
        if name in choices:
            sheet.data_validation(1, column, _ROWS, column, {"validate": "list", "source": list(choices[name])})
    advice = "One row a conductor; fill only the cells that apply. For other units change a heading, as in diameter_mm."
    guide = Table("", [Column("Column"), Column("Meaning")], list(_COLUMNS.items()))
    add_sections(book, Document("", "", [Heading("Help"), Text(advice), guide], ""))
    return book.close()
