"""Tells a table that is labeled wrongly from one that was made with other settings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pjmrate.assumptions.profile import Profile
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import MATERIALS
from pjmrate.conductors.rows import lying_flat
from pjmrate.conductors.shapes import Bars, Round
from pjmrate.studies.check.knobs import Changes
from pjmrate.studies.check.legacy import LegacyCell, Subject
from pjmrate.studies.check.recompute import Recomputer

LEAST_CELLS = 5
_MOST_TABLES, _CELLS_TRIED = 12, 24
_LEAST_ABSORPTIVITY = 0.1  # Bright new metal takes in about 0.2 of the sun.
_CONDUCTIVITY_RANGE, _SKIN_RANGE = 0.12, 0.15  # about the catalog's value
_NIGHT = 'these look like night values. Label them "Night", or give --night'
_ANOTHER = "these look like the values of another size or alloy"


def wrong_labels(cells: Sequence[LegacyCell], profile: Profile, others: Sequence[Conductor]) -> list[str]:
    """For each conductor whose cells the present settings reproduce under another label, and not under their own."""
    by_conductor = defaultdict(list)
    for cell in cells:
        by_conductor[cell.subject.conductor].append(cell)
    samples = {one: own[:: 1 + len(own) // _CELLS_TRIED] for one, own in by_conductor.items()}
    missed = [one for one, own in samples.items() if len(own) >= LEAST_CELLS and not _reproduced(own, profile, 0.01)]
    found = []
    for conductor in missed[:_MOST_TABLES]:
        tried = _relabeled(samples[conductor], others)
        if likeness := next((words for words, relabeled in tried if _reproduced(relabeled, profile)), None):
            found.append(f"{conductor.name}: {likeness}")
    return found


def _reproduced(cells: Sequence[LegacyCell], profile: Profile, share: float = 1e-3) -> bool:
    filed = Recomputer(cells, profile)
    return bool(np.all(np.abs(filed.rate(profile) - filed.amps) <= 0.6 * filed.steps + share * filed.amps))


def _relabeled(cells: list[LegacyCell], others: Sequence[Conductor]) -> Iterator[tuple[str, list[LegacyCell]]]:
    nights = {cell.night for cell in cells}
    flipped = (
        _NIGHT if nights == {False} else "these look like day values" if all(nights) else "day and night look swapped"
    )
    yield flipped, [cell._replace(night=not cell.night) for cell in cells]
    taken = cells[0].subject.conductor
    flat = [lying_flat(taken)] if isinstance(taken.shape, Bars) else []
    for other in (*flat, *(one for one in others if _is_near(one, taken))):
        arranged = replace(other, parallel=taken.parallel, derating=taken.derating)
        subjects = {cell.subject: Subject(arranged, cell.subject.stated) for cell in cells}
        yield f"these look like the values of {other.name}", [c._replace(subject=subjects[c.subject]) for c in cells]


def _is_near(one: Conductor, other: Conductor) -> bool:
    sizes = [shape.diameter if isinstance(shape, Round) else shape.width for shape in (one.shape, other.shape)]
    return one.shape.kind == other.shape.kind and max(sizes) <= 1.35 * min(sizes)


def why_implausible(changes: Changes, conductors: Sequence[Conductor]) -> str | None:
    """Fitted values that no one would have typed stand in for something else."""
    for knob, value in changes.items():
        own = [one for one in conductors if one.material.name == knob.scope]
        if "absorptivity" in knob.fields and value < _LEAST_ABSORPTIVITY:
            return f"only a surface that takes in no sun would fit, so {_NIGHT}"
        if knob.fields == ("sun_time",) and not 7 <= value <= 17:
            return f"only a sun at the horizon would fit, so {_NIGHT}"
        if knob.fields == ("conductivity",) and all(
            abs(value / one.conductivity - 1) > _CONDUCTIVITY_RANGE for one in own
        ):
            return f"{value:.3g} % IACS would fit, which {knob.scope} does not have, so {_likeness(value, own[0])}"
        if knob.fields == ("skin_factor",) and abs(value / _skin_factor(own[0]) - 1) > _SKIN_RANGE:
            return f"a skin factor of {value:.3g} would fit, far from {_skin_factor(own[0]):.3g}, so {_ANOTHER}"
    return None


def _likeness(conductivity: float, conductor: Conductor) -> str:
    alloys = [
        one.name
        for one in MATERIALS.values()
        if one.metal is conductor.material.metal and one.conductivity and not one.stranded_only
        if abs(conductivity / one.conductivity - 1) < 0.05
    ]
    return f"these look like {' or '.join(alloys)}" if alloys else _ANOTHER


def _skin_factor(conductor: Conductor) -> float:
    return float(conductor.resistance_curve(60.0)(90.0) / conductor.dc_resistance(90.0))
