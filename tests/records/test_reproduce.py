import json
import random
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from conftest import EXAMPLES, PIPE, need
from runs import FILES, RUNS, lay_out

import pjmrate
from pjmrate.assumptions.records.record import Record
from pjmrate.cli import COMMANDS
from pjmrate.cli.help import name_of
from pjmrate.reports.render import pdf

STORED = Path(__file__).parent.parent / "stored"
RECORDED = sorted({name_of(command) for command in COMMANDS} & RUNS.keys() - {"conductors"})
CHOICES = {
    "--wind": ["1m/s", "0.7fps", "3mph"],
    "--elevation": ["123m", "4321ft"],
    "--emissivity": ["0.33", "0.85"],
    "--azimuth": ["12.5"],
    "--sun-time": ["11:20"],
    "--date": ["03-07"],
    "--atmosphere": ["industrial"],
    "--application": ["non-strain"],
    "--method": ["cautious"],
    "--profile": [EXAMPLES / "company.toml"],
    "--catalog": ["own.csv"],
    "--parallel": ["2", "3"],
    "--derating": ["0.9"],
    "--night": [None],
    "--limit": ["213F"],
    "--margin": ["3F"],
    "--exact": [None],
    "--season": ["winter=41F"],
    "--tolerance": ["0.2%"],
    "--compare-wind": ["3fps"],
    "--limit-at": ["core"],
    "--calm": ["spread"],
    "--shelter": ["0.9"],
    "--exceedance": ["2.5%"],
    "--growth": ["0.3%"],
    "--power": ["0.8"],
    "--calibrate": ["tunnel.csv"],
    "--emergency": ["1100"],
    "--span": ["9m"],
}


@pytest.fixture
def files(tmp_path, run):
    lay_out(tmp_path)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("command", RECORDED)
def test_the_record_of_a_random_run_reproduces_it(run, files, monkeypatch, command, seed):
    monkeypatch.setattr("pjmrate.api.jobs.result.Result.write_each", lambda *_: [])  # The documents are slow.
    chance, offered = random.Random(f"{command} {seed}"), run(command, "--help").out
    options = [option for option in CHOICES if f"{option} " in offered and chance.random() < 0.45]
    words = [word for option in options for word in (option, chance.choice(CHOICES[option])) if word]
    first = run(command, *RUNS[command], *words, "--record", "r.json")
    assert first.code in (0, 1), first.err
    again = run("reproduce", "r.json", "--format", "json")
    assert (again.code, again.json["reproduced"], again.json["differences"]) == (0, True, [])
    assert again.json["digest"] == again.json["recorded_digest"]
    assert again.json["digest"] in first.out


@pytest.mark.parametrize(
    ("options", "amps"),
    [
        # The 1.0.0 record of this gave one conductor's rating: 2 × 0.9 × the standard's 1025 A is right.
        (["--parallel", "2", "--derating", "0.9"], 1845),
        (["--night", "--atmosphere", "industrial"], 1136),
        (["--profile", "surfaces.toml"], 1025),
    ],
)
def test_records_that_once_did_not_reproduce(run, write, options, amps):
    write("surfaces.toml", "[surface.strand]\nemissivity = 0.3\n")
    write("c.csv", "name,shape,material,diameter_mm,r25_uohm_per_m,r75_uohm_per_m\nD,strand,ACSR,28.14,72.83,86.88\n")
    site = ["--emissivity", "0.8", "--absorptivity", "0.8", "--elevation", "0m", "--latitude", "30", "--sun-time", "11"]
    case = ["--ambient", "40C", "--limit", "100C", "--wind", "0.61m/s", "--catalog", "c.csv"]
    run("ampacity", "D", *case, *site, *options, "--record", "r.json")
    Path("c.csv").unlink()
    Path("surfaces.toml").unlink()
    again = pjmrate.reproduce("r.json")
    assert (again.reproduced, again.files) == (True, {"c.csv": "missing"})
    assert again._result.outcome.value.amps == pytest.approx(amps, abs=2)


@pytest.mark.parametrize("engine", ["weasyprint", "typst"])
def test_a_workbook_and_a_pdf_carry_their_record(run, files, engine):
    need(engine == "typst" or pdf._weasyprint(), "Pango")
    run("facility", "list.csv", "--out", "out", "--pdf-engine", engine)
    for ending in ("xlsx", "pdf"):
        again = run("reproduce", f"out/list-ratings.{ending}")
        assert again.code == 0 and "REPRODUCED" in again.out


def test_each_conductor_of_a_batch_has_its_own_record(run, write):
    small = write("small.toml", "[ambient]\nfahrenheit = [95]\ncelsius = [40]\n")
    options = ["--profile", small, "--parallel", "2", "--derating", "0.8", "--pdf-engine", "typst"]
    run("report", PIPE, "drake acsr", *options, "--out", "out")
    assert len(written := list(Path("out").iterdir())) == 6
    assert all(pjmrate.reproduce(path).reproduced for path in written)
    assert pjmrate.reproduce("out/4-in-sch-80-6063-pipe.pdf").digest in run("report", PIPE, *options).out


def test_a_number_typed_over_in_a_workbook_is_found(run, convert):
    run("report", PIPE, "--pdf-engine", "typst", "--values-only")
    book = openpyxl.load_workbook(path := Path("output/4-in-sch-80-6063-pipe.xlsx").resolve())
    assert pjmrate.reproduce(convert([path], "xlsx")[0]).reproduced
    book["Rating Report"]["C37"] = 3812
    book["Rating Report"]["C3"] = "Night (A)"
    book.save(path)
    again = run("reproduce", path)
    assert (
        again.code == 1
        and '"Rating Report", cell C37' in again.out
        and "3812" in again.out
        and "Night (A)" in again.out
    )


def test_input_files_are_found_by_their_hashes(run, files, write):
    run("forecast", *RUNS["forecast"], "--record", "kept/r.json")
    Path("elsewhere").mkdir()
    shutil.move("day.csv", "elsewhere/renamed.csv")
    assert run("reproduce", "kept/r.json").refused("day.csv", "--inputs")
    assert run("reproduce", "kept/r.json", "--inputs", "elsewhere").code == 0
    write("day.csv", FILES["day.csv"].replace("85.3", "99"))
    again = run("reproduce", "kept/r.json", "--format", "json")
    assert (again.code, again.json["files"]) == (1, {"list.csv": "unchanged", "day.csv": "changed"})
    assert "amps" in {row["where"] for row in again.json["differences"]}


def test_a_table_that_a_list_names_is_an_input_too(run, tmp_path):
    for name in ("facilities.csv", "switch-ratings.csv"):
        shutil.copy(STORED / name, tmp_path)
    run("facility", "facilities.csv", "--record", "r.json")
    Path("switch-ratings.csv").write_text(Path("switch-ratings.csv").read_text().replace("1700", "1690"))
    assert pjmrate.reproduce("r.json").files == {"facilities.csv": "unchanged", "switch-ratings.csv": "changed"}


def test_a_different_result_exits_1_and_an_edited_record_is_refused(run, write):
    record = run("ampacity", PIPE, "--ambient", "35C", "--format", "json").json["record"]
    record["results"]["amps"]["value"] = 3800.0
    assert run("reproduce", write("edited.json", json.dumps(record))).refused("edited or damaged")
    again = run("reproduce", write("other.json", Record.from_dict(record).as_json()))
    assert again.code == 1 and "3800.0" in again.out and "3711." in again.out


def test_the_present_hour_is_pinned(run, files, write):
    hours = np.datetime64("now", "h") + np.arange(-2, 3)
    write("now.csv", "time,ambient_f\n" + "".join(f"{hour}:00Z,80\n" for hour in hours))
    run("realtime", "list.csv", "now.csv", "--record", "r.json")
    assert json.loads(Path("r.json").read_text())["inputs"]["at"][:13] in hours.astype(str)


@pytest.mark.parametrize("text", ["time,amps\n1,2\n", "{}", '{"version": 3}', '{"a": ' * 5000, "%PDF-1.7 cut"])
def test_what_holds_no_record(run, write, text):
    assert run("reproduce", write("x.json", text)).refused("x.json")


def test_records_of_the_first_release(run):
    folder = STORED / "records-1.0.0"
    for name in ("bundle-at-night.json", "bundle.xlsx"):
        assert pjmrate.reproduce(folder / name).reproduced
    table = run("reproduce", folder / "profile-and-option.json")
    assert table.code == 0 and "NOT COMPARED" in table.out and "names no command" in table.out
    assert "emissivity 0.3" in " ".join(table.out.split())
    assert pjmrate.reproduce(folder / "facility.json").files == {"facilities.csv": "unchanged"}


def test_the_three_doors_give_one_digest(run, files):
    by_function = pjmrate.forecast("list.csv", "day.csv", hours=20, elevation_m=100, margin_c=2).attrs["digest"]
    assert by_function in run("forecast", *RUNS["forecast"], "--elevation", "100m", "--margin", "2C").out


def test_two_inputs_of_one_name_are_told_apart(run, files):
    header, *rows = FILES["day.csv"].splitlines(keepends=True)
    for folder, part in (("a", rows[:10]), ("b", rows[10:])):
        Path(folder).mkdir()
        Path(folder, "w.csv").write_text("".join([header, *part]))
    run("forecast", "list.csv", "?/w.csv", "--hours", "20", "--record", "r.json")
    assert len(pjmrate.reproduce("r.json").files) == 3
    shutil.rmtree("b")
    assert run("reproduce", "r.json", "--inputs", "a").refused("w.csv")
