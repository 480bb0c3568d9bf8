"""Reads a record of load: currents or power, with a column, a row or a sheet for each phase."""

import re
from collections.abc import Sequence

import numpy as np

from pjmrate.errors import InputError
from pjmrate.readers.cells.finding import only_one, read_tables
from pjmrate.readers.cells.reading import Reading, cures_for
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.table import Table
from pjmrate.readers.loads import doubts, power
from pjmrate.readers.loads.columns import CURRENTS, LOAD, LOAD_COLUMNS, OF_EACH_HOUR, OF_POWER, POWERS, WHAT
from pjmrate.readers.loads.phases import rows_of_phases, side_by_side, warn_of_lost_phases
from pjmrate.readers.series import periods
from pjmrate.readers.series.hours_across import with_hours_down
from pjmrate.readers.series.readings import Readings
from pjmrate.readers.series.shown import first_rows
from pjmrate.units import Array
from pjmrate.weather.load import Load

__all__ = ["LOAD_COLUMNS", "read_load"]
_SHEET_OF_A_PHASE = re.compile(r"(?:ph(?:ase)?|i|ø)[ _-]?[abc123]|[abc][ _-]?(?:ph(?:ase)?|ø)", re.IGNORECASE)


def read_load(source: Source, reading: Reading) -> Load:
    """A current's sign only tells the direction of flow."""
    reading, account = reading.of(source, WHAT), reading.account(source, WHAT)
    with cures_for(source):
        load = _of_file(source, reading)
    warn_of_lost_phases(load)
    names = [f"amps_{letter}" for letter in "abc"] if load.amps.shape[1] > 1 else ["amps"]
    shown = {name: (phase, "{:.1f} A".format) for name, phase in zip(names, load.amps.T, strict=False)}
    account.first_rows[:] = first_rows(load.time[:5], load.zone, shown)
    return load


def _of_file(source: Source, reading: Reading) -> Load:
    account = reading.account(source, WHAT)
    sheets = [with_hours_down(sheet, OF_EACH_HOUR, account, reading) for sheet in reading.sheets(source)]
    tables = read_tables(source, LOAD, reading, sheets, periods.is_aside)
    if periods.are_periods(tables):
        return _of_periods(tables)
    return _of_phases(tables) if _are_phases(tables) else _of_table(only_one(tables, WHAT))


def _of_table(table: Table) -> Load:
    readings = Readings(table)
    doubts.refuse_other_currents(readings)
    doubts.doubt_bare_numbers(readings)
    phases = rows_of_phases(readings)
    groups = list(phases.values())
    is_a_phase = len(phases) > 1 or bool(_SHEET_OF_A_PHASE.fullmatch(table.sheet.name))
    amps = doubts.scaled(readings, _amperes(readings, is_a_phase))
    timing = readings.times(groups, list(amps.T), "phase")
    time = timing.time
    if "" not in phases:
        if amps.shape[1] > 1:
            label = readings.found("phase")[0].label
            raise InputError(
                f'{table.sheet.place()}: has a column for each phase, and "{label}" too. Add --ignore "{label}".'
            )
        if "n" in phases:
            table.account.leave(readings.fields.where(phases.pop("n")), "the neutral")
        table.describe("phase", f"a row for each of {', '.join(phases).upper()}")
        time, amps = side_by_side(time, amps, list(phases.values()))
    return Load(table.sheet.file, time, amps, timing.zone, timing.standard_time)


def _of_periods(tables: Sequence[Table]) -> Load:
    loads = list(map(_of_table, tables))
    for table, load in zip(tables, loads, strict=True):
        if load.amps.shape[1] != loads[0].amps.shape[1]:
            raise periods.refusal(tables[0], table, "do not have the same phases. Give each the same columns")
    loads = [loads[at] for at in periods.order_of_periods(tables, loads)]
    time = np.concatenate([load.time for load in loads])
    return loads[0]._replace(time=time, amps=np.concatenate([load.amps for load in loads]))


def _are_phases(tables: Sequence[Table]) -> bool:
    names = [table.sheet.name for table in tables]
    return 1 < len(set(names)) == len(names) <= 3 and all(map(_SHEET_OF_A_PHASE.fullmatch, names))


def _of_phases(tables: Sequence[Table]) -> Load:
    loads = list(map(_of_table, tables))
    periods.check_one_clock(tables, loads)
    time = np.concatenate([load.time for load in loads])
    amps = np.concatenate([np.fmax.reduce(load.amps, axis=1, keepdims=True) for load in loads])
    rows = np.split(np.arange(len(time)), np.cumsum([len(load.time) for load in loads])[:-1])
    time, amps = side_by_side(time, amps, rows)
    return loads[0]._replace(time=time, amps=amps)


def _amperes(readings: Readings, is_a_phase: bool) -> Array:
    """Indexed [row, phase]. Power is read only where the file has no currents."""
    keys = [column.key for column in CURRENTS]
    currents = [found for found in readings.found(*keys) if found.read_as.key in keys]
    of_power = readings.found("amps", *(column.key for column in OF_POWER), *(f"{column.key}:" for column in POWERS))
    others = [found for found in of_power if found not in currents]
    values = readings.quantities(currents) if currents else {}
    if currents and values.keys() <= set(keys):
        for found in others:
            readings.note(found, False, "the currents are given")
        phases = np.abs(np.stack([values[key] for key in keys if key in values], axis=1))
        return phases[:, :3]
    values = readings.quantities([*currents, *others], power.without_lead_or_lag)
    amps = power.amperes_of(readings, values, is_a_phase)
    return np.fmax(amps, np.abs(np.reshape(values.get("amps", np.nan), (-1, 1))))
