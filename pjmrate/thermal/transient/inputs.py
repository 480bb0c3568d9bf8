"""The inputs of a transient, indexed [interval, conductor], from which each step takes its share."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pjmrate.conductors.conductor import Conductor
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.blocks import fixed_solar
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.points import Precision, precision_for, rounded
from pjmrate.thermal.steady import settle
from pjmrate.thermal.transient.interval import advance
from pjmrate.units import Amperes, Array, Celsius, Indices, Values

Share: TypeAlias = Callable[[Array], Array]


def in_rows(rows: slice | Indices) -> Share:
    return lambda values: values[rows] if len(values) > 1 else values


def in_cells(cells: Indices, width: int) -> Share:
    """Cells are counted along the rows."""

    def share(values: Array) -> Array:
        if len(values) == 1:
            return values[0, cells % width]
        if values.shape[1] == 1:
            return values[cells // width, 0]
        return values.take(cells) if values.flags.c_contiguous else values[np.divmod(cells, width)]

    return share


class Inputs:
    def __init__(
        self, conductor: Conductor, conditions: Conditions, current: Amperes, seconds: Array, tolerance: float
    ) -> None:
        self.tolerance = tolerance
        self._conductor, self._conditions = conductor, conditions
        self._arrays = {name: np.atleast_2d(values) for name, values in conditions.arrays().items()}
        self._solar = fixed_solar(conductor, conditions)
        self._current = np.atleast_2d(current)
        self._seconds = seconds[:1, None] if np.all(seconds == seconds[0]) else seconds[:, None]

    def steady(self, share: Share) -> Celsius:
        return settle(*self._inputs(share, np.float64))

    def step(self, share: Share, start: Array) -> Array:
        """The temperatures at the ends of these intervals."""
        balance, squared = self._inputs(share, precision_for(self.tolerance, start.size))
        balance.warn_outside_range(start)
        return np.asarray(advance(balance, squared, start, _taken(self._seconds, share), self.tolerance))

    def _inputs(self, share: Share, precision: Precision) -> tuple[HeatBalance, Values]:
        arrays = {name: _taken(values, share) for name, values in self._arrays.items()}
        balance = HeatBalance(self._conductor, self._conditions.changed(**arrays), self._solar, precision)
        return balance, balance.squared_current(rounded(_taken(self._current, share), precision))


def _taken(values: Array, share: Share) -> Values:
    return float(values.item()) if values.size == 1 else share(values)
