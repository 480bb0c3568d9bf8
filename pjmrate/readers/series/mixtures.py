"""Refuses readings that pass for one series but are not: tags that take turns, and a clock of twelve hours."""

import re
from collections.abc import Sequence

import numpy as np

from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import words_of
from pjmrate.readers.cells.numbers import starts_with_number
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.times.columns import sample_of
from pjmrate.readers.cells.times.moments import DAY, factorized
from pjmrate.readers.series.fields import Fields
from pjmrate.units import Array, Indices, Times

_NAMES_A_SERIES = re.compile(
    r"(pi |scada )?(tag|point|line|circuit|ckt|feeder|meter|sensor|channel|signal|equipment|element|device|asset|"
    r"facility|transformer|breaker|substation|location|city)( ?(name|id|no|number))?"
)
_MOST_SERIES = 200
_FEWEST_TURNS = 5


def choice_of_series(fields: Fields, position: int, key: str) -> str:
    """The cure for a column that tells several series apart. `key` is our name for their groups."""
    if key == "station":
        return f'Add --column "station={fields.labels[position] or fields.sheet.column_name(position)}".'
    names = [text_of(cell) for cell in dict.fromkeys(fields.cells(position)) if cell != ""]
    choices = " or ".join(f'--set "tag={name}"' for name in names[:6])
    return f"To read one alone, add {choices}."


def refuse_interleaved(
    fields: Fields, time: Times, groups: Sequence[Indices], values: Sequence[Array], unread: Sequence[int], key: str
) -> None:
    rows = max(groups, key=len)
    rows = rows[np.argsort(time[rows], kind="stable")]
    for position in unread:
        label, cells = fields.labels[position], fields.cells(position)
        is_named = bool(_NAMES_A_SERIES.fullmatch(words_of(label)))
        if not is_named and all(map(starts_with_number, sample_of(cells))):
            continue
        distinct, which = factorized(cells)
        filled = rows[which[rows] != distinct.index("")] if "" in distinct else rows
        count, turns = len(np.unique(which[filled])), int(np.count_nonzero(np.diff(which[filled])))
        if not 1 < count <= min(_MOST_SERIES, len(filled) // 2, turns) or len(filled) < 0.9 * len(rows):
            continue
        if is_named or (turns >= _FEWEST_TURNS and _run_apart(which[filled], time[filled], values[0][filled])):
            names = ", ".join(text_of(name) for name in distinct[:6])
            phases = (
                f' If they are one circuit\'s phases, add --column "phase={label}".' if key == "phase" and label else ""
            )
            remark = "" if is_named else f" If it only holds remarks, add {fields.sheet.ignore_column_cure(position)}."
            raise InputError(
                f"{fields.sheet.place()}: {fields.name(position)} is not read, but its {names} take turns, so the rows "
                f"are of several series. {choice_of_series(fields, position, key)}{phases}{remark}"
            )


def _run_apart(which: Indices, time: Times, values: Array) -> bool:
    """Whether each name's readings follow from its own last one, far more than from the row before."""
    by_name = np.argsort(which, kind="stable")
    turn, same = np.diff(which) != 0, np.diff(which[by_name]) == 0
    seconds = time.astype("int64")
    if turn.mean() < 0.3:
        return False
    if np.quantile(np.diff(seconds)[turn], 0.25) < min(61, 0.1 * np.median(np.diff(seconds[by_name])[same])):
        return True
    across, within = (np.nan_to_num(np.abs(steps)) for steps in (np.diff(values), np.diff(values[by_name])))
    return bool(np.median(across[turn]) > 3 * within[same].mean())


def refuse_twelve_hours(fields: Fields, wall: Times, groups: Sequence[Indices]) -> None:
    """Such times run from 1:00 to 12:59, and either pass from 12 to 1 within a date or each come twice."""
    days, seconds = np.divmod(wall.astype("int64"), DAY)
    hours = seconds // 3600
    if hours.min() != 1 or hours.max() != 12:
        return
    for rows in groups:
        wraps = (np.abs(np.diff(hours[rows])) == 11) & (np.diff(days[rows]) == 0)
        twice = len(np.unique(hours[rows])) == 12 and len(np.unique(wall[rows])) <= 0.6 * len(rows)
        if wraps.any() or twice:
            raise InputError(
                f"{fields.sheet.place()}: the times run from 1:00 to 12:59 and begin again within a date, so AM and PM "
                "are missing. Add them, or format the times with 24 hours and save the file again."
            )
