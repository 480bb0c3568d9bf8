"""The commands for design work, and the local page."""

import inspect
from typing import Annotated

import typer

from pjmrate import units
from pjmrate.api.inputs import arranged
from pjmrate.assumptions.settings import SETTINGS
from pjmrate.cli.context import Context, with_context
from pjmrate.cli.options import (
    ARRANGEMENT,
    OUTPUT,
    Ambient,
    Engine,
    Folder,
    Option,
    flag,
    option,
    tell,
    tell_written,
    text_option,
    typed,
    typed_if,
)
from pjmrate.conductors.shapes import Bars
from pjmrate.errors import InputError, warn
from pjmrate.studies.design.size import Requirement, matching, required_amps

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


def _requirement(context: Context) -> Requirement:
    def read(name: str, kind: units.Quantity) -> float | None:
        return typed_if(name.replace("_", "-"), context.own[name], kind)

    kv = read("kv", units.KILOVOLTS)
    amps = required_amps(read("current", units.CURRENT), read("mva", units.MVA), kv, "current")
    emergency = required_amps(read("emergency", units.CURRENT), read("emergency_mva", units.MVA), kv, "emergency")
    if amps is None:
        raise InputError("give --current, or --mva and --kv.")
    ambient = typed("ambient", context.own["ambient"], units.TEMPERATURE, "ambient_c")
    limits = read("max_temperature", units.TEMPERATURE), read("span", units.LENGTH), read("coldest", units.TEMPERATURE)
    return Requirement(amps, ambient, emergency, context.own["emergency_rating"], *limits)


def _warn_of_fittings(context: Context, rows: list[dict]) -> None:
    from pjmrate.reports.design import fittings_caution

    if context.format != "text" and (hot := [row["conductor"] for row in rows if row["over_120_c"]]):
        warn(fittings_caution(hot))


@with_context(more=_REQUIREMENT)
def size(
    context: Context,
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
    from pjmrate.api.design import run_sizing

    parallel, derating, flat = context.arrangement
    found = matching(context.catalog.conductors, shape or [], material or [])
    candidates = [
        arranged(one, parallel, derating, flat and isinstance(one.shape, Bars))
        for one in found
        if one.parallel == 1 or not parallel
    ]
    most = (_ON_SCREEN if context.format == "text" else None) if top is None else top or None
    rows, studies, document, record = run_sizing(candidates, context.profile, _requirement(context), most)
    context.warn_of_cautions(*studies)
    _warn_of_fittings(context, rows)
    context.emit(lambda: document, rows, record)
    if not rows and context.format != "text":
        tell("No conductor meets this.")
    if len(rows) == most:
        tell(f"The lightest {most} are listed; --top 0 lists all.")


@with_context(more=_REQUIREMENT)
def review(
    context: Context,
    conductors: Annotated[list[str], typer.Argument(metavar="CONDUCTOR...", help="Up to eight conductors.")],
    out: Folder = OUTPUT,
    pdf_engine: Engine = "auto",
) -> None:
    """Write a design review, as Excel and PDF: conductors side by side against a requirement.

    Example: pjmrate review "4in sch40 6063" "4in sch80 6063" --current 3000 --emergency 3800 --ambient 40C
    """
    from pjmrate.api.design import run_review
    from pjmrate.api.publishing import write_document

    rows, document, results, record = run_review([context.study(name) for name in conductors], _requirement(context))
    tell_written(write_document(document, out, "design-review", pdf_engine))
    _warn_of_fittings(context, rows)
    context.emit(lambda: results, rows, record)


@with_context(without=(*SETTINGS, *ARRANGEMENT, "format", "record"))
def serve(
    context: Context,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="Default: 8605, or any free port.")
    ] = None,
    browser: Annotated[bool, flag("--browser/--no-browser", "Open the page in the browser.")] = True,
) -> None:
    """Run the page in your browser, on this computer only. Ctrl+C stops it.

    Example: pjmrate serve --port 8605
    """
    from pjmrate.web.server import run

    run(context.catalog, context.profile, port, browser)
