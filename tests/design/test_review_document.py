import math
import re

import openpyxl
import pytest
from conftest import PIPE, need
from published import reviewed
from pypdf import PdfReader

import pjmrate
from pjmrate.assumptions.profile import PJM
from pjmrate.assumptions.study import Study
from pjmrate.reports.design.drawings import longest_spans
from pjmrate.reports.design.working import all_steps
from pjmrate.reports.render import pdf
from pjmrate.studies.design.review import Review

CURRENT = ["--current", 1200, "--ambient", "40C", "--fault", "24kA", "--clearing", "0.25s", "--x-over-r", 20]
US = ["--spacing", "9ft", "--span", "30ft", "--ice", "0.5in", "--wind-pressure", "4psf", "--insulator", "2000lbf"]
SI = ["--spacing", "2.7432m", "--span", "9.144m", "--ice", "12.7mm", "--wind-pressure", "191.521Pa"]
SI += ["--insulator", "8.896443kN"]
RUS = ["3in sch40 6063", *CURRENT, "--supports", 3, "--kv", 115, "--height", "12ft", "--pdf-engine", "typst"]
EVERYTHING = {
    "amps": 1500,
    "ambient_c": 40,
    "emergency_amps": 1800,
    "span_m": 9,
    "fault_amps": 40e3,
    "clearing_s": 0.3,
    "x_over_r": 17,
    "spacing_m": 3,
    "supports": 3,
    "ice_m": 0.01,
    "wind_pressure_pa": 300,
    "insulator_rating_n": 9000,
    "kv": 230,
    "height_m": 6,
    "bundle_spacing_m": 0.4,
    "damper_kg_per_m": 0.5,
}


def by_hand(numbers):
    symbols = {"×": "*", "−": "-", "^": "**", "²": "**2", "⁴": "**4", "√": "sqrt", "π": "pi", "ln": "log"}
    return eval(re.sub("|".join(map(re.escape, symbols)), lambda found: symbols[found[0]], numbers), vars(math).copy())


@pytest.mark.parametrize(
    ("name", "parallel", "changes", "least"),
    [
        (PIPE, None, {"support_factor": 0.9}, 38),
        ("2in regular copper", None, {"force_factor": 0.67, "supports": "fixed"}, 37),
        ("1in sch40 6063", None, {"ice_m": None, "wind_pressure_pa": None}, 30),
        ("drake acsr", 3, {}, 19),
        ("3 bars 1/4x4 copper", None, {}, 46),
        ("2 angles 4 x 4 x 1/4 in aluminum", None, {}, 36),
        ("2 bars 1/4x4 copper flat", None, {}, 36),
        ("drake acsr", None, {"amps": 1000, "emergency_amps": 1200}, 22),
        ("1in sch40 6063", None, {"supports": None, "x_over_r": None}, 28),
    ],
)
def test_every_line_of_the_working_gives_its_result_by_hand(name, parallel, changes, least):
    conductor = pjmrate.find_conductor(name, parallel=parallel, derating=parallel and 0.9)
    tables = all_steps(reviewed(conductor, **EVERYTHING | changes))
    steps = [step for table in tables.values() for step in table if step.numbers]
    assert len(steps) >= least
    for step in steps:
        assert by_hand(step.numbers) == pytest.approx(step.value, rel=5e-4), step


def test_the_chart_shortens_the_span_as_the_fault_grows():
    span = reviewed(pjmrate.find_conductor(PIPE), **EVERYTHING | {"wind_pressure_pa": 0}).span
    currents, spans = longest_spans(span, 40e3)
    assert spans["Insulator"] * currents**2 == pytest.approx(span.longest["Insulator"] * 40e3**2)
    assert spans["Sag"] == pytest.approx(span.longest["Sag"])


def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.mark.parametrize("engine", ["typst", "weasyprint"])
def test_the_first_page_holds_every_check(run, tmp_path, engine):
    need(engine == "typst" or pdf._weasyprint(), "Pango")
    assert run("review", *RUS, *US, "--pdf-engine", engine).code == 0
    first, *rest = pages(tmp_path / "output/design-review.pdf")
    for check in ("Normal current", "Fault heating", "Bending stress", "Sag", "Insulator"):
        assert re.search(rf"{check} [\d.]+ [\d.]+ \S+ [\d.]+ PASS", first), check
    assert "Sag governs" in first
    assert "not checked" not in first.lower()
    assert "0.866 × 24000² / 2.7432" in " ".join(rest)
    book = openpyxl.load_workbook(tmp_path / "output/design-review.xlsx")
    assert len(book["Working  3 in sch 40 6063 pipe"]._images) == 2


def test_what_was_not_checked_never_reads_as_a_pass(run):
    shown = run("review", "4x4x3/8 angle", *RUS[1:], *US).out
    assert "INCOMPLETE. Not checked: bending stress, sag, insulator" in " ".join(shown.split())
    assert re.search(r"Sag +not checked +the equations cover single tubes only", shown)
    assert [line.split()[0] for line in shown.splitlines() if "PASS" in line] == ["Normal", "Fault"]


def test_us_and_si_units_in_and_out(run):
    us, si = (run("review", *RUS, *typed, "--format", "json").json[0] for typed in (US, SI))
    figures = [name for name, value in us.items() if isinstance(value, float)]
    assert len(figures) > 20
    assert [si[name] for name in figures] == pytest.approx([us[name] for name in figures], rel=1e-5)
    assert re.search(r"Sag +1\.627 +1\.8 +in", run("review", *RUS, *US).out)
    for typed in (SI, [*US, "--units", "si"]):
        assert re.search(r"Sag +41\.3\d +45\.72 +mm", run("review", *RUS, *typed).out)


@pytest.mark.parametrize(
    ("option", "typed", "named"),
    [
        ("--spacing", "2in", "phase spacing"),
        ("--clearing", "-0.25s", "clearing time"),
        ("--insulator", "1200", "--insulator"),
        ("--wind-pressure", "40mph", "--wind-pressure"),
        ("--units", "furlongs", "units"),
    ],
)
def test_the_command_refuses_by_name_and_writes_nothing(run, tmp_path, option, typed, named):
    assert run("review", *RUS, *US, option, typed).refused(named)
    assert not (tmp_path / "output").exists()


def test_the_cure_for_a_low_fault_limit_works(run):
    cure = re.search(r'(--fault-limit) "(.*?)"', run("review", *RUS, *US, "--fault-limit", "80C").err)
    assert run("review", *RUS, *US, *cure.groups()).code == 0


def test_an_input_that_enters_no_figure_brings_a_warning(run):
    assert "no effect" not in run("review", *RUS, *US).err
    assert "--bundle-spacing has no effect" in run("review", *RUS, *US, "--bundle-spacing", "18in").err


def test_a_review_reproduces_from_its_pdf(run):
    assert run("review", *RUS, *SI).code == 0
    assert run("reproduce", "output/design-review.pdf").code == 0


@pytest.mark.parametrize("name", [PIPE, "4x4x3/8 angle", "4 bars 1/8x4 copper", "2 bars 1/2x4 copper flat"])
@pytest.mark.parametrize(
    "settings",
    [{"method": "ieee605"}, {"method": "cautious"}, {"wind_mps": 0.0, "still_air_floor": True}, {"wind_angle": 30.0}],
)
def test_convection_is_worked_for_every_shape_and_method(name, settings):
    review = Review(Study(pjmrate.find_conductor(name), PJM.changed(**settings)), pjmrate.Requirement(1500, 40))
    for steps in filter(None, all_steps(review).values()):
        assert by_hand(next(step.numbers for step in steps if step.name == "Convection")) > 0
        for step in steps:
            assert not step.numbers or by_hand(step.numbers) == pytest.approx(step.value, rel=5e-4), step


def test_the_cautious_rating_has_its_own_working():
    stack = "4 bars 1/8x4 copper"
    steps = all_steps(reviewed(pjmrate.find_conductor(stack), amps=4000, ambient_c=35))
    rating = steps["Normal current: the rating at 90 °C (method cautious)"][-1]
    assert by_hand(rating.numbers) == pytest.approx(pjmrate.ampacity(stack, 35, method="cautious").amps, rel=5e-4)


def test_a_rigid_sections_mass_is_said_to_be_computed(run, tmp_path):
    run("review", *RUS, *US)
    assert re.search(r"Mass [^A-Z]* section × 2703 kg/m³", pages(tmp_path / "output/design-review.pdf")[1])
