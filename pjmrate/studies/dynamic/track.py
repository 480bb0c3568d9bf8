"""Conductor temperature and the dynamic rating over time, from weather and load."""

from dataclasses import dataclass
from datetime import tzinfo
from typing import Any

import numpy as np

from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import HOTTEST
from pjmrate.errors import InputError, warn
from pjmrate.studies.dynamic.timeline import Timeline, tidied
from pjmrate.thermal import steady
from pjmrate.thermal.conditions import check_range
from pjmrate.thermal.transient import simulate
from pjmrate.units import Array, Times
from pjmrate.weather import clock
from pjmrate.weather.gaps import expiries, held, snapped
from pjmrate.weather.load import Load
from pjmrate.weather.series import Weather

PHASES = "abc"


@dataclass(frozen=True)
class Track:
    study: Study
    limit_c: float
    time: Times
    zone: tzinfo | None
    weather: dict[str, Array]
    rating: Array
    amps: Array  # [time, phase]
    conductor_c: Array  # [time, phase]
    notes: list[str]

    def summary(self) -> dict[str, Any]:
        hottest = np.fmax.reduce(self.conductor_c, axis=1)
        return {
            "max_conductor_c": float(np.nanmax(hottest)),
            "max_at": clock.stamps(self.time[[np.nanargmax(hottest)]], self.zone)[0],
            "hours_over_limit": float(np.sum(np.diff(self.time) / clock.HOUR * _share_above(hottest - self.limit_c))),
            "min_rating_amps": float(np.nanmin(self.rating)),
            "max_rating_amps": float(np.nanmax(self.rating)),
        }

    def records(self) -> list[dict[str, Any]]:
        """`amps` and `conductor_c` are those of the highest phase."""
        columns = self.weather | {
            "rating_amps": self.rating,
            "amps": self.amps.max(axis=1),
            "conductor_c": self.conductor_c.max(axis=1),
        }
        for index, phase in enumerate(PHASES[: self.amps.shape[1]] if self.amps.shape[1] > 1 else ""):
            columns |= {f"amps_{phase}": self.amps[:, index], f"conductor_c_{phase}": self.conductor_c[:, index]}
        rows = zip(clock.stamps(self.time, self.zone), *(values.tolist() for values in columns.values()), strict=True)
        return [dict(zip(["time", *columns], row, strict=True)) for row in rows]


def _share_above(excess: Array) -> Array:
    """Of each interval, along a straight line between its ends."""
    ends = np.stack([excess[:-1], excess[1:]])
    return np.nan_to_num(np.maximum(ends, 0).sum(axis=0) / (np.abs(ends).sum(axis=0) + 1e-12))


def _span(name: str, time: Times, zone: tzinfo | None) -> str:
    return "{} runs from {} to {}".format(name, *clock.stamps(time[[0, -1]], zone))


def track(
    study: Study,
    weather: Weather,
    load: Load,
    limit_c: float | None = None,
    start_c: float | None = None,
    zone: tzinfo | None = None,
    longitude: float | None = None,
) -> Track:
    """Starts from the steady state unless `start_c` is given, and starts from it again after each gap."""
    study.conductor.heat_capacity_line()
    check_range("limit_c", 0.0 if start_c is None else start_c)
    weather = tidied(weather.in_zone(zone) if load.zone else weather, zone)
    load = load.in_zone(zone) if weather.zone else load
    load = load._replace(time=snapped(load.time)).in_order()
    first, last = max(weather.time[0], load.time[0]), min(weather.time[-1], load.time[-1])
    if first >= last:
        spans = _span(weather.label, weather.time, weather.zone), _span(load.name, load.time, load.zone)
        raise InputError("the load and the weather do not overlap: {}, but {}.".format(*spans))
    stamps = np.unique(
        np.clip(np.concatenate([weather.time, load.time, expiries(load.time), expiries(weather.time)]), first, last)
    )
    line = Timeline.of(study, weather, stamps, longitude)
    amps = np.stack([held(load.time, phase, line.time) for phase in load.amps.T], axis=1)
    known = (line.known & ~np.isnan(amps).any(axis=1))[:-1]
    if not known.any():
        raise InputError("the load and the weather do not overlap: they never have values at the same time.")
    temperatures = np.full(amps.shape, np.nan)
    for begin, end in np.flatnonzero(np.diff(known, prepend=False, append=False)).reshape(-1, 2):
        rows = slice(begin, end)
        temperatures[begin : end + 1] = simulate(
            study.conductor, line.conditions(rows), amps[rows], line.seconds[rows], start_c if begin == 0 else None
        )
    if np.nanmax(temperatures) >= HOTTEST:
        raise InputError(
            f"{load.name}: this load would heat {study.conductor.name} past {HOTTEST:g} °C. Check its unit."
        )
    if not known.all():
        warn(
            f"{line.seconds[~known].sum() / 3600:.1f} hours lack weather or load and have no temperature; after "
            "each gap the steady state is taken."
        )
    limit, shown = study.limit_or_normal(limit_c), np.isin(line.time, stamps)
    rating = steady.ampacity(study.conductor, line.conditions(slice(None)), limit)[shown, 0]
    inputs = {name: values[shown] for name, values in line.inputs.items() if name not in ("day_of_year", "sun_time")}
    notes = [
        *line.notes,
        "Each reading holds until the next, for up to three hours. The rating is the steady one for the "
        "moment's weather.",
    ]
    return Track(
        line.study,
        limit,
        line.time[shown],
        zone or weather.zone,
        inputs,
        rating,
        amps[shown],
        temperatures[shown],
        notes,
    )
