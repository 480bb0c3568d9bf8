"""What a catalog states loosely, or in two ways."""

import pytest
from test_catalog_files import FIGURES, INCH, cured, loaded, ohms_per_mile

import pjmrate
from pjmrate import InputError, RatingWarning

DRAKE = "ACSR,1.108,0.1166,0.139"
TUBE = "OD (in),Wall (in)"


@pytest.fixture
def zed(write):
    return lambda text, **help: loaded(write("c.csv", text), **help)[0].find("Zed")


@pytest.mark.parametrize("header", ["Number", "Qty"])
def test_a_vague_count_is_asked_about(write, header):
    path = write("c.csv", f"{header},Name,Type,{FIGURES}\n3,Zed,{DRAKE}")
    assert cured(path, lambda cure: cure[0] == "ignore")[0].find("Zed").parallel == 1
    assert cured(path, lambda cure: cure[0] == "column")[0].find("Zed").parallel == 3


def test_a_count_that_the_row_bears_out_is_read(zed):
    assert zed(f"Qty,Derating,Name,Type,{FIGURES}\n2,0.9,Zed,{DRAKE}").parallel == 2
    assert zed("Qty,Name,Shape,Alloy,Width (in),Thickness (in)\n2,Zed twin,bar,copper,4,0.25").shape.count == 2


def test_a_number_of_wires_is_no_count(zed):
    assert zed(f"Number,Name,Type,{FIGURES}\n7,Zed,AAC,0.522,0.441,0.528").parallel == 1


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Zed Al,4.5,0.237", "name the alloy"),
        ("Brass tube\nZed,4.5,0.237", "Brass"),
        ("6082-T6 pipe\nZed,4.5,0.237", "6082"),
        ("4 in 6061 pipe\nZed,4.5,0.237", "copper or 6061"),
        ("Zed bronze,4.5,0.237", "bronze"),
    ],
)
def test_a_title_does_not_give_its_material_to_a_row_of_another(zed, rows, cause):
    with pytest.raises(InputError, match=cause):
        zed(f"Copper bus tube\nName,{TUBE}\nFirst,3.5,0.216\n{rows}")


def test_a_column_of_alloys_beats_the_title_and_the_title_a_vaguer_name(zed):
    assert zed(f"6063-T6 pipe\nName,{TUBE},Grade\nZed,4.5,0.237,6061-T6").material.name == "6061"
    assert zed(f"6063-T6 pipe\nName,{TUBE}\nZed Al,4.5,0.237").material.name == "6063"


def test_a_conductivity_counts_however_it_is_stated(write, zed):
    titled = write("t.csv", f"Conductivity 43% IACS\nName,Alloy,{TUBE}\nZed,6063,4.5,0.237")
    short = write("s.csv", f"Name,Alloy,{TUBE},Cond.\nZed,6063,4.5,0.237,43")
    for path in (titled, short):
        assert cured(path, lambda cure: cure[0] != "ignore")[0].find("Zed").conductivity == 43
    by_resistivity = zed(f"Name,Alloy,{TUBE},Resistivity (nΩ·m)\nZed,6063,4.5,0.237,40")
    assert by_resistivity.conductivity == pytest.approx(100 * 17.241 / 40)


def test_a_tubes_one_resistance_may_not_exceed_the_computed_one(zed):
    text = f"Name,Alloy,{TUBE},AC resistance 70C (µΩ/ft)\nZed,6063,4.5,0.237,"
    assert zed(f"{text}5.6").resistances is None
    with pytest.raises(InputError, match="above what this section and material give"):
        zed(f"{text}7.2")


def test_resistances_at_the_temperatures_of_their_headers(zed):
    text = f"Name,Type,OD (in),AC Resistance 77°F (ohm/mi),AC Resistance 167°F (ohm/mi)\nZed,{DRAKE}"
    assert ohms_per_mile(zed(text)) == [(25, 0.1166), (75, 0.139)]
    with pytest.raises(InputError, match="is at 75 °C, but --column reads it as r50"):
        zed(text, columns={"r50": "AC Resistance 167°F (ohm/mi)"})


@pytest.mark.parametrize(
    "text",
    [
        f"Name,Type,OD (in),DC 25C (ohm/mi),DC 75C (ohm/mi)\nZed,{DRAKE}",
        f"Name,Type,{FIGURES},AC/DC\nZed,{DRAKE},DC",
    ],
)
def test_direct_current_is_named_in_the_refusal(zed, text):
    with pytest.raises(InputError, match=r"DC.* too high"):
        zed(text)


@pytest.mark.parametrize(
    ("title", "name", "mounting", "flat"),
    [
        ("Bars laid flat", "Zed", "", True),
        ("Bars", "Zed flat", "", True),
        ("Bars", "Zed", "Flat", True),
        ("Bars laid flat", "Zed", "On edge", False),
        ("Flat bars", "Zed flat bar", "", False),
    ],
)
def test_how_bars_lie(zed, title, name, mounting, flat):
    text = f"{title}\nName,Alloy,Width (in),Thickness (in),Mounting\n{name},copper,4,0.25,{mounting}"
    assert zed(text).shape.flat is flat


def test_flat_bar_is_the_stock_and_says_so():
    with pytest.warns(RatingWarning, match="standing on edge"):
        assert not pjmrate.find_conductor("2 x 1/4 Cu flat bar").shape.flat
    assert pjmrate.find_conductor("2 x 1/4 Cu flat bar flat").shape.flat


def test_the_inside_diameter_gives_the_wall(zed):
    assert zed("Name,Alloy,OD (in),ID (in)\nZed,6063,4.5,4.026").shape.thickness == pytest.approx(0.237 * INCH)


def test_an_unsupported_family_is_named(zed):
    with pytest.raises(InputError, match='"ACCC" is not supported'):
        zed(f"Name,Type,{FIGURES}\nZed,ACCC,1.108,0.0892,0.1065")


def test_only_a_column_headed_as_alloys_gives_the_material(zed):
    assert zed(f"6061 tube\nName,{TUBE},Terminal\nZed,4.5,0.237,Copper").material.name == "6061"
    assert zed(f"Name,Material,{TUBE},Grade\nZed,aluminum,4.5,0.237,6061").material.name == "6061"
    with pytest.raises(InputError, match="is both"):
        zed(f"Name,Alloy,{TUBE},Grade\nZed,6063,4.5,0.237,6061-T6")


@pytest.mark.parametrize("name", ["2x1/4 Zed", "2-1/2 Zed"])
def test_a_size_in_a_name_is_no_count(zed, name):
    with pytest.raises(InputError, match="may not be the number"):
        zed(f"Number,Name,Shape,Alloy,Width (in),Thickness (in)\n2,{name},bar,copper,2,0.25")


def test_a_wire_gauge_names_no_bar():
    with pytest.raises(InputError, match="fits 3 conductors"):
        pjmrate.find_conductor("#2 Cu")


@pytest.mark.filterwarnings("error::pjmrate.RatingWarning")
def test_of_two_frequencies_the_higher_resistance_counts(zed):
    header = ",".join(f"AC {degrees}°C {hertz} Hz (ohm/mi)" for degrees in (25, 75) for hertz in (50, 60))
    found = zed(f"Name,Type,Diameter (in),{header}\nZed,ACSR,1.108,0.1160,0.1166,0.1380,0.1390")
    assert [one.ohms_per_meter * 1609.344 for one in found.resistances] == pytest.approx([0.1166, 0.139])


@pytest.mark.parametrize("header", ["UOM", "Units"])
def test_the_unit_that_stock_is_counted_in_is_not_a_dimensions(zed, header):
    text = f"Name,Alloy,{TUBE},skin_factor,{header}\nZed,6063,4.5,0.237,1.01,"
    assert zed(text + "FT").shape.diameter == pytest.approx(4.5 * INCH)
    with pytest.raises(InputError, match="column of units as mm"):
        zed(text + "mm")


@pytest.mark.parametrize("merges", [None, ("B1:E1", "F1:H1")])
@pytest.mark.parametrize("whole", ["Complete cable", "Overall"])
def test_a_makers_heading_over_the_diameters_of_wires_core_and_cable(write, workbook, merges, whole):
    lines = [
        "Code Word,Diameter (in),,,,Resistance (ohm/mi),,,Type",
        f",Al wire,Steel wire,Steel core,{whole},DC 20°C,AC 25°C,AC 75°C,",
        "Zed,0.1749,0.136,0.408,1.108,0.113,0.1166,0.139,ACSR",
    ]
    rows = [[cell or None for cell in line.split(",")] for line in lines]
    path = workbook("c.xlsx", merges, Data=rows) if merges else write("c.csv", "\n".join(lines))
    conductor = loaded(path)[0].find("Zed")
    assert conductor.shape.diameter == pytest.approx(1.108 * INCH)
    assert ohms_per_mile(conductor) == [(25, 0.1166), (75, 0.139)]


def test_subheads_of_resistance_take_the_unit_of_their_heading(zed):
    text = "Name,Type,OD (in),Resistance (ohm/mi),,\n,,,DC 20°C,AC 25°C,AC 75°C\nZed,ACSR,1.108,0.113,0.1166,0.139"
    assert ohms_per_mile(zed(text)) == [(25, 0.1166), (75, 0.139)]


def test_one_wires_diameter_is_never_taken_for_the_whole(zed):
    text = (
        "Name,Type,Diameter (in),,r25_ohm_per_mi,r75_ohm_per_mi\n,,Wire,Finished,,\nZed,ACSR,0.1749,1.108,0.1166,0.139"
    )
    with pytest.raises(InputError, match=r"needs the column diameter.*Finished"):
        zed(text)
    mapped = zed(text, columns={"diameter": "Finished"})
    assert mapped.shape.diameter == pytest.approx(1.108 * INCH)
