"""Finds what the spreadsheet library hides in an xlsx file: cells it reads as empty that are not, and vast ranges."""

import re
import zipfile
from xml.etree import ElementTree

from pjmrate.readers.source import refuse_if_many_cells

UNCALCULATED = "#a formula with no saved value; open and save the file in Excel"
_ERROR = re.compile(
    rb'<(?:\w+:)?c ([^>]*\bt="e"[^>]*)>(?:<(?:\w+:)?f\b[^>]*?(?:/>|>[^<]*</[\w:]+>))?<(?:\w+:)?v>([^<]*)'
)
_NO_VALUE = re.compile(rb"<c ([^>]*)><f\b[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>")
_FILLED = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>/]*>')
_ADDRESS = re.compile(rb'\br="([A-Z]{1,3})(\d+)"')


def faulty_cells(file: str, archive: zipfile.ZipFile) -> dict[str, dict[tuple[int, int], str]]:
    """By sheet, the cells that hold an error or an uncalculated formula."""
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    faults = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = targets[next(value for key, value in sheet.attrib.items() if key.endswith("}id"))]
        xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
        last_row, letters = 0, set()
        for cell in _FILLED.finditer(xml):
            letters.add(cell[1])
            last_row = max(last_row, int(cell[2]))
        refuse_if_many_cells(file, last_row * (max(map(_column, letters), default=0) + 1))
        found = [(attributes, text.decode(errors="replace")) for attributes, text in _ERROR.findall(xml)]
        found += [(attributes, UNCALCULATED) for attributes in _NO_VALUE.findall(xml) if b't="str"' not in attributes]
        addressed = [(_ADDRESS.search(attributes), text) for attributes, text in found]
        faults[sheet.attrib["name"]] = {(int(at[2]) - 1, _column(at[1])): text for at, text in addressed if at}
    return faults


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1
