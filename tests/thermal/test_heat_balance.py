import numpy as np
import pytest
from conftest import EVERY_SHAPE, PIPE
from hypothesis import given
from hypothesis import strategies as st
from published import DRAKE, IEEE, rigid
from scipy.special import iv, kv

import pjmrate
from pjmrate import InputError, RatingWarning
from pjmrate.conductors import skin
from pjmrate.conductors.shapes import Bars, Tube
from pjmrate.conductors.skin import skin_ratio

shapes = pytest.mark.parametrize("name", EVERY_SHAPE)
air, limits = st.floats(-54, 66), st.floats(70, 250)
surroundings = st.fixed_dictionaries(
    {
        "wind_mps": st.floats(0, 25),
        "wind_angle": st.floats(-360, 360),
        "elevation_m": st.floats(0, 4000),
        "latitude": st.floats(-90, 90),
        "azimuth": st.floats(0, 360),
        "day_of_year": st.integers(1, 365),
        "sun_time": st.floats(0, 24),
        "emissivity": st.floats(0.1, 1),
        "atmosphere": st.sampled_from(["clear", "industrial"]),
        "still_air_floor": st.booleans(),
    }
)


@shapes
@given(limit=limits, around=surroundings)
def test_rating_falls_with_ambient(name, limit, around):
    amps = pjmrate.ampacity(name, np.linspace(-54, 66, 45), limit, **around).amps
    assert np.all((np.diff(amps) < 0) | (amps[1:] == 0))


@shapes
@given(ambient=air, limit=limits, around=surroundings)
def test_rating_never_falls_with_wind_or_at_night(name, ambient, limit, around):
    day, night = (
        pjmrate.ampacity(name, ambient, limit, night=dark, **around | {"wind_mps": np.linspace(0, 6, 61) ** 2}).amps
        for dark in (False, True)
    )
    assert np.all(np.diff(day) >= 0)
    assert np.all(night >= day)


@shapes
@given(ambient=air, limit=limits, around=surroundings)
def test_current_and_temperature_invert_each_other(name, ambient, limit, around):
    rated = pjmrate.ampacity(name, ambient, limit, **around)
    reached = pjmrate.temperature(name, ambient, rated.amps, **around).conductor_c
    assert reached >= limit - 1e-5 if rated.no_capacity else reached == pytest.approx(limit, abs=1e-5)


@shapes
def test_scalars_and_arrays_of_any_shape_agree(name):
    rng = np.random.default_rng(605)
    ambient, wind, latitude = (
        rng.uniform(-40, 50, (3, 1, 33_000)),
        rng.uniform(0, 5, (2, 1)),
        rng.uniform(0, 60, 33_000),
    )
    amps = pjmrate.ampacity(name, ambient, 100, wind_mps=wind, latitude=latitude).amps
    hot = pjmrate.temperature(name, ambient, 0.8 * amps, wind_mps=wind, latitude=latitude).conductor_c
    assert amps.shape == hot.shape == (3, 2, 33_000)
    for i, j, k in [(0, 0, 0), (1, 1, 31_999), (2, 0, 32_000), (2, 1, 32_999)]:
        around = {"wind_mps": wind[j, 0], "latitude": latitude[k]}
        assert pjmrate.ampacity(name, ambient[i, 0, k], 100, **around).amps == pytest.approx(amps[i, j, k], rel=1e-12)
        assert pjmrate.temperature(name, ambient[i, 0, k], 0.8 * amps[i, j, k], **around).conductor_c == pytest.approx(
            hot[i, j, k], abs=1e-6
        )


def test_hot_air_gives_zero_and_a_flag_without_harming_other_points():
    rated = pjmrate.ampacity(DRAKE, [40, 95, 105], 100, **IEEE)
    assert rated.amps == pytest.approx([1025, 0, 0], abs=1)
    assert rated.no_capacity.tolist() == [False, True, True]


@pytest.mark.parametrize("name", [PIPE, "1/4x4 copper bar"])
@pytest.mark.parametrize(
    "setting",
    ["ambient_c", "wind_mps", "wind_angle", "elevation_m", "latitude", "sun_time", "emissivity", "frequency_hz"],
)
def test_nan_is_never_a_rating(name, setting):
    inputs = {"ambient_c": 30, setting: [0.5, np.nan]}
    for result in (pjmrate.ampacity(name, **inputs).amps, pjmrate.temperature(name, current=900, **inputs).conductor_c):
        assert np.isnan(result).tolist() == [False, True]


def test_temperature_at_the_extremes():
    assert pjmrate.temperature(PIPE, 20, [0, 1e6], night=True, wind_mps=0).conductor_c == pytest.approx([20, np.inf])
    assert pjmrate.temperature("1/4x4 copper bar", 20, 500, wind_mps=0, emissivity=0).conductor_c == np.inf
    assert pjmrate.ampacity(PIPE, []).amps.shape == (0,)


@pytest.mark.parametrize("frequency", [50, 60, 400])
@pytest.mark.parametrize(("diameter", "wall"), [(0.1143, 0.00856), (0.219, 0.0127), (0.05, 0.024)])
def test_tube_skin_effect_is_the_bessel_solution(diameter, wall, frequency):
    tube, resistivity = Tube(diameter, wall), 2e-8
    k = np.sqrt(2j * np.pi * frequency * 4e-7 * np.pi / resistivity)
    a, b = k * (diameter / 2 - wall), k * diameter / 2
    exact = (
        (k * (iv(0, b) * kv(1, a) + kv(0, b) * iv(1, a)) / (iv(1, b) * kv(1, a) - kv(1, b) * iv(1, a))).real
        * tube.area
        / (np.pi * diameter)
    )
    assert skin_ratio(tube, resistivity, frequency) == pytest.approx(exact, rel=1e-4)


def test_bar_skin_effect_matches_a_direct_solve_without_symmetry():
    bars, resistivity, size = Bars(0.1, 0.006, 2, 0.006), 2e-8, 0.002
    x, y = (
        grid.ravel()
        for grid in np.meshgrid(np.array([0.5, 1.5, 2.5, 6.5, 7.5, 8.5]) * size, (np.arange(50) + 0.5) * size)
    )
    distance = np.hypot(x[:, None] - x, y[:, None] - y) + np.eye(len(x)) * 0.447 * size
    currents = np.linalg.solve(
        np.eye(len(x)) * resistivity / size**2 - 2j * np.pi * 60 * 2e-7 * np.log(distance), np.ones(len(x))
    )
    assert skin_ratio(bars, resistivity, 60) == pytest.approx(
        (1 / currents.sum()).real * bars.area / resistivity, rel=0.003
    )


@pytest.mark.parametrize(
    "bars", [Bars(0.0254, 0.0254, 1, 0.0254), Bars(0.15, 0.0127, 3, 0.0127)], ids=["square", "stack"]
)
def test_symmetry_and_few_patterns_lose_nothing(bars, monkeypatch):
    quick = skin_ratio(bars, 2e-8, 60)
    monkeypatch.setattr(skin, "_modes", skin._modes.__wrapped__)
    monkeypatch.setattr(skin, "_orbit_keys", lambda _, x, y: np.arange(len(x)))
    monkeypatch.setattr(skin, "_PATTERNS", 10**6)
    assert quick == pytest.approx(skin_ratio(bars, 2e-8, 60), rel=1e-9)


@pytest.mark.parametrize("name", EVERY_SHAPE[:-1])
def test_frequency_as_scalar_or_array(name):
    together = pjmrate.ampacity(name, 30, frequency_hz=[0, 50, 60]).amps
    assert together == pytest.approx([pjmrate.ampacity(name, 30, frequency_hz=hz).amps for hz in (0, 50, 60)], rel=1e-5)
    assert together[0] > together[1] > together[2]


def test_ieee605_is_the_fixed_form():
    assert pjmrate.ampacity(PIPE, 40, 90, method="ieee605").convection_w_per_ft == pytest.approx(
        46.48, abs=0.01
    )  # 0.377 × 4.5^0.6 × 50
    bar = rigid("bar", "copper", 99, 4, 0.25)
    assert pjmrate.ampacity(bar, 40, 90, method="ieee605").convection_w_per_ft == pytest.approx(
        36.0
    )  # 0.144 × (2 × 2 + 2 × 0.5) × 50


def test_parallel_conductors_are_derated():
    twin = pjmrate.find_conductor("drake acsr", parallel=2, derating=0.9)
    assert pjmrate.ampacity(twin, 35).amps == pytest.approx(1.8 * pjmrate.ampacity("drake acsr", 35).amps)
    with pytest.warns(RatingWarning, match="no de-rating"):
        pjmrate.ampacity(pjmrate.find_conductor("drake acsr", parallel=2), 35)


def test_the_southern_hemisphere_gets_its_own_summer():
    assert pjmrate.ampacity(PIPE, 35, latitude=-40).amps == pytest.approx(3712, abs=2)


def test_cigre_has_no_reynolds_cap_and_warns_past_its_range():
    with pytest.warns(RatingWarning, match="Reynolds"):
        amps = pjmrate.ampacity("bluebird acsr", 20, method="cigre601", wind_mps=[30, 40, 50]).amps
    assert np.all(np.diff(amps) > 100)


def test_cigre_slope_reduces_natural_convection():
    level, sloped = (
        pjmrate.ampacity(DRAKE, 20, method="cigre601", wind_mps=0, slope=slope).convection_w_per_ft for slope in (0, 60)
    )
    assert sloped / level == pytest.approx(0.9509, abs=1e-4)  # 1 − 1.76e-6 × 60^2.5


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        (PIPE, {"wind_mps": [1, -1]}, "wind speed"),
        (PIPE, {"wind": 2}, "wind_mps"),
        (PIPE, {"method": "ieee605", "wind_mps": 2}, "2 ft/s"),
        (PIPE, {"wind_mps": [1, 2], "latitude": [1, 2, 3]}, "broadcast"),
        ("4x4x3/8 angle", {"method": "cigre601"}, "round"),
        ("drake acsr", {"frequency_hz": 400}, "60 Hz"),
    ],
)
def test_refusals(name, settings, message):
    with pytest.raises(InputError, match=message):
        pjmrate.ampacity(name, 30, **settings)
