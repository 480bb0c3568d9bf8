"""How much for how long: short-time ratings and times to the limit, in fixed or changing weather."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import HOTTEST
from pjmrate.errors import InputError
from pjmrate.studies.dynamic.timeline import Timeline
from pjmrate.thermal import steady
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.conditions import Conditions, check_range
from pjmrate.thermal.short_time import (
    Gauge,
    highest_below,
    seconds_to_limit,
    short_time_ampacity,
    squared_current_scale,
)
from pjmrate.thermal.transient import simulate
from pjmrate.units import Array, Values, within
from pjmrate.weather import clock
from pjmrate.weather.gaps import usual_step
from pjmrate.weather.series import Weather

_FOREVER = 30 * 86400.0
_SAME_TEMPERATURE = 1e-3


class Beforehand(NamedTuple):
    """The state before the overload; exactly one is given."""

    amps: float | None = None
    percent: float | None = None  # of the steady rating at the same limit
    conductor_c: float | None = None  # at the surface


@dataclass(frozen=True)
class ShortTime:
    """`seconds` is None if the limit is not reached; `final_c` is then where the conductor settles, or ends."""

    amps: float
    seconds: float | None
    continuous: bool
    start_c: float
    final_c: float
    limit_c: float
    limit_at: str
    steady_amps: float
    preload_amps: float | None
    notes: list[str] = field(default_factory=list)


def weather_window(
    study: Study, weather: Weather, start: np.datetime64 | None, seconds: float | None, longitude: float | None
) -> Timeline:
    """For a duration, or to the end of the file. The weather is in order."""
    first, end = weather.time[0] if start is None else start, weather.time[-1] + usual_step(weather.time)
    last = end if seconds is None else first + math.ceil(seconds) * clock.SECOND
    if not weather.time[0] <= first < last <= end:
        raise InputError(
            "{} runs from {} to {}, which does not cover the time asked for.".format(
                weather.label, *clock.stamps(np.array([weather.time[0], end]), weather.zone)
            )
        )
    line = Timeline.of(study, weather, np.array([first, last]), longitude)
    if not (known := line.known[:-1]).all():
        gap = line.time[known.argmin()]
        if seconds is not None or gap == first:
            raise InputError(f"{weather.label} lacks values from {clock.local(gap, weather.zone).isoformat()}.")
        return Timeline.of(study, weather, np.array([first, gap]), longitude)
    return line


class ShortTimeCase:
    def __init__(
        self, study: Study, weather: float | Timeline, limit_c: float | None, before: Beforehand, gauge: Gauge
    ) -> None:
        """`weather` is the air's temperature, or a timeline."""
        self.conductor, self.gauge = study.conductor, gauge
        self.line = weather if isinstance(weather, Timeline) else None
        self.first: Conditions = weather.conditions(0) if isinstance(weather, Timeline) else study.conditions(weather)
        self.limit = float(study.limit_or_normal(limit_c))
        self.conductor.heat_capacity_line()
        if sum(value is not None for value in before) != 1:
            raise InputError("give either a preload or a starting temperature.")
        self.steady_amps = float(steady.ampacity(self.conductor, self.first, self.limit))
        if gauge.location != "surface":
            self.steady_amps = float(
                short_time_ampacity(self.conductor, self.first, self.limit, self.first.ambient_c, _FOREVER, gauge)
            )
        self.balance = HeatBalance(self.conductor, self.first)
        within("preload", before.percent or 0.0, 0, 1000, "%")
        self.preload = before.amps if before.percent is None else before.percent / 100 * self.steady_amps
        if before.conductor_c is None:
            self.start = float(steady.temperature(self.conductor, self.first, self.preload or 0.0))
        else:
            check_range("limit_c", before.conductor_c)
            self.start = before.conductor_c
        if (reading := self._reads(self.start, self.preload or 0.0)) > self.limit + _SAME_TEMPERATURE:
            cause = "the starting temperature" if self.preload is None else f"the preload of {self.preload:.0f} A"
            reached = f"{reading:.1f} °C" if reading < HOTTEST else f"over {HOTTEST:g} °C"
            raise InputError(
                f"{cause} already has the conductor at {reached}, over the limit of {self.limit:g} °C. The "
                f"steady rating is {self.steady_amps:.0f} A."
            )

    def _reads(self, surface: float, amps: float) -> float:
        return float(self.gauge.reads(self.balance, surface, self.balance.squared_current(amps)))

    def _course(self, line: Timeline, amps: Values) -> tuple[Array, Array]:
        """Surface temperatures and the gauge's readings. Within an interval both only rise or only fall."""
        balance = HeatBalance(self.conductor, line.conditions(slice(0, -1)))
        surface = simulate(self.conductor, balance.conditions, amps, line.seconds, self.start)
        starts, ends = (
            self.gauge.reads(balance, part, balance.squared_current(amps)) for part in (surface[:-1], surface[1:])
        )
        return surface[:, 0], np.append(
            self._reads(self.start, float(amps)),
            np.maximum(ends, np.where(np.arange(len(line.seconds))[:, None], starts, ends)),
        )

    def _result(self, amps: float, seconds: float | None, final_c: float, *notes: str) -> ShortTime:
        continuous, about = seconds is None and self.line is None, self.line.notes if self.line else []
        return ShortTime(
            amps,
            seconds,
            continuous,
            self.start,
            final_c,
            self.limit,
            self.gauge.location,
            self.steady_amps,
            self.preload,
            [*notes, *about],
        )

    def highest_current(self, seconds: float) -> ShortTime:
        if (line := self.line) is None:
            return self._result(
                float(short_time_ampacity(self.conductor, self.first, self.limit, self.start, seconds, self.gauge)),
                seconds,
                self.limit,
            )

        def excess(squared: Values) -> Values:
            readings = self._course(line, self.conductor.phase_factor * np.sqrt(squared))[1]
            return (
                max(readings[1:].max(), readings[0] if readings[0] > self.limit + _SAME_TEMPERATURE else -np.inf)
                - self.limit
            )

        with np.errstate(divide="ignore", invalid="ignore"):
            amps = self.conductor.phase_factor * math.sqrt(
                highest_below(excess, squared_current_scale(self.balance, self.limit, seconds))
            )
        return self._result(amps, seconds, float(self._course(line, amps)[1][-1]))

    def time_to_limit(self, amps: float) -> ShortTime:
        check_range("current", amps)
        if (line := self.line) is None:
            final = self._reads(float(steady.temperature(self.conductor, self.first, amps)), amps)
            if max(final, self._reads(self.start, amps)) <= self.limit + _SAME_TEMPERATURE:
                return self._result(amps, None, final)
            return self._result(
                amps, seconds_to_limit(self.balance, amps, self.start, self.limit, self.gauge), self.limit
            )
        surface, readings = self._course(line, amps)
        if not (over := readings > self.limit + _SAME_TEMPERATURE).any():
            hours = line.seconds.sum() / 3600
            return self._result(
                amps,
                None,
                float(readings[-1]),
                f"The limit is not reached in the {hours:.3g} hours of weather; the peak is {readings.max():.1f} °C.",
            )
        row = max(int(over.argmax()) - 1, 0)
        inside = seconds_to_limit(
            HeatBalance(self.conductor, line.conditions(row)), amps, float(surface[row]), self.limit, self.gauge
        )
        return self._result(amps, float(line.seconds[:row].sum()) + inside, self.limit)

    def answer(self, seconds: float | None, amps: float | None) -> ShortTime:
        if (seconds is None) == (amps is None):
            raise InputError("give either a duration, to get the current, or a current, to get the time to the limit.")
        return self.time_to_limit(amps or 0.0) if seconds is None else self.highest_current(seconds)
