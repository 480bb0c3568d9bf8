"""Filed facility ratings against a facility list, and the change report between two revisions."""

import openpyxl
import pytest
from conftest import PIPE
from legacy_tables import amps, as_csv, cures

import pjmrate

HEADER = "facility,element,conductor,amps,amps_24h,amps_1h,kv,latitude\n"
UNCHANGED = f"Windsor,Bus,{PIPE},,,,230,40\n"
BEFORE = (
    HEADER
    + UNCHANGED
    + "2301,CT,,1200,1300,1400,138,\n2301,Breaker,,2000,2000,2000,138,\nOld tap,Switch,,600,600,600,69,\n"
)
AFTER = (
    HEADER
    + UNCHANGED
    + "2301,CT,,3000,3000,3000,138,\n2301,Breaker,,2000,2000,2000,138,\nNew tap,Switch,,800,800,800,69,\n"
)


@pytest.fixture
def listed(write):
    return write("list.csv", BEFORE)


@pytest.mark.parametrize("command", ["facility", "seasonal"])
def test_our_own_output_gives_a_change_report(run, write, listed, tmp_path, command):
    run(command, listed, "--season", "winter=50F", "--out", "first", "--pdf-engine", "typst")
    revised = write("revised.csv", AFTER)
    for suffix in ("csv", "xlsx"):
        earlier = next((tmp_path / "first").glob(f"*.{suffix}"))
        assert run("check", earlier, "--facilities", listed, "--tolerance", "0%").code == 0
        result = pjmrate.check(earlier, facilities=revised)
        changes = {row["facility"]: row for row in result.facilities}
        assert {name: row["change"] for name, row in changes.items()} == {
            "2301": "higher",
            "Old tap": "gone",
            "New tap": "new",
            "Windsor": "none",
        }
        assert changes["2301"]["worst_percent"] == pytest.approx(100 * 800 / 1200, abs=0.02)
        assert changes["2301"]["limiting_changes"] == ["CT to Breaker"]
    ran = run("check", earlier, "--facilities", revised, "--out", "out", "--pdf-engine", "typst")
    assert ran.code == 1
    assert "1 moved, 1 with another limiting element, 1 new, 1 gone, 1 unchanged" in ran.out
    book = openpyxl.load_workbook(next((tmp_path / "out").glob("*.xlsx")))
    assert ("2301", "higher") in [row[:2] for row in book["Summary"].iter_rows(values_only=True)]


def mva(current, kv):
    return round(current * 3**0.5 * kv / 1000)


def layouts():
    summer, winter, lte = amps(95, 90), amps(50, 90), amps(95, 115)
    return {
        "wide, amperes": [
            ["Facility", "Summer Normal (95°F)", "Summer LTE (95°F)", "Winter Normal (50°F)"],
            [2301, 1200, 1300, 1200],
            ["WINDSOR", summer, lte, winter],
        ],
        "wide, MVA under seasons": [
            ["Ratings in MVA. Summer 95 °F, winter 50 °F"],
            [None, None, "Summer", None, "Winter"],
            ["Line name", "kV", "Normal", "24 h", "Normal"],
            ["2301", 138, mva(1200, 138), mva(1300, 138), mva(1200, 138)],
            ["Windsor", 230, mva(summer, 230), mva(lte, 230), mva(winter, 230)],
        ],
        "long, MVA": [
            ["Facility", "Ambient (F)", "Rating", "MVA"],
            *(
                ["2301", air, name, mva(value, 138)]
                for air, name, value in ((95, "Normal", 1200), (95, "STE", 1400), (50, "Normal", 1200))
            ),
            *(
                ["Windsor", air, name, mva(value, 230)]
                for air, name, value in ((95, "Normal", summer), (95, "LTE", lte), (50, "Normal", winter))
            ),
        ],
        "a table for each": [
            ["Ratings of 2301"],
            ["Ambient (°F)", "Normal"],
            *([air, 1200] for air in (32, 50, 95)),
            [],
            ["Facility:", "Windsor"],
            [],
            ["Ambient (°F)", "Normal"],
            *([air, amps(air, 90)] for air in (32, 50, 95)),
        ],
    }


@pytest.mark.parametrize("layout", ["wide, amperes", "wide, MVA under seasons", "long, MVA", "a table for each"])
def test_filed_ratings_pass_and_one_that_is_too_high_fails(workbook, listed, layout):
    rows = layouts()[layout]
    result = pjmrate.check(workbook("a.xlsx", S=rows), facilities=listed, tolerance_percent=0.03)
    assert (result.verdict, result.cells.result.tolist()) == ("PASS", ["ok"] * 6 + ["new"])
    rows[-1][-1] = round(rows[-1][-1] * 1.05)
    worst = pjmrate.check(workbook("b.xlsx", S=rows), facilities=listed).facilities[0]
    assert (worst["facility"], worst["change"], worst["cells_out"]) == ("Windsor", "lower", 1)


def test_what_is_not_compared_is_incomplete_until_it_is_cured(run, write, listed):
    rows = [["Facility", "Summer Normal", "Summer Emergency"], ["2301", 1200, 1300], ["Elsewhere", 900, 900]]
    command = ["check", write("filed.csv", as_csv(rows)), "--facilities", listed]
    refusal = run(*command)
    assert refusal.refused('--season "summer=95F"')
    command += ["--season", "summer=95F"]
    ran = run(*command)
    assert (ran.code, "INCOMPLETE: 3 of 4" in ran.out) == (1, True)
    chosen = [["--column", "amps_24h=Summer Emergency"], ["--ignore", "Elsewhere"]]
    assert all(cure in cures(ran.out) for cure in chosen)
    assert "PASS: all 2 cells" in run(*command, *chosen[0], *chosen[1]).out


def test_an_unreadable_file_among_several_keeps_them_from_passing(run, write, listed):
    good = write("good.csv", "Facility,Normal 95F\n2301,1200\n")
    assert run("check", good, "--facilities", listed).code == 0
    ran = run("check", good, write("bad.csv", "nothing here"), "--facilities", listed)
    assert (ran.code, "INCOMPLETE" in ran.out, "bad.csv" in ran.out) == (1, True, True)


def test_amperes_on_the_low_side_of_a_transformer(write):
    listed = write("list.csv", HEADER + "Bank,High CT,,1000,,,230,\nBank,Low CT,,1500,,,115,\n")
    filed = write("filed.csv", "Facility,kV,Normal 95F\nBank,115,1500\nBank,230,750\n")
    assert pjmrate.check(filed, facilities=listed).passed


def test_options_that_do_not_go_with_a_list(run, write, listed):
    command = ("check", write("a.csv", "Facility,Normal 95F\n2301,1200\n"), "--facilities", listed)
    assert run(*command, "--conductor", PIPE).refused("not both")
    assert "--explain has no effect" in run(*command, "--explain").err
