"""Words that could bear on the ratings are used, or keep the file from passing. Ordinary titles do neither."""

import openpyxl
import pytest
from conftest import PIPE
from legacy_tables import BAR, DRAKE, HEADER, STRAIN, amps, as_csv, by_day, cures, in_mva

import pjmrate

BY_NAME = ["Conductor", "Normal (95°F)"]
WINDY = {"wind_mps": 1.2192}


def drake(limits=STRAIN, **settings):
    return [HEADER, *by_day(limits, conductor=DRAKE, **settings)]


@pytest.fixture
def verdict(write):
    return lambda *rows, name="a.csv": pjmrate.check(write(name, as_csv(rows))).verdict


@pytest.mark.parametrize(
    "lines",
    [
        [["Indoor"]],
        [["Wind parallel to conductor"]],
        [["Wind direction", "along"]],
        [["Vw", 1, "ft/s"]],
        [["Kx", 0.85]],
        [["Ks: 1.2"]],
        [["Derated by 10 %"]],
        [["Limited by clamps to 75 C"]],
        [["Number of conductors", 2]],
        [["5000 ft AMSL"]],
        [["Emissivity / absorptivity", "0.3 / 0.9"]],
        [["Based on a 40 °C rise"]],
        [["Ratings include a 10 % margin"]],
        [["Solar flux 1200 W/m2"]],
        [["Wind of 4 ft/s is no longer used"]],
        [["", "Winter", "Summer"], ["Wind speed (ft/s)", 2, 0]],
        [["Diameter (in)", 0.927]],
        [["Resistance at 75 °C (ohm/mi)", 0.2]],
        [["Material", "Copper"]],
        [["Drake ACSR/SD"]],
        [["Drake ACSR 45/7"]],
        [["Emergency temperature 120 °C"]],
        [["Ampacity: 1400"]],
    ],
    ids=lambda lines: str(lines[-1][0]),
)
def test_what_is_not_understood_is_left_with_a_cure(run, write, lines):
    path = write("a.csv", as_csv([[DRAKE], *lines, [], *drake()]))
    ran = run("check", path, "--format", "json")
    assert (ran.code, ran.json["verdict"]) == (1, "INCOMPLETE")
    assert "NOT UNDERSTOOD" in " ".join(run("check", path).out.split()).partition("Not used:")[2]
    cured = run("check", path, *(word for cure in cures(ran.json["unchecked"][0]["reason"]) for word in cure))
    assert (cured.code, cured.err) == (0, "")


def test_the_cure_for_words_leaves_a_sheet_of_that_name_in(run, workbook):
    path = workbook("a.xlsx", Indoor=[[DRAKE], ["Indoor"], *drake()], Yard=[[DRAKE], *drake()])
    cure = cures(run("check", path, "--format", "json").json["unchecked"][0]["reason"])[0]
    assert "PASS: all 30 cells" in run("check", path, *cure).out


def test_a_files_name_counts_too(verdict):
    assert verdict([DRAKE], *drake(), name="indoor bus.csv") == "INCOMPLETE"
    assert verdict([DRAKE], *drake(), name="bus 2019-03-04 0.5.csv") == "PASS"


def test_ordinary_titles_do_not_block_a_pass(verdict):
    titles = [
        ["Copper Mountain Power & Light, Sun Valley 230 kV Substation, Bay 4"],
        ["Drawing No. E-1234-75C Rev 0.1, sheet 2 of 5"],
        ["Prepared by", "J. Hawk", "Date", "3/4/2019"],
        ["Project No.", 4821],
        ["pjmrate 1.1.0, digest d359cf16c9c9d8c6"],
        ["Table 3.2, per IEEE Std 605-2008, 60 Hz"],
        ["Conductor", DRAKE],
        ["Diameter", 28.14, "mm"],
        ["Resistance at 75 °C (ohm/mi)", 0.139],
        ["Weight (lb/kft)", 1093],
        ["Fault current", 40, "kA"],
        ["Wind 2 ft/s, perpendicular to the conductor"],
        ["Conductor temperature not to exceed 140 °C"],
    ]
    assert verdict(*titles, [], *drake()) == "PASS"


@pytest.mark.parametrize(
    ("lines", "settings"),
    [
        ([["Wind", "calm"]], {"wind_mps": 0}),
        ([["Wind 2 ft/s at 45° to conductor"]], {"wind_angle": 45}),
        ([["Emittance", 0.3]], {"emissivity": 0.3}),
        ([["Number in parallel", 2], ["De-rating factor", 0.9]], {"parallel": 2, "derating": 0.9}),
        ([["Night", "Yes"]], {"night": True}),
        (
            [["", "Normal", "LTE", "STE"], ["Conductor temp (°C)", 75, 100, 125]],
            {"limits": dict(zip(STRAIN, (75, 100, 125), strict=True))},
        ),
    ],
)
def test_more_ways_to_state_a_condition(verdict, lines, settings):
    assert verdict([DRAKE], *lines, [], *drake(**settings)) == "PASS"
    assert verdict([DRAKE], *lines, [], *drake()) == "FAIL"


def test_bars_laid_flat(verdict):
    assert verdict([f"{BAR}, laid flat"], HEADER, *by_day(conductor=BAR, flat=True)) == "PASS"
    assert verdict([f"{BAR}, laid flat"], HEADER, *by_day(conductor=BAR)) == "FAIL"
    assert verdict([f"{BAR}, horizontal"], HEADER, *by_day(conductor=BAR)) == "INCOMPLETE"


@pytest.mark.parametrize("line", [["Night", "No"], ["Not for use at night"], ["From the night shift"]])
def test_a_night_that_is_not_stated_is_not_taken(verdict, line):
    assert verdict([DRAKE], line, [], *drake(night=True)) == "FAIL"


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Design Temp", 75), ("Derate", 0.8), ("Notes", "limited to 75 C"), ("Type", "AAC"), ("Size (kcmil)", 477)],
)
def test_a_column_beside_the_ratings_counts(run, write, heading, cell):
    path = write("a.csv", as_csv([[*BY_NAME, heading], [DRAKE, amps(95, 105, conductor=DRAKE), cell]]))
    ran = run("check", path, "--format", "json").json
    assert ran["verdict"] == "INCOMPLETE"
    assert run("check", path, *cures(ran["unchecked"][0]["reason"])[0]).code == 0


def test_words_in_a_conductors_cell_count(run, write, verdict):
    assert verdict(BY_NAME, ["Drake ACSR (75°C)", amps(95, 105, conductor=DRAKE)]) == "INCOMPLETE"
    for rows in ([BY_NAME, ["Drake ACSR jumper", amps(95, 105, conductor=DRAKE)]], [[f"{DRAKE} jumper"], *drake()]):
        ran = run("check", write("b.csv", as_csv(rows)))
        assert ran.code == 0
        assert "other words" in " ".join(ran.out.split())


@pytest.mark.parametrize("title", ['2" IPS Al', "Tap (477)", "Bus type 7", "Hwak", "336.4 AL"])
def test_an_unknown_conductor_inherits_no_other(verdict, title):
    assert verdict([DRAKE], [], *drake(), [], [title], *drake()) == "INCOMPLETE"


@pytest.mark.parametrize("line", [["Conductor:", "Bus type 7"], ["Bus type 7 (replaces Drake ACSR)"]])
def test_the_files_name_does_not_beat_a_label(run, write, line):
    assert run("check", write("drake acsr.csv", as_csv([line, [], *drake()]))).refused("not known")


@pytest.mark.parametrize(
    ("first", "settings", "second"),
    [("High wind case: 4 ft/s", WINDY, "Standard ratings"), ("Night", {"night": True}, "Summer ratings")],
)
def test_a_title_does_not_leak_into_the_next_table(verdict, first, settings, second):
    above = ([DRAKE], [], [first], *drake(**settings), [], [second])
    assert (verdict(*above, *drake()), verdict(*above, *drake(**settings))) == ("PASS", "FAIL")


@pytest.mark.parametrize(
    "titles", [[[f"{DRAKE}, 4 ft/s"], ["Day"]], [[f"{DRAKE}, 4 ft/s, day"]], [[f"{DRAKE}, 4 ft/s"]]]
)
def test_a_heading_holds_for_another_case_of_the_same(verdict, titles):
    assert verdict(*titles, *drake(**WINDY), [], ["Night"], *drake(night=True, **WINDY)) == "PASS"


def test_only_the_tables_own_voltage_is_taken(run, write, verdict):
    table = [["Ambient (°F)", "Normal (MVA)", "LTE (MVA)", "STE (MVA)"], *in_mva(drake()[1:], 230)]
    assert verdict([f"{DRAKE}, 230,000 V"], *table) == "PASS"
    assert verdict([f"{DRAKE}, 230 kV"], *table, [], [f"{DRAKE}, low side"], *table) == "INCOMPLETE"
    for lines in ([["115-230 kV transformer"]], [["BIL 230 kV"]], [["Oak 230 kV"], ["Bus voltage", 115]]):
        assert run("check", write("b.csv", as_csv([[DRAKE], *lines, [], *table]))).code == 2


def test_a_footnoted_cell_is_compared(verdict):
    rows = drake()
    rows[1][1] = f"{rows[1][1]}*"
    assert verdict([DRAKE], *rows, [], ["* Checked in the field"]) == "PASS"
    assert verdict([DRAKE], *rows, [], ["* With a fan"]) == "INCOMPLETE"


def test_a_files_name_does_not_make_amperes_kiloamperes(verdict):
    assert verdict([DRAKE], *drake(), name="ratings (kA).csv") == "PASS"


def test_a_changed_number_on_a_facilitys_own_sheet_is_found(run, write, tmp_path):
    listed = write(
        "list.csv", f"facility,element,conductor,kv,latitude\nOak,Bus,{PIPE},230,40\nElm,Bus,{DRAKE},138,40\n"
    )
    run("facility", listed, "--out", "out", "--pdf-engine", "typst")
    book = openpyxl.load_workbook(path := tmp_path / "out/list-ratings.xlsx")
    book["Elm"]["C10"].value += 400
    book.save(path)
    cells = pjmrate.check(path, facilities=listed).cells
    assert cells[cells.result != "ok"].place.tolist() == ['list-ratings.xlsx, sheet "Elm", cell C10']


def test_a_facility_filed_without_ratings_is_not_checked(run, write):
    listed = write("list.csv", "facility,element,amps,kv\nOak,CT,1200,230\nElm,CT,800,138\n")
    command = ("check", write("a.csv", "Facility,Normal (95°F)\nOak,1200\nElm,\n"), "--facilities", listed)
    ran = run(*command, "--format", "json").json
    assert ran["verdict"] == "INCOMPLETE"
    assert run(*command, *cures(ran["unchecked"][0]["reason"])[0]).code == 0
