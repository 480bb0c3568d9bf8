"""Steady ratings and temperatures. Every function takes `profile` and the settings as keywords."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pjmrate.api.inputs import frame, study_of
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError
from pjmrate.studies.tables.rating_table import RatingTable
from pjmrate.studies.tables.steady_state import SteadyState, at_current, at_limit
from pjmrate.thermal import steady
from pjmrate.thermal.conditions import Conditions, as_values, check_range
from pjmrate.units import within
from pjmrate.weather.daylight import solar_clock

if TYPE_CHECKING:
    from pandas import DataFrame


def conditions_at(study: Study, ambient_c: ArrayLike, time_utc: Any = None, longitude: Any = None) -> Conditions:
    if (time_utc is None) != (longitude is None):
        raise InputError("a time and a longitude go together: give both or neither.")
    clock = {}
    if time_utc is not None:
        check_range("longitude", longitude := as_values("longitude", longitude))
        clock = solar_clock(np.asarray(time_utc, "datetime64[s]"), longitude)
    return study.conditions(as_values("ambient_c", ambient_c), **clock)


def ampacity(
    conductor: str | Conductor,
    ambient_c: ArrayLike,
    limit_c: ArrayLike | None = None,
    *,
    time_utc: ArrayLike | None = None,
    longitude: ArrayLike | None = None,
    **settings: Any,
) -> SteadyState:
    """The phase current that holds the conductor at `limit_c`, by default its normal limit.

    >>> round(ampacity("4in sch80 6063", ambient_c=35, limit_c=90).amps)
    3712
    """
    study = study_of(conductor, settings, arrays=True)
    limit = study.limit() if limit_c is None else as_values("limit_c", limit_c)
    return at_limit(study, conditions_at(study, ambient_c, time_utc, longitude), limit)


def temperature(
    conductor: str | Conductor,
    ambient_c: ArrayLike,
    current: ArrayLike,
    *,
    time_utc: ArrayLike | None = None,
    longitude: ArrayLike | None = None,
    tolerance_c: float = steady.TOLERANCE,
    **settings: Any,
) -> SteadyState:
    """The steady temperature at a phase current; infinite where it would pass 1000 °C."""
    study = study_of(conductor, settings, arrays=True)
    within("tolerance_c", tolerance_c, 1e-10, 1)
    conditions = conditions_at(study, ambient_c, time_utc, longitude)
    return at_current(study, conditions, as_values("current", current), tolerance_c)


def table(conductor: str | Conductor, **settings: Any) -> "DataFrame":
    """The rating table, one row a rating, at full precision."""
    return frame(RatingTable.of(study_of(conductor, settings)).records())
