"""The documents of `facility`: data sheets, in volumes with an index if there are many, and the fleet's workbook."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pjmrate.reports.facilities.data_sheet import data_sheets, next_of, table_sheets
from pjmrate.reports.facilities.describing import closing, described, first_of, readiness
from pjmrate.reports.render.document import Block, Column, Document, Heading, Table, Text, Value
from pjmrate.studies.facilities.tables import FacilityTables
from pjmrate.studies.tables.rating_table import PERIODS
from pjmrate.units import to_fahrenheit, to_mva

FACILITIES_TO_A_VOLUME = 40
TITLE = "Facility ratings"


@dataclass(frozen=True)
class FleetReport:
    tables: FacilityTables
    shortfalls: Sequence[str]
    notes: Sequence[str]
    stem: str

    @property
    def everything(self) -> range:
        return range(len(self.tables.ratings.facilities))

    def volumes(self) -> Mapping[str, range]:
        """By file name; none where one PDF holds all. The count in the name tells them from an earlier run's."""
        starts = self.everything[::FACILITIES_TO_A_VOLUME]
        return {
            f"{self.stem}-{number:0{len(str(len(starts)))}}-of-{len(starts)}.pdf": self.everything[start:][
                :FACILITIES_TO_A_VOLUME
            ]
            for number, start in enumerate(starts if len(starts) > 1 else (), 1)
        }

    @property
    def any_volume(self) -> str:
        return rf"{re.escape(self.stem)}-\d+-of-\d+\.pdf"

    def brief(self, most: int, in_browser: bool) -> Document:
        shown, subtitle = first_of(self.tables.ratings, most)
        sheets = data_sheets(self.tables, shown, charts=in_browser)
        if in_browser:
            blocks = [self._summary(shown), *self._findings(), *sheets, *closing(self.tables.ratings, True)]
            return Document(TITLE, subtitle, blocks)
        ending = [Heading("Summary"), self._summary(shown), *self._findings(), *closing(self.tables.ratings, False)]
        return Document(TITLE, subtitle, [*sheets, *ending])

    def paper(self) -> Document:
        """The data sheets, or the index of their volumes."""
        volumes, (_, subtitle) = self.volumes(), first_of(self.tables.ratings, len(self.everything))
        if volumes:
            subtitle += f" This is the index: the data sheets are in {len(volumes)} volumes."
            listed = [(number, name, len(own)) for number, (name, own) in enumerate(volumes.items(), 1)]
            files = Table("Volumes", [Column("Volume"), Column("File"), Column("Facilities")], listed)
            blocks = [*self._findings(), files, self._summary(self.everything, indexed=True)]
        else:
            blocks = [
                self._summary(self.everything),
                *self._findings(),
                *data_sheets(self.tables, self.everything, True),
            ]
        return Document(TITLE, subtitle, [*blocks, *closing(self.tables.ratings, True)])

    def volume(self, indices: range) -> Document:
        ratings = self.tables.ratings
        title = f"{TITLE}, volume {indices.start // FACILITIES_TO_A_VOLUME + 1} of {len(self.volumes())}"
        subtitle = f"Facilities {indices.start + 1} to {indices.stop} of {len(ratings.facilities)}."
        blocks = [self._summary(indices), *self._findings(), *data_sheets(self.tables, indices, charts=True)]
        return Document(
            title, f"{subtitle} Profile {ratings.profile.name}.", [*blocks, *closing(ratings, True, indices)]
        )

    def workbook(self) -> Document:
        ratings, volumes = self.tables.ratings, self.volumes()
        blocks = [self._summary(self.everything, bool(volumes)), *self._findings()]
        if volumes:
            blocks.append(Text("Each facility's full table is in its volume of the PDF, and in the CSV.", "note"))
        blocks += [Heading("Fleet"), self._fleet(), Heading("MVA by ambient"), self._by_ambient()]
        blocks += [Heading("Elements"), self._elements()]
        if not volumes:
            blocks += table_sheets(self.tables, self.everything)
        return Document(TITLE, first_of(ratings, len(self.everything))[1], [*blocks, *closing(ratings, True)])

    def _findings(self) -> list[Block]:
        return [readiness(self.shortfalls), *(Text(note, "note") for note in self.notes)]

    def _names(self, index: int) -> list[str]:
        return [*(element.name for element in self.tables.ratings.facilities[index].elements), ""]

    def _summary(self, indices: range, indexed: bool = False) -> Table:
        seasonal = self.tables.in_seasons
        case = 2 * int(seasonal.ambient_c[0, ::2].argmax())
        columns = [Column("Facility"), Column("kV", None), Column("A"), Column("MVA", 1), Column("Limiting")]
        rows: list[list[Value]] = []
        for index in indices:
            facility, amps = seasonal.facilities[index], float(seasonal.amps[index, case, 0])
            limiting = self._names(index)[seasonal.limiting[index, case, 0]]
            rows.append([facility.name, facility.kv, amps, float(to_mva(amps, facility.kv)), limiting])
            rows[-1] += [index // FACILITIES_TO_A_VOLUME + 1] * indexed
        title = f"Normal ratings by day at {to_fahrenheit(seasonal.ambient_c[0, case]):.4g} °F, the hottest season"
        return Table(title, columns + [Column("Volume")] * indexed, rows)

    def _fleet(self) -> Table:
        seasonal = self.tables.in_seasons
        profile, degrees = seasonal.profile, to_fahrenheit(seasonal.ambient_c[0]).tolist()
        columns = [Column("Facility"), Column("kV", None), Column("Season"), Column("Period"), Column("°F", None)]
        labels = (("A", 0), ("MVA", 1), ("Limiting", 0), ("Next", 0), ("Gain (A)", 0))
        columns += [Column(label, decimals, rating.title) for rating in profile.ratings for label, decimals in labels]
        rows: list[list[Value]] = []
        for index, facility in enumerate(seasonal.facilities):
            names, (following, gain) = np.array(self._names(index), object), next_of(seasonal, index)
            amps = seasonal.amps[index]
            values = [amps, to_mva(amps, facility.kv), names[seasonal.limiting[index]], names[following], gain]
            for case, own in enumerate(np.stack(values, -1).reshape(len(amps), -1).tolist()):
                when = (profile.seasons[case // 2].name, PERIODS[case % 2], degrees[case])
                rows.append([facility.name, facility.kv, *when, *own])
        return Table("Each facility in each season", columns, rows, filterable=True)

    def _by_ambient(self) -> Table:
        ratings, degrees = self.tables.ratings, self.tables.grid.fahrenheit[self.tables.grid.rows("F")]
        columns = [Column("Facility"), Column("kV", None), Column("Rating"), Column("Period")]
        rows: list[list[Value]] = [
            [facility.name, facility.kv, rating.title, period, *mva[at : 2 * len(degrees) : 2, column].tolist()]
            for facility, mva in zip(ratings.facilities, to_mva(ratings.amps, ratings.kv[:, None, None]), strict=True)
            for column, rating in enumerate(ratings.profile.ratings)
            for at, period in enumerate(PERIODS)
        ]
        return Table("MVA", [*columns, *(Column(f"{one:g} °F", 1) for one in degrees)], rows, filterable=True)

    def _elements(self) -> Table:
        seasonal = self.tables.in_seasons
        rows: list[list[Value]] = []
        profile = seasonal.profile
        case = 2 * int(seasonal.ambient_c[0, ::2].argmax())
        columns = [Column(label, None) for label in ("Facility", "No.", "Element", "kV", "Rated by", "Owner", "Source")]
        hottest = f"A by day at {to_fahrenheit(seasonal.ambient_c[0, case]):.4g} °F"
        columns += [Column(rating.title, 0, hottest) for rating in profile.ratings]
        for facility, amps in zip(seasonal.facilities, self.tables.elements_in_seasons, strict=True):
            for number, (one, own) in enumerate(zip(facility.elements, amps[:, case], strict=True), 1):
                about = (one.name, one.kv, described(one, facility, profile), one.owner, one.source)
                rows.append([facility.name, number, *about, *(own * facility.kv / one.kv).tolist()])
        return Table("Each element, at its own voltage", columns, rows, filterable=True)
