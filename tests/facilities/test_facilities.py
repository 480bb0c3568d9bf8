import json
import math
from datetime import datetime

import jsonschema
import pandas as pd
import pytest
from conftest import EXAMPLES, PIPE

import pjmrate
from pjmrate.reports.facilities import trolie

HEADER = "facility,element,conductor,amps,kv,latitude,longitude,timezone,station\n"
EXAMPLE = EXAMPLES / "facilities.csv", EXAMPLES / "forecast.csv"
SEASONS = [part for pair in ("winter=50F", "spring=80F", "summer=95F", "fall=85F") for part in ("--season", pair)]


@pytest.fixture
def bus(write):
    return lambda latitude=40, longitude=-74, zone="America/New_York": write(
        "f.csv", f"{HEADER}Line,Bus,{PIPE},,230,{latitude},{longitude},{zone},\n"
    )


@pytest.fixture
def weather(write):
    def hourly(start, degrees, zone="America/New_York"):
        times = pd.date_range(start, periods=len(degrees), freq="h", tz=zone)
        return write(
            "w.csv",
            "time,ambient_f\n"
            + "".join(f"{time:%Y-%m-%d %H:%M},{air}\n" for time, air in zip(times, degrees, strict=True)),
        )

    return hourly


def normal(rows):
    return [row for row in rows if row["rating"] == "normal"]


def test_the_limiting_element_changes_with_temperature(write):
    table = pjmrate.facility(
        write("f.csv", f"{HEADER}Line,Bus,{PIPE},,230,40,-74,,\nline ,Breaker,,4000,,,,,\n")
    ).set_index(["scale", "ambient_c", "period", "rating"])
    hot, cold = table.loc["C", 35, "day", "normal"], table.loc["C", 0, "day", "normal"]
    assert (round(hot.amps), hot.limiting_element, hot.next_limiting_element, hot.next_amps) == (
        3712,
        "Bus",
        "Breaker",
        4000,
    )
    assert (cold.amps, cold.limiting_element, cold.next_limiting_element) == (4000, "Breaker", "Bus")
    assert cold.mva == pytest.approx(math.sqrt(3) * 230 * 4)


def test_each_facility_has_its_own_latitude_and_arrangement(write):
    text = (
        "facility,element,conductor,count,derating,application,kv,latitude\nS,J,drake "
        "acsr,2,0.9,non-strain,69,25\nN,J,drake acsr,,,,69,65\n"
    )
    table = (
        pjmrate.facility(write("f.csv", text), profile=EXAMPLES / "company.toml")
        .query("scale == 'C' and ambient_c == 35 and period == 'day'")
        .set_index(["facility", "rating"])
        .amps
    )
    site = {"profile": EXAMPLES / "company.toml"}
    assert table["S", "normal"] == pytest.approx(
        1.8 * pjmrate.ampacity("drake acsr", 35, 130, latitude=25, **site).amps
    )
    assert table["N", "15min"] == pytest.approx(
        pjmrate.short_time("drake acsr", 35, 140, duration_s=900, start_c=105, latitude=65, **site).amps, abs=0.01
    )


def test_an_own_table_is_never_interpolated_up_or_extended(run, workbook):
    sheets = {"List": [["facility", "element", "table", "kv", "latitude"], ["A", "Switch", "Curve", 230, 40]]}
    curve = [
        ["ambient_f", "period", "amps", "amps_1h"],
        [50, None, 2000, 2400],
        [150, "day", 1500],
        [150, "night", 1600],
    ]
    amps = (
        pjmrate.facility(workbook("f.xlsx", **sheets, Curve=curve))
        .query("scale == 'F'")
        .round({"ambient_f": 0})
        .set_index(["ambient_f", "period", "rating"])
        .amps
    )
    assert [amps[-65, "day", "24h"], amps[50, "day", "1h"], amps[55, "day", "1h"], amps[55, "night", "normal"]] == [
        2000,
        2400,
        1500,
        1600,
    ]
    assert run("facility", workbook("f.xlsx", **sheets, Curve=curve[:2])).refused("ends at 50 °F")


def test_bad_rows_stop_everything_unless_told_to_keep_going(run, write, tmp_path):
    rows = [
        "Good,Bus,drake acsr,,230,40,-74,,",
        "Bad,Breaker,,2000,230,40,-74,,",
        "Bad,Bus,drake,,230,40,-74,,",
        "Odd,A,,900,230,40,-74,,",
        "Odd,B,,900,115,40,-74,Mars,",
        "Both,A,drake acsr,900,230,40,-74,,",
        "Far,A,,900,230,95,-74,,",
    ]
    path = write("f.csv", HEADER + "\n".join(rows))
    assert run("facility", path, "--out", "out").refused("row 4", "Mars", "row 7: give exactly one", "row 8: latitude")
    assert not (tmp_path / "out").exists()
    ran = run("facility", path, "--out", "out", "--keep-going", "--format", "csv", "--pdf-engine", "typst")
    assert ran.refused('"Bad", "Odd", "Both"')
    assert {row["facility"] for row in ran.rows} == {"Good"}
    assert sorted(path.suffix for path in tmp_path.glob("out/*")) == [".csv", ".pdf", ".xlsx"]


@pytest.mark.parametrize(
    "row",
    [
        ",Breaker",
        "Line,Breaker",
        "Line",
        "\nLine,Breaker",
        "\nLine,Jumper,drak acsr",
        "Line,Source breaker,,n/a",
    ],
)
def test_a_facility_is_never_rated_without_an_element(run, write, row):
    ran = run("facility", write("f.csv", f"{HEADER}Line,Bus,{PIPE},,230,40,-74,,\n{row}\n"), "--keep-going")
    assert (ran.code, ran.out) == (2, "")


@pytest.mark.parametrize(
    ("name", "site", "hours"),
    [
        ("nws_hourly_washington_dc", (38.9, -77), 156),
        ("nws_gridpoints_tae_florida", (30, -85), 182),
        ("openmeteo_forecast_toronto", (43.7, -79.4), 192),
    ],
)
def test_real_forecasts(run, bus, shared, name, site, hours):
    files = bus(*site), shared / "weather" / f"{name}.json"
    assert run("forecast", *files).refused(f"covers {hours} of the 240", f"--hours {hours}")
    rows = run("forecast", *files, "--hours", hours, "--format", "csv").rows
    assert len(rows) == 3 * hours
    for row in rows[::41]:
        limit = {"normal": "90C", "24h": "115C", "1h": "130C"}[row["rating"]]
        spot = run(
            "ampacity",
            PIPE,
            "--ambient",
            f"{row['ambient_f']}F",
            "--limit",
            limit,
            "--latitude",
            site[0],
            f"--{row['period']}",
            "--format",
            "json",
        )
        assert int(row["amps"]) == round(spot.json["amps"])
        assert 0 <= float(row["ambient_f"]) - float(row["forecast_f"]) < 5
    bases = [
        row["basis"]
        for row in normal(run("forecast", *files, "--fallback", "seasonal", *SEASONS, "--format", "csv").rows)
    ]
    assert bases == ["forecast"] * hours + ["seasonal"] * (240 - hours)


@pytest.mark.parametrize(("day", "hours"), [("2026-03-08", 23), ("2026-11-01", 25)])
def test_days_on_which_the_clocks_change(run, bus, weather, day, hours):
    rows = normal(run("forecast", bus(), weather(day, range(30, 60)), "--hours", 30, "--exact", "--format", "csv").rows)
    starts = [datetime.fromisoformat(row["start"]) for row in rows]
    assert sum(row["start"].startswith(day) for row in rows) == hours
    assert (
        [(start - starts[0]).total_seconds() / 3600 for start in starts]
        == [float(row["ambient_f"]) - 30 for row in rows]
        == list(range(30))
    )


@pytest.mark.parametrize(
    ("day", "latitude", "daylight"),
    [("2026-12-21", 78, []), ("2026-06-21", 78, range(24)), ("2026-12-21", 40.7, range(7, 17))],
)
def test_polar_night_polar_day_and_new_york(bus, weather, day, latitude, daylight):
    """On 21 December the sun is up in New York from 07:16 to 16:32."""
    periods = pjmrate.forecast(bus(latitude), weather(day, [20] * 24), hours=24).period[::3]
    assert [hour for hour, period in enumerate(periods) if period == "day"] == list(daylight)


def test_rounding_margin_and_air_hotter_than_the_table(bus, weather):
    files = bus(), weather("2026-07-01", [-70, 90, 90.1, 130])
    assert pjmrate.forecast(*files, hours=4).ambient_f[::3].tolist() == pytest.approx([-65, 90, 95, 130])
    rounded = pjmrate.forecast(*files, hours=4, margin_c=15).ambient_f[::3]
    assert rounded.tolist() == pytest.approx([-40, 120, 120, 160])
    exact = pjmrate.forecast(*files, hours=4, exact=True, margin_c=5)[::3]
    assert exact.ambient_f.tolist() == pytest.approx([-61, 99, 99.1, 139])
    assert exact.amps.iloc[-1] == pytest.approx(pjmrate.ampacity(PIPE, (139 - 32) / 1.8, night=True).amps)


def test_zones_starts_and_gaps(run, bus, weather):
    forecast = weather("2026-07-01", [60, "", 70, "", "", "", 60])
    assert run("forecast", bus(zone=""), forecast, "--hours", 3).refused("no zone", "--timezone")
    rows = normal(
        run(
            "forecast",
            bus(20, 77, zone=""),
            forecast,
            "--hours",
            2,
            "--timezone",
            "Asia/Kolkata",
            "--start",
            "2026-07-01T01:00",
            "--format",
            "csv",
        ).rows
    )
    assert [(row["start"], row["ambient_f"], row["basis"]) for row in rows] == [
        ("2026-07-01T01:00:00+05:30", "70", "filled"),
        ("2026-07-01T02:00:00+05:30", "70", "forecast"),
    ]
    assert run("forecast", bus(), forecast, "--hours", 7).refused("covers 4 of the 7", "T03:00")
    assert run("forecast", bus(), forecast, "--start", "2026-07-01T00:30").refused("whole hour")


def test_real_time_takes_the_last_hours_report_but_no_older(run, bus, weather):
    observed = weather("2026-07-01", [60, 72])
    row = run("realtime", bus(), observed, "--at", "2026-07-01T02:20", "--format", "csv").rows[0]
    assert (row["start"], row["ambient_f"], row["basis"]) == ("2026-07-01T02:00:00-04:00", "75", "filled")
    assert run("realtime", bus(), observed, "--at", "2026-07-01T03:20").refused("without a temperature")


def test_facilities_pick_their_station(run, write):
    forecast = write("w.csv", "station,time,ambient_f\nCOLD,2026-07-01T00:00Z,40\nHOT,2026-07-01T00:00Z,100\n")
    path = write(
        "f.csv",
        HEADER
        + "".join(
            f"{name},B,drake acsr,,230,40,-74,,{station}\n"
            for name, station in zip("ABCD", ("hot", "COLD", "WARM", ""), strict=True)
        ),
    )
    ran = run("forecast", path, forecast, "--hours", 1, "--keep-going", "--format", "csv")
    assert [(row["facility"], row["ambient_f"]) for row in normal(ran.rows)] == [("A", "100"), ("B", "40")]
    assert ran.refused('unknown station "WARM"', "needs a station")


def test_seasons_at_stated_temperatures_or_a_percentile(run, bus, write):
    stated = normal(run("seasonal", bus(), *SEASONS, "--format", "csv").rows)
    assert [row["amps"] for row in stated if row["season"] == "summer"] == ["3712", "4184"]
    assert "No temperature is stated for spring" in run("seasonal", bus()).err
    times = pd.date_range("2025-01-01", periods=8760, freq="h")
    history = "time,ambient_c\n" + "".join(f"{time:%Y-%m-%dT%H:%M}-05:00,{time.month}\n" for time in times)
    medians = pjmrate.seasonal(bus(), write("h.csv", history), percentile=50).groupby("season").ambient_f.first()
    assert medians[["spring", "summer", "fall"]].tolist() == pytest.approx([39.2, 44.6, 50])
    assert run("seasonal", bus(), write("short.csv", history[:2000].rpartition("\n")[0])).refused("hours of spring")


@pytest.mark.parametrize("unit", ["amps", "mva"])
@pytest.mark.parametrize(
    ("kind", "arguments"),
    [
        ("forecast", [*EXAMPLE, "--hours", 250, "--fallback", "seasonal"]),
        ("realtime", [*EXAMPLE, "--at", "2026-07-14T15:20"]),
        ("seasonal", [EXAMPLE[0], "--year", 2028]),
    ],
)
def test_proposals_validate(run, shared, tmp_path, kind, arguments, unit):
    assert run(kind, *arguments, "--trolie", "--trolie-unit", unit, "--profile", EXAMPLES / "company.toml").code == 0
    proposal = json.loads((tmp_path / f"output/trolie-{kind}.json").read_text())
    schema, formats = (
        json.loads((shared / "trolie" / f"{kind}-proposal.schema.json").read_text()),
        jsonschema.FormatChecker(),
    )
    assert not formats.conforms("2026-07-14T15:00", "date-time")
    jsonschema.validate(proposal, schema, format_checker=formats)
    assert [one["name"] for one in proposal["proposal-header"]["default-emergency-durations"]] == [
        "lte",
        "ste",
        "load-dump",
    ]


def test_proposals_hold_the_ratings_and_are_split(run, tmp_path, monkeypatch):
    monkeypatch.setattr(trolie, "MOST_RESOURCES", 1)
    rows = run("forecast", *EXAMPLE, "--trolie", "--provider", "X", "--format", "csv").rows
    periods = [
        period
        for number in (1, 2)
        for period in json.loads((tmp_path / f"output/trolie-forecast-{number}.json").read_text())["ratings"][0][
            "periods"
        ]
    ]
    limits = [
        (p["period-start"], limit["amps"])
        for p in periods
        for limit in (p["continuous-operating-limit"], *(e["limit"] for e in p["emergency-operating-limits"]))
    ]
    assert limits == [(row["start"], int(row["amps"])) for row in rows]
    assert [period["period-end"] for period in periods[:239]] == [period["period-start"] for period in periods[1:240]]


def test_what_trolie_cannot_take_is_refused_and_nothing_is_written(run, bus, weather, write, tmp_path):
    options = ["--hours", 1, "--trolie", "--out", "out"]
    assert run("forecast", bus(), weather("2026-07-01", [70]), *options).refused("--provider")
    profile = write("p.toml", 'provider = "X"\n[[extra_ratings]]\nname = "4h"\nlimit = "140C"')
    assert run("forecast", bus(), weather("2026-07-01", [70]), *options, "--profile", profile).refused(
        "trolie_name", "minutes"
    )
    sagging = write("s.csv", "facility,element,conductor,limit_c,kv,lat,lon,tz\nA,Span,drake acsr,50,69,40,-74,EST\n")
    assert run("forecast", sagging, weather("2026-07-01", [130]), *options, "--provider", "X").refused("range of 1 to")
    assert not (tmp_path / "out").exists()
