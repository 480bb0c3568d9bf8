from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from series_files import NEW_YORK, account_of, cures, fahrenheit, load, stations, utc, weather

from pjmrate import InputError, RatingWarning
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.times import parse_moment

NOON = "2026-07-14 12:00,90"


def hours_of(day, labels, header="Date,HE"):
    return f"{header},Temp (F)\n" + "".join(f"{day},{label},{40 + at}\n" for at, label in enumerate(labels))


def every_hour(start, count):
    return np.datetime_as_string(np.datetime64(start) + np.arange(count) * np.timedelta64(1, "h"), "m").tolist()


@pytest.mark.parametrize(
    "stamp",
    [
        "2026-07-14 15:00",
        "7/14/2026 3:00 PM",
        "7/14/2026 3 p.m.",
        "Tue 7/14/2026 15:00",
        "14/07/2026 15:00",
        "14.07.2026 15:00",
        "2026/07/14 15:00:00",
        "14 Jul 2026 15:00",
        "14-Jul-26 15:00:00",
        "46217.625",
        "202607141500",
        "20260714T1500",
        "1784041200",
        "2026-07-14T11:00-04:00",
        "2026-07-14T15:00:00.000Z",
        "7/14/26 11:00 EDT",
        "7/14/26 11:00 ET",
        "7/14/26 10:00 CPT",
        "2026-07-14 11:00 America/New_York",
    ],
)
def test_ways_to_write_a_time(stamp):
    assert weather(f"time,ambient_f\n{stamp},50").in_zone(UTC).time[0] == np.datetime64("2026-07-14T15:00")


@pytest.mark.parametrize(
    ("title", "header", "hour"),
    [
        ("All times UTC", "Time", 12),
        ("Times are Central", "Time", 17),
        ("Pacific Prevailing Time", "Time", 19),
        ("Central Standard Time", "Time", 18),
        ("Time zone: America/Denver", "Time", 18),
        ("(UTC-06:00) Central Time (US & Canada)", "Time", 17),
        ("Timestamps in GMT-5", "Time", 17),
        ("Local standard time", "Time", 17),
        ("Eastern Time (no DST)", "Time", 17),
        ("utc_offset_seconds,-18000", "Time", 17),
        ("Station,TZ\nKORD,-6", "Time", 18),
        ("All times CST/CDT", "Time", 17),
        ("Times in UTC (EDT = UTC-4)", "Time (UTC)", 12),
        ("", "Time (local standard)", 17),
        ("", "DateTimeUTC", 12),
        ("", "timestamp_gmt", 12),
        ("", "TIMEUTC", 12),
        ("", "Time (Z)", 12),
        ("", "datetime_beginning_cpt", 17),
        ("", "Time (LST)", 17),
        ("", "Time [UTC+02:00]", 10),
        ("Central Substation - CT ratio 1200:5", "Time", 16),
        ("Ramapo PST 1 and MPT 2 at WEST SUB", "Time", 16),
        ("Mountain View est. 1950", "Time", 16),
        ("Generated 2026-07-15 08:00 UTC", "Time", 16),
        ("Report for period ending 7/31/2026", "Time", 16),
    ],
)
def test_a_zone_counts_wherever_it_is_stated_and_only_there(title, header, hour):
    assert utc(weather(f"{title}\n{header},Temp (F)\n{NOON}")) == [f"2026-07-14T{hour}:00"]


def test_a_zone_in_a_sheets_name_a_row_of_units_a_note_or_a_column(workbook):
    rows = [["Time", "Temp (F)"], [datetime(2026, 7, 14, 12), 90]]
    for file in (
        workbook("w.xlsx", **{"Forecast UTC": rows}),
        f"Time,Temp\nUTC,F\n{NOON}",
        f"Time,Temp (F)\n{NOON}\n\nNote: all times are in UTC",
        f"Time,Temp (F),TZ\n{NOON},UTC",
        f"Time,Temp (F),UTC offset\n{NOON},0",
    ):
        assert utc(weather(file)) == ["2026-07-14T12:00"]
    assert utc(weather(f"Time,Temp (F),Zone\n{NOON},PECO")) == ["2026-07-14T16:00"]


def test_a_files_zone_beats_the_option_and_the_account_says_where_it_stands():
    file = f"All times UTC\nTime,Temp (F)\n{NOON}"
    assert utc(weather(file, Reading(timezone="America/Chicago"))) == ["2026-07-14T12:00"]
    assert 'used column A "Time": time, in UTC, as row 1 states' in account_of(weather, file)


@pytest.mark.parametrize(
    ("file", "hour"),
    [
        (f"All times UTC\nTime (EPT),Temp (F)\n{NOON}", 16),
        (f"All times UTC\nLocal time,Temp (F)\n{NOON}", 16),
        ("Times in EST\nTime,Temp (F)\n2026-07-14 12:00 EDT,90", 16),
        (f"Time (UTC),Temp (F),TZ\n{NOON},EDT", 12),
        ("Time,Temp (F),TZ\n2026-07-14T12:00Z,90,EDT", 12),
    ],
)
def test_two_zones_that_disagree_are_refused(file, hour):
    (cure,) = cures(weather, file, "gives? the times in .* but")
    assert utc(weather(file, cure)) == [f"2026-07-14T{hour}:00"]


def test_a_zone_that_is_only_hinted_at_is_asked_for():
    file = f"From 2026-07-14 00:00 UTC\nTime,Temp (F)\n{NOON}"
    assert [utc(weather(file, cure))[0][11:] for cure in cures(weather, file, "speaks of UTC")] == ["12:00", "16:00"]
    file = f"Ramapo PST\nTime,Temp (F)\n{NOON}"
    assert [utc(weather(file, cure))[0][11:] for cure in cures(weather, file, "speaks of PST")] == ["20:00", "16:00"]
    file = f"Time (CET),Temp (F)\n{NOON}"
    assert [utc(weather(file, cure))[0][11:] for cure in cures(weather, file, "names the zone CET")] == ["10:00"]


def test_of_two_clocks_the_one_in_utc_is_read():
    file = "datetime_beginning_utc,datetime_beginning_ept,Temp (F)\n11/1/2026 6:00:00 AM,11/1/2026 1:00:00 AM,50\n"
    assert utc(weather(file, Reading(values={"date_order": "mdy"}))) == ["2026-11-01T06:00"]


def test_each_station_passes_the_repeated_hour_on_its_own():
    rows = "".join(f"2026-11-01 0{hour}:00,{name},50\n" for hour in (0, 1, 1, 2) for name in "AB")
    assert [utc(one) for one in stations(f"Time (EPT),station,Temp (F)\n{rows}")] == [
        every_hour("2026-11-01T04", 4)
    ] * 2


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("Date,HE", range(1, 25)),
        ("Date,Hour Ending", [f"{hour:02}:00" for hour in range(1, 25)]),
        ("Date,Hour", range(1, 25)),
        ("Date,Hour", range(24)),
        ("Date,Hour", [f"HE{hour:02}" for hour in range(1, 25)]),
        ("Date,Hour", [f"{hour}:00" for hour in range(1, 25)]),
        ("Date,Hour Beginning", range(24)),
        ("Date,Time", [f"{hour:02}00" for hour in range(24)]),
        ("Date,Time", [hour / 24 for hour in range(24)]),
        ("Operating Day,Hour Ending (EPT)", range(1, 25)),
        ("Hour ending\nDate,Time", [f"{hour}:00" for hour in range(1, 25)]),
    ],
)
def test_a_date_with_its_hours(header, labels):
    assert utc(weather(hours_of("7/13/2026", labels, header))) == every_hour("2026-07-13T04", 24)


@pytest.mark.parametrize(
    ("day", "labels", "first"),
    [
        ("2026-11-01", [1, 2, "2*", *range(3, 25)], "04"),
        ("2026-11-01", [1, 2, "02X", *range(3, 25)], "04"),
        ("2026-11-01", [1, 2, *range(2, 25)], "04"),
        ("2026-11-01", [1, 2, 25, *range(3, 25)], "04"),
        ("2026-11-01", [f"{hour}:00" for hour in (1, 2, *range(2, 25))], "04"),
        ("2026-11-01", [f"{hour}:00" for hour in (1, *range(1, 25))], "04"),
        ("2026-03-08", [1, 2, *range(4, 25)], "05"),
        ("2026-03-08", [1, *range(3, 25)], "05"),
        ("2026-03-08", range(1, 24), "05"),
        ("2026-03-08", [f"{hour}:00" for hour in (1, 2, *range(4, 25))], "05"),
        ("2026-03-08", [f"{hour}:00" for hour in (1, *range(3, 25))], "05"),
    ],
)
def test_hours_ending_on_the_days_that_the_clocks_change(day, labels, first):
    for file in (hours_of(day, labels), hours_of(day, [f"{label},EPT" for label in labels], "Date,HE,TZ")):
        assert utc(weather(file)) == every_hour(f"{day}T{first}", len(labels))


def test_a_zone_with_no_daylight_saving_has_no_short_day():
    file = hours_of("2026-03-08", [f"{hour},UTC" for hour in range(1, 24)], "Date,HE,TZ")
    assert utc(weather(file)) == every_hour("2026-03-08T00", 23)


def test_hours_ending_1_to_25_are_taken_in_order_with_a_warning():
    with pytest.warns(RatingWarning, match="25 hours are taken in their order"):
        assert utc(weather(hours_of("2026-11-01", range(1, 26)))) == every_hour("2026-11-01T04", 25)


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (hours_of("2026-07-13", range(1, 26)), "row 26: that day has no hour ending 25"),
        (hours_of("2026-07-13", range(24)), "no hour ending 0"),
        (hours_of("2026-07-13", [1, 2, "2*", 3]), "do not go back"),
        (hours_of("2026-11-01", [1, 2, "2*", 3], "Date,HE (EST)"), "do not go back"),
        (hours_of("2026-03-08", range(1, 25), "Date,HE (EPT)"), "does not exist"),
        (hours_of("2026-07-13", [13.5, 14, 14.5], "Date,Time"), "not a time of day"),
        ("Year,Month,Day,Hour,Temp (F)\n2026,2,30,0,50", "no day 30"),
        ("time,ambient_f\n2026-03-04 01:00,50\n2026-03-04T02:00Z,50", "row 3: some times state a zone"),
        ("time,ambient_f\nsoon,50\nlater,51", 'rows 2, 3: "soon" is not a date'),
        ("time,ambient_f\n12:00,50\n13:00,51", "is not a date"),
        ("time,ambient_f\n2026-02-30 12:00,50", "is not a date"),
        ("time,ambient_f\n,50", "time is missing"),
    ],
)
def test_times_that_cannot_be_are_refused(file, message):
    with pytest.raises(InputError, match=message):
        weather(file)


def test_a_bare_hour_that_could_end_or_begin_is_asked_about():
    file = hours_of("2026-07-13", range(6, 9), "Date,Hour")
    readings = cures(weather, file, "neither an hour 0 nor an hour 24")
    assert [utc(weather(file, cure))[0] for cure in readings] == ["2026-07-13T09:00", "2026-07-13T10:00"]
    file = hours_of("2026-07-13", range(1, 25), "Date,Hour Beginning")
    assert utc(weather(file, *cures(weather, file, "no hour begins at 24")))[0] == "2026-07-13T04:00"


def test_year_month_day_and_hour_in_columns():
    assert utc(weather("Year,Month,Day,Hour,Minute,Temp (F)\n2026,Jul,14,12,30,90")) == ["2026-07-14T16:30"]
    assert utc(weather("YEAR,MO,DY,HE,Temp (F)\n2026,7,14,12,90")) == ["2026-07-14T15:00"]


def test_am_and_pm_in_a_column_of_their_own():
    assert utc(weather("Date,Time,,Temp (F)\n7/14/2026,2:00,PM,90")) == ["2026-07-14T18:00"]
    file = "Date,Time,Temp (F),Half\n7/14/2026,2:00,90,PM"
    assert utc(weather(file, *cures(weather, file, "holds AM and PM"))) == ["2026-07-14T06:00"]


def test_helper_columns_beside_a_whole_stamp_change_nothing():
    assert utc(weather(f"Time,Temp (F),Month,Day,Hour\n{NOON},July,Tuesday,12")) == ["2026-07-14T16:00"]


def test_a_stamp_beside_its_hour_ending_is_that_hours_end():
    assert utc(weather(f"Time,Temp (F),HE\n{NOON},12")) == ["2026-07-14T15:00"]
    assert utc(weather("Date,Time,Temp (F),HE\n2026-07-14,12:00,90,12")) == ["2026-07-14T15:00"]
    assert utc(weather(f"Time,Temp (F),HE\n{NOON},13")) == ["2026-07-14T16:00"]


def test_a_date_on_the_first_row_of_each_day():
    file = "Date,Time,Temp (F)\n2026-07-14,22:00,70\n,23:00,69\n{},0:00,68"
    assert utc(weather(file.format("2026-07-15"))) == every_hour("2026-07-15T02", 3)
    with pytest.raises(InputError, match="row 4: the date is missing"):
        weather(file.format(""))


def test_means_of_the_preceding_period_hold_from_its_start():
    rows = "2026-07-14 12:00,90,100\n2026-07-14 12:15,91,200"
    assert utc(weather(f"Interval Ending,Temp (F),GHI (W/m2)\n{rows}"))[0] == "2026-07-14T15:45"
    titled = f"Values are means of the preceding 15 minutes\nTime,Temp (F),GHI (W/m2)\n{rows}"
    assert utc(weather(titled))[0] == "2026-07-14T15:45"
    sun_alone = weather(titled.replace("Values are means", "Solar radiation is the mean"))
    assert (utc(sun_alone)[0], sun_alone.irradiance[0]) == ("2026-07-14T16:00", 200)


def test_day_or_month_first_is_settled_or_asked_about():
    file = "time,ambient_f\n3/4/2026 01:00,50"
    readings = cures(weather, file, "month first or day first")
    assert [utc(weather(file, cure))[0][:10] for cure in readings] == ["2026-03-04", "2026-04-03"]
    assert utc(weather(file.replace("time", "time (dd/mm/yyyy)")))[0][:10] == "2026-04-03"


@pytest.mark.parametrize(
    "rows",
    [
        [(14, time(23)), (14, datetime(1900, 1, 1)), (15, time(1))],
        [(14, time(23)), (15, datetime(1900, 1, 1)), (15, datetime(1900, 1, 1, 1))],
        [(14, time(23)), (14, datetime(1900, 1, 1)), (14, datetime(1900, 1, 1, 1))],
        [(14, time(23)), (14, datetime(1900, 1, 1)), (15, datetime(1900, 1, 1, 1))],
        [(14, timedelta(hours=23)), (15, timedelta(hours=24)), (15, timedelta(hours=25))],
        [(14, "23:00"), (14, "24:00"), (15, "1:00")],
        [(14, "23:00"), (15, "24:00:00"), (15, "25:00:00")],
        [(14, 23 / 24), (15, 1), (15, 25 / 24)],
    ],
)
def test_the_order_of_the_rows_settles_excels_times_past_24_hours(workbook, rows):
    cells = [[date(2026, 7, day), clock, 500] for day, clock in rows]
    record = load(workbook("l.xlsx", Sheet=[["Date", "Time", "Amps"], *cells]))
    assert np.datetime_as_string(record.time, "m").tolist() == every_hour("2026-07-14T23", 3)


def test_readings_that_collapse_onto_a_date_are_refused():
    file = hours_of("2026-07-13", range(1, 4), "Date,Period")
    readings = cures(weather, file, 'column B "Period", which tells them apart')
    assert [utc(weather(file, cure))[0][11:] for cure in readings] == ["04:00", "05:00"]
    file = hours_of("2026-07-13", ["1:00", "2:00"], "Date,Uhrzeit")
    assert utc(weather(file, *cures(weather, file, "tells them apart")))[0][11:] == "05:00"
    file = hours_of("2026-07-13", ["1:00"], "Date,Uhrzeit")
    assert [utc(weather(file, cure))[0][11:] for cure in cures(weather, file, "no time of day")] == ["05:00", "04:00"]
    with pytest.raises(InputError, match="none has a time of day"):
        weather("Date,Temp (F)\n2026-07-13,70\n2026-07-13,71")


def test_readings_that_collapse_onto_a_stamp_are_refused():
    file = f"Time,Temp (F),Airport\n{NOON},KPHL\n2026-07-14 12:00,80,KABE"
    by_station, merged = cures(weather, file, 'column C "Airport", which tells them apart')
    assert [fahrenheit(one) for one in stations(file, by_station)] == [[90], [80]]
    assert fahrenheit(weather(file, merged).in_order()) == [90]
    file = f"Time,Temp (F),Mins\n{NOON},0\n2026-07-14 12:00,80,30"
    assert utc(weather(file, cures(weather, file, "tells them apart")[0])) == ["2026-07-14T16:00", "2026-07-14T16:30"]


def test_the_repeated_hour_is_no_collapse():
    file = "Time,Temp (F),Record\n2026-11-01 01:00,50,1\n2026-11-01 01:00,49,2"
    assert utc(weather(file)) == every_hour("2026-11-01T05", 2)


PIECES = [
    "2026",
    "07",
    "14",
    "0001",
    "9999",
    "24:00",
    "1:00",
    "-",
    "/",
    ".",
    ":",
    " ",
    "T",
    "Z",
    "+99",
    "pm",
    "EPT",
    "Jul",
]
TEXTS = st.text(max_size=30) | st.lists(st.sampled_from([*PIECES, "UTC", "1e99", "²", "*"]), max_size=10).map("".join)


@settings(max_examples=600)
@given(TEXTS)
def test_any_text_is_a_time_or_an_input_error(text):
    with suppress(InputError):
        assert not np.isnat(parse_moment(text, NEW_YORK))


@pytest.mark.filterwarnings("ignore::pjmrate.RatingWarning")
@settings(max_examples=200)
@given(TEXTS, TEXTS, TEXTS, st.sampled_from(["Time", "HE", "Hour", "TZ", "Interval Ending"]))
def test_any_text_in_a_table_of_times_is_read_or_an_input_error(title, header, cell, name):
    title, header, cell = ('"{}"'.format(text.replace('"', "")) for text in (title, f"Date {header}", cell))
    for file in (f"{title}\n{header},Temp (F)\n{NOON}", f"Date,{name},Temp (F)\n2026-11-01,{cell},50"):
        with suppress(InputError):
            assert len(utc(weather(file))) == 1
