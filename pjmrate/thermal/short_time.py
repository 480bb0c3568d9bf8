"""Short-time ratings: the highest current for a duration, and the time to the limit at a current."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.shapes import Strand
from pjmrate.errors import unknown
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.blocks import in_blocks
from pjmrate.thermal.conditions import Conditions, check_range
from pjmrate.thermal.transient import advance
from pjmrate.units import Amperes, Array, Celsius, Seconds, Values, within

LOCATIONS = {"surface": 0.0, "mean": 0.5, "core": 1.0}


@dataclass(frozen=True)
class Gauge:
    """Where in the section a temperature limit applies."""

    location: str = "surface"
    radial_conductivity: float = 0.7  # W/(m K): a slack strand, as jumpers and strain bus are

    def __post_init__(self) -> None:
        if self.location not in LOCATIONS:
            raise unknown("place for the limit", self.location, LOCATIONS)
        within("radial conductivity", self.radial_conductivity, 0.1, 400, "W/(m K)")

    def reads(self, balance: HeatBalance, surface: Celsius, squared_current: Values) -> Celsius:
        """Soja's equation 3.7, on the whole heat gain. A solid section conducts so well that it has one temperature."""
        shape, share = balance.conductor.shape, LOCATIONS[self.location]
        if not share or not isinstance(shape, Strand) or shape.solid:
            return surface
        core = (shape.core_diameter / shape.diameter) ** 2
        geometry = 0.5 + (core / (1 - core) * math.log(core) / 2 if core else 0.0)
        heat = balance.heating(surface, squared_current)
        return surface + share * geometry * heat / (2 * math.pi * self.radial_conductivity)


def highest_below(excess: Callable[[Values], Values], first_try: Values) -> Array:
    """The largest x ≥ 0 with excess(x) ≤ 0, for a rising function, by false position (Illinois). 0 if there is none."""
    low_excess = np.asarray(excess(first_try * 0.0))
    low = np.zeros_like(low_excess)
    high = low + first_try
    high_excess = excess(high)
    for _ in range(40):
        if not (short := (high_excess < 0) & (low_excess < 0)).any():
            break
        low, low_excess = np.where(short, high, low), np.where(short, high_excess, low_excess)
        high = np.where(short, 3 * high, high)
        high_excess = excess(high)
    bracketed, was_over = low_excess < 0, np.zeros(low.shape, bool)
    for attempt in range(100):
        trial = np.where(bracketed, low - low_excess * (high - low) / (high_excess - low_excess), 0.0)
        trial_excess = excess(trial)
        if not (bracketed & (np.abs(trial_excess) > 1e-5) & (high - low > 1e-7 * high)).any():
            break
        over = np.asarray(trial_excess > 0)
        damping = np.where((over == was_over) & (attempt > 0), 0.5, 1.0)
        low, low_excess = np.where(over, low, trial), np.where(over, low_excess * damping, trial_excess)
        high, high_excess = np.where(over, trial, high), np.where(over, trial_excess, high_excess * damping)
        was_over = over
    return np.where(np.isnan(trial_excess), np.nan, trial)


def squared_current_scale(balance: HeatBalance, limit: Celsius, seconds: Seconds) -> Values:
    """A first try for I²: enough to shed the heat at the limit, and to warm the metal by 20 °C besides."""
    cooling = balance.conductance(limit, limit - balance.ambient) * np.abs(limit - balance.ambient)
    return (cooling + 20 * balance.conductor.heat_capacity_line()[0] / seconds) / balance.resistance(limit)


def short_time_ampacity(
    conductor: Conductor, conditions: Conditions, limit: Celsius, start: Celsius, seconds: Seconds, gauge: Gauge
) -> Array:
    """The phase current that takes the conductor from `start` to the limit in `seconds`; 0 if it starts above."""
    conditions.check()
    check_range("limit_c", limit)
    check_range("duration_s", seconds)

    def solve(balance: HeatBalance, limit: Celsius, start: Celsius, seconds: Seconds) -> Amperes:
        def excess(squared: Values) -> Values:
            end = advance(balance, squared, start, seconds)
            at_once = gauge.reads(balance, start, squared)
            return (
                np.maximum(gauge.reads(balance, end, squared), np.where(at_once > limit + 1e-3, at_once, -np.inf))
                - limit
            )

        balance.warn_outside_range(limit)
        squared = highest_below(excess, squared_current_scale(balance, limit, seconds))
        return conductor.phase_factor * np.sqrt(squared)

    return in_blocks(solve, conductor, conditions, limit, start, seconds)


def seconds_to_limit(balance: HeatBalance, current: float, start: float, limit: float, gauge: Gauge) -> float:
    """For a current that is known to reach the limit in these conditions."""
    squared = balance.squared_current(current)

    def excess(seconds: Values) -> Values:
        return gauge.reads(balance, advance(balance, squared, start, seconds + 1e-6), squared) - limit

    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return float(highest_below(excess, 60.0))
