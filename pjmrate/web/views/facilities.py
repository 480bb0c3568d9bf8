"""The views that rate facilities."""

from functools import partial
from typing import Any

from pjmrate import units
from pjmrate.api.facilities import ORDER_881_HOURS, FacilityJob, ForecastJob, RealtimeJob, SeasonalJob
from pjmrate.api.jobs.doors import Profile, Result, parse_in_range
from pjmrate.errors import InputError, warn
from pjmrate.web.forms import Form
from pjmrate.web.views.shown import Download, Shown, View


def _profile(form: Form) -> Profile:
    profile = form.profile()
    if profile.rated_as and any(name.startswith("limit_") for name in form.changed):
        warn("The limits typed here have no effect on an element whose rated_as class states its own.")
    return profile


def _seasons(form: Form) -> dict[str, float]:
    with form.field("seasons"):
        pairs = [pair.partition("=") for pair in form.listed("seasons")]
        if not all(equals for _, equals, _ in pairs):
            raise InputError("write them like summer=95F; winter=50F.")
        return {name.strip(): parse_in_range(text, units.TEMPERATURE, "ambient_c") for name, _, text in pairs}
    return {}


def _with_weather(form: Form) -> dict[str, Any]:
    """The fields of a job that can write a proposal."""
    fields = {
        "facilities": form.files["facilities"][0],
        "weather": tuple(form.files.get("weather", ())),
        "timezone": form.typed.get("timezone"),
    }
    if "trolie" not in form.typed:
        return fields
    proposal = {"provider": form.typed.get("provider"), "trolie_unit": form.typed.get("trolie_unit", "amps")}
    return fields | {"trolie": True, **proposal}


def _with_documents(result: Result, stem: str) -> Shown:
    shown = Shown.of(result)
    shown.downloads["xlsx"] = Download("Excel", f"{stem}.xlsx", result.excel)
    shown.downloads["pdf"] = Download("PDF", f"{stem}.pdf", result.pdf)
    return shown


def facility(form: Form) -> Shown | None:
    profile, seasons = _profile(form), _seasons(form)
    form.done()
    if not form.files.get("facilities"):
        return None
    result = form.run(FacilityJob, profile, facilities=form.files["facilities"][0], seasons_c=seasons)
    shown = Shown.of(result)
    _, *volumes = [name for name in result.outcome.files if name.endswith(".pdf")]
    for number, name in enumerate(volumes, 1):
        shown.downloads[f"volume-{number}"] = Download(f"Volume {number}", name, partial(result.file, name))
    return shown


def forecast(form: Form) -> Shown | None:
    profile, hours, seasons = _profile(form), form.number("hours", units.NUMBER), _seasons(form)
    margin, growth = (form.number(name, units.TEMPERATURE_STEP) for name in ("margin", "margin_per_day"))
    form.done()
    if not (form.files.get("facilities") and form.files.get("weather")):
        return None
    if hours is not None and hours % 1:
        raise InputError("give a whole number of hours.", "hours")
    result = form.run(
        ForecastJob,
        profile,
        hours=ORDER_881_HOURS if hours is None else int(hours),
        start=form.typed.get("start"),
        exact="exact" in form.typed,
        margin_c=margin or 0.0,
        margin_per_day_c=growth or 0.0,
        warmer_end="warmer_end" in form.typed,
        seasonal_fallback="fallback" in form.typed,
        seasons_c=seasons,
        **_with_weather(form),
    )
    return _with_documents(result, "forecast")


def realtime(form: Form) -> Shown | None:
    profile, margin = _profile(form), form.number("margin", units.TEMPERATURE_STEP)
    form.done()
    if not (form.files.get("facilities") and form.files.get("weather")):
        return None
    own = {"at": form.typed.get("start"), "exact": "exact" in form.typed, "margin_c": margin or 0.0}
    return _with_documents(form.run(RealtimeJob, profile, **own, **_with_weather(form)), "realtime")


def seasonal(form: Form) -> Shown | None:
    profile, seasons, percentile = _profile(form), _seasons(form), form.number("percentile", units.PERCENT)
    form.done()
    if not form.files.get("facilities"):
        return None
    own = {"seasons_c": seasons, "percentile": percentile, "start": form.typed.get("start")}
    return Shown.of(form.run(SeasonalJob, profile, **own, **_with_weather(form)))


_LIST = {"facilities": "facilities"}
_BOTH = _LIST | {"weather": "weather"}
VIEWS = {
    "facility": View("Facilities", "facility", facility, "Drop in a facility list.", _LIST),
    "forecast": View("Hourly ratings", "forecast", forecast, "Drop in a facility list and a weather forecast.", _BOTH),
    "realtime": View("This hour", "realtime", realtime, "Drop in a facility list and the latest weather.", _BOTH),
    "seasonal": View("Seasons", "seasonal", seasonal, "Drop in a facility list, and any weather history.", _BOTH),
}
