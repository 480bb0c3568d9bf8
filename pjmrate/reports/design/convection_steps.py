"""The working of convection, for round and flat shapes. The last line's result is the heat balance's own."""

from collections.abc import Iterable
from typing import NamedTuple

from pjmrate.conductors.shapes import Faces, Flat, Round, Shape
from pjmrate.reports.design.steps import Step, put
from pjmrate.thermal import air
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.convection import cautious, guide
from pjmrate.units import FOOT, INCH


class Film(NamedTuple):
    """The air at the mean of its own temperature and the conductor's."""

    degrees: float
    rise: float
    density: float
    viscosity: float
    conductivity: float

    @classmethod
    def of(cls, conditions: Conditions, rise: float) -> "Film":
        degrees = float(conditions.ambient_c) + rise / 2
        density = float(air.density(air.density_at_freezing(conditions.elevation_m), degrees))
        return cls(degrees, rise, density, float(air.viscosity(degrees)), float(air.conductivity(degrees)))

    @property
    def prandtl(self) -> float:
        return air.SPECIFIC_HEAT * self.viscosity / self.conductivity

    @property
    def buoyancy(self) -> float:
        """The Rayleigh number of a 1 m length."""
        lift = cautious.GRAVITY * self.rise * self.density**2 / (self.degrees + 273)
        return lift * air.SPECIFIC_HEAT / (self.viscosity * self.conductivity)


def convection_steps(shape: Shape, conditions: Conditions, limit: float, convection: float) -> list[Step]:
    rise = limit - float(conditions.ambient_c)
    if conditions.method == "cigre601" or rise <= 0:
        where = f"qc, by method {conditions.method}; the conductor's report has its formulas"
        return [Step("Convection", where, "", convection, "W/m")]
    film = Film.of(conditions, rise)
    if not isinstance(shape, Round):
        return _flat_steps(shape, conditions, film, convection)
    if conditions.method == "ieee605":
        numbers = put("0.377 × {}^0.6 × {} / {}", shape.diameter / INCH, rise, FOOT)
        return [Step("Convection", "With D in inches, qc = 0.377 D^0.6 ΔT per foot", numbers, convection, "W/m")]
    return _round_steps(shape.diameter, conditions, film, convection)


def _round_steps(diameter: float, conditions: Conditions, film: Film, convection: float) -> list[Step]:
    wind, direction = float(conditions.wind_mps), float(guide.direction_factor(conditions.wind_angle))
    reynolds, exponent = diameter * film.density * wind / film.viscosity, float(conditions.high_wind_exponent)
    numbers = put("{} × {} × {} / {}", diameter, film.density, wind, film.viscosity)
    steps = [Step("Reynolds number", f"With air at {film.degrees:g} °C, Re = D ρ V / μ", numbers, reynolds)]
    still = "3.645 ρ^0.5 D^0.75 ΔT^1.25"
    still_numbers = put("3.645 × {}^0.5 × {}^0.75 × {}^1.25", film.density, diameter, film.rise)
    cooling = put("{} × {}", film.conductivity, film.rise)
    if conditions.method == "cautious":
        steps += [_prandtl_step(film), _buoyancy_step(film), nusselt := _still_cylinder_step(diameter, film)]
        still = f"min({still}, π Nu k ΔT)"
        still_numbers = f"min({still_numbers}, π × {put('{}', nusselt.value)} × {cooling})"
    forms = {
        still: still_numbers,
        "Kφ (1.01 + 1.35 Re^0.52) k ΔT": put("{} × (1.01 + 1.35 × {}^0.52) × ", direction, reynolds) + cooling,
        f"Kφ 0.754 Re^{exponent:g} k ΔT": put("{} × 0.754 × {}^{} × ", direction, reynolds, exponent) + cooling,
    }
    largest = f"max({', '.join(forms.values())})"
    return [*steps, Step("Convection", f"qc = max({', '.join(forms)})", largest, convection, "W/m")]


def _prandtl_step(film: Film) -> Step:
    numbers = put("{} × {} / {}", air.SPECIFIC_HEAT, film.viscosity, film.conductivity)
    return Step("Prandtl number", f"With air at {film.degrees:g} °C, Pr = cp μ / k", numbers, film.prandtl)


def _buoyancy_step(film: Film) -> Step:
    lift = put("9.81 × {} × {}² × {}", film.rise, film.density, air.SPECIFIC_HEAT)
    drag = put("{} × {} × {}", film.degrees + 273, film.viscosity, film.conductivity)
    return Step("Buoyancy", "B = 9.81 ΔT ρ² cp / (film in kelvins · μ k)", f"{lift} / ({drag})", film.buoyancy, "1/m³")


def _still_cylinder_step(diameter: float, film: Film) -> Step:
    return Step(
        "Still air",
        "Churchill and Chu: Nu = 0.36 + 0.518 (B D³)^0.25 / (1 + (0.559 / Pr)^(9/16))^(4/9)",
        put("0.36 + 0.518 × ({} × {}^3)^0.25 / (1 + (0.559 / {})^(9/16))^(4/9)", film.buoyancy, diameter, film.prandtl),
        float(cautious.cylinder_nusselt(film.buoyancy * diameter**3, film.prandtl)),
    )


def _flat_steps(shape: Flat, conditions: Conditions, film: Film, convection: float) -> list[Step]:
    steps = _wind_steps(shape, conditions, film)
    equation, numbers = "qw", put("{}", steps[-1].value)
    if conditions.still_air_floor:
        steps.append(_natural_step("The same, in still air", "q0", shape.faces_in_still_air, film))
        equation, numbers = "max(qw, q0)", f"max({numbers}, {put('{}', steps[-1].value)})"
    if shape.count > 1:
        steps += _shielded_steps(shape, conditions, film)
        equation, numbers = f"{equation} + qi", f"{numbers} + {put('{}', steps[-1].value)}"
    return [*steps, Step("Convection", f"qc = {equation}", numbers, convection, "W/m")]


def _face_sum(faces: Iterable[Faces], power: float, unit: float = 1.0) -> str:
    return f"({' + '.join(put('{} × {}^{}', number, size / unit, power) for number, size in faces)})"


def _wind_steps(shape: Flat, conditions: Conditions, film: Film) -> list[Step]:
    name, faces = "Exposed faces, in wind", shape.faces_in_wind
    if conditions.method == "ieee605":
        numbers = f"0.144 × {_face_sum(faces, 0.5, INCH)} × {put('{} / {}', film.rise, FOOT)}"
        value = 0.144 * guide.face_sum(faces, 0.5) / INCH**0.5 * film.rise / FOOT
        return [Step(name, "With each face's size x in inches, qw = 0.144 Σ x^0.5 ΔT per foot", numbers, value, "W/m")]
    direction, wind = float(guide.direction_factor(conditions.wind_angle)), float(conditions.wind_mps)
    flow = put("{} × 0.66 × {} × √({} × {} / {})", direction, film.conductivity, film.density, wind, film.viscosity)
    numbers = f"{flow} × {put('{}^(1/3) × {}', film.prandtl, film.rise)} × {_face_sum(faces, 0.5)}"
    equation = "With each face's size x, qw = Kφ 0.66 k √(ρ V / μ) Pr^(1/3) ΔT Σ x^0.5"
    value = float(guide.along_plates(shape, conditions)(film.degrees)) * film.rise
    return [_prandtl_step(film), Step(name, equation, numbers, value, "W/m")]


def _natural_step(name: str, symbol: str, faces: tuple[Faces, ...], film: Film) -> Step:
    return Step(
        name,
        f"With x in inches, and half for a face that looks down, {symbol} = 0.0264 Σ x^0.75 ΔT^1.25 per foot",
        f"0.0264 × {_face_sum(faces, 0.75, INCH)} × {put('{}^1.25 / {}', film.rise, FOOT)}",
        guide.NATURAL_FLAT * guide.face_sum(faces, 0.75) * film.rise**1.25,
        "W/m",
    )


def _shielded_steps(shape: Flat, conditions: Conditions, film: Film) -> list[Step]:
    if conditions.method != "cautious":
        return [_natural_step("Inner faces", "qi", shape.shielded_faces, film)]
    if not cautious.has_upright_gaps(shape):
        return [Step("Inner faces", "qi: no convection is counted where air cannot rise freely", "", 0.0, "W/m")]
    by_guide = _natural_step("Inner faces, by the guide", "qg", shape.shielded_faces, film)
    elenbaas, faces = film.buoyancy * shape.gap**4 / shape.width, 2 * (shape.count - 1)
    nusselt = float(cautious.channel_nusselt(elenbaas))
    factors = faces, nusselt, film.conductivity, shape.width, film.rise, shape.gap
    in_channels = faces * nusselt * film.conductivity * shape.width * film.rise / shape.gap
    return [
        by_guide,
        _buoyancy_step(film),
        Step("Elenbaas number", "El = B g⁴ / l", put("{} × {}⁴ / {}", film.buoyancy, shape.gap, shape.width), elenbaas),
        Step(
            "In a gap",
            "Bar-Cohen and Rohsenow: Nu = 1 / √(576 / El² + 2.873 / √El)",
            put("1 / √(576 / {0}² + 2.873 / √({0}))", elenbaas),
            nusselt,
        ),
        Step(
            "Inner faces",
            "qi = min(qg, faces · Nu k l ΔT / g)",
            put("min({}, {} × {} × {} × {} × {} / {})", by_guide.value, *factors),
            min(by_guide.value, in_channels),
            "W/m",
        ),
    ]
