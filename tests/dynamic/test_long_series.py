"""A year of readings is written column by column, and drawn with fewer points."""

import numpy as np
import pytest

import pjmrate
from pjmrate.reports.render.long_csv import series_csv
from pjmrate.reports.render.time_chart import thinned, time_ticks


def test_the_csv_has_whole_amperes_four_decimals_and_empty_gaps():
    columns = {"amps_a": np.array([999.6, np.nan, -0.2]), "conductor_c": np.array([25.0, np.nan, 101.23456])}
    assert "".join(series_csv(["t1", "t2", "t3"], columns, "v, 1")).splitlines() == [
        "time,amps_a,conductor_c,record",
        't1,1000,25,"v, 1"',
        't2,,,"v, 1"',
        't3,0,101.2346,"v, 1"',
    ]


def test_no_row_is_lost_between_batches():
    rows = "".join(series_csv([f"t{row}" for row in range(70_000)], {"amps": np.arange(70_000.0)}, "v")).splitlines()
    assert rows[1:] == [f"t{row},{row},v" for row in range(70_000)]


def test_a_thinned_line_keeps_each_spike_and_gap():
    x, y = np.arange(50_000.0), np.random.default_rng(1).uniform(40, 60, 50_000)
    y[[777, 30_001]], y[41_234], y[20_010:20_013] = [150, 140], -5, np.nan
    few_x, few_y = thinned(x, y)
    assert len(few_x) < 1100
    assert {777, 30_001, 41_234, 20_009, 20_010, 20_012, 20_013} <= set(few_x)
    np.testing.assert_array_equal(few_y, y[few_x.astype(int)])


@pytest.mark.parametrize(
    ("first", "last", "labels"),
    [
        ("2026-07-01T21:10", "2026-07-02T02:00", ["22:00", "23:00", "Jul 02", "01:00", "02:00"]),
        ("2026-01-15", "2026-06-20", ["Feb 2026", "Mar 2026", "Apr 2026", "May 2026", "Jun 2026"]),
        ("1991-01-01", "2020-12-31", ["1995", "2000", "2005", "2010", "2015", "2020"]),
    ],
)
def test_ticks_fall_on_round_times(first, last, labels):
    assert time_ticks(np.datetime64(first, "s"), np.datetime64(last, "s"))[1] == labels


@pytest.mark.filterwarnings("ignore::pjmrate.RatingWarning")
def test_the_main_columns_are_the_highest_phases(write):
    times = ("2026-07-14T12:00Z", "2026-07-14T13:00Z")
    weather = write("w.csv", "time,ambient_c,wind_mps\n" + "".join(f"{time},30,1\n" for time in times))
    load = write("l.csv", "time,amps_a,amps_b,amps_c\n" + "".join(f"{time},200,900,300\n" for time in times))
    last = pjmrate.track("drake acsr", weather, load).iloc[-1]
    assert last.amps == 900 and last.conductor_c == last.conductor_c_b > last.conductor_c_a + 10
