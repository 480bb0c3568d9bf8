"""Temperature through one interval in which the inputs hold still: m c(T) dT/dt = I² R + qs − qc − qr.

A step fits a line or a parabola to the heating rate against temperature, and follows that curve's exact solution, so
it is stable at any length. Its error is the rate's bow away from the curve.
"""

from typing import NamedTuple

import numpy as np

from pjmrate.conductors.conductor import HOTTEST
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.points import MANY, Points, rounded
from pjmrate.units import Celsius, Kelvins, Seconds, Values

TOLERANCE = 1e-4  # °C, for each step
_NO_TIME = 1e-9  # s
_NOT_ZERO = 1e-30  # in a divisor whose quotient has a limit at zero
# An estimate of the bow can vanish by chance, so the rate is also taken to bend this much, as heat capacity does.
_LEAST_BENDING = 5e-4  # 1/K
_THIRDS = np.array([1, 2, 3]) / 3


class _Rates(NamedTuple):
    warming: Values  # K/s
    decay: Values  # 1/s: conductance over heat capacity


class _Step(NamedTuple):
    change: Kelvins
    error: Kelvins


def advance(
    balance: HeatBalance, squared_current: Values, start: Celsius, seconds: Seconds, tolerance: float = TOLERANCE
) -> Celsius:
    """The temperature after `seconds`: by one step along a line where that is in tolerance, else along parabolas.

    It goes no higher than `HOTTEST`.
    """
    precision = balance.precision
    change, error = _along_line(
        balance, rounded(squared_current, precision), rounded(start, precision), rounded(seconds, precision), tolerance
    )
    end = start + change
    done = np.logical_and(error <= tolerance, end <= HOTTEST)
    if np.count_nonzero(done) == done.size:
        return end
    late = Points(~done)
    whole = late.of(seconds)
    stepped = _in_steps(balance.at(late), late.of(squared_current), late.of(start), whole, whole, tolerance)
    return late.put(stepped, among=end)


def _in_steps(
    balance: HeatBalance,
    squared_current: Values,
    temperature: Celsius,
    remaining: Seconds,
    step: Seconds,
    tolerance: float,
) -> Celsius:
    """Each point's steps shrink until they are in tolerance. Once most points are through, the rest go on alone."""
    while True:
        change, error = _along_parabola(balance, squared_current, temperature, step, tolerance)
        too_large = error > tolerance
        stays = too_large | (temperature >= HOTTEST)
        temperature = np.minimum(np.where(stays, temperature, temperature + change), HOTTEST)
        remaining = np.where(too_large, remaining, remaining - step)
        pending = (temperature < HOTTEST) & (remaining > _NO_TIME)
        count = np.count_nonzero(pending)
        if not count:
            return temperature
        remaining = np.where(pending, remaining, _NO_TIME)
        step = np.fmin(remaining, step * np.minimum(0.05 + 0.75 * (tolerance / error) ** 0.25, 5))
        if pending.size >= MANY / 4 and count < pending.size / 2:
            late = Points(pending)
            squared_current, remaining, step = late.of(squared_current), late.of(remaining), late.of(step)
            stepped = _in_steps(balance.at(late), squared_current, late.of(temperature), remaining, step, tolerance)
            return late.put(stepped, among=temperature)


def _rates(balance: HeatBalance, squared_current: Values, temperature: Celsius) -> _Rates:
    capacity, capacity_slope = balance.conductor.heat_capacity_line()
    held = capacity_slope * temperature + capacity if capacity_slope else capacity
    rise = temperature - balance.ambient
    conductance = balance.conductance(temperature, rise)
    return _Rates((balance.heating(temperature, squared_current) - conductance * rise) / held, conductance / held)


def _apart(reach: Kelvins, tolerance: float) -> Kelvins:
    """Never zero, so that a steady conductor too has a curve to fit."""
    return reach + np.copysign(tolerance, reach)


def _along_line(
    balance: HeatBalance, squared_current: Values, start: Celsius, seconds: Seconds, tolerance: float
) -> _Step:
    """With x the change so far, dx/dt = warming + slope x. The error is NaN where this fails altogether."""
    first = _rates(balance, squared_current, start)
    reach = _apart(first.warming / (first.decay + 1 / seconds), tolerance)
    last = _rates(balance, squared_current, start + reach)
    gain = last.warming - first.warming
    slope = gain / reach
    effective_time = np.expm1(slope * seconds) / slope
    change = first.warming * effective_time
    bending = np.abs(last.decay - first.decay) + _LEAST_BENDING * np.abs(gain)
    return _Step(change, bending * effective_time * (0.25 * np.abs(change) + np.abs(change - reach)))


def _along_parabola(
    balance: HeatBalance, squared_current: Values, start: Celsius, seconds: Seconds, tolerance: float
) -> _Step:
    """The parabola is fitted to the rate at four even points, so that its miss at them shows the bow."""
    first, decay = _rates(balance, squared_current, start)
    fading = -decay - _NOT_ZERO
    reach = _apart(np.minimum(first * np.expm1(fading * seconds) / fading, HOTTEST - start), tolerance)
    near, far, last = np.asarray(_rates(balance, squared_current, start + np.multiply.outer(_THIRDS, reach)).warming)
    curving = 2.25 * (first - near - far + last)  # curvature × reach²
    effective_time, doubt = _riccati(first, (last - first - curving) / reach, curving / (reach * reach), seconds)
    change = first * effective_time
    bending = np.abs(last - first - 3 * (far - near)) + _LEAST_BENDING * np.abs(curving * reach)
    # The bow of a cubic: within the points, and beyond them if the step goes further.
    share = change / reach
    bow = bending * (0.5 + 4.5 * np.abs(share * (share - 0.5) * (share - 1)))
    return _Step(change, bow * effective_time + doubt * np.abs(change))


def _riccati(warming: Values, slope: Values, curvature: Values, seconds: Seconds) -> tuple[Seconds, Values]:
    """x / warming after `seconds` of dx/dt = warming + slope x + curvature x², and a bound on its relative error.

    It is exact but for a parabola with no root. That takes tan for tanh, and the two agree in a short step.
    """
    discriminant = slope * slope / 4 - warming * curvature
    size = np.abs(discriminant)
    root = np.sqrt(size) + _NOT_ZERO
    span = np.tanh(root * seconds) / root
    return span / np.maximum(1 - slope * span / 2, 1e-9), (size - discriminant) * seconds * seconds
