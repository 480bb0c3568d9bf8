"""The doubts that every document prints beside a conductor's rating."""

from pjmrate.assumptions.study import Study
from pjmrate.conductors.shapes import Angles, Bars


def cautions(study: Study) -> list[str]:
    conductor, shape = study.conductor, study.conductor.shape
    notes = []
    if isinstance(shape, Bars) and shape.count > 1:
        notes.append(
            "No published outdoor rating confirms this model for multiple bars or for sun on flat shapes, and in "
            "still air it rates multiple bars 7 to 14 % above the Copper Development Association's tables."
        )
    elif isinstance(shape, Bars | Angles):
        flat = isinstance(shape, Bars) and shape.flat
        what = "double angles or for " if shape.count > 1 else "bars lying flat or for " if flat else ""
        notes.append(f"No published outdoor rating confirms this model for {what}sun on flat shapes.")
    if conductor.parallel > 1 and conductor.derating is None:
        notes.append(f"{conductor.parallel} conductors in parallel are rated with no de-rating factor.")
    if "unconfirmed" in conductor.source:
        notes.append("This size is unconfirmed: check it against the supplier's drawing.")
    return notes
