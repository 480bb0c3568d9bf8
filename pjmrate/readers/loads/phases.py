"""Puts phases that have rows or sheets of their own side by side."""

import re
from collections.abc import Sequence

import numpy as np

from pjmrate.errors import InputError, warn
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.loads.columns import PHASE
from pjmrate.readers.series.fields import rows_by_name
from pjmrate.readers.series.mixtures import choice_of_series
from pjmrate.readers.series.readings import Readings
from pjmrate.units import Array, Indices, Times
from pjmrate.weather.gaps import held
from pjmrate.weather.load import Load

_OTHER_NAMES = ("r y b", "r w b", "r s t", "u v w", "x y z", "red yellow blue", "red white blue")


def phase_of(name: Cell) -> str | None:
    text = text_of(name)[:200].replace("_", " ").casefold()
    found = list(dict.fromkeys(PHASE.findall(text)))
    lettered = [phase for phase in found if not phase.isdigit()] or found
    return {"1": "a", "2": "b", "3": "c"}.get(lettered[-1], lettered[-1][0]) if lettered else None


def rows_of_phases(readings: Readings) -> dict[str, Indices]:
    """By letter; all under "" where the rows are not of several phases."""
    names = readings.names("phase")
    by_name = rows_by_name(names) if names else {}
    are_angles = any(re.fullmatch(r"-?\d+\.\d+|-\d+|\d\d+", name) for name in by_name)
    if len(by_name) < 2 or are_angles:
        return {"": np.arange(len(readings.fields))}
    letters, found = {name: phase_of(name) for name in by_name}, readings.found("phase")[0]
    for three in map(str.split, _OTHER_NAMES):
        if set(three) <= {name.casefold() for name in by_name}:
            letters |= {name: "abc"[three.index(name.casefold())] for name in by_name if name.casefold() in three}
    if None in letters.values() or len(set(letters.values())) < len(letters):
        raise InputError(
            f'{readings.table.sheet.place()}: "{found.label}" holds {", ".join(list(by_name)[:8])}, which are not the '
            f"phases A, B and C (or 1, 2 and 3) of one circuit. Keep one circuit's rows. "
            f"{choice_of_series(readings.fields, found.position, 'phase')}"
        )
    return dict(sorted((letters[name] or "", rows) for name, rows in by_name.items()))


def side_by_side(time: Times, amps: Array, rows: Sequence[Indices]) -> tuple[Times, Array]:
    """A row for each time stamp, in the file's order. A stamp that the clocks repeat keeps its two rows."""
    keys = np.concatenate([time[own].astype("int64") * 1024 + np.minimum(_repeats(time[own]), 1023) for own in rows])
    source, phase = np.concatenate(rows), np.repeat(np.arange(len(rows)), list(map(len, rows)))
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    joined = np.full((len(first), len(rows)), np.nan)
    np.fmax.at(joined, (which, phase), amps[source, 0])
    order = np.argsort(source[first], kind="stable")
    return time[source[first]][order], joined[order]


def _repeats(time: Times) -> Indices:
    """How often each stamp has come before."""
    order = np.argsort(time, kind="stable")
    repeats = np.empty(len(time), np.intp)
    repeats[order] = np.arange(len(time)) - np.searchsorted(time[order], time[order])
    return repeats


def warn_of_lost_phases(load: Load) -> None:
    """The phases that are left would pass for the whole load."""
    if load.amps.shape[1] == 1 or not np.isnan(load.amps).any():
        return
    time, amps = (ordered := load.in_order()).time, ordered.amps
    lost = np.stack([np.isnan(held(time, phase, time)) for phase in amps.T], axis=1)
    begun = time >= time[0] + np.timedelta64(1, "m")
    if count := np.count_nonzero(lost.any(axis=1) & ~lost.all(axis=1) & begun):
        warn(
            f"{load.name}: at {count:,} of its {len(time):,} times, one phase has no recent reading while another has. "
            "The highest of the others counts there, which may understate the load."
        )
