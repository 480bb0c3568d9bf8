"""The view that checks a legacy table."""

from pjmrate.api.check import CheckJob, Tolerance
from pjmrate.web.forms import Form
from pjmrate.web.views.shown import Shown, View


def check(form: Form) -> Shown | None:
    tolerance = Tolerance()
    with form.field("tolerance"):
        tolerance = Tolerance.parse(form.typed.get("tolerance", "1%"))
    conductor = form.conductor()
    profile = form.profile(conductor)
    form.done()
    if not (sources := form.files.get("legacy")):
        return None
    result = form.run(
        CheckJob,
        profile,
        legacy_file=sources[0],
        conductor=conductor,
        tolerance=tolerance,
        explain="explain" in form.typed,
        ambient_unit=form.typed.get("ambient_unit"),
    )
    return Shown.of(result)


_PROMPT = "Choose the conductor, then drop in a spreadsheet with its ratings."
VIEWS = {"check": View("Check a legacy table", "check", check, _PROMPT, {"legacy": "legacy"})}
