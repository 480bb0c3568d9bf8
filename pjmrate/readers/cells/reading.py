"""The user's help with the files of one run, and the accounts that the readers give of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pjmrate.assumptions.account import Account
from pjmrate.readers.cells.sheets import Sheet, read_sheets
from pjmrate.readers.cells.source import Source


@dataclass(frozen=True)
class Reading:
    """One serves all the files of a run, and its copies share its `accounts`."""

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # --column: their headers by our names
    values: Mapping[str, str] = field(default_factory=dict)  # --set: for columns that a file lacks, as typed
    ignore: Sequence[str] = ()  # --ignore: sheets and columns
    timezone: str | None = None  # --timezone
    main_file: bool = True
    accounts: list[Account] = field(default_factory=list, compare=False)
    _taken: set[tuple[str, str]] = field(default_factory=set, compare=False)

    @property
    def of_another_file(self) -> "Reading":
        return replace(self, main_file=False)

    def account(self, source: Source, kind: str) -> Account:
        """The account of this file as this kind, begun if there is none yet."""
        for account in self.accounts:
            if (account.file, account.sha256, account.kind) == (source.name, source.sha256, kind):
                return account
        self.accounts.append(Account(source.name, source.sha256, kind))
        return self.accounts[-1]

    def sheets(self, source: Source) -> list[Sheet]:
        return read_sheets(source, self.sheet, self.main_file)

    def take(self, option: str, name: str) -> None:
        """Notes that a file made use of one `sheet`, `column`, `set` or `ignore`."""
        self._taken.add((option, name))

    def untaken(self) -> list[tuple[str, str]]:
        """The help that no file made use of, as option and name."""
        given = {"sheet": [self.sheet] if self.sheet else [], "column": self.columns, "set": self.values}
        pairs = [(option, name) for option, names in (given | {"ignore": self.ignore}).items() for name in names]
        return [pair for pair in pairs if pair not in self._taken]

    def recorded(self) -> dict[str, Any]:
        return {"sheet": self.sheet, "columns": dict(self.columns) or None}
