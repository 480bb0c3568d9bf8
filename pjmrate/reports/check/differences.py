"""What every check reports: its verdict, the cells that differ, and those that were not compared."""

from collections.abc import Callable, Sequence
from typing import Any

from pjmrate.reports import parts
from pjmrate.reports.render.document import Block, Column, Heading, Table, Text
from pjmrate.studies.check.comparison import FAIL, PASS, Comparison
from pjmrate.studies.check.legacy import Unchecked

Rows = Sequence[dict[str, Any]]
_SIDES = {"higher": "Filing these would raise a rating.", "lower": "The legacy ratings may be too high."}


def verdict(comparison: Comparison) -> str:
    compared, left, tolerance = len(comparison.ours), comparison.cells_unchecked, comparison.tolerance
    unread = sum(len(one.statements) for one in comparison.unchecked)
    words = f"{unread} statement{' was' if unread == 1 else 's were'} not understood."
    if comparison.verdict == PASS:
        rounding = ", or half of their last digit" if comparison.needs_rounding else ""
        return f"PASS: all {compared} cells agree within {tolerance}{rounding}."
    if comparison.verdict == FAIL:
        also = f" It is also INCOMPLETE: {left} more were not checked." if left else ""
        also = also or f" It is also INCOMPLETE: {words}" * bool(unread)
        return f"FAIL: {comparison.out.sum()} of {compared} cells differ by more than {tolerance}.{also}"
    if unread and not left:
        return f"INCOMPLETE: {words} Without that, all {compared} cells agree within {tolerance}."
    rest = f" The other {compared} agree within {tolerance}." if compared else ""
    return f"INCOMPLETE: {left} of {left + compared} cells were not checked.{rest}"


def unchecked_blocks(unchecked: Sequence[Unchecked], most: int | None) -> list[Block]:
    """A cure stays on one line, so that it can be copied."""
    lines = [
        f"{one.place}, {len(one.cells)} cell{'s' * (len(one.cells) != 1)}: {one.reason}" if one.cells else str(one)
        for one in unchecked
    ]
    return problem_blocks("Not checked", lines, most)


def problem_blocks(heading: str, lines: Sequence[str], most: int | None) -> list[Block]:
    more = [Text(f"And {len(lines) - most} more.")] if most and len(lines) > most else []
    return [Heading(heading), *(Text(line, "code") for line in lines[:most]), *more] if lines else []


def sides(rows: Rows, most: int | None, listed: Callable[[Rows], Table]) -> list[Block]:
    """The cells that are out of tolerance: higher and lower apart, the worst first."""
    blocks: list[Block] = []
    for side, remark in _SIDES.items():
        out = sorted((row for row in rows if row["result"] == side), key=lambda row: -abs(row["difference_percent"]))
        if out:
            shown = f" The worst {most} are listed." if most and len(out) > most else ""
            blocks += [Heading(f"We rate {side} than legacy"), Text(f"Cells: {len(out)}. {remark}{shown}")]
            blocks.append(listed(out[:most]))
    return blocks


def cell_list(rows: Rows, with_file: bool = False, with_conductor: bool = False) -> Table:
    columns = [
        Column("Place"),
        *[Column("Conductor")] * with_conductor,
        *parts.AMBIENT_COLUMNS,
        Column("Period"),
        Column("Limit (°C)", None),
        Column("Legacy (A)"),
        Column("pjmrate (A)"),
        Column("Difference (%)", 2),
    ]
    keys = ("period", "conductor_c", "legacy_amps", "amps", "difference_percent")
    body = [
        [
            row["place"] if with_file else row["place"].split(", ", 1)[-1],
            *[row["conductor"]] * with_conductor,
            *parts.ambient_cells(row["ambient_f"], row["ambient_c"]),
            *(row[key] for key in keys),
        ]
        for row in rows
    ]
    return Table("", columns, body, filterable=True)
