"""How long a reading holds, in a record of any step."""

import numpy as np

from pjmrate.units import Array, Times
from pjmrate.weather.clock import HOUR, SECOND, distinct

SNAP = 2  # seconds: a stamp this near a whole minute is on it
LONGEST_HOLD = 3 * HOUR


def usual_step(time: Times) -> np.timedelta64:
    steps = np.diff(distinct(time)) / SECOND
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
