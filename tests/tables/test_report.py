import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from conftest import EVERY_SHAPE, EXAMPLES, PIPE, need
from pypdf import PdfReader

import pjmrate
from pjmrate import InputError
from pjmrate.api.jobs.keywords import job_fields
from pjmrate.api.tables.report import ReportJob
from pjmrate.reports.render import pdf
from pjmrate.reports.render.document import Column, Document, Table
from pjmrate.reports.render.files import file_stems, write_files

STEM = "4-in-sch-80-6063-pipe"
TABS = [
    "Main",
    "Weather Data",
    "Rating Report",
    "Publication Table Day",
    "Publication Table Night",
    "Comparison Table Day",
    "Comparison Table Night",
    "Conductor Data",
    "DeltaT",
    "TFilm",
    "Air Density",
    "kf",
    "qc",
    "qs",
    "qr",
    "Resistance",
]
AWKWARD = ["=1+1", '<script>alert(1)</script> <b>#panic("x") $a$ & _b_', "<r><t>x</t></r>"]


@pytest.fixture(params=["weasyprint", "typst"])
def engine(request):
    need(request.param == "typst" or pdf._weasyprint(), "Pango")
    return request.param


def book(tmp_path, name, label="book", compare_wind=None, live=True, **settings):
    path = tmp_path / f"{label}.xlsx"
    own = {"conductors": (name,), "compare_wind_mps": compare_wind, "values_only": not live}
    result = ReportJob(**job_fields(ReportJob, settings), **own).run()
    path.write_bytes(result.file(next(iter(result.outcome.files))))
    return path


def numbers(path, tabs=None):
    return {
        (sheet.title, cell.coordinate): cell.value
        for sheet in openpyxl.load_workbook(path, data_only=True)
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "n" and cell.value is not None and (tabs is None or sheet.title in tabs)
    }


def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.mark.parametrize(
    ("name", "color"), [(PIPE, "FFFF00"), ("1/4x4 copper bar", "0070C0"), ("4x4x3/8 angle", "7030A0")]
)
def test_the_workbook_has_the_legacy_tabs(tmp_path, name, color):
    workbook = openpyxl.load_workbook(book(tmp_path, name))
    assert [tab for tab in workbook.sheetnames if tab in TABS] == TABS
    assert [workbook[tab].sheet_properties.tabColor.rgb[2:] for tab in ("Main", "Publication Table Day")] == [
        "00B050",
        color,
    ]
    assert all(workbook[tab].freeze_panes and workbook[tab].sheet_properties.pageSetUpPr.fitToPage for tab in TABS)
    assert all(
        workbook[tab]["C10"].data_type == "f"
        for tab in ("Rating Report", "Comparison Table Night", "DeltaT", "qc", "qr")
    )


def test_the_comparison_wind_never_changes_the_rating_report(tmp_path):
    usual, windy = numbers(book(tmp_path, PIPE)), numbers(book(tmp_path, PIPE, "windy", 3.0))
    assert {tab for (tab, cell), value in usual.items() if windy[tab, cell] != value} == {
        "Main",
        "Comparison Summary",
        "Comparison Table Day",
        "Comparison Table Night",
        "qc Comparison",
    }
    assert round(windy["Rating Report", "C37"]) == 3712


def test_a_bundle_is_headed_as_one(tmp_path):
    workbook, document = pjmrate.report("drake acsr", tmp_path, parallel=2, derating=0.9, pdf_engine="typst")
    title = "2 × Drake ACSR 795 kcmil 26/7, de-rated by 0.9"
    assert openpyxl.load_workbook(workbook, read_only=True)["Main"]["A1"].value == title
    assert all(title in page for page in pages(document))


def test_values_only(tmp_path):
    path = book(tmp_path, PIPE, "plain", live=False)
    assert not any(
        cell.data_type == "f" for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row
    )
    assert numbers(path) == pytest.approx(numbers(book(tmp_path, PIPE)))


def test_libreoffice_recalculates_to_the_engines_values(tmp_path, convert):
    cases = [(name, {}) for name in EVERY_SHAPE]
    cases += [
        (pjmrate.find_conductor("drake acsr", parallel=2, derating=0.9), {"method": "cigre601", "slope": 20}),
        (PIPE, {"method": "cigre601", "wind_angle": 15}),
    ]
    cases += [
        (PIPE, {"method": "ieee605"}),
        ("2 angles 4x4x1/4", {"method": "ieee605", "irradiance_w_per_m2": 800}),
        ("1/4x4 copper bar", {"still_air_floor": True, "wind_mps": 0}),
    ]
    cases += [(name, {"method": "cautious", "wind_mps": 0}) for name in (PIPE, "3 bars 3/8x6 aluminum")]
    cells = {
        "wind_fps": 7.5,
        "elevation_ft": 4000,
        "emissivity": 0.25,
        "wind_angle": 140,
        "sun_time": 9,
        "atmosphere": "industrial",
    }
    changes = {
        "wind_mps": 7.5 * 0.3048,
        "elevation_m": 4000 * 0.3048,
        "emissivity": 0.25,
        "wind_angle": 140,
        "sun_time": 9,
        "atmosphere": "industrial",
    }
    jobs = [(name, settings, {}, {}) for name, settings in cases] + [(name, {}, cells, changes) for name in EVERY_SHAPE]
    edited, expected = [], []
    for index, (name, settings, typed, changed) in enumerate(jobs):
        # Saving through openpyxl drops every cached value, so LibreOffice must work from scratch.
        workbook = openpyxl.load_workbook(path := book(tmp_path, name, f"edited{index}", **settings))
        for cell_name, value in typed.items():
            ((tab, address),) = workbook.defined_names[cell_name].destinations
            workbook[tab][address.replace("$", "")] = value
        workbook.save(path)
        edited.append(path)
        expected.append(book(tmp_path, name, f"expected{index}", live=False, **settings | changed))
    assert ("Rating Report", "C37") not in numbers(edited[0])
    for recalculated, engines, job in zip(convert(edited, "xlsx"), expected, jobs, strict=True):
        theirs, ours = numbers(recalculated), numbers(engines)
        assert theirs.keys() == ours.keys()
        np.testing.assert_allclose(
            [theirs[key] for key in ours], list(ours.values()), rtol=1e-6, atol=0.005, err_msg=str(job)
        )
        assert (
            "changed" in openpyxl.load_workbook(recalculated, data_only=True, read_only=True)["Main"]["A3"].value
        ) == bool(job[2])


def test_the_comparison_sets_the_winds_side_by_side(tmp_path):
    workbook, document = pjmrate.report(PIPE, tmp_path, compare_wind_mps=1.2192, pdf_engine="typst")
    expected = []
    for limit in (90, 115, 130):
        windy, usual = (pjmrate.ampacity(PIPE, 35, limit, wind_mps=wind, night=True).amps for wind in (1.2192, 0.6096))
        expected += [windy, usual, 100 * (windy - usual) / usual]
    assert [cell.value for cell in openpyxl.load_workbook(workbook, data_only=True)["Comparison Summary"][37]][
        12:
    ] == pytest.approx([95, 35, *expected])
    text = pages(document)
    assert "night, wind 4 ft/s beside 2 ft/s" in text[3]
    assert "95 35 " + ("{:.0f} {:.0f} {:.1f} " * 3).format(*expected) in text[3]
    grids = re.findall(r"(\w+) table, day, wind (\d) ft/s Steady", " ".join(text))
    assert grids == [("Publication", "2"), ("Comparison", "4")]


def test_a_changed_limit_rates_as_the_engine_does_and_a_deleted_input_rates_nothing(tmp_path, convert, write):
    # This line is steep, as single-layer ACSR's is, and the limit lies under its lower point.
    steep = write("c.csv", "name,material,diameter_in,r75_ohm_per_mi,r200_ohm_per_mi\nSteep,ACSR,0.563,0.6,1.2\n")
    cases = [("4 bars 1/4x4 copper", "limit_1_c", 87.5), ("Steep", "limit_1_c", 62), (PIPE, "absorptivity", None)]
    paths = [book(tmp_path, name, f"case{index}", catalog=steep) for index, (name, _, _) in enumerate(cases)]
    for path, (_, cell_name, value) in zip(paths, cases, strict=True):
        workbook = openpyxl.load_workbook(path)
        ((tab, address),) = workbook.defined_names[cell_name].destinations
        workbook[tab][address.replace("$", "")] = value
        workbook.save(path)
    *changed, emptied = (openpyxl.load_workbook(path, data_only=True) for path in convert(paths, "xlsx"))
    for workbook, (name, _, limit) in zip(changed, cases, strict=False):
        engines = pjmrate.ampacity(name, 35, limit, catalog=steep).amps
        assert workbook["Rating Report"]["C37"].value == pytest.approx(engines, abs=1e-3)
    assert not emptied["Rating Report"]["C37"].value
    assert "Absorptivity: enter a number from 0 to 1" in emptied["Main"]["A3"].value


def test_the_pdf(tmp_path, engine):
    pjmrate.report("3 bars 3/8x6 aluminum", tmp_path, pdf_engine=engine)
    text = pages(next(tmp_path.glob("*.pdf")))
    assert len(text) == 9
    for number, page in enumerate(text, 1):
        assert all(
            part in page
            for part in ("3 bars 3/8 x 6 in aluminum", f"Page {number} of 9", f"pjmrate {pjmrate.__version__}")
        )
    assert "No published outdoor rating" in text[0]
    assert all("-65 -53.9" in page and "150 65.6" in page and "104 40" in page for page in text[1:8])
    assert "Elevation 1000 ft inferred" in text[8]


def test_both_engines_hold_the_same_numbers(tmp_path):
    need(pdf._weasyprint(), "Pango")
    first, second = (
        [
            sorted(re.findall(r"-?\d[\d.]*", page))
            for page in pages(pjmrate.report(PIPE, tmp_path / name, pdf_engine=name)[1])
        ]
        for name in ("weasyprint", "typst")
    )
    assert first == second
    assert sum(map(len, first)) > 6000


def test_a_table_taller_than_the_page_runs_on(tmp_path, engine):
    rows = [(f"row{index}", "wrapped words " * 30) for index in range(25)]
    table = Table("", [Column("Item"), Column("Value")], rows)
    path = tmp_path / "tall.pdf"
    path.write_bytes(pdf.as_pdf(Document("Tall", "", [table], ""), engine))
    found = [re.findall(r"row\d+", page) for page in pages(path)]
    assert [name for page in found for name in page] == [name for name, _ in rows]
    assert max(map(len, found)) < len(rows)


@pytest.mark.parametrize("name", AWKWARD)
def test_users_text_stays_text(run, write, tmp_path, engine, name):
    quoted = name.replace('"', '""')
    catalog = write("c.csv", f'name,shape,material,diameter_in,thickness_in\n"{quoted}",tube,6063,4,0.3\n')
    assert run("report", name, "--catalog", catalog, "--pdf-engine", engine).code == 0
    title = openpyxl.load_workbook(next(tmp_path.glob("output/*.xlsx")), read_only=True)["Main"]["A1"]
    assert (title.value.strip(), title.data_type) == (name, "s")
    assert name in pages(next(tmp_path.glob("output/*.pdf")))[1]
    assert (
        run("table", name, "--catalog", catalog, "--format", "csv").rows[0]["conductor"]
        == "'" * name.startswith("=") + name
    )


def test_several_conductors_get_a_summary_and_a_bookmarked_book(run, tmp_path):
    ran = run("report", *EVERY_SHAPE[:4], "--profile", EXAMPLES / "company.toml", "--format", "csv")
    names = [row["conductor"] for row in ran.rows]
    assert len(names) == 4
    assert len(list(tmp_path.glob("output/*"))) == 10
    assert [mark.title for mark in PdfReader(tmp_path / "output/rating-book.pdf").outline][1:5] == names
    assert "15min" in [
        cell.value for cell in openpyxl.load_workbook(tmp_path / f"output/{STEM}.xlsx")["Rating Report"][4]
    ]


@pytest.mark.parametrize(
    ("engine_name", "code", "files"), [("auto", 0, [".pdf", ".xlsx"]), ("weasyprint", 2, [".xlsx"])]
)
def test_without_pango(tmp_path, engine_name, code, files):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library libpango')")
    ran = subprocess.run(
        [sys.executable, "-m", "pjmrate", "report", PIPE, "--pdf-engine", engine_name],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert (ran.returncode, sorted(path.suffix for path in tmp_path.glob("output/*"))) == (code, files)
    assert ("install Pango" in ran.stderr) == bool(code)


def test_a_folder_that_cannot_be_written(run, write):
    assert run("report", PIPE, "--pdf-engine", "typst", "--out", write("file", "x") / "below").refused(
        "cannot be written"
    )


def test_a_file_held_open_leaves_the_earlier_set_whole(tmp_path, monkeypatch):
    write_files(tmp_path, {"a.pdf": b"old", "a.xlsx": b"old"})
    opener = Path.open

    def locked(path, mode="r", *arguments, **keywords):
        if path.name == "a.xlsx" and "+" in mode:
            raise PermissionError(13, "Permission denied")
        return opener(path, mode, *arguments, **keywords)

    monkeypatch.setattr(Path, "open", locked)
    with pytest.raises(InputError, match="open in Excel"):
        write_files(tmp_path, {"a.pdf": b"new", "a.xlsx": b"new"})
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old", b"old"]


def test_an_interrupt_leaves_no_half_written_file(tmp_path):
    def interrupted():
        yield "half"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_files(tmp_path, {"a.xlsx": b"whole", "b.csv": interrupted()})
    assert not list(tmp_path.iterdir())


def test_file_names_suit_windows_and_never_collide():
    assert file_stems(['4" 1/2: x', "CON", "a b", "A-B", "../..", "x" * 300]) == [
        "4-1_2-x",
        "_CON",
        "a-b",
        "A-B-2",
        "_",
        "x" * 80,
    ]
