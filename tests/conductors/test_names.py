import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pjmrate
from pjmrate import InputError
from pjmrate.conductors.built_in import built_in
from pjmrate.errors import collecting_warnings

DRAKE = "Drake ACSR 795 kcmil 26/7"
LAPWING = "Lapwing ACSR 1590 kcmil 45/7"
PIPE = "4 in sch 80 6063 pipe"
INCH = 0.0254


def found(typed, **options):
    with collecting_warnings() as warnings:
        return pjmrate.find_conductor(typed, **options), " ".join(warnings)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("4in sch80 6063", "4 in sch 80 6063 pipe"),
        ('4" Sch. 80 6063', "4 in sch 80 6063 pipe"),
        ("3½ in schedule 40 6061-T6", "3-1/2 in sch 40 6061 pipe"),
        ("1/2in sch40 6063", "1/2 in sch 40 6063 pipe"),
        ("drake acsr", "Drake ACSR 795 kcmil 26/7"),
        ("ACSR 795 26/7", "Drake ACSR 795 kcmil 26/7"),
        ("acar 1172 33/4", "ACAR 1172 kcmil 33/4"),
        ("4 x 0.25 cu bar", "1/4 x 4 in copper bar"),
        ("4x4x3/8 angle", "4 x 4 x 3/8 in aluminum angle"),
        ("double angle 4x4x1/4", "2 angles 4 x 4 x 1/4 in aluminum"),
    ],
)
def test_names_are_forgiving(typed, name):
    conductor, _ = found(typed)
    assert conductor.name == name


@pytest.mark.parametrize(
    ("typed", "listed"),
    [
        ("drake", "Drake ACSS"),
        ("4in sch80", "6061"),
        ("drak acsr", "Drake ACSR"),
        ("7in sch80 6063", "no conductor"),
        ("", "no conductor"),
    ],
)
def test_a_doubtful_name_is_never_guessed(typed, listed):
    with pytest.raises(InputError, match=listed):
        pjmrate.find_conductor(typed)


@pytest.mark.parametrize(
    ("typed", "count", "name"),
    [
        ("2-1590 ACSR 45/7", 2, LAPWING),
        ("(2) 795 ACSR Drake", 2, DRAKE),
        ("Twin Drake ACSR", 2, DRAKE),
        ("triple bundled 1590 Lapwing ACSR", 3, LAPWING),
        ("Quad Drake ACSR", 4, DRAKE),
        ("2 × Drake ACSR", 2, DRAKE),
        ("2X795MCM ACSR 26x7", 2, DRAKE),
        ("Drake ACSR x2", 2, DRAKE),
        ("Drake ACSR (3 per phase)", 3, DRAKE),
        ("Drake ACSR bundle of 3", 3, DRAKE),
        ("Bundled 2-1,590 ACSR 45/7", 2, LAPWING),
        ("(2) Sparrow", 2, "Sparrow ACSR 2 AWG 6/1"),
        ("2-4/0 ACSR", 2, "Penguin ACSR 4/0 AWG 6/1"),
        ('2-4" EHPS 6063', 2, PIPE),
        ("1-795 ACSR 26/7", 1, DRAKE),
        ("1,590 kcmil ACSR 45/7", 1, LAPWING),
        ("336 ACSR 26/7", 1, "Linnet ACSR 336.4 kcmil 26/7"),
        ("336,400 ACSR 26/7", 1, "Linnet ACSR 336.4 kcmil 26/7"),
        ("795 AAC 37 str", 1, "Arbutus AAC 795 kcmil 37 strand"),
        ("4/0 ACSR", 1, "Penguin ACSR 4/0 AWG 6/1"),
        ("4/0 Cu (7)", 1, "Copper 4/0 AWG 7 strand"),
        ("No. 2 ACSR 6/1", 1, "Sparrow ACSR 2 AWG 6/1"),
        ("500 MCM HD bare Cu 37-str", 1, "Copper 500 kcmil 37 strand"),
        ("bittern acsr", 1, "Bittern ACSR 1272 kcmil 45/7"),
        ('3.5" SPS 6063-T6', 1, "3-1/2 in sch 40 6063 pipe"),
        ('4" IPS Sch-80 6063 T6 Al bus', 1, PIPE),
        ("4-in sch 80 6063", 1, PIPE),
        ('2" SPS Cu', 1, "2 in regular copper pipe"),
        ('2" EHPS Cu tubing', 1, "2 in extra strong copper pipe"),
        ('2-1/2" Sch 40 6063', 1, "2-1/2 in sch 40 6063 pipe"),
        ('2-2-1/2" Sch 40 6063', 2, "2-1/2 in sch 40 6063 pipe"),
        ("2 angles 4x4x1/4", 1, "2 angles 4 x 4 x 1/4 in aluminum"),
        ("4x4x1/4 UABC", 1, "4 x 4 x 1/4 in aluminum angle"),
        ("(2) 4x4x1/4 UABC", 1, "2 angles 4 x 4 x 1/4 in aluminum"),
        ('2 x 1/4" x 4" Cu bar', 1, "2 bars 1/4 x 4 in copper"),
        ("(3) 1/2 x 4 Cu bars flat", 1, "3 bars 1/2 x 4 in copper flat"),
    ],
)
def test_names_as_engineers_type_them(typed, count, name):
    conductor, warnings = found(typed)
    assert (conductor.parallel, conductor.name, warnings) == (count, name, "")


@pytest.mark.parametrize(
    ("typed", "name", "doubt"),
    [
        ("266.8 Partridge 26/7", "Partridge ACSR 266.8 kcmil 26/7", "also fits Partridge ACSS"),
        ("rail", "Rail ACSR 954 kcmil 45/7", "also fits Rail ACSS"),
        ("acss 1272", "Pheasant ACSS 1272 kcmil 54/19", "also fits Bittern ACSS"),
        ("woodcock", "Woodcock ACSS 336.4 kcmil 22/7", "State the family"),
        ("1/8x4 bar", "1/8 x 4 in copper bar", "State the family, metal"),
        ('4" IPS 6063', "4 in sch 40 6063 pipe", "states no wall"),
        ("4in sch80 6063-T4", PIPE, "T4"),
        ("#5 Cu stranded", "Copper 5 AWG solid", "no stranded one"),
        ("2-Sparrow", "Sparrow ACSR 2 AWG 6/1", 'begin with "2 x"'),
        ("bundled Drake ACSR", DRAKE, "two to a phase"),
    ],
)
def test_what_a_name_leaves_open_is_announced(typed, name, doubt):
    conductor, warnings = found(typed)
    assert conductor.name == name
    assert doubt in warnings


@pytest.mark.parametrize(
    "typed",
    [
        "Drake ACSR/TW",
        "Drake/AW",
        "795 ACSR 26/19",
        "337 ACSR 26/7",
        "#7 Cu 3 strand",
        '2" solid copper',
        "500 soft drawn copper 19",
        '2" sch 40 copper',
        '4" Al SPS',
        "2 795 ACSR 26/7",
        "twin (3) drake acsr",
        '2-1/4"x4" Cu bar',
        "4x4x1/4 Al bus bar",
        "2x4x1/4 6063 tube",
        "4 x 1/4 6063 square tube",
        "12 x 1/2 6063",
        "8 in pipe 1/4 wall 6063",
        '4" pipe .337 wall 6063',
        "4.5 OD x .337 wall Al tube",
        "4x3x1/4 Al angle",
        "3-4x4x1/4 UABC",
        "100x10 Cu bar",
        "1/2 x 40 Cu bar",
        "2 OD x 1.5 wall 6063 tube",
        "1/2x4 Cu 6101 bar",
    ],
)
def test_a_name_that_could_be_misread_is_refused(typed):
    with pytest.raises(InputError):
        found(typed)


@pytest.mark.parametrize(
    ("typed", "square_inches", "iacs", "assumed"),
    [
        ("1/2x4 Cu bar", 2, 98, "98 % IACS"),
        ("(3) 1/2x4 Cu bar", 6, 98, "a gap of one thickness"),
        ("100 x 10 mm 6061 bar", 1000 / 25.4**2, 43, "43 % IACS"),
        ("6x6x1/2 UABC", 5.75, 55, "alloy 6101"),
        ("4 x 1/4 6063 tube", math.pi * (2**2 - 1.75**2), 55, "4 in is the outside diameter"),
    ],
)
def test_a_whole_size_needs_no_catalog_row(write, typed, square_inches, iacs, assumed):
    conductor, _ = found(typed)
    assert (conductor.shape.area / INCH**2, conductor.conductivity) == (pytest.approx(square_inches), iacs)
    assert conductor.mass == pytest.approx(square_inches * INCH**2 * (8890 if iacs == 98 else 2703))
    assert assumed in conductor.source
    assert found(conductor.name)[0].shape == conductor.shape
    row = "\n".join(",".join(f'"{cell}"' for cell in cells) for cells in (conductor.row, conductor.row.values()))
    listed, _ = found(conductor.name, catalog=write("row.csv", row))
    assert (listed.shape, listed.conductivity, listed.source) == (conductor.shape, iacs, conductor.source)


@pytest.mark.parametrize("typed", ["2-795 ACSR 26/7", "(2) 1/4x4 Cu bar", "2 x twin drake acsr"])
def test_a_count_stated_twice_counts_once(typed):
    assert found(typed, parallel=2)[0] == found(typed)[0]
    for other in (1, 3):
        with pytest.raises(InputError, match=f"the name gives 2 per phase .* but the count is {other}"):
            found(typed, parallel=other)


def test_a_bundle_rates_as_its_conductors_in_parallel(run):
    def amps(*arguments):
        return run("ampacity", *arguments, "--ambient", "35C", "--format", "json").json["amps"]

    assert amps("Twin Drake ACSR", "--parallel", "2") == pytest.approx(2 * amps("drake acsr"), abs=1)
    assert run("table", "1-795 ACSR 26/7", "--parallel", "2").refused("State one number")
    assert "makes 4 bars per phase" in run("table", "2 bars 1/4x4 copper", "--parallel", "2", "--derating", "0.9").err


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Ratings for 795 ACSR Drake at 230 kV", [DRAKE]),
        ("4in_sch80_6063_rev2", [PIPE]),
        ("3_5in_sch40_6063.xlsx", ["3-1/2 in sch 40 6063 pipe"]),
        ('Akron, table 2: 4" Sch. 80 6063-T6 bus, 35 °C', [PIPE]),
        ("4in sch80", [PIPE, "4 in sch 80 6061 pipe"]),
        ("Drake ACSR (2)", [DRAKE]),
        ("Bus 2 - 795 ACSR Drake", [DRAKE]),
        ("Drake", ["Drake ACCR 824 kcmil 26/19", DRAKE, "Drake ACSS 795 kcmil 26/7"]),
        ("Drake ACSR and Lapwing ACSR", [DRAKE, LAPWING]),
        ("Copper bar 1/2x4 ratings", ["1/2 x 4 in copper bar"]),
        ("Drake ACSS/TW ratings", []),
        ("7in sch80 6063", []),
        ("Akron Substation", []),
        ("Aluminum bus ratings, summer 2024", []),
    ],
)
def test_conductors_mentioned_in_a_title(text, names):
    assert [(one.name, one.parallel) for one in built_in().mentioned_in(text)] == [(name, 1) for name in names]


def test_a_bundle_or_a_company_name_in_a_title():
    catalog = built_in().with_names({"BUS-7": "2-1590 ACSR 45/7"})
    for text in ("Ratings of twin Lapwing ACSR, 230kV", "Summer ratings for BUS-7"):
        assert [(one.name, one.parallel) for one in catalog.mentioned_in(text)] == [(LAPWING, 2)]


NUMBERS = "0 1 2 4 9 1/2 1/0 0/0 4/0 .5 26/7 795 1,590 6063 ½ ² ٣ 1e999 " + "9" * 50
WORDS = '-T6 x × - ( ) # " mm in twin bundled bar bars angle tube OD wall Cu Al ACSR drake flat sch80 IPS /phase'
PIECES = f"{NUMBERS} {WORDS}".split()


@settings(max_examples=600, derandomize=True, deadline=None, database=None)
@given(st.text() | st.lists(st.sampled_from(PIECES + [" "] * 20), max_size=14).map("".join))
def test_any_text_gives_a_conductor_or_an_input_error(text):
    with collecting_warnings():
        built_in().mentioned_in(text)
        built_in().search(text)
        with suppress(InputError):
            assert built_in().find(text).shape.area > 0
