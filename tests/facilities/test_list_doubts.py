"""What a facility list's names, titles, notes and other sheets say of its rows."""

import pytest
from listing import at_95, cures

NAMES = ["Facility", "Element", "kV", "Amps"]
FIRST = "Facility,Element,kV,Amps\nT1,HV switch,230,2000\n"
SITED = [*NAMES, "rated_as", "station"]
WEATHER = "time,CHI (F),PIT (F)\n2026-07-14T16:00Z,50,104\n"


@pytest.fixture
def rate(run, write, workbook):
    def command(file, *options):
        path = write("f.csv", file) if isinstance(file, str) else workbook("f.xlsx", **file)
        return run("facility", path, "--format", "csv", *options)

    return command


def two_yards(name, *rows):
    return {"Alpha": [NAMES, ["T1", "Switch", 230, 2000]], name: [*rows, NAMES, ["T1", "Breaker", None, 1200]]}


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (f"{FIRST},138 kV breaker,,1200\n", "its name states 138 kV, but it would take 230"),
        (f"{FIRST}T1,Low-side CT,,1200\n", "is of a low side"),
        (two_yards("138kV yard"), "name or heading states 138 kV"),
        (two_yards("Bravo", ["The 138 kV yard"]), "name or heading states 138 kV"),
        (two_yards("B") | {"B": [NAMES, ["T1", "CB", None, 1200], ["L9", "CB", 138, 900]]}, "its sheet state 138 kV"),
        ("Facility,Element,Voltage,Amps\nT1,CB,13.8 kV,1200\nT1,Main,480,3000\n", "480 may be in volts"),
        (f"{FIRST}same,Trap,230,800\n", '"same" is no name'),
        (f"{FIRST}^,Trap,230,800\n", '"^" is no name'),
        (f"{FIRST},,,\n,Trap,230,800\nL2,CB,230,3000\n", "row 4: the facility is missing after an empty row"),
    ],
)
def test_refusals(rate, file, words):
    assert rate(file).refused(words)


@pytest.mark.parametrize(
    "file",
    [
        f"{FIRST}T1,245 kV breaker 52-1,,1200\n",
        f"{FIRST}T1,230/138 kV bank,,1200\n",
        f"{FIRST}T1,Valve hall trap,,1200\n",
        f"{FIRST},,,\n,Trap,230,1200\n,,,\nL2,CB,230,3000\n",
        f"{FIRST}T1,CT,230,1200\nNote: the CT of T1 is good for 1200 A\n",
        "Spring Hill ratings\n" + f"{FIRST}T1,CT,230,1200\n",
        two_yards("230-138 kV yard"),
        two_yards("Bravo") | {"Assets": [["Line", "Year", "Peak load (A)"], ["T1", 1100, 400]]},
    ],
)
def test_what_contradicts_nothing_is_read_without_a_word(rate, file):
    ran = rate(file)
    assert at_95(ran)[0] == 1200 and "Warning" not in ran.err


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (f"{FIRST}T1,138 kV breaker,230,2000\n", "name states a lower voltage than its kv"),
        (FIRST.replace("T1", "Bank 230/138 kV"), "the facility's name states a lower voltage"),
        (f"Winter ratings\n{FIRST}", "for cooler air"),
        (f"{FIRST}T1,Breaker,230,40000\n", "more like an interrupting rating"),
        ("Facility,Element,kV,Amps,Remarks\nT1,CB,230,2000,Derated to 1200 A\n", "mentions a lower rating"),
        ({"List": [NAMES, ["T1", "CB", 230, 2000]], "Log": [["T1 had an 800 A trap"]]}, "may be a lower rating"),
        (f"{FIRST}(Line 2201),Trap,230,800\n", "only continues the name above"),
        (f"{FIRST}T2,CB,230,2000\nT1 & T2,Tie,230,800\n", "name several facilities"),
    ],
)
def test_what_may_be_right_is_read_with_a_warning(rate, file, words):
    ran = rate(file)
    assert at_95(ran)[0] == 2000 and words in ran.err


@pytest.mark.parametrize(
    "file",
    [
        f"{FIRST}Note: a trap limits T1 to 800 A until it is replaced\n",
        {"List": [NAMES, ["T1", "CB", 230, 2000]], "Relays": [["Line", "Relay", "Loadability"], ["T1", "21P", 800]]},
        {"List": [NAMES, ["T1", "CB", 230, 2000]], "Traps": [["Ckt", "Make", "Size"], ["T1", "Any", "800 A"]]},
    ],
)
def test_a_lower_rating_beside_the_list_stops_the_run_until_it_is_ignored(rate, file):
    ran = rate(file)
    assert ran.refused("lower rating")
    assert at_95(rate(file, *cures(ran.err)[0]))[0] == 2000


@pytest.mark.parametrize(
    "text",
    [
        "Alpha yard at elevation 2000 m\nFacility,Element,kV,Amps,rated_as\nL,S,230,2000,switch\n",
        "Facility,Element,kV,Amps,rated_as,ASL (m)\nL,S,230,2000,switch,2000\n",
    ],
)
def test_an_elevation_is_not_passed_over(rate, text):
    # 1 % less for each 500 m above 1000 m.
    at_sea_level = at_95(rate("Facility,Element,kV,Amps,rated_as\nL,S,230,2000,switch\n"))[0]
    assert at_95(rate(text, *cures(rate(text).err)[0]))[0] == pytest.approx(0.98 * at_sea_level, abs=1)


@pytest.mark.parametrize(
    "sheets",
    [
        {"A": [SITED, ["L", "S1", 230, 2000, "switch", "CHI"]], "B": [SITED, ["M", "S", 230, 900, "switch", "PIT"]]},
        {"A": [SITED, ["L", "S1", 230, 2000, "switch", "CHI"], ["M", "S", 230, 900, "switch", "PIT"]], "PIT": [SITED]},
        {"A": [[*SITED, "Substation"], ["L", "S1", 230, 2000, "switch", "CHI", "Near"]]},
    ],
)
def test_the_far_end_does_not_take_the_near_ends_station(run, write, workbook, sheets):
    def forecast(*far_end):
        *_, last = sheets
        row = [*far_end, "Far"][: len(sheets[last][0])]
        path = workbook("f.xlsx", **sheets | {last: [*sheets[last], row]})
        return run("forecast", path, write("w.csv", WEATHER), "--hours", 1, "--format", "csv")

    assert forecast("L", "S2", 230, 1200, "switch", None).refused("it would take its station from another")
    assert forecast("L", "S2", 230, 1200, "switch", "PIT").rows[0]["ambient_f"] == "105"
    assert forecast("L", "Relay", 230, 1200, None, None).rows[0]["amps"] == "1200"


def test_a_plain_list_with_one_site_for_two_substations_is_read_with_a_warning(rate):
    ran = rate("Sub,Facility,Element,kV,Conductor,Lat\nA,L,Bus,230,drake acsr,40.1\nB,L,Jumper,230,3/0 ACSR,\n")
    assert at_95(ran)[0] == 362 and "row 3: it takes its latitude from another substation" in ran.err


@pytest.mark.parametrize(
    ("first", "second", "warned"),
    [
        ("Alpha-Bravo", "Alpha-Brvo", True),
        ("Alpha-Bravo", "Barvo to Alpha", True),
        ("Line 2201", "L2201", True),
        ("Line 0201", "201 (cont'd)", True),
        ("Mt. Airy #1", "Mount Airy No. 1", True),
        ("Alpha-Bravo", "Alpha-Bravo 230 kV", True),
        ("Alpha-Bravo", "Alpha-Bravo 230", True),
        ("Alpha-Bravo 138 kV", "Alpha-Bravo 230 kV", False),
        ("Line 1001", "Line 1002", False),
        ("Bus A", "Bus B", False),
        ("Bank 1", "Line 1", False),
        ("Easton tap", "Weston tap", False),
        ("Alpha-Bravo 1", "Alpha-Brvo 2", False),
    ],
)
def test_names_that_are_nearly_alike(rate, first, second, warned):
    ran = rate(f"Facility,Element,kV,Amps\n{first},CB,230,3000\n{second},Trap,230,800\n")
    assert ("nearly the same" in ran.err) is warned


def test_a_series_of_names_brings_no_warning(rate):
    names = [f"Line {1000 + number}" for number in range(30)] + [f"Feeder WEST{letter}" for letter in "ABCD"]
    assert "Warning" not in rate("Facility,Element,kV,Amps\n" + "".join(f"{name},CB,69,900\n" for name in names)).err
