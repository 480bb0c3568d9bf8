"""How real weather reaches a conductor: the site, the wind's angle of attack and the sun."""

from datetime import datetime, timedelta, tzinfo

import numpy as np

from pjmrate.assumptions.resolution import Rank, Varying
from pjmrate.assumptions.settings import BY_FIELD
from pjmrate.assumptions.study import Study
from pjmrate.errors import warn
from pjmrate.units import Array
from pjmrate.weather.series import Weather


def in_real_weather(study: Study) -> Study:
    """Real wind falls calm, and flat faces would then have no convection at all."""
    return study.with_layer(Rank.STUDY, "on in real weather", still_air_floor=True)


def at_site(study: Study, weather: Weather) -> Study:
    site = {name: weather.site.get(name) for name in ("latitude", "elevation_m")}
    return in_real_weather(study).with_layer(Rank.MEASURED, f"from {weather.name}", **site)


def with_measured(study: Study, source: str, **series: Array) -> Study:
    """Each series that holds any value replaces the profile's, unless an option was given for this run."""
    measured = {name: Varying() for name, values in series.items() if not np.isnan(values).all()}
    return study.with_layer(Rank.MEASURED, f"from {source}", **measured)


def overriding_notes(study: Study) -> list[str]:
    """What an option replaced of the measured weather."""
    dark = study.resolved["night"].value is True and study.resolved["irradiance_w_per_m2"].varies
    return [
        f"Night is given for this run, so the sun {study.resolved['irradiance_w_per_m2'].source} is not used."
    ] * dark + [
        f"The {BY_FIELD[name].key.replace('_', ' ')} given for this run, {BY_FIELD[name].show(own.value)}, replaces "
        f"that {layer.source}."
        for layer in study.layers
        for name in layer.values
        if layer.rank is Rank.MEASURED and (own := study.resolved[name]).rank is Rank.OPTION
    ]


def longitude_of(weather: Weather, given: float | None, zone: tzinfo | None = None) -> float | None:
    if given is not None or "longitude" in weather.site:
        return weather.site["longitude"] if given is None else given
    for candidate in filter(None, (zone, weather.zone)):
        standard = min(candidate.utcoffset(datetime(2001, month, 1)) or timedelta() for month in (1, 7))
        if meridian := (standard.total_seconds() / 240 + 180) % 360 - 180:
            warn(
                f"{weather.label} states no longitude, so the sun is placed for its time zone's, {meridian:g}°. "
                "Give --longitude."
            )
            return meridian
    return None


def longitude_from_daily_cycle(weather: Weather) -> float:
    """For a long hourly record in UTC. Over land the daily cycle of temperature peaks near 15:00 solar time."""
    known = ~np.isnan(weather.ambient_c)
    air, turn = weather.ambient_c[known], (weather.time[known].astype("int64") % 86400) / 86400
    cycle = np.sum((air - air.sum() / max(len(air), 1)) * np.exp(2j * np.pi * turn))
    longitude = round((225 - np.angle(cycle, deg=True) + 180) % 360 - 180) if abs(cycle) > 0.1 * len(air) else 0
    warn(
        f"{weather.label} does not say where it is from. Its daily cycle suggests longitude {longitude}°; give "
        "--longitude and --latitude."
    )
    return longitude


def _angle_is_fixed(study: Study, direction: Array) -> bool:
    return not with_measured(study, "", wind_angle=direction).resolved["wind_angle"].varies


def attack_angle(study: Study, direction: Array) -> Array:
    """Compass directions against the conductor's azimuth. A missing one is taken along the conductor, the worst.

    A wind angle given for this run, or a file with no directions, gives one angle throughout.
    """
    conditions = study.conditions(0.0)
    if _angle_is_fixed(study, direction):
        return np.full(direction.shape, conditions.wind_angle)
    return np.abs((np.nan_to_num(direction - conditions.azimuth) + 90) % 180 - 90)


def warn_if_no_direction(study: Study, weather: Weather) -> None:
    if np.isnan(weather.direction).all() and study.resolved["wind_angle"].rank is Rank.BUILT_IN:
        warn(
            f"{weather.label} has no wind direction, so the wind is taken across the conductor, where it cools most. "
            "State your own with --wind-angle."
        )


def direction_note(study: Study, direction: Array) -> str:
    conditions = study.conditions(0.0)
    if _angle_is_fixed(study, direction):
        return f"The wind is taken at {conditions.wind_angle:g}° to the conductor throughout."
    return (
        f"Wind direction is by compass against the conductor's azimuth, {conditions.azimuth:g}°; a missing one is "
        "taken along it."
    )
