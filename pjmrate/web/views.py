"""The four views. Each turns a form into what the page shows and what it offers to download."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from pjmrate import units
from pjmrate.api.check import run_check
from pjmrate.api.design import run_review, run_sizing
from pjmrate.api.facilities import FacilityJob
from pjmrate.api.publishing import prepare
from pjmrate.assumptions.profile_text import profile_toml
from pjmrate.assumptions.record import Record
from pjmrate.assumptions.study import Study
from pjmrate.errors import InputError
from pjmrate.readers.cells.reading import Reading
from pjmrate.reports.check import check_document
from pjmrate.reports.facilities.ratings import forecast_csv, forecast_document
from pjmrate.reports.parts import caution_texts
from pjmrate.reports.render.document import Block, Document, SideBySide
from pjmrate.reports.render.excel import as_excel
from pjmrate.reports.render.files import file_stem
from pjmrate.reports.render.pdf import as_pdf
from pjmrate.reports.tables import pages as layouts
from pjmrate.reports.tables.workbook import conductor_workbook
from pjmrate.studies.check.recompute import Tolerance
from pjmrate.studies.design.size import Requirement, matching, required_amps
from pjmrate.studies.facilities.facility import Screening
from pjmrate.studies.facilities.forecast import ORDER_881_HOURS, ForecastOptions
from pjmrate.studies.tables.rating_table import RatingTable
from pjmrate.weather.clock import optional_zone
from pjmrate.web.forms import Form

_SIZED, _REVIEWED, _CELLS_LISTED, _FACILITIES_SHOWN = 20, 5, 50, 3


class Download(NamedTuple):
    label: str
    make: Callable[[], bytes]


@dataclass
class Shown:
    document: Document
    stem: str
    downloads: dict[str, Download] = field(default_factory=dict)  # by extension


def _both(document: Callable[[], Document], what: str = "") -> dict[str, Download]:
    return {
        "xlsx": Download(f"{what}Excel", lambda: as_excel(document())),
        "pdf": Download(f"{what}PDF", lambda: as_pdf(document())),
    }


def rate(form: Form) -> Shown:
    compare_wind = form.number("compare_wind", units.SPEED, "wind_mps")
    study, scale = form.study(), "C" if form.typed.get("scale") == "C" else "F"
    table = RatingTable.of(study)
    blocks: list[Block] = [
        *caution_texts([study]),
        layouts.glance(table),
        SideBySide(layouts.facts_table(study), layouts.drawing(study)),
        layouts.rating_chart(table, scale),
        *layouts.rating_tables(table, [scale]),
    ]
    downloads = {
        "xlsx": Download("Excel", lambda: conductor_workbook(*prepare(study, compare_wind))),
        "pdf": Download("PDF", lambda: as_pdf(layouts.report_document(*prepare(study, compare_wind)))),
    }
    return Shown(
        Document(study.conductor.name, layouts.limits_line(study), blocks, Record.of_study(study).stamp),
        file_stem(study.conductor.name),
        downloads,
    )


def size(form: Form) -> Shown | None:
    profile, kv = form.profile(), form.number("kv", units.KILOVOLTS)
    form.typed.setdefault("ambient", "40C")
    loads = [
        (form.number(name, units.CURRENT), form.number(mva, units.MVA), kv, name)
        for name, mva in (("current", "mva"), ("emergency", "emergency_mva"))
    ]
    ambient, cap = (
        form.number("ambient", units.TEMPERATURE, "ambient_c"),
        form.number("max_temperature", units.TEMPERATURE, "limit_c"),
    )
    span, chosen = form.number("span", units.LENGTH), []
    with form.field("review"):
        chosen = [
            Study(form.catalog.find(name), profile) for name in form.typed.get("review", "").split(";") if name.strip()
        ]
    form.done()
    amps, emergency = (required_amps(*load) for load in loads)
    if amps is None or ambient is None:
        return None
    requirement = Requirement(amps, ambient, emergency, form.typed.get("emergency_rating"), cap, span)
    filters = ([form.typed[name]] if name in form.typed else [] for name in ("only_shape", "only_material"))
    _, studies, document, _ = run_sizing(matching(form.catalog.conductors, *filters), profile, requirement, _SIZED)
    reviewed = chosen or studies[:_REVIEWED]
    return Shown(
        document,
        "design-review",
        _both(lambda: run_review(reviewed, requirement)[1], "Design review, ") if reviewed else {},
    )


def check(form: Form) -> Shown | None:
    tolerance = Tolerance()
    with form.field("tolerance"):
        tolerance = Tolerance.parse(form.typed.get("tolerance", "1%"))
    study = form.study()
    if not (sources := form.files.get("legacy")):
        return None
    with form.field("legacy"):
        checked, explanation, record = run_check(
            sources[0], study, tolerance, "explain" in form.typed, Reading(), form.typed.get("ambient_unit")
        )
    form.done()
    downloads = _both(lambda: check_document(checked, explanation, record, 2000))
    if explanation and explanation.fits and explanation.best.changes:
        downloads["toml"] = Download("Profile", lambda: profile_toml(explanation.best.profile).encode())
    return Shown(check_document(checked, explanation, record, _CELLS_LISTED), "regression-check", downloads)


def forecast(form: Form) -> Shown | None:
    profile, hours, margin, zone = (
        form.profile(),
        form.number("hours", units.NUMBER),
        form.number("margin", units.TEMPERATURE_STEP),
        None,
    )
    with form.field("timezone"):
        zone = optional_zone(form.typed.get("timezone"))
    form.done()
    if not (form.files.get("facilities") and form.files.get("weather")):
        return None
    job = FacilityJob(
        form.files["facilities"][0], form.files["weather"], form.catalog, profile, Reading(), Screening(), zone
    )
    with form.field("facilities"):
        _ = job.facilities
    with form.field("weather"):
        _ = job.weather
    form.done()
    if hours is not None and hours % 1:
        raise InputError("give a whole number of hours.", "hours")
    options = ForecastOptions(
        ORDER_881_HOURS if hours is None else int(hours),
        exact="exact" in form.typed,
        margin=margin or 0.0,
        seasonal_fallback="fallback" in form.typed,
    )
    result = job.forecast(form.typed.get("start"), options)
    record = job.forecast_record(result, options)
    downloads = {"csv": Download("CSV", lambda: "".join(forecast_csv(result, record)).encode("utf-8-sig"))}
    return Shown(
        forecast_document(result, record, _FACILITIES_SHOWN),
        "forecast",
        downloads | _both(lambda: forecast_document(result, record, 20)),
    )


class View(NamedTuple):
    label: str
    show: Callable[[Form], Shown | None]
    prompt: str = ""  # until there is something to show
    uploads: bool = False


VIEWS = {
    "": View("Rate a conductor", rate),
    "size": View("Size a bus", size, "Enter the current, or the MVA and kV, that the bus must carry."),
    "check": View(
        "Check a legacy table", check, "Choose the conductor, then drop in a spreadsheet with its ratings.", True
    ),
    "forecast": View("Hourly ratings", forecast, "Drop in a facility list and a weather forecast.", True),
}
