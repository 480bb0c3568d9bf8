"""A table's differences, by ambient and rating. Where cells share a place in it, the worst is shown."""

from typing import Any

from pjmrate.reports import parts
from pjmrate.reports.render.document import Column, Table, Value
from pjmrate.studies.check.legacy import LegacyTable
from pjmrate.units import FOOT

_HIGHER, _LOWER = ("#fde9e5", "#f8cbc4", "#ef9a8f"), ("#e6f0fa", "#c3dbf2", "#8fbbe5")
_HEAT_MAP_COLUMNS = 16


def heat_maps(table: LegacyTable, records: list[dict[str, Any]]) -> list[Table]:
    worst: dict[tuple[float, float], dict[Column, dict[str, Any]]] = {}
    winds = len({cell.subject.stated.get("wind_mps") for cell in table.cells}) > 1
    for cell, row in zip(table.cells, records, strict=True):
        wind = cell.subject.stated.get("wind_mps") if winds else None
        group = row["period"].title() + ("" if wind is None else f", {wind / FOOT:.3g} ft/s")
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
