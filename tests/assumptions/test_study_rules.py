"""What a profile states for a conductor, and the season of the sun, reach every case."""

import pytest
from conftest import PIPE

import pjmrate


def test_a_bars_own_conductivity_holds_when_it_lies_flat(write):
    """Lying flat changes only the cooling, so the poorer metal costs the same share of the rating."""
    name = pjmrate.find_conductor("1/4x4 copper bar").name
    profile = write("p.toml", f'[conductor."{name}"]\nconductivity = "85%"\n')
    edge, flat = (
        pjmrate.ampacity(bar, 35, profile=profile).amps / pjmrate.ampacity(bar, 35).amps
        for bar in ("1/4x4 copper bar", "1/4x4 copper bar flat")
    )
    assert flat == pytest.approx(edge)
    assert flat < 0.97


def test_a_southern_facility_is_rated_in_decembers_sun(write):
    table = pjmrate.facility(write("f.csv", f"facility,element,conductor,kv,latitude\nL,Bus,{PIPE},230,-45\n"))
    amps = table.query("scale == 'C' and ambient_c == 35 and period == 'day' and rating == 'normal'").amps
    assert amps.item() == pytest.approx(pjmrate.ampacity(PIPE, 35, latitude=-45, day_of_year=344).amps)
