"""What a bus must carry and withstand."""

import math
from dataclasses import KW_ONLY, dataclass, replace

from pjmrate.assumptions.profile import Profile, Rating
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError
from pjmrate.studies.design import inputs
from pjmrate.thermal.conditions import check_range
from pjmrate.units import FOOT, INCH, to_mva, within

# By field, the name under which each is typed.
_THERMAL_NUMBERS = {
    "amps": "current",
    "ambient_c": "ambient",
    "emergency_amps": "emergency",
    "max_c": "max_temperature",
    "span_m": "span",
    "coldest_c": "coldest",
}


@dataclass(frozen=True)
class Requirement:
    """In SI units and °C. A check whose inputs are left out is reported as not checked."""

    amps: float | None = None
    ambient_c: float | None = None
    emergency_amps: float | None = None
    emergency_rating: str | None = None  # by default the profile's first
    max_c: float | None = None  # a cap for attached equipment (guide 8.1)
    span_m: float | None = None
    coldest_c: float | None = None  # by default the profile's coldest row
    _: KW_ONLY
    fault_amps: float | None = None  # symmetrical rms
    clearing_s: float | None = None
    x_over_r: float | None = None
    spacing_m: float | None = None
    supports: str | int | None = None  # pinned, fixed, fixed-pinned, or the number of continuous spans
    ice_m: float | None = None  # radial
    wind_pressure_pa: float | None = None
    insulator_rating_n: float | None = None  # cantilever
    kv: float | None = None
    height_m: float | None = None
    bundle_spacing_m: float | None = None
    fault_type: str | None = None  # three-phase by default, or phase-to-phase
    fault_limit_c: float | None = None  # by default the metal's
    allowed_stress_pa: float | None = None  # by default that of unwelded tube
    span_over_sag: float | None = None  # 200 by default
    damper_kg_per_m: float | None = None
    support_factor: float | None = None  # Kf, 1 by default
    force_factor: float | None = None  # in place of Df² Kf
    clearing_cycles: float | None = None  # in place of clearing_s, at the run's frequency

    def __post_init__(self) -> None:
        self._check_types()
        self._check_thermal()
        self._check_mechanical()
        if self.amps is None and not self.is_mechanical:
            raise InputError("give --current, or --mva and --kv.", "current")

    def _check_types(self) -> None:
        for name, key in _THERMAL_NUMBERS.items():
            if (value := getattr(self, name)) is not None:
                inputs.check_number(value, name, key)
        if not isinstance(self.emergency_rating, str | None):
            raise InputError('emergency_rating must be the name of a rating, such as "24h".', "emergency_rating")

    def _check_thermal(self) -> None:
        for field, amps in (("current", self.amps), ("emergency", self.emergency_amps)):
            if amps is not None and not 1 <= amps <= 1e5:
                raise InputError(f"the required {field} must be from 1 to 100,000 A.", field)
        if self.amps is None and self.emergency_amps is not None:
            raise InputError("an emergency current needs the normal current too.", "current")
        if self.amps is not None and self.ambient_c is None:
            raise InputError('a required current needs the air temperature, such as --ambient "40C".', "ambient")
        check_range("ambient_c", self.ambient_c or 0.0)
        check_range("limit_c", self.max_c or 0.0)
        within("coldest temperature", self.coldest_c or 0.0, -273, 200, "°C")
        if self.coldest_c is not None and self.ambient_c is not None and self.coldest_c > self.ambient_c + 1e-9:
            cure = min(self.ambient_c - 1, -30)
            raise InputError(
                f"the coldest temperature, {self.coldest_c:.4g} °C, is above the air temperature, "
                f'{self.ambient_c:.4g} °C. Give the coldest of the year, as with --coldest "{cure:.0f}C".',
                "coldest",
            )
        within("span", self.span_m or 0.0, 0, 3000 * FOOT, "ft", FOOT)

    def _check_mechanical(self) -> None:
        for name, described in (inputs.NUMBERS | {"kv": inputs.KILOVOLTS, "clearing_cycles": inputs.CYCLES}).items():
            if (value := getattr(self, name)) is not None:
                described.check(value)
        if self.clearing_s is not None and self.clearing_cycles is not None:
            raise InputError("give the clearing time in seconds or in cycles, not both.", "clearing")
        inputs.find_fault_type(self.fault_type)
        if self.supports is not None:
            inputs.find_supports(self.supports)
            if self.span_m is not None and self.span_m < 0.1:
                raise InputError("the span between supports must be at least 4 in (0.1 m).", "span")
        if self.force_factor is not None and self.support_factor is not None:
            raise InputError("the overall force factor takes in the support factor: give only one.", "force_factor")

    @property
    def is_mechanical(self) -> bool:
        """Whether more is asked than the rating and the expansion."""
        return self.has_any(*inputs.NUMBERS, "supports", "fault_type", "clearing_cycles")

    def has_any(self, *fields: str) -> bool:
        return any(getattr(self, name) is not None for name in fields)

    def lacking(self, *fields: str) -> tuple[str, ...]:
        """The labels of those inputs that were not given."""
        return tuple(inputs.LABELS[name] for name in fields if getattr(self, name) is None)

    def check_fits(self, conductor: Conductor) -> None:
        """Refuse a layout in which the conductor would touch its neighbor or the ground."""
        width, height = conductor.shape.box
        bundle = self.bundle_spacing_m if conductor.parallel > 1 else None
        phase = width + (bundle or width) * (conductor.parallel > 1)
        for name, given, least in (
            ("bundle_spacing_m", bundle, width),
            ("spacing_m", self.spacing_m, phase),
            ("height_m", self.height_m, height),
        ):
            if given is not None and given <= least:
                raise InputError(
                    f"the {inputs.LABELS[name]}, {_inches(given)}, is no more than the {_inches(least)} that "
                    f"a phase of {conductor.name} takes up. Measure it to the conductor's center.",
                    inputs.NUMBERS[name].key,
                )

    def emergency(self, profile: Profile) -> Rating:
        if self.emergency_rating:
            return profile.rating(self.emergency_rating)
        return profile.ratings[min(1, len(profile.ratings) - 1)]

    def demands(self, profile: Profile) -> dict[str, tuple[Rating, float]]:
        """Each rating that must be met, with its limits capped, and the current required of it."""
        demands = {}
        if self.amps is not None:
            demands[""] = self.capped(profile.ratings[0]), self.amps
        if self.emergency_amps is not None:
            demands["emergency_"] = self.capped(self.emergency(profile)), self.emergency_amps
        return demands

    def capped(self, rating: Rating) -> Rating:
        cap = math.inf if self.max_c is None else self.max_c
        return replace(rating, limits={kind: min(limit, cap) for kind, limit in rating.limits.items()})

    def __str__(self) -> str:
        parts = []
        if self.amps is not None:
            emergency = f" and {self.emergency_amps:.0f} A emergency" if self.emergency_amps else ""
            cap = "" if self.max_c is None else f", the conductor no hotter than {self.max_c:.4g} °C"
            parts.append(f"{self.amps:.0f} A normal{emergency} in {self.ambient_c:.4g} °C air{cap}")
        if self.fault_amps:
            time = self.clearing_s or self.clearing_cycles
            lasting = f" for {time:.4g} {'s' if self.clearing_s else 'cycles'}" if time else ""
            parts.append(f"a fault of {self.fault_amps / 1000:.4g} kA{lasting}")
        if self.kv:
            parts.append(f"{self.kv:.4g} kV")
        return "; ".join(parts) or "no current is stated"


def _inches(length: float) -> str:
    return f"{length / INCH:.4g} in ({length * 1000:.4g} mm)"


def required_amps(amps: float | None, mva: float | None, kv: float | None, field: str) -> float | None:
    if mva is None:
        return amps
    if amps is not None:
        raise InputError("give the current or the MVA, not both.", field)
    if not kv or kv < 0:
        raise InputError("MVA needs the line-to-line voltage in kV.", "kv")
    return mva / float(to_mva(1.0, kv))
