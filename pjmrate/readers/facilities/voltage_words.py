"""The voltages, and the side of a transformer, that a name or a title states."""

import re

_NUMBER = r"\d{1,4}(?:\.\d+)?"
_VOLTAGES = re.compile(rf"(?<![^\W_])(?<!\.)((?:{_NUMBER}(?: ?/ ?|-)){{0,3}}{_NUMBER})[ -]?kv(?![a-z]| bil)", re.I)
_SIDE = re.compile(
    r"(?<![^\W_])(?:(?P<low>lv|low[ -]?(?:side|voltage)|secondary side)|(?P<high>hv|high[ -]?(?:side|voltage)|"
    r"primary side)|(?P<tertiary>tertiary))(?![a-z])",
    re.IGNORECASE,
)
_SAME_SYSTEM = 0.89  # 220 and 245 kV, or 34.5 and 38, are of one system


def may_state_a_voltage(text: str) -> bool:
    """A quick test that lets most names pass unread."""
    lower = text.casefold()
    return "kv" in lower or "lv" in lower or "side" in lower or "volt" in lower or "tert" in lower


def voltages_in(text: str) -> list[float]:
    """In kV. "230-138 kV" is two voltages, and "52-138 kV" a device's number and one."""
    voltages: list[float] = []
    for found in _VOLTAGES.findall(text):
        numbers = [float(number) for number in re.findall(_NUMBER, found)]
        voltages += numbers if "/" in found or numbers == sorted(numbers, reverse=True) else numbers[-1:]
    return [kv for kv in voltages if 0.1 <= kv <= 1200]


def without_voltages(text: str) -> str:
    """The device's number in "52-138 kV" stays."""
    return _VOLTAGES.sub(lambda found: re.sub(rf"-{_NUMBER}$|^[^-]*$", " ", found[1]), text)


def side_in(text: str) -> str:
    """The lowest that it names of "tertiary", "low" and "high"."""
    sides = {found.lastgroup or "" for found in _SIDE.finditer(text)}
    return next((side for side in ("tertiary", "low", "high") if side in sides), "")


def is_lower(kv: float, other: float) -> bool:
    return kv < _SAME_SYSTEM * other
