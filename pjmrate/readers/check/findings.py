"""What has been read of one legacy file so far, and what the user said about it."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any, ClassVar, NamedTuple

from pjmrate.assumptions.profile import Profile
from pjmrate.readers.cells.columns import Column
from pjmrate.readers.cells.ledger import Ledger
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.schema import Schema
from pjmrate.readers.cells.sheets import Sheet
from pjmrate.readers.cells.table import FIRST_ROWS
from pjmrate.readers.check.columns import facts_of
from pjmrate.readers.check.wording import labels
from pjmrate.readers.check.wording.statements import Facts
from pjmrate.readers.check.wording.surroundings import Area, Surroundings
from pjmrate.studies.check.legacy import Unchecked
from pjmrate.units import compact


class Entry(NamedTuple):
    """One filed rating, with what its own row and column state."""

    place: str
    value: float  # in amperes, unless its facts give another `unit`
    facts: Facts  # beside conditions: `name` and its `details`, `rating` as written, and the cure for `ignoring` it


class Aside(NamedTuple):
    """Words or a figure inside a table that are no rating: a heading, a row's name, or a cell of another column."""

    place: str
    text: str
    heading: str = ""  # of the other column
    name: str = ""  # of the conductor in its row
    is_heading: bool = False
    is_a_factor: bool = False  # one fraction, all down its column
    is_result: bool = False  # it changes from row to row of one conductor, as something worked out does


class Written(NamedTuple):
    """One table, as it stands."""

    sheet: Sheet
    area: Area
    around: Surroundings
    place: str
    layout: str
    entries: list[Entry]
    asides: Sequence[Aside] = ()
    unrated: Sequence[tuple[str, str]] = ()  # the name and place of each row that holds no rating


class Kind:
    """What the tables rate, conductors or facilities. It keeps those that it has settled."""

    what: ClassVar[str]  # for the account
    key: ClassVar[str]  # of the column that names what is rated
    columns: ClassVar[Sequence[Column]]
    name_label: ClassVar[str]  # the pattern of that column's heading

    def names_one(self, heading: str) -> bool:
        raise NotImplementedError

    def why_ours_is_left(self, sheet: str, sheets: Collection[str]) -> str:
        """For a sheet of a workbook that pjmrate wrote; empty if it is read."""
        raise NotImplementedError

    def settle(self, findings: "Findings", table: Written) -> int:
        """Returns how many ratings can be compared."""
        raise NotImplementedError


class Mapped(NamedTuple):
    rating: str | None  # None for plain `amps` or `mva`
    in_mva: bool


def ignoring(name: str) -> str:
    return '--ignore "{}"'.format(name.replace('"', "in"))


@dataclass
class Findings:
    profile: Profile
    reading: Reading
    ledger: Ledger
    kind: Kind
    ambient_unit: str | None
    unchecked: list[Unchecked] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    options_used: set[str] = field(default_factory=set)  # of those that only supply what a table does not state
    compared: int = 0
    is_ours: bool = False  # a workbook that pjmrate wrote

    @cached_property
    def schema(self) -> Schema:
        return Schema(self.kind.columns, self.reading.columns)

    @cached_property
    def given(self) -> dict[str, tuple[Any, str]]:
        """What --set states, each with the name under which it was given."""
        values = self.reading.set_values(self.schema)
        return {key: (fact, one.name) for one in values for key, fact in facts_of({one.key: one.value}).items()}

    def settle(self, table: Written) -> int:
        count = self.kind.settle(self, table)
        self.compared += count
        return count

    def show_as_understood(self, rows: Iterable[dict[str, str]]) -> None:
        first_rows = self.ledger.account.first_rows
        first_rows += islice(rows, max(FIRST_ROWS - len(first_rows), 0))

    def use(self, sheet: Sheet, detail: str, remark: str) -> None:
        self.ledger.put((sheet.name, detail, remark), sheet.name, detail, True, remark)

    def leave(self, sheet: Sheet, detail: str, remark: str) -> None:
        self.ledger.put((sheet.name, detail, remark), sheet.name, detail, False, remark)

    def skip(self, sheet: Sheet, detail: str, remark: str) -> None:
        """Leaves something that a reader of the report may have taken for ratings."""
        self.leave(sheet, detail, remark)
        self.skipped.append(f"{', '.join(filter(None, (sheet.place(), detail)))}: {remark}")

    def cannot_check(self, sheet: Sheet, detail: str, cause: str, cure: str, places: list[str]) -> None:
        self.leave(sheet, detail, f"NOT CHECKED: {cause}")
        place = ", ".join(filter(None, (sheet.place(), detail)))
        self.unchecked.append(Unchecked(place, f"{cause}. {cure}.", places))

    def not_understood(self, sheet: Sheet, details: list[str], cure: str) -> None:
        for detail in details:
            self.leave(sheet, detail, "NOT UNDERSTOOD, and could bear on the ratings")
        places = [f"{sheet.place()}, {detail}" for detail in details]
        reason = f"not understood, and could bear on the ratings: {'; '.join(details)}. {cure}."
        self.unchecked.append(Unchecked(sheet.place(), reason, [], tuple(places)))

    def is_ignored(self, *names: str) -> bool:
        """Whether --ignore names a heading, a rating or a conductor."""
        found = [one for one in self.reading.ignore if compact(one) and compact(one) in map(compact, names)]
        for one in found:
            self.reading.take("ignore", one)
        return bool(found)

    def mapped(self, *names: str) -> Mapped | None:
        """What `--column "amps_24h=Emergency"` makes of a heading, or of a rating's name in a row."""
        ratings = {compact(rating.name): rating.name for rating in self.profile.ratings}
        for ours, theirs in self.reading.columns.items():
            found = re.fullmatch(r"(amps|mva)(.*)", compact(ours))
            if found and (not found[2] or found[2] in ratings) and compact(theirs) in filter(None, map(compact, names)):
                self.reading.take("column", ours)
                return Mapped(ratings.get(found[2]), found[1] == "mva")
        return None

    def rating_named(self, text: str) -> str | None:
        mapped = self.mapped(text, labels.bare_name(labels.words(text)))
        if mapped:
            return mapped.rating or self.profile.ratings[0].name
        return labels.rating_in(labels.words(text), self.profile)
