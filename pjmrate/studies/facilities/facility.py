"""A facility: elements in series, at one site or several, rated by whichever carries the least MVA."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import tzinfo
from typing import NamedTuple

from pjmrate.assumptions.study import Study
from pjmrate.studies.facilities.elements import FixedAmps, OwnTable, RatedBy, RatedConductor

MOST_SITES = 100


class Site(NamedTuple):
    latitude: float | None = None
    longitude: float | None = None
    elevation_m: float | None = None
    station: str | None = None
    timezone: tzinfo | None = None


class Element(NamedTuple):
    name: str
    rated_by: RatedBy
    kv: float
    sites: tuple[int, ...] = (0,)  # positions among its facility's; at several, its lowest rating counts
    azimuth: float | None = None
    owner: str = ""
    source: str = ""

    @property
    def follows_air(self) -> bool:
        return not isinstance(self.rated_by, FixedAmps)

    @property
    def follows_sun(self) -> bool:
        by = self.rated_by
        return isinstance(by, RatedConductor) or (isinstance(by, OwnTable) and by.differs_at_night)


@dataclass(frozen=True)
class Facility:
    name: str
    elements: Sequence[Element]
    sites: Sequence[Site]
    kv: float  # its highest, at which its amperes are stated: they are then too few, never too many, for another side

    @property
    def timezone(self) -> tzinfo | None:
        return next((site.timezone for site in self.sites if site.timezone), None)

    @property
    def has_two_voltages(self) -> bool:
        return any(element.kv != self.kv for element in self.elements)

    def at_site(self, position: int) -> Iterator[Element]:
        return (element for element in self.elements if position in element.sites)


def ways_of_rating(facilities: Sequence[Facility]) -> list[RatedBy]:
    """Elements that are rated alike share one."""
    return list({id(one.rated_by): one.rated_by for facility in facilities for one in facility.elements}.values())


def studies_of(facilities: Sequence[Facility]) -> list[Study]:
    conductors = [by for by in ways_of_rating(facilities) if isinstance(by, RatedConductor)]
    return list({id(study): study for conductor in conductors for study in conductor.studies}.values())
