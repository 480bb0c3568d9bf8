"""Reads conductor catalogs: the built-in ones and the user's own."""

import os
from collections.abc import Iterable
from functools import cache

from pjmrate import units
from pjmrate.conductors.built_in import built_in
from pjmrate.conductors.catalog import Catalog, name_key
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.rows import conductor_from_row
from pjmrate.errors import InputError, refuse_all, warn
from pjmrate.readers.cells.headers import Column, Schema
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import tables_in
from pjmrate.units import INCH


def _length(key: str, synonyms: str, least_in: float, most_in: float) -> Column:
    return Column(key, synonyms, units.LENGTH, (least_in * INCH, most_in * INCH))


def _resistance(key: str, synonyms: str) -> Column:
    return Column(key, synonyms, units.RESISTANCE, (5e-7, 8e-3))


def _resistance_at(degrees: int) -> Column:
    stems = ("r", "rac", "resistance", "ac resistance")
    return _resistance(
        f"r{degrees}", ",".join(f"{stem} {at} {degrees}{c}" for stem in stems for at in ("", "at") for c in ("", "c"))
    )


def _weight(key: str, *others: str) -> Column:
    synonyms = ",".join(f"{name} {word}" for name in (key, *others) for word in ("", "weight", "mass"))
    return Column(key, synonyms, units.LINEAR_MASS, (0.005, 20))


CATALOG_COLUMNS = (
    Column("name", "conductor,conductor name,code word,designation"),
    Column("shape", "type,form,conductor type,conductor shape"),
    Column("material", "alloy,metal,family"),
    Column("conductivity", "iacs", units.PERCENT, (20, 105)),
    _length("diameter", "od,outside diameter,outer diameter,overall diameter,dia,outside dia", 0.05, 24),
    _length("thickness", "wall,wall thickness,thick,thk", 0.02, 4),
    _length("width", "leg,leg length,bar width", 0.2, 24),
    Column("count", "number,quantity,qty,bars,number of bars,conductors per phase", units.NUMBER, (1, 12)),
    _length("gap", "spacing", 0.02, 12),
    Column("orientation", "position"),
    Column("derating", "derating factor,derate", units.FRACTION, (0.1, 1)),
    Column("skin_factor", "skin,skin effect,skin ratio,skin effect factor,rac/rdc", units.NUMBER, (1, 5)),
    *(_resistance_at(degrees) for degrees in (20, 25, 50, 75, 200)),
    _resistance("r_low", "r1,resistance 1,low resistance"),
    Column("t_low", "t1,temperature 1,low temperature", units.TEMPERATURE, (-50, 300)),
    _resistance("r_high", "r2,resistance 2,high resistance"),
    Column("t_high", "t2,temperature 2,high temperature", units.TEMPERATURE, (-50, 300)),
    _length("strand_diameter", "wire diameter,outer strand diameter", 0.005, 2),
    _length("core_diameter", "", 0, 2),
    _weight("aluminum", "aluminium", "al"),
    _weight("steel"),
    _weight("copper", "cu"),
    _weight("composite"),
    Column("heat_capacity", "", units.HEAT_CAPACITY, (10, 2e5)),
    Column("source", "reference"),
)


@cache
def _schema(mapping: tuple[tuple[str, str], ...]) -> Schema:
    return Schema(CATALOG_COLUMNS, dict(mapping))


def read_catalog(source: Source, reading: Reading) -> list[Conductor]:
    """The conductors on every sheet that holds a catalog. All bad rows are reported together."""
    schema, problems = _schema(tuple(reading.columns.items())), []
    conductors: dict[str, tuple[Conductor, str]] = {}
    for table in tables_in(reading.sheets(source), schema, ("name", "shape", "material"), "a catalog"):
        table.check_ignored()
        for row in table.rows():
            row.problems += _out_of_range(row.values)
            if not row.problems:
                try:
                    conductor = conductor_from_row(row.values, table.as_written(row))
                    first, place = conductors.setdefault(name_key(conductor.name), (conductor, table.place(row)))
                    if first != conductor:
                        cure = "Rename one, or choose a sheet with --sheet" if table.sheet.name else "Rename one"
                        raise InputError(
                            f'"{conductor.name}" is also the name of another conductor at {place}. {cure}.'
                        )
                except InputError as error:
                    row.problems.append(str(error))
            problems += table.problems(row)
    refuse_all(problems)
    return [conductor for conductor, _ in conductors.values()]


def _out_of_range(values: dict[str, float]) -> list[str]:
    problems = []
    for column in CATALOG_COLUMNS:
        if column.key in values and column.kind is units.LENGTH:
            value, (least, most) = values[column.key], column.plausible
            if not least <= value <= most:
                expected = f"expect {least / INCH:g} to {most / INCH:g} in"
                problems.append(f"{column.key} {value / INCH:.4g} in is implausible ({expected}). Check the unit.")
    return problems + [
        f"{key} is negative." for key in ("aluminum", "steel", "copper", "composite") if values.get(key, 0) < 0
    ]


def conductor_from_fields(name: str, fields: dict[str, str]) -> Conductor:
    """One conductor from typed values, each with its unit where it needs one."""
    columns = {column.key: column for column in CATALOG_COLUMNS}
    values: dict = {}
    for key, text in fields.items():
        try:
            values[key] = kind.parse(text) if (kind := columns[key].kind) else text
            refuse_all(_out_of_range({key: values[key]}))
        except InputError as error:
            raise InputError(str(error), key) from None
    return conductor_from_row({"name": name, **values}, {"name": name, **fields})


def load_catalog(paths: Iterable[str | os.PathLike[str] | Source | Conductor], reading: Reading) -> Catalog:
    """The built-in conductors and the user's; a user's conductor replaces an earlier one of the same name."""
    own = [
        one
        for path in paths
        for one in ([path] if isinstance(path, Conductor) else read_catalog(Source.open(path), reading))
    ]
    if not own:
        return built_in()
    taken = {name_key(conductor.name) for conductor in built_in().conductors}
    for conductor in own:
        if name_key(conductor.name) in taken:
            warn(f'Your conductor "{conductor.name}" replaces an earlier one of that name.')
        taken.add(name_key(conductor.name))
    return Catalog(built_in().conductors, own)
