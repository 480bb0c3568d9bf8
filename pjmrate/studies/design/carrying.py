"""Whether a conductor carries the required currents, and how its rating moves with the assumptions."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pjmrate.assumptions.profile import Rating
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import HOTTEST
from pjmrate.studies.design.checks import Check
from pjmrate.studies.design.inputs import AMPERES
from pjmrate.studies.design.requirement import Requirement
from pjmrate.thermal import steady
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.short_time import Gauge, short_time_ampacity
from pjmrate.thermal.transient import simulate
from pjmrate.units import FOOT, Array

NORMAL_CURRENT, EMERGENCY_CURRENT = "Normal current", "Emergency current"


@dataclass(frozen=True)
class Carrying:
    """One required current against one rating."""

    name: str
    study: Study
    rating: Rating
    amps: float
    ambient_c: float
    normal_amps: float  # required
    normal_limit_c: float

    @property
    def limit_c(self) -> float:
        return self.study.limit(self.rating)

    @cached_property
    def conditions(self) -> Conditions:
        return self.study.conditions(self.ambient_c)

    @cached_property
    def cautious_conditions(self) -> Conditions:
        return self.study.conditions(self.ambient_c, method="cautious")

    def preload(self, conditions: Conditions) -> float:
        """Before a short-time load the bus carries the rating's preload, and no less than is normally required."""
        normal = float(steady.ampacity(self.study.conductor, conditions, self.normal_limit_c))
        return max(self.rating.preload * normal, self.normal_amps)

    def start_c(self, conditions: Conditions) -> float:
        return min(float(steady.temperature(self.study.conductor, conditions, self.preload(conditions))), HOTTEST)

    def rated_in(self, conditions: Conditions) -> float:
        conductor, rating = self.study.conductor, self.rating
        if rating.duration is None:
            return float(steady.ampacity(conductor, conditions, self.limit_c))
        start, gauge = self.start_c(conditions), Gauge(rating.limit_at)
        if start > self.limit_c + 1e-3:
            return 0.0
        return float(short_time_ampacity(conductor, conditions, self.limit_c, start, rating.duration, gauge))

    @cached_property
    def rated(self) -> float:
        return self.rated_in(self.conditions)

    @cached_property
    def cautious(self) -> float:
        return self.rated_in(self.cautious_conditions)

    @cached_property
    def reached_c(self) -> float:
        conductor, conditions = self.study.conductor, self.conditions
        if self.rating.duration is None:
            return float(steady.temperature(conductor, conditions, self.amps))
        seconds = np.array([self.rating.duration])
        return float(simulate(conductor, conditions, self.amps, seconds, self.start_c(conditions))[-1, 0])

    @cached_property
    def check(self) -> Check:
        # Another method may stand above `cautious` for reasons that have nothing to do with the doubtful terms.
        by_guide = self.rated
        if self.conditions.method not in ("pjm", "cautious"):
            by_guide = self.rated_in(self.study.conditions(self.ambient_c, method="pjm"))
        doubted = self.cautious < min(by_guide, self.rated) * (1 - 1e-6)
        return Check(self.name, AMPERES, self.amps, self.rated, cautious_capacity=self.cautious if doubted else None)


def carrying(study: Study, requirement: Requirement) -> dict[str, Carrying]:
    """By the prefix of their columns."""
    if requirement.amps is None or requirement.ambient_c is None:
        return {}
    names = {"": NORMAL_CURRENT, "emergency_": EMERGENCY_CURRENT}
    normal_limit = study.limit(requirement.capped(study.profile.ratings[0]))
    return {
        prefix: Carrying(names[prefix], study, rating, amps, requirement.ambient_c, requirement.amps, normal_limit)
        for prefix, (rating, amps) in requirement.demands(study.profile).items()
    }


def sensitivities(normal: Carrying) -> dict[str, tuple[Array, Array]]:
    """The normal rating against each of four assumptions, the others held. Absorptivity is held too."""
    study, ambient = normal.study, normal.ambient_c
    sweeps = {
        "wind_mps": np.linspace(0, 8 * FOOT, 33),
        "emissivity": np.linspace(0.1, 1, 19),
        "elevation_m": np.linspace(0, 8000 * FOOT, 17),
    }
    if normal.conditions.method == "ieee605":
        del sweeps["wind_mps"]
    curves = {name: (values, study.rate(normal.rating, ambient, **{name: values})) for name, values in sweeps.items()}
    air = np.linspace(min(-20, ambient), max(50, ambient), 29)
    return curves | {"ambient_c": (air, study.rate(normal.rating, air))}
