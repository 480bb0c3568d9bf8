"""The answers to one steady question, for scalars or arrays."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from pjmrate.assumptions.study import Study
from pjmrate.thermal import steady
from pjmrate.thermal.balance import HeatBalance, HeatTerms
from pjmrate.thermal.conditions import Conditions
from pjmrate.units import FOOT, Amperes, Array, Celsius, Flags, Values


def plain(values: Array) -> Values:
    return values if values.ndim else float(values)


@dataclass(frozen=True)
class SteadyState:
    """A phase current and the temperature that goes with it. Heat terms are for one conductor, computed when read."""

    amps: Amperes
    conductor_c: Celsius
    _study: Study = field(repr=False)
    _conditions: Conditions = field(repr=False)
    index: Any = field(default=None, repr=False)  # the labels of the values, where an argument came from pandas

    @cached_property
    def _terms(self) -> HeatTerms:
        terms = HeatBalance(self._study.conductor, self._conditions).terms(self.conductor_c)
        shape = np.broadcast_shapes(np.shape(self.amps), np.shape(self.conductor_c))
        return HeatTerms(*(plain(np.broadcast_to(term * FOOT, shape)) for term in terms))

    @property
    def convection_w_per_ft(self) -> Values:
        return self._terms.convection

    @property
    def radiation_w_per_ft(self) -> Values:
        return self._terms.radiation

    @property
    def solar_w_per_ft(self) -> Values:
        return self._terms.solar

    @property
    def resistance_ohm_per_ft(self) -> Values:
        return self._terms.resistance

    @property
    def no_capacity(self) -> bool | Flags:
        """True where air and sun alone hold the conductor at or above this temperature."""
        return self.amps == 0


def at_limit(study: Study, conditions: Conditions, limit_c: Celsius) -> SteadyState:
    return SteadyState(plain(steady.ampacity(study.conductor, conditions, limit_c)), limit_c, study, conditions)


def at_current(
    study: Study, conditions: Conditions, current: Amperes, tolerance: float = steady.TOLERANCE
) -> SteadyState:
    reached = steady.temperature(study.conductor, conditions, current, tolerance)
    return SteadyState(current, plain(reached), study, conditions)
