"""The first readings of a file as they were understood, for its account."""

import math
from collections.abc import Callable, Mapping
from datetime import tzinfo

import numpy as np

from pjmrate.units import Array, Times
from pjmrate.weather import clock


def first_rows(
    time: Times, zone: tzinfo | None, columns: Mapping[str, tuple[Array, Callable[[float], str]]]
) -> list[dict[str, str]]:
    """A row for each of `time`. Each column comes with the way to write its values; an empty one is left out."""
    filled = {key: column for key, column in columns.items() if not np.isnan(column[0]).all()}
    return [
        {"time": stamp.replace("T", " ") + ("" if zone else " (as written)")}
        | {key: "missing" if math.isnan(values[row]) else write(values[row]) for key, (values, write) in filled.items()}
        for row, stamp in enumerate(clock.stamps(time, zone))
    ]
