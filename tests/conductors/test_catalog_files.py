import re

import openpyxl
import pytest
from conftest import ROOT

import pjmrate
from pjmrate import InputError
from pjmrate.errors import collecting_warnings
from pjmrate.readers.catalogs import built_in, load_catalog, read_catalog
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source

INCH = 0.0254
MILE = 1609.344
FIGURES = "Diameter (in),R25 (ohm/mi),R75 (ohm/mi)"
HEADER = ["Name", *FIGURES.split(",")]
HAWK = [0.858, 0.193, 0.231]


def loaded(path, **help):
    reading = Reading(**help)
    with collecting_warnings() as warnings:
        catalog = load_catalog([path], reading)
    return catalog, reading.accounts[0].entries, " ".join(warnings)


def cured(path, pick=lambda cure: True):
    """The catalog, after taking the cures in its refusal."""
    with pytest.raises(InputError) as refusal:
        loaded(path)
    cures = [cure for cure in re.findall(r'--(column|set|ignore) "([^"]+)"', str(refusal.value)) if pick(cure)]
    assert cures, refusal.value
    pairs = {option: dict(text.split("=") for kind, text in cures if kind == option) for option in ("column", "set")}
    ignore = [text for kind, text in cures if kind == "ignore"]
    return loaded(path, columns=pairs["column"], values=pairs["set"], ignore=ignore)


def ohms_per_mile(conductor):
    return [(degrees, round(ohms * MILE, 6)) for degrees, ohms in conductor.resistances]


def test_the_built_in_files_read_the_same_as_a_users():
    paths = sorted((ROOT / "conductor_catalogs").glob("*.csv"))
    assert [one for path in paths for one in read_catalog(Source.open(path), Reading())] == built_in().conductors


@pytest.mark.parametrize("header", ["Type", "Family", "Conductor Spec"])
def test_the_family_gives_the_shape(write, header):
    text = f"{header},Name,{FIGURES}\nACSS,East,0.858,0.193,0.231\nAAC,West,1.026,0.118,0.141"
    catalog, *_ = loaded(write("c.csv", text), values={"material": "ACAR"})
    east, west = catalog.find("East"), catalog.find("West")
    assert (east.material.name, west.material.name, east.shape.kind) == ("ACSS", "AAC", "strand")
    assert (west.shape.diameter, ohms_per_mile(west)) == (pytest.approx(1.026 * INCH), [(25, 0.118), (75, 0.141)])


def test_the_family_may_stand_in_the_sheets_name_a_title_a_heading_or_the_name(workbook):
    titled = [["Aluminum conductor, steel supported (ACSS)"], HEADER, ["Two", *HAWK], ["Three ACAR", *HAWK]]
    path = workbook("c.xlsx", ACSR=[HEADER, ["One", *HAWK]], More=[*titled, ["AAC conductors"], ["Four", *HAWK]])
    catalog, entries, _ = loaded(path)
    families = [catalog.find(name).row["material"] for name in ("One", "Two", "Three ACAR", "Four")]
    assert families == ["ACSR", "ACSS", "ACAR", "AAC"]
    assert any(entry.used and entry.remark == "the material, ACSR" for entry in entries)


@pytest.mark.parametrize(
    ("text", "material", "shape"),
    [
        (f"Name,{FIGURES}\nMine,0.858,0.193,0.231", "ACSR", "strand"),
        (f"ACSS and AAC\nName,{FIGURES}\nMine,0.858,0.193,0.231", "ACSS", "strand"),
        (f"Name,Metal,{FIGURES}\nMine,Cu,0.811,0.12,0.142", "copper", "strand"),
        ("Name,OD (in),Wall (in)\nMine,4.5,0.3", "6063", "tube"),
        ("Name,Alloy,Width (in),Thickness (in)\nMine,6101,4,0.25", "6101", "bar"),
    ],
)
def test_what_no_cell_states_is_asked_for(write, text, material, shape):
    mine = cured(write("c.csv", text), lambda cure: "angle" not in cure[1])[0].find("Mine")
    assert (mine.material.name, mine.shape.kind) == (material, shape)


def test_two_families_in_one_row_are_refused(write):
    with pytest.raises(InputError, match='both "ACSS" and "ACSR"'):
        loaded(write("c.csv", f"Name,Type,Material,{FIGURES}\nMine,ACSS,ACSR,0.858,0.193,0.231"))


def test_a_mapped_column_takes_its_unit_from_the_column_beside_it(write):
    text = "name,material,Over all,Over all Units,r25_ohm_per_mi,r75_ohm_per_mi\nMine,ACSR,21.8,mm,0.193,0.231"
    catalog, *_ = loaded(write("c.csv", text), columns={"diameter": "Over all"})
    assert catalog.find("Mine").shape.diameter == pytest.approx(0.0218)


def test_a_mapping_wins_over_a_synonym(write):
    path = write("c.csv", f"Name,Key,Code word,{FIGURES}\nACSS,K-17,Mine,0.858,0.193,0.231")
    catalog, *_ = loaded(path, columns={"material": "Name", "name": "Key"})
    assert (catalog.find("K-17").name, catalog.find("K-17").material.name) == ("K-17", "ACSS")


def test_a_core_wires_diameter_is_listed_as_unused(write):
    text = f"name,shape,material,{FIGURES},Core Wire Diameter\nMine,strand,ACSR,0.858,0.193,0.231,0.105 in"
    catalog, entries, _ = loaded(write("c.csv", text))
    assert (catalog.find("Mine").shape.core_diameter, catalog.find("Mine").shape.strand_diameter) == (0, None)
    assert [entry.used for entry in entries if "Core Wire Diameter" in entry.place] == [False]


@pytest.mark.parametrize(
    ("spelling", "name", "family"),
    [
        ("ACSRTW", "ACSR/TW", "ACSR"),
        ("acsr-aw", "ACSR/AW", "ACSR"),
        ("ACSS TW", "ACSS/TW", "ACSS"),
        ("ACSS/TW/MA3", "ACSS/TW", "ACSS"),
    ],
)
def test_compact_and_clad_families_are_known_and_kept_apart(write, spelling, name, family):
    catalog, *_ = loaded(write("c.csv", f"name,family,{FIGURES}\nDrake 795,{spelling},1.01,0.1166,0.1395"))
    mine = catalog.find(f"drake {name}")
    assert (mine.name, mine.material.name, mine.material.family) == ("Drake 795", name, family)
    assert catalog.find(f"drake {family}").name == f"Drake {family} 795 kcmil 26/7"
    assert catalog.find(f"drake 795 {family}").name == f"Drake {family} 795 kcmil 26/7"


@pytest.mark.parametrize(
    ("fits", "does_not", "figures"),
    [("ACSR/AW", "ACSR", "0.576,0.45,0.56,149.7"), ("ACSR", "ACSR/TW", "1.108,0.22,0.264,")],
)
def test_the_bounds_on_resistance_follow_the_family(write, fits, does_not, figures):
    header = f"name,family,{FIGURES},aluminum_lb_per_kft"
    catalog, *_ = loaded(write("c.csv", f"{header}\nOne,{fits},{figures}\nTwo,{does_not},{figures}"))
    assert catalog.find("One").material.name == fits
    with pytest.raises(InputError, match="implausible"):
        catalog.find("Two")


def test_a_sheet_of_other_things_can_be_left_out(workbook):
    path = workbook("c.xlsx", ACSR=[HEADER, ["Mine", *HAWK]], Fittings=[["Name", "OD (in)"], ["4 in sch 80 tee", 5]])
    with pytest.raises(InputError, match='--ignore "Fittings"'):
        loaded(path)[0].find("4in sch80 6063")
    assert loaded(path, ignore=["Fittings"])[0].find("4in sch80 6063").name == "4 in sch 80 6063 pipe"


BAD_ROWS = f"""name,family,{FIGURES}
Good,ACSR,0.858,0.193,0.231
Drake,ACSR,1.108,11.66,13.9
Hawk,ASCR,0.858,0.193,0.231
Dove,ACCC,0.927,0.127,0.152
"""


def test_a_bad_row_stops_only_a_run_that_needs_it(run, write):
    path = write("c.csv", BAD_ROWS)

    def rated(name):
        return run("ampacity", name, "--catalog", path, "--ambient", "35C")

    for name in ("Good", "drake acss", "dove acsr", "4in sch80 6063"):
        assert (rated(name).code, rated(name).err) == (0, "")
    for name, cause in (("drake acsr", "row 3: resistance"), ("Twin Drake ACSR", "row 3"), ("hawk acsr", "row 4")):
        assert rated(name).refused(cause)
    assert 'not as your catalog\'s "Drake"' in rated("795 ACSR 26/7").err
    _, entries, _ = loaded(path)
    assert [(entry.place, entry.remark[:10]) for entry in entries if not entry.used] == [
        ("row 3", "resistance"),
        ("row 4", "unknown ma"),
        ("row 5", "the family"),
    ]


@pytest.mark.parametrize("command", [["conductors"], ["size", "--current", "900", "--ambient", "40C", "--top", "1"]])
def test_a_run_over_the_whole_catalog_warns_of_bad_rows(run, write, command):
    ran = run(*command, "--catalog", write("c.csv", BAD_ROWS))
    assert ran.code == 0
    assert all(f"row {number}" in ran.err for number in (3, 4, 5))


def test_a_bad_row_hides_the_built_in_one_of_its_name(write):
    text = "name,shape,material,width_in,thickness_in\n1/4 x 4 in copper bar,bar,copper,4,25\nGood,bar,copper,4,1/4"
    catalog, *_ = loaded(write("c.csv", text))
    for name in ("1/4 x 4 in copper bar", "4 x 0.25 Cu bus bar", "(2) 1/4x4 Cu bar"):
        with pytest.raises(InputError, match="row 2: thickness"):
            catalog.find(name)


def test_a_stack_of_the_users_own_bars_keeps_their_conductivity(write):
    text = "name,shape,material,width_in,thickness_in,iacs\n1/4 x 4 in copper bar,bar,copper,4,1/4,90"
    stack = loaded(write("c.csv", text))[0].find("(2) 1/4x4 Cu bar")
    assert (stack.shape.count, stack.conductivity) == (2, 90)
    assert "Copper Development Association" in built_in().find("(2) 1/4x4 Cu bar").source


def test_rows_that_share_a_name(workbook):
    header = ["Family", *HEADER]
    old, new = [header, ["ACSR", "Mine", *HAWK]], [header, ["ACSR", "Mine", 0.858, 0.2, 0.24], ["AAC", "Other", *HAWK]]
    path = workbook("c.xlsx", Old=old, New=new)
    with pytest.raises(InputError, match='--sheet "New"'):
        loaded(path)[0].find("Mine")
    assert ohms_per_mile(loaded(path, sheet="New")[0].find("Mine")) == [(25, 0.2), (75, 0.24)]
    catalog, *_ = loaded(workbook("d.xlsx", All=[*old, ["ACSS", "Mine", 0.858, 0.19, 0.226]]))
    assert [catalog.find(f"mine {family}").resistances[0][1] * MILE for family in ("acsr", "acss")] == pytest.approx(
        [0.193, 0.19]
    )


def test_dc_resistance_is_never_taken_for_ac_unannounced(write):
    top = ",,,DC resistance,AC resistance,\nname,family,diameter_in,R20 (ohm/mi),R25 (ohm/mi),R75 (ohm/mi)\n"
    catalog, *_ = loaded(write("both.csv", top + "Mine,ACSR,0.858,0.188,0.193,0.231"))
    assert ohms_per_mile(catalog.find("Mine")) == [(25, 0.193), (75, 0.231)]
    catalog, _, warnings = cured(write("dc.csv", top + "Mine,ACSR,0.858,0.188,,0.231"))
    assert ohms_per_mile(catalog.find("Mine")) == [(20, 0.188), (75, 0.231)]
    assert "DC resistance is taken as AC" in warnings
    assert "DC resistance is taken as AC" in catalog.find("Mine").source
    assert "speaks of DC" in loaded(write("t.csv", f"DC resistances of ACSR\nName,{FIGURES}\nMine,0.858,0.19,0.23"))[2]


def test_only_ac_columns_are_read_for_a_strands_resistances(write):
    header = "name,family,diameter_in,DC @ 20C (ohm/kft),AC @ 25C (ohm/kft),AC @ 75C (ohm/kft)"
    catalog, *_ = loaded(write("c.csv", f"{header}\nMine,ACSR,0.858,0.035,0.0365,0.0437"))
    assert ohms_per_mile(catalog.find("Mine")) == [(25, 0.19272), (75, 0.230736)]


def test_resistances_per_a_stated_length(write):
    header = "Name,Family,OD (in),t_low_c,t_high_c,low resistance Ω/unit,high resistance Ω/unit"
    row = "Mine,ACSR,0.858,25,75,0.0365,0.0437"
    path = write("c.csv", f"{header},resistance distance (ft)\n{row},1000")
    assert ohms_per_mile(loaded(path)[0].find("Mine")) == [(25, 0.19272), (75, 0.230736)]
    with pytest.raises(InputError, match="per 1000 ft"):
        loaded(path, columns={"r_low_ohm_per_km": "low resistance Ω/unit"})
    catalog, *_ = cured(write("d.csv", f"{header}\nMine,ACSR,0.858,25,75,0.193,0.231"))
    assert ohms_per_mile(catalog.find("Mine")) == [(25, 0.193), (75, 0.231)]


@pytest.mark.parametrize(("option", "iacs"), [("column", 53), ("ignore", 55)])
def test_an_unread_conductivity_stops_the_run(write, option, iacs):
    path = write("c.csv", "name,shape,alloy,od_in,wall_in,Guaranteed IACS\nMine,tube,6063,4.5,0.3,53")
    assert cured(path, lambda cure: cure[0] == option)[0].find("Mine").conductivity == iacs


def test_a_count_in_the_catalog_is_counted_once(write):
    path = write("c.csv", f"name,family,count,{FIGURES}\nTwin Kestrel 477,ACSR,2,0.858,0.193,0.231")
    with collecting_warnings():
        for name in ("Twin Kestrel 477", "twin kestrel", "2 x kestrel"):
            assert pjmrate.find_conductor(name, catalog=path, parallel=2).parallel == 2
        with pytest.raises(InputError, match="already 2"):
            pjmrate.find_conductor("3 x kestrel", catalog=path)


def test_a_conductor_may_stand_in_for_a_file(write):
    mine = loaded(write("c.csv", f"name,family,{FIGURES}\nMine,ACSR,0.858,0.193,0.231"))[0].find("Mine")
    assert load_catalog([mine], Reading()).find("mine") is mine


def test_a_real_workbook_loads_with_the_cures_in_its_refusal(run, shared, tmp_path):
    path = shared / "cases" / "real" / "overhead_conductors.xlsx"
    refusal = run("conductors", "--catalog", path).err
    mappings = re.findall(r'--column "(\w+_lb_per_kft=[^"]+)"', refusal)
    catalog, *_ = loaded(path, columns=dict(mapping.split("=") for mapping in mappings))
    for cells in list(openpyxl.load_workbook(path)["conductors"].values)[1:]:
        one = catalog.find(f"{cells[1]} {cells[0]}" if cells[1] else f"copper {cells[2]} {cells[3]}")
        assert (one.source, one.shape.diameter) == (cells[28], pytest.approx(cells[11] * INCH))
        assert ohms_per_mile(one) == [(cells[16], cells[19]), (cells[18], cells[20])]
        assert one.mass == pytest.approx(sum(filter(None, cells[23:26])) * 0.00148816, rel=1e-5)
    options = [word for mapping in mappings for word in ("--column", mapping)]
    assert run("report", "drake acsr", "--catalog", path, *options, "--out", "out").code == 0
    assert {file.suffix for file in (tmp_path / "out").iterdir()} >= {".xlsx", ".pdf"}
