import re
from dataclasses import replace

import pytest

import pjmrate
from pjmrate import Requirement

ASKED = ["--current", 3000, "--ambient", "40C"]
FAULT = ["--fault", "63kA", "--clearing", "0.25s", "--x-over-r", 20]
LAYOUT = ["--spacing", "10ft", "--span", "30ft", "--supports", "pinned"]
HALF_PRELOAD = '[[extra_ratings]]\nname = "15min"\nlike = "1h"\nduration = "15min"\npreload = "50%"\n'
BUS = Requirement(
    3000,
    40,
    span_m=9,
    fault_amps=63e3,
    clearing_s=0.25,
    x_over_r=20,
    spacing_m=3,
    supports="pinned",
    ice_m=0.0127,
    wind_pressure_pa=190,
    insulator_rating_n=40e3,
)


def groups(text):
    """The conductors under each table's title."""
    tables = [part.splitlines() for part in text.split("\n\n") if "Rating (A)" in part]
    return {lines[0].split(":")[0]: [line.split("  ")[0] for line in lines[3:]] for lines in tables}


def test_the_screen_groups_by_shape_and_sets_the_doubtful_apart(run):
    shown = groups(run("size", *ASKED, "--material", "aluminum").out)
    assert list(shown) == ["Tubes", "Bars", "Angles", "Set apart"]
    assert shown["Tubes"][0] == "3-1/2 in sch 80 6063 pipe"
    assert len(shown["Tubes"]) == len(shown["Bars"]) == 5
    for title, names in shown.items():
        for name in names:
            by_pjm, cautious = (pjmrate.ampacity(name, 40, method=method).amps for method in ("pjm", "cautious"))
            assert by_pjm >= 3000
            assert (cautious < 3000) == (title == "Set apart"), name


def test_the_csv_is_one_list_by_weight_with_the_cautious_rating(run):
    rows = run("size", *ASKED, "--material", "aluminum", "--format", "csv", "--top", 12).rows
    weights = [float(row["lb_per_ft"]) for row in rows]
    assert len(rows) == 12
    assert weights == sorted(weights)
    assert int(rows[0]["cautious_amps"]) < 3000 <= int(rows[0]["amps"])
    assert int(rows[0]["cautious_amps"]) == round(pjmrate.ampacity(rows[0]["conductor"], 40, method="cautious").amps)


def test_size_lists_exactly_what_a_review_passes():
    listed = pjmrate.size(BUS, materials=["6063", "6101"])
    tubes = pjmrate.list_conductors("6063 tube").name
    passing = {name for name in tubes if pjmrate.review([name], BUS).verdict[0] == "PASS"}
    thermal = set(pjmrate.size(Requirement(3000, 40), materials=["6063"], shapes=["tube"]).conductor)
    assert set(listed.conductor) == passing
    assert set() < passing < thermal


def test_fault_heating_alone_keeps_other_shapes():
    fault = Requirement(600, 40, fault_amps=63e3, clearing_s=1, x_over_r=20)
    listed = pjmrate.size(fault, materials=["AAC"])
    assert listed.fault_withstand_ka.min() > 63
    assert 0 < len(listed) < len(pjmrate.size(replace(fault, fault_amps=5e3), materials=["AAC"]))


@pytest.mark.parametrize("form", ["text", "csv"])
def test_size_says_what_it_left_out_and_did_not_check(run, form):
    ran = run("size", *ASKED, *FAULT, *LAYOUT, "--material", "aluminum", "--format", form)
    said = " ".join((ran.out if form == "text" else ran.err).split())
    assert "single tubes only" in said
    assert re.search(r"Not checked: bending stress \(needs radial ice, wind pressure\)", said)
    assert "5 in sch 40 6063" not in ran.out  # The fault alone overstresses it.
    assert "6 in sch 40 6063" in ran.out


def test_the_preload_is_at_least_the_required_current(write):
    profile = write("half.toml", HALF_PRELOAD)
    requirement = Requirement(3000, 40, 6000, "15min")
    listed = pjmrate.size(requirement, shapes=["tube"], materials=["6063"], profile=profile)
    for name, stated in zip(listed.conductor, listed.emergency_conductor_c, strict=True):
        start = pjmrate.temperature(name, 40, 3000).conductor_c
        assert pjmrate.transient(name, [0, 900], 40, 6000, start)[-1, 0] <= stated + 0.01 <= 130.01
    too_hot = pjmrate.review(["3-1/2in sch80 6063"], requirement, profile=profile).iloc[0]
    assert not too_hot.passes
    assert too_hot.emergency_conductor_c == pytest.approx(142.6, abs=0.1)


def test_a_higher_preload_in_the_profile_still_holds(write):
    profile = write("half.toml", HALF_PRELOAD)
    light = pjmrate.review(["5in sch40 6063"], Requirement(100, 40, 6000, "15min"), profile=profile).iloc[0]
    expected = pjmrate.short_time("5in sch40 6063", 40, 130, duration_s=900, preload=0.5 * light.amps).amps
    assert light.emergency_amps == pytest.approx(expected, rel=1e-4)


def test_a_preload_that_is_already_too_hot_leaves_no_short_time_rating(write):
    requirement = Requirement(90_000, 40, 2000, "15min")
    found = pjmrate.review(["1in sch40 6063"], requirement, profile=write("half.toml", HALF_PRELOAD)).iloc[0]
    assert (found.emergency_amps, found.verdict) == (0, "FAIL")
