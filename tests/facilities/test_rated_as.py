"""Equipment classes and overhead lines. The sources of the expected values are in docs/validation.md."""

import math

import pytest

import pjmrate
from pjmrate.assumptions.profile_text import profile_toml
from pjmrate.readers.profiles import parse_profile

PROFILE = """
ambient = { fahrenheit = [95], celsius = [-40, 0, 25, 35, 40, 50, 55, 60, 90] }
[[extra_ratings]]
name = "15min"
like = "1h"
duration = "15min"
[rated_as.switchgear]
limit = "105C"
rise = "65C"
exponent = 2
[rated_as."oil breaker"]
limit = { normal = "105C", 24h = "115C" }
rise = "65C"
exponent = 1.8
cap = 1.5
[rated_as.line]
limit = "140C"
wind = { normal = "0fps", 24h = "2.533fps", 1h = "2.533fps" }
atmosphere = "industrial"
elevation = "200ft"
"""


@pytest.fixture
def element(write):
    """The amperes of a facility of one element, by °C, period and rating."""

    def rate(options=None, **cells):
        cells = {"facility": "A", "element": "E", "kv": 230, "latitude": 40} | cells
        path = write("f.csv", f"{','.join(cells)}\n{','.join(map(str, cells.values()))}\n")
        table = pjmrate.facility(path, profile=write("p.toml", PROFILE), **options or {}).query("scale == 'C'")
        return table.set_index(["ambient_c", "period", "rating"]).amps.sort_index()

    return rate


def test_a_switch(element):
    amps = element(amps=1000, rated_as="Switch")[:, "day", "normal"]
    assert amps[25] == pytest.approx(1220, abs=5)
    # In the cold the 105 °C parts limit, in the heat the 75 °C ones.
    assert [amps[-40], amps[60], amps[90]] == pytest.approx([1000 * (145 / 53) ** 0.5, 1000 * (15 / 33) ** 0.5, 0])


@pytest.mark.parametrize(("meters", "factor"), [(1000, 1), (1500, 0.99), (3000, 0.96)])
def test_a_switch_is_derated_with_elevation(element, meters, factor):
    low = element(amps=1000, rated_as="switch", elevation_m=0).tolist()
    for high in (
        element(amps=1000, rated_as="switch", elevation_m=meters),
        element({"elevation_m": meters}, amps=1000, rated_as="switch"),
    ):
        assert (high / factor).tolist() == pytest.approx(low)


@pytest.mark.parametrize(("factor", "ambient", "falls_to"), [(4, 55, 3), (1.5, 60, 1)])
def test_a_ct(element, factor, ambient, falls_to):
    amps = element(amps=600, rated_as="CT", rating_factor=factor)
    assert amps[ambient].tolist() == pytest.approx([600 * falls_to] * 8, rel=0.02)


def test_the_rating_factor_does_not_multiply_emergency_amperes(element):
    amps = element(amps=1200, rated_as="ct", rating_factor=2, amps_24h=2640)[35, "day"]
    # 5 °C above the CT's 30 °C takes 5/55 of the nameplate's square from each rating's.
    assert [amps["normal"], amps["24h"]] == pytest.approx([2288, 2539], abs=1)


def test_switchgear_as_its_maker_derates_it(element):
    assert element(amps=4000, rated_as="switchgear")[50, "day", "normal"] == pytest.approx(3680, abs=5)


def test_a_class_with_an_emergency_limit_and_a_cap(element):
    amps = element(amps=2000, rated_as="oil_breaker")
    emergency = 2000 * (75 / 65) ** (1 / 1.8)
    assert [amps[40, "day", name] for name in ("normal", "24h", "1h", "15min")] == pytest.approx(
        [2000, *[emergency] * 3]
    )
    assert amps[-40].tolist() == [3000] * 8


def test_stated_emergency_amperes_hold_in_the_nameplates_air_and_gain_less_in_the_cold(element):
    amps = element(amps=2000, amps_1h=2400, rated_as="switchgear")[:, "day", :]
    assert [amps[40, "24h"], amps[40, "1h"]] == pytest.approx([2000, 2400])
    assert amps[0, "1h"] == pytest.approx(math.sqrt(2400**2 + 2000**2 * 40 / 65))


@pytest.mark.parametrize(
    ("rating", "day", "night"), [("normal", 1144, 1215), ("24h", 1435, 1492), ("15min", 1533, 1591)]
)
def test_an_overhead_line_against_another_program(element, rating, day, night):
    amps = element(conductor="drake acsr", rated_as="line")
    assert amps[35, :, rating].tolist() == pytest.approx([day, night], rel=0.01)


def test_a_row_beats_an_option_which_beats_a_class(element):
    own = {"limit_c": 75, "azimuth": 20, "elevation_m": 900}
    amps = element({"wind_mps": 1.5}, conductor="drake acsr", rated_as="line", **own)
    expected = pjmrate.ampacity("drake acsr", 35, wind_mps=1.5, atmosphere="industrial", **own).amps
    assert [amps[35, "day", name] for name in ("normal", "24h", "1h")] == pytest.approx([expected] * 3)


def test_a_list_without_the_column_keeps_its_fixed_figure(element):
    with pytest.warns(pjmrate.RatingWarning, match="rating_factor.*no effect"):
        assert set(element(amps=1200, rating_factor=2)) == {1200}


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"amps": 900, "rated_as": "swich"}, 'Was "switch" meant'),
        ({"amps": 900, "rated_as": "line"}, "is for conductors"),
        ({"conductor": "drake acsr", "rated_as": "ct"}, "is for equipment"),
        ({"amps": 900, "rated_as": "ct", "limit_c": 140}, "conductors only"),
        ({"amps": 900, "amps_1h": 1000, "rated_as": "ct", "rating_factor": 2}, "with the factor in it"),
        ({"amps": 900, "amps_1h": 2700, "rated_as": "ct"}, "would take it to 525 °C"),
        ({"amps": 900, "rating_factor": 0.8}, "rating_factor applies only"),
    ],
)
def test_rows_that_do_not_fit_their_class(element, cells, words):
    with pytest.raises(pjmrate.InputError, match=words):
        element(**cells)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("rated_as = 3", "write each class"),
        ('[rated_as.Switch]\nlimit = "90C"', "unlike switch and ct"),
        ('[rated_as.a]\nlimit = "105C"\nrise = "65C"', "an exponent"),
        ('[rated_as.a]\nlimit = "155C"\nrise = "65C"\nexponent = 2', "the limit less the rise is 90"),
        ('[rated_as.a]\nlimit = { normal = "105C", 24h = "95C" }', "is below"),
        ('[rated_as.a]\nwind = { 2h = "2fps" }', 'unknown rating "2h"'),
        ('[rated_as.a]\nwnd = "2fps"', 'Was "wind" meant'),
        ("[rated_as.a]\nwind = [1]", "wind"),
    ],
)
def test_bad_classes(text, words):
    with pytest.raises(pjmrate.InputError, match=words):
        parse_profile(text, "p")


def test_classes_are_written_back():
    profile = parse_profile(PROFILE, "p")
    assert len(profile.rated_as) == 3
    assert parse_profile(profile_toml(profile), "p").rated_as == profile.rated_as


def test_a_rating_may_be_like_an_earlier_one_of_the_profile():
    text = 'extra_ratings = [{ name = "LTE", limit = "135C" }, { name = "dump", like = "lte", duration = "15min" }]'
    assert set(parse_profile(text, "p").rating("dump").limits.values()) == {135}
