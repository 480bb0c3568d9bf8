"""Seasonal ratings, at stated temperatures or at a percentile of weather history."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo
from typing import Any, NamedTuple

import numpy as np

from pjmrate.assumptions.profile import DESIGN_AMBIENT, Profile, Season
from pjmrate.assumptions.settings import show_day
from pjmrate.errors import InputError, unknown, warn
from pjmrate.studies.facilities.facility import Facility
from pjmrate.studies.facilities.ratings import FacilityRatings, rate_facilities
from pjmrate.studies.facilities.screening import Screening
from pjmrate.studies.facilities.stations import Served, Stations
from pjmrate.studies.tables.rating_table import NIGHT
from pjmrate.units import Array, Indices, Times, within
from pjmrate.weather import clock
from pjmrate.weather.daylight import sun_is_up
from pjmrate.weather.series import Weather, summaries

USUAL_PERCENTILE = 99.0
LEAST_COVERAGE = 0.5  # of one year's hours of a season


def season_of(seasons: Sequence[Season], wall_clock: Times) -> Indices:
    starts = [season.start for season in seasons]
    return (np.searchsorted(starts, clock.day_of_year(wall_clock), side="right") - 1) % len(seasons)


def with_ambients(profile: Profile, ambients: Mapping[str, float]) -> Profile:
    by_name = {season.name.casefold(): season for season in profile.seasons}
    for name, ambient_c in ambients.items():
        if name.casefold() not in by_name:
            raise unknown("season", name, (season.name for season in profile.seasons))
        by_name[name.casefold()] = replace(by_name[name.casefold()], ambient_c=ambient_c, night_ambient_c=None)
    return replace(profile, seasons=tuple(by_name.values()))


def stated_ambients(seasons: Sequence[Season]) -> Array:
    """°C indexed [season, period]."""
    days = [DESIGN_AMBIENT if season.ambient_c is None else season.ambient_c for season in seasons]
    return np.array(
        [(day, day if s.night_ambient_c is None else s.night_ambient_c) for day, s in zip(days, seasons, strict=True)]
    )


def warn_of_unstated(seasons: Sequence[Season]) -> None:
    if unstated := [season.name for season in seasons if season.ambient_c is None]:
        warn(
            f"No temperature is stated for {', '.join(unstated)}, so the PJM guide's summer figure, 95 °F, is used. "
            "State your own with --season NAME=TEMPERATURE or in the profile."
        )


class _Climate(NamedTuple):
    ambient_c: Array  # [season, period]
    years: Array  # of history, by season


def _climate(seasons: Sequence[Season], site: Served, zone: tzinfo, percentile: float) -> _Climate:
    time, air = (np.concatenate([getattr(one, name) for one in site.records]) for name in ("time", "ambient_c"))
    time, air = time[~np.isnan(air)], air[~np.isnan(air)]
    season, day = season_of(seasons, clock.wall_clock(time, zone)), np.ones(len(time), bool)
    if site.latitude is not None and site.longitude is not None:
        day = sun_is_up(time, site.latitude, site.longitude)
    climate = _Climate(np.empty((len(seasons), 2)), np.empty(len(seasons)))
    for index, one in enumerate(seasons):
        days, inside = (seasons[(index + 1) % len(seasons)].start - one.start - 1) % 365 + 1, season == index
        if inside.sum() < LEAST_COVERAGE * 24 * days:
            raise InputError(
                f"its weather has {inside.sum()} hours of {one.name}; a percentile needs half of the season's "
                f"{24 * days:.0f}."
            )
        climate.years[index] = len(np.unique(time[inside])) / (24 * days)
        for period, hours in enumerate((inside & day, inside & ~day)):
            sample = air[hours if hours.any() else inside]
            climate.ambient_c[index, period] = np.percentile(sample, percentile, method="higher")
    return climate


class _Rated(NamedTuple):
    facility: Facility
    zone: tzinfo | None
    ambient_c: list[Array]  # for each site


@dataclass(frozen=True)
class Seasonal:
    """The cases are each season, by day and then by night."""

    ratings: FacilityRatings
    zones: Sequence[tzinfo | None]
    notes: list[str]
    years: Array | None = None  # by season, the least history that any site has

    @classmethod
    def as_stated(
        cls, facilities: Sequence[Facility], profile: Profile, zone: tzinfo | None, screening: Screening
    ) -> "Seasonal":
        warn_of_unstated(profile.seasons)
        stated = stated_ambients(profile.seasons)
        rows = [_Rated(one, one.timezone or zone, [stated] * len(one.sites)) for one in facilities]
        note = "Each season is rated at its stated ambient, or at 95 °F if it has none."
        return cls._rated(rows, profile, screening, [note])

    @classmethod
    def from_history(
        cls,
        facilities: Sequence[Facility],
        profile: Profile,
        history: Sequence[Weather],
        percentile: float,
        zone: tzinfo | None,
        screening: Screening,
    ) -> "Seasonal":
        within("percentile", percentile, 50, 100)
        stations, rows = Stations(history, zone), []
        known: dict[tuple[Any, ...], _Climate] = {}

        def ambients(facility: Facility, position: int, site: Served, own_zone: tzinfo) -> Array:
            if site.longitude is None and any(element.follows_air for element in facility.at_site(position)):
                raise InputError("its coordinates are needed to tell day from night.")
            key = id(site.records), own_zone, round(site.latitude or 0, 1), round(site.longitude or 0, 1)
            if key not in known:
                known[key] = _climate(profile.seasons, site, own_zone, percentile)
            return known[key].ambient_c

        for facility, served in stations.assign(facilities, screening):
            own_zone = stations.display_zone(facility, served)
            try:
                by_site = [ambients(facility, position, site, own_zone) for position, site in enumerate(served)]
                rows.append(_Rated(facility, own_zone, by_site))
            except InputError as error:
                screening.reject_for(facility, error)
        notes = [f"Each ambient is percentile {percentile:g} of that season's day or night hours."]
        rated = cls._rated(rows, profile, screening, [*notes, *summaries(stations.used())])
        return replace(rated, years=np.min([climate.years for climate in known.values()], axis=0))

    @classmethod
    def _rated(cls, rows: list[_Rated], profile: Profile, screening: Screening, notes: list[str]) -> "Seasonal":
        hottest = [[float(ambients.max()) for ambients in row.ambient_c] for row in rows]
        rows = [rows[index] for index in screening.covering([row.facility for row in rows], hottest)]
        ambient_c = np.array([ambients.ravel() for row in rows for ambients in row.ambient_c])
        night = np.tile(NIGHT, (len(ambient_c), len(profile.seasons)))
        ratings = rate_facilities([row.facility for row in rows], profile, ambient_c, night)
        return cls(ratings, [row.zone for row in rows], notes)

    def records(self) -> Iterator[dict[str, Any]]:
        seasons = [{"season": one.name, "starts": show_day(one.start)} for one in self.ratings.profile.seasons]
        for index, facility in enumerate(self.ratings.facilities):
            for case, _, record in self.ratings.records(index):
                yield {"facility": facility.name} | seasons[case // 2] | record | {"kv": facility.kv}
