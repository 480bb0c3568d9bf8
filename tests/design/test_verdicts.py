"""What must not read as a pass."""

import math
import re
from dataclasses import replace

import pytest
from published import reviewed

import pjmrate
from pjmrate import InputError, Requirement
from pjmrate.reports.design.summary import checks_table
from pjmrate.reports.design.working import all_steps

pytestmark = pytest.mark.filterwarnings("ignore::pjmrate.RatingWarning")

FAULT = {"fault_amps": 63e3, "clearing_s": 0.25, "x_over_r": 20}
LAYOUT = {"spacing_m": 4.3, "span_m": 6, "supports": 3, "ice_m": 0.0127, "wind_pressure_pa": 190}
BUS = Requirement(2000, 40, insulator_rating_n=40e3, **FAULT, **LAYOUT)
HEADER = "name,shape,material,diameter_in,thickness_in"


def row(name, requirement=BUS, **settings):
    return pjmrate.review([name], requirement, **settings).iloc[0]


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER}\nYard,tube,6063-T5,4.5,0.237",
        f"{HEADER}\nYard,tube,Al 6061T4,4.5,0.237",
        f"{HEADER}\nYard 6063-O,tube,6063,4.5,0.237",
        f"{HEADER}\nYard T52,tube,6063,4.5,0.237",
        f"{HEADER}\nYard annealed,tube,copper,4.5,0.237",
        f"{HEADER},Temper\nYard,tube,6063,4.5,0.237,T5",
        f"{HEADER},Temper\nYard,tube,6063-T5,4.5,0.237,T6",
        f"Pipe of 6063-T5\n{HEADER}\nYard,tube,6063,4.5,0.237",
        "name,diameter_in,thickness_in\n6063-T5 pipe,,\nYard,4.5,0.237",
    ],
)
def test_another_temper_in_a_catalog_needs_an_allowed_stress(write, text):
    catalog = write("own.csv", text + "\n")
    assert row("Yard", catalog=catalog).not_checked == "Bending stress"
    assert row("Yard", replace(BUS, allowed_stress_pa=100e6), catalog=catalog).verdict == "PASS"
    assert not pjmrate.size(BUS, catalog=catalog).conductor.str.contains("Yard").any()


@pytest.mark.parametrize(
    "line", ["Yard,tube,6063-T6", "Yard T1 bus,tube,6063-T6", "Yard 6063 O.D. 4.5,tube,6063", "Yard HD,tube,copper"]
)
def test_the_usual_temper_has_its_design_stress(write, line):
    assert row("Yard", catalog=write("own.csv", f"{HEADER}\n{line},4.5,0.237\n")).verdict == "PASS"


@pytest.mark.parametrize("name", ["5in sch40 6063-{}", "6061 {} 5in sch 80", "6 in OD x 1/4 in wall 6063-{} tube"])
def test_another_temper_in_a_name_needs_an_allowed_stress(name):
    assert [row(name.format(temper)).verdict for temper in ("T4", "T6")] == ["INCOMPLETE", "PASS"]


def test_the_temper_is_in_the_record(run):
    layout = ["--spacing", "9ft", "--span", "9ft", "--supports", 3, "--ice", 0, "--wind-pressure", 0]
    ran = run("review", "5in sch40 6063-T5", "--fault", "9kA", "--x-over-r", 9, *layout, "--pdf-engine", "typst")
    assert "no design stress is known for 6063 in temper T5" in " ".join(ran.out.split())
    assert run("reproduce", "output/design-review.pdf").code == 0


@pytest.mark.parametrize(
    ("section", "fitting", "misfits"),
    [("tube,6063,4.5,0.237,,", [3733], [6000, 3.733]), ("bar,6101,,0.25,4,2", [1170, 2340], [1700])],
)
def test_a_rigid_sections_stated_weight_must_fit(write, section, fitting, misfits):
    def find(weight):
        text = f"{HEADER},width_in,count,aluminum_lb_per_kft\nYard,{section},{weight}\n"
        return pjmrate.find_conductor("Yard", catalog=write("own.csv", text))

    assert all(find(weight).mass == find("").mass for weight in fitting)
    for weight in misfits:
        with pytest.raises(InputError, match="does not fit this section"):
            find(weight)


def test_a_fault_during_a_hotter_required_load_governs():
    drake = pjmrate.find_conductor("drake acsr")
    cool, hot = (reviewed(drake, amps=1000, ambient_c=40, emergency_amps=amps, **FAULT) for amps in (None, 1200))
    start, rise = pjmrate.temperature(drake, 40, 1200).conductor_c, lambda degrees: 1 + 0.00403 * (degrees - 20)
    share = math.sqrt(math.log(rise(250) / rise(start)) / math.log(rise(250) / rise(105)))
    assert hot.row()["fault_withstand_ka"] == pytest.approx(share * cool.row()["fault_withstand_ka"])
    assert (cool.verdict, hot.verdict, hot.governing.name) == ("INCOMPLETE", "FAIL", "Fault heating")
    lines = checks_table([hot], "us").rows[3:5]
    assert [(line.capacity, line.verdict) for line in lines] == [(pytest.approx(65.6, abs=0.1), "FAIL"), (71.53, "met")]


@pytest.mark.parametrize("amps", [3000, 90_000])
def test_a_conductor_already_past_the_limit_stands_no_fault(amps):
    assert row("drake acsr", Requirement(amps, 40, **FAULT)).fault_withstand_ka == 0


@pytest.mark.parametrize("span_m", [6, 8.6, 9, 15])
def test_without_supports_a_tube_fails_just_where_it_fails_on_every_kind(span_m):
    def found(supports):
        return row("4in sch40 6063", replace(BUS, span_m=span_m, supports=supports))

    always = all(found(kind).verdict == "FAIL" for kind in ("pinned", "fixed", "fixed-pinned", 2, 3))
    assert always == (span_m > 8.8)  # By hand, with fixed ends: √(138 MPa × 5.27e-5 m³ × 12 / 1130 N/m)
    assert found(None).verdict == ("FAIL" if always else "INCOMPLETE")
    assert [found(None)[name] for name in ("stress_mpa", "sag_mm", "insulator_n", "max_span_m")] == [None] * 4


def test_without_x_over_r_a_tube_fails_if_it_does_with_no_offset():
    # By hand, at Df 0.5: 2.5 × 1.143 × (319.7 + 26.5) N/m × 6 m = 5937 N.
    def verdict(newtons):
        return row("4in sch40 6063", replace(BUS, x_over_r=None, insulator_rating_n=newtons)).verdict

    assert [verdict(5900), verdict(6000)] == ["FAIL", "INCOMPLETE"]


def test_a_failure_on_any_supports_is_worked():
    review = reviewed(pjmrate.find_conductor("2in sch40 6063"), **FAULT, **LAYOUT | {"supports": None})
    assert any("most favorable supports" in title for title in all_steps(review))
    assert "fails whatever the supports" in review.mechanical_checks["Bending stress"].remark


def test_passes_keeps_its_meaning_for_a_rating_and_a_span_of_expansion():
    found = row("2 bars 1/4 x 5 in aluminum", Requirement(3000, 40))
    assert (found.passes, found.doubtful) == (True, "Normal current")
    assert not row("2 bars 1/4 x 5 in aluminum", Requirement(3000, 40), method="cautious").passes
    long = row("4in sch40 6063", Requirement(2000, 40, span_m=100))
    assert (long.passes, long.verdict, long.doubtful) == (True, "INCOMPLETE", "")


def test_a_bundle_is_named_wherever_its_rating_stands(run):
    asked = ["--current", 1500, "--ambient", "40C", "--parallel", 2, "--derating", 0.9]
    reviewed_text = run("review", "drake acsr", *asked, "--pdf-engine", "typst").out
    assert reviewed_text.count("2 × Drake ACSR 795 kcmil 26/7, de-rating 0.9") == reviewed_text.count("Drake") > 1
    assert re.search(r"2 × .* AAC .*, de-rating 0.9", run("size", *asked, "--material", "AAC").out)
    first = run("size", *asked, "--material", "AAC", "--top", 1, "--format", "csv").rows[0]
    assert (first["parallel"], first["derating"]) == ("2", "0.9")
