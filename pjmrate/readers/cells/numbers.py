"""Reads numbers as people and spreadsheets write them, and refuses those that could be read two ways."""

import math
import re
from collections.abc import Iterable
from typing import Any

from pjmrate.errors import InputError
from pjmrate.units import Quantity, plain_number, split_unit
from pjmrate.units.spelling import FOOTNOTE

_POINT_STYLE = re.compile(r"[+-]?(?:[1-9]\d{0,2}(?:[, ']\d{3})+|\d*)(?:\.\d*)?(?:[eE][+-]?\d+)?")
_SWAP_MARKS = str.maketrans(",.", ".,")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SEVERAL = re.compile(r"[\d.,]+ ?[/:–-] ?\d")
_NUMBER_FIRST = re.compile(r"[-−+(<>~]? ?[.,]?[\d¼-¾]")
_SIMPLE = re.compile(r"-?\d{1,15}(\.\d+)?")


def _readings(number: str) -> dict[str, float]:
    """The value with a point, and with a comma, as the decimal mark, where the text allows each."""
    readings = {}
    for mark, text in ((".", number), (",", number.translate(_SWAP_MARKS))):
        value = plain_number(re.sub("[, ']", "", text) if _POINT_STYLE.fullmatch(text) else text)
        if value is not None:
            readings[mark] = value
    return readings


def decimal_mark(rows: Iterable[list[Any]], separator: str) -> str:
    """The mark that a sheet's unmistakable numbers use: ".", ",", "" if it has none, or "?" if that is in doubt."""
    seen = set()
    for _, row in zip(range(3000), rows, strict=False):
        for cell in row:
            if isinstance(cell, str) and ("," in cell or ("." in cell and "." not in seen)) and cell[-1].isdigit():
                seen |= set(readings) if len(readings := _readings(cell)) == 1 else set()
    if len(seen) == 1:
        return seen.pop()
    return "?" if seen or separator == ";" else "." if separator == "," else ""


def looks_numeric(cell: Any) -> bool:
    """A number, with at most a short unit after it."""
    if isinstance(cell, str):
        number, unit = split_unit(cell)
        return bool(number) and len(unit) <= 2 and bool(_readings(number))
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def starts_with_number(cell: Any) -> bool:
    """Looser than `looks_numeric`: also such as `1200 amps`, `1200/5` and `(20)`, but no sentence."""
    if isinstance(cell, str):
        return bool(_NUMBER_FIRST.match(cell)) and cell.count(" ") < 4
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def read_number(cell: Any, kind: Quantity, unit: str, plausible: tuple[float, float], decimal: str) -> float:
    """A cell's value in SI. A unit in the cell wins over `unit`; `plausible` only chooses between two readings."""
    if isinstance(cell, bool) or not isinstance(cell, str | int | float):
        dated = "" if isinstance(cell, bool) else " Excel turns entries such as 1/4 into dates: type 0.25."
        raise InputError(f"{cell} is not a number.{dated}")
    if not isinstance(cell, str):
        if not math.isfinite(cell):
            raise InputError(f"{cell} is not a number.")
        return kind.to_si(float(cell), unit)
    if _SIMPLE.fullmatch(cell) and (decimal == "." or not _EITHER_WAY.fullmatch(cell)):
        return kind.to_si(float(cell), unit)
    if "[struck out" in cell:
        raise InputError(f'"{cell}" is partly struck out. Enter the value that holds.')
    number, own_unit = kind.split(cell)
    readings = {mark: kind.to_si(value, own_unit or unit) for mark, value in _readings(number).items()}
    if not readings and FOOTNOTE.search(cell):
        raise InputError(f'"{cell}" has a footnote mark. Move the mark to a column of remarks.')
    if not readings and _SEVERAL.match(cell):
        raise InputError(f'"{cell}" is not a number, but two. Write the one that applies.')
    if not readings or not all(map(math.isfinite, readings.values())):
        raise InputError(f'"{cell}" is not a number.')
    if len(set(readings.values())) == 1 or ("." in number and decimal == "."):
        return next(iter(readings.values()))
    possible = [value for value in readings.values() if plausible[0] <= value <= plausible[1]]
    if len(possible) == 1:
        return possible[0]
    if decimal in readings or (not decimal and "." in number):
        return readings[decimal or "."]
    whole, part = re.sub("[.,]", "", number), number.replace(",", ".")
    raise InputError(f'"{cell}" could mean {whole} or {part}. Write it as {whole}, or as {part}0.')
