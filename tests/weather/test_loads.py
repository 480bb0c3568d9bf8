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
    file = table("MW A,MW B,MVAR A,MVAR B", "80,160,60,120")
    assert amps(file, Reading(**AT_230)) == near([AMPS_OF_500_MVA * 0.6, AMPS_OF_500_MVA * 1.2])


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
    as_phases, merged, first, second = cures(load, file, "tells them apart")
    assert (amps(file, first), amps(file, second)) == (1400, 900)
    assert (amps(file, as_phases), load(file, merged).in_order().amps.tolist()) == ([1400, 900], [[1400]])
    circuits = file.replace("Tag", "Phase").replace("L7.IB", "L8.IA")
    assert [amps(circuits, cure) for cure in cures(load, circuits, "one circuit")] == [1400, 900]


def test_a_second_column_of_current_stops_the_run():
    file = table("Amps,Peak Amps,Rating (A),Owner", "900,1300,2000,PECO")
    assert amps(file, cures(load, file, '"Peak Amps" may be a load')[-1]) == 900


def test_standard_time_has_no_daylight_saving():
    assert utc(load("Time (LST),Amps\n2026-07-14 12:00,900")) == ["2026-07-14T17:00"]


@pytest.mark.parametrize(
    ("header", "row", "title"),
    [
        ("MVA per phase", 500 / 3, ""),
        ("A Phase MVA", 500 / 3, ""),
        ("MVA", 500 / 3, "Values are per phase"),
        ("MVA", 500 / 3, "Line 7 phase B"),
        ("MVA", 500, "Two conductors per phase"),
        ("MVA", 500, "Elroy 500 kV Substation"),
        ("MW Del,MW Rec,MVAR Del,MVAR Rec", "0,400,300,0", ""),
        ("MW,MVAR In,MVAR Out", "400,0,300", ""),
        ("L7 MW,L7 MX", "400,300", ""),
        ("MW,cos phi", "400,0.8 lag", ""),
    ],
)
def test_power_of_one_phase_or_one_direction(header, row, title):
    assert amps(table(header, row, title=title), Reading(**AT_230)) == near(AMPS_OF_500_MVA)


def test_reactive_power_under_another_name_is_asked_about():
    file = table("MW,Q", "400,300")
    assert amps(file, cures(load, file, "in Mvar", **AT_230)[0]) == near(AMPS_OF_500_MVA)


@pytest.mark.parametrize("header", ["kAmps", "LINE1.KA"])
def test_kiloamperes_in_a_header_outlast_a_mapping(header):
    file = table(header, 1.1)
    assert amps(file, *cures(load, file, "may be a load")) == near(1100)


def test_a_bare_number_is_no_current_where_power_is_hinted_at():
    file = table("Load", 500)
    assert amps(file, cures(load, file, "a voltage is given", **AT_230)[0]) == near(AMPS_OF_500_MVA)
    with pytest.warns(RatingWarning, match="taken as amperes"):
        assert amps(file) == 500
    file = table("Tag,Value", "LINE1.MVA,500")
    (cure,) = cures(load, file, "speaks of MVA", columns={"amps": "Value"}, **AT_230)
    assert amps(file, cure) == near(AMPS_OF_500_MVA)


@pytest.mark.parametrize("header", ["Amps,Amps,Amps", "Amps X,Amps Y,Amps Z"])
def test_several_currents_are_offered_as_phases(header):
    file = table(header, "900,1100,1000")
    columns = {ours: theirs for cure in cures(load, file, "phases of one") for ours, theirs in cure.columns.items()}
    assert amps(file, Reading(columns=columns)) == [900, 1100, 1000]


def test_a_ratio_that_may_not_have_been_applied():
    file = table("Amps,CT Ratio", "2.75,2000:5")
    assert amps(file, cures(load, file, "small enough")[0]) == near(1100)
    assert amps(table("Amps,CT Ratio", "1100,2000:5")) == 1100
    file, mapped = table("Secondary Amps", 2.75), {"amps": "Secondary Amps"}
    assert cures(load, file, "scale_by=FACTOR", columns=mapped) == []
    assert amps(file, Reading(columns=mapped, values={"scale_by": "400"})) == near(1100)


@pytest.mark.parametrize(("header", "good", "bad"), [("Stale", 0, 1), ("Link", "Normal", "Telemetry Failed")])
def test_more_flags(header, good, bad):
    assert amps(table(f"Amps,{header}", f"900,{good}", f"5,{bad}")) == near([900, NAN])


def test_a_phase_that_is_lost_for_hours_gets_a_warning():
    with pytest.warns(RatingWarning, match="at 2 of its 5 times, one phase"):
        load(table("AØ Amps,BØ Amps", "900,1100", *["900,Bad"] * 4))


def test_megawatts_and_megavars_in_rows_of_their_own_are_refused():
    with pytest.raises(InputError, match="never share a row"):
        load(table("Load,Units", "400,MW", "300,MVAR"), Reading(**AT_230))


def test_the_total_stands_for_phases_that_have_no_column():
    assert max(amps(table("MVA,MVA A", "500,100"), Reading(**AT_230))) == near(AMPS_OF_500_MVA)


def test_a_line_named_by_a_letter_is_no_phase():
    mapped = Reading(columns={"mva": "Line A MVA"}, **AT_230)
    assert amps(table("Line A MVA", 500), mapped) == near(AMPS_OF_500_MVA)


def test_a_voltage_near_zero_is_a_dead_meter():
    assert amps(table("MVA,kV", "500,230", "500,230", "500,0.4")) == near([AMPS_OF_500_MVA] * 3)
