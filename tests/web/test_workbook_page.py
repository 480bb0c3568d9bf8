import openpyxl
import pytest
from browsing import cells, download


def test_the_drop_down_workbook_opens_with_what_the_page_shows(page, tmp_path):
    page.get_by_label("Wind speed").fill("3 ft/s")
    page.locator("#parallel").fill("2")
    shown = [int(row[2]) for row in cells(page)]
    page.set_default_timeout(120_000)
    download(page, "Download drop-down workbook").save_as(tmp_path / "picked.xlsx")
    book = openpyxl.load_workbook(tmp_path / "picked.xlsx", data_only=True, read_only=True)
    assert [row[2] for row in book["Rating Report"].values][4:48] == pytest.approx(shown, abs=0.5)
    names = [row[0] for row in book["Conductor Data"].values]
    assert {"2 x 4 in sch 80 6063 pipe", "4 in sch 80 6063 pipe", "Drake ACSR 795 kcmil 26/7"} <= set(names)
