"""Seasonal ratings, at stated temperatures or at a percentile of weather history."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo
from typing import Any

import numpy as np

from pjmrate.assumptions.profile import DESIGN_AMBIENT, Profile, Season
from pjmrate.assumptions.settings import show_day
from pjmrate.errors import InputError, unknown, warn
from pjmrate.studies.facilities.facility import Facility, FacilityRatings, Screening, rate_facilities
from pjmrate.studies.facilities.stations import Stations
from pjmrate.studies.tables.rating_table import NIGHT
from pjmrate.units import Array, Indices, Times, within
from pjmrate.weather import clock
from pjmrate.weather.daylight import sun_is_up
from pjmrate.weather.series import Weather

USUAL_PERCENTILE = 99.0
LEAST_COVERAGE = 0.5  # of one year's hours of a season


def season_of(seasons: Sequence[Season], wall_clock: Times) -> Indices:
    return (
        np.searchsorted([season.start for season in seasons], clock.day_of_year(wall_clock), side="right") - 1
    ) % len(seasons)


def with_ambients(profile: Profile, ambients: Mapping[str, float]) -> Profile:
    by_name = {season.name.casefold(): season for season in profile.seasons}
    for name, ambient_c in ambients.items():
        if name.casefold() not in by_name:
            raise unknown("season", name, (season.name for season in profile.seasons))
        by_name[name.casefold()] = replace(by_name[name.casefold()], ambient_c=ambient_c, night_ambient_c=None)
    return replace(profile, seasons=tuple(by_name.values()))


def stated_ambients(seasons: Sequence[Season]) -> Array:
    """°C indexed [season, period]."""
    if unstated := [season.name for season in seasons if season.ambient_c is None]:
        warn(
            f"No temperature is stated for {', '.join(unstated)}, so the PJM guide's summer figure, 95 °F, is used. "
            "State your own with --season NAME=TEMPERATURE or in the profile."
        )
    days = [DESIGN_AMBIENT if season.ambient_c is None else season.ambient_c for season in seasons]
    return np.array(
        [(day, day if s.night_ambient_c is None else s.night_ambient_c) for day, s in zip(days, seasons, strict=True)]
    )


def _percentile_ambients(
    seasons: Sequence[Season], history: Sequence[Weather], facility: Facility, zone: tzinfo, percentile: float
) -> Array:
    time, air = (np.concatenate([getattr(one, name) for one in history]) for name in ("time", "ambient_c"))
    time, air = time[~np.isnan(air)], air[~np.isnan(air)]
    season, day = (
        season_of(seasons, clock.wall_clock(time, zone)),
        sun_is_up(time, facility.latitude, facility.longitude or 0.0),
    )
    ambients = np.empty((len(seasons), 2))
    for index, one in enumerate(seasons):
        days, inside = (seasons[(index + 1) % len(seasons)].start - one.start - 1) % 365 + 1, season == index
        if inside.sum() < LEAST_COVERAGE * 24 * days:
            raise InputError(
                f"its weather has {inside.sum()} hours of {one.name}; a percentile needs half of the season's "
                f"{24 * days:.0f}."
            )
        for period, hours in enumerate((inside & day, inside & ~day)):
            ambients[index, period] = np.percentile(air[hours if hours.any() else inside], percentile, method="higher")
    return ambients


@dataclass(frozen=True)
class Seasonal:
    """The cases are each season, by day and then by night."""

    ratings: FacilityRatings
    zones: Sequence[tzinfo | None]
    notes: list[str]

    @classmethod
    def of(
        cls,
        facilities: Sequence[Facility],
        profile: Profile,
        history: Sequence[Weather],
        percentile: float | None,
        zone: tzinfo | None,
        screening: Screening,
    ) -> "Seasonal":
        seasons, rows = profile.seasons, []
        if history:
            within("percentile", percentile := USUAL_PERCENTILE if percentile is None else percentile, 50, 100)
            stations = Stations(history, zone)
            known: dict[tuple[Any, ...], Array] = {}
            for facility, records in stations.assign(facilities, screening):
                own_zone = stations.display_zone(facility, records)
                key = id(records), round(facility.latitude, 1), round(facility.longitude or 0, 1)
                try:
                    if key not in known:
                        known[key] = _percentile_ambients(seasons, records, facility, own_zone, percentile)
                    rows.append((facility, own_zone, known[key]))
                except InputError as error:
                    screening.reject_for(facility, error)
            notes = [
                f"Each ambient is percentile {percentile:g} of that season's day or night hours.",
                *(w.summary() for w in stations.used()),
            ]
        elif percentile is not None:
            raise InputError("a percentile needs weather history: name one or more weather files.")
        else:
            stated, notes = (
                stated_ambients(seasons),
                ["Each season is rated at its stated ambient, or at 95 °F if it has none."],
            )
            rows = [(facility, facility.timezone or zone, stated) for facility in facilities]  # type: ignore[misc]
        rows = [rows[index] for index in screening.covering([row[0] for row in rows], [row[2].max() for row in rows])]
        ambient, night = np.array([row[2].ravel() for row in rows]), np.tile(NIGHT, (len(rows), len(seasons)))
        return cls(rate_facilities([row[0] for row in rows], profile, ambient, night), [row[1] for row in rows], notes)

    def records(self) -> Iterator[dict[str, Any]]:
        for index, facility in enumerate(self.ratings.facilities):
            for case, record in self.ratings.records(index):
                season = self.ratings.profile.seasons[case // 2]
                yield {"facility": facility.name, "season": season.name, "starts": show_day(season.start)} | record
