import inspect
import typing
import warnings
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
from conftest import PIPE

import pjmrate
from pjmrate import InputError, RatingWarning
from pjmrate.api.jobs.keywords import Settings
from pjmrate.assumptions.settings import BY_FIELD


@pytest.mark.parametrize("name", ["ambient_c", "limit_c", "wind_mps"])
def test_a_masked_value_is_never_rated(name):
    usual = {"ambient_c": 35, "limit_c": 90, "wind_mps": 0.6096}
    amps = pjmrate.ampacity(PIPE, **usual | {name: np.ma.array([usual[name], -9999], mask=[False, True])}).amps
    assert round(amps[0]) == 3712 and np.isnan(amps[1])


def test_a_masked_time_and_a_missing_pandas_value():
    times = np.ma.array(np.array(["2026-06-10T19:00", "2026-06-10T05:00"], "datetime64[s]"), mask=[False, True])
    assert np.isnan(pjmrate.ampacity(PIPE, 35, time_utc=times, longitude=-75).amps).tolist() == [False, True]
    assert np.isnan(pjmrate.ampacity(PIPE, pd.Series([35, None], dtype="Int64")).amps).tolist() == [False, True]


def test_series_are_paired_by_label():
    air, wind = pd.Series({"a": 35.0, "b": 0.0, "c": 35.0}), pd.Series({"b": 5.0, "a": 0.6096})
    rated = pjmrate.ampacity(PIPE, air, wind_mps=wind)
    assert list(rated.index) == ["a", "b", "c"]
    assert round(rated.amps[0]) == 3712 and rated.amps[1] > 7000 and np.isnan(rated.amps[2])
    hot = pjmrate.temperature(PIPE, air[:2], pd.Series({"b": 0.0, "a": 3712.3}))
    assert hot.conductor_c[0] == pytest.approx(90, abs=0.05)


def test_frames_are_paired_by_both_labels():
    air = pd.DataFrame({"x": [35.0, 0.0], "y": [0.0, 0.0]}, index=["a", "b"])
    wind = pd.DataFrame({"y": [5.0, 5.0], "x": [5.0, 0.6096]}, index=["b", "a"])
    assert round(pjmrate.ampacity(PIPE, air, pd.Series({"b": 130.0, "a": 90.0}), wind_mps=wind).amps[0, 0]) == 3712


def test_labels_that_cannot_be_paired():
    with pytest.raises(InputError, match="repeated labels"):
        pjmrate.ampacity(PIPE, pd.Series([1.0, 2.0], index=[0, 0]), wind_mps=pd.Series([1.0, 2.0]))
    with pytest.warns(RatingWarning, match="no label in common"):
        pjmrate.ampacity(PIPE, pd.Series([1.0, 2.0], index=["a", "b"]), wind_mps=pd.Series([1.0, 2.0]))


def test_a_transient_warns_where_a_shape_could_mean_time_or_conductors():
    with pytest.warns(RatingWarning, match=r"shape \(3, 1\)"):
        assert pjmrate.transient(PIPE, [0, 60, 120, 180], 35, [1000, 2000, 3000]).shape == (4, 3)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert pjmrate.transient(PIPE, [0, 60, 120, 180], 35, [[1000], [2000], [3000]]).shape == (4, 1)
        assert pjmrate.transient(PIPE, [0, 60, 120, 180], 35, [1000, 2000]).shape == (4, 2)


def test_every_keyword_is_typed():
    assert Settings.__annotations__.keys() == BY_FIELD.keys()
    for name in pjmrate.__all__:
        if inspect.isfunction(function := getattr(pjmrate, name)):
            for parameter in inspect.signature(function).parameters.values():
                if parameter.kind is parameter.VAR_KEYWORD:
                    assert typing.is_typeddict(typing.get_args(parameter.annotation)[0]), name


def test_a_series_beside_a_frame_goes_with_its_columns():
    amps = pjmrate.ampacity(PIPE, pd.DataFrame(np.full((4, 3), 35.0)), pd.Series({2: 130.0, 1: 115.0, 0: 90.0})).amps
    assert amps.shape == (4, 3) and np.round(amps[:, 0]).tolist() == [3712] * 4


def test_masks_inside_a_list():
    assert np.isnan(pjmrate.ampacity(PIPE, [np.ma.array([35, 0], mask=[False, True])] * 2).amps).sum() == 2


def test_a_transient_pairs_its_start_by_label():
    current, start = pd.Series({"a": 0.0, "b": 0.0, "c": 0.0}), pd.Series({"c": 10.0, "b": 20.0, "a": 50.0})
    assert pjmrate.transient(PIPE, [0, 60], 35, current, start)[0].tolist() == [50, 20, 10]


@pytest.mark.parametrize(
    "times",
    [
        np.array([0, 10, 20], "m8[m]"),
        pd.to_timedelta([0, 10, 20], unit="min"),
        pd.date_range("2026-07-14", periods=3, freq="10min"),
        [timedelta(minutes=minute) for minute in (0, 10, 20)],
    ],
)
def test_times_are_never_taken_as_counts(times):
    assert np.array_equal(*(pjmrate.transient(PIPE, one, 35, 5000, 50) for one in (times, [0, 600, 1200])))


def test_a_duration_and_a_spheres_series():
    first, second = (pjmrate.short_time(PIPE, 35, duration_s=one, preload=0) for one in (900, timedelta(minutes=15)))
    assert first.amps == second.amps
    rated = pjmrate.sphere("hawk acsr", pd.Series({"x": 45, "y": 50}), pd.Series({"y": 20, "x": 35}), 70)
    assert rated.ambient_c.to_dict() == {"x": 35, "y": 20}
