"""pjmrate beside linerate, thermohl and bare NumPy, on the same Drake inputs. Needs the `benchmark` extra."""

import os
import tempfile
import tracemalloc
import warnings
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import linerate
import numpy as np
from measure import best_of, report
from thermohl import solver

import pjmrate

POINTS, CONDUCTORS, MINUTES = 10**6, 1000, 1440
DIAMETER, R25, R75, HEAT_CAPACITY = 0.02814, 72.83e-6, 86.88e-6, 1310.0
START = 50.0  # °C
SITE = {"emissivity": 0.8, "absorptivity": 0.8, "elevation_m": 0, "latitude": 30}
MORNING = np.datetime64("2026-06-10T11:00")
rng = np.random.default_rng(738)


def drake():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "drake.csv"
        header = "name,shape,material,diameter_m,r25_ohm_per_m,r75_ohm_per_m,heat_capacity_j_per_m_k"
        path.write_text(f"{header}\nD,strand,ACSR,{DIAMETER},{R25},{R75},{HEAT_CAPACITY}", encoding="utf-8")
        return pjmrate.find_conductor("D", catalog=path)


def weather(count):
    """Air, wind, its compass direction and current. The line runs east to west."""
    return (
        rng.uniform(-10, 40, count),
        rng.uniform(0.2, 10, count),
        rng.uniform(0, 360, count),
        rng.uniform(200, 1200, count),
    )


def thermohl(air, wind, direction, amps, absorptivity=0.8):
    line = {
        "latitude": 30.0,
        "cable_azimuth": 90.0,
        "datetime_utc": MORNING,
        "turbidity": 0.0,
        "outer_diameter": DIAMETER,
    }
    metal = {"linear_resistance_temp_low": R25, "linear_resistance_temp_high": R75, "temp_low": 25.0, "temp_high": 75.0}
    metal |= {"linear_mass": 1.0, "heat_capacity": HEAT_CAPACITY, "emissivity": 0.8, "solar_absorptivity": absorptivity}
    return solver.ieee(
        line | metal | {"ambient_temperature": air, "wind_speed": wind, "wind_azimuth": direction, "transit": amps}
    )


def linerate_model(air, wind, direction, absorptivity=0.8):
    conductor = linerate.ConductorWithHeatCapacity(
        0.0104,
        DIAMETER,
        0.0044,
        0.8,
        absorptivity,
        25,
        75,
        R25,
        R75,
        np.nan,
        1,
        0,
        1,
        steel_mass_per_unit_length=0.0,
        steel_specific_heat_capacity_at_20_celsius=0.0,
        steel_specific_heat_capacity_temperature_coefficient=0.0,
        aluminium_mass_per_unit_length=1.0,
        aluminium_specific_heat_capacity_at_20_celsius=HEAT_CAPACITY,
        aluminium_specific_heat_capacity_temperature_coefficient=0.0,
    )
    span = linerate.Span(conductor, linerate.Tower(-0.001, 30, 0), linerate.Tower(0.001, 30, 0), 1)
    return linerate.IEEE738(span, linerate.Weather(air, np.radians(direction), wind, 0.0), MORNING)


def bare_numpy(air, wind, direction):
    """IEEE 738 as printed, with no checks and the standard's 22.45 W/m of sun."""
    film, rise, angle = (100 + air) / 2, 100 - air, np.radians(np.abs(direction % 180 - 90))
    density, conductivity = 1.293 / (1 + 0.00367 * film), 2.424e-2 + 7.477e-5 * film - 4.407e-9 * film**2
    reynolds = DIAMETER * density * wind / (1.458e-6 * (film + 273) ** 1.5 / (film + 383.4))
    factor = 1.194 - np.cos(angle) + 0.194 * np.cos(2 * angle) + 0.368 * np.sin(2 * angle)
    forced = factor * np.maximum(1.01 + 1.35 * reynolds**0.52, 0.754 * reynolds**0.6) * conductivity * rise
    convection = np.maximum(forced, 3.645 * density**0.5 * DIAMETER**0.75 * rise**1.25)
    radiation = 5.67e-8 * np.pi * DIAMETER * 0.8 * (373.0**4 - (air + 273) ** 4)
    return np.sqrt((convection + radiation - 22.45) / (R25 + (R75 - R25) * 1.5))


@contextmanager
def one_core():
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def race(title, ours, peers, target, agreement, unit):
    """pjmrate's time on one core, and its answer. The peers use one core however many there are."""
    print(f"\n{title}")
    seconds, answer = best_of(7, ours)
    with one_core():
        alone, same = best_of(7, ours)
    report(f"  pjmrate, all {len(os.sched_getaffinity(0))} cores", seconds, "s")
    report("  pjmrate, one core", alone, "s")
    report("    largest difference from all cores", float(np.max(np.abs(same - answer))), unit, most=0)
    times = []
    for name, peer in peers.items():
        taken, theirs = best_of(2, peer)
        times.append(taken)
        report(f"  {name}", taken, "s")
        report("    largest difference from pjmrate", float(np.max(np.abs(theirs - answer))), unit, most=agreement)
    report("  speed-up on the faster peer, all cores", min(times) / seconds, "times", least=target)
    report(f"  speed-up on the faster peer, one core (all cores' target: {target})", min(times) / alone, "times")
    return alone, answer


def steady(conductor):
    air, wind, direction, amps = weather(POINTS)
    around = SITE | {"wind_mps": wind, "wind_angle": direction - 90, "sun_time": 11}
    # The peers' models are built outside the timing, which favors them: thermohl takes as long to build as to solve.
    first, second = thermohl(air, wind, direction, amps), linerate_model(air, wind, direction)
    peers = {
        "thermohl": lambda: first.steady_intensity(100.0, tol=0.01, return_power=False)["transit"],
        "linerate": lambda: second.compute_steady_state_ampacity(100, tolerance=0.01),
    }
    seconds, answer = race(
        "Ampacity, 1e6 points", lambda: pjmrate.ampacity(conductor, air, 100, **around).amps, peers, 100, 1, "A"
    )
    bare, theirs = best_of(5, lambda: bare_numpy(air, wind, direction))
    report("  bare NumPy", bare, "s")
    report("    largest difference from pjmrate", float(np.max(np.abs(theirs - answer))), "A", most=0.5)
    report("  speed-up on bare NumPy, one core", bare / seconds, "times", least=1)
    first = thermohl(air, wind, direction, amps)  # Its search for the ampacity overwrote the current.
    peers = {
        "thermohl": lambda: first.steady_temperature(tol=0.01, return_power=False)["temperature"],
        "linerate": lambda: second.compute_conductor_temperature(amps, air, 200, 0.01),
    }
    _, answer = race(
        "Temperature to 0.01 °C, 1e6 points",
        lambda: pjmrate.temperature(conductor, air, amps, tolerance_c=0.01, **around).conductor_c,
        peers,
        60,
        0.5,
        "°C",
    )
    exact = pjmrate.temperature(conductor, air, amps, tolerance_c=1e-9, **around).conductor_c
    report("  pjmrate's largest change at a tolerance of 1e-9", float(np.max(np.abs(exact - answer))), "°C", most=0.01)


def transient(conductor):
    """Weather and load change every minute. There is no sun, so that all three solve the same equation."""
    air, wind, direction, amps = (
        start + np.cumsum(rng.normal(0, step, (MINUTES, CONDUCTORS)), axis=0)
        for start, step in zip(weather(CONDUCTORS), (0.05, 0.1, 2, 4), strict=True)
    )
    # The floor keeps every conductor warmer than the air: neither peer handles a colder one.
    wind, direction, amps = np.abs(wind), direction % 360, np.maximum(amps, 500)
    seconds, around = (
        60.0 * np.arange(MINUTES + 1),
        SITE | {"wind_mps": wind, "wind_angle": direction - 90, "night": True},
    )

    def by_thermohl():
        # It takes the longest axis for the conductors, so the day goes in two halves.
        course = [np.full((1, CONDUCTORS), START)]
        for half in np.split(np.arange(MINUTES), 2):
            inputs = (values[np.append(half[0], half)] for values in (air, wind, direction, amps))
            model = thermohl(air[0], wind[0], direction[0], amps[0], absorptivity=0.0)
            model.args.ambient_temperature, model.args.wind_speed, model.args.wind_azimuth, model.args.transit = inputs
            model.args.linear_mass = np.ones(CONDUCTORS)
            course.append(model.transient_temperature(seconds[: len(half) + 1], T0=course[-1][-1])["temperature"][1:])
        return np.concatenate(course)

    def by_linerate():
        course, minute = [np.full(CONDUCTORS, START)], np.timedelta64(60, "s")
        for row in range(MINUTES):
            model = linerate_model(air[row], wind[row], direction[row], absorptivity=0.0)
            course.append(model.compute_temperature_after_heating(course[-1], minute, amps[row], minute))
        return np.array(course)

    peers = {"thermohl": by_thermohl, "linerate": by_linerate}
    _, ours = race(
        "Transient, 1000 conductors × 1440 minutes",
        lambda: pjmrate.transient(conductor, seconds, air, amps, START, tolerance_c=0.01, **around),
        peers,
        8,
        8,
        "°C",
    )
    exact = reference(air, wind, direction, amps)
    errors = {name: float(np.nanmax(np.abs(peer() - exact))) for name, peer in peers.items()}
    for name, error in errors.items():
        report(f"  {name}'s largest error", error, "°C")
    report("  pjmrate's largest error", float(np.max(np.abs(ours - exact))), "°C", most=round(min(errors.values()), 2))
    tight = pjmrate.transient(conductor, seconds, air, amps, START, tolerance_c=1e-6, **around)
    report("  pjmrate's largest change at a tolerance of 1e-6", float(np.max(np.abs(tight - ours))), "°C", most=0.01)


def year():
    """What `track` asks of the kernel: three phases, sun, and a new wind every ten minutes."""
    print("\nA year of 10-minute data, three phases")
    seconds = 600.0 * np.arange(52_561)
    days, shape = seconds[:-1, None] / 86400, (len(seconds) - 1, 1)
    air = 12 - 12 * np.cos(2 * np.pi * days / 365) - 5 * np.cos(2 * np.pi * days)
    load = 0.6 + 0.25 * np.sin(2 * np.pi * days) + rng.normal(0, 0.05, (len(days), 3))
    around = {"wind_mps": 2.5 * rng.weibull(2, shape), "wind_angle": rng.uniform(0, 360, shape)}
    around |= {"day_of_year": 1 + days // 1, "sun_time": days % 1 * 24}
    for name, amps in (("drake acsr", 1200), ("4in sch80 6063", 4000)):
        work = partial(pjmrate.transient, name, seconds, air, amps * load, **around)
        report(f"  {name}", best_of(3, work)[0], "s")


def reference(air, wind, direction, amps):
    """Runge-Kutta at 20 s on thermohl's heat balance: independent of pjmrate."""
    course = [np.full(CONDUCTORS, START)]
    for row in range(MINUTES):
        heat, hot, step = (
            thermohl(air[row], wind[row], direction[row], amps[row], absorptivity=0.0).balance,
            course[-1],
            20 / HEAT_CAPACITY,
        )
        for _ in range(3):
            k1 = heat(hot)
            k2 = heat(hot + step * k1 / 2)
            k3 = heat(hot + step * k2 / 2)
            hot = hot + step * (k1 + 2 * k2 + 2 * k3 + heat(hot + step * k3)) / 6
        course.append(hot)
    return np.array(course)


def scaling(conductor):
    print("\n1e7 points against 1e6")
    air, wind, direction, amps = weather(10 * POINTS)
    for name, solve in (
        ("ampacity", lambda n, **around: pjmrate.ampacity(conductor, air[:n], 100, **around)),
        (
            "temperature",
            lambda n, **around: pjmrate.temperature(conductor, air[:n], amps[:n], tolerance_c=0.01, **around),
        ),
    ):

        def work(count, solve=solve):
            return solve(count, wind_mps=wind[:count], wind_angle=direction[:count], **SITE)

        small, large = (best_of(5, lambda count=count: work(count))[0] for count in (POINTS, 10 * POINTS))
        report(f"  {name}: time per point", large / small / 10, "times", most=1.3)
        tracemalloc.start()
        work(10 * POINTS)
        report(
            f"  {name}: memory beyond inputs and output",
            (tracemalloc.get_traced_memory()[1] - air.nbytes) / 1e6,
            "MB",
            most=200,
        )
        tracemalloc.stop()


if __name__ == "__main__":
    warnings.simplefilter("ignore", RuntimeWarning)
    warnings.filterwarnings("ignore", ".*no effect", pjmrate.RatingWarning)
    for part in (steady, transient, scaling):
        part(drake())
    year()
