"""Reads tables with temperatures down one side and ratings, or other temperatures, across the top."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.errors import InputError, located
from pjmrate.readers.cells.numbers import looks_numeric, read_number
from pjmrate.readers.cells.sheets import Cell, Sheet
from pjmrate.readers.cells.table import BLANKS, PLAUSIBLE_AMPS
from pjmrate.readers.check import labels
from pjmrate.readers.check.extent import Extent, View
from pjmrate.readers.check.labels import AMBIENT, CONDUCTOR, first, says, words
from pjmrate.studies.check.recompute import LegacyCell, LegacyTable
from pjmrate.thermal.conditions import check_range

_RATING_WORDS = r"amp|rating|current|day|night|emerg"
NO_VALUE = BLANKS | {"n/a", "N/A", "na", "NA"}


@dataclass
class Findings:
    """What has been read of one file so far."""

    profile: Profile
    night: bool | None  # for tables that do not say
    ambient_unit: str | None
    tables: list[LegacyTable] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def add(self, place: str, layout: str, cells: list[LegacyCell], unstated_period: bool) -> None:
        if unstated_period:
            layout += f"; day or night is not stated, so {'night' if self.night else 'day'} is taken"
        if cells:
            self.tables.append(LegacyTable(place, layout, cells))


def find_matrices(sheet: Sheet, findings: Findings) -> None:
    taken: set[tuple[int, int]] = set()
    for turned in (False, True):
        view = View(sheet, turned, taken)
        for top, axis in view.axis_starts():
            if (matrix := _Matrix(view, top, axis, findings)).is_table():
                try:
                    matrix.read()
                except InputError as error:
                    findings.problems.append(str(error))
                taken.update(
                    view.address(row, column) for row in matrix.header_rows + matrix.rows for column in matrix.columns
                )

    loose = [
        row
        for row, cells in enumerate(sheet.rows if taken else ())
        if sum(
            looks_numeric(cell)
            for column, cell in enumerate(cells)
            if (row, column) not in taken and (row, column) not in sheet.merged
        )
        > 1
    ]
    if loose:
        findings.skipped.append(
            f"{sheet.place(loose[0])}: {len(loose)} rows of numbers from here on are in no labeled table"
        )


class _Matrix(Extent):
    def __init__(self, view: View, top: int, axis: int, findings: Findings) -> None:
        super().__init__(view, top, axis)
        self.findings = findings

    def is_table(self) -> bool:
        """A list of inputs with a temperature in it is no table: nothing in it is headed like a rating."""
        if not super().is_table() or (self.view.turned and len(self.rows) < 2):
            return False
        texts = [text for column in self.body for text in self.headings(column)]
        named = (says(_RATING_WORDS, text) or labels.rating_in(text, self.findings.profile) for text in texts)
        return any(named) or len(self._top_cells()) > 1 or any(map(labels.temperature_in, texts)) or len(self.rows) > 3

    def read(self) -> None:
        view, findings = self.view, self.findings
        (top, left), (bottom, right) = (
            view.address(self.header_rows[-1], self.columns[0]),
            view.address(self.rows[-1], self.columns[-1]),
        )
        place = f"{view.sheet.place()}, {view.sheet.cell_name(top, left)}:{view.sheet.cell_name(bottom, right)}"
        self.titles = labels.titles(view.sheet, top, left, right, view.taken)
        self.side_label = " ".join(
            words(cell) for cell in self.above(self.axes[0])[: len(self.header_rows) + 1][::-1] if cell != ""
        )
        if labels.not_amperes(self.titles[-1]) or (
            labels.not_amperes(" ".join(self.titles[:-1][:2])) and not says("rating|ampacity", self.titles[0])
        ):
            findings.skipped.append(f"{place}: its title says that it does not hold amperes")
            return
        for column in [column for column in self.body if self._holds_no_amperes(column)]:
            findings.skipped.append(f"{view.place(self.header_rows[0], column)}: not in amperes")
            self.body.remove(column)
        amps = {(row, column): self._amps(row, column) for row in self.rows for column in self.body}
        if blank := sum(value is None for value in amps.values()):
            findings.skipped.append(f"{place}: {blank} cells without a value")
        self.ambient_down = self._ambient_is_down(amps)
        with located(place):
            self.side, self.across = self._temperatures()
        self._collect(place, amps)

    def _holds_no_amperes(self, column: int) -> bool:
        heading = " ".join(self.headings(column))
        remarks = not any(looks_numeric(self.view.at(row, column)) for row in self.rows) and not says(r"\d", heading)
        return labels.not_amperes(heading) or (remarks and not labels.rating_in(heading, self.findings.profile))

    def _amps(self, row: int, column: int) -> float | None:
        if (cell := self.view.at(row, column)) in NO_VALUE:
            return None
        unit = "ka" if says(r"\bka\b", " ".join([*self.headings(column), self.titles[0]])) else ""
        try:
            amps = read_number(cell, units.CURRENT, unit, PLAUSIBLE_AMPS, self.view.sheet.decimal)
            check_range("current", amps)
        except InputError as error:
            self.findings.problems.append(f"{self.view.place(row, column)}: {error}")
            return None
        return amps

    def _number(self, row: int, column: int) -> tuple[float, str]:
        """A temperature as written, and the unit in its cell if it has one."""
        cell = self.view.at(row, column)
        unit = units.split_unit(cell)[1] if isinstance(cell, str) else ""
        with located(f"cell {self.view.sheet.cell_name(*self.view.address(row, column))}"):
            if cell == "":
                raise InputError("the temperature is missing.")
            degrees = read_number(cell, units.TEMPERATURE, "c", (-100, 500), self.view.sheet.decimal)
        return (units.to_fahrenheit(degrees) if unit in units.TEMPERATURE.offsets else degrees), unit

    def _top_cells(self) -> dict[int, int]:
        """For each column headed by a temperature, the row of that heading."""

        def is_temperature(cell: Cell) -> bool:
            return looks_numeric(cell) and (
                not isinstance(cell, str) or units.split_unit(cell)[1] in ("", *units.TEMPERATURE.scales)
            )

        rows = {
            column: first(row if is_temperature(self.view.at(row, column)) else None for row in self.header_rows)
            for column in self.body
        }
        return {column: row for column, row in rows.items() if isinstance(row, int)}

    def _ambient_is_down(self, amps: dict[tuple[int, int], float | None]) -> bool:
        """A corner label may describe either axis, but a rating can only fall with ambient and rise with its limit."""
        side = {
            row: self._number(row, self.axes[0])[0]
            for row in self.rows
            if looks_numeric(self.view.at(row, self.axes[0]))
        }
        pairs = np.array(
            [(side[row], value) for (row, _), value in amps.items() if value is not None and row in side]
        ).reshape(-1, 2)
        if len(set(pairs[:, 0])) > 1 and len(self._top_cells()) == len(self.body):
            return bool(np.cov(pairs.T)[0, 1] <= 0)
        return says(AMBIENT, self.side_label) or not says(CONDUCTOR, self.side_label)

    def _temperatures(self) -> tuple[dict[int, float], dict[int, float]]:
        """°C by row, and by column where the heading is a temperature."""
        down, across = (AMBIENT, CONDUCTOR) if self.ambient_down else (CONDUCTOR, AMBIENT)
        top_labels = [text for column in self.body for text in self.headings(column) if not re.match(r"-?\d", text)]
        around = [self.side_label, *top_labels, *self.titles]

        def stated(subject: str, other: str, own: list[str]) -> Any:
            unnamed = (labels.unit_in(text) for text in own if not says(other, text))
            return first([*unnamed, *(labels.unit_in(text, subject) for text in around)])

        versions = []
        for axis in self.axes:
            label = " ".join(words(cell) for cell in self.above(axis)[: len(self.header_rows) + 1] if cell != "")
            own = [words(first(cell or None for cell in self.above(axis))), label]
            versions.append(
                self._axis({row: self._number(row, axis) for row in self.rows}, stated(down, across, own), down)
            )
        if any(abs(versions[0][0][row] - versions[-1][0][row]) > 0.6 for row in self.rows):
            raise InputError("its °F and °C columns disagree.")
        tops = {column: self._number(row, column) for column, row in self._top_cells().items()}
        return max(versions, key=lambda version: version[1])[0], self._axis(
            tops, stated(across, down, top_labels), across
        )[0]

    def _axis(
        self, written: dict[int, tuple[float, str]], unit: str | None, subject: str
    ) -> tuple[dict[int, float], int]:
        """°C by position, and how exact the values look: a converted column is rounded, the original is regular."""
        values = np.array([value for value, _ in written.values()])
        if not unit and not all(own for _, own in written.values()):
            unit = self._only_possible_unit(values, subject)
        celsius = {at: units.TEMPERATURE.to_si(value, own or unit or "") for at, (value, own) in written.items()}
        check_range("ambient_c" if subject == AMBIENT else "limit_c", np.array(list(celsius.values())))
        return celsius, 2 * (len(set(np.diff(values).round(6))) <= 1) + (not np.any(values % 1))

    def _only_possible_unit(self, values: np.ndarray, subject: str) -> str:
        if subject == AMBIENT:
            if unit := self.findings.ambient_unit or ("f" if values.max() > 75 else None):
                return unit
            raise InputError("the ambient could be in °F or °C. Put the unit in its heading, or give --ambient-unit.")
        # No bus is rated to run below 50 °C (122 °F) or above 250 °C.
        if (values.min() < 122) != (values.max() > 250):
            return "c" if values.min() < 122 else "f"
        raise InputError("the conductor temperatures could be in °F or °C. Put the unit in their heading.")

    def _collect(self, place: str, amps: dict[tuple[int, int], float | None]) -> None:
        view, findings, cells, unstated = self.view, self.findings, [], False
        meanings: dict[tuple[Any, ...], LegacyCell] = {}
        for column in self.body:
            own = self.headings(column)
            rating: Any = first(labels.rating_in(text, findings.profile) for text in own)
            degrees: Any = self.across.get(column, first(labels.temperature_in(text) for text in own))
            if (
                self.ambient_down
                and rating is None
                and degrees is None
                and says(_RATING_WORDS, own[0] if own else "")
                and not says("emerg", " ".join(own))
            ):
                rating = first(labels.rating_in(text, findings.profile) for text in self.titles)
                degrees = first(labels.temperature_in(text) for text in self.titles if says(CONDUCTOR, text))
            if degrees is None and (rating is None or not self.ambient_down):
                findings.skipped.append(
                    f'{view.place(self.header_rows[0], column)}: "{" ".join(own[::-1])}" names no rating or temperature'
                )
                continue
            period = first(
                labels.night_in(text) for text in [*own, self.side_label, *self.titles, words(view.sheet.file)]
            )
            wind: Any = first(labels.wind_in(text) for text in [*own, *self.titles])
            unstated |= period is None and not self.periods
            for row in self.rows:
                if (value := amps[row, column]) is None:
                    continue
                night = first(
                    [*(labels.night_in(words(view.at(row, c))) for c in self.periods), period, findings.night]
                )
                ambient, limit = (self.side[row], degrees) if self.ambient_down else (degrees, self.side[row])
                cell = LegacyCell(view.place(row, column), ambient, bool(night), rating, limit, wind, value)
                if (twin := meanings.setdefault((row, *cell[1:-1]), cell)).amps != value and limit is None:
                    raise InputError(
                        f"{cell.place}: its headings say the same as those of {twin.place}. Label day and night."
                    )
                cells.append(cell)
        by_rating = any(cell.limit_c is None for cell in cells)
        findings.add(place, "ambient against " + ("rating" if by_rating else "conductor temperature"), cells, unstated)
