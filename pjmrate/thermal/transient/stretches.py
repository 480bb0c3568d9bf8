"""Temperature over many intervals, with inputs that hold still within each.

NumPy is quick only on wide arrays, so a long record is cut into stretches that are stepped side by side, each from a
guess. Each guess's miss is then carried forward until it has faded: a conductor soon forgets.
"""

import numpy as np

from pjmrate.conductors.conductor import HOTTEST, Conductor
from pjmrate.errors import InputError
from pjmrate.thermal.blocks import BLOCK, common_shape, on_all_cores, part
from pjmrate.thermal.conditions import RANGES, Conditions, check_range
from pjmrate.thermal.transient.inputs import Inputs, in_cells, in_rows
from pjmrate.thermal.transient.interval import TOLERANCE
from pjmrate.units import Amperes, Array, Celsius, Flags, Indices

_WIDTH = 12_000  # points stepped at once
_SHORTEST_STRETCH = 3 * 3600  # s: several time constants
_HOTTEST_GUESS = 300.0  # °C
_FADED_MISS = 0.2  # tolerances
_SMALL_MISS = 60  # tolerances: its effect is in proportion to it, so many intervals can take it at once
_LARGEST_SMALL_MISS = 1.0  # °C
_MOST_AT_ONCE = 16


def simulate(
    conductor: Conductor,
    conditions: Conditions,
    current: Amperes,
    seconds: Array,
    start: Celsius | None = None,
    tolerance: float = TOLERANCE,
    known: Flags | None = None,
) -> Array:
    """Temperatures at the start and at the end of each interval, indexed [time, conductor].

    Inputs broadcast to [interval, conductor]. With no `start`, the first interval's steady state is taken. After a
    missing input all is NaN; but if `known` marks the intervals that lack none, each run of them starts steady.
    """
    _check(conditions, current)
    shape = common_shape(conditions, current, seconds[:, None], 0.0 if start is None else start)
    if len(shape) != 2 or shape[0] != len(seconds):
        raise InputError(f"inputs of shape {shape} are not indexed [interval, conductor] for {len(seconds)} intervals.")
    count, width = shape
    restarts = np.arange(0)
    if known is not None:
        current = np.where(known[:, None], current, np.nan)
        restarts = np.flatnonzero(known[1:] & ~known[:-1]) + 1
    stretches = int(np.clip(min(_WIDTH // max(width, 1), seconds.sum() // _SHORTEST_STRETCH), 1, count))
    length = -(-count // stretches)
    course = np.empty((count + 1, width))

    def fill(index: tuple[slice, slice]) -> None:
        local = conditions.changed(**{name: part(values, index) for name, values in conditions.arrays().items()})
        inputs = Inputs(conductor, local, part(current, index), seconds, tolerance)
        guesses = _step_side_by_side(inputs, course[index], length, part(start, index), restarts)
        if length < count:
            _correct(inputs, course, length, guesses)

    on_all_cores(fill, [(slice(None), slice(first, first + BLOCK)) for first in range(0, width, BLOCK)])
    if known is None and np.isnan(course[length::length]).any():
        course[np.logical_or.accumulate(np.isnan(course))] = np.nan
    return course


def _check(conditions: Conditions, current: Amperes) -> None:
    given = {name: getattr(conditions, name) for name in RANGES} | {"current": current}
    large = [name for name, values in given.items() if np.size(values) > 8 * BLOCK]
    for name, values in given.items():
        if values is not None and name not in large:
            check_range(name, values)
    on_all_cores(lambda name: check_range(name, given[name]), large)


def _step_side_by_side(inputs: Inputs, course: Array, length: int, start: Celsius | None, restarts: Indices) -> Array:
    """Fill `course` in stretches of `length` intervals, and give the guesses from which all but the first began."""
    reached = np.empty_like(course[:-1:length])
    reached[:] = np.minimum(inputs.steady(in_rows(slice(0, None, length))), HOTTEST)
    if start is not None:
        reached[0] = start
    # A conductor that reaches HOTTEST stays there, which no mere guess may bring about.
    reached[1:] = guesses = np.fmin(reached[1:], _HOTTEST_GUESS)
    course[0] = reached[0]
    anew = np.empty((len(restarts), course.shape[1]))
    if len(restarts):
        anew[:] = np.minimum(inputs.steady(in_rows(restarts)), HOTTEST)
    for step in range(length):
        if step and len(restarts):
            due = restarts % length == step
            reached[restarts[due] // length] = anew[due]
        ends = course[step + 1 :: length]  # The last stretch may be short.
        ends[:] = reached = inputs.step(in_rows(slice(step, None, length)), reached[: len(ends)])
    course[restarts] = anew
    return guesses


def _correct(inputs: Inputs, course: Array, length: int, guesses: Array) -> None:
    """Carry each guess's miss forward. One that outlasts its stretch goes on through the next."""
    count, width = len(course) - 1, course.shape[1]
    cells = (np.arange(length, count, length)[:, None] * width + np.arange(width)).ravel()
    misses = course.take(cells) - guesses.ravel()
    while True:
        left = np.flatnonzero((np.abs(misses) > _FADED_MISS * inputs.tolerance) & (cells < count * width))
        if not len(left):
            return
        cells, misses = cells[left], misses[left]
        steps = 1
        if np.abs(misses).max() < min(_SMALL_MISS * inputs.tolerance, _LARGEST_SMALL_MISS):
            steps = min(_MOST_AT_ONCE, _WIDTH // len(cells), length, count - cells[-1] // width)
        misses = _carry(inputs, course, cells + width * np.arange(steps)[:, None], misses)
        cells = cells + width * steps


def _carry(inputs: Inputs, course: Array, cells: Indices, misses: Array) -> Array:
    """Mend the ends of the intervals in `cells`, indexed [step, miss], and give the misses that remain.

    The first step's start is right already. Each later one is tried with the whole miss, to find what share it keeps.
    """
    flat, width = course.reshape(-1), course.shape[1]
    starts, before = flat[cells], flat[cells + width]
    starts[1:] += misses
    ends = inputs.step(in_cells(cells, width), starts)
    if len(cells) > 1:
        kept = np.clip((ends[1:] - before[1:]) / misses, 0, 1)
        ends[1:] = before[1:] + (ends[0] - before[0]) * np.cumprod(kept, axis=0)
    # A miss ends at a gap.
    flat[cells + width] = np.where(np.isnan(ends), before, ends)
    return ends[-1] - before[-1]
