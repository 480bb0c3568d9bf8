"""A facility: elements in series, rated by whichever is weakest."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Any, NamedTuple

import numpy as np

from pjmrate.assumptions.profile import Profile, Rating
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError, refuse_all
from pjmrate.studies.tables.rating_table import NIGHT, PERIODS, AmbientGrid
from pjmrate.units import Array, Flags, Indices, to_fahrenheit, to_mva

_POINTS_AT_ONCE = 4_000_000


class FixedAmps(NamedTuple):
    by_rating: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class OwnTable:
    """A user's ratings against ambient. Between two rows, the lower rating holds."""

    name: str
    ambient_c: tuple[Array, Array]  # rising; for day and for night
    amps: tuple[Array, Array]  # [ambient, rating]

    @property
    def hottest(self) -> float:
        return min(float(rows[-1]) for rows in self.ambient_c) + 0.06  # a row may be a rounded conversion

    def rate(self, rating: int, ambient_c: Array, night: Flags) -> Array:
        by_period = []
        for rows, amps in zip(self.ambient_c, self.amps, strict=True):
            above = np.minimum(np.searchsorted(rows, ambient_c - 1e-6), len(rows) - 1)
            below = np.maximum(np.searchsorted(rows, ambient_c + 1e-6) - 1, 0)
            by_period.append(np.minimum(amps[above, rating], amps[below, rating]))
        return np.where(night, by_period[1], by_period[0])


class Element(NamedTuple):
    name: str
    rated_by: Study | FixedAmps | OwnTable


@dataclass(frozen=True)
class Facility:
    name: str
    elements: Sequence[Element]
    kv: float
    latitude: float
    longitude: float | None = None
    elevation: float | None = None
    station: str = ""
    timezone: tzinfo | None = None

    def check_covers(self, ambient_c: float) -> None:
        for name, table in self.elements:
            if isinstance(table, OwnTable) and ambient_c > table.hottest:
                raise InputError(
                    f'the table of element "{name}" ends at {to_fahrenheit(table.hottest):.0f} °F, but a rating is '
                    f"needed at {to_fahrenheit(ambient_c):.0f} °F. Extend {table.name}."
                )


@dataclass
class Screening:
    """Gathers the facilities that cannot be rated, so that all are reported together."""

    keep_going: bool = False
    problems: list[str] = field(default_factory=list)
    left_out: dict[str, None] = field(default_factory=dict)

    def reject(self, name: str, *problems: str) -> None:
        self.left_out[name] = None
        self.problems += problems

    def reject_for(self, facility: Facility, error: InputError) -> None:
        self.reject(facility.name, f'facility "{facility.name}": {error}')

    def settle(self, remaining: int) -> None:
        if not (self.keep_going and remaining):
            refuse_all(self.problems)

    def covering(self, facilities: Sequence[Facility], hottest: Sequence[float]) -> list[int]:
        """The positions of the facilities whose own tables reach the hottest air that each must be rated for."""
        kept = []
        for index, (facility, ambient_c) in enumerate(zip(facilities, hottest, strict=True)):
            try:
                facility.check_covers(ambient_c)
                kept.append(index)
            except InputError as error:
                self.reject_for(facility, error)
        self.settle(len(kept))
        return kept


def studies_of(facilities: Sequence[Facility]) -> list[Study]:
    return list(
        {id(by): by for facility in facilities for _, by in facility.elements if isinstance(by, Study)}.values()
    )


def conductors_of(facilities: Sequence[Facility]) -> list[Conductor]:
    return [study.listed for study in studies_of(facilities)]


@dataclass(frozen=True)
class FacilityRatings:
    """Cases are indexed [facility, case], ratings [facility, case, rating]. Elements go by position; −1 is none."""

    facilities: Sequence[Facility]
    profile: Profile
    ambient_c: Array
    night: Flags
    amps: Array
    limiting: Indices
    next_amps: Array | None = None
    next_limiting: Indices | None = None

    def records(self, index: int) -> Iterator[tuple[int, dict[str, Any]]]:
        """For one facility, each case's number with the fields of each of its ratings."""
        facility = self.facilities[index]
        names = [element.name for element in facility.elements] + [""]
        for (case, column), amps in np.ndenumerate(self.amps[index]):
            record = {
                "ambient_f": to_fahrenheit(float(self.ambient_c[index, case])),
                "period": PERIODS[int(self.night[index, case])],
                "rating": self.profile.ratings[column].name,
                "amps": float(amps),
                "mva": float(to_mva(amps, facility.kv)),
                "limiting_element": names[self.limiting[index, case, column]],
            }
            if self.next_amps is not None and self.next_limiting is not None:
                record["next_limiting_element"] = names[self.next_limiting[index, case, column]]
                record["next_amps"] = float(self.next_amps[index, case, column])
            yield case, record


def rate_facilities(
    facilities: Sequence[Facility], profile: Profile, ambient_c: Array, night: Flags, with_next: bool = True
) -> FacilityRatings:
    shape = (2 if with_next else 1, *ambient_c.shape, len(profile.ratings))
    amps, which = np.empty(shape), np.empty(shape, np.int32)
    sizes = np.array([len(facility.elements) for facility in facilities])
    batch_of = np.cumsum(sizes) * ambient_c.shape[1] // _POINTS_AT_ONCE
    for batch in np.split(np.arange(len(facilities)), np.flatnonzero(np.diff(batch_of)) + 1):
        owner, starts = np.repeat(np.arange(len(batch)), sizes[batch]), np.cumsum(sizes[batch]) - sizes[batch]
        position = (np.arange(len(owner)) - starts[owner])[:, None].astype(np.int32)
        elements = _Elements([facilities[index] for index in batch], owner, ambient_c[batch], night[batch])
        for column, rating in enumerate(profile.ratings):
            rated = elements.rate(column, rating)
            for rank in range(len(amps)):
                lowest = np.minimum.reduceat(rated, starts)
                first = np.minimum.reduceat(np.where(rated == lowest[owner], position, len(owner)), starts)
                amps[rank, batch, :, column], which[rank, batch, :, column] = (
                    lowest,
                    np.where(np.isfinite(lowest), first, -1),
                )
                if with_next:
                    rated[position == first[owner]] = np.inf
    following: list[Any] = [amps[1], which[1]] if with_next else []
    return FacilityRatings(facilities, profile, ambient_c, night, amps[0], which[0], *following)


class _Elements:
    """A batch of facilities' elements, grouped so that each conductor is rated in one call."""

    def __init__(self, facilities: Sequence[Facility], owner: Indices, ambient_c: Array, night: Flags) -> None:
        self._owner, self._ambient, self._night = owner, ambient_c, night
        self._rated_by = [element.rated_by for facility in facilities for element in facility.elements]
        self._latitude = np.array([facility.latitude for facility in facilities])
        self._elevation = np.array([facility.elevation for facility in facilities], float)
        self._groups: dict[int, list[int]] = defaultdict(list)
        for row, rated_by in enumerate(self._rated_by):
            self._groups[0 if isinstance(rated_by, FixedAmps) else id(rated_by)].append(row)

    def rate(self, column: int, rating: Rating) -> Array:
        amps = np.empty((len(self._owner), self._ambient.shape[1]))
        for rows in self._groups.values():
            rated_by, owners = self._rated_by[rows[0]], self._owner[rows]
            if isinstance(rated_by, Study):
                amps[rows] = self._rate_conductor(rated_by, rating, owners)
            elif isinstance(rated_by, OwnTable):
                amps[rows] = rated_by.rate(column, self._ambient[owners], self._night[owners])
            else:
                fixed: list[Any] = [self._rated_by[row] for row in rows]
                amps[rows] = np.array([one.by_rating[column] for one in fixed])[:, None]
        return amps

    def _rate_conductor(self, study: Study, rating: Rating, owners: Indices) -> Array:
        stated = self._elevation[owners, None]
        elevation = np.where(np.isnan(stated), study.conditions(0.0).elevation_m, stated)
        inputs = [self._ambient[owners], self._night[owners], self._latitude[owners, None], elevation]
        if rating.duration is None:
            return study.rate(rating, inputs[0], night=inputs[1], latitude=inputs[2], elevation_m=inputs[3])
        # A short-time rating costs a hundred steady ones, so each distinct case is solved once.
        cases, back = np.unique(np.stack(np.broadcast_arrays(*inputs), -1).reshape(-1, 4), axis=0, return_inverse=True)
        amps = study.rate(rating, cases[:, 0], night=cases[:, 1] > 0, latitude=cases[:, 2], elevation_m=cases[:, 3])
        return amps[back].reshape(inputs[0].shape)


@dataclass(frozen=True)
class FacilityTables:
    """The cases are each row of the ambient grid, by day and then by night."""

    ratings: FacilityRatings
    grid: AmbientGrid

    @classmethod
    def of(cls, facilities: Sequence[Facility], profile: Profile, screening: Screening) -> "FacilityTables":
        grid = AmbientGrid.of(profile)
        kept = [facilities[index] for index in screening.covering(facilities, [grid.celsius.max()] * len(facilities))]
        ambient, night = (
            np.tile(np.repeat(grid.celsius, 2), (len(kept), 1)),
            np.tile(NIGHT, (len(kept), len(grid.celsius))),
        )
        return cls(rate_facilities(kept, profile, ambient, night), grid)

    def records(self) -> Iterator[dict[str, Any]]:
        for index, facility in enumerate(self.ratings.facilities):
            for case, record in self.ratings.records(index):
                place = {
                    "scale": self.grid.scale[case // 2],
                    "ambient_f": 0.0,
                    "ambient_c": float(self.grid.celsius[case // 2]),
                }
                yield {"facility": facility.name} | place | record
