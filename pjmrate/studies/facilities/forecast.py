"""Hourly ambient-adjusted ratings of facilities, from a weather forecast."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import tzinfo
from typing import Any, NamedTuple

import numpy as np

from pjmrate.assumptions.profile import Profile
from pjmrate.errors import InputError
from pjmrate.studies.facilities.facility import Facility, FacilityRatings, Screening, rate_facilities
from pjmrate.studies.facilities.seasonal import season_of, stated_ambients
from pjmrate.studies.facilities.stations import Stations
from pjmrate.units import Array, Indices, Times, to_celsius, to_fahrenheit, within
from pjmrate.weather import clock
from pjmrate.weather.clock import HOUR
from pjmrate.weather.daylight import sun_is_up
from pjmrate.weather.series import LONGEST_GAP_FILLED, RULES, Weather, short_gaps_filled

ORDER_881_HOURS = 240
MOST_HOURS = 8784
BASES = ("forecast", "filled", "seasonal")
_FORECAST, _FILLED, _SEASONAL = range(3)


class ForecastOptions(NamedTuple):
    hours: int = ORDER_881_HOURS
    start: np.datetime64 | None = None
    zone: tzinfo | None = None
    exact: bool = False
    margin: float = 0.0  # kelvins
    seasonal_fallback: bool = False
    within_hour: bool = False  # the start is any moment of the first hour


@dataclass(frozen=True)
class Forecast:
    """The cases are the hours."""

    ratings: FacilityRatings
    starts: Times
    zones: Sequence[tzinfo]
    forecast_c: Array  # as read, before the margin and rounding
    basis: Indices
    notes: list[str]

    def records(self) -> Iterator[dict[str, Any]]:
        stamps = {zone: clock.stamps(self.starts, zone) for zone in set(self.zones)}
        for index, facility in enumerate(self.ratings.facilities):
            for hour, record in self.ratings.records(index):
                read = {
                    "forecast_f": to_fahrenheit(float(self.forecast_c[index, hour])),
                    "basis": BASES[self.basis[index, hour]],
                }
                yield {"facility": facility.name, "start": stamps[self.zones[index]][hour]} | record | read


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


def _shortfall(weather: Weather, air: Array, starts: Times) -> str:
    first = int(np.isnan(air).argmax())
    cure = f"Give --hours {first}" if first else "Start at another time"
    return (
        f"{weather.label} covers {np.sum(~np.isnan(air))} of the {len(air)} hours asked for; the first without a "
        "temperature is "
        f"{clock.local(starts[first], weather.zone).isoformat()}. "
        f"{cure}{', or give --fallback seasonal' if len(air) > 1 else ''}."
    )


def forecast(
    facilities: Sequence[Facility],
    profile: Profile,
    weather: Sequence[Weather],
    options: ForecastOptions,
    screening: Screening,
) -> Forecast:
    within("hours", options.hours, 1, MOST_HOURS)
    within("margin", options.margin, 0, 30, "°F", 1 / 1.8)
    stations = Stations(weather, options.zone)
    assigned = stations.assign(facilities, screening)
    distinct = {id(records): records for _, records in assigned}
    first = max(map(_first_hour, distinct.values()))
    if options.start is not None:
        first = options.start - (options.start - first) % HOUR * options.within_hour
    starts = first + np.arange(options.hours) * HOUR
    series = {key: _on_hours(records, starts) for key, records in distinct.items()}
    if options.within_hour:
        # The present hour's observation is often not in yet; the last hour's then stands in.
        before = {key: _on_hours(records, starts - HOUR)[0] for key, records in distinct.items()}
        series = {key: (read, np.where(np.isnan(air), before[key], air)) for key, (read, air) in series.items()}
    if not options.seasonal_fallback:
        short = {key: air for key, (_, air) in series.items() if np.isnan(air).any()}
        screening.problems += dict.fromkeys(_shortfall(distinct[key][0], air, starts) for key, air in short.items())
        for facility in [facility for facility, records in assigned if id(records) in short]:
            screening.reject(facility.name)
        assigned = [(facility, records) for facility, records in assigned if id(records) not in short]
        screening.settle(len(assigned))
    facilities, zones = [facility for facility, _ in assigned], [stations.display_zone(*pair) for pair in assigned]
    read, air = (np.array([series[id(records)][which] for _, records in assigned]) for which in (0, 1))
    basis = np.where(np.isnan(air), _SEASONAL, np.where(np.isnan(read), _FILLED, _FORECAST))
    latitude, longitude = np.array([(facility.latitude, facility.longitude) for facility in facilities]).T[:, :, None]
    night = ~sun_is_up(starts, latitude, longitude)
    ambient = air + options.margin if options.exact else next_row(air + options.margin, profile)
    if np.any(basis == _SEASONAL):
        seasons = {zone: season_of(profile.seasons, clock.wall_clock(starts, zone)) for zone in set(zones)}
        seasonal = stated_ambients(profile.seasons)[np.array([seasons[zone] for zone in zones]), night.astype(int)]
        ambient = np.where(basis == _SEASONAL, seasonal, ambient)
    kept = screening.covering(facilities, ambient.max(axis=1).tolist())
    ratings = rate_facilities(
        [facilities[index] for index in kept], profile, ambient[kept], night[kept], with_next=False
    )
    notes = [*dict.fromkeys(one.summary() for one in stations.used()), *_notes(options, basis[kept])]
    return Forecast(ratings, starts, [zones[index] for index in kept], read[kept], basis[kept], notes)


def _notes(options: ForecastOptions, basis: Indices) -> list[str]:
    filled, seasonal = (int((basis == kind).sum(axis=1).max()) for kind in (_FILLED, _SEASONAL))
    margin = f" plus a margin of {options.margin * 1.8:g} °F" if options.margin else ""
    return [
        f"{RULES} A gap of up to {LONGEST_GAP_FILLED} hours takes the warmer neighbor: {filled} hours filled.",
        f"Rated at the forecast temperature{margin}{'' if options.exact else ', rounded up to the next °F row'}."
        + (f" {seasonal} hours have no forecast and fall back to seasonal ratings." if seasonal else "")
        + (
            f" Order 881 asks for {ORDER_881_HOURS} hours; these are {options.hours}."
            if 1 < options.hours < ORDER_881_HOURS
            else ""
        ),
    ]
