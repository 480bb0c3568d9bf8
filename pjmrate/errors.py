"""The one error and the one warning that users are meant to see."""

import difflib
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

MOST_PROBLEMS_SHOWN = 200
MOST_RUNS_SHOWN = 30
_IN_A_ROW = re.compile(r"(.+?), row (\d{1,9}): (.*)", re.DOTALL)
_ON_A_SHEET = re.compile(r'([^\n]+?), (sheet "[^"]*"[^:\n]*): (.*)', re.DOTALL)
_VALUE = re.compile(r'"[^"]*"|(?<![\w.])-?\d(?:[\d.]*\d)?(?!\w)')
_CURE = re.compile(r'--\w+ "[^"]*"')


class InputError(ValueError):
    """Input that cannot be rated. The message names the place, the cause and, where known, the cure."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class RatingWarning(UserWarning):
    """A result was given, but with a doubt that the engineer should know of."""


_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


def warn(message: str) -> None:
    if (collected := _collected.get()) is None:
        warnings.warn(message, RatingWarning, stacklevel=2)
    elif message not in collected:
        collected.append(message)


@contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """Gather the warnings in place of issuing them. Unlike `warnings.catch_warnings`, this is safe in threads."""
    token = _collected.set(collected := list[str]())
    try:
        yield collected
    finally:
        _collected.reset(token)


@contextmanager
def located(place: str, field: str | None = None) -> Iterator[None]:
    """Put the place in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}", field or error.field) from None


def list_rows(numbers: Iterable[int]) -> str:
    """Such as `row 7` or `rows 2 to 9, 12`."""
    ordered = sorted(set(numbers))
    runs: list[list[int]] = []
    for number in ordered:
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    shown = [f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs[:MOST_RUNS_SHOWN]]
    more = sum(map(len, runs[MOST_RUNS_SHOWN:]))
    return f"row{'s' * (len(ordered) > 1)} {', '.join(shown)}" + (f" and {more:,} more" if more else "")


def by_cause(problems: Iterable[str]) -> list[str]:
    """One message for the rows of a sheet whose problems differ at most in the values that they quote."""
    causes: dict[tuple[str, str], dict[str, list[int]]] = {}
    for problem in problems:
        if found := _IN_A_ROW.fullmatch(problem):
            place, row, text = found.groups()
            # Each cure has to be shown whole.
            cause = _VALUE.sub("", text) + "".join(_CURE.findall(text))
            causes.setdefault((place, cause), {}).setdefault(text, []).append(int(row))
        else:
            causes[problem, ""] = {}
    return _across_sheets([_one_message(place, rows) if rows else place for (place, _), rows in causes.items()])


def _across_sheets(messages: list[str]) -> list[str]:
    places: dict[tuple[str, str], list[str]] = {}
    for message in messages:
        file, place, text = found.groups() if (found := _ON_A_SHEET.fullmatch(message)) else ("", "", message)
        places.setdefault((file, text), []).append(place)
    merged = []
    for (file, text), own in places.items():
        more = f" and {len(own) - MOST_RUNS_SHOWN:,} more sheets" if len(own) > MOST_RUNS_SHOWN else ""
        merged.append(f"{file}, {'; '.join(own[:MOST_RUNS_SHOWN])}{more}: {text}" if file else text)
    return merged


def _one_message(place: str, rows_by_text: dict[str, list[int]]) -> str:
    (first, rows), *others = rows_by_text.items()
    message = f"{place}, {list_rows(rows)}: {first}"
    if not others:
        return message
    quoted = set(_VALUE.findall(first))
    named = [f"{list_rows(own)} ({', '.join(_own_values(text, quoted))})" for text, own in others[:MOST_RUNS_SHOWN]]
    if rest := [row for _, own in others[MOST_RUNS_SHOWN:] for row in own]:
        named.append(list_rows(rest))
    return f"{message} So too {'; '.join(named).replace(' ()', '')}."


def _own_values(text: str, shared: set[str]) -> list[str]:
    """What a row holds; where that is quoted, the numbers beside it only explain it."""
    values = [value for value in _VALUE.findall(text) if value not in shared]
    return [value for value in values if value.startswith('"')] or values


def refuse_all(problems: Sequence[str]) -> None:
    """Raise one error that lists every cause, if there are any."""
    if not problems:
        return
    problems = by_cause(problems)
    lines = list(problems[:MOST_PROBLEMS_SHOWN])
    if len(problems) > len(lines):
        lines.append(f"and {len(problems) - len(lines)} more")
    raise InputError(lines[0] if len(lines) == 1 else "\n  ".join([f"{len(problems)} problems:", *lines]))


def unknown(what: str, given: object, known: Iterable[str]) -> InputError:
    """The error for a word that is not in a list, with the nearest one that is."""
    choices = list(known)
    close = difflib.get_close_matches(str(given), choices, n=1)
    hint = f' Was "{close[0]}" meant?' if close else ""
    return InputError(f'unknown {what} "{given}".{hint} Choose from: {", ".join(choices)}.')
