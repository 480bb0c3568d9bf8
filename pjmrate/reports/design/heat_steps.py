"""The working of the ratings and of the heating under a fault."""

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.shapes import Bars, Round, Shape, Strand, Tube
from pjmrate.reports.design.convection_steps import convection_steps
from pjmrate.reports.design.steps import Step, put
from pjmrate.studies.design import fault, inputs
from pjmrate.studies.design.carrying import Carrying
from pjmrate.studies.design.review import Review
from pjmrate.thermal import sun
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.methods import method_for
from pjmrate.thermal.slots import deep_groove


def rating_steps(current: Carrying, conditions: Conditions) -> list[Step]:
    conductor, limit, rated = current.study.conductor, current.limit_c, current.rated_in(conditions)
    if current.rating.duration:
        return _short_time_steps(current, conditions, rated)
    convection, radiation, solar, resistance = map(float, HeatBalance(conductor, conditions).terms(limit))
    shape, factor = conductor.shape, conductor.phase_factor
    emitting, numbers = "ε P", put("{} × {}", float(conditions.emissivity), shape.perimeter)
    if shape.slots:
        slot = float(method_for(shape, conditions).slot_emissivity(shape, conditions.emissivity))
        emitting, numbers = "(ε P + εs S)", f"({numbers} + {put('{} × {}', slot, shape.slots)})"
    kelvins = put("({}⁴ − {}⁴)", limit + 273, current.ambient_c + 273)
    balance = put("√(({} + {} − {}) / {})", convection, radiation, solar, resistance)
    if convection + radiation <= solar:
        rating = Step("Rating", "Air and sun alone bring it to the limit", "", 0.0, "A")
    elif factor == 1:
        rating = Step("Rating", "I = √((qc + qr − qs) / R)", balance, rated, "A")
    else:
        rating = Step("Rating", "I = n kd √((qc + qr − qs) / R)", f"{factor:g} × {balance}", rated, "A")
    return [
        *convection_steps(shape, conditions, limit, convection),
        *_slot_steps(shape, conditions),
        Step("Radiation", f"qr = σ {emitting} (Tc⁴ − Ta⁴)", f"5.67e-8 × {numbers} × {kelvins}", radiation, "W/m"),
        _sun_step(current, solar),
        _resistance_step(conductor, limit, resistance),
        rating,
    ]


def _slot_steps(shape: Shape, conditions: Conditions) -> list[Step]:
    if conditions.method != "cautious" or not isinstance(shape, Bars) or not shape.slots:
        return []
    emissivity = float(conditions.emissivity)
    numbers = put("min(0.95, 2 × √({0}) / (1 + √({0})) × (1 + {1} − √(1 + {1}²)))", emissivity, shape.width / shape.gap)
    equation = "εs = min(0.95, 2√ε / (1 + √ε) · (1 + l/g − √(1 + (l/g)²)))"
    return [Step("Slots' emissivity", equation, numbers, float(deep_groove(shape, emissivity)))]


def _sun_step(current: Carrying, solar: float) -> Step:
    shape, conditions = current.study.conductor.shape, current.conditions
    if not solar or conditions.method == "cigre601" or conditions.irradiance_w_per_m2 is not None:
        return Step("Sun", "qs, for the sun under Assumptions", "", solar, "W/m")
    where = sun.position(conditions.latitude, conditions.day_of_year, conditions.sun_time)
    above, side = map(float, sun.from_above_and_side(where, conditions.azimuth))
    absorbed = put("{} × {}", float(conditions.absorptivity), float(sun.ieee_flux(where.altitude, conditions)))
    if isinstance(shape, Round):
        shadow, numbers = "D √(u² + v²)", put("{} × √({}² + {}²)", shape.diameter, above, side)
    else:
        shadow, numbers = (
            "(width · u + height · v)",
            put("({} × {} + {} × {})", shape.box[0], above, shape.box[1], side),
        )
    equation = (
        f"At {where.altitude:.1f}° altitude, u from above and v from the side, qs = absorptivity · flux · {shadow}"
    )
    return Step("Sun", equation, f"{absorbed} × {numbers}", solar, "W/m")


def _resistance_step(conductor: Conductor, limit: float, resistance: float) -> Step:
    if conductor.resistances:
        return Step("Resistance", f"R at {limit:g} °C, from the catalog's two AC values", "", resistance, "Ω/m")
    material, conductivity = conductor.material, conductor.conductivity
    numbers = put(
        "{} × {} × (1 + {} × ({} − 20)) / {}",
        resistance / float(conductor.dc_resistance(limit)),
        float(material.resistivity(conductivity, 20.0)),
        material.temperature_coefficient(conductivity),
        limit,
        conductor.shape.area,
    )
    return Step("Resistance", "R = skin factor · r20 (1 + α (Tc − 20)) / A", numbers, resistance, "Ω/m")


def _short_time_steps(current: Carrying, conditions: Conditions, rated: float) -> list[Step]:
    rating = current.rating
    reach = f"m c dT/dt = I² R + qs − qc − qr, stepped to {current.limit_c:g} °C in {(rating.duration or 0) / 60:g} min"
    preload = f"The required current, or {rating.preload:.0%} of the normal rating if that is more"
    return [
        Step("Preload", preload, "", current.preload(conditions), "A"),
        Step("Start", "The steady temperature at that preload", "", current.start_c(conditions), "°C"),
        Step("Rating", reach, "", rated, "A"),
    ]


def fault_steps(review: Review) -> list[Step]:
    study, requirement = review.study, review.requirement
    stands, offset = review.withstand, fault.offset(study, requirement)
    if not stands:
        return []
    factor, check = study.conductor.phase_factor, review.mechanical_checks[fault.FAULT_HEATING]
    steps = [_area_step(study.conductor, stands.area), _withstand_step("Withstand", stands, factor)]
    if review.hot_withstand:
        steps.append(_withstand_step("Withstand at the required load", review.hot_withstand, factor))
    if not (offset and requirement.x_over_r and requirement.fault_amps and check.demand):
        return steps
    decay = put("{} × {} × ln({} − 1)", offset.frequency, stands.clearing, offset.kappa)
    equivalent = put("{} × √(1 + {})", requirement.fault_amps, offset.heat)
    kappa = put("1.02 + 0.98 × exp(−3 / {})", requirement.x_over_r)
    offset_heat = put("(exp(4 × {0}) − 1) / (2 × {0})", offset.decay)
    return [
        *steps,
        Step("Peak factor", "κ = 1.02 + 0.98 exp(−3 / (X/R))", kappa, offset.kappa),
        Step("Decay", "x = frequency · T ln(κ − 1)", decay, offset.decay),
        Step("DC offset", "m = (exp(4x) − 1) / 2x", offset_heat, offset.heat),
        Step("Demand", "I √(1 + m)", equivalent, check.demand, inputs.KILOAMPERES),
    ]


def _withstand_step(name: str, stands: fault.Withstand, factor: float) -> Step:
    heat = put("{} / ({} × {} × {})", stands.heat_capacity, stands.resistivity, stands.coefficient, stands.clearing)
    growth = put("(1 + {0} × ({1} − 20)) / (1 + {0} × ({2} − 20))", stands.coefficient, stands.final, stands.start)
    return Step(
        name,
        f"{'' if factor == 1 else 'n kd '}A √(cρ / (r20 α T) · ln((1 + α (Tf − 20)) / (1 + α (Ti − 20))))",
        f"{'' if factor == 1 else f'{factor:g} × '}{put('{}', stands.area)} × √({heat} × ln({growth}))",
        factor * stands.amps,
        inputs.KILOAMPERES,
    )


def _area_step(conductor: Conductor, area: float) -> Step:
    shape = conductor.shape
    if isinstance(shape, Tube):
        numbers = put("π × {0} × ({1} − {0})", shape.thickness, shape.diameter)
        return Step("Metal area", "A = π t (D − t)", numbers, area, "m²")
    if isinstance(shape, Strand) and conductor.resistances:
        (metal, mass), (degrees, ohms) = conductor.masses[0], conductor.resistances[0]
        resistivity = float(conductor.material.resistivity(conductor.conductivity, degrees))
        equation = f"Without the core, A = √(mass / density · r{degrees:g} / R{degrees:g})"
        return Step(
            "Metal area", equation, put("√({} / {} × {} / {})", mass, metal.density, resistivity, ohms), area, "m²"
        )
    return Step("Metal area", "A, of the whole section", "", area, "m²")
