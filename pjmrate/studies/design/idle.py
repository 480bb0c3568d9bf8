"""The inputs of a requirement that enter no figure of a run."""

from collections.abc import Callable, Sequence

from pjmrate.studies.design.requirement import Requirement
from pjmrate.studies.design.review import Review

# The options, the fields that hold them, why they may be idle, and whether a review uses them.
_USES: list[tuple[dict[str, str], str, Callable[[Review], object]]] = [
    ({"ambient_c": "ambient", "max_c": "max-temperature"}, "no current is required", lambda review: review.currents),
    (
        {"emergency_rating": "emergency-rating"},
        "no emergency current is required",
        lambda review: review.requirement.emergency_amps,
    ),
    ({"coldest_c": "coldest"}, "the expansion needs a span and a current", lambda review: review.expansion is not None),
    (
        {"fault_limit_c": "fault-limit"},
        "no clearing time is given",
        lambda review: review.requirement.has_any("clearing_s", "clearing_cycles"),
    ),
    (
        {"fault_type": "fault-type", "support_factor": "support-factor", "force_factor": "force-factor"},
        "no fault force is computed",
        lambda review: review.span and review.span.least_fault,
    ),
    (
        {"allowed_stress_pa": "allowed-stress", "span_over_sag": "sag-ratio", "damper_kg_per_m": "damper"},
        "no tube on supports is checked",
        lambda review: review.span and (review.span.supports or review.requirement.span_m),
    ),
    ({"height_m": "height"}, "no surface gradient is computed", lambda review: review.gradient),
    (
        {"bundle_spacing_m": "bundle-spacing"},
        "no bundle's surface gradient is computed",
        lambda review: review.gradient and review.gradient.count > 1,
    ),
]


def idle_inputs(reviews: Sequence[Review]) -> dict[str, str]:
    """The reason, by the name of the option."""
    idle: dict[str, str] = {}
    for options, reason, is_used in _USES:
        if reviews and not any(map(is_used, reviews)):
            idle |= {option: reason for field, option in options.items() if reviews[0].requirement.has_any(field)}
    return idle


def effective_settings(requirement: Requirement) -> set[str]:
    """The frequency enters fault heating even where a stated resistance keeps it out of the rating."""
    has_offset = not requirement.lacking("fault_amps", "clearing_s", "x_over_r")
    return {"frequency_hz"} if has_offset or requirement.clearing_cycles else set()
