"""Tracking, short-time tables and risk, on made-up data."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import best_of, cost, release, report, report_against

import pjmrate
from pjmrate.assumptions.study import Study
from pjmrate.studies.risk.exceedance import Risk
from pjmrate.studies.risk.hours import WindTreatment, climate_of
from pjmrate.weather.clock import HOUR, find_zone
from pjmrate.weather.series import Weather

rng = np.random.default_rng(881)


def climate(hours):
    """Air and wind, for times given in hours."""
    air = 12 - 13 * np.cos(hours / 8766 * 2 * np.pi) - 5 * np.cos(hours / 24 * 2 * np.pi) + rng.normal(0, 2, len(hours))
    wind = 4 * rng.weibull(2, len(hours))
    return air.round(1), np.where(wind < 1, 0, wind).round(1)


def stamps(count, step):
    return pd.date_range("2026-01-01", periods=count, freq=step).strftime("%Y-%m-%dT%H:%MZ")


def dynamic(folder):
    count = 365 * 144
    air, wind = climate(np.arange(count) / 6)
    table = pd.DataFrame({"time": stamps(count, "10min")})
    table.assign(ambient_c=air, wind_mps=wind, wind_direction=rng.integers(0, 360, count)).to_csv(
        folder / "w.csv", index=False
    )
    table.assign(**{f"amps_{phase}": rng.integers(300, 1100, count) for phase in "abc"}).to_csv(
        folder / "l.csv", index=False
    )
    words = "track", "drake acsr", "w.csv", "--load", "l.csv", "--longitude", -77, "--out", "."
    with release() as old:
        now, then = cost(*words, folder=folder), cost(*words, code=old, folder=folder)
    report("track, a year of 10-minute data, three phases", now.seconds, "s", most=10)
    report_against("track", now, then, faster=3)
    table = cost("table", "4in sch80 6063", "--profile", "examples/company.toml")
    report("table with a 15-minute rating", table.seconds, "s", most=1)


def risk():
    study, times = Study(pjmrate.find_conductor("4in sch80 6063"), pjmrate.load_profile()), []
    for years in (30, 300):
        hours = np.arange(years * 8766)
        site, unknown = {"latitude": 40.0, "longitude": -77.0}, np.full(len(hours), np.nan)
        weather = Weather(
            "made up",
            np.datetime64("2000-01-01T00:00:00") + hours * HOUR,
            *climate(hours),
            rng.uniform(0, 360, len(hours)),
            unknown,
            find_zone("UTC"),
            site=site,
        )

        def work(weather=weather):
            result = Risk(study, climate_of(study, [weather], None, None, None), WindTreatment(), 90, 3713)
            return (
                result.summary(),
                result.by_season(),
                result.exceedance_ratings(),
                result.frequencies(),
                result.against_assumed_wind(),
            )

        times.append(best_of(3, work)[0])
    report("risk: 30 years of hours", times[0], "s", most=3)
    report("risk: 300 years against 30", times[1] / times[0], "times", most=12)


with tempfile.TemporaryDirectory() as temporary:
    dynamic(Path(temporary))
    risk()
