"""The result of a regression check."""

from typing import Any

from pjmrate.reports import parts
from pjmrate.reports.render.document import Block, Column, Document, Heading, Table, Text, Value, facts
from pjmrate.studies.check.explain import MOST_CHANGES, Explanation
from pjmrate.studies.check.recompute import Check, LegacyTable
from pjmrate.units import FOOT

_HIGHER, _LOWER = ("#fde9e5", "#f8cbc4", "#ef9a8f"), ("#e6f0fa", "#c3dbf2", "#8fbbe5")
_HEAT_MAP_COLUMNS = 16
_MOST_FITS = 10


def verdict(checked: Check) -> str:
    summary = checked.summary()
    if summary["passed"]:
        return f"PASS: all {summary['cells_compared']} cells agree within {checked.tolerance}."
    return f"FAIL: {summary['cells_out']} of {summary['cells_compared']} cells differ by more than {checked.tolerance}."


def check_document(
    checked: Check,
    explanation: Explanation | None,
    most_listed: int | None = None,
    maps: bool = True,
) -> Document:
    """`most_listed` shortens the lists of cells. Without `maps`, only the worst table's heat map is shown."""
    summary, records, legacy = checked.summary(), checked.records(), checked.legacy
    figures = [
        ("Worst difference", summary["worst_percent"], "%"),
        ("Mean difference", summary["mean_percent"], "%"),
        ("Mean size of difference", summary["mean_absolute_percent"], "%"),
    ]
    found = Table(
        "Tables found",
        [Column("Place"), Column("Layout"), Column("Cells")],
        [(t.place, t.layout, len(t.cells)) for t in legacy.tables],
    )
    blocks: list[Block] = [facts("pjmrate less legacy", figures, 2), found]
    if legacy.skipped:
        blocks.append(Table("Skipped", [Column("Place and reason")], [(reason,) for reason in legacy.skipped]))
    if explanation:
        blocks += explanation_blocks(explanation)
    for side, remark in (
        ("higher", "Filing these would raise a rating."),
        ("lower", "The legacy ratings may be too high."),
    ):
        if out := sorted(
            (row for row in records if row["result"] == side), key=lambda row: -abs(row["difference_percent"])
        ):
            shown = f" The worst {most_listed} are listed." if most_listed and len(out) > most_listed else ""
            blocks += [
                Heading(f"We rate {side} than legacy"),
                Text(f"Cells: {len(out)}. {remark}{shown}"),
                _cell_list(out[:most_listed]),
            ]
    by_table, start = [], 0
    for table in legacy.tables:
        by_table.append((table, records[start : (start := start + len(table.cells))]))
    if not maps:
        worst = max(by_table, key=lambda pair: max(abs(row["difference_percent"]) for row in pair[1]))
        by_table = [] if summary["passed"] else [worst]
    for number, (table, rows) in enumerate(by_table, 1):
        key = "pjmrate less legacy, in per cent." + (
            " Red: we rate higher; blue: lower; darkest: out of tolerance." if maps else ""
        )
        blocks += [
            Heading(f"Heat map {number}" if maps else "Map of the worst table", maps),
            Text(f"{table.place}: {key}", "note"),
            *_heat_maps(table, rows),
        ]
    blocks += [*parts.assumption_section(checked.study)] if maps else [parts.settings_line(checked.study)]
    return Document(f"Regression check: {checked.study.conductor.name}", verdict(checked), blocks)


def _cell_list(rows: list[dict[str, Any]]) -> Table:
    columns = [
        Column("Place"),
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
            row["place"].split(", ", 1)[-1],
            *parts.ambient_cells(row["ambient_f"], row["ambient_c"]),
            *(row[key] for key in keys),
        ]
        for row in rows
    ]
    return Table("", columns, body)


def _heat_maps(table: LegacyTable, records: list[dict[str, Any]]) -> list[Table]:
    worst: dict[tuple[float, float], dict[Column, dict[str, Any]]] = {}
    winds = len({cell.wind_mps for cell in table.cells}) > 1
    for cell, row in zip(table.cells, records, strict=True):
        group = row["period"].title() + (
            f", {cell.wind_mps / FOOT:.3g} ft/s" if winds and cell.wind_mps is not None else ""
        )
        column = Column(row["rating"] or f"{row['conductor_c']:.4g} °C", 2, group)
        fahrenheit, celsius = parts.ambient_cells(row["ambient_f"], row["ambient_c"])
        line = worst.setdefault((fahrenheit, celsius), {})
        line[column] = max(row, line.get(column, row), key=lambda one: abs(one["difference_percent"]))
    columns = sorted(
        dict.fromkeys(column for line in worst.values() for column in line), key=lambda column: column.group
    )
    maps = []
    for start in range(0, len(columns), _HEAT_MAP_COLUMNS):
        shown, body = columns[start : start + _HEAT_MAP_COLUMNS], []
        fills: dict[tuple[int, int], str] = {}
        for index, (ambient, line) in enumerate(sorted(worst.items())):
            values: list[Value] = [line[column]["difference_percent"] if column in line else None for column in shown]
            body.append([*ambient, *values])
            fills |= {
                (index, at): fill
                for at, column in enumerate(shown, 2)
                if column in line and (fill := _fill(line[column]))
            }
        maps.append(Table("", [*parts.AMBIENT_COLUMNS, *shown], body, fills))
    return maps


def _fill(row: dict[str, Any]) -> str:
    size, shades = abs(row["difference_percent"]), _HIGHER if row["difference_percent"] > 0 else _LOWER
    return shades[2] if row["result"] != "ok" else shades[1] if size > 0.5 else shades[0] if size > 0.1 else ""


def explanation_blocks(explanation: Explanation) -> list[Block]:
    fits = explanation.fits
    if not fits:
        text = (
            f"No set of up to {MOST_CHANGES} changed settings reproduces the table. The nearest is shown; it is not "
            "an explanation."
        )
    elif not fits[0].changes:
        return [Heading("Explanation"), Text("The present settings already reproduce the table to its rounding.")]
    elif len(fits) > 1:
        text = (
            f"{len(fits)} sets of changes fit equally well: the table cannot tell them apart. The roundest "
            "values come first."
        )
    else:
        text = "One set of changes reproduces the table to its rounding."
    rows = [
        (", ".join(fit.changes) or "no change", fit.worst_amps, fit.rms_amps)
        for fit in fits[:_MOST_FITS] or [explanation.nearest]
    ]
    return [
        Heading("Explanation"),
        Text(text),
        Table("", [Column("Changes"), Column("Worst (A)", 1), Column("RMS (A)", 2)], rows),
    ]
