"""Runs the heat balance over large arrays in blocks that stay in the processor's cache."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError
from pjmrate.thermal.balance import HeatBalance, solar_gain
from pjmrate.thermal.conditions import Conditions
from pjmrate.units import Array, Values, WattsPerMeter

BLOCK = 32_000
_NO_BEARING_ON_SUN = {"ambient_c", "wind_mps", "wind_angle", "emissivity", "frequency_hz", "slope"}


def common_shape(conditions: Conditions, *others: Values) -> tuple[int, ...]:
    shapes = [np.shape(values) for values in (*conditions.arrays().values(), *others)]
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise InputError(
            f"arrays of shapes {', '.join(str(shape) for shape in shapes if shape)} do not broadcast."
        ) from None


def fixed_solar(conductor: Conductor, conditions: Conditions) -> WattsPerMeter | None:
    """The solar gain if it is one number for all points, so that it need not be worked out again for each block."""
    return float(solar_gain(conductor.shape, conditions)) if conditions.arrays().keys() <= _NO_BEARING_ON_SUN else None


def part(values: Any, index: tuple[slice, ...]) -> Any:
    """The block of an input, still able to broadcast."""
    if not isinstance(values, np.ndarray) or not values.ndim:
        return values
    own = index[len(index) - values.ndim :]
    return values[tuple(piece if size > 1 else slice(None) for piece, size in zip(own, values.shape, strict=True))]


def in_blocks(solve: Callable[..., Values], conductor: Conductor, conditions: Conditions, *others: Values) -> Array:
    """`solve(balance, *others)` over the shape that all inputs broadcast to."""
    result = np.empty(common_shape(conditions, *others))
    arrays, solar = conditions.arrays(), fixed_solar(conductor, conditions)
    # Still air takes the logarithm of zero, which is meant; NaN passes through.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for index in _blocks(result.shape) if result.size else ():
            local = replace(conditions, **{name: part(values, index) for name, values in arrays.items()})
            result[index] = solve(HeatBalance(conductor, local, solar), *(part(values, index) for values in others))
    return result


def _blocks(shape: tuple[int, ...]) -> Iterator[tuple[slice, ...]]:
    if math.prod(shape) <= BLOCK:
        yield (slice(None),) * len(shape)
        return
    rows = max(1, BLOCK // math.prod(shape[1:]))
    for start in range(0, shape[0], rows):
        for rest in _blocks(shape[1:]):
            yield (slice(start, start + rows), *rest)
