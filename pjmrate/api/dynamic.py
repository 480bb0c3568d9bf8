"""Short-time ratings, temperature over time, the radial model and the sphere sensor."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import tzinfo
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pjmrate.api.inputs import File, frame, load_profile, study_of
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.study import Study
from pjmrate.conductors.catalog import name_key
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError, located, unknown
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.times import parse_moment
from pjmrate.readers.loads import read_load
from pjmrate.readers.weather import read_weather
from pjmrate.studies.dynamic import track as tracking
from pjmrate.studies.dynamic.short_time import Beforehand, ShortTime, ShortTimeCase, weather_window
from pjmrate.studies.dynamic.sphere import sphere_ratings
from pjmrate.studies.dynamic.timeline import Timeline, tidied
from pjmrate.thermal.conditions import as_values, check_range
from pjmrate.thermal.short_time import Gauge
from pjmrate.thermal.sphere import Sphere
from pjmrate.thermal.transient import TOLERANCE, simulate
from pjmrate.units import Array, within
from pjmrate.weather.clock import optional_zone
from pjmrate.weather.series import Weather

if TYPE_CHECKING:
    from pandas import DataFrame

    from pjmrate.studies.dynamic.radial import RadialCase


def station_weather(source: Source, reading: Reading, station: str | None) -> Weather:
    records = read_weather(source, reading, strict=True)
    names = [one.station for one in records]
    with located(source.name):
        if station is None and len(records) > 1:
            raise InputError(f"holds several stations. Name one with --station: {', '.join(names[:20])}.")
        if station is not None and name_key(station) not in map(name_key, names):
            raise unknown("station", station, names)
    return next(one for one in records if station is None or name_key(one.station) == name_key(station))


def window(
    study: Study,
    weather: Weather,
    start: str | None,
    seconds: float | None,
    zone: tzinfo | None,
    longitude: float | None,
) -> Timeline:
    weather, moment = tidied(weather, zone), None
    if start:
        with located("start"):
            moment = parse_moment(start, zone or weather.zone, as_written=not weather.zone)
    return weather_window(study, weather, moment, seconds, longitude)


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
    limit_at: str = "surface",
    radial_conductivity: float = Gauge.radial_conductivity,
    weather: File | None = None,
    start: str | None = None,
    timezone: str | None = None,
    longitude: float | None = None,
    **settings: Any,
) -> ShortTime:
    """The highest current for `duration_s`, or the time to the limit at `current`."""
    study = study_of(conductor, settings)
    around: float | Timeline
    if weather is not None and ambient_c is None:
        record, zone = station_weather(Source.open(weather), Reading(), None), optional_zone(timezone)
        around = window(study, record, start, duration_s, zone, longitude)
    elif weather is None and ambient_c is not None:
        around = float(ambient_c)
    else:
        raise InputError("give either ambient_c or a weather file.")
    before = Beforehand(preload, preload_percent, start_c)
    return ShortTimeCase(study, around, limit_c, before, Gauge(limit_at, radial_conductivity)).answer(
        duration_s, current
    )


def transient(
    conductor: str | Conductor,
    seconds: ArrayLike,
    ambient_c: ArrayLike,
    current: ArrayLike,
    start_c: ArrayLike | None = None,
    *,
    tolerance_c: float = TOLERANCE,
    **settings: Any,
) -> Array:
    """Temperatures at each of `seconds`, indexed [time, conductor], from the steady state or `start_c`.

    Inputs broadcast to [interval, conductor], and each holds through its interval. `tolerance_c` bounds a step's error.
    """
    study, steps = study_of(conductor, settings, arrays=True), np.diff(np.atleast_1d(as_values("seconds", seconds)))
    if steps.ndim != 1 or not len(steps) or not np.all(steps > 0):
        raise InputError("seconds must be a rising list of two or more times.")
    within("tolerance_c", tolerance_c, 1e-8, 1)
    start = None if start_c is None else as_values("start_c", start_c)
    check_range("limit_c", 0.0 if start is None else start)
    return simulate(
        study.conductor,
        study.conditions(as_values("ambient_c", ambient_c)),
        as_values("current", current),
        steps,
        start,
        tolerance_c,
    )


def track(
    conductor: str | Conductor,
    weather: File,
    load: File,
    *,
    limit_c: float | None = None,
    start_c: float | None = None,
    timezone: str | None = None,
    longitude: float | None = None,
    station: str | None = None,
    columns: Mapping[str, str] | None = None,
    **settings: Any,
) -> "DataFrame":
    """Conductor temperature and the dynamic rating at each time stamp of the two files."""
    reading, zone = Reading(columns=columns or {}), optional_zone(timezone)
    record, currents = station_weather(Source.open(weather), reading, station), read_load(Source.open(load), reading)
    return frame(
        tracking.track(study_of(conductor, settings), record, currents, limit_c, start_c, zone, longitude).records()
    )


@dataclass(frozen=True)
class RadialResult:
    summary: dict[str, float]
    temperatures: "DataFrame"  # against time and radius
    against_wind: "DataFrame"


def radial_case(study: Study | None, profile: Profile, **given: float | None) -> "RadialCase":
    """With no study, the paper's conductor and conditions fill in whatever is not given."""
    from pjmrate.studies.dynamic import radial as model

    values = {name: value for name, value in given.items() if value is not None}
    if study is None:
        return model.RadialCase(
            Study(model.paper_conductor(), profile.changed(**{**model.PAPER_SETTINGS, **profile.settings})),
            **model.PAPER_CASE | values,
        )
    if "ambient_c" not in values:
        raise InputError("give the air's temperature.", "ambient")
    return model.RadialCase(study, **{"limit_c": study.limit()} | values)


def radial(
    conductor: str | Conductor | None = None,
    ambient_c: float | None = None,
    limit_c: float | None = None,
    *,
    current: float | None = None,
    sun_only_c: float | None = None,
    alpha: float | None = None,
    radial_conductivity: float | None = None,
    **settings: Any,
) -> RadialResult:
    """The two-zone model of a composite-core conductor; with none named, of the paper's example."""
    from pjmrate.studies.dynamic.radial import Radial

    study = None if conductor is None else study_of(conductor, settings)
    case = radial_case(
        study,
        study.profile if study else load_profile(**settings),
        ambient_c=ambient_c,
        limit_c=limit_c,
        sun_only_c=sun_only_c,
        alpha=alpha,
        radial_conductivity=radial_conductivity,
    )
    result = Radial.of(case, current)
    return RadialResult(result.summary, frame(result.records()), frame(result.sweep))


def sphere(
    conductor: str | Conductor,
    sphere_c: ArrayLike,
    ambient_c: ArrayLike,
    limit_c: float | None = None,
    *,
    sensor: Sphere | None = None,
    **settings: Any,
) -> "DataFrame":
    """The rating and its sensitivities for each reading of a heated sphere."""
    study = study_of(conductor, settings, arrays=True)
    hot, air = np.broadcast_arrays(np.atleast_1d(as_values("sphere_c", sphere_c)), as_values("ambient_c", ambient_c))
    return frame(sphere_ratings(study, sensor or Sphere(), hot, air, study.limit_or_normal(limit_c)))
