import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import PIPE, need
from runs import FILES, RUNS, lay_out

from pjmrate.cli import console
from pjmrate.reports.render import files


@pytest.fixture
def inputs(tmp_path, run):
    lay_out(tmp_path)


def test_wildcards_expand(run, inputs, write):
    header, *rows = FILES["day.csv"].splitlines(keepends=True)
    write("part [1].csv", "".join([header, *rows[:10]]))
    write("part [2].csv", "".join([header, *rows[10:]]))
    words = ["--hours", "20", "--format", "csv"]
    whole, parts = (run("forecast", "lis?.csv", name, *words).rows for name in ("day.csv", "part [*.csv"))
    assert [row["amps"] for row in parts] == [row["amps"] for row in whole]
    assert run("forecast", "list.csv", "none*.csv").refused("no file matches")
    assert run("facility", "part*").refused("matches 2 files")


def test_redirected_text_on_windows_is_ascii_and_still_lines_up(run, monkeypatch):
    assert "°F" in run("table", PIPE).out
    monkeypatch.setattr(
        console, "sys", type("Windows", (), {"platform": "win32", "stdout": None, "stderr": None, "__stdout__": None})
    )
    monkeypatch.setattr(console.sys, "stdout", sys.stdout)
    monkeypatch.setattr(console.sys, "stderr", sys.stderr)
    lines = run("table", PIPE).out.splitlines()
    assert all(line.isascii() for line in lines)
    header = next(index for index, line in enumerate(lines) if line.split()[:3] == ["F", "C", "Normal"])
    assert len(lines[header]) == len(lines[header + 1])
    assert run("ampacity", PIPE, "--ambient", "35C", "--parallel", "2").err.isascii()


def test_a_full_disk_is_named(run, inputs, monkeypatch):
    run("track", *RUNS["track"], "--out", "out")

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(files, "_write", full)
    ran = run("track", *RUNS["track"], "--out", "out")
    assert ran.refused("disk is full", "From an earlier run", "No file was changed") and "Excel" not in ran.err


def test_output_cut_short_by_a_full_disk_never_exits_0():
    with Path(need(Path("/dev/full").exists() and "/dev/full", "a full device")).open("w") as full:
        command = [sys.executable, "-m", "pjmrate", "ampacity", PIPE, "--ambient", "35C"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "Error: the output is cut short: the disk is full.\n")


def test_a_short_last_write_is_noticed_when_python_is_unbuffered(tmp_path):
    resource = pytest.importorskip("resource")
    with (tmp_path / "cut.csv").open("w") as cut:
        done = subprocess.run(
            [sys.executable, "-u", "-m", "pjmrate", "table", PIPE, "--format", "csv"],
            stdout=cut,
            stderr=subprocess.PIPE,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
        )
    assert done.returncode == 2 and b"cut short" in done.stderr


def test_the_workbook_and_csv_survive_a_pdf_that_cannot_be_written(run, inputs):
    Path("out/list-seasonal.pdf").mkdir(parents=True)
    ran = run("seasonal", "list.csv", "--out", "out", "--pdf-engine", "typst")
    assert ran.refused("list-seasonal.pdf: cannot be written", "New: ")
    assert sorted(path.suffix for path in Path("out").iterdir() if path.is_file()) == [".csv", ".xlsx"]


def test_an_earlier_runs_volumes_are_named(run, inputs, write):
    write("list-ratings-1-of-3.pdf", "old"), write("other-ratings-1-of-3.pdf", "old")
    ran = run("facility", "list.csv", "--out", ".", "--pdf-engine", "typst")
    assert ran.code == 0 and "earlier run" in ran.err and "list-ratings-1-of-3" in ran.err and "other-" not in ran.err


def test_an_interrupt_says_which_files_are_new_and_which_are_old(run, write, monkeypatch):
    small = write("small.toml", "[ambient]\nfahrenheit = [95]\ncelsius = [40]\n")
    words = ["report", PIPE, "drake acsr", "--profile", small, "--pdf-engine", "typst"]
    run(*words)
    real = files._write

    def interrupted(path, *rest):
        if "Drake" in path.name:
            raise KeyboardInterrupt
        real(path, *rest)

    monkeypatch.setattr(files, "_write", interrupted)
    ran = run(*words)
    new, old = (next(line for line in ran.err.splitlines() if line.startswith(label)) for label in ("New", "From"))
    assert ran.code == 130 and "6063-pipe.pdf" in new and "Drake" in old and "Drake" not in new


def test_the_workbook_and_csv_survive_a_pdf_that_fails(run, inputs, monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr("pjmrate.api.jobs.result.as_pdf", fail)
    assert run("radial", *RUNS["radial"], "--out", "out").refused("not enough memory")
    assert sorted(path.suffix for path in Path("out").iterdir()) == [".csv", ".xlsx"]


def test_long_work_shows_progress(run, inputs, monkeypatch):
    assert "Writing files" not in run("track", *RUNS["track"], "--out", "out").err
    monkeypatch.setattr(console, "QUIET_SECONDS", 0)
    assert "Writing files: 1 of 3" in run("track", *RUNS["track"], "--out", "out").err


def test_the_help_goes_by_job_and_puts_a_commands_own_options_first(run):
    listing = run("--help").out
    assert listing.index("Rating tables") < listing.index("  report") < listing.index("Design reviews")
    text = run("track", "--help").out
    assert "[OPTIONS] CONDUCTOR WEATHER\n" in text and "<" not in text
    marks = ["--load FILE", "--out DIR", "Shared options:", "--format", "Settings:", "--profile", "--emissivity"]
    assert [text.index(mark) for mark in marks] == sorted(text.index(mark) for mark in marks)


def test_a_record_replaces_no_other_kind_of_file(run, inputs):
    assert run("track", *RUNS["track"], "--record", "load.csv").refused("load.csv", "not a record")
    assert run("risk", *RUNS["risk"], "--save-model", "m.json", "--record", "m.json").refused("not a record")
    assert run("risk", *RUNS["risk"], "--save-model", "day.csv").refused("not a weather model")
    assert (Path("load.csv").read_text(), Path("day.csv").read_text()) == (FILES["load.csv"], FILES["day.csv"])
    assert [run("table", PIPE, "--record", "r.json").code for _ in range(2)] == [0, 0]


def test_links_and_pipes_are_written_through(run, tmp_path):
    need(hasattr(os, "mkfifo"), "named pipes")
    Path("link.json").symlink_to("real.json")
    run("ampacity", PIPE, "--ambient", "35C", "--record", "link.json")
    assert Path("link.json").is_symlink() and "digest" in Path("real.json").read_text()
    os.mkfifo("pipe")
    reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    run("ampacity", PIPE, "--ambient", "35C", "--record", "pipe")
    assert Path("pipe").is_fifo() and b"digest" in os.read(reader, 60_000)
    os.close(reader)


def test_help_for_a_file_that_is_not_there_is_refused(run, inputs):
    assert run("track", *RUNS["track"], "--set", "dya.csv!timezone=UTC").refused("dya.csv", "day.csv")
