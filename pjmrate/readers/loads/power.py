"""Turns a load in MVA, or in MW and Mvar, into amperes."""

import math
import re
from collections.abc import Mapping

import numpy as np

from pjmrate import units
from pjmrate.errors import InputError, warn
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.sheets import Cell
from pjmrate.readers.cells.times.statements import ignore_line, where_is
from pjmrate.readers.loads.columns import KV_COLUMN, PHASES, POWER_FACTOR_COLUMN, POWERS, phase_named
from pjmrate.readers.series.readings import Readings
from pjmrate.units import Array

_OF_ONE_PHASE = re.compile(
    r"(\b(per|each|single|one|1)[ _-]?|/ ?)(ph(ase)?\b(?![ -](to|shift))|ø)|"
    r"\bphase[ _-](?-i:[ABC])\b|\b(?-i:[ABC])[ _-]?(phase\b(?![ -]shift)|ø)",
    re.IGNORECASE,
)
_OF_SOMETHING_ELSE = re.compile(
    r"conductor|cable|wire|bundle|acs[rs]|kcmil|\bbars?\b|\bct\b|transformer|rating|volt|total|three|3[ -]?ph", re.I
)
# A substation is named for its highest voltage, which need not be this line's.
_STATIONS_KV = re.compile(r"[\d./-]+ ?kv (?:sub)?station|[\d./-]+ ?kv (?:switch)?yard|station:[^,;]*", re.IGNORECASE)
_KV_IN_TITLE = re.compile(r"(?<![\d.,])((?:\d+(?:\.\d+)?(?: ?kv)? ?[/-] ?)?\d+(?:\.\d+)?)[ _-]?kv(?![a-z])", re.I)
_SAME_VOLTAGE = 0.15  # a measured voltage is this near its nominal one


def _nominal_kv(readings: Readings) -> tuple[float, str] | None:
    """From --kv or a title, with where it is stated. A transformer's title gives two, and --kv chooses."""
    table = readings.table
    given = table.reading.value_of(KV_COLUMN)
    if given is not None:
        units.within("--kv", given, 0.1, KV_COLUMN.plausible[1], "kV")
    titled = {
        float(number): line
        for line in table.lines
        for text in _KV_IN_TITLE.findall(_STATIONS_KV.sub(" ", line.text[:500]))
        for number in re.findall(r"[\d.]+", text)
        if 0.1 <= float(number) <= KV_COLUMN.plausible[1]
    }
    if given and titled and not any(abs(given / kv - 1) <= _SAME_VOLTAGE for kv in titled):
        kv, line = next(iter(titled.items()))
        cure = ignore_line(line, table)
        raise InputError(
            f"{table.sheet.place()}: {where_is(line, table)} gives the voltage as {kv:g} kV, but --kv as {given:g} kV. "
            f"Correct one{f', or add {cure}' if cure else ''}."
        )
    if len(titled) == 1 and not (given and given < min(titled)):
        kv, line = titled.popitem()
        table.use_line(line, f"the voltage, {kv:g} kV")
        return kv, where_is(line, table)
    return (given, "--kv") if given else None


def _kilovolts(readings: Readings, values: Mapping[str, Array]) -> tuple[Array | float, str]:
    place, nominal = readings.table.sheet.place(), _nominal_kv(readings)
    measured = values.get("kv", np.array([math.nan]))
    # A dead line, or a dead meter, reads near zero.
    live = measured > 0.5 * np.fmax.reduce(measured, initial=0.0)
    if not live.any():
        if not nominal:
            raise InputError(
                f"{place}: the load is power, not current, and no one voltage is stated. Give the line-to-line "
                'voltage with --kv, or like --set "kv=230".',
                "kv",
            )
        return nominal[0], f"at {nominal[0]:g} kV, as {nominal[1]} states"
    usual, label = float(np.median(measured[live])), readings.found("kv")[0].label
    if nominal and abs(usual / nominal[0] - 1) > _SAME_VOLTAGE:
        raise InputError(
            f'{place}: "{label}" is near {usual:.4g} kV, but {nominal[1]} gives {nominal[0]:g} kV. The voltage is from '
            f'line to line: correct one, or add --ignore "{label}".'
        )
    return np.where(live, measured, nominal[0] if nominal else usual), f'at the line-to-line voltage in "{label}"'


def _last_known(values: Array, otherwise: float) -> Array:
    last = np.maximum.accumulate(np.where(np.isnan(values), -1, np.arange(len(values))))
    return np.where(last >= 0, values[last], otherwise)


def _apparent(readings: Readings, values: Mapping[str, Array]) -> tuple[Array, str]:
    """Where MW has a reading and its companion has none, the companion's last one serves."""
    place, known = readings.table.sheet.place(), {key for key, own in values.items() if not np.isnan(own).all()}
    if "mw" not in known:
        return np.abs(values["mva" if "mva" in values else "mw"]), "MVA"
    if "mvar" in known:
        if np.isnan(values["mw"] + values["mvar"]).all():
            raise InputError(f"{place}: MW and Mvar never share a row. Put them side by side, at common times.")
        mva, how = np.hypot(values["mw"], _last_known(values["mvar"], 0.0)), "MW and Mvar"
    elif "power_factor" in known:
        factor = np.abs(values["power_factor"])
        mva, how = np.abs(values["mw"]) / _last_known(np.where(factor > 0, factor, np.nan), 1.0), "MW and power factor"
    else:
        mva, how = np.abs(values["mw"]), "MW at unity power factor"
        if "mva" not in known:
            warn(
                f"{place}: the load is MW alone, so it is taken at unity power factor, which understates the current "
                "(by 5 % at a power factor of 0.95). Add a column of Mvar or MVA."
            )
    return (np.fmax(np.abs(values["mva"]), mva), f"the higher of MVA and {how}") if "mva" in known else (mva, how)


def without_lead_or_lag(found: Found, cells: list[Cell]) -> list[Cell]:
    if found.column is not POWER_FACTOR_COLUMN:
        return cells
    return [
        re.sub(r"(?i)(?<=[\d%]) ?(lag|lead)(g?ing)?$", "", cell) if isinstance(cell, str) else cell for cell in cells
    ]


def _both_ways(values: Mapping[str, Array]) -> dict[str, Array]:
    """A meter keeps what it delivers and what it receives apart, and both heat the conductor."""
    joined = {key: own for key, own in values.items() if not key.endswith((":in", ":out"))}
    for key in (column.key for column in POWERS):
        if ways := [np.abs(values[own]) for own in (f"{key}:in", f"{key}:out") if own in values]:
            total = np.where(np.isnan(ways).all(axis=0), np.nan, np.nansum(ways, axis=0))
            joined[key] = np.fmax(total, np.abs(joined.get(key, np.nan)))
    return joined


def _is_said_to_be_of_one_phase(readings: Readings) -> bool:
    table = readings.table
    for found in readings.found("amps", "mva", "mw"):
        if _OF_ONE_PHASE.search(heading := table.column_place(found.position)) or phase_named(found.label):
            return not re.search("three|3[ -]?(ph|ø)", heading, re.IGNORECASE)
    for line in (*table.lines, *table.notes_elsewhere):
        if _OF_ONE_PHASE.search(line.text[:500]) and not _OF_SOMETHING_ELSE.search(line.text[:500]):
            table.use_line(line, "the power is that of one phase")
            return True
    return False


def _by_phase(readings: Readings, values: Mapping[str, Array], is_a_phase: bool) -> tuple[list[dict[str, Array]], str]:
    """For each phase that is given, the values of a balanced circuit that would carry its current."""
    powers = [column.key for column in POWERS]
    phases = [
        {key: 3 * values[f"{key}:{letter}"] for key in powers if f"{key}:{letter}" in values} for letter in PHASES
    ]
    if any(phases):
        given = [{**values, **own} for own in phases if own]
        # The total stands for the phases that have no column.
        lacking = len(given) < len(PHASES) and ("mw" in values or "mva" in values)
        return given + [dict(values)] * lacking, "each column's own phase"
    if is_a_phase or _is_said_to_be_of_one_phase(readings):
        return [{key: own * (3 if key in powers else 1) for key, own in values.items()}], "one phase"
    return [dict(values)], "three balanced phases"


def amperes_of(readings: Readings, values: Mapping[str, Array], is_a_phase: bool) -> Array:
    """Indexed [row, phase]."""
    phases, whose = _by_phase(readings, _both_ways(values), is_a_phase)
    if not all("mva" in phase or "mw" in phase for phase in phases):
        place = readings.table.sheet.place()
        raise InputError(f"{place}: Mvar alone does not give the current. Add a column of MW, MVA or amperes.")
    kv, at_what = _kilovolts(readings, values)
    apparent = [_apparent(readings, phase) for phase in phases]
    readings.table.note("amps", "", True, f"amperes from {apparent[0][1]}, of {whose}, {at_what}")
    return np.stack([mva / units.to_mva(1.0, kv) for mva, _ in apparent], axis=1)
