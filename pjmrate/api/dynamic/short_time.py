"""Short-time ratings, and temperatures through any course of weather and load."""

from dataclasses import asdict, dataclass
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike

from pjmrate.api.dynamic.in_weather import StationJob
from pjmrate.api.jobs.arrays import aligned, in_seconds
from pjmrate.api.jobs.inputs import File, optional_source
from pjmrate.api.jobs.job import ConductorJob, Context
from pjmrate.api.jobs.keywords import Arrangement, run
from pjmrate.api.jobs.result import Medium, Outcome
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.shapes import Strand
from pjmrate.errors import InputError, located, warn
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.times import parse_moment
from pjmrate.reports.dynamic.short_time import short_time_document
from pjmrate.reports.render.document import Document
from pjmrate.studies.dynamic.short_time import Beforehand, ShortTime, ShortTimeCase, weather_window
from pjmrate.studies.dynamic.timeline import Timeline, tidied
from pjmrate.thermal.conditions import as_values, check_range
from pjmrate.thermal.short_time import Gauge
from pjmrate.thermal.transient import TOLERANCE, simulate
from pjmrate.units import Array, within

RADIAL_CONDUCTIVITY = Gauge.radial_conductivity


@dataclass(frozen=True, kw_only=True)
class ShortTimeJob(StationJob):
    command = "short-time"

    ambient_c: float | None = None
    duration_s: float | None = None
    current: float | None = None
    preload: float | None = None
    preload_percent: float | None = None
    limit_at: str = "surface"
    radial_conductivity: float = RADIAL_CONDUCTIVITY
    weather: Source | None = None
    start: str | None = None

    def work(self, context: Context) -> Outcome:
        study = self.study(context)
        around: float | Timeline
        if self.weather and self.ambient_c is None:
            around = self._window(context, study, self.weather)
            study = around.study
            self.note_sun(context, study)
        elif self.ambient_c is not None and not self.weather:
            around = float(self.ambient_c)
            context.no_effect("there is no weather file", "start", "station", "timezone", "longitude")
        else:
            raise InputError("give either --ambient or --weather.")
        shape, gauge = study.conductor.shape, Gauge(self.limit_at, self.radial_conductivity)
        if not isinstance(shape, Strand) or shape.solid:
            context.no_effect("a solid section has one temperature", "limit_at", "radial_conductivity")
        elif self.limit_at == "surface":
            context.no_effect("the limit is at the surface", "radial_conductivity")
        before = Beforehand(self.preload, self.preload_percent, self.start_c)
        case = ShortTimeCase(study, around, context.limit(study, self.limit_c), before, gauge)
        answer = case.answer(self.duration_s, self.current)
        return Outcome(
            rows=lambda: [{name: value for name, value in vars(answer).items() if name != "notes"}],
            data=lambda: asdict(answer),
            document=lambda _: short_time_document(study, answer),
            value=answer,
            studies=[study],
            notes=answer.notes,
        )

    def _window(self, context: Context, study: Study, source: Source) -> Timeline:
        stated, moment = self.station_weather(context, source), None
        weather = tidied(stated, context.zone)
        if stated.zone and not self.start:
            context.no_effect("the weather states its own zone", "timezone")
        if self.start:
            with located("start"):
                moment = parse_moment(self.start, context.zone or weather.zone, as_written=not weather.zone)
        return weather_window(study, weather, moment, self.duration_s, self.longitude)


def short_time(
    conductor: str | Conductor,
    ambient_c: float | None = None,
    limit_c: float | None = None,
    *,
    duration_s: float | None = None,
    current: float | None = None,
    preload: float | None = None,
    preload_percent: float | None = None,
    start_c: float | None = None,
    limit_at: Literal["surface", "mean", "core"] = "surface",
    radial_conductivity: float = RADIAL_CONDUCTIVITY,
    weather: File | None = None,
    start: str | None = None,
    timezone: str | None = None,
    longitude: float | None = None,
    station: str | None = None,
    **settings: Unpack[Arrangement],
) -> ShortTime:
    """The highest current for `duration_s`, or the time to the limit at `current`."""
    result, _ = run(
        ShortTimeJob,
        settings,
        conductor=conductor,
        ambient_c=ambient_c,
        limit_c=limit_c,
        duration_s=in_seconds(duration_s),
        current=current,
        preload=preload,
        preload_percent=preload_percent,
        start_c=start_c,
        limit_at=limit_at,
        radial_conductivity=radial_conductivity,
        weather=optional_source(weather),
        start=start,
        timezone=timezone,
        longitude=longitude,
        station=station,
    )
    return result.outcome.value


@dataclass(frozen=True, kw_only=True)
class TransientJob(ConductorJob):
    """It has no command, since its inputs are arrays; `track` is its like for files."""

    command = "transient"
    takes_arrays = True
    profile_parts = ()

    seconds: Any
    ambient_c: Any
    current: Any
    start_c: Any = None
    tolerance_c: float = TOLERANCE

    def work(self, context: Context) -> Outcome:
        study, steps = self.study(context), np.diff(np.atleast_1d(as_values("seconds", self.seconds)))
        if steps.ndim != 1 or not len(steps) or not np.all(steps > 0):
            raise InputError("seconds must be a rising list of two or more times.")
        within("tolerance_c", self.tolerance_c, 1e-8, 1)
        context.no_effect("it only chooses the limits", "application")
        start = None if self.start_c is None else as_values("start_c", self.start_c)
        check_range("limit_c", 0.0 if start is None else start)
        conditions, current = (
            study.conditions(as_values("ambient_c", self.ambient_c)),
            as_values("current", self.current),
        )
        _warn_if_either_way({"current": current, **conditions.arrays()}, len(steps))
        course = simulate(study.conductor, conditions, current, steps, start, self.tolerance_c)

        def document(_: Medium) -> Document:
            raise InputError("a transient has no document.")

        return Outcome(
            rows=lambda: [], figures=lambda: {"conductor_c": course}, document=document, value=course, studies=[study]
        )


def _warn_if_either_way(inputs: dict[str, Any], intervals: int) -> None:
    for name, values in inputs.items():
        if np.ndim(values) == 1 and len(values) > 1 and len(values) in (intervals, intervals + 1):
            warn(
                f"{name} has {len(values)} values, which are taken as so many conductors. For one value an interval, "
                f"give it the shape ({intervals}, 1); to say that conductors are meant, (1, {len(values)})."
            )


def transient(
    conductor: str | Conductor,
    seconds: ArrayLike,
    ambient_c: ArrayLike,
    current: ArrayLike,
    start_c: ArrayLike | None = None,
    *,
    tolerance_c: float = TOLERANCE,
    **settings: Unpack[Arrangement],
) -> Array:
    """Temperatures at each of `seconds`, indexed [time, conductor], from the steady state or `start_c`.

    Inputs broadcast to [interval, conductor], and each holds through its interval. `tolerance_c` bounds a step's error.
    """
    arguments, _ = aligned({"ambient_c": ambient_c, "current": current, "start_c": start_c, **settings})
    own = {name: arguments.pop(name) for name in ("ambient_c", "current", "start_c")}
    own |= {"seconds": in_seconds(seconds), "tolerance_c": tolerance_c}
    return run(TransientJob, arguments, conductor=conductor, **own)[0].outcome.value
