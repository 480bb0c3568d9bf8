"""Reads a facility list, one row an element. A facility with any bad row is left out whole."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import Any

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.study import Study
from pjmrate.conductors.catalog import Catalog, name_key
from pjmrate.conductors.rows import in_parallel
from pjmrate.errors import InputError, located, refuse_all
from pjmrate.readers.cells.headers import Column
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import Row, Table, read_table
from pjmrate.readers.facilities.element_tables import amps_by_rating, amps_columns, read_own_table
from pjmrate.studies.facilities.facility import Element, Facility, FixedAmps, Screening
from pjmrate.thermal.conditions import RANGES
from pjmrate.weather.clock import find_zone

_OF_FACILITY = (
    Column("kv", "voltage,nominal voltage,nominal kv", units.KILOVOLTS, (0.1, 1200)),
    Column("latitude", "lat", units.ANGLE, (-90, 90)),
    Column("longitude", "lon,long,lng", units.ANGLE, (-180, 180)),
    Column("elevation", "altitude", units.LENGTH, RANGES["elevation_m"][1:3]),
    Column("station", "weather station"),
    Column("timezone", "zone,tz"),
)
FACILITY_COLUMNS = (
    Column("facility", "facility name,facility id,circuit,line"),
    Column("element", "element name,equipment,component"),
    Column("conductor", "conductor name"),
    Column("table", "rating table"),
    Column("count", "conductors per phase,parallel,quantity,qty", units.NUMBER, (1, 12)),
    Column("derating", "derating factor,derate", units.FRACTION, (0.1, 1)),
    Column("application"),
    *_OF_FACILITY,
)


def read_facilities(
    source: Source, catalog: Catalog, profile: Profile, reading: Reading, screening: Screening
) -> list[Facility]:
    required = ("facility", "element", "conductor|amps|table", "kv", "latitude")
    table = read_table(source, (*FACILITY_COLUMNS, *amps_columns(profile)), required, "a facility list", reading)
    table.check_ignored()
    element_of = _element_reader(source, catalog, profile)
    groups: dict[str, list[tuple[Row, Element | None]]] = defaultdict(list)
    for row in table.rows():
        element = None
        try:
            if "facility" not in row.values:
                raise InputError("the facility is missing, so any facility could lack this element.")
            element = None if row.problems else element_of(row.values)
        except InputError as error:
            row.problems.append(str(error))
        groups[name_key(row.values.get("facility", ""))].append((row, element))
    if "" in groups:
        refuse_all([problem for group in groups.values() for row, _ in group for problem in table.problems(row)])
    facilities = [facility for group in groups.values() if (facility := _facility(table, group, screening))]
    screening.settle(len(facilities))
    return facilities


def _remembering_errors(function: Callable[..., Any]) -> Callable[..., Any]:
    """Thousands of rows may name one conductor or table, good or bad."""

    @cache
    def attempt(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except InputError as error:
            return str(error).replace(":\n  ", ": ").replace("\n  ", "; ")

    def call(*arguments: Any) -> Any:
        if isinstance(result := attempt(*arguments), str):
            raise InputError(result)
        return result

    return call


def _element_reader(source: Source, catalog: Catalog, profile: Profile) -> Callable[[dict[str, Any]], Element]:
    keys = [column.key for column in amps_columns(profile)]
    own_table = _remembering_errors(lambda name: read_own_table(name, source, profile))

    @_remembering_errors
    def study(name: str, count: float | None, derating: float | None, application: str | None) -> Study:
        return Study(in_parallel(catalog.find(name), count, derating), profile.changed(application=application))

    def element(values: dict[str, Any]) -> Element:
        if "element" not in values:
            raise InputError("the element's name is missing.")
        if ("conductor" in values) + ("table" in values) + any(key in values for key in keys) != 1:
            raise InputError("give exactly one of conductor, amps and table.")
        if "conductor" in values:
            return Element(
                values["element"], study(*map(values.get, ("conductor", "count", "derating", "application")))
            )
        if values.get("count", 1) != 1 or values.get("derating", 1) != 1:
            raise InputError("count and derating apply to conductors only. State the amperes of the whole phase.")
        return Element(
            values["element"],
            own_table(values["table"]) if "table" in values else FixedAmps(amps_by_rating(values, keys)),
        )

    return element


def _facility(table: Table, group: list[tuple[Row, Element | None]], screening: Screening) -> Facility | None:
    first, shared = group[0][0], {}
    for column in _OF_FACILITY:
        stated = [row for row, _ in group if column.key in row.values]
        for row in stated:
            try:
                value = row.values[column.key]
                if column.key not in shared:
                    shared[column.key] = _checked(column, value)
                elif value != (earlier := stated[0].values[column.key]) and name_key(str(value)) != name_key(
                    str(earlier)
                ):
                    raise InputError(
                        f"{column.key} {value} differs from {earlier} in row {stated[0].index + 1} of this facility."
                    )
            except InputError as error:
                row.problems.append(str(error))
        if not stated and column.key in ("kv", "latitude") and not first.problems:
            first.problems.append(f"{column.key} is missing.")
    if problems := [problem for row, _ in group if row.problems for problem in table.problems(row)]:
        screening.reject(first.values["facility"], *problems)
        return None
    return Facility(first.values["facility"], [element for _, element in group if element], **shared)


def _checked(column: Column, value: Any) -> Any:
    if column.kind:
        units.within(column.key, value, *column.plausible)
    with located(column.key):
        return find_zone(value) if column.key == "timezone" else value
