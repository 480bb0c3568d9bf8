"""The `pjmrate` command. Each command parses, calls and prints; heavy libraries load only when it runs."""

import gc
import inspect
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from pjmrate.cli import one_thread  # noqa: F401 (first, as it must come before NumPy)

# isort: split
from pjmrate.api.jobs.doors import __version__, is_disk_full, keeping_journal
from pjmrate.cli.commands import catalogs, check, design, dynamic, facilities, records, risk, serve, tables
from pjmrate.cli.console import give_up_output, prepare_streams, tell
from pjmrate.cli.help import OwnOptionsFirst, group_by, name_of
from pjmrate.errors import InputError, RatingWarning

JOBS: dict[str, Sequence[Callable[..., None]]] = {
    "Rating tables": (
        tables.report,
        tables.workbook,
        tables.table,
        tables.ampacity,
        tables.temperature,
        catalogs.conductors,
        catalogs.catalog_template,
    ),
    "Checking the old spreadsheet, a file or a record": (check.check, records.inspect, records.reproduce),
    "Design reviews": (design.size, design.review),
    "Facilities, for FERC Order 881": (
        facilities.facility,
        facilities.forecast,
        facilities.realtime,
        facilities.seasonal,
        facilities.facility_template,
    ),
    "Dynamic ratings and risk": (
        dynamic.short_time,
        dynamic.track,
        dynamic.radial,
        dynamic.sphere,
        risk.risk,
        risk.anneal,
    ),
    "In the browser": (serve.serve,),
}
COMMANDS = [command for commands in JOBS.values() for command in commands]
_MOST_FILES_NAMED = 12
_INTERRUPTED = 130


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
    app = typer.Typer(
        cls=group_by(JOBS),
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"max_content_width": 120},
    )
    app.callback()(_about)
    named = {name_of(command): command for command in COMMANDS}
    # Building every command's options takes longer than most commands do.
    for name in [first_word] if first_word in named else named:
        # \b keeps the example on one line, so that it can be copied.
        text = inspect.cleandoc(named[name].__doc__ or "").replace("Example:", "\b\nExample:")
        app.command(name, help=text, cls=OwnOptionsFirst)(named[name])
    return app


def _tell_what_stands(journal: dict[Path, bool]) -> None:
    """After a run that did not finish."""
    new = [path for path, written in journal.items() if written]
    old = [path for path, written in journal.items() if not written and os.path.exists(path)]  # noqa: PTH110
    for label, paths in (("New", new), ("From an earlier run", old)):
        more = (
            f", and {len(paths) - _MOST_FILES_NAMED} more up to {paths[-1]}" if len(paths) > _MOST_FILES_NAMED else ""
        )
        if paths:
            tell(f"{label}: {', '.join(map(str, paths[:_MOST_FILES_NAMED]))}{more}")
    tell("No other file was changed." if new else "No file was changed.")


def main(arguments: Sequence[str] | None = None) -> None:
    gc.set_threshold(50_000)  # The PDF engine makes so many objects that the default doubles its time.
    prepare_streams()
    words, shown = list(sys.argv[1:] if arguments is None else arguments), set()

    def show_once(message: Warning | str, *_: Any) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            tell(f"Warning: {message}")

    with warnings.catch_warnings(), keeping_journal() as journal:
        warnings.simplefilter("always", RatingWarning)
        warnings.showwarning = show_once  # type: ignore[assignment]
        try:
            build_app(words[0] if words else "")(words, prog_name="pjmrate")
        except InputError as error:
            tell(f"Error: {error}")
            if not all(journal.values()):
                _tell_what_stands(journal)
            sys.exit(2)
        except OSError as error:
            if not is_disk_full(error):
                raise
            give_up_output()
            tell("Error: the disk is full.")
            sys.exit(2)
        except SystemExit as stop:
            if stop.code == _INTERRUPTED:
                tell("Interrupted.")
                _tell_what_stands(journal)
            raise
