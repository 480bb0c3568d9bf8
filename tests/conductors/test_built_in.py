import csv
import math
import re

import pytest
from conftest import ROOT

import pjmrate

ROWS = [
    row
    for path in sorted((ROOT / "conductor_catalogs").glob("*.csv"))
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines())
]
IACS = {"AAC": 61, "AAAC": 52.5, "ACAR": 58, "ACSR": 61, "ACSS": 63, "ACCR": 60, "copper": 97}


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
            (hot,) = (degrees for degrees in (50, 75, 200) if f"r{degrees}_ohm_per_mi" in value)
            rise_to_75 = (value[f"r{hot}_ohm_per_mi"] / value["r25_ohm_per_mi"] - 1) * 50 / (hot - 25)
            assert 0.1 < rise_to_75 < (0.8 if "steel_lb_per_kft" in value else 0.21), row
        elif row["shape"] == "tube":
            assert 0.025 < value["thickness_in"] / value["diameter_in"] < 0.2, row
            area = math.pi * value["thickness_in"] * (value["diameter_in"] - value["thickness_in"])
            assert value.get("aluminum_lb_per_kft", area * 1176) == pytest.approx(area * 12_000 * 0.098, rel=0.01), row
        else:
            assert 0.1 < value["thickness_in"] < value["width_in"] <= 12, row


def published(shared, name):
    return list(csv.DictReader((shared / "data" / name).read_text(encoding="utf-8").splitlines()))


def test_every_published_strand_is_listed_at_no_lower_resistance(shared):
    strands = published(shared, "stranded_figures.csv")
    assert len(strands) == sum(row["shape"] == "strand" for row in ROWS)
    for row in strands:
        size = "" if row["code_word"] else row["size_awg"] or row["size_kcmil"]
        wires = "solid" if row["stranding"] == "1" else row["stranding"]
        found = pjmrate.find_conductor(f"{row['code_word']} {row['family'].replace('CU-HD', 'copper')} {size} {wires}")
        for degrees in (25, 75):
            if stated := row[f"rac{degrees}_ohm_per_mi"]:
                assert found.resistance_curve(60)(degrees) * 1609.344 >= float(stated) * (1 - 1e-9), row


@pytest.mark.parametrize(
    ("name", "degrees", "ohms_per_mile"),
    [
        ("penguin", 50, 0.5446),
        ("tern acss", 200, 0.20856),
        ("lapwing acss", 200, 0.104544),
        ("acar 2493", 75, 0.053328),
    ],
)
def test_of_two_published_resistances_the_higher_is_taken_and_said(name, degrees, ohms_per_mile):
    found = pjmrate.find_conductor(name)
    assert found.resistance_curve(60)(degrees) * 1609.344 == pytest.approx(ohms_per_mile)
    assert "the higher is taken" in found.source


def test_the_large_tubes_have_the_published_area(shared):
    for row in published(shared, "al_large_tube_dimensions.csv"):
        for alloy in ("6063", "6061"):
            tube = pjmrate.find_conductor(f"{row['od_in']} in OD x {row['wall_in']} wall {alloy}")
            assert tube.shape.area / 0.0254**2 == pytest.approx(float(row["area_in2"]), abs=0.006)
            assert "AFL" in tube.source
