"""Other people's words for flags, clocks, stations and phases, and the sheets that stand beside the readings."""

from datetime import datetime

import numpy as np
import pytest
from series_files import account_of, cures, fahrenheit, load, stations, utc, weather

from pjmrate import InputError
from pjmrate.readers.cells.reading import Reading

AT_230 = {"values": {"kv": "230"}}
AMPS_OF_500_MVA = 1255.109  # at 230 kV
FROM_14_UTC = ["2026-07-14T14:00", "2026-07-14T15:00"]
DAY = datetime(2026, 7, 14)
AIR = [["Time", "Temp (F)"], ["2026-07-14 10:00", 70], ["2026-07-14 11:00", 72]]
AMPS = [["Time", "Amps"], ["2026-07-14 10:00", 600], ["2026-07-14 11:00", 700]]


def table(header, *rows, title=""):
    return f"{title}\nTime,{header}\n" + "".join(f"2026-07-14 {10 + at}:00,{row}\n" for at, row in enumerate(rows))


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("Valid", "Y", "N"),
        ("Valid?", 1, 0),
        ("Valid", "Good", "Bad"),
        ("Error", 0, 1),
        ("Comm Err", "", "Yes"),
        ("Invalid", "FALSE", "TRUE"),
        ("Data OK", "Y", "N"),
        ("Missing", 0, 1),
        ("Error", "No error", "Timeout"),
    ],
)
def test_a_flag_of_yes_or_no_marks_a_reading_as_missing(header, good, bad):
    record = load(table(f"Amps,{header}", f"600,{good}", f"0,{bad}", f"700,{good}"))
    np.testing.assert_array_equal(record.amps[:, 0], [600, np.nan, 700])


@pytest.mark.parametrize(("header", "good", "bad"), [("Error Code", 0, 17), ("No Error", 1, 0), ("Error", "", "X")])
def test_a_flag_that_is_not_plain_is_asked_about(header, good, bad):
    with pytest.raises(InputError, match="cannot tell whether"):
        load(table(f"Amps,{header}", f"600,{good}", f"0,{bad}", f"700,{good}"))


@pytest.mark.parametrize("header", ["Forecast Error", "Error (%)", "Current THD (%)", "Current Unbalance", "Offset"])
def test_a_figure_beside_the_amperes_is_listed(header):
    assert f'left column C "{header}"' in account_of(load, table(f"Amps,{header}", "600,0", "700,1"))


@pytest.mark.parametrize(
    "file",
    [
        table("Temp (F)", 70, 72).replace("Time", "Time (standard)"),
        table("Temp (F)", 70, 72).replace("Time", "Std Time"),
        table("Temp (F)", 70, 72, title="All times are standard"),
        table("Offset,Temp (F)", "-5,70", "-5,72"),
        table("Temp (F),Offset", "70,−5", "72,−5"),
        table("Temp (F),Offset", "70,-5", "72,-5") + "Total,142,-55\n",
        table("Temp (F),Offset (min)", "70,-300", "72,-300"),
    ],
)
def test_standard_time_in_other_words(file):
    assert utc(weather(file)) == ["2026-07-14T15:00", "2026-07-14T16:00"]


def test_another_offset_next_to_the_times_is_asked_about():
    file = table("Offset,Temp (F)", "0,70", "0,72")
    in_utc, local = cures(weather, file, "may be the time zone")
    assert utc(weather(file, in_utc))[0] == "2026-07-14T10:00"
    assert utc(weather(file, local)) == FROM_14_UTC
    assert not any(one.values for one in cures(weather, file.replace(",0,", ",5,"), "may be the time zone"))


@pytest.mark.parametrize(
    ("title", "first"),
    [
        ("Period ending", 13),
        ("15-minute or hourly means; period-ending stamps", 13),
        ("End-of-hour values", 13),
        ("For the period ending July 14", 14),
        ("Period ending:,2026-07-14", 14),
        ("Period ended on Tuesday", 14),
    ],
)
def test_a_period_that_ends_at_each_stamp_or_on_a_date(title, first):
    assert utc(weather(table("Temp (F)", 70, 72, title=title)))[0] == f"2026-07-14T{first}:00"


@pytest.mark.parametrize(
    "beside",
    [
        [["Example Power"], ["Prepared by", "JS"], ["Date", DAY], ["Revision", 4]],
        [["Example Power"], ["Prepared by", "JS"], ["Date", DAY]],
        [["Rev", "Date", "By"], [1, DAY.replace(hour=9), "JS"], [2, DAY.replace(hour=15), "JS"]],
        [["Date", "Ticket"], ["3/5/2026", 884], ["3/5/2026", 885]],
        [["Date", "Peak Amps"], [DAY, 853]],
        [["Time", "Peak MW"], ["2026-07-14 17:00", 300], ["2026-07-15 16:00", 310]],
    ],
)
def test_a_cover_a_log_or_daily_peaks_are_listed(workbook, beside):
    assert fahrenheit(weather(workbook("w.xlsx", Other=beside, Data=AIR))) == [70, 72]
    book = workbook("l.xlsx", Other=beside, Data=AMPS)
    assert load(book).amps[:, 0].tolist() == [600, 700]
    assert 'left sheet "Other"' in account_of(load, book)


@pytest.mark.parametrize(
    "beside", [[["Time", "Feeder Amps"], *AMPS[1:]], [["Date", "Amps"], [DAY, 853], [DAY.replace(day=15), 900]]]
)
def test_a_second_sheet_of_readings_is_still_asked_about(workbook, beside):
    with pytest.raises(InputError, match="could each be"):
        load(workbook("l.xlsx", Other=beside, Data=AMPS))


@pytest.mark.parametrize("header", ["3PH MW,3PH MVAR", "MW 3-phase,MVAR 3-phase", "3Ø MW,3Ø MVAR"])
def test_the_power_of_three_phases_is_not_that_of_phase_3(header):
    assert load(table(header, "400,300"), Reading(**AT_230)).amps[0, 0] == pytest.approx(AMPS_OF_500_MVA)


def test_the_cure_for_a_tag_of_power_names_power():
    file = table("ELM.L1.MW,ELM.L1.MVAR", "400,300")
    mappings = {name: theirs for one in cures(load, file, "MW", **AT_230) for name, theirs in one.columns.items()}
    assert mappings == {"mw": "ELM.L1.MW", "mvar": "ELM.L1.MVAR"}
    assert load(file, Reading(columns=mappings, **AT_230)).amps[0, 0] == pytest.approx(AMPS_OF_500_MVA)


def test_a_column_that_says_nothing_may_be_any_quantity():
    offered = [name for one in cures(load, table("Value", 400), "needs the column") for name in one.columns]
    assert offered == ["amps", "mw", "mva"]


@pytest.mark.parametrize("phases", ["R Y B", "X Y Z", "U V W N", "Red White Blue"])
def test_phases_by_other_letters(phases):
    rows = "".join(f"2026-07-14 10:00,{name},{600 + at}\n" for at, name in enumerate(phases.split()))
    assert load(f"Time,Phase,Amps\n{rows}").amps.tolist() == [[600, 601, 602]]


@pytest.mark.parametrize("header", ["R,Y,B", "Phase R,Phase Y,Phase B"])
def test_blue_is_not_taken_for_the_only_phase(header):
    file = table(header, "900,700,600")
    mappings = {name: theirs for one in cures(load, file, "may be a load") for name, theirs in one.columns.items()}
    assert load(file, Reading(columns=mappings)).amps.max() == 900


@pytest.mark.parametrize(
    ("title", "header"),
    [
        ('"Temperature, deg C"', "KABE,KPHL"),
        ("Hourly dry bulb °C", "Allentown (KABE),Philadelphia (KPHL)"),
        ("", "temp_c_KABE,air_temp_c_KPHL"),
        ("", "KABE temp deg C,Temp degC KPHL"),
    ],
)
def test_a_stations_column_gives_its_name_and_unit(title, header):
    read = stations(table(header, "20,30", "20,30", title=title))
    assert {one.station: one.ambient_c[0] for one in read} == {"KABE": 20, "KPHL": 30}


def test_a_letter_in_a_stations_name_is_no_unit():
    with pytest.raises(InputError, match="state no unit"):
        stations(table("Temp C Street,Temp F Street", "20,30"))


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Date,Hour", "7/14/2026,10:00-11:00", "7/14/2026,11:00-12:00"),
        ("Date,Hour Ending", "7/14/2026,10:00 - 11:00", "7/14/2026,11:00 - 12:00"),
        ("Time", "2026-07-14 10:00-11:00", "2026-07-14 11:00-12:00"),
        ("Time", "2026-07-14 09:00-05:00", "2026-07-14 10:00-05:00"),
        ("Date,H.E.", "7/14/2026,11", "7/14/2026,12"),
        ("YYYY,MM,DD,HH,Min", "2026,7,14,10,0", "2026,7,14,11,0"),
        ("YEAR,MO,DA,HR,Min", "2026,7,14,10,0", "2026,7,14,11,0"),
    ],
)
def test_hours_in_other_forms(header, first, second):
    assert utc(weather(f"{header},Temp (F)\n{first},70\n{second},72\n")) == FROM_14_UTC


def test_spans_of_several_hours_are_no_offsets():
    file = "Date,Hour,Temp (F)\n7/14/2026,06:00-09:00,70\n7/14/2026,09:00-12:00,72\n"
    assert utc(weather(file)) == ["2026-07-14T10:00", "2026-07-14T13:00"]
