"""The conductor workbook, with the tabs of PJM's and live formulas on named cells."""

from dataclasses import replace

from pjmrate.reports.render.book import Book
from pjmrate.reports.render.document import Document
from pjmrate.reports.render.excel import add_sections
from pjmrate.reports.render.title_block import reference
from pjmrate.reports.tables.workbook import data_tabs, grids, main_tab
from pjmrate.reports.tables.workbook.layout import Layout
from pjmrate.studies.tables.rating_table import ConductorReport


def conductor_workbook(report: ConductorReport, closing: Document, live: bool = True) -> bytes:
    """`closing` brings the stamp, the title block, and the last sheets."""
    layout = Layout(Book(report.study.conductor.name, closing.stamp, live, reference(closing.title_block)), report)
    main_tab.write(layout, closing.title_block)
    data_tabs.weather(layout)
    grids.rating_report(layout)
    grids.ampacity_tabs(layout)
    data_tabs.conductor(layout)
    grids.air_and_convection_tabs(layout)
    data_tabs.solar(layout)
    grids.radiation_tab(layout)
    data_tabs.resistance(layout)
    add_sections(layout.book, replace(closing, title_block={}))
    return layout.book.close()
