"""Finding each table's conductor, and tables with a row for each."""

import pytest
from conftest import PIPE
from legacy_tables import DOVE, DRAKE, HEADER, STRAIN, F, amps, as_csv, by_day, cures

import pjmrate

FULL_NAMES = ["Drake ACSR 795 kcmil 26/7", "Dove ACSR 556.5 kcmil 26/7"]


def table(conductor=DRAKE):
    return [HEADER, *by_day(STRAIN, conductor=conductor)]


@pytest.mark.parametrize(
    ("file", "sheet", "lines", "named_by"),
    [
        ("a", "S", [["Ratings for 795 ACSR Drake, rev 3"]], "cell A1"),
        ("a", "S", [["Conductor:", "Drake ACSR"], []], "cell B1"),
        ("a", "S", [["Size (kcmil)", 795], ["Material", "ACSR"], ["Stranding", "26/7"], []], "cell A1"),
        ("a", "795 Drake ACSR", [], "the name of sheet"),
        ("drake_acsr_2019", "S", [], "the file's name"),
        ("795 ACSR 26-7", "S", [["Drake"]], "cell A1"),
        ("Eagle Ridge bus", "S", [[DRAKE]], "cell A1"),
    ],
)
def test_the_conductor_is_found_and_its_source_is_told(run, workbook, file, sheet, lines, named_by):
    ran = run("check", workbook(f"{file}.xlsx", **{sheet: lines + table()}))
    assert ran.code == 0, ran.err
    assert named_by in " ".join(ran.out.split()).partition(f"Taken as {FULL_NAMES[0]}, from")[2][:40]


@pytest.mark.parametrize(
    ("file", "lines", "cause"),
    [
        ("a", [["Drake"]], "could mean"),
        ("a", [[f"{DRAKE} and {DOVE}"]], "could mean"),
        ("556.5 ACSR Dove", [[DRAKE]], "but the file's name"),
        ("795 ACSR Drake", [["1033 ACCC Dublin"]], "is not known"),
        ("a", [], "names a conductor"),
    ],
)
def test_it_never_guesses(run, write, file, lines, cause):
    path = write(f"{file}.csv", as_csv(lines + table()))
    assert run("check", path).refused(cause, "--conductor")
    assert run("check", path, "--conductor", DRAKE).code == 0


def test_each_sheet_and_each_stacked_table_has_its_own(workbook):
    stacked = [[DRAKE], *table(), [], [DOVE], *table(DOVE)]
    result = pjmrate.check(workbook("a.xlsx", Both=stacked, **{PIPE: [HEADER, *by_day()]}))
    assert result.passed
    assert result.cells.conductor.unique().tolist() == [*FULL_NAMES, "4 in sch 80 6063 pipe"]


def test_a_title_that_names_another_conductor_brings_a_warning(run, write):
    ran = run("check", write("a.csv", as_csv([[DOVE], *table()])), "--conductor", DRAKE)
    assert f"names {FULL_NAMES[1]}, but is checked as {FULL_NAMES[0]}" in ran.err


def rows(*cases, first=lambda name: [name]):
    """For each conductor, the amperes at each (°C air, °C limit)."""
    return [[*first(name), *(amps(*case, unit="C", conductor=name) for case in cases)] for name in (DRAKE, DOVE)]


ROW_PER_CONDUCTOR = {
    "a list": lambda: [["ConductorName", "limit_c", "ambient_c", "amps"], *rows((25, 75), first=lambda n: [n, 75, 25])],
    "ratings at one ambient": lambda: [
        ["Ratings at 95 °F ambient"],
        ["Conductor", "Normal", "LTE", "STE"],
        *rows((35, 105), (35, 130), (35, 140)),
    ],
    "ambients across": lambda: [["Normal ratings"], ["Conductor", "0 °C", "35 °C"], *rows((0, 105), (35, 105))],
    "bare ambients across": lambda: [
        [None, None, "Ambient (°F)"],
        ["Conductor", "MOT (°C)", 32, 95],
        *rows((0, 100), (35, 100), first=lambda name: [name, 100]),
    ],
    "limits across": lambda: [["Ambient", 25, "°C"], [], ["Name", "75 °C", "100 °C"], *rows((25, 75), (25, 100))],
    "limits from 50 °C": lambda: [["25 °C air"], ["Name", "50 °C", "75 °C"], *rows((25, 50), (25, 75))],
    "air up to 55 °C": lambda: [["Normal"], ["Name", "40 °C", "55 °C"], *rows((40, 105), (55, 105))],
    "ratings under ambients": lambda: [
        ["Conductor", "Summer 95°F", None, "Winter 50°F"],
        [None, "Normal", "24 h", "Normal", "24 h"],
        *rows((35, 105), (35, 130), (10, 105), (10, 130)),
    ],
    "seasons from a title": lambda: [
        ["Summer 35 °C, winter 10 °C"],
        ["Conductor", "Summer Normal", "Winter Normal"],
        *rows((35, 105), (10, 105)),
    ],
    "an ambient column": lambda: [
        ["Conductor", *HEADER],
        *([None if at else name, *row] for name in (DRAKE, DOVE) for at, row in enumerate(table(name)[1:])),
    ],
    "a heading over a section": lambda: [["Conductor", "Normal 35°C"], ["Strands"], *rows((35, 105))],
    "names on the right": lambda: [row[::-1] for row in [["Conductor", "Normal 35°C"], *rows((35, 105))]],
    "a name in parts": lambda: [
        ["Code word", "Size (kcmil)", "Type", "Normal 35°C"],
        *rows((35, 105), first=lambda name: [name.split()[2], float(name.split()[0]), "ACSR"]),
    ],
    "the family in the title": lambda: [
        ["ACSR ampacities, 25 °C air"],
        ["Code word", "Normal"],
        *rows((25, 105), first=lambda name: name.split()[2:]),
    ],
    "a column for each": lambda: [
        ["Normal ratings"],
        ["Ambient (°F)", DRAKE, DOVE],
        *([air, *(amps(air, 105, conductor=name) for name in (DRAKE, DOVE))] for air in F),
    ],
}


@pytest.mark.parametrize("layout", ROW_PER_CONDUCTOR)
def test_a_row_for_each_conductor(workbook, layout):
    written = ROW_PER_CONDUCTOR[layout]()
    result = pjmrate.check(workbook("a.xlsx", S=written), tolerance_percent=0)
    assert (result.verdict, result.cells.conductor.unique().tolist()) == ("PASS", FULL_NAMES)
    assert len(result.cells) == sum(isinstance(cell, int) and cell > 200 for row in written for cell in row)
    written[-1][0 if layout == "names on the right" else -1] += 40
    cells = pjmrate.check(workbook("b.xlsx", S=written), DRAKE).cells
    assert cells.result[cells.result != "ok"].tolist() == ["lower"]


def test_one_ambient_is_supplied_by_set(run, write):
    body = [[DRAKE, limit, amps(25, limit, unit="C", conductor=DRAKE)] for limit in (75, 80)]
    path = write("a.csv", as_csv([["ConductorName", "MOT", "RatingAmps"], *body]))
    refusal = run("check", path)
    assert refusal.refused("no ambient")
    assert "PASS: all 2" in run("check", path, *cures(refusal.err)[0]).out


def test_amperes_without_a_rating_are_named_by_set(run, write):
    path = write("a.csv", as_csv([[DRAKE], ["Ambient (°F)", "Amps"], *(row[:2] for row in table()[1:])]))
    normal, at_75 = cures(run("check", path).err)
    assert (run("check", path, *normal).code, run("check", path, *at_75).code) == (0, 1)


def test_a_companys_own_name_is_known_through_the_profile(write):
    path = write("a.csv", as_csv([["Conductor", "Normal 95°F"], ["Big wire", amps(95, 105, conductor=DRAKE)]]))
    assert pjmrate.check(path, profile=write("p.toml", f'[names]\n"Big wire" = "{DRAKE}"')).passed


def test_rows_that_name_places_rate_the_tables_conductor(write):
    body = [[place, *row] for place, row in zip(("North", "South"), table()[1:], strict=False)]
    assert pjmrate.check(write("a.csv", as_csv([["Bus", *HEADER], *body])), DRAKE).passed
    assert pjmrate.check(write("b.csv", as_csv([[DRAKE], ["Bus", *HEADER], *body]))).passed


def test_a_row_states_its_number_in_parallel(write):
    single = amps(95, 105, conductor=DRAKE)
    written = [["Conductor", "No. per phase", "Normal 95F"], [DRAKE, 1, single], [DRAKE, 2, 2 * single]]
    with pytest.warns(pjmrate.RatingWarning, match="de-rat"):
        assert pjmrate.check(write("a.csv", as_csv(written))).passed
