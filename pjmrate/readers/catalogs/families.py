"""Settles a row's material and shape from wherever they are stated: any column, its name, a heading, the title."""

import re
from collections.abc import Iterable
from typing import Any

from pjmrate.conductors.materials import (
    MATERIALS,
    Material,
    find_material,
    foreign_material,
    is_unsupported,
    material_named,
    materials_in,
)
from pjmrate.conductors.rows import shapes_in
from pjmrate.conductors.tempers import tempers_in
from pjmrate.errors import InputError
from pjmrate.readers.catalogs.columns import AT_A_TEMPERATURE, RESISTANCE_KEYS
from pjmrate.readers.cells.table import Row, Table


class Families:
    """Takes one table's rows in order, as a heading among them holds for those under it."""

    def __init__(self, table: Table) -> None:
        self._table = table
        # A comment on the header more often lists the choices than states one.
        lines = [line for line in table.lines if line not in table.margins]
        titles = [line for line in lines if line.row is None or line.row < table.header.top]
        self._titles = [line for line in titles if materials_in(line.text)]
        self._materials = _most_exact(material for line in titles for material in materials_in(line.text))
        self._foreign = next(filter(None, (foreign_material(line.text) for line in titles)), "")
        self._shapes = {shape for line in titles for shape in shapes_in(line.text)}
        self._tempers = [temper for line in titles for temper in tempers_in(line.text)]

    def take_heading(self, row: Row) -> bool:
        """Whether the row is a lone cell that names a family, such as "ACSS conductors"."""
        texts = {str(cell) for cell in self._table.sheet.filled(row.index).values()}
        if len(texts) != 1:
            return False
        text = texts.pop()
        materials, foreign = _most_exact(_materials_in(text)), foreign_material(text)
        if not (materials or foreign):
            return False
        if not foreign and re.search(r"\d", re.sub(r"(6063|6061|6101|1350)([- ]?T\d+)?|T6", "", text)):
            # It may be a row that lacks its figures, so it counts only against another material.
            if set(materials) - set(self._materials):
                self._materials = _most_exact([*self._materials, *materials])
            return False
        self._foreign = foreign
        self._titles = []
        self._materials = materials
        self._shapes = set(shapes_in(text))
        self._tempers = tempers_in(text)
        place = self._table.sheet.list_rows([row.index])
        self._table.note(("heading", row.index), place, True, f'a heading, "{text[:60]}", for the rows under it')
        return True

    def settle(self, row: Row) -> None:
        """Leaves `material` and `shape` among the row's values, and `temper` if one is stated."""
        values = row.values
        own = [temper for key in ("material", "grade", "shape", "name") for temper in tempers_in(values.get(key, ""))]
        if tempers := own or self._tempers:
            values.setdefault("temper", next((temper for temper in tempers if temper != "T6"), "T6"))
        by_option = "material" in values and not self._in_its_cells(row, "material")
        if (grade := values.get("grade", "")) and (foreign_material(grade) or material_named(grade)):
            values["material"] = _with_grade(grade, None if by_option else values.get("material"), values)
            by_option = False
        if is_unsupported(values.get("shape", "")):
            find_material(values["shape"])
        if "inside_diameter" in values and "diameter" in values:
            values.setdefault("thickness", (values["diameter"] - values["inside_diameter"]) / 2)
        if family := material_named(values.get("shape", "")):
            del values["shape"]
            values["material"] = _agreed(family, None if by_option else values.get("material"))
            self._table.describe("shape", "or the family, which gives the shape")
        elif by_option or "material" not in values:
            values["material"] = self._material_around(values)
        if "shape" not in values and material_named(values["material"]):
            values["shape"] = self._shape(values)

    def _in_its_cells(self, row: Row, key: str) -> bool:
        cells = self._table.sheet.rows[row.index]
        return any(found.column.key == key and cells[found.position] != "" for found in self._table.header.found)

    def _material_around(self, values: dict[str, Any]) -> str:
        """The row's name beats the title, and the title beats --set, unless that tells the same family more exactly."""
        in_name = [one for one in _materials_in(values.get("name", "")) if one.name != "1350"]  # also a size
        given = material_named(values.get("material", ""))
        if len(self._materials) == 1 and all(_refines(self._materials[0], one) for one in in_name):
            in_name = []
        stated = _most_exact(in_name) or self._materials
        foreign = foreign_material(values.get("name", "")) or ("" if in_name else self._foreign)
        if foreign and not given and (self._foreign != foreign or not stated):
            raise InputError(
                f'"{foreign}" is no material that is known. Give such a row a material (aluminum or copper) and its '
                "conductivity_iacs, in columns; of strands, only the listed families can be rated."
            )
        if len(stated) == 1 and not (given and _refines(given, stated[0])):
            for line in self._titles if not in_name else ():
                self._table.use_line(line, f"the material, {stated[0].name}")
            return stated[0].name
        if "material" in values:
            return str(values["material"])
        cause = f"the material may be {' or '.join(one.name for one in stated)}" if stated else "material is missing"
        example = stated[0].name if stated else "6063" if "thickness" in values else "ACSR"
        sheet = self._table.sheet.name
        leave = f' If the sheet lists no conductors, add --ignore "{sheet}".' if sheet and not stated else ""
        raise InputError(f'{cause}. State it in a column, or for all rows as in --set "material={example}".{leave}')

    def _shape(self, values: dict[str, Any]) -> str:
        material = material_named(values["material"])
        if material and material.stranded_only:
            return "strand"
        if "width" in values and "orientation" in values and "angle" not in self._shapes:
            return "bar"
        if not values.keys() & {"width", "thickness"} and not any(map(_is_resistance, values)):
            raise InputError("a tube needs its wall or inside diameter, and a strand its AC resistances. Add them.")
        possible = {"bar", "angle"} if "width" in values else {"tube"} if "thickness" in values else {"strand"}
        if possible == {"tube"} or (possible == {"strand"} and values.keys() & {"strand_diameter", "stranding"}):
            return possible.pop()
        for stated in (set(shapes_in(values.get("name", ""))), self._shapes):
            if len(fitting := stated & possible) == 1:
                return fitting.pop()
        cures = " or ".join(f'--set "shape={shape}"' for shape in sorted(possible, reverse=True))
        raise InputError(f"shape is missing. State it in a column, or add {cures}.")


def _is_resistance(key: str) -> bool:
    return key in RESISTANCE_KEYS or key.startswith((AT_A_TEMPERATURE, "r_"))


def _materials_in(text: str) -> list[Material]:
    """In a row, unlike a title, "Al" is no abbreviation of a state or a name."""
    return materials_in(text) + [MATERIALS["aluminum"]] * bool(re.search(r"\b(Al|AL|Alum)\b(?!/)", text))


def _refines(exact: Material, loose: Material) -> bool:
    """As ACSR/TW does ACSR, and ACSR or 6063 does aluminum."""
    wire = exact.stranded_only and not loose.stranded_only and loose.metal is exact.metal
    return wire or loose.name in (exact.name, exact.family, exact.metal.name)


def _most_exact(materials: Iterable[Material]) -> list[Material]:
    """The title "Aluminum conductor, steel reinforced (ACSR)" names one material."""
    named = list(dict.fromkeys(materials))
    return [one for one in named if not any(other != one and _refines(other, one) for other in named)]


def _with_grade(grade: str, stated: str | None, values: dict[str, Any]) -> str:
    """A strand's family says more than the alloy of its wires, and a stated conductivity leaves the grade a remark."""
    alloy, other = material_named(grade), material_named(stated or "")
    if stated and ("conductivity" in values or (other and other.stranded_only)):
        return stated
    return _agreed(alloy, stated) if alloy else grade


def _agreed(family: Material, stated: str | None) -> str:
    if stated is None:
        return family.name
    other = material_named(stated)
    if other is None:
        return stated
    if len(both := _most_exact([family, other])) > 1:
        raise InputError(f'is both "{family.name}" and "{stated}". Correct one.')
    return both[0].name
