"""Each element at its own site and voltage, and what its row states against what the run does."""

import json

import pytest
from conftest import PIPE

import pjmrate

HEADER = "facility,element,conductor,amps,rated_as,kv,latitude,longitude,station\n"
TWO_STATIONS = (
    "time,EAST (°C),WEST (°C)\n2026-03-20T11:30Z,30,10\n2026-03-20T12:30Z,10,30\n2026-03-20T13:30Z,10,10\n"
).replace(":30Z", ":00Z")


def normal(table):
    return table[table.rating == "normal"]


def test_each_end_takes_its_own_weather_and_daylight(write):
    """At the equinox the sun rises at about 11:10 UTC at 75° W, and at 14:10 at 120° W."""
    rows = f"L,East,{PIPE},,,230,40,-75,EAST\nL,West,{PIPE},,,230,40,-120,WEST\n"
    table = normal(pjmrate.forecast(write("f.csv", HEADER + rows), write("w.csv", TWO_STATIONS), hours=3, exact=True))
    assert table.limiting_element.tolist() == ["East", "West", "East"]
    assert (table.period.tolist(), table.forecast_f.tolist()) == (["day", "night", "day"], [86, 86, 50])
    assert table.amps.tolist() == pytest.approx(pjmrate.ampacity(PIPE, [30, 30, 10], night=[False, True, False]).amps)


def test_an_element_that_names_no_end_is_rated_at_both(write):
    rows = "L,East,,9000,,230,40,-75,EAST\nL,CT,,1000,ct,230,,,\nL,West,,9000,,230,40,-80,WEST\n"
    table = normal(pjmrate.forecast(write("f.csv", HEADER + rows), write("w.csv", TWO_STATIONS), hours=3, exact=True))
    assert table.amps.tolist() == pytest.approx([1000, 1000, 1000 * (75 / 55) ** 0.5])


def test_a_row_takes_the_site_of_its_own_sheet(workbook, write):
    names = HEADER.strip().split(",")
    east = [names, ["L", "Relay", None, 9000, None, 230, 40, -75, "EAST"], ["L", "CT", None, 1000, "ct"]]
    west = [names, ["L", "Relay", None, 9000, None, 138, 40, -80, "WEST"]]
    table = pjmrate.forecast(workbook("f.xlsx", E=east, W=west), write("w.csv", TWO_STATIONS), hours=2, exact=True)
    assert normal(table).amps.tolist() == pytest.approx([1000, 1000 * (75 / 55) ** 0.5])


def test_two_voltages_are_compared_in_mva_and_the_amperes_say_theirs(run, write, tmp_path):
    path = write("f.csv", f"{HEADER}T,High,,1000,,230,40,-75,EAST\nT,Low,,1500,,138,,,\n")
    row = pjmrate.facility(path).iloc[0]
    assert (row.limiting_element, row.kv, row.next_amps) == ("Low", 230, 1000)
    assert (row.amps, row.mva) == pytest.approx((900, 358.53), abs=0.01)
    options = [write("w.csv", TWO_STATIONS), "--hours", 1, "--trolie", "--provider", "X"]

    def period(*more):
        assert "amperes are at 230 kV" in run("forecast", path, *options, *more).out
        return json.loads((tmp_path / "output/trolie-forecast.json").read_text())["ratings"][0]["periods"][0]

    assert period()["continuous-operating-limit"] == {"amps": 900}
    assert period()["inputs-used"] == [{"name": "amps at voltage", "value": 230, "unit": "kV"}]
    assert period("--trolie-unit", "mva")["continuous-operating-limit"] == {"mva": 358.5}


def places(*sites):
    hourly = [{"time": ["2026-07-14T17:00"], "temperature_2m": [air]} for _, air in sites]
    common = {"longitude": -75, "utc_offset_seconds": 0, "timezone": "GMT", "hourly_units": {"temperature_2m": "°F"}}
    return json.dumps([common | {"latitude": site[0], "hourly": own} for site, own in zip(sites, hourly, strict=True)])


def test_unnamed_places_are_matched_by_distance(run, write):
    rows = "".join(f"{name},CT,,900,ct,69,{north},-75,\n" for name, north in (("N", 42.1), ("S", 39.9), ("Far", 43)))
    weather = write("w.json", places((40, 95), (42, 80)))
    ran = run("forecast", write("f.csv", HEADER + rows), weather, "--hours", 1, "--format", "csv")
    assert [row["ambient_f"] for row in ran.rows[::3]] == ["80", "95", "80"]
    assert '111 km from facility "Far".' in ran.err
    assert run("forecast", write("f.csv", f"{HEADER}A,CT,,900,ct,69,,,\n"), weather).refused("needs coordinates")


def test_a_rows_elevation_is_used_and_printed_and_the_option_warns(run, write):
    path = write("f.csv", f"facility,element,conductor,kv,latitude,elevation_ft\nL,Bus,{PIPE},230,40.1,0\n")
    ran = run("seasonal", path, "--elevation", "8000ft")
    out = " ".join(ran.out.split())
    assert "3762" in out
    assert "elevation 0 ft (from the facility list)" in out
    assert "8000" not in out.rpartition("digest")[0]
    assert "--elevation has no effect" in ran.err


def test_an_option_that_some_rows_take_does_not_warn(run, write):
    text = f"facility,element,conductor,kv,latitude,elevation_ft\nL,Bus,{PIPE},230,40,0\nM,Bus,{PIPE},230,40,\n"
    ran = run("seasonal", write("f.csv", text), "--elevation", "8000ft", "--format", "csv")
    expected = pjmrate.ampacity(PIPE, 35, elevation_m=[0, 2438.4]).amps
    assert [float(row["amps"]) for row in ran.rows[::24]] == pytest.approx(expected, abs=0.5)
    assert "no effect" not in ran.err


def test_keywords_with_no_effect_warn(write):
    path = write("f.csv", f"facility,element,conductor,kv,lat,lon,tz\nL,Bus,{PIPE},230,40,-75,EST\n")
    with pytest.warns(pjmrate.RatingWarning, match="latitude has no effect"):
        pjmrate.facility(path, latitude=10)
    weather = write("w.csv", "time,ambient_f\n2026-07-14T12:00Z,90\n")
    with pytest.warns(pjmrate.RatingWarning, match="timezone has no effect"):
        pjmrate.forecast(path, weather, hours=1, timezone="America/Chicago")
    with pytest.warns(pjmrate.RatingWarning, match="no hour falls back"):
        pjmrate.forecast(path, weather, hours=1, seasons_c={"summer": 30})


def test_an_eastern_longitude_that_no_zone_confirms(run, write):
    """The air is warmest from 14:00 to 22:00 UTC, which is day at 75° W and night at 75° E."""
    hours = [f"2026-07-{14 + hour // 24}T{hour % 24:02}:00Z,{95 if 14 <= hour % 24 < 22 else 70}" for hour in range(48)]

    def forecast(longitude, count):
        path = write("f.csv", f"{HEADER}L,Bus,{PIPE},,,230,40,{longitude},\n")
        return run("forecast", path, write("w.csv", "\n".join(["time,ambient_f", *hours[:count]])), "--hours", 2)

    assert forecast(75, 48).refused("was -75 meant")
    assert "no time zone confirms it" in forecast(75, 12).err
    assert forecast(-75, 48).err == ""
