import openpyxl
import pytest
from conftest import PIPE
from pypdf import PdfReader

import pjmrate
from pjmrate import Requirement


def test_size_lists_exactly_those_that_meet_the_requirement_lightest_first():
    listed = pjmrate.size(Requirement(3000, 40, 4000), shapes=["tube", "angle"], materials=["aluminum"])
    names = pjmrate.list_conductors("aluminum").query("shape in ('tube', 'angle')").name
    assert set(listed.conductor) == {
        name for name in names if all(pjmrate.ampacity(name, 40, [90, 115]).amps >= [3000, 4000])
    }
    assert listed.lb_per_ft.is_monotonic_increasing


def test_margin_temperature_losses_and_expansion():
    row = pjmrate.review([PIPE], Requirement(3711.6, 35, span_m=30.48, coldest_c=-10)).iloc[0]
    assert [row.margin_percent, row.conductor_c, row.loss_w_per_ft] == pytest.approx(
        [0, 90, 49.02 + 25.95 - 15.99], abs=0.02
    )
    assert row.expansion_in == pytest.approx(1200 * 23.1e-6 * 100, rel=1e-3)


def test_mva_cap_and_the_fittings_warning(run):
    options = ["--ambient", "40C", "--material", "ACSR", "--format", "json"]
    capped = run("size", "--mva", 398.37, "--kv", 230, "--max-temperature", "75C", *options).json
    assert all(row["conductor_c"] <= 75 and row["amps"] >= 1000 for row in capped)
    assert capped[0]["amps"] / (1 + capped[0]["margin_percent"] / 100) == pytest.approx(1000, abs=0.01)
    assert "120 °C" in run("size", "--current", 1000, "--application", "non-strain", *options).err
    assert "120 °C" not in run("size", "--current", 1000, *options).err
    assert run("size", "--mva", 400, *options).refused("kV")
    assert "No conductor meets" in run("size", "--current", 90_000, "--ambient", "40C").out


def test_the_design_review(run, tmp_path):
    ran = run(
        "review",
        PIPE,
        "2in sch40 6063",
        "--current",
        3000,
        "--emergency",
        3500,
        "--ambient",
        "40C",
        "--pdf-engine",
        "typst",
        "--format",
        "json",
    )
    assert [row["passes"] for row in ran.json] == [True, False]
    text = PdfReader(tmp_path / "output/design-review.pdf").pages[0].extract_text()
    assert all(part in text for part in ("PASS", "FAIL", "thermal rating only"))
    assert "How the rating moves" in openpyxl.load_workbook(tmp_path / "output/design-review.xlsx").sheetnames
