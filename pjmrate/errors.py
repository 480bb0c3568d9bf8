"""The one error and the one warning that users are meant to see."""

import difflib
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

MOST_PROBLEMS_SHOWN = 200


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


def refuse_all(problems: Sequence[str]) -> None:
    """Raise one error that lists every problem, if there are any."""
    if not problems:
        return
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
