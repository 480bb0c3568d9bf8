"""Which statement of a setting wins, and that what is printed is what was used."""

import numpy as np
import pytest
from conftest import PIPE, study_of
from hypothesis import given, settings
from hypothesis import strategies as st

import pjmrate
from pjmrate import InputError
from pjmrate.assumptions.resolution import Rank
from pjmrate.readers.profiles import parse_profile


@pytest.fixture
def calm(write):
    hours = [f"2026-07-01 {hour}:00" for hour in range(12, 16)]
    write("load.csv", "time,amps\n" + "".join(f"{hour},1000\n" for hour in hours))
    rows = "".join(f"{hour},35,0,900\n" for hour in hours)
    return ["drake acsr", write("calm.csv", f"time,ambient_c,wind_mps,irradiance_w_per_m2\n{rows}")]


def test_the_order_of_the_layers(write):
    profile = write("p.toml", 'wind = "3m/s"\nelevation = "10m"\nazimuth = 10\n')
    study = study_of(PIPE, {"profile": profile, "elevation_m": 20, "azimuth": 20})
    study = study.with_layer(Rank.OWN, "the row", azimuth=30).with_layer(
        Rank.CLASS, "the class", wind_mps=4, azimuth=40
    )
    study = study.with_layer(Rank.CLASS, "the class", elevation_m=40).with_layer(Rank.STUDY, "the study", wind_mps=5)
    names = ("latitude", "wind_mps", "elevation_m", "azimuth")
    assert [getattr(study.conditions(0.0), name) for name in names] == [40, 4, 20, 30]
    assert [study.resolved[name].source for name in names] == ["built in", "the class", "set for this run", "the row"]


@pytest.mark.parametrize("stated", ['wind = "2fps"', 'irradiance = "100W/m2"'])
def test_measured_weather_beats_the_profile(run, write, calm, stated):
    profile = ["--profile", write("p.toml", f"[weather]\n{stated}\n"), "--format", "json"]
    tracked = run("track", *calm, "--load", "load.csv", *profile)
    assert tracked.json["max_conductor_c"] == pytest.approx(124.0, abs=0.05)
    assert "no effect" in tracked.err and "from calm.csv" in tracked.err
    overload = ["--weather", calm[1], "--preload", "1000", "--limit", "140C", "--duration", "15min"]
    assert run("short-time", calm[0], *overload, *profile).json["start_c"] == pytest.approx(124.0, abs=0.05)


def test_an_option_beats_measured_weather_and_the_output_says_so(run, calm):
    ran = run("track", *calm, "--load", "load.csv", "--wind", "2fps")
    assert "95.8" in ran.out and "wind given for this run, 2 ft/s, replaces that from calm.csv" in ran.out


def test_a_files_direction_beats_the_profiles_angle(write, calm):
    along = "time,ambient_c,wind_mps,wind_direction\n2026-07-01 12:00,35,3,90\n2026-07-01 15:00,35,3,90"
    files = write("along.csv", along), calm[1].with_name("load.csv")
    profile = write("p.toml", "wind_angle = 90")
    with pytest.warns(pjmrate.RatingWarning, match="wind_angle"):
        assert set(pjmrate.track("drake acsr", *files, night=True, profile=profile).wind_angle) == {0}
    assert set(pjmrate.track("drake acsr", *files, night=True, wind_angle=90).wind_angle) == {90}


def test_the_record_says_where_each_value_came_from(run, write):
    profile = write("p.toml", '[site]\nelevation = "500ft"\nazimuth = 10\n')
    words = [PIPE, "--ambient", "35C", "--profile", profile, "--azimuth", "20", "--latitude", "-33", "--format", "json"]
    record = run("ampacity", *words).json["record"]
    told = {label.split(",")[0]: (value, record["sources"][label]) for label, value in record["assumptions"].items()}
    assert told["Elevation"] == ("500 ft", "set in the profile")
    assert told["Conductor direction"] == ("20", "set for this run")
    assert told["Date of the sun"] == ("12-10", "inferred")
    assert told["Wind speed"] == ("2 ft/s", "PJM guide")


def test_a_profile_pasted_from_a_web_page_reads(write):
    profile = pjmrate.load_profile(write("p.toml", 'name\xa0=\xa0“Ours”\n[site]\n\xa0elevation\xa0= "600ft"\n'))
    assert (profile.name, profile.settings) == ("Ours", {"elevation_m": pytest.approx(182.88)})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("wind = " + "[" * 2000 + "]" * 2000, "nested too deeply"),
        ("azimuth = " + "9" * 5000, "too many digits"),
        ("wind = 2fps", "Put quotes"),
        ("[names]\nBus.A = 'drake acsr'", "holds a period"),
        ("[document]\nclient = 'x'", "unknown key"),
    ],
    ids=lambda value: value[:20],
)
def test_toml_that_cannot_be_read(run, write, text, cause):
    assert run("table", PIPE, "--profile", write("p.toml", text)).refused("p.toml", cause)


def test_a_companys_own_names(run, write):
    profile = write("p.toml", '[names]\n"Bus type 7" = "4in sch80 6063"\n')
    assert "3712 A" in run("ampacity", "bus type 7", "--ambient", "35C", "--profile", profile).out


KEYS = [
    "name",
    "provider",
    "wind",
    "elevation",
    "date",
    "sun_time",
    "method",
    "still_air_floor",
    "ambient",
    "fahrenheit",
    "from",
    "to",
    "step",
    "conductor",
    "conductivity",
    "ratings",
    "extra_ratings",
    "like",
    "limit",
    "duration",
    "preload",
    "minutes",
    "seasons",
    "start",
    "names",
    "document",
    "surface",
    "strand",
    "emissivity",
    "weather",
    "site",
    "rated_as",
    "rise",
    "exponent",
    "cap",
    "normal",
]
VALUES = st.recursive(
    st.sampled_from(
        ['"90C"', '"15min"', '"1h"', '"06-10"', "0", "-1", "1e400", "nan", "inf", "true", "2026-01-01", '""']
    ),
    lambda inner: (
        st.lists(inner, max_size=3).map(lambda items: f"[{', '.join(items)}]")
        | st.dictionaries(st.sampled_from(KEYS), inner, max_size=4).map(
            lambda table: "{" + ", ".join(f"{key} = {value}" for key, value in table.items()) + "}"
        )
    ),
)


@settings(max_examples=400)
@given(st.text() | st.builds("{} = {}".format, st.sampled_from(KEYS), VALUES))
def test_any_text_is_a_profile_or_an_input_error(text):
    try:
        profile = parse_profile(text, "p")
    except InputError as error:
        assert str(error)
    else:
        assert profile.ratings and np.isfinite(profile.ambient_f).all()
