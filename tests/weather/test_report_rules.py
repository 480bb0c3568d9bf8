"""Of several readings for one moment, or of a range, the one that heats the conductor most counts."""

import json

import numpy as np
import pytest
from series_files import weather

HEADER = "time,ambient_c,wind_mps,irradiance_w_per_m2\n"


def test_reports_with_one_stamp_give_the_warmest_air_lightest_wind_and_strongest_sun():
    rows = "2026-07-14T17:00Z,30,1,200\n2026-07-14T17:00Z,31,4,500\n2026-07-14T17:00Z,29,3,900\n"
    record = weather(HEADER + rows).in_order()
    assert [*record.ambient_c, *record.wind_mps, *record.irradiance] == [31, 1, 900]


def test_a_report_without_sun_does_not_dim_its_hour():
    rows = "2026-07-14T17:00Z,30,1,800\n2026-07-14T17:20Z,30,1,\n2026-07-14T17:40Z,30,1,900\n"
    assert weather(HEADER + rows).hourly().irradiance.tolist() == [850]


@pytest.mark.parametrize(
    ("wind", "mps"),
    [("5 to 10 mph", 5 * 0.44704), ({"minValue": 9, "maxValue": 18, "unitCode": "wmoUnit:km_h-1"}, 2.5)],
)
def test_of_a_forecasts_range_of_wind_the_lighter_counts(wind, mps):
    times = {"startTime": "2026-07-14T13:00:00-04:00", "endTime": "2026-07-14T14:00:00-04:00"}
    period = times | {"temperature": 90, "temperatureUnit": "F", "windSpeed": wind}
    assert weather(json.dumps({"properties": {"periods": [period]}})).wind_mps.tolist() == pytest.approx([mps])


@pytest.mark.parametrize("quality", ["Q", "B"])
def test_an_observed_wind_that_is_questioned_or_bad_is_not_used(quality):
    def report(hour, code):
        return {
            "timestamp": f"2026-07-14T{hour}:53:00+00:00",
            "temperature": {"value": 30, "unitCode": "wmoUnit:degC"},
            "windSpeed": {"value": 36, "unitCode": "wmoUnit:km_h-1", "qualityControl": code},
        }

    record = weather(json.dumps({"features": [{"properties": report(17, "V")}, {"properties": report(18, quality)}]}))
    np.testing.assert_allclose(record.wind_mps, [10, np.nan])


def test_a_variable_wind_in_ghcnh_has_no_direction_even_if_one_is_written():
    file = (
        "Station_ID|Year|Month|Day|Hour|Minute|temperature|temperature_Quality_Code|wind_direction|"
        "wind_direction_Measurement_Code|wind_speed\n"
        "USW1|2026|07|14|17|54|30|1|180|N|2.1\nUSW1|2026|07|14|18|54|30|1|180|V|2.1\n"
    )
    np.testing.assert_array_equal(weather(file).direction, [180, np.nan])
