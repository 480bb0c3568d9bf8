"""Filed facility ratings against a facility list, as a report of what changed."""

from collections.abc import Sequence
from typing import Any

from pjmrate.assumptions.study import Study
from pjmrate.reports import parts
from pjmrate.reports.check.differences import Rows, problem_blocks, sides, unchecked_blocks, verdict
from pjmrate.reports.render.document import Block, Column, Document, Table, Text, Value
from pjmrate.studies.check.comparison import PASS
from pjmrate.studies.check.facilities import FacilityCheck

_FILLS = {"lower": parts.FAIL_FILL, "higher and lower": parts.FAIL_FILL, "higher": parts.STATED_FILL}


def facilities_verdict(checked: FacilityCheck, unreadable: int) -> str:
    rows = checked.facilities
    counts = {
        "moved": sum(row["cells_out"] > 0 for row in rows),
        "with another limiting element": sum(bool(row["limiting_changes"]) for row in rows),
        "new": len(checked.new),
        "gone": len(checked.gone),
        "unchanged": sum(row["change"] == "none" for row in rows),
    }
    cells = verdict(checked.comparison)
    if unreadable:
        cells = f"INCOMPLETE: {cells.removeprefix('PASS: ')}" if checked.comparison.verdict == PASS else cells
        cells += f" Files that could not be read: {unreadable}."
    return f"{cells} Facilities: {', '.join(f'{count} {what}' for what, count in counts.items())}."


def facilities_document(
    checked: FacilityCheck, unreadable: Sequence[str], studies: Sequence[Study], most_listed: int, in_full: bool
) -> Document:
    shown = [row for row in checked.facilities if in_full or row["change"] != "none"]
    blocks: list[Block] = [_facilities(shown)] if shown else []
    blocks += problem_blocks("Unreadable", unreadable, most_listed)
    blocks += unchecked_blocks(checked.comparison.unchecked, most_listed)
    blocks += sides(checked.records, most_listed, _cells)
    if studies:
        blocks.append(parts.settings_line(studies[0], (*parts.OWN_SETTINGS, "latitude", "elevation", "azimuth")))
    blocks.append(
        Text("Each facility is rated as the list and the profile describe it, at the filed ambients.", "note")
    )
    return Document("Filed facility ratings against the list", facilities_verdict(checked, len(unreadable)), blocks)


def _case(row: dict[str, Any]) -> str:
    return ", ".join(filter(None, (row["rating"], row["season"], f"{row['ambient_f']:.4g} °F", row["period"])))


def _as_filed(row: dict[str, Any]) -> list[Value]:
    then, now = ("legacy_mva", "mva") if row["filed_in"] == "MVA" else ("legacy_amps", "amps")
    return [row[then], row[now], row["filed_in"], row["difference_percent"]]


def _facilities(facilities: Rows) -> Table:
    worst = [("Case", 0), ("Filed", 0), ("Now", 0), ("Unit", 0), ("%", 2)]
    columns = [Column("Facility"), Column("Change"), Column("Cells out")]
    columns += [*(Column(label, decimals, "Largest change") for label, decimals in worst), Column("Limiting element")]
    rows = [
        [
            row["facility"],
            row["change"],
            row["cells_out"] if row["worst"] else None,
            *([_case(row["worst"]), *_as_filed(row["worst"])] if row["worst"] else [None] * len(worst)),
            "; ".join(row["limiting_changes"]),
        ]
        for row in facilities
    ]
    fills = {
        (index, 1): _FILLS.get(row["change"], parts.INFERRED_FILL)
        for index, row in enumerate(facilities)
        if row["change"] != "none"
    }
    return Table("Facilities, the gravest change first", columns, rows, fills, filterable=True)


def _cells(rows: Rows) -> Table:
    columns = [Column("Facility"), Column("Case"), Column("Filed", 1), Column("Now", 1), Column("Unit")]
    columns += [Column("Difference (%)", 2), Column("Limiting now"), Column("Place")]
    body = [[row["facility"], _case(row), *_as_filed(row), row["limiting_element"], row["place"]] for row in rows]
    return Table("", columns, body, filterable=True)
