"""A facility's data sheet, and its full table. Past the list of elements, each goes by its number."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pjmrate.reports import parts
from pjmrate.reports.facilities.describing import described, site_letters, site_line
from pjmrate.reports.facilities.element_chart import element_chart
from pjmrate.reports.render.document import Block, Column, Figure, Heading, Table, Text, Value
from pjmrate.studies.facilities.facility import Facility
from pjmrate.studies.facilities.ratings import FacilityRatings, Positions
from pjmrate.studies.facilities.tables import FacilityTables
from pjmrate.studies.tables.rating_table import PERIODS
from pjmrate.units import Array, to_fahrenheit, to_mva

_MOST_RATINGS_ACROSS = 4
_MOST_NUMBERS_ACROSS = 21
_LIMITING_FILL = "#ffe9a8"


def data_sheets(tables: FacilityTables, indices: range, charts: bool) -> Iterator[Block]:
    for index in indices:
        sheet = _Sheet(tables, index)
        yield Heading(sheet.facility.name, new_page=True)
        yield site_line(sheet.facility)
        yield sheet.elements()
        yield from sheet.element_ratings()
        yield from sheet.limiting()
        yield sheet.gain()
        if charts:
            yield sheet.chart()
        yield from sheet.full_tables(with_mva=len(tables.ratings.profile.ratings) < _MOST_RATINGS_ACROSS)


def table_sheets(tables: FacilityTables, indices: range) -> Iterator[Block]:
    """For a workbook, where the tables of a sheet share their columns' widths: the full table and its key alone."""
    for index in indices:
        sheet = _Sheet(tables, index)
        key = "; ".join(f"{number} {element.name}" for number, element in enumerate(sheet.facility.elements, 1))
        yield Heading(sheet.facility.name)
        yield site_line(sheet.facility)
        yield Text(f"Elements by number: {key}.", "note")
        yield from sheet.full_tables(with_mva=True)


def _mva_decimals(mva: Array) -> int:
    return int(not np.any(mva > 999.9))


def next_of(ratings: FacilityRatings, index: int) -> tuple[Positions, Array]:
    """[case, rating]: the next limiting element, and what replacing the limiting one would gain in amperes."""
    assert ratings.next_amps is not None and ratings.next_limiting is not None
    return ratings.next_limiting[index], ratings.next_amps[index] - ratings.amps[index]


def _numbered(positions: np.ndarray) -> np.ndarray:
    return np.where(positions < 0, np.nan, positions + 1)


@dataclass(frozen=True)
class _Sheet:
    tables: FacilityTables
    index: int

    @property
    def facility(self) -> Facility:
        return self.tables.ratings.facilities[self.index]

    def _seasons(self, period: int) -> dict[int, list[str]]:
        """By the first case at each seasonal temperature of a period, the seasons that share it."""
        seasonal, cases = self.tables.in_seasons, dict[float, tuple[int, list[str]]]()
        for at, season in enumerate(seasonal.profile.seasons):
            case = 2 * at + period
            cases.setdefault(float(seasonal.ambient_c[0, case]), (case, []))[1].append(season.name)
        return dict(cases.values())

    def _fahrenheit(self, case: int) -> float:
        return round(to_fahrenheit(float(self.tables.in_seasons.ambient_c[0, case])), 1)

    def _groups_of_ratings(self) -> list[range]:
        count = len(self.tables.ratings.profile.ratings)
        return [range(at, min(at + _MOST_RATINGS_ACROSS, count)) for at in range(0, count, _MOST_RATINGS_ACROSS)]

    def elements(self) -> Table:
        facility, profile = self.facility, self.tables.ratings.profile
        elements = facility.elements
        columns: dict[str, list[Value]] = {
            "No.": list(range(1, len(elements) + 1)),
            "Element": [one.name for one in elements],
            "kV": [one.kv if facility.has_two_voltages else None for one in elements],
            "Site": [site_letters(one.sites) if len(facility.sites) > 1 else None for one in elements],
            "Owner": [one.owner for one in elements],
            "Source": [one.source for one in elements],
            "Rated by": [described(one, facility, profile) for one in elements],
        }
        columns = {label: cells for label, cells in columns.items() if any(cells)}
        rows = list(zip(*columns.values(), strict=True))
        return Table("Elements in series", [Column(label, None) for label in columns], rows, dense=True)

    def element_ratings(self) -> Iterator[Table]:
        """Every rating by day and the normal one by night: side by side if there is room."""
        ratings, title = (
            self.tables.ratings.profile.ratings,
            f"{self.facility.name}: each element at its own voltage, A",
        )
        days, nights = (list(self._seasons(period)) for period in range(len(PERIODS)))
        degrees = {case: f"{self._fahrenheit(case):g} °F" for case in (*days, *nights)}
        by_night = {(case, 0): Column(degrees[case], 0, f"Night, {ratings[0].title}") for case in nights}
        if len(days) * len(ratings) + len(nights) <= _MOST_NUMBERS_ACROSS:
            by_day = {
                (case, at): Column(rating.title, 0, f"Day, {degrees[case]}")
                for case in days
                for at, rating in enumerate(ratings)
            }
            yield self._of_elements(title, by_day | by_night)
            return
        groups = [
            {(case, at): Column(degrees[case], 0, f"Day, {rating.title}") for case in days}
            for at, rating in enumerate(ratings)
        ]
        columns: dict[tuple[int, int], Column] = {}
        for group in (*groups, by_night):
            if columns and len(columns) + len(group) > _MOST_NUMBERS_ACROSS:
                yield self._of_elements(title, columns)
                columns = {}
            columns |= group
        yield self._of_elements(title, columns)

    def _of_elements(self, title: str, columns: dict[tuple[int, int], Column]) -> Table:
        """`columns` are by case and rating. The limiting element is marked."""
        facility, (cases, ratings) = self.facility, np.array(list(columns)).T
        to_own_kv = facility.kv / np.array([element.kv for element in facility.elements])[:, None]
        amps = self.tables.elements_in_seasons[self.index][:, cases, ratings] * to_own_kv
        limiting = self.tables.in_seasons.limiting[self.index, cases, ratings].tolist()
        fills = {(element, at): _LIMITING_FILL for at, element in enumerate(limiting, 1) if element >= 0}
        rows = [[number, *own] for number, own in enumerate(amps.tolist(), 1)]
        return Table(title, [Column("No."), *columns.values()], rows, fills, dense=True)

    def limiting(self) -> Iterator[Table]:
        seasonal, index = self.tables.in_seasons, self.index
        following, gain = next_of(seasonal, index)
        amps = seasonal.amps[index]
        values = [amps, to_mva(amps, self.facility.kv), _numbered(seasonal.limiting[index]), _numbered(following), gain]
        labels = {"A": 0, "MVA": _mva_decimals(values[1]), "No.": 0, "Next": 0, "Gain": 0}
        title = f"{self.facility.name}: the most and next most limiting, and the amperes gained by replacing the first"
        for group in self._groups_of_ratings():
            columns = [Column("Season"), Column("Period"), Column("°F", None)]
            columns += [Column(*label, seasonal.profile.ratings[at].title) for at in group for label in labels.items()]
            numbers = np.stack(values, -1)[:, group].reshape(len(amps), -1).tolist()
            rows: list[list[Value]] = [
                [", ".join(names), period, self._fahrenheit(case), *numbers[case]]
                for at, period in enumerate(PERIODS)
                for case, names in self._seasons(at).items()
            ]
            yield Table(title, columns, rows)

    def gain(self) -> Text:
        seasonal, case = self.tables.in_seasons, max(self._seasons(0), key=self._fahrenheit)
        first, amps = int(seasonal.limiting[self.index, case, 0]), float(seasonal.amps[self.index, case, 0])
        following, gain = (values[case, 0] for values in next_of(seasonal, self.index))
        when, elements = f"By day at {self._fahrenheit(case):g} °F", self.facility.elements
        if first < 0:
            return Text(f"{when} there is no rating: an element's own table ends below that.", "caution")
        text = f"{when}, No. {first + 1} ({elements[first].name}) limits the normal rating to {amps:.0f} A."
        if following >= 0:
            text += (
                f" Replacing it would gain {gain:.0f} A ({to_mva(gain, self.facility.kv):.0f} MVA), "
                f"up to No. {following + 1} ({elements[following].name})."
            )
        return Text(text)

    def chart(self) -> Figure:
        amps = self.tables.elements_by_day[self.index]
        grid, normal = self.tables.grid, self.tables.ratings.profile.ratings[0]
        return element_chart(grid.fahrenheit[grid.rows("F")], amps[..., 0], self.facility, normal.title)

    def full_tables(self, with_mva: bool) -> Iterator[Table]:
        """The °F rows, an empty one, and the °C rows fill one page. Four ratings leave no room for MVA."""
        ratings, grid, facility = self.tables.ratings, self.tables.grid, self.facility
        amps = ratings.amps[self.index]
        mva = to_mva(amps, facility.kv)
        shown = {("A", 0): amps, ("MVA", _mva_decimals(mva)): mva, ("No.", 0): _numbered(ratings.limiting[self.index])}
        labels = [label for label in shown if with_mva or label[0] != "MVA"]
        values = np.stack([shown[label] for label in labels], -1)
        title = f"{facility.name}: ratings at {facility.kv:g} kV, with the number of the limiting element"
        title += "" if with_mva else f"; MVA = {to_mva(1.0, facility.kv):.4g} × A"
        ambients = [parts.ambient_cells(*both) for both in zip(grid.fahrenheit, grid.celsius, strict=True)]
        for group in self._groups_of_ratings():
            columns = [
                Column(label, decimals, f"{period.title()}, {ratings.profile.ratings[at].title}")
                for period in PERIODS
                for at in group
                for label, decimals in labels
            ]
            numbers = values[:, group].reshape(len(ambients), -1).tolist()
            rows = [[*ambient, *own] for ambient, own in zip(ambients, numbers, strict=True)]
            rows.insert(len(grid.rows("F")), [None] * len(rows[0]))
            yield Table(title, [*parts.AMBIENT_COLUMNS, *columns], rows)
