"""The design review: its verdicts first, then the working, then what it rests on."""

from collections.abc import Sequence

from pjmrate.assumptions.basis import DISCLAIMER, Assumption, assumptions
from pjmrate.reports import parts
from pjmrate.reports.design import summary
from pjmrate.reports.design.results import design_cautions, rating_cautions, results_note, results_table
from pjmrate.reports.design.size import THERMAL_SCOPE
from pjmrate.reports.design.working import working_section
from pjmrate.reports.render.charts import Line, Panel, chart
from pjmrate.reports.render.document import Block, Column, Document, Heading, Table, Text
from pjmrate.studies.design.carrying import sensitivities
from pjmrate.studies.design.review import Review
from pjmrate.units import FOOT

SCOPE = (
    "The mechanical checks hold for long, straight, parallel tubes, with the peak fault force taken as a static load. "
    "They leave out wind on the insulator, the lever of a bus above its cap, corners, taps and earthquakes. "
    "Vibration, corona, clearances and the ratings of connected equipment are not judged."
)
_AXES = {
    "wind_mps": ("Wind (ft/s)", FOOT),
    "emissivity": ("Emissivity", 1),
    "ambient_c": ("Ambient (°C)", 1),
    "elevation_m": ("Elevation (ft)", FOOT),
}
_SI_AXES = {"wind_mps": ("Wind (m/s)", 1), "elevation_m": ("Elevation (m)", 1)}


def review_summary(reviews: Sequence[Review], system: str) -> Document:
    """The first page, and the ratings side by side."""
    blocks = _first_page(reviews, system)
    if reviews[0].currents:
        blocks += [results_table("", reviews, system), results_note(reviews[0], system)]
    return _document(reviews, blocks)


def review_working(reviews: Sequence[Review], system: str) -> Document:
    """All but the assumptions, which the page shows beside it."""
    blocks = _first_page(reviews, system)
    for number, review in enumerate(reviews, 1):
        title = f"Working {number}: {review.title}" if len(reviews) > 1 else f"Working: {review.title}"
        blocks += working_section(review, title, system)
    if reviews[0].currents:
        blocks += _how_the_rating_moves(reviews, system)
    return _document(reviews, blocks)


def review_document(reviews: Sequence[Review], system: str) -> Document:
    basis = [
        Heading("Assumptions", True),
        *_assumptions_side_by_side(reviews),
        Text(DISCLAIMER, "note"),
    ]
    return _document(reviews, [*review_working(reviews, system).blocks, *basis])


def _document(reviews: Sequence[Review], blocks: Sequence[Block]) -> Document:
    return Document("Design review", f"Required: {reviews[0].requirement}", blocks)


def _first_page(reviews: Sequence[Review], system: str) -> list[Block]:
    requirement = reviews[0].requirement
    notes = ["The margin is capacity over demand, less one; the check with the least governs."]
    if requirement.amps and not requirement.emergency_amps:
        notes.append("No emergency current was required.")
    if requirement.is_mechanical:
        notes.append(SCOPE)
    return [
        *([] if requirement.is_mechanical else [Text(THERMAL_SCOPE)]),
        # For several conductors, these sentences would push the table off the page.
        *([summary.verdict_text(reviews[0])] if len(reviews) == 1 else []),
        summary.checks_table(reviews, system),
        Text(" ".join(notes), "note"),
        *(Text(note, "caution") for note in design_cautions(reviews)),
        *rating_cautions(reviews),
    ]


def _how_the_rating_moves(reviews: Sequence[Review], system: str) -> list[Block]:
    curves, panels = [sensitivities(review.currents[""]) for review in reviews], []
    for key, (label, unit) in (_AXES | (_SI_AXES if system == "si" else {})).items():
        if key in curves[0]:
            lines = [
                Line(review.title[:45], own[key][0] / unit, own[key][1], color)
                for color, (review, own) in enumerate(zip(reviews, curves, strict=True))
            ]
            required = Line("Required", lines[0].x[[0, -1]], [reviews[0].requirement.amps] * 2, 7, dashed=True)
            panels.append(Panel(label, "Normal rating (A)", [*lines, required]))
    return [
        Heading("How the rating moves", new_page=True),
        results_table("", reviews, system),
        results_note(reviews[0], system),
        chart("Rating against wind, emissivity, ambient and elevation", panels, 2, 5.3),
    ]


def _assumptions_side_by_side(reviews: Sequence[Review]) -> list[Block]:
    studies = [review.study for review in reviews]
    holders: dict[Assumption, list[str]] = {}
    for number, study in enumerate(studies, 1):
        for item in assumptions(study):
            holders.setdefault(item, []).append(str(number))
    labels = list(dict.fromkeys(item.label for item in holders))
    rows = [
        (item.label, "all" if len(holders[item]) == len(studies) else ", ".join(holders[item]), item.value, item.basis)
        for item in sorted(holders, key=lambda item: labels.index(item.label))
    ]
    key = "; ".join(f"{number}: {review.title}" for number, review in enumerate(reviews, 1))
    return [
        Text(key),
        Table("", [Column(label) for label in ("Assumption", "For", "Value", "Basis")], rows, parts.basis_fills(rows)),
    ]
