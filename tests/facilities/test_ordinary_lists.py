"""Ordinary columns, sheets and remarks pass without a word, and their look-alikes that may limit do not."""

from datetime import datetime

import pytest
from listing import at_95

DAY = datetime(2024, 3, 5)
NAMES = ["Facility", "Element", "Conductor", "Amps", "LTE", "kV", "Lat", "Lon"]
ROWS = [
    ["Elm", "Switch", None, 1600, 1800, 230, 40.1, -75.4],
    ["Elm", "Bus", "4in sch40 6063", None, None, 230, 40.1, -75.4],
]


@pytest.fixture
def rate(run, workbook):
    return lambda rows=(NAMES, *ROWS), **others: run(
        "facility", workbook("f.xlsx", List=rows, **others), "--format=csv"
    )


def with_column(header, cell):
    return [[*NAMES, header], *([*row, cell] for row in ROWS)]


def is_quiet(ran):
    return at_95(ran) == [1600, 1800, 1800] and "Warning" not in ran.err


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Rated On", DAY),
        ("Rating effective", "3/5/2024"),
        ("Rated On", "2024-03-05 00:00:00"),
        ("Last Rated", 2019),
        ("Emergency Contact", "610-555-0100"),
        ("Emergency Phone", 6105550100),
        ("BIL (kV)", 900),
        ("Max kV", 242),
        ("kV Class", 245),
        ("Rated kV", 245),
        ("Interrupting (kA)", 40),
        ("Short Circuit Rating (kA)", 63),
        ("Fault Current (A)", 23000),
        ("Peak Load 2025 (A)", 640),
        ("Bundle Spacing (in)", 18),
        ("GPS", "40.1, -75.4"),
        ("MVA Base", 100),
        ("Inspection Interval (months)", 120),
        ("Remarks", "was 1200 A before 2015 rebuild"),
        ("Remarks", "50 MVA bank nearby"),
    ],
)
def test_an_ordinary_column_is_only_listed(rate, header, cell):
    ran = rate(with_column(header, cell))
    assert is_quiet(ran) and header in ran.err


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Rated kV", 145),
        ("Max kV", "242/145"),
        ("Rating at 230 kV", 800),
        ("Rating", "12/16/20"),
        ("Last rated (A)", 800),
        ("Contact rating", 800),
        ("Interrupter (A)", 600),
        ("Fault limiter (A)", 800),
        ("Peak load limit (A)", 800),
        ("Max load (A)", 800),
        ("Continuous duty (A)", 800),
        ("Base MVA", 150),
        ("Bundle", 2),
    ],
)
def test_one_that_may_limit_still_stops_the_run(rate, header, cell):
    assert rate(with_column(header, cell)).refused(header)


@pytest.mark.parametrize(
    "remark",
    [
        "was derated to 1200 A before the summer",
        "was 2000 A until 2019, now 1200 A",
        "to be upgraded from 1200 A to 1600 A",
        "changed from 1400 A to 1200 A",
        "trap was 800 A at the last inspection",
        "limited to 1200 A by a trap nearby",
    ],
)
def test_a_remark_that_may_still_hold_is_warned_of(rate, remark):
    assert "mentions a lower rating" in rate(with_column("Remarks", remark)).err


@pytest.mark.parametrize(
    "rows",
    [
        [["North Substation (2 x 300 MVA)"], [], NAMES, *ROWS],
        [NAMES, *ROWS, [], ["# Elm switch was 1200 A until 2019"]],
    ],
)
def test_history_and_a_stations_capacity_are_no_limits(rate, rows):
    assert is_quiet(rate(rows))


@pytest.mark.parametrize(
    "side",
    [
        [["Facility", "Start", "End", "Ticket"], ["Elm", DAY, DAY, 884]],
        [["Facility", "Length (mi)", "Year built", "Structures"], ["Elm", 12.4, 1968, 112]],
        [["Facility", "Owner", "County", "Length (ft)"], ["Elm", "PPL", "Berks", 900]],
        [["Date", "Facility", "Old rating", "New rating"], [DAY, "Elm", 1200, 1600]],
        [["Rev", "Description"], [2, "Elm switch replaced, 1200 A to 1600 A"]],
        [["Facility", "Limiting element", "Amps", "LTE"], ["Elm", "Switch", 1600, 1800]],
        [["Facility", "kV", "Limited by", "MVA"], ["Elm", 230, "Switch", 637]],
    ],
)
def test_an_ordinary_side_sheet_is_only_listed(rate, side):
    ran = rate(Side=side)
    assert is_quiet(ran) and "Side" in ran.err


@pytest.mark.parametrize(
    "side",
    [
        [["Ckt", "Thing", "Wire", "Good for"], ["Elm", "Trap", None, 800]],
        [["Elm", 1201, None, 800]],
        [["Facility", "Limiting element", "Amps"], ["Elm", "Trap", 800]],
        [["Facility", "Limiting element", "Amps", "LTE"], ["Elm", "Trap", 1600, 1700]],
        [["Facility", "Limiting element", "MVA"], ["Elm", "Trap", 300]],
        [["Facility", "Limiting element", "Amps"], ["Oak", "Trap", 2000]],
        [["Facility", "Limiting element", "Amps", "Tuner"], ["Elm", "Switch", 1600, 800]],
        [["Facility", "Limiting element", "Amps"], ["Elm", "Switch", 1600, 800]],
    ],
)
def test_one_that_may_hide_a_lower_rating_still_stops_the_run(rate, side):
    assert rate(Side=side).refused('--ignore "Side"')


@pytest.mark.parametrize(
    "names",
    [
        ("Continuous Amps", "Long Term Emergency", "Short-time emergency (A)"),
        ("Normal Rating", "24-hr Emergency", "1 Hour Emergency Rating"),
    ],
)
def test_ratings_named_in_full(rate, names):
    assert at_95(rate([["Line", "Element", "kV", *names], ["L", "CB", 230, 900, 1000, 1100]])) == [900, 1000, 1100]


def test_a_bare_device_is_in_amperes_if_its_figures_are_standard_ratings(rate):
    assert at_95(rate([["Line", "kV", "Breaker (A)", "Line Trap"], ["L", 230, 2000, 1200]]))[0] == 1200
    assert rate([["Line", "kV", "Breaker (A)", "Disconnect"], ["L", 230, 2000, 1201]]).refused("states no unit")
    for name in ("Riser", "Cable", "Xfmr"):  # kcmil or kVA
        assert rate([["Line", "kV", "Breaker (A)", name], ["L", 230, 3000, 2000]]).refused("states no unit")
    assert rate([["Line", "kV", "Breaker", "Disconnect"], ["L", 230, 2000, 1200]]).refused("states no unit")


@pytest.mark.parametrize(
    "above", [[["Latitude", 40.1], ["Longitude", -75.4]], [["Lat:", "40°06'N", None, "Lon:", -75.4]], [["Lat: 40.1"]]]
)
def test_a_site_above_the_header_serves_every_row(rate, above):
    # The guide's table gives this bus 3168 A.
    assert at_95(rate([["Elm Substation"], *above, [], NAMES[:6], ROWS[1][:6]]))[0] == 3168


def test_an_elevation_above_the_header_counts(rate):
    rows = [["Facility", "Element", "kV", "Amps", "rated_as"], ["L", "S", 230, 2000, "switch"]]
    # 1 % less for each 500 m above 1000 m.
    assert at_95(rate([["Elevation (m)", 2000], *rows]))[0] == pytest.approx(0.98 * at_95(rate(rows))[0], abs=1)


def test_a_sheets_name_gives_its_rows_their_voltage(run, workbook):
    def rate(**sheets):
        lists = {name: [["Facility", "Element", "Amps"], row] for name, row in sheets.items()}
        return run("facility", workbook("f.xlsx", **lists), "--format=csv")

    high = {"Elm 230 kV": ["T1", "Switch", 2000]}
    assert at_95(rate(**high, **{"Elm 138kV": ["T1", "Breaker", 1150]}))[0] == 1150 * 138 / 230
    assert rate(**high, **{"Oak 230-138 kV": ["T1", "Breaker", 1200]}).refused("lacks the column kv")
    for row in (["T1", "138 kV breaker", 1200], ["Elm-Ash 138", "Breaker", 1200], ["T1", "LV breaker", 1200]):
        assert rate(**high, **{"Oak 230 kV": row}).refused("State this element's kv")


def test_a_summary_does_not_stop_the_good_facilities(run, workbook):
    rows = [NAMES, *ROWS, ["Oak", "Trap", None, "?", None, 230]]
    summary = [["Facility", "Limited by", "Amps"], ["Elm", "Switch", 1600], ["Oak", "Trap", 800]]
    ran = run("facility", workbook("f.xlsx", List=rows, Side=summary), "--format=csv", "--keep-going")
    assert {row["facility"] for row in ran.rows} == {"Elm"}


def test_a_note_under_a_summary_is_heeded(rate):
    side = [["Facility", "Limited by", "Amps"], ["Elm", "Switch", 1600], [], ["Note: a trap holds Elm to 800 A"]]
    assert "mentions a lower rating" in rate(Side=side).err


def test_a_device_can_be_mapped_in_one_file(run, workbook):
    path = workbook("f.xlsx", List=with_column("Tuner", 800))
    assert at_95(run("facility", path, "--format=csv", "--column", "f.xlsx!amps_of_Tuner=Tuner"))[0] == 800
