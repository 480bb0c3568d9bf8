import csv
import math
import re

import openpyxl
import pytest
from conftest import EXAMPLES, ROOT

import pjmrate
from pjmrate import InputError

ROWS = [
    row
    for path in sorted((ROOT / "conductor_catalogs").glob("*.csv"))
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines())
]
IACS = {"AAC": 61, "AAAC": 52.5, "ACAR": 58, "ACSR": 61, "ACSS": 63, "ACCR": 60, "copper": 97}
HEADER = "name,shape,material,diameter_in,thickness_in,r25_ohm_per_mi,r75_ohm_per_mi,skin_factor\n"


def kcmil(name):
    size, unit = re.search(r"([\d./]+) (kcmil|AWG)", name).groups()
    gauge = 1 - int(size[0]) if "/" in size else float(size)
    return float(size) if unit == "kcmil" else (5 * 92 ** ((36 - gauge) / 39)) ** 2 / 1000


def test_every_row_obeys_physics():
    assert len(ROWS) == len(pjmrate.list_conductors()) > 700
    for row in ROWS:
        value = {
            key: float(text) for key, text in row.items() if text and key not in ("name", "shape", "material", "source")
        }
        assert row["source"], row
        if row["shape"] == "strand":
            area = kcmil(row["name"]) * math.pi / 4000  # in²
            weight = value.get("aluminum_lb_per_kft", 0) / 0.0977 + value.get("copper_lb_per_kft", 0) / 0.3212
            conducting = area * IACS[row["material"]] / 100
            direct = 8.145e-6 * 5280 * 1.02 / conducting  # ohm/mi at 25 °C, from annealed copper's ohm in²/ft
            assert 0.99 < weight / 12_000 / area < 1.05, row  # stranding adds length
            assert 0.92 < value["r25_ohm_per_mi"] / direct < 1.06 + 0.13 * conducting**2, (
                row
            )  # a core conducts; skin effect grows with area
            assert 0.45 < area / (math.pi / 4 * value["diameter_in"] ** 2) < 1.01, row
            assert (
                1.1 < value["r75_ohm_per_mi"] / value["r25_ohm_per_mi"] < (1.8 if "steel_lb_per_kft" in value else 1.21)
            ), row
        elif row["shape"] == "tube":
            assert 0.03 < value["thickness_in"] / value["diameter_in"] < 0.2, row
            area = math.pi * value["thickness_in"] * (value["diameter_in"] - value["thickness_in"])
            assert value.get("aluminum_lb_per_kft", area * 1176) == pytest.approx(area * 12_000 * 0.098, rel=0.01), row
        else:
            assert 0.1 < value["thickness_in"] < value["width_in"] <= 12, row


def test_flagged_rows_are_left_out(shared):
    names = [row["name"] for row in ROWS]
    for row in csv.DictReader((shared / "data" / "stranded_figures.csv").read_text(encoding="utf-8").splitlines()):
        if row["flagged_fields"]:
            start = (
                f"{row['code_word']} {row['family']} "
                if row["code_word"]
                else f"{row['family']} {row['size_kcmil']} kcmil {row['stranding']}"
            )
            assert not any(name.startswith(start) for name in names)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("4in sch80 6063", "4 in sch 80 6063 pipe"),
        ('4" Sch. 80 6063', "4 in sch 80 6063 pipe"),
        ("3½ in schedule 40 6061-T6", "3-1/2 in sch 40 6061 pipe"),
        ("1/2in sch40 6063", "1/2 in sch 40 6063 pipe"),
        ("drake acsr", "Drake ACSR 795 kcmil 26/7"),
        ("ACSR 795 26/7", "Drake ACSR 795 kcmil 26/7"),
        ("acar 1172 33/4", "ACAR 1172 kcmil 33/4"),
        ("4 x 0.25 cu bar", "1/4 x 4 in copper bar"),
        ("4x4x3/8 angle", "4 x 4 x 3/8 in aluminum angle"),
        ("double angle 4x4x1/4", "2 angles 4 x 4 x 1/4 in aluminum"),
    ],
)
def test_names_are_forgiving(typed, name):
    assert pjmrate.find_conductor(typed).name == name


@pytest.mark.parametrize(
    ("typed", "listed"),
    [
        ("drake", "Drake ACSS"),
        ("4in sch80", "6061"),
        ("drak acsr", "Drake ACSR"),
        ("7in sch80 6063", "no conductor"),
        ("", "no conductor"),
    ],
)
def test_a_doubtful_name_is_never_guessed(typed, listed):
    with pytest.raises(InputError, match=listed):
        pjmrate.find_conductor(typed)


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
    assert ran.refused(
        "5 problems",
        'bus.xlsx, sheet "Tubes", row 2: wall 3.37 in',
        "Was 0.337 meant?",
        "row 3: resistance",
        "row 5: unknown shape",
        "row 6: diameter",
    )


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
    assert (round(ran.json["amps"]), ran.err) == (3712, "")
    assert run("catalog-template", "ours.xlsx").refused("does not exist yet")


def test_the_example_catalog_reads():
    assert pjmrate.find_conductor("Yard bars", catalog=EXAMPLES / "catalog.csv").shape.flat
    assert pjmrate.table("Yard tube", catalog=EXAMPLES / "catalog.csv").conductor[0] == "Yard tube"
