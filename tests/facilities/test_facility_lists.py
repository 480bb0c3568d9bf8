"""Facility lists as utilities keep them."""

import pytest
from listing import cures

import pjmrate

BUS = "4in sch40 6063"  # 3168 A by day at 95 °F
HEADER = "Facility,Element,Conductor,Amps,kV,Latitude,Longitude\n"
FIRST = f"{HEADER}Alpha,Bus,{BUS},,230,40.1,-75.4\n"
OPEN_METEO = (
    "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n40.1,-75.4,60.0,0,GMT,GMT\n\n"
    "time,temperature_2m (°F)\n2026-07-14T16:00,84\n2026-07-14T17:00,94\n"
)


@pytest.fixture
def at_95(run, write):
    """By facility and rating, the rows by day at 95 °F."""

    def rate(file, *options):
        ran = run("facility", write("f.csv", file) if isinstance(file, str) else file, "--format", "csv", *options)
        rows = [row for row in ran.rows if (row["scale"], row["ambient_f"], row["period"]) == ("F", "95", "day")]
        return {(row["facility"], row["rating"]): row for row in rows}

    return rate


def amps(rows, facility="Alpha"):
    return [int(row["amps"]) for (name, _), row in rows.items() if name == facility]


@pytest.fixture
def substations(workbook):
    names = HEADER.strip().split(",")
    north = [names, ["Line 1", "Bus", BUS, None, 230, 40.1, -75.4], ["Line 1", "Breaker", None, 4000]]
    south = [names[:5], ["line 1", "Trap", None, 3300, 230], ["Line 2", "CT", None, 800, 138]]
    return workbook("f.xlsx", North=north, South=south, Notes=[["Checked in May"]])


def test_a_facility_on_two_sheets_is_one(at_95, substations):
    rows = at_95(substations)
    assert (amps(rows, "Line 1"), amps(rows, "Line 2")) == ([3168, 3300, 3300], [800] * 3)


def test_a_sheet_for_each_substation_gives_a_forecast_from_open_meteo(run, write, substations):
    ran = run("forecast", substations, write("w.csv", OPEN_METEO), "--hours", 2, "--format", "csv")
    last = [(row["facility"], row["amps"]) for row in ran.rows if row["start"] == "2026-07-14T17:00:00+00:00"]
    assert last[:4] == [("Line 1", "3168"), ("Line 1", "3300"), ("Line 1", "3300"), ("Line 2", "800")]


def test_a_sheet_that_lacks_a_column_stops_the_run_until_a_cure_is_applied(run, at_95, workbook):
    north = [["Facility", "Element", "Amps", "kV"], ["Alpha", "Breaker", 2000, 230]]
    path = workbook("f.xlsx", North=north, South=[["Facility", "Element", "Amps"], ["Alpha", "Trap", 1200]])
    ran = run("facility", path)
    assert ran.refused('sheet "South"', "kv")
    assert amps(at_95(path, *cures(ran.err)[-1]))[0] == 2000
    assert amps(at_95(path, "--set", "kv=230"))[0] == 1200


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{FIRST},Source side jumper,3/0 ACSR,,,,\n", 362),
        (f'{FIRST}"""",Trap,,1200,230,40.1,-75.4\n', 1200),
        (f"{FIRST},Breaker,,2000,,,\n,Trap,,1200,,,\nBravo,CT,,800,138,,\n", 1200),
        (f"{HEADER}Alpha,,,,230,40.1,-75.4\n,Bus,{BUS},,,,\nBravo,,,,138,,\n,CT,,800,,,\n", 3168),
        (f"{HEADER}Alpha,Bus,{BUS},N/A,230,40.1,-75.4\nAlpha,Breaker,n/a,2000,230,40.1,-75.4\n", 2000),
        (f"{FIRST}Alpha,Far trap,,1200,230,40.3,-75.9\n", 1200),
        (f"{FIRST}Alpha,#2 Breaker,,1600,,,\n", 1600),
        (f"{FIRST}Alpha,Transformer,,400 MVA,,,\n", 1004),
        ("Facility,Element,Amps,MVA,kV\nAlpha,Breaker,2000,797,230\n", 2000),
        ("Facility,Element,kV,Breaker (A),Alpha North device (A)\nAlpha,T,69,2000,700\n", 700),
        ("Facility,Element,Amps,kV,Lat,Bus size,Bus\nAlpha,T,4000,69,40.1,4in sch40 6063,North\n", 3168),
        ("Facility,Element,Amps,kV,Source\nAlpha,CT,900,69,#N/A\n", 900),
        ("Ratings in MVA\nFacility,Element,Rating,kV\nAlpha,Bank,1000,765\n", 755),
        ("Facility,Element,Amps,kV,Remarks,Limit,Year,Asset no\nAlpha,CT,900,69,see 1200 A,relay,1987,4711\n", 900),
    ],
)
def test_layouts(at_95, text, expected):
    assert amps(at_95(text))[0] == expected


def test_filling_down_is_reported(run, write):
    out = " ".join(run("facility", write("f.csv", f"{FIRST},Trap,,1200,,,\n")).out.split())
    assert 'row 3: "Facility" is filled down' in out
    assert "row 3: kv is as in the facility's other rows" in out


def test_a_nameless_row_between_facilities_that_repeat_their_names_is_refused(run, write):
    text = f"{FIRST}Alpha,CT,,2000,,,\n,Trap,,600,,,\nBravo,CT,,800,138,,\n"
    assert run("facility", write("f.csv", text), "--keep-going").refused("row 4: the facility is missing")


@pytest.mark.parametrize("site", ["40.1N,75.4W", "N 40 06,W 75 24", "40°06'N,75°24'W"])
def test_coordinates(run, write, site):
    out = run("facility", write("f.csv", f"{HEADER}Alpha,Bus,{BUS},,230,{site}\n")).out
    assert "latitude 40.1°, longitude -75.4°" in out


def test_a_column_for_each_device(at_95):
    head = "Facility,Equipment,kV,Latitude,Conductor,Breaker (A),CT (A),CT LTE (A),Wave Trap (MVA),Jumper\n"
    rows = at_95(f"{head}Alpha,Terminal,230,40.1,{BUS},2000,1200,1700,600,\nBravo,Tap,69,40.1,,900,,,,3/0 ACSR\n")
    limits = [(row["amps"], row["limiting_element"]) for row in rows.values()]
    assert limits[:2] == [("1200", "Terminal CT"), ("1506", "Terminal Wave Trap")]
    assert limits[3] == ("362", "Tap Jumper")
    assert at_95("Line,kV,Breaker (A),Switch (A)\nAlpha,69,2000,600\n")["Alpha", "1h"]["limiting_element"] == "Switch"


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Owner Rating", "900"),
        ("Max load (A)", "900"),
        ("Breaker (kA)", "40"),
        ("Breaker", "1201"),
        ("CT ratio", "600:5"),
        ("Winter", "2400"),
        ("Emergency", "2100"),
        ("MOT (°F)", "167"),
        ("Wind (fps)", "0"),
    ],
)
def test_a_column_that_could_matter_stops_the_run_until_it_is_ignored(run, write, at_95, header, cell):
    text = f"Facility,Element,Amps,kV,{header}\nAlpha,Switch,2000,230,{cell}\n"
    ran = run("facility", write("f.csv", text))
    assert ran.refused(header)
    assert amps(at_95(text, *cures(ran.err)[-1])) == [2000] * 3


def test_the_cures_that_map_a_column(run, write, at_95):
    text = "Facility,Element,Amps,Emergency,kV\nAlpha,Switch,2000,2100,230\n"
    assert amps(at_95(text, *cures(run("facility", write("f.csv", text)).err)[0])) == [2000, 2000, 2100]
    text = f"Facility,Element,Conductor,MOT (°F),kV,Lat\nAlpha,Bus,{BUS},194,230,40.1\n"
    assert amps(at_95(text, *cures(run("facility", write("f.csv", text)).err)[0])) == [3168] * 3
    text = "Facility,Element,Amps,kV\nAlpha,Switch,2000,\n"
    assert at_95(text, *cures(run("facility", write("f.csv", text)).err)[0])["Alpha", "1h"]["mva"] == "796.7"


def test_mva_in_a_row_of_units(at_95):
    rows = at_95("Facility,Element,Normal,24 h,1 h,kV\n,,MVA,MVA,MVA,kV\nAlpha,Bank,1000,1100,1200,765\n")
    assert [(row["amps"], row["mva"]) for row in rows.values()] == [
        ("755", "1000.0"),
        ("830", "1100.0"),
        ("906", "1200.0"),
    ]


def test_lte_and_ste(at_95):
    text = "Facility,Element,Normal (A),LTE (A),STE (A),kV\nAlpha,Breaker,2000,2300,2600,230\n"
    assert amps(at_95(text)) == [2000, 2300, 2600]


def test_an_empty_emergency_rating_takes_the_next_longer_never_a_shorter(at_95, write):
    text = "facility,element,amps,amps_24h,amps_1h,kv\nAlpha,CB,2000,2400,,230\nBravo,CB,2000,,2600,230\n"
    extra = '[[extra_ratings]]\nname = "{}"\nlike = "1h"\n'
    rows = at_95(text, "--profile", write("p.toml", extra.format("4h") + extra.format("dump") + "minutes = 15"))
    assert amps(rows) == [2000, 2400, 2400, 2400, 2400]
    assert amps(rows, "Bravo") == [2000, 2000, 2600, 2000, 2600]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEADER}Alpha,Bus,{BUS},,138/230,40.1,-75.4\n", "not a number, but two"),
        (f"{HEADER}Alpha,Bus,{BUS},,230,,\n", "latitude is missing"),
        (f"{FIRST}Alpha,Bank,,900,138,,\nAlpha,CT,,900,,,\n", "row 4: kv is missing, and this facility has several"),
        ("Facility,Element,Amps,kV,Lat,Riser\nAlpha,CB,2000,69,40,Drake\n", 'CB Riser: "Drake" fits'),
        ("Facility,Element,kV,CT (A),rated_as\nAlpha,T,69,900,ct\n", "rated_as is not for a device's column"),
        ("Facility,Element,Amps,MVA,kV\nAlpha,Bank,2000,400,230\n", "797 MVA at 230 kV, not 400"),
        ("facility,element,amps,kv,longitude,timezone\nA,CT,900,69,75.4,America/New_York\n", "was -75.4 meant"),
        (f"{HEADER.strip()},elevation_ft\nA,a,,900,69,40,-75,\nA,b,,900,69,41,-75,\nA,c,,900,69,,,500\n", "of which"),
    ],
)
def test_refusals(run, write, text, words):
    assert run("facility", write("f.csv", text)).refused(words)


def test_one_cause_gives_one_message(run, write):
    rows = "".join(f"F{number},Bus,{BUS},,230,,\n" for number in range(40))
    assert run("facility", write("f.csv", HEADER + rows)).err.count("latitude is missing") == 1


def test_a_site_that_states_no_zone_must_fit_the_option_and_the_weather(run, write):
    path = write("f.csv", FIRST.replace("-75.4", "75.4"))
    plain, offset = (write(f"{len(z)}.csv", f"time,ambient_f\n2026-07-14T13:00{z},95\n") for z in ("", "-04:00"))
    for weather in ([plain, "--timezone", "America/New_York"], [offset], [write("w.csv", OPEN_METEO)]):
        assert run("forecast", path, *weather, "--hours", 1).refused("was -75.4 meant")


def test_an_elements_table_has_an_account_and_may_be_in_mva(run, at_95, workbook):
    listed = [["facility", "element", "table", "kv"], ["Alpha", "Bank", "T1", 230]]
    curve = [["Ambient (°F)", "Normal MVA", "LTE MVA", "Tested by"], [95, 400, 500, "lab"], [150, 300, 350, "lab"]]
    path = workbook("f.xlsx", List=listed, T1=curve, T2=curve)
    assert [row["mva"] for row in at_95(path).values()] == ["400.0", "500.0", "500.0"]
    of_list, of_table = ([(one.place, one.used) for one in own.entries] for own in pjmrate.inspect(path).accounts)
    assert {('sheet "T1"', True), ('sheet "T2"', False)} <= set(of_list)
    assert ('sheet "T1", column D "Tested by"', False) in of_table
    curve[0][3], curve[1][3], curve[2][3] = "Aged rating", 350, 250
    ran = run("facility", path := workbook("f.xlsx", List=listed, T1=curve))
    assert ran.refused("Aged rating")
    assert at_95(path, *cures(ran.err)[-1])["Alpha", "normal"]["mva"] == "400.0"


def test_the_template_reads_once_it_is_filled_in(run, at_95, tmp_path):
    import openpyxl
    from conftest import EXAMPLES

    assert run("facility-template", "t.xlsx", "--profile", EXAMPLES / "company.toml").code == 0
    assert run("facility-template", "t.xlsx").refused("does not exist yet")
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    sheet, names = book["Facilities"], [cell.value for cell in book["Facilities"][1]]
    assert all(cell.comment for cell in sheet[1])
    ranges = {
        names[rule.sqref.ranges.pop().min_col - 1]: rule.formula1 for rule in sheet.data_validations.dataValidation
    }
    assert [row[0].value for row in book["Lists"][ranges["rated_as"][6:]]] == ["switch", "ct", "oil_breaker", "line"]
    for name, value in {"facility": "Alpha", "element": "CT", "kv": 69, "amps": 1000, "rated_as": "ct"}.items():
        sheet.cell(2, names.index(name) + 1, value)
    book.save(tmp_path / "filled.xlsx")
    assert amps(at_95(tmp_path / "filled.xlsx"))[0] == 953


def test_an_element_that_is_listed_twice_takes_the_lower_rating_with_a_warning(run, workbook):
    old, new = ([["facility", "element", "amps", "kv"], ["Alpha", "CB", own, 69]] for own in (1200, 2000))
    ran = run("facility", workbook("f.xlsx", Old=old, New=new), "--format", "csv")
    assert ran.rows[0]["amps"] == "1200"
    assert 'the lower counts: "CB" of "Alpha"' in ran.err
    assert "Listed twice" not in run("facility", workbook("f.xlsx", Old=new, New=new)).err


@pytest.mark.parametrize(("other", "warned"), [("Bravo - Alpha 1-2", True), ("Alpha-Bravo 12", False)])
def test_names_that_may_be_of_one_facility_bring_a_warning(run, write, other, warned):
    ran = run("facility", write("f.csv", f"facility,element,amps,kv\nAlpha-Bravo 1-2,CB,2000,69\n{other},CT,600,69\n"))
    assert ("nearly the same" in ran.err) is warned
