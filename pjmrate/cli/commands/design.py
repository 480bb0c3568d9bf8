"""The commands for design work."""

from typing import Annotated, Any

import typer

from pjmrate import units
from pjmrate.api.jobs.doors import USUAL_FOLDER
from pjmrate.api.requirements import TYPED, numbers_of, requirement_of, system_of
from pjmrate.cli.options import Folder, option, text_option, typed_if
from pjmrate.cli.shared import Shared, with_shared

_REQUIREMENT = {name: text_option(one.example, one.help) for name, one in TYPED.items()}


def _required(shared: Shared) -> dict[str, Any]:
    def read(name: str, kind: units.Quantity, range_of: str) -> float | None:
        return typed_if(name.replace("_", "-"), shared.own[name], kind, range_of)

    return {"requirement": requirement_of(numbers_of(read, shared.own), shared.own), "units": system_of(shared.own)}


@with_shared(more=_REQUIREMENT)
def size(
    shared: Shared,
    shape: Annotated[list[str] | None, option("tube|bar|angle|strand", "Only this shape. Repeatable.")] = None,
    material: Annotated[list[str] | None, option("6063", "Only this material or metal. Repeatable.")] = None,
    top: Annotated[
        int | None,
        typer.Option(
            min=0,
            metavar="5",
            help="How many to list; 0 for all. As text, of each shape. Default: a few, or all in CSV.",
        ),
    ] = None,
) -> None:
    """List the conductors that carry a current and stand a fault, lightest first.

    Example: pjmrate size --current 3000 --ambient 40C --shape tube --span 40ft
    """
    from pjmrate.api.design import SizeJob, few_of_each

    shapes, on_screen = tuple(shape or ()), shared.format == "text"
    most = few_of_each(shapes) if top is None and on_screen else top or None
    shared.run(
        SizeJob, top=most, by_shape=on_screen, shapes=shapes, materials=tuple(material or ()), **_required(shared)
    )


@with_shared(documents=True, more=_REQUIREMENT)
def review(
    shared: Shared,
    conductors: Annotated[list[str], typer.Argument(metavar="CONDUCTOR...", help="Up to eight conductors.")],
    out: Folder = USUAL_FOLDER,
) -> None:
    """Write a design review, as Excel and PDF: rating, fault heating, stress, sag and insulators.

    Example: pjmrate review "4in sch80 6063" --current 3000 --ambient 40C --fault 24kA --clearing 0.25s
    --x-over-r 20 --spacing 9ft --span 30ft --supports 3 --ice 0.5in --wind-pressure 4psf --insulator 2000lbf
    """
    from pjmrate.api.design import ReviewJob

    shared.run(ReviewJob, conductors=tuple(conductors), **_required(shared))
