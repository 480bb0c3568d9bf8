"""Finds the input files that a record names, by their hashes."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from pjmrate.errors import InputError
from pjmrate.readers.cells.source import Source


class Finder:
    def __init__(self, places: Sequence[Path], beside: Path, paths: Mapping[str, str]) -> None:
        """`places` are folders or files to try first; `beside` is the record's folder; `paths` go by SHA-256."""
        self._roots = [Path(), beside, *beside.resolve().parents]  # where the run may have been started
        self._places, self._paths = [*places, *self._roots[:3]], paths
        self.states: dict[tuple[str, str], str] = {}  # by name and hash: "unchanged", "changed" or "missing"

    def find(self, name: str, sha256: str) -> Source | None:
        """The file with this hash, or failing that one of this name. The hash may be its first digits only."""
        plain = PureWindowsPath(name).name
        candidates = [place / plain if place.is_dir() else place for place in self._places]
        # A share on another computer is not opened merely because a record names it.
        if (was := self._paths.get(sha256)) and not was.startswith(("\\\\", "//")):
            candidates[-3:-3] = [root / was for root in self._roots]
        namesake = None
        for path in filter(Path.is_file, candidates):
            with suppress(InputError):
                source = Source.open(path)
                if source.sha256.startswith(sha256):
                    self.states[name, sha256] = "unchanged"
                    return Source(name, source.content, source.folder)  # A name can choose a station.
                namesake = namesake or (source if source.name == plain else None)
        self.states[name, sha256] = "changed" if namesake else "missing"
        return namesake

    def require(self, name: str, sha256: str) -> Source:
        if source := self.find(name, sha256):
            return source
        raise InputError(
            f"its input file {name} is not beside it, in this folder, or where it was. Say where it is with --inputs."
        )
