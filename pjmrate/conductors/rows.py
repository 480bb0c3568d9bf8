"""Builds a conductor from a catalog row whose values are already in SI units."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pjmrate.conductors.conductor import Conductor, ResistanceAt
from pjmrate.conductors.materials import COPPER, MATERIALS, Material, Metal, find_material
from pjmrate.conductors.plausibility import check_plausible, check_stated_weight, out_of_range
from pjmrate.conductors.shapes import SHAPE_KINDS, Angles, Bars, Round, Shape, Strand, Tube
from pjmrate.conductors.tempers import in_temper, possible_tempers, tempers_in
from pjmrate.errors import InputError, refuse_all, unknown, warn
from pjmrate.units import compact, within

STATED_DEGREES = (20, 25, 50, 75, 200)  # °C: of the columns r20 to r200
_OTHER_SHAPE_NAMES = {
    "tube": "tubes pipe pipes tubular tubing",
    "bar": "bars rectangle rectangular",
    "angle": "angles uab uabc",
    "strand": "strands stranded wire cable",
}
_ORIENTATIONS = {"edge": False, "onedge": False, "vertical": False, "flat": True, "horizontal": True}
_ORIENTATIONS |= {"edgewise": False, "lyingflat": True, "laidflat": True, "flatwise": True}


def shape_kind(text: str) -> str:
    for kind, others in _OTHER_SHAPE_NAMES.items():
        if compact(text) in (kind, *others.split()):
            return kind
    raise unknown("shape", text, SHAPE_KINDS)


def is_orientation(text: str) -> bool:
    return compact(text) in _ORIENTATIONS


def shapes_in(text: str) -> list[str]:
    words = set(re.findall(r"[a-z]+", text.casefold()))
    return [kind for kind, others in _OTHER_SHAPE_NAMES.items() if words & {kind, *others.split()}]


def conductor_from_row(row: Mapping[str, Any], as_written: Mapping[str, object]) -> Conductor:
    name, material = _need(row, "name"), find_material(_need(row, "material"))
    refuse_all(out_of_range(row))
    shape = _shape(row, material)
    if material.stranded_only and not isinstance(shape, Strand):
        raise InputError(f"{material.name} is for strands, not {shape.kind}s.", "material")
    conductivity = row.get("conductivity", material.conductivity)
    if conductivity is None and not isinstance(shape, Strand):
        raise InputError("name the alloy (6063, 6061, 6101, 1350) or give conductivity_iacs.", "material")
    if conductivity is not None and conductivity <= 1.05:
        conductivity *= 100  # A cell formatted as a percentage holds 0.55 for 55 %.
    conductor = Conductor(
        name=name,
        shape=shape,
        material=material,
        conductivity=conductivity or MATERIALS["aac"].conductivity or 0,
        masses=_masses(row, shape, material),
        resistances=_resistances(row),
        skin_factor=row.get("skin_factor"),
        heat_capacity=row.get("heat_capacity"),
        source=row.get("source", ""),
        row=as_written,
    )
    check_plausible(conductor)
    check_stated_weight(conductor, row)
    if isinstance(shape, Tube):
        conductor = in_temper(conductor, _tempers(row))
    return in_parallel(conductor, row.get("count") if isinstance(shape, Round) else None, row.get("derating"))


def in_parallel(conductor: Conductor, count: float | None, derating: float | None) -> Conductor:
    """The phase made of several such conductors (PJM guide, 8.3 and 8.4). A count stated twice counts once."""
    if count is not None:
        conductor = _counted(conductor, _whole("count", count, 12))
    if derating is not None:
        if not 0.1 <= derating <= 1:
            raise InputError(f"de-rating factor {derating:g} is outside the range 0.1 to 1.", "derating")
        conductor = replace(conductor, derating=derating)
    return conductor


def _counted(conductor: Conductor, count: int) -> Conductor:
    if conductor.named_count is None and conductor.parallel == 1:
        return replace(conductor, parallel=count)
    if conductor.named_count not in (None, count):
        raise InputError(
            f"the name gives {conductor.named_count} per phase ({conductor.name}), but the count is {count}. "
            "State one number.",
            "parallel",
        )
    if conductor.named_count is None and count not in (1, conductor.parallel):
        raise InputError(f"{conductor.name} is already {conductor.parallel} in parallel.", "parallel")
    return conductor


def warn_if_not_derated(conductor: Conductor) -> None:
    shape = conductor.shape
    if not isinstance(shape, Round) and conductor.parallel == shape.count > 1:
        warn(
            f"A count of {shape.count} for a section of {shape.count} {shape.kind}s makes {shape.count**2} "
            f"{shape.kind}s per phase. If there are only {shape.count}, leave the count out."
        )
    if conductor.parallel > 1 and conductor.derating is None:
        warn(
            f"{conductor.parallel} × {conductor.name}: no de-rating factor is stated, so none is applied. "
            "The PJM guide (8.3, 8.4) calls for one where parallel conductors are close or share current unevenly."
        )


def lying_flat(conductor: Conductor) -> Conductor:
    if not isinstance(conductor.shape, Bars):
        raise InputError(f"only bars can lie flat, not {conductor.shape.kind}s.", "flat")
    if conductor.shape.flat:
        return conductor
    shape, row = replace(conductor.shape, flat=True), {**conductor.row, "orientation": "flat"}
    return replace(conductor, name=f"{conductor.name} flat", shape=shape, row=row)


def _need(row: Mapping[str, Any], key: str) -> Any:
    if key not in row:
        raise InputError(f"{key} is missing.", key)
    return row[key]


def _tempers(row: Mapping[str, Any]) -> list[str]:
    stated = tempers_in(row["material"])
    if "temper" in row:
        stated += possible_tempers(row["temper"]) or [row["temper"]]
    return stated + tempers_in(row["name"]) if stated else possible_tempers(row["name"])


def _whole(name: str, value: float, most: int) -> int:
    within(name, value, 1, most)
    if value % 1:
        raise InputError(f"{name} {value:g} is not a whole number.", name)
    return int(value)


def _shape(row: Mapping[str, Any], material: Material) -> Shape:
    kind = "strand" if material.stranded_only and "shape" not in row else shape_kind(_need(row, "shape"))
    if kind == "tube":
        return Tube(_need(row, "diameter"), _need(row, "thickness"))
    if kind == "strand":
        return Strand(_need(row, "diameter"), row.get("strand_diameter"), row.get("core_diameter", 0.0))
    width, thickness = _need(row, "width"), _need(row, "thickness")
    count = _whole("count", row.get("count", 1), 4 if kind == "bar" else 2)
    gap = row.get("gap", thickness) if count > 1 else thickness
    if kind == "angle":
        return Angles(width, thickness, count, gap)
    orientation = compact(row.get("orientation", "edge"))
    if orientation not in _ORIENTATIONS:
        raise unknown("orientation", row["orientation"], ("edge", "flat"))
    return Bars(width, thickness, count, gap, _ORIENTATIONS[orientation])


def _masses(row: Mapping[str, Any], shape: Shape, material: Material) -> tuple[tuple[Metal, float], ...]:
    if not isinstance(shape, Strand):
        return ((material.metal, shape.area * material.metal.density),)
    outer = row.get("copper" if material.metal is COPPER else "aluminum")
    if not outer:
        return ()
    core = row.get(material.core.name) if material.core else None
    return ((material.metal, outer), (material.core, core)) if material.core and core else ((material.metal, outer),)


def _resistances(row: Mapping[str, Any]) -> tuple[ResistanceAt, ResistanceAt] | None:
    points = [ResistanceAt(degrees, row[f"r{degrees}"]) for degrees in STATED_DEGREES if f"r{degrees}" in row]
    for end in ("low", "high"):
        if f"r_{end}" in row or f"t_{end}" in row:
            points.append(ResistanceAt(_need(row, f"t_{end}"), _need(row, f"r_{end}")))
    if not points:
        return None
    low, high = min(points), max(points)
    if high.temperature - low.temperature < 10:
        raise InputError("give the AC resistance at two temperatures at least 10 °C apart, such as r25 and r75.", "r75")
    return low, high
