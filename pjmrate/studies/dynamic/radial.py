"""The two-zone model applied to a conductor, against wind speed and angle."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import HOTTEST, Conductor
from pjmrate.conductors.materials import COMPOSITE, MATERIALS
from pjmrate.conductors.rows import conductor_from_row
from pjmrate.conductors.shapes import Strand
from pjmrate.errors import InputError
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.conditions import check_range
from pjmrate.thermal.radial import PAPER_BRAID, PAPER_CORE, TwoZones, Zone
from pjmrate.units import Array, within

WINDS = (0.0, 0.3, 0.6, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0)  # m/s
ANGLES = (15.0, 45.0, 90.0)
PAPER_NAME = "ACCR of Zaręba and Gołębiowski"
PAPER_CASE = {"ambient_c": 40.0, "limit_c": 210.0, "sun_only_c": 55.0}
PAPER_SETTINGS = {"emissivity": 0.5, "wind_mps": 0.6, "elevation_m": 0.0}
_CORE_OVER_BRAID_RESISTIVITY = 11.8 / 3.89029  # the paper's equation 37


def paper_conductor() -> Conductor:
    """Only its size matters to the heat balance; the model takes its resistances from the paper."""
    row = {
        "name": PAPER_NAME,
        "shape": "strand",
        "material": MATERIALS["accr"].name,
        "diameter": 2 * PAPER_BRAID.radius,
    }
    return conductor_from_row(
        row | {"core_diameter": 2 * PAPER_CORE.radius, "r25": 4.3e-5, "r75": 5.1e-5},
        {"name": PAPER_NAME, "source": "equation 37"},
    )


def zones_of(conductor: Conductor, resistance: float) -> tuple[Zone, Zone]:
    """Sizes, masses and resistance are the conductor's; conductivities and the resistivity ratio are the paper's."""
    shape = conductor.shape
    if conductor.name == PAPER_NAME:
        return PAPER_CORE, PAPER_BRAID
    if not isinstance(shape, Strand) or conductor.material.core is not COMPOSITE:
        raise InputError(f"{conductor.name} has no composite core. For other strands use short-time --limit-at core.")
    if len(conductor.masses) < 2 or not shape.core_diameter:
        raise InputError(
            f"{conductor.name} lacks core or mass data. Fill in core_diameter_in, aluminum_lb_per_kft and "
            "composite_lb_per_kft."
        )
    (metal, braid_mass), (_, core_mass) = conductor.masses
    ratio = _CORE_OVER_BRAID_RESISTIVITY * (braid_mass / metal.density) / (core_mass / COMPOSITE.density)
    a, b = shape.core_diameter / 2, shape.diameter / 2
    core = Zone(
        a, PAPER_CORE.conductivity, core_mass * COMPOSITE.specific_heat / (math.pi * a**2), resistance * (1 + ratio)
    )
    braid = Zone(
        b,
        PAPER_BRAID.conductivity,
        braid_mass * metal.specific_heat / (math.pi * (b**2 - a**2)),
        resistance * (1 + 1 / ratio),
    )
    return core, braid


@dataclass(frozen=True)
class RadialCase:
    study: Study
    ambient_c: float
    limit_c: float
    sun_only_c: float | None = None  # of an unloaded replica; by default from the sun model
    alpha: float | None = None  # W/(m² K); by default from the method
    radial_conductivity: float | None = None  # of both zones; by default the paper's

    def __post_init__(self) -> None:
        self.study.conditions(self.ambient_c).check()
        check_range("limit_c", self.limit_c)
        within("alpha", 10 if self.alpha is None else self.alpha, 0.5, 1000, "W/(m² K)")
        within(
            "radial conductivity",
            1 if self.radial_conductivity is None else self.radial_conductivity,
            0.1,
            400,
            "W/(m K)",
        )
        if self.sun_only_c is not None and self.sun_only_c < self.ambient_c:
            raise InputError("the sun-only temperature cannot be below the air's.", "sun_only")
        if self.limit_c <= max(self.ambient_c, self.sun_only_c or self.ambient_c):
            raise InputError("the limit must be above the air's temperature and the sun-only temperature.")

    def model(self, current: float | None, **wind: float) -> tuple[TwoZones, float]:
        """The model and its sun-only temperature, with α taken at the surface temperature that the current gives.

        With no current, the rating is meant. Resistance is taken at the limit, or at the surface if that is hotter.
        """
        conductor, surface = self.study.conductor, self.limit_c
        balance, perimeter = (
            HeatBalance(conductor, self.study.conditions(self.ambient_c, **wind)),
            conductor.shape.perimeter,
        )
        for _ in range(200):
            core, braid = zones_of(conductor, float(balance.resistance(max(surface, self.limit_c))))
            if self.radial_conductivity:
                core, braid = (zone._replace(conductivity=self.radial_conductivity) for zone in (core, braid))
            with np.errstate(divide="ignore"):
                alpha = self.alpha or float(balance.conductance(surface, surface - self.ambient_c)) / perimeter
            start = (
                self.ambient_c + float(balance.solar) / (alpha * perimeter)
                if self.sun_only_c is None
                else self.sun_only_c
            )
            model = TwoZones(core, braid, alpha)
            amps = model.rating(self.limit_c - start) if current is None else current / conductor.phase_factor
            change = start + amps**2 * float(model.steady_rise(braid.radius)) - surface
            if abs(change) < 1e-6:
                return model, start
            surface = min(surface + 0.4 * change, HOTTEST)
        raise InputError(f"{current or 0:g} A has no steady temperature below {HOTTEST:g} °C in this model.")

    def summary(self, current: float | None, **wind: float) -> dict[str, float]:
        factor, (rated, sun_only) = self.study.conductor.phase_factor, self.model(None, **wind)
        rating = factor * rated.rating(self.limit_c - sun_only)
        current = rating if current is None else current
        model, start = self.model(current, **wind)
        radii = np.array([0, model.core.radius, model.braid.radius])
        center, edge, surface = (start + (current / factor) ** 2 * model.steady_rise(radii)).tolist()
        temperatures = {"center_c": center, "core_edge_c": edge, "surface_c": surface, "sun_only_c": start}
        constants = dict(
            zip(
                ("center_time_constant_s", "time_constant_s", "surface_time_constant_s"),
                model.time_constant(radii).tolist(),
                strict=True,
            )
        )
        return {
            "rating_amps": rating,
            "amps": current,
            **temperatures,
            **constants,
            "alpha_w_per_m2_k": model.alpha,
            "braid_share": model.braid_share,
        }


@dataclass(frozen=True)
class Radial:
    case: RadialCase
    summary: dict[str, float]
    radii: Array
    seconds: Array
    temperatures: Array  # [radius, time]
    sweep: list[dict[str, Any]]  # empty where α is given, since wind then has no effect

    @classmethod
    def of(cls, case: RadialCase, current: float | None) -> "Radial":
        summary = case.summary(current)
        model, start = case.model(summary["amps"])
        a, b = model.core.radius, model.braid.radius
        radii, seconds = (
            np.append(np.linspace(0, a, 8, endpoint=False), np.linspace(a, b, 17)),
            np.linspace(0, 6 * summary["time_constant_s"], 121),
        )
        temperatures = start + (summary["amps"] / case.study.conductor.phase_factor) ** 2 * model.rise(radii, seconds)
        winds = [{"wind_angle": angle, "wind_mps": speed} for angle in ANGLES for speed in WINDS if case.alpha is None]
        return cls(
            case,
            summary,
            radii,
            seconds,
            temperatures,
            [wind | case.summary(summary["amps"], **wind) for wind in winds],
        )

    def records(self) -> list[dict[str, float]]:
        return [
            {
                "seconds": float(self.seconds[step]),
                "radius_mm": 1000 * float(self.radii[ring]),
                "conductor_c": float(degrees),
            }
            for (step, ring), degrees in np.ndenumerate(self.temperatures.T)
        ]
