"""What a table states for itself comes before the profile and the options."""

from dataclasses import replace

import openpyxl
import pytest
from conftest import PIPE
from legacy_tables import HEADER, LIMITS, F, amps, as_csv, by_day, cures

import pjmrate

WINDY, HIGH, BRIGHT = {"wind_mps": 1.2192}, {"elevation_m": 1524}, {"emissivity": 0.23, "absorptivity": 0.3}
HOTTER = {"limits": LIMITS | {"Normal": 100}}
ABOVE = {
    "a wind in the title": ([["Ratings at 4 fps wind"]], WINDY, "wind 4 ft/s"),
    "a wind in a cell of its own": ([["Ratings", "4 ft/sec"], []], WINDY, "wind 4 ft/s"),
    "a wind in two units": ([["Wind 4 ft./sec. (1.22 m/s)"]], WINDY, "wind 4 ft/s"),
    "symbols": ([["e = 0.23, a = 0.3"]], BRIGHT, "emissivity 0.23"),
    "longer labels": ([["Design wind speed (ft/s)", 4], ["Substation elevation", 5000, "ft"]], WINDY | HIGH, "wind 4"),
    "still air": ([["Ratings in still air"]], {"wind_mps": 0}, "wind 0 ft/s"),
    "an elevation in the title": ([["Bus at 5,000 ft elevation"]], HIGH, "elevation 5000 ft"),
    "sea level": ([["Ratings at sea level"]], {"elevation_m": 0}, "elevation 0 ft"),
    "names first": ([["Emissivity 0.23 absorptivity 0.3"]], BRIGHT, "emissivity 0.23"),
    "values first": ([["0.23 emissivity, 0.3 absorptivity"]], BRIGHT, "absorptivity 0.3"),
    "one value for both": ([["Emissivity and absorptivity = 0.3"]], dict.fromkeys(BRIGHT, 0.3), "emissivity 0.3"),
    "a limit in the title": ([["Maximum conductor temperature 100 °C"]], HOTTER, "limit 100 °C"),
    "limits by rating": (
        [["Normal 100 °C, 24 h 120 °C, 1 h 130 °C"]],
        {"limits": dict(zip(LIMITS, (100, 120, 130), strict=True))},
        "24h limit 120 °C",
    ),
    "a block with units after": ([["Wind speed", 4, "ft/s"], ["Elevation", 1524, "m"], []], WINDY | HIGH, "wind 4"),
    "a block right above": ([["Elevation (ft)", 5000], ["Wind (fps):", 4]], WINDY | HIGH, "elevation 5000 ft"),
    "a block with symbols": ([["Wind velocity", "Vw", 4, "fps"], []], WINDY, "wind 4 ft/s"),
    "a block across": ([["Wind (fps)", "Emissivity", "Absorptivity"], [4, 0.23, 0.3], []], WINDY | BRIGHT, "wind 4"),
    "a limit in a block": ([["Normal limit", 212, "°F"], []], HOTTER, "normal limit 100 °C"),
    "a conductivity": ([["Conductivity (% IACS)", 50], []], {"conductivity": 50}, "conductivity 50 % IACS"),
}


def table(conductivity=None, **settings):
    pipe = replace(pjmrate.find_conductor(PIPE), conductivity=conductivity) if conductivity else PIPE
    return [HEADER, *by_day(conductor=pipe, **settings)]


@pytest.mark.parametrize("case", ABOVE)
def test_a_statement_is_used_and_printed(run, write, case):
    lines, settings, printed = ABOVE[case]
    command = ("--conductor", PIPE, "--tolerance", "0.6A")
    ran = run("check", write("a.csv", as_csv(lines + table(**settings))), *command)
    assert (ran.code, ran.err) == (0, "")
    assert printed in " ".join(ran.out.split()).partition("Rated with what it states")[2][:120]
    assert run("check", write("b.csv", as_csv(lines + table())), *command).code == 1


@pytest.mark.parametrize("where", ["under", "beside", "on a sheet of inputs", "in the sheet's name", "in a column"])
def test_a_statement_counts_wherever_it_is(workbook, where):
    rows = table(**WINDY)
    sheets = {
        "under": {"S": [*rows, [], ["Note: wind 4 fps"]]},
        "beside": {"S": [[*rows[0], None, None, "Wind speed", 4, "fps"], *rows[1:]]},
        "on a sheet of inputs": {"Inputs": [["Wind speed", "4 fps"]], "S": rows},
        "in the sheet's name": {"Wind 4 fps": rows},
        "in a column": {"S": [["Wind (fps)", *rows[0]], *([4, *row] for row in rows[1:])]},
    }[where]
    assert pjmrate.check(workbook("a.xlsx", **sheets), PIPE, tolerance_percent=0).verdict == "PASS"


def test_each_of_two_stacked_tables_keeps_its_own_note(workbook):
    rows = [*table(**WINDY), ["Note: wind 4 fps"], [], *table(wind_mps=0.9144), ["Note: wind 3 fps"]]
    assert pjmrate.check(workbook("a.xlsx", S=rows), PIPE).passed


@pytest.mark.parametrize("by_option", [False, True])
def test_the_tables_wind_beats_the_profile_and_the_option(run, write, tmp_path, by_option):
    path = write("a.csv", as_csv([["Ratings at 4 fps wind"], HEADER[:2], [95, 3712]]))
    given = ("--wind", "2fps") if by_option else ("--profile", write("p.toml", '[weather]\nwind = "2fps"'))
    ran = run("check", path, "--conductor", PIPE, *given, "--out", "out", "--pdf-engine", "typst")
    assert ran.code == 1
    assert "no effect" in ran.err
    assert "wind 4 ft/s (stated by the table)" in " ".join(ran.out.split())
    rows = openpyxl.load_workbook(tmp_path / "out/a-check.xlsx")["Assumptions"].iter_rows(values_only=True)
    assert ("Wind speed", "4 ft/s", "stated by the table") in [row[:3] for row in rows]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [([["Wind", 4], []], "has no unit"), ([["Wind 4 fps"], ["Wind speed", 3, "fps"], []], "disagrees")],
)
def test_a_statement_in_doubt_is_refused_with_a_cure(run, write, lines, cause):
    command = ("check", write("a.csv", as_csv(lines + table(**WINDY))), "--conductor", PIPE)
    refusal = run(*command)
    assert refusal.refused(cause)
    assert run(*command, *cures(refusal.err)[0]).code in ((0,) if cause == "has no unit" else (0, 1))


def test_brackets_are_a_minus_sign(write):
    rows = [[f"({-air})" if air < 0 else air, amps(air, 90)] for air in (-20, -10, 0, 10)]
    result = pjmrate.check(write("a.csv", as_csv([HEADER[:2], *rows])), PIPE)
    assert (result.passed, result.cells.ambient_f.round().tolist()) == (True, [-20, -10, 0, 10])


@pytest.mark.parametrize("option", [["--ambient-unit", "C"], ["--night"], ["--set", "kv=230"], ["--ignore", "Nothing"]])
def test_an_option_without_effect_brings_a_warning(run, write, option):
    ran = run("check", write("a.csv", as_csv([["Day"], *table()])), "--conductor", PIPE, *option)
    assert ran.code == 0
    assert f"{option[0]} " in ran.err
    assert "no effect" in ran.err


def test_night_serves_a_table_that_does_not_say(run, write):
    ran = run("check", write("a.csv", as_csv(table(night=True))), "--conductor", PIPE, "--night")
    assert (ran.code, ran.err) == (0, "")


def test_the_account_covers_every_sheet_and_names_far_cells(run, workbook):
    path = workbook("a.xlsx", Bus=[["Wind 4 fps"], ["Drawn by AB"], *table(**WINDY)], Old=table(), Notes=[["Hello"]])
    book = openpyxl.load_workbook(path)
    book["Bus"]["ZZ90000"] = "x"
    book["Bus"]["B5000"] = 9000
    book.save(path)
    account = run("inspect", path, "--as", "legacy", "--ignore", "Old", "--format", "json").json["accounts"][0]
    said = {entry["place"]: (entry["used"], entry["remark"]) for entry in account["entries"]}
    assert said['sheet "Bus", cell A1'] == (True, "wind 4 ft/s")
    assert said['sheet "Bus", A3:D8'][1].startswith("15 ratings, by ambient in °F")
    assert said['sheet "Bus", rows 2, 90000'] == (False, "titles and notes")
    assert said['sheet "Bus", row 5000'][1].startswith("NOT CHECKED")
    assert (said['sheet "Old"'], said['sheet "Notes"']) == ((False, "--ignore names it"), (False, "no rating table"))
    assert account["first_rows"][0]["amps"] == f"{amps(F[0], 90, **WINDY)} A"
    assert run("check", path, "--conductor", PIPE, "--sheet", "Old").code == 0
