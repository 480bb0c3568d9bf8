"""Refuses a load that may not be what it seems: amperes in name only, one of several, or a meter's own figures."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pjmrate import units
from pjmrate.errors import InputError, warn
from pjmrate.readers.cells.columns import words_of
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.stated_units import ELECTRIC, NOT_AMPERES, units_of_cell
from pjmrate.readers.cells.stated_units.in_headers import doubt
from pjmrate.readers.cells.times.columns import sample_of
from pjmrate.readers.cells.times.moments import factorized
from pjmrate.readers.loads.columns import OF_EACH_HOUR, OTHER_CURRENT, PHASES, SCALE_COLUMN
from pjmrate.readers.series.readings import Readings, unread_positions
from pjmrate.units import Array, compact, plain_number

_NAMES_A_TAG = re.compile(r"\b(tag|point|name|signal|channel|measurement|description)\b|^$")
_SCALES = re.compile(r"\b(ct ratio|ctr|multiplier|mult|scale|scaling|scalar|meter constant)\b")
_SCALED = re.compile(r"\b(x ?10+|thousands|000s|secondary (amps|amperes|current)|(amps|ct) sec(ondary)?)\b")
_RATIO = re.compile(r"([\d.]+)(?: ?[:/] ?([\d.]+))?")
_PHASE_KEYS = [column.key for column in PHASES.values()]
_MOST_AMPS = 12_000  # of a bus


def doubt_bare_numbers(readings: Readings) -> None:
    table = readings.table
    found = [
        _doubted(readings, one) if one.column.kind is units.CURRENT and one.is_bare else one
        for one in table.header.found
    ]
    table.header = replace(table.header, found=found)


def _doubted(readings: Readings, found: Found) -> Found:
    table, fields = readings.table, readings.fields
    for position in unread_positions(table):
        tags = set(fields.cells(position)) if _NAMES_A_TAG.search(words_of(fields.labels[position])) else set()
        stated = units_of_cell(text_of(tags.pop())) if len(tags) == 1 else []
        if unit := next((unit for unit in stated if unit in NOT_AMPERES or unit == "ka"), ""):
            reason = f"{fields.name(position)} speaks of {units.spelled(unit)}"
            return found._replace(fault=doubt(found, table.schema, reason, unit, or_amperes=False))
    if found.label == OF_EACH_HOUR:
        return found._replace(fault=_could_be_power(found, "such tables often hold power"))
    if compact(found.label) == "load" and "kv" in map(compact, table.reading.values):
        return found._replace(fault=_could_be_power(found, "a voltage is given, as if it were power"))
    if compact(found.label) == "load" and not found.mapped and _has_bare_numbers(readings, found):
        warn(f'{table.sheet.place()}: "{found.label}" states no unit, and is taken as amperes. Put one in its header.')
    return found


def _has_bare_numbers(readings: Readings, found: Found) -> bool:
    return any(plain_number(text_of(cell)) is not None for cell in sample_of(readings.fields.cells(found.position)))


def _could_be_power(found: Found, reason: str) -> str:
    cures = " or ".join(f'--column "{name}={found.label}"' for name in ("mva", "mw", "amps_in_a"))
    return f"states no unit, and {reason}. Put one in a title, or add {cures}."


def refuse_other_currents(readings: Readings) -> None:
    """Leaving one out could lose the highest phase, so the first cure is to read them all."""
    table, others = readings.table, readings.found(OTHER_CURRENT)
    plain = [found for found in readings.found("amps") if found.read_as.key == "amps"]
    twins = [found for found in plain if compact(found.label) == compact(plain[0].label)]
    if not others and all(table.cells_of(found) == table.cells_of(twins[0]) for found in twins):
        return
    columns = sorted([*plain, *others], key=lambda found: found.position)
    names = [_name(readings, found) for found in columns]
    free = [key for key in _PHASE_KEYS if not readings.found(key)]
    if len(columns) == 1 and len(free) == len(PHASES):
        cure = f'Read it with --column "amps={names[0]}"'
    elif len(columns) <= len(free):
        mappings = " ".join(f'--column "{key}={name}"' for key, name in zip(free, names, strict=False))
        cure = f"If these are phases of one circuit, add {mappings}"
    else:
        cure = "Keep the phases of one circuit"
    is_the_only_load = len(columns) == 1 and not readings.found("mw", "mva", "mw:", "mva:", *_PHASE_KEYS)
    ignores = [] if is_the_only_load else [_ignore_cure(readings, found) for found in others[:8]]
    leave = f" Leave out one that is not this conductor's load with {' or '.join(ignores)}." if ignores else ""
    listed = ", ".join(table.column_place(found.position) for found in (others or columns)[:8])
    raise InputError(f"{table.sheet.place()}: {listed} may be a load, which could change the result. {cure}.{leave}")


def _name(readings: Readings, found: Found) -> str:
    """For --column and --ignore: its header, unless another column shares that."""
    is_own = list(map(compact, readings.fields.labels)).count(compact(found.label)) == 1
    return found.label if is_own and found.label else readings.fields.sheet.column_name(found.position)


def _ignore_cure(readings: Readings, found: Found) -> str:
    if _name(readings, found) == found.label and not readings.table.reading.names_a_sheet(found.label):
        return f'--ignore "{found.label}"'
    return readings.fields.sheet.ignore_column_cure(found.position)


def _ratios(cells: Sequence[Cell]) -> Array:
    """Of such as 400 or 2000:5; NaN for anything else."""

    def ratio(cell: Cell) -> float:
        found = _RATIO.fullmatch(text_of(cell))
        over, under = (plain_number(found[1]), plain_number(found[2] or "1")) if found else (None, None)
        return over / under if over and under else np.nan

    distinct, which = factorized(cells)
    return np.array(list(map(ratio, distinct)))[which]


def scaled(readings: Readings, amps: Array) -> Array:
    """A ratio beside the readings may or may not have been applied to them, unless their size shows that it has."""
    fields = readings.fields
    for found in readings.found(SCALE_COLUMN.key):
        ratios = _ratios(readings.table.cells_of(found))
        if len(unread := np.flatnonzero(np.isnan(ratios))):
            raise InputError(f"{fields.place(unread)}: {found.label} is not a ratio. Write it like 400 or 2000:5.")
        readings.note(found, True, "multiplies each reading")
        return amps * ratios[:, None]
    if (given := readings.given(SCALE_COLUMN.key)) is not None:
        if np.isnan(ratio := _ratios([given])[0]):
            raise InputError(f'--set "scale_by={given}": write a ratio, like 400 or 2000:5.')
        return amps * ratio
    peak = np.fmax.reduce(amps, axis=None)
    _refuse_unread_ratio(readings, peak)
    _refuse_scaled_header(readings)
    return amps


def _refuse_unread_ratio(readings: Readings, peak: float) -> None:
    fields = readings.fields
    for position in unread_positions(readings.table):
        if _SCALES.search(words_of(label := fields.labels[position])):
            ratio = np.fmax.reduce(_ratios(fields.cells(position)))
            if ratio > 1 and peak * ratio <= _MOST_AMPS:
                raise InputError(
                    f"{fields.sheet.place()}: {fields.name(position)} is not read, and the readings are small enough "
                    f'to need it. To multiply them by it, add --column "scale_by={label}"; if that has been done, add '
                    f'--ignore "{label}".'
                )


def _refuse_scaled_header(readings: Readings) -> None:
    table = readings.table
    for found in table.header.found:
        if found.column.kind in ELECTRIC and _SCALED.search(words_of(place := table.column_place(found.position))):
            raise InputError(
                f"{table.sheet.place()}: {place} may hold a meter's own figures. Give the factor that makes them the "
                "conductor's with --set scale_by=FACTOR, which is 1 if they already are."
            )
