"""One conductor against a requirement: every check, the verdict, and the row of results."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pjmrate.assumptions.study import Study
from pjmrate.conductors.tempers import unusual_temper
from pjmrate.mechanical import beam
from pjmrate.studies.design import fault
from pjmrate.studies.design.carrying import NORMAL_CURRENT, Carrying, carrying
from pjmrate.studies.design.checks import DOUBTFUL, FAIL, INCOMPLETE, NOT_CHECKED, PASS, Check
from pjmrate.studies.design.inputs import AMPERES, GRADIENT
from pjmrate.studies.design.requirement import Requirement
from pjmrate.studies.design.span import INSULATOR, SAG, STRESS, Span, span_checks
from pjmrate.studies.design.surface import SurfaceGradient, surface_gradient
from pjmrate.units import FOOT, INCH, LB_PER_KFT, to_celsius

FITTINGS_STAND = 120.0  # °C (guide, section 9)


@dataclass(frozen=True)
class Review:
    study: Study
    requirement: Requirement

    def __post_init__(self) -> None:
        self.requirement.check_fits(self.study.listed)

    @property
    def name(self) -> str:
        return self.study.listed.name

    @property
    def title(self) -> str:
        """The name, with all else that makes up the phase."""
        one = self.study.listed
        said = [one.name if one.parallel == 1 else f"{one.parallel} × {one.name}"]
        if temper := unusual_temper(one):
            said.append(f"temper {temper}")
        if one.derating:
            said.append(f"de-rating {one.derating:g}")
        return ", ".join(said)

    @cached_property
    def currents(self) -> dict[str, Carrying]:
        return carrying(self.study, self.requirement)

    @cached_property
    def span(self) -> Span | None:
        return Span.of(self.study.conductor, self.requirement)

    @cached_property
    def gradient(self) -> SurfaceGradient | None:
        return surface_gradient(self.study.conductor, self.requirement)

    @cached_property
    def withstand(self) -> fault.Withstand | None:
        """From the normal limit."""
        return fault.withstand(self.study, self.requirement)

    @cached_property
    def hot_withstand(self) -> fault.Withstand | None:
        """From the hottest required load, where that is above the normal limit. It is the lower, and governs."""
        return self.withstand.from_hotter(self.hottest_c) if self.withstand else None

    @cached_property
    def mechanical_checks(self) -> dict[str, Check]:
        heating = fault.heating_check(self.study, self.requirement, self.hot_withstand or self.withstand)
        return {fault.FAULT_HEATING: heating, **span_checks(self.study.conductor, self.requirement)}

    @cached_property
    def checks(self) -> list[Check]:
        no_current = Check(NORMAL_CURRENT, AMPERES, asked=False, lacking=("current", "air temperature"))
        return [*([one.check for one in self.currents.values()] or [no_current]), *self.mechanical_checks.values()]

    def with_verdict(self, verdict: str) -> list[Check]:
        return [check for check in self.checks if check.verdict == verdict]

    @property
    def verdict(self) -> str:
        for found, overall in ((FAIL, FAIL), (NOT_CHECKED, INCOMPLETE), (DOUBTFUL, DOUBTFUL)):
            if self.with_verdict(found):
                return overall
        return PASS

    @property
    def passes(self) -> bool:
        """Whether every check that was asked for was made and met by the run's own method, and no other failed."""
        verdicts = [check.verdict for check in self.checks if check.asked]
        return bool(verdicts) and NOT_CHECKED not in verdicts and not self.with_verdict(FAIL)

    @property
    def governing(self) -> Check | None:
        """Of the checks made, that with the least margin."""
        made = [check for check in self.checks if check.margin is not None]
        return min(made, key=lambda check: check.margin or 0.0, default=None)

    @property
    def hottest_c(self) -> float | None:
        return max((one.reached_c for one in self.currents.values()), default=None)

    @property
    def strains_fittings(self) -> bool:
        return self.hottest_c is not None and self.hottest_c > FITTINGS_STAND

    @property
    def coldest_c(self) -> float:
        if self.requirement.coldest_c is not None:
            return self.requirement.coldest_c
        of_table, air = to_celsius(min(self.study.profile.ambient_f)), self.requirement.ambient_c
        return of_table if air is None else min(of_table, air)

    @property
    def expansion(self) -> float | None:
        """In meters, from the coldest air to the hottest load."""
        if not self.requirement.span_m or self.hottest_c is None:
            return None
        coefficient = self.study.conductor.material.metal.expansion
        return float(beam.expansion(self.requirement.span_m, coefficient, self.hottest_c - self.coldest_c))

    @property
    def mass(self) -> float | None:
        """kg/m of the phase."""
        return self.study.conductor.parallel * self.study.conductor.mass or None

    @property
    def loss(self) -> float | None:
        """W/m of one phase, at the normal load."""
        if not (normal := self.currents.get("")):
            return None
        if not math.isfinite(self.hottest_c or 0.0):
            return math.nan
        conductor = self.study.conductor
        resistance = conductor.resistance_curve(normal.conditions.frequency_hz)(normal.reached_c)
        return float(normal.amps**2 / conductor.parallel * resistance)

    def thermal_row(self) -> dict[str, Any]:
        row: dict[str, Any] = {
            "conductor": self.name,
            "passes": self.passes,
            "lb_per_ft": _scaled(self.mass, 1000 * LB_PER_KFT),
        }
        for prefix, one in self.currents.items():
            row[f"{prefix}amps"] = one.rated
            row[f"{prefix}margin_percent"] = one.check.margin
            row[f"{prefix}conductor_c"] = one.reached_c
        row["loss_w_per_ft"] = _scaled(self.loss, 1 / FOOT)
        if self.requirement.span_m:
            row["expansion_in"] = _scaled(self.expansion, INCH)
        row["over_120_c"] = self.strains_fittings
        return row | {f"{prefix}cautious_amps": one.cautious for prefix, one in self.currents.items()}

    def mechanical_row(self) -> dict[str, Any]:
        span, checks, gradient, governing = self.span, self.mechanical_checks, self.gradient, self.governing
        longest = span.longest if span else {}
        return {
            "fault_withstand_ka": _scaled(checks[fault.FAULT_HEATING].capacity, 1000),
            "fault_n_per_m": span.fault if span else None,
            "ice_n_per_m": span.ice if span else None,
            "wind_n_per_m": span.wind if span and span.ice is not None else None,
            "total_n_per_m": span.total if span and not span.lacking_loads else None,
            "stress_mpa": _scaled(span.stress if span else None, 1e6),
            "sag_mm": _scaled(span.sag if span else None, 0.001),
            "max_span_m": span.longest_span if span else None,
            "insulator_n": span.insulator_load if span else None,
            "natural_frequency_hz": span.frequency if span else None,
            "gradient_kv_per_cm": _scaled(gradient.greatest if gradient else None, GRADIENT.si.size),
            "mean_gradient_kv_per_cm": _scaled(gradient.mean if gradient else None, GRADIENT.si.size),
            "span_by_stress_m": longest.get(STRESS),
            "span_by_sag_m": longest.get(SAG),
            "span_by_insulator_m": longest.get(INSULATOR),
            "verdict": self.verdict,
            "governing": governing.name if governing else "",
            "not_checked": "; ".join(check.name for check in self.with_verdict(NOT_CHECKED)),
        }

    def closing_row(self) -> dict[str, Any]:
        return {
            "doubtful": "; ".join(check.name for check in self.with_verdict(DOUBTFUL)),
            "parallel": self.study.listed.parallel,
            "derating": self.study.listed.derating,
        }

    def row(self) -> dict[str, Any]:
        return self.thermal_row() | self.mechanical_row() | self.closing_row()


def _scaled(value: float | None, unit: float) -> float | None:
    return None if value is None else value / unit
