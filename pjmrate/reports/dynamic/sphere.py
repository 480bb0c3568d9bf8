"""The documents of the sphere sensor."""

from typing import Any

from pjmrate.assumptions.study import Study
from pjmrate.reports import parts
from pjmrate.reports.render.document import Block, Column, Document, Table, Text, facts


def calibration_document(fitted: dict[str, float]) -> Document:
    return Document("Sphere calibration", "", [facts("", [(name, value, "") for name, value in fitted.items()], 4)])


def sphere_document(study: Study, rows: list[dict[str, Any]], limit_c: float, notes: list[str]) -> Document:
    columns = {"time": Column("Time")} if "time" in rows[0] else {}
    columns |= {"sphere_c": Column("Sphere (°C)", 2), "ambient_c": Column("Air (°C)", 2), "amps": Column("Rating (A)")}
    columns |= {"equivalent_wind_mps": Column("Wind (m/s)", 2), "critical_sphere_c": Column("Critical (°C)", 2)}
    columns |= {
        f"sensitivity_{name}": Column(name.replace("_", " ").capitalize(), 2, "Sensitivity, (x/I) dI/dx")
        for name in ("sphere", "air", "sun", "wind_angle")
    }
    table = Table("", [*columns.values(), Column("Note")], [[row[key] for key in (*columns, "note")] for row in rows])
    sun = Text(
        "Where no irradiance is given, the conductor takes the profile's sun and the sphere none; both "
        "lower the rating."
    )
    blocks: list[Block] = [*map(Text, notes), table, sun, *parts.caution_texts([study]), parts.settings_line(study)]
    return Document(parts.phase_title(study.conductor), f"Rating at {limit_c:g} °C from a heated sphere", blocks)
