"""The steady state, both ways: current from temperature, and temperature from current."""

from typing import NamedTuple

import numpy as np

from pjmrate.conductors.conductor import HOTTEST, Conductor
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.blocks import in_blocks
from pjmrate.thermal.conditions import Conditions, check_range
from pjmrate.thermal.points import MANY, Points, rounded
from pjmrate.units import Amperes, Array, Celsius, Flags, Kelvins, Values

TOLERANCE = 1e-7  # °C
_FIRST_RISE = 40.0
_MOST_SECANT_STEPS = 12
_STEPS_IN_SINGLE = 2  # enough for most points


def ampacity(conductor: Conductor, conditions: Conditions, limit: Celsius) -> Array:
    check_range("limit_c", limit)

    def solve(balance: HeatBalance, limit: Celsius) -> Array:
        balance.warn_outside_range(limit)
        return balance.ampacity(limit)

    return in_blocks(solve, conductor, conditions, limit, check=True)


def temperature(conductor: Conductor, conditions: Conditions, current: Amperes, tolerance: float = TOLERANCE) -> Array:
    """Infinite where no temperature up to `HOTTEST` sheds the heat."""
    check_range("current", current)

    def solve(balance: HeatBalance, current: Amperes) -> Celsius:
        settled = settle(balance, balance.squared_current(current), tolerance)
        balance.warn_outside_range(settled)
        return settled

    return in_blocks(solve, conductor, conditions, current, check=True, tolerance=tolerance)


class _Search(NamedTuple):
    """Where a search for the rise stands. Its best answer is `rise` less `step`."""

    rise: Kelvins
    excess: Kelvins
    step: Kelvins
    missing: Flags

    def at(self, points: Points) -> "_Search":
        """For these points alone, in double precision."""
        rise, excess, step = (np.float64(points.of(values)) for values in (self.rise, self.excess, self.step))
        return _Search(rise, excess, step, points.of(self.missing))


def settle(balance: HeatBalance, squared_current: Values, tolerance: float = TOLERANCE) -> Celsius:
    """Secant steps on rise − heating / conductance, which is nearly a straight line; bisection for any stragglers."""
    rise = rounded(_FIRST_RISE, balance.precision)
    excess = _excess(balance, rounded(squared_current, balance.precision), rise)
    search = _Search(rise, excess, excess, np.isnan(excess))
    return balance.conditions.ambient_c + _close_in(balance, squared_current, search, tolerance, _MOST_SECANT_STEPS)


def _excess(balance: HeatBalance, squared_current: Values, rise: Kelvins) -> Kelvins:
    temperature = balance.ambient + rise
    return rise - balance.heating(temperature, squared_current) / balance.conductance(temperature, rise)


def _close_in(balance: HeatBalance, squared_current: Values, search: _Search, tolerance: float, steps: int) -> Kelvins:
    """The steady rise. Once most points have it, the rest go on alone."""
    rise, excess, step, missing = search
    squared, ceiling = rounded(squared_current, balance.precision), HOTTEST - balance.ambient
    in_single = balance.precision is np.float32
    # It keeps rounding noise from throwing off the points that have already converged.
    noise = 1e-5 if in_single else 1e-12
    for taken in range(1, steps + 1):
        previous, rise = excess, np.minimum(np.abs(rise - step), ceiling)
        excess = _excess(balance, squared, rise)
        step = step * excess / (previous - excess + noise)
        pending = ~((np.abs(step) <= tolerance / 2) & (np.abs(excess) <= 50 * tolerance) | missing)
        count = np.count_nonzero(pending)
        if not count:
            return rise - step
        if (in_single and taken == _STEPS_IN_SINGLE) or (pending.size >= MANY and count < pending.size / 2):
            break
    late = Points(pending)
    balance, squared_current = balance.at(late), late.of(squared_current)
    if taken == steps:
        return late.put(_bisect(balance, squared_current, tolerance), among=rise - step)
    search = _Search(rise, excess, step, missing).at(late)
    return late.put(_close_in(balance, squared_current, search, tolerance, steps - taken), among=rise - step)


def _bisect(balance: HeatBalance, squared_current: Values, tolerance: float) -> Kelvins:
    low: Kelvins = 0.0
    high = HOTTEST - balance.ambient
    runaway = _excess(balance, squared_current, high) < 0
    for _ in range(int(np.log2(2 * HOTTEST / tolerance))):
        middle = (low + high) / 2
        too_hot = _excess(balance, squared_current, middle) > 0
        low, high = np.where(too_hot, low, middle), np.where(too_hot, middle, high)
    return np.where(runaway, np.inf, high)
