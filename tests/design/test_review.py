"""The fault and mechanical checks, through `review`."""

import math
from dataclasses import replace

import pytest
from conftest import PIPE
from hypothesis import given
from hypothesis import strategies as st
from published import DRAKE, reviewed, rigid

import pjmrate
from pjmrate import InputError, Requirement

RUS_PIPE = "3in sch40 6063"
RUS = Requirement(
    1200,
    40,
    span_m=9.14,
    fault_amps=24e3,
    clearing_s=0.25,
    x_over_r=20,
    spacing_m=2.74,
    supports=3,
    ice_m=0.0127,
    wind_pressure_pa=191.5,
    insulator_rating_n=10_000,
    kv=115,
    height_m=3.66,
)


def row(conductor=RUS_PIPE, **changes):
    return pjmrate.review([conductor], replace(RUS, **changes)).iloc[0]


def empty(value):
    return value is None or math.isnan(value)


def test_the_defaults_are_more_severe_than_rus():
    assert row().fault_n_per_m == pytest.approx(250, rel=0.01)
    as_rus = row(force_factor=0.67, insulator_rating_n=5338)
    assert 2.5 * as_rus.insulator_n == pytest.approx(5670, rel=0.01)
    assert (as_rus.passes, as_rus.verdict, as_rus.governing) == (False, "FAIL", "Insulator")


def test_a_complete_review_passes_and_names_what_governs():
    found = row()
    # By hand, from J = 1.256e-6 m⁴, W = 2.826e-5 m³, 3.885 kg/m and a total of 282.4 N/m.
    assert [found.stress_mpa, found.natural_frequency_hz] == pytest.approx([89.4, 2.808], rel=0.002)
    assert (found.passes, found.verdict, found.governing, found.not_checked) == (True, "PASS", "Sag", "")


@pytest.mark.parametrize(
    ("changes", "column", "ratio"),
    [
        ({"fault_type": "phase-to-phase"}, "fault_n_per_m", 1 / 0.866),
        ({"support_factor": 0.8}, "fault_n_per_m", 0.8),
        ({"allowed_stress_pa": 69e6}, "span_by_stress_m", 0.5**0.5),
        ({"span_over_sag": 400}, "span_by_sag_m", 0.5 ** (1 / 3)),
        ({"damper_kg_per_m": 3.885}, "natural_frequency_hz", 0.5**0.5),
        ({"damper_kg_per_m": 1}, "sag_mm", (74.4 + 9.81) / 74.4),
        ({"clearing_s": 1}, "fault_withstand_ka", 0.5),
        ({"fault_limit_c": 200}, "fault_withstand_ka", 0.8523),
        ({"supports": "fixed"}, "sag_mm", 0.002604 / 0.006884),
        ({"supports": "Fixed pinned"}, "sag_mm", 0.005416 / 0.006884),
        ({"supports": 1}, "sag_mm", 0.013021 / 0.006884),
        ({"supports": "2"}, "insulator_n", 1.25 / 1.143),
    ],
)
def test_each_input_moves_its_figure(changes, column, ratio):
    assert row(**changes)[column] / row()[column] == pytest.approx(ratio, rel=0.001)


def test_other_metals():
    assert row("3in sch40 6061").span_by_stress_m / row().span_by_stress_m == pytest.approx((193 / 138) ** 0.5)
    copper = row(rigid("tube", "copper", 100, 3.5, 0.216))
    # By hand: 12.78 kg/m and 110 GPa; 1437.8 mm² from 90 to 200 °C.
    assert [copper.sag_mm, copper.fault_withstand_ka] == pytest.approx([56.2, 351.2], rel=0.002)


def test_the_dc_offset_counts_against_the_withstand():
    # 1 in pipe stands 57.8 kA for 0.25 s; m is 0.227 at X/R 20 and 0.023 at X/R 2.
    def governs(x_over_r):
        requirement = Requirement(fault_amps=54e3, clearing_s=0.25, x_over_r=x_over_r)
        return pjmrate.review(["1in sch40 6063"], requirement).iloc[0].passes

    assert (governs(2), governs(20)) == (True, False)


def test_only_a_strands_conducting_metal_takes_the_heat():
    as_solid = rigid("bar", "1350", 61, 1, 795e3 * math.pi / 4e6)
    solid = row(as_solid, amps=500).fault_withstand_ka * math.sqrt(
        math.log(1.9269 / 1.3426) / math.log(1.9269 / 1.2821)
    )
    assert row("drake acsr", amps=500).fault_withstand_ka == pytest.approx(solid, rel=0.01)
    twin = pjmrate.find_conductor("drake acsr", parallel=2, derating=0.9)
    assert row(twin).fault_withstand_ka == pytest.approx(1.8 * solid, rel=0.01)
    assert "Fault heating" in row(DRAKE, amps=500).not_checked


@pytest.mark.parametrize(
    ("left_out", "unchecked"),
    [
        ("fault_amps", "Fault heating; Bending stress; Insulator"),
        ("clearing_s", "Fault heating"),
        ("x_over_r", "Fault heating; Bending stress; Insulator"),
        ("spacing_m", "Bending stress; Insulator"),
        ("span_m", "Bending stress; Sag; Insulator"),
        ("supports", "Bending stress; Sag; Insulator"),
        ("ice_m", "Bending stress; Sag; Insulator"),
        ("wind_pressure_pa", "Bending stress; Insulator"),
    ],
)
def test_a_check_without_its_inputs_is_never_a_pass(left_out, unchecked):
    found = row(**{left_out: None})
    assert (found.passes, found.verdict, found.not_checked) == (False, "INCOMPLETE", unchecked)
    assert empty(found.stress_mpa) == ("stress" in unchecked)


@pytest.mark.parametrize(("left_out", "unchecked"), [("insulator_rating_n", "Insulator"), ("amps", "Normal current")])
def test_a_check_that_was_not_asked_for_still_keeps_the_verdict_open(left_out, unchecked):
    found = row(**{left_out: None})
    assert (found.passes, found.verdict, found.not_checked) == (True, "INCOMPLETE", unchecked)


def test_what_fails_without_ice_and_wind_fails():
    assert row(span_m=15, ice_m=None, wind_pressure_pa=None).verdict == "FAIL"


@pytest.mark.parametrize("name", ["2 bars 1/4x4 copper", "4x4x3/8 angle", "bluebird acsr", "twin"])
def test_only_single_tubes_have_a_span(name):
    found = row(pjmrate.find_conductor(PIPE, parallel=2, derating=0.9) if name == "twin" else name)
    assert (found.passes, found.verdict) == (False, "INCOMPLETE")
    assert found.not_checked == "Bending stress; Sag; Insulator"
    assert all(empty(found[column]) for column in ("fault_n_per_m", "stress_mpa", "max_span_m", "insulator_n"))
    assert empty(found.gradient_kv_per_cm) == (name != "bluebird acsr")
    assert found.fault_withstand_ka > 24


def test_an_alloy_without_a_design_stress_needs_one():
    tube = rigid("tube", "6101", 55, 3.5, 0.216)
    assert row(tube).not_checked == "Bending stress"
    assert empty(row(tube).max_span_m)
    assert row(tube, allowed_stress_pa=1e8).verdict == "PASS"


def test_a_stack_that_passes_only_by_the_doubtful_terms_is_marked():
    stack = pjmrate.find_conductor("4 bars 1/8x4 copper")
    verdicts = [reviewed(stack, amps=amps, ambient_c=35).checks[0].verdict for amps in (3500, 4000, 4700)]
    assert verdicts == ["PASS", "DOUBTFUL", "FAIL"]


@given(
    name=st.sampled_from(["1in sch40 6063", "4in sch80 6061", "8in sch40 6063", "2in regular copper"]),
    fault_amps=st.floats(5e3, 8e4),
    spacing_m=st.floats(1, 8),
    ice_m=st.floats(0, 0.05),
    wind_pressure_pa=st.floats(0, 2000),
    insulator_rating_n=st.floats(5e3, 1e5),
    supports=st.sampled_from(["pinned", "fixed", "fixed-pinned", 2, 5]),
)
def test_at_the_longest_span_the_governing_margin_is_zero(name, **loads):
    tube = pjmrate.find_conductor(name)
    longest = reviewed(tube, x_over_r=20, **loads).mechanical_row()["max_span_m"]
    at_most, beyond = (reviewed(tube, x_over_r=20, span_m=share * longest, **loads) for share in (1, 1.001))
    assert at_most.governing.margin == pytest.approx(0, abs=1e-9)
    assert (at_most.governing.verdict, beyond.verdict) == ("PASS", "FAIL")


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"spacing_m": 0.08}, "phase spacing"),
        ({"height_m": 0}, "height"),
        ({"clearing_s": -0.25}, "clearing time"),
        ({"clearing_s": 0}, "clearing time"),
        ({"fault_amps": 63}, "63kA"),
        ({"fault_amps": math.nan}, "fault current"),
        ({"fault_amps": "63kA"}, "fault current"),
        ({"x_over_r": 0}, "X/R"),
        ({"ice_m": -0.01}, "ice"),
        ({"wind_pressure_pa": math.inf}, "wind pressure"),
        ({"insulator_rating_n": 0}, "insulator"),
        ({"span_m": 0}, "span"),
        ({"span_m": math.nan}, "span"),
        ({"supports": 0}, "supports"),
        ({"supports": 2.5}, "supports"),
        ({"supports": "welded"}, "supports"),
        ({"fault_type": "ground"}, "fault type"),
        ({"fault_limit_c": 80}, "normal limit"),
        ({"force_factor": 0.67, "support_factor": 0.9}, "only one"),
        ({"kv": -230}, "voltage"),
        ({"ambient_c": None}, "air temperature"),
    ],
)
def test_impossible_input_is_refused_by_name(changes, named):
    with pytest.raises(InputError, match=named):
        row(**changes)


def test_bundles_must_fit_and_faults_must_alternate():
    twin = pjmrate.find_conductor("drake acsr", parallel=2, derating=0.9)
    with pytest.raises(InputError, match="bundle spacing"):
        row(twin, bundle_spacing_m=0.02)
    with pytest.raises(InputError, match="phase spacing"):
        row(twin, bundle_spacing_m=0.457, spacing_m=0.46)
    with pytest.raises(InputError, match="alternating"):
        pjmrate.review([PIPE], RUS, frequency_hz=0)
