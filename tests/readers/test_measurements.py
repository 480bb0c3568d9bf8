import pytest

from pjmrate import InputError
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.measurements import read_annealing_table, read_sphere


def sphere(label, cell, **options):
    text = f"All temperatures in °F\nSphere,Ambient,{label}\n122,77,{cell}\n"
    return read_sphere(Source.of("s.csv", text.encode()), Reading(**options), ("sphere", "ambient"))[1]


def histogram(text, **options):
    return read_annealing_table(
        Source.of("h.csv", text.encode()), Reading(**options), ("conductor", "hours"), "a histogram"
    )


@pytest.mark.parametrize(("label", "cell"), [("Solar elevation", "40"), ("Status", "OK"), ("Observer", "KA")])
def test_remarks_beside_sphere_readings(label, cell):
    assert sphere(label, cell) == {"sphere": pytest.approx([50]), "ambient": pytest.approx([25])}


@pytest.mark.parametrize(("label", "cell"), [("Pyranometer 2 (W/m2)", "900"), ("Status", "Bad")])
def test_what_may_not_go_unread_beside_them(label, cell):
    with pytest.raises(InputError, match="could change the result"):
        sphere(label, cell)
    assert set(sphere(label, cell, ignore=[label])) == {"sphere", "ambient"}


def test_the_sun_by_mapping_or_for_all_rows():
    assert sphere("Roof (W/m2)", "900", columns={"irradiance": "Roof (W/m2)"})["irradiance"] == [900]
    assert sphere("Note", "x", values={"irradiance": "800W/m2"})["irradiance"] == [800]


def test_a_second_column_of_hours():
    assert histogram("conductor_c,hours,Cumulative hours\n90,10,10\n100,5,15\nTotal,15,\n")[1].tolist() == [10, 5]
    with pytest.raises(InputError, match='--ignore "Emergency hours"'):
        histogram("conductor_c,hours,Emergency hours\n90,10,3\n")
    with pytest.raises(InputError, match='"min", in row 2'):
        histogram("conductor_c,duration\n,min\n90,10\n")
