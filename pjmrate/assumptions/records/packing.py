"""How a record travels inside a workbook or a PDF."""

import base64
import re
import zlib
from collections.abc import Iterable

ATTACHMENT = "pjmrate-record.json"  # its name in a PDF
MOST_BYTES = 200_000_000
_MARK = "pjmrate record:"
_CELL = 30_000  # characters; Excel allows 32,767


def packed(text: str) -> list[str]:
    """As cells that survive a spreadsheet program's saving them again."""
    letters = base64.b64encode(zlib.compress(text.encode())).decode()
    return [f"{_MARK} {letters[start : start + _CELL]}" for start in range(0, len(letters), _CELL)]


def unpacked(cells: Iterable[object]) -> str:
    """Empty if the cells hold no record; raises ValueError if it is damaged."""
    parts = [found[1] for cell in cells if isinstance(cell, str) and (found := re.fullmatch(rf"{_MARK} (\S+)", cell))]
    try:
        return zlib.decompressobj().decompress(base64.b64decode("".join(parts)), MOST_BYTES).decode()
    except zlib.error as error:
        raise ValueError(error) from None
