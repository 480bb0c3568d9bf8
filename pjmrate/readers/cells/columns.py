"""How a reader describes its kind of table: the columns, and what may not be left unread."""

import math
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

from pjmrate.readers.cells.numbers import starts_with_number
from pjmrate.readers.cells.sheets import Cell, Sheet
from pjmrate.units import Quantity, compact

BLANKS = frozenset({"", "-", "--", "–", "—"})
NOT_APPLICABLE = frozenset(
    spelling
    for word in ("n/a", "na", "n.a.", "n.a", "n/app", "none", "not applicable", "---")
    for spelling in (word, word.upper(), word.title(), word.capitalize())
)
_CELLS_SAMPLED = 500


def words_of(label: str) -> str:
    """`OwnerRating_MVA` gives `owner rating mva`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", label)
    return " ".join(re.findall(r"[^\W_]+|%", spaced.casefold()))


@dataclass(frozen=True)
class Column:
    key: str
    synonyms: str = ""  # separated by commas
    kind: Quantity | None = None  # None for text
    plausible: tuple[float, float] = (-math.inf, math.inf)  # in SI
    raw: bool = False  # the cell is passed on as it is
    _: KW_ONLY
    alternatives: tuple["Column", ...] = ()  # a value whose unit is of one of these arrives under that key
    fill_down: bool = False  # an empty cell takes the value above it
    vital: bool = False  # a row with text here is never a note
    unit: str = ""  # where the file states none
    stands_above: bool = False  # a label and a value above the header serve in place of the column
    in_sheet_name: Callable[[str], Sequence[float]] | None = None  # so does the one value that this finds there
    parts: str = ""  # a pattern for subheads that show a heading of this name to be over parts, and not the whole

    @cached_property
    def names(self) -> list[str]:
        return [compact(name) for name in (self.key, *self.synonyms.split(",")) if name]

    @cached_property
    def by_unit(self) -> dict[str, "Column"]:
        """This column or its alternative, for each unit that it can be in."""
        return {
            unit: column for column in (*self.alternatives, self) if column.kind for unit in column.kind.scales if unit
        }


@dataclass(frozen=True)
class Unclaimed:
    """A column that has none of our names."""

    position: int
    label: str
    words: str  # of all its header cells
    units: tuple[str, ...]  # that its header cells state
    cells: list[Cell]  # the filled ones
    keys: Collection[str]  # of the columns that were recognized beside it

    @cached_property
    def sample(self) -> list[Cell]:
        return self.cells[:: len(self.cells) // _CELLS_SAMPLED + 1]

    @cached_property
    def numeric(self) -> bool:
        return 2 * sum(map(starts_with_number, self.sample)) >= max(len(self.sample), 1)


@dataclass(frozen=True)
class Concern:
    """A kind of column that could change the answer, and so may not go unread."""

    what: str  # such as: a rating
    words: str = ""  # a pattern for whole words of its header
    units: Sequence[Quantity] = ()  # stated in its header or its cells
    holds: Callable[[Unclaimed], bool] | None = None
    numeric: bool = False  # only if it holds numbers
    key: str = ""  # the column of ours that it might be

    def fits(self, column: Unclaimed) -> bool:
        if not column.cells or (self.numeric and not column.numeric):
            return False
        if self.words and re.search(rf"(?<!\w)(?:{self.words})(?!\w)", column.words):
            return True
        return any(_is_in(kind, column) for kind in self.units) or bool(self.holds and self.holds(column))


def _is_in(kind: Quantity, column: Unclaimed) -> bool:
    if any(unit in kind.scales for unit in column.units):
        return True
    # A lone letter after a small number is more often a name: bay 2A.
    stated = [kind.split(cell) for cell in column.sample if isinstance(cell, str)]
    count = sum(bool(unit) and unit in kind.scales and len(unit + number) > 3 for number, unit in stated)
    return 2 * count >= len(column.sample)


@dataclass(frozen=True)
class TableKind:
    what: str  # such as: a facility list
    columns: Sequence[Column]
    required: Sequence[str]  # `a|b` requires either, and `a*` any key that begins so
    telling: Sequence[str] = ()  # a sheet with these is meant as such a table; by default, over half of `required`
    concerns: Sequence[Concern] = ()
    claim: Callable[[Unclaimed], Column | None] | None = None
    blanks: Collection[Any] = BLANKS
    hidden_matters: bool = False  # whether a hidden sheet with such a table stops the run
    other_use: Callable[[Sheet], str] | None = None  # why a sheet is no such table, if the reader knows
    one_value_serves: bool = True  # whether --set can stand in for a required column, as it cannot for readings
    misspellings: bool = True  # whether a header that is nearly one of ours stops the run

    def missing(self, keys: Collection[str]) -> list[str]:
        return [need for need in self.required if not _meets(need, keys)]

    def is_told_by(self, keys: Collection[str]) -> bool:
        if self.telling:
            return all(_meets(need, keys) for need in self.telling)
        return 2 * len(self.missing(keys)) < len(self.required)


def _meets(need: str, keys: Collection[str]) -> bool:
    return any(
        key == option or (option.endswith("*") and key.startswith(option[:-1]))
        for option in need.split("|")
        for key in keys
    )
