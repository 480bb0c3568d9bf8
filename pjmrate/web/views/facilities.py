"""The views that rate facilities."""

from pjmrate import units
from pjmrate.api.facilities import ORDER_881_HOURS, ForecastJob
from pjmrate.errors import InputError
from pjmrate.web.forms import Form
from pjmrate.web.views.shown import Download, Shown, View


def forecast(form: Form) -> Shown | None:
    profile, hours = form.profile(), form.number("hours", units.NUMBER)
    margin = form.number("margin", units.TEMPERATURE_STEP)
    form.done()
    if not (form.files.get("facilities") and form.files.get("weather")):
        return None
    if hours is not None and hours % 1:
        raise InputError("give a whole number of hours.", "hours")
    result = form.run(
        ForecastJob,
        profile,
        facilities=form.files["facilities"][0],
        weather=tuple(form.files["weather"]),
        hours=ORDER_881_HOURS if hours is None else int(hours),
        start=form.typed.get("start"),
        timezone=form.typed.get("timezone"),
        exact="exact" in form.typed,
        margin_c=margin or 0.0,
        seasonal_fallback="fallback" in form.typed,
    )
    shown = Shown.of(result)
    shown.downloads["xlsx"] = Download("Excel", "forecast.xlsx", result.excel)
    shown.downloads["pdf"] = Download("PDF", "forecast.pdf", result.pdf)
    return shown


_UPLOADS = {"facilities": "facilities", "weather": "weather"}
VIEWS = {
    "forecast": View(
        "Hourly ratings", "forecast", forecast, "Drop in a facility list and a weather forecast.", _UPLOADS
    )
}
