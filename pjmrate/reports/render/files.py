"""Writes files whole or not at all, under names that Windows accepts."""

import errno
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from pjmrate.errors import InputError
from pjmrate.progress import steps

Content = bytes | str | Iterable[str]
_journal: ContextVar[dict[Path, bool] | None] = ContextVar("journal", default=None)


def file_stems(names: Iterable[str]) -> list[str]:
    """A distinct, safe file name for each name, without an extension."""
    stems: dict[str, str] = {}
    for name in names:
        base = re.sub(r"[^\w.]+", "-", name.replace("/", "_")).strip("-.")[:80].rstrip("-.") or "unnamed"
        if re.match(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", base, re.IGNORECASE):
            base = f"_{base}"
        stem, copy = base, 1
        while stem.casefold() in stems:
            stem = f"{base}-{(copy := copy + 1)}"
        stems[stem.casefold()] = stem
    return list(stems.values())


def file_stem(name: str) -> str:
    return file_stems([name])[0]


def write_files(folder: Path, contents: Mapping[str, Content | Callable[[], Content | None]]) -> list[Path]:
    """All go to temporary names first, and are renamed only when every one is complete, or is a PDF that failed.

    A function is called when its turn comes, so that one file at a time is in memory; None leaves its file out.
    """
    partial: dict[Path, Path] = {}
    failed: dict[Path, OSError] = {}
    target, replaced = folder, []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name in steps(contents, "Writing files"):
            target, content = folder / name, contents[name]
            if (made := content() if callable(content) else content) is None:
                continue
            if target.is_char_device() or target.is_fifo():
                _write(target, made, target.suffix)  # A rename would put a file in its place.
                continue
            partial[target] = target.resolve().with_name(f".{name}.{os.getpid()}.partial")
            with _sparing_the_rest(target, partial[target], failed):
                _write(partial[target], made, target.suffix)
        for target in filter(Path.exists, partial):
            # Fails on a file that Excel holds open, before any other file of the set is replaced.
            with _sparing_the_rest(target, partial[target], failed):
                target.open("r+b").close()
        for target in (target for target in partial if target not in failed):
            partial[target].replace(target.resolve())  # through a link
            replaced.append(target)
        if failed:
            raise failed[target := next(iter(failed))]
    except OSError as error:
        raise InputError(f"{target}: cannot be written. {_cure(error, target, folder)}") from None
    finally:
        for temporary in partial.values():
            with suppress(OSError):
                temporary.unlink()
        if (journal := _journal.get()) is not None:
            journal |= {folder / name: folder / name in replaced for name in contents}
    return replaced


@contextmanager
def _sparing_the_rest(target: Path, temporary: Path, failed: dict[Path, OSError]) -> Iterator[None]:
    """The other files survive a PDF that cannot be written."""
    try:
        yield
    except OSError as error:
        if target.suffix != ".pdf":
            raise
        failed.setdefault(target, error)
        with suppress(OSError):
            temporary.unlink()


def refuse_to_replace(path: Path, mark: str, what: str) -> None:
    """A file that the user names may replace only an earlier one of its kind, which has `mark` near its start."""
    with suppress(OSError):
        if path.is_file() and path.stat().st_size:
            with path.open("rb") as stream:
                if mark.encode() not in stream.read(200):
                    raise InputError(f"{path}: exists and is not {what}, so it is not replaced. Choose another name.")


@contextmanager
def keeping_journal() -> Iterator[dict[Path, bool]]:
    """For each file that was to be written, whether it was."""
    token = _journal.set(journal := dict[Path, bool]())
    try:
        yield journal
    finally:
        _journal.reset(token)


def is_disk_full(error: OSError) -> bool:
    return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def _cure(error: OSError, target: Path, folder: Path) -> str:
    if is_disk_full(error):
        return "The disk is full, or a quota is reached. Free some space, or choose another place with --out."
    if target != folder and os.path.isfile(target):  # noqa: PTH113 (it never raises)
        return f"{error.strerror}. If it is open in Excel or a PDF viewer, close it."
    return f"{error.strerror}. Choose another place with --out."


def _write(path: Path, content: Content, suffix: str) -> None:
    if isinstance(content, bytes):
        path.write_bytes(content)
        return
    # Excel reads a CSV file as UTF-8 only if it has a byte-order mark.
    with path.open("w", encoding="utf-8-sig" if suffix == ".csv" else "utf-8", newline="") as stream:
        stream.writelines([content] if isinstance(content, str) else content)
