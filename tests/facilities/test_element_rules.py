"""Where an element has two table rows, two sites or two zones to choose from, the right one is taken."""

import pytest
from conftest import PIPE

import pjmrate

WITH_TABLE = [["facility", "element", "table", "kv"], ["A", "Relay", "Curve", 230]]
ZONED = "facility,element,amps,rated_as,kv,timezone\n"
EASTERN, CENTRAL = "East,CT,1000,ct,69,America/New_York\n", "West,CT,1000,ct,69,America/Chicago\n"
WALL_CLOCK = "time,ambient_f\n2026-07-14 11:00,60\n2026-07-14 12:00,70\n2026-07-14 13:00,80\n"


def test_between_two_rows_of_a_table_the_lower_holds_even_if_it_is_the_colder(workbook):
    curve = [["ambient_f", "amps"], [30, 1000], [60, 1200], [150, 900]]
    table = pjmrate.facility(workbook("f.xlsx", List=WITH_TABLE, Curve=curve)).round({"ambient_f": 0})
    normal = table.query("scale == 'F' and period == 'day' and rating == 'normal'").set_index("ambient_f").amps
    assert normal[[55, 60, 65]].tolist() == [1000, 1200, 900]


@pytest.mark.parametrize(("short", "whole"), [("day", "night"), ("night", "day")])
def test_a_table_must_reach_the_hottest_air_by_day_and_by_night(workbook, short, whole):
    curve = [["ambient_f", "period", "amps"], [100, short, 1500], [150, whole, 1000]]
    with pytest.raises(pjmrate.InputError, match="ends at 100 °F"):
        pjmrate.facility(workbook("f.xlsx", List=WITH_TABLE, Curve=curve))


@pytest.mark.filterwarnings("error:--elevation has no effect")
def test_of_two_sites_the_one_with_no_elevation_takes_the_runs(write):
    text = (
        "facility,element,conductor,amps,kv,latitude,longitude,elevation_m\n"
        f"L,East,,9000,230,40,-75,100\nL,Bus,{PIPE},,230,,,\nL,West,,9000,230,40,-80,\n"
    )
    table = pjmrate.facility(write("f.csv", text), elevation_m=2500)
    amps = table.query("scale == 'C' and ambient_c == 35 and period == 'day' and rating == 'normal'").amps
    assert amps.item() == pytest.approx(pjmrate.ampacity(PIPE, 35, elevation_m=2500).amps)


def test_a_data_sheet_gives_an_element_at_the_worse_of_its_sites(run, write):
    """At 95 °F a switch carries √(40 / 33) of its nameplate, 1101 A; at 3000 m, 0.96 of that."""
    text = (
        "facility,element,amps,rated_as,kv,latitude,longitude,elevation_m\n"
        "L,East,9000,,230,40,-75,0\nL,Relay,500,,230,,,\nL,Switch,1000,switch,230,,,\nL,West,9000,,230,40,-80,3000\n"
    )
    words = run("facility", write("f.csv", text)).out.split()
    assert "1057" in words
    assert "1101" not in words


def test_a_data_sheets_seasons_have_sun_by_day_and_none_at_night(run, write):
    path = write("f.csv", f"facility,element,conductor,kv,latitude\nL,Bus,{PIPE},230,40\n")
    day, night = (round(amps) for amps in pjmrate.ampacity(PIPE, 35, latitude=40, night=[False, True]).amps)
    text = " ".join(run("facility", path).out.split())
    assert f"winter day 95 {day} " in text
    assert f"winter night 95 {night} " in text


def test_each_facility_reads_weather_without_a_zone_on_its_own_clock(write):
    """17:00 UTC is 13:00 in New York and 12:00 in Chicago."""
    files = write("f.csv", ZONED + EASTERN + CENTRAL), write("w.csv", WALL_CLOCK)
    table = pjmrate.forecast(*files, start="2026-07-14T17:00Z", hours=1).query("rating == 'normal'")
    assert table.forecast_f.tolist() == pytest.approx([80, 70])


def test_a_facilitys_zone_beats_the_runs_in_reading_the_weather(write):
    files = write("f.csv", ZONED + EASTERN), write("w.csv", WALL_CLOCK)
    with pytest.warns(pjmrate.RatingWarning, match="zone"):
        table = pjmrate.forecast(*files, start="2026-07-14T17:00Z", hours=1, timezone="America/Chicago")
    assert table.forecast_f.tolist() == pytest.approx([80] * 3)
