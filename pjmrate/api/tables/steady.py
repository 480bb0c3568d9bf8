"""Steady ratings and temperatures."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from pjmrate.api.jobs.arrays import aligned
from pjmrate.api.jobs.job import ConductorJob, Context
from pjmrate.api.jobs.keywords import Arrangement, run
from pjmrate.api.jobs.result import Medium, Outcome, Result
from pjmrate.assumptions.resolution import Rank
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import HOTTEST, Conductor
from pjmrate.errors import InputError, located, warn
from pjmrate.reports.render.document import Document
from pjmrate.reports.tables import pages
from pjmrate.studies.tables.rating_table import RatingTable
from pjmrate.studies.tables.steady_state import SteadyState, at_current, at_limit
from pjmrate.thermal import steady
from pjmrate.thermal.conditions import as_values, check_range
from pjmrate.units import Times, within
from pjmrate.weather.daylight import solar_clock

if TYPE_CHECKING:
    from pandas import DataFrame

_TERMS = ("convection_w_per_ft", "radiation_w_per_ft", "solar_w_per_ft", "resistance_ohm_per_ft")


@dataclass(frozen=True, kw_only=True)
class TableJob(ConductorJob):
    command = "table"
    profile_parts = ("ratings", "ambient")

    def work(self, context: Context) -> Outcome:
        rated = RatingTable.of(by_day_and_night(self.study(context)))
        return Outcome(rows=rated.records, document=lambda _: pages.table_document(rated), studies=[rated.study])


def by_day_and_night(study: Study) -> Study:
    return study.with_layer(Rank.OWN, "both day and night in a table", night=False)


@dataclass(frozen=True, kw_only=True)
class _PointJob(ConductorJob):
    """From Python, each number may be an array."""

    takes_arrays = True

    ambient_c: Any
    time: Any = None  # typed, with its zone; or from Python, in UTC
    longitude: Any = None

    def placed(self, context: Context) -> Study:
        """With the sun where it stands at `time`."""
        study = self.study(context)
        if (self.time is None) != (self.longitude is None):
            raise InputError("a time and a longitude go together: give both or neither.")
        if self.time is None:
            return study
        check_range("longitude", longitude := as_values("longitude", self.longitude))
        time = _utc(self.time)
        context.pin(time=np.datetime_as_string(time, timezone="UTC") if not time.ndim else time.astype(str))
        sun = {name: as_values(name, values) for name, values in solar_clock(time, longitude).items()}
        return study.with_layer(Rank.OWN, "from the time given", **sun)

    def outcome(self, study: Study, state: SteadyState) -> Outcome:
        def data() -> dict[str, Any]:
            if np.ndim(state.amps) or np.ndim(state.conductor_c):
                raise InputError("a record holds one case, not arrays.")
            return {
                "conductor": study.conductor.name,
                "amps": state.amps,
                "conductor_c": float(state.conductor_c),
                "ambient_c": float(self.ambient_c),
                "period": "night" if study.resolved["night"].value else "day",
                **{name: float(getattr(state, name)) for name in _TERMS},
                "no_capacity": state.no_capacity,
            }

        def document(_: Medium) -> Document:
            return pages.point_document(study, data())

        return Outcome(rows=lambda: [data()], data=data, document=document, value=state, studies=[study])


def _utc(time: Any) -> Times:
    if isinstance(time, str):
        from pjmrate.readers.cells.times import parse_moment

        with located("--time"):
            return np.asarray(parse_moment(time, None))
    return np.asarray(time, "datetime64[s]")


@dataclass(frozen=True, kw_only=True)
class AmpacityJob(_PointJob):
    command = "ampacity"

    limit_c: Any = None

    def work(self, context: Context) -> Outcome:
        study = self.placed(context)
        limit = as_values("limit_c", context.limit(study, self.limit_c))
        return self.outcome(study, at_limit(study, study.conditions(as_values("ambient_c", self.ambient_c)), limit))


@dataclass(frozen=True, kw_only=True)
class TemperatureJob(_PointJob):
    command = "temperature"
    profile_parts = ()

    current: Any
    tolerance_c: float = steady.TOLERANCE

    def work(self, context: Context) -> Outcome:
        study = self.placed(context)
        within("tolerance_c", self.tolerance_c, 1e-10, 1)
        context.no_effect("it only chooses the limits", "application")
        conditions = study.conditions(as_values("ambient_c", self.ambient_c))
        return self.outcome(study, at_current(study, conditions, as_values("current", self.current), self.tolerance_c))


def warn_of_no_capacity(result: Result) -> None:
    """For one case, as a person asks for it. In an array it is a flag."""
    if result.outcome.value.no_capacity:
        warn("Air and sun alone hold the conductor at or above the limit, so the rating is 0 A.")


def refuse_if_runaway(result: Result) -> None:
    """For one case, as a person asks for it. In an array the temperature is infinite."""
    study, state = result.outcome.studies[0], result.outcome.value
    if not math.isfinite(state.conductor_c):
        raise InputError(
            f"--current: {state.amps:g} A would heat {study.conductor.name} past {HOTTEST:g} °C; it has no "
            "steady temperature."
        )
    if state.conductor_c > (highest := max(map(study.limit, study.profile.ratings))):
        warn(f"The conductor runs hotter than its highest limit, {highest:g} °C.")


def _run_aligned(kind: type[_PointJob], conductor: str | Conductor, own: dict[str, Any], keywords: Any) -> SteadyState:
    arguments, index = aligned(own | keywords)
    time = arguments.pop("time")
    if np.ma.isMaskedArray(time):
        time = np.ma.filled(time.astype("datetime64[s]"), np.datetime64("NaT"))
    fields = {name: arguments.pop(name) for name in own.keys() - {"time"}}
    time = None if time is None else np.asarray(time, "datetime64[s]")
    return replace(run(kind, arguments, conductor=conductor, time=time, **fields)[0].outcome.value, index=index)


def ampacity(
    conductor: str | Conductor,
    ambient_c: ArrayLike,
    limit_c: ArrayLike | None = None,
    *,
    time_utc: ArrayLike | None = None,
    longitude: ArrayLike | None = None,
    **settings: Unpack[Arrangement],
) -> SteadyState:
    """The phase current that holds the conductor at `limit_c`, by default its normal limit.

    >>> round(ampacity("4in sch80 6063", ambient_c=35, limit_c=90).amps)
    3712
    """
    own = {"ambient_c": ambient_c, "limit_c": limit_c, "time": time_utc, "longitude": longitude}
    return _run_aligned(AmpacityJob, conductor, own, settings)


def temperature(
    conductor: str | Conductor,
    ambient_c: ArrayLike,
    current: ArrayLike,
    *,
    time_utc: ArrayLike | None = None,
    longitude: ArrayLike | None = None,
    tolerance_c: float = steady.TOLERANCE,
    **settings: Unpack[Arrangement],
) -> SteadyState:
    """The steady temperature at a phase current; infinite where it would pass 1000 °C."""
    own = {"ambient_c": ambient_c, "current": current, "time": time_utc, "longitude": longitude}
    return _run_aligned(TemperatureJob, conductor, own | {"tolerance_c": tolerance_c}, settings)


def table(conductor: str | Conductor, **settings: Unpack[Arrangement]) -> "DataFrame":
    """The rating table, one row a rating, at full precision."""
    return run(TableJob, settings, conductor=conductor)[0].frame()
