"""The data sheets, the fleet's workbook, and the CSV."""

import io
import shutil
import subprocess

import openpyxl
import pytest
from conftest import EXAMPLES, need

import pjmrate
from pjmrate.reports.facilities import fleet
from pjmrate.reports.render.plain import as_csv

LIST = (
    "facility,element,amps,rated_as,kv,owner,source\n"
    "Alpha,Relay,1000,,230,Us,Sheet 14\nAlpha,CT,1000,ct,230,Them,Nameplate\n"
    "Bravo,=Trap,1500,,138,,\nCharlie,CB,900,,69,,\n"
)


def pages(path):
    program = need(shutil.which("pdftotext"), "pdftotext")
    text = subprocess.run([program, "-layout", path, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    return [" ".join(page.split()) for page in text.split("\f")]


def sheet_rows(path, name):
    sheet = openpyxl.load_workbook(io.BytesIO(path.read_bytes()))[name]
    return [[cell.value for cell in row] for row in sheet[sheet.auto_filter.ref]]


@pytest.mark.parametrize("engine", ["typst", "weasyprint"])
def test_a_data_sheet_and_its_table_take_a_page_each_whatever_the_names(write, tmp_path, engine):
    rows = "".join(f"Alpha,{'BAY_3_DISCONNECT_' * 3}{n:04},{1000 + 100 * n},ct,230,Us,Nameplate\n" for n in range(6))
    pjmrate.facility(write("f.csv", LIST.partition("\n")[0] + "\n" + rows), out=tmp_path, pdf_engine=engine)
    _, sheet, table, *_ = pages(tmp_path / "f-ratings.pdf")
    # 1000 A and 1100 A, times √(50 / 55)
    for words in ("Nameplate", "limits the normal rating to 953 A", "would gain 95 A (38 MVA)", "Ambient (°F)"):
        assert words in sheet
    assert "-65 -53.9" + " 1589 633.1 1" * 6 in table
    assert "104 40" + " 905 360.3 1" * 6 in table


def test_with_four_ratings_the_full_table_gives_mva_as_a_factor(run, write):
    out = run("facility", write("f.csv", LIST), "--profile", EXAMPLES / "company.toml").out
    assert "MVA = 0.3984 × A" in out
    assert "95 35" + " 953 2" * 8 in " ".join(out.split())


def test_twelve_seasons_give_each_element_by_day_and_by_night(run, write):
    """The CT carries 1000 A × √((85 − air) / 55): at 60, 70, 85 and 95 °F by day, and 10 °F lower by night."""

    def printed(*options):
        ran = run("facility", write("f.csv", LIST), "--profile", EXAMPLES / "pjm-operating.toml", *options)
        return " ".join(ran.out.split())

    assert "2 1124 1124 1124 1078 1078 1078 1005 1005 1005 953 953 953 1168 1124 1054 1005" in printed()
    many = printed("--season", "January=-25C", "--season", "July=30C")
    assert "2" + " 1414 1124 1078 1005 953 1000" * 3 in many
    assert "2 1414 1168 1124 1054 1005 1000" in many


def test_the_workbook_has_the_fleet_and_mva_by_ambient(write, tmp_path):
    pjmrate.facility(write("f.csv", LIST), out=tmp_path, pdf_engine="typst", seasons_c={"winter": 0})
    book = tmp_path / "f-ratings.xlsx"
    rows = {(row[0], *row[2:4]): row[5:10] for row in sheet_rows(book, "Fleet")}
    assert rows["Alpha", "summer", "day"] == pytest.approx([953.5, 379.8, "CT", "Relay", 46.5], abs=0.1)
    assert rows["Alpha", "winter", "night"] == pytest.approx([1000, 398.4, "Relay", "CT", 243.2], abs=0.1)
    header, first, *others = sheet_rows(book, "MVA by ambient")
    assert [first[header.index(label)] for label in ("-65 °F", "95 °F")] == pytest.approx([398.4, 379.8], abs=0.1)
    assert len(others) == 17
    assert sheet_rows(book, "Elements")[2][5:8] == pytest.approx(["Them", "Nameplate", 953.5], abs=0.1)


def test_many_facilities_come_in_volumes_with_an_index(write, tmp_path, monkeypatch):
    monkeypatch.setattr(fleet, "FACILITIES_TO_A_VOLUME", 2)
    pjmrate.facility(write("f.csv", LIST), out=tmp_path, pdf_engine="typst")
    assert "Charlie 69 900 107.6 CB 2" in pages(tmp_path / "f-ratings.pdf")[0]
    first, second = (" ".join(pages(tmp_path / f"f-ratings-{number}-of-2.pdf")) for number in (1, 2))
    assert [f"{name}: ratings at" in first for name in ("Alpha", "Bravo", "Charlie")] == [True, True, False]
    assert "Charlie: ratings at" in second


@pytest.mark.filterwarnings("ignore:In profile")
@pytest.mark.parametrize("command", ["facility", "forecast"])
def test_the_fast_csv_is_the_plain_one(run, write, command):
    listed = write("f.csv", (EXAMPLES / "substation.csv").read_text() + '"=A,B",CB,,,,,900,,,,,,69,,,,BRAVO,,,\n')
    gaps = write(
        "w.csv", (EXAMPLES / "substation-forecast.csv").read_text().replace(",70,", ",,")[:2000].rpartition("\n")[0]
    )
    files, profile = [listed, gaps][: 1 + (command == "forecast")], EXAMPLES / "company.toml"
    fallback = {"seasonal_fallback": True} if command == "forecast" else {}
    fast = run(command, *files, "--profile", profile, "--format", "csv", *["--fallback", "seasonal"] * len(fallback))
    plain = as_csv(getattr(pjmrate, command)(*files, profile=profile, **fallback).to_dict("records"))
    assert [line.rpartition(',"pjmrate')[0] for line in fast.out.splitlines()[1:]] == plain.splitlines()[1:]
    assert fast.out.startswith(plain.partition("\n")[0] + ",record\n")


def test_each_element_is_listed_in_amperes_at_its_own_voltage(run, write, tmp_path):
    path = write("f.csv", "facility,element,amps,kv\nBank,High,1000,230\nBank,Low,1500,138\n")
    out = " ".join(run("facility", path, "--out", tmp_path, "--pdf-engine", "typst").out.split())
    assert "1 1000 1000 1000 1000 2 1500 1500 1500 1500" in out
    assert "Fixed: 1500 A (358.5 MVA)" in out
    assert "limits the normal rating to 900 A" in out
    assert [row[7] for row in sheet_rows(tmp_path / "f-ratings.xlsx", "Elements")[1:]] == pytest.approx([1000, 1500])
