"""PDF by either of two engines. Both take the same data; neither sees users' text as markup."""

import base64
import contextlib
import io
import json
from functools import cache
from typing import Any

from pjmrate.assumptions.records.packing import ATTACHMENT
from pjmrate.errors import InputError, unknown
from pjmrate.reports.render.charts import render
from pjmrate.reports.render.document import Document, Figure, Table
from pjmrate.reports.render.pdf.paper import Paging, paper_data
from pjmrate.reports.render.typesetter import typeset
from pjmrate.resources import TEMPLATES

ENGINES = ("auto", "weasyprint", "typst")
MOST_CELLS_FOR_WEASYPRINT = 30_000
PANGO_MISSING = (
    "no PDF was written, because WeasyPrint cannot load Pango. Use --pdf-engine typst, which needs nothing, or "
    "install Pango (Windows: `pacman -S mingw-w64-x86_64-pango` in MSYS2; Debian: `apt install libpangoft2-1.0-0`)."
)


@cache
def templates() -> Any:
    import jinja2

    loader = jinja2.FileSystemLoader(TEMPLATES, encoding="utf-8")
    return jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)


@cache
def _weasyprint() -> Any:
    try:
        # It prints its own advice on standard output when Pango is missing.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except (ImportError, OSError):
        return None
    return weasyprint


def check_engine(engine: str) -> str:
    if engine not in ENGINES:
        raise unknown("PDF engine", engine, ENGINES)
    return engine


def data_address(figure: Figure) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(render(figure)).decode()


def engine_for(document: Document, engine: str) -> str:
    if check_engine(engine) != "auto":
        return engine
    cells = sum(len(table.rows) * len(table.columns) for table in document.flattened() if isinstance(table, Table))
    return "weasyprint" if cells <= MOST_CELLS_FOR_WEASYPRINT and _weasyprint() else "typst"


def as_pdf(document: Document, engine: str = "auto", paging: Paging | None = None) -> bytes:
    if engine_for(document, engine) == "typst":
        data = json.dumps(paper_data(document, lambda figure: render(figure).decode(), paging))
        inputs = {"document": data, "record": document.record, "attachment": ATTACHMENT}
        return typeset((TEMPLATES / "document.typ").read_bytes(), inputs)
    if not (weasyprint := _weasyprint()):
        raise InputError(PANGO_MISSING)
    page = templates().get_template("document.html").render(document=paper_data(document, data_address, paging))
    attached = [weasyprint.Attachment(string=document.record, name=ATTACHMENT)] if document.record else []
    html = weasyprint.HTML(string=page, url_fetcher=weasyprint.URLFetcher(allowed_protocols={"data"}))
    return bytes(html.write_pdf(attachments=attached))
