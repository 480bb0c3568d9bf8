from browsing import cells, download, settled
from playwright.sync_api import expect
from pypdf import PdfReader

BUS = {
    "fault": "63kA",
    "clearing": "0.25s",
    "x_over_r": "20",
    "spacing": "14ft",
    "span": "20ft",
    "supports": "3",
    "ice": "0.5in",
    "wind_pressure": "4psf",
    "insulator": "5000lbf",
    "current": "3000",
}


def open_with(page, address, **typed):
    page.goto(f"{address}/size?" + "&".join(f"{name}={text}" for name, text in typed.items()))
    settled(page)


def test_the_list_is_grouped_with_tubes_first(page, address):
    open_with(page, address, current=3000, only_material="aluminum")
    titles = page.locator("#result caption").all_text_contents()
    assert [title.split(":")[0] for title in titles] == ["Tubes", "Bars", "Angles", "Set apart"]


def test_the_whole_review_is_on_the_page(page, address, run):
    open_with(page, address, only_shape="tube", only_material="6063", review="5in sch40 6063")
    for name, text in BUS.items():
        page.fill(f"#{name}", text)
    expect(page.locator("#result")).to_contain_text("PASS. Insulator governs")
    expect(page.locator("#result")).not_to_contain_text("no effect")
    options = [word for name, text in BUS.items() for word in (f"--{name.replace('_', '-')}", text)]
    printed = run("review", "5in sch40 6063", "--ambient", "40C", "--pdf-engine", "typst", *options).out
    lines = [" ".join(line.split()) for line in printed.splitlines()]
    assert all(" ".join(filter(None, row)) in lines for row in cells(page, 0))
    expect(page.locator("#result")).to_contain_text("0.866 × 63000² / 4.2672")
    for picture in ("The span and its loads", "Longest span against fault current"):
        source = page.get_by_alt_text(picture).get_attribute("src")
        assert "<svg" in page.request.get(address + source).text()
    assert "GOVERNS" in PdfReader(download(page, "Design review, PDF").path()).pages[0].extract_text()


def test_impossible_input_is_refused_at_its_field(page, address):
    open_with(page, address, **BUS | {"review": "5in sch40 6063", "only_shape": "tube", "spacing": "4in"})
    expect(page.locator("#spacing-error")).to_contain_text("phase spacing")
    page.fill("#clearing", "-1s")
    expect(page.locator("#clearing-error")).to_contain_text("clearing time")


def test_a_field_is_called_idle_only_if_neither_list_nor_review_uses_it(page, address):
    asked = {"current": 1500, "kv": 230, "spacing": "14ft", "height": "18ft", "bundle_spacing": "18in"}
    open_with(page, address, **asked, only_material="AAC", review="2 x drake acsr", derating=0.9)
    expect(page.locator("#result")).to_contain_text("2 × Drake ACSR 795 kcmil 26/7, de-rating 0.9")
    expect(page.locator("#result")).not_to_contain_text("no effect")
    page.fill("#review", "drake acsr")
    expect(page.locator("#result")).to_contain_text('"Bundle spacing" has no effect')
    page.fill("#parallel", "2")
    expect(page.locator("#result")).not_to_contain_text("no effect")
