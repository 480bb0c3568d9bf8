"""The view that rates one conductor."""

from pjmrate import units
from pjmrate.api.tables.report import ReportJob, page_document
from pjmrate.api.tables.workbook import FILE, WorkbookJob
from pjmrate.web.forms import Form
from pjmrate.web.views.shown import Download, Shown, View, downloads_of


def rate(form: Form) -> Shown:
    compare_wind = form.number("compare_wind", units.SPEED, "wind_mps")
    conductor = form.conductor()
    profile = form.profile(conductor)
    result = form.run(ReportJob, profile, conductors=(conductor,), compare_wind_mps=compare_wind)

    def dropdown() -> bytes:
        return form.run(WorkbookJob, profile, opening=conductor, compare_wind_mps=compare_wind).file(FILE)

    downloads = downloads_of(result) | {"workbook": Download("drop-down workbook", FILE, dropdown)}
    return Shown(page_document(result, "C" if form.typed.get("scale") == "C" else "F"), downloads)


VIEWS = {"": View("Rate a conductor", "rate", rate)}
