"""What a checker follows by hand: the inputs, then each conductor's sketch, chart and equations."""

from pjmrate.conductors.shapes import Angles, Bars, Round, Strand, Tube
from pjmrate.mechanical import beam
from pjmrate.reports.design import drawings
from pjmrate.reports.design.amounts import amount
from pjmrate.reports.design.heat_steps import fault_steps, rating_steps
from pjmrate.reports.design.span_steps import beam_steps, figure_steps, load_steps
from pjmrate.reports.design.steps import Step, number, steps_table
from pjmrate.reports.render.document import Block, Column, Heading, Table, Text
from pjmrate.studies.design import fault, inputs
from pjmrate.studies.design.checks import FAIL
from pjmrate.studies.design.review import Review
from pjmrate.studies.design.span import Span

GIVEN = "given"
_CELSIUS = inputs.Measure.alike("°C")
_SYMBOLS = {
    "fault_amps": "I",
    "clearing_s": "T",
    "x_over_r": "X/R",
    "spacing_m": "a",
    "ice_m": "r",
    "wind_pressure_pa": "p",
    "height_m": "h",
    "bundle_spacing_m": "s",
    "fault_limit_c": "Tf",
    "span_over_sag": "N",
    "support_factor": "Kf",
}
Row = list[str]


def working_section(review: Review, title: str, system: str) -> list[Block]:
    blocks: list[Block] = [Heading(title, new_page=True), _inputs_table(review, system)]
    if review.span and review.span.supports:
        blocks += _pictures(review, review.span, review.span.supports, system)
    blocks.append(
        Text("The numbers in the equations are in meters, kilograms, seconds, amperes, volts and °C.", "note")
    )
    return blocks + [steps_table(name, steps, system) for name, steps in all_steps(review).items() if steps]


def all_steps(review: Review) -> dict[str, list[Step]]:
    """By the title of their table."""
    steps = {}
    for current in review.currents.values():
        title, method = f"{current.name}: the rating at {current.limit_c:g} °C", current.conditions.method
        steps[f"{title} ({'PJM guide VI.e' if method == 'pjm' else f'method {method}'})"] = rating_steps(
            current, current.conditions
        )
        if current.check.cautious_capacity is not None:
            steps[f"{title} (method cautious)"] = rating_steps(current, current.cautious_conditions)
    steps["Fault heating, with no heat lost and no skin effect (IEC 60865, IEEE 605)"] = fault_steps(review)
    if (span := review.span) and (_worked_supports(span) or span.least_fault or span.ice or span.wind):
        steps["Loads (IEEE 605, RUS Bulletin 1724E-300)"] = load_steps(span)
    if span and (held := _worked_supports(span)):
        how = held.description if span.supports else f"on the most favorable supports, {held.description}"
        constants = f"cM = {held.moment:g}, cy = {held.sag:g}, cR = {held.reaction:g}, γ = {held.frequency:g}"
        steps[f"The beam, {how}: {constants}"] = beam_steps(span, held)
    source = "; the gradient's equations are from memory of IEEE 605" if review.gradient else ""
    return steps | {f"Figures that are held to no limit{source}": figure_steps(review)}


def _worked_supports(span: Span) -> beam.Supports | None:
    """Those given; or the most favorable, where the tube fails even on them."""
    fails = any(check.verdict == FAIL for check in span.checks.values())
    return span.checked_supports if fails else span.supports


def _pictures(review: Review, span: Span, supports: beam.Supports, system: str) -> list[Block]:
    pictures: list[Block] = [drawings.span_sketch(span, supports, system)]
    amps, heating = review.requirement.fault_amps, review.mechanical_checks[fault.FAULT_HEATING]
    if amps and span.longest_span is not None:
        withstand = None if heating.margin is None else amps * (1 + heating.margin / 100)
        pictures.append(drawings.span_chart(span, amps, withstand, system))
    return pictures


def _inputs_table(review: Review, system: str) -> Table:
    def row(label: str, symbol: str, value: float, measure: inputs.Measure, basis: str = GIVEN) -> Row:
        in_si = f"{number(value / measure.si.size)} {measure.si.name}".strip()
        other = amount(value, measure, system) if measure.unit(system) != measure.si else ""
        return [label[0].upper() + label[1:], symbol, in_si, other, basis]

    rows = [row(*entry) for entry in (*_given(review), *_of_conductor(review), *_taken(review))]
    labels = ["Input", "Symbol", "Value", "US units", "Source"]
    kept = [index for index in range(len(labels)) if any(one[index] for one in rows)]
    return Table("Inputs", [Column(labels[index]) for index in kept], [[one[index] for index in kept] for one in rows])


Entry = tuple[str, str, float, inputs.Measure, str]


def _given(review: Review) -> list[Entry]:
    requirement = review.requirement
    stated = [
        ("normal current", "", requirement.amps, inputs.AMPERES),
        ("emergency current", "", requirement.emergency_amps, inputs.AMPERES),
        ("air temperature", "Ta", requirement.ambient_c, _CELSIUS),
        ("voltage", "", requirement.kv, inputs.KILOVOLTS.measure),
        ("span", "L", requirement.span_m, inputs.LONG),
    ]
    for name, one in inputs.NUMBERS.items():
        stated.append((one.label, _SYMBOLS.get(name, ""), getattr(requirement, name), one.measure))
    return [(label, symbol, value, measure, GIVEN) for label, symbol, value, measure in stated if value is not None]


def _of_conductor(review: Review) -> list[Entry]:
    conductor, entries = review.study.conductor, list[Entry]()
    material, conductivity = conductor.material, conductor.conductivity
    if isinstance(conductor.shape, Round):
        entries.append(("outside diameter", "D", conductor.shape.diameter, inputs.SHORT, "catalog"))
    if isinstance(conductor.shape, Tube):
        entries.append(("wall", "t", conductor.shape.thickness, inputs.SHORT, "catalog"))
    if isinstance(shape := conductor.shape, Bars | Angles):
        entries.append(("width" if isinstance(shape, Bars) else "leg", "l", shape.width, inputs.SHORT, "catalog"))
        entries.append(("thickness", "t", shape.thickness, inputs.SHORT, "catalog"))
        if shape.count > 1:
            entries.append(("gap", "g", shape.gap, inputs.SHORT, "catalog"))
    if conductor.mass:
        computed = f"section × {material.metal.density:g} kg/m³"
        entries.append(("mass", "", conductor.mass, inputs.MASS, "catalog" if isinstance(shape, Strand) else computed))
    if conductor.phase_factor != 1:
        entries.append(("conductors per phase", "n", conductor.parallel, inputs.PLAIN, GIVEN))
        stated = GIVEN if conductor.derating else "none stated"
        entries.append(("de-rating factor", "kd", conductor.derating or 1.0, inputs.PLAIN, stated))
    basis, resistivity = f"{conductivity:g} % IACS", float(material.resistivity(conductivity, 20.0))
    return [
        *entries,
        ("resistivity at 20 °C", "r20", resistivity, inputs.Measure.alike("Ω m"), basis),
        ("its rise per °C", "α", material.temperature_coefficient(conductivity), inputs.PLAIN, basis),
    ]


def _taken(review: Review) -> list[Entry]:
    """What was not given, but enters the fault and mechanical equations."""
    requirement, span = review.requirement, review.span
    entries: list[Entry] = []
    if stands := review.withstand:
        if cycles := requirement.clearing_cycles:
            basis = f"{cycles:g} cycles at {fault.frequency_of(review.study):g} Hz"
            entries.append(("clearing time", "T", stands.clearing, inputs.NUMBERS["clearing_s"].measure, basis))
        entries.append(("heat capacity", "cρ", stands.heat_capacity, inputs.Measure.alike("J/(m³ K)"), "IEC 60865"))
        entries.append(("temperature before the fault", "Ti", stands.start, _CELSIUS, "the normal limit"))
        if hot := review.hot_withstand:
            entries.append(("the same, at the required load", "Ti", hot.start, _CELSIUS, "the heat balance"))
        if requirement.fault_limit_c is None:
            basis = "IEEE 605" if review.study.conductor.material.metal.name == "aluminum" else "our choice"
            entries.append((inputs.LABELS["fault_limit_c"], "Tf", stands.final, _CELSIUS, basis))
    if span and span.least_fault:
        entries.append(("fault type", "Γ", span.gamma, inputs.PLAIN, inputs.find_fault_type(requirement.fault_type)))
        if not requirement.has_any("support_factor", "force_factor"):
            entries.append((inputs.LABELS["support_factor"], "Kf", 1.0, inputs.PLAIN, "rigid supports"))
    if span and _worked_supports(span):
        entries.append(("modulus of elasticity", "E", span.modulus, inputs.STRESS, "RUS"))
        if span.allowed_stress and requirement.allowed_stress_pa is None:
            entries.append(("allowed stress", "", span.allowed_stress, inputs.STRESS, "RUS, unwelded"))
        if requirement.span_over_sag is None:
            entries.append((inputs.LABELS["span_over_sag"], "N", span.span_over_sag, inputs.PLAIN, "RUS"))
    return entries
