"""Reads the cells of one column into values."""

import re
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from pjmrate import units
from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import Column
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.numbers import read_number, starts_with_number
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.stated_units import same_unit
from pjmrate.units import compact

DITTOS = frozenset(
    {
        '"',
        "''",
        "”",
        "“",
        "„",
        "〃",
        "″",
        '-"-',
        "do.",
        "Do.",
        "ditto",
        "Ditto",
        "DITTO",
        "same as above",
        "Same as above",
    }
)
_SPREADSHEET_ERROR = re.compile(r"#([A-Z/0]+[!?]|N/A$|a formula)")
_USUAL_UNITS = {
    units.TEMPERATURE: ("f", "c"),
    units.LENGTH: ("in", "mm", "ft", "m"),
    units.SPEED: ("fps", "mph", "mps", "knots", "kmh"),
    units.RESISTANCE: ("ohm_per_mi", "ohm_per_kft", "ohm_per_km", "uohm_per_ft", "ohm_per_m"),
    units.LINEAR_MASS: ("lb_per_kft", "lb_per_ft", "kg_per_km", "kg_per_m"),
    units.IRRADIANCE: ("w_per_m2", "w_per_ft2"),
}
Outcome = tuple[str | None, Any]  # a key and its value, or None and the problem


def value_in(column: Column, cell: Cell, unit: str, decimal: str) -> tuple[str, Any]:
    """The key that a cell's value goes under, which its unit decides, and the value."""
    if column.kind is None:
        return column.key, cell if column.raw else text_of(cell)
    own = column.kind.split(cell)[1] if column.alternatives and isinstance(cell, str) else ""
    target = column.by_unit.get(own or unit, column)
    return target.key, read_number(cell, target.kind or column.kind, unit, target.plausible, decimal)


class ColumnReader:
    def __init__(self, found: Found, blanks: Collection[Any], decimal: str, can_be_mapped: bool) -> None:
        self._found, self._blanks, self._decimal = found, blanks, decimal
        self._can_be_mapped = can_be_mapped
        self._cure: str | None = None

    def read(self, cell: Cell, unit_cell: Cell = "") -> Outcome | None:
        """None for a cell that counts as empty."""
        if cell in self._blanks or cell == "":
            return None
        found = self._found
        try:
            if isinstance(cell, str) and cell[0] == "#" and _SPREADSHEET_ERROR.match(cell):
                raise InputError(f"the cell holds {cell}.")
            if isinstance(cell, str) and cell in DITTOS:
                raise InputError("a ditto mark has nothing above it to repeat.")
            unit = self._unit(cell, compact(text_of(unit_cell))) if found.column.kind else ""
            return value_in(found.column, cell, unit, self._decimal)
        except InputError as error:
            return None, f"{found.label}: {error}"

    def _unit(self, cell: Cell, beside: str) -> str:
        """The unit for a cell that has none of its own."""
        found, kind = self._found, self._found.column.kind
        unit = beside or found.unit or found.column.unit
        fits = unit in found.column.by_unit or (kind is not None and unit in kind.scales)
        if fits and not (found.fault or beside or found.needs_unit_beside):
            return unit
        own = kind.split(cell)[1] if kind and isinstance(cell, str) else ""
        if own and beside and not same_unit(found.column, own, beside):
            raise InputError(f'"{cell}" disagrees with the unit beside it, {units.spelled(beside)}. Correct one.')
        if own or not starts_with_number(cell):
            return unit if fits else next(iter(found.column.by_unit), "")
        if found.fault:
            raise InputError(found.fault)
        if found.needs_unit_beside and not beside:
            raise InputError("has no unit beside it, and other rows are not in amperes. Fill in the unit.")
        if (
            beside
            and found.unit
            and not found.unit.startswith("amp")
            and not same_unit(found.column, beside, found.unit)
        ):
            stated = f"{found.stated} gives the unit as {units.spelled(found.unit)}"
            raise InputError(f"{stated}, but the column of units as {units.spelled(beside)}. Correct one.")
        if not fits:
            raise InputError(self._misfit(cell, unit, beside))
        return unit

    def _misfit(self, cell: Cell, unit: str, beside: str) -> str:
        found, kind = self._found, self._found.column.kind or units.NUMBER
        if found.misfit and unit == found.unit:
            return found.misfit
        if unit:
            where = "the column of units" if beside else found.stated or "the header"
            return f'"{units.spelled(unit)}", in {where}, is not a unit of {kind.name}. Write it like {kind.example}.'
        if self._cure is None:
            cures = [f'--column "{found.column.key}_{usual}={found.label}"' for usual in self._likely_units(cell)]
            self._cure = f", or add {' or '.join(cures)}" if cures and self._can_be_mapped else ""
        return f"{text_of(cell)} has no unit. Put one in the header{self._cure}."

    def _likely_units(self, cell: Cell) -> list[str]:
        column = self._found.column
        usual = list(_USUAL_UNITS.get(column.kind or units.NUMBER, ()))
        likely = []
        for unit in usual:
            with suppress(InputError):
                if (
                    column.plausible[0]
                    <= value_in(column, cell, compact(unit), self._decimal)[1]
                    <= column.plausible[1]
                ):
                    likely.append(unit)
        return likely or usual


def agree(column: Column, first: Any, second: Any) -> bool:
    """Whether two columns state one value, perhaps in two units."""
    if first == second or column.kind is None:
        return bool(first == second)
    return bool(abs(first - second) <= (0.6 if column.kind.offsets else 0.01 * abs(first)))


def shown(found_or_set: Column, value: Any, unit: str) -> str:
    """A value as it was understood, in the unit that it was stated in."""
    kind = found_or_set.kind
    if kind is None:
        return text_of(value)
    if kind.compass:
        return f"{abs(value):.6g}° {kind.compass[value < 0].upper()}"
    if not unit or unit not in kind.scales:
        unit = next((name for name, scale in kind.scales.items() if name and scale == 1), "")
    number = value / kind.scales.get(unit, 1) - kind.offsets.get(unit, 0.0)
    return f"{round(number, 12):.6g} {'' if unit == 'pu' else units.spelled(unit)}".strip()
