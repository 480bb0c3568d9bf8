"""A line of working: an equation, the same with its numbers put in, and the result."""

from collections.abc import Sequence
from typing import NamedTuple

from pjmrate.reports.design.amounts import amount
from pjmrate.reports.render.document import Column, Table
from pjmrate.studies.design.inputs import Measure


class Step(NamedTuple):
    name: str
    equation: str
    numbers: str  # empty for a value that is taken from elsewhere
    value: float  # in SI units
    unit: str | Measure = ""  # a measure gives the result in the document's units too

    def cells(self, system: str) -> list[str]:
        working = f"{self.equation} = {self.numbers}" if self.numbers else self.equation
        if isinstance(self.unit, str):
            return [self.name, working, f"{number(self.value)} {self.unit}".strip(), ""]
        own = f"{number(self.value / self.unit.si.size)} {self.unit.si.name}"
        other = amount(self.value, self.unit, system) if self.unit.unit(system) != self.unit.si else ""
        return [self.name, working, own, other]


def number(value: float) -> str:
    """Five digits, so that working by hand gives the first four of the result."""
    digits, _, exponent = f"{value:.5g}".partition("e")
    if exponent in ("+05", "+06"):
        return f"{float(digits) * 10 ** int(exponent):.0f}"
    return f"{digits}e{int(exponent)}" if exponent else digits


def put(template: str, *values: float) -> str:
    """The template with a number for each {}. Negative ones stand in brackets."""
    return template.format(*(f"({number(value)})" if value < 0 else number(value) for value in values))


def steps_table(title: str, steps: Sequence[Step], system: str) -> Table:
    rows = [step.cells(system) for step in steps]
    labels = ["Quantity", "Equation, and its numbers", "Result", "US units"][: 3 + any(row[3] for row in rows)]
    return Table(title, [Column(label) for label in labels], [row[: len(labels)] for row in rows])
