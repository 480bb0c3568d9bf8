"""The view that sizes a bus and reviews it."""

from pjmrate import units
from pjmrate.api.design import Requirement, ReviewJob, SizeJob, required_amps
from pjmrate.api.jobs.doors import Medium
from pjmrate.web.forms import Form
from pjmrate.web.views.shown import Download, Shown, View

_SIZED, _REVIEWED = 20, 5


def size(form: Form) -> Shown | None:
    profile, kv = form.profile(), form.number("kv", units.KILOVOLTS)
    form.typed.setdefault("ambient", "40C")
    loads = [
        (form.number(name, units.CURRENT), form.number(mva, units.MVA), kv, name)
        for name, mva in (("current", "mva"), ("emergency", "emergency_mva"))
    ]
    ambient = form.number("ambient", units.TEMPERATURE, "ambient_c")
    cap = form.number("max_temperature", units.TEMPERATURE, "limit_c")
    span, chosen = form.number("span", units.LENGTH), []
    with form.field("review"):
        chosen = [form.catalog.find(name) for name in form.listed("review")]
    form.done()
    amps, emergency = (required_amps(*load) for load in loads)
    if amps is None or ambient is None:
        return None
    requirement = Requirement(amps, ambient, emergency, form.typed.get("emergency_rating"), cap, span)
    filters = {"shapes": form.listed("only_shape"), "materials": form.listed("only_material")}
    sized = form.run(SizeJob, profile, requirement=requirement, top=_SIZED, **filters)
    reviewed = tuple(chosen or (study.listed for study in sized.outcome.studies[:_REVIEWED]))

    def review(kind: str, label: str) -> Download:
        name = f"design-review.{kind}"
        return Download(
            f"Design review, {label}",
            name,
            lambda: form.run(ReviewJob, profile, conductors=reviewed, requirement=requirement).file(name),
        )

    downloads = {"xlsx": review("xlsx", "Excel"), "pdf": review("pdf", "PDF")} if reviewed else {}
    return Shown(sized.document(Medium.PAGE), downloads)


VIEWS = {"size": View("Size a bus", "size", size, "Enter the current, or the MVA and kV, that the bus must carry.")}
