"""The commands for design work."""

import inspect
from typing import TYPE_CHECKING, Annotated

import typer

from pjmrate import units
from pjmrate.api.jobs.doors import USUAL_FOLDER, Result
from pjmrate.cli.console import tell
from pjmrate.cli.options import (
    Ambient,
    Folder,
    Option,
    option,
    text_option,
    typed,
    typed_if,
)
from pjmrate.cli.shared import Shared, with_shared
from pjmrate.errors import InputError

if TYPE_CHECKING:
    from pjmrate.api.design import Requirement

_REQUIREMENT: dict[str, Option] = {
    "ambient": (Ambient, inspect.Parameter.empty),
    "current": text_option("3000", "The normal current required."),
    "mva": text_option("1200", "In place of --current; needs --kv."),
    "kv": text_option("230", "Line-to-line voltage."),
    "emergency": text_option("3600", "The emergency current required."),
    "emergency_mva": text_option("1400", "In place of --emergency."),
    "emergency_rating": text_option("24h|1h", "The rating that must carry it. Default: 24h."),
    "max_temperature": text_option("85C", "Cap the conductor's temperature, for attached equipment."),
    "span": text_option("40ft", "Give the thermal expansion of this span."),
    "coldest": text_option("-20F", "Where expansion starts. Default: the table's coldest row."),
}
_ON_SCREEN = 20


def _requirement(shared: Shared) -> "Requirement":
    from pjmrate.api.design import Requirement, required_amps

    def read(name: str, kind: units.Quantity) -> float | None:
        return typed_if(name.replace("_", "-"), shared.own[name], kind)

    kv = read("kv", units.KILOVOLTS)
    amps = required_amps(read("current", units.CURRENT), read("mva", units.MVA), kv, "current")
    emergency = required_amps(read("emergency", units.CURRENT), read("emergency_mva", units.MVA), kv, "emergency")
    if amps is None:
        raise InputError("give --current, or --mva and --kv.")
    ambient = typed("ambient", shared.own["ambient"], units.TEMPERATURE, "ambient_c")
    limits = read("max_temperature", units.TEMPERATURE), read("span", units.LENGTH), read("coldest", units.TEMPERATURE)
    return Requirement(amps, ambient, emergency, shared.own["emergency_rating"], *limits)


@with_shared(more=_REQUIREMENT)
def size(
    shared: Shared,
    shape: Annotated[list[str] | None, option("tube|bar|angle|strand", "Only this shape. Repeatable.")] = None,
    material: Annotated[list[str] | None, option("6063", "Only this material or metal. Repeatable.")] = None,
    top: Annotated[
        int | None,
        typer.Option(min=0, metavar="20", help="How many to list; 0 for all. Default: 20 as text, else all."),
    ] = None,
) -> None:
    """List the conductors that carry a required current, lightest first.

    Example: pjmrate size --current 3000 --ambient 40C --shape tube --span 40ft
    """
    from pjmrate.api.design import SizeJob

    most = (_ON_SCREEN if shared.format == "text" else None) if top is None else top or None

    def tell_if_cut(result: Result) -> None:
        if len(result.outcome.studies) == most:
            tell(f"The lightest {most} are listed; --top 0 lists all.")

    filters = {"shapes": tuple(shape or ()), "materials": tuple(material or ())}
    shared.run(SizeJob, tell_if_cut, requirement=_requirement(shared), top=most, **filters)


@with_shared(documents=True, more=_REQUIREMENT)
def review(
    shared: Shared,
    conductors: Annotated[list[str], typer.Argument(metavar="CONDUCTOR...", help="Up to eight conductors.")],
    out: Folder = USUAL_FOLDER,
) -> None:
    """Write a design review, as Excel and PDF: conductors side by side against a requirement.

    Example: pjmrate review "4in sch40 6063" "4in sch80 6063" --current 3000 --emergency 3800 --ambient 40C
    """
    from pjmrate.api.design import ReviewJob

    shared.run(ReviewJob, conductors=tuple(conductors), requirement=_requirement(shared))
