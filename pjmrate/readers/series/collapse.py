"""Refuses readings that share their time stamps only because a column went unread."""

from collections.abc import Sequence

import numpy as np

from pjmrate.errors import InputError
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.times.columns import MINUTES
from pjmrate.readers.cells.times.hours import are_numbered
from pjmrate.readers.cells.times.moments import DAY, factorized
from pjmrate.readers.series.fields import Fields
from pjmrate.readers.series.mixtures import choice_of_series
from pjmrate.units import Array, Flags, Indices, Times

_MOST_GROUPS = 50  # stations or phases


def _sharing(keys: Indices) -> Flags:
    _, which, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return counts[which] > 1


def _paired(keys: Indices, others: Array | Indices) -> Indices:
    numbers = np.unique(others, return_inverse=True)[1]
    return np.unique(keys * (numbers.max() + 1) + numbers, return_inverse=True)[1]


def refuse_collapsed(
    fields: Fields, time: Times, groups: Sequence[Indices], values: Sequence[Array], unread: Sequence[int], key: str
) -> None:
    """`unread` are the positions of the columns that could tell the rows apart; `key` is our name for their groups."""
    group = np.zeros(len(time), np.intp)
    for number, rows in enumerate(groups):
        group[rows] = number
    seconds = time.astype("int64")
    stamp = _paired(group, seconds)
    if stamp.max() + 1 == len(stamp):
        return
    reading = stamp
    for numbers in values:
        reading = _paired(reading, numbers)
    distinct = np.bincount(stamp[np.unique(reading, return_index=True)[1]])[stamp]
    # Clocks go back early on a Sunday, the fourth day from 1 January 1970.
    repeated_hour = (seconds // DAY % 7 == 3) & np.isin(seconds % DAY // 3600, (1, 2)) & (distinct == 2)
    clashing = (distinct > 1) & ~repeated_hour
    if not clashing.any():
        return
    place, dates_only = fields.place(np.flatnonzero(clashing)), not (seconds % DAY).any()
    for position in sorted(unread, key=lambda position: len(set(fields.cells(position)))):
        if _tells_apart(fields, position, stamp, clashing):
            raise InputError(f"{place}: {_cause_and_cure(fields, position, key, dates_only)}")
    if dates_only and clashing.mean() >= 0.5:
        raise InputError(
            f"{place}: several readings share each date, and none has a time of day. Add a column of times, or "
            "format the dates to show theirs and save the file again."
        )


def _tells_apart(fields: Fields, position: int, stamp: Indices, clashing: Flags) -> bool:
    distinct, which = factorized(fields.cells(position))
    if "" in distinct and (which[clashing] == distinct.index("")).any():
        return False
    few = len(distinct) <= min(_MOST_GROUPS, len(stamp) / 2)
    regular = clashing.mean() >= 0.5 or (few and clashing.sum() >= 6)
    return bool(regular and _sharing(_paired(stamp, which))[clashing].mean() < 0.5)


def _cause_and_cure(fields: Fields, position: int, key: str, dates_only: bool) -> str:
    label, cells = fields.labels[position], fields.cells(position)
    cause = f"readings share one time stamp, and {fields.name(position)}, which tells them apart, was not read."
    if not label:
        return f"{cause} Give it a header."
    if dates_only and are_numbered(cells):
        return f'{cause} Add --column "hour_ending={label}" or --column "hour_beginning={label}".'
    if dates_only and ":" in text_of(cells[0]):
        return f'{cause} Add --column "hour={label}".'
    minutes = f'--column "minute={label}" or ' if {text_of(cell) for cell in cells} <= MINUTES else ""
    worst = f'{cause} Add {minutes}--column "{key}={label}", or count the worst of them with --ignore "{label}".'
    return worst if minutes or key == "station" else f"{worst} {choice_of_series(fields, position, key)}"
