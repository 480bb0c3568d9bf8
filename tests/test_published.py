import re
from dataclasses import replace
from statistics import fmean

import published_tables
import pytest
from conftest import ROOT
from published import SECTIONS, STILL, SUMMER_AIR, WINTER_AIR, curlew_gain, made, markdown, rigid
from published_tables import inches, rows

import pjmrate
from pjmrate.conductors.conductor import ResistanceAt
from pjmrate.studies.risk.pearson import Curve
from pjmrate.units import FOOT, INCH, MILE

CASES = [case for cases in SECTIONS.values() for case in cases]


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
        width, thickness = (inches(row[key]) for key in ("width_in", "thickness_in"))
        bar = rigid("bar", "copper", 99, width, thickness)
        for rise in (30, 50, 65):
            ours = pjmrate.ampacity(bar, 40, 40 + rise, emissivity=0.4, **STILL)
            assert ours.amps == pytest.approx(float(row[f"amps_{rise}rise"]), rel=0.03)
            assert ours.resistance_ohm_per_ft / FOOT / bar.dc_resistance(40 + rise) == pytest.approx(
                float(row[f"skin_{rise}rise"]), abs=0.02
            )


@pytest.fixture(scope="module")
def table_errors(shared):
    return published_tables.all_errors(shared)


@pytest.mark.parametrize(
    ("table", "method", "least", "most"),
    [
        ("cda stacks", "pjm", 7, 14),
        ("cda stacks", "cautious", 1.4, 8.1),
        ("din single", "pjm", None, 7),
        ("din single", "cautious", None, 7),
        ("din 10", "pjm", None, 14),
        ("din 10", "cautious", None, 12),
        ("din 5", "pjm", None, 37),
        ("din 5", "cautious", None, 26),
        ("din thin", "pjm", None, 66),
        ("din thin", "cautious", None, 30),
        ("bars in wind", "pjm", 18, 32),
    ],
)
def test_whole_tables_are_missed_by_what_a_separate_implementation_found(table_errors, table, method, least, most):
    """In %, which it gave to the nearest point or better."""
    errors = table_errors[table, method]
    assert max(errors) == pytest.approx(most, abs=0.5)
    assert least is None or min(errors) == pytest.approx(least, abs=0.5)


def test_the_trade_tables_copper_pipe_is_missed_and_its_bars_fit_still_air(table_errors):
    assert table_errors["copper pipe", "cautious"] == table_errors["copper pipe", "pjm"]
    assert fmean(table_errors["copper pipe", "pjm"]) == pytest.approx(8, abs=0.5)
    assert round(max(map(abs, table_errors["bars still", "pjm"]))) == 1


def test_the_validation_page_has_every_whole_table(table_errors):
    assert published_tables.markdown(table_errors) in (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")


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
