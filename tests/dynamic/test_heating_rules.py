"""What heats the conductor reaches the dynamic models in full."""

import pytest

import pjmrate


def test_above_its_limit_the_radial_model_takes_the_hotter_resistance():
    """With zones that conduct so well, the conductor has one temperature: that of the plain heat balance."""
    summary = pjmrate.radial("drake accr", 40, 100, current=1700, radial_conductivity=400).summary
    assert summary["surface_c"] == pytest.approx(pjmrate.temperature("drake accr", 40, 1700).conductor_c, abs=0.5)
