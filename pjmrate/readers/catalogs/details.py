"""Settles what a catalog states loosely: a count under a vague header, how bars lie, and a conductivity."""

import re
from typing import Any

from pjmrate.conductors.materials import IACS_RESISTIVITY, material_named
from pjmrate.conductors.rows import shapes_in
from pjmrate.errors import InputError
from pjmrate.readers.catalogs.columns import RESISTANCE_KEYS
from pjmrate.readers.cells.table import Table
from pjmrate.units import compact

_VAGUE = ("number", "quantity", "qty")
_COUNTS = {"twin": 2, "double": 2, "dual": 2, "two": 2, "triple": 3, "three": 3, "quad": 4, "four": 4}
_COUNT_IN_NAME = re.compile(
    r"\((\d)\)|^(\d) ?[x×-] ?(?=[A-Za-z]|\d{3})|^(\d) ?[x×](?=[^x×]+[x×])|\b(\d) (?:bars|angles|per phase)\b"
)
_MOST_IN_PARALLEL = 6  # a strand has at least seven wires
_NAMED_FLAT = re.compile(r"\bflat\b(?! +(?:bus ?)?bar)", re.IGNORECASE)
_LAID_FLAT = re.compile(r"\b(?:laid|lying|lie|lay|mounted|installed|bars?)\W+flat\b|\bflatwise\b", re.IGNORECASE)
_ON_EDGE = re.compile(r"\bedge(wise)?\b", re.IGNORECASE)
_IACS = re.compile(r"(\d{2,3}(?:\.\d+)?) ?(?:%|percent)? ?IACS|conductivity\D{0,12}(\d{2,3}(?:\.\d+)?) ?%", re.I)


class Details:
    def __init__(self, table: Table) -> None:
        self._table = table
        counts = (found for found in table.header.found if found.column.key == "count" and not found.mapped)
        self._vague = next((found for found in counts if compact(found.label) in _VAGUE), None)
        texts = {line: line.text[:500] for line in table.lines}
        self._flat = [line for line, text in texts.items() if _LAID_FLAT.search(text) and not _ON_EDGE.search(text)]
        self._conductivities = {
            float(first or second): line for line, text in texts.items() for first, second in _IACS.findall(text)
        }

    def settle(self, values: dict[str, Any]) -> None:
        shapes = shapes_in(values.get("shape", ""))
        self._count(values, is_strand=shapes == ["strand"])
        if shapes == ["bar"] and "orientation" not in values:
            self._orientation(values)
        if shapes != ["strand"] and "conductivity" not in values and not values.keys() & RESISTANCE_KEYS:
            self._conductivity(values)

    def _count(self, values: dict[str, Any], is_strand: bool) -> None:
        """A "Number" may count rows or wires, and a "Qty" what is in stock, so the row must bear it out."""
        count, found = values.get("count", 1), self._vague
        if not found or count == 1 or values.keys() & {"gap", "derating"} or _names(values.get("name", ""), count):
            return
        if is_strand and count > _MOST_IN_PARALLEL and compact(found.label) == "number":
            self._table.describe(
                "count", f"but not where a strand has over {_MOST_IN_PARALLEL}, which counts no conductors"
            )
            del values["count"]
            return
        raise InputError(
            f'"{found.label}" may not be the number of conductors in a phase. If it is not, add '
            f'--ignore "{found.label}"; if it is, add --column "count={found.label}".'
        )

    def _orientation(self, values: dict[str, Any]) -> None:
        name = values.get("name", "")
        if _ON_EDGE.search(name):
            return
        if _NAMED_FLAT.search(name) or self._flat:
            values["orientation"] = "flat"
            for line in self._flat:
                self._table.use_line(line, "bars lie flat")

    def _conductivity(self, values: dict[str, Any]) -> None:
        if values.get("resistivity", 0) > 0:
            values["conductivity"] = 100 * IACS_RESISTIVITY / values["resistivity"]
            return
        material = material_named(values.get("material", ""))
        usual = material.conductivity if material else None
        # A note may be of any of the table's metals, so one that is far from this one's, or better, is passed over.
        if usual and (lower := [stated for stated in self._conductivities if 0.7 * usual < stated < usual]):
            if usual in self._conductivities:
                return
            line = self._conductivities[min(lower)]
            other = (
                ""
                if line.row is None
                else f", or if that is of another metal, {self._table.sheet.ignore_cure(line.row)}"
            )
            raise InputError(
                f"{line.place} gives a conductivity of {min(lower):g} % IACS, below the {usual:g} % of "
                f'{values["material"]}. Add --set "conductivity_iacs={min(lower):g}"{other}.'
            )


def _names(name: str, count: float) -> bool:
    numbers = [int(number) for groups in _COUNT_IN_NAME.findall(name) for number in groups if number]
    return count in (*numbers, *(_COUNTS.get(word) for word in re.findall(r"[a-z]+", name.casefold())))
