"""Closes up the empty space between a table and a stray cell, so that no vast grid is ever built."""

from bisect import bisect_right
from collections.abc import Iterable

SMALL_GRID = 100_000  # cells; left as it is
_WIDE_GAP = 50
_GAP_KEPT = 10


def kept_lines(filled: Iterable[int]) -> list[int]:
    """The indices of the rows or columns to keep: the filled ones, and enough empty ones to set them apart."""
    kept: list[int] = []
    for index in sorted(filled):
        start = kept[-1] + 1 if kept else 0
        kept += range(start, start + _GAP_KEPT if index - start > _WIDE_GAP else index)
        kept.append(index)
    return kept


def closed_up(kept: list[int] | None, index: int) -> int:
    """Where a row or column now is."""
    return index if kept is None else bisect_right(kept, index) - 1


def column_letters(column: int) -> str:
    letters = ""
    while column >= 0:
        column, letters = column // 26 - 1, chr(65 + column % 26) + letters
    return letters


def column_of(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"
