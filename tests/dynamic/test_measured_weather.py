import numpy as np
import pytest
from scipy.integrate import solve_ivp

import pjmrate

AIR = {"wind_mps": 0.6, "irradiance_w_per_m2": 0}


def minutes(write, name, header, step, row):
    times = np.datetime64("2026-07-14T00:00") + np.arange(0, 181, step) * np.timedelta64(1, "m")
    return write(name, header + "".join(f"\n{time},{row(step * index)}" for index, time in enumerate(times)))


@pytest.mark.parametrize("step", [60, 1])
def test_the_time_over_the_limit_does_not_depend_on_the_step(run, write, step):
    def amps(minute):
        return 1300 if 60 <= minute < 120 else 600

    weather = minutes(write, "w.csv", "time,ambient_c,wind_mps,irradiance_w_per_m2", 60, lambda _: "30,0.6,0")
    load = minutes(write, "l.csv", "time,amps", step, amps)
    drake = pjmrate.find_conductor("drake acsr")
    capacity, slope = drake.heat_capacity_line()

    def warming(seconds, hot):
        state = pjmrate.ampacity(drake, 30, float(hot[0]), **AIR)
        gain = amps(seconds / 60) ** 2 * state.resistance_ohm_per_ft
        return (gain - state.convection_w_per_ft - state.radiation_w_per_ft) / 0.3048 / (capacity + slope * hot[0])

    start = [pjmrate.temperature(drake, 30, 600, **AIR).conductor_c]
    up, down = solve_ivp(warming, (3600, 9000), start, events=lambda _, hot: hot[0] - 105, rtol=1e-7).t_events[0]
    hours = run("track", "drake acsr", weather, "--load", load, "--format", "json").json["hours_over_limit"]
    assert hours == pytest.approx((down - up) / 3600, abs=0.001)


def test_a_missing_direction_is_taken_along_the_conductor(write):
    header = "time,ambient_c,wind_mps,irradiance_w_per_m2,wind_direction"
    weather = minutes(write, "w.csv", header, 60, lambda minute: f"30,3,0,{'' if minute == 60 else 180}")
    rows = pjmrate.track("drake acsr", weather, minutes(write, "l.csv", "time,amps", 60, lambda _: 500))
    assert rows.wind_angle.tolist() == [90, 0, 90, 90]
    assert rows.rating_amps[1] < 0.75 * rows.rating_amps[0]


def test_a_calibration_takes_the_sun_from_the_option_as_from_a_column(run, write):
    rows = ["35.2,20,0.5", "30.9,20,1", "27.6,20,2", "25.3,20,4"]
    plain = write("plain.csv", "\n".join(["sphere_c,ambient_c,wind_mps", *rows]))
    sunny = write(
        "sunny.csv", "\n".join(["sphere_c,ambient_c,wind_mps,irradiance_w_per_m2", *(f"{r},900" for r in rows)])
    )
    dark, column, option = (
        run("sphere", "--calibrate", *words, "--format", "json")
        for words in ([plain], [sunny], [plain, "--irradiance", "900W/m2"])
    )
    assert option.json["a"] == column.json["a"] > 1.1 * dark.json["a"]
    assert not option.err
    assert pjmrate.sphere(calibrate=plain, irradiance_w_per_m2=900).a[0] == column.json["a"]


def test_an_empty_column_of_directions_is_along_and_no_column_is_warned_of(write):
    header, load = (
        "time,ambient_c,wind_mps,irradiance_w_per_m2",
        minutes(write, "l.csv", "time,amps", 60, lambda _: 500),
    )
    empty = minutes(write, "empty.csv", f"{header},wind_direction", 60, lambda _: "30,3,0,")
    assert set(pjmrate.track("drake acsr", empty, load, azimuth=20).wind_angle) == {0}
    with pytest.warns(pjmrate.RatingWarning, match="no wind direction"):
        pjmrate.track("drake acsr", minutes(write, "none.csv", header, 60, lambda _: "30,3,0"), load)


def test_night_over_a_measured_sun_is_said_and_a_bundle_heads_the_output(run, write):
    weather = minutes(write, "w.csv", "time,ambient_c,wind_mps,irradiance_w_per_m2", 60, lambda _: "30,3,900")
    words = ["--load", minutes(write, "l.csv", "time,amps", 60, lambda _: 500), "--parallel", "2", "--derating", "0.8"]
    text = run("track", "drake acsr", weather, *words, "--night").out
    assert text.startswith("2 × Drake ACSR 795 kcmil 26/7, de-rated by 0.8")
    assert "the sun from w.csv is not used" in text and "file's measured irradiance" not in text


def test_the_radial_rating_falls_in_hotter_air(run):
    assert pjmrate.radial(None, 70, alpha=18.4).summary["rating_amps"] < 2359.8 - 200
    assert run("radial", "drake accr", "--ambient", "40C", "--sun-only", "20C").refused("below the air's")
