"""Gives each site of each facility its hourly weather: by station, or by coordinates where the weather names none."""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, tzinfo
from functools import cache
from typing import NamedTuple

import numpy as np

from pjmrate.conductors.catalog import name_key
from pjmrate.errors import InputError, located, unknown, warn
from pjmrate.studies.facilities.facility import Facility, Site
from pjmrate.studies.facilities.screening import Screening, listed
from pjmrate.weather.clock import check_site_fits_zone, is_utc
from pjmrate.weather.daylight import sun_is_up
from pjmrate.weather.series import Weather

FAR_KM = 50  # for weather that names no station
FAR_FROM_STATION_KM = 300  # the user chose it, so only a likely mistake is reported
_HOURS_LOOKED_AT = 240
_CLEARLY_WARMER = 2.0  # kelvins
_EARTH_RADIUS_KM = 6371
_FARTHEST_LONGITUDE = 35  # degrees, which is over two hours of sun


class Served(NamedTuple):
    """A site with its weather. Its coordinates are the weather's where it states none and needs none."""

    records: list[Weather]  # one from each file; sites with the same weather share this list
    latitude: float | None
    longitude: float | None


def distance_km(site: Site, weather: Weather) -> float | None:
    if site.latitude is None or site.longitude is None or not {"latitude", "longitude"} <= weather.site.keys():
        return None
    here, there = math.radians(site.latitude), math.radians(weather.site["latitude"])
    east = math.radians(site.longitude - weather.site["longitude"])
    cosine = math.sin(here) * math.sin(there) + math.cos(here) * math.cos(there) * math.cos(east)
    return _EARTH_RADIUS_KM * math.acos(max(min(cosine, 1), -1))


class Stations:
    def __init__(self, weather: Sequence[Weather], zone: tzinfo | None) -> None:
        self._weather, self._zone = weather, zone
        self._hourly: dict[tuple[tuple[int, ...], tzinfo | None], list[Weather]] = {}
        self._far: dict[str, list[tuple[float, str]]] = defaultdict(list)
        self._unconfirmed: list[str] = []
        self._of_station = cache(self._candidates)

    def assign(self, facilities: Sequence[Facility], screening: Screening) -> list[tuple[Facility, list[Served]]]:
        """Each facility that has weather at all of its sites."""
        assigned = []
        for facility in facilities:
            try:
                assigned.append((facility, [self._serve(facility, at) for at in range(len(facility.sites))]))
            except InputError as error:
                screening.reject_for(facility, error)
        screening.settle(len(assigned))
        for label, far in self._far.items():
            warn(
                f"{label} is for a place up to {max(far)[0]:.0f} km from {listed([name for _, name in far])}. "
                "Check the file and the coordinates."
            )
        if self._unconfirmed:
            warn(
                f"{listed(self._unconfirmed)}: the longitude is taken as east, and no time zone confirms it. West is "
                "negative; with the wrong sign, days are rated as nights. State its local timezone in the list."
            )
        return assigned

    def used(self) -> list[Weather]:
        return [one for records in self._hourly.values() for one in records]

    def display_zone(self, facility: Facility, served: Sequence[Served]) -> tzinfo:
        return facility.timezone or self._zone or next((one.zone for one in served[0].records if one.zone), UTC)

    def _serve(self, facility: Facility, position: int) -> Served:
        site = facility.sites[position]
        if site.longitude is None and any(element.follows_sun for element in facility.at_site(position)):
            raise InputError("its longitude is needed to tell day from night.")
        chosen, by_name = self._of_station(site.station or "")
        if not by_name:
            chosen = self._nearest(chosen, facility, position)
        for index in chosen:
            self._check_place(self._weather[index], facility, site, by_name)
        key = chosen, site.timezone
        if key not in self._hourly:
            self._hourly[key] = [self._placed(self._weather[index], site) for index in chosen]
        if (site.longitude or 0) > 0 and not self._confirm_longitude(site, self._hourly[key]):
            self._unconfirmed.append(facility.name)
            _check_days_are_warmer(self._hourly[key][0], site)
        if site.latitude is None or site.longitude is None:
            stated = self._weather[chosen[0]].site
            return Served(self._hourly[key], stated.get("latitude"), stated.get("longitude"))
        return Served(self._hourly[key], site.latitude, site.longitude)

    def _candidates(self, station: str) -> tuple[tuple[int, ...], bool]:
        """The weather that may serve, and whether it was asked for by name."""
        wanted, names = name_key(station), [one.station or one.name for one in self._weather]
        if wanted and (own := [at for at, one in enumerate(self._weather) if wanted in _names_of(one)]):
            return tuple(own), True
        stations = {"" if one.unnamed else name_key(one.station) for one in self._weather}
        if stations == {""} or (len(stations) == 1 and not wanted):
            if wanted and len({one.name for one in self._weather}) > 1:
                raise unknown("station", station, names)
            if wanted and len(self._weather) > 1:
                warn(f"{self._weather[0].name} names no stations, so each site takes the nearest of its places.")
            elif wanted:
                warn(f"{names[0]} names no station, so it serves every facility, whatever its station.")
            return tuple(range(len(self._weather))), False
        if not wanted:
            raise InputError(f"the weather has several stations, so it needs a station: {', '.join(names[:20])}.")
        raise unknown("station", station, names[:50])

    def _nearest(self, candidates: tuple[int, ...], facility: Facility, position: int) -> tuple[int, ...]:
        """Of each file's unnamed places, the nearest; and all weather that is not among such."""
        nearest: dict[str, tuple[float, int]] = {}
        others = []
        for index in candidates:
            weather = self._weather[index]
            distance = distance_km(facility.sites[position], weather) if weather.unnamed else None
            if distance is not None:
                nearest[weather.name] = min(nearest.get(weather.name, (math.inf, 0)), (distance, index))
            elif weather.unnamed and any(element.follows_air for element in facility.at_site(position)):
                raise InputError(f"{weather.name} holds several places, so it needs coordinates or a station.")
            else:
                others.append(index)
        return (*others, *(index for _, index in nearest.values()))

    def _check_place(self, weather: Weather, facility: Facility, site: Site, by_name: bool) -> None:
        if site.longitude is not None and (site.timezone is None or is_utc(site.timezone)):
            with located("--timezone"):
                check_site_fits_zone(site.longitude, None if site.timezone else self._zone)
            with located(weather.label):
                check_site_fits_zone(site.longitude, weather.zone)
                _check_same_sun(site.longitude, weather.site.get("longitude", site.longitude))
        distance = distance_km(site, weather)
        if distance and distance > (FAR_FROM_STATION_KM if by_name else FAR_KM):
            self._far[weather.label].append((distance, facility.name))

    def _confirm_longitude(self, site: Site, records: Sequence[Weather]) -> bool:
        zones = (site.timezone or self._zone, *(one.zone for one in records))
        return any("longitude" in one.site for one in records) or any(zone and not is_utc(zone) for zone in zones)

    def _placed(self, weather: Weather, site: Site) -> Weather:
        if not weather.zone and site.timezone and self._zone and site.timezone != self._zone:
            warn(f"{weather.label}: its times are read in the facility's zone, {site.timezone}, not in {self._zone}.")
        return weather.in_zone(site.timezone or self._zone).hourly()


def _names_of(weather: Weather) -> set[str]:
    """A file that names no station answers to its own name."""
    if weather.station:
        return {name_key(weather.station)}
    return {name_key(weather.name), name_key(weather.name.rsplit(".", 1)[0])}


def _check_days_are_warmer(hourly: Weather, site: Site) -> None:
    """Where no zone can show a longitude's sign to be wrong, two days of weather can."""
    known, longitude = np.flatnonzero(~np.isnan(hourly.ambient_c))[:_HOURS_LOOKED_AT], site.longitude or 0.0
    time, air = hourly.time[known], hourly.ambient_c[known]
    day, mirrored = (sun_is_up(time, site.latitude or 0.0, east) for east in (longitude, -longitude))
    if len(time) < 48 or not (day & ~mirrored).any() or not (mirrored & ~day).any():
        return
    if air[mirrored & ~day].mean() > air[day & ~mirrored].mean() + _CLEARLY_WARMER:
        raise InputError(
            f"at longitude {longitude:g} the nights of {hourly.label} would be warmer than its days. West is negative: "
            f"was {-longitude:g} meant? If not, state its local timezone in the list."
        )


def _check_same_sun(own: float, weathers: float) -> None:
    away, mirrored = (abs((east - weathers + 180) % 360 - 180) for east in (own, -own))
    if away > _FARTHEST_LONGITUDE:
        cure = f"West is negative: was {-own:g} meant?" if mirrored < away / 2 else "Correct the one that is wrong."
        raise InputError(f"longitude {own:g} does not fit this weather, which is for longitude {weathers:g}. {cure}")
