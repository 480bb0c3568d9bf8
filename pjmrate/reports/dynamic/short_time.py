"""The document of a short-time rating."""

from pjmrate.assumptions.study import Study
from pjmrate.reports import parts
from pjmrate.reports.render.document import Block, Document, Text, facts
from pjmrate.studies.dynamic.short_time import ShortTime


def _clock_time(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if rest or not minutes else f"{minutes} min"


def short_time_document(study: Study, result: ShortTime) -> Document:
    if result.seconds is not None:
        answer = f"{result.amps:.0f} A for {_clock_time(result.seconds)}, to {result.limit_c:g} °C ({result.limit_at})"
    else:
        answer = (
            f"{result.amps:.0f} A is {'continuous' if result.continuous else 'within the limit'}: final temperature "
            f"{result.final_c:.1f} °C ({result.limit_at})"
        )
    rows = [
        ("Preload", result.preload_amps, "A"),
        ("Starting temperature", result.start_c, "°C"),
        ("Steady rating at the start", result.steady_amps, "A"),
    ]
    blocks: list[Block] = [
        facts("", [row for row in rows if row[1] is not None], 1),
        *map(Text, result.notes),
        *parts.caution_texts([study]),
    ]
    return Document(
        parts.phase_title(study.conductor),
        answer,
        [*blocks, parts.settings_line(study)],
    )
