"""A legacy file's ratings, as they were understood."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from pjmrate import units
from pjmrate.conductors.conductor import Conductor
from pjmrate.studies.tables.rating_table import PERIODS


@dataclass(frozen=True, eq=False)
class Subject:
    """A conductor, and the settings or conductivity that its table or row states. Many cells share one."""

    conductor: Conductor
    stated: Mapping[str, Any]


class LegacyCell(NamedTuple):
    """It has a rating's name, a conductor temperature, or both; then the temperature counts."""

    place: str
    subject: Subject
    ambient_c: float
    night: bool
    rating: str | None
    limit_c: float | None
    amps: float
    step: float = 1.0  # A: of its last digit
    kv: float | None = None  # if it was filed in MVA

    def as_understood(self) -> dict[str, str]:
        limit = None if self.limit_c is None else f"{self.limit_c:.4g} °C"
        filed = f" ({units.to_mva(self.amps, self.kv):.6g} MVA at {self.kv:g} kV)" if self.kv else ""
        return {
            "place": self.place.rpartition(", ")[2],
            "conductor": self.subject.conductor.name,
            "ambient": f"{units.to_fahrenheit(self.ambient_c):.4g} °F, {self.ambient_c:.3g} °C",
            "period": PERIODS[self.night],
            "rating": ", ".join(filter(None, (self.rating, limit))),
            "amps": f"{self.amps:.0f} A{filed}",
        }


class LegacyTable(NamedTuple):
    place: str
    layout: str
    cells: list[LegacyCell]
    named_by: str  # where its conductors are named
    stated: tuple[str, ...]  # the conditions that the words around it gave

    @property
    def conductors(self) -> list[str]:
        return list(dict.fromkeys(name_of(one.conductor) for one in dict.fromkeys(c.subject for c in self.cells)))


class Unchecked(NamedTuple):
    """Cells that look like ratings and could not be compared, or words that were not understood."""

    place: str
    reason: str  # with its cure
    cells: list[str]  # their places
    statements: tuple[str, ...] = ()  # the places of the words

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}"


class Legacy(NamedTuple):
    name: str
    tables: list[LegacyTable]
    skipped: list[str]
    unchecked: list[Unchecked]
    options_used: set[str]  # of those that only supply what a table does not state

    @property
    def cells(self) -> list[LegacyCell]:
        return [cell for table in self.tables for cell in table.cells]


def name_of(conductor: Conductor) -> str:
    return conductor.name if conductor.parallel == 1 else f"{conductor.parallel} x {conductor.name}"
