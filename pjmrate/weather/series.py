"""A station's weather, and the rules for its duplicates, sub-hourly reports and gaps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from typing import Any

import numpy as np

from pjmrate.errors import InputError, located, warn
from pjmrate.units import Array, Indices, Times
from pjmrate.weather import clock
from pjmrate.weather.clock import HOUR, SECOND

LONGEST_GAP_FILLED = 2  # hours
_MOST_WHOLE_LISTED = 5
MOST_YEARS = 1000
HOTTEST_AIR = 56.7  # °C: the world's record, of Death Valley in 1913
RULES = (
    "Reports with one time stamp count as one, with the warmest air, lightest wind and strongest sun. Several reports "
    "in an hour give it their highest temperature, mean wind and sun, and last direction."
)


@dataclass(frozen=True)
class Weather:
    """Each value holds from its time stamp on; NaN is missing. Times are UTC if there is a `zone`, else as written."""

    name: str
    time: Times
    ambient_c: Array
    wind_mps: Array
    direction: Array  # degrees, where the wind comes from
    irradiance: Array  # W/m²
    zone: tzinfo | None = None  # in which to show the times
    station: str = ""
    site: Mapping[str, float] = field(default_factory=dict)  # latitude, longitude and elevation_m, where stated
    typical: bool = False  # a typical year, made of months from different years
    counts: Mapping[str, int] = field(default_factory=dict)
    standard_time: bool = False  # times that state no zone ignore daylight saving
    unnamed: bool = False  # one of several sites that the file does not name, so `station` is our name for it
    has_direction: bool = False  # the file has a column for it, even if every value is missing

    @property
    def label(self) -> str:
        return f"{self.name}, station {self.station}" if self.station else self.name

    def counted(self, **counts: Any) -> "Weather":
        return replace(self, counts={**self.counts, **{name: int(count) for name, count in counts.items()}})

    def in_zone(self, zone: tzinfo | None) -> "Weather":
        """With times in UTC. `zone` serves only if the file states none."""
        if self.zone:
            if zone and not clock.could_share_a_site(self.zone, zone):
                warn(f"{self.label}: its times are in {self.zone}, as it states, though the site's are in {zone}.")
            return self
        with located(self.label):
            if zone is None:
                raise InputError(f"its times state no zone. {clock.ZONE_CURE}", "timezone")
            if "longitude" in self.site:
                clock.check_site_fits_zone(self.site["longitude"], zone)
            return replace(self, time=clock.from_local_time(self.time, zone, self.standard_time), zone=zone)

    def in_order(self) -> "Weather":
        """Sorted, with one report for each time stamp."""
        order = np.argsort(self.time, kind="stable")
        time, starts = _runs(self.time[order])
        air, wind, direction, sun = (
            values[order] for values in (self.ambient_c, self.wind_mps, self.direction, self.irradiance)
        )
        merged = replace(
            self,
            time=time,
            ambient_c=np.fmax.reduceat(air, starts),
            wind_mps=np.fmin.reduceat(wind, starts),
            direction=_last(direction, starts),
            irradiance=np.fmax.reduceat(sun, starts),
        )
        return merged.counted(
            reports=len(order), duplicates=len(order) - len(time), without_temperature=np.isnan(air).sum()
        )

    def hourly(self) -> "Weather":
        """One value for every hour from the first to the last; an hour with no report is NaN."""
        reports = self.in_order()
        # Some zones' hours start at half past in UTC.
        shift = (clock.wall_clock(reports.time[:1], self.zone) - reports.time[:1])[0] % HOUR
        shift *= bool(np.any(reports.time.astype("int64") % 3600))
        hours, starts = _runs((reports.time + shift).astype("datetime64[h]").astype("datetime64[s]") - shift)
        index = (hours - hours[0]) // HOUR
        if index[-1] > MOST_YEARS * 8766:
            raise InputError(f"{self.label}: spans more than {MOST_YEARS} years. Check its dates.")

        def spread(values: Array) -> Array:
            full = np.full(index[-1] + 1, np.nan)
            full[index] = values
            return full

        every = replace(
            reports,
            time=hours[0] + np.arange(index[-1] + 1) * HOUR,
            ambient_c=spread(np.fmax.reduceat(reports.ambient_c, starts)),
            wind_mps=spread(_mean(reports.wind_mps, starts)),
            direction=spread(_last(reports.direction, starts)),
            irradiance=spread(_mean(reports.irradiance, starts)),
        )
        return every.counted(
            merged_into_hours=len(reports.time) - len(hours), hours_without_temperature=np.isnan(every.ambient_c).sum()
        )

    def summary(self) -> str:
        return (
            f"{self.label}: "
            + ", ".join(f"{name.replace('_', ' ')} {count}" for name, count in self.counts.items())
            + "."
        )


def summaries(stations: Sequence[Weather]) -> list[str]:
    """Of many stations, those in which nothing was merged or missing share one line."""
    whole = {one.label for one in stations if not any(one.counts[name] for name in one.counts.keys() - {"reports"})}
    if len(whole) <= _MOST_WHOLE_LISTED:
        whole.clear()
    lines = list(dict.fromkeys(one.summary() for one in stations if one.label not in whole))
    return lines + [f"{len(whole)} stations have one report with a temperature for each of their hours."] * bool(whole)


def short_gaps_filled(hourly: Array) -> Array:
    """A gap of up to two hours takes the warmer of the hours on either side."""
    position, known = np.arange(len(hourly)), ~np.isnan(hourly)
    before = np.maximum.accumulate(np.where(known, position, 0))
    after = np.minimum.accumulate(np.where(known, position, len(hourly) - 1)[::-1])[::-1]
    return np.where(after - before <= LONGEST_GAP_FILLED + 1, np.maximum(hourly[before], hourly[after]), np.nan)


def _runs(time: Times) -> tuple[Times, Indices]:
    starts = np.flatnonzero(np.diff(time, prepend=time[0] - SECOND))
    return time[starts], starts


def _mean(values: Array, starts: Indices) -> Array:
    known = ~np.isnan(values)
    with np.errstate(invalid="ignore"):
        return np.add.reduceat(np.where(known, values, 0.0), starts) / np.add.reduceat(known.astype(int), starts)


def _last(values: Array, starts: Indices) -> Array:
    last = np.maximum.reduceat(np.where(np.isnan(values), -1, np.arange(len(values))), starts)
    return np.where(last >= 0, values[last], np.nan)
