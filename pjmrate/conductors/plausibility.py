"""Refuses conductor data that no real conductor could have, such as a resistance in the wrong unit."""

from collections.abc import Mapping
from typing import Any

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import COPPER
from pjmrate.conductors.shapes import Bars, Strand, Tube
from pjmrate.errors import InputError
from pjmrate.units import INCH, LB_PER_KFT, MILE, within

INCHES = {
    "diameter": (0.05, 24),
    "thickness": (0.02, 4),
    "width": (0.2, 24),
    "gap": (0.02, 12),
    "strand_diameter": (0.005, 2),
    "core_diameter": (0, 2),
}
_WEIGHTS = ("aluminum", "steel", "copper", "composite")
_WEIGHT_TOLERANCE = 0.1  # for rounded corners, and the density of an alloy


def out_of_range(row: Mapping[str, Any]) -> list[str]:
    """What is wrong with the lengths and weights of a row in SI units, each taken alone."""
    lengths = [
        f"{key} {_inches(row[key])} is implausible (expect {least:g} to {most:g} in). Check the unit."
        for key, (least, most) in INCHES.items()
        if key in row and not least * INCH <= row[key] <= most * INCH
    ]
    return lengths + [f"{key} is negative." for key in _WEIGHTS if row.get(key, 0) < 0]


FAHRENHEIT_POINTS = (68, 77, 122)  # 20, 25 and 50 °C, at which makers state resistances


def check_plausible(conductor: Conductor) -> None:
    _check_section(conductor)
    metal = conductor.material.metal
    low, high = (30, 103) if metal is COPPER else (25, 65)
    within(f"for {metal.name}, conductivity", conductor.conductivity, low, high, "% IACS")
    if conductor.skin_factor is not None:
        within("skin factor", conductor.skin_factor, 1, 5)
        if conductor.resistances:
            raise InputError("give a skin factor or AC resistances, not both: resistances include it.", "skin_factor")
    if conductor.resistances:
        _check_resistances(conductor)
    elif isinstance(conductor.shape, Strand):
        raise InputError("a strand needs its AC resistance at two temperatures, such as r25 and r75.", "r25")
    _check_mass(conductor)


def check_stated_weight(conductor: Conductor, row: Mapping[str, Any]) -> None:
    """A rigid section's weight is computed. One that is stated must agree, for one piece or for all of them."""
    stated = sum(row.get(key, 0) for key in _WEIGHTS)
    if isinstance(conductor.shape, Strand) or not stated:
        return
    count = row.get("count", 1)
    piece = conductor.mass if isinstance(conductor.shape, Tube) else conductor.mass / count
    if all(abs(stated / (pieces * piece) - 1) > _WEIGHT_TOLERANCE for pieces in (1, count)):
        raise InputError(
            f"weight {stated / LB_PER_KFT:.5g} lb/kft does not fit this section, which weighs "
            f"{conductor.mass / LB_PER_KFT:.5g} lb/kft. Check the dimensions and the unit, or leave the weight empty."
        )


def _inches(meters: float) -> str:
    return f"{meters / INCH:.4g} in"


def _check_section(conductor: Conductor) -> None:
    shape = conductor.shape
    if isinstance(shape, Strand):
        within("for a strand, diameter", shape.diameter, 0.05 * INCH, 4 * INCH, "in", INCH)
        if (shape.strand_diameter or 0) > shape.diameter * 1.001 or shape.core_diameter > shape.diameter * 0.9:
            raise InputError(f"the strand or core does not fit inside the diameter {_inches(shape.diameter)}.")
    elif isinstance(shape, Tube):
        if shape.thickness > shape.diameter / 2 * (1 + 1e-9):
            hint = f" Was {shape.thickness / INCH / 10:.4g} meant?" if shape.thickness < 5 * shape.diameter else ""
            wall, diameter = _inches(shape.thickness), _inches(shape.diameter)
            raise InputError(f"wall {wall} is more than half the diameter {diameter}.{hint}", "thickness")
    else:
        if shape.thickness > (shape.width if isinstance(shape, Bars) else shape.width / 2):
            thickness, width = _inches(shape.thickness), _inches(shape.width)
            raise InputError(
                f"thickness {thickness} is too large for the width {width}. Are they swapped?", "thickness"
            )
        # The model has air rising between the faces, and the slots radiating as deep cavities.
        least, most = min(shape.thickness / 2, INCH / 8), max(shape.width / 2, shape.thickness)
        within("for this section, gap", shape.gap, least, most, "in", INCH)


def _check_resistances(conductor: Conductor) -> None:
    assert conductor.resistances
    low, high = conductor.resistances
    shape = conductor.shape
    solid_metal = float(conductor.dc_resistance(low.temperature))
    stranded = isinstance(shape, Strand) and not shape.solid
    # Round wires fill about 75 % of the circle, compacted ones at most 93 %.
    least, most = (1.04 * solid_metal, 4 * solid_metal) if stranded else (0.95 * solid_metal, 5 * solid_metal)
    if stranded and conductor.material.compact:
        least, most = solid_metal, 2.5 * solid_metal  # Trapezoidal wires leave little air.
    basis = "this section"
    if stranded and conductor.masses:
        metal, mass = conductor.masses[0]
        by_weight = solid_metal * shape.area * metal.density / mass
        # An aluminum-clad core carries up to a fifth of the current.
        least = max(least, (0.75 if conductor.material.name.endswith("/AW") else 0.85) * by_weight)
        most = min(most, 1.55 * by_weight)
        basis = "this diameter and weight"
    if not least <= low.ohms_per_meter <= most:
        expected = f"expect {least * MILE:.3g} to {most * MILE:.3g} ohm/mi" if least < most else "they disagree"
        raise InputError(
            f"resistance {low.ohms_per_meter * MILE:.4g} ohm/mi at {low.temperature:g} °C is implausible for "
            f"{basis} ({expected}). Check the units.",
            "r25",
        )
    if low.temperature in FAHRENHEIT_POINTS:
        raise InputError(
            f"{low.temperature:g} °C is surely {low.temperature:g} °F. Check the temperatures' unit.", "t_low"
        )
    growth = (high.ohms_per_meter / low.ohms_per_meter - 1) / (high.temperature - low.temperature)
    if not 0.001 <= growth <= 0.02:
        raise InputError(
            f"a resistance that changes by {growth:.2%} per °C is implausible: a metal's rises by about 0.4%. "
            "Check both resistances and their temperatures.",
            "r75",
        )


def _check_mass(conductor: Conductor) -> None:
    area = conductor.shape.area
    if conductor.masses and not 0.4 <= sum(mass / metal.density for metal, mass in conductor.masses) / area <= 1.03:
        weight = conductor.mass / LB_PER_KFT
        raise InputError(f"weight {weight:.4g} lb/kft is implausible for the diameter. Check the unit.")
    if conductor.heat_capacity:
        within("for this section, heat capacity", conductor.heat_capacity, 0.8e6 * area, 4e6 * area, "J/(m K)")
