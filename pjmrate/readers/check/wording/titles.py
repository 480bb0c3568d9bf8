"""Of tables that stand one under another: which lines above the upper ones hold for a lower one too."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pjmrate.readers.check.wording.labels import SEASON, night_in, says

_CASE = rf"{SEASON}|\b(?:(?:day|night)(?:time)?|normal|continuous|emergency|[ls]te|\d+[ -]*(?:h|hrs?|hours?|min\w*))\b"
_FILLER = r"\b(?:ratings?|ampacit\w+|amp(?:ere)?s?|k?a|mva|table|in|at|for|by|time|continued|(?:no|with|full) sun)\b"


class Title(NamedTuple):
    """The lines between a table and the one above it, or the top of the sheet."""

    table_top: int
    lines: dict[int, str]  # by row, the nearest first
    labels: set[int]  # the rows that hold a label and its value

    @property
    def text(self) -> str:
        return " ".join(self.lines.values())

    @property
    def gap(self) -> int:
        return self.table_top - max(self.lines, default=0)


def handed_down(titles: Sequence[Title]) -> list[int]:
    """The rows further up that hold for the first of these tables, the nearest first. The last is the topmost."""
    if len(titles) < 2:
        return []
    *lower, top = titles
    own = _own_rows(top, lower[-1])
    heading = [row for row in top.lines if row not in own]
    carried = {row: top.lines[row] for row in own}
    for title in reversed(lower):
        carried = {row: line for row, line in carried.items() if _goes_on(line, title)}
        carried = carried if title is titles[0] else title.lines | carried
    return [*carried, *heading]


def of_other_tables(titles: Sequence[Title]) -> list[int]:
    """The rows that may be the title of a table further up, though they stand apart from it."""
    if len(titles) < 2:
        return []
    *between, top = titles[1:]
    return [*(row for title in between for row in title.lines), *list(top.lines)[:1], *_own_rows(top, titles[-2])]


def _own_rows(top: Title, second: Title) -> list[int]:
    """The topmost table's own title is laid out as the next table's is. The rest heads the whole sheet."""
    rows = [row for row in top.lines if row not in top.labels or second.labels]
    if not second.lines or not rows or (top.gap > second.gap and not says(_CASE, top.lines[rows[0]])):
        return []
    block = [row for at, row in enumerate(top.lines) if row == max(top.lines) - at]
    is_set_apart = len(block) < len(top.lines)
    return [row for row in block if row in rows] if is_set_apart else rows[: len(second.lines)]


def _goes_on(line: str, title: Title) -> bool:
    """Under "Hawk, 4 ft/s", a table that is titled only "Night" is one more case of the same."""
    if says(r"\w", re.sub(f"{_CASE}|{_FILLER}", "", title.text)):
        return False
    is_its_other_half = {night_in(line), night_in(title.text)} == {True, False}
    return not title.lines or not says(_CASE, line) or is_its_other_half
