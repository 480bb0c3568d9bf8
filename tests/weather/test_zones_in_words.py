import pytest
from series_files import NEW_YORK, account_of, cures, load, utc, weather

from pjmrate import RatingWarning
from pjmrate.readers.cells.reading import Reading

TABLE = "Time,Temp (F)\n2026-07-14 12:00,90"
ROWS = [["Time", "Temp (F)", "Amps"], ["2026-07-14 12:00", 90, 900], ["2026-07-14 13:00", 91, 950]]


def hour(record):
    return int(utc(record)[0][11:13])


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Times converted from UTC to local time", 16),
        ("Times are local not UTC", 16),
        ("Times are local (converted from GMT)", 16),
        ("Add 4 hours for UTC", 16),
        ("Updated daily at 0600 UTC", 16),
        ("Station: MDT", 16),
        ("Local time (UTC minus 5 hours)", 17),
        ("Times converted from EST to UTC", 12),
        ("Times are UTC; subtract 4 hours for EDT", 12),
        ("Times are UTC and not local time", 12),
        ("Temperatures for 2026 UTC", 12),
        ("Times are in MDT", 18),
        ("Times were UTC", 12),
        ("# timezone: +0000", 12),
        ("Time zone offset: -6", 18),
        ("Time zone: local", 16),
        ("Times are U.T.C.", 12),
    ],
)
def test_a_title_gives_the_zone_that_it_states_and_no_other(title, expected):
    assert hour(weather(f'"{title}"\n{TABLE}')) == expected


@pytest.mark.parametrize(
    ("title", "hours"),
    [
        ("Forecast based on the 12 UTC cycle", [12, 16]),
        ("Harrisburg (MDT)", [18, 16]),
        ("Our main server keeps to UTC as a matter of policy", [12, 16]),
        ("Subtract 4 hours for local time", [16]),
        ("Time zone: Bravo", [16]),
        ("Time zone: 5", [16]),
        ("Source: UTC Climate Services", [12, 16]),
    ],
)
def test_a_mere_mention_is_asked_about(title, hours):
    file = f"{title}\n{TABLE}"
    assert [hour(weather(file, cure)) for cure in cures(weather, file, "does not settle the zone")] == hours


@pytest.mark.parametrize("sheet", [None, "Data"])
def test_a_sheet_of_notes_states_the_zone(workbook, sheet):
    path = workbook("f.xlsx", Notes=[["Made by planning"], ["All times are UTC"]], Data=ROWS)
    assert hour(weather(path, Reading(sheet))) == hour(load(path, Reading(sheet))) == 12
    assert 'used sheet "Notes", row 2: the time zone: UTC' in account_of(load, path, sheet=sheet)
    assert hour(load(path, Reading(sheet, ignore=["Notes"]))) == 16


def test_another_tables_title_does_not(workbook):
    path = workbook("f.xlsx", Theirs=[["Times are UTC"], *ROWS], Ours=ROWS)
    assert hour(weather(path, Reading("Ours"))) == 16


def test_set_supplies_a_zone_that_the_file_lacks():
    in_utc = {"values": {"timezone": "UTC"}}
    assert hour(weather(TABLE, Reading(**in_utc))) == 12
    assert hour(weather(TABLE.replace("Time", "Time (EST)"), Reading(**in_utc))) == 17


def test_a_zone_that_is_not_the_sites_gets_a_warning():
    with pytest.warns(RatingWarning, match="UTC-06:00, as it states, though the site's are in America/New_York"):
        weather(f"Times are UTC-6\n{TABLE}").in_zone(NEW_YORK)
