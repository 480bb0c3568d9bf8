import openpyxl
import pytest
from parts_list import read

import pjmrate
from pjmrate.readers.cells.workbooks.formats import shown_by


def formatted(path, rows, **formats):
    """`formats` are by column letter."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for letter, code in formats.items():
        for cell in book.active[letter]:
            cell.number_format = code
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ('0 "MVA"', "1200 MVA"),
        (r"#,##0.0\ \M\V\A_);[Red](0)", "1200 MVA"),
        ('General" MW"', "1200 MW"),
        ("0 [$MVA]", "1200 MVA"),
        ('0.0,"kA"', "1.2 kA"),
        ('0"°F"', "1200 °F"),
        ('0.0,,"M"', None),
        ('0 "pcs"', None),
        ("h:mm", None),
        ("mm", None),
        ("[$-409]0.00", None),
    ],
)
def test_the_unit_that_a_format_shows(code, text):
    assert ((shown := shown_by(code)) and shown.text(1200)) == text


def test_a_formats_unit_is_the_cells_own_in_each_kind_of_workbook(tmp_path, convert):
    rows = [["Bay", "Part", "Rating", "Peak", "OD"], ["N", "CT", 478.04, 1500, 1.108]]
    path = formatted(tmp_path / "f.xlsx", rows, C='0 "MVA"', D='0.0,"kA"', E='0.000 "in"')
    for file in (path, *convert([path], "xls"), *convert([path], "ods")):
        (values,) = read(file).values
        assert "amps" not in values
        assert [values[key] for key in ("mva", "peak", "diameter")] == pytest.approx([478.04, 1500, 0.0281432])


def test_a_facilitys_rating_in_a_format_of_mva(tmp_path):
    rows = [["Facility", "Element", "kV", "Rating"], ["L1", "CT", 230, 478.1]]
    in_mva = pjmrate.facility(formatted(tmp_path / "f.xlsx", rows, D='0 "MVA"'))
    assert set(in_mva["amps"].round()) == {1200}
