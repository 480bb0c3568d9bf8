import openpyxl
import pytest
import xlsxwriter
from openpyxl.comments import Comment
from openpyxl.styles import Font
from parts_list import KIND, cured, read

from pjmrate import InputError, RatingWarning, units
from pjmrate.readers.cells.columns import Column

HEADER = ["Bay", "Part", "Rating"]


@pytest.fixture
def changed(workbook):
    def save(change):
        path = workbook("f.xlsx", List=[HEADER, ["N", "CT", 2000], ["N", "Trap", 800]])
        book = openpyxl.load_workbook(path)
        change(book.active)
        book.save(path)
        return path

    return save


@pytest.mark.parametrize(
    ("cell", "cause"), [("1200¹", "footnote"), ("1 200²", "footnote"), ("¹800", "footnote"), ("2\n600", "but two")]
)
def test_marks_and_lines_add_no_digits(workbook, cell, cause):
    with pytest.raises(InputError, match=cause):
        read(workbook("f.xlsx", List=[HEADER, ["N", "CT", cell]]))


def test_raised_digits_still_make_fractions_and_units():
    assert units.LENGTH.parse("3¹⁄₂ in") == pytest.approx(0.0889)
    assert units.IRRADIANCE.parse("900 W/m²") == 900


@pytest.mark.parametrize(
    ("font", "cause"), [({"font_script": 1}, "footnote"), ({"font_strikeout": True}, "struck out")]
)
def test_a_run_of_raised_or_struck_digits(tmp_path, font, cause):
    with xlsxwriter.Workbook(path := tmp_path / "f.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ["N", "CT"])
        sheet.write_rich_string(1, 2, "800", book.add_format(font), "1")
    with pytest.raises(InputError, match=cause):
        read(path)


def test_a_comment_with_a_figure_gets_a_warning(changed):
    path = changed(lambda sheet: setattr(sheet["C2"], "comment", Comment("Derated to 1200 A", "")))
    with pytest.warns(RatingWarning, match='C2 "Derated to 1200 A"'):
        assert read(path).says(False, "the comment on C2")


def test_a_struck_out_number_is_refused_and_a_struck_out_row_warned_of(changed):
    with pytest.raises(InputError, match='"C2" is struck out'):
        read(changed(lambda sheet: setattr(sheet["C2"], "font", Font(strike=True))))
    path = changed(lambda sheet: [setattr(cell, "font", Font(strike=True)) for cell in sheet[3]])
    with pytest.warns(RatingWarning, match='--ignore "List!row 3"'):
        assert read(path).column("amps") == [2000, 800]
    assert read(path, ignore=["List!row 3"]).column("amps") == [2000]


def test_what_is_hidden_is_read_and_listed(changed):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True
        sheet.column_dimensions["C"].hidden = True

    result = read(changed(hide))
    assert result.column("amps") == [2000, 800]
    assert result.says(True, "row 3", "column C", "hidden")


def test_an_empty_unit_among_megavolt_amperes_is_no_ampere():
    with pytest.raises(InputError, match=r"row 3: .* no unit beside it"):
        read("Bay,Part,Rating,Units\nN,CT,400,MVA\nN,Trap,500,")
    assert read("Bay,Part,Rating,Units\nN,CT,400,A\nN,Trap,500,").column("amps") == [400, 500]


def test_brackets_that_hold_no_unit_get_a_cure():
    assert cured("Bay,Part,Rating (cont)\nN,CT,400", "not a unit of current")[0].column("amps") == [400]
    timed = (Column("amps_24h", "lte", units.CURRENT), Column("amps_1h", "ste", units.CURRENT))
    kind = {"columns": (*KIND.columns, *timed)}
    (result,) = cured("Bay,Part,Rating,LTE (4 hr)\nN,CT,400,500", "not a unit", kind=kind)
    assert (result.column("amps_24h"), result.column("amps_1h")) == ([None], [500])


@pytest.mark.parametrize(
    "text",
    ["Checked by JS 3/5/2024", "Per drawing 4411 rev 2", "Replaced in 2019", "WO 55123", "was 1200 A until 2019"],
)
def test_a_comment_with_a_date_or_a_reference_is_only_listed(changed, recwarn, text):
    assert read(changed(lambda sheet: setattr(sheet["C2"], "comment", Comment(text, "")))).says(False, text)
    assert not recwarn.list


@pytest.mark.parametrize(
    "text", ["really 1200", "Cut from 2000 to 1900 in 2019", "WO 55123: 800 A", "1200/5", "in MVA"]
)
def test_any_other_figure_or_unit_in_a_comment_gets_a_warning(changed, text):
    with pytest.warns(RatingWarning, match="C2"):
        read(changed(lambda sheet: setattr(sheet["C2"], "comment", Comment(text, ""))))
