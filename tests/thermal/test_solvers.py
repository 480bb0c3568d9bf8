"""The solvers' short cuts (threads, single precision, stretches of time) leave the answers as they are."""

import threading
import time

import numpy as np
import pytest
from conftest import PIPE
from published import DRAKE

import pjmrate
from pjmrate import InputError, RatingWarning
from pjmrate.errors import collecting_warnings, warn
from pjmrate.thermal import blocks, steady
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.transient import advance, simulate

methods = pytest.mark.parametrize(
    ("name", "method"),
    [
        ("drake acsr", "pjm"),
        ("drake acsr", "cautious"),
        ("drake acsr", "cigre601"),
        (PIPE, "pjm"),
        ("3 bars 1/4x4 copper", "cautious"),
    ],
)
pytestmark = pytest.mark.filterwarnings("ignore:The Reynolds number")


@pytest.fixture
def cores(monkeypatch):
    return lambda count: monkeypatch.setattr(blocks, "usable_cores", lambda: count)


def weather(shape, method="pjm"):
    rng = np.random.default_rng(738)
    wind = rng.choice([0, 0.2, 0.6, 3, 9], shape)
    conditions = Conditions(rng.uniform(-20, 40, shape), 0.5, 0.6, wind, rng.uniform(0, 360, shape), method=method)
    return conditions, rng.uniform(0, 1.3, shape)


def rated(name):
    return pjmrate.find_conductor(name), pjmrate.ampacity(name, 30, 100).amps


def runge_kutta(conductor, conditions, amps, hot, seconds, steps):
    balance, (capacity, capacity_slope) = HeatBalance(conductor, conditions), conductor.heat_capacity_line()

    def rate(hot):
        terms = balance.terms(hot)
        heat = amps**2 * terms.resistance + terms.solar - terms.convection - terms.radiation
        return heat / (capacity + capacity_slope * hot)

    step = seconds / steps
    for _ in range(steps):
        k1 = rate(hot)
        k2 = rate(hot + step * k1 / 2)
        k3 = rate(hot + step * k2 / 2)
        hot = hot + step * (k1 + 2 * k2 + 2 * k3 + rate(hot + step * k3)) / 6
    return hot


def one_by_one(conductor, conditions, amps, seconds, start):
    course = [np.full(amps.shape[1], start)]
    for row, interval in enumerate(seconds):
        now = conditions.changed(**{name: values[row] for name, values in conditions.arrays().items()})
        with np.errstate(all="ignore"):
            course.append(advance(HeatBalance(conductor, now), amps[row] ** 2, course[-1], interval, 1e-5))
    return np.array(course)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_results_do_not_depend_on_the_number_of_cores(cores):
    conditions, load = weather(2 * blocks.BLOCK + 5)
    answers = []
    for count in (1, 3):
        cores(count)
        amps = steady.ampacity(DRAKE, conditions, 100.0)
        hot = steady.temperature(DRAKE, conditions, 1000 * load, 0.01)
        answers.append([amps, hot, simulate(DRAKE, conditions, amps, np.array([5.0]), hot, 0.01)[1]])
    assert np.array_equal(*answers)
    last = conditions.changed(**{name: values[-9:] for name, values in conditions.arrays().items()})
    assert answers[1][2][-9:] == pytest.approx(runge_kutta(DRAKE, last, amps[-9:], hot[-9:], 5, 5), abs=0.01)


def test_a_late_block_is_checked_and_warned_of(cores):
    cores(2)
    wind = np.full(9 * blocks.BLOCK, 1.0)
    wind[-1] = 70
    with pytest.warns(RatingWarning, match="Reynolds"):
        pjmrate.ampacity(DRAKE, 20, method="cigre601", wind_mps=wind)
    wind[-1] = -1
    with pytest.raises(InputError, match="wind speed"):
        pjmrate.ampacity(DRAKE, 20, wind_mps=wind)
    with pytest.raises(InputError, match="wind speed"):
        pjmrate.transient(DRAKE, [0, 60], 20, 500, wind_mps=wind)


def test_warnings_come_in_the_order_of_the_pieces(cores):
    cores(2)
    second_has_warned = threading.Event()

    def work(piece):
        assert piece == "second" or second_has_warned.wait(10)
        warn(piece)
        second_has_warned.set()

    with collecting_warnings() as messages:
        blocks.on_all_cores(work, ["first", "second"])
    assert messages == ["first", "second"]


def test_the_first_pieces_error_is_raised_though_it_comes_last(cores):
    cores(2)
    second_has_failed = threading.Event()

    def work(piece):
        assert piece == "second" or second_has_failed.wait(10)
        second_has_failed.set()
        raise InputError(piece)

    with pytest.raises(InputError, match="first"):
        blocks.on_all_cores(work, ["first", "second"])


def test_an_interrupt_stops_the_work_and_its_threads(cores):
    cores(2)
    begun, threads = [], threading.active_count()

    def work(piece):
        begun.append(piece)
        if threading.current_thread() is threading.main_thread():
            raise KeyboardInterrupt
        time.sleep(0.01)

    with pytest.raises(KeyboardInterrupt):
        blocks.on_all_cores(work, range(500))
    assert len(begun) < 500
    assert threading.active_count() == threads


@methods
@pytest.mark.parametrize("tolerance", [0.01, 1e-7])
def test_many_temperatures_are_within_their_tolerance(name, method, tolerance):
    conductor, _ = rated(name)
    conditions, share = weather(3000, method)
    limit = 70 + 200 * share
    amps = steady.ampacity(conductor, conditions, limit)
    amps[:2] = np.nan, 1e6
    limit[:2] = np.nan, np.inf
    # CIGRE's laws jump at their breaks, where a current can have two temperatures.
    missed = ~np.isclose(steady.temperature(conductor, conditions, amps, tolerance), limit, 0, tolerance, True)
    assert missed.sum() <= (30 if method == "cigre601" else 0)
    assert not missed[:2].any()


@methods
@pytest.mark.parametrize(("seconds", "overload"), [(0.5, 25), (60, 1.5), (900, 1)])
def test_an_interval_matches_runge_kutta(name, method, seconds, overload):
    conductor, amps = rated(name)
    conditions, load = weather(1200, method)
    start, amps = np.linspace(-20, 200, 1200), amps * overload * load
    expected = runge_kutta(conductor, conditions, amps, start, seconds, 200)
    for tolerance, allowed in ((1e-4, 0.003), (0.01, 0.05)):
        reached = simulate(conductor, conditions, amps, np.array([seconds]), start, tolerance)[1]
        assert np.abs(reached - expected).max() < allowed


@pytest.mark.parametrize(("name", "width", "tolerance"), [("drake acsr", 400, 0.01), ("3 bars 1/4x4 copper", 2, 1e-4)])
def test_stretches_join_as_if_stepped_one_by_one(name, width, tolerance):
    """In still air the bars remember for longer than a stretch."""
    conductor, amps = rated(name)
    conditions, load = weather((401, width))
    conditions = conditions.changed(wind_mps=np.asfortranarray(conditions.wind_mps * np.linspace(0, 1, width)))
    seconds = np.resize([60.0, 200.0], 401)
    course = simulate(conductor, conditions, amps * load, seconds, 20.0, tolerance)
    assert np.abs(course - one_by_one(conductor, conditions, amps * load, seconds, 20.0)).max() < 10 * tolerance


def test_all_after_a_missing_input_is_missing_for_that_conductor_alone():
    conditions, load = weather((100, 3))
    load[40, 1] = np.nan
    missing = np.isnan(simulate(DRAKE, conditions, 1000 * load, np.full(100, 600.0)))
    assert missing.sum(axis=0).tolist() == [0, 60, 0]
    assert missing[41:, 1].all()


@pytest.mark.parametrize("first_gap", [0, 2, 16, 17, 18, 19, 25])
def test_after_a_gap_the_steady_state_is_taken(first_gap):
    """The stretches are 18 intervals long."""
    conductor, amps = rated(PIPE)
    conditions, load = weather((108, 3))
    known = ~np.isin(np.arange(108), [first_gap, *range(50, 75), 77])
    seconds = np.full(108, 600.0)
    expected = np.full((109, 3), np.nan)
    for begin, end in np.flatnonzero(np.diff(known, prepend=False, append=False)).reshape(-1, 2):
        run = conditions.changed(**{name: values[begin:end] for name, values in conditions.arrays().items()})
        start = steady.temperature(conductor, run, amps * load[begin:end])[0]
        expected[begin : end + 1] = one_by_one(conductor, run, amps * load[begin:end], seconds[begin:end], start)
    course = simulate(conductor, conditions, amps * load, seconds, known=known)
    assert course == pytest.approx(expected, abs=0.002, nan_ok=True)


def test_only_a_real_runaway_stays_at_the_hottest():
    amps = np.full((360, 2), 500.0)
    amps[180] = 7000, 30_000  # Both have no steady temperature, but the first is too brief to get there.
    course = pjmrate.transient(DRAKE, 60.0 * np.arange(361), 20, amps)
    assert course[:, 0].max() < 400
    assert course[-1, 0] == pytest.approx(course[0, 0], abs=0.01)
    assert (course[181:, 1] == 1000).all()
