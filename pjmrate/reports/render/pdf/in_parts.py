"""A PDF of hundreds of pages, set in parts and joined, since an engine needs megabytes for each page at once."""

import io
from dataclasses import replace
from itertools import pairwise

from pjmrate.assumptions.records.packing import ATTACHMENT
from pjmrate.progress import steps
from pjmrate.reports.render.document import Block, Document, Heading
from pjmrate.reports.render.pdf import as_pdf, engine_for
from pjmrate.reports.render.pdf.paper import Paging

SECTIONS_TO_A_PART = 30


def as_long_pdf(document: Document, engine: str = "auto") -> bytes:
    """It is cut only at headings that start a page."""
    parts = _parts(document)
    if len(parts) == 1:
        return as_pdf(document, engine)
    return _joined(document, _numbered(parts, engine_for(document, engine)))


def _starts_page(block: Block) -> bool:
    return isinstance(block, Heading) and block.new_page


def _parts(document: Document) -> list[Document]:
    starts = [index for index, block in enumerate(document.blocks) if _starts_page(block)]
    cuts = [0, *starts[SECTIONS_TO_A_PART::SECTIONS_TO_A_PART], len(document.blocks)]
    return [replace(document, blocks=document.blocks[start:end], record="") for start, end in pairwise(cuts)]


def _numbered(parts: list[Document], engine: str) -> list[bytes]:
    """Page numbers need every part's length. That is guessed, and a part is set again if its numbers prove wrong."""
    from pypdf import PdfReader

    lengths = [sum(map(_starts_page, part.blocks)) for part in parts]
    contents: dict[int, bytes] = {}
    set_with: dict[int, Paging] = {}

    def paging(index: int) -> Paging:
        return Paging(1 + sum(lengths[:index]), sum(lengths))

    # The ends go first: they hold the summary and the record, whose lengths are the least sure.
    order = [0, len(parts) - 1, *range(1, len(parts) - 1)]
    while stale := [index for index in order if set_with.get(index) != paging(index)]:
        for index in steps(stale, "Setting pages"):
            set_with[index] = paging(index)
            contents[index] = as_pdf(parts[index], engine, set_with[index])
            lengths[index] = len(PdfReader(io.BytesIO(contents[index])).pages)
    return [contents[index] for index in range(len(parts))]


def _joined(document: Document, contents: list[bytes]) -> bytes:
    from pypdf import PdfWriter

    writer, whole = PdfWriter(), io.BytesIO()
    for content in contents:
        writer.append(io.BytesIO(content))
    writer.add_metadata({"/Title": document.title})
    if document.record:
        writer.add_attachment(ATTACHMENT, document.record.encode())
    writer.write(whole)
    return whole.getvalue()
