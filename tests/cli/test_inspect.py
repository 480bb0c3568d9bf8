from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader
from runs import FILES, lay_out

import pjmrate

OWNED = "facility,element,amps,kv,latitude,Inspector\nAlpha,Breaker,2000,230,40,North crew\n"


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("own.csv", "catalog"),
        ("list.csv", "facilities"),
        ("day.csv", "weather"),
        ("load.csv", "load"),
        ("legacy-ratings.csv", "legacy"),
    ],
)
def test_the_kind_of_a_file_is_told_by_its_content(run, tmp_path, name, kind):
    lay_out(tmp_path)
    ran = run("inspect", name, "--format", "json")
    assert (ran.code, ran.json["kind"]) == (0, kind)
    assert ran.json["accounts"][0]["first_rows"]


def test_a_file_that_a_run_would_refuse_is_shown_with_the_cause(run, write):
    write("list.csv", FILES["list.csv"].replace(",kv,", ",Class,"))
    ran = run("inspect", "list.csv")
    assert ran.refused("kv") and "as it stands" in ran.out and "Class" in ran.out
    assert run("inspect", "list.csv", "--column", "kv=Class").code == 0
    assert run("inspect", write("notes.txt", "Dear colleagues,\nhello\n")).refused("--as")
    assert "kv" in pjmrate.inspect("list.csv", "facilities").refusal


def test_what_was_left_is_in_every_output(run, write):
    write("list.csv", OWNED)
    assert "Inspector" in run("facility", "list.csv", "--out", "out", "--record", "r.json").out
    assert "Inspector" in "".join(page.extract_text() for page in PdfReader("out/list-ratings.pdf").pages)
    sheet = openpyxl.load_workbook("out/list-ratings.xlsx")["Input files"]
    assert any("Inspector" in str(row[0]) and row[1] == "left" for row in sheet.values)
    assert "Inspector" in Path("r.json").read_text()
    assert "Inspector" in run("facility", "list.csv", "--format", "csv").err


def test_help_that_no_file_needs_is_warned_of(run, write):
    ran = run("facility", write("list.csv", OWNED), "--ignore", "Spare", "--set", "material=ACSR")
    assert ran.code == 0 and '--set "material", --ignore "Spare" have no effect' in ran.err
