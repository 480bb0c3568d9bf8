"""Builds a bar, angle or tube whose whole size is in its name, such as `1/2x4 Cu bar`."""

import re
from fractions import Fraction

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import find_material
from pjmrate.conductors.names.words import ALLOYS, METALS, NUMBER, in_our_terms, words_of
from pjmrate.conductors.rows import conductor_from_row
from pjmrate.errors import InputError, located
from pjmrate.units import INCH, plain_number

THICKEST_BAR = INCH
_SIZE = re.compile(rf'({NUMBER})\s*(mm\b|"|in(?:ch|ches)?\b)?')
_ALLOY = re.compile(rf"(?<![\d./])(?:{'|'.join(ALLOYS)})(?![\d./])")
_DIMENSIONS = {"bar": 2, "angle": 3, "tube": 2}
_USUAL_ALLOY = "6101"  # of bars and angles


def section_named(name: str) -> Conductor | None:
    """None unless the name holds a shape and all its dimensions, and no word that would be lost."""
    text = in_our_terms(name)
    alloys, without_alloy = set(_ALLOY.findall(text)), _ALLOY.sub(" ", text)
    sizes = _SIZE.findall(without_alloy)
    words = set(words_of(_SIZE.sub(" ", without_alloy)))
    kind = next((kind for kind in _DIMENSIONS if kind in words), "tube" if {"od", "wall"} <= words else None)
    if kind is None or len(sizes) != _DIMENSIONS[kind] or re.search(r"[#'(),]\s*\d|\d\s*[')]|awg|kcmil|mcm", text):
        return None
    if words - METALS - ({"tube", "od", "wall"} if kind == "tube" else {kind}):
        return None
    if kind == "tube" and "od" not in words and re.search(r"\b(?:pipe|ips|nps)\b", text):
        return None  # A pipe's size is not its outside diameter.
    if "wall" not in words and not re.search(r'(?:[\d"]|in|mm|od|inch)\s*(?:x|by|\*)\s*[\d.]', without_alloy):
        return None  # "2-1 copper bar" and "2 1 copper bar" state no section.
    values = sorted(plain_number(number) or 0.0 for number, _ in sizes)
    units = {"mm" if unit == "mm" else "in" for _, unit in sizes if unit} or {"in"}
    with located(f'"{name}"', "conductor"):
        if len(units) > 1:
            raise InputError("give all its dimensions in inches, or all in mm.")
        return _section(kind, values, units.pop(), _material(kind, alloys, words & METALS), "od" in words)


def _material(kind: str, alloys: set[str], metals: set[str]) -> str:
    stated = alloys | (metals - {"aluminum"} if alloys else metals)
    if len(stated) != 1:
        raise InputError("name one metal or alloy: copper, 6101, 6063, 6061 or 1350.")
    if stated == {"aluminum"} and kind == "tube":
        raise InputError("name the alloy: 6063, 6061, 6101 or 1350.")
    return stated.pop()


def _section(kind: str, values: list[float], unit: str, material: str, says_outside: bool) -> Conductor:
    thickness, across = values[0], values[-1]
    scale = INCH if unit == "in" else 0.001
    if kind == "angle" and values[1] != across:
        raise InputError("only angles with equal legs are modeled.")
    if kind == "bar" and thickness * scale > THICKEST_BAR:
        raise InputError(
            f"a bar {thickness:g} {unit} thick needs a catalog row. For several bars, write the count apart, "
            'as in "(2) 1/4 x 4 Cu bar"; for a metric size, add mm.'
        )
    thin, wide = _written(thickness, unit), _written(across, unit)
    name = {
        "bar": f"{thin} x {wide} {unit} {material} bar",
        "angle": f"{wide} x {wide} x {thin} {unit} {material} angle",
        "tube": f"{wide} {unit} OD x {thin} {unit} wall {material} tube",
    }[kind]
    alloy = find_material(_USUAL_ALLOY if material == "aluminum" else material)
    assumed = [f"alloy {alloy.name}"] if material == "aluminum" else []
    assumed.append(f"{alloy.conductivity:g} % IACS")
    if kind != "tube":
        assumed.append("square corners")
    elif not says_outside:
        assumed.append(f"that {wide} {unit} is the outside diameter")
    texts = {"name": name, "shape": kind, "material": alloy.name}
    texts["source"] = f"Size from its name; assumed: {', '.join(assumed)}"
    lengths = {"diameter" if kind == "tube" else "width": across, "thickness": thickness}
    return conductor_from_row(
        texts | {key: value * scale for key, value in lengths.items()},
        texts | {f"{key}_{unit}": f"{value:g}" for key, value in lengths.items()},
    )


def _written(value: float, unit: str) -> str:
    """As the catalog writes it: 3-1/2, 1/4 or 0.312."""
    whole, part = divmod(Fraction(value), 1)
    if unit != "in" or not part or part.denominator > 16:
        return f"{value:g}"
    return f"{whole}-{part}" if whole else str(part)
