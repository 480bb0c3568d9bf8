"""The workbook in which a conductor is picked from a list. Its rating tabs are those of the conductor workbook."""

from pjmrate.reports.render.book import Book
from pjmrate.reports.render.document import Document
from pjmrate.reports.render.title_block import reference
from pjmrate.reports.tables.workbook import data_tabs, finish, inputs, rating_tabs, step_tabs
from pjmrate.reports.tables.workbook.dropdown import catalog_tab, lists_tab, main_tab, picked_tab, rules
from pjmrate.reports.tables.workbook.layout import Layout
from pjmrate.studies.tables.selection import Selection


def dropdown_workbook(selection: Selection, closing: Document) -> bytes:
    """`closing` brings the stamp, the title block, and the last sheets."""
    book = Book("Conductor ratings", closing.stamp, reference=reference(closing.title_block))
    layout = Layout(book, selection.report, selection.forms)
    checks_of_inputs = main_tab.write(layout, selection, closing.title_block)
    rating_tabs(layout)
    catalog_tab.write(layout, selection)
    picked_tab.write(layout, selection)
    step_tabs(layout)
    data_tabs.resistance(layout, catalog_tab.series_formulas())
    lists_tab.write(layout, selection)
    inputs.checks_tab(layout, [*rules.conductor_checks(selection), *checks_of_inputs])
    return finish(layout, closing)
