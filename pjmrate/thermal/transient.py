"""Temperature over time: m c(T) dT/dt = I² R + qs − qc − qr, with inputs that hold still within each interval."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from pjmrate.conductors.conductor import HOTTEST, Conductor
from pjmrate.errors import InputError
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.blocks import common_shape, fixed_solar
from pjmrate.thermal.conditions import Conditions, check_range
from pjmrate.thermal.steady import settle
from pjmrate.units import Amperes, Array, Celsius, Seconds, Values

TOLERANCE = 1e-4  # °C, for each step
_WIDTH = 6000  # points stepped at once
_SHORTEST_STRETCH = 3 * 3600  # s: several time constants


def advance(
    balance: HeatBalance, squared_current: Values, start: Celsius, seconds: Seconds, tolerance: float = TOLERANCE
) -> Celsius:
    """The temperature after `seconds`.

    Each step follows the exact exponential for a straight line through the heating rates at its two ends, so it is
    stable at any length. Its error is the rate's bow away from that line, and steps shrink until that is in tolerance.
    """
    capacity, capacity_slope = balance.conductor.heat_capacity_line()

    def rates(temperature: Celsius) -> tuple[Values, Values]:
        rise = temperature - balance.ambient
        conductance, held = balance.conductance(temperature, rise), capacity_slope * temperature + capacity
        return (balance.heating(temperature, squared_current) - conductance * rise) / held, conductance / held

    temperature, remaining, step = start, seconds, seconds
    while True:
        rate, decay = rates(temperature)
        # The nudge keeps the two ends apart in a conductor that is already steady.
        guess = np.minimum(rate * step / (0.6 * decay * step + 1) + 1e-6, HOTTEST - temperature + 1)
        next_rate, next_decay = rates(temperature + guess)
        slope = np.minimum((next_rate - rate) / guess, 20 / step) - 1e-30
        effective = np.expm1(slope * step) / slope
        change = rate * effective
        error = np.abs((next_decay - decay) * effective) * (0.25 * np.abs(change) + np.abs(change - guess))
        too_large = error > tolerance
        # Mostly one step does it, and the bookkeeping below would cost as much again.
        if remaining is step and not too_large.any():
            return np.minimum(temperature + change, HOTTEST)
        taken = np.where(too_large, 0.0, step)
        temperature = np.minimum(temperature + np.where(too_large, 0.0, change), HOTTEST)
        remaining = np.where((temperature < HOTTEST) & (remaining - taken > 1e-9), remaining - taken, 1e-9)
        if np.all(remaining <= 1e-9):
            return temperature
        step = np.fmin(remaining, step * np.clip(0.8 * np.cbrt(tolerance / error), 0.1, 5))


def simulate(
    conductor: Conductor,
    conditions: Conditions,
    current: Amperes,
    seconds: Array,
    start: Celsius | None = None,
    tolerance: float = TOLERANCE,
) -> Array:
    """Temperatures at the start and at the end of each interval, indexed [time, conductor].

    Inputs broadcast to [interval, conductor]. With no `start`, the first interval's steady state is taken.
    """
    conditions.check()
    check_range("current", current)
    shape = common_shape(conditions, current, seconds[:, None], 0.0 if start is None else start)
    if len(shape) != 2 or shape[0] != len(seconds):
        raise InputError(f"inputs of shape {shape} are not indexed [interval, conductor] for {len(seconds)} intervals.")
    count, width = shape
    stretches = int(np.clip(min(_WIDTH // max(width, 1), seconds.sum() // _SHORTEST_STRETCH), 1, count))
    length = -(-count // stretches)
    # The last stretch is padded by repeating the last interval.
    rows = np.minimum(np.arange(length)[:, None] + length * np.arange(-(-count // length)), count - 1)
    arrays, solar = conditions.arrays(), fixed_solar(conductor, conditions)

    def inputs_at(step: int) -> tuple[HeatBalance, Values]:
        def taken(values: Any) -> Any:
            return values[rows[step]] if np.ndim(values) == 2 and len(values) > 1 else values

        balance = HeatBalance(conductor, replace(conditions, **{name: taken(a) for name, a in arrays.items()}), solar)
        return balance, balance.squared_current(taken(current))

    def one_step(step: int, temperature: Celsius) -> Celsius:
        balance, squared = inputs_at(step)
        balance.warn_outside_range(temperature)
        return advance(balance, squared, temperature, seconds[rows[step], None], tolerance)

    temperatures = np.empty((rows.size + 1, width))
    course = temperatures[1:].reshape(rows.shape[1], length, width)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        starts = np.minimum(settle(*inputs_at(0)), HOTTEST) + np.zeros((len(course), width))
        starts[0] = starts[0] if start is None else start
        temperatures[0] = starts[0]
        _join_stretches(course, starts, one_step, tolerance)
    if np.isnan(course[:, -1]).any():
        temperatures[np.logical_or.accumulate(np.isnan(temperatures))] = np.nan
    return temperatures[: count + 1]


def _join_stretches(
    course: Array, starts: Array, one_step: Callable[[int, Celsius], Celsius], tolerance: float
) -> None:
    """Fill `course`, indexed [stretch, step, conductor]. Of the `starts`, all but the first are guesses.

    NumPy is quick only on wide arrays, so a long record is cut into stretches that are stepped side by side. Each is
    then run again from where the one before it ended, until it rejoins its earlier course: a conductor soon forgets.
    """
    for attempt in range(len(course)):
        reached: Celsius = starts
        for step in range(course.shape[1]):
            reached = one_step(step, reached)
            rejoined = attempt and not np.any(np.abs(reached - course[:, step]) > tolerance)
            course[:, step] = reached
            if rejoined:
                break
        if not np.any(np.abs(starts[1:] - course[:-1, -1]) > tolerance):
            return
        starts[1:] = course[:-1, -1]
