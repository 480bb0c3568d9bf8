"""Finds the input files that a record names, by their hashes."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from pjmrate.errors import InputError
from pjmrate.readers.cells.source import Source


class Finder:
    def __init__(self, places: Sequence[Path], beside: Path, paths: Mapping[str, str], hashes: Collection[str]) -> None:
        """`places` are the user's folders or files; `beside` is the record's folder; `paths` go by SHA-256."""
        self._places, self._paths, self._hashes = places, paths, hashes
        self._roots = [Path(), beside, *beside.resolve().parents]  # where the run may have been started
        self.states: dict[tuple[str, str], str] = {}  # by name and hash: "unchanged", "changed" or "missing"

    def _candidates(self, name: str, sha256: str) -> Iterator[Path]:
        yield from (place / name if place.is_dir() else place for place in self._places)
        # A share on another computer is not opened merely because a record names it.
        if (was := self._paths.get(sha256)) and not was.startswith(("\\\\", "//")):
            yield from (root / was for root in self._roots)
        yield from (root / name for root in self._roots[:3])
        for folder in filter(Path.is_dir, self._places):
            yield from sorted(folder.glob(f"*{Path(name).suffix}"))

    def find(self, name: str, sha256: str) -> Source | None:
        """The file with this hash, or failing that one of this name. The hash may be its first digits only."""
        plain, namesake = PureWindowsPath(name).name, None
        for path in filter(Path.is_file, self._candidates(plain, sha256)):
            with suppress(InputError):
                source = Source.open(path)
                if source.sha256.startswith(sha256):
                    self.states[name, sha256] = "unchanged"
                    return Source(name, source.content, source.folder)  # A name can choose a station.
                if source.name == plain and source.sha256 not in self._hashes:  # or it is another of the inputs
                    namesake = namesake or source
        self.states[name, sha256] = "changed" if namesake else "missing"
        return namesake

    def require(self, name: str, sha256: str) -> Source:
        if source := self.find(name, sha256):
            return source
        raise InputError(
            f"no file with the name or the content of its input {name} is beside it, in this folder, or where it was. "
            "Give its folder with --inputs; a file that has changed must keep its name."
        )
