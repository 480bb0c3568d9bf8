"""Gathers what stands inside a table and is no rating, so that it can be held against what the table was rated with."""

from collections.abc import Iterable, Sequence

from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.check.columns import NO_VALUE
from pjmrate.readers.check.findings import Aside
from pjmrate.readers.check.wording.labels import is_number, size_of

_MOST_CELLS = 500  # different ones, of a column of numbers


def of_names(place: str, names: Iterable[str]) -> list[Aside]:
    return [Aside(place, name, name=name) for name in dict.fromkeys(names) if name]


def of_column(place: str, heading: str, cells: Sequence[tuple[str, Cell]]) -> list[Aside]:
    """Each cell comes with the name in its row, if there is one."""
    filled = [(name, cell) for name, cell in dict.fromkeys(cells) if cell not in NO_VALUE]
    numbers = [(name, cell) for name, cell in filled if is_number(cell)]
    is_result = len(numbers) > len({name for name, _ in numbers})
    is_a_factor = len({cell for _, cell in numbers}) == 1 and 0 < size_of(numbers[0][1]) < 1
    of_words = [Aside(place, text_of(cell), heading, name) for name, cell in filled if not is_number(cell)]
    return of_words + [
        Aside(place, text_of(cell), heading, name, is_a_factor=is_a_factor, is_result=is_result)
        for name, cell in numbers[:_MOST_CELLS]
    ]
