"""The options that commands share, and the one way in which a command runs its job and shows the result."""

import functools
import inspect
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from pjmrate import units
from pjmrate.api.jobs import doors
from pjmrate.api.jobs.doors import SETTINGS, TITLE_BLOCK, Job, Output, Result
from pjmrate.cli.console import FORMATS, show, showing_progress, tell, tell_written
from pjmrate.cli.options import Option, flag, option, typed_if
from pjmrate.errors import InputError, unknown, warn

ARRANGEMENT = ("parallel", "derating", "flat")
# `--date` is the sun's.
_TITLE_OPTIONS = {"issued" if key == "date" else key: key for key in TITLE_BLOCK}
_OF_DOCUMENTS = ("pdf_engine", *_TITLE_OPTIONS)


@dataclass
class Shared:
    given: dict[str, Any]  # the shared options
    own: dict[str, Any]  # the command's own

    def __post_init__(self) -> None:
        if self.format not in FORMATS:
            raise unknown("format", self.format, FORMATS)

    @property
    def format(self) -> str:
        return str(self.given.get("format", "text")).lower()

    def job_fields(self) -> dict[str, Any]:
        given = self.given
        texts = {key: str(given[key]) for key in SETTINGS if given.get(key) is not None}
        settings = doors.parse_settings(texts, lambda key: f"--{key.replace('_', '-')}")
        fields = {
            "profile": doors.profile_of(given.get("profile", "pjm")).changed(**settings),
            "catalog": doors.sources_of(given.get("catalog")),
            "catalog_sheet": given.get("catalog_sheet"),
            "sheet": given.get("sheet"),
            "columns": doors.parse_mapping(given.get("column") or []),
            "values": doors.parse_mapping(given.get("set") or [], "set"),
            "ignore": tuple(given.get("ignore") or ()),
        }
        if "parallel" in given:
            fields |= {key: typed_if(key, given[key], units.FRACTION) for key in ("parallel", "derating")}
            fields["flat"] = given["flat"]
        return fields

    def output(self) -> Output:
        given = self.given
        return Output(
            folder=self.own.get("out"),
            pdf_engine=given.get("pdf_engine", "auto"),
            title_block={key: given[name] for name, key in _TITLE_OPTIONS.items() if given.get(name) is not None},
            record_file=given.get("record"),
            workers=len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1,
        )

    def run(self, kind: type[Job], then: Callable[[Result], Iterable[Path] | None] | None = None, **own: Any) -> None:
        """`then` may refuse the result, or write more files, before anything is shown."""
        with showing_progress():
            result = kind(**self.job_fields() | own).run(self.output())
            more = (then(result) if then else None) or ()
            paths = [*more, *result.write()]
        tell_written(paths)
        # In a terminal, the result shows its own progress.
        with nullcontext() if sys.stdout.isatty() else showing_progress():
            show(result, self.format)
        if self.format != "text":
            for note in result.notes:
                tell(note)
            for caution in result.cautions:
                warn(caution)
        if result.outcome.refusal:
            raise InputError(result.outcome.refusal)
        if not result.outcome.passed:
            raise typer.Exit(1)


def _shared_options() -> dict[str, Option]:
    repeated = list[str] | None
    options: dict[str, tuple[Any, Any, Any]] = {
        "format": (str, option("|".join(FORMATS), "What to print."), "text"),
        "record": (Path | None, option("FILE", "Write the record of this run, for `pjmrate reproduce`."), None),
        "parallel": (str | None, option("2", "Conductors per phase."), None),
        "derating": (str | None, option("0.9", "De-rating factor for parallel conductors."), None),
        "flat": (bool, flag("--flat", "Bars lie flat, not on edge."), False),
        "catalog": (list[Path] | None, option("FILE", "Your own conductors. Repeatable."), None),
        "catalog_sheet": (str | None, option("NAME", "The sheet of the catalog to read. Default: all."), None),
        "sheet": (str | None, option("NAME", "The sheet to read, where several could be meant."), None),
        "column": (repeated, option("OURS=THEIRS", "Map a column of your file. Repeatable."), None),
        "set": (repeated, option("OURS=VALUE", "Supply a column that your file lacks. Repeatable."), None),
        "ignore": (repeated, option("NAME", "Leave out a sheet, column or row of your file. Repeatable."), None),
        "pdf_engine": (str, option("auto|weasyprint|typst", "What draws the PDF."), "auto"),
    }
    for name, key in _TITLE_OPTIONS.items():
        options[name] = (str | None, option("TEXT", f"Title block: {key.replace('_', ' ')}."), None)
    options["profile"] = (str, option("NAME_OR_TOML", "The assumptions: pjm, or your own file."), "pjm")
    for key, setting in SETTINGS.items():
        name = key.replace("_", "-")
        if setting.is_switch:
            opposite = "day" if key == "night" else f"no-{name}"
            options[key] = (bool | None, flag(f"--{name}/--{opposite}", f"{setting.label}."), None)
        else:
            options[key] = (str | None, option(setting.example, f"{setting.label}.", f"--{name}"), None)
    return {name: (Annotated[kind, declared], default) for name, (kind, declared, default) in options.items()}


def with_shared(
    without: Iterable[str] = (),
    reads_table: bool = False,
    documents: bool = False,
    more: Mapping[str, Option] | None = None,
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the shared options, after its own, and pass them to it as its first argument.

    `--sheet` means the catalog's sheet unless the command `reads_table` of its own. One that writes `documents` gets
    the PDF engine and the title block. `more` are options that a few commands have in common; their values join the
    command's own in `Shared.own`. An option of the command's named `out` is the folder for its files.
    """
    left_out = {*without, *(() if reads_table else ("catalog_sheet",)), *(() if documents else _OF_DOCUMENTS)}
    family = more or {}

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        own = list(inspect.signature(command).parameters.values())[1:]
        shared = {name: entry for name, entry in _SHARED.items() if name not in left_out}

        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            given = Shared({name: arguments.pop(name) for name in shared}, arguments)
            command(given, **{name: value for name, value in arguments.items() if name not in family})

        added = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
            for name, (annotation, default) in {**family, **shared}.items()
        ]
        run.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *added)}
        run.first_shared = next(iter(shared), None)  # type: ignore[attr-defined]
        return run

    return decorate


_SHARED = _shared_options()
