"""The conductor workbook, with the tabs of PJM's and live formulas on named cells."""

from dataclasses import replace

from pjmrate.reports.parts import phase_title
from pjmrate.reports.render.book import Book
from pjmrate.reports.render.document import Document
from pjmrate.reports.render.excel import add_sections
from pjmrate.reports.render.title_block import reference
from pjmrate.reports.tables.workbook import data_tabs, grids, inputs, main_tab
from pjmrate.reports.tables.workbook.layout import Layout
from pjmrate.studies.tables.rating_table import ConductorReport


def conductor_workbook(report: ConductorReport, closing: Document, live: bool = True) -> bytes:
    """`closing` brings the stamp, the title block, and the last sheets."""
    book = Book(phase_title(report.study.conductor), closing.stamp, live, reference(closing.title_block))
    layout = Layout(book, report)
    checks = main_tab.write(layout, closing.title_block)
    rating_tabs(layout)
    data_tabs.conductor(layout)
    step_tabs(layout)
    data_tabs.resistance(layout)
    if live:
        inputs.checks_tab(layout, checks)
    return finish(layout, closing)


def rating_tabs(layout: Layout) -> None:
    data_tabs.weather(layout)
    grids.rating_report(layout)
    grids.ampacity_tabs(layout)


def step_tabs(layout: Layout) -> None:
    grids.air_and_convection_tabs(layout)
    data_tabs.solar(layout)
    grids.radiation_tab(layout)


def finish(layout: Layout, closing: Document) -> bytes:
    # The title block is on Main.
    add_sections(layout.book, replace(closing, title_block={}))
    return layout.book.close()
