"""Accounts for a table's comments, its struck-out cells, and its hidden rows and columns."""

from pjmrate.errors import list_rows, warn
from pjmrate.readers.cells.margins import comment_place
from pjmrate.readers.cells.remarks import states_a_figure
from pjmrate.readers.cells.stated_units import units_in
from pjmrate.readers.cells.table import Table

_MOST_QUOTED = 20
_LONGEST_QUOTE = 100


def account_for_marks(table: Table) -> list[str]:
    """Returns the problems of those that may not be passed over."""
    sheet, marks = table.sheet, table.sheet.marks
    if not (marks.comments or marks.struck or marks.hidden_rows or marks.hidden_columns):
        return []
    rows = {sheet.row_number(index): index for index in table.body.data}
    columns = {sheet.letters(found.position): found.position for found in table.header.found}
    if hidden := marks.hidden_rows & rows.keys():
        table.note("hidden rows", list_rows(hidden), True, "hidden, and read like the others")
    if letters := [letter for letter in columns if letter in marks.hidden_columns]:
        table.note("hidden columns", f"column {', '.join(letters)}", True, "hidden, and read like the others")
    _account_for_comments(table, set(rows), columns)
    return _account_for_struck(table, rows, columns)


def _account_for_comments(table: Table, rows: set[int], columns: dict[str, int]) -> None:
    """Those on the header are among the table's lines."""
    places = {line.place for line in table.margins}
    comments = {at: text for at, text in table.sheet.marks.comments.items() if comment_place(at) not in places}
    quoted = {at: f'{at[0]}{at[1]} "{text[:_LONGEST_QUOTE]}"' for at, text in comments.items()}
    if quoted:
        table.note("comments", f"the comment on {_listed(list(quoted.values()))}", False, "comments are not read")
    on_values = [at for at in comments if at[0] in columns and at[1] in rows]
    if with_figures := [quoted[at] for at in on_values if _may_replace(comments[at])]:
        warn(f"{table.sheet.place()}: a cell is used, and not what its comment gives: {_listed(with_figures)}.")


def _may_replace(comment: str) -> bool:
    """Whether it gives a figure, or a unit."""
    return states_a_figure(comment) or bool(units_in(comment))


def _listed(texts: list[str]) -> str:
    return ", ".join(texts[:_MOST_QUOTED]) + (f" and {len(texts) - _MOST_QUOTED:,} more" * (len(texts) > _MOST_QUOTED))


def _account_for_struck(table: Table, rows: dict[int, int], columns: dict[str, int]) -> list[str]:
    """A row whose name is struck out is retired. A struck-out number in a row that stands has been replaced."""
    sheet, retired, problems = table.sheet, [], []
    numeric = {found.position for found in table.header.found if found.column.kind}
    for number in sorted({number for _, number in sheet.marks.struck} & rows.keys()):
        index = rows[number]
        struck = [at for letter, at in columns.items() if (letter, number) in sheet.marks.struck]
        if not (struck := [at for at in struck if sheet.rows[index][at] != ""]):
            continue
        if numeric.issuperset(struck):
            cell = sheet.cell_name(index, struck[0])
            problems.append(f'{sheet.place(index)}: the value in "{cell}" is struck out. Enter the one that holds.')
        else:
            retired.append(index)
    if retired:
        table.note("struck", sheet.list_rows(retired), True, "struck out, and read like the others")
        cures = " ".join(map(sheet.ignore_cure, retired[:_MOST_QUOTED]))
        warn(f"{sheet.place()}, {sheet.list_rows(retired)}: struck out, but read. To leave out, add {cures}.")
    return problems
