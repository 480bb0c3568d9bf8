"""Metals and the conductor materials made of them."""

import re
from dataclasses import dataclass

from pjmrate.errors import InputError, unknown
from pjmrate.units import Celsius, Values, compact

IACS_RESISTIVITY = 1.7241e-8  # ohm m at 20 °C


@dataclass(frozen=True)
class Metal:
    name: str
    density: float  # kg/m³
    specific_heat: float  # J/(kg K) at 20 °C
    specific_heat_slope: float  # 1/K
    expansion: float  # 1/K


# Specific heats: CIGRE 601; the composite's is from Zaręba and Gołębiowski, equation 37.
ALUMINUM = Metal("aluminum", 2703, 897, 3.8e-4, 23.1e-6)
COPPER = Metal("copper", 8890, 383, 3.35e-4, 16.9e-6)
STEEL = Metal("steel", 7780, 481, 1.0e-4, 11.5e-6)
COMPOSITE = Metal("composite", 3330, 906.6, 0.0, 6.3e-6)


@dataclass(frozen=True)
class Material:
    name: str
    metal: Metal
    conductivity: float | None  # % IACS; None where the name does not settle it
    stranded_only: bool = False
    core: Metal | None = None
    compact: bool = False  # of trapezoidal wires

    @property
    def family(self) -> str:
        """ACSR for ACSR/TW and ACSR/AW too: what anneals, and what limits the temperature, is the same."""
        return self.name.partition("/")[0]

    def temperature_coefficient(self, conductivity: float) -> float:
        """Relative rise in resistivity per kelvin, from 20 °C."""
        return conductivity * (0.00393 / 100 if self.metal is COPPER else 0.00403 / 61)

    def resistivity(self, conductivity: float, temperature: Celsius) -> Values:
        growth = 1 + self.temperature_coefficient(conductivity) * (temperature - 20)
        return IACS_RESISTIVITY * 100 / conductivity * growth


def _key(text: str) -> str:
    return compact(text.replace("/", ""))


# A strand's conductivity only serves to check its stated resistance.
MATERIALS = {
    _key(material.name): material
    for material in (
        Material("6063", ALUMINUM, 55),
        Material("6061", ALUMINUM, 43),
        Material("6101", ALUMINUM, 55),
        Material("1350", ALUMINUM, 61),
        Material("aluminum", ALUMINUM, None),
        Material("copper", COPPER, 98),
        Material("AAC", ALUMINUM, 61, stranded_only=True),
        Material("AAAC", ALUMINUM, 52.5, stranded_only=True),
        Material("ACAR", ALUMINUM, 58, stranded_only=True),
        Material("ACSR", ALUMINUM, 61, stranded_only=True, core=STEEL),
        Material("ACSS", ALUMINUM, 63, stranded_only=True, core=STEEL),
        Material("ACCR", ALUMINUM, 60, stranded_only=True, core=COMPOSITE),
        Material("ACSR/TW", ALUMINUM, 61, stranded_only=True, core=STEEL, compact=True),
        Material("ACSR/AW", ALUMINUM, 61, stranded_only=True, core=STEEL),
        Material("ACSS/TW", ALUMINUM, 63, stranded_only=True, core=STEEL, compact=True),
    )
}
_OTHER_NAMES = {"al": "aluminum", "aluminium": "aluminum", "cu": "copper", "cuhd": "copper", "ec": "1350"}
_OTHER_NAMES |= dict.fromkeys(("hdcopper", "hdcu", "copperhd", "harddrawncopper", "barecopper", "hdbc"), "copper")
_OTHER_NAMES |= {"twacsr": "acsrtw", "twacss": "acsstw", "awacsr": "acsraw", "acsras": "acsraw", "acsraws": "acsraw"}
UNSUPPORTED_FAMILIES = frozenset({"accc", "aacsr", "aactw", "acssaw", "accrtw", "alumoweld", "copperweld"})


_IN_TEXT = re.compile(
    r"(?<![a-z\d])(?:acs[rs](?:[ /_-]?[ta]w)?|aaac|aac|acar|accr|6063|6061|6101|1350|copper|cu|alumini?um)"
    r"(?![a-z\d]|[/-](?:[ta]w|sd|t2|tp|vr))",
    re.IGNORECASE,
)
_FOREIGN = re.compile(
    r"\b(?:brass|bronze|stainless|(?:steel|iron)(?= (?:tub|pipe|bar|angle))|6(?:005|060|082|201|351)|"
    r"[1-8][0-3]\d\d(?=-[TH]\d))\b",
    re.IGNORECASE,
)


def material_named(text: str) -> Material | None:
    key = _key(re.sub(r"\.0$", "", text))
    if alloy := re.fullmatch(r"(?:al|alumini?um)?(\d{4})(?:[th]\d+)?(?:al|alumini?um)?", key):
        key = alloy[1]
    # The steel's coating and strength, as in ACSS/TW/MA3, change nothing here.
    key = re.sub(r"(?<=acs[rs])(tw)?(?:[gm]a[2-5]?|hs285)(tw)?$", r"\1\2", key)
    return MATERIALS.get(_OTHER_NAMES.get(key, key))


def find_material(text: str) -> Material:
    if material := material_named(text):
        return material
    names = [material.name for material in MATERIALS.values()]
    if is_unsupported(text):
        raise InputError(f'the family "{text}" is not supported. These are: {", ".join(names)}.')
    raise unknown("material", text, names)


def materials_in(text: str) -> list[Material]:
    """Those that a title or a name speaks of; none if it speaks of a family that is not supported."""
    if any(map(is_unsupported, re.findall(r"[A-Za-z/]+", text[:400]))):
        return []
    return [material for word in _IN_TEXT.findall(text[:400]) if (material := material_named(word))]


def foreign_material(text: str) -> str:
    """A metal, alloy or family that a name or a heading speaks of, and that has no material here."""
    words = [*filter(is_unsupported, re.findall(r"[A-Za-z/]+", text[:400])), *_FOREIGN.findall(text[:400])]
    return next((word for word in words if not material_named(word)), "")


def is_unsupported(text: str) -> bool:
    """Whether this is a real family that has no material here, and so no misspelling of one that has."""
    return _key(text) in UNSUPPORTED_FAMILIES
