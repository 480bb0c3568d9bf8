"""A small kind of table of its own, so that these tests hold the table reader and no one file's rules."""

import re
from dataclasses import replace

import pytest

from pjmrate import InputError, units
from pjmrate.errors import refuse_all
from pjmrate.readers.cells.columns import BLANKS, NOT_APPLICABLE, Column, Concern, TableKind
from pjmrate.readers.cells.finding import read_tables
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source

KIND = TableKind(
    "a list of parts",
    (
        Column("bay", fill_down=True),
        Column("part", "line"),
        Column("conductor", vital=True),
        Column("amps", "rating,normal", units.CURRENT, (20, 1e5), alternatives=(Column("mva", kind=units.MVA),)),
        Column("peak", "", units.CURRENT, (20, 1e5)),
        Column("ambient", "", units.TEMPERATURE, (-90, 60)),
        Column("diameter", "od,wire diameter", units.LENGTH, (0.001, 0.6)),
        Column("elevation", "", units.LENGTH, (-500, 5000)),
        Column("derating", "", units.FRACTION, (0.1, 1)),
    ),
    ("bay", "part", "conductor|amps|device:*"),
    concerns=(Concern("a rating", "rating|limit", (units.CURRENT, units.MVA), numeric=True, key="amps"),),
    blanks=BLANKS | NOT_APPLICABLE,
    hidden_matters=True,
)


class Read:
    def __init__(self, path, kind=None, **options):
        self.reading = Reading(**options)
        self.tables = read_tables(Source.open(path), replace(KIND, **kind or {}), self.reading)
        rows = [(table, row) for table in self.tables for row in table.rows()]
        refuse_all([problem for table, row in rows for problem in table.problems(row)])
        self.values = [row.values for _, row in rows]
        self.account = self.reading.accounts[0]

    def column(self, key):
        return [values.get(key) for values in self.values]

    def says(self, used, *words):
        texts = [f"{entry.place}: {entry.remark}" for entry in self.account.entries if entry.used == used]
        return any(all(word in text for word in words) for text in texts)


def read(given, **options):
    """Reads a file, or text as list.csv."""
    return Read(Source.of("list.csv", given.encode()) if isinstance(given, str) else given, **options)


def cured(given, words, **options):
    """Expects a refusal with these words, and reads again with each cure that it offers."""
    with pytest.raises(InputError, match=words) as refusal:
        read(given, **options)
    results = []
    for option, text in re.findall(r'--(ignore|column|sheet) "([^"]*)"', str(refusal.value)):
        name, _, header = text.partition("=")
        cure = {"ignore": {"ignore": [text]}, "column": {"columns": {name: header}}, "sheet": {"sheet": text}}
        results.append(read(given, **options | cure[option]))
        assert not results[-1].reading.untaken()
    assert results
    return results
