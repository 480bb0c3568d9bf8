"""Figures in the system of units that a design document is shown in."""

import math

from pjmrate.studies.design.inputs import Measure


def significant(value: float, digits: int = 4) -> float:
    """Rounded, but never in its whole part."""
    if not value or not math.isfinite(value):
        return value
    return round(value, max(0, digits - 1 - math.floor(math.log10(abs(value)))))


def converted(value: float | None, measure: Measure, system: str) -> float | None:
    """From SI units."""
    return None if value is None else significant(value / measure.unit(system).size)


def amount(value: float, measure: Measure, system: str) -> str:
    return f"{converted(value, measure, system):g} {measure.unit(system).name}".strip()
