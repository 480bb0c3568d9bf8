"""Warns of air temperatures that are possible, but more likely a fault, and that would rate too high."""

import numpy as np

from pjmrate.errors import warn
from pjmrate.weather import clock
from pjmrate.weather.series import Weather

_DIP = 15.0  # K, below the readings on both sides
_COLDEST_SUMMER = 5.0  # °C: 41 °F, which a hot day's °C would not reach under a header of °F


def warn_of_doubtful_air(weather: Weather) -> None:
    known = np.flatnonzero(~np.isnan(weather.ambient_c))
    time, air = weather.time[known], weather.ambient_c[known]
    near = np.abs(time[2:] - time[:-2]) <= 6 * clock.HOUR
    if len(dips := np.flatnonzero(near & (np.minimum(air[:-2], air[2:]) - air[1:-1] > _DIP)) + 1):
        more = f", and so do {len(dips) - 1:,} more" if len(dips) > 1 else ""
        warn(
            f"{weather.label}: the air at {clock.local(time[dips[0]], weather.zone):%Y-%m-%d %H:%M} lies over "
            f"{_DIP:g} °C below the readings on both sides{more}. It is used; if it is a fault, leave the cell empty."
        )
    summer = air[np.isin(time.astype("datetime64[M]").astype(int) % 12, (5, 6, 7))]
    if len(summer) >= 12 and summer.max() < _COLDEST_SUMMER and weather.site.get("latitude", 0) >= 0:
        warn(
            f"{weather.label}: from June to August the air never passes {summer.max():.0f} °C "
            f"({summer.max() * 1.8 + 32:.0f} °F). Check that °C are not headed as °F."
        )
