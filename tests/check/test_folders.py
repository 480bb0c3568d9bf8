"""Many files in one run."""

import importlib.util
import json

import openpyxl
import pytest
from conftest import PIPE, ROOT
from legacy_tables import HEADER, as_csv, by_day, cures
from pypdf import PdfReader

import pjmrate
from pjmrate import progress


def table(factor=1.0, title=PIPE):
    rows = by_day()
    rows[0][1] = round(rows[0][1] * factor)
    return as_csv([[title], HEADER, *rows])


def test_planted_faults_are_found_and_nothing_else(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    spec = importlib.util.spec_from_file_location("check_benchmark", ROOT / "benchmarks/check.py")
    spec.loader.exec_module(benchmark := importlib.util.module_from_spec(spec))
    expected = benchmark.make_folder(tmp_path, 18)
    files = pjmrate.check(tmp_path).files
    assert sorted(expected.values()) == ["FAIL", "FAIL", "FAIL", "UNREADABLE"]
    assert ({row["file"]: row["verdict"] for row in files[:4]}, len(files)) == (expected, 18)
    assert {row["verdict"] for row in files[4:]} == {"PASS"}


@pytest.fixture
def folder(write, tmp_path):
    (tmp_path / "filed/north").mkdir(parents=True)
    texts = {
        "bus.csv": table(),
        "north/bus.csv": table(0.97),
        "worse.csv": table(1.2),
        "unnamed.csv": table(title="Some bus"),
        "empty.csv": "",
        "readme.txt": "These are the filed tables.",
        "scan.pdf": "%PDF",
        "~$bus.xlsx": "a lock",
    }
    for name, text in texts.items():
        write(f"filed/{name}", text)
    return "filed"


def test_one_summary_with_the_worst_first(run, folder, tmp_path):
    ran = run("check", folder, "--out", "filed/results", "--pdf-engine", "typst")
    verdict = "FAIL: of 5 files, 1 passed, 2 failed, 1 incomplete, 1 unreadable"
    order = ["worse.csv", "north/bus.csv", "empty.csv", "unnamed.csv"]
    assert (ran.code, verdict in ran.out) == (1, True)
    assert sorted(order, key=ran.out.index) == order
    assert "north/bus.csv, cell B3" in ran.out.partition("We rate higher than")[2].partition("We rate lower than")[0]
    assert "worse.csv, cell B3" in ran.out.partition("We rate lower than")[2]
    assert all(name in ran.out.partition("Not read:")[2][:150] for name in ("readme.txt", "scan.pdf"))
    summary = openpyxl.load_workbook(tmp_path / "filed/results/check-summary.xlsx")["Summary"]
    assert [name for name, *_ in summary.iter_rows(values_only=True) if name in order] == order
    assert verdict in PdfReader(tmp_path / "filed/results/check-summary.pdf").pages[0].extract_text()
    assert verdict in run("check", folder, "--out", "filed/results", "--pdf-engine", "typst").out


def test_every_file_has_rows_in_the_csv(run, folder):
    rows = run("check", folder, "--format", "csv").rows
    assert {(row["file"], row["verdict"]) for row in rows} == {
        ("bus.csv", "PASS"),
        ("north/bus.csv", "FAIL"),
        ("worse.csv", "FAIL"),
        ("unnamed.csv", "INCOMPLETE"),
        ("empty.csv", "UNREADABLE"),
    }


def test_an_unreadable_file_is_no_pass_until_it_is_ignored(run, folder):
    command = ("check", "filed/bus.csv", "filed/e*.csv")
    ran = run(*command)
    assert (ran.code, "INCOMPLETE: of 2 files" in ran.out) == (1, True)
    cured = run(*command, *cures(ran.out)[0])
    assert (cured.code, cured.err) == (0, "")
    assert run("check", "filed/empty.csv").refused("empty")


def test_files_of_one_name_are_told_apart_and_the_run_reproduces(run, folder):
    result = run("check", "filed/bus.csv", "filed/north/bus.csv", "--format", "json").json
    assert [row["file"] for row in result["files"]] == ["filed/north/bus.csv", "filed/bus.csv"]
    run("check", folder, "--record", "record.json")
    assert "REPRODUCED" in run("reproduce", "record.json").out


def test_progress_is_told(run, folder):
    seen = []
    with progress.listening(lambda *step: seen.append(step)):
        pjmrate.check(folder, PIPE)
    assert seen[-1] == ("Checking", 5, 5)


def test_one_file_with_a_conductor_keeps_its_columns_and_keys(run, folder):
    command = ("check", "filed/bus.csv", "--conductor", PIPE, "--format")
    assert run(*command, "csv").out.partition("\n")[0] == (
        "place,ambient_f,ambient_c,period,rating,conductor_c,legacy_amps,amps,difference_percent,result,record"
    )
    assert " ".join(json.loads(run(*command, "json").out)).startswith(
        "passed cells_compared cells_out we_rate_higher we_rate_lower worst_percent mean_percent "
        "mean_absolute_percent tables skipped out_of_tolerance"
    )
