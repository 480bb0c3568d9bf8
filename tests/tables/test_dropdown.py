"""LibreOffice recalculates the drop-down workbook, and its ratings are held against the engine's."""

import re
import zipfile
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np
import openpyxl
import pytest
from conftest import EXAMPLES, PIPE

import pjmrate
from pjmrate import InputError, RatingWarning

pytestmark = pytest.mark.filterwarnings("ignore::pjmrate.RatingWarning")

TUBE, BARS, ANGLES, DRAKE, PENGUIN, COPPER_WIRE, FLAT_STACK, BAR, ANGLE = LISTED = [
    pjmrate.find_conductor(name).name
    for name in (
        PIPE,
        "3 bars 1/4x4 copper",
        "2 angles 4x4x1/4 aluminum",
        "drake acsr",
        "penguin acsr",
        "copper 500 19",
        "2 bars 3/8x6 aluminum flat",
        "1/4x4 copper bar",
        "4x4x3/8 aluminum angle",
    )
]
HEADINGS = {
    "name": "Name",
    "shape": "Shape",
    "material": "Material",
    "diameter_in": "Diameter (in)",
    "thickness_in": "Wall or thickness (in)",
    "width_in": "Width or leg (in)",
    "count": "Bars or angles",
    "gap_in": "Gap (in)",
    "skin_factor": "Skin factor",
    "t_low_c": "Low temperature (°C)",
    "r_low_ohm_per_mi": "Low AC resistance (Ω/mi)",
    "t_high_c": "High temperature (°C)",
    "r_high_ohm_per_mi": "High AC resistance (Ω/mi)",
}
OWN_STRAND = {"name": "Mine*", "shape": "strand", "material": "ACSR", "diameter_in": 1.3}
OWN_STRAND |= {"t_low_c": 25, "r_low_ohm_per_mi": 0.081, "t_high_c": 75, "r_high_ohm_per_mi": 0.097}
OWN_BARS = {"name": "Mine*", "shape": "bar", "material": 6061, "width_in": 5, "thickness_in": 0.3, "count": 2}
OWN_TUBE = {"name": "Mine*", "shape": "tube", "material": "copper", "diameter_in": 3, "thickness_in": 0.2}


@dataclass
class Pick:
    conductor: str | dict  # a listed name, or a row to type in
    cells: dict = field(default_factory=dict)
    keywords: dict = field(default_factory=dict)  # that tell the engine the same
    message: str = ""  # in place of ratings


def cell(book, name):
    ((tab, address),) = book.defined_names[name].destinations
    return book[tab][address.replace("$", "")]


def rows_of(path, tab):
    return list(openpyxl.load_workbook(path, data_only=True, read_only=True)[tab].values)


def ratings(path):
    return [row[2:8] for row in rows_of(path, "Rating Report") if isinstance(row[0], int | float)]


def alike(one, other):
    return one == other or (str not in (type(one), type(other)) and abs(one - other) <= 1e-6 * (1 + abs(one)))


@pytest.fixture
def picked(tmp_path):
    numbers = count()

    def copies(path, picks):
        """Saving through openpyxl drops every cached value, so LibreOffice must work from scratch."""
        book = openpyxl.load_workbook(path)
        sheet = book["Conductor Data"]
        columns = {heading.value: heading.column for heading in sheet[4]}
        for pick in picks:
            row = pick.conductor if isinstance(pick.conductor, dict) else {}
            changes = {sheet.cell(7, columns[HEADINGS[key]]): value for key, value in row.items()}
            changes[cell(book, "conductor")] = row.get("name", pick.conductor)
            changes |= {cell(book, name): value for name, value in pick.cells.items()}
            before = {place: place.value for place in changes}
            for place, value in changes.items():
                place.value = value
            book.save(copy := tmp_path / f"picked{next(numbers)}.xlsx")
            for place, value in before.items():
                place.value = value
            yield copy, pick

    return copies


@pytest.fixture
def hold_to_engine(convert, write):
    def hold(copies):
        paths, picks = zip(*copies, strict=True)
        for path, pick in zip(convert(paths, "xlsx"), picks, strict=True):
            if pick.message:
                assert pick.message in rows_of(path, "Main")[2][0]
                assert not any(value for row in ratings(path) for value in row), pick
                continue
            name, keywords = pick.conductor, pick.keywords
            if isinstance(row := pick.conductor, dict):
                catalog = write("own.csv", f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
                name, keywords = row["name"], {"catalog": catalog, **keywords}
            engines = pjmrate.table(name, **keywords).amps.to_numpy().reshape(-1, 6)
            np.testing.assert_allclose(ratings(path), engines, rtol=0, atol=0.1, err_msg=str(pick))

    return hold


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return pjmrate.workbook(out=tmp_path_factory.mktemp("whole"), catalog=EXAMPLES / "catalog.csv")


@pytest.fixture(scope="module")
def part(tmp_path_factory):
    return pjmrate.workbook([*LISTED, "2 x drake acsr"], tmp_path_factory.mktemp("part"))


def test_each_shape_of_the_whole_catalog(whole, picked, hold_to_engine):
    assert whole.stat().st_size < 3_000_000
    names = [row[0] for row in rows_of(whole, "Conductor Data")[4:] if row[0]]
    assert sorted(names) == sorted(pjmrate.list_conductors(catalog=EXAMPLES / "catalog.csv").name)
    picks = [Pick(name, {"shape": "angle"}) for name in ("2 in sch 40 6061 pipe", BARS, ANGLES, DRAKE, OWN_STRAND)]
    hold_to_engine(picked(whole, picks))


def test_the_other_drop_downs_and_inputs(part, picked, hold_to_engine, write):
    hotter = write(
        "p.toml",
        '[[ratings]]\nlike = "normal"\nname = "normal"\nlimit = "97.5C"\n'
        + "".join(f'[[ratings]]\nlike = "{name}"\nname = "{name}"\n' for name in ("24h", "1h")),
    )
    calm = {"wind_fps": 0, "still_air_floor": "yes", "own_emissivity": 0.3}
    picks = [
        Pick(COPPER_WIRE),
        Pick(PENGUIN, {"application": "non-strain"}, {"application": "non-strain"}),
        Pick(DRAKE, {"parallel": 3, "derating": 0.85}, {"parallel": 3, "derating": 0.85}),
        Pick(f"2 x {DRAKE}"),
        Pick(BARS, {"own_limit_1_c": 97.5}, {"profile": hotter}),
        Pick(FLAT_STACK, calm, {"wind_mps": 0, "still_air_floor": True, "emissivity": 0.3}),
        Pick(ANGLE, calm, {"wind_mps": 0, "still_air_floor": True, "emissivity": 0.3}),
        Pick(OWN_BARS | {"skin_factor": 1.2, "gap_in": 0.5}),
        Pick(OWN_TUBE | {"skin_factor": 1.02}),
    ]
    hold_to_engine(picked(part, picks))


def test_missing_or_implausible_input_gives_a_message_and_no_rating(part, picked, hold_to_engine):
    per_kft = {"r_low_ohm_per_mi": 0.081 / 5.28, "r_high_ohm_per_mi": 0.097 / 5.28}
    picks = [
        Pick("4 in*", message="pick one from the list"),
        Pick(OWN_STRAND | {"name": DRAKE.lower()}, message="two rows have"),
        Pick(OWN_BARS, message="row 7: enter the skin factor"),
        Pick(OWN_STRAND | per_kft, message="Check the units. Expect 0.0"),
        Pick(OWN_STRAND | {"t_high_c": None}, message="at two temperatures"),
        Pick(OWN_STRAND | {"t_low_c": 77, "t_high_c": 167}, message="not °F"),
        Pick(OWN_STRAND | {"material": "steel"}, message="pick the material"),
        Pick(OWN_TUBE | {"thickness_in": 2, "skin_factor": 1.1}, message="more than half the diameter"),
        Pick(TUBE, {"derating": 90}, message="De-rating factor"),
        Pick(TUBE, {"elevation_ft": None}, message="Elevation: enter a number"),
    ]
    hold_to_engine(picked(part, picks))


def test_every_method(tmp_path, picked, hold_to_engine):
    cases = {
        "cautious": ([BARS, FLAT_STACK, ANGLES, BAR, DRAKE], {"wind_mps": 0}),
        "cigre601": ([TUBE, DRAKE, PENGUIN], {"wind_mps": 4, "wind_angle": 40, "slope": 10}),
        "ieee605": ([BARS, DRAKE], {}),
        "ieee738": ([], {}),
    }
    copies = []
    for method, (names, settings) in cases.items():
        keywords = {"method": method, **settings}
        picks = [Pick(name, keywords=keywords) for name in names]
        if method in ("cigre601", "ieee738"):
            picks.append(Pick(BARS, message="covers round conductors only"))
        copies += picked(pjmrate.workbook(LISTED, tmp_path / method, **keywords), picks)
    hold_to_engine(copies)


def test_the_cached_values_are_those_that_the_formulas_give(tmp_path, picked, convert, run):
    openings = [(TUBE, "pjm"), (BARS, "cautious"), (f"2 x {DRAKE}", "cigre601")]
    issued = [pjmrate.workbook([name, ANGLE], tmp_path / method, method=method) for name, method in openings]
    emptied = [next(picked(path, [Pick(name)]))[0] for path, (name, _) in zip(issued, openings, strict=True)]
    for path, again in zip(issued, convert(emptied, "xlsx"), strict=True):
        cached, worked_out = (
            {
                (sheet.title, place.coordinate): place.value
                for sheet in openpyxl.load_workbook(one, data_only=True, read_only=True)
                for row in sheet.iter_rows()
                for place in row
                if place.value is not None
            }
            for one in (path, again)
        )
        assert cached.keys() == worked_out.keys()
        pairs = {place: (value, worked_out[place]) for place, value in cached.items()}
        assert {place: pair for place, pair in pairs.items() if not alike(*pair)} == {}
    assert run("reproduce", again).code == 0


def test_the_shape_narrows_the_list(part, picked, convert):
    ((path, _),) = picked(part, [Pick(OWN_BARS, {"shape": "bar"})])
    offered = [row[0] for row in rows_of(convert([path], "xlsx")[0], "Lists")]
    offered = offered[offered.index("Offered on Main") + 1 :]
    assert [name for name in offered if name.strip()] == ["Mine*", BARS, FLAT_STACK, BAR]


@pytest.mark.parametrize("method", ["cautious", "cigre601"])
def test_it_keeps_to_what_excel_2016_allows(tmp_path, method):
    path = pjmrate.workbook(LISTED, tmp_path, method=method)
    book = openpyxl.load_workbook(path)
    formulas = [place.value for sheet in book for row in sheet for place in row if place.data_type == "f"]
    formulas += [name.attr_text for name in book.defined_names.values()]
    assert max(map(len, formulas)) <= 8192
    text = r'"((?:[^"]|"")*)"'
    assert max(len(words) for formula in formulas for words in re.findall(text, formula)) <= 255
    functions = {name for formula in formulas for name in re.findall(r"([\w.]+)\(", re.sub(text, "", formula))}
    since_2007 = (
        "ABS AND ASIN ATAN2 COS COUNT DEGREES IF IFERROR INDEX INT ISNUMBER LOOKUP MATCH MAX MIN N NA NOT OFFSET OR "
        "PI RADIANS ROUND ROW SERIESSUM SIN SQRT SUMPRODUCT TAN TRIM VLOOKUP"
    )
    assert functions <= set(since_2007.split())
    assert [name for name in book.defined_names if re.fullmatch(r"(?i)[a-z]{1,3}\d+|r\d*(c\d*)?|c\d*", name)] == []
    assert max(len(rule.formula1) for sheet in book for rule in sheet.data_validations.dataValidation) <= 255
    assert [name for name in zipfile.ZipFile(path).namelist() if re.search("vba|metadata", name)] == []


def test_users_text_stays_text(tmp_path):
    awkward = replace(pjmrate.find_conductor(PIPE), name='=1+1 "<b>" &', source="=2+2\x01")
    book = openpyxl.load_workbook(pjmrate.workbook(awkward, tmp_path))
    for place in (cell(book, "conductor"), book["Conductor Data"]["A25"]):
        assert (place.value, place.data_type) == (awkward.name, "s")


def test_a_short_time_rating_is_left_out_with_a_warning(tmp_path):
    with pytest.warns(RatingWarning, match="15min is left out"):
        path = pjmrate.workbook(PIPE, tmp_path, profile=EXAMPLES / "company.toml")
    assert rows_of(path, "Rating Report")[3][2:] == ("Normal", "24 h", "1 h") * 2


def test_a_method_that_covers_none_of_the_conductors(tmp_path):
    with pytest.raises(InputError, match="round conductors only"):
        pjmrate.workbook(BAR, tmp_path, method="cigre601")
