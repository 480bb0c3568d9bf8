"""The result of checking one legacy file."""

from collections.abc import Sequence
from functools import partial

from pjmrate.assumptions.study import Study
from pjmrate.reports import parts
from pjmrate.reports.check.differences import cell_list, sides, unchecked_blocks, verdict
from pjmrate.reports.check.explanation import explanation_blocks
from pjmrate.reports.check.heat_maps import heat_maps
from pjmrate.reports.render.document import Block, Column, Document, Heading, Table, Text, facts
from pjmrate.studies.check.comparison import Check
from pjmrate.studies.check.explain import Explanation
from pjmrate.studies.check.legacy import LegacyTable, name_of

_MOST_NAMED = 3


def check_document(
    checked: Check, explanation: Explanation | None, most_listed: int | None = None, maps: bool = True
) -> Document:
    """`most_listed` shortens the lists of cells. Without `maps`, only the worst table's heat map is shown."""
    summary, legacy = checked.comparison.summary(), checked.legacy
    figures = [
        ("Worst difference", summary["worst_percent"], "%"),
        ("Mean difference", summary["mean_percent"], "%"),
        ("Mean size of difference", summary["mean_absolute_percent"], "%"),
    ]
    conductors = list(dict.fromkeys(name for table in legacy.tables for name in table.conductors))
    blocks: list[Block] = [facts("pjmrate less legacy", figures, 2), tables_found(legacy.tables, len(conductors) > 1)]
    blocks += _what_was_taken(legacy.tables)
    if legacy.skipped:
        blocks.append(Table("Skipped", [Column("Place and reason")], [(reason,) for reason in legacy.skipped]))
    blocks += unchecked_blocks(legacy.unchecked, most_listed)
    if explanation:
        blocks += explanation_blocks(explanation)
    blocks += sides(checked.records, most_listed, partial(cell_list, with_conductor=len(conductors) > 1))
    blocks += _maps(checked, maps) + _assumptions(checked.studies, maps)
    return Document(f"Regression check: {in_brief(conductors)}", verdict(checked.comparison), blocks)


def in_brief(conductors: Sequence[str]) -> str:
    return ", ".join(conductors) if len(conductors) <= _MOST_NAMED else f"{len(conductors)} conductors"


def tables_found(tables: Sequence[LegacyTable], with_conductors: bool) -> Table:
    columns = [Column("Place"), Column("Layout"), Column("Cells"), *[Column("Conductor")] * with_conductors]
    rows = [(one.place, one.layout, len(one.cells), in_brief(one.conductors))[: len(columns)] for one in tables]
    return Table("Tables found", columns, rows)


def _what_was_taken(tables: Sequence[LegacyTable]) -> list[Block]:
    """Beside the profile and the options."""
    places: dict[str, list[str]] = {}
    for table in tables:
        if table.named_by != "--conductor":
            names = ", ".join(table.conductors)
            places.setdefault(f"Taken as {names}, from {table.named_by}", []).append(table.place)
        if table.stated:
            places.setdefault(f"Rated with what it states: {', '.join(table.stated)}", []).append(table.place)
    lines = []
    for remark, own in places.items():
        more = f" and {len(own) - 1} more tables" if len(own) > 1 else ""
        lines.append(f"{remark}." if len(own) == len(tables) else f"{own[0]}{more}. {remark}.")
    return list(map(Text, lines))


def _maps(checked: Check, all_of_them: bool) -> list[Block]:
    by_table, start = [], 0
    for table in checked.legacy.tables:
        by_table.append((table, checked.records[start : (start := start + len(table.cells))]))
    if not all_of_them:
        worst = max(by_table, key=lambda pair: max(abs(row["difference_percent"]) for row in pair[1]))
        by_table = [worst] if checked.comparison.out.any() and len(worst[0].conductors) == 1 else []
    key = " Red: we rate higher; blue: lower; darkest: out of tolerance." if all_of_them else ""
    blocks: list[Block] = []
    for number, (table, rows) in enumerate(by_table, 1):
        worst_of = " The worst of its conductors is shown." if len(table.conductors) > 1 else ""
        blocks += [
            Heading(f"Heat map {number}" if all_of_them else "Map of the worst table", all_of_them),
            Text(f"{table.place}: pjmrate less legacy, in per cent.{key}{worst_of}", "note"),
            *heat_maps(table, rows),
        ]
    return blocks


def _assumptions(studies: Sequence[Study], in_full: bool) -> list[Block]:
    if len(studies) == 1:
        return parts.assumption_section(studies[0]) if in_full else [parts.settings_line(studies[0])]
    return [Heading("Assumptions")] * in_full + settings_lines(studies)


def settings_lines(studies: Sequence[Study]) -> list[Block]:
    """One for the conductors that share their settings."""
    names: dict[str, dict[str, None]] = {}
    for study in studies:
        names.setdefault(parts.settings_line(study).text, {})[name_of(study.listed)] = None
    return [Text(f"{in_brief(list(own))}. {line}", "note") for line, own in names.items()]
