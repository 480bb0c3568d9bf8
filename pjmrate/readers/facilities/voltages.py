"""Settles each row's voltage. None is taken from another row against what its own name or its sheet states."""

import re
from collections.abc import Sequence
from functools import cache

from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.table import Row, Table
from pjmrate.readers.facilities.columns import KV
from pjmrate.readers.facilities.sites import Entry
from pjmrate.readers.facilities.voltage_words import is_lower, may_state_a_voltage, side_in, voltages_in

_USUALLY_VOLTS = frozenset({208, 277, 480, 575, 600, 690})
_USUAL_KV = re.compile(r"(?<![\w.])(?:13\.8|34\.5|46|69|115|138|161|230|345|500)(?![\w.])")
_STATE_IT = "State this element's kv."


class Voltages:
    def __init__(self, rows: Sequence[tuple[Table, list[Row]]]) -> None:
        names = {row.values.get("element", "") for _, own in rows for row in own}
        self._telling = set(filter(may_state_a_voltage, names))
        self._voltages_in, self._side_in = cache(voltages_in), cache(side_in)
        self._in_rows = {id(table): {row.values["kv"] for row in own if "kv" in row.values} for table, own in rows}
        self._in_titles = {id(table): _in_titles(table) for table, _ in rows}
        self._has_option = any(given.key == "kv" for table, _ in rows for given in table.set_values)
        self._has_option |= any("kv" in table.above for table, _ in rows)
        for table, own in rows:
            if self._in_rows[id(table)] & _USUALLY_VOLTS:
                _refuse_volts(table, own)

    def settle(self, entries: Sequence[Entry]) -> tuple[list[Entry], list[tuple[Entry, str]]]:
        """The rows of one facility that took another's voltage, and the doubts that remain."""
        lacking = _fill(entries)
        checked = lacking
        if self._has_option:
            checked = list(entries)
        elif self._telling:
            checked = [entry for entry in entries if entry.row.values.get("element") in self._telling]
            checked += [entry for entry in lacking if entry.row.values.get("element") not in self._telling]
        doubts = [
            (entry, doubt) for entry in checked if _needs_voltage(entry.row) if (doubt := self._check(entry, entries))
        ]
        if "kv" in entries[0].row.values["facility"].lower():
            doubts += _against_the_facilitys_name(entries)
        return lacking, doubts

    def _check(self, entry: Entry, entries: Sequence[Entry]) -> str:
        """Returns a doubt, or gives the row a problem."""
        row, name = entry.row, entry.row.values.get("element", "")
        kv, named = row.values["kv"], self._voltages_in(name) if name in self._telling else []
        if named and is_lower(max(named), kv):
            if _states_its_own(entry):
                return "the element's name states a lower voltage than its kv, so its MVA may be too high"
            row.problems.append(f"its name states {max(named):g} kV, but it would take {kv:g} kV. {_STATE_IT}")
        elif named:
            is_higher = is_lower(kv, 0.9 * min(named)) and not _states_its_own(entry)
            return "the element's name states a higher voltage than the kv that it takes" if is_higher else ""
        elif place := self._lower_on_its_sheet(entry, entries) or _against_a_title(entry):
            row.problems.append(f"{place}, but it would take {kv:g} kV. {_STATE_IT}")
        elif name in self._telling and self._side_in(name) in ("low", "tertiary"):
            return self._check_low_side(entry, entries)
        return ""

    def _lower_on_its_sheet(self, entry: Entry, entries: Sequence[Entry]) -> str:
        table, kv = entry.table, entry.row.values["kv"]
        titles, rows = self._in_titles[id(table)], self._in_rows[id(table)]
        stated = titles or rows
        if not stated or not is_lower(min(stated), kv) or any(_same(own, kv) for own in stated):
            return ""
        if any(other.table is table and _states_its_own(other) for other in entries):
            return ""
        where = "its sheet's name or heading states" if titles else "the other rows of its sheet state"
        return f"{where} {min(stated):g} kV"

    def _check_low_side(self, entry: Entry, entries: Sequence[Entry]) -> str:
        kv = entry.row.values["kv"]
        peers = [one for one in entries if one.row.values.get("kv") == kv and one is not entry]
        has_high_side = any(self._side_in(one.row.values.get("element", "")) == "high" for one in peers)
        is_named_lower = any(is_lower(own, kv) for own in self._voltages_in(entry.row.values["facility"]))
        if not (has_high_side or is_named_lower):
            return "" if _states_its_own(entry) else "a low side takes the kv of another row, which may be too high"
        if _states_its_own(entry):
            return "a low side has the high side's kv, so its MVA may be too high"
        entry.row.problems.append(
            f"its name is of a low side, but it would take the high side's {kv:g} kV. {_STATE_IT}"
        )
        return ""


def _against_a_title(entry: Entry) -> str:
    """A yard's one voltage is not taken for a row whose names point to another."""
    table, row = entry
    if "kv" not in table.above:
        return ""
    names = f"{row.values['facility']} {row.values.get('element', '')}"
    if side_in(names) in ("low", "tertiary"):
        return "its name is of a low side"
    lower = [
        kv for kv in (*voltages_in(names), *map(float, _USUAL_KV.findall(names))) if is_lower(kv, row.values["kv"])
    ]
    return f"its names speak of {min(lower):g} kV" if lower else ""


def _same(first: float, second: float) -> bool:
    return not (is_lower(first, second) or is_lower(second, first))


def _needs_voltage(row: Row) -> bool:
    """A rating in MVA is the same at any voltage, and devices' columns have their own."""
    values = row.values
    return "kv" in values and not row.problems and ("amps" in values or "conductor" in values or "table" in values)


def _in_titles(table: Table) -> set[float]:
    """A heading is nearer than the sheet's name."""
    above = [line.text for line in table.lines if line.row is not None and line.row < table.header.top]
    return {kv for text in above for kv in voltages_in(text)} or set(voltages_in(table.sheet.name))


def _states_its_own(entry: Entry) -> bool:
    table, row = entry
    return any(
        table.sheet.rows[row.index][found.position] not in table.blanks
        and (row.index, found.position) not in table.sheet.merged
        for found in table.header.found
        if found.column.key == "kv"
    )


def _refuse_volts(table: Table, rows: Sequence[Row]) -> None:
    columns = [found for found in table.header.found if found.column.key == "kv" and found.is_bare]
    for found in [found for found in columns if "kv" not in found.label.lower()]:
        for row in rows:
            is_bare = text_of(table.sheet.rows[row.index][found.position])[-1:].isdigit()
            if is_bare and (kv := row.values.get("kv")) in _USUALLY_VOLTS:
                row.problems.append(f"{found.label}: {kv:g} may be in volts. Write {kv:g} V, or {kv:g} kV.")


def _against_the_facilitys_name(entries: Sequence[Entry]) -> list[tuple[Entry, str]]:
    first = entries[0].row.values
    if "kv" not in first or not is_lower(min(voltages_in(first["facility"]), default=first["kv"]), first["kv"]):
        return []
    if any(row.values.get("kv") != first["kv"] for _, row in entries):
        return []
    doubt = "the facility's name states a lower voltage than any of its elements has, so its MVA may be too high"
    return [(entry, doubt) for entry in entries if _needs_voltage(entry.row)]


def _fill(entries: Sequence[Entry]) -> list[Entry]:
    """A row with none takes the facility's only one, or else the only one that its own table gives the facility."""
    stated = {row.values.get("kv") for _, row in entries}
    for kv in stated:
        if kv is not None and not KV.plausible[0] <= kv <= KV.plausible[1]:
            for row in [row for _, row in entries if row.values.get("kv") == kv]:
                row.problems.append(f"kv {kv:g} is outside the range {KV.plausible[0]:g} to {KV.plausible[1]:g}.")
    if None not in stated:
        return []
    lacking, by_table = [entry for entry in entries if "kv" not in entry.row.values], dict[int, set[float]]()
    for table, row in entries:
        if "kv" in row.values:
            by_table.setdefault(id(table), set()).add(row.values["kv"])
    for table, row in lacking:
        if len(choices := by_table.get(id(table)) or stated - {None}) == 1:
            row.values["kv"] = next(iter(choices))
        elif choices:
            row.problems.append("kv is missing, and this facility has several voltages. State this element's.")
        elif not any(other.problems for _, other in entries):
            row.problems.append('kv is missing. State it, or add --set "kv=230" with your own voltage.')
    return lacking
