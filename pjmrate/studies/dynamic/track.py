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
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.conditions import check_range
from pjmrate.thermal.transient import advance, simulate
from pjmrate.units import Array, Times
from pjmrate.weather import clock
from pjmrate.weather.gaps import expiries, held, snapped
from pjmrate.weather.load import Load
from pjmrate.weather.series import Weather

PHASES = "abc"
_HALVINGS = 16  # of an interval, to find where it crosses the limit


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
    peak_c: float  # it may fall between two of the files' times
    peak_time: np.datetime64
    hours_over_limit: float

    def summary(self) -> dict[str, Any]:
        return {
            "max_conductor_c": self.peak_c,
            "max_at": clock.stamps(np.array([self.peak_time]), self.zone)[0],
            "hours_over_limit": self.hours_over_limit,
            "min_rating_amps": float(np.nanmin(self.rating)),
            "max_rating_amps": float(np.nanmax(self.rating)),
        }

    def columns(self) -> dict[str, Array]:
        """`amps` and `conductor_c` are those of the highest phase."""
        columns = self.weather | {
            "rating_amps": self.rating,
            "amps": self.amps.max(axis=1),
            "conductor_c": self.conductor_c.max(axis=1),
        }
        for index, phase in enumerate(PHASES[: self.amps.shape[1]] if self.amps.shape[1] > 1 else ""):
            columns |= {f"amps_{phase}": self.amps[:, index], f"conductor_c_{phase}": self.conductor_c[:, index]}
        return columns

    def records(self) -> list[dict[str, Any]]:
        columns = self.columns()
        rows = zip(clock.stamps(self.time, self.zone), *(values.tolist() for values in columns.values()), strict=True)
        return [dict(zip(["time", *columns], row, strict=True)) for row in rows]


def _seconds_over(line: Timeline, amps: Array, temperatures: Array, limit_c: float) -> float:
    """The time for which any phase is over the limit. Within an interval a temperature only rises or only falls."""
    over, whole = temperatures > limit_c, line.seconds
    known = (line.known & ~np.isnan(amps).any(axis=1))[:-1, None]
    from_start = np.where(over[:-1] & over[1:] & known, whole[:, None], 0.0)
    to_end = np.zeros_like(from_start)
    rows, phases = np.nonzero((over[:-1] != over[1:]) & known)
    if len(rows):
        cases = {name: values[rows] for name, values in line.inputs.items()}
        balance = HeatBalance(line.study.conductor, line.study.conditions(**cases))
        squared, rising = balance.squared_current(amps[rows, phases]), over[rows + 1, phases]
        early, late = np.zeros(len(rows)), whole[rows]
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            for _ in range(_HALVINGS):
                middle = (early + late) / 2
                crossed = (advance(balance, squared, temperatures[rows, phases], middle) > limit_c) == rising
                early, late = np.where(crossed, early, middle), np.where(crossed, middle, late)
        from_start[rows, phases] = np.where(rising, 0.0, late)
        to_end[rows, phases] = np.where(rising, whole[rows] - early, 0.0)
    return float(np.minimum(from_start.max(axis=1) + to_end.max(axis=1), whole).sum())


def _span(name: str, time: Times, zone: tzinfo | None) -> str:
    return "{} runs from {} to {}".format(name, *clock.stamps(time[[0, -1]], zone))


def follow(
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
    weather = tidied(
        weather.in_zone(zone) if load.zone or weather.standard_time != load.standard_time else weather, zone
    )
    load = load.in_zone(zone) if weather.zone else load
    load = load._replace(time=snapped(load.time)).in_order()
    first, last = max(weather.time[0], load.time[0]), min(weather.time[-1], load.time[-1])
    if first >= last:
        spans = _span(weather.label, weather.time, weather.zone), _span(load.name, load.time, load.zone)
        raise InputError("the load and the weather do not overlap: {}, but {}.".format(*spans))
    stamps = clock.distinct(
        np.clip(np.concatenate([weather.time, load.time, expiries(load.time), expiries(weather.time)]), first, last)
    )
    line = Timeline.of(study, weather, stamps, longitude)
    amps = np.stack([held(load.time, phase, line.time) for phase in load.amps.T], axis=1)
    known = (line.known & ~np.isnan(amps).any(axis=1))[:-1]
    if not known.any():
        raise InputError("the load and the weather do not overlap: they never have values at the same time.")
    start = start_c if known[0] else None
    temperatures = simulate(study.conductor, line.conditions(slice(-1)), amps[:-1], line.seconds, start, known=known)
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
    hottest = np.fmax.reduce(temperatures, axis=1)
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
        peak_c=float(np.nanmax(hottest)),
        peak_time=line.time[np.nanargmax(hottest)],
        hours_over_limit=_seconds_over(line, amps, temperatures, limit) / 3600,
    )
