"""The review's first page: the verdicts, and one table of every check."""

from collections.abc import Sequence
from typing import NamedTuple

from pjmrate.mechanical.beam import INSULATOR_FACTOR
from pjmrate.reports import parts
from pjmrate.reports.design.amounts import converted
from pjmrate.reports.render.document import Column, Table, Text, Value
from pjmrate.studies.design import inputs
from pjmrate.studies.design.checks import DOUBTFUL, FAIL, INCOMPLETE, NOT_CHECKED, PASS, Check, falls_short
from pjmrate.studies.design.fault import FAULT_HEATING
from pjmrate.studies.design.review import Review
from pjmrate.studies.design.span import INSULATOR, SAG, STRESS
from pjmrate.studies.design.surface import why_no_gradient

OPEN_FILL, TITLE_FILL = "#fff2cc", "#e4e8ee"
FILLS = {PASS: parts.PASS_FILL, FAIL: parts.FAIL_FILL} | dict.fromkeys((DOUBTFUL, INCOMPLETE, NOT_CHECKED), OPEN_FILL)
NO_LIMIT = "figure only"
MOST_WITH_FIGURES = 2  # conductors; with more, the figures would push the checks off the page


class Line(NamedTuple):
    check: str
    demand: Value = None
    capacity: Value = None
    unit: str = ""
    margin: Value = None
    verdict: str = ""
    remark: str = ""


def verdict_sentence(review: Review) -> str:
    said = []
    if failed := review.with_verdict(FAIL):
        said.append(f"It fails on {_names(failed)}.")
    if doubtful := review.with_verdict(DOUBTFUL):
        said.append(f"It meets {_names(doubtful)} only by the doubtful terms, and not by method cautious.")
    if unchecked := review.with_verdict(NOT_CHECKED):
        said.append(f"Not checked: {_names(unchecked)}.")
    if governing := review.governing:
        among = "Of the checks made, " + governing.name.lower() if unchecked else governing.name
        said.append(f"{among} governs, with a margin of {governing.margin:.1f} %.")
    return f"{review.title}: {review.verdict}. {' '.join(said)}"


def _names(checks: Sequence[Check]) -> str:
    return ", ".join(check.name.lower() for check in checks)


def verdict_text(review: Review) -> Text:
    return Text(verdict_sentence(review), "plain" if review.verdict == PASS else "caution")


def _overall_remark(review: Review) -> str:
    said = ["overall"]
    if unchecked := review.with_verdict(NOT_CHECKED):
        said.append(f"{len(unchecked)} of {len(review.checks)} not checked")
    if review.verdict != DOUBTFUL and (doubtful := review.with_verdict(DOUBTFUL)):
        said.append(f"{len(doubtful)} doubtful")
    return "; ".join(said)


def checks_table(reviews: Sequence[Review], system: str) -> Table:
    lines: list[Line] = []
    fills: dict[tuple[int, int], str] = {}
    for review in reviews:
        fills |= {(len(lines), column): TITLE_FILL for column in range(len(Line._fields))}
        lines.append(Line(review.title, verdict=review.verdict, remark=_overall_remark(review)))
        for check in review.checks:
            lines += _check_lines(review, check, system, len(reviews) > MOST_WITH_FIGURES)
        if len(reviews) <= MOST_WITH_FIGURES:
            lines += _figure_lines(review, system)
    verdict_column = Line._fields.index("verdict")
    fills |= {(row, verdict_column): FILLS[line.verdict] for row, line in enumerate(lines) if line.verdict in FILLS}
    columns = [
        Column("Check"),
        Column("Demand", None),
        Column("Capacity", None),
        Column("Unit"),
        Column("Margin (%)", 1),
        Column("Verdict"),
        Column("Remark"),
    ]
    return Table("", columns, lines, fills)


def _check_lines(review: Review, check: Check, system: str, brief: bool) -> list[Line]:
    if check.verdict == NOT_CHECKED:
        unwanted = not check.asked and (brief or not review.requirement.is_mechanical)
        remark = "its inputs were not given" if unwanted else check.remark
        return [Line(check.name, verdict=NOT_CHECKED, remark=remark)]
    remarks = ["GOVERNS" if check == review.governing else "", check.remark or _basis(review, check)]
    line = Line(
        check=check.name,
        demand=converted(check.demand, check.measure, system),
        capacity=converted(check.capacity, check.measure, system),
        unit=check.measure.unit(system).name,
        margin=check.margin,
        verdict=check.verdict,
        remark="; ".join(filter(None, remarks)),
    )
    if check.name == FAULT_HEATING and review.withstand and review.hot_withstand and not check.lacking:
        capacity = review.study.conductor.phase_factor * review.withstand.amps
        remark = f"from the normal limit, {review.withstand.start:g} °C"
        return [line, _the_same(line, check, "The same, before that load", capacity, remark, system)]
    if check.cautious_capacity is None:
        return [line]
    remark = "without the doubtful terms"
    return [line, _the_same(line, check, "The same, method cautious", check.cautious_capacity, remark, system)]


def _the_same(line: Line, check: Check, name: str, capacity: float, remark: str, system: str) -> Line:
    """The check against another capacity."""
    margin = check.margin_of(capacity)
    return line._replace(
        check=name,
        capacity=converted(capacity, check.measure, system),
        margin=margin,
        verdict="not met" if falls_short(margin) else "met",
        remark=remark,
    )


def _basis(review: Review, check: Check) -> str:
    for current in review.currents.values():
        if current.name == check.name:
            return f"{current.rating.title} rating, at {current.limit_c:g} °C"
    if check.name == SAG and review.span:
        return f"with ice; span / {review.span.span_over_sag:g}"
    if check.name == FAULT_HEATING and review.hot_withstand:
        return f"from {review.hottest_c:.1f} °C, at the required load"
    return {
        FAULT_HEATING: "with the DC offset",
        STRESS: "fault, wind, ice and weight",
        INSULATOR: f"{INSULATOR_FACTOR:g} × the load",
    }[check.name]


def _figure_lines(review: Review, system: str) -> list[Line]:
    """What is computed, but held to no limit. A review of the rating alone lists only its expansion."""

    def line(name: str, value: float | None, measure: inputs.Measure, remark: str, why_not: str) -> Line:
        if value is None:
            return Line(name, verdict="not computed", remark=why_not)
        shown = converted(value, measure, system)
        return Line(name, shown, unit=measure.unit(system).name, verdict=NO_LIMIT, remark=remark)

    span, requirement = review.span, review.requirement
    warming = f"from {review.coldest_c:.1f} to {review.hottest_c or 0:.1f} °C"
    expansion = line("Expansion", review.expansion, inputs.SHORT, warming, "needs span and current")
    if not requirement.is_mechanical:
        return [] if review.expansion is None else [expansion]
    only_tubes = "" if span else review.mechanical_checks[SAG].uncovered
    gradient = review.gradient.greatest if review.gradient else None
    hertz = inputs.Measure.alike("Hz")
    return [
        *_longest_span(review, system),
        line(
            "Natural frequency",
            span.frequency if span else None,
            hertz,
            "without ice",
            only_tubes or f"needs {', '.join(requirement.lacking('span_m', 'supports'))}",
        ),
        line(
            "Surface gradient",
            gradient,
            inputs.GRADIENT,
            "greatest, at 110 % voltage",
            why_no_gradient(review.study.conductor, requirement),
        ),
        expansion,
    ]


def _longest_span(review: Review, system: str) -> list[Line]:
    if not review.span or review.span.longest_span is None:
        return []
    longest = review.span.longest
    remark = f"by {min(longest, key=longest.__getitem__).lower()}"
    return [
        Line(
            check="Longest span",
            demand=converted(review.requirement.span_m, inputs.LONG, system),
            capacity=converted(review.span.longest_span, inputs.LONG, system),
            unit=inputs.LONG.unit(system).name,
            verdict=NO_LIMIT,
            remark=remark if INSULATOR in longest else f"{remark}; insulator not checked",
        )
    ]
