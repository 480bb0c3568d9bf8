"""A file's bytes, within the size limits, and their text."""

import codecs
import gc
import gzip
import hashlib
import io
import os
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from pjmrate.errors import InputError

MOST_BYTES = 200_000_000  # packed or unpacked
MOST_CELLS = 20_000_000


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes
    folder: Path | None = None  # where files that it names are looked for; an upload has none
    parsed: list[Any] = field(default_factory=list, init=False, compare=False, repr=False)  # its sheets, once read

    @classmethod
    def open(cls, path: "str | os.PathLike[str] | Source") -> "Source":
        if isinstance(path, Source):
            return path
        file = Path(path)
        try:
            refuse_if_large(str(file), file.stat().st_size)
            with file.open("rb") as stream:
                return cls.of(file.name, stream.read(MOST_BYTES + 1), file.parent)
        except OSError as error:
            raise InputError(f"{file}: cannot be read ({error.strerror}).") from None

    @classmethod
    def of(cls, name: str, content: bytes, folder: Path | None = None) -> "Source":
        if content.startswith(b"\x1f\x8b"):
            try:
                content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MOST_BYTES + 1)
            except (OSError, EOFError, zlib.error):
                raise InputError(f"{name}: the gzip file is damaged or cut short.") from None
        refuse_if_large(name, len(content))
        if not content.strip():
            raise InputError(f"{name}: the file is empty.")
        return cls(name, content, folder)

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def fingerprint(self) -> str:
        return f"{self.name}, SHA-256 {self.sha256[:16]}"

    def text(self) -> str:
        try:
            text = self.content.decode(self._encoding())
        except UnicodeDecodeError:
            text = self.content.decode("cp1252", errors="replace")
        if "\0" in text or text.startswith("%PDF"):
            raise InputError(f"{self.name}: this is not a text file or a spreadsheet (xlsx, xlsm, xls, xlsb, ods).")
        return unicodedata.normalize("NFC", text)

    def _encoding(self) -> str:
        if self.content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            return "utf-32"
        if self.content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return "utf-16"
        head = self.content[:200]
        for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
            if high_bytes.count(0) > 0.8 * len(high_bytes):
                return encoding
        return "utf-8-sig"


@contextmanager
def collector_paused() -> Iterator[None]:
    """Rows hold no cycles, yet searching a growing heap of them for some takes as long as reading them."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def refuse_if_large(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"{name}: larger than the limit of {MOST_BYTES // 10**6} MB, packed or unpacked. Split it.")


def refuse_if_many_cells(place: str, cells: int, last_cell: str = "") -> None:
    if cells > MOST_CELLS:
        reach = f"reaches to cell {last_cell}, and so " if last_cell else ""
        raise InputError(
            f"{place}: {reach}spans more than the limit of {MOST_CELLS:,} cells. Split it, or clear stray cells."
        )
