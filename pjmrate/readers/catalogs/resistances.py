"""Sees that a catalog's resistances are AC, and per a known length."""

import re
from typing import Any

from pjmrate import units
from pjmrate.conductors.rows import STATED_DEGREES
from pjmrate.errors import InputError, warn
from pjmrate.readers.catalogs.columns import RESISTANCE_KEYS
from pjmrate.readers.cells.headers import Found, header_cells
from pjmrate.readers.cells.table import Table

_DC = re.compile(r"(?<![a-z])r?[ _]?d[.-]?c(?![a-z])|direct.current", re.IGNORECASE)
_AC = re.compile(r"(?<![a-z])r?[ _]?a[.-]?c(?![a-z])|[56]0 ?hz|alternating", re.IGNORECASE)
_TAKEN_AS_AC = "DC resistance is taken as AC, which rates too high"


def _says_dc(text: str) -> bool:
    return bool(_DC.search(text)) and not _AC.search(text)


class Resistances:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._columns = [found for found in table.header.found if found.column.key in RESISTANCE_KEYS]
        self._direct = [found for found in self._columns if _says_dc(self._heading(found))]
        unmarked = [found for found in self._columns if not _AC.search(self._heading(found))]
        for found in unmarked:
            table.describe(found.column.key, "DC" if found in self._direct else "taken as AC")
        for line in table.lines if unmarked and not self._direct else ():
            if _says_dc(line.text) and re.search("resist|ohm|Ω", line.text, re.IGNORECASE):
                warn(f'{table.sheet.place()}: "{line.text[:60]}" speaks of DC, but the resistances are taken as AC.')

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
        self._without_dc(values)
        if values.get("shape") == "strand" and len(values.keys() & RESISTANCE_KEYS) < 2 and (cures := self._cures()):
            raise InputError(f"a strand needs its AC resistance at two temperatures. Add {' '.join(cures)}.")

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
