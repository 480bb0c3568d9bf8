"""What a rating rests on, each item with its basis."""

from typing import NamedTuple

from pjmrate.assumptions.in_use import settings_in_use
from pjmrate.assumptions.profile import PJM_RATINGS, Rating, limit_class
from pjmrate.assumptions.settings import GUIDE, INFERRED, STANDARD, USER
from pjmrate.assumptions.study import Study
from pjmrate.conductors.shapes import Angles, Bars, Round, Strand, Tube
from pjmrate.units import INCH, LB_PER_KFT, MILE

DISCLAIMER = (
    "The pjm profile and method follow PJM's guide VI.e, revision 3. Items marked inferred are not stated in the "
    "guide. PJM has not reviewed or endorsed this program."
)


class Assumption(NamedTuple):
    label: str
    value: str
    basis: str


def limit_basis(study: Study, rating: Rating) -> str:
    kind = limit_class(study.conductor, study.application)
    if rating.duration or not any(
        own.name == rating.name and own.limits[kind] == rating.limits[kind] for own in PJM_RATINGS
    ):
        return USER
    return INFERRED if study.conductor.material.family in ("ACSS", "ACCR") else GUIDE


def describe_rating(study: Study, rating: Rating) -> str:
    if rating.duration is None:
        return f"{study.limit(rating):g} °C, steady state"
    reached = f"{study.limit(rating):g} °C ({rating.limit_at}) after {rating.duration / 60:g} min"
    return f"{reached} from {rating.preload:.0%} of normal"


def assumptions(study: Study) -> list[Assumption]:
    listed = [Assumption(one.setting.label, one.shown, one.basis) for one in settings_in_use(study)]
    limits = [
        Assumption(f"{rating.title} limit", describe_rating(study, rating), limit_basis(study, rating))
        for rating in study.profile.ratings
    ]
    return [*limits, *listed, *model_assumptions(study)]


def model_assumptions(study: Study) -> list[Assumption]:
    conductor, shape = study.conductor, study.conductor.shape
    items = [Assumption("Sun at night", "none", GUIDE)]
    if conductor.resistances:
        items.append(Assumption("AC resistance", "straight line through the two catalog values", STANDARD))
    else:
        usual = conductor.conductivity == conductor.material.conductivity
        basis = (INFERRED if conductor.material.name in ("6101", "copper") else GUIDE) if usual else USER
        items.append(Assumption("Conductivity", f"{conductor.conductivity:g} % IACS", basis))
        model = "concentric rings" if isinstance(shape, Tube) else "filament model"
        skin = (f"{conductor.skin_factor:g}", USER) if conductor.skin_factor else (f"{model}, isolated phase", INFERRED)
        items.append(Assumption("Skin effect", *skin))
    if isinstance(shape, Bars | Angles):
        items.append(
            Assumption("Faces cooled by wind", "all outer faces, scaled for wind angle as a cylinder is", INFERRED)
        )
        items.append(Assumption("Sun on the section", "falls on its bounding box", INFERRED))
        if shape.count > 1:
            flat = isinstance(shape, Bars) and shape.flat
            facing, slots = ("natural convection only", INFERRED if flat else GUIDE), "emissivity 0.95"
            if study.resolved["method"].value == "cautious":
                on_edge = isinstance(shape, Bars) and not flat
                facing = (
                    "the lower of the guide's and Bar-Cohen and Rohsenow's" if on_edge else "no convection",
                    INFERRED,
                )
                slots = "a deep groove's emissivity, at most 0.95" if isinstance(shape, Bars) else slots
            items.append(Assumption("Facing surfaces", *facing))
            items.append(Assumption("Gaps", f"{shape.gap / INCH:.4g} in, radiating with {slots}", INFERRED))
    if conductor.parallel > 1 or conductor.derating:
        items.append(Assumption("Conductors per phase", str(conductor.parallel), USER))
        items.append(
            Assumption("De-rating factor", f"{conductor.derating:g}" if conductor.derating else "none stated", USER)
        )
    return items


def conductor_facts(study: Study) -> list[tuple[str, float | str, str]]:
    """Label, value and unit."""
    conductor, shape = study.conductor, study.conductor.shape
    facts: list[tuple[str, float | str, str]] = [("Shape", shape.kind, ""), ("Material", conductor.material.name, "")]
    if isinstance(shape, Round):
        facts.append(("Outside diameter", shape.diameter / INCH, "in"))
    else:
        facts.append(("Width" if isinstance(shape, Bars) else "Leg", shape.width / INCH, "in"))
    if not isinstance(shape, Strand):
        facts.append(("Wall" if isinstance(shape, Tube) else "Thickness", shape.thickness / INCH, "in"))
        facts.append(("Metal area", round(shape.area / INCH**2, 3), "in²"))
    if isinstance(shape, Bars | Angles) and shape.count > 1:
        facts += [(f"Number of {shape.kind}s", shape.count, ""), ("Gap", shape.gap / INCH, "in")]
    if isinstance(shape, Bars):
        facts.append(("Position", "lying flat" if shape.flat else "on edge", ""))
    if not conductor.resistances:
        facts.append(("Conductivity", conductor.conductivity, "% IACS"))
    facts += [(f"AC resistance at {t:g} °C", ohms * MILE, "Ω/mi") for t, ohms in conductor.resistances or ()]
    if conductor.mass:
        facts.append(("Weight", round(conductor.mass / LB_PER_KFT / 1000, 3), "lb/ft"))
    if conductor.parallel > 1 or conductor.derating:
        facts += [("Conductors per phase", conductor.parallel, ""), ("De-rating factor", conductor.derating or 1, "")]
    return facts
