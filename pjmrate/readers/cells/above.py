"""Values that a table states once for all its rows: above its header, or in its sheet's name."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import Column
from pjmrate.readers.cells.notes import Line
from pjmrate.readers.cells.schema import LONGEST_LABEL, Schema
from pjmrate.readers.cells.sheets import Sheet, text_of
from pjmrate.readers.cells.values import value_in

_BETWEEN = re.compile(r"(?<=[^\d\s]) ?[:=]\s*|[;,] (?=[A-Za-z])")


class Above(NamedTuple):
    column: Column
    value: Any
    unit: str
    line: Line


def values_above(sheet: Sheet, schema: Schema, lines: Sequence[Line]) -> dict[str, Above]:
    """By key. One that is stated in two ways is not stated."""
    stated: list[Above] = []
    for line in lines if any(column.stands_above for column in schema.columns) else ():
        for column, text, unit in _in_name(schema, line) if line.row is None else _labeled(sheet, schema, line.row):
            with suppress(InputError):
                value = value_in(column, text, unit, sheet.decimal)[1]
                stated.append(Above(column, value, (column.kind and column.kind.split(text)[1]) or unit, line))
    return {
        one.column.key: one
        for one in stated
        if all(other.value == one.value for other in stated if other.column is one.column)
    }


def _in_name(schema: Schema, line: Line) -> Iterator[tuple[Column, str, str]]:
    for column in schema.columns:
        if column.in_sheet_name:
            yield from ((column, text_of(value), "") for value in column.in_sheet_name(line.text))


def _labeled(sheet: Sheet, schema: Schema, row: int) -> Iterator[tuple[Column, str, str]]:
    """Such as "Latitude: 40.1", in one cell or two."""
    cells = [text_of(cell)[:LONGEST_LABEL] for cell in sheet.filled(row).values()]
    for label, text in pairwise(part for cell in cells for part in _BETWEEN.split(cell) if part):
        if (match := schema.match(label)) and match[0].stands_above:
            yield match[0], text, match[1]
