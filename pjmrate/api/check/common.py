"""What a check of conductors and a check of facilities share."""

from collections.abc import Callable, Collection, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from pjmrate import progress
from pjmrate.api.jobs.job import Context
from pjmrate.api.jobs.result import Medium
from pjmrate.errors import InputError
from pjmrate.readers.cells.source import Source
from pjmrate.readers.check import NoTable
from pjmrate.studies.check.comparison import Comparison, Unreadable

if TYPE_CHECKING:
    from pjmrate.api.check.job import CheckJob

_Read = TypeVar("_Read")
CELLS_LISTED = {Medium.SCREEN: 15, Medium.PAGE: 50, Medium.PAPER: 2000}


def read_each(
    job: "CheckJob", context: Context, read: Callable[[Source], _Read]
) -> tuple[list[_Read], list[Unreadable], list[str]]:
    """What was read, what could not be, and what was passed over. Of several files, a bad one stops nothing."""
    if job.is_of_one_file:
        return [read(job.legacy_files[0])], [], []
    passed_over = [f"{name} (no table file)" for name in job.other_files]

    def is_wanted(name: str) -> bool:
        naming = [one for one in job.ignore if one.replace("\\", "/").casefold() == name.casefold()]
        for one in naming:
            context.reading.take("ignore", one)
            passed_over.append(f"{name} (--ignore names it)")
        return not naming

    found, unreadable = [], [one for one in job.unopened if is_wanted(one.name)]
    for source in progress.steps([one for one in job.legacy_files if is_wanted(one.name)], "Checking"):
        try:
            found.append(read(source))
        except InputError as error:
            if isinstance(error, NoTable) and source.name.lower().endswith(".txt") and not error.has_numbers:
                passed_over.append(f"{source.name} (text without a table)")
            else:
                reason = str(error).partition("\n  Skipped")[0]
                unreadable.append(
                    Unreadable(source.name, reason if source.name in reason else f"{source.name}: {reason}")
                )
    cured = [Unreadable(name, f'{reason} To leave the file out, add --ignore "{name}".') for name, reason in unreadable]
    return found, cured, passed_over


def warn_of_idle_help(context: Context, used_by_each: Sequence[Collection[str]]) -> None:
    used = {option for one in used_by_each for option in one}
    if "night" in used:
        context.effective.add("night")
    if "seasons_c" not in used:
        context.profile_parts.discard("seasons")
    for option, reason in (
        ("night", "every table says whether it is for day or night"),
        ("ambient_unit", "every table states the unit of its ambient"),
        ("seasons_c", "no table names a season without its temperature"),
    ):
        if option not in used:
            context.no_effect(reason, option)


def incompleteness(comparison: Comparison) -> dict[str, Any]:
    unchecked = [{"place": one.place, "cells": len(one.cells), "reason": one.reason} for one in comparison.unchecked]
    return {"verdict": comparison.verdict, "cells_unchecked": comparison.cells_unchecked, "unchecked": unchecked}
