"""Standard output and standard error: results, messages and progress."""

import io
import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol, TextIO

from pjmrate.api.jobs.doors import in_ascii_symbols, is_disk_full, listening
from pjmrate.errors import InputError

FORMATS = ("text", "csv", "json")
QUIET_SECONDS = 2.0
_MOST_FILES_NAMED = 12


class Printable(Protocol):
    def text(self, ascii_symbols: bool = False) -> str: ...
    def csv(self) -> Iterable[str]: ...
    def json(self) -> str: ...


def prepare_streams() -> None:
    if (own := sys.__stdout__) and own is sys.stdout and isinstance(own.buffer, io.RawIOBase):
        # With PYTHONUNBUFFERED, Python does not notice that a full disk took only part of a write.
        sys.stdout = open(own.fileno(), "w", buffering=1, closefd=False)  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


def needs_ascii(stream: TextIO) -> bool:
    """Windows PowerShell decodes what is redirected by the console's code page, and would garble ° in UTF-8."""
    return sys.platform == "win32" and not stream.isatty()


def tell(message: str) -> None:
    print(in_ascii_symbols(message) if needs_ascii(sys.stderr) else message, file=sys.stderr)


def tell_written(paths: list[Path]) -> None:
    for what in paths if len(paths) <= _MOST_FILES_NAMED else [f"{len(paths)} files to {paths[0].parent}"]:
        tell(f"Wrote {what}")


def give_up_output() -> None:
    """Python would try the rest again as it exits."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def show(result: Printable, form: str) -> None:
    if form == "csv":
        parts = result.csv()
    else:
        parts = [result.json() if form == "json" else result.text(needs_ascii(sys.stdout)), "\n"]
    try:
        sys.stdout.writelines(parts)
        sys.stdout.flush()
    except OSError as error:
        give_up_output()
        if isinstance(error, BrokenPipeError):
            sys.exit(141)  # as any program does whose reader has seen enough
        cause = "the disk is full" if is_disk_full(error) else error.strerror
        raise InputError(f"the output is cut short: {cause}.") from None


class _Progress:
    """Silent at first. Then a bar in a terminal, or a line now and then in a log."""

    def __init__(self) -> None:
        self._due, self._lock = time.monotonic() + QUIET_SECONDS, threading.Lock()
        self._work: list[tuple[str, int, int]] = []  # the outermost first
        self._bar: Any = None
        self._timer = threading.Timer(QUIET_SECONDS, self._start_bar)
        self._timer.daemon = True
        if sys.stderr.isatty():
            self._timer.start()

    def _start_bar(self) -> None:
        from rich.console import Console
        from rich.progress import Progress, TimeElapsedColumn

        columns = (*Progress.get_default_columns()[:3], TimeElapsedColumn())
        with self._lock:
            self._bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
            self._bar.add_task("Working", total=None)
            self._bar.start()
        self._draw()

    def _draw(self) -> None:
        with self._lock:
            if self._bar and self._work:
                label, done, total = max(self._work, key=lambda work: work[2])
                self._bar.update(0, description=label, completed=done, total=total)

    def hear(self, label: str, done: int, total: int) -> None:
        self._work = [work for work in self._work if work[0] != label] + [(label, done, total)] * (done < total)
        self._draw()
        if not sys.stderr.isatty() and self._work and time.monotonic() > self._due:
            self._due = time.monotonic() + 5 * QUIET_SECONDS
            tell("{}: {} of {}".format(*max(self._work, key=lambda work: work[2])))

    def stop(self) -> None:
        self._timer.cancel()
        if self._timer.is_alive():
            self._timer.join()
        if self._bar:
            self._bar.stop()


@contextmanager
def showing_progress() -> Iterator[None]:
    progress = _Progress()
    try:
        with listening(progress.hear):
            yield
    finally:
        progress.stop()
