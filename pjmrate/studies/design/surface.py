"""The voltage gradient at a round conductor's surface."""

from dataclasses import dataclass

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.shapes import Round
from pjmrate.errors import InputError
from pjmrate.mechanical import gradient
from pjmrate.studies.design.requirement import Requirement


@dataclass(frozen=True)
class SurfaceGradient:
    """In volts and meters."""

    to_ground: float
    radius: float
    count: int
    equivalent_height: float
    equivalent_radius: float

    @property
    def mean(self) -> float:
        return float(
            gradient.mean_gradient(
                self.to_ground, self.radius, self.count, self.equivalent_height, self.equivalent_radius
            )
        )

    @property
    def greatest(self) -> float:
        return float(gradient.greatest_gradient(self.mean, self.equivalent_height, self.equivalent_radius))


def why_no_gradient(conductor: Conductor, requirement: Requirement) -> str:
    """Empty where it can be computed."""
    if not isinstance(conductor.shape, Round) or conductor.parallel > gradient.MOST_IN_BUNDLE:
        return "the equations cover one to three round conductors only"
    bundle = ("bundle_spacing_m",) if conductor.parallel > 1 else ()
    lacking = requirement.lacking("kv", "height_m", "spacing_m", *bundle)
    return f"needs {', '.join(lacking)}" if lacking else ""


def surface_gradient(conductor: Conductor, requirement: Requirement) -> SurfaceGradient | None:
    kv, height, spacing = requirement.kv, requirement.height_m, requirement.spacing_m
    if why_no_gradient(conductor, requirement) or not (kv and height and spacing):
        return None
    radius = conductor.shape.box[0] / 2
    found = SurfaceGradient(
        to_ground=float(gradient.voltage_to_ground(1000 * kv)),
        radius=radius,
        count=conductor.parallel,
        equivalent_height=float(gradient.equivalent_height(height, spacing)),
        equivalent_radius=float(
            gradient.equivalent_radius(radius, conductor.parallel, requirement.bundle_spacing_m or 0.0)
        ),
    )
    if found.equivalent_height <= found.equivalent_radius:
        raise InputError(f"the height and phase spacing leave no room for {conductor.name}. Check both.", "height")
    return found
