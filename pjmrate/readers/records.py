"""Finds the record in a file of ours: a record itself, JSON output, a workbook or a PDF."""

import io
import json
import logging
from typing import Any

from pjmrate.assumptions.records.packing import ATTACHMENT, unpacked
from pjmrate.errors import InputError
from pjmrate.readers.cells.sheets import Sheet, is_workbook, read_sheets, text_of
from pjmrate.readers.cells.source import Source

_KEEP_ONE = "Give the workbook, the PDF, or the file that --record wrote."


def read_record(source: Source) -> tuple[dict[str, Any], dict[str, Any] | None]:
    """The record, and the rest of the JSON output if it came in one."""
    try:
        if source.content.startswith(b"%PDF"):
            stored = json.loads(_in_pdf(source))
        elif is_workbook(source):
            stored = _in_workbook(source)
        else:
            stored = _in_text(source)
        record, output = (stored["record"], stored) if "record" in stored else (stored, None)
        if not (isinstance(record["version"], str) and isinstance(record["inputs"], dict) and record["digest"]):
            raise ValueError("its version, inputs or digest")
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, RecursionError) as error:
        raise InputError(f"{source.name}: holds no record of pjmrate's, or a damaged one ({error}).") from None
    return record, output


def _in_text(source: Source) -> Any:
    if not (text := source.text().lstrip()).startswith("{") or '"proposal-header"' in text[:100]:
        raise InputError(f"{source.name}: CSV, lists of rows and TROLIE files carry only a digest. {_KEEP_ONE}")
    return json.loads(text)


def _in_pdf(source: Source) -> bytes:
    from pypdf import PdfReader
    from pypdf.errors import PyPdfError

    logging.getLogger("pypdf").setLevel(logging.ERROR)
    try:
        attached = PdfReader(io.BytesIO(source.content)).attachments
        if ATTACHMENT in attached:
            return attached[ATTACHMENT][0]
    except PyPdfError as error:
        raise ValueError(error) from None
    raise InputError(
        f"{source.name}: has no record attached. The PDFs of pjmrate 1.0.0 had none, and printing to PDF drops it. "
        "Give the workbook that was written with it."
    )


def _in_workbook(source: Source) -> dict[str, Any]:
    sheets = read_sheets(source)
    if text := unpacked(row[0] for sheet in sheets for row in sheet.rows if row):
        return dict(json.loads(text))
    for sheet in sheets:
        if sheet.name == "Record" and any(row[0] == "Digest" for row in sheet.rows):
            return _as_printed(sheet)
    raise InputError(f"{source.name}: holds no record of pjmrate's, or its Record sheet was changed.")


def _as_printed(sheet: Sheet) -> dict[str, Any]:
    """Release 1.0.0 only printed the record, a little rounded, so its digest cannot be checked."""
    record: dict[str, Any] = {"inputs": {}, "catalog_rows": [], "printed": True}
    rows = [(text_of(row[0]), text_of(row[1])) for row in sheet.rows]
    start = next(index for index, (item, _) in enumerate(rows) if item == "Version")
    end = next(index for index, (item, _) in enumerate(rows) if item.startswith("# Profile"))
    for item, value in rows[start:end]:
        pairs = dict(pair.split(" = ", 1) for pair in value.split("; ") if " = " in pair)
        if item in ("Version", "Digest"):
            record[item.lower()] = value
        elif item == "Catalog row":
            record["catalog_rows"] += [pairs] if pairs else []
        elif item:
            name, plain = item.lower().replace(" ", "_"), {"true": True, "false": False}.get(value, value)
            record["inputs"][name] = value.split("; ") if name in ("weather", "tables") else pairs or plain
    return record | {"profile": "\n".join(item for item, _ in rows[end:])}
