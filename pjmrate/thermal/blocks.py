"""Runs the heat balance over large arrays in blocks that stay in the processor's cache, on every core."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, TypeVar

import numpy as np

from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError, collecting_warnings, warn
from pjmrate.thermal.balance import HeatBalance, solar_gain
from pjmrate.thermal.conditions import RANGES, Conditions
from pjmrate.thermal.points import precision_for
from pjmrate.units import Array, Values, WattsPerMeter

BLOCK = 64_000
_MOST_THREADS = 8  # each holds a block's working memory, and all share one interpreter
_Piece = TypeVar("_Piece")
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


def in_blocks(
    solve: Callable[..., Values],
    conductor: Conductor,
    conditions: Conditions,
    *others: Values,
    check: bool = False,
    tolerance: float = 0.0,
) -> Array:
    """`solve(balance, *others)` over the shape that all inputs broadcast to.

    With `check`, conditions out of range are refused: arrays block by block, which saves reading them twice.
    `tolerance` is the error that the answer may have, in °C.
    """
    arrays = conditions.arrays()
    if check:
        conditions.check(name for name in RANGES if name not in arrays)
    result = np.empty(common_shape(conditions, *others))
    solar = fixed_solar(conductor, conditions)
    precision = precision_for(tolerance, result.size)

    def fill(index: tuple[slice, ...]) -> None:
        local = conditions.changed(**{name: part(values, index) for name, values in arrays.items()})
        if check:
            local.check(arrays)
        balance = HeatBalance(conductor, local, solar, precision)
        result[index] = solve(balance, *(part(values, index) for values in others))

    on_all_cores(fill, list(_blocks(result.shape)) if result.size else [])
    return result


def _blocks(shape: tuple[int, ...]) -> Iterator[tuple[slice, ...]]:
    if math.prod(shape) <= BLOCK:
        yield (slice(None),) * len(shape)
        return
    rows = max(1, BLOCK // math.prod(shape[1:]))
    for start in range(0, shape[0], rows):
        for rest in _blocks(shape[1:]):
            yield (slice(start, start + rows), *rest)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_all_cores(work: Callable[[_Piece], None], pieces: Sequence[_Piece]) -> None:
    """Threads serve, as NumPy lets them run side by side.

    Warnings, and the first error, reach the caller in the pieces' order, however many cores there are.
    """

    def warnings_of(piece: _Piece) -> list[str]:
        # Still air takes the logarithm of zero, which is meant; NaN passes through.
        with collecting_warnings() as messages, np.errstate(all="ignore"):
            work(piece)
        return messages

    _keep_freed_memory()
    threads = min(len(pieces), usable_cores(), _MOST_THREADS)
    given = _in_threads(warnings_of, pieces, threads) if threads > 1 else [warnings_of(piece) for piece in pieces]
    for message in dict.fromkeys(message for messages in given for message in messages):
        warn(message)


@cache
def _keep_freed_memory() -> None:
    """glibc hands each block's memory back to the system, which can triple the time, until a larger array is freed."""
    np.empty(32 * BLOCK)


def _in_threads(work: Callable[[_Piece], list[str]], pieces: Sequence[_Piece], threads: int) -> list[list[str]]:
    """The caller is one of the threads: it takes over each piece that no other has begun."""
    from concurrent.futures import Future, ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads - 1)
    try:
        futures = [pool.submit(work, piece) for piece in pieces]
        for index, piece in enumerate(pieces):
            if futures[index].cancel():
                futures[index] = own = Future[list[str]]()
                try:
                    own.set_result(work(piece))
                except InputError as error:  # An earlier piece may yet fail too.
                    own.set_exception(error)
                    break
        return [future.result() for future in futures]
    finally:
        # After an error or an interrupt, only the pieces in hand are finished.
        pool.shutdown(cancel_futures=True)
