"""Reads the user's conductor catalogs. A bad row is kept aside, and stops only a run that needs it."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from pjmrate.conductors.built_in import built_in
from pjmrate.conductors.catalog import BadRow, Catalog, name_key
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import material_named
from pjmrate.conductors.plausibility import out_of_range
from pjmrate.conductors.rows import conductor_from_row
from pjmrate.errors import InputError, refuse_all, warn
from pjmrate.readers.catalogs.columns import CATALOG, CATALOG_COLUMNS
from pjmrate.readers.catalogs.details import Details
from pjmrate.readers.catalogs.families import Families
from pjmrate.readers.catalogs.resistances import Resistances, check_lone_resistance
from pjmrate.readers.cells.finding import read_tables
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import Row, Table

__all__ = ["CATALOG_COLUMNS", "built_in", "conductor_from_fields", "load_catalog", "read_catalog"]
_SETTLED = ("name", "shape", "material", "orientation")


@dataclass
class _Entry:
    table: Table
    row: Row
    as_read: dict[str, Any] = field(init=False)
    written: dict[str, str] = field(init=False)
    conductor: Conductor | None = None

    def __post_init__(self) -> None:
        self.as_read = dict(self.row.values)
        self.written = self.table.as_written(self.row)

    @property
    def name(self) -> str:
        return str(self.row.values.get("name", ""))

    @property
    def material(self) -> str:
        stated = str(self.row.values.get("material", ""))
        return known.name if (known := material_named(stated)) else stated

    @property
    def size(self) -> str:
        values = self.row.values
        wires = "/".join(values[key] for key in ("stranding", "core_stranding") if key in values)
        return f"{values.get('size', '')} {wires}".strip()

    def build(self) -> None:
        values = self.row.values
        settled = {key: values[key] for key in _SETTLED if values.get(key) != self.as_read.get(key)}
        self.conductor = conductor_from_row(values, self.written | settled)
        check_lone_resistance(self.conductor, values)

    def outcome(self) -> Conductor | BadRow:
        if self.conductor and not self.row.problems:
            return self.conductor
        return BadRow(self.name, self.material, tuple(self.table.problems(self.row)))


def _entries(table: Table) -> list[_Entry]:
    families = Families(table)
    resistances = Resistances(table)
    details = Details(table)
    firsts: dict[str, str] = {}
    entries = []
    for row in table.rows():
        if families.take_heading(row):
            continue
        entries.append(entry := _Entry(table, row))
        # A missing unit is the column's fault, so its first number stands for all.
        row.problems[:] = [firsts.setdefault(re.sub(r"\S+ has no unit", "", text), text) for text in row.problems]
        unread = bool(row.problems)
        try:
            families.settle(row)
            resistances.settle(row.values)
            details.settle(row.values)
        except InputError as error:
            # What is missing may just be the cell that could not be read.
            row.problems += [] if unread else [str(error)]
        row.problems += out_of_range(row.values)
        if not entry.name and "size" in row.values:
            row.values["name"] = f"{entry.material} {entry.size}".strip()
    table.describe("size", "for the name of a row that has none, or shares it")
    return entries


def _namesakes(entries: list[_Entry]) -> list[list[_Entry]]:
    by_name = defaultdict(list)
    for entry in entries:
        by_name[name_key(entry.name)].append(entry)
    return [group for name, group in by_name.items() if name and len(group) > 1]


def _tell_apart(entries: list[_Entry]) -> None:
    """One code word stands in several families: Drake becomes Drake ACSR and Drake ACSS."""
    for detail in ("material", "size"):
        for group in _namesakes(entries):
            details = [getattr(entry, detail) for entry in group]
            if not all(details) or len(set(details)) == 1:
                continue
            for entry, text in zip(group, details, strict=True):
                entry.row.values["name"] = f"{entry.name} {text}"
                entry.table.describe("name", f"with the {detail} added where rows share a name")


def _refuse_namesakes(entries: list[_Entry]) -> None:
    for group in _namesakes(entries):
        if all(entry.conductor and entry.conductor == group[0].conductor for entry in group):
            continue
        for entry in group:
            other = group[1] if entry is group[0] else group[0]
            sheet = entry.table.sheet.name
            cure = f', or add --sheet "{sheet}"' if sheet != other.table.sheet.name else ""
            place = other.table.where([other.row])
            entry.row.problems.append(
                f'"{entry.name}" is also the name of another conductor at {place}. Rename one{cure}.'
            )


def _account_for_bad_rows(table: Table, entries: list[_Entry]) -> None:
    rows = [entry.row for entry in entries if entry.table is table]
    by_problem = defaultdict(list)
    for row in rows:
        for problem in row.problems:
            by_problem[problem].append(row.index)
    for problem, indices in by_problem.items():
        table.note(("bad", problem), table.sheet.list_rows(indices), False, problem)
    if by_problem:
        good = [row.index for row in rows if not row.problems]
        remark = f"{len(good)} of the {len(rows)} rows of a catalog"
        table.note("data", table.sheet.list_rows(good) if good else "", bool(good), remark, table.sheet.name)


def read_catalog(source: Source, reading: Reading) -> list[Conductor | BadRow]:
    """The rows of every sheet that holds a catalog. A file with no good row is refused."""
    tables = read_tables(source, CATALOG, reading)
    entries = [entry for table in tables for entry in _entries(table)]
    _tell_apart(entries)
    for entry in entries:
        try:
            if not entry.row.problems:
                entry.build()
        except InputError as error:
            entry.row.problems.append(str(error))
    _refuse_namesakes(entries)
    for table in tables:
        _account_for_bad_rows(table, entries)
    rows = [entry.outcome() for entry in entries]
    if not any(isinstance(row, Conductor) for row in rows):
        refuse_all([problem for row in rows if isinstance(row, BadRow) for problem in row.problems])
    return list({name_key(row.name) or number: row for number, row in enumerate(rows)}.values())


def conductor_from_fields(name: str, fields: dict[str, str]) -> Conductor:
    """One conductor from typed values, each with its unit where it needs one."""
    columns = {column.key: column for column in CATALOG_COLUMNS}
    values: dict = {}
    for key, text in fields.items():
        try:
            values[key] = kind.parse(text) if (kind := columns[key].kind) else text
            refuse_all(out_of_range({key: values[key]}))
        except InputError as error:
            raise InputError(str(error), key) from None
    return conductor_from_row({"name": name, **values}, {"name": name, **fields})


def load_catalog(paths: Iterable[str | os.PathLike[str] | Source | Conductor], reading: Reading) -> Catalog:
    """The built-in conductors and the user's; a user's conductor replaces an earlier one of the same name."""
    own: list[Conductor | BadRow] = []
    for path in paths:
        own += [path] if isinstance(path, Conductor) else read_catalog(Source.open(path), reading)
    if not own:
        return built_in()
    taken = {name_key(conductor.name) for conductor in built_in().conductors}
    for row in own:
        if name_key(row.name) in taken and isinstance(row, Conductor):
            warn(f'Your conductor "{row.name}" replaces an earlier one of that name.')
        taken.add(name_key(row.name))
    return Catalog(built_in().conductors, own)
