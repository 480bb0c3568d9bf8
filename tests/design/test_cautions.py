import re

import pytest
from conftest import PIPE

import pjmrate
from pjmrate.assumptions.cautions import cautions, cautions_of
from pjmrate.assumptions.study import Study


def said(ran):
    assert ran.code == 0, ran.err
    return " ".join((ran.out + ran.err).split())


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("4 bars 1/8x4 copper", [4590, 3562]),
        ("3 bars 1/4x6 aluminum", [5070, 4748]),
        ("2 angles 4x4x1/4", [4797, 3893]),
    ],
)
@pytest.mark.parametrize("form", ["text", "csv"])
def test_both_figures_replace_the_general_caution(run, name, figures, form):
    text = said(run("table", name, "--format", form))
    found = re.search(r"(\d+) A by method pjm, but (\d+) A by method cautious", text)
    assert list(map(int, found.groups())) == pytest.approx(figures, rel=0.005)
    assert "No published outdoor rating confirms" not in text


def test_within_five_percent_the_general_caution_tells_the_worst_miss(run):
    text = said(run("table", "4 bars 1/4x4 copper"))
    assert "by method cautious" not in text
    assert "66 % above DIN 43671" in text
    assert "30 % above DIN 43671" in said(run("table", "4 bars 1/8x4 copper", "--method", "cautious"))


def test_a_pipe_has_both_figures_only_in_still_air(run):
    assert "by method cautious" not in said(run("table", PIPE))
    assert "by method cautious" in said(run("table", PIPE, "--wind", "0fps", "--emissivity", "0.2"))


def test_a_facility_names_the_conductor(run, write):
    listed = write("list.csv", "facility,element,conductor,kv,latitude\nBus 1,Main,4 bars 1/8x4 copper,13.8,40\n")
    assert re.search(r"4 bars 1/8 x 4 in copper[^:]*: \d+ A by method pjm, but \d+ A", said(run("facility", listed)))


def test_a_conductor_at_many_sites_is_named_once_where_it_differs_most():
    angles = pjmrate.find_conductor("2 angles 4x4x1/4")
    sites = [Study(angles, pjmrate.load_profile(wind_mps=wind)) for wind in (0.8, 0.3, 0.6)]
    assert cautions_of(sites) == cautions(sites[1]) != cautions(sites[0])
