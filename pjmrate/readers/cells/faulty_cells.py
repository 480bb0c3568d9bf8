"""Finds what the spreadsheet library hides: error cells, which it reads as empty, and vast ranges.

An optional column that read `#REF!` as empty would silently take its default.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from pjmrate.readers.cells.source import Source, refuse_if_large, refuse_if_many_cells

ERROR = "#ERROR!"
UNCALCULATED = "#a formula with no saved value; open and save the file in Excel"
_ERROR = re.compile(
    rb'<(?:\w+:)?c ([^>]*\bt="e"[^>]*)>(?:<(?:\w+:)?f\b[^>]*?(?:/>|>[^<]*</[\w:]+>))?<(?:\w+:)?v>([^<]*)'
)
_NO_VALUE = re.compile(rb"<c ([^>]*)><f\b[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>")
_FILLED = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>/]*>')
_ADDRESS = re.compile(rb'\br="([A-Z]{1,3})(\d+)"')
_XLSB_ROW, _XLSB_ERRORS, _XLSB_SHEET = 0, (3, 11), 156  # record types
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
Faults = dict[str, dict[tuple[int, int], str]]  # by sheet, then by row and column


def faulty_cells(source: Source) -> Faults:
    """The cells that hold an error or an uncalculated formula."""
    if not source.content.startswith(b"PK"):
        return _in_xls(source.content)
    with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        refuse_if_large(source.name, sum(member.file_size for member in archive.infolist()))
        if "content.xml" in archive.namelist():
            return _in_ods(source.name, archive.read("content.xml"))
        return _in_xlsb(archive) if "xl/workbook.bin" in archive.namelist() else _in_xlsx(source.name, archive)


def _parts(archive: zipfile.ZipFile, workbook: str) -> dict[str, str]:
    links = [link.attrib for link in ElementTree.fromstring(archive.read(f"xl/_rels/{workbook}.rels"))]
    return {
        link["Id"]: link["Target"][1:] if link["Target"].startswith("/") else f"xl/{link['Target']}" for link in links
    }


def _in_xls(content: bytes) -> Faults:
    import xlrd

    try:
        sheets = xlrd.open_workbook(file_contents=content, logfile=io.StringIO()).sheets()
    except Exception as error:  # It has no one class for a damaged file.
        raise OSError(error) from None
    return {
        sheet.name: {
            (row, column): ERROR
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        }
        for sheet in sheets
    }


def _in_ods(file: str, xml: bytes) -> Faults:
    faults: Faults = {}
    for sheet in ElementTree.fromstring(xml).iter(f"{_ODS}table"):
        own, row, width = faults.setdefault(sheet.attrib[f"{_ODS}name"], {}), 0, 0
        for line in sheet.iter(f"{_ODS}table-row"):
            column = 0
            for cell in line:
                if any(key.endswith("}value-type") and value == "error" for key, value in cell.attrib.items()):
                    own[row, column] = ERROR
                column += int(cell.get(f"{_ODS}number-columns-repeated", 1))
                width = (
                    max(width, column)
                    if len(cell) or any(key.endswith("}value-type") for key in cell.attrib)
                    else width
                )
            row += int(line.get(f"{_ODS}number-rows-repeated", 1))
            if any(key.endswith("}value-type") for cell in line for key in cell.attrib):
                refuse_if_many_cells(file, row * width)
    return faults


def _xlsb_records(content: bytes) -> Iterator[tuple[int, bytes]]:
    stream = io.BytesIO(content)

    def number() -> int:
        byte = (stream.read(1) or b"\0")[0]
        return byte if byte < 128 else byte - 128 + 128 * number()

    while stream.tell() < len(content):
        yield number(), stream.read(number())


def _in_xlsb(archive: zipfile.ZipFile) -> Faults:
    parts = _parts(archive, "workbook.bin")
    faults: Faults = {}
    for about in [data for kind, data in _xlsb_records(archive.read("xl/workbook.bin")) if kind == _XLSB_SHEET]:
        end = 12 + 2 * int.from_bytes(about[8:12], "little")
        own, row = faults.setdefault(about[end + 4 :].decode("utf-16-le"), {}), 0
        for kind, data in _xlsb_records(archive.read(parts[about[12:end].decode("utf-16-le")])):
            if kind == _XLSB_ROW:
                row = int.from_bytes(data[:4], "little")
            elif kind in _XLSB_ERRORS:
                own[row, int.from_bytes(data[:4], "little")] = ERROR
    return faults


def _in_xlsx(file: str, archive: zipfile.ZipFile) -> Faults:
    parts = _parts(archive, "workbook.xml")
    faults = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        part = parts[next(value for key, value in sheet.attrib.items() if key.endswith("}id"))]
        xml = archive.read(part)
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
