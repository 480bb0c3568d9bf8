"""The working of a span's loads and limits, and of the figures that have no limit."""

from pjmrate.mechanical import beam, loads
from pjmrate.reports.design.steps import Step, put
from pjmrate.studies.design import inputs
from pjmrate.studies.design.inputs import LOAD, LONG
from pjmrate.studies.design.review import Review
from pjmrate.studies.design.span import INSULATOR, SAG, STRESS, Span
from pjmrate.studies.design.surface import SurfaceGradient


def load_steps(span: Span) -> list[Step]:
    requirement, diameter = span.requirement, span.tube.diameter
    radial, steps = requirement.ice_m or 0.0, _fault_force_steps(span)
    mass = "(tube + damper)" if requirement.damper_kg_per_m else "mass"
    steps.append(Step("Weight", f"w = {mass} · g", put("{} × {}", span.mass, loads.GRAVITY), span.weight, LOAD))
    if span.ice is not None:
        numbers = put("8954 × π × {0} × ({1} + {0})", radial, diameter)
        steps.append(Step("Ice", "fi = 8954 π r (D + r)", numbers, span.ice, LOAD))
    if span.wind is not None:
        numbers = put("{} × ({} + 2 × {})", requirement.wind_pressure_pa or 0.0, diameter, radial)
        steps.append(Step("Wind", "fw = p (D + 2r)", numbers, span.wind, LOAD))
    if span.checks[STRESS].margin is not None or not span.lacking_loads:
        numbers = f"√({_horizontal(span)}² + {_vertical(span)}²)"
        name = "Least total" if span.lacking_loads else "Total"
        steps.append(Step(name, "f = √((ff + fw)² + (w + fi)²)", numbers, span.total, LOAD))
    return steps


def _fault_force_steps(span: Span) -> list[Step]:
    requirement = span.requirement
    if span.least_fault is None or requirement.fault_amps is None or requirement.spacing_m is None:
        return []
    plain = put("1.6e-6 × {} × {}² / {}", span.gamma, requirement.fault_amps, requirement.spacing_m)
    if span.fault is None:
        numbers = f"{plain} × {put('{}² × {}', loads.LEAST_DECREMENT, requirement.support_factor or 1.0)}"
        equation = "X/R is not given. With no DC offset, ff = 1.6e-6 Γ I² / a · Df² Kf"
        return [Step("Least fault force", equation, numbers, span.least_fault, LOAD)]
    if requirement.force_factor or span.decrement is None:
        numbers = f"{plain} × {requirement.force_factor:g}"
        return [Step("Fault force", "ff = 1.6e-6 Γ I² / a · overall factor", numbers, span.fault, LOAD)]
    decrement = put("(1 + exp(−π / {})) / 2", requirement.x_over_r or 0.0)
    numbers = f"{plain} × {put('{}² × {}', span.decrement, requirement.support_factor or 1.0)}"
    return [
        Step("Decrement", "Df = (1 + exp(−π / (X/R))) / 2", decrement, span.decrement),
        Step("Fault force", "ff = 1.6e-6 Γ I² / a · Df² Kf", numbers, span.fault, LOAD),
    ]


def _horizontal(span: Span) -> str:
    return put("({} + {})", span.least_fault or 0.0, span.wind or 0.0)


def _vertical(span: Span) -> str:
    return put("({} + {})", span.weight, span.ice or 0.0)


def beam_steps(span: Span, supports: beam.Supports) -> list[Step]:
    diameter, wall, moment = span.tube.diameter, span.tube.thickness, span.second_moment
    numbers = put("π × ({0}⁴ − ({0} − 2 × {1})⁴) / 64", diameter, wall)
    return [
        Step("Second moment", "J = π (D⁴ − (D − 2t)⁴) / 64", numbers, moment, "m⁴"),
        Step("Section modulus", "W = 2J / D", put("2 × {} / {}", moment, diameter), span.section_modulus, "m³"),
        *_demand_steps(span, supports),
        *_longest_steps(span, supports),
    ]


def _demand_steps(span: Span, supports: beam.Supports) -> list[Step]:
    if not (length := span.requirement.span_m):
        return []
    steps = []
    if (stress := span.checks[STRESS].found_demand or span.stress) is not None:
        numbers = put("{} × {} × {}² / {}", supports.moment, span.total, length, span.section_modulus)
        steps.append(Step("Bending stress", "cM f L² / W", numbers, stress, inputs.STRESS))
    if (sag := span.checks[SAG].found_demand) is not None:
        numbers = put("{} × {{}} × {}⁴ / ({} × {})", supports.sag, length, span.modulus, span.second_moment)
        steps.append(Step("Sag", "cy (w + fi) L⁴ / (E J)", numbers.format(_vertical(span)), sag, inputs.SHORT))
        numbers = put("{} / {}", length, span.span_over_sag)
        steps.append(Step("Allowed sag", "L / N", numbers, length / span.span_over_sag, inputs.SHORT))
    factored = span.checks[INSULATOR].found_demand
    if (load := factored / beam.INSULATOR_FACTOR if factored else span.insulator_load) is not None:
        numbers = f"{supports.reaction:g} × {_horizontal(span)} × {put('{}', length)}"
        steps.append(Step("Insulator load", "F = cR (ff + fw) L", numbers, load, inputs.FORCE))
        steps.append(Step("Rating needed", "2.5 F", put("2.5 × {}", load), beam.INSULATOR_FACTOR * load, inputs.FORCE))
    return steps


def _longest_steps(span: Span, supports: beam.Supports) -> list[Step]:
    rating = span.requirement.insulator_rating_n or 0.0
    stiffness = put("{} × {} / ({} × {}", span.modulus, span.second_moment, span.span_over_sag, supports.sag)
    workings = {
        STRESS: (
            "Span by stress",
            "√(allowed stress · W / (cM f))",
            put(
                "√({} × {} / ({} × {}))", span.allowed_stress or 0.0, span.section_modulus, supports.moment, span.total
            ),
        ),
        SAG: ("Span by sag", "(E J / (N cy (w + fi)))^(1/3)", f"({stiffness} × {_vertical(span)}))^(1/3)"),
        INSULATOR: (
            "Span by insulator",
            "rating / (2.5 cR (ff + fw))",
            f"{put('{}', rating)} / (2.5 × {supports.reaction:g} × {_horizontal(span)})",
        ),
    }
    return [Step(*workings[name], length, LONG) for name, length in span.longest.items()]


def figure_steps(review: Review) -> list[Step]:
    span, length, steps = review.span, review.requirement.span_m or 0.0, []
    if span and span.supports and span.frequency:
        values = span.supports.frequency, length, span.modulus, span.second_moment, span.mass
        numbers = put("{} / {}² × √({} × {} / {})", *values)
        steps.append(Step("Natural frequency", "γ / L² · √(E J / mass)", numbers, span.frequency, "Hz"))
    if review.gradient:
        steps += _gradient_steps(review, review.gradient)
    if review.expansion is not None and review.hottest_c is not None:
        coefficient = review.study.conductor.material.metal.expansion
        numbers = put("{} × {} × ({} − {})", length, coefficient, review.hottest_c, review.coldest_c)
        steps.append(
            Step("Expansion", "L · coefficient · (hottest − coldest)", numbers, review.expansion, inputs.SHORT)
        )
    return steps


def _gradient_steps(review: Review, found: SurfaceGradient) -> list[Step]:
    requirement, height, radius = review.requirement, found.equivalent_height, found.equivalent_radius
    voltage = put("1.1 × {} / √(3)", 1000 * (requirement.kv or 0.0))
    geometry = put("{0} × {1} / √(4 × {0}² + {1}²)", requirement.height_m or 0.0, requirement.spacing_m or 0.0)
    steps = [
        Step("Voltage to ground", "V = 1.1 · line voltage / √3", voltage, found.to_ground, "V"),
        Step("Equivalent height", "he = h a / √(4h² + a²)", geometry, height, "m"),
    ]
    if found.count > 1:
        numbers = put(
            "({} × {}^{})^(1/{})", found.radius, requirement.bundle_spacing_m or 0, found.count - 1, found.count
        )
        steps.append(Step("Equivalent radius", "re = (D/2 · s^(n − 1))^(1/n)", numbers, radius, "m"))
    else:
        steps.append(Step("Equivalent radius", "re = D / 2", put("{} / 2", 2 * radius), radius, "m"))
    mean = put("{} / ({} × {} × ln(2 × {} / {}))", found.to_ground, found.count, found.radius, height, radius)
    greatest = put("{0} × {1} / ({1} − {2})", found.mean, height, radius)
    return [
        *steps,
        Step("Mean gradient", "V / (n · D/2 · ln(2 he / re))", mean, found.mean, inputs.GRADIENT),
        Step("Greatest gradient", "mean · he / (he − re)", greatest, found.greatest, inputs.GRADIENT),
    ]
