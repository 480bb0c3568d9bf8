"""Whether a conductor stands the heat of a fault."""

import math
from dataclasses import dataclass, replace

from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.shapes import Strand
from pjmrate.errors import InputError
from pjmrate.mechanical import fault_heating
from pjmrate.studies.design.checks import Check
from pjmrate.studies.design.inputs import KILOAMPERES, NUMBERS
from pjmrate.studies.design.requirement import Requirement

FAULT_HEATING = "Fault heating"


@dataclass(frozen=True)
class Withstand:
    """The terms of `fault_heating.withstand_current`, for one conductor."""

    area: float
    heat_capacity: float
    resistivity: float
    coefficient: float
    clearing: float
    start: float
    final: float

    @property
    def amps(self) -> float:
        return float(fault_heating.withstand_current(**vars(self))) if self.start < self.final else 0.0

    def from_hotter(self, hottest_c: float | None) -> "Withstand | None":
        """From the temperature at a required load, if that is above the normal limit."""
        if hottest_c is None or hottest_c <= self.start + 1e-3:
            return None
        return replace(self, start=hottest_c if hottest_c < self.final else self.final)


@dataclass(frozen=True)
class Offset:
    """What the fault's DC offset adds to its heat."""

    frequency: float
    kappa: float
    decay: float
    heat: float


def metal_area(conductor: Conductor) -> float | None:
    """In m², without a strand's core. None where a strand's weight is unknown.

    The lay of its wires adds alike to a strand's weight and resistance, so it cancels between the two areas they imply.
    """
    if not isinstance(conductor.shape, Strand):
        return conductor.shape.area
    if not conductor.masses or not conductor.resistances:
        return None
    (metal, mass), (degrees, ohms) = conductor.masses[0], conductor.resistances[0]
    by_resistance = conductor.material.resistivity(conductor.conductivity, degrees) / ohms
    return math.sqrt(mass / metal.density * by_resistance)


def frequency_of(study: Study) -> float:
    frequency = float(study.conditions(0.0).frequency_hz)
    if frequency < 1:
        raise InputError('the fault checks hold for alternating current only. Use --frequency "60Hz".', "frequency")
    return frequency


def clearing_time(study: Study, requirement: Requirement) -> float | None:
    """In seconds."""
    if requirement.clearing_cycles is None:
        return requirement.clearing_s
    seconds = requirement.clearing_cycles / frequency_of(study)
    NUMBERS["clearing_s"].check(seconds)
    return seconds


def withstand(study: Study, requirement: Requirement) -> Withstand | None:
    """From the normal limit."""
    conductor, material = study.conductor, study.conductor.material
    if (clearing := clearing_time(study, requirement)) is None or (area := metal_area(conductor)) is None:
        return None
    final = requirement.fault_limit_c or fault_heating.FINAL_TEMPERATURE[material.metal.name]
    if final <= study.limit():
        raise InputError(
            f"the temperature limit in a fault, {final:.4g} °C, must be above the normal limit of {conductor.name}, "
            f'{study.limit():g} °C. Raise it, as with --fault-limit "{study.limit() + 50:.0f}C".',
            "fault_limit",
        )
    return Withstand(
        area=area,
        heat_capacity=fault_heating.HEAT_CAPACITY[material.metal.name],
        resistivity=float(material.resistivity(conductor.conductivity, 20.0)),
        coefficient=material.temperature_coefficient(conductor.conductivity),
        clearing=clearing,
        start=study.limit(),
        final=final,
    )


def offset(study: Study, requirement: Requirement) -> Offset | None:
    if requirement.fault_amps is None:
        return None
    frequency, clearing = frequency_of(study), clearing_time(study, requirement)
    if requirement.x_over_r is None or clearing is None:
        return None
    kappa = float(fault_heating.peak_factor(requirement.x_over_r))
    decay = float(fault_heating.offset_decay(kappa, frequency, clearing))
    return Offset(frequency, kappa, decay, float(fault_heating.offset_heat(decay)))


def blank_check(conductor: Conductor, requirement: Requirement) -> Check:
    """All but the figures."""
    clearing = () if requirement.clearing_cycles else ("clearing_s",)
    return Check(
        FAULT_HEATING,
        KILOAMPERES,
        asked=requirement.has_any("fault_amps", "clearing_s", "clearing_cycles", "fault_limit_c"),
        lacking=requirement.lacking("fault_amps", *clearing, "x_over_r"),
        uncovered="" if metal_area(conductor) else "the catalog gives no weight for its metal",
    )


def heating_check(study: Study, requirement: Requirement, stands: Withstand | None) -> Check:
    demand, extra = requirement.fault_amps, offset(study, requirement)
    if demand and extra:
        demand = float(fault_heating.equivalent_current(demand, extra.heat))
    capacity = study.conductor.phase_factor * stands.amps if stands else None
    return replace(blank_check(study.conductor, requirement), demand=demand, capacity=capacity)
