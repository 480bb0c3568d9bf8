"""Finds what the spreadsheet library hides: error cells, which it reads as empty, units, and vast ranges.

An optional column that read `#REF!` as empty would silently take its default.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from xml.etree import ElementTree

from pjmrate.readers.cells.source import Source, refuse_if_large, refuse_if_many_cells
from pjmrate.readers.cells.workbooks import formats
from pjmrate.readers.cells.workbooks.gaps import SMALL_GRID, cell_name, closed_up, column_letters, column_of, kept_lines
from pjmrate.readers.cells.workbooks.marks import Marks, marks_of, struck_styles, with_runs_spelled
from pjmrate.readers.cells.workbooks.printed import printed_in_ods, printed_in_xls

ERROR = "#ERROR!"
UNCALCULATED = "#a formula with no saved value; open and save the file in Excel"
_ERROR = re.compile(
    rb'<(?:\w+:)?c ([^>]*\bt="e"[^>]*)>(?:<(?:\w+:)?f\b[^>]*?(?:/>|>[^<]*</[\w:]+>))?<(?:\w+:)?v>([^<]*)'
)
_NO_VALUE = re.compile(rb"<c ([^>]*)><f\b[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>")
_FILLED = re.compile(rb' r="([A-Z]{1,3})(\d{1,7})"(?=[^>/]*>)')
_ADDRESS = re.compile(rb'\br="([A-Z]{1,3})(\d+)"')
_XLSB_ROW, _XLSB_ERRORS, _XLSB_SHEET = 0, (3, 11), 156  # record types
_XLSB_VALUES = range(2, 12)
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
Faults = dict[str, dict[tuple[int, int], str]]  # by sheet, then by row and column


@dataclass
class Survey:
    content: bytes  # for the library to read, with any wide gaps closed up
    faults: Faults
    kept: dict[str, tuple[list[int], list[int]]] = field(default_factory=dict)  # rows and columns of such sheets
    marks: dict[str, Marks] = field(default_factory=dict)
    shown: dict[str, formats.ShownUnits] = field(default_factory=dict)


def survey(source: Source) -> Survey:
    if not source.content.startswith(b"PK"):
        return _of_xls(source.content)
    with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        refuse_if_large(source.name, sum(member.file_size for member in archive.infolist()))
        if "content.xml" in archive.namelist():
            return _of_ods(source, archive)
        if "xl/workbook.bin" in archive.namelist():
            return _of_xlsb(source, archive)
        return _of_xlsx(source, archive)


def refuse_if_vast(file: str, sheet: str, rows: int, columns: int, last_cell: tuple[int, int]) -> None:
    refuse_if_many_cells(f'{file}, sheet "{sheet}"', rows * columns, cell_name(*last_cell))


def _parts(archive: zipfile.ZipFile, workbook: str) -> dict[str, str]:
    links = [link.attrib for link in ElementTree.fromstring(archive.read(f"xl/_rels/{workbook}.rels"))]
    return {
        link["Id"]: link["Target"][1:] if link["Target"].startswith("/") else f"xl/{link['Target']}" for link in links
    }


def _of_xls(content: bytes) -> Survey:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True, formatting_info=True)
    except Exception as error:  # It has no one class for a damaged file.
        raise OSError(error) from None
    faults = {
        sheet.name: {
            (row, column): ERROR
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        }
        for sheet in book.sheets()
    }
    result = Survey(content, faults, shown={sheet.name: formats.shown_in_xls(book, sheet) for sheet in book.sheets()})
    printed = iter(printed_in_xls(content))
    for sheet in book.sheets():
        marks = result.marks[sheet.name] = Marks(printed=next(printed, {}))
        for (row, column), note in sheet.cell_note_map.items():
            marks.add_comment((column_letters(column), row + 1), note.text, note.author)
    return result


def _of_ods(source: Source, archive: zipfile.ZipFile) -> Survey:
    result = Survey(source.content, {})
    content = ElementTree.fromstring(archive.read("content.xml"))
    has_styles = "styles.xml" in archive.namelist()
    printed = printed_in_ods(content, ElementTree.fromstring(archive.read("styles.xml"))) if has_styles else {}
    for sheet in content.iter(f"{_ODS}table"):
        name, row, width = sheet.attrib[f"{_ODS}name"], 0, 0
        faults, shown = result.faults.setdefault(name, {}), result.shown.setdefault(name, {})
        marks = result.marks[name] = Marks(printed=printed.get(sheet.get(f"{_ODS}style-name", ""), {}))
        for line in sheet.iter(f"{_ODS}table-row"):
            rows = range(row, row := row + int(line.get(f"{_ODS}number-rows-repeated", 1)))
            column = 0
            for cell in line:
                columns = range(column, column := column + int(cell.get(f"{_ODS}number-columns-repeated", 1)))
                types = [value for key, value in cell.attrib.items() if key.endswith("}value-type")]
                if types or len(cell):
                    width = max(width, column)
                if len(cell) and cell[0].tag.endswith("}annotation"):
                    text = " ".join("".join(paragraph.itertext()) for paragraph in cell[0].iterfind("{*}p"))
                    marks.add_comment((column_letters(columns.start), rows.start + 1), text)
                if not types:
                    continue
                refuse_if_vast(source.name, name, row, width, (row - 1, width - 1))
                if "error" in types:
                    faults |= dict.fromkeys(product(rows, columns), ERROR)
                elif "float" in types and (unit := formats.shown_in_ods(cell)):
                    shown |= dict.fromkeys(product(rows, columns), unit)
    return result


def _xlsb_records(content: bytes) -> Iterator[tuple[int, bytes]]:
    stream = io.BytesIO(content)

    def number() -> int:
        byte = (stream.read(1) or b"\0")[0]
        return byte if byte < 128 else byte - 128 + 128 * number()

    while stream.tell() < len(content):
        yield number(), stream.read(number())


def _of_xlsb(source: Source, archive: zipfile.ZipFile) -> Survey:
    parts = _parts(archive, "workbook.bin")
    result = Survey(source.content, {})
    has_styles = "xl/styles.bin" in archive.namelist()
    styles = formats.styles_of_xlsb(_xlsb_records(archive.read("xl/styles.bin"))) if has_styles else {}
    for about in [data for kind, data in _xlsb_records(archive.read("xl/workbook.bin")) if kind == _XLSB_SHEET]:
        end = 12 + 2 * int.from_bytes(about[8:12], "little")
        name = about[end + 4 :].decode("utf-16-le")
        own, row, width = result.faults.setdefault(name, {}), 0, 0
        for kind, data in _xlsb_records(archive.read(parts[about[12:end].decode("utf-16-le")])):
            if kind == _XLSB_ROW:
                row = int.from_bytes(data[:4], "little")
            elif kind in _XLSB_VALUES:
                column = int.from_bytes(data[:4], "little")
                width = max(width, column + 1)
                refuse_if_vast(source.name, name, row + 1, width, (row, width - 1))
                if kind in _XLSB_ERRORS:
                    own[row, column] = ERROR
                elif shown := styles.get(int.from_bytes(data[4:7], "little")):
                    result.shown.setdefault(name, {})[row, column] = shown
    return result


def _of_xlsx(source: Source, archive: zipfile.ZipFile) -> Survey:
    parts, result, rewritten = _parts(archive, "workbook.xml"), Survey(source.content, {}), {}
    styles = formats.styles_of_xlsx(archive)
    struck = struck_styles(archive)
    for part in (part for part in archive.namelist() if part.lower().endswith("sharedstrings.xml")):
        if (spelled := with_runs_spelled(xml := archive.read(part))) != xml:
            rewritten[part] = spelled
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        part = parts[next(value for key, value in sheet.attrib.items() if key.endswith("}id"))]
        name, xml = sheet.attrib["name"], archive.read(part)
        result.marks[name] = marks_of(archive, part, xml, struck)
        if (spelled := with_runs_spelled(xml)) != xml:
            xml = rewritten[part] = spelled
        if kept := _lines_to_keep(source.name, name, xml):
            result.kept[name] = kept
            xml = rewritten[part] = _with_gaps_closed(xml, *kept)
        result.faults[name] = _faults_in_xml(xml)
        result.shown[name] = formats.shown_in_xlsx(xml, styles)
    if rewritten:
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as new:
            for member in dict.fromkeys(archive.namelist()):
                new.writestr(member, rewritten.get(member) or archive.read(member))
        result.content = copy.getvalue()
    return result


def _lines_to_keep(file: str, sheet: str, xml: bytes) -> tuple[list[int], list[int]] | None:
    """The rows and columns of a sheet with wide gaps."""
    addresses = _FILLED.findall(xml)
    rows = {int(number) - 1 for number in {number for _, number in addresses}}
    columns = set(map(column_of, {letters for letters, _ in addresses}))
    last_cell = max(rows, default=0), max(columns, default=0)
    if (last_cell[0] + 1) * (last_cell[1] + 1) <= SMALL_GRID:
        return None
    kept = kept_lines(rows), kept_lines(columns)
    refuse_if_vast(file, sheet, len(kept[0]), len(kept[1]), last_cell)
    return kept if len(kept[0]) <= last_cell[0] or len(kept[1]) <= last_cell[1] else None


def _with_gaps_closed(xml: bytes, rows: list[int], columns: list[int]) -> bytes:
    letters = {cell_name(0, old)[:-1].encode(): cell_name(0, new)[:-1].encode() for new, old in enumerate(columns)}
    return _FILLED.sub(lambda at: b' r="%b%d"' % (letters[at[1]], closed_up(rows, int(at[2]) - 1) + 1), xml)


def _faults_in_xml(xml: bytes) -> dict[tuple[int, int], str]:
    found = []
    if b't="e"' in xml:
        found += [(attributes, text.decode(errors="replace")) for attributes, text in _ERROR.findall(xml)]
    if b"<f" in xml:
        found += [(attributes, UNCALCULATED) for attributes in _NO_VALUE.findall(xml) if b't="str"' not in attributes]
    addressed = [(_ADDRESS.search(attributes), text) for attributes, text in found]
    return {(int(at[2]) - 1, column_of(at[1])): text for at, text in addressed if at}
