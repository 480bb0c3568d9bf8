from datetime import datetime

import numpy as np
import pandas as pd
import pvlib
import pytest

from pjmrate import InputError
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.weather import read_weather
from pjmrate.weather.clock import find_zone
from pjmrate.weather.daylight import sun_is_up
from pjmrate.weather.series import short_gaps_filled, summaries


def read(path):
    return read_weather(Source.open(path), Reading())[0]


@pytest.mark.parametrize(
    ("name", "count", "first", "values"),
    [
        ("tmy3_pittsburgh_725200.csv", 8760, "2001-01-01T05:00", (0, 1.5, 100)),
        ("epw_baltimore_724060.epw", 8760, "2001-01-01T05:00", (3.3, 6.7, 30)),
        ("isdlite_chicago_ohare_725300_2016.gz", 8782, "2016-01-01T00:00", (-4.4, 6.7, 260)),
        ("iem_asos_jfk.csv", 11280, "2019-11-01T00:24", (18.889, 13.376, 180)),
        ("nws_hourly_washington_dc.json", 156, "2023-01-01T16:00", (15.556, 2.682, 315)),
        ("nws_gridpoints_tae_florida.json", 182, "2022-02-03T21:00", (22.778, 5.659, 160)),
        ("openmeteo_forecast_toronto.json", 192, "2026-03-04T05:00", (0, 1.788, 251)),
        ("oslo_10min_2019-10-27.csv", 145, "2019-10-27T00:00", (2.75, 1.1, 264.7)),
    ],
)
def test_real_files_are_recognized_by_content(shared, tmp_path, name, count, first, values):
    (tmp_path / "nameless").write_bytes((shared / "weather" / name).read_bytes())
    weather = read(tmp_path / "nameless")
    assert (len(weather.time), weather.time[0]) == (count, np.datetime64(first))
    assert (weather.ambient_c[0], weather.wind_mps[0], weather.direction[0]) == pytest.approx(values, abs=1e-3)
    assert np.all(np.diff(weather.time) > np.timedelta64(0))


def test_a_typical_year_matches_pvlibs_reader(shared):
    path = shared / "weather" / "epw_baltimore_724060.epw"
    theirs, ours = pvlib.iotools.read_epw(path, coerce_year=2001)[0], read(path)
    assert np.array_equal(ours.time, theirs.index.tz_convert(None))
    assert np.array_equal(
        np.c_[ours.ambient_c, ours.wind_mps, ours.irradiance], theirs[["temp_air", "wind_speed", "ghi"]]
    )


def test_day_is_any_hour_in_which_pvlib_sees_the_sun():
    rng = np.random.default_rng(881)
    for latitude, longitude in zip(rng.uniform(-80, 80, 12), rng.uniform(-180, 180, 12), strict=True):
        starts = np.datetime64("2026-01-01T00:00:00") + rng.integers(0, 8760, 100) * np.timedelta64(1, "h")
        moments = pd.DatetimeIndex((starts[:, None] + np.arange(0, 61, 5) * np.timedelta64(1, "m")).ravel(), tz="UTC")
        highest = (
            pvlib.solarposition.get_solarposition(moments, latitude, longitude)
            .elevation.to_numpy()
            .reshape(100, -1)
            .max(axis=1)
        )
        day = sun_is_up(starts, latitude, longitude)
        assert day[highest > -0.833].all()
        assert not day[highest < -0.9].any()


def test_duplicates_sub_hourly_reports_and_gaps_are_counted(write):
    lines = ["02:00,12,4", "00:00,10,2", "00:00,11,3", "00:30,9,6", "01:00,M,1", "05:00,-9999,"]
    hourly = read(
        write("w.csv", "time (UTC),ambient_c,wind_mps\n" + "".join(f"2026-07-01 {line}\n" for line in lines))
    ).hourly()
    np.testing.assert_array_equal(hourly.ambient_c, [11, np.nan, 12, np.nan, np.nan, np.nan])
    assert hourly.wind_mps[0] == 4
    assert hourly.counts == {
        "reports": 6,
        "duplicates": 1,
        "without_temperature": 2,
        "merged_into_hours": 1,
        "hours_without_temperature": 4,
    }


def test_only_short_gaps_are_filled_and_with_the_warmer_side():
    gap = np.nan
    np.testing.assert_array_equal(
        short_gaps_filled(np.array([gap, 1, gap, gap, 5, gap, gap, gap, 2, gap])),
        [gap, 1, 5, 5, 5, gap, gap, gap, 2, gap],
    )


def test_separate_date_and_time_cells(workbook):
    path = workbook(
        "w.xlsx", Sheet=[["Date", "Time", "Temp (°F)"], [datetime(2026, 7, 14), datetime(2026, 7, 14, 15).time(), 50]]
    )
    assert read(path).time[0] == np.datetime64("2026-07-14T15:00")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("2026-03-08 02:00,50", "does not exist"),
        ("2026-03-04 01:00,-500", "row 2: ambient_f -500 is not plausible"),
        ("2026-03-04 01:00,50,5", "more cells than the header"),
    ],
)
def test_bad_weather_is_named(write, rows, message):
    with pytest.raises(InputError, match=message):
        read(write("w.csv", f"time,ambient_f\n{rows}")).in_zone(find_zone("America/New_York"))


@pytest.mark.parametrize("text", ['{"hourly": 3}', '{"properties": {"periods": [{}]}}', '{"a": 1}', '{"hourly": '])
def test_bad_json(write, text):
    with pytest.raises(InputError, match=r"w\.json"):
        read(write("w.json", text))


def test_of_many_stations_only_those_with_something_amiss_are_listed(write):
    rows = [f"2026-07-01 0{hour}:00,S{station},20" for station in range(8) for hour in (0, 1, 2)]
    del rows[4]
    source = Source.open(write("w.csv", "\n".join(["time (UTC),station,ambient_c", *rows])))
    amiss, whole = summaries([one.hourly() for one in read_weather(source, Reading())])
    assert "station S1" in amiss and "hours without temperature 1" in amiss
    assert whole.startswith("7 stations")
