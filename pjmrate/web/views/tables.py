"""The view that rates one conductor."""

from pjmrate import units
from pjmrate.api.tables.report import ReportJob, page_document
from pjmrate.web.forms import Form
from pjmrate.web.views.shown import Shown, View, downloads_of


def rate(form: Form) -> Shown:
    compare_wind = form.number("compare_wind", units.SPEED, "wind_mps")
    conductor = form.conductor()
    result = form.run(ReportJob, form.profile(conductor), conductors=(conductor,), compare_wind_mps=compare_wind)
    return Shown(page_document(result, "C" if form.typed.get("scale") == "C" else "F"), downloads_of(result))


VIEWS = {"": View("Rate a conductor", "rate", rate)}
