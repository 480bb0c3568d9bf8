"""The `pjmrate` command. Each command parses, calls and prints; heavy libraries load only when it runs."""

import gc
import inspect
import io
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from pjmrate.cli import check, design, dynamic, facilities, risk, tables
from pjmrate.errors import InputError, RatingWarning
from pjmrate.version import __version__

COMMANDS: Sequence[Callable[..., None]] = (
    tables.conductors,
    tables.table,
    tables.report,
    tables.ampacity,
    tables.temperature,
    check.catalog_template,
    check.check,
    facilities.facility,
    facilities.forecast,
    facilities.realtime,
    facilities.seasonal,
    dynamic.short_time,
    dynamic.track,
    dynamic.radial,
    dynamic.sphere,
    risk.risk,
    risk.anneal,
    design.size,
    design.review,
    design.serve,
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"pjmrate {__version__}")
        raise typer.Exit


def _about(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Thermal ratings of substation conductors by the IEEE 605 heat balance.

    Example: pjmrate report "4in sch80 6063"
    """


def build_app(first_word: str = "") -> typer.Typer:
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_about)
    named = {command.__name__.replace("_", "-"): command for command in COMMANDS}
    # Building every command's options takes longer than most commands do.
    for name in [first_word] if first_word in named else named:
        # \b keeps the example on one line, so that it can be copied.
        app.command(name, help=inspect.cleandoc(named[name].__doc__ or "").replace("Example:", "\b\nExample:"))(
            named[name]
        )
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    gc.set_threshold(50_000)  # The PDF engine makes so many objects that the default doubles its time.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    words, shown = list(sys.argv[1:] if arguments is None else arguments), set()

    def show_once(message: Warning | str, *_: Any) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            print(f"Warning: {message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", RatingWarning)
        warnings.showwarning = show_once  # type: ignore[assignment]
        try:
            build_app(words[0] if words else "")(words, prog_name="pjmrate")
        except InputError as error:
            print(f"Error: {error}", file=sys.stderr)
            sys.exit(2)
