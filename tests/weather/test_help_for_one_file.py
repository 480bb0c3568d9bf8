"""Help with one of a command's files leaves its other files as they were."""

import re

import pytest
from series_files import account_of, load, weather

from pjmrate import InputError
from pjmrate.readers.cells.reading import Reading

HOURS = range(10, 20)
EXPORT = "time,temp,dwpt,rhum,prcp,snow,wdir,wspd,wpgt,pres,tsun,coco\n" + "".join(
    f"2026-07-14 {hour + 4}:00:00,{hour + 10},15,60,0,,200,3.6,,1015,,2\n" for hour in HOURS
)
HINTED = "From the 12 UTC cycle of the model that we buy\ntime,ambient_c\n" + "".join(
    f"2026-07-14 {hour + 4}:00,{hour + 10}\n" for hour in HOURS
)
LOAD = "Time,Amps\n" + "".join(f"2026-07-14 {hour}:00,{hour * 50}\n" for hour in HOURS)
LIST = "facility,element,conductor,latitude,longitude,kv\nElm,Bus,drake acsr,40.1,-75.4,230\n"
NEW_YORK = ("--timezone", "America/New_York")


def first_cure(message):
    return re.search(r'(--(?:column|set|timezone)) "([^"]+)"', message).groups()


@pytest.fixture
def track(run, write):
    def tracked(air, *options):
        files = write("w.csv", air), "--load", write("l.csv", LOAD)
        return run("track", "drake acsr", *files, "--longitude", -75.4, "--format", "csv", *options)

    return tracked


def pairs(ran):
    return [(float(row["ambient_c"]), float(row["amps"])) for row in ran.rows]


@pytest.mark.parametrize("air", [EXPORT, HINTED])
def test_the_cure_for_the_weathers_zone_does_not_move_the_load(track, air):
    cure = first_cure(track(air).err)
    assert pairs(track(air, *NEW_YORK, *cure)) == [(hour + 10, hour * 50) for hour in HOURS]


@pytest.mark.parametrize("air", [EXPORT, HINTED])
def test_the_loads_zone_does_not_settle_a_doubt_of_the_weathers_in_silence(track, air):
    cure = first_cure(track(air, *NEW_YORK).err.partition("says")[2])
    assert pairs(ran := track(air, *NEW_YORK, *cure))[0] == (20, 500)
    assert "--timezone says" not in ran.err


@pytest.mark.parametrize("option", [("--column", "time_utc=time"), ("--set", "timezone=UTC")])
def test_a_zone_that_would_serve_both_files_is_refused(track, option):
    ran = track(EXPORT, *NEW_YORK, *option)
    assert ran.refused("both w.csv and l.csv")
    assert pairs(track(EXPORT, *NEW_YORK, *first_cure(ran.err.partition("both")[2])))[0] == (20, 500)


def test_each_file_may_be_given_its_own_zone(track):
    ran = track(EXPORT, "--set", "W.csv!timezone=UTC", "--set", "l.csv!timezone=CDT")
    assert (21, 500) in pairs(ran)
    assert "no effect" not in ran.err


def test_a_plain_name_and_an_order_that_one_file_needs_serve_without_a_word(track):
    air = "Time,ambient_c\n" + "".join(f"14/07/2026 {hour}:00,{hour + 10}\n" for hour in HOURS)
    ran = track(air, *NEW_YORK, "--column", "time=Time", "--set", "date_order=dmy")
    assert pairs(ran)[0] == (20, 500)
    assert "both" not in ran.err


def test_leaving_out_the_weathers_flags_keeps_the_loads(run, write):
    air = write("w.csv", "Time,ambient_c,Quality\n2026-07-14 10:00,20,1\n2026-07-14 11:00,21,2")
    amps = write("l.csv", "Time,Amps,Quality\n2026-07-14 10:00,900,Good\n2026-07-14 11:00,0,Bad")
    command = ("track", "drake acsr", air, "--load", amps, "--longitude", -75.4, *NEW_YORK, "--format", "csv")
    cure = re.search(r'(--ignore) "([^"]+)"', run(*command).err).groups()
    assert pairs(run(*command, *cure)) == [(20, 900), (21, 900)]


def test_the_lists_zone_is_not_taken_for_the_weathers(run, write):
    files = write("list.csv", LIST), write("w.csv", EXPORT)
    assert run("realtime", *files, "--set", "timezone=America/New_York").refused("both list.csv and w.csv")


def test_a_unit_that_serves_two_files_of_a_kind_is_warned_of(run, write):
    air = "time_utc,Temp\n" + "".join(f"2026-07-14 {hour}:00,{hour + 20}\n" for hour in HOURS)
    files = write("list.csv", LIST), write("a.csv", air), write("b.csv", air.replace("-14", "-15"))
    ran = run("forecast", *files, "--hours", 3, "--start", "2026-07-14T10:00Z", "--column", "ambient_f=Temp")
    assert '--column "ambient_f=Temp" serves both a.csv and b.csv' in ran.err


@pytest.mark.parametrize(
    ("options", "says"),
    [({"columns": {"time_utc": "Time"}}, "--column"), ({"values": {"timezone": "UTC"}}, "--set")],
)
def test_the_account_says_which_option_gave_the_zone(options, says):
    account = account_of(load, LOAD, **options)
    assert f"time, in UTC, as {says} states" in account
    assert "no stated zone" not in account


def test_a_zone_that_the_metar_reports_belie_is_refused():
    reports = "station,valid,tmpf,metar\nPHL,2026-07-14 10:54,80,KPHL 141054Z 00000KT\n"
    with pytest.raises(InputError, match="not in America/New_York"):
        weather(reports, Reading(values={"timezone": "America/New_York"}))


def test_the_account_says_which_option_gave_the_unit():
    assert "in °F, as --column states" in account_of(
        weather, "time,Temp\n2026-07-14 10:00,80", columns={"ambient_f": "Temp"}
    )
