"""The words that a sheet prints above and below each page, in xlsx, xls and ods."""

import html
import io
import re
import struct
from collections.abc import Iterable, Iterator
from xml.etree import ElementTree

Printed = dict[str, str]  # the "print header" and the "print footer"
_IN_XLSX = re.compile(rb"<(?:\w+:)?(?:odd|even|first)(Header|Footer)\b[^>]*>([^<]+)")
_CODE = re.compile(r'&(?:"[^"]*"|K[\dA-F+-]{6}|\d+|.)')
_XLS_PARTS = {0x14: "header", 0x15: "footer"}  # record types
_XLS_SHEET, _XLS_END, _XLS_CELLS = 0x85, 0x0A, 0x200
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"


def printed_in_xlsx(xml: bytes) -> Printed:
    found = _IN_XLSX.findall(xml, max(xml.rfind(b"sheetData"), 0))
    return _joined((kind.decode().lower(), _decoded(html.unescape(text.decode()))) for kind, text in found)


def printed_in_xls(content: bytes) -> list[Printed]:
    """For each worksheet in turn. Those from before Excel 97 have none."""
    from xlrd.compdoc import SIGNATURE, CompDoc

    if not content.startswith(SIGNATURE):
        return []
    stream = CompDoc(content, logfile=io.StringIO()).get_named_stream("Workbook") or b""
    sheets = [data for kind, data in _records(stream, 0, _XLS_END) if kind == _XLS_SHEET and data[5:6] == b"\0"]
    return [
        _joined(
            (_XLS_PARTS[kind], _decoded(data[3:].decode("utf-16-le" if data[2] else "latin-1", errors="replace")))
            for kind, data in _records(stream, int.from_bytes(sheet[:4], "little"), _XLS_CELLS)
            if kind in _XLS_PARTS and len(data) > 3
        )
        for sheet in sheets
    ]


def printed_in_ods(content: ElementTree.Element, styles: ElementTree.Element) -> dict[str, Printed]:
    """By the name of a sheet's style."""
    pages = {
        page.get(f"{_STYLE}name"): _joined(
            (part.tag.removeprefix(_STYLE).partition("-")[0], _without_fields(paragraph))
            for part in page
            if part.get(f"{_STYLE}display") != "false"
            for paragraph in part.iterfind(".//{*}p")
        )
        for page in styles.iter(f"{_STYLE}master-page")
    }
    return {
        style.get(f"{_STYLE}name", ""): pages.get(style.get(f"{_STYLE}master-page-name"), {})
        for style in content.iterfind("{*}automatic-styles/*")
    }


def _without_fields(text: ElementTree.Element) -> str:
    parts = [(_without_fields(part) if part.tag.endswith("}span") else " ") + (part.tail or "") for part in text]
    return (text.text or "") + "".join(parts)


def _records(stream: bytes, at: int, last: int) -> Iterator[tuple[int, bytes]]:
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind == last:
            return
        yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _decoded(text: str) -> str:
    """Without Excel's codes for fonts and fields."""
    return _CODE.sub(lambda code: {"&&": "&", "&L": ";", "&C": ";", "&R": ";"}.get(code[0], ""), text)


def _joined(texts: Iterable[tuple[str, str]]) -> Printed:
    parts: dict[str, list[str]] = {}
    for kind, text in texts:
        lines = [" ".join(line.split()) for line in re.split(r"[;\n]|_x000a_", text)]
        parts.setdefault(f"print {kind}", []).extend(line for line in lines if line not in ("", "Page", "Page of"))
    return {name: "; ".join(dict.fromkeys(own)) for name, own in parts.items() if own}
