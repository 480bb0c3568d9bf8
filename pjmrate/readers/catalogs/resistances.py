"""Sees that a catalog's resistances are AC, and per a known length."""

import re
from typing import Any, NamedTuple

from pjmrate import units
from pjmrate.conductors.conductor import POWER_FREQUENCY, Conductor
from pjmrate.conductors.rows import STATED_DEGREES
from pjmrate.errors import InputError, warn
from pjmrate.readers.catalogs.columns import AT_A_TEMPERATURE, RESISTANCE_KEYS, degrees_in
from pjmrate.readers.cells.headers import Found, header_cells
from pjmrate.readers.cells.table import Table

_DC = re.compile(r"(?<![a-z])r?[ _]?d[.-]?c(?![a-z])|direct.current|\b0 ?hz", re.IGNORECASE)
_AC = re.compile(r"(?<![a-z])r?[ _]?a[.-]?c(?![a-z])|[56]0 ?hz|alternating", re.IGNORECASE)
_TAKEN_AS_AC = "DC resistance is taken as AC, which rates too high"
_LONE = "lone_resistance"
_TOLERANCE = 1.05  # of a rigid shape's computed resistance


class _Point(NamedTuple):
    degrees: float
    ohms_per_meter: float
    label: str


def check_lone_resistance(conductor: Conductor, values: dict[str, Any]) -> None:
    """A rigid shape's resistance is computed, and one that is stated beside it may not be higher."""
    for degrees, stated, label in values.get(_LONE, ()):
        if (ratio := stated / float(conductor.resistance_curve(POWER_FREQUENCY)(degrees))) > _TOLERANCE:
            raise InputError(
                f"{label}: is {ratio - 1:.0%} above what this section and material give. Check the alloy and the "
                "dimensions, or state the conductivity_iacs, or the AC resistance at a second temperature."
            )


def _says_dc(text: str) -> bool:
    return bool(_DC.search(text)) and not _AC.search(text)


class Resistances:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._columns = [found for found in table.header.found if found.column.key in RESISTANCE_KEYS]
        self._others = [found for found in table.header.found if found.column.key.startswith(AT_A_TEMPERATURE)]
        for found in self._columns:
            self._check_temperature(found)
        self._direct = [found for found in self._columns if _says_dc(self._heading(found))]
        unmarked = [found for found in self._columns if not _AC.search(self._heading(found))]
        for found in unmarked:
            table.describe(found.column.key, "DC" if found in self._direct else "taken as AC")
        for line in table.lines if unmarked and not self._direct else ():
            if _says_dc(line.text) and re.search("resist|ohm|Ω", line.text, re.IGNORECASE):
                warn(f'{table.sheet.place()}: "{line.text[:60]}" speaks of DC, but the resistances are taken as AC.')

    def _degrees(self, found: Found) -> float | None:
        own = " ".join(text for _, text in header_cells(self._table.sheet, self._table.header, found.position))
        return degrees_in(found.label) or degrees_in(own)

    def _check_temperature(self, found: Found) -> None:
        key, stated = found.column.key, self._degrees(found)
        if found.mapped and key[1:].isdigit() and stated is not None and abs(stated - int(key[1:])) > 0.6:
            raise InputError(
                f'{self._table.sheet.place()}: "{found.label}" is at {stated:g} °C, but --column reads it as {key}, at '
                f"{key[1:]} °C. Leave that option out: a header that states its temperature and unit needs none."
            )

    def _heading(self, found: Found) -> str:
        """The column's own header cells, or if they say neither AC nor DC, the one that spans it from above."""
        sheet, header = self._table.sheet, self._table.header
        own = " ".join(text for _, text in header_cells(sheet, header, found.position))
        if _AC.search(own) or _DC.search(own) or header.label_rows[-1] == 0:
            return own
        above = sheet.rows[header.label_rows[-1] - 1][1 : found.position + 1]
        return next((str(cell) for cell in reversed(above) if cell != ""), own)

    def settle(self, values: dict[str, Any]) -> None:
        self._per_length(values)
        if values.get("ac_or_dc", "").casefold().startswith("d") and any(
            found.column.key in values for found in (*self._columns, *self._others)
        ):
            raise InputError("its resistances are marked DC, which rates too high. Give the AC resistances.")
        self._with_others(values)
        self._without_dc(values)
        if values.get("shape") != "strand" or len(values.keys() & RESISTANCE_KEYS) >= 2:
            return
        if cures := self._cures():
            raise InputError(f"a strand needs its AC resistance at two temperatures. Add {' '.join(cures)}.")
        if direct := [f'"{found.label}"' for found in self._others if _says_dc(self._heading(found))]:
            raise InputError(
                f"a strand needs its AC resistance at two temperatures, and DC ({', '.join(direct)}) would rate too "
                'high. Add the maker\'s AC figures under a header like "AC resistance 25C (ohm/mi)".'
            )

    def _with_others(self, values: dict[str, Any]) -> None:
        """Resistances at the temperatures that their headers state become the low and the high one."""
        points: list[_Point] = []
        below_60_hz = {}
        for found in self._others:
            key, heading, degrees = found.column.key, self._heading(found), self._degrees(found)
            place = self._table.column_place(found.position)
            if _says_dc(heading) or degrees is None:
                self._table.note(("column", found.position), place, False, "no AC resistance", place)
            elif key in values:
                self._table.note(("column", found.position), place, True, f"AC resistance at {degrees:g} °C", place)
                points.append(_Point(degrees, values[key], found.label))
                if hertz := re.search(r"\b(25|50) ?hz", heading, re.IGNORECASE):
                    below_60_hz[points[-1]] = hertz[1]
        named = values.keys() & RESISTANCE_KEYS
        if not points or named & {"r_low", "r_high"}:
            return
        if values.get("shape") != "strand" and (len(points) + len(named) < 2 or "skin_factor" in values):
            values[_LONE] = points
            return
        # At one temperature, as for 50 and 60 Hz, the higher counts.
        highest = sorted({point.degrees: point for point in sorted(points)}.values())
        for end, point in zip(("low", "high"), dict.fromkeys((highest[0], highest[-1])), strict=False):
            values |= {f"r_{end}": point.ohms_per_meter, f"t_{end}": point.degrees}
            if point in below_60_hz:
                place = self._table.sheet.place()
                warn(f"{place}: the resistances are for {below_60_hz[point]} Hz, and rate a little high at 60 Hz.")

    def _per_length(self, values: dict[str, Any]) -> None:
        length = values.get("resistance_length", 0.0)
        ohms = {key: f"{key}_per_length" for key in ("r_low", "r_high") if f"{key}_per_length" in values}
        if ohms and length <= 0:
            labels = {found.column.key: found.label for found in self._table.header.found}
            cures = " ".join(f'--column "{key}_ohm_per_mi={labels[own]}"' for key, own in ohms.items())
            raise InputError(f"the resistances are per no stated length. If it is a mile, add {cures}.")
        values |= {key: values[own] / length for key, own in ohms.items()}
        for found in self._columns if length else ():
            if found.unit and abs(units.RESISTANCE.scales.get(found.unit, 0) * length - 1) > 0.01:
                raise InputError(
                    f"{found.label}: is read in {units.spelled(found.unit)}, but the row gives its resistances "
                    f"per {length / units.FOOT:g} ft. Correct one."
                )

    def _without_dc(self, values: dict[str, Any]) -> None:
        direct = [found for found in self._direct if found.column.key in values]
        enough_ac = len(values.keys() & RESISTANCE_KEYS) - len(direct) >= 2
        for found in direct:
            key = found.column.key
            if found.mapped:
                warn(f'{self._table.sheet.place()}: column "{found.label}": {_TAKEN_AS_AC}.')
                if _TAKEN_AS_AC not in (source := values.get("source", "")):
                    values["source"] = "; ".join(filter(None, (source, _TAKEN_AS_AC)))
            elif enough_ac:
                self._table.describe(key, "and so passed over where the row has two AC resistances")
                del values[key]
            else:
                raise InputError(
                    f"{found.label}: is DC, but AC resistances are needed. To take it as AC, which rates too high, "
                    f'add --column "{key}={found.label}".'
                )

    def _cures(self) -> list[str]:
        """Mappings for the unread columns that look like AC resistances."""
        cures = []
        for label in self._table.header.ignored.values():
            degrees = [degrees for degrees in STATED_DEGREES if str(degrees) in re.findall(r"\d+", label)]
            if len(degrees) == 1 and _AC.search(label) and not re.search(r"amp|\bx|react", label, re.IGNORECASE):
                cures.append(f'--column "r{degrees[0]}={label}"')
        return cures
