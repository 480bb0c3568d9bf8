"""The true sun at a moment in UTC, by the usual low-precision formulas (good to about 0.01°)."""

import numpy as np

from pjmrate.units import Array, Degrees, Flags, Times

SUNRISE_ALTITUDE = -0.833  # degrees: the upper limb, with refraction


def _declination_and_hour_angle(time: Times) -> tuple[Array, Array]:
    """The declination in radians, and the hour angle at Greenwich in degrees."""
    days = (time - np.datetime64("2000-01-01T12:00")) / np.timedelta64(1, "D")
    anomaly = np.radians(357.528 + 0.9856003 * days)
    ecliptic = np.radians(280.460 + 0.9856474 * days + 1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    tilt = np.radians(23.439 - 4e-7 * days)
    ascension = np.degrees(np.arctan2(np.cos(tilt) * np.sin(ecliptic), np.cos(ecliptic)))
    return np.arcsin(np.sin(tilt) * np.sin(ecliptic)), 280.46061837 + 360.98564736629 * days - ascension


def solar_clock(time: Times, longitude: Degrees) -> dict[str, Array]:
    """The `day_of_year` and `sun_time` of the heat balance."""
    _, hour_angle = _declination_and_hour_angle(time)
    local = time + np.round(np.nan_to_num(longitude) * 240).astype("timedelta64[s]")
    day = (local.astype("datetime64[D]") - local.astype("datetime64[Y]")) / np.timedelta64(1, "D") + 1
    return {"day_of_year": day, "sun_time": (hour_angle + longitude + 180) % 360 / 15}


def sun_is_up(start: Times, latitude: Degrees, longitude: Degrees) -> Flags:
    """Whether the sun is above the horizon in any part of the hour from `start`."""
    declination, hour_angle = _declination_and_hour_angle(start + np.timedelta64(30, "m"))
    # Each is wrapped by itself: a remainder for every site in every hour would be most of the work.
    apart = np.abs(hour_angle % 360 - np.negative(longitude) % 360)
    from_noon = np.minimum(apart, 360 - apart)
    nearest_noon, north = np.radians(np.maximum(from_noon - 7.5, 0)), np.radians(latitude)
    height = np.sin(north) * np.sin(declination) + np.cos(north) * np.cos(declination) * np.cos(nearest_noon)
    # The allowance covers the formulas' error, so that a doubtful hour counts as day.
    return height > np.sin(np.radians(SUNRISE_ALTITUDE - 0.02))
