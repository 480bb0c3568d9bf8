import gzip
import struct
import zipfile
from datetime import datetime

import pytest
from parts_list import cured, read

import pjmrate
from pjmrate import InputError
from pjmrate.readers.cells import source
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import read_sheets
from pjmrate.readers.measurements import read_annealing_table

pytestmark = pytest.mark.filterwarnings("ignore::pjmrate.RatingWarning")
HEADER = ["name", "shape", "material", "diameter_in", "thickness_in"]
ROW = ["Bús", "tube", "6063", 3.5, 0.25]
CLEAN = "name,shape,material,diameter_in,thickness_in\nBús,tube,6063,3.5,0.25\n"


def inches(path):
    shape = pjmrate.find_conductor("Bús", catalog=path).shape
    return round(shape.diameter / 0.0254, 9), round(shape.thickness / 0.0254, 9)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(write, encoding):
    assert inches(write("c.csv", CLEAN.replace("\n", "\r\n"), encoding)) == (3.5, 0.25)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace("name,", "name,type,").replace("Bús,", "Bús,outdoor,"),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Our conductors\nExported 2026-01-01, by us\n\n" + CLEAN + "\nNote: all in inches, nominal\n",
        ",name,,shape,material,diameter_in,thickness_in,\n,,,,,,,\n,Bús,,tube,6063,3.5,0.25,\n",
        " NAME , Shape,Alloy, Outside Diameter (in),WALL [in]\n Bús ,Pipe,6063-T6,3-1/2,¼\n",
        "name,shape,material,OD,Wall\nBús,tube,6063,3½ in,6.35mm\n",
        "name,shape,material,OD,Wall\n,,,mm,in\nBús,tube,6063,88.9,1/4\n",
        ",,,Size (mm),\nname,shape,material,OD,Wall\nBús,tube,6063,88.9,6.35\n",
        "name,shape,material,OD,Units,Wall,Units\nBús,tube,6063,8.89,cm,0.25,in\n",
        "name,shape,material,OD,Wall,Units\nBús,tube,6063,88.9,6.35,mm\n",
        'name,shape,material,diameter_in,thickness_in\nBús,tube,6063,"3,500",0.25\n',
    ],
)
def test_ordinary_files_read_like_a_clean_one(write, text):
    assert inches(write("c.txt", text)) == (3.5, 0.25)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("diameter_in", "diameter"), "row 2: diameter: 3.5 has no unit"),
        (CLEAN.replace("diameter_in", "diameter (furlong)"), "not a unit of length"),
        (CLEAN.replace("3.5", "3,5"), "more cells than the header"),
        *((CLEAN.replace("3.5", text), "not a number") for text in ("NaN", "3.5-", "3.5?", "(3.5)", "3.5 in+")),
        (CLEAN.replace("_in\n", "_in,skin_facter\n"), "Was skin_factor meant"),
        (CLEAN.replace("Bús", '"Bús') + "B,tube,6063,3,0.2\n", "quotation mark"),
        (CLEAN + "bús,tube,6063,4,0.25\n", "also the name"),
        (CLEAN.splitlines()[0], "no rows"),
        ("", "empty"),
        ("\0\1\2binary", "not a text file"),
    ],
)
def test_refusals(write, text, message):
    with pytest.raises(InputError, match=message):
        inches(write("c.csv", text))


def test_a_number_with_two_plausible_readings_is_refused(workbook):
    rows = [["facility", "element", "amps", "kv", "latitude"], ["A", "b", "25,000", 230, 40]]
    with pytest.raises(InputError, match=r"could mean 25000 or 25\.000"):
        pjmrate.facility(workbook("f.xlsx", List=rows))


def test_column_mapping(run, write):
    path = write("c.csv", CLEAN.replace("diameter_in", "Größe"))
    assert (
        run("conductors", "Bús", "--catalog", path, "--column", "diameter_in=größe", "--format", "json").json[0][
            "overall_width_in"
        ]
        == 3.5
    )
    assert run("conductors", "--catalog", path, "--column", "diamter=Größe").refused("diameter")


def test_merged_two_row_header(workbook):
    rows = [["Catalog"], ["name", "shape", "material", "Size (in)"], [None, None, None, "OD", "Wall"], ROW]
    assert inches(workbook("c.xlsm", ["A1:E1", "A2:A3", "B2:B3", "C2:C3", "D2:E2"], Sheet=rows)) == (3.5, 0.25)


@pytest.mark.parametrize("extension", ["xls", "ods"])
def test_other_workbook_formats(workbook, convert, extension):
    assert inches(convert([workbook("c.xlsx", Sheet=[HEADER, ROW])], extension)[0]) == (3.5, 0.25)


def binary_workbook(path, rows, number_format="General"):
    """The least xlsb that holds a sheet of text and numbers."""

    def record(kind, data=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(data)]) + data

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        place = struct.pack("<II", column, 0)
        if value is None:
            return record(3, place + b"\x17")  # #REF!
        return record(6, place + text(value)) if isinstance(value, str) else record(5, place + struct.pack("<d", value))

    cells = b"".join(
        record(0, struct.pack("<I", index) + bytes(13)) + b"".join(map(cell, range(len(row)), row))
        for index, row in enumerate(rows)
    )
    with zipfile.ZipFile(path, "w") as archive:
        link = '<Relationships><Relationship Id="rId1" Type="{}" Target="{}"/></Relationships>'
        kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
        archive.writestr("_rels/.rels", link.format(f"{kind}officeDocument", "xl/workbook.bin"))
        archive.writestr("xl/_rels/workbook.bin.rels", link.format(f"{kind}worksheet", "worksheets/sheet1.bin"))
        archive.writestr(
            "xl/workbook.bin",
            record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Sheet")) + record(144) + record(132),
        )
        styles = record(615, struct.pack("<I", 1)) + record(44, struct.pack("<H", 164) + text(number_format))
        styles += record(616) + record(617, struct.pack("<I", 1)) + record(47, struct.pack("<HH12x", 0, 164))
        archive.writestr("xl/styles.bin", styles + record(618))
        extent = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
        archive.writestr(
            "xl/worksheets/sheet1.bin", record(129) + extent + record(145) + cells + record(146) + record(130)
        )
    return path


def test_a_stray_cell_in_the_old_format(workbook, convert):
    (path,) = convert([workbook("c.xlsx", Sheet=[HEADER, ROW, *[[]] * 3000, {"IV": 1}])], "xls")
    (sheet,) = read_sheets(source.Source.open(path))
    assert len(sheet.rows) < 20
    assert sheet.cell_name(len(sheet.rows) - 1, len(sheet.rows[0]) - 1) == "IV3003"


def test_a_unit_in_an_xlsb_number_format(tmp_path):
    path = binary_workbook(tmp_path / "c.xlsb", [HEADER, [*ROW[:-2], 88.9, 6.35]], '0.0 "mm"')
    assert inches(path) == pytest.approx((3.5, 0.25))


def test_xlsb(tmp_path):
    assert inches(binary_workbook(tmp_path / "c.xlsb", [HEADER, ROW])) == (3.5, 0.25)
    with pytest.raises(InputError, match="row 2: skin_factor"):
        inches(binary_workbook(tmp_path / "c.xlsb", [[*HEADER, "skin_factor"], [*ROW, None]]))


@pytest.mark.parametrize(
    ("cell", "message"), [("#REF!", "#REF!"), ("=1+0.2", "no saved value"), (datetime(2026, 1, 4), "into dates")]
)
def test_a_broken_cell_is_never_taken_for_an_empty_one(workbook, cell, message):
    with pytest.raises(InputError, match=message):
        inches(workbook("c.xlsx", Sheet=[[*HEADER, "skin_factor"], [*ROW, cell]]))


@pytest.mark.parametrize("extension", ["xls", "ods"])
def test_error_cells_in_other_formats(workbook, convert, extension):
    with pytest.raises(InputError, match="row 2"):
        inches(convert([workbook("c.xlsx", Sheet=[[*HEADER, "skin_factor"], [*ROW, "=1/0"]])], extension)[0])


def test_two_possible_sheets_are_refused_by_name(workbook):
    sheets = {name: [["conductor_c", "hours"], [90, hours]] for name, hours in (("Old", 900), ("New", 800))}
    file, columns = source.Source.open(workbook("h.xlsx", **sheets)), ("conductor", "hours")
    with pytest.raises(InputError, match='--sheet "Old" or --sheet "New"'):
        read_annealing_table(file, Reading(), columns, "a histogram")
    assert read_annealing_table(file, Reading(sheet="new"), columns, "a histogram")[1] == [800]


def test_size_limits(tmp_path, write, workbook, monkeypatch):
    packed = workbook("c.xlsx", Sheet=[HEADER, ROW, ["x" * 30_000]])
    (tmp_path / "c.gz").write_bytes(gzip.compress(b" " * 30_000))
    monkeypatch.setattr(source, "MOST_BYTES", 20_000)
    for path in (packed, tmp_path / "c.gz", write("c.csv", CLEAN + "\n" * 30_000)):
        with pytest.raises(InputError, match="larger than the limit"):
            inches(path)


def test_a_damaged_workbook(workbook):
    path = workbook("c.xlsx", Sheet=[HEADER, ROW])
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        inches(path)


@pytest.mark.parametrize("mark", [";", "|"])
def test_a_mark_in_every_rows_text_is_no_separator(mark):
    rows = "".join(f"N,CT {number},400,Nameplate{mark} photo {number}\n" for number in range(4))
    assert read(f"Bay,Part,Rating,Source\n{rows}").column("amps") == [400] * 4


def test_either_of_two_columns_that_disagree_can_be_left_out():
    results = cured("Bay,Part,Rating,OD (in),Diameter (in)\nN,CT,400,0.25,1", "disagrees")
    assert [result.column("diameter")[0] for result in results] == pytest.approx([0.0254, 0.00635])
