"""Layouts that loads and weather share: several series in one table, several sheets, and hours across."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from series_files import account_of, cures, fahrenheit, load, source, stations, utc, weather

from pjmrate import InputError, RatingWarning
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.weather import read_weather

START = datetime(2026, 7, 14)


def at(hours, seconds=0):
    return START + timedelta(hours=hours, seconds=seconds)


def text(header, rows):
    return "\n".join(",".join(map(str, row)) for row in [[header], *rows])


def amps(file, reading=None):
    return load(file, reading).amps.squeeze().tolist()


@pytest.mark.parametrize(("header", "lag", "other"), [("Tag", 1800, 1090), ("Ref", 10, 1090), ("Ref", 1800, 4)])
def test_series_that_take_turns_are_refused(header, lag, other):
    rows = [row for hour in range(6) for row in ([at(hour), "East", 1100 + hour], [at(hour, lag), "West", other])]
    file = text(f"Time,{header},Amps", rows)
    east, west, *_ = cures(load, file, "take turns")
    assert (amps(file, east), amps(file, west)) == (list(range(1100, 1106)), [other] * 6)
    assert not east.untaken()


def test_stations_that_take_turns_are_told_apart():
    rows = [row for hour in range(3) for row in ([at(hour), "Yard", 90], [at(hour, 60), "Roof", 70])]
    file = text("Time,Sensor,Temp (F)", rows)
    assert [fahrenheit(one) for one in stations(file, *cures(weather, file, "take turns"))] == [[90] * 3, [70] * 3]


def test_remarks_that_change_often_and_a_tag_that_was_renamed_are_no_series():
    rows = [[at(hour), "AB"[hour % 2], "old" if hour < 6 else "new", 900 + 10 * hour] for hour in range(12)]
    assert len(amps(text("Time,Crew,Tag,Amps", rows))) == 12


def test_a_column_of_times_for_each_tag_must_agree():
    header = "Timestamp,Amps A,Timestamp,Amps B"
    assert amps(text(header, [[at(0), 500, at(0), 600]])) == [500, 600]
    with pytest.raises(InputError, match="hold different times"):
        load(text(header, [[at(0), 500, at(0), 600], [at(1), 500, at(13), 1500]]))
    assert amps(text("Time (UTC),Amps A,Time (EDT),Amps B", [[at(5), 500, at(1), 600]])) == [500, 600]


@pytest.mark.parametrize("order", [list, sorted])
def test_twelve_hours_without_am_or_pm_are_refused(order):
    rows = order([f"{at(hour):%m/%d/%Y %I:%M}", 500 + hour] for hour in range(24))
    with pytest.raises(InputError, match="AM and PM are missing"):
        load(text("Time,Amps", rows))
    assert len(amps(text("Time,Amps", [[at(hour), 500] for hour in range(1, 13)]))) == 12


def test_a_and_p_stand_for_am_and_pm():
    file = "Date,Time,Temp (F)\n07/14/26,12:00 a,70\n07/14/26,1:00 p,90"
    assert utc(weather(file)) == ["2026-07-14T04:00", "2026-07-14T17:00"]


def test_hours_0_to_24_count_the_long_day():
    with pytest.warns(RatingWarning, match="25 hours"):
        times = utc(weather(text("Date,Hour,Temp (F)", [["2026-11-01", hour, 50] for hour in range(25)])))
    assert (len(set(times)), times[0], times[-1]) == (25, "2026-11-01T04:00", "2026-11-02T04:00")


def sheet(day, value, header="Time"):
    return [[header, "Amps", "Temp (F)"], *([at(24 * day + hour), value, value / 10] for hour in (1, 2))]


def test_a_sheet_for_each_period_is_one_record(workbook):
    path = workbook("f.xlsx", **{"Jul 15": sheet(1, 900), "Jul 14": sheet(0, 800)})
    assert (amps(path), fahrenheit(weather(path))) == ([800, 800, 900, 900], [80, 80, 90, 90])


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"Line 1": sheet(0, 800), "Line 2": sheet(1, 900)}, "could each be"),
        ({"Sheet1": sheet(0, 800), "Sheet2": sheet(0, 900)}, "overlap in time"),
        ({"Day 1": sheet(0, 800, "Time (UTC)"), "Day 2": sheet(1, 900)}, "time zone"),
    ],
)
def test_other_sheets_are_not_joined(workbook, sheets, cause):
    path = workbook("f.xlsx", **sheets)
    assert [amps(path, cure)[0] for cure in cures(load, path, cause)] == [800, 900]
    assert [fahrenheit(weather(path, cure))[0] for cure in cures(weather, path, cause)] == [80, 90]


def test_a_sheet_for_each_phase(workbook):
    assert amps(workbook("f.xlsx", **{"Phase A": sheet(0, 800), "Phase B": sheet(0, 900)})) == [[800, 900]] * 2


def across(title, labels, *days):
    return text(f"{title}\nDate,{','.join(labels)},Total MW", [[day, *values, 99999] for day, values in days])


HOURS_ENDING = [f"HE{hour}" for hour in range(1, 25)]


@pytest.mark.parametrize("labels", [HOURS_ENDING, list(map(str, range(1, 25))), [f"{hour}:00" for hour in range(24)]])
def test_hours_across_the_columns(labels):
    file = across("Load in amps", labels, ("2026-07-14", range(500, 524)), ("2026-07-15", range(524, 548)))
    assert amps(file) == list(range(500, 548))
    assert utc(load(file))[::47] == ["2026-07-14T04:00", "2026-07-16T03:00"]
    assert 'left column Z "Total MW"' in account_of(load, file)


def test_hours_across_with_a_repeated_and_a_skipped_hour():
    labels = [*HOURS_ENDING[:2], "HE2*", *HOURS_ENDING[2:]]
    file = across("Temperatures in °F", labels, ("2026-03-08", [40, 40, "", "", *[40] * 21]), ("2026-11-01", [50] * 25))
    steps = np.diff(np.array(utc(weather(file)), "datetime64[h]")).astype(int).tolist()
    assert steps[:22] + steps[23:] == [1] * 46


def test_hours_across_need_a_unit_and_name_the_files_rows():
    file = across("Line 7", HOURS_ENDING, ("2026-07-14", [500] * 24))
    as_mva, _, as_amps = cures(load, file, "row 3: Hourly load: states no unit", values={"kv": "230"})
    assert (amps(file, as_mva)[0], amps(file, as_amps)[0]) == pytest.approx((1255.109, 500))


def test_an_unused_wind_needs_no_unit():
    file = "Time,Temp (F),Wind\n2026-07-14 12:00,90,3"
    assert fahrenheit(read_weather(source(file), Reading())[0]) == [90]
    with pytest.raises(InputError, match="no unit"):
        weather(file)


def test_kelvins():
    assert weather("Time,Temp (K)\n2026-07-14 12:00,303.15").ambient_c == pytest.approx([30])


@pytest.mark.parametrize(
    ("air", "words"), [([98, 0, 98], "below the readings on both sides"), ([35] * 12, "headed as °F")]
)
def test_air_that_is_likely_a_fault_gets_a_warning(air, words):
    with pytest.warns(RatingWarning, match=words):
        weather(text("Time,Temp (F)", [[at(hour), value] for hour, value in enumerate(air)]))
