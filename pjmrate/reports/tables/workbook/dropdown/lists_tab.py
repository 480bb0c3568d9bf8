"""Lists: the profile's limits and surfaces by class, the materials, and the names that the drop-down offers."""

from collections.abc import Sequence
from typing import Any

from pjmrate.assumptions.in_use import settings_in_use
from pjmrate.assumptions.profile import LIMIT_CLASSES, PJM_RATINGS, Rating
from pjmrate.assumptions.settings import GUIDE, USER
from pjmrate.conductors.materials import MATERIALS
from pjmrate.reports.render.document import Column, Table, Value
from pjmrate.reports.tables.workbook.dropdown.catalog_tab import OWN_ROWS, cell_of
from pjmrate.reports.tables.workbook.layout import Layout
from pjmrate.studies.tables.selection import Selection

EVERY_SHAPE = "all"
SURFACE = ("emissivity", "absorptivity")
_OF_MATERIAL = {
    "name": "Material",
    "metal": "Metal",
    "rigid": "Rigid (% IACS)",
    "strand": "Strand (% IACS)",
    "family": "Family",
    "wires": "Wires",
}
_FORMS = (
    "A tube, or one solid wire",
    "A strand of fine or unstated wires",
    "A strand of coarse wires",
    "Several bars on edge",
    "Several bars lying flat",
    "One bar, or angles",
)


def of_material(key: str) -> str:
    """The picked conductor's material's cell. A row that is not found is text, and so an error."""
    return f"INDEX(materials,material_row,{list(_OF_MATERIAL).index(key) + 1})"


def write(layout: Layout, selection: Selection) -> None:
    book, sheet = layout.book, layout.book.sheet("Lists", layout.color)
    ratings = layout.study.profile.ratings
    sheet.set_column(0, 0, 36)
    sheet.set_column(1, max(len(_OF_MATERIAL), 2 * len(ratings)), 19)
    book.put(sheet, 0, 0, f"Lists, with profile {layout.study.profile.name}", book.style("title"))
    labels = ["Limit class", *(f"{one.title} (°C)" for one in ratings), *(f"{one.title}: basis" for one in ratings)]
    limits = [
        [kind, *(one.limits[kind] for one in ratings), *(basis_of(one, kind) for one in ratings)]
        for kind in LIMIT_CLASSES
    ]
    row = _block(layout, sheet, 2, "class_limits", labels, limits)
    labels = ["Surface class", *map(str.title, SURFACE), *(f"{name.title()}: basis" for name in SURFACE)]
    row = _block(layout, sheet, row, "class_surfaces", labels, _surfaces(selection))
    layout.name("material_names", sheet, row + 1, 0, row + len(MATERIALS), 0)
    row = _block(layout, sheet, row, "materials", list(_OF_MATERIAL.values()), _materials())
    forms = [[text, number] for number, text in enumerate(_FORMS, 1)]
    row = _block(layout, sheet, row, "forms", ["Form", "Number"], forms)
    sheet.print_area(0, 0, row, max(len(_OF_MATERIAL) - 1, 2 * len(ratings)))
    _choices(layout, sheet, row, [one.name for one in selection.listed])
    sheet.protect()


def basis_of(rating: Rating, kind: str) -> str:
    guides = [one.limits[kind] for one in PJM_RATINGS if one.name == rating.name]
    return GUIDE if rating.limits[kind] in guides else USER


def _surfaces(selection: Selection) -> list[list[Value]]:
    rows: list[list[Value]] = []
    for kind, study in selection.by_surface.items():
        in_use = [one for one in settings_in_use(study) if one.setting.key in SURFACE]
        rows.append([kind, *(one.value for one in in_use), *(one.basis for one in in_use)])
    return rows


def _materials() -> list[list[Value]]:
    return [
        [
            one.name,
            one.metal.name,
            "strands only" if one.stranded_only else one.conductivity or "state it",
            one.conductivity or MATERIALS["aac"].conductivity,
            one.family,
            "trapezoidal" if one.compact else "round",
        ]
        for one in MATERIALS.values()
    ]


def _block(layout: Layout, sheet: Any, top: int, name: str, labels: Sequence[str], rows: Sequence[Any]) -> int:
    book = layout.book
    first = book.header(sheet, top, 0, Table("", [Column(label) for label in labels], []))
    for row, values in enumerate(rows, first):
        for column, value in enumerate(values):
            book.put(sheet, row, column, value, book.style("cell", align="right") if column else book.style("axis"))
    layout.name(name, sheet, first, 0, first + len(rows) - 1, len(labels) - 1)
    return first + len(rows) + 1


def _choices(layout: Layout, sheet: Any, top: int, names: Sequence[str]) -> None:
    """One column counts the rows of the chosen shape; the other finds where that count reaches 1, 2, and so on."""
    book, count = layout.book, OWN_ROWS + len(names)
    first = book.header(sheet, top, 0, Table("", [Column("Offered on Main"), Column("Rows that fit so far")], []))
    counts = f"$B${first + 1}:$B${first + count}"
    for index in range(count):
        row, shape = first + index, f"TRIM({cell_of(index, 'shape')})"
        offered = f'IFERROR(INDEX(catalog_names,MATCH({index + 1},{counts},0))," ")'
        book.put(sheet, row, 0, names[index] if index < len(names) else " ", book.style("cell"), offered)
        fits = f'AND({cell_of(index, "name")}<>"",OR(shape="",shape="{EVERY_SHAPE}",shape={shape}))'
        book.put(sheet, row, 1, max(0, index + 1 - OWN_ROWS), book.style("cell"), f"N(B{row})+IF({fits},1,0)")
    offered = f"Lists!$A${first + 1}:$A${first + count}"
    book.workbook.define_name("conductor_choices", f"=OFFSET({offered},0,0,MAX(1,Lists!$B${first + count}),1)")
