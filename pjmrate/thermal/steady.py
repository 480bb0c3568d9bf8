"""The steady state, both ways: current from temperature, and temperature from current."""

import numpy as np

from pjmrate.conductors.conductor import HOTTEST, Conductor
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.blocks import in_blocks
from pjmrate.thermal.conditions import Conditions, check_range
from pjmrate.units import Amperes, Array, Celsius, Kelvins, Values

TOLERANCE = 1e-7  # °C
_FIRST_RISE = 40.0
_MOST_SECANT_STEPS = 12


def ampacity(conductor: Conductor, conditions: Conditions, limit: Celsius) -> Array:
    conditions.check()
    check_range("limit_c", limit)

    def solve(balance: HeatBalance, limit: Celsius) -> Array:
        balance.warn_outside_range(limit)
        return balance.ampacity(limit)

    return in_blocks(solve, conductor, conditions, limit)


def temperature(conductor: Conductor, conditions: Conditions, current: Amperes, tolerance: float = TOLERANCE) -> Array:
    """Infinite where no temperature up to `HOTTEST` sheds the heat."""
    conditions.check()
    check_range("current", current)

    def solve(balance: HeatBalance, current: Amperes) -> Celsius:
        settled = settle(balance, balance.squared_current(current), tolerance)
        balance.warn_outside_range(settled)
        return settled

    return in_blocks(solve, conductor, conditions, current)


def settle(balance: HeatBalance, squared_current: Values, tolerance: float = TOLERANCE) -> Celsius:
    """Secant steps on rise − heating / conductance, which is nearly a straight line; bisection for any stragglers."""
    ambient = balance.ambient
    ceiling = HOTTEST - ambient

    def excess(rise: Kelvins) -> Kelvins:
        temperature = ambient + rise
        return rise - balance.heating(temperature, squared_current) / balance.conductance(temperature, rise)

    rise: Kelvins = _FIRST_RISE
    residual = excess(rise)
    missing, step = np.isnan(residual), residual
    for _ in range(_MOST_SECANT_STEPS):
        previous, rise = residual, np.minimum(np.abs(rise - step), ceiling)
        residual = excess(rise)
        # The tiny term keeps rounding noise from throwing off the points that have already converged.
        step = step * residual / (previous - residual + 1e-12)
        converged = (np.abs(step) <= tolerance) & (np.abs(residual) <= 50 * tolerance) | missing
        if converged.all():
            return ambient + (rise - step)
    low, high = np.zeros_like(step), np.zeros_like(step) + ceiling
    runaway = excess(high) < 0
    for _ in range(int(np.log2(2 * HOTTEST / tolerance))):
        middle = (low + high) / 2
        too_hot = excess(middle) > 0
        low, high = np.where(too_hot, low, middle), np.where(too_hot, middle, high)
    return ambient + np.where(converged, rise - step, np.where(runaway, np.inf, high))
