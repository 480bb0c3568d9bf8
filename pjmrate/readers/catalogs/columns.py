"""The columns of a catalog, under our names and those of makers' tables."""

import math
import re
from dataclasses import replace
from functools import cache

from pjmrate import units
from pjmrate.conductors.materials import foreign_material, material_named
from pjmrate.conductors.plausibility import INCHES
from pjmrate.conductors.rows import STATED_DEGREES, is_orientation
from pjmrate.readers.cells.columns import BLANKS, NOT_APPLICABLE, Column, Concern, TableKind, Unclaimed
from pjmrate.readers.cells.schema import Schema
from pjmrate.readers.cells.sheets import text_of
from pjmrate.units import INCH

_PARTS = r"\b(wires?|strands?|core|steel|stl|al|alum\w*)\b"


def _length(key: str, synonyms: str) -> Column:
    least, most = INCHES[key]
    return Column(key, synonyms, units.LENGTH, (least * INCH, most * INCH))


def _resistance(key: str, synonyms: str) -> Column:
    return Column(key, synonyms, units.RESISTANCE, (5e-7, 8e-3))


def _resistance_at(degrees: int) -> Column:
    stems = ("r", "rac", "resistance", "ac resistance")
    return _resistance(
        f"r{degrees}", ",".join(f"{stem} {at} {degrees}{c}" for stem in stems for at in ("", "at") for c in ("", "c"))
    )


def _weight(key: str, *others: str) -> Column:
    synonyms = ",".join(f"{name} {word}" for name in (key, *others) for word in ("", "weight", "mass"))
    return Column(key, synonyms, units.LINEAR_MASS, (0.005, 20))


CATALOG_COLUMNS = (
    Column("name", "conductor,conductor name,code word,designation"),
    Column("shape", "type,form,conductor type,conductor shape"),
    Column("material", "alloy,metal,family"),
    Column("conductivity", "iacs", units.PERCENT, (20, 105)),
    replace(_length("diameter", "od,outside diameter,outer diameter,overall diameter,dia,outside dia"), parts=_PARTS),
    _length("thickness", "wall,wall thickness,thick,thk"),
    _length("width", "leg,leg length,bar width"),
    Column("count", "number,quantity,qty,bars,number of bars,conductors per phase", units.NUMBER, (1, 12)),
    _length("gap", "spacing"),
    Column("orientation", "position"),
    Column("derating", "derating factor,derate", units.FRACTION, (0.1, 1)),
    Column("skin_factor", "skin,skin effect,skin ratio,skin effect factor,rac/rdc", units.NUMBER, (1, 5)),
    *(_resistance_at(degrees) for degrees in STATED_DEGREES),
    _resistance("r_low", "r1,resistance 1,low resistance"),
    Column("t_low", "t1,temperature 1,low temperature", units.TEMPERATURE, (-50, 300)),
    _resistance("r_high", "r2,resistance 2,high resistance"),
    Column("t_high", "t2,temperature 2,high temperature", units.TEMPERATURE, (-50, 300)),
    _length("strand_diameter", "wire diameter,outer strand diameter"),
    _length("core_diameter", ""),
    _weight("aluminum", "aluminium", "al"),
    _weight("steel"),
    _weight("copper", "cu"),
    _weight("composite"),
    Column("heat_capacity", "", units.HEAT_CAPACITY, (10, 2e5)),
    Column("source", "reference"),
)


RESISTANCE_KEYS = tuple(column.key for column in CATALOG_COLUMNS if column.kind is units.RESISTANCE)
_OURS = {column.key: column for column in CATALOG_COLUMNS}

_RESISTIVITY = units.Quantity(
    "resistivity at 20 °C",
    "31.3 nΩ m",
    {"ohmm": 1, "nohmm": 1e-9, "uohmcm": 1e-8, "uohmm": 1e-6, "ohmmm2perm": 1e-6, "uohmin": 1e-6 * INCH}
    | {"ohmcmilperft": math.pi / 4 * (INCH / 1000) ** 2 / units.FOOT},
)
AT_A_TEMPERATURE = "resistance:"  # the start of the key of a column of resistances that has none of our names
_DEGREES = re.compile(r"(?<![\d.])(\d{2,3}(?:\.\d)?) ?(?:[°º]|deg\.?)? ?([CF])(?![a-z])|^R(20|25|50|75)(?![\d.])", re.I)
_NO_RESISTANCE = re.compile(r"\bx|react|imped|\bz\b|zero seq")

# Makers' names are read only where no column has one of ours.
_MAKERS_COLUMNS = (
    replace(_OURS["name"], synonyms="code name,code"),
    replace(
        _OURS["diameter"],
        synonyms="metal od,cable od,conductor od,conductor diameter,complete cable diameter,"
        "complete cable dia,complete cable od,cable diameter,cable dia,overall dia",
    ),
    Column("inside_diameter", "inside dia,inner diameter", units.LENGTH, (0, 24 * INCH)),
    Column("resistivity", "resistivity 20c,resistivity at 20c,electrical resistivity", _RESISTIVITY, (1.5e-8, 8e-8)),
    Column("size", "kcmil,mcm,size kcmil,conductor size,size awg or kcmil"),
    Column("temper", ""),
    Column("stranding", "strands,cond strand,number of strands,al/st"),
    Column("core_stranding", "core strand,core strands"),
    Column("resistance_length", "resistance distance", units.LENGTH, (0.3, 2000)),
)
# Beside a column of shapes these are mere remarks, as the table is laid out our way.
_MAKERS_DETAILS = (
    replace(_OURS["strand_diameter"], synonyms="cond wire diameter,outer wire diameter,al wire diameter"),
    replace(_OURS["core_diameter"], synonyms="core od,steel core diameter"),
    replace(_OURS["steel"], synonyms="st weight,stl weight"),
    # One column, "resistance temperature units", serves both.
    replace(_OURS["t_low"], synonyms="low resistance temperature,resistance temperature"),
    replace(_OURS["t_high"], synonyms="high resistance temperature,resistance temperature"),
    Column("r_low_per_length", "low resistance ohm/unit", units.NUMBER),
    Column("r_high_per_length", "high resistance ohm/unit", units.NUMBER),
    replace(_OURS["source"], synonyms="values from,data source,manufacturer"),
)


_GIVES_WAY_TO = {"inside_diameter": "thickness", "resistivity": "conductivity"}


@cache
def _makers_schema(with_details: bool) -> Schema:
    return Schema(_MAKERS_COLUMNS + _MAKERS_DETAILS * with_details)


def degrees_in(heading: str) -> float | None:
    """In °C, the one temperature that a header states."""
    stated = {
        round(units.TEMPERATURE.parse(f"{number or bare}{unit or 'C'}"), 6)
        for number, unit, bare in _DEGREES.findall(heading.replace("_", " "))
    }
    return stated.pop() if len(stated) == 1 else None


def _makers_column(column: Unclaimed) -> Column | None:
    if match := _makers_schema("shape" not in column.keys).match(column.label):
        known, unit = match
        if known.key in column.keys or _GIVES_WAY_TO.get(known.key) in column.keys:
            return None
        return replace(known, unit=unit) if known.key == "resistivity" else known
    texts = {units.compact(text_of(cell)) for cell in column.sample}
    if texts and texts <= {"ac", "dc"}:
        return Column("ac_or_dc")
    if texts and _holds_orientations(column, texts):
        return _OURS["orientation"]
    if re.fullmatch(r"i ?d \w+", column.words) and column.units and "thickness" not in column.keys:
        return _makers_schema(False).named("inside_diameter")[0]
    if _holds_resistances(column):
        return _resistance(f"{AT_A_TEMPERATURE}{column.position}", "")
    if "material" not in column.keys and _holds_families(column):
        return _OURS["material"]
    return Column("grade") if _holds_alloys(column) else None


def _holds_orientations(column: Unclaimed, texts: set[str]) -> bool:
    """Under another header, "horizontal" may be the run of the bus."""
    is_plain = bool(re.search("mount|orient|lay|laid|install", column.words)) or not texts & {"horizontal", "vertical"}
    return "orientation" not in column.keys and is_plain and all(map(is_orientation, texts))


def _holds_resistances(column: Unclaimed) -> bool:
    """Only where the table lacks two of our own."""
    if len(set(column.keys) & set(RESISTANCE_KEYS)) > 1 or _NO_RESISTANCE.search(column.words):
        return False
    has_unit = any(unit in units.RESISTANCE.scales for unit in column.units)
    return has_unit and (degrees_in(column.label) or degrees_in(column.words)) is not None


def _holds_families(column: Unclaimed) -> bool:
    materials = [material_named(text_of(cell)) for cell in column.sample]
    return 2 * sum(bool(one and one.stranded_only) for one in materials) > len(materials)


def _holds_alloys(column: Unclaimed) -> bool:
    """The header must say so, since "Copper" may be the metal of a terminal."""
    is_named = re.fullmatch(r"((alloy|material|metal|grade|spec|specification|temper|type|and|astm) ?)+", column.words)
    return bool(is_named) and any(
        material_named(text) or foreign_material(text) for text in map(text_of, column.sample)
    )


def _concern(what: str, key: str, words: str) -> Concern:
    """A column that would lower the rating if it were read."""
    return Concern(
        what,
        holds=lambda column: key not in column.keys and bool(re.search(words, column.words)),
        numeric=True,
        key=key,
    )


def _is_resistivity(column: Unclaimed) -> bool:
    return "conductivity" not in column.keys and bool(re.search(r"(?<!thermal )\bresistivity", column.words))


CATALOG = TableKind(
    what="a catalog",
    columns=CATALOG_COLUMNS,
    required=("name|size", "diameter|width|thickness"),
    telling=("name|size", "material|shape", "|".join(("diameter", "width", "thickness", *RESISTANCE_KEYS))),
    concerns=(
        _concern("a conductivity", "conductivity", r"\biacs\b|(?<!thermal )\bconductivity|^cond( %)?$"),
        Concern(
            'a resistivity, which is read only under the header "Resistivity (nΩ m)" or the like',
            holds=_is_resistivity,
            numeric=True,
        ),
        _concern("a de-rating factor", "derating", r"\bde ?rat"),
        _concern("a skin factor", "skin_factor", r"\bskin (?!depth)"),
    ),
    claim=_makers_column,
    blanks=BLANKS | NOT_APPLICABLE,
)
