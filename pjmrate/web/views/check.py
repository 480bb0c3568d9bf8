"""The view that checks a legacy table."""

from pjmrate.api.check import CheckJob, Tolerance
from pjmrate.web.forms import Form
from pjmrate.web.views.shown import Shown, View


def check(form: Form) -> Shown | None:
    tolerance = Tolerance()
    with form.field("tolerance"):
        tolerance = Tolerance.parse(form.typed.get("tolerance", "1%"))
    is_chosen = not form.typed.keys().isdisjoint(("pick", "conductor", "search"))
    whose = form.typed.setdefault("whose", "chosen" if is_chosen else "named")
    errors, conductor = dict(form.errors), form.conductor()
    listed = form.files.get("facilities")
    if whose == "named" or listed:
        form.errors, conductor = errors, None
    profile = form.profile(conductor)
    form.done()
    if not (sources := form.files.get("legacy")):
        return None
    result = form.run(
        CheckJob,
        profile,
        legacy_files=tuple(sources),
        conductor=conductor,
        facilities=listed[0] if listed else None,
        tolerance=tolerance,
        explain="explain" in form.typed,
        ambient_unit=form.typed.get("ambient_unit"),
    )
    return Shown.of(result)


_PROMPT = "Drop in one spreadsheet of ratings, or several."
VIEWS = {
    "check": View("Check a legacy table", "check", check, _PROMPT, {"legacy": "legacy", "facilities": "facilities"})
}
