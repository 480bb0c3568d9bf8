from pathlib import Path

import numpy as np
import pytest
from conftest import EXAMPLES, PIPE

import pjmrate

MODEL = Path(__file__).parent.parent / "stored" / "weather-model.json"
YEAR = [EXAMPLES / "weather-year.csv", "--longitude", "-75.4"]
HOURS = np.datetime64("2025-01-01T00:00") + np.arange(8760) * np.timedelta64(1, "h")


def test_a_saved_model_has_another_digest_and_python_saves_the_same(run):
    plain, saved = (
        run("risk", PIPE, *YEAR, *more, "--format", "json").json for more in ([], ["--save-model", "m.json"])
    )
    assert plain["percent_over_limit"] != saved["percent_over_limit"]
    assert plain["record"]["inputs"] != saved["record"]["inputs"]
    assert plain["record"]["digest"] != saved["record"]["digest"]
    pjmrate.assess_risk(PIPE, YEAR[0], longitude=-75.4, save_model="p.json")
    assert Path("p.json").read_text() == Path("m.json").read_text()


@pytest.mark.parametrize("weather", [[MODEL], [*YEAR, "--statistical"]], ids=["saved by 1.0.0", "fitted"])
def test_a_statistical_study_is_the_same_in_any_zone(run, write, weather):
    amps = np.where((np.arange(8760) % 24 >= 12) & (np.arange(8760) % 24 < 18), 4200, 1000)
    results = []
    for zone, shift in (("-05:00", 0), ("Z", 5)):
        rows = "".join(f"{time + np.timedelta64(shift, 'h')}{zone},{a}\n" for time, a in zip(HOURS, amps, strict=True))
        results.append(run("risk", PIPE, *weather, "--load", write("l.csv", f"time,amps\n{rows}"), "--format", "json"))
    local, utc = (ran.json["percent_over_limit"] for ran in results)
    assert utc == pytest.approx(local) and local > 0


def test_options_beside_a_saved_model_are_used_or_warned_of(run):
    ran = run("risk", PIPE, MODEL, "--sun", "clear", "--latitude", "10", "--exceedance", "2%", "--format", "csv")
    assert "--sun has no effect" in ran.err and "--latitude has no effect on the hours" in ran.err
    assert 3000 < int(ran.rows[0]["rating_2_percent_amps"]) < 6000


def test_a_thin_month_still_counts_for_its_share_of_the_year(write):
    """July is always over the limit and no other month ever is, so the share is 31 days in 365."""
    july = HOURS.astype("datetime64[M]") == np.datetime64("2025-07")
    kept = ~july | (np.arange(8760) % 2 == 0)
    rows = "".join(f"{time}-05:00,{45 if hot else 0},1\n" for time, hot in zip(HOURS[kept], july[kept], strict=True))
    result = pjmrate.assess_risk(PIPE, write("w.csv", f"time,ambient_c,wind_mps\n{rows}"), current=4700, longitude=-75)
    assert result.summary["percent_over_limit"] == pytest.approx(100 * 31 / 365)


def test_still_air_by_both_methods(run):
    summary = run("risk", PIPE, MODEL, "--current", "3713", "--format", "json").json
    assert (summary["still_air_c"], summary["still_air_cautious_c"]) == pytest.approx((103.4, 109.3), abs=0.1)


def _steady_year(write, wind):
    return write("w.csv", "time,ambient_c,wind_mps\n" + "".join(f"{time}-05:00,30,{wind}\n" for time in HOURS))


@pytest.mark.filterwarnings("ignore:.*no wind direction")
def test_shelter_also_slows_the_wind_taken_for_a_calm(write):
    same = {"current": 4000, "longitude": -75}
    sheltered = pjmrate.assess_risk(PIPE, _steady_year(write, 0), calm="1.2m/s", shelter=0.5, **same)
    measured = pjmrate.assess_risk(PIPE, _steady_year(write, 0.6), **same)
    assert sheltered.ratings.to_numpy() == pytest.approx(measured.ratings.to_numpy())


@pytest.mark.filterwarnings("ignore:.*no wind direction")
def test_the_highest_phase_counts(write):
    load = write("l.csv", "time,amps_a,amps_b,amps_c\n" + "".join(f"{time}-05:00,100,6000,100\n" for time in HOURS))
    result = pjmrate.assess_risk(PIPE, _steady_year(write, 0.6), load=load, longitude=-75)
    assert result.summary["percent_over_limit"] == pytest.approx(100)


def test_hours_between_two_annealing_curves_count_on_the_hotter(write):
    """Koval's curve for 150 °C: 25.85678 - 1.22139 x 2 - 0.17434 x 4 ksi after 100 hours, of 27.1."""
    result = pjmrate.anneal(histogram=write("h.csv", "conductor_c,hours\n146,100\n"))
    assert result.loss_percent == pytest.approx(100 * (1 - 22.71664 / 27.1), abs=0.01)
