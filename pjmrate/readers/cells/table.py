"""The one table reader: from a sheet and a schema to rows of SI values, each with its place and its problems."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from pjmrate.errors import InputError, warn
from pjmrate.readers.cells.headers import Column, Header, Schema
from pjmrate.readers.cells.numbers import looks_numeric, read_number
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.cells.source import Source
from pjmrate.units import TEMPERATURE, compact

NOTE = re.compile(r"(#(?![A-Z/0]+[!?]|N/A|a formula|\d)|\*|(notes?|sources?|totals?|sum|grand total)\b)", re.IGNORECASE)
BLANKS = frozenset({"", "-", "--", "–", "—"})
PLAUSIBLE_AMPS = (20.0, 100_000.0)
AMBIENT_COLUMN = Column(
    "ambient",
    "ambient temperature,ambient temp,amb temp,air temperature,air temp,air,temperature,temp,ta,dry-bulb,temperatur",
    TEMPERATURE,
    (-90, 110),
)
_SPREADSHEET_ERROR = re.compile(r"#([A-Z/0]+[!?]|N/A$|a formula)")


@dataclass(slots=True)
class Row:
    index: int
    values: dict[str, Any]  # only the filled cells
    problems: list[str]


@dataclass
class Table:
    sheet: Sheet
    schema: Schema
    header: Header

    def place(self, row: Row) -> str:
        return self.sheet.place(row.index)

    def problems(self, row: Row) -> list[str]:
        return [f"{self.place(row)}: {problem}" for problem in row.problems]

    def as_written(self, row: Row) -> dict[str, str]:
        cells, written = self.sheet.rows[row.index], {}
        for found in self.header.found:
            if found.column.key in row.values and cells[found.position] != "":
                unit = "" if found.unit_position is None else f" {cells[found.unit_position]}"
                written[found.label] = text_of(cells[found.position]) + unit
        return written

    def rows(self, blanks: Collection[Any] = BLANKS) -> Iterator[Row]:
        grid, header = self.sheet.rows, self.header
        last = len(grid)
        while last > header.first_data_row and self._is_footer(last - 1):
            last -= 1
        header_cells = grid[header.first_data_row - 1]
        width = (
            max([*(found.position for found in header.found), *(i for i, c in enumerate(header_cells) if c != "")]) + 1
        )
        found_any = False
        for index in range(header.first_data_row, last):
            cells = grid[index]
            if cells.count("") == len(cells) or cells == header_cells:
                continue
            row = self._read(index, cells, blanks)
            if (row.problems or len(row.values) < 2) and self._is_remark(index, first=not found_any):
                continue
            if self.sheet.separator and any(cells[width:]) and width > max(header.ignored, default=-1):
                row.problems.append("has more cells than the header. Put quotes around text that holds the separator.")
            found_any = True
            yield row
        if not found_any:
            raise InputError(f"{self.sheet.place()}: there are no rows under the header.")

    def _read(self, index: int, cells: list[Cell], blanks: Collection[Any]) -> Row:
        row, decimal = Row(index, {}, []), self.sheet.decimal
        for column, position, unit, label, unit_position in self.header.found:
            cell = cells[position]
            if cell in blanks:
                continue
            try:
                if isinstance(cell, str) and cell[0] == "#" and _SPREADSHEET_ERROR.match(cell):
                    raise InputError(f"the cell holds {cell}.")
                if column.kind is None:
                    value: Any = cell if column.raw else text_of(cell)
                else:
                    unit = unit if unit_position is None else compact(text_of(cells[unit_position]))
                    value = read_number(cell, column.kind, unit, column.plausible, decimal)
                earlier = row.values.setdefault(column.key, value)
                if earlier != value and not (column.kind and _agree(column, earlier, value)):
                    raise InputError(f"disagrees with the other {column.key} column.")
            except InputError as error:
                row.problems.append(f"{label}: {error}")
        return row

    def _filled(self, index: int) -> list[Cell]:
        merged = self.sheet.merged
        return [
            cell for column, cell in enumerate(self.sheet.rows[index]) if cell != "" and (index, column) not in merged
        ]

    def _is_remark(self, index: int, first: bool) -> bool:
        """A comment line, or a row of units under the header."""
        cells = [text_of(cell) for cell in self._filled(index)]
        if not cells or (cells[0].startswith("#") and NOTE.match(cells[0])):
            return True
        units = {
            "",
            "text",
            *(unit for found in self.header.found if found.column.kind for unit in found.column.kind.scales),
        }
        return (
            first
            and not any(map(looks_numeric, cells))
            and sum(compact(cell) in units for cell in cells) > len(cells) / 2
        )

    def _is_footer(self, index: int) -> bool:
        """An empty row, a note or a total under the table. A row that could be data is never taken for one."""
        cells = self._filled(index)
        if not cells:
            return True
        words = [cell for cell in cells if not looks_numeric(cell)]
        marked = bool(words) and isinstance(words[0], str) and bool(NOTE.match(words[0]))
        total = len(words) == 1 and compact(text_of(words[0])) in ("total", "totals", "sum", "grandtotal")
        numbers = any(
            found.column.kind and looks_numeric(self.sheet.rows[index][found.position]) for found in self.header.found
        )
        set_apart = any(not self._filled(above) for above in range(max(index - 6, self.header.first_data_row), index))
        sentence = isinstance(cells[0], str) and not cells[0][0].isdigit() and len(cells[0].split()) >= 4
        prose = (
            bool(words)
            and (sentence if len(cells) > 1 else sentence or set_apart)
            and (len(cells) == 1 or (set_apart and len(cells) <= 3))
        )
        if not total and not numbers and self._repeats_a_name(index):
            return False
        if footer := total or (not numbers and (prose or (marked and len(cells) <= 3))):
            warn(f'{self.sheet.place(index)}: skipped as a note: "{text_of(words[0])[:60]}"')
        return footer

    def _repeats_a_name(self, index: int) -> bool:
        """Whether a row shares text with a row above, as one more element of a facility does."""
        own = {
            (column, cell.casefold())
            for column, cell in enumerate(self.sheet.rows[index])
            if cell and isinstance(cell, str)
        }
        above = self.sheet.rows[self.header.first_data_row : index]
        return any(text_of(row[column]).casefold() == text for column, text in own for row in above)

    def check_ignored(self) -> None:
        """A misspelled optional column would silently change a rating, so it is refused; others are only named."""
        absent = [column for column in self.schema.columns if column.key not in self.header.keys]
        for label in self.header.ignored.values():
            if column := self.schema.resembles(label, absent):
                raise InputError(
                    f'{self.sheet.place()}: column "{label}" is not known. Was {column.key} meant? '
                    f'Rename it, or add --column "{column.key}={label}".'
                )
        if others := [
            label for label in self.header.ignored.values() if not re.match("note|comment|remark", compact(label))
        ]:
            warn(f"{self.sheet.place()}: columns not used: {', '.join(others[:20])}.")


def _agree(column: Column, first: float, second: float) -> bool:
    """Whether two columns state one value in two units."""
    return abs(first - second) <= (0.6 if column.kind and column.kind.offsets else 0.01 * abs(first))


def tables_in(sheets: Sequence[Sheet], schema: Schema, required: Sequence[str], what: str) -> list[Table]:
    """Every sheet with the required columns, hidden ones only as a last resort. `a|b` requires either."""
    tables = [Table(sheet, schema, header) for sheet in sheets if (header := schema.find_header(sheet))]

    def missing(table: Table) -> list[str]:
        return [need.replace("|", " or ") for need in required if not table.header.keys & set(need.split("|"))]

    if complete := [table for table in tables if not missing(table)]:
        return [table for table in complete if not table.sheet.hidden] or complete
    if not tables:
        needed = ", ".join(need.replace("|", " or ") for need in required)
        raise InputError(f"{sheets[0].file}: found no header of {what}. It needs the columns {needed}.")
    nearest = min(tables, key=lambda table: len(missing(table)))
    unused = (
        f" Columns not recognized: {', '.join(list(nearest.header.ignored.values())[:12])}."
        if nearest.header.ignored
        else ""
    )
    raise InputError(
        f"{nearest.sheet.place()}: {what} needs the column {', '.join(missing(nearest))}.{unused} "
        "Map a column with --column ours=theirs."
    )


def only_table(tables: list[Table], what: str) -> Table:
    if len(tables) > 1:
        names = ", ".join(f'"{table.sheet.name}"' for table in tables)
        raise InputError(f"{tables[0].sheet.file}: sheets {names} could each be {what}. Name one with --sheet.")
    return tables[0]


def read_table(
    source: Source, columns: Sequence[Column], required: Sequence[str], what: str, reading: Reading
) -> Table:
    tables = tables_in(reading.sheets(source), Schema(columns, reading.columns), required, what)
    return only_table(tables, what)
