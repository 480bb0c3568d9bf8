"""The hours that a risk study runs over: from weather records, or as the weighted cases of a statistical model."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import tzinfo
from typing import Any

import numpy as np

from pjmrate.assumptions.resolution import Rank, Varying
from pjmrate.assumptions.study import Study
from pjmrate.errors import InputError, unknown
from pjmrate.studies.exposure import (
    at_site,
    attack_angle,
    direction_note,
    in_real_weather,
    longitude_from_daily_cycle,
    longitude_of,
    overriding_notes,
    warn_if_no_direction,
    with_measured,
)
from pjmrate.thermal import sun
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.methods import method_for
from pjmrate.units import FOOT, KNOT, SPEED, Array, Flags, Indices, Times, within
from pjmrate.weather import clock
from pjmrate.weather.clock import HOUR, SECOND
from pjmrate.weather.daylight import solar_clock, sun_is_up
from pjmrate.weather.gaps import usual_step
from pjmrate.weather.load import Load
from pjmrate.weather.series import Weather

SEASONS = ("summer", "winter")  # April to September, and the rest (Koval, 4.1)
TIMES_OF_DAY = (0, 6, 9, 12, 15, 18, 24)  # Koval's table 4.1
MONTH_HOURS = 24 * np.array([calendar.monthrange(2001, month)[1] for month in range(1, 13)])
LEAST_HOURS = 7000
LEAST_OF_A_MONTH = 1 / 3
CALM_BELOW = 3 * KNOT  # airports report lighter wind as calm
SUNS = ("measured", "clear")
_GOLDEN = 0.6180339887498949


@dataclass(frozen=True)
class WindTreatment:
    calm: str = "still"  # or "spread", or a speed
    shelter: float = 1.0

    def __post_init__(self) -> None:
        within("sheltering factor", self.shelter, 0, 1)
        if self.calm not in ("still", "spread"):
            if not self.calm[:1].isdigit():
                raise unknown("treatment of calms", self.calm, ("still", "spread", "a speed such as 1fps"))
            within("the speed of a calm", SPEED.parse(self.calm), 0, CALM_BELOW, "ft/s", FOOT)

    def applied(self, hours: "Hours") -> Array:
        calm = (
            0.0
            if self.calm == "still"
            else CALM_BELOW * hours.place_in_calm
            if self.calm == "spread"
            else SPEED.parse(self.calm)
        )
        return self.shelter * np.where(hours.wind_mps == 0, calm, hours.wind_mps)

    def __str__(self) -> str:
        taken = {"still": "still air", "spread": "spread evenly from 0 to 3 knots"}.get(self.calm, self.calm)
        return f"Calm hours are taken as {taken}. Wind is multiplied by a sheltering factor of {self.shelter:g}."


@dataclass(frozen=True)
class Hours:
    """Arrays of one length. A case's `weight` is the hours a year that it stands for."""

    ambient_c: Array
    wind_mps: Array  # as reported: 0 is calm
    direction: Array
    irradiance: Array  # that gives this conductor its solar gain, were it measured
    flux: Array  # for any conductor: measured, or the clear sky's full beam
    elevation_m: Array
    day: Flags
    cell: Indices  # season × 6 + time of day
    place_in_calm: Array  # 0 to 1
    load: Array  # NaN without a load file
    weight: Array

    @property
    def season(self) -> Indices:
        return self.cell // (len(TIMES_OF_DAY) - 1)

    @classmethod
    def joined(cls, parts: Sequence["Hours"]) -> "Hours":
        return (
            cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))
            if len(parts) > 1
            else parts[0]
        )

    def study(self, study: Study) -> Study:
        """As these hours take it. The wind and sun that the user states are the static rating's, never the hours'."""
        study = with_measured(in_real_weather(study), "the weather", wind_angle=self.direction)
        study = study.with_layer(Rank.MEASURED, "from the weather", elevation_m=Varying())
        return study.with_layer(Rank.OWN, "from the weather", wind_mps=Varying(), irradiance_w_per_m2=Varying())

    def conditions(self, study: Study, wind: WindTreatment) -> Conditions:
        study = self.study(study)
        cases = {
            "wind_mps": wind.applied(self),
            "wind_angle": attack_angle(study, self.direction),
            "irradiance_w_per_m2": self.irradiance,
            "elevation_m": self.elevation_m,
        }
        return study.conditions(self.ambient_c, **{k: v for k, v in cases.items() if study.resolved[k].varies})


@dataclass(frozen=True)
class Climate:
    hours: Hours
    count: int  # of usable hours in the record
    missing: int
    notes: list[str]
    statistical: bool = False
    longitude: float | None = None  # it sets the standard time that the hours are binned by


def standard_time(time: Times, longitude: float) -> Times:
    return time + round(longitude / 15) * HOUR


def month_of(wall_clock: Times) -> Indices:
    return wall_clock.astype("datetime64[M]").astype(int) % 12


def cell_of(wall_clock: Times) -> Indices:
    month, hour = month_of(wall_clock), wall_clock.astype("int64") // 3600 % 24
    return ((month < 3) | (month > 8)) * (len(TIMES_OF_DAY) - 1) + np.searchsorted(TIMES_OF_DAY, hour, side="right") - 1


def climate_of(
    study: Study,
    records: Sequence[Weather],
    load: Load | None,
    zone: tzinfo | None,
    longitude: float | None,
    sun_from: str = "measured",
) -> Climate:
    """Pools the records. Each calendar month is weighted to its share of a year, however many hours it has."""
    if sun_from not in SUNS:
        raise unknown("sun", sun_from, SUNS)
    parts, months, missing, notes, longitudes = [], [], 0, [], []
    for record in records:
        weather = record.in_zone(zone).hourly()
        if np.isnan(weather.wind_mps).all():
            raise InputError(
                f"{weather.label} has no wind, and risk depends on wind above all. Map its column with "
                "--column wind=NAME."
            )
        warn_if_no_direction(study, weather)
        east = longitude_of(weather, longitude, zone)
        if east is None:
            east = longitude_from_daily_cycle(weather)
        amps = (
            np.full(len(weather.time), np.nan)
            if load is None
            else _hourly_load(load.in_zone(zone or (weather.zone if weather.typical else None)), weather)
        )
        usable = ~np.isnan(weather.ambient_c + weather.wind_mps + (0 if load is None else amps))
        standard = standard_time(weather.time[usable], east)
        light, note = _sunlight(at_site(study, weather), weather, usable, east, sun_from)
        position = np.arange(usable.sum()) * _GOLDEN % 1
        taken = {name: getattr(weather, name)[usable] for name in ("ambient_c", "wind_mps", "direction")}
        parts.append(
            Hours(
                **taken,
                **light,
                cell=cell_of(standard),
                place_in_calm=position,
                load=amps[usable],
                weight=np.ones(len(position)),
            )
        )
        longitudes.append(east)
        months.append(month_of(standard))
        missing += int(np.sum(~usable))
        notes += [weather.summary(), note, *overriding_notes(at_site(study, weather))]
    month, hours = np.concatenate(months), Hours.joined(parts)
    counts = np.bincount(month, minlength=12)
    if len(month) < LEAST_HOURS or np.any(counts < LEAST_OF_A_MONTH * MONTH_HOURS):
        thin = int((counts / MONTH_HOURS).argmin())
        raise InputError(
            f"the record is too short: {len(month)} hours have every value needed, and "
            f"{counts[thin]} of them are in "
            f"{calendar.month_name[thin + 1]}. A risk study needs about a year: {LEAST_HOURS} hours, and a third "
            "of every month."
        )
    notes += [
        f"Hours left out for lack of {'load, ' if load else ''}temperature or wind: {missing}.",
        direction_note(study, hours.direction),
        *overriding_notes(with_measured(study, "the weather", wind_angle=hours.direction)),
    ]
    return Climate(
        replace(hours, weight=(MONTH_HOURS / counts)[month]),
        len(month),
        missing,
        list(dict.fromkeys(notes)),
        longitude=longitudes[0],
    )


def _sunlight(
    study: Study, weather: Weather, usable: Flags, longitude: float, sun_from: str
) -> tuple[dict[str, Any], str]:
    time, site, shape = weather.time[usable], study.conditions(0.0), study.conductor.shape
    day = sun_is_up(time, site.latitude, longitude)
    irradiance = weather.irradiance[usable] if sun_from == "measured" else np.full(len(time), np.nan)
    flux, unmeasured = irradiance.copy(), np.isnan(irradiance)
    irradiance[unmeasured] = flux[unmeasured] = 0.0
    lit = unmeasured & day
    clear = replace(site, **solar_clock(time[lit] + 1800 * SECOND, longitude))  # type: ignore[arg-type]
    irradiance[lit] = method_for(shape, clear).sunlight(shape, clear) / sun.measured_sunlight(shape, 1.0)
    flux[lit] = sun.ieee_flux(sun.position(clear.latitude, clear.day_of_year, clear.sun_time).altitude, clear)
    how = (
        "a cloudless sky's"
        if unmeasured.all()
        else "the measured global irradiance"
        + (f", and a cloudless sky's in {lit.sum()} hours without it" if lit.any() else "")
    )
    note = (
        f"{weather.label}: latitude {site.latitude:g}°, longitude {longitude:g}°, elevation "
        f"{site.elevation_m / FOOT:.0f} ft; the sun is {how}."
    )
    return {
        "irradiance": irradiance,
        "flux": flux,
        "day": day,
        "elevation_m": np.full(len(time), site.elevation_m),
    }, note


def _hourly_load(load: Load, weather: Weather) -> Array:
    """The highest current of any phase in each hour. A typical year takes the load by its calendar date."""
    time, highest = load.time, np.fmax.reduce(load.amps, axis=1)
    if weather.typical:
        local = clock.wall_clock(time, weather.zone)
        index = (24 * (clock.day_of_year(local) - 1)).astype(int) + local.astype("int64") // 3600 % 24
    else:
        index = (time + 2 * SECOND - weather.time[0]) // HOUR
    amps = np.full(len(weather.time), np.nan)
    for later in range(max(1, int(usual_step(time) / HOUR))):
        inside = (index + later >= 0) & (index + later < len(amps))
        np.fmax.at(amps, index[inside] + later, highest[inside])
    if np.isnan(amps).all():
        raise InputError(f"the load and the weather do not overlap: {load.name} has no hour of {weather.label}.")
    return amps
