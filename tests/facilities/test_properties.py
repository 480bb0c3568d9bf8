"""Seeded random facilities, and the same list in random layouts."""

import csv
import io
import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pjmrate
from pjmrate.errors import collecting_warnings

KEYS = ["facility", "element", "conductor", "amps", "amps_24h", "amps_1h", "rated_as", "kv", "latitude", "longitude"]
SITES = [(40.1, -75.4), (33.5, -84.25)]
CONDUCTORS = ["4in sch40 6063", "drake acsr", "3/0 ACSR"]


@st.composite
def elements(draw):
    latitude, longitude = draw(st.sampled_from(SITES))
    row = {"kv": draw(st.sampled_from([138, 230])), "latitude": latitude, "longitude": longitude}
    if draw(st.booleans()):
        return row | {"conductor": draw(st.sampled_from(CONDUCTORS))}
    amps = 100 * draw(st.integers(3, 30))
    emergency = {key: amps + more for key, more in (("amps_24h", 200), ("amps_1h", 400)) if draw(st.booleans())}
    return row | {"amps": amps, "rated_as": draw(st.sampled_from([None, "switch", "ct"])), **emergency}


def named(facilities):
    return [
        row | {"facility": f"Line {name}", "element": f"Item {number}"}
        for name, rows in zip("ABCDEFGHIJKL", facilities, strict=False)
        for number, row in enumerate(rows)
    ]


def saved(folder, sheets, separator=","):
    if len(sheets) == 1:
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows(sheets[0])
        (path := folder / "f.csv").write_text(text.getvalue(), encoding="utf-8", newline="")
        return path
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(path := folder / "f.xlsx")
    return path


def mva_of(path):
    with collecting_warnings():
        table = pjmrate.facility(path)
    return {name: rows.mva.to_numpy() for name, rows in table.groupby("facility")}


def clean(folder, rows):
    return mva_of(saved(folder, [[KEYS, *([row.get(key) for key in KEYS] for row in rows)]]))


@given(st.lists(elements(), min_size=2, max_size=6), st.randoms(use_true_random=False))
def test_a_facility_is_its_weakest_element_in_any_order(tmp_path_factory, rows, random):
    shuffled = random.sample(rows, len(rows))
    listed = named([rows, shuffled, rows[:-1], *([row] for row in rows)])
    random.shuffle(listed)
    whole, reordered, without_one, *alone = clean(tmp_path_factory.mktemp("list"), listed).values()
    assert whole == pytest.approx(np.min(alone, axis=0))
    assert reordered == pytest.approx(whole)
    assert (whole <= without_one * (1 + 1e-12)).all()


def laid_out(rows, random):
    """One table, with each habit or without it."""
    unit, place = random.choice(["A", "kA", "MVA"]), random.choice(["header", "row", "title", "cell"])
    empty, repeat = random.choice([None, "N/A", "-"]), random.choice(["name", '"', None])
    ratings = random.choice([["Normal", "LTE", "STE"], ["Rating", "24 h", "1 h"]])
    ratings = [f"{name} ({unit})" if place == "header" else name for name in ratings]
    header = ["Facility", "Equipment", "Conductor", *ratings, "Rated as", "kV", "Lat", "Long", "Remarks"]
    table = [header, *([[None] * 3 + [unit] * 3 + [None] * 5] if place == "row" else [])]
    for above, row in zip([{}, *rows], rows, strict=False):
        scale = {"A": 1, "kA": 0.001, "MVA": math.sqrt(3) * row["kv"] / 1000}[unit]
        stated = [round(row[key] * scale, 7) if key in row else empty for key in KEYS[3:6]]
        stated = [f"{one} {unit}" if place == "cell" and one != empty else one for one in stated]
        name = repeat if repeat != "name" and above.get("facility") == row["facility"] else row["facility"]
        north, west = row["latitude"], -row["longitude"]
        minutes = [f"{int(angle)}°{round(angle % 1 * 60):02}'{side}" for angle, side in ((north, "N"), (west, "W"))]
        site = random.choice([[north, -west], [f"{north}N", f"W{west}"], minutes])
        element = random.choice(["", "Source ", "Note ", "#"]) + row["element"]
        about = [row.get("rated_as"), row["kv"], *site, random.choice([None, "replaced in 2019"])]
        table.append([name, element, row.get("conductor", empty), *stated, *about])
    order = random.sample(range(len(header)), len(header))
    table = [[row[at] for at in order] for row in table]
    title = [[f"Ratings in {unit}"], []] if place == "title" else []
    return [*title, *table, *random.choice([[], [[], ["Note: checked against the one-line diagram"]]])]


@settings(max_examples=60)
@given(
    st.lists(st.lists(elements(), min_size=1, max_size=4), min_size=1, max_size=3), st.randoms(use_true_random=False)
)
def test_any_layout_reads_as_the_clean_list_or_is_refused(tmp_path_factory, facilities, random):
    rows, folder = named(facilities), tmp_path_factory.mktemp("list")
    expected = clean(folder, rows)
    by_site = [own for site in SITES if (own := [row for row in rows if row["latitude"] == site[0]])]
    sheets = [laid_out(own, random) for own in random.choice([[rows], by_site])]
    path = saved(folder, sheets, random.choice(",;\t"))
    try:
        found = mva_of(path)
    except pjmrate.InputError as error:
        # Only what cannot be told apart may be refused, or this test could pass by refusing everything.
        assert "begins with #" in str(error) or "could mean" in str(error)
        return
    assert list(found) == list(expected)
    for name, mva in expected.items():
        assert found[name] == pytest.approx(mva, rel=1e-6)
