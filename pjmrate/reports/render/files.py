"""Writes files whole or not at all, under names that Windows accepts."""

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from pjmrate.errors import InputError

Content = bytes | str | Iterable[str]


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


def write_files(folder: Path, contents: Mapping[str, Content]) -> list[Path]:
    """All go to temporary names first, and are renamed only when every one is complete."""
    partial = {folder / name: folder / f".{name}.{os.getpid()}.partial" for name in contents}
    target = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for (target, temporary), content in zip(partial.items(), contents.values(), strict=True):
            _write(temporary, content, target.suffix)
        for target in filter(Path.exists, partial):
            # Fails on a file that Excel holds open, before any other file of the set is replaced.
            target.open("r+b").close()
        for target, temporary in partial.items():
            temporary.replace(target)
    except OSError as error:
        cure = (
            "If it is open in Excel or a PDF viewer, close it."
            if target.is_file() and target != folder
            else "Choose another place with --out."
        )
        raise InputError(f"{target}: cannot be written ({error.strerror}). {cure}") from None
    finally:
        for temporary in partial.values():
            with suppress(OSError):
                temporary.unlink()
    return list(partial)


def _write(path: Path, content: Content, suffix: str) -> None:
    if isinstance(content, bytes):
        path.write_bytes(content)
        return
    # Excel reads a CSV file as UTF-8 only if it has a byte-order mark.
    with path.open("w", encoding="utf-8-sig" if suffix == ".csv" else "utf-8", newline="") as stream:
        stream.writelines([content] if isinstance(content, str) else content)
