"""The one table reader: finds the tables of a kind in a file, and accounts for everything around them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from pjmrate import units
from pjmrate.errors import InputError, refuse_all
from pjmrate.readers.cells.columns import TableKind
from pjmrate.readers.cells.finding.leftovers import (
    account_for_columns,
    likely_keys,
    missing_columns,
    rows_like,
    unclaimed_columns,
)
from pjmrate.readers.cells.finding.marked import account_for_marks
from pjmrate.readers.cells.finding.stacked import headers_on, titles_start
from pjmrate.readers.cells.headers import ROWS_SEARCHED, Found, Header
from pjmrate.readers.cells.ledger import Ledger
from pjmrate.readers.cells.notes import Line, line_at, sort_rows
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.schema import Schema
from pjmrate.readers.cells.sheets import Sheet
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.stated_units.in_columns import with_columns_of_units
from pjmrate.readers.cells.stated_units.in_headers import with_header_units
from pjmrate.readers.cells.stated_units.in_titles import powers_in, with_doubts, with_title_units
from pjmrate.readers.cells.table import Table

_STATES_A_UNIT = re.compile(r"\b(in|units?\W*) +[kmg](va|w)", re.IGNORECASE)


def read_tables(
    source: Source,
    kind: TableKind,
    reading: Reading,
    sheets: Sequence[Sheet] | None = None,
    is_aside: Callable[[Table], bool] | None = None,
) -> list[Table]:
    """Every table with the required columns; those on hidden sheets, or sheets of asides, only as a last resort."""
    reading = reading.of(source, kind.what)
    ledger, schema = reading.ledger(source, kind.what), Schema(kind.columns, reading.columns)
    in_play = _sheets_in_play(source, kind, reading, sheets)
    tables = [table for sheet in in_play for table in _tables_on(sheet, schema, kind, reading, ledger)]
    complete = [table for table in tables if not kind.missing(table.keys)]
    complete = [table for table in complete if table.body.data] or complete[:1]
    if is_aside and len({table.sheet.name for table in complete}) > 1:
        main = {table.sheet.name for table in complete if not (table.sheet.hidden or is_aside(table))}
        asides = {table.sheet.name for table in complete if main and not table.sheet.hidden} - main
        tables = [table for table in tables if table.sheet.name not in asides]
        complete = [table for table in complete if table.sheet.name not in asides]
    chosen = [table for table in complete if not table.sheet.hidden] or complete
    if not chosen:
        raise _no_table(source, kind, tables)
    problems = []
    others = [sheet for sheet in in_play if not any(table.sheet.name == sheet.name for table in complete)]
    in_the_file = _power_outside_tables(source, others)
    taken = {table.sheet.name for table in complete}
    around = [sheet for sheet in source.parsed if sheet.name not in taken and not reading.ignores_sheet(sheet)]
    for table in chosen:
        table.other_sheets = around
        table.header = with_doubts(table.header, schema, _power_around(table, tables) or in_the_file)
        problems += accept(table, kind)
    for table in tables:
        if not any(table is other for other in chosen):
            problems += _leave_table(table, kind, chosen)
    for sheet in in_play:
        if not any(table.sheet.name == sheet.name for table in tables):
            problems += _leave_sheet(sheet, kind, chosen[0])
    refuse_all(problems)
    return chosen


def read_one_table(source: Source, kind: TableKind, reading: Reading, sheets: Sequence[Sheet] | None = None) -> Table:
    return only_one(read_tables(source, kind, reading, sheets), kind.what)


def tables_on(source: Source, sheet: Sheet, kind: TableKind, reading: Reading) -> list[Table]:
    """For a reader that judges each sheet itself: its tables, complete or not, of which `accept` takes one."""
    reading = reading.of(source, kind.what)
    ledger, schema = reading.ledger(source, kind.what), Schema(kind.columns, reading.columns)
    return _tables_on(_without_ignored_rows(sheet, reading, ledger), schema, kind, reading, ledger)


def accept(table: Table, kind: TableKind) -> list[str]:
    """Accounts for a table that will be read, and returns the problems of what it leaves."""
    table.write_account(kind.what)
    return account_for_columns(table, kind) + account_for_marks(table)


def only_one(tables: list[Table], what: str) -> Table:
    first, names = tables[0].sheet, list(dict.fromkeys(table.sheet.name for table in tables))
    if len(names) > 1:
        listed = ", ".join(f'"{name}"' for name in names[:20])
        cures = " or ".join(f'--sheet "{name}"' for name in names[:5])
        raise InputError(f"{first.file}: sheets {listed} could each be {what}. Name one with {cures}.")
    if len(tables) > 1:
        start = _extent(tables[1])[0]
        raise InputError(
            f"{first.place(tables[1].header.top)}: a second table begins here, and only one can be {what}. "
            f"Join them under one header, or add {first.ignore_cure(start, _extent(tables[-1])[-1])}."
        )
    return tables[0]


def _sheets_in_play(source: Source, kind: TableKind, reading: Reading, given: Sequence[Sheet] | None) -> list[Sheet]:
    ledger, sheets = reading.ledger(source, kind.what), reading.sheets(source) if given is None else given
    names = {sheet.name for sheet in sheets}
    for sheet in source.parsed:
        if sheet.name and sheet.name not in names and sheet.rows:
            reason = "--ignore names it" if reading.ignores_sheet(sheet) else "another sheet was chosen"
            ledger.put((sheet.name,), sheet.name, "", False, reason)
    in_play = []
    for sheet in filter(lambda sheet: sheet.rows, sheets):
        other_use = kind.other_use(sheet) if kind.other_use else ""
        if reason := "--ignore names it" if reading.ignores_sheet(sheet) else other_use:
            ledger.put((sheet.name,), sheet.name, "", False, reason)
            continue
        ledger.drop((sheet.name,))
        in_play.append(_without_ignored_rows(sheet, reading, ledger))
    return in_play


def _without_ignored_rows(sheet: Sheet, reading: Reading, ledger: Ledger) -> Sheet:
    if ignored := reading.ignored_rows(sheet):
        ledger.put((sheet.name, "ignored"), sheet.name, sheet.list_rows(ignored), False, "--ignore names it")
    return sheet.without_rows(ignored)


def _tables_on(sheet: Sheet, schema: Schema, kind: TableKind, reading: Reading, ledger: Ledger) -> list[Table]:
    headers = headers_on(sheet, schema, kind)
    starts = [0, *(titles_start(sheet, above, below, kind) for above, below in pairwise(headers))]
    tables = []
    for header, start, end in zip(headers, starts, [*starts[1:], len(sheet.rows)], strict=False):
        header = _claimed(sheet, _without_ignored(sheet, header, reading), end, kind)
        if not header.found:
            continue
        header = with_columns_of_units(sheet, with_header_units(sheet, schema, header), end)
        body = sort_rows(sheet, header, end, kind.blanks)
        around = [*(index for index in range(start, header.top) if sheet.filled(index)), *body.comments, *body.footers]
        lines = [Line(sheet.where([]), sheet.name, (sheet.name,), None)] if sheet.name else []
        lines += [line_at(sheet, index) for index in around]
        header, stating = with_title_units(sheet, header, lines)
        table = Table(sheet, schema, header, body, lines, kind.blanks, reading, ledger)
        if not kind.missing(table.keys):
            for line, unit in stating.items():
                table.use_line(line, f"the unit {units.spelled(unit)}")
        tables.append(table)
    return tables


def _without_ignored(sheet: Sheet, header: Header, reading: Reading) -> Header:
    if not reading.ignore:
        return header
    labels = header.ignored | {found.position: found.label for found in header.found}
    for position in range(len(sheet.rows[0])):
        written = [labels.get(position, ""), *(str(sheet.rows[index][position]) for index in header.label_rows)]
        if any(reading.ignores_column(sheet, position, label, labels.values()) for label in written):
            header = header.without(position, labels.get(position, ""), "--ignore names it")
    return header


def _claimed(sheet: Sheet, header: Header, end: int, kind: TableKind) -> Header:
    if not kind.claim:
        return header
    found, ignored = list(header.found), dict(header.ignored)
    for unclaimed in unclaimed_columns(sheet, header, range(header.first_data_row, end), kind.blanks):
        if unclaimed.position not in header.reasons and (column := kind.claim(unclaimed)):
            found.append(Found(column, unclaimed.position, "", unclaimed.label))
            ignored.pop(unclaimed.position, None)
    return replace(header, found=sorted(found, key=lambda entry: entry.position), ignored=ignored)


def _power_around(table: Table, tables: list[Table]) -> tuple[str, str] | None:
    """Where a title or note on a table's sheet mentions a unit of power, and that unit."""
    lines = (line for other in tables if other.sheet is table.sheet for line in other.lines)
    return next(((line.place, unit) for line in lines for unit in powers_in(line.text)), None)


def _power_outside_tables(source: Source, sheets: list[Sheet]) -> tuple[str, str] | None:
    """The same of the file's name, and of a sentence on a cover sheet."""
    texts = [("the file's name", source.name)]
    for sheet in sheets:
        lines = [line_at(sheet, index) for index in range(min(len(sheet.rows), ROWS_SEARCHED))]
        texts += [(line.place, line.text) for line in lines if _STATES_A_UNIT.search(line.text)]
    return next(((place, unit) for place, text in texts for unit in powers_in(text)), None)


def _extent(table: Table) -> list[int]:
    around = [line.row for line in table.lines if line.row is not None]
    return sorted([table.header.top, table.header.first_data_row - 1, *around, *table.body.data, *table.body.beside])


def _leave_table(table: Table, kind: TableKind, chosen: list[Table]) -> list[str]:
    """Accounts for a table that is not read, and returns why that stops the run, if it does."""
    sheet, extent, missing = table.sheet, _extent(table), kind.missing(table.keys)
    shares_sheet = any(other.sheet.name == sheet.name for other in chosen)
    meant = bool(table.body.data) and (not missing or kind.is_told_by(likely_keys(table, kind)))
    if not (meant or shares_sheet):
        return _leave_sheet(sheet, kind, chosen[0])
    lack = f"lacks the column {missing_columns(missing)}" if missing else "is hidden" if meant else "has no rows"
    detail = sheet.list_rows(range(extent[0], extent[-1] + 1)) if shares_sheet else ""
    table.note("left", detail, False, f"looks like {kind.what}, but {lack}")
    if not meant or (sheet.hidden and not kind.hidden_matters):
        return []
    place = sheet.place(table.header.top) if shares_sheet else sheet.place()
    cure = sheet.ignore_cure(extent[0], extent[-1]) if shares_sheet else f'--ignore "{sheet.name}"'
    remedy = "Add the column" if missing else "Unhide it"
    return [f"{place}: looks like {kind.what}, but {lack}. {remedy}, or leave it out with {cure}."]


def _leave_sheet(sheet: Sheet, kind: TableKind, model: Table) -> list[str]:
    like = rows_like(model, kind, sheet, range(len(sheet.rows))) if kind.hidden_matters or not sheet.hidden else []
    if like and not _is_laid_out_otherwise(sheet, like[0], model):
        model.ledger.put((sheet.name,), sheet.name, "", False, f"has rows like those of {kind.what}, but no header")
        return [
            f'{sheet.place()}: has rows like those of sheet "{model.sheet.name}", but not its header. '
            f'Copy the header there, or leave it out with --ignore "{sheet.name}".'
        ]
    model.ledger.put((sheet.name,), sheet.name, "", False, f"{'hidden, and ' * sheet.hidden}not {kind.what}")
    return []


def _is_laid_out_otherwise(sheet: Sheet, first: int, model: Table) -> bool:
    """Whether its own header names a quantity where the model has text, so that its rows are alike by chance."""
    labels = sheet.filled(first - 1) if first else {}
    matches = ((found, model.schema.match(str(labels.get(found.position, ""))[:200])) for found in model.header.found)
    return any(match and match[0].kind and not found.column.kind for found, match in matches)


def _no_table(source: Source, kind: TableKind, tables: list[Table]) -> InputError:
    if not tables:
        return InputError(
            f"{source.name}: found no header of {kind.what}. It needs the columns {missing_columns(kind.required)}. "
            "Map a column with --column ours=theirs."
        )
    nearest = min(tables, key=lambda table: len(kind.missing(table.keys)))
    problems, needed = accept(nearest, kind), kind.missing(nearest.keys)[0].split("|")
    quantities = [key for key in needed if nearest.schema.knows(key) and nearest.schema.named(key)[0].kind]
    lack = f"{nearest.sheet.place()}: {kind.what} needs the column {missing_columns(kind.missing(nearest.keys))}."
    if any(f'Read it with --column "{key}=' in problem for key in quantities for problem in problems):
        return InputError("\n  ".join([lack, *problems]))
    misspelled = [problem for problem in problems if " meant? " in problem]
    others = [label for at, label in nearest.header.ignored.items() if at not in nearest.header.reasons]
    first = needed[0]
    mappings = " or ".join(f'--column "{key}=HEADER"' for key in (quantities[:3] if first in quantities else [first]))
    one_value = f', or give all rows one value with --set "{first}=VALUE"' if kind.one_value_serves else ""
    unused = f" Columns not recognized: {', '.join(others[:12])}." if others else ""
    return InputError(
        f"{lack}{unused} Map yours with {mappings}{one_value}." + "".join(f"\n  {problem}" for problem in misspelled)
    )
