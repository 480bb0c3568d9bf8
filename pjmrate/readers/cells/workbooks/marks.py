"""What an xlsx workbook shows beside its values: comments, raised and struck-out text, and what is hidden."""

import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree

from pjmrate.readers.cells.workbooks.gaps import column_letters
from pjmrate.readers.cells.workbooks.printed import Printed, printed_in_xlsx

_RUN = re.compile(rb"(<(?:\w+:)?r>\s*<(?:\w+:)?rPr>(?:(?!rPr>).){0,2000}rPr>\s*<(?:\w+:)?t\b[^>]*>)([^<]*)", re.DOTALL)
_STRIKE = re.compile(rb'<(?:\w+:)?strike\b(?![^>]*val="(?:0|false)")')
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_CELL = re.compile(rb'<(?:\w+:)?c (?=[^>]*\br="([A-Z]{1,3})(\d{1,7})")[^>]*?\bs="(\d{1,9})"[^>/]*>')
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col) ([^>]*\bhidden="(?:1|true)"[^>]*)>')
_LAST_COLUMN = 16_384
Address = tuple[str, int]  # a cell's letters and number


@dataclass
class Marks:
    comments: dict[Address, str] = field(default_factory=dict)
    struck: set[Address] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[str] = field(default_factory=set)
    printed: Printed = field(default_factory=dict)

    def add_comment(self, at: Address, text: str, author: str = "") -> None:
        """Excel begins it with its author, whose initials may look like a unit."""
        text = re.sub(r"^\[Threaded comment\].*?Comment: ", "", " ".join(text.split()))
        self.comments[at] = text.removeprefix(f"{author}:").strip()


def with_runs_spelled(xml: bytes) -> bytes:
    """The library joins a cell's runs of text, so that 800 with a raised 1 would be 8001."""

    def spelled(run: re.Match[bytes]) -> bytes:
        if b"&#" in run[2] or not re.search(rb"\d", run[2]):
            return run[0]
        if b'"superscript"' in run[1]:
            return run[1] + run[2].decode().translate(_RAISED).encode()
        return run[1] + b"[struck out: %b]" % run[2] if _STRIKE.search(run[1]) else run[0]

    return _RUN.sub(spelled, xml) if b"superscript" in xml or b"strike" in xml else xml


def struck_styles(archive: zipfile.ZipFile) -> set[int]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    strikes = (font.find("{*}strike") for font in styles.iterfind("{*}fonts/*"))
    fonts = {str(at) for at, one in enumerate(strikes) if one is not None and one.get("val") not in ("0", "false")}
    return {number for number, style in enumerate(styles.iterfind("{*}cellXfs/*")) if style.get("fontId") in fonts}


def marks_of(archive: zipfile.ZipFile, part: str, xml: bytes, struck: set[int]) -> Marks:
    marks = Marks(printed=printed_in_xlsx(xml))
    _add_comments(marks, archive, part)
    for letters, number, style in _CELL.findall(xml) if struck else ():
        if int(style) in struck:
            marks.struck.add((letters.decode(), int(number)))
    for kind, attributes in _HIDDEN.findall(xml) if b"hidden=" in xml else ():
        numbers = {name: int(value) for name, value in re.findall(rb'\b(r|min|max)="(\d{1,7})"', attributes)}
        if kind == b"row":
            marks.hidden_rows.add(numbers.get(b"r", 0))
        else:
            span = range(numbers.get(b"min", 1) - 1, min(numbers.get(b"max", 0), _LAST_COLUMN))
            marks.hidden_columns.update(map(column_letters, span))
    return marks


def _add_comments(marks: Marks, archive: zipfile.ZipFile, part: str) -> None:
    folder, name = posixpath.split(part)
    if (links := f"{folder}/_rels/{name}.rels") not in archive.namelist():
        return
    for link in ElementTree.fromstring(archive.read(links)):
        target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        if not link.get("Type", "").endswith("/comments") or target not in archive.namelist():
            continue
        root = ElementTree.fromstring(archive.read(target))
        authors = {str(number): author.text or "" for number, author in enumerate(root.iterfind(".//{*}author"))}
        for comment in root.iterfind(".//{*}comment"):
            text = "".join(piece.text or "" for piece in comment.iterfind(".//{*}t"))
            if at := re.match(r"([A-Z]{1,3})(\d{1,7})", comment.get("ref", "")):
                marks.add_comment((at[1], int(at[2])), text, authors.get(comment.get("authorId", ""), ""))
