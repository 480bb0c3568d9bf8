"""Hourly ambient-adjusted ratings of facilities, from a weather forecast."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import tzinfo
from typing import Any, NamedTuple

import numpy as np

from pjmrate.assumptions.profile import Profile
from pjmrate.errors import InputError
from pjmrate.studies.facilities.facility import Facility
from pjmrate.studies.facilities.ratings import FacilityRatings, first_sites, rate_facilities
from pjmrate.studies.facilities.screening import Screening, listed
from pjmrate.studies.facilities.seasonal import season_of, stated_ambients, warn_of_unstated
from pjmrate.studies.facilities.stations import Served, Stations
from pjmrate.units import Array, Flags, Indices, Times, to_celsius, to_fahrenheit, within
from pjmrate.weather import clock
from pjmrate.weather.clock import HOUR
from pjmrate.weather.daylight import sun_is_up
from pjmrate.weather.series import LONGEST_GAP_FILLED, RULES, Weather, short_gaps_filled, summaries

ORDER_881_HOURS = 240
MOST_HOURS = 8784
_SITES_AT_ONCE = 250  # whose hours stay in the processor's cache
BASES = ("forecast", "filled", "seasonal")
FORECAST, FILLED, SEASONAL = range(3)


class ForecastOptions(NamedTuple):
    hours: int = ORDER_881_HOURS
    start: np.datetime64 | None = None
    zone: tzinfo | None = None
    exact: bool = False
    margin: float = 0.0  # kelvins
    margin_per_day: float = 0.0  # more, for each day from the first hour
    warmer_end: bool = False  # of an hour, the warmer of its start and its end counts
    seasonal_fallback: bool = False
    within_hour: bool = False  # the start is any moment of the first hour
    hour_before_stands_in: bool = False


@dataclass(frozen=True)
class Forecast:
    """The cases are the hours. Sites with the same weather share a series."""

    ratings: FacilityRatings
    starts: Times
    zones: Sequence[tzinfo]
    series_of: Indices  # by site
    forecast_c: Array  # [series, hour], as read, before the margin and rounding
    basis: Indices  # [series, hour]
    options: ForecastOptions
    notes: list[str]

    def hours_with(self, basis: int) -> int:
        """At the site that has the most."""
        return int((self.basis[np.unique(self.series_of)] == basis).sum(axis=1).max())

    def least_sure(self, index: int) -> Indices:
        """By hour, the weakest basis among a facility's sites: any of them might have been the limiting one."""
        first = self.ratings.first_site
        return self.basis[self.series_of[first[index] : first[index + 1]]].max(axis=0)

    def records(self) -> Iterator[dict[str, Any]]:
        stamps = {zone: clock.stamps(self.starts, zone) for zone in set(self.zones)}
        for index, facility in enumerate(self.ratings.facilities):
            starts, basis = stamps[self.zones[index]], self.least_sure(index)
            for hour, site, record in self.ratings.records(index):
                read = to_fahrenheit(float(self.forecast_c[self.series_of[site], hour]))
                more = {"forecast_f": read, "basis": BASES[basis[hour]], "kv": facility.kv}
                yield {"facility": facility.name, "start": starts[hour]} | record | more


def next_row(ambient_c: Array, profile: Profile) -> Array:
    """Up to the next row of the °F grid; past its end, to the next multiple of 5 °F."""
    rows, fahrenheit = np.array(profile.ambient_f, float), to_fahrenheit(ambient_c) - 1e-6
    on_grid = rows[np.minimum(np.searchsorted(rows, fahrenheit), len(rows) - 1)]
    return to_celsius(np.where(fahrenheit <= rows[-1], on_grid, np.ceil(fahrenheit / 5) * 5))


def _first_hour(records: Sequence[Weather]) -> np.datetime64:
    known = [one.time[~np.isnan(one.ambient_c)] for one in records]
    if not any(map(len, known)):
        raise InputError(f"{records[0].label}: has no temperature.")
    return min(time[0] for time in known if len(time))


def _on_hours(records: Sequence[Weather], starts: Times) -> tuple[Array, Array]:
    """Temperatures as read, and with short gaps filled. Where files overlap, the warmer counts."""
    read, filled = np.full(len(starts), np.nan), np.full(len(starts), np.nan)
    for one in records:
        if (starts[0] - one.time[0]) % HOUR:
            raise InputError(f"the start is not on a whole hour of {one.label}.", "start")
        index = (starts - one.time[0]) // HOUR
        inside = (index >= 0) & (index < len(one.time))
        read[inside] = np.fmax(read[inside], one.ambient_c[index[inside]])
        filled[inside] = np.fmax(filled[inside], short_gaps_filled(one.ambient_c)[index[inside]])
    return read, np.where(np.isnan(read), filled, read)


def _series(records: Sequence[Weather], starts: Times, options: ForecastOptions) -> tuple[Array, Array]:
    """Temperatures as read, and those that the hours are taken to have."""
    read, air = _on_hours(records, starts)
    if options.hour_before_stands_in:
        air = np.where(np.isnan(air), _on_hours(records, starts - HOUR)[0], air)
    if options.warmer_end:
        at_end = _on_hours(records, starts + HOUR)[1]
        air = np.where(at_end > air, at_end, air)
    return read, air


def _starts(weather: Sequence[Sequence[Weather]], options: ForecastOptions) -> Times:
    first = max(map(_first_hour, weather))
    if options.start is not None:
        first = options.start - (options.start - first) % HOUR * options.within_hour
    return first + np.arange(options.hours) * HOUR


def _shortfall(weather: Weather, air: Array, starts: Times) -> str:
    first = int(np.isnan(air).argmax())
    cure = f"Give --hours {first}" if first else "Start at another time"
    return (
        f"{weather.label} covers {np.sum(~np.isnan(air))} of the {len(air)} hours asked for; the first without a "
        f"temperature is {clock.local(starts[first], weather.zone).isoformat()}. "
        f"{cure}{', or give --fallback seasonal' if len(air) > 1 else ''}."
    )


def _night(sites: Sequence[Served], starts: Times) -> Flags:
    """A site with no coordinates has day throughout."""
    latitude, longitude = np.array([(site.latitude, site.longitude) for site in sites], float).T[:, :, None]
    parts = [slice(first, first + _SITES_AT_ONCE) for first in range(0, len(sites), _SITES_AT_ONCE)]
    day = np.concatenate([sun_is_up(starts, latitude[part], longitude[part]) for part in parts])
    return ~day & ~np.isnan(latitude + longitude)


def _rated_for(air: Array, profile: Profile, options: ForecastOptions) -> Array:
    warmer = air + options.margin + options.margin_per_day * np.arange(options.hours) / 24
    return warmer if options.exact else next_row(warmer, profile)


def _seasonal_ambients(profile: Profile, starts: Times, zones: Sequence[tzinfo], night: Flags) -> Array:
    warn_of_unstated(profile.seasons)
    seasons = {zone: season_of(profile.seasons, clock.wall_clock(starts, zone)) for zone in set(zones)}
    return stated_ambients(profile.seasons)[np.array([seasons[zone] for zone in zones]), night.astype(int)]


def forecast(
    facilities: Sequence[Facility],
    profile: Profile,
    weather: Sequence[Weather],
    options: ForecastOptions,
    screening: Screening,
) -> Forecast:
    within("hours", options.hours, 1, MOST_HOURS)
    within("margin", options.margin, 0, 30, "°F", 1 / 1.8)
    within("margin per day", options.margin_per_day, 0, 5, "°F", 1 / 1.8)
    stations = Stations(weather, options.zone)
    assigned = stations.assign(facilities, screening)
    distinct = {id(site.records): site.records for _, served in assigned for site in served}
    starts = _starts(list(distinct.values()), options)
    read, air = np.array([_series(records, starts, options) for records in distinct.values()]).swapaxes(0, 1)
    if not options.seasonal_fallback:
        gaps = zip(distinct.items(), air, strict=True)
        short = {key: _shortfall(records[0], own, starts) for (key, records), own in gaps if np.isnan(own).any()}
        assigned = _without_shortfalls(assigned, short, screening)
    facilities = [facility for facility, _ in assigned]
    zones = [stations.display_zone(*pair) for pair in assigned]
    sites, numbers = [site for _, served in assigned for site in served], {key: at for at, key in enumerate(distinct)}
    series_of, first = np.array([numbers[id(site.records)] for site in sites]), first_sites(facilities)
    ambient_c, night = _rated_for(air, profile, options)[series_of], _night(sites, starts)
    if np.isnan(ambient_c).any():
        by_site = [zone for zone, facility in zip(zones, facilities, strict=True) for _ in facility.sites]
        ambient_c = np.where(np.isnan(ambient_c), _seasonal_ambients(profile, starts, by_site, night), ambient_c)
    hottest = ambient_c.max(axis=1).tolist()
    kept = screening.covering(facilities, [hottest[own] for own in map(slice, first.tolist(), first[1:].tolist())])
    of_kept = np.repeat(np.isin(np.arange(len(facilities)), kept), np.diff(first))
    ratings = rate_facilities([facilities[at] for at in kept], profile, ambient_c[of_kept], night[of_kept], False)
    basis = np.where(np.isnan(air), SEASONAL, np.where(np.isnan(read), FILLED, FORECAST))
    rated = Forecast(ratings, starts, [zones[at] for at in kept], series_of[of_kept], read, basis, options, [])
    rated.notes.extend([*summaries(stations.used()), *_notes(rated, assigned)])
    return rated


def _without_shortfalls(
    assigned: list[tuple[Facility, list[Served]]], short: dict[int, str], screening: Screening
) -> list[tuple[Facility, list[Served]]]:
    whole = []
    for facility, served in assigned:
        if cause := next((short[id(site.records)] for site in served if id(site.records) in short), None):
            screening.reject_for(facility, cause)
        else:
            whole.append((facility, served))
    screening.settle(len(whole))
    return whole


def _notes(rated: Forecast, assigned: list[tuple[Facility, list[Served]]]) -> list[str]:
    options, filled, seasonal = rated.options, rated.hours_with(FILLED), rated.hours_with(SEASONAL)
    how = "Rated at the forecast temperature"
    if options.warmer_end:
        how = "Rated at the warmer of the forecasts for the hour's start and, where there is one, its end"
    if options.margin or options.margin_per_day:
        how += f" plus a margin of {options.margin * 1.8:g} °F"
    if options.margin_per_day:
        how += f" that grows by {options.margin_per_day * 1.8:g} °F a day"
    notes = [
        f"{RULES} A gap of up to {LONGEST_GAP_FILLED} hours takes the warmer neighbor: {filled} hours filled.",
        f"{how}{'' if options.exact else ', rounded up to the next °F row'}."
        + (f" {seasonal} hours have no forecast and fall back to seasonal ratings." if seasonal else ""),
    ]
    if any(len(served) > 1 for _, served in assigned):
        notes.append("Where a facility has several sites, the air and period shown are its limiting element's.")
    if nowhere := [one.name for one, served in assigned if any(site.longitude is None for site in served)]:
        notes.append(f"For want of coordinates, every hour counts as day for {listed(nowhere)}.")
    return notes
