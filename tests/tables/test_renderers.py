import io
import re
import shutil
import subprocess
from itertools import combinations

import openpyxl
import pytest
from conftest import PIPE, need
from pypdf import PdfReader

import pjmrate
from pjmrate.reports.render import pdf
from pjmrate.reports.render.document import Column, Document, Figure, Heading, SideBySide, Table, Text
from pjmrate.reports.render.excel import as_excel
from pjmrate.reports.render.pdf import in_parts

LONG = "EXAMPLE_JUNCTION_230KV_BAY3_LINE_SIDE_DISCONNECT_89-13L"
RIGHT_MARGIN = 612 - 0.6 * 72
BLOCK = {
    "company": "=Volt & <b>Sons</b>",
    "project": '#panic("x") $a$',
    "number": "E-1042&P",
    "revision": "B7",
    "date": "2031-02-03",
    "prepared_by": "+Preparer",
    "checked_by": "@Checker",
}


@pytest.fixture(params=["weasyprint", "typst"])
def engine(request):
    need(request.param == "typst" or pdf._weasyprint(), "Pango")
    return request.param


def words_by_page(content):
    """Each word with its left, top, right and bottom, including those that lie off the page."""
    command = [need(shutil.which("pdftotext"), "pdftotext"), "-bbox", "-", "-"]
    listed = subprocess.run(command, input=content, capture_output=True, check=True).stdout.decode()
    word = r'xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">(.*?)</word>'
    return [[(text, *map(float, box)) for *box, text in re.findall(word, page)] for page in listed.split("<page ")[1:]]


def numbered(start, count, name, label="Normal", rows=2):
    columns = [Column("Facility"), Column("Element"), *[Column(label, 0, f"{label} by day")] * count]
    return Table(
        name, columns, [[name, name, *range(start + 50 * row, start + 50 * row + count)] for row in range(rows)]
    )


def test_long_names_wrap_and_leave_every_number_in_the_clear(engine):
    packed = Table(
        "", [Column("W" * 12, 0, "M" * 30)] * 17, [range(60_000 + 50 * n, 60_017 + 50 * n) for n in range(11)]
    )
    pair = SideBySide(numbered(50_000, 2, LONG), numbered(51_000, 2, LONG))
    tables = [numbered(10_000, 6, LONG), numbered(20_000, 12, "W" * 150), numbered(30_000, 30, LONG)]
    tables += [numbered(40_000, 4, "Bus", LONG), packed, pair]
    document = Document(
        "T" * 90, LONG * 3, [Heading("H" * 99), Text("x" * 400), *tables], title_block={"project": LONG}
    )
    pages = words_by_page(pdf.as_pdf(document, engine))
    found = {word[0] for page in pages for word in page}
    cells = {cell for table in document.flattened()[2:] for row in table.rows for cell in row}
    assert {str(cell) for cell in cells if isinstance(cell, int)} <= found
    assert sum(word.count("W") for page in pages for word, *_ in page) >= 5 * 150 + 17 * 12
    for page in pages:
        assert [word for word in page if word[3] > RIGHT_MARGIN + 1] == []
        for one, other in combinations(page, 2):
            across = min(one[3], other[3]) - max(one[1], other[1])
            down = min(one[4], other[4]) - max(one[2], other[2])
            assert across < 0.2 or down < 0.4 * (one[4] - one[2]), (one, other)


def test_a_name_that_fits_is_not_broken(engine):
    assert [
        word for word, *_ in words_by_page(pdf.as_pdf(Document("", "", [numbered(1, 1, LONG[:30])]), engine))[0]
    ].count(LONG[:30]) == 5


def test_each_filterable_table_gets_a_filter():
    rows = [("a", 1), ("b", 2), ("c", 3)]
    tables = [Table(title, [Column("Name"), Column("Amps")], rows, filterable=bool(title)) for title in ("A", "", "B")]
    book = openpyxl.load_workbook(io.BytesIO(as_excel(Document("Title", "Subtitle", tables))))
    assert book.sheetnames == ["Summary", "B"]
    for sheet in book:
        assert [tuple(cell.value for cell in row) for row in sheet[sheet.auto_filter.ref]] == [("Name", "Amps"), *rows]


def test_a_ready_made_figure(engine):
    svg = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 100"><path d="M0 0H200V100H0z" fill="#f00"/></svg>'
    document = Document("Title", "Subtitle", [Figure("Red", svg, (2, 1))])
    command = [need(shutil.which("pdftoppm"), "pdftoppm"), "-r", "20", "-"]
    pixels = subprocess.run(command, input=pdf.as_pdf(document, engine), capture_output=True, check=True).stdout
    assert pixels.count(b"\xff\0\0") == pytest.approx(40 * 20, rel=0.15)
    (picture,) = openpyxl.load_workbook(io.BytesIO(as_excel(document))).active._images
    assert (picture.width, picture.height) == (300, 150)


def test_a_long_pdf_keeps_its_page_numbers_bookmarks_and_record(engine, monkeypatch):
    monkeypatch.setattr(in_parts, "SECTIONS_TO_A_PART", 2)
    names = [f"Section {letter}" for letter in "ABCDEFG"]
    blocks = [Text("Preface")]
    for name in names:
        blocks += [Heading(name, new_page=True), numbered(1, 1, "Bus", rows=70 if name == "Section C" else 1)]
    document = Document("Book", "", blocks, "Stamp", BLOCK, '{"a": 1}')
    joined = PdfReader(io.BytesIO(in_parts.as_long_pdf(document, engine)))
    text = [" ".join(page.extract_text().split()) for page in joined.pages]
    assert [re.search(r"Page \d+ of \d+", page)[0] for page in text] == [f"Page {n} of 9" for n in range(1, 10)]
    assert all("Book" in page and "Stamp" in page for page in text)
    assert ["Signature" in page for page in text] == [True] + [False] * 8
    marks = [(mark.title, joined.get_destination_page_number(mark)) for mark in joined.outline]
    assert marks == list(zip(names, (1, 2, 3, 5, 6, 7, 8), strict=True))
    assert list(joined.attachments.values()) == [[b'{"a": 1}']]


def test_the_title_block_of_a_pdf(engine):
    document = Document("Title", "", [Heading("Next", new_page=True)], title_block=BLOCK)
    first, second = (
        " ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf.as_pdf(document, engine))).pages
    )
    assert [text for text in BLOCK.values() if text not in first] == []
    assert first.count("Signature and date") == 2
    assert "E-1042&P, revision B7" in second


@pytest.mark.parametrize("names", [[PIPE], [PIPE, "drake acsr"]])
def test_a_workbook_has_its_title_block_and_keeps_its_record_when_saved_again(run, convert, tmp_path, names):
    paths = pjmrate.report(names, tmp_path, document=BLOCK, pdf_engine="typst")
    path = [path for path in paths if path.suffix == ".xlsx"][-1]
    book = openpyxl.load_workbook(path)
    texts = {cell.value for sheet in book.worksheets[:2] for row in sheet for cell in row if cell.data_type == "s"}
    assert {*BLOCK.values(), "Signature and date"} <= texts
    assert "E-1042&&P" in book.worksheets[-1].oddHeader.center.text
    for file in (*convert([path], "xlsx"), paths[-1]):
        assert run("reproduce", file).code == 0
