"""Turns a load in MVA, or in MW and Mvar, into amperes."""

import math
import re
from collections.abc import Mapping

import numpy as np

from pjmrate import units
from pjmrate.errors import InputError, warn
from pjmrate.readers.cells.columns import Column
from pjmrate.readers.cells.times.statements import ignore_line, where_is
from pjmrate.readers.series.readings import Readings
from pjmrate.units import Array

_POWER = (-2e4, 2e4)
MVA_COLUMN = Column("mva", "apparent power", units.MVA, _POWER)
MW_COLUMN = Column("mw", "real power,active power", units.MW, _POWER)
MVAR_COLUMN = Column("mvar", "mvars,mx,reactive power", units.MVAR, _POWER)
KV_COLUMN = Column("kv", "voltage,bus voltage,line voltage", units.KILOVOLTS, (0, 1300))
POWER_FACTOR_COLUMN = Column("power_factor", "pf", units.FRACTION, (-1, 1))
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
        for text in _KV_IN_TITLE.findall(line.text[:500])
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


def amperes_of(readings: Readings, values: Mapping[str, Array], of_one_phase: bool) -> Array:
    if "mva" not in values and "mw" not in values:
        place = readings.table.sheet.place()
        raise InputError(f"{place}: Mvar alone does not give the current. Add a column of MW, MVA or amperes.")
    kv, at_what = _kilovolts(readings, values)
    mva, from_what = _apparent(readings, values)
    whose = "each row's own phase" if of_one_phase else "three balanced phases"
    readings.table.note("amps", "", True, f"amperes from {from_what}, of {whose}, {at_what}")
    return mva * (3 if of_one_phase else 1) / units.to_mva(1.0, kv)
