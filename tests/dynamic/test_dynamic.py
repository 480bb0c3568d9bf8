import numpy as np
import pandas as pd
import pytest
from conftest import EVERY_SHAPE, EXAMPLES, PIPE
from published import CURLEW, DRAKE, IEEE, PAPER, SOJA
from scipy.integrate import solve_ivp
from scipy.linalg import expm
from scipy.optimize import brentq

import pjmrate
from pjmrate import InputError, RatingWarning
from pjmrate.thermal import air
from pjmrate.thermal.radial import PAPER_BRAID, PAPER_CORE, TwoZones

shapes = pytest.mark.parametrize("name", EVERY_SHAPE)


@pytest.fixture
def series(write):
    """A file of hourly values, each repeated at a finer step."""

    def to_file(name, minutes, seconds_off=0, **columns):
        table = pd.DataFrame(
            columns, pd.date_range("2026-06-01 08:00", periods=len(next(iter(columns.values()))), freq="h")
        )
        table = table.resample(f"{minutes}min").ffill()
        table.index += pd.to_timedelta(seconds_off * (-1) ** np.arange(len(table)), "s")
        return write(name, table.to_csv(index_label="time"))

    return to_file


@shapes
def test_a_long_transient_ends_at_the_steady_temperature(name):
    amps = 1.1 * pjmrate.ampacity(name, 30).amps
    ends = pjmrate.transient(name, [0, 1e5], 30, amps, [-40, 30, 250])[-1]
    assert ends == pytest.approx([pjmrate.temperature(name, 30, amps).conductor_c] * 3, abs=1e-3)


@shapes
def test_a_short_time_rating_falls_to_the_steady_one(name):
    amps = [
        pjmrate.short_time(name, 30, duration_s=seconds, preload_percent=50).amps for seconds in (1, 60, 900, 3600, 1e6)
    ]
    assert amps == sorted(set(amps), reverse=True)
    assert amps[-1] == pytest.approx(pjmrate.ampacity(name, 30).amps, abs=0.05)
    assert pjmrate.short_time(name, 30, current=amps[2], preload_percent=50).seconds == pytest.approx(900, abs=0.1)


@pytest.mark.parametrize("width", [2, 5000])
def test_the_integrator_matches_scipy(width):
    rng = np.random.default_rng(738)
    seconds = np.append(0, np.cumsum(rng.choice([1, 60, 600, 3600, 20_000], 12)))
    ambient, wind, amps = (
        rng.uniform(-10, 40, (12, width)),
        rng.choice([0, 0.2, 1, 9], (12, width)),
        rng.choice([0, 700, 1500], (12, width)),
    )
    ours = pjmrate.transient(DRAKE, seconds, ambient, amps, -20, **IEEE | {"wind_mps": wind})
    expected = [-20]
    for step in range(12):

        def rate(_, hot, step=step):
            terms = pjmrate.ampacity(DRAKE, ambient[step, 0], hot[0], **IEEE | {"wind_mps": wind[step, 0]})
            heat = (
                amps[step, 0] ** 2 * terms.resistance_ohm_per_ft
                + terms.solar_w_per_ft
                - terms.convection_w_per_ft
                - terms.radiation_w_per_ft
            )
            return heat / 0.3048 / 1310

        expected.append(
            solve_ivp(rate, seconds[step : step + 2], [expected[-1]], "LSODA", rtol=1e-8, atol=1e-8).y[0, -1]
        )
    assert ours[:, 0] == pytest.approx(expected, abs=0.01)


def test_a_rigid_conductor_heats_at_its_metals_rate():
    """4.407 in² of aluminum is 7.686 kg/m, or 6894 J/(m K); at 20 °C, 1.7241e-8 / 0.55 ohm m gives 11.02 µΩ/m."""
    rise = pjmrate.transient(PIPE, [0, 0.1], 20, 10_000, 20, night=True, frequency_hz=0)[1, 0] - 20
    assert rise == pytest.approx(1102 * 0.1 / 6894, rel=0.002)


def test_continuous_and_where_the_limit_applies(run):
    result = pjmrate.short_time(CURLEW, 0, 80, current=1572, preload=981, day_of_year=300, wind_mps=5, **SOJA)
    assert (result.continuous, result.seconds, result.final_c) == (
        True,
        None,
        pytest.approx(22.6, abs=0.1),
    )  # Soja, table 6.3
    options = ["drake acsr", "--ambient", "40C", "--limit", "100C", "--preload", "400"]
    assert "continuous" in run("short-time", *options, "--current", 500).out
    surface, mean, core = (
        run("short-time", *options, "--duration", "15min", "--limit-at", place, "--format", "json").json["amps"]
        for place in ("surface", "mean", "core")
    )
    assert surface > mean + 10 > core + 20


@pytest.mark.parametrize("place", ["surface", "core"])
def test_short_time_under_changing_weather(series, place):
    steady = series("same.csv", 10, ambient_c=[30] * 3, wind_mps=[1] * 3, irradiance_w_per_m2=[500] * 3)
    common = {"preload": 600, "limit_at": place}
    fixed = pjmrate.short_time("drake acsr", 30, duration_s=1500, wind_mps=1, irradiance_w_per_m2=500, **common).amps
    assert pjmrate.short_time("drake acsr", weather=steady, duration_s=1500, **common).amps == pytest.approx(
        fixed, abs=0.1
    )
    assert pjmrate.short_time("drake acsr", weather=steady, current=fixed, **common).seconds == pytest.approx(
        1500, abs=1
    )
    gusty = series("gust.csv", 60, ambient_c=[30] * 3, wind_mps=[1, 12, 12], irradiance_w_per_m2=[500] * 3)
    # The peak comes just before the wind does, not at the end.
    assert pjmrate.short_time(
        "drake acsr", weather=gusty, start="2026-06-01 08:35", duration_s=3600, **common
    ).amps == pytest.approx(fixed, abs=0.1)
    with pytest.raises(InputError, match="does not cover"):
        pjmrate.short_time("drake acsr", weather=steady, duration_s=86400, **common)


def test_short_time_refusals(run):
    assert run("short-time", PIPE, "--ambient", "40C", "--preload", "5000", "--duration", "15min").refused(
        "preload of 5000 A", "over the limit"
    )
    assert run("short-time", PIPE, "--ambient", "40C", "--duration", "15min").refused("preload")
    assert run(
        "short-time",
        "Yard cable",
        "--catalog",
        EXAMPLES / "catalog.csv",
        "--ambient",
        "40C",
        "--preload",
        "50%",
        "--duration",
        "15min",
    ).refused("no mass data")


def test_track_does_not_depend_on_the_files_steps(series):
    weather = {"ambient_c": [20, 35, 5, 30, 30], "wind_mps": [0, 3, 0.5, 0, 1], "wind_direction": [0, 80, 200, 10, 10]}
    load = {"amps_a": [900, 0, 1200, 300, 300], "L2": [100, 200, 300, 400, 500]}
    options = {"timezone": "UTC", "longitude": 10, "start_c": -10}
    coarse = pjmrate.track(
        "drake acsr", series("w.csv", 60, **weather), series("l.csv", 60, **load), **options
    ).set_index("time")
    fine = pjmrate.track(
        "drake acsr", series("w2.csv", 4, **weather), series("l2.csv", 15, 1, **load), **options
    ).set_index("time")
    assert len(fine) == 73
    np.testing.assert_allclose(fine.loc[coarse.index], coarse, atol=0.01)
    assert coarse.wind_angle.tolist() == [90, 10, 70, 80, 80]
    assert coarse.conductor_c_a.iloc[2] < coarse.conductor_c_a.iloc[1] - 30


def test_track_gaps_and_no_overlap(run, write):
    weather = write(
        "w.csv",
        "time,ambient_c,wind_mps,irradiance_w_per_m2\n"
        + "".join(f"2026-06-01 {hour:02d}:00,20,1,0\n" for hour in (0, 1, 2, 10, 11)),
    )
    load = write("l.csv", "time,amps\n" + "".join(f"2026-06-01 {hour:02d}:00,800\n" for hour in range(12)))
    with pytest.warns(RatingWarning, match="5.0 hours lack"):
        assert pjmrate.track(PIPE, weather, load).conductor_c.isna().tolist() == [False] * 6 + [True] * 4 + [False] * 2
    assert run(
        "track", PIPE, weather, "--load", write("late.csv", "time,amps\n2027-01-01 00:00,5\n2027-01-01 01:00,5")
    ).refused("do not overlap", "2027-01-01")


def test_track_on_the_oslo_file(run, shared, write, tmp_path):
    load = write(
        "l.csv", "time;I1;I2;I3\n" + "".join(f"2019-10-27 {hour:02d}:00:01;989,0;980,5;970,5\n" for hour in range(24))
    )
    ran = run(
        "track",
        "curlew acsr",
        shared / "weather/oslo_10min_2019-10-27.csv",
        "--load",
        load,
        "--column",
        "wind=Vindstyrke",
        "--out",
        "out",
        "--format",
        "csv",
    )
    steady = pjmrate.temperature(
        "curlew acsr", 2.75, 989, wind_mps=1.1, wind_angle=5.3, irradiance_w_per_m2=0.41
    ).conductor_c
    assert (len(ran.rows), float(ran.rows[0]["conductor_c"])) == (139, pytest.approx(steady, abs=1e-3))
    assert sorted(path.suffix for path in tmp_path.glob("out/*")) == [".csv", ".json", ".png"]


def finite_volumes(core, braid, alpha, amps, seconds):
    """Rings that exchange heat through their faces, stepped by the matrix exponential."""
    faces = np.append(np.linspace(0, core.radius, 40, endpoint=False), np.linspace(core.radius, braid.radius, 81))
    radii, volume = (faces[:-1] + faces[1:]) / 2, np.pi * np.diff(faces**2)
    inner = radii < core.radius
    k, capacity = (
        np.where(inner, core.conductivity, braid.conductivity),
        np.where(inner, core.heat_capacity, braid.heat_capacity) * volume,
    )
    volts = amps / (1 / core.resistance + 1 / braid.resistance)
    heat = volume * np.where(
        inner, volts**2 / core.resistance / volume[inner].sum(), volts**2 / braid.resistance / volume[~inner].sum()
    )
    link = 2 * np.pi * faces[1:-1] / ((faces[1:-1] - radii[:-1]) / k[:-1] + (radii[1:] - faces[1:-1]) / k[1:])
    skin = 2 * np.pi * faces[-1] / (1 / alpha + (faces[-1] - radii[-1]) / k[-1])
    matrix = np.diag(np.append(link, skin) + np.append(0, link)) - np.diag(link, 1) - np.diag(link, -1)
    final = np.linalg.solve(matrix, heat)
    rises = np.stack([final - expm(-matrix / capacity[:, None] * time) @ final for time in seconds], axis=1)
    return radii, rises, np.linalg.solve(matrix, capacity * final) / final


@pytest.mark.parametrize(("conductivities", "alpha"), [((68.7, 160.15), 18.417), ((68.7, 160.15), 90), ((1, 1.5), 40)])
def test_the_radial_series_matches_finite_volumes(conductivities, alpha):
    zones = [
        zone._replace(conductivity=value) for zone, value in zip((PAPER_CORE, PAPER_BRAID), conductivities, strict=True)
    ]
    seconds, model = np.array([10, 60, 300, 1000, 6000]), TwoZones(*zones, alpha)
    radii, rises, constants = finite_volumes(*zones, alpha, 2359.8, seconds)
    np.testing.assert_allclose(2359.8**2 * model.rise(radii, seconds), rises, rtol=0.0015)
    np.testing.assert_allclose(model.time_constant(radii), constants, rtol=0.0015)


def test_the_surface_first_leads_then_trails_the_center():
    center, surface = PAPER.rise(np.array([0, 0.01795]), np.array([5, 5000]))
    assert (surface > center).tolist() == [True, False]


def test_radial_on_a_catalog_conductor(run):
    result = pjmrate.radial("drake accr", 40, 210)
    assert result.summary["rating_amps"] == pytest.approx(pjmrate.ampacity("drake accr", 40, 210).amps, rel=0.002)
    assert (
        pjmrate.radial("drake accr", 40, 210, radial_conductivity=1).summary["rating_amps"]
        < 0.98 * result.summary["rating_amps"]
    )
    across = result.against_wind.query("wind_angle == 90")
    assert across.rating_amps.is_monotonic_increasing and across.time_constant_s.is_monotonic_decreasing
    assert run("radial", PIPE, "--ambient", "40C").refused("no composite core")


def sphere_temperature(wind, ambient, sun=0, a=0.6401, b=0.1534):
    """The paper's equations 1 to 4, run forward."""

    def surplus(hot):
        mu, k = air.viscosity(ambient), air.conductivity(ambient)
        reynolds = 0.03 * 1.293 / (1 + 0.00367 * ambient) * wind / mu
        nusselt = (
            2
            + (a * reynolds**0.5 + b * reynolds ** (2 / 3)) * (1006 * mu / k) ** 0.4 * (mu / air.viscosity(hot)) ** 0.25
        )
        lost = nusselt * k / 0.03 * (hot - ambient) + 0.2 * 5.67e-8 * ((hot + 273) ** 4 - (ambient + 273) ** 4)
        return 0.75 + np.pi * 0.03**2 * (0.2 * sun / 4 - lost)

    return brentq(surplus, ambient, ambient + 200)


def test_the_sphere_gives_the_rating_of_the_wind_that_cooled_it():
    winds, site = [0.3, 0.6, 1.0], {"elevation_m": 0, "irradiance_w_per_m2": 600}
    hot = [sphere_temperature(wind, 25, 600) for wind in winds]
    derived, printed = (
        pjmrate.sphere("hawk acsr", hot, 25, 70, sensor=pjmrate.Sphere(ratio=ratio), **site)
        for ratio in ("derived", "printed")
    )
    assert derived.amps.tolist() == pytest.approx(pjmrate.ampacity("hawk acsr", 25, 70, wind_mps=winds, **site).amps)
    assert (printed.amps / derived.amps).between(1.03, 1.08).all()
    assert (derived.sensitivity_sphere < 0).all() and (derived.sensitivity_air > 0).all()


def test_sphere_calibration_readings_and_messages(run, write):
    rows = "".join(
        f"{sphere_temperature(wind, air_c, a=0.4, b=0.06)},{air_c},{wind}\n"
        for wind in (0.5, 1, 3, 8)
        for air_c in (5, 35)
    )
    fit = run(
        "sphere",
        "--calibrate",
        write("c.csv", "sphere_c,ambient_c,wind_mps\n" + rows),
        "--elevation",
        "0m",
        "--format",
        "json",
    ).json
    assert (fit["a"], fit["b"], fit["r_squared"]) == pytest.approx((0.4, 0.06, 1), rel=1e-4)
    ran = run(
        "sphere",
        "hawk acsr",
        "--readings",
        write("r.csv", "time,sphere_c,ambient_c\n09:00,44,35\n10:00,38,35\n11:00,34,35\n"),
        "--limit",
        "70C",
        "--format",
        "csv",
    )
    assert [(bool(row["amps"]), row["note"][14:23]) for row in ran.rows] == [
        (True, ""),
        (True, "below its"),
        (False, "no warmer"),
    ]
    assert "critical" in ran.err
    assert run("sphere", "hawk acsr", "--sphere-temperature", "35C", "--ambient", "35C").refused(
        "no warmer than the air"
    )
