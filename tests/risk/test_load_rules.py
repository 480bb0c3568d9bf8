"""The load, air, sun and elevation that a risk study takes, in years so plain that the answer can be worked out."""

import numpy as np
import pytest
from conftest import PIPE

import pjmrate
from pjmrate.studies.risk.hours import Climate, Hours
from pjmrate.studies.risk.weather_model import WeatherModel
from pjmrate.weather.load import Load

HOURS = np.datetime64("2025-01-01T00:00") + np.arange(8760) * np.timedelta64(1, "h")
SITE = {"longitude": -75, "latitude": 40}
pytestmark = pytest.mark.filterwarnings("ignore:.*no wind direction")


def hourly(write, name, **columns):
    rows = zip(HOURS, *(np.broadcast_to(values, 8760) for values in columns.values()), strict=True)
    lines = "".join(f"{time}-05:00,{','.join(map(str, values))}\n" for time, *values in rows)
    return write(name, f"time,{','.join(columns)}\n{lines}")


def test_at_its_rating_a_conductor_carries_the_night_rating_at_night(write):
    """With no sun at all and less wind than the rating assumes, it is hottest under the night rating."""
    weather = hourly(write, "w.csv", ambient_c=30, wind_mps=0.3, irradiance_w_per_m2=0)
    summary = pjmrate.assess_risk(PIPE, weather, at_rating=True, **SITE).summary
    amps = pjmrate.ampacity(PIPE, 30, night=True).amps
    hottest = pjmrate.temperature(PIPE, 30, amps, wind_mps=0.3, night=True).conductor_c
    assert summary["max_conductor_c"] == pytest.approx(hottest, abs=0.01)


def test_the_still_air_temperature_is_that_of_the_loads_peak(write):
    weather = hourly(write, "w.csv", ambient_c=30, wind_mps=1)
    load = hourly(write, "l.csv", amps=np.where(np.arange(8760) == 4000, 3800, 1000))
    summary = pjmrate.assess_risk(PIPE, weather, load=load, **SITE).summary
    hottest = pjmrate.temperature(PIPE, 35, 3800, wind_mps=0).conductor_c
    assert summary["still_air_c"] == pytest.approx(hottest, abs=0.01)


def test_load_growth_compounds(write):
    weather = hourly(write, "w.csv", ambient_c=30, wind_mps=0.6, irradiance_w_per_m2=0)
    life = pjmrate.anneal("drake acsr", weather, current=400, years=7, growth_percent=20, **SITE)
    last = pjmrate.temperature("drake acsr", 30, 400 * 1.2**6, wind_mps=0.6, night=True).conductor_c
    assert max(life.hours) == 5 * np.ceil(last / 5)


@pytest.fixture(scope="module")
def made_up_model():
    """Fitted to a year at 2000 m with air of 20 °C on average, and 800 W/m² of sun whenever it is up."""
    rng, count = np.random.default_rng(7), 8760
    position = np.arange(count)
    day = position // 12 % 2 == 0
    hours = Hours(
        ambient_c=rng.normal(20, 4, count),
        wind_mps=4 * rng.weibull(2, count),
        direction=np.full(count, np.nan),
        irradiance=800.0 * day,
        flux=800.0 * day,
        elevation_m=np.full(count, 2000.0),
        day=day,
        cell=position % 12,
        place_in_calm=np.zeros(count),
        load=np.full(count, np.nan),
        weight=np.ones(count),
    )
    return hours, WeatherModel.fitted(Climate(hours, count, 0, [], longitude=-75))


def test_a_model_keeps_the_records_mean_air_its_sun_and_its_elevation(made_up_model):
    record, model = made_up_model
    cases = model.cases()
    assert np.average(cases.ambient_c, weights=cases.weight) == pytest.approx(record.ambient_c.mean(), abs=0.05)
    assert set(cases.irradiance[cases.day]) == {800}
    assert set(cases.elevation_m) == {2000}


def test_a_model_takes_the_highest_phase(made_up_model):
    load = Load("l.csv", HOURS.astype("datetime64[s]"), np.tile([100.0, 900.0, 300.0], (8760, 1)), None)
    assert set(made_up_model[1].cases(load).load) == {900}
