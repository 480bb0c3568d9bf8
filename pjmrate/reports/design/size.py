"""The list of conductors that meet a requirement, grouped by shape."""

from collections.abc import Sequence

from pjmrate.reports import parts
from pjmrate.reports.design.results import design_cautions, rating_cautions, results_note, results_table
from pjmrate.reports.render.document import Block, Document, Text
from pjmrate.studies.design.checks import NOT_CHECKED
from pjmrate.studies.design.fault import FAULT_HEATING
from pjmrate.studies.design.review import Review
from pjmrate.studies.design.size import Shortlist, Sizing
from pjmrate.studies.design.span import INSULATOR, SAG, STRESS

_REMEDIES = {
    FAULT_HEATING: "a shorter clearing time",
    STRESS: "a shorter span",
    SAG: "a shorter span",
    INSULATOR: "a stronger insulator",
}
THERMAL_SCOPE = (
    "This covers thermal rating only. It does not address fault current, strength, deflection, vibration, corona, "
    "clearances or the ratings of connected equipment."
)
MECHANICAL_SCOPE = "Vibration, corona, clearances and the ratings of connected equipment are not judged."


def sizing_document(sizing: Sizing, listed: Shortlist, system: str, in_terminal: bool) -> Document:
    requirement, reviews = sizing.requirement, listed.reviews
    blocks: list[Block] = [
        results_table(f"{kind.capitalize()}s", group, system, requirement.is_mechanical)
        for kind, group in listed.by_shape.items()
    ]
    if listed.doubtful:
        title = "Set apart: these pass only by the doubtful terms, and fail by method cautious"
        blocks.append(results_table(title, listed.doubtful, system, requirement.is_mechanical))
    if listed.cut_short:
        more = "; --top 0 lists all" if in_terminal else ""
        blocks.append(Text(f"Only the lightest of each shape are listed{more}.", "note"))
    blocks += [Text(note, "caution") for note in _cautions(sizing, reviews)]
    if reviews:
        blocks += rating_cautions(reviews)
        blocks += [results_note(reviews[0], system), parts.settings_line(reviews[0].study, parts.OWN_SETTINGS)]
    blocks.append(Text(MECHANICAL_SCOPE if requirement.is_mechanical else THERMAL_SCOPE, "note"))
    title = "Conductors that meet the requirement, lightest first"
    if requirement.is_mechanical and any(review.with_verdict(NOT_CHECKED) for review in reviews):
        title = "Conductors that fail no check, lightest first; some checks were not made"
    return Document(title, str(requirement), blocks)


def sizing_notes(sizing: Sizing, listed: Shortlist) -> list[str]:
    """What the document says, for forms that hold only rows."""
    notes = _cautions(sizing, listed.reviews)
    if listed.doubtful:
        notes.append(f"{len(listed.doubtful)} of these pass only by the doubtful terms: see cautious_amps.")
    if listed.cut_short:
        notes.append(f"The lightest {len(listed.reviews)} are listed; --top 0 lists all.")
    return notes


def _what_to_try(sizing: Sizing) -> str:
    """What would help the conductor that fails the fewest checks."""
    if not sizing.candidates:
        if sizing.uncovered:
            return "The checks that were asked for cover none of this shape and material. Try others."
        return "The catalog has none of this shape and material. Try others."
    failed = min(sizing.failures, key=len, default=[])
    if failed and all(name in _REMEDIES for name in failed):
        return f"Try {' and '.join(dict.fromkeys(_REMEDIES[name] for name in failed))}."
    if sizing.requirement.supports is not None:
        return "No single tube carries the current, and the span checks cover nothing else."
    return "Try more conductors per phase, or other shapes and materials."


def _cautions(sizing: Sizing, reviews: Sequence[Review]) -> list[str]:
    """What was left out because a check could not be made on it, and what the list was not held to."""
    notes = [] if reviews else [f"No conductor meets this. {_what_to_try(sizing)}"]
    notes += [
        f"{len(names)} conductors are left out because a check cannot be made on them: {reason}."
        for reason, names in sizing.uncovered.items()
    ]
    if sizing.requirement.is_mechanical:
        unchecked: dict[str, str] = {}
        for review in reviews:
            unchecked = {check.name: check.remark for check in review.with_verdict(NOT_CHECKED)} | unchecked
        if named := "; ".join(f"{name.lower()} ({remark})" for name, remark in unchecked.items()):
            notes.append(f"Not checked: {named}.")
    return notes + design_cautions(reviews)
