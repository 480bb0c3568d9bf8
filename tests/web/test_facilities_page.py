import json
from pathlib import Path

from browsing import cells, download, settled
from playwright.sync_api import expect
from pypdf import PdfReader

LIST = "facility,element,amps,rated_as,kv,lat,lon,tz\nAlpha,CT,1000,ct,69,40,-75,EST\nAlpha,Relay,1100,,69,,,\n"


def open_with(page, address, view, **files):
    page.goto(f"{address}/{view}")
    settled(page)
    for name, path in files.items():
        page.set_input_files(f"#{name}", path)


def proposal(page):
    page.fill("#provider", "X")
    page.get_by_label("Offer a TROLIE").check()
    expect(page.get_by_role("button", name="TROLIE")).to_be_visible()
    settled(page)
    return json.loads(Path(download(page, "TROLIE").path()).read_text())["ratings"][0]


def test_a_facilitys_data_sheet(page, address, write):
    open_with(page, address, "facility", facilities=write("f.csv", LIST))
    expect(page.locator("#result")).to_contain_text("limits the normal rating to 953 A")
    assert cells(page, 0) == [["Alpha", "69", "953", "113.9", "CT"]]
    assert page.get_by_alt_text("Each element's rating").evaluate("image => image.naturalWidth") > 0
    assert "Elements in series" in PdfReader(download(page, "PDF").path()).pages[1].extract_text()


def test_seasonal_ratings_and_their_proposal(page, address, write):
    open_with(page, address, "seasonal", facilities=write("f.csv", LIST))
    page.fill("#seasons", "winter=0C; summer=30C")
    limits = {one["season-name"]: one["continuous-operating-limit"]["amps"] for one in proposal(page)["periods"]}
    assert limits == {"winter": 1100, "spring": 953, "summer": 1000, "fall": 953}


def test_hourly_and_real_time_proposals(page, address, write):
    files = {"facilities": write("f.csv", LIST), "weather": write("w.csv", "time,ambient_f\n2026-07-14T12:00Z,95\n")}
    open_with(page, address, "forecast", **files)
    page.fill("#hours", "1")
    assert proposal(page)["periods"][0]["continuous-operating-limit"] == {"amps": 953}
    open_with(page, address, "realtime", **files)
    page.fill("#start", "2026-07-14T12:30Z")
    assert proposal(page)["continuous-operating-limit"] == {"amps": 953}
