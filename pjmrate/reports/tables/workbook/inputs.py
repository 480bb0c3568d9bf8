"""The input cells, and the checks that they must pass before any rating is shown."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from pjmrate.assumptions.in_use import InUse
from pjmrate.reports.render.document import Column, Table
from pjmrate.reports.tables.workbook.layout import Entry, Layout, quoted
from pjmrate.thermal.conditions import RANGES
from pjmrate.units import FOOT

# Settings that the tabs were built for, and that a cell therefore cannot change.
_FIXED = ("method", "application", "frequency")
_CELL_NAMES = {"wind": "wind_fps", "elevation": "elevation_ft", "slope": "slope_deg"}
_LABELS = {"date": "Date of the sun, day of the year"}
_USUAL_LIMITS = (40.0, 250.0)  # °C
_PASSED = "OK"
CHANGED = "Inputs were changed in this workbook: the Record tab and the digest no longer describe it."


class Check(NamedTuple):
    holds: str  # a formula
    message: str  # if it does not
    message_formula: str = ""  # where the message has a cell's value in it


def between(cell: str, low: float | str, high: float | str) -> str:
    return f"AND(ISNUMBER({cell}),{cell}>={low},{cell}<={high})"


def one_of(cell: str, choices: Iterable[str]) -> str:
    return f"OR({','.join(f'{cell}={quoted(choice)}' for choice in choices)})"


class Input(NamedTuple):
    """With neither a span nor choices, it is only shown."""

    entry: Entry
    span: tuple[float, float] | None = None
    choices: Sequence[str] = ()

    @property
    def is_open(self) -> bool:
        return bool(self.span or self.choices)

    @property
    def allowed(self) -> str:
        if self.span:
            return f"a number from {self.span[0]:g} to {self.span[1]:g} {self.entry.unit}".strip()
        return " or ".join(self.choices)

    def validation(self) -> dict[str, Any]:
        rule: dict[str, Any] = {"validate": "list", "source": list(self.choices)}
        if self.span:
            rule = {"validate": "decimal", "criteria": "between", "minimum": self.span[0], "maximum": self.span[1]}
        return rule | {"error_message": f"Enter {self.allowed}."}

    def check(self) -> Check:
        """Validation stops neither pasting nor deleting, so the cell is checked again."""
        name = self.entry.name
        holds = between(name, *self.span) if self.span else one_of(name, self.choices)
        return Check(holds, f"Main, {self.entry.label}: enter {self.allowed}.")

    def is_unchanged(self) -> str:
        name, value = self.entry.name, self.entry.value
        return f"{name}={quoted(value)}" if isinstance(value, str) else f"ABS({name}-({value!r}))<0.000001"


def limit_span(limits: Sequence[float]) -> tuple[float, float]:
    return min(_USUAL_LIMITS[0], *limits), max(_USUAL_LIMITS[1], *limits)


def setting_inputs(settings: Mapping[str, InUse]) -> list[Input]:
    return [_setting_input(key, one) for key, one in settings.items()]


def _setting_input(key: str, one: InUse) -> Input:
    setting = one.setting
    entry = Entry(_LABELS.get(key, setting.label), one.shown, remark=one.basis)
    if key in _FIXED:
        return Input(entry)
    entry = entry._replace(name=_CELL_NAMES.get(key, setting.field))
    if setting.field not in RANGES:
        return Input(entry, choices=setting.choices or ("yes", "no"))
    _, low, high, unit, scale = RANGES[setting.field]
    entry = entry._replace(value=round(float(one.value) / scale, 9), unit="" if unit in ("degrees", "hours") else unit)
    return Input(entry, (round(low / scale, 9), round(high / scale, 9)))


def comparison_wind(layout: Layout) -> Input:
    speed = round(layout.report.winds[0] / FOOT, 9)
    return Input(Entry("Comparison wind (Comparison tabs only)", speed, "ft/s", "compare_wind_fps"), (0, 250))


def input_checks(layout: Layout, inputs: Iterable[Input]) -> list[Check]:
    checks = [one.check() for one in inputs if one.is_open]
    if layout.conditions.method == "ieee605":
        holds = "AND(ABS(wind_fps-2)<0.004,ABS(compare_wind_fps-2)<0.004,ABS(direction_factor-1)<0.002)"
        checks.append(Check(holds, "Method ieee605 holds only for a 2 ft/s wind across the conductor."))
    return checks


def checks_tab(layout: Layout, checks: Sequence[Check]) -> None:
    """Each row hands on the first problem, so the last holds it and no formula grows long."""
    book, sheet = layout.book, layout.book.sheet("Checks", layout.color)
    sheet.set_column(0, 1, 60)
    book.put(sheet, 0, 0, "Checks of the inputs", book.style("title"))
    book.paragraph(sheet, 1, 2, 120, "While one fails, Main shows its message, and no tab shows a rating.")
    top = book.header(sheet, 2, 0, Table("", [Column("Message, if it fails"), Column("First problem so far")], []))
    style = book.style("cell", text_wrap=True)
    for row, check in enumerate(checks, top):
        book.put(sheet, row, 0, check.message, style)
        message = check.message_formula or f"A{row + 1}"
        formula = f'IF(IFERROR({check.holds},FALSE),"{_PASSED}",{message})'
        book.put(sheet, row, 1, _PASSED, style, formula if row == top else f'IF(B{row}="{_PASSED}",{formula},B{row})')
        sheet.set_row(row, 14.5 * (1 + len(check.message) // 62))
    layout.name("problem", sheet, row, 1)
    book.put(sheet, row + 1, 0, "All pass", book.style("axis"))
    book.put(sheet, row + 1, 1, True, book.style("axis", align="left"), f'problem="{_PASSED}"')
    layout.name("ready", sheet, row + 1, 1)
    sheet.freeze_panes(top, 0)
