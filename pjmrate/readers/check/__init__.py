"""Finds the rating tables in a legacy file by their labels."""

from typing import Any

from pjmrate import units
from pjmrate.assumptions.study import Study
from pjmrate.conductors.catalog import name_key
from pjmrate.errors import InputError, refuse_all, unknown
from pjmrate.readers.cells.columns import Column, TableKind
from pjmrate.readers.cells.finding import accept, tables_on
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import AMBIENT_COLUMN, PLAUSIBLE_AMPS, Row, Table
from pjmrate.readers.check import labels
from pjmrate.readers.check.matrix import NO_VALUE, Findings, find_matrices
from pjmrate.studies.check.recompute import Legacy, LegacyCell
from pjmrate.thermal.conditions import check_range

LEGACY_COLUMNS = (
    AMBIENT_COLUMN,
    Column("amps", "ampacity,current,rating,amperes,legacy", units.CURRENT, PLAUSIBLE_AMPS),
    Column("limit", "conductor,conductor temperature,conductor temp,max temp,tc", units.TEMPERATURE, (30, 300)),
    Column("rating", "rating type,rating name,type,duration,condition,case"),
    Column("period", "day/night,day or night,day night,time of day"),
    Column("conductor", "name,conductor name"),
    Column("wind", "wind speed", units.SPEED, (0, 50)),
)
_ONE_ROW_A_RATING = TableKind("a legacy table", LEGACY_COLUMNS, ("ambient", "amps", "rating|limit"), misspellings=False)


def read_legacy(source: Source, study: Study, reading: Reading, ambient_unit: str | None = None) -> Legacy:
    unit = ambient_unit and units.compact(ambient_unit)
    if unit not in (None, "f", "c"):
        raise unknown("ambient unit", ambient_unit, ("F", "C"))
    findings = Findings(study.profile, study.profile.settings.get("night"), unit)
    for sheet in reading.sheets(source):
        before = len(findings.tables), len(findings.skipped)
        tables = [
            table
            for table in tables_on(source, sheet, _ONE_ROW_A_RATING, reading)
            if not _ONE_ROW_A_RATING.missing(table.keys)
            and sum(f.column.key == "amps" for f in table.header.found) == 1
        ]
        for table in tables:
            findings.problems += accept(table, _ONE_ROW_A_RATING)
            _read_rows(table, study, findings)
        if not tables:
            find_matrices(sheet, findings)
        if before == (len(findings.tables), len(findings.skipped)):
            findings.skipped.append(f"{sheet.place()}: no rating table")
    refuse_all(findings.problems)
    if not findings.tables:
        raise InputError(
            f"{source.name}: found no rating table. One needs a column or row labeled ambient, with °F or °C, and "
            "headings such as Normal, 24 h and 1 h, or conductor temperatures."
            + "".join(f"\n  Skipped {reason}" for reason in findings.skipped[:20])
        )
    return Legacy(source.fingerprint, findings.tables, findings.skipped)


def _read_rows(table: Table, study: Study, findings: Findings) -> None:
    """The layout with one row a rating."""
    sheet, rows = table.sheet, list(table.rows(NO_VALUE))
    titles = labels.titles(sheet, table.header.first_data_row - 1, 0, len(sheet.rows[0]), set())
    names = {name_key(row.values["conductor"]) for row in rows if "conductor" in row.values}
    if len(names) > 1:
        own = [row for row in rows if name_key(row.values.get("conductor", "")) == name_key(study.conductor.name)]
        findings.skipped.append(
            f'{sheet.place()}: {len(rows) - len(own)} rows of conductors not named "{study.conductor.name}"'
        )
        rows = own
    period: Any = labels.first(labels.night_in(text) for text in [*titles, labels.words(sheet.file)])
    wind: Any = labels.first(labels.wind_in(text) for text in titles)
    cells = []
    for row in rows:
        try:
            if "amps" in row.values and not row.problems:
                cells.append(_cell(table, row, findings, findings.night if period is None else period, wind))
            elif not row.problems:
                findings.skipped.append(f"{table.place(row)}: no value")
        except InputError as error:
            row.problems.append(str(error))
        findings.problems += table.problems(row)
    findings.add(sheet.place(), "one row a rating", cells, period is None and "period" not in table.header.keys)


def _cell(table: Table, row: Row, findings: Findings, night: bool | None, wind: float | None) -> LegacyCell:
    values, profile = row.values, findings.profile
    rating = labels.rating_in(labels.words(values.get("rating", "")), profile)
    if "ambient" not in values:
        raise InputError("the ambient is missing.")
    if rating is None and "limit" not in values:
        raise unknown("rating", values.get("rating", ""), (known.name for known in profile.ratings))
    if "period" in table.header.keys:
        word = labels.words(values.get("period", ""))
        if (night := {"d": False, "n": True}.get(word, labels.night_in(word))) is None:
            raise unknown("period", word, ("day", "night"))
    for key, kind in (("ambient", "ambient_c"), ("limit", "limit_c"), ("amps", "current"), ("wind", "wind_mps")):
        check_range(kind, values.get(key, 0.0))
    return LegacyCell(
        table.place(row),
        values["ambient"],
        bool(night),
        rating,
        values.get("limit"),
        values.get("wind", wind),
        values["amps"],
    )
