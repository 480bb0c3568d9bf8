import math

import openpyxl
import pytest
from conftest import EXAMPLES

import pjmrate

HEADER = "name,shape,material,diameter_in,thickness_in,r25_ohm_per_mi,r75_ohm_per_mi,skin_factor\n"


def test_own_skin_factor_and_resistances(write):
    path = write(
        "own.csv",
        "name,shape,material,OD (mm),Wall (mm),skin_factor,r_low (Ω/km),t_low (°F),r_high (Ω/km),t_high "
        "(°F)\nT,tube,1350,100,10,1.2\nS,strand,AAC,28,,,0.07,68,0.098,248\n",
    )
    tube, strand = (pjmrate.find_conductor(name, catalog=path) for name in "TS")
    assert pjmrate.ampacity(tube, 0, 20).resistance_ohm_per_ft / 0.3048 == pytest.approx(
        1.2 * 1.7241e-8 / 0.61 / (math.pi * 0.01 * 0.09)
    )
    assert pjmrate.ampacity(strand, 0, 70).resistance_ohm_per_ft / 0.3048 == pytest.approx(0.084e-3)


def test_all_bad_rows_are_reported_at_once(run, workbook):
    rows = [
        HEADER.strip().split(","),
        ["A", "tube", 6063, 4.5, 3.37],
        ["B", "strand", "ACSR", 1.108, None, 116.6, 139],
        ["C", "tube", 6063, 4.5, 0.3],
        ["D", "hexagon", 6063],
        ["E", "tube", 6063, 114.3, 8.5],
    ]
    ran = run("conductors", "--catalog", workbook("bus.xlsx", Tubes=rows))
    causes = (
        'bus.xlsx, sheet "Tubes", row 2: wall 3.37 in',
        "Was 0.337 meant?",
        "row 3: resistance",
        "row 5: unknown shape",
        "row 6: diameter",
    )
    assert (ran.code, [cause for cause in causes if cause not in ran.err]) == (0, [])


@pytest.mark.parametrize(
    "row",
    [
        "X,strand,ACSR,1.108,,0.0221,0.0263",
        "X,strand,ACSR,1.108,,0.139,0.1166",
        "X,strand,ACSR,1.108",
        "X,tube,6063,4.5,0.3,,,0.9",
        "X,tube,ACSR,4.5,0.3",
    ],
)
def test_implausible_values_are_refused(run, write, row):
    assert run("table", "X", "--catalog", write("c.csv", HEADER + row)).refused("row 2")


def test_the_template_can_be_filled_in_and_is_never_overwritten(run, tmp_path):
    assert run("catalog-template", "ours.xlsx").code == 0
    book = openpyxl.load_workbook(tmp_path / "ours.xlsx")
    assert all(cell.comment for cell in book["Conductors"][1])
    book["Conductors"].append(["Mine", "tube", "6063", None, "4-1/2", "0.337"])
    book.save(tmp_path / "ours.xlsx")
    ran = run("ampacity", "Mine", "--catalog", "ours.xlsx", "--ambient", "35C", "--format", "json")
    assert (round(ran.json["amps"]), "Warning" in ran.err) == (3712, False)
    assert run("catalog-template", "ours.xlsx").refused("does not exist yet")


def test_the_example_catalog_reads():
    assert pjmrate.find_conductor("Yard bars", catalog=EXAMPLES / "catalog.csv").shape.flat
    assert pjmrate.table("Yard tube", catalog=EXAMPLES / "catalog.csv").conductor[0] == "Yard tube"


def test_fahrenheit_under_a_celsius_heading_is_refused(run, write):
    header = "name,material,diameter_in,r_low_ohm_per_mi,t_low_c,r_high_ohm_per_mi,t_high_c"
    catalog = write("c.csv", f"{header}\nOwn,ACSR,1.108,0.1166,77,0.139,167\n")
    assert run("table", "Own", "--catalog", catalog).refused("77 °F")
