"""The doubts that every document prints beside a conductor's rating."""

from collections.abc import Iterable

import numpy as np

from pjmrate.assumptions.profile import DESIGN_AMBIENT
from pjmrate.assumptions.study import Study
from pjmrate.conductors.shapes import Angles, Bars, Flat, Round

NOTABLE_SHORTFALL = 0.05  # of method cautious, beyond which both figures are given
# How far each method rates stacked bars above the tables of the Copper Development Association and DIN 43671.
_MISSES = {"pjm": ("7 to 14 %", "66 %"), "cautious": ("1 to 8 %", "30 %")}


def cautions(study: Study) -> list[str]:
    return cautions_of([study])


def cautions_of(studies: Iterable[Study]) -> list[str]:
    """Each once. A conductor that stands at many sites has both figures for the one where they differ most."""
    notes: dict[str, None] = {}
    worst: dict[str, tuple[float, str]] = {}
    for study in studies:
        figures = both_figures(study)
        notes |= dict.fromkeys(_other_cautions(study) if figures else general_cautions(study))
        if figures:
            rated, cautious = figures
            found = cautious / rated, _both_figures_caution(study, rated, cautious)
            worst[study.conductor.name] = min(found, worst.get(study.conductor.name, found))
    return [*(text for _, text in worst.values()), *notes]


def general_cautions(study: Study) -> list[str]:
    """For a document that shows the cautious rating itself."""
    shape = study.conductor.shape
    of_shape = [] if isinstance(shape, Round) else [_shape_caution(shape, study.conditions(DESIGN_AMBIENT).method)]
    return of_shape + _other_cautions(study)


def both_figures(study: Study) -> tuple[float, float] | None:
    """The normal rating by day at the design ambient, as rated and by method cautious, if that is notably lower."""
    shape, conditions = study.conductor.shape, study.conditions(DESIGN_AMBIENT)
    # CIGRE 601 has no term of the guide's, and single flat sections have no doubtful one.
    if conditions.method in ("cautious", "cigre601") or not (isinstance(shape, Round) or shape.count > 1):
        return None
    rated, cautious = (
        study.ampacity(DESIGN_AMBIENT, study.limit(), method=method, night=False)
        for method in (conditions.method, "cautious")
    )
    # Of settings that are arrays, the worst case.
    shortfall = np.nan_to_num(1 - cautious / np.where(rated > 0, rated, np.nan))
    if not np.any(shortfall > NOTABLE_SHORTFALL):
        return None
    worst = np.argmax(shortfall)
    return float(rated.flat[worst]), float(cautious.flat[worst])


def _both_figures_caution(study: Study, rated: float, cautious: float) -> str:
    shape, method = study.conductor.shape, study.conditions(DESIGN_AMBIENT).method
    if isinstance(shape, Round):
        reason = "It allows less cooling in still air."
    elif isinstance(shape, Bars) and not shape.flat:
        reason = "It allows for the narrow gaps, and lies nearer the published indoor tables; no outdoor one is known."
    else:
        reason = "It counts no convection inside the section, so it is a lower bound; no published rating decides."
    return (
        f"{study.conductor.name}: {rated:.0f} A by method {method}, but {cautious:.0f} A by method cautious, "
        f"{100 * (1 - cautious / rated):.1f} % less (normal rating by day in {DESIGN_AMBIENT:g} °C air). {reason}"
    )


def _shape_caution(shape: Flat, method: str) -> str:
    if isinstance(shape, Bars) and shape.count > 1:
        on_cda, on_din = _MISSES.get(method, _MISSES["pjm"])
        return (
            "No published outdoor rating confirms this model for multiple bars or for sun on flat shapes. In still "
            f"air it rates multiple bars {on_cda} above the Copper Development Association's tables, and thin ones "
            f"up to {on_din} above DIN 43671."
        )
    if isinstance(shape, Angles):
        also = "double angles or for " if shape.count > 1 else ""
    else:
        also = "bars lying flat or for " if shape.flat else ""
    return f"No published outdoor rating confirms this model for {also}sun on flat shapes."


def _other_cautions(study: Study) -> list[str]:
    conductor, notes = study.conductor, []
    if conductor.parallel > 1 and conductor.derating is None:
        notes.append(f"{conductor.parallel} conductors in parallel are rated with no de-rating factor.")
    if "unconfirmed" in conductor.source:
        notes.append(f"The size of {conductor.name} is unconfirmed: check it against the supplier's drawing.")
    return notes
