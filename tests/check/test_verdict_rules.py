"""What a check must not pass."""

import numpy as np
import pytest

import pjmrate
from pjmrate.studies.check.comparison import Comparison, Tolerance


@pytest.mark.parametrize(("ours", "verdict"), [(96, "PASS"), (94, "FAIL")])
def test_a_coarse_figure_is_allowed_only_half_of_its_last_digit(ours, verdict):
    assert Comparison(Tolerance(1), np.array([100.0]), np.array([ours]), np.array([10.0]), []).verdict == verdict


def test_a_rating_filed_for_air_past_an_elements_table_is_no_pass(workbook, write):
    sheets = {"List": [["facility", "element", "table", "kv"], ["A", "Relay", "Curve", 230]]}
    listed = workbook("f.xlsx", **sheets, Curve=[["ambient_f", "amps"], [50, 1200], [95, 1000]])
    filed = "facility,ambient_f,rating,amps\nA,95,normal,1000\n"
    assert pjmrate.check(write("within.csv", filed), facilities=listed).passed
    assert not pjmrate.check(write("past.csv", filed + "A,120,normal,1000\n"), facilities=listed).passed
