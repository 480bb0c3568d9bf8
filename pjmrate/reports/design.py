"""The sizing list and the design review."""

from collections.abc import Mapping, Sequence
from typing import Any

from pjmrate.assumptions.basis import DISCLAIMER, Assumption, assumptions
from pjmrate.assumptions.study import Study
from pjmrate.reports import parts
from pjmrate.reports.render.charts import Line, Panel, chart
from pjmrate.reports.render.document import Block, Column, Document, Heading, Table, Text
from pjmrate.studies.design.size import FITTINGS_STAND, SCOPE, Requirement
from pjmrate.units import FOOT, Array

_COLUMNS = {
    "conductor": Column("Conductor"),
    "lb_per_ft": Column("lb/ft", 2),
    "amps": Column("Rating (A)", 0, "Normal"),
    "margin_percent": Column("Margin (%)", 1, "Normal"),
    "conductor_c": Column("At load (°C)", 1, "Normal"),
    "loss_w_per_ft": Column("Loss (W/ft)", 1, "Normal"),
    "emergency_amps": Column("Rating (A)", 0, "Emergency"),
    "emergency_margin_percent": Column("Margin (%)", 1, "Emergency"),
    "emergency_conductor_c": Column("At load (°C)", 1, "Emergency"),
    "expansion_in": Column("Expansion (in)", 2),
}
_AXES = {
    "wind_mps": ("Wind (ft/s)", FOOT),
    "emissivity": ("Emissivity", 1),
    "ambient_c": ("Ambient (°C)", 1),
    "elevation_m": ("Elevation (ft)", FOOT),
}
MOST_REVIEWED = 8


def _results(rows: Sequence[Mapping[str, Any]], requirement: Requirement, study: Study) -> list[Block]:
    keys = [key for key in _COLUMNS if key in rows[0]]
    columns, body, fills = [_COLUMNS[key] for key in keys], [[row[key] for key in keys] for row in rows], {}
    if "passes" in rows[0]:
        columns.insert(1, Column("Result"))
        for index, row in enumerate(rows):
            body[index].insert(1, "PASS" if row["passes"] else "FAIL")
            fills[index, 1] = parts.PASS_FILL if row["passes"] else parts.FAIL_FILL
    notes = ["Losses are for one phase."]
    if requirement.emergency_amps:
        notes.append(f"The emergency rating is the {requirement.demands(study.profile)['emergency_'][0].title} one.")
    if requirement.span_m:
        coldest = (
            f"{min(study.profile.ambient_f):g} °F"
            if requirement.coldest_c is None
            else f"{requirement.coldest_c:.4g} °C"
        )
        notes.append(
            f"Expansion is that of {requirement.span_m / FOOT:.4g} ft, from {coldest} to the hottest load; a "
            "strand's core is ignored."
        )
    blocks: list[Block] = [Table("", columns, body, fills), Text(" ".join(notes), "note")]
    if hot := [row["conductor"] for row in rows if row["over_120_c"]]:
        blocks.append(Text(fittings_caution(hot), "caution"))
    return blocks


def fittings_caution(names: Sequence[str]) -> str:
    listed = "; ".join(names[:8]) + (f"; and {len(names) - 8} more" if len(names) > 8 else "")
    return (
        f"At the required load these run above the {FITTINGS_STAND:g} °C that fittings are known to stand (PJM "
        f"guide, section 9): {listed}."
    )


def sizing_document(rows: Sequence[Mapping[str, Any]], studies: Sequence[Study], requirement: Requirement) -> Document:
    blocks: list[Block] = [
        Text("No conductor meets this. Try more conductors per phase, or other shapes and materials.", "caution")
    ]
    if rows:
        blocks = [
            *_results(rows, requirement, studies[0]),
            *parts.caution_texts(studies),
            parts.settings_line(studies[0], parts.OWN_SETTINGS),
        ]
    return Document(
        "Conductors that meet the requirement, lightest first",
        str(requirement),
        [*blocks, Text(SCOPE, "note")],
    )


def review_document(
    studies: Sequence[Study],
    rows: Sequence[Mapping[str, Any]],
    curves: Sequence[Mapping[str, tuple[Array, Array]]],
    requirement: Requirement,
) -> Document:
    """Without `curves`, the results alone."""
    blocks: list[Block] = [Text(SCOPE), *_results(rows, requirement, studies[0]), *parts.caution_texts(studies)]
    if curves:
        panels = []
        for key, (label, unit) in _AXES.items():
            if key in curves[0]:
                lines = [
                    Line(study.conductor.name[:45], own[key][0] / unit, own[key][1], color)
                    for color, (study, own) in enumerate(zip(studies, curves, strict=True))
                ]
                required = Line("Required", lines[0].x[[0, -1]], [requirement.amps] * 2, 7, dashed=True)
                panels.append(Panel(label, "Normal rating (A)", [*lines, required]))
        blocks += [
            Heading("How the rating moves"),
            chart("Rating against wind, emissivity, ambient and elevation", panels, 2, 5.3),
        ]
        blocks += [
            Heading("Assumptions", True),
            *_assumptions_side_by_side(studies),
            Text(DISCLAIMER, "note"),
        ]
    return Document("Design review", f"Required: {requirement}", blocks)


def _assumptions_side_by_side(studies: Sequence[Study]) -> list[Block]:
    holders: dict[Assumption, list[str]] = {}
    for number, study in enumerate(studies, 1):
        for item in assumptions(study):
            holders.setdefault(item, []).append(str(number))
    labels = list(dict.fromkeys(item.label for item in holders))
    rows = [
        (item.label, "all" if len(holders[item]) == len(studies) else ", ".join(holders[item]), item.value, item.basis)
        for item in sorted(holders, key=lambda item: labels.index(item.label))
    ]
    key = "; ".join(f"{number}: {study.conductor.name}" for number, study in enumerate(studies, 1))
    return [
        Text(key),
        Table("", [Column(label) for label in ("Assumption", "For", "Value", "Basis")], rows, parts.basis_fills(rows)),
    ]
