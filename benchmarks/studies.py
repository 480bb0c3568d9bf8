"""Facility forecasts, tracking, short-time tables and risk, on made-up data."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import best_of, command, report
from pjmrate.api.inputs import catalog_of, study_of

import pjmrate
from pjmrate.api.facilities import FacilityJob
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.reports.facilities.ratings import forecast_csv
from pjmrate.reports.render.files import write_files
from pjmrate.studies.facilities.facility import Screening
from pjmrate.studies.facilities.forecast import ForecastOptions
from pjmrate.studies.risk.exceedance import Risk
from pjmrate.studies.risk.hours import WindTreatment, climate_of
from pjmrate.weather.clock import HOUR, find_zone
from pjmrate.weather.series import Weather

STATIONS = 50
rng = np.random.default_rng(881)


def climate(hours):
    """Air and wind, for times given in hours."""
    air = 12 - 13 * np.cos(hours / 8766 * 2 * np.pi) - 5 * np.cos(hours / 24 * 2 * np.pi) + rng.normal(0, 2, len(hours))
    wind = 4 * rng.weibull(2, len(hours))
    return air.round(1), np.where(wind < 1, 0, wind).round(1)


def stamps(count, step):
    return pd.date_range("2026-01-01", periods=count, freq=step).strftime("%Y-%m-%dT%H:%MZ")


def forecasts(folder):
    """Each facility has its own site, seven conductors drawn from 100, and three fixed ratings."""
    names, totals = rng.choice(pjmrate.list_conductors().name, 100, replace=False), []
    hours = pd.DataFrame({"time": np.tile(stamps(240, "h"), STATIONS), "station": np.repeat(np.arange(STATIONS), 240)})
    hours.assign(ambient_c=climate(np.arange(240 * STATIONS))[0]).to_csv(folder / "w.csv", index=False)
    for count in (1000, 10_000):
        facility, element = np.divmod(np.arange(10 * count), 10)
        rows = {"facility": facility, "element": element, "kv": 230, "station": facility % STATIONS}
        rows |= {
            "conductor": np.where(element < 7, rng.choice(names, len(element)), ""),
            "amps": np.where(element < 7, "", "2000"),
        }
        rows |= {
            "latitude": rng.uniform(35, 43, count).round(4)[facility],
            "longitude": rng.uniform(-90, -74, count).round(4)[facility],
        }
        pd.DataFrame(rows).to_csv(folder / "f.csv", index=False)

        def rate():
            job = FacilityJob(
                Source.open(folder / "f.csv"),
                [Source.open(folder / "w.csv")],
                catalog_of(()),
                pjmrate.load_profile(),
                Reading(),
                Screening(),
            )
            return job, job.forecast(None, ForecastOptions())

        rating, (job, result) = best_of(2, rate)
        writing, _ = best_of(
            1, lambda job=job, result=result: write_files(folder, {"out.csv": forecast_csv(result, job.record())})
        )
        report(f"forecast, {count} facilities: read and rate", rating, "s", most=10)
        report(f"forecast, {count} facilities: write the CSV", writing, "s", most=30)
        totals.append(rating + writing)
    report("forecast: 10,000 facilities against 1000", totals[1] / totals[0], "times", most=12)
    seconds, megabytes = command("forecast", folder / "f.csv", folder / "w.csv", "--out", folder)
    report("forecast, 10,000 facilities: the whole command", seconds, "s", most=40)
    report("forecast, 10,000 facilities: the whole command", megabytes, "MB", most=1000)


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
    seconds, _ = command(
        "track", "drake acsr", folder / "w.csv", "--load", folder / "l.csv", "--longitude", -77, "--out", folder
    )
    report("track: a year of 10-minute data, three phases, the whole command", seconds, "s", most=10)
    profile = Path(__file__).parent.parent / "examples" / "company.toml"
    report(
        "table with a 15-minute rating, the whole command",
        command("table", "4in sch80 6063", "--profile", profile)[0],
        "s",
        most=1,
    )


def risk():
    study, times = study_of("4in sch80 6063", {}), []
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
    forecasts(Path(temporary))
    dynamic(Path(temporary))
    risk()
