"""The view that sizes a bus and reviews it."""

from pjmrate.api.design import Requirement, ReviewJob, SizeJob, few_of_each, joined
from pjmrate.api.jobs.doors import Medium, Result
from pjmrate.api.requirements import numbers_of, requirement_of, system_of
from pjmrate.web.forms import Form
from pjmrate.web.views.shown import Download, Shown, View

_REVIEWED = 5  # by default, where only the rating is asked for


def size(form: Form) -> Shown | None:
    profile = form.profile()
    form.typed.setdefault("ambient", "40C")
    numbers, named = numbers_of(form.number), []
    with form.field("review"):
        named = [form.catalog.find(name) for name in form.listed("review")]
    form.done()
    has_current = numbers["current"] is not None or numbers["mva"] is not None
    if not has_current and not (named and numbers["fault"]):
        return None
    requirement = _requirement(numbers, form.typed, has_current)
    required = {"requirement": requirement, "units": system_of(form.typed)}
    sized = None
    if has_current:
        shapes, materials = form.listed("only_shape"), form.listed("only_material")
        listing = {"shapes": shapes, "materials": materials, "top": few_of_each(shapes), "by_shape": True}
        sized = form.run(SizeJob, profile, **listing, **required)
    listed = [study.listed for study in sized.outcome.studies] if sized else []
    reviewed = tuple(named or listed[: 1 if requirement.is_mechanical else _REVIEWED])
    documents = [sized.document(Medium.PAGE)] if sized else []
    if not reviewed:
        return Shown(documents[0])
    review = form.run(ReviewJob, profile, conductors=reviewed, **required)
    if named or requirement.is_mechanical:
        documents.insert(0 if named else 1, review.document(Medium.PAGE))
    return Shown(joined(documents), _downloads(review))


def _requirement(numbers: dict[str, float | None], texts: dict[str, str], has_current: bool) -> Requirement:
    """The form always holds an ambient and an emergency rating, whether or not they are wanted."""
    if numbers["emergency"] is None and numbers["emergency_mva"] is None:
        texts = {name: text for name, text in texts.items() if name != "emergency_rating"}
    return requirement_of(numbers if has_current else numbers | {"ambient": None}, texts)


def _downloads(review: Result) -> dict[str, Download]:
    def download(kind: str, label: str) -> Download:
        name = f"design-review.{kind}"
        return Download(f"Design review, {label}", name, lambda: review.file(name))

    return {"xlsx": download("xlsx", "Excel"), "pdf": download("pdf", "PDF")}


VIEWS = {"size": View("Size a bus", "size", size, "Enter the current, or the MVA and kV, that the bus must carry.")}
