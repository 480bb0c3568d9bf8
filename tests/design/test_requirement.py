"""A requirement as people type it, and the lists that come out empty."""

import re

import numpy as np
import pytest
from conftest import PIPE

import pjmrate
from pjmrate import InputError, Requirement
from pjmrate.api.requirements import TYPED, numbers_of, requirement_of, system_of

ASKED = ["--current", 3000, "--ambient", "40C"]
FAULT = ["--fault", "63kA", "--clearing", "0.25s", "--x-over-r", 20]
LAYOUT = ["--spacing", "14ft", "--span", "20ft", "--supports", 3, "--ice", "0.5in", "--wind-pressure", "4psf"]


def typed(**texts):
    texts = {"current": "3000", "ambient": "40C"} | texts
    numbers = numbers_of(lambda name, kind, _: kind.parse(texts[name]) if name in texts else None, texts)
    return requirement_of(numbers, texts)


@pytest.mark.parametrize(
    ("name", "text", "field", "value"),
    [
        ("span", "20'-6\"", "span_m", 6.2484),
        ("span", "20ft 6-1/2in", "span_m", 6.2611),
        ("insulator", "2200daN", "insulator_rating_n", 22_000),
        ("insulator", "2200 kgf", "insulator_rating_n", 21_574.6),
        ("damper", "5N/m", "damper_kg_per_m", 0.50986),
        ("damper", "0.37lbf/ft", "damper_kg_per_m", 0.55062),
        ("sag_ratio", "1/200", "span_over_sag", 200),
        ("sag_ratio", "L/150", "span_over_sag", 150),
        ("ice", "0", "ice_m", 0),
        ("fault", "63,000", "fault_amps", 63_000),
        ("clearing", "15 cycles", "clearing_cycles", 15),
    ],
)
def test_the_trades_own_units(name, text, field, value):
    assert getattr(typed(**{name: text}), field) == pytest.approx(value, rel=1e-4)


def test_feet_and_inches_are_us_units_and_have_under_twelve_inches():
    assert system_of({"span": "20'-6\""}) == "us"
    with pytest.raises(InputError):
        typed(span="20'-16\"")


@pytest.mark.parametrize("name", [name for name, one in TYPED.items() if one.quantity and "mva" not in name])
def test_every_example_in_a_refusal_is_accepted(name):
    with pytest.raises(InputError) as refusal:
        typed(**{name: "7 furlongs"})
    for example in re.split(", | or ", re.search(r"Write it like (.*)\.$", str(refusal.value))[1]):
        assert typed(**{name: example}) != typed()


@pytest.mark.parametrize(("hertz", "seconds"), [(60, "0.25s"), (50, "0.3s")])
def test_cycles_are_read_at_the_runs_frequency(run, hertz, seconds):
    asked = ["--current", 900, "--ambient", "40C", *FAULT, "--material", "ACSR", "--top", 1, "--frequency", hertz]
    runs = [run("size", *asked, "--clearing", time, "--format", "json") for time in ("15cycles", seconds)]
    assert runs[0].json[0]["fault_withstand_ka"] == pytest.approx(runs[1].json[0]["fault_withstand_ka"])
    assert "no effect" not in runs[0].err + runs[1].err


def test_the_coldest_is_no_warmer_than_the_air(run):
    asked = ["size", *ASKED, "--span", "20ft", "--shape", "tube", "--top", 1, "--format", "json"]
    refused = run(*asked, "--coldest", "200F")
    assert refused.refused("coldest temperature")
    assert run(*asked, *re.search(r'(--coldest) "(.*?)"', refused.err).groups()).json[0]["expansion_in"] > 0


@pytest.mark.parametrize("field", ["amps", "ambient_c", "emergency_amps", "max_c", "span_m", "coldest_c", "kv"])
@pytest.mark.parametrize("value", ["20ft", np.array([20.0, 30.0]), [20], True])
def test_a_field_takes_one_number(field, value):
    with pytest.raises(InputError, match="one number"):
        Requirement(**{"amps": 3000, "ambient_c": 40, field: value})


def test_one_name_needs_no_list():
    requirement = Requirement(np.array(3000.0), 40)
    assert list(pjmrate.review(PIPE, requirement).conductor) == [pjmrate.find_conductor(PIPE).name]
    assert pjmrate.size(requirement, shapes="tube", materials="6061").conductor.str.contains("6061").all()
    for arguments in (([3], requirement), (None, requirement), ([PIPE], 3000)):
        with pytest.raises(InputError):
            pjmrate.review(*arguments)


@pytest.mark.parametrize("more", [[], ["--emergency", 3300, "--span", "20ft"], FAULT])
def test_an_empty_list_keeps_its_header(run, more):
    asked = ["size", *ASKED, *more, "--shape", "tube", "--top", 1, "--format", "csv"]
    assert run(*asked, "--current", 90_000).out.splitlines() == run(*asked).out.splitlines()[:1]


def test_an_empty_frame_keeps_its_columns():
    empty, full = (pjmrate.size(Requirement(amps, 40), materials=["6061"]) for amps in (90_000, 3000))
    assert (len(empty), list(empty.columns)) == (0, list(full.columns))


@pytest.mark.parametrize(
    ("more", "advice"),
    [
        (["--shape", "bar"], "cover none of this shape"),
        (["--shape", "bar", "--material", "ACSR"], "The catalog has none"),
        (["--insulator", "100lbf"], "Try a stronger insulator."),
        (["--span", "200ft"], "Try a shorter span."),
        (["--current", 90_000], "No single tube carries"),
    ],
)
def test_an_empty_list_advises_what_can_help(run, more, advice):
    assert advice in " ".join(run("size", *ASKED, *FAULT, *LAYOUT, *more).out.split())


def test_the_count_left_out_does_not_depend_on_how_many_are_listed(run):
    runs = [run("size", *ASKED, *FAULT, *LAYOUT, "--format", "csv", "--top", top) for top in (1, 0)]
    assert len({re.search(r"(\d+) conductors are left out", ran.err)[1] for ran in runs}) == 1


def test_the_heading_says_that_checks_are_missing(run):
    assert "some checks were not made" in run("size", *ASKED, *FAULT, *LAYOUT).out
    assert "meet the requirement" in run("size", *ASKED, *FAULT, *LAYOUT, "--insulator", "9000lbf").out


def test_flat_without_a_bar_brings_a_warning(run):
    asked = ["size", *ASKED, "--flat", "--top", 1]
    assert "--flat has no effect" in run(*asked, "--shape", "tube").err
    assert "--flat has no effect" in run(*asked, *FAULT, *LAYOUT).err
    assert "no effect" not in run(*asked, "--shape", "bar").err
