"""The conductors of a drop-down workbook, and the classes and forms by which its cells tell them apart."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from pjmrate.assumptions.in_use import InUse
from pjmrate.assumptions.profile import DESIGN_AMBIENT, surface_class
from pjmrate.assumptions.study import Study
from pjmrate.conductors.catalog import name_key
from pjmrate.conductors.conductor import Conductor, ResistanceAt
from pjmrate.conductors.materials import MATERIALS
from pjmrate.conductors.shapes import Angles, Bars, Round, Shape, Strand, Tube
from pjmrate.errors import InputError
from pjmrate.studies.tables.rating_table import ConductorReport, settings_of_workbook
from pjmrate.thermal.convection import cigre
from pjmrate.thermal.methods import method_for

# One shape for each set of formulas. Their sizes matter only in that they make them so.
ROUND_FORMS: tuple[Shape, ...] = (Tube(0.1, 0.01), Strand(0.03), Strand(0.03, strand_diameter=0.01))
FLAT_FORMS: tuple[Shape, ...] = (Bars(0.1, 0.01, 2, 0.01), Bars(0.1, 0.01, 2, 0.01, True), Angles(0.1, 0.01, 1, 0.01))
_ONE_OF_EACH_SURFACE = (
    Conductor("", ROUND_FORMS[0], MATERIALS["6063"], 55),
    Conductor("", FLAT_FORMS[0], MATERIALS["copper"], 98),
    Conductor("", ROUND_FORMS[1], MATERIALS["aac"], 61, resistances=(ResistanceAt(25, 7e-5), ResistanceAt(75, 8e-5))),
)


def form_of(shape: Shape) -> int:
    """Its place among the forms, from 1."""
    if isinstance(shape, Round):
        return 1 + [cigre.forced_law(form) for form in ROUND_FORMS].index(cigre.forced_law(shape))
    if isinstance(shape, Bars) and shape.count > 1:
        return 5 if shape.flat else 4
    return 6


def refusal(study: Study) -> str:
    """Why the method or the frequency rules this conductor out; "" if neither does."""
    conductor, conditions = study.conductor, study.conditions(DESIGN_AMBIENT)
    try:
        method_for(conductor.shape, conditions).convection(conductor.shape, conditions)
        if conductor.resistances or conductor.skin_factor:
            conductor.resistance_curve(conditions.frequency_hz)
    except InputError as error:
        return str(error)
    return ""


def list_names(conductors: Sequence[Conductor]) -> list[str]:
    """A bundle has the name of one of its conductors, so it may need its count in front."""
    uses = Counter(name_key(one.name) for one in conductors)

    def name(one: Conductor) -> str:
        is_arranged = one.parallel > 1 or one.derating is not None
        if is_arranged and (uses[name_key(one.name)] > 1 or one.named_count == one.parallel):
            return f"{one.parallel} x {one.name}"
        return one.name

    names = [" ".join(name(one).split()) for one in conductors]
    if twice := [text for text, count in Counter(map(str.casefold, names)).items() if count > 1]:
        raise InputError(f'two different conductors are named "{twice[0]}". Give each a name of its own.', "conductor")
    return names


class Listed(NamedTuple):
    name: str  # in the drop-down
    study: Study
    refusal: str


@dataclass(frozen=True)
class Selection:
    listed: Sequence[Listed]
    report: ConductorReport  # of the one that the workbook opens with

    @property
    def opening(self) -> Listed:
        return next(one for one in self.listed if one.study is self.report.study)

    @property
    def by_surface(self) -> dict[str, Study]:
        """Any conductor may be typed in, so every class is needed whatever is listed."""
        return {surface_class(one): replace(self.report.study, listed=one) for one in _ONE_OF_EACH_SURFACE}

    @property
    def forms(self) -> tuple[Shape, ...]:
        """Those that the method covers."""
        return ROUND_FORMS if refusal(self.by_surface["rigid_copper"]) else ROUND_FORMS + FLAT_FORMS

    @property
    def settings(self) -> dict[str, InUse]:
        covered = [one for one in self.by_surface.values() if one.listed.shape in self.forms]
        return settings_of_workbook([self.report.study, *covered])
