"""Finds the units that number formats show: under `0 "MVA"`, a cell that holds 1200 is read as 1200 MVA."""

import math
import re
import zipfile
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple
from xml.etree import ElementTree

from pjmrate import units
from pjmrate.readers.cells.workbooks.gaps import column_of

_KINDS = (
    *(units.CURRENT, units.MVA, units.MW, units.MVAR, units.KILOVOLTS),
    *(units.TEMPERATURE, units.SPEED, units.LENGTH, units.RESISTANCE, units.LINEAR_MASS, units.IRRADIANCE),
)
_MULTIPLES = ("k", "K", "M", "MM")  # thousands and millions, not kelvins and meters
_XLSB_FORMAT, _XLSB_STYLE, _XLSB_CELL_STYLES = 44, 47, 617  # record types
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|.', re.IGNORECASE)
_STYLED = re.compile(rb'<(?:\w+:)?c ([^>]*?\bs="(\d{1,9})"[^>/]*)>')
_ADDRESS = re.compile(rb'\br="([A-Z]{1,3})(\d+)"')


class Shown(NamedTuple):
    unit: str
    divisor: int = 1  # each comma that ends the digits divides by a thousand

    def text(self, number: float) -> str:
        digits = f"{number / self.divisor:.15g}"
        # With a fourth decimal, 1.108 cannot be taken for 1108.
        return f"{digits}{'0' * bool(re.search(r'[.][0-9]{3}$', digits))} {self.unit}"


ShownUnits = dict[tuple[int, int], Shown]  # by row and column


def _is_unit(text: str) -> bool:
    unit = units.compact(text)
    return bool(unit) and text not in _MULTIPLES and any(unit in kind.scales for kind in _KINDS)


def shown_by(code: str) -> Shown | None:
    """The unit in a format's first section, which is that of positive numbers."""
    words = digits = ""
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            break
        if token in "0#?.," or token.casefold() == "general":
            digits += token
        elif token.startswith("[$"):
            words += token[2:-1].partition("-")[0]
        elif token[0] not in "[_*":
            words += token[1:-1] if token[0] == '"' else token[-1]
    unit = words.strip(" ()/+-")
    return Shown(unit, 1000 ** (len(digits) - len(digits.rstrip(",")))) if digits and _is_unit(unit) else None


def styles_of_xlsx(archive: zipfile.ZipFile) -> dict[int, Shown]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = {one.get("numFmtId"): shown_by(one.get("formatCode", "")) for one in styles.iterfind("{*}numFmts/*")}
    used = (formats.get(style.get("numFmtId")) for style in styles.iterfind("{*}cellXfs/*"))
    return {number: shown for number, shown in enumerate(used) if shown}


def styles_of_xlsb(records: Iterable[tuple[int, bytes]]) -> dict[int, Shown]:
    formats: dict[bytes, Shown | None] = {}
    used: list[Shown | None] = []
    for kind, data in records:
        if kind == _XLSB_FORMAT:
            formats[data[:2]] = shown_by(data[6:].decode("utf-16-le"))
        elif kind == _XLSB_CELL_STYLES:
            used.clear()  # Those before are named styles, which no cell refers to.
        elif kind == _XLSB_STYLE:
            used.append(formats.get(data[2:4]))
    return {number: shown for number, shown in enumerate(used) if shown}


def shown_in_xlsx(xml: bytes, styles: Mapping[int, Shown]) -> ShownUnits:
    found = {}
    for attributes, style in _STYLED.findall(xml) if styles else ():
        if int(style) in styles and (at := _ADDRESS.search(attributes)):
            found[int(at[2]) - 1, column_of(at[1])] = styles[int(style)]
    return found


def shown_in_xls(book: Any, sheet: Any) -> ShownUnits:
    formats = {key: shown_by(one.format_str or "") for key, one in book.format_map.items()}
    styles = {number: shown for number, style in enumerate(book.xf_list) if (shown := formats.get(style.format_key))}
    cells = ((row, column) for row in range(sheet.nrows if styles else 0) for column in range(sheet.row_len(row)))
    return {cell: styles[style] for cell in cells if (style := sheet.cell_xf_index(*cell)) in styles}


def shown_in_ods(cell: ElementTree.Element) -> Shown | None:
    """Such a file keeps each cell's text as it is shown."""
    value = next((float(text) for key, text in cell.attrib.items() if key.endswith("}value")), None)
    text = "".join(piece for part in cell.iterfind("{*}p") for piece in part.itertext())[:80]
    found = re.fullmatch(r"[-−(]?([\d.,]+)\)?\s*(\D.*)", text)
    if value is None or not found or not _is_unit(found[2].strip()):
        return None
    whole = float(re.sub(r"\D", "", re.sub(r"[.,]\d\d?$", "", found[1])) or 0)
    thousands = round(math.log10(max(abs(value), 1) / max(whole, 1)) / 3) if math.isfinite(value) else 0
    return Shown(found[2].strip(), 1000 ** max(thousands, 0))
