"""Puts weather and load with different time steps on one list of intervals, in each of which nothing changes."""

from dataclasses import dataclass, replace
from datetime import tzinfo
from typing import Any

import numpy as np

from pjmrate.assumptions.resolution import Rank, Varying
from pjmrate.assumptions.study import Study
from pjmrate.errors import warn
from pjmrate.studies.exposure import (
    at_site,
    attack_angle,
    direction_note,
    longitude_of,
    overriding_notes,
    warn_if_no_direction,
    with_measured,
)
from pjmrate.thermal.conditions import Conditions
from pjmrate.units import Array, Flags, Times
from pjmrate.weather.clock import SECOND, distinct
from pjmrate.weather.daylight import solar_clock
from pjmrate.weather.gaps import expiries, held, snapped
from pjmrate.weather.series import Weather

SUN_STEP = 300 * SECOND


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
        if weather.has_direction and np.isnan(weather.direction).all():
            weather = replace(weather, direction=np.full(len(weather.time), study.resolved["azimuth"].value))
        series = {"wind_mps": weather.wind_mps, "irradiance_w_per_m2": weather.irradiance}
        study = with_measured(at_site(study, weather), weather.name, wind_angle=weather.direction, **series)
        sun = study.resolved["irradiance_w_per_m2"]
        measured, modeled = sun.varies, sun.value is None and not study.resolved["night"].value
        longitude = longitude_of(weather, longitude) if modeled else None
        marks = [stamps, weather.time, expiries(weather.time)]
        if longitude is not None:
            if not weather.zone:
                weather.in_zone(None)
            # The sun moves on a grid of its own, so that the files' steps have no bearing on it.
            marks.append(np.arange(_floor(stamps.min()), stamps.max(), SUN_STEP))
        time = distinct(np.concatenate(marks))
        time = time[(time >= stamps.min()) & (time <= stamps.max())]
        inputs: dict[str, Any] = {"ambient_c": held(weather.time, weather.ambient_c, time)}
        notes = [weather.summary(), direction_note(study, weather.direction), *overriding_notes(study)]
        if study.resolved["wind_mps"].varies:
            inputs["wind_mps"] = held(weather.time, weather.wind_mps, time)
            warn_if_no_direction(study, weather)
        elif study.resolved["wind_mps"].rank is not Rank.OPTION:
            warn(f"{weather.label} has no wind, so the profile's is used throughout.")
        inputs["wind_angle"] = attack_angle(study, weather.direction)[
            np.searchsorted(weather.time, time, side="right") - 1
        ]
        if measured:
            inputs["irradiance_w_per_m2"] = held(weather.time, weather.irradiance, time)
            notes += [] if study.resolved["night"].value else ["The sun is the file's measured irradiance."]
        elif longitude is not None:
            inputs |= solar_clock(_floor(time) + SUN_STEP // 2, longitude)
            study = study.with_layer(
                Rank.OWN, f"from the times in {weather.name}", day_of_year=Varying(), sun_time=Varying()
            )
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
