import http.client

import openpyxl
import pytest
from browsing import cells, download, settled
from conftest import EXAMPLES, PIPE
from playwright.sync_api import expect
from pypdf import PdfReader

SCRIPT = "<script>alert(1)</script>"


def table_by_command(run, *arguments, scale="F"):
    return [row["amps"] for row in run("table", *arguments, "--format", "csv").rows if row["scale"] == scale]


def table_on_page(page):
    return [amps for row in cells(page) for amps in row[2:]]


def test_rating_from_lists_with_changed_assumptions_and_a_link(page, run):
    assert table_on_page(page) == table_by_command(run, PIPE)
    for field, choice in (("#shape", "strand"), ("#material", "ACSR"), ("#conductor", "Drake ACSR 795 kcmil 26/7")):
        page.select_option(field, choice)
        settled(page)
    page.get_by_label("Wind speed").fill("1 m/s")
    page.get_by_label("°C", exact=True).check()
    expected = table_by_command(run, "drake acsr", "--wind", "1m/s", scale="C")
    assert table_on_page(page) == expected
    expect(page.locator(".changed")).to_have_count(1)
    page.goto(page.url)
    assert table_on_page(page) == expected
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True, True]
    page.get_by_role("button", name="Reset assumptions").click()
    assert table_on_page(page) == table_by_command(run, "drake acsr", scale="C")
    expect(page.locator(".changed")).to_have_count(0)


def test_by_keyboard_alone(page):
    for _ in range(page.locator("nav a").count() + 2):
        page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Tab")
    page.keyboard.type("4x4x3/8 angle")
    expect(page.locator("h1")).to_have_text("4 x 4 x 3/8 in aluminum angle")
    expect(page.locator("#search")).to_be_focused()


def test_a_bad_value_keeps_what_was_typed_and_shows_no_rating(page):
    page.get_by_label("Emissivity").fill("5")
    page.get_by_label("Wind speed").fill("2")
    expect(page.locator("#emissivity-error")).to_contain_text("0 to 1")
    expect(page.locator("#wind-error")).to_contain_text("no unit")
    expect(page.get_by_label("Emissivity")).to_have_value("5")
    expect(page.locator("#result table")).to_have_count(0)


def test_own_conductor_stays_text_on_the_page_and_in_the_downloads(page, tmp_path):
    page.get_by_label("My own").check()
    for field, text in (("name", SCRIPT), ("diameter", "4.5in"), ("thickness", "3.37in")):
        page.fill(f"#own_{field}", text)
    expect(page.locator("#own_thickness-error")).to_contain_text("Was 0.337 meant?")
    page.fill("#own_thickness", "0.337in")
    expect(page.locator("h1")).to_have_text(SCRIPT)
    assert SCRIPT in PdfReader(download(page, "Download PDF").path()).pages[0].extract_text()
    download(page, "Download Excel").save_as(tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx", data_only=True)
    assert (book["Main"]["A1"].value, round(book["Rating Report"]["C37"].value)) == (SCRIPT, 3712)


def test_sizing(page, run):
    page.get_by_role("link", name="Size a bus").click()
    page.select_option("#only_shape", "tube")
    page.fill("#current", "3000")
    expected = run(
        "size", "--current", 3000, "--ambient", "40C", "--shape", "tube", "--top", 20, "--format", "csv"
    ).rows
    assert [(row[0], row[2]) for row in cells(page)] == [(row["conductor"], row["amps"]) for row in expected]
    assert "thermal rating only" in PdfReader(download(page, "Design review, PDF").path()).pages[0].extract_text()


def test_uploading_a_legacy_table(page):
    page.get_by_role("link", name="Check a legacy table").click()
    page.set_input_files("#legacy", EXAMPLES / "forecast.csv")
    expect(page.locator("#legacy-error")).to_contain_text("found no rating table")
    page.set_input_files("#legacy", EXAMPLES / "legacy-ratings.csv")
    expect(page.locator("#result")).to_contain_text("PASS: all 90 cells")
    page.fill("#tolerance", "0.5%")
    expect(page.locator("#result")).to_contain_text("FAIL: 45 of 90")


def test_uploading_facilities_and_a_forecast(page, run, write):
    page.get_by_role("link", name="Hourly ratings").click()
    page.set_input_files("#weather", EXAMPLES / "forecast.csv")
    listed = (EXAMPLES / "facilities.csv").read_text()
    page.set_input_files(
        "#facilities", write("paths.csv", listed.replace("switch-ratings.csv", str(EXAMPLES / "switch-ratings.csv")))
    )
    expect(page.locator("#facilities-error")).to_contain_text("can only name sheets")
    facilities = write("f.csv", "".join(line for line in listed.splitlines(True) if "Switch" not in line))
    page.set_input_files("#facilities", facilities)
    expect(page.locator("h1")).to_have_text("Ratings for 240 hours")
    command = run("forecast", facilities, EXAMPLES / "forecast.csv", "--format", "csv")
    assert [row[4] for row in cells(page, 1)] == [row["amps"] for row in command.rows[:720:3]]
    assert download(page, "Download CSV").path().read_text(encoding="utf-8-sig") == command.out


@pytest.mark.parametrize(
    ("method", "path", "headers", "status"),
    [
        ("GET", "/?conductor=drake+acsr", {}, 200),
        ("GET", "/", {"Host": "other.example"}, 403),
        ("GET", "/", {"Origin": "http://other.example"}, 403),
        ("GET", "/", {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}, 403),
        ("POST", "/check", {"Content-Length": "26000000"}, 413),
        ("GET", "/page.html", {}, 404),
        ("GET", "/?conductor=nothing&limit_2=50C&method=x", {}, 422),
    ],
)
def test_the_guard(address, method, path, headers, status):
    connection = http.client.HTTPConnection(address.removeprefix("http://"), timeout=30)
    connection.request(method, path, headers=headers)
    assert connection.getresponse().status == status
    connection.close()
