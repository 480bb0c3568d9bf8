"""Units and zones in the comments on a header, and in what is printed above and below each page."""

import openpyxl
import pytest
from listing import at_95, cures
from openpyxl.comments import Comment
from parts_list import cured, read

from pjmrate import InputError

PARTS = [["Bay", "Part", "Rating", "Cost"], ["N", "CT", 400, 900]]


@pytest.fixture
def noted(workbook):
    def save(rows, where, text, name="f.xlsx"):
        book = openpyxl.load_workbook(path := workbook(name, List=rows))
        if where.startswith(("odd", "first")):
            getattr(book.active, where).center.text = text
            getattr(book.active, where).center.font = "Arial,Bold"
            getattr(book.active, where).right.text = "Page &P of &N"
        else:
            book.active[where].comment = Comment(text, "MW")
        book.save(path)
        return path

    return save


@pytest.mark.parametrize(
    ("where", "text"),
    [
        ("C1", "in MVA"),
        ("C1", "MW:\nMVA"),
        ("A1", "Ratings in MVA"),
        ("D1", "All ratings are in MVA"),
        ("oddHeader", "All ratings in MVA"),
        ("oddFooter", "R&&D, ratings in MVA"),
        ("firstHeader", "MVA ratings"),
    ],
)
def test_a_unit_is_used(noted, where, text):
    result = read(noted(PARTS, where, text))
    assert (result.column("mva"), result.column("amps")) == ([400], [None])
    assert result.says(True, "in MVA, as the", "comment on" if len(where) == 2 else "print")
    assert not result.says(False, "comment")


@pytest.mark.parametrize("extension", ["xls", "ods"])
def test_they_count_in_other_formats(noted, convert, extension):
    texts = {"C1": "in MVA", "oddHeader": "Ratings in MVA", "oddFooter": "Ratings in MVA → rev 2"}
    paths = convert([noted(PARTS, where, text, f"{where}.xlsx") for where, text in texts.items()], extension)
    assert [read(path).column("mva") for path in paths] == [[400]] * 3


@pytest.mark.parametrize(("where", "text"), [("C1", "Converted from MVA"), ("C1", "not MVA"), ("D1", "in MVA")])
def test_a_mere_mention_is_asked_about(noted, where, text):
    with pytest.raises(InputError, match="speaks of MVA"):
        read(noted(PARTS, where, text))


@pytest.mark.parametrize("where", ["C1", "oddFooter"])
def test_one_that_contradicts_the_header_is_refused(noted, where):
    (result,) = cured(noted([["Bay", "Part", "Amps"], ["N", "CT", 400]], where, "in MVA"), "as MVA")
    assert result.column("amps") == [400]


@pytest.mark.parametrize(("where", "text"), [("C1", "MW:\nFrom the nameplate"), ("oddHeader", "Example Power")])
def test_other_words_are_listed(noted, where, text):
    result = read(noted(PARTS, where, text))
    assert result.column("amps") == [400] and result.says(False, text[4:])


def test_a_duration_counts(run, noted):
    rows = [["Facility", "Element", "kV", "Amps", "LTE"], ["L", "CB", 230, 2000, 2200]]
    assert at_95(run("facility", noted(rows, "E1", "For 4 hours"), "--format", "csv")) == [2000, 2000, 2200]


@pytest.mark.parametrize(
    ("where", "text", "expected"),
    [("A1", "Times are UTC", "95"), ("A1", "UTC", "95"), ("oddFooter", "Times in UTC", "95"), ("C1", "UTC", "50")],
)
def test_a_zone_is_used(run, write, noted, where, text, expected):
    listed = write("f.csv", "Facility,Element,kV,Amps,rated_as,timezone\nL,S,230,2000,switch,America/New_York\n")
    hours = [[f"2026-07-14 {hour}:00", 95 if hour == 16 else 50, "2026-07-13 06:00"] for hour in range(10, 20)]
    weather = noted([["Time", "Temp (F)", "Issued"], *hours], where, text)
    options = ("forecast", listed, weather, "--start", "2026-07-14T12:00-04:00", "--hours", 1, "--format", "csv")
    assert run(*options).rows[0]["ambient_f"] == expected


def test_a_zone_that_contradicts_the_header_has_a_cure(run, noted):
    weather = noted([["Time (EST)", "Temp (F)"], ["2026-07-14 12:00", 90]], "oddHeader", "Times are UTC")
    ran = run("inspect", weather, "--as", "weather")
    assert ran.refused("the print header")
    assert run("inspect", weather, "--as", "weather", *cures(ran.err)[0]).code == 0


def test_any_unit_in_a_bare_columns_own_comment_is_asked_about(noted):
    path = noted([["Bay", "Part", "Rating"], ["N", "CT", 30]], "C1", "As the maker gives it on the plate, kA")
    assert [result.column("amps") for result in cured(path, "C1 speaks of kA")] == [[30]]
