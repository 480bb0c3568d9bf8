"""Reads a facility list, on one sheet or many. A facility with any bad row is left out whole."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from pjmrate.assumptions.profile import Profile
from pjmrate.conductors.catalog import Catalog, name_key
from pjmrate.errors import InputError, by_cause, refuse_all, warn
from pjmrate.progress import steps
from pjmrate.readers.cells.columns import BLANKS, NOT_APPLICABLE, TableKind
from pjmrate.readers.cells.finding import read_tables
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import Row, Table
from pjmrate.readers.facilities import element_tables
from pjmrate.readers.facilities.columns import CONCERNS, FACILITY_COLUMNS, SITE_COLUMNS, amps_columns, rating_concerns
from pjmrate.readers.facilities.columns.devices import Devices, without_units
from pjmrate.readers.facilities.doubts import warn_of_like_names, warn_of_repeated_elements
from pjmrate.readers.facilities.element_tables import ElementTables
from pjmrate.readers.facilities.elements import ElementMaker
from pjmrate.readers.facilities.sites import Entry, settle_sites, settle_voltages
from pjmrate.studies.facilities.facility import Element, Facility, Site
from pjmrate.studies.facilities.screening import Screening

WHAT = "a facility list"
_RATED = "conductor|amps|mva|table|device:*"
_OF_A_HEADING = {"facility", "kv", "owner", "source", *(column.key for column in SITE_COLUMNS)}


def read_facilities(
    source: Source, catalog: Catalog, profile: Profile, reading: Reading, screening: Screening
) -> list[Facility]:
    devices, own_tables = Devices(profile, catalog), ElementTables(source, profile, reading)
    kind = TableKind(
        WHAT,
        (*FACILITY_COLUMNS, *amps_columns(profile)),
        required=("facility", "element|device:*", _RATED, "kv"),
        telling=("facility|element", _RATED),
        concerns=(*CONCERNS, *rating_concerns(profile)),
        claim=devices.claim,
        blanks=BLANKS | NOT_APPLICABLE,
        hidden_matters=True,
        other_use=own_tables.other_use,
    )
    tables = read_tables(source, kind, reading)
    refuse_all([problem for table in tables for problem in without_units(table)])
    builder = _Builder(tables, devices, ElementMaker(catalog, profile, own_tables), screening)
    facilities = [
        one for entries in steps(_by_facility(tables), "Reading facilities") if (one := builder.build(entries))
    ]
    for name in own_tables.sheets_used:
        reading.ledger(source, WHAT).put((name,), name, "", True, element_tables.WHAT)
    builder.report()
    warn_of_like_names([*(facility.name for facility in facilities), *screening.left_out])
    warn_of_repeated_elements(facilities)
    screening.settle(len(facilities))
    return facilities


def _by_facility(tables: Sequence[Table]) -> list[list[Entry]]:
    """A row that could belong to any facility stops the run, since any of them could then lack an element."""
    groups: dict[str, list[Entry]] = defaultdict(list)
    key_of, astray = cache(name_key), []
    for table in tables:
        rows = table.rows()
        _forgive_remarks(table, rows)
        for row in _doubtfully_filled(table, rows):
            row.problems.append(
                "the facility is missing between two others, in a list that repeats its names. Name the facility."
            )
            astray += table.problems(row)
        for row in rows:
            if "facility" in row.values:
                groups[key_of(row.values["facility"])].append(Entry(table, row))
            else:
                row.problems.append("the facility is missing, so any facility could lack this element.")
                astray += table.problems(row)
    refuse_all(astray)
    return list(groups.values())


def _forgive_remarks(table: Table, rows: Sequence[Row]) -> None:
    """A failed lookup of an owner or a source changes no rating."""
    labels = tuple(f"{found.label}: " for found in table.header.found if found.column.key in ("owner", "source"))
    for row in rows if labels else ():
        if row.problems:
            row.problems[:] = [problem for problem in row.problems if not problem.startswith(labels)]


def _doubtfully_filled(table: Table, rows: Sequence[Row]) -> list[Row]:
    """Rows that took the name above them, though they could as well belong with the name below."""
    position = next((found.position for found in table.header.found if found.column.key == "facility"), None)
    written = [] if position is None else [table.sheet.rows[row.index][position] for row in rows]
    if "" not in written:
        return []
    repeated = {above for above, name in pairwise(written) if name == above != ""}
    doubtful, below = [], None
    for row, name in zip(reversed(rows), reversed(written), strict=True):
        above = row.values.get("facility")
        if name != "":
            below = name
        elif above and below and str(below) != above and (above in repeated or below in repeated):
            doubtful.append(row)
    return doubtful[::-1]


class _Builder:
    def __init__(self, tables: Sequence[Table], devices: Devices, maker: ElementMaker, screening: Screening) -> None:
        self._tables, self._maker, self._screening = tables, maker, screening
        self._devices = {id(table): devices.of(table) for table in tables}
        self._doubts: list[str] = []
        self._remarks: dict[tuple[int, str], list[int]] = defaultdict(list)

    def build(self, entries: Sequence[Entry]) -> Facility | None:
        name, elements = entries[0].row.values["facility"], []
        headings = {id(entry.row) for entry, following in pairwise(entries) if _is_heading(entry, following)}
        without_kv = [entry for entry in entries if "kv" not in entry.row.values]
        settle_voltages(entries)
        sites, places = settle_sites(entries)
        for entry, place in zip(entries, places, strict=True):
            if id(entry.row) in headings:
                self._remark(entry, "a heading, which names the facility of the rows under it")
            elif not entry.row.problems and "kv" in entry.row.values:
                elements += self._elements(entry, sites, place)
        if problems := [problem for table, row in entries if row.problems for problem in table.problems(row)]:
            self._screening.reject(name, *problems)
            return None
        for entry in without_kv:
            self._remark(entry, "kv is as in the facility's other rows")
        return Facility(name, elements, sites, max(element.kv for element in elements))

    def _elements(self, entry: Entry, sites: Sequence[Site], place: tuple[int, ...]) -> list[Element]:
        table, row = entry
        doubts: list[str] = []
        try:
            elements = self._maker.elements(row.values, self._devices[id(table)], sites, place, doubts)
        except InputError as error:
            row.problems.append(str(error))
            return []
        if doubts:
            self._doubts += [f"{table.place(row)}: {doubt}" for doubt in doubts]
        if len(place) > 1:
            self._remark(entry, "could be at several of the facility's sites, so it is rated at each")
        elif "latitude" not in row.values and sites[place[0]].latitude is not None:
            self._remark(entry, "the site is as in the facility's other rows")
        return elements

    def _remark(self, entry: Entry, remark: str) -> None:
        self._remarks[id(entry.table), remark].append(entry.row.index)

    def report(self) -> None:
        tables = {id(table): table for table in self._tables}
        for (key, remark), indices in self._remarks.items():
            tables[key].note(remark, tables[key].sheet.list_rows(indices), True, remark)
        for doubt in by_cause(self._doubts):
            warn(doubt)


def _is_heading(entry: Entry, following: Entry) -> bool:
    """A row with no more than a facility's name and site, over rows that do not repeat that name."""
    table, row = entry
    if "element" in row.values or not row.values.keys() <= _OF_A_HEADING:
        return False
    if following.table is not table or following.row.index != row.index + 1:
        return False
    own, below = table.sheet.rows[row.index : row.index + 2]
    positions = [found.position for found in table.header.found if found.column.key == "facility"]
    return any(own[at] != "" and below[at] == "" for at in positions)
