"""Finds a table's header: one row or two, with the rows of units above and below it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from pjmrate.errors import InputError, unknown
from pjmrate.readers.cells.columns import Column
from pjmrate.readers.cells.numbers import looks_numeric
from pjmrate.readers.cells.schema import LONGEST_LABEL, Schema
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.cells.stated_units import is_unit, units_in
from pjmrate.units import compact

ROWS_SEARCHED = 60
_MOST_ROWS_UNDER = 3
_BRACKETED = re.compile(r"\s*[(\[].*[)\]]")


class Found(NamedTuple):
    column: Column
    position: int
    unit: str
    label: str
    unit_position: int | None = None  # of a column of units
    mapped: str | None = None  # the name that --column gave it
    stated: str = ""  # where its unit is stated
    fault: str = ""  # why a number without a unit of its own cannot be read
    misfit: str = ""  # the refusal, for as long as `unit` holds words in brackets that are no unit
    needs_unit_beside: bool = False  # its column of units holds others than amperes, so an empty cell there is in doubt

    @property
    def is_bare(self) -> bool:
        return not (self.unit or self.fault) and self.unit_position is None

    @property
    def read_as(self) -> Column:
        """The column, or the alternative that its unit calls for."""
        return self.column.by_unit.get(self.unit, self.column)


@dataclass(frozen=True)
class Header:
    top: int
    first_data_row: int
    found: list[Found]
    ignored: dict[int, str]  # the other labels, by position
    label_rows: range  # any other rows hold units or the like
    reasons: dict[int, str] = field(default_factory=dict)  # why a column was passed over on purpose

    @property
    def keys(self) -> set[str]:
        return {column.key for found in self.found for column in (found.column, found.read_as)}

    def without(self, position: int, label: str, reason: str) -> "Header":
        found = [entry for entry in self.found if entry.position != position]
        return replace(
            self, found=found, ignored=self.ignored | {position: label}, reasons=self.reasons | {position: reason}
        )


def find_header(sheet: Sheet, schema: Schema, within: range | None = None) -> Header | None:
    rows, within = sheet.rows, within or range(min(len(sheet.rows), 2000))
    filled = list(islice((index for index in within if rows[index].count("") < len(rows[index])), ROWS_SEARCHED))
    candidates: list[Header] = []
    for index in filled:
        if sum(map(looks_numeric, rows[index])) > 1 and any(len(header.keys) > 3 for header in candidates):
            break
        candidates.append(_header(sheet, schema, range(index, index + 1)))
        if index + 1 in filled and not _could_be_data(rows[index + 1], rows[index], candidates[-1], schema):
            candidates.append(_header(sheet, schema, range(index, index + 2)))
    best = max(candidates, key=_score, default=None)
    if not (best and best.found):
        return None
    for index in best.label_rows:
        if _layout(alone := _header(sheet, schema, range(index, index + 1))) == _layout(best):
            best = alone
            break
    best = _with_subheads(sheet, schema, _with_rows_of_units(sheet, best, within.start))
    return _one_column_a_name(_mapped_by_letter(sheet, schema, best))


def _with_subheads(sheet: Sheet, schema: Schema, header: Header) -> Header:
    """For a maker's table, whose "Diameter" spans wires, core and cable, and so names none of them."""
    rows = range(header.label_rows[0], header.label_rows[0] + 2)
    if header.first_data_row < rows.stop or not any(column.parts for column in schema.columns):
        return header
    both = _header(sheet, schema, rows)
    headings = [group_heading(sheet, both, at) or text_of(cell) for at, cell in enumerate(sheet.rows[rows[0]])]
    subheads = {
        at: text
        for at, text in enumerate(map(text_of, sheet.rows[rows[1]]))
        if text and not is_unit(text) and headings.count(headings[at]) > 1
    }
    over_parts = {
        found.label
        for found in both.found
        for at, text in subheads.items()
        if found.column.parts and headings[at] == found.label and re.search(found.column.parts, text.casefold())
    }
    kept = [found for found in both.found if found.label not in over_parts]
    if not (subheads and kept and dict(_layout(header)).keys() <= dict(_layout(both)).keys()):
        return header
    labels = {at: f"{text} {headings[at]}" for at, text in subheads.items() if headings[at] in over_parts}
    ignored = {at: label for at, label in (both.ignored | labels).items() if all(one.position != at for one in kept)}
    return replace(header, found=kept, ignored=ignored, label_rows=rows)


def _could_be_data(cells: list[Cell], labels: list[Cell], header: Header, schema: Schema) -> bool:
    """Whether a row has a number, or names of its own under two of the labels above it."""
    names = [
        (text_of(labels[at]), text_of(cells[at]))
        for at in (entry.position for entry in header.found if not entry.column.kind)
    ]
    own = [
        name
        for label, name in names
        if name not in ("", label) and not schema.match(f"{label} {name}") and not schema.match(name)
    ]
    return any(map(looks_numeric, cells)) or (len(own) > 1 and len(header.found) > 2)


def header_cells(sheet: Sheet, header: Header, position: int) -> list[tuple[int, str]]:
    rows = range(header.top, header.first_data_row)
    return [(index, text_of(cell)) for index in rows if (cell := sheet.rows[index][position]) != ""]


def group_heading(sheet: Sheet, header: Header, position: int) -> str:
    """The heading to the left that also spans this column, as a merged cell does once it is saved as text."""
    cells = sheet.rows[header.top]
    if header.top == header.label_rows[-1] or cells[position] != "":
        return ""
    return next((text_of(cell) for cell in reversed(cells[:position]) if cell != ""), "")


def _header(sheet: Sheet, schema: Schema, rows: range) -> Header:
    top = sheet.rows[rows[0]]
    labels = _stacked(top, sheet.rows[rows[1]]) if len(rows) > 1 else [[text_of(cell)] for cell in top]
    found, ignored = [], {}
    for position, options in enumerate(labels):
        matches = [(label, match) for label in options if label and (match := schema.match(label[:LONGEST_LABEL]))]
        if matches:
            label, (column, unit) = max(matches, key=lambda pair: bool(schema.mapped(pair[0])))
            found.append(Found(column, position, unit, label, mapped=schema.mapped(label)))
        elif any(options):
            ignored[position] = next(filter(None, reversed(options)))
    return Header(rows.start, rows.stop, found, ignored, rows)


def _stacked(top: list[Cell], bottom: list[Cell]) -> list[list[str]]:
    """For each column of a two-row header, its possible labels, the fullest first."""
    labels, group = [], ""
    for upper, lower in zip(map(text_of, top), map(text_of, bottom), strict=True):
        group = upper or group
        bare = _BRACKETED.sub("", group[:LONGEST_LABEL])
        joined = (
            [f"{group} {lower}", f"{lower} {group}", f"{bare} {lower}"] if group and lower and lower != upper else []
        )
        alone = [upper, lower] if is_unit(lower) and not is_unit(upper) else [lower, upper]
        labels.append([*(label for label in joined if label != f" {lower}"), *alone, upper])
    return labels


def _layout(header: Header) -> list[tuple[int, str]]:
    return [(found.position, found.column.key) for found in header.found]


def _score(header: Header) -> tuple[int, int]:
    return len({found.column.key for found in header.found}), sum(bool(found.unit) for found in header.found)


def _with_rows_of_units(sheet: Sheet, header: Header, first: int) -> Header:
    top, end = header.top, header.first_data_row
    if top > first and _heads_columns(sheet.rows[top - 1], header):
        top -= 1
    for index in range(end, min(end + _MOST_ROWS_UNDER, len(sheet.rows))):
        if sheet.filled(index):
            if not _continues_header(sheet, index, header):
                break
            end = index + 1
    return replace(header, top=top, first_data_row=end)


def _heads_columns(cells: list[Cell], header: Header) -> bool:
    """Whether the row above the labels gives single columns their units, and is no title for them all."""
    texts = [text_of(cell) for cell in cells if cell != ""]
    if any(map(looks_numeric, cells)) or not any(is_unit(text) or units_in(text) for text in texts):
        return False
    first = next(position for position, cell in enumerate(cells) if cell != "")
    if first > header.found[0].position:
        return all(len(text.split()) <= 4 for text in texts)
    return len(set(texts)) > 1 and any(is_unit(text) or _BRACKETED.search(text[:LONGEST_LABEL]) for text in texts)


def _continues_header(sheet: Sheet, index: int, header: Header) -> bool:
    """Whether a row under the labels holds units, or more words about the columns, and no data."""
    cells = {at: cell for at, cell in sheet.filled(index).items() if compact(text_of(cell)) not in ("", "text")}
    if any(not isinstance(cell, str) or looks_numeric(cell) for cell in cells.values()):
        return False
    columns = {found.position: found.column for found in header.found}
    texts = [at for at in cells if at in columns and not columns[at].kind]
    if any(columns[at].vital or re.match(r"#|\d", cells[at]) for at in texts):
        return False
    units = [at for at, cell in cells.items() if at not in texts and is_unit(cell)]
    if units and 2 * len(units) >= len(cells):
        return True
    numbers = any(re.search(r"\d|^#", cell) for at, cell in cells.items() if at in columns)
    return not texts and not numbers and header.found[0].position not in cells


def _mapped_by_letter(sheet: Sheet, schema: Schema, header: Header) -> Header:
    """`--column "amps=column H"` serves a column that has no header, or shares it with another."""
    for ours, theirs in schema.mapping.items():
        if not (letters := re.fullmatch(r"column +([a-z]{1,3})", theirs, re.IGNORECASE)):
            continue
        for position in range(len(sheet.rows[0])):
            if sheet.letters(position) == letters[1].upper():
                column, unit = schema.named(ours)
                found = [entry for entry in header.found if entry.position != position]
                found.append(Found(column, position, unit, theirs, mapped=ours))
                ignored = {at: label for at, label in header.ignored.items() if at != position}
                header = replace(header, found=sorted(found, key=lambda entry: entry.position), ignored=ignored)
    return header


def _one_column_a_name(header: Header) -> Header:
    """A mapping wins. And beside a column under our own name, one such as "Type" or "Line" means something else."""

    def rank(found: Found) -> int:
        return 2 if found.mapped else int(not found.column.kind and compact(found.label) == found.column.names[0])

    for found in header.found:
        best = max((other for other in header.found if other.column.key == found.column.key), key=rank)
        if rank(found) < rank(best):
            header = header.without(found.position, found.label, f'"{best.label}" is read as {best.column.key}')
    return header


def parse_mapping(pairs: Sequence[str], option: str = "column") -> dict[str, str]:
    """`--column ours=theirs` or `--set ours=VALUE` options."""
    mapping: dict[str, str] = {}
    form = "ours=VALUE, like kv=230" if option == "set" else "ours=theirs, like diameter_in=Size"
    for pair in pairs:
        ours, equals, theirs = (part.strip() for part in pair.partition("="))
        if not (equals and ours and theirs):
            raise InputError(f"--{option} {pair}: write {form}.")
        if mapping.setdefault(ours, theirs) != theirs:
            raise InputError(f'--{option} gives {ours} twice, as "{mapping[ours]}" and "{theirs}". Keep one.')
    return mapping


def check_mapping(mapping: Mapping[str, str], columns: Sequence[Column]) -> None:
    """Refuses a name in `--column` or `--set` that no kind of file has."""
    schema = Schema(columns)
    for ours in (name.rpartition("!")[2] for name in mapping):
        if not schema.knows(ours):
            raise unknown("column", ours, dict.fromkeys(column.key for column in columns))
