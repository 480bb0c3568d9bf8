import tomllib
from dataclasses import replace

import pytest
from conftest import EXAMPLES, PIPE
from legacy_tables import BAR, DOVE, DRAKE, GROUPED, HEADER, STRAIN, amps, as_csv, by_day, by_rating

import pjmrate


@pytest.mark.parametrize(
    ("hidden", "found"),
    [
        ({}, ()),
        ({"high_wind_exponent": 0.52}, ("high wind exponent 0.52",)),
        ({"elevation_m": 0, "sun_time": 12}, ("elevation 0 ft", "sun time 12")),
        ({"wind_mps": 0.9144, "emissivity": 0.3}, ("emissivity 0.3", "wind 3 ft/s")),
        (
            {
                "atmosphere": "industrial",
                "elevation_m": 609.6,
                "conductor": replace(pjmrate.find_conductor(PIPE), conductivity=53),
            },
            ("atmosphere industrial", "elevation 2000 ft", "conductivity 53 % IACS"),
        ),
    ],
)
def test_explain_recovers_hidden_settings(run, workbook, tmp_path, hidden, found):
    table = pjmrate.table(**{"conductor": PIPE} | hidden)
    path = workbook(
        "old.xlsx",
        Sheet=[
            ["ambient_f", "period", "rating", "amps"],
            *table[["ambient_f", "period", "rating", "amps"]].round({"amps": 0}).to_numpy().tolist(),
        ],
    )
    assert list(found) in run("check", path, "--conductor", PIPE, "--explain", "--format", "json").json["explanations"]
    if found:
        assert (
            run(
                "check",
                path,
                "--conductor",
                PIPE,
                "--profile",
                tmp_path / "output/old-profile.toml",
                "--tolerance",
                "1A",
            ).code
            == 0
        )


def test_explain_says_when_several_fit_or_none(run, workbook):
    dim = run(
        "check",
        workbook("a.xlsx", Sheet=GROUPED + by_rating(atmosphere="industrial")),
        "--conductor",
        PIPE,
        "--explain",
    ).out
    assert "fit equally well" in dim
    assert dim.index("atmosphere industrial") < dim.index("absorptivity 0.3")
    rows = by_rating()
    for row in rows[::2]:
        row[3] += 200
    assert (
        "No set of up to 3"
        in run("check", workbook("b.xlsx", Sheet=GROUPED + rows), "--conductor", PIPE, "--explain").out
    )


def normal_at_95f(conductor, profile):
    return pjmrate.ampacity(conductor, 35, 90, profile=profile).amps


@pytest.mark.parametrize("start", ["pjm", EXAMPLES / "company.toml"])
def test_one_conductors_surface_does_not_leak_onto_others(workbook, tmp_path, start):
    path = workbook("bar.xlsx", Sheet=GROUPED + by_rating(conductor=BAR, emissivity=0.9, profile=start))
    assert pjmrate.check(path, BAR, explain=True, profile=start, out=tmp_path, pdf_engine="typst").explanations == [
        ("emissivity 0.9",)
    ]
    written = tmp_path / "bar-profile.toml"
    assert pjmrate.check(path, BAR, profile=written, tolerance_percent=0).passed
    assert normal_at_95f(PIPE, written) == normal_at_95f(PIPE, start)
    assert round(normal_at_95f(PIPE, written)) == 3712 or start != "pjm"


def test_a_surface_given_as_an_option_does_not_leak_either(run, workbook, tmp_path):
    path = workbook("bar.xlsx", Sheet=GROUPED + by_rating(conductor=BAR, emissivity=0.9, wind_mps=0.9144))
    run("check", path, "--conductor", BAR, "--emissivity", "0.9", "--explain")
    written = tomllib.loads((tmp_path / "output/bar-profile.toml").read_text())
    assert (written["surface"], written["weather"]) == ({"rigid_copper": {"emissivity": 0.9}}, {"wind": "3 ft/s"})


def test_two_cells_are_too_few_to_tell(run, write, tmp_path):
    path = write("a.csv", as_csv([HEADER[:3], [95, 3912, amps(95, 115)]]))
    ran = run("check", path, "--conductor", PIPE, "--explain", "--format", "json")
    assert (ran.code, ran.json["explanations"]) == (1, [])
    assert ran.json["conclusion"].startswith("Too few cells to tell")
    assert not (tmp_path / "output").exists()


@pytest.mark.parametrize(("hidden", "found"), [({}, ()), ({"wind_mps": 0.9144}, ("wind 3 ft/s",))])
def test_a_mistyped_cell_is_told_from_a_setting(workbook, hidden, found):
    rows = by_rating(**hidden)
    rows[2][3] += 200
    result = pjmrate.check(workbook("a.xlsx", Sheet=GROUPED + rows), PIPE, explain=True)
    assert (result.explanations, result.mistyped) == ([found], ['a.xlsx, sheet "Sheet", cell D5'])


def test_hidden_settings_are_recovered_across_five_conductors(run, write, tmp_path):
    site = {"elevation_m": 0, "wind_mps": 0.9144}
    pipes = {name: replace(pjmrate.find_conductor(name), conductivity=53) for name in (PIPE, "2in sch40 6063")}
    tables = {name: by_rating(conductor=pipe, emissivity=0.3, **site) for name, pipe in pipes.items()}
    tables[BAR] = by_rating(conductor=BAR, **site)
    tables |= {name: by_rating(STRAIN, conductor=name, emissivity=0.5, **site) for name in (DRAKE, DOVE)}
    (tmp_path / "filed").mkdir()
    for number, (name, rows) in enumerate(tables.items()):
        write(f"filed/{number}.csv", as_csv([[name], [], *GROUPED, *rows]))
    assert set(run("check", "filed", "--explain", "--format", "json").json["explanations"][0]) == {
        "elevation 0 ft",
        "wind 3 ft/s",
        "emissivity 0.3 for rigid aluminum",
        "emissivity 0.5 for strand",
        "conductivity 53 % IACS for 6063",
    }
    written = tmp_path / "output/check-profile.toml"
    assert run("check", "filed", "--profile", written, "--tolerance", "0.6A").code == 0
    assert tomllib.loads(written.read_text()) == {
        "name": "legacy",
        "weather": {"wind": "3 ft/s"},
        "site": {"elevation": "0 ft"},
        "surface": {"rigid_aluminum": {"emissivity": 0.3}, "strand": {"emissivity": 0.5}},
        "conductor": {pipe.name: {"conductivity": 53} for pipe in pipes.values()},
    }


@pytest.mark.parametrize(
    ("named", "made", "likeness"),
    [
        (PIPE, {"night": True}, "look like night values"),
        (PIPE, {"night": True, "wind_mps": 0.9144}, "look like night values"),
        ("4in sch80 6061", {}, "look like the values of 4 in sch 80 6063"),
        ("4in sch80 6061", {"elevation_m": 0}, "look like 6063"),
        (PIPE, {"conductor": "4in sch40 6063"}, "look like the values of 4 in sch 40 6063"),
    ],
)
def test_a_wrong_label_is_not_explained_by_settings(run, write, tmp_path, named, made, likeness):
    path = write("a.csv", as_csv([HEADER, *by_day(**made)]))
    found = run("check", path, "--conductor", named, "--explain", "--format", "json").json
    assert likeness in found["conclusion"]
    assert (found["explanations"], (tmp_path / "output").exists()) == ([], False)


def test_a_wind_at_an_angle_is_found(workbook):
    path = workbook("a.xlsx", Sheet=GROUPED + by_rating(STRAIN, conductor=DRAKE, wind_angle=45))
    assert pjmrate.check(path, DRAKE, explain=True).explanations[0] == ("wind angle 45",)
