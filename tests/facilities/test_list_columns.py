"""Columns of a facility list that may hold ratings: each is read, or refused with a cure that works."""

import pytest
from conftest import EXAMPLES
from listing import at_95, cures, first_cures

BUS = "4in sch40 6063"  # 3168 A by day at 95 °F; 3/0 ACSR carries 362 A
WIDE = "Facility,kV,Lat,Breaker (A),{}\nAlpha,230,40.1,3000,{}\n"
LONG = "Facility,Element,kV,{}\nAlpha,Switch,230,{}\n"
OPERATING = ("--profile", EXAMPLES / "pjm-operating.toml")


@pytest.fixture
def rate(run, write):
    return lambda text, *options: run("facility", write("f.csv", text), "--format", "csv", *options)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (WIDE.format("GOAB", 800), [800] * 3),
        (WIDE.format("Zone 3", '"1,200"'), [1200] * 3),
        (WIDE.format("Trap No. 1", 800), [800] * 3),
        (WIDE.format("Source side tuner", 800), [800] * 3),
        (WIDE.format("Breaker 2", 800), [800] * 3),
        (WIDE.format("Line (A)", 800), [800] * 3),
        (WIDE.format("Relay load limit (A)", 800), [800] * 3),
        (WIDE.format("Sag limit", 800), [800] * 3),
        (WIDE.format("Series cap (MVA)", 200), [502] * 3),
        (WIDE.format("BCT", "800-5"), [800] * 3),
        (WIDE.format("Whip", "3/0 ACSR"), [362]),
        (WIDE.format("Breaker emergency (A)", 3300), [3000, 3000, 3300]),
        (WIDE.format("WT,WT", "900,800"), [800] * 3),
        (WIDE.format("", 800), [800] * 3),
        ("Facility,kV,GOAB,DS\nAlpha,230,900,800\n", [800] * 3),
        ("Facility,Element,kV,Breaker (A),Tuner\nAlpha,Bay,230,3000,800\n", [800] * 3),
        (LONG.format("Amps,Summer", "2000,900"), [900] * 3),
        (LONG.format("Amps,Ampacity", "2000,900"), [900] * 3),
        (LONG.format("Rate C,Rate B,Rate A", "1400,1200,1000"), [1000, 1000, 1200]),
        (LONG.format("ONAF (MVA),ONAN (MVA)", "400,200"), [502] * 3),
        (LONG.format("Normal (A),Load Dump (A),Emergency (A)", "2000,2600,2200"), [2000, 2000, 2200]),
        (LONG.format("Winter Normal (A),Summer Normal (A),Summer LTE (A)", "2200,1800,2000"), [1800, 2000, 2000]),
        ("Facility,Element,kV,Winter,,Summer,\n,,,Normal,LTE,Normal,LTE\nA,S,230,2200,2400,1800,2000\n", [1800, 2000]),
        ("Facility,Element,kV,Breaker,,Trap,\n,,,Normal,LTE,Normal,LTE\nA,S,230,2200,2400,800,900\n", [800, 900]),
    ],
)
def test_the_first_cure_gives_the_lowest_rating(rate, text, expected):
    ran = rate(text)
    assert ran.code == 2
    assert at_95(rate(text, *first_cures(ran.err)))[: len(expected)] == expected


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Year built", 1987),
        ("Drawing", 4711),
        ("Trap cost", 9000),
        ("Asset ID", 1201),
        ("Reach (ft)", 800),
        ("Energized", "2019-04-01"),
        ("Substation", "Hawk"),
        ("Remarks", "was Linnet ACSR"),
        ("Condition", "Good"),
        ("Comments", "4000 A"),
        ("MOT date", 2019),
        ("Alt ID", 1201),
    ],
)
def test_a_column_that_is_plainly_something_else_is_only_listed(rate, header, cell):
    ran = rate(WIDE.format(header, cell))
    assert at_95(ran) == [3000] * 3
    assert header in ran.err and "Warning" not in ran.err


@pytest.mark.parametrize(
    ("text", "words", "absent"),
    [
        (WIDE.format("Breaker (kA)", 40), "no continuous rating", "--column"),
        (WIDE.format("BCT", "800-5 MR"), "the one tap in use", "--column"),
        (WIDE.format("Winter trap (A)", 800), "Add the summer ratings", "--"),
        (LONG.format("Winter Normal (A)", 2200), "Add the summer ratings", "--"),
        (LONG.format("Amps,Rated ambient (C)", "2000,40"), "may be a temperature", "--column"),
        (LONG.format("Amps,LTE", "1200,14000"), "11.7 times the normal", "--"),
        (WIDE.format("LV Breaker (A)", 1200), 'a column "LV kV"', "--"),
        (WIDE.format("LV kV", 138), "no device's header names", "--"),
    ],
)
def test_no_cure_is_offered_that_would_be_wrong(rate, text, words, absent):
    ran = rate(text)
    assert ran.refused(words) and absent not in ran.err


@pytest.mark.parametrize(
    "text",
    [
        WIDE.format("138 kV Breaker (A)", 1200),
        WIDE.format("LV Breaker (A),LV kV", "1200,138"),
        "Facility,HV kV,Low side kV,HV CT (A),Low side CT (A)\nAlpha,230,138,2000,1200\n",
    ],
)
def test_a_device_has_the_voltage_of_its_side(rate, text):
    assert at_95(rate(text))[0] == 1200 * 138 / 230


def test_columns_of_one_name_are_two_devices_and_a_voltage_class_raises_nothing(rate):
    assert at_95(rate(WIDE.format("Switch (A),Switch (A)", "2000,800")))[0] == 800
    assert at_95(rate(WIDE.format("345 kV Switch (A)", 800)))[0] == 800


def test_a_device_can_be_set(rate):
    assert at_95(rate(LONG.format("Amps", 2000), "--set", "amps_of_Relay=700"))[0] == 700


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [("Tuner", 800, 800), ("Whip", "3/0 ACSR", 362), ("Hot", 90, 3168), ("Qty", 3, 3168)],
)
def test_a_plain_list_is_read_with_a_warning_whose_cure_works(rate, run, header, cell, expected):
    text = f"Facility,Element,kV,Lat,Conductor,{header}\nAlpha,Bus,230,40.1,{BUS},{cell}\n"
    ran = rate(text)
    assert at_95(ran)[0] == pytest.approx(3168 * (3 if header == "Qty" else 1), abs=2)
    (warning,) = [line for line in ran.err.splitlines() if line.startswith("Warning") and f'"{header}"' in line]
    assert at_95(rate(text, *cures(warning)[0]))[: 3 if header == "Hot" else 1] in ([expected], [expected] * 3)


def test_a_quantity_stops_a_list_that_is_not_plain(rate):
    text = f"Facility,Element,kV,Lat,Conductor,Qty,rated_as\nAlpha,Bus,230,40.1,{BUS},2,\n"
    ignored, counted = (at_95(rate(text, *cure))[0] for cure in cures(rate(text).err))
    assert (ignored, counted) == (3168, pytest.approx(2 * 3168, abs=1))


@pytest.mark.parametrize(
    "text",
    [
        LONG.format("Normal (A),LTE (4 hr),STE (15 min)", "2000,2200,2600"),
        "LTE = 4 hours; STE = 15 minutes\n" + LONG.format("Normal,LTE,STE", "2000,2200,2600"),
        LONG.format("Normal,LTE,STE", "2000,2200,2600") + "\nNote: 4-hour LTE and 15-minute STE\n",
        "LTE is 4 h and STE 15 min\nFacility,kV,CT (A),CT LTE (A),CT STE (A)\nAlpha,230,2000,2200,2600\n",
    ],
)
def test_a_figure_serves_no_rating_that_lasts_longer_than_the_file_states(rate, text):
    ran = rate(text)
    assert at_95(ran) == [2000, 2000, 2200]
    assert 'stated for 4 h, too short for the rating "24h"' in ran.err
    assert at_95(rate(text, *OPERATING)) == [2000, 2200, 2600]


def test_a_duration_on_a_sheet_of_notes_counts(run, workbook):
    listed = [["Facility", "Element", "kV", "Normal", "LTE"], ["Alpha", "Switch", 230, 2000, 2200]]
    path = workbook("f.xlsx", List=listed, Notes=[["Long-term emergency ratings are for 4 hours."]])
    assert at_95(run("facility", path, "--format", "csv")) == [2000, 2000, 2200]


def test_a_duration_in_brackets_keeps_the_unit_of_the_normal_rating(rate):
    assert at_95(rate(LONG.format("Normal (MVA),LTE (24 hr)", "400,800"))) == [1004, 2008, 2008]


def test_a_profiles_own_ratings_can_be_mapped_and_set(rate):
    text = LONG.format("Amps,Rate B", "2000,2200")
    options = ("--column", "amps_4h=Rate B", "--set", "amps_15min=2500")
    assert at_95(rate(text, *OPERATING, *options)) == [2000, 2200, 2500]
    assert rate(text, *options).refused('unknown column "amps_4h"')
