"""Whatever stands around a table, the result is a verdict or a refusal, and a wrong rating never passes."""

import warnings
from contextlib import suppress

from conftest import PIPE
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from legacy_tables import DRAKE, HEADER, as_csv, by_day

import pjmrate

WORDS = ["Ambient", "°F", "Normal", "24 h", "Conductor", "Season", "Wind", "MVA", "Note:", "Day", "Rating", "Amps"]
WORDS += [DRAKE, "Facility", "Summer", "95 °F", "4 fps", "(20)", "Limit", "Emissivity", "230 kV", "#REF!", "n/a"]
CELLS = st.one_of(st.none(), st.sampled_from(WORDS), st.sampled_from([0, 0.5, 2, -20, 95, 3712]))
ROWS = st.lists(st.lists(CELLS, max_size=5), max_size=4)


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(above=ROWS, below=ROWS, row=st.integers(0, 4), column=st.integers(1, 3))
def test_a_wrong_rating_never_passes(write, above, below, row, column):
    body = by_day()
    body[row][column] *= 3
    path = write("a.csv", as_csv([HEADER, *by_day(), [], *above, HEADER, *body, *below]))
    with suppress(pjmrate.InputError), warnings.catch_warnings(action="ignore"):
        assert not pjmrate.check(path, PIPE).passed
