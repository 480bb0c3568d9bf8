"""The temperatures down the side and across the top of a grid: which is the air's, and in what unit."""

import re
from typing import Any

import numpy as np

from pjmrate import units
from pjmrate.errors import InputError, located
from pjmrate.readers.cells.numbers import read_number
from pjmrate.readers.cells.sheets import Cell
from pjmrate.readers.check.columns import only_possible_unit
from pjmrate.readers.check.findings import Findings
from pjmrate.readers.check.layouts.extent import Extent
from pjmrate.readers.check.wording import labels
from pjmrate.readers.check.wording.labels import AMBIENT, CONDUCTOR, first, is_number, says, words
from pjmrate.thermal.conditions import check_range


def top_cells(grid: Extent) -> dict[int, int]:
    """For each column headed by a temperature, the row of that heading."""

    def is_temperature(cell: Cell) -> bool:
        unit = units.TEMPERATURE.split(cell)[1] if isinstance(cell, str) else ""
        return is_number(cell) and unit in ("", *units.TEMPERATURE.scales)

    rows = {
        column: first(row if is_temperature(grid.view.at(row, column)) else None for row in grid.header_rows)
        for column in grid.body
    }
    return {column: row for column, row in rows.items() if row is not None}


class Axes:
    def __init__(self, grid: Extent, titles: list[str], findings: Findings) -> None:
        self.grid, self.titles, self.findings = grid, titles, findings
        above = grid.above(grid.axes[0])[: len(grid.header_rows) + 1]
        self.side_label = " ".join(words(cell) for cell in reversed(above) if cell != "")
        self.units: dict[str, str] = {}  # by subject, for the account
        headings = [text for column in grid.body for text in grid.headings(column)]
        self._top_labels = [text for text in headings if not re.match(r"[-(]?\d", text)]

    def ambient_is_down(self, amps: dict[tuple[int, int], float]) -> bool:
        """A corner label may describe either axis, but a rating can only fall with ambient and rise with its limit."""
        grid, axis = self.grid, self.grid.axes[0]
        side = {row: self._number(row, axis)[0] for row in grid.rows if is_number(grid.view.at(row, axis))}
        pairs = np.array([(side[row], value) for (row, _), value in amps.items() if row in side]).reshape(-1, 2)
        if len(set(pairs[:, 0])) > 1 and len(top_cells(grid)) == len(grid.body) and not grid.margins:
            return bool(np.cov(pairs.T)[0, 1] <= 0)
        return says(AMBIENT, self.side_label) or not says(CONDUCTOR, self.side_label)

    def down(self, subject: str) -> dict[int, float]:
        """°C by row."""
        grid, versions = self.grid, []
        for axis in grid.axes:
            above = [words(cell) for cell in grid.above(axis)[: len(grid.header_rows) + 1] if cell != ""]
            unit = self._stated_unit(subject, [*above[:1], " ".join(above)])
            versions.append(self._axis({row: self._number(row, axis) for row in grid.rows}, unit, subject))
        if any(abs(versions[0][0][row] - versions[-1][0][row]) > 0.6 for row in grid.rows):
            raise InputError("its °F and °C columns disagree.")
        celsius, _, self.units[subject] = max(versions, key=lambda version: version[1])
        return celsius

    def across(self, subject: str) -> dict[int, float]:
        """°C by column, where the heading is a temperature."""
        tops = {column: self._number(row, column) for column, row in top_cells(self.grid).items()}
        if not tops:
            return {}
        celsius, _, self.units[subject] = self._axis(tops, self._stated_unit(subject, self._top_labels), subject)
        return celsius

    def subject_across(self) -> str | None:
        """Where the side holds names. None if the headings have units of their own, and so speak for themselves."""
        tops = [self._number(row, column) for column, row in top_cells(self.grid).items()]
        if all(unit for _, unit in tops):
            return None
        text = " ".join(self._top_labels)
        return CONDUCTOR if says(CONDUCTOR, text) and not says(AMBIENT, text) else AMBIENT

    def _stated_unit(self, subject: str, own: list[str]) -> str | None:
        other = CONDUCTOR if subject == AMBIENT else AMBIENT
        unnamed = [labels.unit_in(text) for text in own if not says(other, text)]
        around = [self.side_label, *self._top_labels, *self.titles]
        return first([*unnamed, *(labels.unit_in(text, subject) for text in around)])

    def _number(self, row: int, column: int) -> tuple[float, str]:
        """A temperature as written, and the unit in its cell if it has one."""
        view = self.grid.view
        cell = view.at(row, column)
        unit = units.TEMPERATURE.split(cell)[1] if isinstance(cell, str) else ""
        with located(f"cell {view.sheet.cell_name(*view.address(row, column))}"):
            if cell == "":
                raise InputError("the temperature is missing.")
            degrees = read_number(cell, units.TEMPERATURE, "c", (-100, 500), view.sheet.decimal)
        return (units.to_fahrenheit(degrees) if unit in units.TEMPERATURE.offsets else degrees), unit

    def _axis(self, written: dict[int, Any], unit: str | None, subject: str) -> tuple[dict[int, float], int, str]:
        """°C by position; how exact the values look, since a converted column is rounded; and the unit."""
        values = np.array([value for value, _ in written.values()])
        if not unit and not all(own for _, own in written.values()):
            unit = self._only_possible_unit(values.tolist(), subject)
        celsius = {at: units.TEMPERATURE.to_si(value, own or unit or "") for at, (value, own) in written.items()}
        check_range("ambient_c" if subject == AMBIENT else "limit_c", np.array(list(celsius.values())))
        exactness = 2 * (len(set(np.diff(values).round(6))) <= 1) + (not np.any(values % 1))
        return celsius, exactness, units.spelled(unit) if unit else "each cell's own unit"

    def _only_possible_unit(self, values: list[float], subject: str) -> str:
        if subject == AMBIENT:
            self.findings.options_used.add("ambient_unit")
        if unit := only_possible_unit("ambient" if subject == AMBIENT else "limit", values, self.findings.ambient_unit):
            return unit
        if subject == AMBIENT:
            raise InputError("the ambient could be in °F or °C. Put the unit in its heading, or give --ambient-unit.")
        raise InputError("the conductor temperatures could be in °F or °C. Put the unit in their heading.")
