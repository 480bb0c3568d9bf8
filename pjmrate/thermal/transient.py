"""Temperature over time: m c(T) dT/dt = I² R + qs − qc − qr, with inputs that hold still within each interval."""

from dataclasses import replace

import numpy as np

from pjmrate.conductors.conductor import HOTTEST, Conductor
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.blocks import common_shape, fixed_solar
from pjmrate.thermal.conditions import Conditions, check_range
from pjmrate.thermal.steady import settle
from pjmrate.units import Amperes, Array, Celsius, Seconds, Values

TOLERANCE = 1e-4  # °C, for each step
_MANY_CONDUCTORS = 64
_MOST_SWEEPS = 40


def advance(
    balance: HeatBalance, squared_current: Values, start: Celsius, seconds: Seconds, tolerance: float = TOLERANCE
) -> tuple[Celsius, Values]:
    """The temperature after `seconds`, and the number of time constants that went by.

    Each step follows the exact exponential for a straight line through the heating rates at its two ends, so it is
    stable at any length. Its error is the rate's bow away from that line, and steps shrink until that is in tolerance.
    """
    capacity, capacity_slope = balance.conductor.heat_capacity_line()

    def rates(temperature: Celsius) -> tuple[Values, Values]:
        rise = temperature - balance.ambient
        conductance, held = balance.conductance(temperature, rise), capacity_slope * temperature + capacity
        return (balance.heating(temperature, squared_current) - conductance * rise) / held, conductance / held

    temperature, remaining, step = start, seconds, seconds
    decayed: Values = 0.0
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
        if remaining is step and not too_large.any():
            return np.minimum(temperature + change, HOTTEST), decayed - slope * step
        taken = np.where(too_large, 0.0, step)
        temperature = np.minimum(temperature + np.where(too_large, 0.0, change), HOTTEST)
        decayed = decayed - slope * taken
        remaining = np.where((temperature < HOTTEST) & (remaining - taken > 1e-9), remaining - taken, 1e-9)
        if np.all(remaining <= 1e-9):
            return temperature, decayed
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
    arrays = {name: np.broadcast_to(values, shape) for name, values in conditions.arrays().items()}
    solar, currents = fixed_solar(conductor, conditions), np.broadcast_to(current, shape)

    def balance_at(row: int) -> HeatBalance:
        return HeatBalance(conductor, replace(conditions, **{name: a[row] for name, a in arrays.items()}), solar)

    temperatures = np.empty((shape[0] + 1, shape[1]))
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        first = balance_at(0)
        temperatures[0] = np.minimum(
            settle(first, first.squared_current(currents[0])) if start is None else start, HOTTEST
        )
        first.warn_outside_range(temperatures[0])
        if shape[1] < _MANY_CONDUCTORS:
            whole = HeatBalance(conductor, conditions, solar)
            if _sweep(whole, whole.squared_current(currents), seconds[:, None], temperatures, tolerance):
                whole.warn_outside_range(temperatures[1:])
                return temperatures
        for row, length in enumerate(seconds.tolist()):
            balance = balance_at(row)
            squared = balance.squared_current(currents[row])
            temperatures[row + 1], _ = advance(balance, squared, temperatures[row], length, tolerance)
            balance.warn_outside_range(temperatures[row + 1])
    return temperatures


def _sweep(balance: HeatBalance, squared: Values, seconds: Array, temperatures: Array, tolerance: float) -> bool:
    """Multiple shooting, for long records of few conductors: integrate all intervals at once, then join their ends."""
    temperatures[1:] = temperatures[0]
    for _ in range(_MOST_SWEEPS):
        ends, decayed = advance(balance, squared, temperatures[:-1], seconds, tolerance)
        correction = _carry_forward(ends - temperatures[1:], np.exp(-np.maximum(decayed, 0)))
        temperatures[1:] = np.clip(temperatures[1:] + correction, -100, HOTTEST)
        if not np.any(np.abs(correction) > 10 * tolerance):
            return True
    return False


def _carry_forward(mismatch: Values, memory: Values) -> Array:
    """Solve x[k] = mismatch[k] + memory[k] x[k − 1] by doubling the reach, in log n passes."""
    total, kept = np.array(mismatch), np.array(memory)
    reach = 1
    while reach < len(total):
        total[reach:] += kept[reach:] * total[:-reach]
        kept[reach:] = kept[reach:] * kept[:-reach]
        reach *= 2
    return total
