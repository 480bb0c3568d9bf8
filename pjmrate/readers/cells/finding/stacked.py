"""Finds the headers of tables that stand one under another on a sheet."""

from pjmrate.readers.cells.columns import TableKind
from pjmrate.readers.cells.headers import Header, find_header
from pjmrate.readers.cells.notes import holds_data, line_at
from pjmrate.readers.cells.schema import Schema
from pjmrate.readers.cells.sheets import Cell, Sheet


def headers_on(sheet: Sheet, schema: Schema, kind: TableKind) -> list[Header]:
    """The best header near the top, and those of the tables stacked above and below it."""
    best = find_header(sheet, schema)
    labeled = _rows_of_labels(sheet, schema, best) if sheet.rows else []
    if not (best and kind.is_told_by(best.keys)):
        # A long preamble may hide the header, or hold a word of ours.
        later = (find_header(sheet, schema, range(index, min(index + 2, len(sheet.rows)))) for index in labeled)
        best = next((header for header in later if header and not kind.missing(header.keys)), best)
    if not best:
        return []
    headers: list[Header] = []
    for index in sorted({best.label_rows[0], *labeled}):
        start = headers[-1].first_data_row if headers else 0
        if index < start or (best.top <= index < best.first_data_row and index != best.label_rows[0]):
            continue
        if index == best.label_rows[0]:
            headers.append(best)
            continue
        stop = min(index + 2, best.top if index < best.top else len(sheet.rows))
        follows_data = bool(headers) and holds_data(sheet, headers[-1], index - 1, kind.blanks)
        header = find_header(sheet, schema, range(max(index - (not follows_data), start), stop))
        if header and _begins_a_table(sheet, header, headers[-1] if headers else None, best, kind):
            headers.append(header)
    return headers


def _rows_of_labels(sheet: Sheet, schema: Schema, best: Header | None) -> list[int]:
    """Rows with no number, and with two or more of our names."""
    rows, indices = sheet.rows, list(range(len(sheet.rows)))
    # The columns of numbers go first, since they rule out most rows.
    numeric = [found.position for found in best.found if found.column.kind] if best else []
    for at in dict.fromkeys([*numeric, *range(len(rows[0]))]):
        numbers = set(filter(_is_number, {rows[index][at] for index in indices}))
        indices = [index for index in indices if rows[index][at] not in numbers] if numbers else indices
    names = set(filter(schema.match, {cell for index in indices for cell in rows[index]}))
    return [index for index in indices if len(names.intersection(rows[index])) > 1]


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or (cell[-1:].isdigit() and cell[0] in "0123456789-+.")


def _begins_a_table(sheet: Sheet, header: Header, above: Header | None, best: Header, kind: TableKind) -> bool:
    """An element may well be named "Line" or "Conductor", so a header that lacks a column must be plainly one."""
    set_apart = header.top == 0 or len(sheet.filled(header.top - 1)) <= 1
    has_rows = any(map(sheet.filled, range(header.first_data_row, len(sheet.rows))))
    plainly_labels = set_apart and has_rows and len(header.found) > len(header.ignored)
    if not kind.is_told_by(header.keys) or (kind.missing(header.keys) and not plainly_labels):
        return False
    if above is None:
        return not kind.missing(header.keys) or any(map(sheet.filled, range(header.first_data_row, best.top)))
    if sheet.rows[header.top : header.first_data_row] != sheet.rows[above.top : above.first_data_row]:
        return True
    # A header that is repeated on each printed page begins no new table, unless it has a title of its own.
    between = range(titles_start(sheet, above, header, kind), header.top)
    return any(not line_at(sheet, index).text.startswith("#") for index in between if sheet.filled(index))


def titles_start(sheet: Sheet, above: Header, below: Header, kind: TableKind) -> int:
    """Where the titles of a second table begin: lone cells over its header, back to an empty row."""
    start = below.top
    for index in range(below.top - 1, above.first_data_row - 1, -1):
        cells = sheet.filled(index)
        if not cells and start < below.top:
            break
        if (
            len(cells) > 1
            or holds_data(sheet, above, index, kind.blanks)
            or (cells and min(cells) > below.found[0].position)
        ):
            break
        start = index if cells else start
    return start
