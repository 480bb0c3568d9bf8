"""Reads a record of load: currents or power, with a column or a row for each phase."""

import re
from collections.abc import Sequence

import numpy as np

from pjmrate import units
from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import Column, Concern, TableKind, Unclaimed
from pjmrate.readers.cells.finding import read_one_table
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.times.columns import NEEDS_TIME, TIME_COLUMNS
from pjmrate.readers.cells.times.zones import spaced
from pjmrate.readers.loads import power
from pjmrate.readers.series.fields import rows_by_name
from pjmrate.readers.series.readings import Readings, claim_time_or_quality
from pjmrate.readers.series.settings import SERIES_SETTINGS
from pjmrate.readers.series.shown import first_rows
from pjmrate.units import Array, Indices, Times
from pjmrate.weather.load import Load

_AMPERES = (-1e5, 1e5)
_PHASE = re.compile(r"(?:^|[\s.:/-])(?:ph(?:ase)?|[ilø])? ?([abc123n]|neutral)(?:ph|ø|-n)?(?=$|[\s.:/-])")
_NO_LOAD = re.compile(r"\b(rating|limit|ampacity|capacity|neutral|ground|residual|n|min|minimum|loss|losses)\b")
_PHASE_WORDS = re.compile(r"\b(amps?|amperes|current|phase|ph|load|rms|line)\b")


def _phase(letter: str, number: int) -> Column:
    names = [
        f"{stem} {phase}"
        for stem in ("amps", "current", "phase", "i", "load")
        for phase in (letter, number, f"l{number}")
    ]
    return Column(
        f"amps_{letter}", ",".join([*names, f"l{number}", f"phase {letter} amps", letter]), units.CURRENT, _AMPERES
    )


_PHASES = {letter: _phase(letter, number) for number, letter in enumerate("abc", 1)}
_POWERS = (power.MVA_COLUMN, power.MW_COLUMN, power.MVAR_COLUMN)
_CURRENTS = (
    *_PHASES.values(),
    Column("amps", "current,load,amperes", units.CURRENT, _AMPERES, alternatives=_POWERS),
)
_OF_POWER = (*_POWERS, power.KV_COLUMN, power.POWER_FACTOR_COLUMN)
_COLUMNS = (*TIME_COLUMNS, *_CURRENTS, *_OF_POWER, Column("phase", "ph"))
LOAD_COLUMNS = (*_COLUMNS, *SERIES_SETTINGS)


def _claim(unclaimed: Unclaimed) -> Column | None:
    """Such as `A phase current (A)`, or `Line 7 MW`."""
    if column := claim_time_or_quality(unclaimed):
        return column
    words = re.sub(r"\s*[(\[].*", "", spaced(unclaimed.label)).casefold()
    if (rest := _PHASE_WORDS.sub("", words).strip(" -")) in _PHASES:
        return _PHASES[rest] if _PHASES[rest].key not in unclaimed.keys else None
    if not unclaimed.numeric or _NO_LOAD.search(unclaimed.words) or _PHASE.search(unclaimed.words):
        return None
    stated = set(unclaimed.units)
    return next((one for one in _POWERS if stated & one.by_unit.keys() and one.key not in unclaimed.keys), None)


def _may_be_the_load(unclaimed: Unclaimed) -> bool:
    """Beside amperes, power adds nothing; a rating or a neutral is no load."""
    if _NO_LOAD.search(unclaimed.words):
        return False
    by_current = any(column.key in unclaimed.keys for column in _PHASES.values()) or (
        "amps" in unclaimed.keys and not any(column.key in unclaimed.keys for column in _POWERS)
    )
    kinds = (units.CURRENT,) if by_current else (units.CURRENT, units.MVA, units.MW, units.MVAR)
    return Concern("", words="amps|amperes|current" + "|mva|mw|mvars?" * (not by_current), units=kinds).fits(unclaimed)


_KIND = TableKind(
    "a load table",
    _COLUMNS,
    (NEEDS_TIME, "amps|mw|mva|amps_*|mvar*"),
    concerns=(Concern("a load", holds=_may_be_the_load, numeric=True, key="amps"),),
    claim=_claim,
)


def read_load(source: Source, reading: Reading) -> Load:
    """A current's sign only tells the direction of flow."""
    readings = Readings(read_one_table(source, _KIND, reading))
    phases = _rows_of_phases(readings)
    amps = _amperes(readings, len(phases) > 1)
    timing = readings.times(list(phases.values()), list(amps.T), "phase")
    time = timing.time
    if "" not in phases:
        if "n" in phases:
            readings.table.account.leave(readings.fields.where(phases.pop("n")), "the neutral")
        time, amps = _side_by_side(readings, time, amps, phases)
    names = [f"amps_{letter}" for letter in "abc"] if amps.shape[1] > 1 else ["amps"]
    shown = {name: (phase, "{:.1f} A".format) for name, phase in zip(names, amps.T, strict=False)}
    readings.table.account.first_rows[:] = first_rows(time[:5], timing.zone, shown)
    return Load(source.name, time, amps, timing.zone, timing.standard_time)


def _amperes(readings: Readings, row_per_phase: bool) -> Array:
    """Indexed [row, phase]. Power is read only where the file has no currents."""
    keys = [column.key for column in _CURRENTS]
    currents = [found for found in readings.found(*keys) if found.read_as.key in keys]
    others = [f for f in readings.found("amps", *(column.key for column in _OF_POWER)) if f not in currents]
    values = readings.quantities(currents) if currents else {}
    if currents and values.keys() <= set(keys):
        for found in others:
            readings.note(found, False, "the currents are given")
        return np.abs(np.stack([values[key] for key in keys if key in values][:3], axis=1))
    values = readings.quantities([*currents, *others])
    amps = power.amperes_of(readings, values, row_per_phase)
    return np.fmax(amps, np.abs(values.get("amps", np.nan)))[:, None]


def _phase_of(name: Cell) -> str | None:
    text = text_of(name)[:200].replace("_", " ").casefold()
    found = list(dict.fromkeys(_PHASE.findall(text)))
    lettered = [phase for phase in found if not phase.isdigit()] or found
    return {"1": "a", "2": "b", "3": "c"}.get(lettered[-1], lettered[-1][0]) if lettered else None


def _rows_of_phases(readings: Readings) -> dict[str, Indices]:
    """By letter; all under "" where the rows are not of several phases."""
    names = readings.names("phase")
    by_name = rows_by_name(names) if names else {}
    are_angles = any(re.fullmatch(r"-?\d+\.\d+|-\d+|\d\d+", name) for name in by_name)
    if len(by_name) < 2 or are_angles:
        return {"": np.arange(len(readings.fields))}
    letters, label = {name: _phase_of(name) for name in by_name}, readings.found("phase")[0].label
    if None in letters.values() or len(set(letters.values())) < len(letters):
        raise InputError(
            f'{readings.table.sheet.place()}: "{label}" holds {", ".join(list(by_name)[:8])}, which are not the phases '
            f"A, B and C (or 1, 2 and 3) of one circuit. Keep one circuit's rows, or count the highest with "
            f'--ignore "{label}".'
        )
    return dict(sorted((letters[name] or "", rows) for name, rows in by_name.items()))


def _side_by_side(readings: Readings, time: Times, amps: Array, phases: dict[str, Indices]) -> tuple[Times, Array]:
    """A row for each time stamp, in the file's order. A stamp that the clocks repeat keeps its two rows."""
    if amps.shape[1] > 1:
        label = readings.found("phase")[0].label
        raise InputError(
            f'{readings.table.sheet.place()}: has a column for each phase, and "{label}" too. Add --ignore "{label}".'
        )
    rows: Sequence[Indices] = list(phases.values())
    keys = np.concatenate([time[own].astype("int64") * 1024 + np.minimum(_repeats(time[own]), 1023) for own in rows])
    source, phase = np.concatenate(rows), np.repeat(np.arange(len(rows)), list(map(len, rows)))
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    side_by_side = np.full((len(first), len(rows)), np.nan)
    np.fmax.at(side_by_side, (which, phase), amps[source, 0])
    order = np.argsort(source[first], kind="stable")
    readings.table.describe("phase", f"a row for each of {', '.join(phases).upper()}")
    return time[source[first]][order], side_by_side[order]


def _repeats(time: Times) -> Indices:
    """How often each stamp has come before."""
    order = np.argsort(time, kind="stable")
    repeats = np.empty(len(time), np.intp)
    repeats[order] = np.arange(len(time)) - np.searchsorted(time[order], time[order])
    return repeats
