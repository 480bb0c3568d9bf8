"""A span of tube under fault, ice and wind: its stress, its sag and the load on its insulators."""

from dataclasses import dataclass, replace
from functools import cached_property

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.shapes import Tube
from pjmrate.conductors.tempers import unusual_temper
from pjmrate.mechanical import beam, loads
from pjmrate.studies.design import inputs
from pjmrate.studies.design.checks import Check
from pjmrate.studies.design.requirement import Requirement

STRESS, SAG, INSULATOR = "Bending stress", "Sag", "Insulator"
MEASURES = {STRESS: inputs.STRESS, SAG: inputs.SHORT, INSULATOR: inputs.FORCE}
# The inputs that show a check to be wanted. The span does not: it also serves for the expansion.
_ASKED_BY = {
    STRESS: ("supports", "wind_pressure_pa", "allowed_stress_pa"),
    SAG: ("supports", "ice_m", "span_over_sag"),
    INSULATOR: ("insulator_rating_n",),
}


@dataclass(frozen=True)
class Span:
    """Loads are in N/m, and None where their inputs were not given. Their sums are the least that can be."""

    conductor: Conductor
    tube: Tube
    requirement: Requirement

    @classmethod
    def of(cls, conductor: Conductor, requirement: Requirement) -> "Span | None":
        """None for anything but a single tube."""
        single_tube = conductor.shape if isinstance(conductor.shape, Tube) and conductor.parallel == 1 else None
        return cls(conductor, single_tube, requirement) if single_tube else None

    def at_fault(self, amps: float) -> "Span":
        return replace(self, requirement=replace(self.requirement, fault_amps=amps))

    @property
    def supports(self) -> beam.Supports | None:
        return None if self.requirement.supports is None else inputs.find_supports(self.requirement.supports)

    @property
    def checked_supports(self) -> beam.Supports | None:
        """What fails on the most favorable supports fails on all. A span alone asks only for the expansion."""
        return self.supports or (beam.MOST_FAVORABLE if self.requirement.is_mechanical else None)

    @property
    def gamma(self) -> float:
        return loads.FAULT_TYPES[inputs.find_fault_type(self.requirement.fault_type)]

    @property
    def decrement(self) -> float | None:
        ratio = self.requirement.x_over_r
        return None if ratio is None else float(loads.decrement_factor(ratio))

    @property
    def force_factor(self) -> float | None:
        if self.requirement.force_factor or self.decrement is None:
            return self.requirement.force_factor
        return self.decrement**2 * (self.requirement.support_factor or 1.0)

    @cached_property
    def fault(self) -> float | None:
        amps, spacing = self.requirement.fault_amps, self.requirement.spacing_m
        if amps is None or spacing is None or self.force_factor is None:
            return None
        return float(loads.fault_force(amps, spacing, self.gamma, self.force_factor))

    @property
    def least_fault(self) -> float | None:
        """The fault force; without X/R, that of a fault with no DC offset."""
        amps, spacing = self.requirement.fault_amps, self.requirement.spacing_m
        if self.fault is not None or amps is None or spacing is None:
            return self.fault
        factor = loads.LEAST_DECREMENT**2 * (self.requirement.support_factor or 1.0)
        return float(loads.fault_force(amps, spacing, self.gamma, factor))

    @property
    def ice(self) -> float | None:
        radial = self.requirement.ice_m
        return None if radial is None else float(loads.ice_weight(self.tube.diameter, radial))

    @property
    def wind(self) -> float | None:
        pressure, radial = self.requirement.wind_pressure_pa, self.requirement.ice_m or 0.0
        return None if pressure is None else float(loads.wind_force(self.tube.diameter, radial, pressure))

    @property
    def mass(self) -> float:
        """kg/m, with any damping cable."""
        return self.conductor.mass + (self.requirement.damper_kg_per_m or 0.0)

    @property
    def weight(self) -> float:
        return self.mass * loads.GRAVITY

    @property
    def horizontal(self) -> float:
        return (self.least_fault or 0.0) + (self.wind or 0.0)

    @property
    def vertical(self) -> float:
        return self.weight + (self.ice or 0.0)

    @property
    def total(self) -> float:
        return float(loads.total_load(self.horizontal, self.vertical))

    @property
    def lacking_loads(self) -> tuple[str, ...]:
        ratio = () if self.requirement.force_factor else ("x_over_r",)
        return self.requirement.lacking("fault_amps", *ratio, "spacing_m", "ice_m", "wind_pressure_pa")

    @property
    def second_moment(self) -> float:
        return float(beam.second_moment(self.tube.diameter, self.tube.thickness))

    @property
    def section_modulus(self) -> float:
        return float(beam.section_modulus(self.tube.diameter, self.tube.thickness))

    @property
    def modulus(self) -> float:
        return beam.MODULUS[self.conductor.material.metal.name]

    @property
    def stiffness(self) -> float:
        return self.modulus * self.second_moment

    @property
    def allowed_stress(self) -> float | None:
        sourced = None if unusual_temper(self.conductor) else beam.DESIGN_STRESS.get(self.conductor.material.name)
        return self.requirement.allowed_stress_pa or sourced

    @property
    def span_over_sag(self) -> float:
        return self.requirement.span_over_sag or beam.SPAN_OVER_SAG

    @property
    def frequency(self) -> float | None:
        """Hz, without ice."""
        if not self.supports or not self.requirement.span_m:
            return None
        return float(beam.natural_frequency(self.supports, self.requirement.span_m, self.stiffness, self.mass))

    @cached_property
    def checks(self) -> dict[str, Check]:
        requirement, supports, length = self.requirement, self.checked_supports, self.requirement.span_m
        stress = sag = force = None
        if supports and length:
            stress = float(beam.bending_stress(supports, self.total, length, self.section_modulus))
            sag = float(beam.sag(supports, self.vertical, length, self.stiffness))
            force = beam.INSULATOR_FACTOR * float(beam.support_force(supports, self.horizontal, length))
        layout = requirement.lacking("span_m", "supports")
        metal = " in temper ".join(filter(None, (self.conductor.material.name, unusual_temper(self.conductor))))
        unknown_stress = f"no design stress is known for {metal}: give the allowed stress"
        rating, blank = requirement.insulator_rating_n, _blank_checks(requirement)
        return {
            STRESS: replace(
                blank[STRESS],
                demand=stress,
                capacity=self.allowed_stress,
                lacking=layout + self.lacking_loads,
                uncovered="" if self.allowed_stress else unknown_stress,
            ),
            SAG: replace(
                blank[SAG],
                demand=sag,
                capacity=length / self.span_over_sag if length else None,
                lacking=layout + requirement.lacking("ice_m"),
            ),
            INSULATOR: replace(
                blank[INSULATOR],
                demand=force,
                capacity=rating,
                lacking=requirement.lacking("insulator_rating_n") + layout + self.lacking_loads,
            ),
        }

    @property
    def stress(self) -> float | None:
        """This and the next two are None unless the supports and every load in them are known."""
        return None if self.checks[STRESS].lacking else self.checks[STRESS].demand

    @property
    def sag(self) -> float | None:
        return None if self.checks[SAG].lacking else self.checks[SAG].demand

    @property
    def insulator_load(self) -> float | None:
        """Before the factor of 2.5."""
        factored = self.checks[INSULATOR].demand
        return None if self.checks[STRESS].lacking or factored is None else factored / beam.INSULATOR_FACTOR

    @cached_property
    def longest(self) -> dict[str, float]:
        """The longest span by each check for which every load is known."""
        supports, rating, spans = self.supports, self.requirement.insulator_rating_n, {}
        if supports and self.allowed_stress and not self.lacking_loads:
            spans[STRESS] = beam.span_by_stress(supports, self.total, self.section_modulus, self.allowed_stress)
        if supports and self.ice is not None:
            spans[SAG] = beam.span_by_sag(supports, self.vertical, self.stiffness, self.span_over_sag)
        if supports and rating and not self.lacking_loads:
            spans[INSULATOR] = beam.span_by_insulator(supports, self.horizontal, rating)
        return {name: float(length) for name, length in spans.items()}

    @property
    def longest_span(self) -> float | None:
        """None unless both stress and sag are known: either alone would overstate it."""
        return min(self.longest.values()) if {STRESS, SAG} <= self.longest.keys() else None


def _blank_checks(requirement: Requirement) -> dict[str, Check]:
    return {name: Check(name, MEASURES[name], asked=requirement.has_any(*_ASKED_BY[name])) for name in MEASURES}


def span_checks(conductor: Conductor, requirement: Requirement) -> dict[str, Check]:
    if span := Span.of(conductor, requirement):
        return span.checks
    reason = "the equations cover single tubes only"
    return {name: replace(check, uncovered=reason) for name, check in _blank_checks(requirement).items()}
