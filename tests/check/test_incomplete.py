"""A file passes only if everything in it that looks like a rating was compared."""

import openpyxl
import pytest
from conftest import EXAMPLES, PIPE
from legacy_tables import DRAKE, HEADER, HOT, F, amps, as_csv, by_day, cures, in_mva, two_way
from pypdf import PdfReader

import pjmrate


@pytest.fixture
def two_unknown_columns(write):
    rows = [[air, normal, round(1.2 * lte), round(1.2 * ste)] for air, normal, lte, ste in by_day()]
    return write("old.csv", as_csv([["Ambient (F)", "Normal", "Emergency", "Load Dump"], *rows]))


def test_unread_columns_are_incomplete_in_every_format(run, two_unknown_columns, tmp_path):
    command = ("check", two_unknown_columns, "--conductor", PIPE)
    text = run(*command, "--out", "out", "--pdf-engine", "typst")
    data, table = run(*command, "--format", "json"), run(*command, "--format", "csv")
    verdict = "INCOMPLETE: 10 of 15 cells were not checked"
    assert (text.code, data.code, table.code) == (1, 1, 1)
    assert verdict in text.out
    assert (data.json["passed"], data.json["verdict"], data.json["cells_unchecked"]) == (False, "INCOMPLETE", 10)
    assert [row["result"] for row in table.rows] == ["ok"] * 5 + ["unchecked"] * 10
    assert verdict in table.err
    assert verdict in openpyxl.load_workbook(tmp_path / "out/old-check.xlsx")["Summary"]["A2"].value
    assert verdict in PdfReader(tmp_path / "out/old-check.pdf").pages[0].extract_text()
    result = pjmrate.check(two_unknown_columns, PIPE)
    assert (result.passed, result.verdict, len(result.unchecked)) == (False, "INCOMPLETE", 2)


def test_the_cures_for_unread_columns_work(run, two_unknown_columns):
    command = ("check", two_unknown_columns, "--conductor", PIPE)
    offered = cures(run(*command).out)
    mapping = [["--column", "amps_24h=Emergency"], ["--column", "amps_1h=Load Dump"]]
    ignoring = [["--ignore", "Emergency"], ["--ignore", "Load Dump"]]
    assert all(cure in offered for cure in mapping + ignoring)
    mapped, ignored = run(*command, *mapping[0], *mapping[1]), run(*command, *ignoring[0], *ignoring[1])
    assert "FAIL: 10 of 15" in mapped.out
    assert "PASS: all 5" in ignored.out
    assert mapped.err == ignored.err == ""


def table():
    return [HEADER, *by_day()]


def beside(rows, *more):
    return [[*row, *cells] for row, *cells in zip(rows, *more, strict=True)]


def listed(*more):
    return [["Ambient F", "Rating", "Amps", *more[:1]], *([air, "Normal", amps(air, 90), *more[1:]] for air in F)]


HIDING_PLACES = {
    "rows under no header": (lambda: {"S": [["Ambient °C", *HOT], *two_way(), ["Night"], *two_way(True)]}, 16),
    "a column without a heading": (lambda: {"S": beside(table(), [None, *[9000] * 5])}, 5),
    "a column further right": (lambda: {"S": beside(table(), *[[None] * 6] * 3, ["Storm", *[9000] * 5])}, 5),
    "day and night emergencies": (lambda: {"S": beside(table(), ["Day Emerg", *F], ["Night Emerg", *F])}, 10),
    "a sheet without ambients": (lambda: {"S": table(), "Filed": [["Season", "Normal"], ["Summer", 9000]]}, 1),
    "a sheet of bare numbers": (lambda: {"S": table(), "Other": [[95, 9000, 9100], [50, 9500, 9600]]}, 4),
    "a rating in an input block": (lambda: {"S": [["Summer rating", 9000, "A"], [], *table()]}, 1),
    "a rating under the table": (lambda: {"S": [*table(), [], ["Emergency rating (A)", 9000]]}, 1),
    "a rating in a note": (lambda: {"S": [*table(), [], ["Emergency rating: 9000 A"]]}, 1),
    "a heading with temp in it": (lambda: {"S": beside(table(), ["High temp", *[9000] * 5])}, 5),
    "a lone column": (lambda: {"S": table(), "Other": [["Amps"], [9000], [9500]]}, 2),
    "a sheet named like a heat term": (lambda: {"S": table(), "QC": [["Bay", "Normal"], ["North", 9000]]}, 1),
    "MVA without a voltage": (lambda: {"S": beside(table(), ["Normal MVA", *[900] * 5])}, 5),
    "megawatts": (lambda: {"S": beside(table(), ["Normal (MW)", *[900] * 5])}, 5),
    "a second column in a list": (lambda: {"S": listed("Filed", 9000)}, 5),
    "an unknown rating in a list": (lambda: {"S": [*listed(), [95, "Load dump", 9000]]}, 1),
    "an unknown conductor": (
        lambda: {"S": [["Conductor", "Normal at 95 °F"], [PIPE, amps(95, 90)], ["Mystery wire", 900]]},
        1,
    ),
}


@pytest.mark.parametrize("place", HIDING_PLACES)
def test_a_rating_is_never_passed_over_and_can_be_ignored(run, workbook, place):
    sheets, count = HIDING_PLACES[place]
    command = ("check", workbook("a.xlsx", **sheets()), "--conductor", PIPE)
    result = run(*command, "--format", "json").json
    assert result["verdict"] == "INCOMPLETE"
    assert count <= result["cells_unchecked"] <= count + 4  # Ambients beside them may count too.
    ignoring = [cure for one in result["unchecked"] for cure in cures(one["reason"]) if cure[0] == "--ignore"]
    ran = run(*command, *(argument for cure in ignoring for argument in cure))
    assert (ran.code, ran.err) == (0, "")


@pytest.mark.parametrize("title", ["Pipe of 55 % conductivity", "Low resistance joints", "Heat loss method"])
def test_a_title_does_not_hide_a_table(workbook, title):
    wrong = [HEADER, *([air, *(2 * one for one in rest)] for air, *rest in by_day())]
    assert pjmrate.check(workbook("a.xlsx", A=table(), B=[[title], [], *wrong]), PIPE).verdict == "FAIL"


def test_a_column_of_marked_numbers_is_not_taken_for_remarks(run, workbook):
    path = workbook("a.xlsx", S=beside(table(), ["Load dump", *["9000*"] * 5]))
    result = pjmrate.check(path, PIPE)
    assert (result.verdict, (result.cells.result == "unchecked").sum()) == ("INCOMPLETE", 5)


def test_what_is_no_rating_does_not_stand_in_the_way(workbook):
    path = workbook(
        "a.xlsx",
        Ratings=beside(table(), ["Difference (%)", *[101] * 5], ["qc (W/ft)", *[120] * 5], ["Remarks", *"abcde"]),
        Data=[["Size (kcmil)", "Weight (lb/kft)", "Rated strength (lb)"], [795, 1094, 31500]],
        Revisions=[["Rev", "Year", "By"], [1, 2009, "AB"], [2, 2014, "CD"]],
        Cover=[["Project", 48213], ["Elevation", 1000, "ft"]],
    )
    assert pjmrate.check(path, PIPE).verdict == "PASS"


def test_mva_is_converted_at_the_voltage_that_is_stated_or_set(run, write):
    rows = [HEADER, *in_mva(by_day(), 230)]
    stated = write("a.csv", as_csv([["4 in bus ratings in MVA at 230 kV"], *rows]))
    cells = pjmrate.check(stated, PIPE, tolerance_percent=0.05).cells
    assert set(cells.result) == {"ok"}
    assert cells.legacy_amps[3] == pytest.approx(3712, abs=1.3)
    command = ("check", write("b.csv", as_csv([["Ratings in MVA"], *rows])), "--conductor", PIPE)
    refusal = run(*command)
    assert refusal.refused("voltage")
    assert run(*command, *cures(refusal.err)[0]).code == 0
    assert run(*command, "--set", "kv=138").code == 1


def test_helper_columns_are_left_and_listed(run, write):
    rows = [[air, "Drake", 100, amps(air, 100, unit="C", conductor=DRAKE), -3.92, 5.93] for air in (40, 30)]
    header = [["Ambient C", "Conductor", "MOT C", "Current (A)", None, None], [None, None, None, "Workbook", "a", "b"]]
    ran = run("check", write("a.csv", as_csv(header + rows)), "--conductor", DRAKE)
    assert "PASS: all 2 cells" in ran.out
    assert "column F" in ran.out.partition("Not used")[2]


def test_a_column_can_be_mapped_to_a_rating_of_the_profile(run, two_unknown_columns):
    options = ("--profile", EXAMPLES / "company.toml", "--column", "amps_15min=Load Dump", "--format", "csv")
    rows = run("check", two_unknown_columns, "--conductor", PIPE, *options).rows
    assert [row["rating"] for row in rows].count("15min") == 5


def test_a_digest_that_ends_like_amperes_is_no_rating(run, write):
    rows = [[air, "normal", normal, "pjmrate 1.1.0, digest 09c4be512f6d337a"] for air, normal, *_ in by_day()]
    path = write("old.csv", as_csv([["ambient_f", "rating", "amps", "record"], *rows]))
    assert run("check", path, "--conductor", PIPE).code == 0


def test_a_wind_in_the_print_header_counts(run, workbook):
    book = openpyxl.load_workbook(path := workbook("old.xlsx", Ratings=[HEADER, *by_day()]))
    book.active.oddHeader.center.text = "Wind 4 ft/s"
    book.active.oddFooter.center.text = "Example Power, page &P of &N"
    book.save(path)
    ran = run("check", path, "--conductor", PIPE)
    assert ran.code == 1 and "FAIL" in ran.out and "print header" in ran.out
    book.active.oddHeader.center.text = "Wind 2 ft/s"
    book.save(path)
    assert run("check", path, "--conductor", PIPE).code == 0
