import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pjmrate import InputError, units
from pjmrate.errors import by_cause
from pjmrate.readers.cells.numbers import read_number

QUANTITIES = [value for value in vars(units).values() if isinstance(value, units.Quantity)]


def in_a_cell(text, kind, unit=""):
    return read_number(text, kind, unit, (-math.inf, math.inf), ".")


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("(20) C", units.TEMPERATURE, -20),
        ("(4°F)", units.TEMPERATURE, -20),
        ("(1,200)", units.CURRENT, -1200),
        ("40.1N", units.LATITUDE, 40.1),
        ("40.1° S", units.LATITUDE, -40.1),
        ("N 40.1", units.LATITUDE, 40.1),
        ("40°06'36\"N", units.LATITUDE, 40.11),
        ("40° 06′ 36.0″ S", units.LATITUDE, -40.11),
        ("40 06 36", units.LATITUDE, 40.11),
        ("40-06-36N", units.LATITUDE, 40.11),
        ("-0°30'", units.LATITUDE, -0.5),
        ("75.4W", units.LONGITUDE, -75.4),
        ("-75.4 W", units.LONGITUDE, -75.4),
        ("W075°24.6'", units.LONGITUDE, -75.41),
        ("10.7E", units.LONGITUDE, 10.7),
        ("750 kVA", units.MVA, 0.75),
        ("350 mw", units.MW, 350),
        ("80 MVAr", units.MVAR, 80),
        ("250ms", units.DURATION, 0.25),
        ("3-1/2 in", units.LENGTH, 0.0889),
        # NIST SP 811, appendix B.8
        ("1 lbf", units.FORCE, 4.448222),
        ("1 kip", units.FORCE, 4448.222),
        ("1 lb/ft²", units.PRESSURE, 47.88026),
        ("1 ksi", units.PRESSURE, 6.894757e6),
    ],
)
def test_numbers_as_people_write_them(text, kind, value):
    assert kind.parse(text) == pytest.approx(value, rel=2e-7)
    assert in_a_cell(text, kind) == pytest.approx(value, rel=2e-7)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("138/230", units.KILOVOLTS),
        ("13/34", units.KILOVOLTS),
        ("1200/5", units.CURRENT),
        ("1200-2000", units.CURRENT),
        ("75/90 C", units.TEMPERATURE),
        ("500/600 ft", units.LENGTH),
        ("(2)", units.NUMBER),
        ("40.1W", units.LATITUDE),
        ("75.4N", units.LONGITUDE),
        ("N40.1S", units.LATITUDE),
        ("40°66'N", units.LATITUDE),
        ("350 mW", units.MW),
        ("350 MW", units.MVA),
        ("1e308 kA", units.CURRENT),
    ],
)
def test_what_is_not_one_number_of_its_kind(text, kind):
    with pytest.raises(InputError):
        kind.parse(text)
    with pytest.raises(InputError):
        in_a_cell(text, kind)


PIECES = [*"0123456789.,/-+ ()'\"°eENSW%½²٣", "e308", "in", "kA", "F", "9" * 400]


@settings(max_examples=200)
@given(st.one_of(st.text(), st.lists(st.sampled_from(PIECES), max_size=8).map("".join)))
def test_any_text_gives_a_finite_number_or_an_input_error(text):
    for kind in QUANTITIES:
        for read in (kind.parse, lambda cell, kind=kind: in_a_cell(cell, kind, next(iter(kind.scales)))):
            try:
                assert math.isfinite(read(text))
            except InputError as error:
                assert str(error)


def test_rows_with_one_cause_get_one_message():
    problems = [f"f.csv, row {row}: kv is missing." for row in (2, 3, 4, 9)]
    problems += [f'f.csv, row {row}: Amps: "{text}" is not a number.' for row, text in ((5, "x"), (6, "y"), (7, "y"))]
    assert by_cause([*problems, "g.csv: is empty."]) == [
        "f.csv, rows 2 to 4, 9: kv is missing.",
        'f.csv, row 5: Amps: "x" is not a number. So too rows 6, 7 ("y").',
        "g.csv: is empty.",
    ]


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("40 deg 6 min N", 40.1),
        ("40d06mN", 40.1),
        ("40 degrees 6 minutes 36 seconds south", -40.11),
        ("40d06m36s", 40.11),
        ("40d06m36sS", -40.11),
        ("40°06'36S", -40.11),
    ],
)
def test_degrees_and_minutes_in_letters(text, degrees):
    assert units.LATITUDE.parse(text) == pytest.approx(degrees)
