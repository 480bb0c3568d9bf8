"""Reads grids: temperatures or conductors down one side, and ratings or other temperatures across the top."""

import re
from collections.abc import Iterator
from statistics import median
from typing import Any

from pjmrate import units
from pjmrate.errors import InputError, located
from pjmrate.readers.cells.columns import Column
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.numbers import read_number
from pjmrate.readers.cells.sheets import Sheet, text_of
from pjmrate.readers.cells.table import PLAUSIBLE_AMPS
from pjmrate.readers.check.columns import NO_VALUE, facts_of
from pjmrate.readers.check.findings import Aside, Entry, Findings, Written
from pjmrate.readers.check.layouts import asides, headings, loose
from pjmrate.readers.check.layouts.axes import Axes, top_cells
from pjmrate.readers.check.layouts.extent import Extent, NamedExtent, View
from pjmrate.readers.check.wording import labels
from pjmrate.readers.check.wording.labels import AMBIENT, CONDUCTOR, RATING_WORDS, is_number, says, words
from pjmrate.readers.check.wording.remarks import Taken
from pjmrate.readers.check.wording.statements import Facts
from pjmrate.readers.check.wording.surroundings import Area, Surroundings
from pjmrate.thermal.conditions import check_range

_NAMES = Column("conductor", fill_down=True)
_USUAL_HEAT_TERM = 250  # at most, in W/ft or degrees: greater numbers need their unit in the title
_MOST_KA = 100
_KEYS = {AMBIENT: "ambient", CONDUCTOR: "limit"}


def find_grids(sheet: Sheet, taken: Taken, findings: Findings) -> Iterator["Grid"]:
    """Each one's cells join `taken`."""

    def is_condition(label: str) -> bool:
        found = findings.schema.match(label) if label else None
        return found is not None and found[0].key not in ("amps", "mva", "ambient")

    def is_name_label(label: str) -> bool:
        mapped = findings.schema.mapped(label)
        return (
            bool(re.fullmatch(f"{findings.kind.name_label}|season", words(label)))
            or (mapped or "").lower() == findings.kind.key
        )

    upright, turned = View(sheet, False, taken), View(sheet, True, taken)
    for view, kind, starts in (
        (upright, NamedExtent, upright.name_starts(is_name_label, findings.kind.names_one)),
        (upright, Extent, upright.axis_starts()),
        (turned, Extent, turned.axis_starts()),
    ):
        for top, axis in starts:
            if (grid := Grid(kind(view, top, axis, is_condition), findings)).is_table():
                grid.extent.view = view.only(cells := grid.cells())
                taken.update(cells)
                yield grid


class Grid:
    def __init__(self, extent: Extent, findings: Findings) -> None:
        self.extent, self.findings, self.sheet = extent, findings, extent.view.sheet
        self.by_name = isinstance(extent, NamedExtent)
        self._side = "season" if "season" in map(words, extent.above(extent.axes[0])) else findings.kind.key
        self._limiting: list[int] = []  # the columns that name limiting elements
        self._others: list[int] = []  # the columns that hold neither ratings nor a condition that we know

    def is_table(self) -> bool:
        """A list of inputs with a temperature in it is no table: nothing in it is headed like a rating."""
        extent = self.extent
        if not extent.is_table() or (extent.view.turned and len(extent.rows) < 2):
            return False
        columns = [column for column in extent.body if not self.by_name or self._could_hold_ratings(column)]
        texts = [text for column in columns for text in extent.headings(column)]
        if any(says(rf"{RATING_WORDS}|day|night", text) or self.findings.rating_named(text) for text in texts):
            return True
        if len(top_cells(extent).keys() & columns) > 1 or any(map(labels.temperatures_in, texts)):
            return True
        return not self.by_name and (len(extent.rows) > 3 or any(map(self.findings.kind.names_one, texts)))

    def _could_hold_ratings(self, column: int) -> bool:
        extent = self.extent
        texts = extent.headings(column)
        # Over a temperature, "Conductor temperature" heads ratings.
        heading = " ".join(texts)
        heading = re.sub(r"temp\w*", "", heading) if says(r"\d", heading) else heading
        cells = [cell for row in extent.rows if is_number(cell := extent.view.at(row, column)) or labels.size_of(cell)]
        if self.findings.mapped(*headings.names_of(extent.written_headings(column)), self._name(column)):
            return True
        size = max(map(labels.size_of, cells), default=0.0)
        if labels.names_no_rating(heading, size) and (
            says("%|per ?cent|diff|gain", heading) or not self._is_named(texts[:1])
        ):
            return False
        if self._is_named(texts) or (texts and says(rf"^[-(]?\d|{labels.TEMPERATURE}", texts[0])):
            written = (text_of(extent.view.at(row, column)) for row in extent.rows)
            return not self.by_name or any(says(r"^\W*\d|^#", text) for text in written)
        return any(loose.could_be_rating(cell, heading) for cell in cells)

    def _is_named(self, texts: list[str]) -> bool:
        rated = any(labels.rating_in(text, self.findings.profile) for text in texts)
        return rated and not labels.names_heat_term(" ".join(texts)) and not says("temp|factor|ratio\\b", texts[0])

    def cells(self) -> Taken:
        extent = self.extent
        return {
            extent.view.address(row, column) for row in extent.header_rows + extent.rows for column in extent.columns
        }

    @property
    def area(self) -> Area:
        extent = self.extent
        first = extent.view.address(extent.header_rows[-1], extent.columns[0])
        return Area(*first, *extent.view.address(extent.rows[-1], extent.columns[-1]))

    def _name(self, column: int) -> str:
        """As --ignore and --column take it."""
        return self.sheet.list_rows([column]) if self.extent.view.turned else self.sheet.column_name(column)

    def _detail(self, column: int) -> str:
        return f'{self._name(column)} "{" ".join(reversed(self.extent.written_headings(column)))}"'

    def read(self, around: Surroundings) -> None:
        extent, findings, name = self.extent, self.findings, self.area.name(self.sheet)
        if self._holds_another_quantity(around.titles):
            findings.skip(self.sheet, name, "its title says that it does not hold amperes")
            return
        place = f"{self.sheet.place()}, {name}"
        by_row = self._conditions()
        written = {column: extent.written_headings(column) for column in extent.body}
        by_column = {column: headings.meaning_of(written[column], self._name(column), findings) for column in written}
        in_title = (around.first_said(labels.rating_unit_in, notes=True) or ("a",))[0]
        values = self._values(by_column, in_title)
        with located(place):
            side, layout = self._temperatures(around, values, by_row, by_column)
        entries = self._entries(values, by_row, by_column)
        rated = {row for row, _ in values}
        names = {row: facts.get("name", "") for row, facts in by_row.items()}
        unrated = [(name, extent.view.place(row, extent.axes[0])) for row, name in names.items() if row not in rated]
        left = self._asides(names, written)
        count = findings.settle(Written(self.sheet, self.area, around, place, layout, entries, left, unrated))
        if count:
            known = [texts for column, texts in written.items() if self._is_known(by_column[column])]
            columns = ", ".join(dict.fromkeys(" ".join(reversed(texts)) for texts in known))
            shown = columns if len(known) <= 8 else f"{len(known)} columns"
            findings.use(self.sheet, name, f"{count} ratings, by {side} and by {shown}")

    def _asides(self, names: dict[int, str], written: dict[int, list[str]]) -> list[Aside]:
        extent, area = self.extent, self.area.name(self.sheet)
        found = asides.of_names(area, names.values())
        found += [Aside(area, text, is_heading=True) for texts in written.values() for text in texts]
        for column in self._others:
            cells = [(name, extent.view.at(row, column)) for row, name in names.items()]
            found += asides.of_column(self._name(column), " ".join(reversed(extent.written_headings(column))), cells)
        return found

    def _is_known(self, meaning: Facts) -> bool:
        return "limit" in meaning or "rating" not in meaning or bool(self.findings.rating_named(meaning["rating"]))

    def _holds_another_quantity(self, titles: list[str]) -> bool:
        """A title that gives a property's value, as "53 % conductivity" does, says nothing of the table's unit."""
        *lines, sheet_name = titles
        if lines and says("rating|ampacit", lines[0]) and not labels.names_heat_term(sheet_name):
            lines = []
        clauses = [part for text in (*lines[:2], sheet_name) for part in text.split(",") if not says(r"\d", part)]
        extent = self.extent
        size = median(labels.size_of(extent.view.at(row, column)) for row in extent.rows for column in extent.body)
        if terms := list(filter(labels.names_heat_term, clauses)):
            return size < _USUAL_HEAT_TERM or says(r"w ?/ ?(ft|m)\b|watts|\(°? ?[cfk]\)", " ".join(terms))
        return any(map(labels.names_property, clauses)) and size < loose.LEAST_AMPS

    def _conditions(self) -> dict[int, Facts]:
        """What each row states. The columns that hold no ratings leave the body."""
        extent, findings = self.extent, self.findings
        columns: dict[str, dict[int, Any]] = {}
        details, body = [], []
        if self.by_name:
            columns[self._side] = headings.read_condition(extent, Found(_NAMES, extent.axes[0], "", "name"), findings)
            findings.reading.take("column", findings.kind.key)
        for column in sorted([*extent.margins, *extent.body]):
            if self._is_ignored(column):
                findings.leave(self.sheet, self._detail(column), "--ignore names it")
            elif findings.kind.key == "facility" and headings.names_limiting_element(extent.headings(column)):
                self._limiting.append(column)
                findings.use(self.sheet, self._detail(column), "the limiting element")
            elif (condition := headings.condition_in(extent, column, findings)) and self._is_new(condition, columns):
                columns[condition[0]] = headings.read_condition(extent, condition[1], findings)
                unit = f", in {units.spelled(condition[1].unit)}" if condition[1].unit else ""
                findings.use(self.sheet, self._detail(column), f"each row's {condition[0].replace(':', ' for ')}{unit}")
            elif self._could_hold_ratings(column):
                body.append(column)
            else:
                self._others.append(column)
                details += [column] if says(labels.DETAILS, " ".join(extent.headings(column))) else []
                findings.skip(self.sheet, self._detail(column), "not in amperes")
        for column in extent.periods:
            columns["period"] = {row: cell for row in extent.rows if (cell := extent.view.at(row, column)) != ""}
        if details and "conductor" in columns:
            columns["details"] = {row: " ".join(words(extent.view.at(row, c)) for c in details) for row in extent.rows}
        extent.body = body
        by_row = {}
        for row in extent.rows:
            with located(extent.view.place(row, extent.axes[0])):
                by_row[row] = facts_of({key: values[row] for key, values in columns.items() if row in values})
        return by_row

    def _is_new(self, condition: tuple[str, Found], columns: dict[str, Any]) -> bool:
        """A "Type" beside a conductor's name is more often its family than a rating's name."""
        key, found = condition
        if key == "rating" and words(found.label) == "type":
            cells = (text_of(self.extent.view.at(row, found.position)) for row in self.extent.rows)
            return any(map(self.findings.rating_named, cells))
        return key not in columns

    def _is_ignored(self, column: int) -> bool:
        reading, names = self.findings.reading, headings.names_of(self.extent.written_headings(column))
        if not reading.ignore or self.findings.is_ignored(*names):
            return bool(reading.ignore)
        return not self.extent.view.turned and any(reading.ignores_column(self.sheet, column, name) for name in names)

    def _values(self, by_column: dict[int, Facts], in_title: str) -> dict[tuple[int, int], float]:
        extent, values, blank = self.extent, {}, 0
        for column, meaning in by_column.items():
            cells = {row: cell for row in extent.rows if (cell := extent.view.at(row, column)) not in NO_VALUE}
            blank += len(extent.rows) - len(cells)
            if any(isinstance(cell, str) and units.split_unit(cell)[1] == "mva" for cell in cells.values()):
                meaning["unit"] = "mva"
            unit = meaning.get("unit", in_title)
            if (
                unit == "ka"
                and "unit" not in meaning
                and min(map(labels.size_of, cells.values()), default=0) > _MOST_KA
            ):
                unit = meaning["unit"] = "a"  # The title's kA is another column's.
            kind = {"mva": units.MVA, "mw": units.MW}.get(unit, units.CURRENT)
            plausible = PLAUSIBLE_AMPS if kind is units.CURRENT else (5.0, 20_000.0)
            for row, cell in cells.items():
                try:
                    values[row, column] = read_number(
                        labels.without_footnote(cell), kind, unit, plausible, self.sheet.decimal
                    )
                    check_range("current", values[row, column])
                except InputError as error:
                    self.findings.problems.append(f"{extent.view.place(row, column)}: {error}")
        if blank:
            self.findings.skip(self.sheet, self.area.name(self.sheet), f"{blank} cells without a value")
        return values

    def _temperatures(
        self,
        around: Surroundings,
        values: dict[tuple[int, int], float],
        by_row: dict[int, Facts],
        by_column: dict[int, Facts],
    ) -> tuple[str, str]:
        """Adds those of the side and the top to the facts. Returns what the side holds, and the layout's name."""
        axes = Axes(self.extent, around.titles, self.findings)
        if self.by_name:
            if subject := axes.subject_across():
                for column, degrees in axes.across(subject).items():
                    by_column[column][_KEYS[subject]] = degrees
            headings.make_one_scale(list(by_column.values()), air_only=self.findings.kind.key == "facility")
            return self._side, f"a row for each {self._side}"
        down, across = (AMBIENT, CONDUCTOR) if axes.ambient_is_down(values) else (CONDUCTOR, AMBIENT)
        for row, degrees in axes.down(down).items():
            by_row[row][_KEYS[down]] = degrees
        tops, night = axes.across(across), labels.night_in(axes.side_label)
        for column, meaning in by_column.items():
            # Whatever its size, a temperature in a heading is the one that the side does not give.
            stated = [meaning.pop(key) for key in _KEYS.values() if key in meaning]
            if column in tops or len(stated) == 1:
                meaning[_KEYS[across]] = tops[column] if column in tops else stated[0]
            if night is not None:
                meaning.setdefault("night", night)
        by_rating = down == AMBIENT and any("limit" not in meaning for meaning in by_column.values())
        side = f"{'ambient' if down == AMBIENT else 'conductor temperature'} in {axes.units[down]}"
        return side, "ambient against " + ("rating" if by_rating else "conductor temperature")

    def _entries(
        self, values: dict[tuple[int, int], float], by_row: dict[int, Facts], by_column: dict[int, Facts]
    ) -> list[Entry]:
        view, entries = self.extent.view, []
        several = len({meaning.get("rating") for meaning in by_column.values()}) > 1
        limiting = headings.limiting_columns(self.extent, self._limiting, by_column, self.findings)
        twins: dict[Any, Entry] = {}
        for (row, column), value in values.items():
            own, meaning = by_row[row], by_column[column]
            if several and "limit" in own and "rating" in meaning:
                own = {"limit:any" if key == "limit" else key: fact for key, fact in own.items()}
            entry = Entry(view.place(row, column), value, own | meaning)
            if "limit" not in entry.facts and labels.rating_in(meaning.get("rating", "normal"), self.findings.profile):
                twin = twins.setdefault((row, *sorted(meaning.items())), entry)
                if twin.value != value:
                    raise InputError(
                        f"{entry.place}: its headings say the same as those of {twin.place}. Label day and night."
                    )
            if column in limiting:
                entry.facts["limiting"] = text_of(view.at(row, limiting[column]))
            if "unit" in meaning and meaning["unit"] != "a":
                entry.facts["ignoring"] = f'--ignore "{self.sheet.name or self.sheet.file}!{self._name(column)}"'
            entries.append(entry)
        return entries
