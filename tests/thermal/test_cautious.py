from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from conftest import EVERY_SHAPE, PIPE
from hypothesis import given
from hypothesis import strategies as st
from published import rigid

import pjmrate
from pjmrate.conductors.shapes import Bars
from pjmrate.thermal.slots import deep_groove
from pjmrate.units import FOOT

surroundings = st.fixed_dictionaries(
    {
        "ambient_c": st.floats(-54, 66),
        "limit_c": st.floats(70, 250),
        "wind_mps": st.just(0) | st.floats(0, 10),
        "wind_angle": st.floats(0, 90),
        "elevation_m": st.floats(0, 4000),
        "emissivity": st.floats(0, 1),
        "still_air_floor": st.booleans(),
        "night": st.booleans(),
    }
)


@pytest.mark.parametrize(
    ("section", "by_pjm", "by_cautious"),
    [
        (("bar", "copper", 98, 4, 0.25, 4), 5880, 5651),
        (("bar", "copper", 98, 4, 0.125, 4), 4590, 3562),
        (("bar", "6101", 55, 6, 0.25, 3), 5070, 4748),
        (("angle", "6101", 55, 4, 0.25, 2), 4797, 3893),
    ],
)
def test_both_methods_match_a_separate_implementation(section, by_pjm, by_cautious):
    ours = [pjmrate.ampacity(rigid(*section), 35, 90, method=method).amps for method in ("pjm", "cautious")]
    assert ours == pytest.approx([by_pjm, by_cautious], rel=0.005)


@pytest.mark.parametrize("name", EVERY_SHAPE)
@given(around=surroundings)
def test_cautious_is_never_above_pjm(name, around):
    assert pjmrate.ampacity(name, method="cautious", **around).amps <= pjmrate.ampacity(name, **around).amps


@pytest.mark.parametrize("name", ["3 bars 3/8x6 aluminum", "2 bars 1/4x4 copper flat", "2 angles 4x4x1/4"])
@given(around=surroundings, gap=st.floats(0.0005, 0.1), share=st.floats(0.1, 0.99))
def test_a_narrower_gap_never_cools_better(name, around, gap, share):
    listed = replace(pjmrate.find_conductor(name), skin_factor=1.0)
    narrow, wide = (
        pjmrate.ampacity(replace(listed, shape=replace(listed.shape, gap=size)), method="cautious", **around)
        for size in (share * gap, gap)
    )
    assert narrow.convection_w_per_ft <= wide.convection_w_per_ft
    assert narrow.radiation_w_per_ft <= wide.radiation_w_per_ft


def test_a_flat_stack_loses_nothing_from_its_gaps():
    still = pjmrate.ampacity("2 bars 1/4x4 copper flat", 35, 90, wind_mps=0, method="cautious")
    assert still.convection_w_per_ft == 0


@pytest.mark.parametrize("name", EVERY_SHAPE)
def test_temperature_inverts_the_rating_and_no_load_at_night_gives_the_air(name):
    around = {"method": "cautious", "wind_mps": 0, "night": True}
    amps = pjmrate.ampacity(name, 35, 90, **around).amps
    assert pjmrate.temperature(name, 35, [amps, 0], **around).conductor_c == pytest.approx([90, 35], abs=1e-4)


def radiosity_emissivity(depth, emissivity, strips=400):
    """What one opening of a channel of unit gap emits, over a black body's, with the walls cut into strips."""
    edges = np.linspace(0, depth, strips + 1)
    step = depth / strips
    apart = np.abs(edges[:-1, None] - edges[None, :-1])
    across = (np.hypot(apart + step, 1) + np.hypot(apart - step, 1) - 2 * np.hypot(apart, 1)) / (2 * step)
    radiosity = np.linalg.solve(np.eye(strips) - (1 - emissivity) * across, np.full(strips, emissivity))
    return step * radiosity @ (1 - across.sum(axis=1))


@pytest.mark.parametrize("emissivity", [0.4, 0.5, 0.85])
@pytest.mark.parametrize("depth", [8, 16, 32])
def test_the_deep_groove_is_near_a_radiosity_solution(depth, emissivity):
    ours = deep_groove(Bars(depth * 0.01, 0.01, 2, 0.01), emissivity)
    assert ours == pytest.approx(radiosity_emissivity(depth, emissivity), abs=0.03)


def test_libreoffice_recalculates_cautious_workbooks_to_the_engines_values(tmp_path, convert):
    names = [PIPE, "4 bars 1/8x4 copper", "2 bars 1/4x4 copper flat", "2 angles 4x4x1/4"]
    edited = []
    for name in names:
        pjmrate.report(name, folder := tmp_path / str(len(edited)), method="cautious", pdf_engine="typst")
        # Saving through openpyxl drops every cached value, so LibreOffice must work from scratch.
        book = openpyxl.load_workbook(next(folder.glob("*.xlsx")))
        for cell, value in {"wind_fps": 0.1, "emissivity": 0.3, "elevation_ft": 4000}.items():
            ((tab, address),) = book.defined_names[cell].destinations
            book[tab][address.replace("$", "")] = value
        edited.append(tmp_path / f"{len(edited)}.xlsx")
        book.save(edited[-1])
    for name, path in zip(names, convert(edited, "xlsx"), strict=True):
        sheet = openpyxl.load_workbook(path, data_only=True, read_only=True)["Rating Report"]
        rows = np.array(list(sheet.iter_rows(min_row=5, max_row=48, max_col=5, values_only=True)), float)
        around = {"wind_mps": 0.1 * FOOT, "emissivity": 0.3, "elevation_m": 4000 * FOOT}
        cautious, pjm = (
            pjmrate.ampacity(name, rows[:, 1:2], [90, 115, 130], method=method, **around).amps
            for method in ("cautious", "pjm")
        )
        np.testing.assert_allclose(rows[:, 2:], cautious, rtol=1e-6, atol=0.005, err_msg=name)
        assert (cautious < 0.99 * pjm).any()
