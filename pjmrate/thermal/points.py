"""Two ways to do less arithmetic on a large array: fewer points, and fewer digits."""

from typing import Any, TypeAlias

import numpy as np

from pjmrate.units import Array, Flags

Precision: TypeAlias = type[np.float32] | type[np.float64]

_FINEST_IN_SINGLE = 0.01  # °C: some hundred times the rounding error of a temperature in single precision
MANY = 1000  # points; on fewer, NumPy's time goes to its calls and not to arithmetic


def precision_for(tolerance: float, points: int) -> Precision:
    """Single precision is twice as fast, and serves where its rounding is lost in the tolerance."""
    return np.float32 if tolerance >= _FINEST_IN_SINGLE and points >= MANY else np.float64


def rounded(values: Any, precision: Precision) -> Any:
    return values if precision is np.float64 else precision(values)


class Points:
    """Some points of an array, such as those that a solver has yet to finish."""

    def __init__(self, chosen: Flags) -> None:
        self._shape = np.shape(chosen)
        self._places = np.flatnonzero(chosen)

    def of(self, values: Any) -> Any:
        """Their values in a row, from anything that broadcasts to the array. A scalar stays one."""
        if not np.ndim(values):
            return values
        whole = values if values.shape == self._shape else np.broadcast_to(values, self._shape)
        return whole.take(self._places)

    def put(self, values: Any, among: Any) -> Array:
        """`among`, with these points replaced. It may be overwritten."""
        whole = np.asarray(among, dtype=float)
        whole.put(self._places, values)
        return whole
