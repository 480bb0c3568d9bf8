import csv
import re
from dataclasses import replace
from fractions import Fraction

import pytest
from conftest import ROOT
from published import SECTIONS, STILL, SUMMER_AIR, WINTER_AIR, copper_bars, curlew_gain, made, markdown, rigid

import pjmrate
from pjmrate.conductors.conductor import ResistanceAt
from pjmrate.studies.risk.pearson import Curve
from pjmrate.units import FOOT, INCH, MILE

CASES = [case for cases in SECTIONS.values() for case in cases]


def rows(shared, name):
    return list(csv.DictReader((shared / "data" / name).read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_published_value(case):
    """A known miss is pinned to the independent value, so that it cannot drift unseen."""
    assert case.compute() == pytest.approx(case.miss or case.published, abs=case.tolerance)


@pytest.mark.parametrize("section", SECTIONS)
def test_validation_page_is_current(section):
    assert markdown(section) in (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")


def test_kovals_moments_choose_his_types():
    assert (Curve(SUMMER_AIR).kind, Curve(WINTER_AIR).kind) == ("I", "IV")


@pytest.mark.parametrize(
    ("case", "published"), [((1671, -30, 60), 11.41), ((1401, 0, 121), 6.19), ((1073, 30, 172), 0.66)]
)
def test_sojas_mean_temperature_ratings_are_bracketed(case, published):
    low, high = (curlew_gain(*case, 0.6, limit_at="mean", radial_conductivity=value) for value in (0.7, 1.0))
    assert low <= published <= high


def test_every_shape_matches_a_separate_implementation(shared):
    for row in rows(shared, "method_cross_check.csv"):
        found = re.match(r"(\d )?(tube|bar|angle)s? ([\d.]+)x(?:4x)?([\d.]+) (\w+) (\d+)", row["conductor"])
        conductor = (
            rigid(found[2], found[5], float(found[6]), float(found[3]), float(found[4]), int(found[1] or 1))
            if found
            else "drake acsr"
        )
        ours = pjmrate.ampacity(
            conductor, (float(row["ambient_f"]) - 32) / 1.8, float(row["conductor_c"]), night=row["period"] == "night"
        )
        for name in ("amps", "convection_w_per_ft", "radiation_w_per_ft", "solar_w_per_ft"):
            assert getattr(ours, name) == pytest.approx(float(row[name]), rel=0.005), row
        assert ours.resistance_ohm_per_ft * 1e6 == pytest.approx(float(row["microohm_per_ft"]), rel=0.005)


def test_cda_single_bars(shared):
    for row in rows(shared, "cda_single_bar_still_air.csv"):
        width, thickness = (float(sum(map(Fraction, row[key].split("-")))) for key in ("width_in", "thickness_in"))
        bar = rigid("bar", "copper", 99, width, thickness)
        for rise in (30, 50, 65):
            ours = pjmrate.ampacity(bar, 40, 40 + rise, emissivity=0.4, **STILL)
            assert ours.amps == pytest.approx(float(row[f"amps_{rise}rise"]), rel=0.03)
            assert ours.resistance_ohm_per_ft / FOOT / bar.dc_resistance(40 + rise) == pytest.approx(
                float(row[f"skin_{rise}rise"]), abs=0.02
            )


def test_cda_multiple_bars_are_missed_by_what_the_reports_say(shared):
    excess = [
        100 * (copper_bars(int(row["bars"]), float(row["rise_C"]), emissivity) / float(row[f"amps_e{emissivity}"]) - 1)
        for row in rows(shared, "cda_multi_bar_still_air.csv")
        for emissivity in (0.15, 0.4, 0.7, 0.9)
        if row["bars"] != "1"
    ]
    assert (round(min(excess)), round(max(excess))) == (7, 14)


def test_prysmian_strand_ampacities(shared):
    compared = 0
    for row in rows(shared, "stranded_figures.csv"):
        if row["ampacity_a"] and not (row["family"] == "ACAR" and float(row["size_kcmil"]) >= 1933):
            hot, ohms = float(row["ampacity_conductor_temp_c"]), float(row["ampacity_basis_rac_ohm_per_mi"]) / MILE
            wire = made(
                shape="strand",
                material="AAC",
                diameter=float(row["outer_diameter_in"]) * INCH,
                r25=ohms * 0.85,
                r75=ohms,
            )
            wire = replace(wire, resistances=(ResistanceAt(hot - 50, ohms * 0.85), ResistanceAt(hot, ohms)))
            ours = pjmrate.ampacity(
                wire, 25, hot, emissivity=0.5, absorptivity=0.5, elevation_m=0, irradiance_w_per_m2=96 / FOOT**2
            )
            assert ours.amps == pytest.approx(float(row["ampacity_a"]), rel=0.02), row
            compared += 1
    assert compared > 110
