import json
import math
import re

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLES, PIPE, ROOT, study_of
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import pjmrate
from pjmrate import InputError
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.weather import read_weather
from pjmrate.studies.risk.annealing import KOVAL, koval_curves
from pjmrate.studies.risk.exceedance import Risk
from pjmrate.studies.risk.hours import WindTreatment, climate_of
from pjmrate.studies.risk.pearson import Curve, Moments, goodness_of_fit, independence

SITE = {"longitude": -75, "latitude": 40}


def made_up_year():
    rng, hour = np.random.default_rng(1969), np.arange(8760)
    air = 12 - 13 * np.cos(hour / 8760 * 2 * np.pi) - 5 * np.cos((hour - 3) / 24 * 2 * np.pi) + rng.normal(0, 3, 8760)
    wind = 4 * rng.weibull(2, 8760)
    times = pd.date_range("2025-01-01", periods=8760, freq="h").strftime("%Y-%m-%dT%H:%M-05:00")
    return pd.DataFrame(
        {
            "time": times,
            "ambient_c": air.round(1),
            "wind_mps": np.where(wind < 1.2, 0, wind).round(1),
            "irradiance_w_per_m2": 300,
        }
    )


@pytest.fixture(scope="module")
def year(tmp_path_factory):
    path = tmp_path_factory.mktemp("weather") / "year.csv"
    made_up_year().to_csv(path, index=False)
    return path


@pytest.fixture(scope="module")
def study(year):
    pipe = study_of(PIPE, {})
    return Risk(
        pipe, climate_of(pipe, read_weather(Source.open(year), Reading()), None, None, -75), WindTreatment(), 90
    )


def test_hours_over_the_limit_are_those_of_the_heat_balance(year):
    weather, name = made_up_year(), "1/4x4 copper bar"
    hot = pjmrate.temperature(
        name, weather.ambient_c, 2100, wind_mps=weather.wind_mps, irradiance_w_per_m2=300, still_air_floor=True
    ).conductor_c
    result = pjmrate.assess_risk(name, year, current=2100, **SITE)
    assert (result.summary["hours"], result.summary["hours_over_limit"]) == (8760, (hot > 90).sum())
    assert result.summary["max_conductor_c"] == pytest.approx(hot.max(), abs=0.01)
    assert result.summary["calm_percent"] == pytest.approx(100 * (weather.wind_mps == 0).mean())
    assert result.by_season.hours_a_year_over_limit.sum() == pytest.approx((hot > 90).sum()) != 0
    one_percent = result.ratings.set_index("percent").amps[1]
    assert [
        pjmrate.assess_risk(name, year, current=one_percent + extra, **SITE).summary["percent_over_limit"] <= 1
        for extra in (0, 5)
    ] == [True, False]


@given(st.floats(0, 50), st.floats(0, 50))
def test_the_rating_never_falls_as_more_exceedance_is_allowed(study, first, second):
    assert study.rating_for(min(first, second)) <= study.rating_for(max(first, second))


def test_frequency_tables_and_the_guides_chart(study):
    assert study.frequencies()[1].sum(axis=(1, 2)) == pytest.approx([100] * 4)
    curve = study.against_assumed_wind()
    assert curve["still_air_c"][[0, 8]] == pytest.approx([90, 103.4], abs=0.1)
    assert np.all(np.diff(curve["percent"]) >= 0) and curve["percent"][-1] > 0


def test_calms_shelter_and_loading(year, write):
    def over(**options):
        return pjmrate.assess_risk(PIPE, year, **SITE, **options).summary["hours_over_limit"]

    assert (
        over(current=4300, shelter=0.1)
        > over(current=4300)
        > over(current=4300, calm="spread")
        > over(current=4300, calm="4fps")
    )
    assert over(at_rating=True) > 0
    assert over(
        load=write("l.csv", made_up_year().assign(amps=4300)[["time", "amps"]][::2].to_csv(index=False))
    ) == over(current=4300)


def test_missing_hours_are_counted_and_not_taken_as_calm(write):
    weather = made_up_year().assign(wind_mps=5.0)
    weather.loc[4000:4099, "wind_mps"], weather.loc[5000:5049, "ambient_c"] = np.nan, np.nan
    summary = pjmrate.assess_risk(
        PIPE, write("w.csv", weather.drop(range(100, 110)).to_csv(index=False)), current=5000, **SITE
    ).summary
    assert [summary[key] for key in ("hours", "hours_missing", "hours_over_limit", "calm_percent")] == [8600, 160, 0, 0]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda w: w[:2000], "too short"),
        (lambda w: w.drop(columns="wind_mps"), "no wind"),
        (lambda w: w.assign(ambient_c=20), "no Pearson curve fits"),
    ],
)
def test_records_that_will_not_do(run, write, change, words):
    assert run(
        "risk", PIPE, write("w.csv", change(made_up_year()).to_csv(index=False)), "--longitude", -75, "--statistical"
    ).refused(words)


@pytest.mark.parametrize(
    ("name", "longitude"), [("isdlite_chicago_ohare_725300_2016.gz", -87.9), ("iem_asos_jfk.csv", -73.8)]
)
def test_a_record_that_states_no_site_is_placed_by_its_daily_cycle(run, shared, name, longitude):
    ran = run("risk", PIPE, shared / "weather" / name)
    assert ran.code == 0
    assert float(re.search(r"suggests longitude (-?\d+)", ran.err)[1]) == pytest.approx(
        longitude, abs=22.5
    )  # 1.5 hours


def test_a_saved_model_stands_in_for_the_record(run, year, write, tmp_path):
    fitted = run(
        "risk",
        PIPE,
        year,
        "--current",
        4300,
        "--longitude",
        -75,
        "--save-model",
        "model.json",
        "--out",
        "out",
        "--pdf-engine",
        "typst",
        "--format",
        "json",
    ).json
    assert fitted["percent_over_limit"] == pytest.approx(fitted["hourly_record"]["percent_over_limit"], rel=0.15)
    assert run("risk", PIPE, "model.json", "--current", 4300, "--format", "json").json["ratings"] == fitted["ratings"]
    half = write(
        "l.csv", made_up_year().assign(amps=np.arange(8760) // 24 % 2 * 4300)[["time", "amps"]].to_csv(index=False)
    )
    assert run("risk", PIPE, "model.json", "--load", half, "--format", "json").json[
        "percent_over_limit"
    ] == pytest.approx(fitted["percent_over_limit"] / 2, rel=0.02)
    model = json.loads((tmp_path / "model.json").read_text())
    assert run("risk", PIPE, write("bad.json", json.dumps(model | {"cells": model["cells"][1:]}))).refused("damaged")
    assert run("risk", PIPE, write("new.json", json.dumps(model | {"version": 2}))).refused("version 2")


def test_the_guides_example_is_as_the_docs_state(run, shared):
    result = run(
        "risk", PIPE, *sorted(shared.glob("weather/tmy3_*")), "--current", 3713, "--statistical", "--format", "json"
    ).json
    assert result["hours"] == 17520
    page = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
    for label, one in (("Hourly record", result["hourly_record"]), ("Statistical model", result)):
        summer_day = one["by_season"][0]
        assert (
            f"| {label} | {summer_day['percent_over_limit']:.2f} | {summer_day['hours_a_year_over_limit']:.1f} | "
            f"{one['max_conductor_c']:.1f} | {one['ratings'][1]['amps']:.0f} |" in page
        )


@pytest.mark.parametrize(
    ("kind", "known"),
    [
        ("normal", stats.norm(3, 2)),
        ("I", stats.beta(2, 5)),
        ("I", stats.beta(5, 0.7)),
        ("II", stats.beta(3, 3)),
        ("III", stats.gamma(4)),
        ("V", stats.invgamma(9)),
        ("VI", stats.betaprime(5, 12)),
        ("VII", stats.t(9)),
    ],
)
def test_each_pearson_type_recovers_its_own_distribution(kind, known):
    mean, variance, skew, excess = known.stats("mvsk")
    for side in (1, -1):
        curve, shares = (
            Curve(Moments(side * mean, variance, side * skew * variance**1.5, (excess + 3) * variance**2)),
            np.array([0.01, 0.3, 0.9]),
        )
        assert curve.kind == kind
        assert curve.cdf(side * known.ppf(shares)) == pytest.approx(shares if side > 0 else 1 - shares, abs=1e-6)


def test_type_iv_has_the_moments_it_was_fitted_to():
    moments, edges = Moments(45.84, 37.7966, 58.4288, 5146.0156), np.linspace(-100, 250, 7001)
    shares, offsets = Curve(moments).shares(edges), (edges[:-1] + edges[1:]) / 2 - moments.mean
    assert [shares @ offsets**power for power in (2, 3, 4)] == pytest.approx(moments[1:], rel=1e-3)


def test_the_chi_squared_tests_can_pass_and_fail():
    rng, edges = np.random.default_rng(3), np.linspace(-6, 14, 41)
    smooth, other = rng.gamma(6, 0.7, 3000), rng.normal(size=3000)
    humps = other + 6 * (rng.random(3000) < 0.4)
    assert (
        goodness_of_fit(Curve(Moments.of(smooth)), smooth, edges).p
        > 0.05
        > goodness_of_fit(Curve(Moments.of(humps)), humps, edges).p
    )
    assert independence(smooth, other).p > 0.05 > independence(smooth, other + 0.2 * smooth).p


spells = st.lists(
    st.tuples(st.floats(40, 180), st.floats(-3, 5), st.floats(0, 30), st.floats(1, 10)), min_size=1, max_size=8
)


@given(spells)
def test_loss_never_falls_with_time_or_temperature(spell):
    degrees, log_hours, hotter, longer = np.array(spell).T

    def loss(temperatures, hours):
        return koval_curves().loss(koval_curves().classes(np.minimum(temperatures, 180), hours))

    base = loss(degrees, 10**log_hours)
    assert loss(degrees + hotter, 10**log_hours) >= base - 1e-9
    assert loss(degrees, 10**log_hours * longer) >= base - 1e-9


@pytest.mark.parametrize("hours", [10, 1000])
def test_making_the_curves_monotonic_never_lowers_kovals_loss(hours):
    for degrees, (a0, a1, a2) in KOVAL.items():
        printed = 100 * (1 - (a0 + a1 * math.log10(hours) + a2 * math.log10(hours) ** 2) / 27.1)
        ours = pjmrate.anneal("arbutus aac", histogram={degrees: hours}).loss_percent
        assert printed - 0.01 <= ours <= printed + 0.3


def test_annealing_over_a_service_life(year):
    def life(**options):
        return pjmrate.anneal("drake acsr", year, **SITE, **{"current": 1000} | options)

    flat, growing = life(), life(growth_percent=0.3)
    assert (
        0
        < life(years=10).loss_percent
        == pytest.approx(flat.loss_by_year[9])
        != flat.loss_percent
        < growing.loss_percent
    )
    assert life(current=growing.rating_amps, growth_percent=0.3).conductor_loss_percent == pytest.approx(10, abs=0.05)
    weather = made_up_year()
    hot = pjmrate.temperature(
        "drake acsr", weather.ambient_c, 1000, wind_mps=weather.wind_mps, irradiance_w_per_m2=300
    ).conductor_c
    assert pjmrate.anneal(
        "drake acsr", histogram=(40 * pd.Series(hot).value_counts()).to_dict()
    ).loss_percent == pytest.approx(flat.loss_percent)


def test_other_metals_need_the_users_curves(run, write):
    histogram = write("h.csv", "conductor_c,hours\n100,100\n")
    for name in (PIPE, "copper 500 19", "drake acss"):
        ran = run("anneal", name, "--histogram", EXAMPLES / "histogram.csv")
        assert ran.refused("no annealing data") and not ran.out
    curves = write("c.csv", "conductor_c,hours,remaining_percent\n100,10,98\n100,1000,94\n120,10,95\n120,1000,85\n")
    assert run("anneal", PIPE, "--histogram", histogram, "--curves", curves, "--format", "json").json[
        "loss_percent"
    ] == pytest.approx(4, abs=0.01)
    assert run(
        "anneal", PIPE, "--histogram", write("long.csv", "conductor_c,hours\n100,5000\n"), "--curves", curves
    ).refused("beyond the curves")
    with pytest.raises(InputError, match="hotter than 180"):
        pjmrate.anneal("drake acsr", histogram={185: 1})
