"""Reads a facility list, on one sheet or many. A facility with any bad row is left out whole."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise

from pjmrate.assumptions.profile import Profile
from pjmrate.conductors.catalog import Catalog, name_key
from pjmrate.errors import InputError, refuse_all
from pjmrate.progress import steps
from pjmrate.readers.cells.columns import BLANKS, NOT_APPLICABLE, TableKind
from pjmrate.readers.cells.finding import read_tables
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source, collector_paused
from pjmrate.readers.cells.table import Row, Table
from pjmrate.readers.facilities import element_tables
from pjmrate.readers.facilities.asides import Asides, check_quantity, check_titles
from pjmrate.readers.facilities.columns import CONCERNS, FACILITY_COLUMNS, SITE_COLUMNS, amps_columns
from pjmrate.readers.facilities.columns.devices import PREFIX, Device, Devices, mapped_columns
from pjmrate.readers.facilities.columns.ratings import fit_durations
from pjmrate.readers.facilities.columns.unsure import UNSURE, UnsureColumns, claim_unsure
from pjmrate.readers.facilities.doubts import Doubts
from pjmrate.readers.facilities.element_tables import ElementTables
from pjmrate.readers.facilities.elements import ElementMaker
from pjmrate.readers.facilities.names import (
    is_no_name,
    warn_of_like_names,
    warn_of_odd_names,
    warn_of_repeated_elements,
)
from pjmrate.readers.facilities.sites import Entry, settle_sites
from pjmrate.readers.facilities.substations import Substations
from pjmrate.readers.facilities.summaries import Summaries
from pjmrate.readers.facilities.voltages import Voltages
from pjmrate.studies.facilities.facility import Element, Facility, Site
from pjmrate.studies.facilities.screening import Screening

WHAT = "a facility list"
_RATED = f"amps|mva|conductor|table|{PREFIX}*|{UNSURE}*"
_OF_A_HEADING = {"facility", "kv", "owner", "source", *(column.key for column in SITE_COLUMNS)}


@collector_paused()
def read_facilities(
    source: Source, catalog: Catalog, profile: Profile, reading: Reading, screening: Screening
) -> list[Facility]:
    reading = reading.of(source, WHAT)
    devices = Devices(profile, catalog, [*reading.columns, *reading.values])
    own_tables, sheets = ElementTables(source, profile, reading), [one for one in reading.sheets(source) if one.rows]
    summaries = Summaries(source, profile, reading)
    tables = read_tables(source, _kind(devices, own_tables, summaries, len(sheets) == 1), reading)
    doubts = Doubts(tables)
    devices_of = {id(table): _settle_columns(table, devices, doubts) for table in tables}
    doubts.settle()
    rows = [(table, table.rows()) for table in tables]
    builder = _Builder(rows, devices_of, ElementMaker(catalog, profile, own_tables), screening, doubts)
    groups = steps(_by_facility(rows), "Reading facilities")
    facilities = [one for entries in groups if (one := builder.build(entries))]
    builder.report()
    ledger, asides = reading.ledger(source, WHAT), Asides(facilities, doubts)
    for name in own_tables.sheets_used:
        ledger.put((name,), name, "", True, element_tables.WHAT)
    for table, own in rows:
        check_quantity(table, own, doubts)
        asides.check_notes(table)
        asides.check_remarks(table, own)
    summaries.check(facilities, screening.left_out, doubts)
    for table in summaries.tables.values():
        asides.check_notes(table)
    read = {*own_tables.sheets_used, *summaries.tables, *(table.sheet.name for table in tables)}
    for sheet in sheets:
        if sheet.name not in read and not reading.ignores_sheet(sheet) and (remark := asides.check_sheet(sheet)):
            ledger.put((sheet.name,), sheet.name, "", False, remark)
    doubts.settle()
    voltages = {facility.name: facility.kv for facility in facilities} | screening.left_out
    warn_of_like_names(voltages)
    warn_of_odd_names(list(voltages))
    warn_of_repeated_elements(facilities)
    screening.settle(len(facilities))
    return facilities


def _kind(devices: Devices, own_tables: ElementTables, summaries: Summaries, is_only_sheet: bool) -> TableKind:
    profile = devices.profile
    return TableKind(
        WHAT,
        (*FACILITY_COLUMNS, *amps_columns(profile), *mapped_columns(devices.mapped, profile)),
        required=("facility", f"element|{PREFIX}*|{UNSURE}*", _RATED, "kv"),
        telling=("facility|element", _RATED),
        concerns=CONCERNS,
        claim=lambda column: devices.claim(column) or claim_unsure(column, is_only_sheet),
        blanks=BLANKS | NOT_APPLICABLE,
        hidden_matters=True,
        other_use=lambda sheet: own_tables.other_use(sheet) or ("" if is_only_sheet else summaries.other_use(sheet)),
    )


def _settle_columns(table: Table, devices: Devices, doubts: Doubts) -> list[Device]:
    found = devices.of(table)
    UnsureColumns(table, devices.profile, devices.catalog, doubts).judge(found)
    fit_durations(table, devices.profile)
    check_titles(table, devices.profile, doubts)
    return found


def _by_facility(tables: Sequence[tuple[Table, list[Row]]]) -> list[list[Entry]]:
    """A row that could belong to any facility stops the run, since any of them could then lack an element."""
    groups: dict[str, list[Entry]] = defaultdict(list)
    key_of, astray = cache(lambda name: "" if is_no_name(name) else name_key(name)), []
    for table, rows in tables:
        _forgive_remarks(table, rows)
        for row, where in _doubtfully_filled(table, rows):
            row.problems.append(f"the facility is missing {where}. Name the facility.")
            astray += table.problems(row)
        for row in rows:
            groups[key_of(row.values.get("facility", "-"))].append(Entry(table, row))
    for table, row in groups.pop("", []):
        row.problems.append(
            f'"{row.values["facility"]}" is no name. Name the facility, or empty the cell to repeat the one above.'
            if "facility" in row.values
            else "the facility is missing, so any facility could lack this element."
        )
        astray += table.problems(row)
    refuse_all(astray)
    return list(groups.values())


def _forgive_remarks(table: Table, rows: Sequence[Row]) -> None:
    """A failed lookup of an owner or a source changes no rating."""
    labels = tuple(f"{found.label}: " for found in table.header.found if found.column.key in ("owner", "source"))
    for row in rows if labels else ():
        if row.problems:
            row.problems[:] = [problem for problem in row.problems if not problem.startswith(labels)]


def _doubtfully_filled(table: Table, rows: Sequence[Row]) -> list[tuple[Row, str]]:
    """Rows that took the name above them, though they could as well belong with the name below, and why."""
    position = next((found.position for found in table.header.found if found.column.key == "facility"), None)
    grid = table.sheet.rows
    written = [] if position is None else [grid[row.index][position] for row in rows]
    if "" not in written:
        return []
    repeated = {above for above, name in pairwise(written) if name == above != ""}
    doubtful, below, is_joined = [], None, False
    for row, name in zip(reversed(rows), reversed(written), strict=True):
        above, follows_a_gap = row.values.get("facility"), not any(grid[row.index - 1])
        if name != "":
            below, is_joined = name, True
        elif above and below and str(below) != above:
            if above in repeated or below in repeated:
                doubtful.append((row, "between two others, in a list that repeats its names"))
            elif is_joined and follows_a_gap and row.index - 1 not in table.sheet.ignored:
                doubtful.append((row, "after an empty row, in a group that names another one further down"))
        is_joined = is_joined and not follows_a_gap
    return doubtful[::-1]


class _Builder:
    def __init__(
        self,
        rows: Sequence[tuple[Table, list[Row]]],
        devices: Mapping[int, list[Device]],
        maker: ElementMaker,
        screening: Screening,
        doubts: Doubts,
    ) -> None:
        self._tables = {id(table): table for table, _ in rows}
        self._devices, self._maker, self._screening, self._doubts = devices, maker, screening, doubts
        self._voltages, self._substations = Voltages(rows), Substations(rows)
        self._remarks: dict[tuple[int, str], list[int]] = defaultdict(list)
        self._to_check: dict[tuple[int, str], list[int]] = defaultdict(list)

    def build(self, entries: Sequence[Entry]) -> Facility | None:
        name, elements = entries[0].row.values["facility"], []
        headings = {id(entry.row) for entry, following in pairwise(entries) if _is_heading(entry, following)}
        without_kv, doubts = self._voltages.settle(entries)
        sites, places = settle_sites(entries)
        has_two_ends = self._substations.parts(entries)
        for entry, place in zip(entries, places, strict=True):
            if id(entry.row) in headings:
                self._remark(entry, "a heading, which names the facility of the rows under it")
            elif not entry.row.problems and "kv" in entry.row.values:
                elements += (own := self._elements(entry, sites, place))
                if has_two_ends and any(element.follows_air for element in own):
                    doubts += self._check_site(entry, entries, [sites[at] for at in place])
        if problems := [problem for table, row in entries if row.problems for problem in table.problems(row)]:
            self._screening.reject(name, *problems)
            return None
        for entry in without_kv:
            self._remark(entry, "kv is as in the facility's other rows")
        for (table, row), doubt in doubts:
            self._to_check[id(table), doubt].append(row.index)
        return Facility(name, elements, sites, max(element.kv for element in elements))

    def _check_site(self, entry: Entry, entries: Sequence[Entry], sites: Sequence[Site]) -> list[tuple[Entry, str]]:
        if not (reason := self._substations.against(entry, entries, sites)):
            return []
        if not self._doubts.is_plain:
            entry.row.problems.append(f"it would take {reason}. State this element's own site.")
        return [(entry, f"it takes {reason}")]

    def _elements(self, entry: Entry, sites: Sequence[Site], place: tuple[int, ...]) -> list[Element]:
        table, row = entry
        doubts: list[str] = []
        try:
            elements = self._maker.elements(row.values, self._devices[id(table)], sites, place, doubts)
        except InputError as error:
            row.problems.append(str(error))
            return []
        for doubt in doubts:
            self._doubts.add(f"{table.place(row)}: {doubt}")
        if len(place) > 1:
            self._remark(entry, "could be at several of the facility's sites, so it is rated at each")
        elif "latitude" not in row.values and sites[place[0]].latitude is not None:
            self._remark(entry, "the site is as in the facility's other rows")
        elif "station" not in row.values and sites[place[0]].station is not None:
            self._remark(entry, "the station is as in the facility's other rows")
        return elements

    def _remark(self, entry: Entry, remark: str) -> None:
        self._remarks[id(entry.table), remark].append(entry.row.index)

    def report(self) -> None:
        for (key, remark), indices in self._remarks.items():
            self._tables[key].note(remark, self._tables[key].sheet.list_rows(indices), True, remark)
        for (key, doubt), indices in self._to_check.items():
            self._doubts.of_rows(self._tables[key], indices, doubt, "State each element's own.")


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
