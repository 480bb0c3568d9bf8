import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from parts_list import KIND, cured, read

from pjmrate import InputError, units
from pjmrate.errors import collecting_warnings
from pjmrate.readers.cells import sheets, source
from pjmrate.readers.cells.columns import Column
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.schema import Schema

HEADER = ["Bay", "Part", "Conductor", "Amps"]
CLEAN = "Bay,Part,Conductor,Amps\nNorth,Bus,Drake,\nNorth,Trap,,1200\n"


def test_everything_around_a_table_is_listed():
    text = "North yard\n\nBay,Part,Amps,Owner,Rating basis,\nN,Trap,1200,us,nameplate,\n"
    text += "# checked\nN,CT,800,,,\n\nNote: draft\n"
    with collecting_warnings() as warnings:
        result = read(text)
    assert not warnings
    assert result.says(True, "rows 4, 6", "2 rows", "row 3")
    assert result.says(True, 'column C "Amps"', "in A")
    for left in ('row 1 "North yard"', 'column D "Owner"', 'column E "Rating basis"', 'row 5 "# checked"', "row 8"):
        assert result.says(False, left)
    assert result.account.first_rows[1] == {"bay": "N", "part": "CT", "amps": "800 A"}


@pytest.mark.parametrize(
    ("label", "cell"), [("Owner Rating", "900"), ("CT (A)", "900"), ("BankMVA", "900"), ("Other", "900 A")]
)
def test_an_unread_column_that_could_matter(label, cell):
    (result,) = cured(f"Bay,Part,Amps,{label}\nN,Trap,1200,{cell}\n", "may be a rating")
    assert result.says(False, label, "--ignore")


def test_such_a_column_can_be_mapped_where_ours_is_absent():
    mapped, ignored = cured("Bay,Part,Conductor,Limit\nN,Bus,Drake,900\n", "may be a rating")
    assert (mapped.column("amps"), ignored.column("amps")) == ([900], [None])


def test_a_column_without_a_header(workbook):
    path = workbook("f.xlsx", List=[HEADER[:3], ["N", "Bus", "Drake", None, "900 A"]])
    mapped, ignored = cured(path, "column E is not read")
    assert mapped.column("amps") == [900]
    assert ignored.says(False, "cell E2")


def test_the_account_outlives_a_refusal():
    reading = Reading()
    with pytest.raises(InputError):
        read("Bay,Part,Amps,Limit\nN,CT,900,800\n", accounts=reading.accounts)
    assert [entry.used for entry in reading.accounts[0].entries] == [True, True, True, True, False]


def test_a_misspelling():
    mapped, ignored = cured("Bay,Part,Amps,Deratting\nN,Bus,900,0.8\n", "Was derating meant")
    assert (mapped.column("derating"), ignored.column("derating")) == ([0.8], [None])
    mapped, _ = cured("Bay,Part,Amps,diamter_mm\nN,Bus,900,25\n", "Was diameter meant")
    assert mapped.column("diameter") == [0.025]


@pytest.mark.parametrize(("label", "cell"), [("Core Wire Diameter", "0.1 in"), ("Peaks", "summer"), ("ID", "2")])
def test_another_thing_is_no_misspelling(label, cell):
    assert read(f"Bay,Part,Amps,{label}\nN,Bus,900,{cell}\n").says(False, label)


@pytest.mark.parametrize(
    ("label", "meant"),
    [("Resistanse AC 25", True), ("Resistance DC 25", False), ("Resistance AC 35", False), ("Derating AC", True)],
)
def test_a_near_miss_is_offered_only_for_the_same_thing(label, meant):
    columns = [Column("r25", "resistance ac 25", units.RESISTANCE), Column("derating", "", units.FRACTION)]
    assert bool(Schema(columns).resembles(label, columns)) == meant


def test_sheets_and_stacked_tables_make_one_list(workbook):
    second = [[], ["Banks in MVA"], ["Part", "Bay", "Normal"], ["T1", "S", 300]]
    path = workbook(
        "f.xlsx",
        Cover=[["Prepared by planning"]],
        North=[HEADER, ["N", "Trap", None, 1200], HEADER, ["N", "Line", "Conductor"]],
        South=[HEADER, ["S", "CT", None, 800], *second],
    )
    result = read(path)
    assert result.column("part") == ["Trap", "Line", "CT", "T1"]
    assert (result.column("amps"), result.column("mva")[3]) == ([1200, None, 800, None], 300)
    assert result.says(False, '"Cover"')
    assert result.says(False, "row 3", "the header again")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["Part", "Amps"], ["CT", 800]], "lacks the column bay"),
        ([["Part", "Thermal limit"], ["CT", 800]], "lacks the column bay, conductor or amps"),
        ([["S", "CT", None, 800]], "but not its header"),
    ],
)
def test_a_sheet_that_is_nearly_a_table(workbook, rows, words):
    path = workbook("f.xlsx", North=[HEADER, ["N", "Trap", None, 1200]], South=rows)
    (result,) = cured(path, f'sheet "South": .*{words}')
    assert result.says(False, '"South"', "--ignore")


def test_a_second_table_that_lacks_a_column():
    (result,) = cured(CLEAN + "\nSpares\nPart,Amps\nCT,800\n", "row 6: looks like a list of parts")
    assert result.column("part") == ["Bus", "Trap"]


@pytest.mark.parametrize("first_line", ["Export", "Line"])
def test_a_header_under_a_long_preamble(first_line):
    result = read(f"{first_line}\n" + "# setting\n" * 80 + CLEAN)
    assert result.column("part") == ["Bus", "Trap"]
    assert result.says(False, "rows 1 to 81")


def test_a_row_under_a_merged_name_is_no_note(workbook):
    path = workbook("f.xlsx", ["A2:A3"], List=[HEADER, ["N", "CT", None, 800], [None, "Source side jumper"]])
    assert read(path).column("part") == ["CT", "Source side jumper"]


def test_data_above_the_header():
    assert len(cured("North,CT,,800\n" + CLEAN, "row 1: holds data above")[0].values) == 2


def test_a_hidden_sheet(workbook):
    path = workbook("f.xlsx", New=[HEADER, ["N", "Trap", None, 1200]], Old=[HEADER, ["N", "CT", None, 800]])
    book = openpyxl.load_workbook(path)
    book["Old"].sheet_state = "hidden"
    book.save(path)
    assert cured(path, "is hidden")[0].column("amps") == [1200]
    assert read(path, kind={"hidden_matters": False}).says(False, '"Old"', "hidden")
    assert read(path, sheet="old").says(False, '"New"', "another sheet")


def test_like_sheets_share_their_entries(workbook):
    yards = {
        f"Yard{n}": [[f"Yard {n}"], [*HEADER, "Owner"], [n, "CT", None, 800], [None, "Bus", "Drake"]] for n in range(40)
    }
    result = read(workbook("f.xlsx", **yards))
    assert len(result.values) == 80
    assert len(result.account.entries) <= 40 + 8
    assert result.says(False, '"Yard0"', "and 36 more", '"Owner"')


def test_one_cause_on_many_sheets_is_one_message(workbook):
    path = workbook("f.xlsx", **{name: [[*HEADER, "Limit"], [name, "CT", None, 800, 700]] for name in ("N", "S")})
    assert len(cured(path, '^f.xlsx, sheet "N"; sheet "S": column "Limit"')[0].values) == 2


def test_ignoring_a_sheet_spares_the_column_of_that_name(workbook):
    path = workbook("f.xlsx", List=[HEADER, ["N", "CT", None, 800]], Amps=[["Part", "Amps"], ["CT", 700]])
    assert cured(path, "lacks the column bay")[0].column("amps") == [800]


def test_a_first_row_without_numbers_is_no_part_of_the_header():
    assert read("Bay,Part,Conductor,Remark\nNorth,Bus,Drake,Normal\nNorth,Tap,Dove,\n").column("part") == ["Bus", "Tap"]


def test_filling_down():
    text = 'Bay,Part,Amps\nNorth,Trap,1200\n,CT,""""\nSouth,Spare,N/A\nditto,CT,800\n'
    result = read(text)
    assert result.column("bay") == ["North", "North", "South", "South"]
    assert result.column("amps") == [1200, 1200, None, 800]
    assert result.says(True, "rows 3, 5", '"Bay" is filled down')
    assert result.says(False, "row 4", "no value")
    assert read(text, ignore=["row 4"]).column("bay") == ["North", "North", "South"]


@pytest.mark.parametrize(
    "row", [",Source side jumper,3/0 ACSR,", "\n,Note 3 switch,,600 amps", "\n,,Drake,", "#2 bay,CT,,800"]
)
def test_a_row_with_a_value_is_never_a_note(row):
    result = read(f"{CLEAN}{row}\n")
    assert len(result.values) == 3
    assert result.says(True, "begins with #") == row.startswith("#")


def test_a_row_that_is_commented_out():
    (result,) = cured(CLEAN + "# spare,CT,,800\n", "row 4: begins with #")
    assert result.column("amps") == [None, 1200]


def test_claimed_columns():
    def device(column):
        return Column(f"device:{column.label}", kind=units.CURRENT) if column.numeric else None

    result = read("Bay,Part,CT (A),Trap (kA),Owner\nN,End,800,1.2,us\n", kind={"claim": device})
    assert result.values == [{"bay": "N", "part": "End", "device:CT (A)": 800, "device:Trap (kA)": 1200}]


def test_set_supplies_a_column_and_yields_to_the_file():
    result = read("Part,Amps,Ambient (C)\nCT,800,\nTrap,900,40\n", values={"bay": "N", "ambient_f": "77", "kv": "230"})
    assert (result.column("bay"), result.column("ambient")) == (["N", "N"], [25, 40])
    assert result.says(True, "row 2", '--set "ambient_f=77"')
    assert result.reading.untaken() == [("set", "kv")]
    assert read(CLEAN, values={"ambient": "25C"}).column("ambient") == [25, 25]
    assert read(CLEAN, values={"bay": "South"}).says(False, "gives way")
    with pytest.raises(InputError, match="--set ambient=25: 25 has no unit"):
        read(CLEAN, values={"ambient": "25"})


def test_a_mapping_wins_over_our_own_name():
    result = read(
        "Bay,Part,Tag,Amps,Summer\nN,x,CT,900,800\n", columns={"part": "Tag", "amps": "Summer", "peak": "Max"}
    )
    assert result.values == [{"bay": "N", "part": "CT", "amps": 800}]
    assert result.says(False, '"Amps"', '"Summer" is read as amps')
    assert result.reading.untaken() == [("column", "peak")]


@pytest.mark.parametrize("name", ["amps", "D", "column d", "list.csv!column D", "list.csv!Amps"])
def test_ways_to_ignore_a_column(name):
    assert read(CLEAN, ignore=[name]).column("amps") == [None, None]


def test_a_bare_row_number_is_for_the_main_file_alone():
    other = read(CLEAN, ignore=["row 3", "South!row 3"], main_file=False)
    assert len(other.values) == len(other.reading.untaken()) == 2
    assert read(CLEAN, ignore=["list.csv!rows 3-99"], main_file=False).column("part") == ["Bus"]


def test_a_stray_cell_builds_no_vast_grid(workbook):
    path = workbook("f.xlsx", List=[HEADER, ["N", "CT", None, 800]])
    book = openpyxl.load_workbook(path)
    book["List"]["XFD1048576"] = 7
    book.save(path)
    result = read(path)
    assert result.says(False, "cell XFD1048576")
    assert len(result.tables[0].sheet.rows) < 20
    book["List"]["D500000"] = "#REF!"
    book.save(path)
    with pytest.raises(InputError, match="row 500000: Amps: the cell holds #REF!"):
        read(path)


def test_a_refusal_for_size_names_the_sheet_and_cell(workbook, monkeypatch):
    monkeypatch.setattr(source, "MOST_CELLS", 100)
    with pytest.raises(InputError, match='sheet "List": reaches to cell Z12'):
        read(workbook("f.xlsx", List=[HEADER, *[[]] * 10, {"Z": 1}]))


def test_a_workbook_is_parsed_once_in_a_run(workbook, monkeypatch):
    path, reading, opened = workbook("f.xlsx", A=[HEADER], B=[HEADER]), Reading(), []
    monkeypatch.setattr(sheets, "survey", lambda file, survey=sheets.survey: opened.append(file) or survey(file))
    first = source.Source.open(path)
    reading.sheets(first)
    reading.of_another_file.sheets(source.Source.open(path))
    assert [sheet.name for sheet in Reading(sheet="B").sheets(first)] == ["B"]
    assert len(opened) == 1


WORDS = [
    *(column.key for column in KIND.columns),
    "",
    "",
    "1200",
    "MVA",
    "in",
    "(A)",
    "Units",
    "#",
    '"',
    "Note: x",
    "1/2",
]
CELLS = st.one_of(st.sampled_from(WORDS), st.sampled_from(WORDS), st.text(max_size=12))
GRIDS = st.lists(st.one_of(st.just(HEADER), st.lists(CELLS, max_size=6)), max_size=8)


@settings(max_examples=300)
@given(GRIDS, st.sampled_from(",;\t"), st.lists(st.sampled_from(["row 1", "rows 2-3", "A", "amps", "!"]), max_size=1))
def test_any_text_is_read_or_refused(rows, separator, ignore):
    text = "\n".join(separator.join(row) for row in rows)
    try:
        result = read(text, ignore=ignore)
    except InputError as error:
        assert str(error).count("list.csv")
    else:
        assert result.values


def test_a_side_sheet_with_a_header_of_its_own_is_only_listed(workbook):
    ours = [["Bay", "Part", "Rating"], ["N", "CT", 800]]
    result = read(workbook("f.xlsx", List=ours, Data=[["Yard", "Derating", "Year"], ["N", 0.9, 1987]]))
    assert result.says(False, "Data", "not a list of parts")
    with pytest.raises(InputError, match="but not its header"):
        read(workbook("g.xlsx", List=ours, More=[["Yard", "Gear", "Good for"], ["N", "Trap", 600]]))
