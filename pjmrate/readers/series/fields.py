"""Rows of readings under their labels, and the account of what became of each column."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

import numpy as np

from pjmrate.assumptions.account import Account
from pjmrate.errors import InputError, list_rows
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.cells.times.moments import factorized
from pjmrate.units import Indices, compact


@dataclass
class Fields:
    """The rows `indices` of a sheet. In JSON, which is first laid out as a sheet, a row is an entry of a list."""

    sheet: Sheet
    labels: Sequence[str]
    indices: Sequence[int]
    account: Account
    reading: Reading
    in_json: bool = False
    _used: set[int] = field(default_factory=set)

    @classmethod
    def under(cls, sheet: Sheet, labels: Sequence[Cell], rows: range, account: Account, reading: Reading) -> "Fields":
        """Without empty rows, repeats of the header, and those that --ignore names."""
        ignored, header = reading.ignored_rows(sheet), list(labels)
        filled = [index for index in rows if sheet.rows[index].count("") < len(sheet.rows[index])]
        indices = [index for index in filled if index not in ignored and sheet.rows[index] != header]
        if not indices:
            raise InputError(f"{sheet.place()}: there are no rows under the header.")
        fields = cls(sheet, [text_of(label) for label in labels], indices, account, reading)
        if left := ignored.intersection(filled):
            account.leave(list_rows(map(sheet.row_number, left)), "named by --ignore")
        return fields

    @classmethod
    def of_json(cls, columns: dict[str, list[Cell]], account: Account, reading: Reading) -> "Fields":
        rows = [["" if cell is None else cell for cell in row] for row in zip(*columns.values(), strict=True)]
        if not rows:
            raise InputError(f"{account.file}: holds no readings.")
        if any(isinstance(cell, list | dict) for row in rows for cell in row):
            raise TypeError("a reading is not a single value")
        return cls(Sheet(account.file, "", rows, ","), list(columns), range(len(rows)), account, reading, in_json=True)

    def __len__(self) -> int:
        return len(self.indices)

    def cells(self, position: int) -> list[Cell]:
        return list(map(itemgetter(position), map(self.sheet.rows.__getitem__, self.indices)))

    def where(self, rows: Iterable[int]) -> str:
        """`rows` count from the first reading."""
        listed = list_rows(self.sheet.row_number(self.indices[row]) for row in rows)
        return listed.replace("rows", "entries").replace("row", "entry") if self.in_json else listed

    def place(self, rows: Iterable[int]) -> str:
        return f"{self.sheet.place()}, {self.where(rows)}"

    def name(self, position: int) -> str:
        noun, label = "field" if self.in_json else self.sheet.column_name(position), self.labels[position]
        return f'{noun} "{label}"' if label else noun

    def is_ignored(self, position: int) -> bool:
        return self.reading.ignores_column(self.sheet, position, self.labels[position], self.labels)

    def find(self, *names: str) -> int | None:
        """The column with the first of these names that the file has, unless --ignore names it."""
        labels = [compact(label) for label in self.labels]
        found = (labels.index(name) for name in map(compact, names) if name in labels)
        return next((position for position in found if not self.is_ignored(position)), None)

    def need(self, *names: str) -> int:
        if (position := self.find(*names)) is None:
            raise InputError(f'{self.sheet.place()}: the column "{names[0]}" is missing. Download the file with it.')
        return position

    def use(self, position: int, remark: str) -> list[Cell]:
        self._used.add(position)
        self.account.use(self.name(position), remark)
        return self.cells(position)

    def unused(self) -> list[int]:
        return [position for position, label in enumerate(self.labels) if label and position not in self._used]

    def leave_the_rest(self) -> None:
        others = []
        for position in self.unused():
            if self.is_ignored(position):
                self.account.leave(self.name(position), "named by --ignore")
            else:
                others.append(self.labels[position])
        leave_names(self.account, "field" if self.in_json else "column", others)


def _name_key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().rstrip(".").split())


def rows_by_name(names: Sequence[Cell]) -> dict[str, Indices]:
    """Names that differ only in case or spacing are one name."""
    distinct, which = factorized(names)
    spellings: dict[str, str] = {}
    texts = [spellings.setdefault(_name_key(text_of(name)), text_of(name)) for name in distinct]
    first, number = factorized(texts)
    order = np.argsort(number[which], kind="stable")
    return dict(zip(first, np.split(order, np.cumsum(np.bincount(number[which]))[:-1]), strict=True))


def leave_names(account: Account, noun: str, names: Sequence[str]) -> None:
    """In one entry, since a provider's file may have hundreds."""
    shown = ", ".join(f'"{name}"' for name in names[:12])
    more = f" and {len(names) - 12} more" if len(names) > 12 else ""
    if names:
        account.leave(f"{noun}{'s' * (len(names) > 1)} {shown}{more}", "not needed for a rating")
