"""Gathers the legacy files that names, wildcards and folders stand for."""

from collections import Counter
from pathlib import Path
from typing import Any

from pjmrate.api.jobs.inputs import File, Files, paths_of
from pjmrate.errors import InputError
from pjmrate.readers.cells.source import Source
from pjmrate.studies.check.comparison import Unreadable

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")


def gathered(files: Files, out: File | None = None) -> dict[str, Any]:
    """As the fields of a check. In a folder, each file goes by its path from there; `out` is not looked into."""
    paths = list(dict.fromkeys(paths_of(files)))
    if not paths:
        raise InputError("name a legacy file or a folder.")
    if len(paths) == 1 and not paths[0].is_dir():
        return {"legacy_files": (Source.open(paths[0]),)}
    named: dict[Path, tuple[Path, str]] = {}
    others = []
    for path in paths:
        for file in _within(path, out) if path.is_dir() else [path]:
            name = file.relative_to(path).as_posix() if path.is_dir() else file.name
            if file.suffix.lower() in TABLE_SUFFIXES or not path.is_dir():
                named.setdefault(file.resolve(), (file, name))
            else:
                others.append(name)
    if not named:
        raise InputError(f"{paths[0]}: holds no file that ends in {', '.join(TABLE_SUFFIXES)}.")
    return _opened(list(named.values())) | {"other_files": tuple(others), "several": True}


def _within(folder: Path, out: File | None) -> list[Path]:
    """Without hidden files, and the lock file that Excel keeps beside an open workbook."""
    results = Path(out).resolve() if out is not None and Path(out).resolve() != folder.resolve() else None
    found = []
    for file in sorted(folder.rglob("*")):
        hidden = any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
        is_result = results and results.is_relative_to(folder.resolve()) and file.resolve().is_relative_to(results)
        if not (hidden or is_result or file.is_dir()):
            found.append(file)
    return found


def _opened(files: list[tuple[Path, str]]) -> dict[str, Any]:
    sources, unopened = [], []
    namesakes = Counter(name for _, name in files)
    for file, short in files:
        name = short if namesakes[short] == 1 else file.as_posix()
        try:
            folder = file.parents[short.count("/")] if name == short else Path()
            sources.append(Source(name, Source.open(file).content, folder))
        except InputError as error:
            cause = str(error).removeprefix(f"{file}: ").removeprefix(f"{file.name}: ")
            unopened.append(Unreadable(name, f"{name}: {cause}"))
    return {"legacy_files": tuple(sources), "unopened": tuple(unopened)}
