import openpyxl
import pytest
from conftest import EXAMPLES, PIPE
from legacy_tables import GROUPED, HOT, LIMITS, F, amps, by_rating, turned, two_way

import pjmrate
from pjmrate import InputError

LAYOUTS = {
    "one row a rating": lambda: [
        ["Ambient F", "Day/Night", "Rating", "Amps"],
        *(
            [air, period, name, amps(air, limit, period == "Night")]
            for air in F
            for period in ("Day", "Night")
            for name, limit in LIMITS.items()
        ),
    ],
    "two-row header": lambda: [
        ["Bus ratings, day and night"],
        [],
        *GROUPED,
        *by_rating(),
        [],
        ["Note: 2 decimals dropped"],
    ],
    "one-row header": lambda: [
        ["ambient_f", *(f"{period}_{name}" for period in ("day", "night") for name in ("normal", "24h", "1h"))],
        *by_rating(),
    ],
    "period column": lambda: [
        ["Air temp (F)", "Period", "Continuous", "LTE", "STE"],
        *([row[0], name, *row[at : at + 3]] for row in by_rating() for name, at in (("Day", 1), ("Night", 4))),
    ],
    "ambient across ratings": lambda: turned(
        [["Ambient °F", *(f"{period} {name}" for period in ("Day", "Night") for name in LIMITS)], *by_rating()]
    ),
    "two-way": lambda: [["Night"], [None, "Conductor temperature (°C)"], ["Ambient (°C)", *HOT], *two_way(True)],
    "two-way, units in cells": lambda: [
        ["Ambient", *(f"{hot}°C" for hot in HOT)],
        *([f"{row[0]} °C".replace("-", "−"), *row[1:]] for row in two_way()),
    ],
    "two-way, turned": lambda: [
        [None, "Ambient temperature (°C)"],
        *turned([["Conductor temp (°C)", *HOT], *two_way()]),
    ],
    "two-way, corner label": lambda: turned(
        [["Conductor °C \\ Ambient °F", *HOT], *([air, *(amps(air, hot) for hot in HOT)] for air in F)]
    ),
    "two-way, ambient labels the top": lambda: turned([["Ambient (°C)", *HOT], *two_way()]),
    "a row for each season": lambda: [
        ["Summer 95 °F, winter 50 °F"],
        ["Season", *LIMITS],
        *([name, *by_rating()[at][1:4]] for name, at in (("Summer", 3), ("Winter", 1))),
    ],
    "ambient across 24 h": lambda: turned([["Ambient °F", "Normal", "24 h", "1 h"], *(row[:4] for row in by_rating())]),
    "stacked": lambda: [
        ["Day"],
        ["Ambient °C", *HOT],
        *two_way(),
        [],
        ["Night (no sun)"],
        ["Ambient °C", *HOT],
        *two_way(True),
    ],
    "side by side": lambda: [
        ["Day, wind 4 fps", *[None] * 5, "Night, wind 2 fps"],
        ["Ambient °C", *HOT, None, "Ambient °C", *HOT],
        *([*a, None, *b] for a, b in zip(two_way(wind_mps=1.2192), two_way(True), strict=True)),
    ],
}
COUNTS = [30, 30, 30, 30, 30, 16, 16, 16, 20, 16, 6, 15, 32, 32]


@pytest.mark.parametrize(("layout", "count"), list(zip(LAYOUTS, COUNTS, strict=True)))
def test_every_layout_passes_and_one_changed_cell_is_found(workbook, layout, count):
    rows = LAYOUTS[layout]()
    result = pjmrate.check(workbook("a.xlsx", Sheet=rows), PIPE, tolerance_percent=0.02)
    assert (result.passed, len(result.cells)) == (True, count)
    next(row for row in reversed(rows) if row and isinstance(row[-1], int))[-1] *= 1.02
    cells = pjmrate.check(workbook("b.xlsx", Sheet=rows), PIPE).cells
    assert cells.result[cells.result != "ok"].tolist() == ["lower"]


def test_several_sheets_and_what_is_skipped(run, workbook):
    table = [["Ambient °C", *HOT]]
    path = workbook(
        "a.xlsx",
        Cover=[["Ambient temperature", 35], ["Wind", 2]],
        Day=table + two_way(),
        Night=table + two_way(True),
        DeltaT=[*table, [0, *HOT]],
    )
    result = run("check", path, "--conductor", PIPE, "--format", "json").json
    assert (result["passed"], result["cells_compared"], len(result["tables"])) == (True, 32, 2)
    assert [name for name in ("Cover", "DeltaT") if any(name in reason for reason in result["skipped"])] == [
        "Cover",
        "DeltaT",
    ]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        (PIPE, []),
        ("drake acsr", ["--application", "non-strain", "--wind", "3fps"]),
        ("1/4x4 copper bar", ["--profile", EXAMPLES / "company.toml"]),
    ],
)
def test_our_own_output_passes(run, write, tmp_path, name, options):
    run("report", name, "--pdf-engine", "typst", "--compare-wind", "6fps", *options)
    table = write("table.csv", run("table", name, "--format", "csv", *options).out)
    ratings = len(table.read_text().splitlines()) - 1
    for path, count in (
        (table, ratings),
        (next(tmp_path.glob("output/*.xlsx")), ratings * 61 // 56 + 6 * 56 * 16 + 56 * 12),
    ):
        result = run("check", path, "--conductor", name, "--tolerance", "0%", "--format", "json", *options).json
        assert (result["passed"], result["cells_compared"]) == (True, count)


def test_a_failure_exits_1_and_is_written_out(run, workbook, tmp_path):
    rows = by_rating()
    rows[0][1] *= 1.02
    rows[1][2] *= 0.98
    ran = run("check", workbook("old.xlsx", Sheet=GROUPED + rows), "--conductor", PIPE, "--out", "out")
    assert ran.code == 1
    assert (
        ran.out.index("We rate higher")
        < ran.out.index("cell C4")
        < ran.out.index("We rate lower")
        < ran.out.index("cell B3")
    )
    assert {"We rate higher than legacy", "We rate lower than legacy", "Heat map 1"} < set(
        openpyxl.load_workbook(tmp_path / "out/old-check.xlsx").sheetnames
    )
    assert (tmp_path / "out/old-check.pdf").stat().st_size > 5000


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["a", "b"], [1, 2]], "found no rating table"),
        ([["Ambient", "Normal"], [10, 4580], [35, 3712]], "°F or °C"),
        ([["Ambient °C", "Normal"], [10, "#REF!"], [35, 3712]], "cell B2"),
        ([["Ambient °C", "Normal"], [10, 4580], ["abc 20", 4259], [35, 3712]], "cell A3"),
        ([["Ambient °C", "Normal"], ["10-", 4580], [35, 3712]], "cell A2"),
        ([["Ambient °C", "Normal"], [None, 4580], [35, 3712]], "cell A2"),
        ([["Ambient °C", "Normal", "Normal"], [10, 4580, 4971]], "Label day and night"),
        ([["Ambient °C", "Emergency"], [10, 4580]], "names no rating"),
    ],
)
def test_what_cannot_be_read_is_an_error_never_a_pass(workbook, rows, message):
    with pytest.raises(InputError, match=message):
        pjmrate.check(workbook("a.xlsx", Sheet=rows), PIPE)


def test_the_ambient_can_be_mapped(workbook):
    path = workbook("a.xlsx", Sheet=[["Outdoor", *LIMITS], *(row[:4] for row in by_rating())])
    assert pjmrate.check(path, PIPE, columns={"ambient_f": "Outdoor"}).passed


def test_our_workbooks_need_no_options(run, tmp_path):
    options = ("--parallel", "2", "--derating", "0.9", "--wind", "3fps", "--method", "cautious")
    run("report", "2 bars 1/4x4 copper flat", "--pdf-engine", "typst", *options)
    run("workbook", "drake acsr", PIPE, "--out", "output")
    files = run("check", "output", "--tolerance", "0%", "--format", "json").json["files"]
    assert [row["verdict"] for row in files] == ["PASS", "PASS"]
