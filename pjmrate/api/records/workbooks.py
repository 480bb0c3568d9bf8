"""Holds a workbook of ours against the one that its job writes now."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from pjmrate.api.jobs.result import Result
from pjmrate.assumptions.profile import TITLE_BLOCK
from pjmrate.readers.cells.sheets import Cell, read_sheets, text_of
from pjmrate.readers.cells.source import Source

_ABOUT_THE_RUN = ("Title Block", "Input files", "Record")
_ANY = "\N{SYMBOL FOR NULL}"  # stands in the title block, which may be filled in by hand


def cells_that_differ(source: Source, result: Result, with_text: bool = True) -> Iterator[tuple[str, ...]]:
    """On the sheets that both have. Cells that are empty in ours are left to the user's notes."""
    names = [name for name in result.outcome.files if name.endswith(".xlsx")]
    if not names:
        return
    blank = replace(result, output=replace(result.output, title_block=dict.fromkeys(TITLE_BLOCK, _ANY)))
    fresh = {sheet.name: sheet for sheet in read_sheets(Source(names[0], blank.file(names[0])))}
    for sheet in read_sheets(source):
        if sheet.name not in fresh or sheet.name in _ABOUT_THE_RUN:
            continue
        for row, new_cells in enumerate(fresh[sheet.name].rows):
            old_cells = sheet.rows[row] if row < len(sheet.rows) else []
            for column, (old, new) in enumerate(zip_longest(old_cells, new_cells, fillvalue="")):
                if not _same(old, new, with_text):
                    yield fresh[sheet.name].place(row, column), "the cell", _shown(old), _shown(new)


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def _same(old: Cell, new: Cell, with_text: bool) -> bool:
    if _is_number(new):
        # A spreadsheet program that recalculates the formulas differs in the last digits.
        return _is_number(old) and math.isclose(old, new, rel_tol=1e-5, abs_tol=0.02)
    return not with_text or old == new or new == "" or _ANY in text_of(new) or "digest" in text_of(new)


def _shown(cell: Cell) -> str:
    return f"{cell:.7g}" if _is_number(cell) else text_of(cell)[:60]
