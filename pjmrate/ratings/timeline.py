"""Puts weather and load with different time steps on one list of intervals, in each of which nothing changes."""

from dataclasses import dataclass, replace
from datetime import tzinfo
from typing import Any, NamedTuple

import numpy as np

from pjmrate.errors import InputError, warn
from pjmrate.ratings import clock
from pjmrate.ratings.clock import HOUR, SECOND
from pjmrate.ratings.exposure import at_site, attack_angle, direction_note, longitude_of
from pjmrate.ratings.study import Study
from pjmrate.ratings.weather import Weather
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.daylight import solar_clock
from pjmrate.units import Array, Flags, Times

SNAP = 2  # seconds: a stamp this near a whole minute is on it
LONGEST_HOLD = 3 * HOUR
SUN_STEP = 300 * SECOND


class Load(NamedTuple):
    """Phase currents, indexed [time, phase]. Times are UTC if there is a `zone`, else as written."""

    name: str
    time: Times
    amps: Array
    zone: tzinfo | None

    def in_zone(self, zone: tzinfo | None) -> "Load":
        if self.zone:
            return self
        if zone is None:
            raise InputError(f"{self.name}: its times state no zone, but the weather's do. Give --timezone.")
        return self._replace(time=clock.from_wall_clock(self.time, zone), zone=zone)

    def in_order(self) -> "Load":
        """Of two readings with one stamp, the higher counts."""
        order = np.argsort(self.time, kind="stable")
        time, starts = np.unique(self.time[order], return_index=True)
        return self._replace(time=time, amps=np.fmax.reduceat(self.amps[order], starts))


def usual_step(time: Times) -> np.timedelta64:
    steps = np.diff(np.unique(time)) / SECOND
    return int(np.median(steps) if len(steps) else 3600) * SECOND


def snapped(time: Times) -> Times:
    """Loggers' stamps are often a second off the minute. Records with steps of seconds are left alone."""
    off = (time.astype("int64") + 30) % 60 - 30
    return time - np.where(np.abs(off) <= SNAP, off, 0) * SECOND if usual_step(time) >= 30 * SECOND else time


def held(time: Times, values: Array, at: Times) -> Array:
    """The last known value at each moment; NaN once it is older than three hours and than the record's own step."""
    known = ~np.isnan(values)
    if not known.any():
        return np.full(len(at), np.nan)
    last = np.searchsorted(time[known], at, side="right") - 1
    fresh = (last >= 0) & (at - time[known][last] < max(LONGEST_HOLD, usual_step(time)))
    return np.where(fresh, values[known][last], np.nan)


def expiries(time: Times) -> Times:
    """The moments at which a value runs out before the next one comes."""
    hold = max(LONGEST_HOLD, usual_step(time))
    return time[:-1][np.diff(time) > hold] + hold


@dataclass(frozen=True)
class Timeline:
    """Entry k of each input holds from `time[k]` to `time[k + 1]`."""

    study: Study
    weather: Weather
    time: Times
    inputs: dict[str, Any]
    notes: list[str]

    @classmethod
    def of(cls, study: Study, weather: Weather, stamps: Times, longitude: float | None) -> "Timeline":
        """From the first of `stamps` to the last. The weather is in order."""
        study, settings = at_site(study, weather), study.profile.settings
        measured = not np.isnan(weather.irradiance).all() and "irradiance_w_per_m2" not in settings
        modeled = not measured and "irradiance_w_per_m2" not in settings and not settings.get("night")
        longitude = longitude_of(weather, longitude) if modeled else None
        marks = [stamps, weather.time, expiries(weather.time)]
        if longitude is not None:
            if not weather.zone:
                weather.in_zone(None)
            # The sun moves on a grid of its own, so that the files' steps have no bearing on it.
            marks.append(np.arange(_floor(stamps.min()), stamps.max(), SUN_STEP))
        time = np.unique(np.concatenate(marks))
        time = time[(time >= stamps.min()) & (time <= stamps.max())]
        inputs: dict[str, Any] = {"ambient_c": held(weather.time, weather.ambient_c, time)}
        notes = [weather.summary(), direction_note(study, weather.direction)]
        if np.isnan(weather.wind_mps).all():
            warn(f"{weather.label} has no wind, so the profile's is used throughout.")
        elif "wind_mps" not in settings:
            inputs["wind_mps"] = held(weather.time, weather.wind_mps, time)
        inputs["wind_angle"] = attack_angle(study, weather.direction)[
            np.searchsorted(weather.time, time, side="right") - 1
        ]
        if measured:
            inputs["irradiance_w_per_m2"] = held(weather.time, weather.irradiance, time)
            notes.append("The sun is the file's measured irradiance.")
        elif longitude is not None:
            inputs |= solar_clock(_floor(time) + SUN_STEP // 2, longitude)
            notes.append(f"The sun is that of a cloudless sky at longitude {longitude:g}°.")
        elif modeled:
            warn(
                f"{weather.label} has no irradiance and no longitude, so the profile's sun shines day and night. "
                "Give --longitude."
            )
        return cls(study, weather, time, inputs, notes)

    @property
    def known(self) -> Flags:
        return ~np.isnan(np.sum(list(self.inputs.values()), axis=0))

    @property
    def seconds(self) -> Array:
        return np.diff(self.time) / SECOND

    def conditions(self, rows: slice | int) -> Conditions:
        """For a slice, indexed [interval, 1]."""
        return self.study.conditions(
            **{
                name: values[rows, None] if isinstance(rows, slice) else float(values[rows])
                for name, values in self.inputs.items()
            }
        )


def _floor(time: Any) -> Any:
    return time - (time - np.datetime64(0, "s")) % SUN_STEP


def tidied(weather: Weather, zone: tzinfo | None) -> Weather:
    """In order and on whole minutes. Times with no zone stay as written unless one is given."""
    weather = weather.in_zone(zone) if zone else weather
    return replace(weather, time=snapped(weather.time)).in_order()
