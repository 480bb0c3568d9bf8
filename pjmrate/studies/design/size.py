"""Which conductors meet a required current, and how a rating moves with its assumptions."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from pjmrate.assumptions.profile import Profile, Rating
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import find_material
from pjmrate.conductors.rows import shape_kind
from pjmrate.errors import InputError, warn
from pjmrate.thermal import steady
from pjmrate.thermal.conditions import check_range
from pjmrate.thermal.transient import simulate
from pjmrate.units import FOOT, INCH, LB_PER_KFT, Array, to_celsius, to_mva, within

FITTINGS_STAND = 120.0  # °C (guide, section 9)
SCOPE = (
    "This covers thermal rating only. It does not address fault current, strength, deflection, vibration, corona, "
    "clearances or the ratings of connected equipment."
)


@dataclass(frozen=True)
class Requirement:
    amps: float
    ambient_c: float
    emergency_amps: float | None = None
    emergency_rating: str | None = None  # by default the profile's first
    max_c: float | None = None  # a cap for attached equipment (guide 8.1)
    span_m: float | None = None
    coldest_c: float | None = None  # by default the profile's coldest row

    def __post_init__(self) -> None:
        for field, amps in (("current", self.amps), ("emergency", self.emergency_amps)):
            if amps is not None and not 1 <= amps <= 1e5:
                raise InputError(f"the required {field} must be from 1 to 100,000 A.", field)
        check_range("ambient_c", self.ambient_c)
        check_range("limit_c", self.max_c or 0.0)
        within("span", self.span_m or 0.0, 0, 3000 * FOOT, "ft", FOOT)

    def demands(self, profile: Profile) -> dict[str, tuple[Rating, float]]:
        """Each rating that must be met, with its limits capped, and the current required of it."""
        demands = {"": (profile.ratings[0], self.amps)}
        if self.emergency_amps is not None:
            emergency = (
                profile.rating(self.emergency_rating)
                if self.emergency_rating
                else profile.ratings[min(1, len(profile.ratings) - 1)]
            )
            demands["emergency_"] = emergency, self.emergency_amps
        return {prefix: (self.capped(rating), amps) for prefix, (rating, amps) in demands.items()}

    def capped(self, rating: Rating) -> Rating:
        cap = math.inf if self.max_c is None else self.max_c
        return replace(rating, limits={kind: min(limit, cap) for kind, limit in rating.limits.items()})

    def __str__(self) -> str:
        emergency = f" and {self.emergency_amps:.0f} A emergency" if self.emergency_amps else ""
        cap = "" if self.max_c is None else f", the conductor no hotter than {self.max_c:.4g} °C"
        return f"{self.amps:.0f} A normal{emergency} in {self.ambient_c:.4g} °C air{cap}"


def required_amps(amps: float | None, mva: float | None, kv: float | None, field: str) -> float | None:
    if mva is None:
        return amps
    if amps is not None:
        raise InputError("give the current or the MVA, not both.", field)
    if not kv or kv < 0:
        raise InputError("MVA needs the line-to-line voltage in kV.", "kv")
    return mva / float(to_mva(1.0, kv))


def _capped_study(study: Study, requirement: Requirement) -> Study:
    return Study(study.listed, replace(study.profile, ratings=tuple(map(requirement.capped, study.profile.ratings))))


def assess(study: Study, requirement: Requirement) -> dict[str, Any]:
    """Losses are those of one phase at the normal load. Expansion runs from the coldest air to the hottest load."""
    study, conductor, ambient = _capped_study(study, requirement), study.conductor, requirement.ambient_c
    conditions = study.conditions(ambient)
    row: dict[str, Any] = {
        "conductor": conductor.name,
        "passes": True,
        "lb_per_ft": conductor.parallel * conductor.mass / LB_PER_KFT / 1000 or None,
    }
    for prefix, (rating, amps) in requirement.demands(study.profile).items():
        rated, reached = float(study.rate(rating, ambient)), float(steady.temperature(conductor, conditions, amps))
        if rating.duration:
            start = steady.temperature(conductor, conditions, rating.preload * study.ampacity(ambient, study.limit()))
            reached = float(simulate(conductor, conditions, amps, np.array([rating.duration]), start)[-1, 0])
        row |= {
            f"{prefix}amps": rated,
            f"{prefix}margin_percent": 100 * (rated / amps - 1),
            f"{prefix}conductor_c": reached,
        }
        row["passes"] &= rated >= amps
    hottest = max(row["conductor_c"], row.get("emergency_conductor_c", -math.inf))
    resistance = (
        conductor.resistance_curve(conditions.frequency_hz)(row["conductor_c"]) if math.isfinite(hottest) else math.nan
    )
    row["loss_w_per_ft"] = float(requirement.amps**2 / conductor.parallel * resistance * FOOT)
    if requirement.span_m:
        coldest = to_celsius(min(study.profile.ambient_f)) if requirement.coldest_c is None else requirement.coldest_c
        row["expansion_in"] = requirement.span_m * conductor.material.metal.expansion * (hottest - coldest) / INCH
    return row | {"over_120_c": hottest > FITTINGS_STAND}


def matching(conductors: Iterable[Conductor], shapes: Iterable[str], materials: Iterable[str]) -> list[Conductor]:
    """A metal's name, such as aluminum, takes in all its alloys and strands."""
    kinds, names = set(map(shape_kind, shapes)), {find_material(material).name for material in materials}
    return [
        one
        for one in conductors
        if (not kinds or one.shape.kind in kinds)
        and (not names or names & {one.material.name, one.material.metal.name})
    ]


def size(
    conductors: Iterable[Conductor], profile: Profile, requirement: Requirement, most: int | None = None
) -> list[dict[str, Any]]:
    """Those that meet the requirement, lightest first; any of unknown weight come last."""
    requirement.demands(profile)
    ordered, refusals = sorted(conductors, key=lambda one: one.parallel * one.mass or math.inf), []

    def passing() -> Iterator[dict[str, Any]]:
        for conductor in ordered:
            study = Study(conductor, profile)
            try:
                if _might_pass(study, requirement) and (row := assess(study, requirement)).pop("passes"):
                    yield row
            except InputError as error:
                refusals.append(error)

    rows = list(islice(passing(), most))
    if refusals and len(refusals) == len(ordered):
        raise refusals[0]
    if refusals:
        warn(f"{len(refusals)} conductors could not be rated and are left out: {refusals[0]}")
    return rows


def _might_pass(study: Study, requirement: Requirement) -> bool:
    """Without skin effect a rating is quick to compute, and can only be higher."""
    conductor, conditions = study.conductor, study.conditions(requirement.ambient_c)
    if not (conductor.resistances or conductor.skin_factor):
        conductor, conditions = replace(conductor, skin_factor=1.0), replace(conditions, frequency_hz=0.0)
    return bool(
        steady.ampacity(conductor, conditions, study.limit(requirement.capped(study.profile.ratings[0])))
        >= requirement.amps
    )


def sensitivities(study: Study, requirement: Requirement) -> dict[str, tuple[Array, Array]]:
    """The normal rating against each of four assumptions, the others held. Absorptivity is held too."""
    normal, ambient = requirement.capped(study.profile.ratings[0]), requirement.ambient_c
    sweeps = {
        "wind_mps": np.linspace(0, 8 * FOOT, 33),
        "emissivity": np.linspace(0.1, 1, 19),
        "elevation_m": np.linspace(0, 8000 * FOOT, 17),
    }
    if study.conditions(ambient).method == "ieee605":
        del sweeps["wind_mps"]
    air = np.linspace(min(-20, ambient), max(50, ambient), 29)
    return {name: (values, study.rate(normal, ambient, **{name: values})) for name, values in sweeps.items()} | {
        "ambient_c": (air, study.rate(normal, air))
    }
