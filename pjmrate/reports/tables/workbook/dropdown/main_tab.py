"""Main: the drop-downs, the ratings at a glance, and the values that follow the picked conductor's class."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from pjmrate.assumptions.profile import limit_class, surface_class
from pjmrate.assumptions.settings import APPLICATIONS
from pjmrate.conductors.shapes import SHAPE_KINDS, Strand
from pjmrate.reports.tables.pages import subtitle
from pjmrate.reports.tables.workbook import main_tab
from pjmrate.reports.tables.workbook.dropdown.catalog_tab import caution_text, picked
from pjmrate.reports.tables.workbook.dropdown.lists_tab import EVERY_SHAPE, SURFACE, basis_of, of_material
from pjmrate.reports.tables.workbook.dropdown.rules import DERATING, MOST_IN_PARALLEL
from pjmrate.reports.tables.workbook.inputs import (
    Check,
    Input,
    comparison_wind,
    input_checks,
    limit_span,
    setting_inputs,
)
from pjmrate.reports.tables.workbook.layout import Entry, Layout, quoted
from pjmrate.studies.tables.selection import Selection

_TITLE = (
    'TRIM(conductor)&IF(is_strand,", "&application,"")&IF(per_phase>1,", "&per_phase&" per phase","")'
    '&IF(ISNUMBER(derating_in_use),", de-rating factor "&derating_in_use,"")'
)
_NO_LIMITS_STATED = ("ACSS", "ACCR")
_INFERRED = (
    "Inferred, beside the inputs so marked: the skin effect, the conductivity of 6101 and copper, and how wind, sun "
    "and gaps act on bars and angles. `pjmrate report` lists every assumption for one conductor."
)


class _ByClass(NamedTuple):
    """A value that follows the picked conductor, unless the user types one beside it."""

    input: Input
    class_name: str  # of the cell that holds the class
    table: str
    column: int
    basis_column: int


def write(layout: Layout, selection: Selection, title_block: Mapping[str, str]) -> list[Check]:
    """Returns the checks of its inputs."""
    book, sheet, span = layout.book, main_tab.new_sheet(layout), main_tab.span_of(layout)
    layout.picked_title = _title(selection)
    book.put(sheet, 0, 0, layout.picked_title, book.style("title"), f'IF(ready,{_TITLE},"Conductor ratings")')
    layout.name("picked_title", sheet, 0, 0)
    book.put(sheet, 1, 0, subtitle(layout.study), book.style("note"))
    by_class = _by_class(layout, selection)
    settings = setting_inputs(
        {key: one for key, one in selection.settings.items() if key not in (*SURFACE, "application")}
    )
    unchanged = [one.is_unchanged() for one in settings if one.is_open]
    unchanged += [f"{one.input.entry.name}={_of_class(one)}" for one in by_class]
    main_tab.notice(layout, sheet, unchanged)
    row = _drop_downs(layout, sheet, 3, selection)
    row = main_tab.ratings_at_a_glance(layout, sheet, row + 1)
    row = _cautions(layout, sheet, row, selection)
    row = _class_table(layout, sheet, row, by_class)
    inputs = [*settings, comparison_wind(layout)]
    row = main_tab.input_table(layout, sheet, row + 1, inputs)
    book.paragraph(sheet, row, span, span * main_tab.COLUMN_WIDTH, _INFERRED)
    main_tab.foot(layout, sheet, row + 1, title_block)
    application = Input(Entry("Application", "", name="application"), choices=APPLICATIONS)
    return input_checks(layout, [application, *(one.input for one in by_class), *inputs])


def _title(selection: Selection) -> str:
    study, conductor = selection.opening.study, selection.opening.study.conductor
    parts = [selection.opening.name, *[study.application] * isinstance(conductor.shape, Strand)]
    parts += [f"{conductor.parallel} per phase"] if conductor.parallel > 1 else []
    parts += [f"de-rating factor {conductor.derating:g}"] if conductor.derating else []
    return ", ".join(parts)


def _drop_downs(layout: Layout, sheet: Any, top: int, selection: Selection) -> int:
    def choice(source: Any, **more: Any) -> dict[str, Any]:
        return {"validate": "list", "source": source, **more}

    derating = Input(Entry("", ""), DERATING).validation()
    counts = list(range(1, MOST_IN_PARALLEL + 1))
    # A name of another shape may be typed; one that is not listed fails a check.
    any_name = choice("=conductor_choices", show_error=False)
    rows = [
        (
            Entry("Shape", EVERY_SHAPE, name="shape", remark="Only narrows the list"),
            choice([EVERY_SHAPE, *SHAPE_KINDS]),
        ),
        (Entry("Conductor", selection.opening.name, name="conductor", remark="Add yours on Conductor Data"), any_name),
        (
            Entry("Application", layout.study.application, name="application", remark="For strands"),
            choice(list(APPLICATIONS)),
        ),
        (Entry("Number in parallel", 1, name="parallel", remark="Per phase"), choice(counts)),
        (Entry("De-rating factor", None, name="derating", remark="For conductors in parallel"), derating),
    ]
    book = layout.book
    book.put(sheet, top, 0, "Pick a conductor", book.style("bold"))
    for row, (entry, validation) in enumerate(rows, top + 1):
        style = book.style("input", align="left", num_format="@" if entry.name == "conductor" else "General")
        book.across(sheet, row, 0, 2, entry.label, book.style("axis"))
        book.across(sheet, row, 2, 4, entry.value, style)
        book.across(sheet, row, 6, 2, entry.remark, book.style("note", indent=1, valign="vcenter"))
        sheet.data_validation(row, 2, row, 2, validation)
        layout.name(entry.name, sheet, row, 2)
    sheet.set_selection(top + 2, 2, top + 2, 2)
    return row + 1


def _cautions(layout: Layout, sheet: Any, row: int, selection: Selection) -> int:
    conductor, count = layout.study.conductor, len(layout.limit_columns)
    lower = ",".join(f"limit_{number}_c<limit_1_c" for number in range(1, count + 1))
    families = ",".join(f'{of_material("family")}="{family}"' for family in _NO_LIMITS_STATED)
    doubts = [
        (
            "AND(is_typed,NOT(is_round))",
            False,
            "No published outdoor rating confirms the model of sun on flat shapes, or of several bars or angles.",
        ),
        (
            "AND(per_phase>1,NOT(ISNUMBER(derating_in_use)))",
            conductor.parallel > 1 and conductor.derating is None,
            "Conductors in parallel are rated with no de-rating factor.",
        ),
        (
            "AND(pieces>1,per_phase>1)",
            getattr(conductor.shape, "count", 1) > 1 and conductor.parallel > 1,
            "The number in parallel multiplies the bars or angles that the name already holds.",
        ),
        (
            f"OR({families})",
            conductor.material.family in _NO_LIMITS_STATED,
            "The PJM guide gives no limits for ACSS or ACCR: they take those of other aluminum strands.",
        ),
        (f"OR({lower})", False, "An emergency limit is below the normal limit."),
    ]
    formula = picked("cautions") + "".join(f'&IF({holds},{quoted(f" {text}")},"")' for holds, _, text in doubts)
    shown = " ".join([caution_text(selection.opening), *(text for _, holds, text in doubts if holds)]).strip()
    style = layout.book.style("caution", text_wrap=True)
    layout.book.across(sheet, row, 0, main_tab.span_of(layout), f"{shown} ", style, f'IF(ready,TRIM({formula}),"")&" "')
    sheet.set_row(row, 52)
    return row + 1


def _by_class(layout: Layout, selection: Selection) -> list[_ByClass]:
    study, values = layout.study, []
    for number, rating in enumerate(study.profile.ratings, 1):
        kind = limit_class(study.conductor, study.application)
        remark = f"{basis_of(rating, kind)}, {kind}"
        entry = Entry(f"{rating.title} limit", float(study.limit(rating)), "°C", f"limit_{number}_c", remark=remark)
        span = limit_span(list(rating.limits.values()))
        values.append(
            _ByClass(
                Input(entry, span), "limit_class", "class_limits", number + 1, number + 1 + len(study.profile.ratings)
            )
        )
    for column, one in enumerate(setting_inputs({key: selection.settings[key] for key in SURFACE}), 2):
        one = one._replace(entry=one.entry._replace(remark=f"{one.entry.remark}, {surface_class(study.conductor)}"))
        values.append(_ByClass(one, "surface_class", "class_surfaces", column, column + len(SURFACE)))
    return values


def _of_class(one: _ByClass) -> str:
    return f"VLOOKUP({one.class_name},{one.table},{one.column},FALSE)"


def _class_table(layout: Layout, sheet: Any, top: int, values: list[_ByClass]) -> int:
    book, header = layout.book, layout.book.style("header")
    title = "Limits and surface follow the conductor. A value of your own holds for every conductor."
    book.put(sheet, top, 0, title, book.style("bold"))
    for column, span, label in ((0, 3, "Input"), (3, 1, "Your own"), (4, 1, "In use"), (5, 1, "Unit"), (6, 2, "From")):
        book.across(sheet, top + 1, column, span, label, header)
    for row, one in enumerate(values, top + 2):
        entry, own = one.input.entry, xl_rowcol_to_cell(row, 3)
        book.across(sheet, row, 0, 3, entry.label, book.style("cell"))
        book.put(sheet, row, 3, None, book.style("input"))
        in_use = f'IF({own}="",IFERROR({_of_class(one)},""),{own})'
        book.put(sheet, row, 4, entry.value, book.style("cell", align="right"), in_use)
        book.put(sheet, row, 5, entry.unit, book.style("cell", align="left", indent=1))
        basis = f'{_of_class(one._replace(column=one.basis_column))}&", "&{one.class_name}'
        origin = f'IF({own}="",IFERROR({basis},""),"your own")'
        book.across(sheet, row, 6, 2, entry.remark, book.style("cell", shrink=True), origin)
        sheet.data_validation(row, 3, row, 3, one.input.validation())
        # Typing over the formula would cut the cell off from the conductor.
        refusal = {"validate": "custom", "value": "=FALSE", "error_message": 'Type your value under "Your own".'}
        sheet.data_validation(row, 4, row, 4, refusal)
        layout.name(f"own_{entry.name}", sheet, row, 3)
        layout.name(entry.name, sheet, row, 4)
    return row + 1
