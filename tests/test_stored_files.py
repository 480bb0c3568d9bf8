"""Files as users saved them with each release. Never edit them: a later format needs a migration and new files."""

from pathlib import Path

import pytest

import pjmrate

STORED = Path(__file__).parent / "stored"
pytestmark = pytest.mark.filterwarnings("error::pjmrate.RatingWarning")


def test_catalog():
    bars = pjmrate.find_conductor("Yard bars", catalog=STORED / "catalog.csv")
    assert (bars.shape.count, bars.shape.flat, bars.skin_factor, bars.conductivity) == (2, True, 1.15, 99)


def test_profile_and_facility_list():
    table = pjmrate.seasonal(STORED / "facilities.csv", profile=STORED / "company.toml")
    assert set(table.rating) == {"normal", "24h", "1h", "15min"}
    assert sorted(set(table.ambient_f.round())) == [70, 80, 95]
    assert table.query("limiting_element == 'Relay limit'").amps.unique().tolist() == [1800]


def test_weather_model():
    result = pjmrate.assess_risk("4in sch80 6063", STORED / "weather-model.json", current=0)
    assert (result.summary["hours"], result.summary["hours_over_limit"]) == (8760, 0)
    assert result.by_season.hours_a_year.sum() == pytest.approx(8760)


def test_a_list_with_classes_its_profile_and_its_record():
    folder = STORED / "1.1.0"
    assert pjmrate.find_conductor("Yard bus", profile=folder / "company.toml").name == "4 in sch 80 6063 pipe"
    assert pjmrate.reproduce(folder / "seasonal.json").reproduced
