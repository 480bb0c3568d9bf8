"""Conductors side by side, one to a row, and the notes that go with them."""

from collections.abc import Sequence

from pjmrate.assumptions.cautions import general_cautions
from pjmrate.mechanical.beam import LONGEST_UNDAMPED
from pjmrate.reports.design.amounts import amount
from pjmrate.reports.render.document import Column, Table, Text, Value
from pjmrate.studies.design import inputs
from pjmrate.studies.design.review import FITTINGS_STAND, Review
from pjmrate.studies.design.span import STRESS
from pjmrate.units import FOOT

MOST_NAMED = 8
LOSS = inputs.Measure(inputs.Unit("W/ft", 1 / FOOT), inputs.Unit("W/m"))


def results_table(title: str, reviews: Sequence[Review], system: str, mechanical: bool = False) -> Table:
    cells = [_cells(review, system, mechanical, _any_doubt(reviews)) for review in reviews]
    return Table(title, list(cells[0]), [list(row.values()) for row in cells])


def _any_doubt(reviews: Sequence[Review]) -> bool:
    return any(check.cautious_capacity is not None for review in reviews for check in review.checks)


def _cells(review: Review, system: str, mechanical: bool, cautious: bool) -> dict[Column, Value]:
    cells: dict[Column, Value] = {Column("Conductor"): review.title}

    def add(label: str, value: float | None, measure: inputs.Measure, decimals: int, group: str = "") -> None:
        unit = measure.unit(system)
        column = Column(f"{label} ({unit.name})" if label else unit.name, decimals, group)
        cells[column] = None if value is None else value / unit.size

    add("", review.mass, inputs.MASS, 2)
    for prefix, current in review.currents.items():
        group = "Emergency" if prefix else "Normal"
        cells[Column("Rating (A)", 0, group)] = current.rated
        if cautious:
            cells[Column("Cautious (A)", 0, group)] = current.cautious
        cells[Column("Margin (%)", 1, group)] = current.check.margin
        cells[Column("At load (°C)", 1, group)] = current.reached_c
        if not prefix:
            add("Loss", review.loss, LOSS, 1, group)
    if review.requirement.span_m:
        add("Expansion", review.expansion, inputs.SHORT, 1 if system == "si" else 2)
    if mechanical and (governing := review.governing):
        if review.span and review.span.longest_span is not None:
            add("Longest span", review.span.longest_span, inputs.LONG, 1)
        cells[Column("Check", 0, "Governing")] = governing.name
        cells[Column("Margin (%)", 1, "Governing")] = governing.margin
    return cells


def results_note(review: Review, system: str) -> Text:
    requirement, notes = review.requirement, ["Losses are for one phase."]
    if emergency := review.currents.get("emergency_"):
        notes.append(f"The emergency rating is the {emergency.rating.title} one.")
        if emergency.rating.duration:
            share = emergency.rating.preload
            notes.append(f"It starts from the required current, or {share:.0%} of the normal rating if that is more.")
    if requirement.span_m:
        notes.append(
            f"Expansion is that of {amount(requirement.span_m, inputs.LONG, system)}, from {review.coldest_c:.1f} °C "
            "to the hottest load; a strand's core is ignored."
        )
    return Text(" ".join(notes), "note")


def design_cautions(reviews: Sequence[Review]) -> list[str]:
    """What the checks do not catch."""
    notes = []
    if hot := [review for review in reviews if review.strains_fittings]:
        notes.append(
            f"At the required load these run above the {FITTINGS_STAND:g} °C that fittings are known to stand (PJM "
            f"guide, section 9): {_listed(hot)}."
        )
    tubes = [review for review in reviews if review.span and review.span.checks[STRESS].margin is not None]
    if tubes and (requirement := tubes[0].requirement).allowed_stress_pa is None:
        notes.append(
            "The allowed stress is that of RUS Bulletin 1724E-300 for unwelded tube. It takes aluminum in temper T6; "
            "copper's depends on its temper. A weld weakens aluminum by up to half, so give the allowed stress for "
            "welded tube."
        )
    if tubes and (requirement.span_m or 0) > LONGEST_UNDAMPED and not requirement.damper_kg_per_m:
        notes.append("RUS advises damping a span over 20 ft (6.1 m). No damping cable's weight is counted here.")
    return notes


def rating_cautions(reviews: Sequence[Review]) -> list[Text]:
    """The tables give the cautious rating for the air that was asked about, so the cautions need not."""
    notes = dict.fromkeys(note for review in reviews for note in general_cautions(review.study))
    return [Text(note, "caution") for note in notes]


def _listed(reviews: Sequence[Review]) -> str:
    more = f"; and {len(reviews) - MOST_NAMED} more" if len(reviews) > MOST_NAMED else ""
    return "; ".join(review.title for review in reviews[:MOST_NAMED]) + more
