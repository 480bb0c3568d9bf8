"""The account of an input file: what was used, as what, and what was left and why."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Entry(NamedTuple):
    place: str  # such as: sheet "North", column D "Rating"
    used: bool
    remark: str  # as what, in which unit and zone, and where that was stated; or why it was left


@dataclass
class Account:
    file: str
    sha256: str
    kind: str  # such as: a facility list
    entries: list[Entry] = field(default_factory=list)
    first_rows: list[dict[str, str]] = field(default_factory=list)  # as understood, each value with its unit

    def use(self, place: str, remark: str) -> None:
        self._add(Entry(place, True, remark))

    def leave(self, place: str, remark: str) -> None:
        self._add(Entry(place, False, remark))

    def _add(self, entry: Entry) -> None:
        if entry not in self.entries:
            self.entries.append(entry)

    def as_dict(self) -> dict[str, Any]:
        entries = [entry._asdict() for entry in self.entries]
        return {"file": self.file, "sha256": self.sha256, "kind": self.kind, "entries": entries}
