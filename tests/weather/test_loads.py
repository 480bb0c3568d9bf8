import numpy as np
import pytest
from series_files import account_of, cures, load, utc

from pjmrate import InputError, RatingWarning
from pjmrate.readers.cells.reading import Reading

NAN = np.nan
AT_230 = {"values": {"kv": "230"}}
AMPS_OF_500_MVA = 1255.109  # at 230 kV


def table(header, *rows, title=""):
    return f"{title}\nTimestamp,{header}\n" + "".join(f"2026-07-14 {10 + at}:00,{row}\n" for at, row in enumerate(rows))


def amps(file, reading=None):
    return load(file, reading).amps.squeeze().tolist()


def near(expected):
    return pytest.approx(expected, abs=1e-3, nan_ok=True)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("MVA", "500"),
        ("Load (MVA)", "500"),
        ("Load", "500 MVA"),
        ("Load,Units", "500000,kVA"),
        ("MW,MVAR", "-400,300"),
        ("P (MW),Q (Mvar)", "400,(300)"),
        ("L7 MW,L7 MVAR", "400,300"),
        ("MW,PF", "400,0.8"),
        ("MW,MVA", "400,500"),
    ],
)
def test_power_is_converted_at_the_given_voltage(header, row):
    assert amps(table(header, row), Reading(**AT_230)) == near(AMPS_OF_500_MVA)


def test_megawatts_need_a_voltage_and_alone_get_a_warning():
    file = ",MW\nTimestamp,Load\n14-Jul-26 06:00:00,500"
    with pytest.warns(RatingWarning, match="unity power factor, which understates"):
        assert amps(file, *cures(load, file, "--kv")) == near(AMPS_OF_500_MVA)


def test_the_voltage_may_stand_in_a_title_or_a_column():
    assert amps(table("MVA", 500, title="Line 2301 - 230 kV")) == near(AMPS_OF_500_MVA)
    measured = table("MVA,kV", "500,230", "500,220", "500,0")
    assert amps(measured, Reading(**AT_230)) == near([AMPS_OF_500_MVA, 1312.160, AMPS_OF_500_MVA])
    transformer = table("MVA", 500, title="Bank 1 500/230 kV")
    assert amps(transformer, *cures(load, transformer, "no one voltage")) == near(AMPS_OF_500_MVA)


@pytest.mark.parametrize("file", [table("MVA", 500, title="115 kV bus"), table("MVA,kV", "500,133")])
def test_voltages_that_disagree_are_refused(file):
    assert amps(file, *cures(load, file, "but --kv", **AT_230)) == near(AMPS_OF_500_MVA)


def test_a_missing_mvar_does_not_hide_a_rise_in_mw():
    assert amps(table("MW,MVAR", "0,300", "400,No Data"), Reading(**AT_230))[1] == near(AMPS_OF_500_MVA)
    with pytest.raises(InputError, match="Mvar alone"):
        load(table("MVAR", 300), Reading(**AT_230))


def test_power_in_a_column_for_each_phase_is_not_taken_for_the_total():
    with pytest.raises(InputError, match="not recognized: MW A, MW B, MW C"):
        load(table("MW A,MW B,MW C", "100,100,100"), Reading(**AT_230))


def test_amperes_beat_power_beside_them():
    file = table("Amps,MW,MVAR,kV", "900,400,oops,230")
    assert amps(file) == 900
    assert 'left column C "MW": the currents are given' in account_of(load, file)


def test_historians_states_are_missing_and_counted():
    file = table(
        "Amps", 500, "I/O Timeout", "No Data", "Bad Input", "No Data", "[-11059] No Good Data For Calculation", 510
    )
    assert amps(file) == near([500, NAN, NAN, NAN, NAN, NAN, 510])
    assert 'rows 4 to 8: 5 missing: 2 "No Data", 1 "I/O Timeout"' in account_of(load, file)
    with pytest.warns(RatingWarning, match="over its meter's range"):
        load(table("Amps", 500, "Over Range"))
    with pytest.raises(InputError, match="row 4"):
        load(table("Amps", 500, "5OO"))


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("Status", "Good", "Bad"),
        ("Quality", "192", "0"),
        ("Quality", "OK", "Uncertain - Last Usable Value"),
        ("Questionable", "FALSE", "TRUE"),
        ("IsGood", "1", "0"),
        ("Valid", "Y", "N"),
        ("Flag", "", "Suspect"),
        ("Quality", "Good (no errors)", "Not Good"),
        ("Result", "Good", "Bad"),
    ],
)
def test_a_reading_that_is_flagged_is_missing(header, good, bad):
    assert amps(table(f"Amps,{header}", f"1200,{good}", f"0,{bad}", f"1100,{good}")) == near([1200, NAN, 1100])


def test_flags_that_could_mean_either_are_asked_about():
    file = table("Amps,Quality", "1200,0", "5,1", "1100,0")
    listed, ignored = cures(load, file, "cannot tell whether the flags 0, 1")
    assert (amps(file, listed), amps(file, ignored)) == (near([1200, NAN, 1100]), [1200, 5, 1100])


def test_a_breakers_status_is_a_remark():
    assert amps(table("Amps,Status,DSTFlag", "1200,Closed,N", "0,Open,Y")) == [1200, 0]


@pytest.mark.parametrize(
    "header", ["IA,Quality,IB,Quality", "IA,IA Status,IB,IB Status", "A phase amps,QC,B phase amps,QC"]
)
def test_each_phase_has_its_own_flag(header):
    assert amps(table(header, "0,Bad,900,Good", "1000,Good,0,Bad")) == [near([NAN, 900]), near([1000, NAN])]


@pytest.mark.parametrize("names", ["A B C", "L1 L2 L3", "Ph_A Ph_B Ph_C", "BUS1.IA BUS1.IB BUS1.IC"])
def test_a_row_for_each_phase_through_the_repeated_hour(names):
    a, b, c = names.split()
    rows = [
        f"2026-11-01 01:00,{name},{current + step}"
        for step in (0, 10)
        for name, current in ((c, 800), (a, 1400), (b, 900))
    ]
    record = load("Timestamp,Phase,Amps\n" + "\n".join(rows))
    assert record.amps.tolist() == [[1400, 900, 800], [1410, 910, 810]]
    assert utc(record) == ["2026-11-01T05:00", "2026-11-01T06:00"]


def test_power_in_a_row_for_each_phase_is_that_phases_own():
    file = "Timestamp,Phase,MVA\n" + "".join(f"2026-07-14 10:00,{name},{500 / 3}\n" for name in "ABCN")
    assert amps(file, Reading(**AT_230)) == near([AMPS_OF_500_MVA] * 3)


def test_rows_of_several_tags_are_asked_about():
    file = "Timestamp,Tag,Amps\n2026-07-14 10:00,L7.IA,1400\n2026-07-14 10:00,L7.IB,900"
    as_phases, merged = cures(load, file, "tells them apart")
    assert (amps(file, as_phases), load(file, merged).in_order().amps.tolist()) == ([1400, 900], [[1400]])
    circuits = file.replace("Tag", "Phase").replace("L7.IB", "L8.IA")
    assert load(circuits, *cures(load, circuits, "one circuit")).in_order().amps.tolist() == [[1400]]


def test_a_second_column_of_current_stops_the_run():
    file = table("Amps,Peak Amps,Rating (A),Owner", "900,1300,2000,PECO")
    assert amps(file, *cures(load, file, '"Peak Amps" is not read')) == 900


def test_standard_time_has_no_daylight_saving():
    assert utc(load("Time (LST),Amps\n2026-07-14 12:00,900")) == ["2026-07-14T17:00"]
