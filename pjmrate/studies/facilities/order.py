"""The order of a profile's ratings by how long each may be used, which need not be the order in which they stand."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TypeVar

from pjmrate import units
from pjmrate.assumptions.profile import Rating
from pjmrate.errors import InputError

_T = TypeVar("_T")


def _minutes(rating: Rating) -> float | None:
    """The longest that its minutes or its name, such as 4h, say."""
    stated = [] if rating.minutes is None else [float(rating.minutes)]
    with suppress(InputError):
        stated.append(units.DURATION.parse(rating.name) / 60)
    return max(stated, default=None)


def next_longer(ratings: Sequence[Rating]) -> dict[int, int]:
    """By position, each emergency rating and the one of the next longer duration. The longest come first."""
    minutes = [math.inf, *map(_minutes, ratings[1:])]
    timed = sorted((at for at, own in enumerate(minutes) if own is not None), key=lambda at: -(minutes[at] or 0))
    longer = dict(zip(timed[1:], timed, strict=False))
    # Of unknown duration, a rating can only follow another such, or the normal one.
    untimed = [0, *(at for at, own in enumerate(minutes) if own is None)]
    return longer | dict(zip(untimed[1:], untimed, strict=False))


def filled_in(stated: Sequence[_T | None], longer: Mapping[int, int]) -> list[_T | None]:
    """What is not stated for a rating is as for the next longer one."""
    values = list(stated)
    for own, other in longer.items():
        if values[own] is None:
            values[own] = values[other]
    return values
