"""The dynamic models take the whole of what heats the conductor, and no cooling that is not known."""

import pytest

import pjmrate


def test_above_its_limit_the_radial_model_takes_the_hotter_resistance():
    """With zones that conduct so well, the conductor has one temperature: that of the plain heat balance."""
    summary = pjmrate.radial("drake accr", 40, 100, current=1700, radial_conductivity=400).summary
    assert summary["surface_c"] == pytest.approx(pjmrate.temperature("drake accr", 40, 1700).conductor_c, abs=0.5)


def test_a_short_time_rating_does_not_run_on_weather_over_three_hours_old(write):
    rows = "".join(f"2026-07-14T{hour:02}:00Z,30,3,0\n" for hour in (0, 1, 2, 10, 11))
    weather = write("w.csv", "time,ambient_c,wind_mps,irradiance_w_per_m2\n" + rows)
    with pytest.raises(pjmrate.InputError, match="lacks values from 2026-07-14T05:00"):
        pjmrate.short_time("drake acsr", weather=weather, duration_s=6 * 3600, preload=600, wind_angle=90)
