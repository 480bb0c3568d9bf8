from browsing import settled
from playwright.sync_api import expect
from runs import FILES


def upload(page, address, facilities, weather):
    page.goto(f"{address}/forecast?hours=3")
    page.set_input_files("#facilities", facilities)
    page.set_input_files("#weather", weather)
    settled(page)


def test_a_refused_file_is_shown_with_buttons_that_cure_it(page, address, write):
    weather = write("w.csv", "time,Temp\n" + "".join(f"2026-07-14 0{hour}:00,50\n" for hour in range(4)))
    upload(page, address, write("list.csv", FILES["list.csv"]), weather)
    result = page.locator("#result")
    expect(result).to_contain_text("w.csv, as it stands")
    expect(result).to_contain_text("2026-07-14 02:00")
    page.get_by_role("button", name="Map ambient_f=Temp").click()
    expect(page.locator("#column")).to_have_value("ambient_f=Temp")
    expect(result).to_contain_text("Ratings for 3 hours")
    expect(result).to_contain_text("w.csv, read as a weather table")


def test_an_example_value_is_never_applied_by_one_click(page, address, write):
    text = "facility,element,amps,latitude,longitude,timezone\nAlpha,CT,1000,40,-75,EST\n"
    upload(page, address, write("list.csv", text), write("w.csv", FILES["day.csv"]))
    page.get_by_role("button", name="Supply a value, like kv=").click()
    page.keyboard.type("500")
    expect(page.locator("#set")).to_have_value("kv=500")
    expect(page.locator("#result")).to_contain_text("866.0")


def test_a_sheet_is_chosen(page, address, write, workbook):
    rows = [line.split(",") for line in FILES["day.csv"].splitlines()]
    upload(page, address, write("list.csv", FILES["list.csv"]), workbook("w.xlsx", Monday=rows, Copy=rows))
    page.get_by_role("button", name="Read the sheet Monday").click()
    expect(page.locator("#result")).to_contain_text("Ratings for 3 hours")
