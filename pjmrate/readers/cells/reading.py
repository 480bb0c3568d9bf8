"""The user's help with the files of one run, and the accounts that the readers give of them."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from pjmrate.assumptions.account import Account
from pjmrate.errors import InputError, located, warn
from pjmrate.readers.cells.columns import Column, words_of
from pjmrate.readers.cells.ledger import Ledger
from pjmrate.readers.cells.schema import Schema
from pjmrate.readers.cells.sheets import Sheet, read_sheets
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.stated_units import is_unit
from pjmrate.readers.cells.values import value_in
from pjmrate.units import compact

_ROWS = re.compile(r"rows? *(\d{1,9})(?: *(?:-|–|:|to) *(\d{1,9}))?", re.IGNORECASE)
# Names for --column and --set that say how to read a clock, which is seldom the same in two kinds of file.
_OF_THE_CLOCK = re.compile(r".*(utc|ept|lst|end|ending|beginning|start|starting|dateorder)|local.*|timezone|he|hb")
_CURE = re.compile(r'(--(?:column|set) ")([^"=!]+)(?==)')


class SetValue(NamedTuple):
    """One `--set name=text`, understood."""

    name: str
    text: str
    column: Column
    unit: str
    key: str  # the column's, or an alternative's
    value: Any

    @property
    def read_as(self) -> Column:
        return self.column.by_unit.get(self.unit, self.column)


@dataclass(frozen=True)
class Reading:
    """One serves all the files of a run, and its copies share its `accounts`."""

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # --column: their headers by our names
    values: Mapping[str, str] = field(default_factory=dict)  # --set: for columns that a file lacks, as typed
    ignore: Sequence[str] = ()  # --ignore: sheets, columns and rows
    timezone: str | None = None  # --timezone
    main_file: bool = True
    accounts: list[Account] = field(default_factory=list, compare=False)
    _taken: set[tuple[str, str]] = field(default_factory=set, compare=False)
    _file: Account | None = field(default=None, compare=False, repr=False)  # the one that `of` named
    _first_served: dict[tuple[str, str], Account] = field(default_factory=dict, compare=False, repr=False)
    _ledgers: dict[int, Ledger] = field(default_factory=dict, compare=False, repr=False)
    _parsed: dict[tuple[str, str], list[Sheet]] = field(default_factory=dict, compare=False, repr=False)

    @property
    def of_another_file(self) -> "Reading":
        return replace(self, main_file=False)

    def of(self, source: Source, kind: str) -> "Reading":
        """For one file, which also takes the names that begin with its own: `--set "w.csv!timezone=UTC"`."""
        columns, values = (
            {**given, **{name: given[typed] for name, typed in _meant_for(source.name, given).items()}}
            for given in (self.columns, self.values)
        )
        return replace(self, columns=columns, values=values, _file=self.account(source, kind))

    def account(self, source: Source, kind: str) -> Account:
        """The account of this file as this kind, begun if there is none yet."""
        for account in self.accounts:
            if (account.file, account.sha256, account.kind) == (source.name, source.sha256, kind):
                return account
        self.accounts.append(Account(source.name, source.sha256, kind))
        return self.accounts[-1]

    def ledger(self, source: Source, kind: str) -> Ledger:
        account = self.account(source, kind)
        return self._ledgers.setdefault(id(account), Ledger(account))

    def sheets(self, source: Source) -> list[Sheet]:
        """Parsed once in a run, and shared: they are not to be changed."""
        source.parsed[:] = source.parsed or self._parsed.get((source.name, source.sha256), [])
        sheets = read_sheets(source, self.sheet, self.main_file)
        self._parsed[source.name, source.sha256] = source.parsed
        if self.sheet and _same(sheets[0].name, self.sheet):
            self.take("sheet", self.sheet)
        return sheets

    def set_values(self, schema: Schema) -> list[SetValue]:
        """The `--set` options that name a column of this schema."""
        given = []
        for name, text in self.values.items():
            if schema.knows(name):
                column, unit = schema.named(name)
                with located(f"--set {name}={text}"):
                    key, value = value_in(column, str(text).strip(), unit or column.unit, ".")
                own = column.kind.split(str(text))[1] if column.kind else ""
                given.append(SetValue(name, str(text), column, own or unit, key, value))
        return given

    def value_of(self, column: Column) -> Any:
        """What `--set` gives one column, in SI, or None."""
        for given in self.set_values(Schema([column])):
            self.take("set", given.name)
            return given.value
        return None

    def ignores_sheet(self, sheet: Sheet) -> bool:
        names = [name for name, rest, _ in self._ignores_in(sheet) if sheet.name and _same(rest, sheet.name)]
        return self._take_ignores(names)

    def names_a_sheet(self, name: str) -> bool:
        """Then it is no column's name too: ignoring the sheet "Amps" must not take the amperes from the others."""
        return any(_same(name, sheet.name) for sheets in self._parsed.values() for sheet in sheets)

    def ignores_column(self, sheet: Sheet, position: int, label: str, labels: Collection[str] = ()) -> bool:
        """A bare letter is a column's only where none of the `labels` beside it is that letter."""
        place, names = sheet.column_name(position), []
        for name, rest, is_own in self._ignores_in(sheet):
            by_label = bool(label) and (rest == label or compact(rest) == compact(label) != "")
            by_letter = place == f"column {rest}" and not any(_same(rest, other) for other in labels)
            if (by_label or (is_own and (_same(rest, place) or by_letter))) and not self.names_a_sheet(name):
                names.append(name)
        return self._take_ignores(names)

    def ignored_rows(self, sheet: Sheet) -> set[int]:
        indices: set[int] = set()
        for name, rest, is_own in self._ignores_in(sheet):
            if is_own and (found := _ROWS.fullmatch(rest)):
                named = sheet.indices_of(int(found[1]), int(found[2] or found[1]))
                if filled := set(filter(sheet.filled, named)):
                    self.take("ignore", name)
                    indices |= filled
        return indices

    def _ignores_in(self, sheet: Sheet) -> Iterator[tuple[str, str, bool]]:
        """Each `--ignore`, what follows any `Sheet!` in it, and whether its letters and numbers are for this sheet."""
        for name in self.ignore:
            yield name, name.strip(), self.main_file
            for prefix in filter(None, (f"{sheet.file}!{sheet.name}", sheet.name, sheet.file)):
                if _same(name[: len(prefix) + 1], f"{prefix}!"):
                    yield name, name[len(prefix) + 1 :].strip(), True

    def _take_ignores(self, names: list[str]) -> bool:
        self._taken.update(("ignore", name) for name in names)
        return bool(names)

    def take(self, option: str, name: str) -> None:
        """Notes that a file made use of one `sheet`, `column`, `set` or `ignore`."""
        if self._file and option in ("column", "set"):
            name = _meant_for(self._file.file, self._given(option)).get(name, name)
            self._check_shared(option, name, self._file)
        self._taken.add((option, name))

    def _given(self, option: str) -> Mapping[str, str]:
        return self.columns if option == "column" else self.values

    def _check_shared(self, option: str, typed: str, file: Account) -> None:
        """What is true of one file's times or units may not be of another's."""
        first, name = self._first_served.setdefault((option, typed), file), typed.rpartition("!")[2]
        if first.sha256 == file.sha256 or not _says_how_to_read(name):
            return
        text = self._given(option)[typed]
        cures = " or ".join(f'--{option} "{prefix_of(one.file)}{name}={text}"' for one in (first, file))
        cure = "give the files different names" if _same(first.file, file.file) else f"write {cures}"
        given, files = f'--{option} "{typed}={text}"', f"both {first.file} and {file.file}"
        if first.kind != file.kind and _OF_THE_CLOCK.fullmatch(compact(name)):
            raise InputError(f"{typed}={text} would serve {files}. Say which it is for, or give it for each: {cure}.")
        if self._first_served.setdefault((f"{option}, second", typed), file) is file:
            warn(f"{given} serves {files}, and any other file that it fits. If it is meant for one, {cure}.")

    def untaken(self) -> list[tuple[str, str]]:
        """The help that no file made use of, as option and name."""
        given = {"sheet": [self.sheet] if self.sheet else [], "column": self.columns, "set": self.values}
        pairs = [(option, name) for option, names in (given | {"ignore": self.ignore}).items() for name in names]
        return [pair for pair in pairs if pair not in self._taken]

    def recorded(self) -> dict[str, Any]:
        recorded = {"sheet": self.sheet, "columns": dict(self.columns) or None}
        return recorded | {"set": dict(self.values) or None, "ignore": list(self.ignore) or None}


@contextmanager
def cures_for(source: Source) -> Iterator[None]:
    """Puts the file's name into those cures of a refusal that could change how other files are read.

    A column's unit needs none: a file that states another is refused, and one that states none needs the cure too.
    """

    def named(cure: re.Match[str]) -> str:
        return cure[1] + prefix_of(source.name) * _is_of_a_whole_file(cure[2]) + cure[2]

    try:
        yield
    except InputError as error:
        raise InputError(_CURE.sub(named, str(error)), error.field) from None


def _says_how_to_read(name: str) -> bool:
    """Whether a name gives a zone, a unit or the like, and does not merely say which column is which."""
    words = words_of(name).split()
    return _is_of_a_whole_file(name) or any(is_unit("".join(words[at:])) for at in range(1, len(words)))


def _is_of_a_whole_file(name: str) -> bool:
    return bool(_OF_THE_CLOCK.fullmatch(compact(name))) or compact(name).endswith(("unit", "quality"))


def prefix_of(file: str) -> str:
    return re.sub('[="]', "_", file) + "!"


def _meant_for(file: str, names: Collection[str]) -> dict[str, str]:
    """Each name that was typed after this file's, and the whole as typed."""
    prefix = prefix_of(file)
    return {name[len(prefix) :].strip(): name for name in names if _same(name[: len(prefix)], prefix)}


def _same(first: str, second: str) -> bool:
    return first.strip().casefold() == second.strip().casefold()
