"""What a file's reading does to the result, from the command line."""

import json
from datetime import date, datetime, time

import pytest

NIGHT = "time,ambient_c,wind_mps,irradiance_w_per_m2\n" + "".join(
    f"2026-07-{stamp}:00,30,0.6,0\n" for stamp in ("14 22", "14 23", "15 00", "15 01", "15 02")
)
HOURS = [f"2026-07-14T{hour}:00" for hour in (11, 12, 13)]


def tracked(run, weather, load, column, *options):
    ran = run("track", "drake acsr", weather, "--load", load, "--format", "csv", *options)
    return [float(row[column]) for row in ran.rows]


@pytest.fixture
def ratings(run, write):
    def of_open_meteo(elevation_m=304.8, **fields):
        units = {name: "°C" if "temp" in name else "km/h" if "speed" in name else "W/m²" for name in fields}
        site = {"latitude": 40.1, "longitude": -75.4, "utc_offset_seconds": 0, "elevation": elevation_m}
        weather = write("w.json", json.dumps(site | {"hourly_units": units, "hourly": {"time": HOURS, **fields}}))
        load = write("l.csv", "time,amps\n" + "".join(f"{hour}Z,1000\n" for hour in HOURS))
        return tracked(run, weather, load, "rating_amps")

    return of_open_meteo


def test_open_meteos_older_names_give_its_light_wind(ratings):
    assert ratings(temperature_2m=[35] * 3, windspeed_10m=[0.4] * 3, winddirection_10m=[90] * 3)[2] == 903


def test_open_meteos_sun_and_elevation(ratings):
    fields = {"temperature_2m": [30] * 3, "wind_speed_10m": [2.2] * 3, "shortwave_radiation": [100, 350, 600]}
    assert ratings(**fields)[0] == 1190
    assert ratings(1600, **fields)[0] == pytest.approx(0.97 * 1190, rel=0.005)


def test_the_peak_at_24_hours_is_not_dropped(run, write, workbook):
    day, next_day = date(2026, 7, 14), date(2026, 7, 15)
    rows = [[day, time(23), 500], [day, datetime(1900, 1, 1), 1500], [next_day, time(1), 500]]
    load = workbook("l.xlsx", Sheet=[["Date", "Time", "Amps"], *rows])
    assert max(tracked(run, write("w.csv", NIGHT), load, "conductor_c")) == pytest.approx(148.3, abs=0.06)


def test_a_bad_reading_does_not_cool_the_conductor(run, write):
    load = "Time,Amps,Status\n2026-07-14 22:00,1200,Good\n2026-07-14 23:00,0,Bad\n2026-07-15 00:00,1200,Good"
    temperatures = tracked(run, write("w.csv", NIGHT), write("l.csv", load), "conductor_c")
    assert temperatures == pytest.approx([101.7] * 3, abs=0.05)


def test_megawatts_need_kv(run, write):
    files = write("w.csv", NIGHT), write("l.csv", "Time,Load (MW)\n2026-07-14 22:00,350\n2026-07-14 23:00,350")
    assert run("track", "drake acsr", files[0], "--load", files[1]).refused("--kv")
    assert tracked(run, *files, "amps", "--kv", 230) == pytest.approx([878.6] * 2, abs=0.5)


def test_standard_time_is_not_paired_with_local_time_as_written(run, write):
    weather = write("w.csv", NIGHT.replace("time", "time (LST)"))
    load = write("l.csv", "Time,Amps\n2026-07-14 22:00,100\n2026-07-14 23:00,500\n2026-07-15 00:00,600")
    assert run("track", "drake acsr", weather, "--load", load).refused('--timezone "America/New_York"')
    assert tracked(run, weather, load, "amps", "--timezone", "America/New_York") == [500, 600]
