"""One forecast, written in random mixes of layouts, units and zones, gives the clean file's ratings."""

import json
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pjmrate

FACILITY = """facility,element,conductor,kv,latitude,longitude,station,timezone
A,Bus,4in sch40 6063,230,40.1,-75.4,KPHL,America/New_York"""
AIR_F = [68 + 9 * ((hour * 7) % 5) for hour in range(30)]  # whole degrees in °C too
STARTS = [datetime(2026, *day, 20, tzinfo=UTC) for day in ((7, 13), (10, 31), (3, 7))]
ZONES = {
    "UTC": "UTC",
    "EPT": "America/New_York",
    "CPT": "America/Chicago",
    "EST": "Etc/GMT+5",
    "PST": "Etc/GMT+8",
}
STAMPS = ["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S", "%m/%d/%Y %I:%M %p", "%d-%b-%y %H:%M:%S"]
CLOCKS = {
    "Time{}": lambda at, form: [f"{at:{form}}"],
    "Date|Time{}": lambda at, _: [f"{at:%m/%d/%Y}", f"{at:%H:%M}"],
    "Date|HE{}": lambda at, _: [f"{at:%m/%d/%Y}", f"{at.hour + 1}{'*' * at.fold}"],
    "Date|Hour{}": lambda at, _: [f"{at:%Y-%m-%d}", at.hour],
    "Date|Hour Ending{}": lambda at, _: [f"{at:%Y-%m-%d}", f"{at.hour + 1}:00"],
    "Year|Month|Day|Hour{}": lambda at, _: [at.year, at.month, at.day, at.hour + 1],
}


def moments(start, zone):
    return [(start + timedelta(hours=hour)).astimezone(ZoneInfo(ZONES[zone])) for hour in range(len(AIR_F))]


def air_in(unit):
    return AIR_F if unit == "F" else [(air - 32) * 5 // 9 for air in AIR_F]


@st.composite
def tables(draw, start):
    zone, unit, clock = (draw(st.sampled_from(list(choices))) for choices in (ZONES, "FC", CLOCKS))
    zone_in = draw(st.sampled_from(["title", "header", "column", *(["nowhere"] * (zone == "EPT"))]))
    unit_in, form = draw(st.sampled_from(["title", "header", "cell"])), draw(st.sampled_from(STAMPS))
    layout = draw(st.sampled_from(["one", "rows", "columns"]))
    titles = [f"All times {zone}"] * (zone_in == "title") + [f"Temperatures in °{unit}"] * (unit_in == "title")
    names = ["KABE", "KPHL"] if layout == "columns" else ["Temp"]
    header = clock.format(f" ({zone})" * (zone_in == "header")).split("|") + ["TZ"] * (zone_in == "column")
    header += [name + f" (°{unit})" * (unit_in == "header") for name in names] + ["Station"] * (layout == "rows")
    rows = []
    for moment, air in zip(moments(start, zone), air_in(unit), strict=True):
        time = CLOCKS[clock](moment, form) + [zone] * (zone_in == "column")
        cold, own = (f"{degrees}{unit * (unit_in == 'cell')}" for degrees in (air - 15, air))
        rests = {"one": [[own]], "rows": [[cold, "KABE"], [own, "KPHL"]], "columns": [[cold, own]]}
        rows += [time + rest for rest in rests[layout]]
    separator = draw(st.sampled_from(",;\t"))
    ordered = rows[::-1] if draw(st.booleans()) else rows
    return "\n".join([*titles, *(separator.join(map(str, row)) for row in (header, *ordered))])


@st.composite
def downloads(draw, start):
    zone, unit = draw(st.sampled_from(["UTC", "EST"])), draw(st.sampled_from("FC"))
    times, seconds = [f"{at:%Y-%m-%dT%H:%M}" for at in moments(start, zone)], -18000 * (zone == "EST")
    site = {"latitude": 40.1, "longitude": -75.4, "utc_offset_seconds": seconds}
    hourly = {"hourly_units": {"temperature_2m": f"°{unit}"}, "hourly": {"time": times, "temperature_2m": air_in(unit)}}

    def rows(zone, unit, form):
        return "".join(form.format(at, air) + "\n" for at, air in zip(moments(start, zone), air_in(unit), strict=True))

    files = [
        json.dumps(site | hourly),
        f"{','.join(site)}\n40.1,-75.4,{seconds}\n\ntime,temperature_2m (°{unit})\n"
        + rows(zone, unit, "{:%Y-%m-%dT%H:%M},{}"),
        "STATION|DATE|temperature|temperature_Quality_Code\n" + rows("UTC", "C", "KPHL|{:%Y-%m-%dT%H:%M}|{}|1"),
        "STATION,DATE,HourlyDryBulbTemperature\n" + rows("EST", unit, "KPHL,{:%Y-%m-%dT%H:%M},{}"),
        "station,valid,tmpf\n" + rows("UTC", "F", "KPHL,{:%Y-%m-%d %H:%M},{}"),
        f"Latitude,Longitude,Time Zone\n40.1,-75.4,{seconds // 3600}\nYear,Month,Day,Hour,Temperature\n"
        + rows(zone, "C", "{:%Y,%m,%d,%H},{}"),
    ]
    return draw(st.sampled_from(files))


@pytest.mark.filterwarnings("ignore::pjmrate.RatingWarning")
@pytest.mark.parametrize("start", STARTS, ids=["summer", "clocks back", "clocks forward"])
def test_every_layout_gives_the_clean_files_ratings_or_a_refusal(write, start):
    def rate(text):
        ratings = pjmrate.forecast(write("f.csv", FACILITY), write("w.csv", text), hours=len(AIR_F))
        return ratings[["start", "amps"]].to_numpy().tolist()

    clean = rate(
        "time,ambient_f\n"
        + "".join(f"{at.isoformat()},{air}\n" for at, air in zip(moments(start, "UTC"), AIR_F, strict=True))
    )
    refusals = []

    @settings(max_examples=60)
    @given(tables(start) | tables(start) | downloads(start))
    def check(text):
        try:
            assert rate(text) == clean
        except pjmrate.InputError as error:
            refusals.append(str(error))

    check()
    # Only LCD in whole degrees that would suit either unit is in doubt.
    assert [refusal for refusal in refusals if "LCD comes in" not in refusal] == []
