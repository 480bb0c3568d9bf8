"""What a scheduled job needs, and the readiness summary."""

import json
from datetime import UTC, datetime

import jsonschema
import numpy as np
import pytest
from conftest import EXAMPLES

import pjmrate
from pjmrate.api.facilities import hourly

SUBSTATION = EXAMPLES / "substation.csv", EXAMPLES / "substation-forecast.csv"
COMPANY = EXAMPLES / "company.toml"


@pytest.fixture
def clock(monkeypatch):
    return lambda *moment: monkeypatch.setattr(hourly, "now", lambda: datetime(*moment, tzinfo=UTC))


@pytest.fixture
def ct(write):
    return write("f.csv", "facility,element,amps,rated_as,kv,lat,lon,tz\nA,CT,1000,ct,69,40,-75,America/New_York\n")


@pytest.fixture
def weather(write):
    def from_july(degrees, first="2026-07-14T00:00"):
        times = np.datetime64(first) + np.arange(len(degrees)) * np.timedelta64(1, "h")
        return write("w.csv", "time,ambient_f\n" + "".join(f"{t}Z,{f}\n" for t, f in zip(times, degrees, strict=True)))

    return from_july


def proposal(folder, kind):
    return json.loads((folder / f"output/trolie-{kind}.json").read_text())


@pytest.mark.parametrize(("start", "first", "late"), [("now", "01:00", True), ("next-hour", "02:00", False)])
def test_a_start_by_the_clock_is_pinned_in_the_record(run, ct, weather, clock, start, first, late):
    clock(2026, 7, 14, 5, 20)
    options = ["--start", start, "--hours", 2, "--trolie", "--provider", "X", "--record", "r.json", "--format", "csv"]
    ran = run("forecast", ct, weather(range(60, 80)), *options)
    assert ran.rows[0]["start"] == f"2026-07-14T{first}:00-04:00"
    assert ("begins in the past" in ran.err) is late
    clock(2026, 7, 14, 9, 0)
    assert run("reproduce", "r.json").code == 0


def test_a_margin_that_grows_with_lead_time(run, ct, weather):
    options = ["--hours", 49, "--margin", "1F", "--margin-per-day", "2F", "--format", "csv"]
    path = weather([77] * 49)
    assert [row["ambient_f"] for row in run("forecast", ct, path, *options, "--exact").rows[::72]] == ["78", "80", "82"]
    assert [row["ambient_f"] for row in run("forecast", ct, path, *options).rows[::72]] == ["80", "80", "85"]


def test_the_warmer_end_of_each_hour(ct, weather):
    table = pjmrate.forecast(ct, weather([70, 80, 75, 72]), hours=4, exact=True, warmer_end=True)[::3]
    assert table.ambient_f.tolist() == pytest.approx([80, 80, 75, 72])
    assert table.forecast_f.tolist() == pytest.approx([70, 80, 75, 72])


def test_a_seasonal_proposal_covers_the_coming_twelve_months(run, ct, clock, tmp_path):
    clock(2026, 7, 15, 2, 0)
    ran = run("seasonal", ct, "--profile", COMPANY, "--trolie", "--record", "r.json")
    periods = proposal(tmp_path, "seasonal")["ratings"][0]["periods"]
    assert [(one["period-start"][:10], one["season-name"]) for one in periods[::2]] == [
        ("2026-07-15", "summer"),
        ("2026-10-01", "fall"),
        ("2026-12-01", "winter"),
        ("2027-03-01", "spring"),
        ("2027-05-01", "summer"),
    ]
    assert periods[-1]["period-end"] == "2027-07-15T00:00:00-04:00"
    # 1000 A × √((85 − air) / 55), at 95 °F and at 80 °F
    assert [(one["day-night"], one["continuous-operating-limit"]["amps"]) for one in periods[-2:]] == [
        ("DAY", 953),
        ("NIGHT", 1030),
    ]
    assert "in the past" not in ran.out
    clock(2026, 9, 1, 0, 0)
    assert run("reproduce", "r.json").code == 0
    assert "in the past" in run("seasonal", ct, "--profile", COMPANY, "--trolie", "--year", 2026).out
    assert len(proposal(tmp_path, "seasonal")["ratings"][0]["periods"]) == 8


def test_history_gives_each_period_its_99th_percentile(ct, weather):
    """At 75° W, 17:00 UTC is day and 05:00 is night. In every season, over 1 % of each period's hours are hot."""
    path = weather([{17: 100, 5: 80}.get(hour % 24, 50) for hour in range(8760)], "2025-01-01T00:00")
    with pytest.warns(pjmrate.RatingWarning, match="history gives the temperatures"):
        table = pjmrate.seasonal(ct, path, seasons_c={"summer": 20})
    assert table.ambient_f[::3].tolist() == pytest.approx([100, 80] * 4)
    assert table.period[::3].tolist() == ["day", "night"] * 4
    assert "history is thin" in table.attrs["readiness"][0]


@pytest.mark.parametrize("profile", ["company.toml", "pjm-operating.toml"])
def test_the_example_is_ready_and_its_proposals_validate(run, shared, tmp_path, clock, profile):
    clock(2026, 7, 13, 3, 30)
    options = ["--profile", EXAMPLES / profile]
    assert "none of our checks" in run("facility", SUBSTATION[0], *options).out
    runs = {"forecast": SUBSTATION, "realtime": [*SUBSTATION, "--at", "2026-07-14T15:20"], "seasonal": SUBSTATION[:1]}
    for kind, arguments in runs.items():
        assert "none of our checks" in run(kind, *arguments, *options, "--trolie").out
        schema = json.loads((shared / "trolie" / f"{kind}-proposal.schema.json").read_text())
        jsonschema.validate(proposal(tmp_path, kind), schema, format_checker=jsonschema.FormatChecker())


@pytest.mark.filterwarnings("ignore:In profile")
def test_the_examples_limiting_element_changes_with_temperature():
    table = pjmrate.facility(SUBSTATION[0], profile=COMPANY).query("rating == 'normal' and period == 'day'")
    line = table[table.facility == "Alpha-Bravo 230 kV"]
    assert set(line.limiting_element) >= {"Line", "Bravo switch 89-1"}


def test_a_real_time_proposal_says_what_it_used(run, ct, weather, tmp_path):
    run("realtime", ct, weather([72]), "--at", "2026-07-14T01:10Z", "--trolie", "--provider", "X")
    used = proposal(tmp_path, "realtime")["ratings"][0]["inputs-used"]
    assert {one["name"]: one["value"] for one in used} == {"basis": "filled", "ambient": 75, "period": "night"}


@pytest.mark.parametrize(
    ("profile", "words"),
    [
        ("name = 'bare'", "No temperature is stated for spring, summer, fall, winter"),
        ('seasons = [{ name = "all", start = "01-01", ambient = "95F" }]', "at least 4 seasons; the profile has 1"),
        ("ambient.fahrenheit = { from = -65, to = 155, step = 10 }", "steps of up to 10 °F"),
        ("ambient.fahrenheit = { from = 0, to = 150, step = 5 }", "runs from 0 to 150"),
        ('ratings = [{ name = "normal" }]', "separate emergency ratings"),
        ('extra_ratings = [{ name = "x", like = "1h", duration = "15min", minutes = 30 }]', "offered for 30"),
        ('extra_ratings = [{ name = "x", like = "24h", minutes = 30 }]', 'lower limit than the longer "1h"'),
    ],
)
def test_shortfalls_of_a_profile(run, ct, write, profile, words):
    ran = run("facility", ct, "--profile", write("p.toml", profile))
    assert ran.code == 0
    assert words in ran.out


def test_shortfalls_of_a_forecast(ct, weather):
    table = pjmrate.forecast(
        ct, weather([70, "", 70]), hours=5, seasonal_fallback=True, profile=COMPANY.with_stem("pjm-operating")
    )
    assert table.attrs["readiness"] == [
        "Order 881 asks for 240 hours; these are 5.",
        "Hours that have no temperature of their own and are filled from a neighbor: 1.",
        "Hours that have no forecast and take seasonal ratings: 2.",
        'No element has an emergency rating above its normal one in facility "A".',
    ]
    # The last two hours are a July night's.
    assert table.ambient_f.iloc[-1] == pytest.approx(85)


def test_a_facility_of_fixed_figures_falls_short(write):
    path = write("f.csv", "facility,element,amps,amps_1h,rated_as,kv\nA,CB,2000,2400,,69\nB,CT,900,1000,ct,69\n")
    shortfalls = pjmrate.facility(path, profile=COMPANY).attrs["readiness"]
    assert shortfalls == ['No element follows the air in facility "A": all are fixed figures.']


def test_an_inverted_order_is_used_as_stated_and_reported(run, write):
    path = write("f.csv", "facility,element,amps,amps_24h,amps_1h,kv\nA,CB,2000,2600,2300,69\n")
    ran = run("facility", path, "--format", "csv")
    assert [row["amps"] for row in ran.rows[:3]] == ["2000", "2600", "2300"]
    assert 'row 2: rating "1h", 2300 A, is below the longer "24h"' in ran.err
    assert 'Readiness: Rating "1h" is below the longer "24h" for facility "A"' in ran.err


@pytest.mark.parametrize(("air", "noted"), [(104, False), (105, True)])
def test_a_fixed_figure_in_great_heat_is_noted(write, weather, air, noted):
    path = write("f.csv", "facility,element,amps,kv\nA,CB,2000,69\n")
    notes = pjmrate.forecast(path, weather([air]), hours=1, exact=True).attrs["notes"]
    assert any("above 40 °C" in note for note in notes) is noted


def test_where_two_files_overlap_the_warmer_counts(ct, weather, write):
    other = write("other.csv", weather([70, 90]).read_text())
    rows = pjmrate.forecast(ct, [weather([80, 60]), other], hours=2)[::3]
    assert rows.forecast_f.tolist() == pytest.approx([80, 90])


def test_with_no_coordinates_the_night_counts_as_day(run, weather, write):
    nowhere = write("n.csv", "facility,element,amps,kv\nA,Breaker,2000,230\n")
    rows = run("forecast", nowhere, weather([70] * 24), "--hours", 24, "--format", "csv").rows
    assert {row["period"] for row in rows} == {"day"}


def test_a_percentile_between_two_readings_takes_the_warmer(ct, weather, write):
    """17:00 UTC is day. The 99.99th percentile of some 4700 hours lies between the two hottest."""
    year = write("year.toml", "[[seasons]]\nname = 'all'\nstart = '01-01'")
    path = weather([100 if hour == 17 else 50 for hour in range(8760)], "2025-01-01T00:00")
    assert pjmrate.seasonal(ct, path, profile=year, percentile=99.99).ambient_f[0] == pytest.approx(100)


@pytest.mark.filterwarnings("ignore:In profile")
def test_a_season_given_for_the_run_holds_by_night_too(ct):
    table = pjmrate.seasonal(ct, profile=COMPANY, seasons_c={"summer": 45}).query("season == 'summer'")
    assert table.ambient_f.tolist() == pytest.approx([113] * len(table))


@pytest.mark.parametrize(("mva", "code"), [(398, 0), (380, 2)])
def test_amperes_and_mva_must_agree_but_for_rounding(run, write, mva, code):
    """1000 A at 230 kV is 398.4 MVA."""
    assert run("facility", write("f.csv", f"facility,element,amps,mva,kv\nA,CT,1000,{mva},230\n")).code == code
