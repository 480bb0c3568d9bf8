"""CSV of very many rows, made column by column: each distinct value is formatted once."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, TypeAlias

import numpy as np

from pjmrate.reports.render.plain import csv_decimals, csv_field, csv_value
from pjmrate.units import Array

Texts: TypeAlias = np.ndarray  # of str objects
ROWS_AT_ONCE = 8000
_LOOKED_UP = 100_000  # Values of up to five digits are found in a table, which is quicker than sorting them.


def texts(items: Iterable[str]) -> Texts:
    return np.array(list(items), object)


def formatter(column: str) -> Callable[[Array], Texts]:
    """Formats arrays as the CSV of any other result has that column, with a comma after each value."""
    text_of, scale = cache(lambda value: f"{csv_value(column, value)},"), 10.0 ** csv_decimals(column)
    by_digits, known = np.empty(_LOOKED_UP, object), np.zeros(_LOOKED_UP, bool)

    def formatted(values: Array) -> Texts:
        digits = np.rint(values * scale)
        if not (digits.min() >= 0 and digits.max() < _LOOKED_UP):
            distinct, back = np.unique(np.where(np.isnan(digits), math.inf, digits / scale), return_inverse=True)
            return texts(map(text_of, distinct.tolist()))[back].reshape(values.shape)
        places = digits.astype(np.intp)
        new = np.unique(places[~known[places]])
        by_digits[new], known[new] = texts(map(text_of, (new / scale).tolist())), True
        return by_digits[places]

    return formatted


def joined(*pieces: Any) -> str:
    grid = np.empty((*np.broadcast_shapes(*map(np.shape, pieces)), len(pieces)), object)
    for position, piece in enumerate(pieces):
        grid[..., position] = piece
    return "".join(grid.ravel().tolist())


def each_joined(*pieces: Texts) -> Texts:
    """The sum of arrays of one shape, without the texts in between."""
    rows = zip(*(piece.ravel().tolist() for piece in pieces), strict=True)
    return np.fromiter(map("".join, rows), object, pieces[0].size).reshape(pieces[0].shape)


def series_csv(times: Sequence[str], columns: Mapping[str, Array], stamp: str) -> Iterator[str]:
    """A row for each time."""
    yield ",".join(["time", *columns, "record\n"])
    for start in range(0, len(times), 8 * ROWS_AT_ONCE):
        rows = slice(start, start + 8 * ROWS_AT_ONCE)
        numbers = [_fields(name, values[rows]) for name, values in columns.items()]
        yield f",{csv_field(stamp)}\n".join([*map(",".join, zip(times[rows], *numbers, strict=True)), ""])


def _fields(column: str, values: Array) -> list[str]:
    """As `csv_value` gives them, without a call for each: temperatures seldom repeat."""
    distinct, back = np.unique(values.round(csv_decimals(column)), return_inverse=True)
    fields = texts(map("{:z.10g}".format, distinct.tolist()))
    fields[~np.isfinite(distinct)] = ""
    return list(fields[back].tolist())
