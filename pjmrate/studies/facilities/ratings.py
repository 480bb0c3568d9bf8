"""Rates many facilities in many cases at once, and finds what limits each."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.rated_as import SWITCH
from pjmrate.progress import steps
from pjmrate.studies.facilities.elements import (
    Equipment,
    FixedAmps,
    OwnTable,
    RatedConductor,
    switch_elevation_factor,
    times_nameplate,
    usual_elevation,
)
from pjmrate.studies.facilities.facility import MOST_SITES, Facility
from pjmrate.studies.tables.rating_table import PERIODS
from pjmrate.units import Array, Flags, Indices, to_fahrenheit, to_mva

Positions: TypeAlias = NDArray[np.signedinteger[Any]]  # in narrow types, as there are millions
_POINTS_AT_ONCE = 2_000_000
_NONE = np.iinfo(np.int32).max


def first_sites(facilities: Sequence[Facility]) -> Indices:
    """Where each facility's sites begin among those of all, and at last where they end."""
    return np.cumsum([0, *(len(facility.sites) for facility in facilities)])


@dataclass(frozen=True)
class FacilityRatings:
    """Ratings are indexed [facility, case, rating], in amperes at each facility's `kv`. An element of −1 is none."""

    facilities: Sequence[Facility]
    profile: Profile
    ambient_c: Array  # [site, case], with the sites of one facility after another
    night: Flags
    alike: Positions  # [facility, case]: cases with the same air and sun at every site share a number, from 0 up
    amps: Array
    limiting: Positions
    limiting_site: Positions
    next_amps: Array | None = None
    next_limiting: Positions | None = None

    @cached_property
    def first_site(self) -> Indices:
        return first_sites(self.facilities)

    @cached_property
    def kv(self) -> Array:
        return np.array([facility.kv for facility in self.facilities])

    def where_limited(self, index: int) -> tuple[Indices, Indices]:
        """Takes an array [site, case] to [case, rating], at the site of each rating's limiting element."""
        return self.first_site[index] + self.limiting_site[index], np.arange(self.amps.shape[1])[:, None]

    def records(self, index: int) -> Iterator[tuple[int, int, dict[str, Any]]]:
        """For one facility, each rating's case, the site that limits it, and its fields."""
        facility, where = self.facilities[index], self.where_limited(index)
        names = [element.name for element in facility.elements] + [""]
        air, night = to_fahrenheit(self.ambient_c[where]), self.night[where]
        mva = to_mva(self.amps[index], facility.kv)
        for at, amps in np.ndenumerate(self.amps[index]):
            record = {
                "ambient_f": float(air[at]),
                "period": PERIODS[int(night[at])],
                "rating": self.profile.ratings[at[1]].name,
                "amps": float(amps),
                "mva": float(mva[at]),
                "limiting_element": names[self.limiting[index][at]],
            }
            if self.next_amps is not None and self.next_limiting is not None:
                record["next_limiting_element"] = names[self.next_limiting[index][at]]
                record["next_amps"] = float(self.next_amps[index][at])
            yield at[0], int(where[0][at]), record


def rate_alike(facilities: Sequence[Facility], profile: Profile, ambient_c: Array, night: Flags) -> FacilityRatings:
    """With the same cases at every site."""
    shape = (first_sites(facilities)[-1], len(ambient_c))
    return rate_facilities(facilities, profile, np.broadcast_to(ambient_c, shape), np.broadcast_to(night, shape))


def rate_elements(
    facilities: Sequence[Facility], profile: Profile, ambient_c: Array, night: Flags, ratings: slice = slice(None)
) -> list[Array]:
    """For each facility, amperes [element, case, rating] at its `kv`, with the same cases at every site."""
    shape = (first_sites(facilities)[-1], len(ambient_c))
    placed = _Placed(facilities, profile, np.broadcast_to(ambient_c, shape), np.broadcast_to(night, shape))
    amps = np.stack([placed.rate(column) for column in range(len(profile.ratings))[ratings]], -1)
    lowest = np.minimum.reduceat(amps, placed.first_of_element)
    return np.split(lowest, np.cumsum([len(facility.elements) for facility in facilities])[:-1])


def rate_facilities(
    facilities: Sequence[Facility], profile: Profile, ambient_c: Array, night: Flags, with_next: bool = True
) -> FacilityRatings:
    """The cases are indexed [site, case]. Of those that are alike for a facility, one is rated."""
    first = first_sites(facilities)
    alike = _alike(ambient_c, night, first)
    shape = (2 if with_next else 1, *alike.shape, len(profile.ratings))
    amps, which, site = np.empty(shape), np.empty(shape, np.int32), np.empty(shape[1:], np.int8)
    for batch in steps(_batches(facilities, int(alike.max()) + 1), "Rating facilities"):
        sites = slice(first[batch.start], first[batch.stop])
        cases = np.repeat(one_of_each(alike[batch]), np.diff(first)[batch], axis=0)
        air, dark = np.take_along_axis(ambient_c[sites], cases, 1), np.take_along_axis(night[sites], cases, 1)
        lowest, places = _Placed(facilities[batch], profile, air, dark).lowest(len(amps))
        elements = np.where(places == _NONE, -1, places // MOST_SITES)
        for rank in range(len(amps)):
            amps[rank, batch] = by_case(lowest[rank], alike[batch])
            which[rank, batch] = by_case(elements[rank], alike[batch])
        site[batch] = by_case(np.where(places[0] == _NONE, 0, places[0] % MOST_SITES).astype(np.int8), alike[batch])
    following: list[Any] = [amps[1], which[1]] if with_next else []
    return FacilityRatings(facilities, profile, ambient_c, night, alike, amps[0], which[0], site, *following)


def by_case(values: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    """From [facility, number, rating], the rows that `chosen` [facility, case] names."""
    facilities, numbers, ratings = values.shape
    return values.reshape(-1, ratings).take(chosen + numbers * np.arange(facilities)[:, None], axis=0)


def _batches(facilities: Sequence[Facility], cases: int) -> list[slice]:
    batch_of = np.cumsum([len(facility.elements) for facility in facilities]) * cases // _POINTS_AT_ONCE
    edges = [0, *(np.flatnonzero(np.diff(batch_of)) + 1).tolist(), len(facilities)]
    return list(map(slice, edges, edges[1:]))


def _ranks(keys: np.ndarray) -> Positions:
    """In each row, the distinct values numbered from 0."""
    order, ranks = np.argsort(keys, axis=1), np.empty(keys.shape, np.int32)
    ordered = np.take_along_axis(keys, order, 1)
    np.put_along_axis(ranks, order, np.cumsum(np.diff(ordered, prepend=ordered[:, :1]) != 0, 1, np.int32), 1)
    return ranks


def _alike(ambient_c: Array, night: Flags, first: Indices) -> Positions:
    by_site = _ranks(ambient_c + 1000.0 * night)
    alike, counts = by_site[first[:-1]], np.diff(first)
    for position in range(1, counts.max()):
        have = np.flatnonzero(counts > position)
        alike[have] = _ranks(alike[have] * alike.shape[1] + by_site[first[have] + position])
    return alike


def one_of_each(alike: Positions) -> Indices:
    """[facility, number]: a case that has this number; case 0 past a facility's last."""
    cases = np.zeros((len(alike), alike.max() + 1), np.intp)
    np.put_along_axis(cases, alike, np.arange(alike.shape[1]), 1)
    return cases


class _Placed:
    """Some facilities' elements, a row for each at each of its sites, grouped so that one call rates all of a kind."""

    def __init__(self, facilities: Sequence[Facility], profile: Profile, ambient_c: Array, night: Flags) -> None:
        self._profile, self._ambient, self._night = profile, ambient_c, night
        self._elements = [one for facility in facilities for one in facility.elements for _ in one.sites]
        places = [
            (index, position, site)
            for index, facility in enumerate(facilities)
            for position, element in enumerate(facility.elements)
            for site in element.sites
        ]
        self._owner, self._position, own_site = np.array(places, np.int32).T
        self._place = self._position * MOST_SITES + own_site
        self._site = first_sites(facilities)[self._owner] + own_site
        sites = np.array([site[:3] for facility in facilities for site in facility.sites], float)
        self._stated = {
            "latitude": sites[self._site, :1],
            "elevation_m": sites[self._site, 2:],
            "azimuth": np.array([one.azimuth for one in self._elements], float)[:, None],
        }
        facility_kv = np.array([facility.kv for facility in facilities])[self._owner]
        self._to_facility_kv = (np.array([one.kv for one in self._elements]) / facility_kv)[:, None]
        self._groups: dict[int, list[int]] = defaultdict(list)
        for row, element in enumerate(self._elements):
            by = element.rated_by
            self._groups[0 if type(by) is FixedAmps else id(by.kind if type(by) is Equipment else by)].append(row)

    @property
    def first_of_element(self) -> Indices:
        return np.flatnonzero(np.diff(self._owner, prepend=-1) | np.diff(self._position, prepend=-1))

    def lowest(self, ranks: int) -> tuple[Array, Positions]:
        """[rank, facility, case, rating]: the amperes of the most limiting elements, and their places."""
        starts = np.flatnonzero(np.diff(self._owner, prepend=-1))
        shape = (ranks, len(starts), self._ambient.shape[1], len(self._profile.ratings))
        amps, places = np.empty(shape), np.empty(shape, np.int32)
        for column in range(shape[-1]):
            rated = self.rate(column)
            for rank in range(ranks):
                least = np.minimum.reduceat(rated, starts)
                first = np.minimum.reduceat(np.where(rated == least[self._owner], self._place[:, None], _NONE), starts)
                amps[rank, ..., column] = least
                places[rank, ..., column] = np.where(np.isfinite(least), first, _NONE)
                if rank + 1 < ranks:
                    rated[self._position[:, None] == (first // MOST_SITES)[self._owner]] = np.inf
        return amps, places

    def rate(self, column: int) -> Array:
        amps = np.empty((len(self._elements), self._ambient.shape[1]))
        for rows in self._groups.values():
            amps[rows] = self._rate_group(rows, column)
        amps *= self._to_facility_kv
        return amps

    def _rate_group(self, rows: list[int], column: int) -> Array:
        by, at = self._elements[rows[0]].rated_by, np.array(rows)
        air, night = self._ambient[self._site[at]], self._night[self._site[at]]
        if isinstance(by, RatedConductor):
            study = by.studies[column]
            own = {name: values[at] for name, values in self._stated.items() if study.resolved[name].varies}
            if "elevation_m" in own and np.isnan(own["elevation_m"]).any():  # at only some of an element's sites
                own["elevation_m"] = np.nan_to_num(own["elevation_m"], nan=float(study.conditions(0.0).elevation_m))
            return by.rate(column, air, night=night, **own)
        if isinstance(by, OwnTable):
            return by.rate(column, air, night)
        each: list[Any] = [self._elements[row].rated_by for row in rows]
        if isinstance(by, FixedAmps):
            return np.array([one.by_rating[column] for one in each])[:, None]
        nameplate = np.array([one.nameplate for one in each])[:, None]
        if by.kind is SWITCH:
            elevation = np.nan_to_num(self._stated["elevation_m"][at], nan=usual_elevation(self._profile))
            nameplate = nameplate * switch_elevation_factor(elevation)
        return nameplate * times_nameplate(by.kind, air, np.array([one.extra_rise[column] for one in each])[:, None])
