from pathlib import Path

from browsing import cells, download, settled
from conftest import EXAMPLES
from playwright.sync_api import expect

TABLE = "{}\nAmbient (F),Normal\n95,{}\n"


def open_check(page, address):
    page.goto(f"{address}/check")
    settled(page)


def test_several_legacy_files_at_once(page, address, write):
    open_check(page, address)
    expect(page.get_by_label("From lists")).to_be_hidden()
    wrong, unnamed = (
        write("wrong.csv", TABLE.format("4in sch80 6063", 3900)),
        write("bus.csv", TABLE.format("Bus", 3712)),
    )
    page.set_input_files("#legacy", [EXAMPLES / "legacy-ratings.csv", wrong, unnamed, write("note.csv", "hello")])
    expect(page.locator("#result")).to_contain_text("FAIL: of 4 files, 1 passed, 1 failed, 1 incomplete, 1 unreadable")
    assert [row[0] for row in cells(page, 0)] == ["wrong.csv", "note.csv", "bus.csv"]
    assert Path(download(page, "Excel").path()).read_bytes().startswith(b"PK")
    page.get_by_label("I choose it").check()
    expect(page.locator("#result")).to_contain_text("2 passed, 1 failed, 0 incomplete")


def test_filed_facility_ratings(page, address, write):
    open_check(page, address)
    page.set_input_files("#facilities", write("list.csv", "facility,element,amps,kv\nAlpha,CT,1200,138\n"))
    page.set_input_files("#legacy", write("filed.csv", "Facility,Normal 95F\nAlpha,1500\n"))
    expect(page.locator("#result")).to_contain_text("1 moved")
    assert cells(page, 0)[0][:2] == ["Alpha", "lower"]
