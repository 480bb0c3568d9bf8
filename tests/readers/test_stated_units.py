import pytest
from parts_list import cured, read

from pjmrate import InputError

HEADER, ROW = "Bay,Part,Normal\n", "North,Bank,500\n"


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "North,Bank,500 MVA\n",
        HEADER + 'North,Bank,"500,000 kVA"\n',
        "Bay,Part,Normal (MVA)\n" + ROW,
        "Bay,Part,NormalMVA\n" + ROW,
        HEADER + ",,MVA\n" + ROW,
        HEADER + "\n,,[MVA]\n" + ROW,
        HEADER + ",,Summer\n,,in MVA\n" + ROW,
        ",,MVA\n" + HEADER + ROW,
        ",,Limits (MVA)\n" + HEADER + ROW,
        "Bay,Part,Normal,Units\nNorth,Bank,500,MVA\n",
        "Units,Bay,Part,Normal\nMVA," + ROW,
        "Bay,Part,Normal,Basis\nNorth,Bank,500,MVA\n",
        "Ratings in MVA at 230 kV\n\n" + HEADER + ROW,
        "Ratings (MVA)\n" + HEADER + ROW,
        "Summer 2026 MVA ratings of the eastern division\n" + HEADER + ROW,
        "Units:,MVA\n\n" + HEADER + ROW,
        "# units = MVA\n" + HEADER + ROW,
        HEADER + ROW + "\nNote: all ratings are in MVA.\n",
    ],
)
def test_a_unit_counts_wherever_it_is_written(text):
    assert read(text).values == [{"bay": "North", "part": "Bank", "mva": 500}]


def test_a_row_of_units_above_the_header_serves_each_column_apart():
    result = read(",,kA,A\nBay,Part,Normal,Peak\nNorth,Bank,2,2400\n")
    assert (result.column("amps"), result.column("peak")) == ([2000], [2400])


def test_in_the_name_of_a_sheet(workbook):
    result = read(workbook("f.xlsx", Summer_MVA=[["Bay", "Part", "Normal"], ["North", "Bank", 500]]))
    assert result.column("mva") == [500]
    assert result.says(True, "Normal", "MVA", "the sheet's name")


@pytest.mark.parametrize(
    "title",
    [
        "Bank 1, 300 MVA",
        "Ratings at 95 °F and 2 ft/s",
        "Parts in a row",
        "(c) 2026 Example Power",
        "Derating in %",
        "Ratings in amperes",
        "Ratings (2026)",
    ],
)
def test_titles_that_state_no_other_unit(title):
    assert read(f"{title}\nBay,Part,Normal,Derating\nNorth,Bank,500,\n").column("amps") == [500]


@pytest.mark.parametrize("unit", ["MVA", "MW", "%", "pu", "mW", "per unit", "% of nameplate"])
@pytest.mark.parametrize(
    "layout",
    [
        "Bay,Part,Conductor,Peak\n,,,{}\nNorth,Bus,Drake,500\n",
        ",,,{}\nBay,Part,Conductor,Peak\nNorth,Bus,Drake,500\n",
        "Bay,Part,Conductor,Peak ({})\nNorth,Bus,Drake,500\n",
        "Bay,Part,Conductor,Peak,Units\nNorth,Bus,Drake,500,{}\n",
        "Values in {}\nBay,Part,Conductor,Peak\nNorth,Bus,Drake,500\n",
    ],
)
def test_another_quantity_is_never_read_as_amperes(layout, unit):
    with pytest.raises(InputError, match=r"not a unit of current|Put one in the header"):
        read(layout.format(unit))


@pytest.mark.parametrize(
    "text",
    [
        "Bay,Part,Amps\n,,MVA\n" + ROW,
        "Bay,Part,Normal (A)\n,,kA\n" + ROW,
        "Ratings in MVA\nBay,Part,Normal (A)\n" + ROW,
        "Ratings in MVA\nBay,Part,Amps\n" + ROW,
    ],
)
def test_statements_that_disagree(text):
    assert cured(text, "gives the unit as A, but row")[0].column("amps") == [500]


def test_a_passing_mention_is_a_doubt_only_where_no_unit_is_stated():
    note = "\nNote: planning converts these to MVA for its own models\n"
    assert read("Bay,Part,Amps\n" + ROW + note).column("amps") == [500]
    as_mva, as_amps = cured(HEADER + ROW + note, "row 4 speaks of MVA")
    assert as_mva.column("mva") == as_amps.column("amps") == [500]


def test_bare_numbers_are_no_amperes_where_the_file_speaks_of_power(workbook, write):
    rows = [["Bay", "Part", "Normal"], ["North", "Bank", 500]]
    cured(workbook("f.xlsx", Cover=[["All ratings are in MVA"]], List=rows), '"Cover", row 1 speaks of MVA')
    cured(write("summer_MVA.csv", HEADER + ROW), "the file's name speaks of MVA")
    with pytest.raises(InputError, match=r"row 6: .* row 1 speaks of MVA"):
        read("Ratings in MVA\n" + HEADER + ROW + "\nPart,Bay,Normal\nBank,South,400\n")
    cured("Bay,Part,Normal (MVA),Peak\nNorth,Bank,500,600\n", "Peak: states no unit")


@pytest.mark.parametrize(
    ("label", "cell"), [("Checked by", "KA"), ("Inspector", "MW"), ("State", "VA"), ("Phase", "C")]
)
def test_initials_are_no_units(label, cell):
    assert read(f"Bay,Part,Normal,{label}\nNorth,Bank,500,{cell}\n").column("amps") == [500]


@pytest.mark.parametrize(
    "text", [HEADER + ",,gigawidgets\n" + ROW, "Feeder 12 MW\n" + HEADER + ROW, "MW Substation\n" + HEADER + ROW]
)
def test_what_may_be_another_unit_is_a_doubt(text):
    assert cured(text, "states no unit")[0].column("amps") == [500]
    assert read(text.replace("Normal", "Amps")).column("amps") == [500]


def test_a_historian_s_tag_states_its_unit():
    assert read("Bay,Part,NORTH.230.MVA\n" + ROW, columns={"amps": "NORTH.230.MVA"}).column("mva") == [500]


def test_the_unit_of_the_conductor_s_limit_is_not_the_air_s():
    text = "Conductor temperature in °C\nBay,Part,Amps,Ambient{}\nN,Bus,900,50\n"
    assert read(text.format(" (F)")).column("ambient") == [pytest.approx(10)]
    with pytest.raises(InputError, match="has no unit"):
        read(text.format(""))


def test_one_column_of_units_for_two():
    text = "Bay,Part,Amps,low size,size units,high size\nN,Bus,900,25,mm,50\n"
    result = read(text, columns={"diameter": "low size", "elevation": "high size"})
    assert (result.column("diameter"), result.column("elevation")) == ([0.025], [0.05])
    result = read(
        "Bay,Part,Amps,Wire diameter,diameter units,Mean diameter\nN,Bus,900,25,mm,50\n",
        columns={"elevation": "Mean diameter"},
    )
    assert result.column("elevation") == [0.05]
    assert read("Bay,Part,Rating,Rating units,Peak\nN,Bus,2,kA,3\n").column("peak") == [3000]
    assert read("Bay,Part,Rating,Unit\nN,Bus,900,Unit 1\n").column("amps") == [900]


@pytest.mark.parametrize("text", ["Bay,Part,Amps\n,,kA\nN,Bank,2\n", "Bay,Part,Normal (A)\nN,Bank,2 kA\n"])
def test_kiloamperes(text):
    assert read(text).column("amps") == [2000]


def test_a_column_of_units_may_change_from_row_to_row():
    result = read("Bay,Part,Rating,Unit\nN,Bank,500,MVA\nN,Trap,1200,A\n")
    assert (result.column("mva"), result.column("amps")) == ([500, None], [None, 1200])
    assert [list(row.values())[-1] for row in result.account.first_rows] == ["500 MVA", "1200 A"]
    with pytest.raises(InputError, match="row 2: OD \\(in\\): the header gives the unit as in, but the column"):
        read("Bay,Part,Amps,OD (in),Units\nN,Bus,900,25,mm\n")


def test_a_mapped_column_keeps_its_unit():
    text = "Bay,Part,Bank MVA,Metal Size,Metal Size Units\nN,Bank,500,25,mm\n"
    result = read(text, columns={"amps": "Bank MVA", "diameter": "Metal Size"})
    assert (result.column("mva"), result.column("diameter")) == ([500], [0.025])


def test_a_title_serves_only_the_columns_that_it_can_mean():
    text = "All dimensions in mm\nBay,Part,Amps,OD,Elevation\nN,Bus,900,25,{}\n"
    assert read(text.format("100 m")).column("diameter") == [0.025]
    with pytest.raises(InputError, match="Elevation: 100 has no unit"):
        read(text.format("100"))


def test_a_missing_unit_is_told_once_with_the_cures_that_are_plausible():
    text = "Bay,Part,Amps,Ambient\n" + "".join(f"N,Bus,900,{95 + row}\n" for row in range(3))
    (result,) = cured(text, r'^[^\n]*row 2: Ambient: 95 has no unit[^\n]*"ambient_f=Ambient"\. So too[^\n]*$')
    assert result.column("ambient")[0] == pytest.approx(35)
