import pytest
from conftest import EXAMPLES, PIPE

import pjmrate
from pjmrate.assumptions.profile_text import profile_toml


def test_table_has_every_rating(run):
    rows = run("table", PIPE, "--format", "csv").rows
    assert list(rows[0])[:8] == [
        "conductor",
        "scale",
        "ambient_f",
        "ambient_c",
        "period",
        "rating",
        "conductor_c",
        "amps",
    ]
    assert len(rows) == (44 + 12) * 2 * 3
    amps = {(row["scale"], row["ambient_f"], row["period"], row["rating"]): row["amps"] for row in rows}
    assert [amps["F", "95", "day", "normal"], amps["F", "-65", "night", "1h"], amps["F", "150", "day", "24h"]] == [
        "3712",
        "7113",
        "3527",
    ]


@pytest.mark.parametrize(
    ("name", "application", "limits"),
    [
        ("drake acsr", "strain", [105, 130, 140]),
        ("copper 500 19", "strain", [90, 100, 110]),
        ("copper 500 19", "non-strain", [130, 130, 140]),
        (PIPE, "non-strain", [90, 115, 130]),
    ],
)
def test_the_guides_limits(name, application, limits):
    assert pjmrate.table(name, application=application).conductor_c[:3].tolist() == limits


def test_ampacity_and_temperature(run):
    rated = run("ampacity", PIPE, "--ambient", "95F", "--limit", "90C", "--format", "json").json
    terms = [rated[f"{name}_w_per_ft"] for name in ("convection", "radiation", "solar")]
    assert [*terms, rated["resistance_ohm_per_ft"] * 1e6] == pytest.approx([49.02, 25.95, 15.99, 4.281], abs=0.01)
    assert run("temperature", PIPE, "--ambient", "35C", "--current", rated["amps"], "--format", "json").json[
        "conductor_c"
    ] == pytest.approx(90)
    assert "7113 A" in run("ampacity", PIPE, "--ambient", "−65F", "--limit", "130C", "--night").out
    assert "0 A" in run("ampacity", PIPE, "--ambient", "95C").err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--ambient", "35"], ["--ambient", "no unit"]),
        (["--ambient", "nanC"], ["--ambient", "not a temperature"]),
        (["--wind", "-2fps"], ["--wind", "outside the range"]),
        (["--wind", "2"], ["--wind", "no unit"]),
        (["--emissivity", "5"], ["--emissivity", "0 to 1"]),
        (["--date", "02-30"], ["--date"]),
        (["--method", "cigre"], ["cigre601"]),
        (["--format", "xml"], ["format"]),
        (["--profile", "none.toml"], ["none.toml"]),
        (["--catalog", "none.csv"], ["none.csv"]),
        (["--parallel", "2.5"], ["whole number"]),
        (["--flat"], ["only bars"]),
        (["--time", "2026-06-10T19:00Z"], ["longitude"]),
    ],
)
def test_bad_input_gets_one_message(run, options, words):
    ran = run("ampacity", PIPE, "--ambient", "35C", *options)
    assert ran.refused(*words)
    assert (ran.out, ran.err.count("Error")) == ("", 1)


def test_a_current_with_no_steady_temperature(run):
    assert run("temperature", PIPE, "--ambient", "35C", "--current", "900000").refused("no steady temperature")


def test_a_profile_sets_names_limits_grid_site_and_surfaces(run, write):
    text = (
        '[site]\nelevation = "0m"\n[surface.rigid_aluminum]\nemissivity = 0.3\n[ambient]\nfahrenheit = {from = 50, '
        "to = 100, step = 25}\ncelsius = [40]\n"
    )
    path = write(
        "p.toml",
        text + '[[ratings]]\nname = "Cont"\nlimit = "176F"\n[[ratings]]\nname = "LTE"\nlike = "24h"\n',
        "utf-16",
    )
    rows = run("table", PIPE, "--profile", path, "--format", "json").json
    assert len(rows) == 4 * 2 * 2
    assert {(row["rating"], round(row["conductor_c"])) for row in rows} == {("Cont", 80), ("LTE", 115)}
    assert rows[0]["amps"] == pytest.approx(pjmrate.ampacity(PIPE, 10, 80, elevation_m=0, emissivity=0.3).amps)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('[site]\nelevaton = "0ft"', ["p.toml", "[site]", 'Was "elevation" meant']),
        ("colour = 1", ["colour"]),
        ("[weather]\nwind = 2", ["wind", "no unit"]),
        ("[weather]\nwind = 2fps", ["TOML", "line 2"]),
        ('[[ratings]]\nname = "x"', ["no limit"]),
        ('[[extra_ratings]]\nname = "x"\nlimit = "60C"', ["below"]),
        ("[ambient]\nfahrenheit = {from = 0, to = 100, step = 0.0001}", ["500 rows"]),
        ("site = 3", ["table"]),
    ],
)
def test_bad_profiles(run, write, text, words):
    assert run("table", PIPE, "--profile", write("p.toml", text)).refused(*words)


def test_a_profile_may_name_a_conductor_loosely(run, write):
    path = write("p.toml", '[conductor."4in sch80 6063"]\nconductivity = 43\n[conductor.typo]\nskin_factor = 2')
    ran = run("ampacity", PIPE, "--ambient", "35C", "--profile", path, "--format", "json")
    assert ran.json["amps"] == pytest.approx(pjmrate.ampacity("4in sch80 6061", 35).amps)
    assert '"typo"' in ran.err


def test_a_written_profile_reads_back(write):
    profile = pjmrate.load_profile(EXAMPLES / "company.toml", still_air_floor=True, day_of_year=200)
    assert pjmrate.load_profile(write("again.toml", profile_toml(profile))) == profile
