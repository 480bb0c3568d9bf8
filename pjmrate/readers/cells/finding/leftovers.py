"""Judges what a table's reader has no use for: a remark is listed, and what could change the answer stops the run."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date
from itertools import islice
from typing import Any

from pjmrate.readers.cells.columns import TableKind, Unclaimed, words_of
from pjmrate.readers.cells.headers import Found, Header, group_heading, header_cells
from pjmrate.readers.cells.numbers import starts_with_number
from pjmrate.readers.cells.sheets import Sheet, text_of
from pjmrate.readers.cells.stated_units import ELECTRIC, units_of_cell
from pjmrate.readers.cells.table import Table
from pjmrate.readers.cells.values import ColumnReader
from pjmrate.units import CURRENT, compact

_ROWS_TRIED = 60


def missing_columns(needs: Iterable[str]) -> str:
    return ", ".join(" or ".join(key for key in need.split("|") if not key.endswith("*")) for need in needs)


def unclaimed_columns(sheet: Sheet, header: Header, indices: Iterable[int], blanks: Collection[Any]) -> list[Unclaimed]:
    """The columns with a header or a cell that are read neither as values nor as their units."""
    taken = {position for found in header.found for position in (found.position, found.unit_position)}
    rows, columns = [sheet.rows[index] for index in indices], []
    for position in range(len(sheet.rows[0])):
        if position in taken:
            continue
        cells = [cell for row in rows if (cell := row[position]) != "" and cell not in blanks]
        texts = [text for _, text in header_cells(sheet, header, position)]
        if texts or cells:
            label = header.ignored.get(position, "")
            stated = [unit for text in texts if len(text) > 1 or text != label for unit in units_of_cell(text)]
            if label and not stated:
                stated = units_of_cell(group_heading(sheet, header, position))
            words = words_of(" ".join(dict.fromkeys(texts)))
            columns.append(Unclaimed(position, label, words, tuple(stated), cells, header.keys))
    return columns


def likely_keys(table: Table, kind: TableKind) -> set[str]:
    """A table's keys, and those that its unknown columns might stand for."""
    unknown = unclaimed_columns(table.sheet, table.header, table.body.data, table.blanks)
    unknown = [column for column in unknown if column.position not in table.header.reasons]
    return table.header.keys | {
        concern.key for concern in kind.concerns if concern.key and any(map(concern.fits, unknown))
    }


def account_for_columns(table: Table, kind: TableKind) -> list[str]:
    """Lists the unused columns, and returns the problems of those, and of any rows above, that may not be left."""
    sheet, header, problems = table.sheet, table.header, []
    indices = sorted([*table.body.data, *table.body.beside])
    for column in unclaimed_columns(sheet, header, indices, table.blanks):
        place, reason = table.column_place(column.position), header.reasons.get(column.position)
        if not reason and (doubt := _doubt(table, kind, column)):
            reason = doubt[0]
            problems.append(f"{sheet.place()}: {doubt[1]}")
        if not column.label and 0 < len(column.cells) <= 3:
            filled = [index for index in indices if sheet.rows[index][column.position] != ""]
            place = f"cell{'s' * (len(filled) > 1)} " + ", ".join(
                sheet.cell_name(at, column.position) for at in filled[:9]
            )
        reason = reason or (
            "empty" if not column.cells else "not a column that is read" if column.label else "has no header"
        )
        table.note(("column", column.position), place, False, reason, place)
    titles = [line.row for line in table.lines if line.row is not None and line.row < header.top]
    for index in rows_like(table, kind, sheet, titles):
        problems.append(
            f"{sheet.place(index)}: holds data above the header. Move it, or add {sheet.ignore_cure(index)}."
        )
    return problems


def _doubt(table: Table, kind: TableKind, column: Unclaimed) -> tuple[str, str] | None:
    """Why a column may not be left, for the account, and the refusal."""
    name = column.label or table.sheet.column_name(column.position)
    quoted = f'column "{column.label}"' if column.label else name
    ignore = (
        f'--ignore "{name}"' if _is_its_own_name(table, column) else table.sheet.ignore_column_cure(column.position)
    )
    absent = [known for known in kind.columns if known.key not in table.header.keys]
    if kind.misspellings and column.label and (near := table.schema.resembles(column.label, absent)):
        known, unit = near
        if not column.cells or column.numeric or not known.kind:
            ours = f"{known.key}_{unit.replace('per', '_per_')}" if unit else known.key
            return f"may be {known.key}, misspelled", (
                f'{quoted} is not known. Was {known.key} meant? Add --column "{ours}={name}", or {ignore}.'
            )
    for concern in kind.concerns:
        if concern.fits(column):
            lacking = any(known.key == concern.key for known in absent)
            mapping = f'Read it with --column "{concern.key}={name}", or leave' if lacking else "Leave"
            return f"may be {concern.what}", (
                f"{quoted} is not read, but may be {concern.what}, which could change the result. "
                f"{mapping} it out with {ignore}."
            )
    return None


def _is_its_own_name(table: Table, column: Unclaimed) -> bool:
    """Whether `--ignore` with a column's label would leave out nothing else."""
    rows = [table.sheet.rows[index] for index in table.header.label_rows]
    alike = {at for cells in rows for at, cell in enumerate(cells) if compact(str(cell)) == compact(column.label)}
    return alike == {column.position} and '"' not in column.label and not table.reading.names_a_sheet(column.label)


def rows_like(model: Table, kind: TableKind, sheet: Sheet, indices: Sequence[int]) -> list[int]:
    """Those rows that would read as whole rows of a table, with its names and its numbers, under its header."""
    found = [entry for entry in model.header.found if entry.position < len(sheet.rows[0])]
    readers = [ColumnReader(entry, model.blanks, sheet.decimal, False) for entry in found]
    like = []
    for index in islice(filter(sheet.filled, indices), _ROWS_TRIED):
        cells = [sheet.rows[index][entry.position] for entry in found]
        outcomes = [outcome for reader, cell in zip(readers, cells, strict=True) if (outcome := reader.read(cell))]
        keys = {key or "" for key, _ in outcomes}
        names = [
            cell
            for entry, cell in zip(found, cells, strict=True)
            if not entry.column.kind and not entry.column.raw and cell != ""
        ]
        named = any(not starts_with_number(cell) for cell in names) and not str(cells[0]).startswith("#")
        has_number = any(entry.column.kind and entry.read_as.key in keys for entry in found)
        if named and has_number and "" not in keys and len(keys) >= 3 and kind.is_told_by(keys):
            like.append(index)
    return [] if like and _has_other_columns(sheet, like, found) else like


def _has_other_columns(sheet: Sheet, like: list[int], found: list[Found]) -> bool:
    """Whether such rows have a header of their own, with dates or measures for names, or another unit for amperes."""
    labels = sheet.filled(like[0] - 1) if like[0] else {}
    if len(labels) < 3 or any(map(starts_with_number, labels.values())):
        return False
    if any(_are_dates(sheet, like, entry) for entry in found):
        return True
    stated = {at: units_of_cell(text_of(label)) for at, label in labels.items()}
    if any(unit in kind.scales for own in stated.values() for unit in own for kind in ELECTRIC):
        return False
    for entry in found:
        cells = [sheet.rows[index][entry.position] for index in like]
        is_measure = "(" in text_of(labels.get(entry.position, "")) and all(isinstance(one, float) for one in cells)
        if stated.get(entry.position) if entry.column.kind is CURRENT else entry.column.vital and is_measure:
            return True
    return False


def _are_dates(sheet: Sheet, like: list[int], found: Found) -> bool:
    """In a column of names."""
    is_of_names = (found.column.vital or found.column.fill_down) and not found.column.raw
    return is_of_names and all(isinstance(sheet.rows[index][found.position], date) for index in like)
