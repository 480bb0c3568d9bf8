"""Which of a legacy file's titles, notes and input blocks speak of a table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import zip_longest
from typing import Any, NamedTuple

from pjmrate.readers.cells.notes import NOTE
from pjmrate.readers.cells.sheets import Sheet
from pjmrate.readers.check.wording import statements
from pjmrate.readers.check.wording.clauses import that_holds
from pjmrate.readers.check.wording.labels import says, words
from pjmrate.readers.check.wording.remarks import Remark
from pjmrate.readers.check.wording.statements import Doubt
from pjmrate.readers.check.wording.titles import Title, handed_down, of_other_tables


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    def name(self, sheet: Sheet) -> str:
        return f"{sheet.cell_name(self.top, self.left)}:{sheet.cell_name(self.bottom, self.right)}"


class Surroundings:
    """What is written around one table. The nearest statement of each thing counts."""

    def __init__(self, area: Area, others: Sequence[Area], remarks: Sequence[Remark]) -> None:
        self._area = area
        self._beside = [one for one in others if one != area and one.top <= area.bottom and one.bottom >= area.top]
        stacked = [one for one in others if one.left <= area.right and one.right >= area.left]
        above = max((one.bottom for one in stacked if one.bottom < area.top), default=None)
        below = min((one.top for one in stacked if one.top > area.bottom), default=None)
        by_row: dict[int, list[Remark]] = defaultdict(list)
        for remark in remarks:
            by_row[remark.row or 0].append(remark)
        self._rows = {row: found for row, own in by_row.items() if (found := self._concerning(own))}
        start = 0 if above is None else self._notes_end(above, area.top)
        end = max(self._rows, default=0) + 1 if below is None else self._notes_end(area.bottom, below)
        upward = sorted((row for row in self._rows if row < area.top), reverse=True)
        self.own = self._in(row for row in upward if row >= start) + self._in(range(area.top, end))
        titles = list(self._titles([one for one in stacked if one.bottom < area.top]))
        self.earlier = [self._rows[row] for row in handed_down(titles)]  # what holds for it from further up
        self.lines = [self._rows[row] for row in upward if row >= start] + self.earlier  # the nearest first
        self.above = [self._rows[row] for row in upward if row < start]  # all that is further up
        self.title = self._in(titles[0].lines) if above is not None else self._in(upward)
        self.heads_another = self._in(of_other_tables(titles))
        last = max(one.bottom for one in others)
        self.closing = self._in(row for row in self._rows if row > last and row >= end)
        self.names: list[Remark] = []  # of its sheet, if it has one, and of its file
        self.workbook: list[list[Remark]] = []  # what other sheets state for all

    def _titles(self, above: list[Area]) -> Iterator[Title]:
        """Of this table and of each above it, the nearest first."""
        areas = [self._area, *sorted(above, key=lambda one: -one.bottom)]
        areas = [one for at, one in enumerate(areas) if not at or one.bottom < areas[at - 1].top]
        for area, upper in zip_longest(areas, areas[1:]):
            start = self._notes_end(upper.bottom, area.top) if upper else 0
            rows = [row for row in range(area.top - 1, start - 1, -1) if row in self._rows]
            lines = {row: " ".join(words(one.text) for one in self._rows[row]) for row in rows}
            yield Title(area.top, lines, {row for row in rows if self._rows[row][0].is_label})

    def _concerning(self, remarks: list[Remark]) -> list[Remark]:
        """A title over this table's own columns wins; one further left covers tables that stand side by side."""
        own = [one for one in remarks if not any(other.left <= one.column <= other.right for other in self._beside)]
        return own or [one for one in remarks if one.column < self._area.left]

    def _in(self, rows: Iterable[int]) -> list[Remark]:
        return [remark for row in rows for remark in self._rows.get(row, ())]

    def _notes_end(self, bottom: int, next_top: int) -> int:
        """The row, between two tables, at which the notes of the upper end and the titles of the lower begin."""
        row = bottom + 1
        while row < next_top and row in self._rows:
            row += 1
        end = row if row < next_top and self._in(range(row + 1, next_top)) else bottom + 1
        notes = [at for at in range(end, next_top) if at in self._rows and NOTE.match(self._rows[at][0].text)]
        return notes[0] + 1 if notes and not self._in(range(end, notes[0])) else end

    @cached_property
    def titles(self) -> list[str]:
        """The lines above it, the nearest first, then the name of its sheet."""
        lines = [" ".join(words(one.text) for one in line if not one.is_label) for line in self.lines]
        return [*filter(None, lines), words(self.names[0].sheet.name)]

    @cached_property
    def stated(self) -> dict[str, tuple[Any, Remark]]:
        *sheet_name, file_name = self.names
        levels = [self.own, *self.earlier, self.closing, sheet_name, *self.workbook, [file_name]]
        return {key: found for level in reversed(levels) for key, found in _agreed(level).items()}

    def first_said(self, read: Any, notes: bool = False) -> tuple[Any, Remark] | None:
        """What `read` first finds in a title or a name; with `notes`, also in a sentence under the table."""
        sentences = [[one] for one in (*self.own, *self.closing) if notes and says(r"\bin\b", words(one.text))]
        for line in (*self.lines, *sentences, *([name] for name in self.names if len(name.text) > 1)):
            if (found := read(_as_a_title(line))) is not None:
                return found, line[0]
        return None


def _as_a_title(line: Sequence[Remark]) -> str:
    """The "kA" after a fault current is that number's unit, and not the table's."""
    has_numbers = any(one.is_label for one in line)
    titles = (one for one in line if not (one.is_label or one.is_clerical or (one.is_value and has_numbers)))
    return " ".join(that_holds(words(one.text)) for one in titles)


def _agreed(remarks: Sequence[Remark]) -> dict[str, tuple[Any, Remark]]:
    found: dict[str, tuple[Any, Remark]] = {}
    for remark in remarks:
        for key, value in remark.stated:
            earlier, by = found.setdefault(key, (value, remark))
            if isinstance(value, Doubt):
                found[key] = (value, remark)
            elif not isinstance(earlier, Doubt) and not statements.agree(key, earlier, value):
                both = f"{statements.shown(key, value)} disagrees with {statements.shown(key, earlier)} in {by.place}"
                found[key] = (Doubt(both), remark)
    return found
