"""Gathers the facilities that cannot be rated, so that all are reported together."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from pjmrate.errors import InputError, refuse_all
from pjmrate.studies.facilities.elements import OwnTable
from pjmrate.studies.facilities.facility import Facility
from pjmrate.units import to_fahrenheit

_MOST_NAMED = 8


def listed(names: Sequence[str]) -> str:
    """Such as `facility "A"` or `facilities "A", "B" and 3 more`."""
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - _MOST_NAMED:,} more" if len(distinct) > _MOST_NAMED else ""
    quoted = ", ".join(f'"{name}"' for name in distinct[:_MOST_NAMED])
    return f"{'facility' if len(distinct) == 1 else 'facilities'} {quoted}{more}"


@dataclass
class Screening:
    keep_going: bool = False
    left_out: dict[str, None] = field(default_factory=dict)
    _of_rows: list[str] = field(default_factory=list)
    _names_by_cause: dict[str, list[str]] = field(default_factory=dict)

    @property
    def problems(self) -> list[str]:
        return [*self._of_rows, *(f"{listed(names)}: {cause}" for cause, names in self._names_by_cause.items())]

    def reject(self, name: str, *problems: str) -> None:
        self.left_out[name] = None
        self._of_rows += problems

    def reject_for(self, facility: Facility, cause: InputError | str) -> None:
        self.left_out[facility.name] = None
        self._names_by_cause.setdefault(str(cause), []).append(facility.name)

    def settle(self, remaining: int) -> None:
        if not (self.keep_going and remaining):
            refuse_all(self.problems)

    def covering(self, facilities: Sequence[Facility], hottest: Sequence[Sequence[float]]) -> list[int]:
        """The positions of the facilities whose own tables reach the hottest air at each of their sites."""
        kept = []
        for index, (facility, by_site) in enumerate(zip(facilities, hottest, strict=True)):
            if cause := _short_table(facility, by_site):
                self.reject_for(facility, cause)
            else:
                kept.append(index)
        self.settle(len(kept))
        return kept


def _short_table(facility: Facility, hottest: Sequence[float]) -> str:
    for element in facility.elements:
        table = element.rated_by
        if isinstance(table, OwnTable) and (needed := max(hottest[site] for site in element.sites)) > table.hottest:
            return (
                f'the table of element "{element.name}" ends at {to_fahrenheit(table.hottest):.0f} °F, but a rating '
                f"is needed at {to_fahrenheit(needed):.0f} °F. Extend {table.name}."
            )
    return ""
